// Derives a formula's tree from the source of each of the paper's definitions, so that what is typeset is what is computed.

import { readFileSync, writeFileSync } from "node:fs";
import ts from "typescript";
import type { Tree } from "../lib/core/model/edits/tree";

const SOURCE = "lib/core/model/paper/definitions.ts";
const MODELS = { MODEL_1: "paper-model-1", MODEL_2: "paper-model-2", EXACT: "exact" };
const OPERATORS = { "+": "add", "-": "subtract", "*": "multiply", "/": "divide", "**": "pow", "===": "equal" };

/** A call whose result has several fields is named with its field, as in "binomialTails.atMost". */
function treeOf(node: ts.Node, field: string = ""): Tree {
  const inner = (part: ts.Node): Tree => treeOf(part);
  if (ts.isNumericLiteral(node)) return Number(node.text);
  if (ts.isIdentifier(node)) return node.text;
  if (ts.isParenthesizedExpression(node)) return inner(node.expression);
  if (ts.isPrefixUnaryExpression(node)) return ["unaryMinus", inner(node.operand)];
  if (ts.isBinaryExpression(node))
    return [OPERATORS[node.operatorToken.getText() as "+"], inner(node.left), inner(node.right)];
  if (ts.isConditionalExpression(node)) return ["if", ...[node.condition, node.whenTrue, node.whenFalse].map(inner)];
  if (ts.isArrowFunction(node)) return ["function", node.parameters[0].getText(), inner(node.body)];
  if (ts.isPropertyAccessExpression(node)) return treeOf(node.expression, `.${node.name.text}`);
  if (ts.isCallExpression(node)) return [node.expression.getText() + field, ...node.arguments.map(inner)];
  // A list or an object is only ever a step on the way to a result, which is not typeset.
  return NaN;
}

/** Writes the trees of each model's definitions, by model and then by name. A model has only those that differ from Model 1's. */
export function writePaperFormulas(path: string): void {
  const file = ts.createSourceFile(SOURCE, readFileSync(SOURCE, "utf8"), ts.ScriptTarget.Latest, true);
  const models: Record<string, Record<string, Tree>> = {};
  for (const statement of file.statements.filter(ts.isVariableStatement)) {
    const [{ name, initializer }] = statement.declarationList.declarations;
    const model = MODELS[name.getText() as "EXACT"];
    if (!model) continue;
    const definitions = (initializer as ts.ObjectLiteralExpression).properties.filter(ts.isPropertyAssignment);
    models[model] = Object.fromEntries(
      definitions.map((each) => [each.name.getText(), treeOf((each.initializer as ts.ArrowFunction).body)]),
    );
  }
  writeFileSync(path, JSON.stringify(models));
}
