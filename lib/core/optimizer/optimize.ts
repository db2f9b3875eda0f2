import {
  checkTolerance,
  type ConstraintName,
  type Evaluation,
  evaluateOn,
  type EvaluateOptions,
  excesses,
} from "../model/evaluate";
import { isEdited } from "../model/edits/edit-model";
import { type Line, modelNamed, prepareLine } from "../model/line";
import { describeDefaults } from "../scenario/defaults";
import { SamplingPlanError } from "../common/error";
import { INTERVAL, MAX_SAMPLE_SIZE } from "../scenario/fields";
import { freeze } from "../common/freeze";
import type { LimitName, Limits, Scenario } from "../scenario/types";
import { checkInteger, checkKeys, checkValue, isRecord } from "../scenario/validate";
import { type Goal, GOAL_KEYS, splitGoal } from "./direct/goal";
import { type Searched, searchDirectly } from "./direct/search";
import type { Settings } from "./incumbent";
import { findConflicts, findRemedies, type Remedy } from "./remedies";
import { type Cap, type Found, search } from "./branch-and-bound";
import { type Caution, type Uninspected, verdictOn } from "./verdict";

/** The options of `optimize`. */
export interface OptimizeOptions extends EvaluateOptions, Goal {
  /** The largest N to consider. The default is 1,000,000. */
  readonly maxSampleSize?: number;
  /** Allows only multiples of this many hours as the interval h. By default any interval is allowed. */
  readonly intervalStep?: number;
}

/** The outcome of a search for the best plan. */
export interface Solution {
  /** The outcome of the search. "capped" means that a cap ended it, so a better plan may lie beyond the cap. */
  readonly status: "optimal" | "infeasible" | "capped";
  /** The best plan and its measures, if any plan meets the limits. */
  readonly best?: Evaluation;
  /** The cap that ended the search, if one did. */
  readonly cappedBy?: Cap;
  /**
   * The optimality gap, if work ran short but every (N, r) was still covered. No plan is cheaper by more than this
   * fraction.
   */
  readonly gap?: number;
  /** The binding constraints, which the best plan meets with no slack. */
  readonly binding: readonly ConstraintName[];
  /** What the line costs with no inspection at all. Only the exact model gives it, and only if there is a plan. */
  readonly withoutInspection?: Uninspected;
  /** Reasons why sampling may be the wrong tool, although `best` is the cheapest sampling plan. */
  readonly cautions: readonly Caution[];
  /** The number of plans and bounds that the search priced. */
  readonly evaluations: number;
  /** The range that was searched, for an edited model or an objective of one's own. `best` is then only the best found. */
  readonly searched?: Searched;
  /** The objective's value at the best plan found by such a search. */
  readonly objective?: number;
  /** The objective of such a search in words, as in "lowest ATS", if it is not the cost rate. */
  readonly objectiveName?: string;
  /** The constraints of `subjectTo` that the best plan meets with no slack. */
  readonly bindingConditions?: readonly string[];
  /** The name of the edited model, if one was searched. */
  readonly editedModel?: string;
}

/** The result of `optimize`: the best plan, or else why there is none. */
export interface Design extends Solution {
  /** The cheapest plan with N = 0 that meets the limits, if there is one. Only the exact model gives it. */
  readonly routineCheck?: Evaluation;
  /** The limits that were asked for. */
  readonly limits: Limits;
  readonly currency?: string;
  /** In words, the defaults that stand in for what the line's file left out. */
  readonly assumed: readonly string[];
  /** If there is no plan, each limit whose relaxation alone would give one. */
  readonly remedies: readonly Remedy[];
  /** If there is no plan, the smallest sets of limits that cannot hold together. */
  readonly conflicts: readonly (readonly LimitName[])[];
}

/** The names of the options of `optimize`. */
export const OPTIMIZE_KEYS = ["model", "minSampleSize", "maxSampleSize", "tolerance", "intervalStep"];

/** Checks the options of a search, and fills in their defaults. */
export function settingsOf(options: OptimizeOptions): Settings {
  const ownGoal = GOAL_KEYS.find((key) => isRecord(options) && key in options);
  if (ownGoal)
    throw new SamplingPlanError(
      `This question is about the cheapest plan, so it takes no ${ownGoal}. Use optimize or sweep.`,
    );
  checkKeys("options", options, OPTIMIZE_KEYS);
  const { model, minSampleSize = 1, maxSampleSize = MAX_SAMPLE_SIZE, tolerance = 0, intervalStep } = options;
  if (!isEdited(model)) modelNamed(model);
  checkInteger("minSampleSize", minSampleSize, 1, MAX_SAMPLE_SIZE);
  checkInteger("maxSampleSize", maxSampleSize, minSampleSize, MAX_SAMPLE_SIZE);
  checkTolerance(tolerance);
  if (intervalStep !== undefined) checkValue("intervalStep", INTERVAL, intervalStep);
  return { minSampleSize, maxSampleSize, tolerance, intervalStep: intervalStep ?? 0 };
}

/** The binding constraints of a plan, which it meets with no slack. */
export const bindingOf = (line: Line, priced: Evaluation, tolerance: number): ConstraintName[] =>
  excesses(line, priced.plan, priced, tolerance)
    .filter(({ excess, actual }) => excess > -1e-6 * Math.min(actual, Math.abs(1 - actual) || 1))
    .map(({ limit }) => limit);

/** Checks the options of `optimize` or `sweep`, which alone take an objective of one's own. */
export function settingsWithGoal(options: OptimizeOptions): Settings {
  checkKeys("options", options, [...OPTIMIZE_KEYS, ...GOAL_KEYS]);
  const [goal, rest] = splitGoal(options);
  return { ...settingsOf(rest), goal };
}

function objectiveNameOf({ minimize, maximize }: Goal = {}): string | undefined {
  const formula = maximize ?? minimize;
  return (
    formula && `${maximize ? "highest" : "lowest"} ${typeof formula === "string" ? formula : "value of your function"}`
  );
}

/** The start of a solution from either search: how it ended, and its plan with the constraints that bind. */
function priceFound(
  line: Line,
  { tolerance }: Settings,
  { plan, cappedBy, gap }: Found,
): Pick<Solution, "status" | "best" | "cappedBy" | "gap" | "binding"> {
  const best = plan && evaluateOn(line, plan, tolerance);
  return {
    status: cappedBy ? "capped" : best ? "optimal" : "infeasible",
    ...(best && { best }),
    ...(cappedBy && { cappedBy }),
    ...(gap && { gap }),
    binding: best ? bindingOf(line, best, tolerance) : [],
  };
}

/** The best plan that the direct search finds, for an edited model or an objective of one's own. */
function solveDirectly(line: Line, settings: Settings): Solution {
  const found = searchDirectly(line, line.scenario.limits, settings, "cost");
  const { plan, evaluations, searched, objective, bindingConditions } = found;
  const objectiveName = objectiveNameOf(settings.goal);
  return {
    ...priceFound(line, settings, found),
    cautions: [],
    evaluations,
    searched,
    ...(plan && { objective }),
    ...(objectiveName && { objectiveName }),
    ...(settings.goal?.subjectTo && { bindingConditions }),
    ...(line.edited && { editedModel: line.edited.name }),
  };
}

/** The search alone, for callers that need no account of why there is no plan. */
export function solve(line: Line, settings: Settings): Solution {
  if (line.edited || settings.goal) return solveDirectly(line, settings);
  const found = search(line, line.scenario.limits, settings, "cost");
  const priced = priceFound(line, settings, found);
  const { best, cappedBy } = priced;
  const verdict = best && line.model.exact ? verdictOn(line, best, settings, cappedBy) : { cautions: [] };
  return { ...priced, ...verdict, evaluations: found.evaluations };
}

/** The cheapest routine check, with the same h and T held. */
function bestRoutineCheck(line: Line, settings: Settings): Evaluation | undefined {
  if (!line.model.exact || line.edited || settings.goal) return undefined;
  const held = { ...settings.held, sampleSize: 0, acceptanceNumber: 0 };
  const { plan } = search(line, line.scenario.limits, { ...settings, held }, "cost");
  return plan && evaluateOn(line, plan, settings.tolerance);
}

/** The line and the settings behind each design, for its display. They are kept aside so that results stay plain data. */
export const SOLVED_ON = new WeakMap<Design, { line: Line; settings: Settings }>();

/**
 * Solves problem (27): the cheapest plan that meets the scenario's limits, over every (N, r, h). The search is global
 * and deterministic. If no plan meets the limits, `remedies` says which to relax.
 * @example optimize(paperExample, asPublished).best?.plan;
 * @example optimize(line, { minimize: "ATS", subjectTo: ["LRCR <= 180"] }); // the best found, as for an edited model
 * @example optimize(line, { intervalStep: 0.25 }).best?.costRate; // h is a multiple of 15 minutes
 */
export function optimize(scenario: Scenario, options: OptimizeOptions = {}): Design {
  const settings = settingsWithGoal(options);
  const line = prepareLine(scenario, options.model);
  const solution = solve(line, settings);
  // A constraint of the user's own may be why there is no plan, and then no limit can be blamed.
  const needsRemedy = !solution.best && !settings.goal?.subjectTo;
  const remedies = needsRemedy ? findRemedies(line, { ...settings, goal: undefined }) : [];
  const conflicts = needsRemedy ? findConflicts(line, { ...settings, goal: undefined }, remedies) : [];
  const routineCheck = bestRoutineCheck(line, settings);
  const design: Design = freeze({
    ...solution,
    limits: { ...scenario.limits },
    assumed: describeDefaults(scenario),
    remedies,
    conflicts,
    ...(scenario.currency && { currency: scenario.currency }),
    ...(routineCheck && { routineCheck }),
  });
  SOLVED_ON.set(design, { line, settings });
  return design;
}
