// A formula is a plain tree, so it can be copied, sent to another thread and typeset. This file turns one into a function.

import { grouped, SamplingPlanError } from "../../common/error";
import { OPERATIONS, whole } from "./operations";

/**
 * A number, a name, or an operation followed by its operands, as in `["add", "Sc", 20]`. A function of one variable, which
 * `expected` and `sum` take, is `["function", "t", body]`.
 */
export type Tree = number | string | Call;
/** An operation followed by its operands. */
export type Call = readonly [operation: string, ...operands: Tree[]];

/** The names that a tree reads, in any branch. A function lists none. */
export function namesIn(tree: Tree | ((scope: never) => unknown)): string[] {
  if (typeof tree !== "object") return typeof tree === "string" ? [tree] : [];
  const [operation, ...operands] = tree;
  const names = operands.flatMap(namesIn);
  if (operation === "function") return names.filter((name) => name !== operands[0]);
  return operation === "expected" ? [operation, ...names] : names;
}

type Compute = () => number;
type Work = { terms: number };
/** Gives the function that reads a name's present value. */
type Reader = (name: string) => () => unknown;

/** The most terms that the sums in a formula may have between them, each time it is computed. */
const MOST_TERMS = 2_000_000;

/** The error for a sum that is too long at one plan. */
export class TooManyTerms extends SamplingPlanError {}

/** A tree as a function. Only the branch of a condition that is taken is computed. */
export function compile(tree: Tree, readerOf: Reader): Compute {
  const work = { terms: 0 };
  const compute = compilePart(tree, readerOf, work);
  return () => ((work.terms = 0), compute());
}

function compileFunction([, variable, body]: Call, readerOf: Reader, work: Work): (value: number) => number {
  let argument = NaN;
  const compute = compilePart(body, (name) => (name === variable ? (): number => argument : readerOf(name)), work);
  return (value) => ((argument = value), compute());
}

function sumOf(f: (value: number) => number, from: number, to: number, work: Work): number {
  if (Number.isNaN(from + to) || Math.abs(from) > 1e15) return NaN;
  if ((work.terms += Math.max(0, to - from + 1)) > MOST_TERMS)
    throw new TooManyTerms(`its sums have over ${grouped(MOST_TERMS)} terms`);
  let total = 0;
  for (let value = from; value <= to; value++) total += f(value);
  return total;
}

function compilePart(tree: Tree, readerOf: Reader, work: Work): Compute {
  if (typeof tree !== "object") return typeof tree === "number" ? (): number => tree : (readerOf(tree) as Compute);
  const [name, ...operands] = tree;
  if (name === "expected") {
    const [expected, f] = [readerOf(name), compileFunction(operands[0] as Call, readerOf, work)];
    return () => (expected() as (mean: typeof f) => number)(f);
  }
  const inner = (operand: Tree): Compute => compilePart(operand, readerOf, work);
  if (name === "sum") {
    const [f, from, to] = [
      compileFunction(operands[0] as Call, readerOf, work),
      inner(operands[1]),
      inner(operands[2]),
    ];
    return () => sumOf(f, whole(from()), whole(to()), work);
  }
  const parts = operands.map(inner);
  const [a, b, c] = parts;
  if (name === "if")
    return () => {
      const holds = a();
      return Number.isNaN(holds) ? NaN : holds ? b() : c();
    };
  // Arithmetic is most of any formula, and runs much faster with a closure of its own for each operator.
  if (name === "add") return () => a() + b();
  if (name === "subtract") return () => a() - b();
  if (name === "multiply") return () => a() * b();
  if (name === "divide") return () => a() / b();
  // The engine's own power takes as long as the rest of a formula, so the commonest ones are multiplied out.
  if (name === "pow" && (operands[1] === 2 || operands[1] === 3))
    return () => {
      const x = a();
      return operands[1] === 2 ? x * x : x * x * x;
    };
  if (name === "log" && parts.length === 1) return () => Math.log(a());
  const [operate] = OPERATIONS.get(name)!;
  if (parts.length === 1) return () => operate(a());
  return parts.length === 2 ? (): number => operate(a(), b()) : (): number => operate(...parts.map((part) => part()));
}
