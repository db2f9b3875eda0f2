// What no pair (N, r) in a box can beat at one interval. docs/optimizer.md gives the argument for each bound.

import type { Measures } from "../model/accounts";
import type { Rule } from "../model/cycle";
import type { Activity } from "../scenario/types";
import { type Facts, finite } from "./facts";

/**
 * Measures at least as good as those of any pair in the box that signals in time.
 * `sharp` is the box's largest N with its smallest r, and alarms most. `dull` is the opposite corner.
 * The cost is only good for comparing with `costToBeat`, which decides whether a stop raises or lowers the rate.
 */
export type BestCase = (sharp: Rule, dull: Rule, interval: number, costToBeat: number) => Measures;

/** The accounts of one imagined cycle, in which each count is whichever of its bounds flatters the plan. */
class Tally {
  cost = 0;
  downtime = 0;
  leastDowntime = 0;

  constructor(
    private readonly lostPerHour: number,
    private readonly target: number,
  ) {}

  stops({ time, costRate }: Activity, fewest: number, most: number, extraCost: number): void {
    const each = time * (costRate + this.lostPerHour) + extraCost;
    const count = each < this.target * time ? most : fewest;
    this.cost += count * each;
    this.downtime += count * time;
    this.leastDowntime += fewest * time;
  }
}

export function bestCase(facts: Facts): BestCase {
  const { line, pace, lostPerHour, mildest, worst } = facts;
  const { model } = line;
  const { machines, inspection, falseAlarm, trueAlarm, unitCosts } = line.scenario;
  const cheapestRepair = Math.min(
    ...machines.map(({ minimalRepair: { time, costRate } }) => (time > 0 ? costRate : Infinity)),
  );
  const perBadUnitFound = unitCosts.rejected - unitCosts.shipped;

  return (sharp, dull, interval, costToBeat) => {
    const target = costToBeat === Infinity ? -Infinity : costToBeat;
    const { least, most } = model.bounds(sharp, dull, interval, cheapestRepair + lostPerHour < target);
    const shortest = Math.max(least.runTime, 1e-100);
    const longest = Math.max(
      shortest,
      model.complete ? Math.min(most.runTime, 1 / facts.shiftRate + facts.latestSignal) : most.runTime,
    );

    /** Of two straight lines under a count, the higher on the whole: one from `start`, or one through zero. */
    const floor = (start: number, slope: number, steady: number, runTime: number): number =>
      start / shortest + (start + slope * (longest - shortest)) / longest >= 2 * steady
        ? start + slope * (runTime - shortest)
        : steady * runTime;
    /** The same for lines above a count. */
    const ceiling = (start: number, slope: number, steady: number, runTime: number): number =>
      -floor(-start, -slope, -steady, runTime);

    // Every bound is a straight line in the cycle's length, so the best case lies at one end of its range.
    let [costRate, availability, goodFraction] = [Infinity, 0, -Infinity];
    for (let end = 0; end < 2; end++) {
      const runTime = end === 0 ? shortest : longest;
      const samples = runTime / interval;
      const tally = new Tally(lostPerHour, target);
      const badHours = model.complete
        ? floor(least.badUnits / pace, mildest, worst - facts.shortfall / shortest, runTime)
        : least.badUnits / pace;

      // Bad units found in a cycle, for each unit of sample size.
      let found = least.rejectedUnits / sharp.sampleSize;
      if (model.exact) found += ((perBadUnitFound > 0 ? mildest : worst) * (runTime - shortest)) / interval;
      else if (perBadUnitFound < 0) found = ceiling(most.rejectedUnits / dull.sampleSize, 0, worst / interval, runTime);

      tally.stops(
        inspection,
        dull.sampleSize * samples,
        sharp.sampleSize * samples,
        (perBadUnitFound * found) / samples,
      );
      tally.stops(falseAlarm, machines.length * least.falseAlarms, machines.length * most.falseAlarms, 0);
      tally.stops(trueAlarm, machines.length, machines.length, 0);
      for (let m = 0; m < machines.length; m++) {
        const { correctiveRestoration, preventiveRestoration, minimalRepair, failure } = machines[m];
        tally.stops(correctiveRestoration, least.correctiveRestorations[m], most.correctiveRestorations[m], 0);
        tally.stops(preventiveRestoration, least.preventiveRestorations[m], most.preventiveRestorations[m], 0);
        let fewest = least.minimalRepairs[m] + facts.repairsPerLaterHour[m] * (runTime - shortest);
        let mostRepairs = most.minimalRepairs[m];
        if (model.exact && (longest > 1.5 * shortest || failure.shape <= 1)) {
          const steady = finite((shortest / failure.scale) ** failure.shape / shortest); // Jensen's inequality
          if (failure.shape >= 1)
            fewest = floor(least.minimalRepairs[m], facts.repairsPerLaterHour[m], steady, runTime);
          if (failure.shape <= 1) mostRepairs = ceiling(mostRepairs, 0, steady, runTime);
        }
        tally.stops(minimalRepair, Math.min(fewest, 1e250), mostRepairs, 0);
      }
      costRate = Math.min(costRate, (tally.cost + unitCosts.shipped * pace * badHours) / (runTime + tally.downtime));
      availability = Math.max(availability, runTime / (runTime + tally.leastDowntime));
      goodFraction = Math.max(goodFraction, 1 - badHours / runTime);
    }
    return { costRate, availability, goodFraction, timeToSignal: least.timeToSignal };
  };
}
