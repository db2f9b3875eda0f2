// Decides whether sampling is the right tool for a line at all, and what it saves.

import type { Steps } from "../common/long-work";
import { type Evaluation, evaluateOn } from "../model/evaluate";
import type { BoundedLine } from "../model/line";
import { lineRate } from "../model/shift-times";
import { neverRestored } from "../model/uninspected";
import { type Cap, search, searchScheduleAlone } from "./branch-and-bound";
import type { Settings } from "./incumbent";
import { SCREENING_SHARE, shareInspectedBy } from "./practical";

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

function uninspected(line: BoundedLine, settings: Settings): Uninspected {
  const { limits } = line.scenario;
  const { costRate, availability, goodFraction } = neverRestored(line.scenario);
  const { minAvailability = 0, minGoodFraction = 0, maxTimeToSignal } = limits;
  const never = {
    costRate,
    availability,
    feasible: maxTimeToSignal === undefined && availability >= minAvailability && goodFraction >= minGoodFraction,
  };
  const free = { ...settings, practical: false, held: { restoreEvery: settings.held?.restoreEvery } };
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

function* leastPracticalCost(line: BoundedLine, settings: Settings): Steps<number> {
  const { plan } = yield* search(line, line.scenario.limits, { ...settings, practical: true }, "cost");
  return plan ? evaluateOn(line, plan).costRate : Infinity;
}

/** Compares the best plan with not inspecting, with stopping the line, and with screening. */
export function* verdictOn(
  line: BoundedLine,
  best: Evaluation,
  settings: Settings,
  cappedBy?: Cap,
): Steps<{ withoutInspection: Uninspected; cautions: Caution[] }> {
  const withoutInspection = uninspected(line, settings);
  const { plan, costRate } = best;
  const stoppedCostRate = lineRate(line.scenario) * line.scenario.unitCosts.lostProduction;
  const shareInspected = shareInspectedBy(plan, line.scenario);
  const isNoDearerThan = (other: number): boolean => withoutInspection.costRate <= other * (1 + 1e-6);
  // Only the costs can tell neglect from screening, since the search runs to its longest interval for either. A search
  // that was cut short may also have missed a practical plan that is cheaper than both.
  const noBetter =
    withoutInspection.feasible &&
    isNoDearerThan(costRate) &&
    (!cappedBy || !!settings.practical || isNoDearerThan(yield* leastPracticalCost(line, settings)));
  const screens = !noBetter && !settings.practical && shareInspected >= SCREENING_SHARE;
  const cautions: (Caution | false)[] = [
    noBetter && { kind: "noInspection", costRate: withoutInspection.costRate },
    stoppedCostRate < costRate && { kind: "standing", costRate: stoppedCostRate },
    screens && { kind: "screening", costRate, shareInspected },
  ];
  return { withoutInspection, cautions: cautions.filter((each) => each !== false) };
}
