// What no pair (N, r) in a node can beat at one interval, with no schedule. docs/optimizer.md gives the argument for each bound.

import { type CycleBounds, MOST_REPAIRS, type Rule, timingOf } from "../../model/cycle";
import { caughtShare, containmentCost, heldHours, leastShareLetGo } from "./containment/unscheduled";
import { type Corner, cycleOf } from "./corner";
import { finite, type Invariants, mostThatFit, shortfallOf } from "./invariants";
import { balanceOf } from "./prices";
import { type Best, hasNetBound, RelaxedCycle, worstMeasures } from "./relaxed-cycle";
import { stoppingBound } from "./stopping-bound";
import { lower } from "./stopping-problem";

/** A limit on time to signal that is under this share of the time to a shift leaves the second bound little to add. */
const LATE = 0.2;
/** Scores stay finite, as the search over h takes their slopes. */
export const LARGEST_COST = 1e250;

/** A stop that costs less per hour than the target lowers the rate, and then the most repairs are needed too. */
export const repairsPay = ({ prices }: Invariants, target: number): boolean =>
  prices.machines.some(({ repair }) => balanceOf(repair, target) < 0);

/**
 * Whether the model must count repairs. In a wide node, the invariants' straight lines lose little beside the node's own
 * slack. One pair counts as being as wide as the step to the next N.
 */
export function repairsMatter(invariants: Invariants, tightest: Rule, loosest: Rule, target: number): boolean {
  const width =
    (tightest.sampleSize * (loosest.acceptanceNumber + 1)) / (loosest.sampleSize * (tightest.acceptanceNumber + 1)) - 1;
  return (
    repairsPay(invariants, target) || !(invariants.repairsLeftOut < 0.25 * Math.min(width || 1 / loosest.sampleSize, 1))
  );
}

/**
 * A count lies above two straight lines in the running time: one from `start` at the shortest, and one through zero.
 * This is whichever is the higher over the range, at `runTime`.
 */
function above(
  start: number,
  slope: number,
  steady: number,
  shortest: number,
  longest: number,
  runTime: number,
): number {
  const perHour = (start / shortest + (start + slope * (longest - shortest)) / longest) / 2;
  return perHour >= steady ? start + slope * (runTime - shortest) : steady * runTime;
}

/**
 * For each interval, measures at least as good as those of any pair in the node that signals in time and fits (27.4).
 * `tightest` is the node's largest N with its smallest r, and alarms most. `loosest` is the opposite corner.
 * The cost is only good for comparing with `costToBeat`, which decides whether a stop raises or lowers the rate.
 */
export function lowerBound(
  invariants: Invariants,
  tightest: Corner,
  loosest: Corner,
  costToBeat: number,
): (interval: number) => Best {
  const { line, pace, prices, shiftRate, latestSignal, mildest, worst, repairsPerLaterHour, delay } = invariants;
  const { model } = line;
  const { sorting } = invariants;
  const runTimes = [0.5, 0.5, NaN, NaN, NaN];
  const { machines } = line.scenario;
  const findingCosts = invariants.scrap.perBadUnit > 0;
  const target = costToBeat === Infinity ? -Infinity : costToBeat;
  const needsMost = repairsPay(invariants, target);
  const needsLeast = repairsMatter(invariants, tightest, loosest, target);
  const inControl = model.badShares[0] / shiftRate;
  const smallest = loosest.sampleSize;
  const shortDelay = delay(smallest);
  const stopping =
    model.exact && needsLeast && target > -Infinity && latestSignal * shiftRate > LATE && stoppingBound(invariants);
  const relaxed = new RelaxedCycle(invariants, target);

  return (interval) => {
    const largest = mostThatFit(invariants, tightest, interval);
    const longDelay = delay(largest);
    const {
      least,
      most,
      shiftedShare = 0,
    }: CycleBounds = model.bounds?.(tightest, loosest, interval, needsMost) ?? {
      least: cycleOf(model, tightest, timingOf(interval, undefined, shortDelay), needsLeast),
      most: cycleOf(model, loosest, timingOf(interval, undefined, longDelay), needsMost),
    };
    const shortest = Math.max(least.runTime, 1e-100);
    const longest = Math.max(
      shortest,
      Math.min(most.runTime, model.complete ? 1 / shiftRate + latestSignal : latestSignal / shiftedShare),
    );
    const leastBad = least.badUnitsSampled / tightest.sampleSize;
    const worthJensen = model.exact && (longest > 1.5 * shortest || needsMost);

    const caught = !sorting ? 0 : sorting.perBadUnit < 0 ? caughtShare(least, tightest) : caughtShare(most, loosest);
    const shortfall = model.exact ? shortfallOf(invariants, most) : invariants.shortfall;
    const leastBadHours = least.badUnits / pace;
    // Two lines in the running time lie under the bad hours, and two under those that containment does not hold.
    const fromMildest = leastBadHours - mildest * shortest;
    const letGo = sorting ? leastShareLetGo(invariants, interval) : 0;
    const fromUnheld = sorting
      ? leastBadHours - heldHours(invariants, least) - letGo * (shortest + longDelay - shortDelay)
      : 0;
    const mostHeld = sorting ? heldHours(invariants, most) : 0;
    // So every bound is straight between these running times, and the best case lies at one of them.
    runTimes[0] = shortest;
    runTimes[1] = longest;
    runTimes[2] = model.complete ? (fromMildest + shortfall) / (worst - mildest) : NaN;
    runTimes[3] = sorting ? (fromUnheld + mostHeld - fromMildest) / (mildest - letGo) : NaN;
    runTimes[4] = sorting ? (fromUnheld + mostHeld + shortfall) / (worst - letGo) : NaN;

    const latest = model.complete ? most.timeToSignal : most.runTime * shiftedShare;
    const best = worstMeasures(invariants, interval, tightest.sampleSize, least.timeToSignal, latest);
    const net = hasNetBound(invariants) && { ...best };
    for (let i = 0; i < (net ? 10 : 3); i++) {
      const runTime = runTimes[i % 5];
      if (i % 5 > 1 && !(runTime > shortest && runTime < longest)) continue;
      const mostSamples = (runTime - shortDelay) / interval;
      const fewestSamples = Math.max(0, (runTime - longDelay) / interval);
      // Each sample past the tightest rule's finds the line shifted.
      const badShare = model.exact ? (findingCosts ? mildest : worst) : 0;
      const bad =
        model.exact || findingCosts
          ? leastBad - badShare * least.samples
          : -above(-most.badUnitsSampled / smallest, 0, -worst / interval, shortest, longest, runTime);
      relaxed.does(
        prices.falseAlarm,
        Math.min(least.falseAlarms, most.falseAlarms),
        Math.max(least.falseAlarms, most.falseAlarms),
      );
      relaxed.does(prices.trueAlarm, 1, 1);
      for (let m = 0; m < machines.length; m++) {
        const { corrective, preventive, repair } = prices.machines[m];
        if (model.complete)
          relaxed.doesEither(corrective, preventive, least.correctiveRestorations[m], most.correctiveRestorations[m]);
        else {
          relaxed.does(corrective, least.correctiveRestorations[m], most.correctiveRestorations[m]);
          relaxed.does(preventive, least.preventiveRestorations[m], most.preventiveRestorations[m]);
        }

        const { shape, scale } = machines[m].failure;
        const slope = repairsPerLaterHour[m];
        const start = Math.max(least.minimalRepairs[m], invariants.repairsInControl[m] + slope * least.timeToSignal);
        // By Jensen's inequality, a cycle of fixed length has the fewest repairs if θ ≥ 1, and the most if θ ≤ 1.
        const steady = !worthJensen ? 0 : shape === 1 ? 1 / scale : finite((shortest / scale) ** shape / shortest);
        const fewest = above(start, slope, shape >= 1 ? steady : 0, shortest, longest, runTime);
        const ceiling = worthJensen && shape <= 1 ? steady : Infinity;
        const mostRepairs = -above(-most.minimalRepairs[m], 0, -ceiling, shortest, longest, runTime);
        relaxed.does(repair, Math.min(fewest, MOST_REPAIRS), mostRepairs);
      }
      const badHours = model.complete
        ? Math.max(leastBadHours + mildest * (runTime - shortest), worst * runTime - shortfall)
        : inControl + above(leastBadHours - inControl, 0, mildest * shiftedShare, shortest, longest, runTime);
      const held = net
        ? Math.min(mostHeld, badHours - fromUnheld - letGo * runTime)
        : sorting
          ? heldHours(invariants, least)
          : 0;
      if (sorting) relaxed.sorts(interval + shortDelay, held);
      if (i < 5) relaxed.inspects(smallest, largest, fewestSamples, mostSamples, bad, badShare, caught);
      else relaxed.inspectsNet(smallest, largest, fewestSamples, mostSamples, interval, badHours - held);
      relaxed.improve(net && i >= 5 ? net : best, runTime, badHours);
    }
    if (net && net.costRate > best.costRate) best.costRate = net.costRate;
    if (!stopping) return best;
    let balance = stopping.endless(target, interval, tightest, loosest, largest, least, most);
    if (sorting)
      balance +=
        containmentCost(invariants, interval + shortDelay, heldHours(invariants, net ? most : least)) +
        lower(-sorting.perBadUnit * caught, smallest, largest);
    if (target + balance / shortest > best.costRate)
      best.costRate = Math.min(target + balance / shortest, LARGEST_COST);
    return best;
  };
}
