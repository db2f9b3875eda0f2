// tslab gives each cell its own copy of the variables that it declares, so its functions never see a later cell's change.
// Here every copy follows the shared one.

import type { Node } from "typescript";
import { addsFrames } from "./operators";
import { typescript } from "./typescript";

type Setter = (value: unknown) => void;

interface Cells {
  exports: Record<string, unknown>;
  /** Registers a cell's copies of its variables. Each cell calls this first. */
  follow?(setters: Record<string, Setter>): void;
  /** Whether the cell that is running seems to do arithmetic on a dataframe with + or ==. */
  addsFrames?: () => boolean;
}

const cells = (): Cells => (globalThis as unknown as { __tslab__: Cells }).__tslab__;

/** Makes every cell's copy of a variable follow the shared one. Call it once tslab has set its global. */
export function shareVariables(): void {
  const copies = new Map<string | symbol, Setter[]>();
  cells().follow = (setters) => {
    for (const [name, setter] of Object.entries(setters)) copies.set(name, [...(copies.get(name) ?? []), setter]);
  };
  cells().exports = new Proxy(cells().exports, {
    set(shared, name, value) {
      for (const setter of copies.get(name) ?? [])
        try {
          setter(value);
        } catch {
          // That cell has not yet reached the variable's declaration.
        }
      return Reflect.set(shared, name, value);
    },
  });
}

/** A cell's compiled code, rewritten so that its variables follow the shared ones. */
export function following(code: string): string {
  const ts = typescript();
  const { statements } = ts.createSourceFile("cell.js", code, ts.ScriptTarget.Latest);
  const [names, unset] = [[] as string[], new Set<string>()];
  const declare = (node: Node): void => {
    if (ts.isIdentifier(node)) names.push(node.text);
    else ts.forEachChild(node, (child) => void (ts.isBindingElement(child) && declare(child.name)));
  };

  const parts = statements.map((statement) => {
    const text = code.slice(statement.pos, statement.end);
    if ((ts.isFunctionDeclaration(statement) || ts.isClassDeclaration(statement)) && statement.name)
      declare(statement.name);
    if (!ts.isVariableStatement(statement)) return text;
    for (const { name, initializer } of statement.declarationList.declarations) {
      declare(name);
      if (!initializer && ts.isIdentifier(name)) unset.add(name.text);
    }
    // The compiler has already refused any assignment to a constant.
    const { flags, declarations } = statement.declarationList;
    const keyword = declarations.pos - statement.pos - "const".length;
    return flags & ts.NodeFlags.Const ? `${text.slice(0, keyword)}let${text.slice(keyword + "const".length)}` : text;
  });
  // The compiled code opens by clearing all that it will declare, which earlier cells' functions may use until then.
  const clears = (text: string): boolean =>
    /^\s*(?:exports\.\S+ = )+void 0;$/.test(text) && names.some((name) => text.includes(`exports.${name} =`));
  const body = parts.filter((text) => !clears(text));
  const strict = /^\s*"use strict";$/.test(body[0] ?? "") ? body.shift() : "";
  cells().addsFrames = addsFrames(statements, cells().exports);
  const setters = names.map((name) => `["${name}"]: (__value) => void (${name} = __value)`);
  return `${strict} __tslab__.follow({ ${setters.join(", ")} }); ${[...unset].map((name) => `exports.${name} = void 0;`).join("")}${body.join("")}`;
}
