// What operations mean for single values and for lists of them. As in pandas, a gap is never a number.

import { isGap } from "../../analysis/tabular";
import { quantile } from "../../core/common/statistics";
import { INTERVAL } from "../../core/scenario/fields";
import { parseName } from "../../analysis/names";
import { readValue } from "../../core/scenario/units";
import { sum } from "../../core/common/lists";

/** The cells of one column or row. */
export type Values = readonly unknown[];

/** The values that are not gaps. */
export const known = (values: Values): unknown[] => values.filter((value) => !isGap(value));

/** A column's type, by danfo's names. "float32" is only a label, and the values stay doubles. */
export function dtypeOf(values: Values): string {
  const present = known(values);
  if (present.every((value) => typeof value === "number")) return values.every(Number.isInteger) ? "int32" : "float32";
  if (present.every((value) => typeof value === "boolean")) return "boolean";
  return present.every((value) => value instanceof Date) ? "datetime" : "string";
}

/** Whether values are all numbers or gaps. True and false count as 1 and 0. */
export const isNumeric = (values: Values): boolean =>
  values.every((value) => typeof value === "number" || typeof value === "boolean" || isGap(value));

/** A key that is equal for equal values, and for any two gaps. */
export const identity = (value: unknown): unknown =>
  isGap(value) ? null : value instanceof Date ? value.getTime() : value;

/** Orders two values. Numbers come before texts, and gaps come last in either direction. */
export function compare(a: unknown, b: unknown, ascending: boolean = true): number {
  if (isGap(a) || isGap(b)) return Number(isGap(a)) - Number(isGap(b));
  const [x, y] = [a as number, b as number];
  return (
    (ascending ? 1 : -1) *
    (Number(typeof a === "string") - Number(typeof b === "string") || (x < y ? -1 : x > y ? 1 : 0))
  );
}

type Table<T> = Readonly<Record<string, T>>;

/** The arithmetic methods by name. As in pandas, `mod` takes the sign of the divisor. */
export const ARITHMETIC: Table<(a: number, b: number) => number> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  divNoNan: (a, b) => (b === 0 ? 0 : a / b),
  pow: (a, b) => a ** b,
  mod: (a, b) => (a % b !== 0 && a < 0 !== b < 0 ? (a % b) + b : a % b),
  maximum: Math.max,
  minimum: Math.min,
};

/** The comparison methods, as functions of the sign of `compare`. With a gap on either side, only `ne` is true. */
export const COMPARISONS: Table<(order: number) => boolean> = {
  lt: (order) => order < 0,
  le: (order) => order <= 0,
  gt: (order) => order > 0,
  ge: (order) => order >= 0,
  eq: (order) => order === 0,
  ne: (order) => order !== 0,
};

/** Each distinct value with its count, the most frequent first. Gaps are left out. */
export function countsOf(values: Values): [value: unknown, count: number][] {
  const counts = new Map<unknown, [unknown, number]>();
  for (const value of known(values)) counts.set(identity(value), [value, 1 + (counts.get(identity(value))?.[1] ?? 0)]);
  return [...counts.values()].sort((a, b) => b[1] - a[1]);
}

/** The commonest values, in order. */
export const modes = (values: Values): unknown[] =>
  countsOf(values)
    .filter(([, count], _, all) => count === all[0][1])
    .map(([value]) => value)
    .sort(compare);

const numbers = (values: Values): number[] => known(values).map(Number);
const mean = (values: Values): number => sum(numbers(values)) / known(values).length;

function variance(values: Values): number {
  const [all, centre] = [numbers(values), mean(values)];
  return all.length < 2 ? NaN : sum(all.map((value) => (value - centre) ** 2)) / (all.length - 1);
}

/** The position of the first least or greatest value, or −1 if there are only gaps. */
export const extremeAt = (values: Values, least: boolean): number =>
  values.reduce<number>((best, value, i) => (compare(value, values[best], least) < 0 ? i : best), -1);

/** A quantile of a column's numbers. */
export const quantileOf = (values: Values, fraction: number): number => quantile(numbers(values), fraction);

/** The summary methods, which leave gaps out. Those in `FOR_TEXT` also take texts. */
export const SUMMARIES: Table<(values: Values) => unknown> = {
  count: (values) => known(values).length,
  sum: (values) => sum(numbers(values)),
  mean,
  std: (values) => Math.sqrt(variance(values)),
  var: variance,
  median: (values) => quantileOf(values, 0.5),
  min: (values) => values[extremeAt(values, true)] ?? NaN,
  max: (values) => values[extremeAt(values, false)] ?? NaN,
  mode: (values) => modes(values)[0] ?? NaN,
  nUnique: (values) => countsOf(values).length,
};
/** The summaries that also apply to text. */
export const FOR_TEXT = ["count", "min", "max", "mode", "nUnique"];

const running =
  (combine: (a: number, b: number) => number) =>
  (values: Values): number[] => {
    let total: number | undefined;
    return values.map((value) =>
      isGap(value) ? NaN : (total = total === undefined ? Number(value) : combine(total, Number(value))),
    );
  };

/** The running totals. A gap stays where it is, and the total continues past it. */
export const CUMULATIVE: Table<(values: Values) => number[]> = {
  cumSum: running(ARITHMETIC.add),
  cumProd: running(ARITHMETIC.mul),
  cumMin: running(Math.min),
  cumMax: running(Math.max),
};

/** The conversion to each of danfo's types. */
export const CASTS: Table<(value: unknown) => unknown> = {
  float32: (value) => (value === "" ? NaN : Number(value)),
  int32: (value) => (value === "" ? NaN : Math.trunc(Number(value))),
  string: String,
  boolean: Boolean,
};

/** Values as a user's function gets them, with NaN for a gap among numbers. JavaScript would count `null` as 0. */
export const forCallback = (values: Values): Values =>
  isNumeric(values) ? values.map((value) => value ?? NaN) : values;

/**
 * Reads a text such as "10 s" for a column of times or parameters, since its value in hours is hard to type exactly.
 */
export function withoutUnit(name: string, value: unknown): unknown {
  const field = ["h", "interval", "timeToSignal"].includes(name) ? INTERVAL : parseName(name)?.field;
  return field && typeof value === "string" ? readValue(name, field, value) : value;
}

/** The values moved down by some rows, with gaps in the places that they leave. */
export const shifted = (values: Values, rows: number): Values => values.map((_, i) => values[i - rows] ?? null);

/** Pearson's correlation, over the positions at which both lists have a value. */
export function correlation(first: Values, second: Values): number {
  const [x, y] = [first, second].map((values) => {
    const paired = values.filter((_, i) => !isGap(first[i]) && !isGap(second[i])).map(Number);
    // Equal values would differ from their mean by rounding error.
    const centre = paired.every((value) => value === paired[0]) ? paired[0] : mean(paired);
    return paired.map((value) => value - centre);
  });
  const product = (a: number[], b: number[]): number => sum(a.map((value, i) => value * b[i]));
  return Math.max(-1, Math.min(1, product(x, y) / Math.sqrt(product(x, x) * product(y, y))));
}
