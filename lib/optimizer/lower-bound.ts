// What no pair (N, r) in a node can beat at one interval, with no schedule. docs/optimizer.md gives the argument for each bound.

import type { Measures } from "../model/accounts";
import type { Rule } from "../model/cycle";
import { finite, type Invariants, mostThatFit } from "./invariants";
import { RelaxedCycle, worstMeasures } from "./relaxed-cycle";
import { stoppingBound } from "./stopping-bound";

/** A limit on time to signal that is under this share of the time to a shift leaves the second bound little to add. */
const LATE = 0.2;

/** A stop that costs less per hour than the target lowers the rate, and then the most repairs are needed too. */
export const repairsPay = ({ line, lostPerHour }: Invariants, target: number): boolean =>
  line.scenario.machines.some(
    ({ minimalRepair }) => minimalRepair.time > 0 && minimalRepair.costRate + lostPerHour < target,
  );

/** Which repairs the model must count. In a wide node, the invariants' straight lines lose little beside the node's own slack. */
function repairsNeeded(
  invariants: Invariants,
  tightest: Rule,
  loosest: Rule,
  target: number,
): "none" | "least" | "both" {
  if (repairsPay(invariants, target)) return "both";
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
  const { line, pace, shiftRate, mildest, worst, repairsPerLaterHour, delay } = invariants;
  const { model } = line;
  const { machines, falseAlarm, trueAlarm } = line.scenario;
  const findingCosts = invariants.scrap.perBadUnit > 0;
  const target = costToBeat === Infinity ? -Infinity : costToBeat;
  const repairs = repairsNeeded(invariants, tightest, loosest, target);
  const smallest = loosest.sampleSize;
  const stopping =
    model.exact &&
    repairs !== "none" &&
    target > -Infinity &&
    invariants.latestSignal * shiftRate > LATE &&
    stoppingBound(invariants, target);

  return (interval) => {
    const largest = mostThatFit(invariants, tightest, interval);
    const { least, most } = model.bounds(tightest, loosest, interval, repairs, delay(largest));
    const shortest = Math.max(least.runTime, 1e-100);
    const longest = Math.max(
      shortest,
      Math.min(most.runTime, model.complete ? 1 / shiftRate + invariants.latestSignal : Infinity),
    );
    const leastBad = least.badUnitsSampled / tightest.sampleSize;

    // Every bound is a straight line in the cycle's length, so the best case lies at one end of its range.
    const best = worstMeasures(least.timeToSignal);
    for (let end = 0; end < 2; end++) {
      const runTime = end === 0 ? shortest : longest;
      /** A count that lies above two straight lines: one from `start`, one through zero. The higher is used. */
      const above = (start: number, slope: number, steady: number): number => {
        const perHour = (start / shortest + (start + slope * (longest - shortest)) / longest) / 2;
        return perHour >= steady ? start + slope * (runTime - shortest) : steady * runTime;
      };
      const below = (fixed: number, steady: number): number => -above(-fixed, 0, -steady);
      const relaxed = new RelaxedCycle(invariants, target);

      const mostSamples = (runTime - delay(smallest)) / interval;
      const fewestSamples = Math.max(0, (runTime - delay(largest)) / interval);
      // Each sample past the tightest rule's finds the line shifted.
      const badShare = model.exact ? (findingCosts ? mildest : worst) : 0;
      const bad =
        model.exact || findingCosts
          ? leastBad - badShare * least.samples
          : below(most.badUnitsSampled / smallest, worst / interval);
      relaxed.inspects(smallest, largest, fewestSamples, mostSamples, bad, badShare);
      relaxed.does(falseAlarm, machines.length * least.falseAlarms, machines.length * most.falseAlarms);
      relaxed.does(trueAlarm, machines.length, machines.length);
      for (let m = 0; m < machines.length; m++) {
        const { correctiveRestoration, preventiveRestoration, minimalRepair, failure } = machines[m];
        if (model.complete) {
          relaxed.doesEither(
            correctiveRestoration,
            preventiveRestoration,
            least.correctiveRestorations[m],
            most.correctiveRestorations[m],
          );
        } else {
          relaxed.does(correctiveRestoration, least.correctiveRestorations[m], most.correctiveRestorations[m]);
          relaxed.does(preventiveRestoration, least.preventiveRestorations[m], most.preventiveRestorations[m]);
        }

        const slope = repairsPerLaterHour[m];
        const start = Math.max(least.minimalRepairs[m], invariants.repairsInControl[m] + slope * least.timeToSignal);
        // By Jensen's inequality, a cycle of fixed length has the fewest repairs if θ ≥ 1, and the most if θ ≤ 1.
        const worthTrying = model.exact && (longest > 1.5 * shortest || repairs === "both");
        const steady = worthTrying ? finite((shortest / failure.scale) ** failure.shape / shortest) : NaN;
        const fewest = above(start, slope, worthTrying && failure.shape >= 1 ? steady : 0);
        const mostRepairs = below(most.minimalRepairs[m], worthTrying && failure.shape <= 1 ? steady : Infinity);
        relaxed.does(minimalRepair, Math.min(fewest, 1e250), mostRepairs);
      }
      const badHours = least.badUnits / pace;
      relaxed.improve(
        best,
        runTime,
        model.complete ? above(badHours, mildest, worst - invariants.shortfall / shortest) : badHours,
      );
    }
    const balance = stopping ? stopping(interval, { tightest, loosest, least, most, largest }) : NaN;
    if (target + balance / shortest > best.costRate)
      return { ...best, costRate: Math.min(target + balance / shortest, 1e250) };
    return best;
  };
}
