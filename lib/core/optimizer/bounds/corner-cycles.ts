// The cycles at a node's two corners, at one interval and with no schedule. Every bound on such a node starts from them.

import { type Cycle, type CycleBounds, timingOf } from "../../model/cycle";
import { type Corner, cycleOf } from "./corner";
import { type Invariants, mostThatFit, shortfallOf } from "./invariants";
import { dinkelbachTerm } from "./prices";

/** A range of pairs (N, r), with the cost rate that its plans must beat. */
export interface BoundedNode {
  readonly invariants: Invariants;
  /** The node's largest N with its smallest r. This rule alarms most often. */
  readonly tightest: Corner;
  /** The node's smallest N with its largest r. This rule alarms least often. */
  readonly loosest: Corner;
  /** The incumbent's cost rate, or −Infinity while there is no incumbent. */
  readonly target: number;
  /** Whether the model must count the tightest rule's minimal repairs. */
  readonly needsLeastRepairs: boolean;
  /** Whether the model must count the loosest rule's minimal repairs. */
  readonly needsMostRepairs: boolean;
}

/** What is known of every plan in a node at one interval. Times are running hours. */
export interface CornerCycles {
  readonly interval: number;
  /** The smallest and the largest sample size that fits constraint (27.4). */
  readonly smallest: number;
  readonly largest: number;
  /** The delays after a true alarm with those two sample sizes. */
  readonly shortDelay: number;
  readonly longDelay: number;
  /** The tightest rule's cycle, which is the shortest, and the loosest rule's. */
  readonly least: Cycle;
  readonly most: Cycle;
  /** The range of E[G] for a plan that signals in time. */
  readonly shortest: number;
  readonly longest: number;
  /** In Model 2, the least fraction of the running time that is time to signal. */
  readonly shiftedFraction: number;
  /** The most running time before the first shift. It is 1/Σλ, less the cases that Model 2 drops. */
  readonly beforeShift: number;
  /** In Model 2, the cycles in which each machine is the one that shifts. */
  readonly orders: CycleBounds["orders"];
  /** The tightest rule's nonconforming units, in hours of production. */
  readonly leastBadHours: number;
  /** The most by which a cycle's nonconforming hours fall short of those of the worst state. */
  readonly shortfall: number;
}

/** Whether some minimal repair costs less per hour than the target. More repairs then lower the cost rate. */
export const repairsPay = ({ prices }: Invariants, target: number): boolean =>
  prices.machines.some(({ repair }) => dinkelbachTerm(repair, target) < 0);

/**
 * Whether the model must count minimal repairs. In a wide node, the straight lines of the invariants lose little beside the
 * node's own slack. A single pair counts as being as wide as the step to the next N.
 */
export function repairsMatter(invariants: Invariants, tightest: Corner, loosest: Corner, target: number): boolean {
  const width =
    (tightest.sampleSize * (loosest.acceptanceNumber + 1)) / (loosest.sampleSize * (tightest.acceptanceNumber + 1)) - 1;
  return (
    repairsPay(invariants, target) || !(invariants.repairsLeftOut < 0.25 * Math.min(width || 1 / loosest.sampleSize, 1))
  );
}

/**
 * Solves the node's corners at one interval. On the same random numbers a tighter rule ends its cycle no later, so the
 * counts of every plan in the node lie between those of the corners. The paper's models supply bounds of their own.
 */
export function cornerCycles(node: BoundedNode, interval: number): CornerCycles {
  const { invariants, tightest, loosest, needsLeastRepairs, needsMostRepairs } = node;
  const { line, productionRate, shiftRate, latestSignal, delay } = invariants;
  const { model } = line;
  const smallest = loosest.sampleSize;
  const largest = mostThatFit(invariants, tightest, interval);
  const shortDelay = delay(smallest);
  const longDelay = delay(largest);
  const {
    least,
    most,
    shiftedFraction = 0,
    orders,
  }: CycleBounds = model.bounds?.(tightest, loosest, interval, needsMostRepairs) ?? {
    least: cycleOf(model, tightest, timingOf(interval, undefined, shortDelay), needsLeastRepairs),
    most: cycleOf(model, loosest, timingOf(interval, undefined, longDelay), needsMostRepairs),
  };
  const shortest = Math.max(least.runTime, 1e-100);
  const kept = orders?.reduce((hours, order, m) => hours + most.correctiveRestorations[m] * order.beforeShift, 0);
  const beforeShift = Math.min(1 / shiftRate, kept ?? Infinity);
  const inTime = Math.min(beforeShift + latestSignal, model.complete ? Infinity : latestSignal / shiftedFraction);
  const longest = Math.max(shortest, Math.min(most.runTime, inTime));
  const leastBadHours = least.badUnits / productionRate;
  const shortfall = model.exact ? shortfallOf(invariants, most) : invariants.shortfall;
  return {
    interval,
    smallest,
    largest,
    shortDelay,
    longDelay,
    least,
    most,
    shortest,
    longest,
    shiftedFraction,
    beforeShift,
    orders,
    leastBadHours,
    shortfall,
  };
}
