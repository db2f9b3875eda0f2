// What no plan in a node can beat at one interval, when a schedule may end the cycle. docs/optimizer.md has the argument.
//
// A cycle is its time in control, which depends on T alone, and with chance q = 1 − e^(−ΛT) a spell after the first
// shift. Each count of a spell is least under the tightest rule, most under the loosest, and convex in q.

import type { Measures } from "../model/accounts";
import { type Cycle, type Rule, timingOf } from "../model/cycle";
import { finite, type Invariants, mostThatFit } from "./invariants";
import { repairsPay } from "./lower-bound";
import { RelaxedCycle, worstMeasures } from "./relaxed-cycle";

/** For each interval, the node's earliest T and its latest, which may be Infinity. Unless they are one, both are whole intervals. */
export type Schedules = (interval: number) => readonly [earliest: number, latest: number];

/** A count at the four corners of the node: the earliest T and then the latest, each with its shortest and its longest spells. */
type Plane = readonly number[];
const CORNERS = [0, 1, 2, 3];

export function scheduledBound(
  invariants: Invariants,
  tightest: Rule,
  loosest: Rule,
  schedules: Schedules,
  costToBeat: number,
): (interval: number) => Measures {
  const { line, pace, shiftRate, mildest, worst, delay } = invariants;
  const { machines, falseAlarm, trueAlarm } = line.scenario;
  const cycleAt = line.model.cycleAt!;
  const target = costToBeat === Infinity ? -Infinity : costToBeat;
  const needsMost = repairsPay(invariants, target);
  const badShare = invariants.scrap.perBadUnit > 0 ? mildest : worst;
  const smallest = loosest.sampleSize;
  const shiftChance = (hours: number): number => -Math.expm1(-shiftRate * hours);

  return (interval) => {
    const largest = mostThatFit(invariants, tightest, interval);
    const [shortDelay, longDelay] = [delay(smallest), delay(largest)];
    const [earliest, latest] = schedules(interval);
    const [early, late] = [earliest, latest].map((time) => timingOf(interval, time === Infinity ? undefined : time, 0));
    const { rest } = early;
    const isOne = earliest === latest;
    // A delay can carry an alarm past T. So that it cannot matter, the least cycles end at T, and the others late enough.
    const stretch = Math.max(0, longDelay - rest);
    const tooLate = Math.max(0, Math.ceil((shortDelay - rest) / interval));
    const calmSamples = (samples: number): number => shiftChance(samples * interval) / Math.expm1(shiftRate * interval);
    function cutAtT(samples: number, withRepairs: boolean): Cycle {
      const dropped = Math.min(samples, tooLate);
      const timing = { interval, samples: samples - dropped, rest: rest + dropped * interval, delay: shortDelay };
      const cycle = cycleAt(tightest, timing, withRepairs);
      if (dropped === 0) return cycle;
      const calm = calmSamples(samples) - calmSamples(timing.samples);
      const bad = calm * tightest.sampleSize * line.model.badShares[0];
      return { ...cycle, samples: cycle.samples + calm, badUnitsSampled: cycle.badUnitsSampled + bad };
    }
    const least = cutAtT(early.samples, true);
    const next = isOne ? least : cutAtT(early.samples + 1, false);
    const most = cycleAt(loosest, { ...late, delay: longDelay, rest: rest + stretch }, needsMost);
    const looseEarly = isOne ? most : cycleAt(loosest, { ...early, delay: longDelay, rest: rest + stretch }, needsMost);
    const tightEarly = tooLate === 0 ? least : cycleAt(tightest, early, false);
    const tightLate = isOne
      ? tightEarly
      : latest === Infinity || tightest === loosest
        ? most
        : cycleAt(tightest, late, false);

    const byTime = (first: number, last: number): Plane => [first, first, last, last];
    const q = byTime(shiftChance(earliest), shiftChance(latest));
    /** A convex count lies above the line through its first two values. */
    const reach = isOne ? 0 : shiftChance(latest - earliest) / shiftChance(interval);
    const atLeast = (count: (cycle: Cycle) => number): Plane =>
      byTime(count(least), count(least) + reach * (count(next) - count(least)));
    /** And below its chord, or below so much for each spell. */
    const atMost = (first: number, last: number, perSpell: number): Plane =>
      first / q[0] + last / q[2] <= 2 * perSpell ? byTime(first, last) : byTime(q[0] * perSpell, q[2] * perSpell);

    const soonest = least.timeToSignal;
    const shortest = atLeast((cycle) => cycle.runTime);
    const longestSpells = atMost(
      looseEarly.timeToSignal * shiftChance(earliest + stretch),
      most.timeToSignal * shiftChance(latest + stretch),
      Math.min(invariants.latestSignal, 1e100),
    );
    const runTime = CORNERS.map((k) =>
      k % 2 ? Math.max(shortest[k], q[k] / shiftRate + longestSpells[k]) : shortest[k],
    );
    /** Running time that the tightest rule's spells do not have. */
    const later = CORNERS.map((k) => runTime[k] - shortest[k]);
    const inControl = byTime(calmSamples(early.samples), calmSamples(late.samples));
    const higher = (a: Plane, b: Plane): Plane =>
      CORNERS.reduce((sum, k) => sum + (a[k] - b[k]) / runTime[k], 0) >= 0 ? a : b;

    const fewestAlarms = q.map((chance) => (chance * looseEarly.trueAlarms) / q[0]);
    const mostAlarms = byTime(tightEarly.trueAlarms, tightLate.trueAlarms);
    const badHours = higher(
      atLeast((cycle) => cycle.badUnits / pace).map((hours, k) => hours + mildest * later[k]),
      runTime.map((hours) => worst * hours - invariants.shortfall),
    );
    // The running time is the samples' intervals, then the delay or else the rest.
    const samplesWith = (alarms: Plane, hours: number): Plane =>
      CORNERS.map((k) => (runTime[k] - rest + alarms[k] * (rest - hours)) / interval);
    const tightSamples = atLeast((cycle) => cycle.samples);
    const byLength = samplesWith(rest > longDelay ? fewestAlarms : mostAlarms, longDelay);
    const fewestSamples = Math.min(...byLength) > 0 ? higher(byLength, tightSamples) : tightSamples;
    const mostSamples = samplesWith(rest > shortDelay ? mostAlarms : fewestAlarms, shortDelay);
    const bad = atLeast((cycle) => cycle.badUnitsSampled / tightest.sampleSize - badShare * cycle.samples);
    const corrective = machines.map((_, m) => [
      atLeast((cycle) => cycle.correctiveRestorations[m]),
      atMost(looseEarly.correctiveRestorations[m], most.correctiveRestorations[m], 1),
    ]);

    const repairs = machines.map(({ failure: { shape, scale } }, m) => {
      const by = (age: number): number => finite((age / scale) ** shape);
      const rateAt = (age: number): number => (age === Infinity ? 0 : (shape * by(age)) / age);
      const [pastT, inSpell] =
        shape >= 1 ? [rateAt(earliest), rateAt(interval)] : [rateAt(latest + stretch), rateAt(latest + stretch)];
      const fromCorner = CORNERS.map((k) =>
        Math.min(1e250, least.minimalRepairs[m] + pastT * (shortest[k] - shortest[0]) + inSpell * later[k]),
      );
      // By Jensen's inequality, a cycle of fixed length has the fewest repairs if θ ≥ 1, and the most if θ ≤ 1.
      const steady = runTime.map((hours) => Math.min(1e250, (hours * by(runTime[0])) / runTime[0]));
      const top = byTime((shape >= 1 ? looseEarly : most).minimalRepairs[m], most.minimalRepairs[m]);
      return [
        shape >= 1 ? higher(fromCorner, steady) : fromCorner,
        shape <= 1 && higher(steady, top) === top ? steady : top,
      ];
    });

    const best = worstMeasures(soonest);
    for (const k of CORNERS) {
      const relaxed = new RelaxedCycle(invariants, target);
      relaxed.inspects(
        smallest,
        largest,
        fewestSamples[k],
        Math.max(mostSamples[k], fewestSamples[k]),
        bad[k],
        badShare,
      );
      const searches = machines.length * inControl[k];
      relaxed.does(falseAlarm, searches * loosest.alarm[0], searches * tightest.alarm[0]);
      relaxed.does(trueAlarm, machines.length * fewestAlarms[k], machines.length * mostAlarms[k]);
      for (const [m, machine] of machines.entries()) {
        relaxed.doesEither(
          machine.correctiveRestoration,
          machine.preventiveRestoration,
          corrective[m][0][k],
          corrective[m][1][k],
        );
        relaxed.does(machine.minimalRepair, repairs[m][0][k], repairs[m][1][k]);
      }
      relaxed.improve(best, runTime[k], badHours[k]);
    }
    return best;
  };
}
