// What the bounds need of containment. docs/optimizer.md has the arguments.

import type { Cycle, Rule } from "../../../model/cycle";
import { shiftPosition } from "../../../model/shift-times";
import type { Invariants } from "../invariants";

/** A cycle's bad units that are held, as hours of production. */
export const heldHours = ({ pace }: Invariants, cycle: Cycle): number => cycle.heldBadUnits! / pace;

/** What the alarming samples catch, for each unit of sample size. */
export const caughtShare = (cycle: Cycle, { sampleSize }: Rule): number => cycle.caughtAtAlarm! / (sampleSize || 1);

/** The same for one alarm in the worst state, which catches most. */
export const mostCaughtShare = ({ caught, alarm, sampleSize }: Rule): number =>
  caught.at(-1)! / alarm.at(-1)! / (sampleSize || 1);

/** The least share of an interval that follows, on average, a shift within it. */
export const afterShift = ({ slowestShift }: Invariants, interval: number): number =>
  1 - shiftPosition(slowestShift * interval);

/** The least share of bad units in an interval that a sample lets go, although the line has shifted. */
export function leastShareLetGo(invariants: Invariants, interval: number): number {
  const [inControl] = invariants.line.model.badShares;
  return inControl + (invariants.mildest - inControl) * afterShift(invariants, interval);
}

/**
 * The cost of sorting so many hours' production, and of scrapping what is found in place of shipping it.
 * Where finding pays, `heldBadHours` is a lower bound on all bad hours less one on those that are not held.
 */
export const containmentCost = ({ pace, sorting }: Invariants, hours: number, heldBadHours: number): number =>
  pace * (sorting!.perUnit * hours + sorting!.perBadUnit * heldBadHours);
