// Whether a routine check is worth offering beside a sampling plan, and the words for it.

import { type Evaluation, PRICED_ON } from "../../core/model/evaluate";
import type { Design } from "../../core/optimizer/optimize";
import { isRoutine } from "../../core/scenario/plan";
import { describeCost } from "./describe-evaluation";
import { describePlan, planSymbols } from "./describe-plan";
import { hourly } from "./format";

/** The condition that goes with any advice to use a routine check. */
export const ROUTINE_CONDITION = "That holds only if a check would find a shift with no bad unit in hand.";

/** Nobody goes round the machines more often than this, in hours. */
const SHORTEST_ROUND = 1 / 6;

/** Whether someone could keep to a check. The line must run at least as long as a round takes, and the check must come at all. */
function canBeFollowed(check: Evaluation): boolean {
  const scenario = PRICED_ON.get(check)?.line.scenario;
  const round = scenario ? scenario.machines.length * scenario.falseAlarm.time : 0;
  const isRare = check.timeToSignal > 1e4 * (check.cycle.runTime - check.timeToSignal * check.cycle.trueAlarms);
  return !isRare && check.plan.interval >= Math.max(SHORTEST_ROUND, round);
}

/** The best routine check, if someone could follow it and it beats every way that is named beside it. */
export function winningCheck({ routineCheck: check, best, withoutInspection }: Design): Evaluation | undefined {
  if (!check || !isRoutine(check.plan) || !canBeFollowed(check)) return undefined;
  const toBeat = Math.min(
    best?.costRate ?? Infinity,
    withoutInspection?.feasible ? withoutInspection.costRate : Infinity,
  );
  return check.costRate < toBeat * (1 - 1e-4) ? check : undefined;
}

/** A paragraph that offers the winning check, if there is one. */
export function describeRoutineCheck(design: Design): string[] {
  const check = winningCheck(design);
  if (!check) return [];
  const { best, currency } = design;
  const less = best ? `, which is ${hourly(best.costRate - check.costRate, currency)} less` : "";
  return [
    `A routine check ${best ? "is cheaper" : "meets the limits as they stand"}: ${describePlan(check)} (${planSymbols(check)}). It ${describeCost(check)}${less}. ${ROUTINE_CONDITION}`,
  ];
}
