// The data behind `limitCost`: the best plan's cost as one limit is varied.

import { LIMIT_NAMES, LIMITS } from "../core/model/evaluate";
import { prepareLine } from "../core/model/line";
import { throwInvalid, SamplingPlanError } from "../core/common/error";
import { LARGEST } from "../core/scenario/fields";
import type { LimitName, Scenario } from "../core/scenario/types";
import { validateScenario } from "../core/scenario/validate";
import { ascending, linspace } from "./ranges";
import { type OptimizeOptions, settingsOf, type Solution } from "../core/optimizer/optimize";
import { solveScenario } from "./hosted";
import { finishWatched, type Job, mapWithProgress } from "./progress";
import { reach } from "../core/optimizer/remedies";
import { type Outcome, outcomeOf, solveRow } from "./rows";

/** The outcome of the search at one value of a limit. */
export type LimitPoint = { readonly value: number } & Outcome;

/** The data of `limitCost`. */
export interface LimitCurve {
  readonly limit: LimitName;
  /** The best plans from the strictest value that has one, to past the value at which the limit stops binding. */
  readonly points: readonly LimitPoint[];
  /** The first point of each stretch with a new N or r. */
  readonly changes: readonly LimitPoint[];
  /** The best plan at the scenario's own value of the limit, if it sets one. */
  readonly current?: LimitPoint;
  /** The best plan with this limit removed. */
  readonly unlimited: Outcome;
}

/** Whether a limit is one of the two on false alarms. */
export const isOnFalseAlarms = (limit: LimitName): boolean => limit.includes("FalseAlarm");

const samePair = (a: Outcome, b: Outcome): boolean =>
  a.sampleSize === b.sampleSize && a.acceptanceNumber === b.acceptanceNumber;

/**
 * Evenly spaced values of a limit, from the strictest that has a plan to a little past the one at which it stops
 * binding.
 */
function evenValues(scenario: Scenario, limit: LimitName, free: Solution, options: OptimizeOptions): number[] {
  const strictest = finishWatched(reach(prepareLine(scenario, options.model), limit, settingsOf(options)));
  if (!strictest) return [];
  const { measure, sign } = LIMITS[limit];
  const own = scenario.limits[limit];
  const natural = free.best?.[measure] ?? strictest.value;
  // A time to signal can run to any length, so the range stops at ten times the scale that the user works at.
  const far = sign > 0 ? Math.min(natural, 10 * Math.max(own ?? natural, strictest.value)) : natural;
  const loosest = sign * Math.max(sign * far, sign * (own ?? far));
  const end = Math.max(
    0,
    loosest +
      sign * Math.max(0.1 * Math.abs(loosest - strictest.value), 1e-3 * Math.min(loosest, Math.abs(1 - loosest))),
  );
  return linspace(strictest.value, end, 41);
}

/**
 * Values of a limit on false alarms. These can often be made as rare as one likes, so the values go by ratios, down to
 * a thousandth.
 */
function rarerValues(scenario: Scenario, limit: LimitName, { best }: Solution): number[] {
  if (!best) return [];
  const { measure, sign, isTime } = LIMITS[limit];
  const natural = best[measure] || scenario.limits[limit] || (isTime ? best.plan.interval : 1);
  return linspace(0.2, -3, 33).map((power) => Math.min(natural * 10 ** (sign * power), isTime ? LARGEST : 1));
}

/** Optimises again over a range of one limit, which shows what that limit costs. */
export async function limitCurve(
  scenario: Scenario,
  limit: LimitName,
  options: OptimizeOptions = {},
): Promise<LimitCurve> {
  if (!LIMIT_NAMES.includes(limit)) throwInvalid("limit", limit, `one of ${LIMIT_NAMES.join(", ")}`);
  const withValue = (value?: number): Scenario => ({ ...scenario, limits: { ...scenario.limits, [limit]: value } });
  const pointAt = async (value: number, job: Job): Promise<LimitPoint> => ({
    value,
    ...(await job.finish(solveRow(scenario, () => withValue(value), options))),
  });
  const own = validateScenario(scenario).limits[limit];
  const free = finishWatched(solveScenario(withValue(undefined), options));
  const range = (isOnFalseAlarms(limit) ? rarerValues : evenValues)(scenario, limit, free, options);
  if (range.length === 0)
    throw new SamplingPlanError(`No plan was found at any value of ${limit}. Relax the other limits first.`);

  let points: LimitPoint[] = [];
  let values = ascending([...range, ...(own === undefined ? [] : [own])]);
  // Each round halves the gaps in which the plan changes.
  for (let round = 0; round < (isOnFalseAlarms(limit) ? 3 : 7) && points.length + values.length <= 400; round++) {
    points = [...points, ...(await mapWithProgress(limit, values, pointAt))].sort((a, b) => a.value - b.value);
    const solved = points.filter((point) => point.costRate !== null);
    values = solved
      .slice(1)
      .flatMap((point, i) => (samePair(point, solved[i]) ? [] : (point.value + solved[i].value) / 2));
  }
  const current = points.find((point) => point.value === own);
  const solved = points.filter((point) => point.costRate !== null);
  return {
    limit,
    points: solved,
    changes: solved.filter((point, i) => i === 0 || !samePair(point, solved[i - 1])),
    ...(current && { current }),
    unlimited: outcomeOf(free),
  };
}
