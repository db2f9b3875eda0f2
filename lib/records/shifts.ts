// Shift rates and bad shares, by maximum likelihood, with their intervals and two checks of fit.

import { type Watch, withProgress } from "../analysis/progress";
import { calledBad } from "../model/inspection";
import { refuse, SamplingPlanError } from "../scenario/error";
import { MAX_MACHINES } from "../scenario/fields";
import { sum } from "../scenario/sum";
import type { Scenario } from "../scenario/types";
import { checkInteger, checkKeys } from "../scenario/validate";
import { checkCount, crossing, gammaEnds, type Interval, reachOf } from "./intervals";
import { descend } from "./minimize";
import {
  type Evidence,
  evidenceOf,
  type Hypothesis,
  LATE,
  type LineEvent,
  logLikelihood,
  OLD,
} from "./shift-likelihood";

type Key = "shiftRate" | "inControl" | "shifted";
/** A machine's values, as far as they are known. */
export type Known = Readonly<Partial<Record<Key, number>>>;

export interface ShiftFit {
  /** What was estimated for each machine. One that never shifted has no `shifted`. */
  readonly machines: readonly Readonly<Partial<Record<Key, Interval>>>[];
  /** Standard errors by which the log departs from the model; past 3 is worth a look. */
  readonly checks: { readonly overdispersion: number; readonly ageing: number; readonly drift: number };
  /** True alarms and corrective restorations that the rest of the log rules out. */
  readonly contradictions: number;
}

/** One free value. The share in control is one for all the machines that lack it. */
interface Unknown {
  readonly key: Key;
  readonly machines: readonly number[];
  readonly start: number;
  readonly count: number;
}

/** The search is over logarithms: of a rate, or of −log(1 − share). */
const toFree = (key: Key, value: number): number => Math.log(key === "shiftRate" ? value : -Math.log1p(-value));
const fromFree = (key: Key, x: number): number => (key === "shiftRate" ? Math.exp(x) : -Math.expm1(-Math.exp(x)));

function unknownsOf(events: readonly LineEvent[], known: readonly Known[]): Unknown[] {
  const hours = events.at(-1)!.time - events[0].time;
  const samples = events.flatMap((event) => ("machine" in event ? [] : event));
  const bad = sum(samples.map((each) => each.bad));
  const share = (bad + 0.5) / (sum(samples.map((each) => each.inspected)) + 1);
  const restorations = events.filter((event) => "machine" in event);
  const lacking = [...known.keys()].filter((m) => known[m].inControl === undefined);
  const ofMachines = known.flatMap((values, m): Unknown[] => {
    const own = restorations.filter(({ machine }) => machine === m);
    const count = own.filter(({ corrective }) => corrective ?? known.length === 1).length;
    const starts = { shiftRate: count / hours, shifted: Math.min(0.9, 4 * Math.max(share, values.inControl ?? 0)) };
    return (["shiftRate", "shifted"] as const).flatMap((key) =>
      count > 0 && values[key] === undefined && values.shiftRate !== 0
        ? { key, machines: [m], start: starts[key], count }
        : [],
    );
  });
  const inControl: Unknown = { key: "inControl", machines: lacking, start: share / (2 * known.length), count: bad };
  return lacking.length > 0 ? [inControl, ...ofMachines] : ofMachines;
}

function checksOf(evidence: Evidence, best: Hypothesis): ShiftFit["checks"] {
  const peak = logLikelihood(evidence, best);
  /** A score test of rates that are higher in one kind of time than in the rest. */
  function tilt(kind: number): number {
    const [down, up] = [-0.1, 0.1].map(
      (step) =>
        logLikelihood(evidence, {
          ...best,
          factors: [0, 1, 2, 3].map((each) => Math.exp(each & kind ? step : -step)),
        }) - peak,
    );
    return up + down < -1e-9 ? (up - down) / (2 * Math.sqrt(-up - down)) : 0;
  }
  const largest = evidence.counts.reduce((most, { inspected }) => Math.max(most, inspected), 2);
  const gains = [0.05, 0.15, 0.5, 1.5, 5].map(
    (excess) => logLikelihood(evidence, { ...best, clumping: excess / largest }) - peak,
  );
  return { overdispersion: Math.sqrt(2 * Math.max(0, ...gains)), ageing: tilt(OLD), drift: tilt(LATE) };
}

const STEP = 0.02;
const ROUNDS = 40;

/** The fit, and the correlation between the errors of any two of its values. */
export function fitChain(
  events: readonly LineEvent[],
  known: readonly Known[],
  inspection: Partial<Scenario["inspection"]>,
  watch: Watch,
): Promise<ShiftFit & { correlationOf(a: Interval, b: Interval): number }> {
  const unknowns = unknownsOf(events, known);
  const hours = events.at(-1)!.time - events[0].time;
  const shifts =
    sum(known.map(({ shiftRate = 0 }) => shiftRate * hours)) +
    sum(unknowns.map(({ key, count }) => (key === "shiftRate" ? count : 0)));
  const evidence = evidenceOf(events, known.length, (0.7 * hours) / shifts);
  // Each axis is in rough standard errors from the start, which makes the hill nearly round.
  const valueOf = ({ key, start, count }: Unknown, x: number): number =>
    fromFree(key, toFree(key, start) + Math.max(-25, Math.min(12, x / Math.sqrt(count + 1))));
  function hypothesisAt(point: readonly number[]): Hypothesis {
    const machines = known.map((values) => ({ ...values }));
    unknowns.forEach((unknown, i) =>
      unknown.machines.forEach((m) => (machines[m][unknown.key] = valueOf(unknown, point[i]))),
    );
    return {
      rates: machines.map(({ shiftRate = 1e-9 / hours }) => shiftRate),
      calledBad: (set) =>
        calledBad(
          { inspection } as Scenario,
          1 -
            machines.reduce(
              (good, { inControl, shifted = inControl }, m) => good * (1 - (set & (1 << m) ? shifted! : inControl!)),
              1,
            ),
        ),
    };
  }
  // A faint pull towards the start keeps a value finite where the log would take it to 0 or 1.
  const pull = (point: readonly number[]): number => sum(point.map((x, i) => x ** 2 / (200 * (unknowns[i].count + 1))));
  const loss = (point: readonly number[]): number => pull(point) - logLikelihood(evidence, hypothesisAt(point));
  const moved = (point: readonly number[], i: number, by: number): number[] => point.with(i, point[i] + by);
  function objective(point: number[], gradient: number[]): number {
    const slopes = point.map(
      (_, i) => (loss(moved(point, i, STEP / 10)) - loss(moved(point, i, -STEP / 10))) / (STEP / 5),
    );
    const isFlat = Math.hypot(...slopes) < 2e-3;
    slopes.forEach((slope, i) => (gradient[i] = isFlat ? 0 : slope));
    return loss(point);
  }

  return withProgress("Fitting shifts", ROUNDS + 2 * unknowns.length, watch, async (job) => {
    let [peak, least] = [unknowns.map(() => 0), Infinity];
    for (let round = 0, gain = unknowns.length; round < ROUNDS; round++) {
      if (gain > 1e-6) {
        const { x, fx } = descend(objective, peak, 4);
        [peak, gain, least] = [x, least - fx, fx];
      }
      await job.advance(1);
    }

    const curvature = unknowns.map(() => unknowns.map(() => 0));
    const single = peak.map((_, i) => loss(moved(peak, i, STEP)) + loss(moved(peak, i, -STEP)) - 2 * least);
    for (const i of peak.keys()) {
      curvature[i][i] = single[i] / STEP ** 2;
      for (let j = 0; j < i; j++) {
        const both = sum([STEP, -STEP].map((by) => loss(moved(moved(peak, i, by), j, by)) - least));
        curvature[i][j] = curvature[j][i] = (both - single[i] - single[j]) / (2 * STEP ** 2);
      }
      await job.advance(1);
    }
    const { CholeskyDecomposition, Matrix } = require("ml-matrix") as typeof import("ml-matrix");
    const factor = peak.length > 0 ? new CholeskyDecomposition(curvature) : undefined;
    if (factor && !factor.isPositiveDefinite())
      throw new SamplingPlanError("the logs hold too little to tell the shifts and the bad shares apart");
    const covariance = factor?.solve(Matrix.eye(peak.length)).to2DArray() ?? [];

    // Each end is where the likelihood has fallen far enough, along the ridge on which the other values follow.
    const intervals: Interval[] = [];
    for (const [i, unknown] of unknowns.entries()) {
      const along = (errors: number): number[] =>
        peak.map((x, j) => x + (errors * covariance[j][i]) / Math.sqrt(covariance[i][i]));
      const fall = (errors: number): number => loss(along(errors)) - least - reachOf() ** 2 / 2;
      const [low, high] = [-1, 1].map((side) =>
        valueOf(unknown, along(side * crossing((errors) => fall(side * errors), 0, 8, 12))[i]),
      );
      intervals.push({
        value: valueOf(unknown, peak[i]),
        low: unknown.count > 0 ? low : 0,
        high,
        count: unknown.count,
      });
      await job.advance(1);
    }

    const machines = known.map((values, m) => {
      const found: Partial<Record<Key, Interval>> = {};
      for (const [i, { key, machines }] of unknowns.entries()) if (machines.includes(m)) found[key] = intervals[i];
      // With no shift seen, the value is that of half a shift, and the interval reaches down to none.
      const watched = sum(evidence.soundHours[m]);
      if (values.shiftRate === undefined && !found.shiftRate && watched > 0)
        found.shiftRate = { value: 0.5 / watched, low: 0, high: gammaEnds(0, 1)[1] / watched, count: 0 };
      return found;
    });
    return {
      machines,
      checks: checksOf(evidence, hypothesisAt(peak)),
      contradictions: evidence.contradictions,
      correlationOf(a, b) {
        const [i, j] = [intervals.indexOf(a), intervals.indexOf(b)];
        return i < 0 || j < 0 ? 0 : covariance[i][j] / Math.sqrt(covariance[i][i] * covariance[j][j]);
      },
    };
  });
}

/**
 * Shift rates and bad shares from a line's samples and restorations, in order of running time. The line is new at the first.
 * @example await fitShifts([{ time: 2, inspected: 5, bad: 2, alarm: "true" }, { time: 2.5, machine: 0, corrective: true }, …], 1)
 */
export async function fitShifts(
  events: readonly LineEvent[],
  machineCount: number,
  watch: Watch = {},
): Promise<ShiftFit> {
  checkKeys("options", watch, ["signal", "onProgress"]);
  checkInteger("machineCount", machineCount, 1, MAX_MACHINES);
  if (!Array.isArray(events) || !(events.at(-1)?.time > events[0]?.time))
    refuse("events", events, "a list of samples and restorations over some running time");
  for (const [i, event] of (events as readonly LineEvent[]).entries()) {
    const name = `events[${i}]`;
    checkKeys(
      name,
      event,
      event && "machine" in event ? ["time", "machine", "corrective"] : ["time", "inspected", "bad", "alarm"],
    );
    if (!Number.isFinite(event.time) || event.time < events[i - 1]?.time)
      refuse(`${name}.time`, event.time, "running hours, no earlier than the event before");
    if ("machine" in event) checkInteger(`${name}.machine`, event.machine, 0, machineCount - 1);
    else if (![undefined, "true", "false"].includes(event.alarm))
      refuse(`${name}.alarm`, event.alarm, '"true" or "false", or left out');
    else checkCount(name, event);
  }
  const { machines, checks, contradictions } = await fitChain(
    events,
    Array.from({ length: machineCount }, () => ({})),
    {},
    watch,
  );
  return { machines, checks, contradictions };
}
