// What no pair (N, r) in a box can beat at one interval. docs/optimizer.md gives the argument for each bound.

import type { Measures } from "../model/accounts";
import type { Rule } from "../model/cycle";
import type { Activity } from "../scenario/types";
import { type Facts, finite } from "./facts";

/** The accounts of one imagined cycle, in which each count is whichever of its bounds flatters the plan. */
class Tally {
  cost = 0;
  downtime = 0;
  leastDowntime = 0;

  constructor(
    private readonly lostPerHour: number,
    private readonly target: number,
    /** The range of the mean cycle's running time over the box, and where in it this cycle lies. */
    private readonly shortest: number,
    private readonly longest: number,
    private readonly runTime: number,
  ) {}

  /** A count that is known to lie above two straight lines: one from `start`, one through zero. The higher is used. */
  above(start: number, slope: number, steady: number): number {
    const { shortest, longest, runTime } = this;
    const perHour = (start / shortest + (start + slope * (longest - shortest)) / longest) / 2;
    return perHour >= steady ? start + slope * (runTime - shortest) : steady * runTime;
  }

  /** A count that is known to lie below a fixed one, and below a line through zero. */
  below(fixed: number, steady: number): number {
    return -this.above(-fixed, 0, -steady);
  }

  stops({ time, costRate }: Activity, fewest: number, most: number, extraCost: number = 0): void {
    const each = time * (costRate + this.lostPerHour) + extraCost;
    const count = each < this.target * time ? most : fewest;
    this.cost += count * each;
    this.downtime += count * time;
    this.leastDowntime += fewest * time;
  }
}

/** Which repairs the model must count. In a wide box, the facts' straight lines lose little beside the box's own slack. */
function repairsNeeded(facts: Facts, sharp: Rule, dull: Rule, target: number): "none" | "least" | "both" {
  for (const { minimalRepair } of facts.line.scenario.machines) {
    if (minimalRepair.time > 0 && minimalRepair.costRate + facts.lostPerHour < target) return "both";
  }
  const width = (sharp.sampleSize * (dull.acceptanceNumber + 1)) / (dull.sampleSize * (sharp.acceptanceNumber + 1)) - 1;
  return facts.repairsLeftOut < 0.05 * Math.min(width, 1) ? "none" : "least";
}

/**
 * For each interval, measures at least as good as those of any pair in the box that signals in time and fits (27.4).
 * `sharp` is the box's largest N with its smallest r, and alarms most. `dull` is the opposite corner.
 * The cost is only good for comparing with `costToBeat`, which decides whether a stop raises or lowers the rate.
 */
export function bestCase(facts: Facts, sharp: Rule, dull: Rule, costToBeat: number): (interval: number) => Measures {
  const { line, pace, shiftRate, mildest, worst, repairsPerLaterHour } = facts;
  const { model } = line;
  const { machines, inspection, falseAlarm, trueAlarm, unitCosts } = line.scenario;
  const perBadUnitFound = unitCosts.rejected - unitCosts.shipped;
  const target = costToBeat === Infinity ? -Infinity : costToBeat;
  const repairs = repairsNeeded(facts, sharp, dull, target);

  return (interval) => {
    const { least, most } = model.bounds(sharp, dull, interval, repairs);
    const shortest = Math.max(least.runTime, 1e-100);
    const longest = Math.max(
      shortest,
      Math.min(most.runTime, model.complete ? 1 / shiftRate + facts.latestSignal : Infinity),
    );

    const largestSample = Math.max(dull.sampleSize, Math.min(sharp.sampleSize, facts.room(sharp.sampleSize, interval)));

    // Every bound is a straight line in the cycle's length, so the best case lies at one end of its range.
    let costRate = Infinity;
    let availability = 0;
    let goodFraction = -Infinity;
    for (let end = 0; end < 2; end++) {
      const runTime = end === 0 ? shortest : longest;
      const samples = runTime / interval;
      const tally = new Tally(facts.lostPerHour, target, shortest, longest, runTime);
      let badHours = least.badUnits / pace;
      if (model.complete) badHours = tally.above(badHours, mildest, worst - facts.shortfall / shortest);

      // Bad units found in a cycle, for each unit of sample size.
      let found = least.rejectedUnits / sharp.sampleSize;
      if (model.exact) found += ((perBadUnitFound > 0 ? mildest : worst) * (runTime - shortest)) / interval;
      else if (perBadUnitFound < 0) found = tally.below(most.rejectedUnits / dull.sampleSize, worst / interval);

      tally.stops(inspection, dull.sampleSize * samples, largestSample * samples, (perBadUnitFound * found) / samples);
      tally.stops(falseAlarm, machines.length * least.falseAlarms, machines.length * most.falseAlarms);
      tally.stops(trueAlarm, machines.length, machines.length);
      for (let m = 0; m < machines.length; m++) {
        const { correctiveRestoration, preventiveRestoration, minimalRepair, failure } = machines[m];
        tally.stops(correctiveRestoration, least.correctiveRestorations[m], most.correctiveRestorations[m]);
        tally.stops(preventiveRestoration, least.preventiveRestorations[m], most.preventiveRestorations[m]);

        const slope = repairsPerLaterHour[m];
        const start = Math.max(least.minimalRepairs[m], facts.repairsInControl[m] + slope * least.timeToSignal);
        // By Jensen's inequality, a cycle of fixed length has the fewest repairs if θ ≥ 1, and the most if θ ≤ 1.
        const worthTrying = model.exact && (longest > 1.5 * shortest || repairs === "both");
        const steady = worthTrying ? finite((shortest / failure.scale) ** failure.shape / shortest) : NaN;
        const fewest = tally.above(start, slope, worthTrying && failure.shape >= 1 ? steady : 0);
        const mostRepairs = tally.below(most.minimalRepairs[m], worthTrying && failure.shape <= 1 ? steady : Infinity);
        tally.stops(minimalRepair, Math.min(fewest, 1e250), mostRepairs);
      }
      costRate = Math.min(costRate, (tally.cost + unitCosts.shipped * pace * badHours) / (runTime + tally.downtime));
      availability = Math.max(availability, runTime / (runTime + tally.leastDowntime));
      goodFraction = Math.max(goodFraction, 1 - badHours / runTime);
    }
    return { costRate, availability, goodFraction, timeToSignal: least.timeToSignal };
  };
}
