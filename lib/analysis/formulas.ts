// Reads the text of a formula into a plain tree. mathjs only parses it, so a formula is arithmetic and nothing else, and no
// name falls back to a unit.

import { grouped, quote, SamplingPlanError } from "../core/common/error";
import { unknownName } from "../core/model/edits/formula";
import { FUNCTIONS, OPERATIONS } from "../core/model/edits/operations";
import type { Tree } from "../core/model/edits/tree";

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
export const FUNCTION_NAMES = ["expected", ...Object.keys(FUNCTIONS)];

function fail(message: string): never {
  throw new SamplingPlanError(message);
}

const EXPECTED = "expected takes a function of time, as in expected(f(t) = t^2).";

/** `variables` are those of the functions that the node stands in. */
function treeOf(node: Node, variables: readonly string[], depth: number): Tree {
  if (depth > MAX_DEPTH) fail(`it is nested over ${MAX_DEPTH} deep. Name its parts with define.`);
  const inner = (part: Node): Tree => treeOf(part, variables, depth + 1);
  const { type, name, value, args, fn } = node;
  if (type === "ConstantNode" && typeof value === "number") return value;
  if (type === "ParenthesisNode") return inner(node.content);
  if (type === "SymbolNode")
    return variables.includes(name) ? name : name === "expected" ? fail(EXPECTED) : (CONSTANTS.get(name) ?? name);
  if (type === "OperatorNode" && fn === "unaryPlus") return inner(args[0]);
  if (type === "OperatorNode" && (OPERATIONS.has(fn) || /^(?:add|subtract|multiply|divide)$/.test(fn))) {
    if (node.implicit && args[0].type === "ConstantNode" && args[1].name === "h")
      fail(
        `${quote(String(node))} could mean hours. Times are plain numbers of hours; for a product write ${args[0]} * h.`,
      );
    // A long sum is a deep tree to the parser, but not to a reader.
    const isSum = fn === "add" || fn === "subtract";
    return [fn, ...args.map((part, i) => (isSum && i === 0 ? treeOf(part, variables, depth) : inner(part)))];
  }
  if (type === "ConditionalNode") return ["if", ...[node.condition, node.trueExpr, node.falseExpr].map(inner)];
  if (type === "RelationalNode") {
    const sides = (node.params as Node[]).map(inner);
    return node.conditionals.map((kind, i): Tree => [kind, sides[i], sides[i + 1]]).reduce((a, b) => ["and", a, b]);
  }
  if (type !== "FunctionNode" || (fn as unknown as Node).type !== "SymbolNode")
    fail(
      `${quote(String(node))} is not arithmetic. A formula has only numbers, names, operators and functions such as log and min.`,
    );
  if (name === "expected") {
    if (variables.length > 0) fail("expected cannot stand inside expected. Name the inner one with define.");
    if (args.length !== 1 || args[0].type !== "FunctionAssignmentNode" || args[0].params.length !== 1) fail(EXPECTED);
    const variable = args[0].params[0] as string;
    return [name, ["function", variable, treeOf(args[0].expr, [...variables, variable], depth + 1)]];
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
    return require("mathjs/number").parse(text.replace(/\s*\n\s*/g, " "));
  } catch (error) {
    if (error instanceof RangeError) fail(`it is nested over ${MAX_DEPTH} deep.`);
    const hint = text.includes("**")
      ? " Write a power as x^2."
      : text.includes("=>")
        ? " Write a function as f(t) = t^2."
        : "";
    return fail(`${(error as Error).message}.${hint}`);
  }
}

/** Parses a formula, after checking its length and its depth of brackets. */
export function parseFormula(text: string): Tree {
  if (text.length > MAX_LENGTH) fail(`it has over ${grouped(MAX_LENGTH)} characters. Name its parts with define.`);
  if (text.trim() === "") fail("it is empty.");
  let depth = 0;
  for (const sign of text)
    if ((depth += Number("([{".includes(sign)) - Number(")]}".includes(sign))) > MAX_DEPTH)
      fail(`it is nested over ${MAX_DEPTH} deep.`);
  return treeOf(parseWithMathjs(text), [], 0);
}
