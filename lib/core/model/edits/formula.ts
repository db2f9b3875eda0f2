// A user's formula: a number, a text or a function. The core has no mathjs, so an entry point that takes texts passes its parser.

import { quote, SamplingPlanError, throwInvalid } from "../../common/error";
import { nearest } from "../../common/nearest";
import type { Quantities } from "../quantities";
import type { Tree } from "./tree";

/** The paper's quantities, with any that an edited model defines. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- A model's own names are known only when it is made, and are checked then.
export type Scope = Quantities & { readonly [defined: string]: any };

/** A mathjs formula such as "Sc + 20 * G / h", or a function such as `({ Sc, G, h }) => Sc + (20 * G) / h`. */
export type Formula<Value = number> = string | ((quantities: Scope) => Value);

/** A formula that has been read. Unless it is a function, it is plain data. */
export interface Source {
  readonly formula: Tree | ((scope: Scope) => unknown);
  /** The formula as it was typed, or the function's source. */
  readonly text: string;
  readonly isFunction: boolean;
}

/** Turns the text of a formula into its tree. */
export type Parse = (text: string) => Tree;

/** The error for a mistake in a formula that no plan would fix. */
export class FormulaError extends SamplingPlanError {}

/** The error for a name that is not among the known ones. */
export function unknownName(name: string, known: Iterable<string>): SamplingPlanError {
  const spelt = name.replace(/^[αβπ]/, (letter) => ({ α: "alpha", β: "beta", π: "pi" })[letter]!);
  const hint = /^(?:s|secs?|seconds?|mins?|minutes?|hrs?|hours?|days?)$/.test(name)
    ? ". Hours are plain numbers, so write 30 min as 0.5."
    : name === "t" || name === "time"
      ? ". The running time since the last restoration is age, and that of a whole cycle is G."
      : `; did you mean ${quote(spelt === "pi" ? spelt : nearest(spelt, known))}?`;
  return new SamplingPlanError(`${quote(name)} is unknown${hint}`);
}

/** How a formula is named in a message, as in `The formula for Sc, "Sc + 20"`. */
export const describeFormula = (role: string, { text, isFunction }: Omit<Source, "formula">): string =>
  isFunction ? `The function for ${role}` : `The formula for ${role}, ${quote(text)}`;

/** An error that was met in a formula, with that formula's description before its message. */
export const inFormula = (description: string, cause: unknown): FormulaError =>
  new FormulaError(`${description}: ${(cause as Error)?.message ?? cause}`, { cause });

/** A lone name needs no parser. */
const NAME = /^(?!(?:e|pi|Infinity)$)\p{L}[\p{L}\w]*$/u;

/** Reads a number, a formula or a function. `role` says what it is for. */
export function readFormula(role: string, given: unknown, parse?: Parse): Source {
  const text = String(given);
  if (typeof given === "function") return { formula: given as Source["formula"], text, isFunction: true };
  if (typeof given !== "string" && typeof given !== "number")
    throwInvalid(role, given, "a formula, a function or a number");
  if (typeof given === "number" || NAME.test(text)) return { formula: given, text, isFunction: false };
  try {
    if (parse) return { formula: parse(text), text, isFunction: false };
    throw new Error('"sampling-plan/model" has no mathjs. Give a function instead, or import from "sampling-plan".');
  } catch (error) {
    throw inFormula(describeFormula(role, { text, isFunction: false }), error);
  }
}
