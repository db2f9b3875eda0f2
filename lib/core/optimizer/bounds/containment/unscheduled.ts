// The bounds on a node with containment and no schedule.

import type { BoundedNode, CornerCycles } from "../corner-cycles";
import { chargeSamples, relaxationBound } from "../relaxation-bound";
import type { Best, RelaxedCycle } from "../relaxed-cycle";
import { leastProduct } from "../stopping-problem";
import {
  caughtPerUnit,
  chargeNetSamples,
  containmentCost,
  heldHours,
  leastProportionPassed,
  sortingPays,
} from "./sorting";

/** What the alarming sample's catch takes off the cost of sorting for each unit of N, at the corner where that is most. */
const creditOf = ({ invariants, tightest, loosest }: BoundedNode, { least, most }: CornerCycles): number =>
  invariants.sorting!.perBadUnit *
  (sortingPays(invariants) ? caughtPerUnit(least, tightest) : caughtPerUnit(most, loosest));

/** The least that containment adds to a cycle's cost. The held units lie between the corners' counts. */
export function leastSortingCost(node: BoundedNode, corners: CornerCycles): number {
  const { invariants } = node;
  const { interval, shortDelay, smallest, largest, least, most } = corners;
  const held = heldHours(invariants, sortingPays(invariants) ? most : least);
  return (
    containmentCost(invariants, interval + shortDelay, held) + leastProduct(-creditOf(node, corners), smallest, largest)
  );
}

/**
 * The relaxation bound with sorting. Where sorting pays, the cost rises with the nonconforming units that are not held, and each
 * further sample lets one more interval's units through. A second bound then sets the samples against those units.
 */
export function boundWithContainment(node: BoundedNode, corners: CornerCycles, relaxed: RelaxedCycle): Best {
  const { invariants } = node;
  const { mildest, worst } = invariants;
  const { interval, shortDelay, longDelay, shortest, least, most, leastBadHours, shortfall } = corners;
  const credit = creditOf(node, corners);
  const sort = (held: number): void => relaxed.addCost(containmentCost(invariants, interval + shortDelay, held));
  if (!sortingPays(invariants))
    return relaxationBound(node, corners, relaxed, (runTime) => {
      sort(heldHours(invariants, least));
      chargeSamples(node, corners, relaxed, runTime, credit);
    });

  // The hours that are not held are at least `unheldAtZero + passed * runTime`, and at least all of them less `mostHeld`.
  const passed = leastProportionPassed(invariants, interval);
  const unheldAtZero = leastBadHours - heldHours(invariants, least) - passed * (shortest + longDelay - shortDelay);
  const mostHeld = heldHours(invariants, most);
  const heldAt = (runTime: number, badHours: number): number =>
    Math.min(mostHeld, badHours - unheldAtZero - passed * runTime);
  const kinks = [
    (unheldAtZero + mostHeld - (leastBadHours - mildest * shortest)) / (mildest - passed),
    (unheldAtZero + mostHeld + shortfall) / (worst - passed),
  ];
  function chargePlainly(runTime: number, badHours: number): void {
    sort(heldAt(runTime, badHours));
    chargeSamples(node, corners, relaxed, runTime, credit);
  }
  function chargeNet(runTime: number, badHours: number): void {
    const held = heldAt(runTime, badHours);
    const fewest = Math.max(0, (runTime - longDelay) / interval);
    sort(held);
    chargeNetSamples(invariants, relaxed, corners, fewest, (runTime - shortDelay) / interval, badHours - held);
  }
  const best = relaxationBound(node, corners, relaxed, chargePlainly, kinks);
  const { costRate } = relaxationBound(node, corners, relaxed, chargeNet, kinks);
  if (costRate > best.costRate) best.costRate = costRate;
  return best;
}
