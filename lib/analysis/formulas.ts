// Reads the text of a formula into a plain tree. mathjs only parses it, so a formula is arithmetic and nothing else, and no
// name falls back to a unit.

import { grouped, quote, SamplingPlanError } from "../core/common/error";
import { unknownName } from "../core/model/edits/formula";
import { FUNCTIONS, OPERATIONS } from "../core/model/edits/operations";
import type { Tree } from "../core/model/edits/tree";
import { hintFor, plainText } from "./formula-signs";
import { warn } from "./warnings";

const MAX_LENGTH = 2000;
const MAX_DEPTH = 50;

/** The fields that the kinds of mathjs node have between them. */
interface Node {
  readonly type: string;
  readonly value: unknown;
  readonly name: string;
  readonly fn: string;
  readonly args: Node[];
  readonly implicit: boolean;
  readonly isPercentage?: boolean;
  readonly content: Node;
  readonly condition: Node;
  readonly trueExpr: Node;
  readonly falseExpr: Node;
  readonly conditionals: string[];
  readonly params: Node[] | string[];
  readonly expr: Node;
}

const CONSTANTS = new Map(Object.entries({ e: Math.E, pi: Math.PI, Infinity }));

/** The names of the functions that a formula may call. */
export const FUNCTION_NAMES = ["expected", "sum", ...Object.keys(FUNCTIONS)];

function fail(message: string): never {
  throw new SamplingPlanError(message);
}

const EXPECTED = "expected takes a function of time, as in expected(f(t) = t^2).";

const isProduct = ({ type, implicit }: Node): boolean => type === "OperatorNode" && implicit;
const isPlainNumber = ({ type, args }: Node): boolean =>
  type === "ConstantNode" || (type === "OperatorNode" && args.every(isPlainNumber));

/** Throws or warns where mathjs reads an operator in a way that a person may not mean. */
function checkReading(node: Node): void {
  const { fn, args } = node;
  const [left, right] = args;
  if (isProduct(node) && isPlainNumber(left) && right.type === "SymbolNode" && right.name === "h")
    fail(
      `${quote(String(node))} could mean hours. Hours are plain numbers, so write just ${left}. For a multiple of the interval, write h * ${left}.`,
    );
  if (fn === "divide" && isProduct(right)) {
    const factorsOf = (part: Node): string[] => (isProduct(part) ? part.args.flatMap(factorsOf) : [String(part)]);
    const [top, [first, ...rest]] = [factorsOf(left).join(" * "), factorsOf(right)];
    warn(
      `${quote(String(node))} is read as ${top} / (${[first, ...rest].join(" * ")}). Write that, or ${top} / ${[first, ...rest].join(" * ")}.`,
    );
  }
  // mathjs turns x + 1% into x + x * 1%, with the very same node for both x. For 1 + 1% the readings agree.
  if (
    (fn === "add" || fn === "subtract") &&
    right.args?.[0] === left &&
    right.args[1].isPercentage &&
    left.value !== 1
  ) {
    const [sign, percent] = [fn === "add" ? "+" : "-", right.args[1].args[0]];
    const share =
      percent.type === "ConstantNode" ? Number((Number(percent.value) / 100).toPrecision(15)) : `${percent} / 100`;
    const base = left.type === "OperatorNode" ? `(${left})` : left;
    warn(
      `${quote(`${left} ${sign} ${percent}%`)} is read as a relative change, ${base} * (1 ${sign} ${share}). Write that, or ${left} ${sign} ${share}.`,
    );
  }
}

interface Context {
  /** The variables of the functions that a node stands in. */
  readonly variables: readonly string[];
  readonly isInExpected?: boolean;
  /** The number of nodes that the tree may still gain. Each relative change, such as + 1%, doubles it. */
  readonly budget: { nodes: number };
}

function treeOf(node: Node, context: Context, depth: number): Tree {
  if (depth > MAX_DEPTH) fail(`it is nested over ${MAX_DEPTH} deep. Name its parts with define.`);
  if (--context.budget.nodes < 0) fail("it has too many parts. Name them with define.");
  const { variables } = context;
  const inner = (part: Node): Tree => treeOf(part, context, depth + 1);
  const { type, name, value, args, fn } = node;
  if (type === "ConstantNode" && typeof value === "number") return value;
  if (type === "ParenthesisNode") return inner(node.content);
  if (type === "SymbolNode")
    return variables.includes(name) ? name : name === "expected" ? fail(EXPECTED) : (CONSTANTS.get(name) ?? name);
  if (type === "OperatorNode" && fn === "unaryPlus") return inner(args[0]);
  if (type === "OperatorNode" && (OPERATIONS.has(fn) || /^(?:add|subtract|multiply|divide)$/.test(fn))) {
    // A long sum is a deep tree to the parser, but not to a reader.
    const isSum = fn === "add" || fn === "subtract";
    const operands = args.map((part, i) => (isSum && i === 0 ? treeOf(part, context, depth) : inner(part)));
    checkReading(node);
    return [fn, ...operands];
  }
  if (type === "ConditionalNode") return ["if", ...[node.condition, node.trueExpr, node.falseExpr].map(inner)];
  if (type === "RelationalNode") {
    const sides = (node.params as Node[]).map(inner);
    return node.conditionals.map((kind, i): Tree => [kind, sides[i], sides[i + 1]]).reduce((a, b) => ["and", a, b]);
  }
  if (type === "AssignmentNode") fail(`${quote(String(node))} is not arithmetic. Write a comparison as x == y.`);
  if (type !== "FunctionNode" || (fn as unknown as Node).type !== "SymbolNode")
    fail(
      `${quote(String(node))} is not arithmetic. A formula has only numbers, names, operators and functions such as log and min.`,
    );
  if (name === "expected" || name === "sum") {
    const [f, ...ends] = args;
    const isInExpected = context.isInExpected || name === "expected";
    if (context.isInExpected && name === "expected")
      fail("expected cannot stand inside expected. Name the inner one with define.");
    if (f?.type !== "FunctionAssignmentNode" || f.params.length !== 1 || ends.length !== (name === "sum" ? 2 : 0))
      fail(
        name === "sum"
          ? "sum takes a function and its first and last whole numbers, as in sum(f(d) = d^2, 0, r)."
          : EXPECTED,
      );
    const variable = f.params[0] as string;
    const body = treeOf(f.expr, { ...context, variables: [...variables, variable], isInExpected }, depth + 1);
    return [name, ["function", variable, body], ...ends.map(inner)];
  }
  if (!Object.hasOwn(FUNCTIONS, name))
    fail(`the function ${unknownName(name, FUNCTION_NAMES).message} A product needs its *.`);
  const [operate, fewest = operate.length, most = fewest] = FUNCTIONS[name];
  if (args.length < fewest || args.length > most) fail(`${name} cannot take ${args.length} arguments.`);
  return [name, ...args.map(inner)];
}

function parseWithMathjs(text: string): Node {
  try {
    // This is the build of mathjs for plain numbers. It loads on first use, since that takes a moment.
    return require("mathjs/number").parse(text);
  } catch (error) {
    if (error instanceof RangeError) fail(`it is nested over ${MAX_DEPTH} deep.`);
    return fail(`${(error as Error).message}. ${hintFor(text)}`.trim());
  }
}

/** Parses a formula, after checking its length and its depth of brackets. */
export function parseFormula(typed: string): Tree {
  if (typed.length > MAX_LENGTH) fail(`it has over ${grouped(MAX_LENGTH)} characters. Name its parts with define.`);
  const text = plainText(typed);
  if (text === "") fail("it is empty.");
  let depth = 0;
  for (const sign of text)
    if ((depth += Number(sign === "(") - Number(sign === ")")) > MAX_DEPTH)
      fail(`it is nested over ${MAX_DEPTH} deep.`);
  return treeOf(parseWithMathjs(text), { variables: [], budget: { nodes: 10 * MAX_LENGTH } }, 0);
}
