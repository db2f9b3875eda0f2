// A formula is a plain tree, so it can be copied, sent to another thread and typeset. This file turns one into a function.

import { OPERATIONS } from "./operations";

/**
 * A number, a name, or an operation followed by its operands, as in `["add", "Sc", 20]`. A function of one variable, which
 * `expected` takes, is `["function", "t", body]`.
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
/** Gives the function that reads a name's present value. */
type Reader = (name: string) => () => unknown;

function compileFunction([, variable, body]: Call, readerOf: Reader): (value: number) => number {
  let argument = NaN;
  const compute = compile(body, (name) => (name === variable ? (): number => argument : readerOf(name)));
  return (value) => ((argument = value), compute());
}

/** A tree as a function. Only the branch of a condition that is taken is computed. */
export function compile(tree: Tree, readerOf: Reader): Compute {
  if (typeof tree !== "object") return typeof tree === "number" ? (): number => tree : (readerOf(tree) as Compute);
  const [name, ...operands] = tree;
  if (name === "expected") {
    const [expected, f] = [readerOf(name), compileFunction(operands[0] as Call, readerOf)];
    return () => (expected() as (mean: typeof f) => number)(f);
  }
  const parts = operands.map((operand) => compile(operand, readerOf));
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
  const [operate] = OPERATIONS.get(name)!;
  if (parts.length === 1) return () => operate(a());
  return parts.length === 2 ? (): number => operate(a(), b()) : (): number => operate(...parts.map((part) => part()));
}
