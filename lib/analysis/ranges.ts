// Lists of values to sweep. Both ends are included.

import { attempt, throwInvalid } from "../core/common/error";
import type { Field } from "../core/scenario/fields";
import { readQuantity } from "../core/scenario/units";
import { checkInteger, checkKeys } from "../core/scenario/validate";

interface Spacing {
  readonly log?: boolean;
}

/** A list of numbers if the ends are numbers, and of texts if they are texts. Untyped ends give an untyped list. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- A column's values are untyped, and may be of either kind.
type Range<T> = (0 extends 1 & T ? any : T extends string ? string : number)[];

const MAX_VALUES = 1_000_000;

function checkNumbers(values: Readonly<Record<string, unknown>>): void {
  for (const [name, value] of Object.entries(values)) {
    if (!Number.isFinite(value)) throwInvalid(name, value, 'a number; or all of them texts with units, such as "10 s"');
  }
}

const QUANTITY = /^(\D*?)([+-]?\d+(?:\.\d+)?(?:e[+-]?\d+)?)([^\d,]*)$/i;

/** A range over texts with units. They are worked out in the unit of the first, and each value comes back with it. */
function withUnits(given: Readonly<Record<string, unknown>>, range: (numbers: number[]) => number[]): string[] {
  const texts = Object.values(given).map((value) => QUANTITY.exec(typeof value === "string" ? value.trim() : ""));
  const [, before = "", , after = ""] = texts.find(Boolean) ?? [];
  if (!before && !after) checkNumbers(given);
  const numbers = Object.entries(given).map(([name, value], i) => {
    if (value === 0 || (texts[i]?.[1] === before && texts[i][3].trim() === after.trim()))
      return Number(texts[i]?.[2] ?? 0);
    for (const kind of typeof value === "string" && texts.some(Boolean)
      ? (["time", "rate", "costRate", "fraction"] as const)
      : []) {
      const read = (text: string): number =>
        readQuantity(name, { kind, path: name } as Field, text, {
          decimalMark: value?.toString().includes(",") ? undefined : ".",
        });
      const ratio = attempt(() => read(value as string) / read(`${before}1${after}`));
      if (typeof ratio === "number") return Number(ratio.toPrecision(14));
    }
    return throwInvalid(
      name,
      value,
      `a text with a unit like that of the others, such as "${before}10${after || " s"}"`,
    );
  });
  return range(numbers).map((value) => `${before}${value}${after}`);
}

/** Drops rounding error beside `scale`, so that 0.1 + 0.2 is the 0.3 that someone would type to find it again. */
function tidy(value: number, scale: number): number {
  const decimals = 13 - Math.floor(Math.log10(scale));
  return Number(decimals >= 0 && decimals <= 100 ? value.toFixed(decimals) : value.toPrecision(14)) + 0;
}

/**
 * The values from `from` to `to`, both included. They are numbers, or texts with units.
 * @param step The distance between values. The default is 1.
 * @example steps(50, 350, 50);
 * @example steps("10 s", "1 min", "10 s");
 */
export function steps<T extends number | string>(from: T, to: T, step?: T): Range<T>;
export function steps(from: number, to: number, step?: number): number[];
export function steps(from: number | string, to: number | string, step?: number | string): (number | string)[] {
  if ([from, to, step].every((value) => typeof value !== "string"))
    return numberSteps(from as number, to as number, step as number);
  return withUnits({ from, to, ...(step !== undefined && { step }) }, ([first, last, each]) =>
    numberSteps(first, last, each),
  );
}

function numberSteps(from: number, to: number, step: number = 1): number[] {
  checkNumbers({ from, to, step });
  if (step === 0 || (to - from) / step < 0)
    throwInvalid("step", step, `${to < from ? "below" : "above"} 0 to get from ${from} to ${to}`);
  const count = Math.floor((to - from) / step + 1e-9) + 1;
  checkInteger("The number of steps", count, 1, MAX_VALUES);
  return Array.from({ length: count }, (_, i) =>
    i === 0 ? from : tidy(from + i * step, Math.abs(from) + Math.abs(i * step)),
  );
}

/**
 * Evenly spaced values from `from` to `to`, both included. With `log` they are in equal ratios instead.
 * @param count The number of values. The default is 50.
 * @example linspace(0.001, 0.1, 21, { log: true });
 * @example linspace("10 s", "1 min", 6);
 */
export function linspace<T extends number | string>(from: T, to: T, count?: number, options?: Spacing): Range<T>;
export function linspace(from: number, to: number, count?: number, options?: Spacing): number[];
export function linspace(
  from: number | string,
  to: number | string,
  count?: number,
  options?: Spacing,
): (number | string)[] {
  if (typeof from !== "string" && typeof to !== "string") return spaced(from, to, count, options);
  return withUnits({ from, to }, ([first, last]) => spaced(first, last, count, options));
}

function spaced(from: number, to: number, count: number = 50, options: Spacing = {}): number[] {
  checkNumbers({ from, to });
  checkInteger("count", count, 2, MAX_VALUES);
  checkKeys("options", options, ["log"]);
  if (options.log && !(from > 0 && to > 0))
    throwInvalid(from > 0 ? "to" : "from", from > 0 ? to : from, "above 0 for equal ratios");
  return Array.from({ length: count }, (_, i) => {
    if (i === 0 || i === count - 1) return i === 0 ? from : to;
    const value = options.log ? from * (to / from) ** (i / (count - 1)) : from + ((to - from) * i) / (count - 1);
    return tidy(value, options.log ? value : Math.max(Math.abs(from), Math.abs(to)));
  });
}

/** The distinct values, from lowest to highest. */
export const ascending = (values: Iterable<number>): number[] => [...new Set(values)].sort((a, b) => a - b);
