// Finds names that a cell lacks only because the cells above it have not been run. A kernel is sent one cell at a time, so it
// reads the others from the notebook's saved file.

import type { Node } from "typescript";
import { joined, readNotebook } from "../../notebook/export/notebook-file";
import { nodesOf, typescript } from "./typescript";

/** How to run the cells above, in JupyterLab's words. */
export const RUN_ABOVE = "select this cell, choose Run ▸ Run All Above Selected Cell, and then run it again";

/** The names that some code declares for later cells. */
function declaredIn(code: string): string[] {
  const ts = typescript();
  const kinds = [
    ts.isVariableDeclaration,
    ts.isBindingElement,
    ts.isImportClause,
    ts.isImportSpecifier,
    ts.isNamespaceImport,
    ts.isFunctionDeclaration,
    ts.isClassDeclaration,
    ts.isInterfaceDeclaration,
    ts.isTypeAliasDeclaration,
  ];
  const isLocal = (node: Node): boolean =>
    ts.isBlock(node) || ts.isParameter(node) || ts.isIterationStatement(node, false);
  return nodesOf(code).flatMap((node) =>
    ts.isIdentifier(node) &&
    kinds.some((isKind) => isKind(node.parent) && node.parent.name === node) &&
    !ts.findAncestor(node, isLocal)
      ? node.text
      : [],
  );
}

/** Those of some names that the cells above this code declare. If the code has not been saved, any other cell counts. */
export async function declaredAbove(names: readonly string[], code: string): Promise<string[]> {
  // Jupyter's server names the notebook here. Other editors do not, and the file may have been renamed since.
  const path = process.env.JPY_SESSION_NAME;
  const notebook = path && names.length > 0 ? await readNotebook(path).catch(() => undefined) : undefined;
  const cells = notebook?.cells.flatMap((cell) => (cell.cell_type === "code" ? joined(cell.source) : [])) ?? [];
  const declared = cells.slice(0, cells.includes(code) ? cells.lastIndexOf(code) : undefined).flatMap(declaredIn);
  return names.filter((name) => declared.includes(name));
}
