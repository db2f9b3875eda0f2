// Containment holds and sorts the units made before a true alarm. These are the parts that both of its bounds use.

import { type Cycle, perUnitSampled, type Rule } from "../../../model/cycle";
import { shiftPosition } from "../../../model/shift-times";
import type { Invariants } from "../invariants";
import type { RelaxedCycle } from "../relaxed-cycle";

/** Whether a nonconforming unit costs less sorted out than shipped. Only then does `chargeNetSamples` give a bound. */
export const sortingPays = ({ sorting }: Invariants): boolean => !!sorting && sorting.perBadUnit < 0;

/** A cycle's nonconforming units that are held, in hours of production. */
export const heldHours = ({ productionRate }: Invariants, cycle: Cycle): number => cycle.heldBadUnits! / productionRate;

/** The nonconforming units that a cycle's alarming sample catches, for each unit of sample size. */
export const caughtPerUnit = (cycle: Cycle, rule: Rule): number => perUnitSampled(cycle.caughtAtAlarm!, rule);

/** The most that one alarming sample catches for each unit of sample size, which is in the worst state. */
export const mostCaughtPerUnit = (rule: Rule): number => perUnitSampled(rule.caught.at(-1)! / rule.alarm.at(-1)!, rule);

/** A lower bound on the mean fraction of an interval that follows a shift within it. */
const afterShift = ({ slowestShift }: Invariants, interval: number): number =>
  1 - shiftPosition(slowestShift * interval);

/** A lower bound on the proportion nonconforming in an interval whose sample passes although the line has shifted. */
export function leastProportionPassed(invariants: Invariants, interval: number): number {
  const [inControl] = invariants.line.model.proportionsNonconforming;
  return inControl + (invariants.mildest - inControl) * afterShift(invariants, interval);
}

/** The cost of sorting `hours` of production, and of scrapping the `heldBadHours` in them instead of shipping them. */
export const containmentCost = ({ productionRate, sorting }: Invariants, hours: number, heldBadHours: number): number =>
  productionRate * (sorting!.perUnit * hours + sorting!.perBadUnit * heldBadHours);

/**
 * Charges from `fewest` to `most` samples, net of the nonconforming hours that are not held. It holds because, by (27.4), a
 * sample that passes has no more nonconforming units than its interval lets through.
 */
export function chargeNetSamples(
  invariants: Invariants,
  relaxed: RelaxedCycle,
  { smallest, largest, interval }: { smallest: number; largest: number; interval: number },
  fewest: number,
  most: number,
  unheld: number,
): void {
  const { prices, scrap, sorting, productionRate, worst, line } = invariants;
  const unit = { cost: prices.unit.cost + scrap.perUnit * (1 - worst), time: prices.unit.time };
  relaxed.addActivity(unit, fewest * smallest, most * largest);
  relaxed.addActivity(prices.setup, fewest, most);
  const sampled = largest / (productionRate * interval * afterShift(invariants, interval));
  const missed = (line.scenario.inspection.missRate ?? 0) * largest * worst;
  relaxed.addCost(sampled <= 1 ? sorting!.perBadUnit * (sampled * productionRate * unheld + missed) : -Infinity);
}
