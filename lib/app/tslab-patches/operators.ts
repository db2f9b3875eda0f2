// JavaScript does not tell an object whether + wants a number or a text. `df.cost + 1` is a mistake, and `label + df.cost`
// is not, so the kernel looks at the other operand in the cell's code.

import type { BinaryExpression, Node } from "typescript";
import { isFrame } from "../../analysis/tabular";
import { typescript } from "./typescript";

type Kind = "number" | "frame" | "text" | "unknown";

/**
 * A function that says whether a cell's operators can only be arithmetic on a frame. It is called while the cell runs, when
 * `variables` has the values of the cell's own declarations.
 */
export function addsFrames(statements: readonly Node[], variables: Readonly<Record<string, unknown>>): () => boolean {
  const ts = typescript();
  const operatorOf = ({ operatorToken }: BinaryExpression): string => ts.tokenToString(operatorToken.kind)!;
  const uses: BinaryExpression[] = [];
  function collect(node: Node): void {
    if (ts.isBinaryExpression(node) && ["+", "+=", "==", "!="].includes(operatorOf(node))) uses.push(node);
    ts.forEachChild(node, collect);
  }
  statements.forEach(collect);

  /** The value of a variable or of a path into one. Nothing is called. */
  function valueOf(node: Node): unknown {
    const inside = (owner: Node, key: string): unknown =>
      (valueOf(owner) as Record<string, unknown> | undefined)?.[key];
    if (ts.isIdentifier(node)) return node.text === "exports" ? variables : variables[node.text];
    if (ts.isPropertyAccessExpression(node)) return inside(node.expression, node.name.text);
    if (ts.isElementAccessExpression(node) && ts.isLiteralExpression(node.argumentExpression))
      return inside(node.expression, node.argumentExpression.text);
    return undefined;
  }
  function kindOf(node: Node): Kind {
    if (ts.isParenthesizedExpression(node)) return kindOf(node.expression);
    if (ts.isStringLiteralLike(node) || ts.isTemplateExpression(node)) return "text";
    if (ts.isNumericLiteral(node) || ts.isPrefixUnaryExpression(node)) return "number";
    if (ts.isBinaryExpression(node) && /^[-*/%]/.test(operatorOf(node))) return "number";
    if (ts.isBinaryExpression(node) && operatorOf(node) === "+")
      return [node.left, node.right].some((side) => mayBeText(kindOf(side))) ? "unknown" : "number";
    if (ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression)) {
      const { expression, name } = node.expression;
      return kindOf(expression) === "frame" && !/^(?:to|i?at$|idx)/.test(name.text) ? "frame" : "unknown";
    }
    const value = valueOf(node);
    return isFrame(value)
      ? "frame"
      : typeof value === "number"
        ? "number"
        : typeof value === "string"
          ? "text"
          : "unknown";
  }

  return () => {
    const pairs = uses.map((use) => ({
      isSum: operatorOf(use).startsWith("+"),
      kinds: [use.left, use.right].map(kindOf),
    }));
    const joins = ({ isSum, kinds }: (typeof pairs)[number]): boolean =>
      isSum && (kinds.includes("text") || (kinds.includes("unknown") && !kinds.includes("number")));
    return !pairs.some(joins) && pairs.some(({ kinds }) => kinds.some((kind) => kind !== "number"));
  };
}

const mayBeText = (kind: Kind): boolean => kind === "text" || kind === "unknown";
