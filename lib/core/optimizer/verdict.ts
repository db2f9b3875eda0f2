// Decides whether sampling is the right tool for a line at all, and what it saves.

import { type Evaluation, evaluateOn } from "../model/evaluate";
import type { Line } from "../model/line";
import { lineRate } from "../model/shift-times";
import { neverRestored } from "../model/uninspected";
import { inspects } from "../scenario/plan";
import { type Cap, searchScheduleAlone } from "./branch-and-bound";
import type { Settings } from "./incumbent";

/** The cheapest way to run the line with no inspection: on its schedule if it may have one, and otherwise never restored. */
export interface Uninspected {
  readonly costRate: number;
  readonly availability: number;
  readonly restoreEvery?: number;
  /** Whether this way meets the limits. If any way without inspection does, this is the cheapest such way. */
  readonly feasible: boolean;
}

/** A reason why a sampling plan is not the answer, with the cost per hour of what it points to. */
export interface Caution {
  /**
   * "noInspection": not inspecting meets the limits and costs no more. "standing": a stopped line costs less than the best
   * plan. "screening": the best plan inspects a large fraction of all units.
   */
  readonly kind: "noInspection" | "standing" | "screening";
  readonly costRate: number;
  /** For screening: the fraction of all units that the plan inspects. */
  readonly shareInspected?: number;
}

/** A plan that inspects this fraction of all units counts as screening. Constraint (27.4) allows a third to a half. */
const SCREENING_SHARE = 0.2;

function uninspected(line: Line, settings: Settings): Uninspected {
  const { limits } = line.scenario;
  const { costRate, availability, goodFraction } = neverRestored(line.scenario);
  const { minAvailability = 0, minGoodFraction = 0, maxTimeToSignal } = limits;
  const never = {
    costRate,
    availability,
    feasible: maxTimeToSignal === undefined && availability >= minAvailability && goodFraction >= minGoodFraction,
  };
  const free = { ...settings, held: { restoreEvery: settings.held?.restoreEvery } };
  const plan = searchScheduleAlone(line, limits, free) ?? searchScheduleAlone(line, {}, free);
  if (!plan) return never;
  const timed = evaluateOn(line, plan, settings.tolerance);
  const mayGoWithout = free.held.restoreEvery === undefined && line.scenario.scheduledRestoration === "best";
  if (mayGoWithout && never.costRate <= timed.costRate && (never.feasible || !timed.feasible)) return never;
  return {
    costRate: timed.costRate,
    availability: timed.availability,
    restoreEvery: plan.restoreEvery,
    feasible: timed.feasible,
  };
}

/** Compares the best plan with not inspecting, with stopping the line, and with screening. */
export function verdictOn(
  line: Line,
  best: Evaluation,
  settings: Settings,
  cappedBy?: Cap,
): { withoutInspection: Uninspected; cautions: Caution[] } {
  const withoutInspection = uninspected(line, settings);
  const { plan, costRate } = best;
  const productionRate = lineRate(line.scenario);
  const stoppedCostRate = productionRate * line.scenario.unitCosts.lostProduction;
  const shareInspected = inspects(plan) ? plan.sampleSize / (productionRate * plan.interval) : 0;
  // With containment, an endless interval means sorting everything, which is not the same as never looking.
  const runsAway = cappedBy === "interval" && !line.scenario.containment;
  const noBetter = withoutInspection.feasible && (withoutInspection.costRate <= costRate * (1 + 1e-6) || runsAway);
  const cautions: (Caution | false)[] = [
    noBetter && { kind: "noInspection", costRate: withoutInspection.costRate },
    stoppedCostRate < costRate && { kind: "standing", costRate: stoppedCostRate },
    !noBetter && shareInspected >= SCREENING_SHARE && { kind: "screening", costRate, shareInspected },
  ];
  return { withoutInspection, cautions: cautions.filter((each) => each !== false) };
}
