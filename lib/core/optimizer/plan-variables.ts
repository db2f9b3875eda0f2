// The decisions of a plan as the variables of the derivative-free search, each with its range and its scale.

import { proportionsNonconformingOf } from "../model/cycle";
import type { OwnDecision } from "../model/edits/own-decisions";
import { mostSamples } from "../model/exact/schedule";
import { apparentProportion } from "../model/inspection";
import type { Line } from "../model/line";
import { lineRate } from "../model/shift-times";
import { LARGEST, SMALLEST } from "../scenario/fields";
import { highestAcceptanceFor } from "../scenario/plan";
import type { Scenario } from "../scenario/types";
import type { Variable } from "./derivative-free/problem";
import type { Settings } from "./incumbent";
import type { Range } from "./interval-search";
import { latticeFor, stepsFrom } from "./lattice";
import { meanTimeToShift, rangeOf } from "./practical";

/** The ranges of N, r and K reach this far at first. K is the number of intervals before a scheduled restoration. */
const FIRST = { N: 200, r: 12, K: 64 };

/** A variable that has only one value. */
export const held = (value: number): Variable => ({
  range: [value, value],
  limits: [value, value],
  origin: value - 1,
  start: value,
});

const whole = (low: number, high: number, cap: number, start: number): Variable => ({
  range: [low, high],
  limits: [low, cap],
  lattice: stepsFrom(0, 1),
  origin: Math.min(low - 1, 0),
  start,
});

/**
 * A decision with few steps is searched as N is, so each is tried. A range of positive values over many sizes is searched by
 * ratios, and any other somewhat more closely at its low end.
 */
function ownVariable({ from, to, step }: OwnDecision): Variable {
  const hasFewSteps = step && to - from < FIRST.N * step;
  const origin = hasFewSteps ? from - step : from > 0 && to > 11 * from ? 0 : from - (to - from) / 10;
  const start = origin + Math.sqrt(from - origin) * Math.sqrt(to - origin);
  return { range: [from, to], limits: [from, to], origin, start, lattice: step ? stepsFrom(from, step) : undefined };
}

/** A cycle this many hours long means "never inspect". */
export const longestCycleOf = (scenario: Scenario): number =>
  Math.min(LARGEST, 1e5 * Math.max(meanTimeToShift(scenario), 1 / lineRate(scenario)));

function intervalVariable({ scenario, busyHours }: Line, settings: Settings, mostIntervals: number): Variable {
  const { interval, restoreEvery: schedule = scenario.scheduledRestoration } = settings.held ?? {};
  const { longestInterval } = rangeOf(scenario, settings.practical, true);
  if (interval !== undefined) return { ...held(interval), limits: [interval, Math.min(interval, longestInterval)] };
  const floor = Math.max(SMALLEST, (busyHours - settings.tolerance) * (1 + 1e-11));
  const [timeToShift, perUnit] = [meanTimeToShift(scenario), 1 / lineRate(scenario)];
  const usual: Range = [0.1 * perUnit, Math.max(4 * timeToShift, 2 * settings.intervalStep, 2 * floor, 10 * perUnit)];
  const isFixed = typeof schedule === "number";
  const limits: Range = isFixed
    ? [Math.max(floor, schedule / mostIntervals), Math.min(schedule, longestInterval)]
    : [floor, Math.min(Math.max(usual[1], 2 * longestCycleOf(scenario)), LARGEST, longestInterval)];
  const { intervalStep: step } = settings;
  const lattice = step > 0 && !isFixed ? stepsFrom(0, step) : latticeFor(step, schedule, mostIntervals);
  return { range: isFixed ? limits : usual, limits, lattice, origin: 0, start: timeToShift / 20 };
}

/** A variable for each decision of a plan, and the number of states in the line's chain. */
export interface PlanVariables extends Readonly<Record<"N" | "r" | "h" | "K", Variable>> {
  readonly own: readonly Variable[];
  readonly states: number;
}

/** The variables of a search on a line. A decision that is held has only its value, and one that is `unread` only its lowest. */
export function variablesOf(line: Line, settings: Settings, unread: readonly string[]): PlanVariables {
  const { scenario, edited } = line;
  const { sampleSize, acceptanceNumber = unread.includes("r") ? 0 : undefined, decided } = settings.held ?? {};
  const shifting = scenario.machines.filter(({ shiftRate }) => shiftRate > 0);
  const proportions = proportionsNonconformingOf(scenario.machines, shifting).map((p) =>
    apparentProportion(scenario, p),
  );
  const mostIntervals = Math.min(10_000, mostSamples(proportions.length));
  // The largest sample at first expects some 20 nonconforming units after the mildest shift.
  const largest = Math.max(FIRST.N, Math.ceil(20 / Math.min(...proportions.slice(1).filter((p) => p > 0))));
  const N =
    sampleSize === undefined ? whole(settings.minSampleSize, largest, settings.maxSampleSize, 1) : held(sampleSize);
  return {
    N,
    r:
      acceptanceNumber === undefined ? whole(0, FIRST.r, highestAcceptanceFor(N.limits[1]), 0) : held(acceptanceNumber),
    h: intervalVariable(line, settings, mostIntervals),
    K: whole(1, FIRST.K, mostIntervals, 8),
    own: (edited?.decisions ?? []).map((each) => {
      const value = decided?.[each.name] ?? (unread.includes(each.name) ? each.from : undefined);
      return value === undefined ? ownVariable(each) : held(value);
    }),
    states: proportions.length,
  };
}
