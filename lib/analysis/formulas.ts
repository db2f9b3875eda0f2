// Compiles mathjs formulas. mathjs only parses them: each node of its tree becomes a plain function on numbers. So a formula is
// arithmetic and nothing else, no name falls back to a unit, and a search runs at nearly the speed of typed code.

import { grouped, quote, SamplingPlanError } from "../core/common/error";
import { type Inequality, parseFormulasWith, type Scope, unknownName } from "../core/model/edits/formula";

const MAX_LENGTH = 2000;
const MAX_DEPTH = 50;

/** `t` is the argument of the function inside `expected`. */
type Compute = (scope: Scope, t?: number) => number;
type Resolve = (name: string) => string;

/** The fields that the kinds of mathjs node have between them. */
export interface Node {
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
  readonly object: Node;
  readonly index: { readonly dimensions: Node[] };
  toTex(options: object): string;
}

type Mathjs = { parse(text: string): Node } & Record<"gamma" | "lgamma" | "erf", (x: number) => number>;

/** The build of mathjs for plain numbers. It loads on first use, since that takes a moment. */
const mathjs = (): Mathjs => require("mathjs/number");

const CONSTANTS = new Map(Object.entries({ e: Math.E, pi: Math.PI, Infinity }));

/** A comparison with NaN gives NaN, so that the mistake is reported instead of deciding a branch. */
const comparing = (holds: (a: number, b: number) => boolean) => (a: number, b: number) =>
  Number.isNaN(a + b) && !(Math.abs(a) === Infinity && Math.abs(b) === Infinity) ? NaN : Number(holds(a, b));

const OPERATORS = new Map<string, (a: number, b: number) => number>(
  Object.entries({
    add: (a: number, b: number) => a + b,
    subtract: (a: number, b: number) => a - b,
    multiply: (a: number, b: number) => a * b,
    divide: (a: number, b: number) => a / b,
    pow: (a: number, b: number) => a ** b,
    mod: (a: number, b: number) => a - b * Math.floor(a / b),
    unaryMinus: (a: number) => -a,
    unaryPlus: (a: number) => a,
    factorial: (a: number) => mathjs().gamma(a + 1),
    smaller: comparing((a, b) => a < b),
    smallerEq: comparing((a, b) => a <= b),
    larger: comparing((a, b) => a > b),
    largerEq: comparing((a, b) => a >= b),
    equal: comparing((a, b) => a === b),
    unequal: comparing((a, b) => a !== b),
    and: comparing((a, b) => !!a && !!b),
    or: comparing((a, b) => !!a || !!b),
    not: (a: number) => (Number.isNaN(a) ? a : Number(!a)),
  }),
);

const OF_ONE =
  "abs sqrt cbrt exp expm1 log1p log2 log10 sin cos tan asin acos atan sinh cosh tanh floor ceil round sign".split(" ");

/** Each function with its fewest and most arguments. */
const FUNCTIONS = new Map<string, readonly [(...values: number[]) => number, number, number]>([
  ...OF_ONE.map((name) => [name, [Math[name as "abs"], 1, 1] as const] as const),
  ...(["gamma", "lgamma", "erf"] as const).map(
    (name) => [name, [(x: number) => mathjs()[name](x), 1, 1] as const] as const,
  ),
  ["log", [(x, base) => (base === undefined ? Math.log(x) : Math.log(x) / Math.log(base)), 1, 2]],
  ["min", [Math.min, 1, Infinity]],
  ["max", [Math.max, 1, Infinity]],
  ["combinations", [(n, k) => Math.round(Math.exp(lnFactorial(n) - lnFactorial(k) - lnFactorial(n - k))), 2, 2]],
  ["factorial", [OPERATORS.get("factorial")!, 1, 1]],
  ...["pow", "mod"].map((name) => [name, [OPERATORS.get(name)!, 2, 2] as const] as const),
]);

const lnFactorial = (n: number): number => (n >= 0 ? mathjs().lgamma(n + 1) : Infinity);

/** The names of the functions that a formula may call. */
export const FUNCTION_NAMES = ["expected", ...FUNCTIONS.keys()];

function fail(message: string): never {
  throw new SamplingPlanError(message);
}

/** Parses a formula, after checking its length and its depth of brackets. */
export function parseFormula(text: string): Node {
  if (text.length > MAX_LENGTH) fail(`it has over ${grouped(MAX_LENGTH)} characters. Name its parts with define.`);
  if (text.trim() === "") fail("it is empty.");
  let depth = 0;
  for (const sign of text)
    if ((depth += Number("([{".includes(sign)) - Number(")]}".includes(sign))) > MAX_DEPTH)
      fail(`it is nested over ${MAX_DEPTH} deep.`);
  try {
    return mathjs().parse(text.replace(/\s*\n\s*/g, " "));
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

function apply(operation: (...values: number[]) => number, parts: readonly Compute[]): Compute {
  const [a, b] = parts;
  if (parts.length === 1) return (scope, t) => operation(a(scope, t));
  if (parts.length === 2) return (scope, t) => operation(a(scope, t), b(scope, t));
  return (scope, t) => operation(...parts.map((part) => part(scope, t)));
}

function compileExpected({ args }: Node, resolve: Resolve, variable: string | undefined, depth: number): Compute {
  resolve("expected");
  if (variable) fail("expected cannot stand inside expected. Name the inner one with define.");
  if (args.length !== 1 || args[0].type !== "FunctionAssignmentNode" || args[0].params.length !== 1)
    fail("expected takes a function of time, as in expected(f(t) = t^2).");
  const f = compileNode(args[0].expr, resolve, args[0].params[0] as string, depth + 1);
  return (scope) => scope.expected((t) => f(scope, t));
}

/** `variable` is the name of the time inside `expected`. */
function compileNode(node: Node, resolve: Resolve, variable?: string, depth: number = 0): Compute {
  if (depth > MAX_DEPTH) fail(`it is nested over ${MAX_DEPTH} deep. Name its parts with define.`);
  const inner = (part: Node): Compute => compileNode(part, resolve, variable, depth + 1);
  const { type, name, value, args } = node;
  if (type === "ConstantNode" && typeof value === "number") return () => value;
  if (type === "ParenthesisNode") return inner(node.content);
  if (type === "SymbolNode") {
    if (name === variable) return (_, t) => t!;
    if (CONSTANTS.has(name)) return () => CONSTANTS.get(name)!;
    if (name === "expected") fail("expected takes a function of time, as in expected(f(t) = t^2).");
    const known = resolve(name);
    return (scope) => scope[known];
  }
  if (type === "OperatorNode" && OPERATORS.has(node.fn)) {
    if (node.implicit && args[0].type === "ConstantNode" && args[1].name === "h")
      fail(
        `${quote(String(node))} could mean hours. Times are plain numbers of hours; for a product write ${args[0]} * h.`,
      );
    // A long sum is a deep tree to the parser, but not to a reader.
    const isSum = node.fn === "add" || node.fn === "subtract";
    const parts = args.map((part, i) => (isSum && i === 0 ? compileNode(part, resolve, variable, depth) : inner(part)));
    return apply(OPERATORS.get(node.fn)!, parts);
  }
  if (type === "ConditionalNode") {
    const [condition, whenTrue, whenFalse] = [node.condition, node.trueExpr, node.falseExpr].map(inner);
    return (scope, t) => {
      const holds = condition(scope, t);
      return Number.isNaN(holds) ? NaN : (holds ? whenTrue : whenFalse)(scope, t);
    };
  }
  if (type === "RelationalNode") {
    const parts = (node.params as Node[]).map(inner);
    return apply(
      Math.min,
      node.conditionals.map((kind, i) => apply(OPERATORS.get(kind)!, parts.slice(i, i + 2))),
    );
  }
  if (type === "FunctionNode" && (node.fn as unknown as Node).type === "SymbolNode") {
    if (name === "expected") return compileExpected(node, resolve, variable, depth);
    const [operation, fewest, most] =
      FUNCTIONS.get(name) ?? fail(`the function ${unknownName(name, FUNCTION_NAMES).message} A product needs its *.`);
    if (args.length < fewest || args.length > most) fail(`${name} cannot take ${args.length} arguments.`);
    return apply(operation, args.map(inner));
  }
  return fail(
    `${quote(String(node))} is not arithmetic. A formula has only numbers, names, operators and functions such as log and min.`,
  );
}

function inequalitiesOf(node: Node, resolve: Resolve): Inequality[] {
  if (node.type === "ParenthesisNode") return inequalitiesOf(node.content, resolve);
  if (node.type === "OperatorNode" && node.fn === "and")
    return node.args.flatMap((part) => inequalitiesOf(part, resolve));
  const [kinds, sides] =
    node.type === "RelationalNode" ? [node.conditionals, node.params as Node[]] : [[node.fn], node.args];
  if (node.type === "OperatorNode" && /^(?:or|not|unequal)$/.test(node.fn))
    return [{ left: () => 0.5, right: compileNode(node, resolve), isStrict: true, scale: 1 }];
  return kinds.flatMap((kind, i) => {
    if (!/^(?:(?:smaller|larger)(?:Eq)?|equal)$/.test(String(kind)))
      fail('a constraint must be a comparison, such as "LRCR <= 150".');
    const pair = sides.slice(i, i + 2);
    const [a, b] = pair.map((side) => compileNode(side, resolve));
    const scale = Math.abs(Number(pair.find(({ type }) => type === "ConstantNode")?.value)) || 1;
    const isStrict = kind === "smaller" || kind === "larger";
    const both = [
      { left: a, right: b, isStrict, scale },
      { left: b, right: a, isStrict, scale },
    ];
    return kind === "equal" ? both : both[Number(kind.startsWith("larger"))];
  });
}

/** A sweep compiles its objective for each row, so the latest trees are kept. */
const trees = new Map<string, Node>();
function treeOf(text: string): Node {
  if (trees.size > 200) trees.clear();
  return trees.get(text) ?? trees.set(text, parseFormula(text)).get(text)!;
}

parseFormulasWith({
  value: (text, resolve) => compileNode(treeOf(text), resolve),
  inequalities: (text, resolve) => inequalitiesOf(treeOf(text), resolve),
});
