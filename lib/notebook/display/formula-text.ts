// A formula's tree as plain text, and the trees of the paper's own definitions.

import type { ModelName } from "../../core/model/edits/edited-model";
import type { Tree } from "../../core/model/edits/tree";
import { PAPER_NAMES } from "../../core/model/quantities";

/** How tightly each kind of formula holds together. An operand that is looser than its place allows needs brackets. */
export const [CHOICE, EITHER, BOTH, COMPARISON, SUM, PRODUCT, POWER, ATOM] = [0, 1, 2, 3, 4, 5, 6, 7];

/** Each operator between two operands, with its precedence, its sign and its TeX. */
export const INFIX = new Map(
  Object.entries<readonly [precedence: number, sign: string, tex: string]>({
    or: [EITHER, "or", "\\lor"],
    and: [BOTH, "and", "\\land"],
    smaller: [COMPARISON, "<", "<"],
    smallerEq: [COMPARISON, "<=", "\\leq"],
    larger: [COMPARISON, ">", ">"],
    largerEq: [COMPARISON, ">=", "\\geq"],
    equal: [COMPARISON, "==", "="],
    unequal: [COMPARISON, "!=", "\\neq"],
    add: [SUM, "+", "+"],
    subtract: [SUM, "-", "-"],
    multiply: [PRODUCT, "*", "\\cdot"],
    divide: [PRODUCT, "/", "/"],
  }),
);

/** One of the paper's definitions as text. `least` is the precedence that its place asks for. */
export function formulaText(tree: Tree, least: number = CHOICE): string {
  if (typeof tree !== "object") return String(tree);
  const [name, a, b, c] = tree;
  const within = (precedence: number, text: string): string => (precedence < least ? `(${text})` : text);
  const [precedence, sign] = INFIX.get(name) ?? [];
  if (precedence) return within(precedence, `${formulaText(a, precedence)} ${sign} ${formulaText(b, precedence + 1)}`);
  if (name === "pow") return within(POWER, `${formulaText(a, ATOM)}^${formulaText(b, ATOM)}`);
  if (name === "unaryMinus") return within(PRODUCT, `-${formulaText(a, POWER)}`);
  if (name === "if") return within(CHOICE, `${formulaText(a)} ? ${formulaText(b)} : ${formulaText(c)}`);
  if (name === "function") return `f(${a}) = ${formulaText(b)}`;
  return `${name}(${tree
    .slice(1)
    .map((operand) => formulaText(operand))
    .join(", ")})`;
}

/**
 * The tree of one of the paper's definitions, which the build derives from its source. A step on the way is shown as the quantity
 * that has its value, as B3 has that of P3. It is written out if there is none, or if that one is among the `edited`.
 */
export function paperFormula(model: ModelName, name: string, edited: readonly string[] = []): Tree | undefined {
  const models: Record<ModelName, Record<string, Tree>> = require("./paper-formulas.json");
  const trees = new Map(Object.entries({ ...models["paper-model-1"], ...models[model] }));
  function shown(tree: Tree): Tree {
    if (typeof tree === "object") return [tree[0], ...tree.slice(1).map(shown)];
    if (typeof tree !== "string" || PAPER_NAMES.includes(tree) || edited.includes(tree) || !trees.has(tree))
      return tree;
    const twin = PAPER_NAMES.find((other) => trees.get(other) === tree);
    return twin && twin !== name && !edited.includes(twin) ? twin : shown(trees.get(tree)!);
  }
  return trees.has(name) ? shown(trees.get(name)!) : undefined;
}
