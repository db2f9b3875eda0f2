// What a column's name says of its values: a result of ours, a parameter, or nothing.

import type { Cell } from "../../analysis/rows";
import { unmetRequirement, UNITS } from "../../core/scenario/fields";
import { parseName } from "../../analysis/names";
import { DECISION_SYMBOLS } from "../../core/scenario/plan";
import { capitalized, displayUnit, inCurrency } from "./format";

/** What a column holds, in words, with its units. */
export interface Quantity {
  readonly words: string;
  /** The unit in which the values are held. */
  readonly unit: string;
  /** The unit that reads best on an axis, and the factor that converts to it. */
  readonly best: { readonly unit: string; readonly factor: number };
}

const measured = (words: string, unit: string): Quantity => ({ words, unit, best: { unit, factor: 1 } });
const fraction = (words: string): Quantity => ({ words, unit: "", best: { unit: "%", factor: 100 } });

const RESULTS = new Map(
  Object.entries({
    sampleSize: measured("Sample size N", "units"),
    acceptanceNumber: measured("Acceptance number r", "units"),
    interval: measured("Interval h", "h"),
    restoreEvery: measured("Scheduled restoration T", "h"),
    costRate: measured("Cost", "$/h"),
    availability: fraction("Availability"),
    goodFraction: fraction("Good fraction"),
    timeToSignal: measured("Time to signal", "h"),
    falseAlarmChance: fraction("False-alarm probability α"),
    timeBetweenFalseAlarms: measured("Time between false alarms", "h"),
    badShare: fraction("Bad units made"),
    passChance: fraction("Probability that a sample passes"),
    alarmChance: fraction("Probability of an alarm"),
    runLength: measured("Run length", "samples"),
  }),
);
for (const [decision, symbol] of Object.entries(DECISION_SYMBOLS)) RESULTS.set(symbol, RESULTS.get(decision)!);

/**
 * What a column measures. It is `undefined` for a column of the user's own, even one called `a`, or `A` if its values
 * are not availabilities.
 */
function meaningOf(key: string, values: readonly Cell[]): Quantity | undefined {
  if (values.some((value) => value !== null && typeof value !== "number")) return undefined;
  if (RESULTS.has(key)) return RESULTS.get(key);
  if (/^costs\.\w+$/.test(key)) return measured(key, "$/h");
  if (/^cycle\.(?:runTime|timeToSignal|totalTime)$/.test(key)) return measured(key, "h");
  const reference = parseName(key);
  if (!reference) return undefined;
  const { field, machine } = reference;
  const isPath = key.includes(".") || key === field.path;
  const numbers = values.filter((value) => typeof value === "number");
  if (
    !isPath &&
    ((key.length === 1 && key !== field.symbol) || numbers.some((value) => unmetRequirement(field, value)))
  )
    return undefined;
  const owner = typeof machine !== "string" ? "" : machine === "*" ? "Every machine" : machine;
  return {
    words: owner ? `${owner}: ${field.label}` : capitalized(field.label) + (isPath ? "" : ` ${key}`),
    unit: UNITS[field.kind],
    best: displayUnit(
      field,
      numbers.reduce((most, value) => Math.max(most, value), 0),
    ),
  };
}

/** The quantity in a column that the library knows, in the given currency. */
export function quantityOf(key: string, values: readonly Cell[] = [], currency?: string): Quantity | undefined {
  const found = meaningOf(key, values);
  return (
    found && {
      ...found,
      unit: inCurrency(found.unit, currency),
      best: { ...found.best, unit: inCurrency(found.best.unit, currency) },
    }
  );
}

/** A heading with its unit in brackets, if it has one. */
export const withUnit = (words: string, unit: string = ""): string => (unit ? `${words} (${unit})` : words);
