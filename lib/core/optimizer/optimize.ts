import { type ConstraintName, type Evaluation, evaluateOn, type EvaluateOptions, excesses } from "../model/evaluate";
import { type Line, modelNamed, prepareLine } from "../model/line";
import { defaultWords } from "../scenario/defaults";
import { refuse } from "../common/error";
import { INTERVAL, MAX_SAMPLE_SIZE } from "../scenario/fields";
import { freeze } from "../common/freeze";
import type { LimitName, Limits, Scenario } from "../scenario/types";
import { checkInteger, checkKeys, checkValue } from "../scenario/validate";
import type { Settings } from "./incumbent";
import { findConflicts, findRemedies, type Remedy } from "./remedies";
import { type Cap, search } from "./branch-and-bound";
import { type Caution, type Uninspected, verdictOn } from "./verdict";

export interface OptimizeOptions extends EvaluateOptions {
  /** 1 unless given. */
  readonly minSampleSize?: number;
  /** 1,000,000 unless given. */
  readonly maxSampleSize?: number;
  /** How far a plan may miss each constraint, in that constraint's own unit. 0 unless given. */
  readonly tolerance?: number;
  /** Allow only multiples of this many hours as the interval. */
  readonly intervalStep?: number;
}

export interface Solution {
  /** "capped" means that a cap ended the search, so a better plan may lie beyond it. */
  readonly status: "optimal" | "infeasible" | "capped";
  readonly best?: Evaluation;
  readonly cappedBy?: Cap;
  /** If work ran short but every (N, r) was still covered: no plan is cheaper by more than this share. */
  readonly gap?: number;
  /** The constraints that the best plan meets with no room to spare. */
  readonly binding: readonly ConstraintName[];
  /** With a plan, under the exact model: the line with no inspection at all. */
  readonly withoutInspection?: Uninspected;
  /** If there are any, `best` is the cheapest sampling plan, but sampling may be the wrong tool. */
  readonly cautions: readonly Caution[];
  /** Plans and bounds priced on the way. */
  readonly evaluations: number;
}

export interface Design extends Solution {
  /** Under the exact model: the cheapest plan with N = 0 that meets the limits, if there is one. */
  readonly routineCheck?: Evaluation;
  /** The limits that were asked for. */
  readonly limits: Limits;
  readonly currency?: string;
  /** In words, the defaults that stand in for what the line's file left out. */
  readonly assumed: readonly string[];
  /** With no plan: each limit whose relaxation alone would give one. */
  readonly remedies: readonly Remedy[];
  /** With no plan: the smallest sets of limits that cannot hold together. */
  readonly conflicts: readonly (readonly LimitName[])[];
}

export const OPTIMIZE_KEYS = ["model", "minSampleSize", "maxSampleSize", "tolerance", "intervalStep"];

export function settingsOf(options: OptimizeOptions): Settings {
  checkKeys("options", options, OPTIMIZE_KEYS);
  const { model, minSampleSize = 1, maxSampleSize = MAX_SAMPLE_SIZE, tolerance = 0, intervalStep } = options;
  modelNamed(model);
  checkInteger("minSampleSize", minSampleSize, 1, MAX_SAMPLE_SIZE);
  checkInteger("maxSampleSize", maxSampleSize, minSampleSize, MAX_SAMPLE_SIZE);
  if (typeof tolerance !== "number" || !(tolerance >= 0 && tolerance <= 0.5))
    refuse("tolerance", tolerance, "from 0 to 0.5");
  if (intervalStep !== undefined) checkValue("intervalStep", INTERVAL, intervalStep);
  return { minSampleSize, maxSampleSize, tolerance, intervalStep: intervalStep ?? 0 };
}

/** The constraints that a plan meets with no room to spare. */
export const bindingOf = (line: Line, priced: Evaluation, tolerance: number): ConstraintName[] =>
  excesses(line, priced.plan, priced, tolerance)
    .filter(({ excess, actual }) => excess > -1e-6 * Math.min(actual, Math.abs(1 - actual) || 1))
    .map(({ limit }) => limit);

/** The search alone, for callers that need no account of why there is no plan. */
export function solve(line: Line, settings: Settings): Solution {
  const { plan, cappedBy, gap, evaluations } = search(line, line.scenario.limits, settings, "cost");
  const best = plan && evaluateOn(line, plan, settings.tolerance);
  const binding = best ? bindingOf(line, best, settings.tolerance) : [];
  const status = cappedBy ? "capped" : best ? "optimal" : "infeasible";
  const verdict = best && line.model.exact ? verdictOn(line, best, settings, cappedBy) : { cautions: [] };
  return {
    status,
    ...(best && { best }),
    ...(cappedBy && { cappedBy }),
    ...(gap && { gap }),
    binding,
    ...verdict,
    evaluations,
  };
}

/** The cheapest routine check, with the same h and T held. */
function bestRoutineCheck(line: Line, settings: Settings): Evaluation | undefined {
  if (!line.model.exact) return undefined;
  const held = { ...settings.held, sampleSize: 0, acceptanceNumber: 0 };
  const { plan } = search(line, line.scenario.limits, { ...settings, held }, "cost");
  return plan && evaluateOn(line, plan, settings.tolerance);
}

/** The cheapest plan that meets the scenario's limits, over every (N, r, h). The same input gives the same answer. */
export function optimize(scenario: Scenario, options: OptimizeOptions = {}): Design {
  const settings = settingsOf(options);
  const line = prepareLine(scenario, options.model);
  const solution = solve(line, settings);
  const remedies = solution.best ? [] : findRemedies(line, settings);
  const conflicts = solution.best ? [] : findConflicts(line, settings, remedies);
  const routineCheck = bestRoutineCheck(line, settings);
  return freeze({
    ...solution,
    limits: { ...scenario.limits },
    assumed: defaultWords(scenario),
    remedies,
    conflicts,
    ...(scenario.currency && { currency: scenario.currency }),
    ...(routineCheck && { routineCheck }),
  });
}
