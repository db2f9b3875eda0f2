// Bounds on each count of a cycle that a schedule may end, for all plans in a node. docs/optimizer.md has the argument.
//
// A cycle is its time in control, which depends on T alone, and with chance q = 1 − e^(−ΛT) a spell after the first
// shift. Each count of a spell is least under the tightest rule, most under the loosest, and convex in q.

import { type Cycle, type Timing, timingOf } from "../../model/cycle";
import { caughtShare, heldHours, leastShareLetGo, mostCaughtShare } from "./containment/unscheduled";
import { type Corner, cycleOf } from "./corner";
import { type Invariants, mostThatFit, shortfallOf } from "./invariants";
import { atLeast, atMost, byTime, higher, NONE, type Plane, plus, scaled } from "./plane";
import { failureRate } from "./repair-rate";

/** For each interval, the node's earliest T and its latest, which may be Infinity. Unless they are one, both are whole intervals. */
export type Schedules = (interval: number) => readonly [earliest: number, latest: number];

type Upkeep = Record<
  "fewestCorrective" | "mostCorrective" | "fewestRepairs" | "repairsFromLoosest" | "mostRepairs",
  Plane
>;

export interface Counts {
  readonly early: Timing;
  readonly late: Timing;
  /** The most units that fit. */
  readonly largest: number;
  /** The tightest rule's cycle with the earliest T, and the loosest rule's with the latest. */
  readonly least: Cycle;
  readonly most: Cycle;
  readonly lasting: number;
  readonly runTime: Plane;
  /** Two lower bounds on the bad hours: one is exact at the tightest rule, and the other at the loosest. */
  readonly badHours: Plane;
  readonly badFromLoosest: Plane;
  readonly fewestSamples: Plane;
  readonly mostSamples: Plane;
  readonly inControl: Plane;
  /** The bad units that samples find for each unit of N, beyond `badShare` in each sample. */
  readonly bad: Plane;
  readonly badShare: number;
  readonly fewestAlarms: Plane;
  readonly mostAlarms: Plane;
  readonly upkeep: readonly Upkeep[];
  readonly sorted?: { held: Plane; caught: Plane; unheld?: Plane; alarms?: Plane };
}

/** `needsMost` asks for an upper bound on repairs too. */
export function scheduledCounts(
  invariants: Invariants,
  tightest: Corner,
  loosest: Corner,
  schedules: Schedules,
  needsMost: boolean,
): (interval: number) => Counts {
  const { line, pace, shiftRate, mildest, worst, sorting, delay } = invariants;
  const { model } = line;
  const { machines } = line.scenario;
  const badShare = invariants.scrap.perBadUnit > 0 ? mildest : worst;
  const wears = machines.some(({ failure }) => failure.shape > 1);
  const shortDelay = delay(loosest.sampleSize);
  const shiftChance = (hours: number): number => -Math.expm1(-shiftRate * hours);
  const calmSamples = (samples: number, interval: number): number =>
    shiftChance(samples * interval) / Math.expm1(shiftRate * interval);
  const badBeyondShare = (cycle: Cycle): number =>
    cycle.badUnitsSampled / (tightest.sampleSize || 1) - badShare * cycle.samples;

  /** A delay can carry an alarm past T. So that it cannot matter, the least cycles leave out the samples that are `tooLate`. */
  function cutAtT({ interval, rest }: Timing, samples: number, tooLate: number, withRepairs: boolean): Cycle {
    const dropped = Math.min(samples, tooLate);
    const timing = { interval, samples: samples - dropped, rest: rest + dropped * interval, delay: shortDelay };
    const cycle = cycleOf(model, tightest, timing, withRepairs);
    if (dropped === 0) return cycle;
    const calm = calmSamples(samples, interval) - calmSamples(timing.samples, interval);
    const bad = calm * tightest.sampleSize * model.badShares[0];
    return { ...cycle, samples: cycle.samples + calm, badUnitsSampled: cycle.badUnitsSampled + bad };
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

    const q = byTime(shiftChance(earliest), shiftChance(latest));
    const reach = isOne ? 0 : shiftChance(latest - earliest) / shiftChance(interval);
    const shortest = atLeast(least.runTime, next.runTime, reach);
    const spells = atMost(
      looseEarly.timeToSignal * (stretch > 0 ? shiftChance(earliest + stretch) : q[0]),
      most.timeToSignal * (stretch > 0 ? shiftChance(latest + stretch) : q[2]),
      Math.min(invariants.latestSignal, 1e100),
      q,
    );
    const longest = plus(spells, 1 / shiftRate, q);
    const runTime: Plane = [
      shortest[0],
      Math.max(shortest[1], longest[1]),
      shortest[2],
      Math.max(shortest[3], longest[3]),
    ];
    /** Running time that the tightest rule's spells do not have. */
    const later = plus(runTime, -1, shortest);
    const inControl = byTime(calmSamples(early.samples, interval), calmSamples(late.samples, interval));

    const fewestAlarms = scaled(q, looseEarly.trueAlarms / q[0]);
    const mostAlarms = byTime(tightEarly.trueAlarms, tightLate.trueAlarms);
    const badHours = higher(
      plus(atLeast(least.badUnits / pace, next.badUnits / pace, reach), mildest, later),
      plus(NONE, worst, runTime, -invariants.shortfall),
      runTime,
    );
    // The running time is the samples' intervals, then the delay or else the rest.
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
    const bad = atLeast(badBeyondShare(least), badBeyondShare(next), reach);

    /** The bad hours that are held, and what the alarming sample catches, each bounded on the side that costs less. */
    function containment(findingPays: boolean): Counts["sorted"] {
      const tight = (samples: number): Cycle =>
        cycleOf(model, tightest, { interval, samples, rest, delay: shortDelay }, false);
      const first = tooLate === 0 ? least : tight(early.samples);
      const second = isOne ? first : tooLate === 0 ? next : tight(early.samples + 1);
      const last = isOne ? first : tight(late.samples);
      const chord = (count: (cycle: Cycle) => number): Plane => byTime(count(first), count(last));
      /** What each alarm adds is at least what the tightest rule's did, which is at most `most`. */
      const fromTightest = (count: (cycle: Cycle) => number, most: number): Plane =>
        plus(
          chord((cycle) => count(cycle) - most * cycle.trueAlarms),
          most,
          fewestAlarms,
        );
      if (!findingPays) {
        const most = mostCaughtShare(loosest);
        const short = (most * looseEarly.trueAlarms - caughtShare(looseEarly, loosest)) / q[0];
        return {
          held: fromTightest((cycle) => heldHours(invariants, cycle), worst * (interval + shortDelay)),
          caught: plus(scaled(mostAlarms, most), -short, q),
        };
      }
      const share = leastShareLetGo(invariants, interval);
      const beyondShare = (cycle: Cycle): number =>
        cycle.badUnits / pace - share * (cycle.runTime - shortDelay * cycle.trueAlarms);
      const unheld = plus(
        plus(
          atLeast(beyondShare(first), beyondShare(second), reach),
          -1,
          chord((cycle) => heldHours(invariants, cycle)),
        ),
        share,
        plus(runTime, -longDelay, mostAlarms),
      );
      // A rule that misses one of the tightest rule's alarms runs on for the rest, at the least.
      const kept = (cycle: Cycle): number => cycle.runTime + (rest - shortDelay) * cycle.trueAlarms;
      const toRun = plus(atLeast(kept(first), kept(second), reach), -1, plus(runTime, -shortDelay, fewestAlarms));
      return {
        unheld,
        alarms: scaled(toRun, 1 / rest),
        held: plus(badHours, -1, higher(unheld, plus(badHours, -worst * (interval + longDelay), mostAlarms), runTime)),
        caught: fromTightest((cycle) => caughtShare(cycle, tightest), mostCaughtShare(tightest)),
      };
    }

    const sincePlanned = plus(NONE, 1, shortest, -shortest[0]);
    const upkeep: Upkeep[] = [];
    for (let m = 0; m < machines.length; m++) {
      const { shape, scale } = machines[m].failure;
      const pastT = failureRate(shape, scale, shape >= 1 ? earliest : latest + stretch);
      const inSpell = shape > 1 ? failureRate(shape, scale, interval) : pastT;
      const fewestRepairs = plus(scaled(sincePlanned, pastT), inSpell, later, least.minimalRepairs[m]);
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
      badShare,
      fewestAlarms,
      mostAlarms,
      upkeep,
      sorted: sorting && containment(sorting.perBadUnit < 0),
    };
  };
}
