// What no pair (N, r) in a node can beat at one interval. docs/optimizer.md gives the argument for each bound.

import type { Measures } from "../model/accounts";
import type { Rule } from "../model/cycle";
import type { Activity } from "../scenario/types";
import { type Invariants, finite } from "./invariants";

/** The accounts of one imagined cycle, in which each count is whichever of its bounds flatters the plan. */
class RelaxedCycle {
  cost = 0;
  downtime = 0;
  leastDowntime = 0;

  constructor(
    private readonly lostPerHour: number,
    private readonly target: number,
    /** The range of the mean cycle's running time over the node, and where in it this cycle lies. */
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

/** Which repairs the model must count. In a wide node, the invariants' straight lines lose little beside the node's own slack. */
function repairsNeeded(
  invariants: Invariants,
  tightest: Rule,
  loosest: Rule,
  target: number,
): "none" | "least" | "both" {
  for (const { minimalRepair } of invariants.line.scenario.machines) {
    if (minimalRepair.time > 0 && minimalRepair.costRate + invariants.lostPerHour < target) return "both";
  }
  const width =
    (tightest.sampleSize * (loosest.acceptanceNumber + 1)) / (loosest.sampleSize * (tightest.acceptanceNumber + 1)) - 1;
  return invariants.repairsLeftOut < 0.05 * Math.min(width, 1) ? "none" : "least";
}

/**
 * For each interval, measures at least as good as those of any pair in the node that signals in time and fits (27.4).
 * `tightest` is the node's largest N with its smallest r, and alarms most. `loosest` is the opposite corner.
 * The cost is only good for comparing with `costToBeat`, which decides whether a stop raises or lowers the rate.
 */
export function lowerBound(
  invariants: Invariants,
  tightest: Rule,
  loosest: Rule,
  costToBeat: number,
): (interval: number) => Measures {
  const { line, pace, shiftRate, mildest, worst, repairsPerLaterHour } = invariants;
  const { model } = line;
  const { machines, inspection, falseAlarm, trueAlarm, unitCosts } = line.scenario;
  const perBadUnitFound = unitCosts.rejected - unitCosts.shipped;
  const target = costToBeat === Infinity ? -Infinity : costToBeat;
  const repairs = repairsNeeded(invariants, tightest, loosest, target);

  return (interval) => {
    const { least, most } = model.bounds(tightest, loosest, interval, repairs);
    const shortest = Math.max(least.runTime, 1e-100);
    const longest = Math.max(
      shortest,
      Math.min(most.runTime, model.complete ? 1 / shiftRate + invariants.latestSignal : Infinity),
    );

    const largestSample = Math.max(
      loosest.sampleSize,
      Math.min(tightest.sampleSize, invariants.room(tightest.sampleSize, interval)),
    );

    // Every bound is a straight line in the cycle's length, so the best case lies at one end of its range.
    let costRate = Infinity;
    let availability = 0;
    let goodFraction = -Infinity;
    for (let end = 0; end < 2; end++) {
      const runTime = end === 0 ? shortest : longest;
      const samples = runTime / interval;
      const relaxed = new RelaxedCycle(invariants.lostPerHour, target, shortest, longest, runTime);
      let badHours = least.badUnits / pace;
      if (model.complete) badHours = relaxed.above(badHours, mildest, worst - invariants.shortfall / shortest);

      // Bad units found in a cycle, for each unit of sample size.
      let found = least.rejectedUnits / tightest.sampleSize;
      if (model.exact) found += ((perBadUnitFound > 0 ? mildest : worst) * (runTime - shortest)) / interval;
      else if (perBadUnitFound < 0) found = relaxed.below(most.rejectedUnits / loosest.sampleSize, worst / interval);

      relaxed.stops(
        inspection,
        loosest.sampleSize * samples,
        largestSample * samples,
        (perBadUnitFound * found) / samples,
      );
      relaxed.stops(falseAlarm, machines.length * least.falseAlarms, machines.length * most.falseAlarms);
      relaxed.stops(trueAlarm, machines.length, machines.length);
      for (let m = 0; m < machines.length; m++) {
        const { correctiveRestoration, preventiveRestoration, minimalRepair, failure } = machines[m];
        relaxed.stops(correctiveRestoration, least.correctiveRestorations[m], most.correctiveRestorations[m]);
        relaxed.stops(preventiveRestoration, least.preventiveRestorations[m], most.preventiveRestorations[m]);

        const slope = repairsPerLaterHour[m];
        const start = Math.max(least.minimalRepairs[m], invariants.repairsInControl[m] + slope * least.timeToSignal);
        // By Jensen's inequality, a cycle of fixed length has the fewest repairs if θ ≥ 1, and the most if θ ≤ 1.
        const worthTrying = model.exact && (longest > 1.5 * shortest || repairs === "both");
        const steady = worthTrying ? finite((shortest / failure.scale) ** failure.shape / shortest) : NaN;
        const fewest = relaxed.above(start, slope, worthTrying && failure.shape >= 1 ? steady : 0);
        const mostRepairs = relaxed.below(
          most.minimalRepairs[m],
          worthTrying && failure.shape <= 1 ? steady : Infinity,
        );
        relaxed.stops(minimalRepair, Math.min(fewest, 1e250), mostRepairs);
      }
      costRate = Math.min(
        costRate,
        (relaxed.cost + unitCosts.shipped * pace * badHours) / (runTime + relaxed.downtime),
      );
      availability = Math.max(availability, runTime / (runTime + relaxed.leastDowntime));
      goodFraction = Math.max(goodFraction, 1 - badHours / runTime);
    }
    return { costRate, availability, goodFraction, timeToSignal: least.timeToSignal };
  };
}
