// The practical plans: those that inspect at most a fifth of the units, at an interval no longer than the line's mean
// time to a first shift. Outside that range the optimum is screening or neglect in disguise.

import { sum } from "../common/lists";
import { lineRate } from "../model/shift-times";
import { inspects } from "../scenario/plan";
import type { Plan, Scenario } from "../scenario/types";

/** The fraction of all units past which a plan screens. Constraint (27.4) allows a third or more. */
export const SCREENING_SHARE = 0.2;
/** The rounding error in the fraction of units that a plan inspects. */
const ROUNDING = 4 * Number.EPSILON;

/** The range of plans that a search may use, besides the constraints of problem (27). */
export interface PlanRange {
  /** The most units inspected in each running hour. */
  readonly inspectionRate: number;
  /** The longest interval, in hours. */
  readonly longestInterval: number;
}

const UNRESTRICTED: PlanRange = { inspectionRate: Infinity, longestInterval: Infinity };

/** 1/Σλ: the mean running hours until the first machine shifts. */
export const meanTimeToShift = ({ machines }: Scenario): number => 1 / sum(machines.map(({ shiftRate }) => shiftRate));

/**
 * The range of a line's practical plans, or with `practical` false that of all plans. An interval that is `given`, as by a
 * step, may lie on the very edge whichever way it was rounded. One that a search chooses freely is kept just inside.
 */
export function rangeOf(scenario: Scenario, practical: boolean | undefined, given: boolean): PlanRange {
  if (!practical) return UNRESTRICTED;
  const inspectionRate = SCREENING_SHARE * lineRate(scenario) * (given ? 1 + ROUNDING : 1 - ROUNDING);
  return { inspectionRate, longestInterval: meanTimeToShift(scenario) };
}

/** The fraction of all units that a plan inspects. */
export const shareInspectedBy = (plan: Plan, scenario: Scenario): number =>
  inspects(plan) ? plan.sampleSize / (lineRate(scenario) * plan.interval) : 0;

/** Whether a plan is practical on a line. */
export function isPractical(plan: Plan, scenario: Scenario): boolean {
  const { inspectionRate, longestInterval } = rangeOf(scenario, true, true);
  return (
    plan.interval <= longestInterval * (1 + 1e-11) &&
    (!inspects(plan) || plan.sampleSize <= inspectionRate * plan.interval)
  );
}
