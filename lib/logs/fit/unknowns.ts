// The values that a fit of shifts is to find, and the line that they make together with those that are known.

import { apparentProportion } from "../../core/model/inspection";
import type { Scenario } from "../../core/scenario/types";
import type { Given } from "../history";
import type { Interval } from "./intervals";
import type { Axis, Peak } from "./maximum";
import type { Hypothesis } from "./shift-likelihood";

/** The inputs of a machine that the fit of shifts can estimate. */
export type Key = "shiftRate" | "inControl" | "shifted";
/** A machine's values, as far as they are known. */
export type Known = Readonly<Partial<Record<Key, number>>>;

/** One free value, for all the machines that the logs cannot tell apart. */
export interface Unknown extends Axis {
  readonly key: Key;
  readonly machines: readonly number[];
}

/**
 * One free value for those of `machines` that lack it, or none if none does. A machine that cannot shift needs no
 * shifted proportion.
 */
export function unknownOf(key: Key, start: number, known: readonly Known[], machines: readonly number[]): Unknown[] {
  const lacking = machines.filter(
    (m) => known[m][key] === undefined && (key !== "shifted" || known[m].shiftRate !== 0),
  );
  return lacking.length > 0 ? [{ key, start, machines: lacking, isProportion: key !== "shiftRate" }] : [];
}

/** The hypothesis that joins what is known with trial values for the unknowns. */
export function hypothesisOf(
  known: readonly Known[],
  unknowns: readonly Unknown[],
  values: readonly number[],
  inspection: Given["inspection"] = {},
): Hypothesis {
  const machines = known.map((each) => ({ ...each }));
  for (const [i, unknown] of unknowns.entries()) for (const m of unknown.machines) machines[m][unknown.key] = values[i];
  const conformingFraction = (set: number): number =>
    machines.reduce(
      (good, { inControl, shifted = inControl }, m) => good * (1 - (set & (1 << m) ? shifted! : inControl!)),
      1,
    );
  return {
    rates: machines.map(({ shiftRate = 1e-12 }) => shiftRate),
    apparentProportion: (set) => apparentProportion({ inspection } as Scenario, 1 - conformingFraction(set)),
  };
}

/** The estimates of a fit of shifts, by machine. */
export interface Fitted {
  /** What was estimated for each machine. Machines that share a value have the very same interval. */
  readonly machines: readonly Readonly<Partial<Record<Key, Interval>>>[];
  /** The correlation between the errors of any two of those estimates. */
  correlationOf(a: Interval, b: Interval): number;
}

/** Hands each unknown's interval to its machines, with the correlations at the peak. */
export const fittedOf = (
  known: readonly Known[],
  unknowns: readonly Unknown[],
  intervals: readonly Interval[],
  { covariance = [] }: Peak,
): Fitted => ({
  machines: known.map((_, m) =>
    Object.fromEntries(unknowns.flatMap(({ key, machines }, i) => (machines.includes(m) ? [[key, intervals[i]]] : []))),
  ),
  correlationOf(a, b) {
    const [i, j] = [intervals.indexOf(a), intervals.indexOf(b)];
    return i < 0 || j < 0 ? 0 : covariance[i][j] / Math.sqrt(covariance[i][i] * covariance[j][j]);
  },
});

/** The reason given for an input whose fit did not converge. */
export const NOT_CONVERGED =
  "the fit of the shifts did not converge. Look for a mistyped count, or a change of product, with sampling-plan logs";
