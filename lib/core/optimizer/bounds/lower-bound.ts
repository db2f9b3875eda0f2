// The bound of branch and bound for a node with no schedule: the better of a linear relaxation and an optimal-stopping bound.
//
// A plan beats a cost c exactly when its cycle's cost, less c times the cycle's length, is negative. That is the Dinkelbach
// objective (Dinkelbach, 1967), which is linear in a cycle's counts. Limits on false alarms are taken at the loosest corner.
// The room for a sample, by (27.4), rises at least in proportion to h. That caps N at a node's longest interval, and gives a
// shortest interval for its smallest N.

import { boundWithContainment, leastSortingCost } from "./containment/unscheduled";
import type { Corner } from "./corner";
import { type BoundedNode, type CornerCycles, cornerCycles, repairsMatter, repairsPay } from "./corner-cycles";
import type { Invariants } from "./invariants";
import { boundForModel2 } from "./model-2";
import { chargeSamples, relaxationBound } from "./relaxation-bound";
import { type Best, LARGEST_COST, RelaxedCycle } from "./relaxed-cycle";
import { stoppingBound } from "./stopping-bound";

/** The stopping bound adds little if the limit on ATS is under this fraction of the mean time to a shift. */
const SHORT_SIGNAL = 0.2;

/**
 * A lower bound on the cost rate by optimal stopping. It holds because every pair in the node is one of the policies that the
 * stopping problem chooses among.
 */
function costByStopping(node: BoundedNode, corners: CornerCycles): number {
  const { invariants, target, tightest, loosest } = node;
  const { interval, largest, least, most, shortest } = corners;
  let objective = stoppingBound(invariants).endless(target, interval, tightest, loosest, largest, least, most);
  if (invariants.sorting) objective += leastSortingCost(node, corners);
  return Math.min(target + objective / shortest, LARGEST_COST);
}

/**
 * For each interval, measures at least as good as those of any pair in the node that signals in time and fits (27.4).
 * The cost rate is only good for comparing with `costToBeat`, which decides whether a stop raises or lowers it.
 */
export function lowerBound(
  invariants: Invariants,
  tightest: Corner,
  loosest: Corner,
  costToBeat: number,
): (interval: number) => Best {
  const { line, latestSignal, shiftRate } = invariants;
  const target = costToBeat === Infinity ? -Infinity : costToBeat;
  const needsLeastRepairs = repairsMatter(invariants, tightest, loosest, target);
  const node = {
    invariants,
    tightest,
    loosest,
    target,
    needsLeastRepairs,
    needsMostRepairs: repairsPay(invariants, target),
  };
  const usesStopping =
    line.model.exact && needsLeastRepairs && target > -Infinity && latestSignal * shiftRate > SHORT_SIGNAL;
  const relaxed = new RelaxedCycle(invariants, target);
  return (interval) => {
    const corners = cornerCycles(node, interval);
    const best = invariants.sorting
      ? boundWithContainment(node, corners, relaxed)
      : corners.orders
        ? boundForModel2(node, corners, relaxed, corners.orders)
        : relaxationBound(node, corners, relaxed, (runTime) => chargeSamples(node, corners, relaxed, runTime));
    const stopping = usesStopping ? costByStopping(node, corners) : -Infinity;
    if (stopping > best.costRate) best.costRate = stopping;
    const { least, most } = corners;
    best.spread = most.samples / least.samples - 1 + Math.abs(least.falseAlarms - most.falseAlarms);
    return best;
  };
}
