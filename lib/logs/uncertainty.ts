// What the uncertainty in the estimates means for the choice of plan.

import { leadingDesign } from "../analysis/leading-design";
import { finishWatched, mapWithProgress } from "../analysis/progress";
import { type ConstraintName, type Evaluation, evaluateOn, LIMIT_NAMES } from "../core/model/evaluate";
import { type Line, prepareLine } from "../core/model/line";
import { quantile } from "../core/common/statistics";
import { type Design, type OptimizeOptions, settingsOf } from "../core/optimizer/optimize";
import { search } from "../core/optimizer/branch-and-bound";
import { MAX_SAMPLE_SIZE } from "../core/scenario/fields";
import { parametersOf } from "../core/scenario/parameters";
import { sum } from "../core/common/lists";
import type { Plan } from "../core/scenario/types";
import { type Draws, lineAt, type Safe, type Saving } from "./draws";

/** The data of `planFromLogs`. */
export interface PlanUncertainty {
  readonly design: Design;
  readonly current?: Evaluation;
  /** The saving of the best plan over the current one. */
  readonly saving?: Saving;
  /** The fraction of the draws in which the best plan meets each limit. */
  readonly chanceOfHolding: Readonly<Partial<Record<ConstraintName, number>>>;
  /** A plan that meets all the limits together in 90% of the draws or more, if one was found. It may be the best plan. */
  readonly safe?: Safe;
  /** The regret per hour: how far the best plan's cost is from that of a draw's own best plan nearby. */
  readonly regret?: { readonly mean: number; readonly high: number };
  /** The regret per hour from each input's uncertainty alone, largest first. */
  readonly worth: readonly { readonly path: string; readonly label: string; readonly costRate: number }[];
  /** The same for the practical plan, if that is the one to follow because the best plan is not practical. */
  readonly practical?: Omit<PlanUncertainty, "practical">;
}

/**
 * The number of draws for which the regret is found. Each takes several searches, where the other draws take one
 * evaluation.
 */
const SEARCHED_DRAWS = 60;

/** How far a plan's cost is from the best with a similar N and r. It is cheaper than that only by breaking a limit. */
function regretOn(line: Line, plan: Plan, practical?: boolean): number {
  const { sampleSize, acceptanceNumber: r, restoreEvery } = plan;
  const fixed = { ...line, scenario: { ...line.scenario, scheduledRestoration: restoreEvery } };
  const larger = Math.min(MAX_SAMPLE_SIZE, Math.ceil(1.2 * sampleSize));
  const pairs = [
    [sampleSize, r],
    [Math.floor(sampleSize / 1.2), r],
    [larger, r],
    [larger, r + 1],
  ].filter(([n, c]) => n > c);
  const costs = pairs.flatMap(([n, c]) => {
    const found = finishWatched(
      search(
        fixed,
        line.scenario.limits,
        { ...settingsOf({ practical }), held: { sampleSize: n, acceptanceNumber: c } },
        "cost",
      ),
    ).plan;
    return found ? evaluateOn(fixed, found).costRate : [];
  });
  return costs.length > 0 ? Math.abs(evaluateOn(line, plan).costRate - Math.min(...costs)) : 0;
}

async function assessBest(
  draws: Draws,
  design: Design,
  current: Evaluation | undefined,
  options: OptimizeOptions,
): Promise<PlanUncertainty> {
  const { estimation, watch } = draws;
  const { scenario, estimates } = estimation;
  const { best } = design;
  if (!best || design.cappedBy) return { design, ...(current && { current }), chanceOfHolding: {}, worth: [] };

  const saving = await draws.saving(best, current);
  const probabilities = [];
  for (const name of LIMIT_NAMES)
    if (scenario.limits[name] !== undefined) probabilities.push([name, await draws.probabilityOfMeeting(best, [name])]);
  const line = prepareLine(scenario, best.model);
  const safe = probabilities.length > 0 ? await draws.safePlan(line, settingsOf(options), best) : undefined;
  const regretAt = (errors: readonly number[]): number =>
    regretOn(prepareLine(lineAt(estimation, errors), best.model), best.plan, design.practicalOnly);
  const regrets = await mapWithProgress("Best plans of draws", draws.errors.slice(0, SEARCHED_DRAWS), regretAt, watch);

  // The in-control proportions are one estimate, and move together.
  const groupOf = (path: string): string =>
    path.endsWith(".inControl") && scenario.machines.length > 1 ? "machines.*.nonconforming.inControl" : path;
  const labels = new Map(parametersOf(scenario.machines).map(({ path, label }) => [path, label]));
  const regretByInput = await mapWithProgress(
    "Inputs",
    [...new Set(estimates.map(({ path }) => groupOf(path)))],
    (path) => ({
      path,
      label: labels.get(path) ?? "the line: nonconforming in control",
      costRate: sum([-1, 1].map((by) => regretAt(estimates.map((each) => (groupOf(each.path) === path ? by : 0))))) / 2,
    }),
    watch,
  );
  return {
    design,
    ...(current && { current }),
    ...(saving && { saving }),
    chanceOfHolding: Object.fromEntries(probabilities),
    ...(safe && { safe }),
    regret: { mean: sum(regrets) / regrets.length, high: quantile(regrets, 0.95) },
    worth: regretByInput.sort((a, b) => b.costRate - a.costRate),
  };
}

/** Works out how the errors of the estimates affect the best plan, any practical plan in its place, and the current one. */
export async function assessUncertainty(
  draws: Draws,
  design: Design,
  current?: Evaluation,
  options: OptimizeOptions = {},
): Promise<PlanUncertainty> {
  const ofBest = await assessBest(draws, design, current, options);
  const leading = leadingDesign(design);
  if (leading === design) return ofBest;
  return { ...ofBest, practical: await assessBest(draws, leading, current, { ...options, practical: true }) };
}
