import { createRequire } from "node:module";
import type { Node } from "typescript";

/** tslab's own compiler. */
export const typescript = (): typeof import("typescript") =>
  createRequire(require.resolve("tslab"))("@tslab/typescript-for-tslab");

/** Every node of a cell's syntax tree, each before its children. */
export function nodesOf(code: string): Node[] {
  const ts = typescript();
  const nodes: Node[] = [];
  function visit(node: Node): void {
    nodes.push(node);
    ts.forEachChild(node, visit);
  }
  visit(ts.createSourceFile("cell.ts", code, ts.ScriptTarget.Latest, true));
  return nodes;
}
