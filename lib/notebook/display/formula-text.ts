// A formula's tree as plain text.

import type { Tree } from "../../core/model/edits/tree";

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
