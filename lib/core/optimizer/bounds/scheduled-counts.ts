// Bounds on each count of a cycle that a schedule may end, for all plans in a node.
//
// A cycle is its time in control, which depends on T alone, and with probability q = 1 − e^(−ΛT) an out-of-control
// period. Here Λ is the sum of the shift rates. Counts in control are straight lines in q. Each count of the later
// period is least under the tightest rule, and most under the loosest.
//
// Those counts are also convex in q. One more interval adds a step for every age that a shift can have by then, and
// per unit of q those are the steps that the interval before added, and one more. So a count lies above the line
// through the tightest rule's first two values, and below the loosest rule's chord. Repairs with θ ≥ 1 are convex too.
// With θ < 1 the bound uses the failure rate at the latest T.

import { type Cycle, perUnitSampled, type Timing, timingOf } from "../../model/cycle";
import { type Corner, cycleOf } from "./corner";
import { type Invariants, mostThatFit, shortfallOf } from "./invariants";
import { atLeast, atMost, byTime, higher, NONE, type Plane, plus, scaled } from "./plane";
import { failureRate } from "./repair-rate";

/**
 * For each interval, the node's earliest T and its latest, which may be Infinity. Unless they are equal, both are whole
 * numbers of intervals.
 */
export type Schedules = (interval: number) => readonly [earliest: number, latest: number];

type Upkeep = Record<
  "fewestCorrective" | "mostCorrective" | "fewestRepairs" | "repairsFromLoosest" | "mostRepairs",
  Plane
>;

/** The bounds on each count of a cycle, for a node with a schedule at one interval. */
export interface Counts {
  readonly early: Timing;
  readonly late: Timing;
  /** The node's largest sample size that fits the interval. */
  readonly largest: number;
  /** The tightest rule's cycle with the earliest T, and the loosest rule's with the latest. */
  readonly least: Cycle;
  readonly most: Cycle;
  readonly lasting: number;
  readonly runTime: Plane;
  /** Two lower bounds on the nonconforming hours: one is exact at the tightest rule, and the other at the loosest. */
  readonly badHours: Plane;
  readonly badFromLoosest: Plane;
  readonly fewestSamples: Plane;
  readonly mostSamples: Plane;
  readonly inControl: Plane;
  /** The nonconforming units that samples find for each unit of N, beyond `proportionPerSample` in each sample. */
  readonly bad: Plane;
  readonly proportionPerSample: number;
  readonly fewestAlarms: Plane;
  readonly mostAlarms: Plane;
  readonly upkeep: readonly Upkeep[];
  /** The tightest rule's cycle with one more interval, and the loosest rule's with the earliest T. */
  readonly next: Cycle;
  readonly looseEarly: Cycle;
  /** Whether no delay carries an alarm of the tightest rule past T. */
  readonly isUncut: boolean;
  /** The probability of a shift in a cycle. */
  readonly q: Plane;
  /** The range of q, in steps as large as its first. */
  readonly reach: number;
  /** Whether the node has a single schedule. */
  readonly isOne: boolean;
  /** The node's smallest sample size. */
  readonly smallest: number;
}

/** Gives a node's counts as a function of the interval. `needsMost` asks for an upper bound on minimal repairs too. */
export function scheduledCounts(
  invariants: Invariants,
  tightest: Corner,
  loosest: Corner,
  schedules: Schedules,
  needsMost: boolean,
): (interval: number) => Counts {
  const { line, productionRate, shiftRate, mildest, worst, delay } = invariants;
  const { model } = line;
  const { machines } = line.scenario;
  const proportionPerSample = invariants.scrap.perBadUnit > 0 ? mildest : worst;
  const wears = machines.some(({ failure }) => failure.shape > 1);
  const shortDelay = delay(loosest.sampleSize);
  const shiftProbability = (hours: number): number => -Math.expm1(-shiftRate * hours);
  const inControlSamples = (samples: number, interval: number): number =>
    shiftProbability(samples * interval) / Math.expm1(shiftRate * interval);
  const foundBeyondProportion = (cycle: Cycle): number =>
    perUnitSampled(cycle.badUnitsSampled, tightest) - proportionPerSample * cycle.samples;

  /** A delay can carry an alarm past T. So that it cannot matter, the least cycles leave out the samples that are `tooLate`. */
  function cutAtT({ interval, rest }: Timing, samples: number, tooLate: number, withRepairs: boolean): Cycle {
    const dropped = Math.min(samples, tooLate);
    const timing = { interval, samples: samples - dropped, rest: rest + dropped * interval, delay: shortDelay };
    const cycle = cycleOf(model, tightest, timing, withRepairs);
    if (dropped === 0) return cycle;
    const inControlCount = inControlSamples(samples, interval) - inControlSamples(timing.samples, interval);
    const bad = inControlCount * tightest.sampleSize * model.proportionsNonconforming[0];
    return { ...cycle, samples: cycle.samples + inControlCount, badUnitsSampled: cycle.badUnitsSampled + bad };
  }

  return (interval) => {
    const largest = mostThatFit(invariants, tightest, interval);
    const longDelay = delay(largest);
    const { 0: earliest, 1: latest } = schedules(interval);
    const early = timingOf(interval, earliest, 0);
    const late = timingOf(interval, latest === Infinity ? undefined : latest, 0);
    const { rest } = early;
    const isOne = earliest === latest;
    const tooLate = Math.max(0, Math.ceil((shortDelay - rest) / interval));
    const least = cutAtT(early, early.samples, tooLate, true);
    const next = isOne ? least : cutAtT(early, early.samples + 1, tooLate, false);
    const tightEarly = tooLate === 0 ? least : cycleOf(model, tightest, early, false);
    // The loose corner's last interval is stretched to hold its delay.
    const stretch = Math.max(0, longDelay - rest);
    const loose = ({ samples }: Timing): Cycle =>
      cycleOf(
        model,
        loosest,
        { interval, samples, rest: rest + stretch, delay: longDelay },
        needsMost || (wears && samples === early.samples),
      );
    const mostAlarmsLate =
      isOne || latest === Infinity || tightest === loosest ? undefined : cycleOf(model, tightest, late, false);
    const looseEarly = loose(early);
    const most = isOne ? looseEarly : loose(late);
    const tightLate = mostAlarmsLate ?? (isOne ? tightEarly : most);

    const q = byTime(shiftProbability(earliest), shiftProbability(latest));
    const reach = isOne ? 0 : shiftProbability(latest - earliest) / shiftProbability(interval);
    const shortest = atLeast(least.runTime, next.runTime, reach);
    const outOfControl = atMost(
      looseEarly.timeToSignal * (stretch > 0 ? shiftProbability(earliest + stretch) : q[0]),
      most.timeToSignal * (stretch > 0 ? shiftProbability(latest + stretch) : q[2]),
      Math.min(invariants.latestSignal, 1e100),
      q,
    );
    const longest = plus(outOfControl, 1 / shiftRate, q);
    const runTime: Plane = [
      shortest[0],
      Math.max(shortest[1], longest[1]),
      shortest[2],
      Math.max(shortest[3], longest[3]),
    ];
    /** This is the running time beyond that of the tightest rule. */
    const later = plus(runTime, -1, shortest);
    const inControl = byTime(inControlSamples(early.samples, interval), inControlSamples(late.samples, interval));

    const fewestAlarms = scaled(q, looseEarly.trueAlarms / q[0]);
    const mostAlarms = byTime(tightEarly.trueAlarms, tightLate.trueAlarms);
    const badHours = higher(
      plus(atLeast(least.badUnits / productionRate, next.badUnits / productionRate, reach), mildest, later),
      plus(NONE, worst, runTime, -invariants.shortfall),
      runTime,
    );
    // The running time is the samples' intervals, followed by the delay after an alarm, or else by the rest of the
    // schedule.
    const byLength = scaled(
      plus(runTime, rest - longDelay, rest > longDelay ? fewestAlarms : mostAlarms, -rest),
      1 / interval,
    );
    const mostSamples = scaled(
      plus(runTime, rest - shortDelay, rest > shortDelay ? mostAlarms : fewestAlarms, -rest),
      1 / interval,
    );
    const tightSamples = atLeast(least.samples, next.samples, reach);
    const fewestSamples = byLength.every((count) => count > 0) ? higher(byLength, tightSamples, runTime) : tightSamples;
    const bad = atLeast(foundBeyondProportion(least), foundBeyondProportion(next), reach);

    const sincePlanned = plus(NONE, 1, shortest, -shortest[0]);
    const upkeep: Upkeep[] = [];
    for (let m = 0; m < machines.length; m++) {
      const { shape, scale } = machines[m].failure;
      const pastT = failureRate(shape, scale, shape >= 1 ? earliest : latest + stretch);
      const afterShift = shape > 1 ? failureRate(shape, scale, interval) : pastT;
      const fewestRepairs = plus(scaled(sincePlanned, pastT), afterShift, later, least.minimalRepairs[m]);
      const mostRepairs = byTime((shape >= 1 ? looseEarly : most).minimalRepairs[m], most.minimalRepairs[m]);
      const pastStretch = stretch * (failureRate(shape, scale, earliest + stretch) - pastT);
      const atT = looseEarly.minimalRepairs[m] - pastT * looseEarly.runTime - pastStretch;
      upkeep.push({
        repairsFromLoosest: shape > 1 && earliest * pastT < 1e9 ? plus(NONE, pastT, runTime, atT) : fewestRepairs,
        fewestCorrective: atLeast(least.correctiveRestorations[m], next.correctiveRestorations[m], reach),
        mostCorrective: atMost(looseEarly.correctiveRestorations[m], most.correctiveRestorations[m], 1, q),
        fewestRepairs,
        mostRepairs,
      });
    }

    const shortfalls = byTime(shortfallOf(invariants, looseEarly), shortfallOf(invariants, most));
    return {
      early,
      late,
      largest,
      least,
      most,
      lasting: 1 - tightEarly.trueAlarms,
      runTime,
      badHours,
      badFromLoosest: plus(scaled(runTime, worst), -1, shortfalls),
      fewestSamples,
      mostSamples,
      inControl,
      bad,
      proportionPerSample,
      fewestAlarms,
      mostAlarms,
      upkeep,
      next,
      looseEarly,
      isUncut: tooLate === 0,
      q,
      reach,
      isOne,
      smallest: loosest.sampleSize,
    };
  };
}
