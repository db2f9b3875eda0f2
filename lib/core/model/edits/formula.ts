// A formula is a mathjs expression or a function. The core has no mathjs, so the main entry point hands in the parser.

import { quote, SamplingPlanError, throwInvalid } from "../../common/error";
import { nearest } from "../../common/nearest";
import type { Quantities } from "../paper/quantities";

/** The paper's quantities, with any that an edited model defines. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- A model's own names are known only when it is made, and are checked then.
export type Scope = Quantities & { readonly [defined: string]: any };

/** A mathjs formula such as "Sc + 20 * G / h", or a function such as `({ Sc, G, h }) => Sc + (20 * G) / h`. */
export type Formula<Value = number> = string | ((quantities: Scope) => Value);

/** A formula that is ready to run. */
export interface Compiled {
  readonly compute: (scope: Scope) => unknown;
  /** The formula as it was typed, or the function's source. */
  readonly text: string;
  readonly isFunction: boolean;
}

/** One inequality of a condition, which holds where `left` is at most `right`. */
export interface Inequality {
  readonly left: Compiled["compute"];
  readonly right: Compiled["compute"];
  readonly isStrict: boolean;
  /** The size of the constant that is compared with, or 1. */
  readonly scale: number;
}

/** Compiles the text of formulas. `resolve` checks a name, and gives its usual spelling. */
export interface Parser {
  value(text: string, resolve: (name: string) => string): Compiled["compute"];
  inequalities(text: string, resolve: (name: string) => string): Inequality[];
}

/** The error for a mistake in a formula that no plan would fix. */
export class FormulaError extends SamplingPlanError {}

const withoutMathjs = (): never => {
  throw new SamplingPlanError(
    '"sampling-plan/model" has no mathjs. Give a function instead, or import from "sampling-plan".',
  );
};
let parser: Parser = { value: withoutMathjs, inequalities: withoutMathjs };

/** Installs the parser for formulas. */
export function parseFormulasWith(installed: Parser): void {
  parser = installed;
}

/** The error for a name that is not among the known ones. */
export const unknownName = (name: string, known: Iterable<string>): SamplingPlanError =>
  new SamplingPlanError(`${quote(name)} is unknown; did you mean ${quote(nearest(name, known))}?`);

/** How a formula is named in a message, as in `The formula for Sc, "Sc + 20"`. */
export const describeFormula = (role: string, { text, isFunction }: Omit<Compiled, "compute">): string =>
  isFunction ? `The function for ${role}` : `The formula for ${role}, ${quote(text)}`;

/** Runs the parser, and names the formula in any error. */
function parsed<T>(
  role: string,
  text: string,
  names: ReadonlySet<string>,
  parse: (resolve: (name: string) => string) => T,
): T {
  try {
    return parse((name) => {
      if (names.has(name)) return name;
      throw unknownName(name, names);
    });
  } catch (error) {
    if (!(error instanceof SamplingPlanError)) throw error;
    throw new FormulaError(`${describeFormula(role, { text, isFunction: false })}: ${error.message}`);
  }
}

/** Compiles a number, a formula or a function. `role` says what it is for, and `names` are those in scope. */
export function compile(role: string, given: unknown, names: ReadonlySet<string>): Compiled {
  if (typeof given === "function")
    return { compute: given as Compiled["compute"], text: String(given), isFunction: true };
  if (typeof given === "number") return { compute: () => given, text: String(given), isFunction: false };
  if (typeof given !== "string") throwInvalid(role, given, "a formula, a function or a number");
  // A lone name needs no parser.
  const compute = names.has(given)
    ? (scope: Scope): unknown => scope[given]
    : parsed(role, given, names, (resolve) => parser.value(given, resolve));
  return { compute, text: given, isFunction: false };
}

/** Compiles the text of a condition, such as "LRCR <= 150". */
export const compileInequalities = (role: string, text: string, names: ReadonlySet<string>): Inequality[] =>
  parsed(role, text, names, (resolve) => parser.inequalities(text, resolve));
