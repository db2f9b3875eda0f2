// Chooses the one plan to hand out. It has a round interval, and a safety margin where the inputs are uncertain.

import { type Evaluation, evaluateOn, LIMIT_NAMES } from "../core/model/evaluate";
import { type Line, prepareLine } from "../core/model/line";
import { search } from "../core/optimizer/branch-and-bound";
import type { Settings } from "../core/optimizer/incumbent";
import { type OptimizeOptions, settingsOf } from "../core/optimizer/optimize";
import { finishWatched } from "../analysis/progress";
import { attempt, SamplingPlanError } from "../core/common/error";
import type { Scenario } from "../core/scenario/types";
import { CONFIDENCE, type Draws, type Saving } from "./draws";

/** The plan to advise, which need not be the exact optimum. */
export interface Recommendation {
  readonly best: Evaluation;
  /** The extra cost per hour over the exact optimum. */
  readonly premium: number;
  /** Whether it is the plan in use. */
  readonly isCurrent: boolean;
  /**
   * The probability that the plan meets all the limits, given logs and limits. The next field is that for the plan in
   * use.
   */
  readonly chance?: number;
  readonly currentChance?: number;
  /** The saving over the plan in use, given logs. */
  readonly saving?: Saving;
}

/** The steps to round an interval to, in hours, from a day down to a second. */
const STEPS = [24, 8, 4, 1, 1 / 2, 1 / 4, 1 / 12, 1 / 60, 1 / 360, 1 / 3600];
/** A rounder interval is worth this fraction of the cost. Steps that are fine beside the interval must save four times as much. */
const ROUNDNESS = 0.005;

/** The plan on the coarsest step that costs little more than `unrounded`. `settle` makes a plan safe, if it can. */
async function rounded(
  line: Line,
  settings: Settings,
  unrounded: Evaluation,
  settle: (plan: Evaluation, settings: Settings) => Promise<Evaluation | undefined>,
): Promise<Evaluation> {
  const { interval } = unrounded.plan;
  let cheapest: Evaluation | undefined;
  const isWithin = (premium: number): boolean => !!cheapest && cheapest.costRate <= unrounded.costRate * (1 + premium);
  for (const intervalStep of STEPS.filter((step) => step <= 1.5 * interval)) {
    if (isWithin(intervalStep < interval / 20 ? 4 * ROUNDNESS : ROUNDNESS)) break;
    // A step that does not divide a given schedule is refused.
    const found = attempt(() =>
      finishWatched(search(line, line.scenario.limits, { ...settings, intervalStep }, "cost")),
    );
    if (found instanceof SamplingPlanError || !found.plan || found.cappedBy === "interval") continue;
    const plan = await settle(evaluateOn(line, found.plan, settings.tolerance), { ...settings, intervalStep });
    if (plan && !(cheapest && cheapest.costRate <= plan.costRate)) cheapest = plan;
  }
  return cheapest ?? unrounded;
}

/** Recommends one plan. `optimum` is the best plan under these options, or the best routine check. */
export async function recommend(
  scenario: Scenario,
  options: OptimizeOptions,
  optimum: Evaluation,
  current?: Evaluation,
  draws?: Draws,
): Promise<Recommendation> {
  const line = prepareLine(scenario, options.model);
  const settings = { ...settingsOf(options), ...(optimum.plan.sampleSize === 0 && { held: { sampleSize: 0 } }) };
  const limitDraws = LIMIT_NAMES.some((name) => scenario.limits[name] !== undefined) ? draws : undefined;
  const safe = (await limitDraws?.safePlan(line, settings, optimum))?.best;
  const found =
    settings.intervalStep > 0
      ? (safe ?? optimum)
      : await rounded(line, settings, safe ?? optimum, async (plan, onStep) =>
          safe ? (await limitDraws!.safePlan(line, onStep, plan))?.best : plan,
        );

  const currentChance = current && (await limitDraws?.probabilityOfMeeting(current));
  const { sampleSize = 0, interval = 0 } = current?.plan ?? {};
  const parts = settings.intervalStep && interval / settings.intervalStep;
  const isCurrent =
    !!current?.feasible &&
    current.costRate <= found.costRate * (1 + 1e-9) &&
    (!safe || currentChance! >= CONFIDENCE) &&
    Math.abs(parts - Math.round(parts)) < 1e-9 &&
    sampleSize >= (options.minSampleSize ?? 0) &&
    sampleSize <= settings.maxSampleSize;
  const best = isCurrent ? current : found;
  return {
    best,
    premium: best.costRate - optimum.costRate,
    isCurrent,
    chance: await limitDraws?.probabilityOfMeeting(best),
    currentChance,
    saving: isCurrent ? undefined : await draws?.saving(best, current),
  };
}
