import {
  checkTolerance,
  type ConstraintName,
  type Evaluation,
  evaluateOn,
  type EvaluateOptions,
  excesses,
  LIMITS,
} from "../model/evaluate";
import { isEdited } from "../model/edits/edited-model";
import type { Parse } from "../model/edits/formula";
import { type BoundedLine, hasBounds, type Line, modelNamed, prepareLine } from "../model/line";
import { describeDefaults } from "../scenario/defaults";
import { SamplingPlanError, throwInvalid } from "../common/error";
import { INTERVAL, MAX_SAMPLE_SIZE } from "../scenario/fields";
import { finish, type Steps } from "../common/long-work";
import { freeze } from "../common/freeze";
import type { LimitName, Limits, Scenario } from "../scenario/types";
import { checkInteger, checkKeys, checkValue, isRecord } from "../scenario/validate";
import { type Goal, GOAL_KEYS, type ReadGoal, splitGoal } from "./goal";
import type { Settings } from "./incumbent";
import { isPractical } from "./practical";
import { findConflicts, findRemedies, type Remedy } from "./remedies";
import { type Cap, type Found, search } from "./branch-and-bound";
import { type Caution, type Uninspected, verdictOn } from "./verdict";
import { type Searched, searchWithoutBounds } from "./without-bounds";

/** The options of `optimize`. */
export interface OptimizeOptions extends EvaluateOptions, Goal {
  /** The largest N to consider. The default is 1,000,000. */
  readonly maxSampleSize?: number;
  /** Allows only multiples of this many hours as the interval h. By default any interval is allowed. */
  readonly intervalStep?: number;
  /**
   * Searches only the practical plans. Those inspect at most a fifth of the units, and their h is at most the line's mean
   * time to a first shift. The default is false.
   */
  readonly practical?: boolean;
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
  /** Those of a model's own decisions that ended at an edge of their range, if any was searched. A wider range may do better. */
  readonly atEdge?: readonly string[];
  /** Present if only the practical plans were searched. */
  readonly practicalOnly?: true;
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
  /** The best practical plan, if `best` is not practical and a practical plan meets the limits. */
  readonly practical?: Evaluation;
  /** The whole outcome of the search of the practical plans, if `best` is not practical or a built-in cap ended its search. */
  readonly practicalSearch?: Solution;
}

/** The names of the options of `optimize`. */
export const OPTIMIZE_KEYS = ["model", "minSampleSize", "maxSampleSize", "tolerance", "intervalStep", "practical"];

/** Checks the options of a search, and fills in their defaults. */
export function settingsOf(options: OptimizeOptions): Settings {
  const ownGoal = GOAL_KEYS.find((key) => isRecord(options) && key in options);
  if (ownGoal)
    throw new SamplingPlanError(
      `This question is about the cheapest plan, so it takes no ${ownGoal}. Use optimize or sweep.`,
    );
  checkKeys("options", options, OPTIMIZE_KEYS);
  const {
    model,
    minSampleSize = 1,
    maxSampleSize = MAX_SAMPLE_SIZE,
    tolerance = 0,
    intervalStep,
    practical = false,
  } = options;
  if (!isEdited(model)) modelNamed(model);
  checkInteger("minSampleSize", minSampleSize, 1, MAX_SAMPLE_SIZE);
  checkInteger("maxSampleSize", maxSampleSize, minSampleSize, MAX_SAMPLE_SIZE);
  checkTolerance(tolerance);
  if (intervalStep !== undefined) checkValue("intervalStep", INTERVAL, intervalStep);
  if (typeof practical !== "boolean") throwInvalid("practical", practical, "true or false");
  return { minSampleSize, maxSampleSize, tolerance, intervalStep: intervalStep ?? 0, practical };
}

/** The size against which a constraint's slack is judged. For a fraction near 1 it is the room that is left. */
const scaleOf = (limit: ConstraintName, actual: number): number =>
  limit === "sampleFits" || LIMITS[limit].isTime ? actual : Math.min(actual, Math.abs(1 - actual) || 1);

/** The binding constraints of a plan, which it meets with no slack. */
export const bindingOf = (line: Line, priced: Evaluation, tolerance: number): ConstraintName[] =>
  excesses(line, priced.plan, priced, tolerance)
    .filter(({ limit, excess, actual }) => excess > -1e-6 * scaleOf(limit, actual))
    .map(({ limit }) => limit);

const objectiveNameOf = ({ role, objective }: ReadGoal): string | undefined =>
  objective &&
  `${role === "maximize" ? "highest" : "lowest"} ${objective.isFunction ? "value of your function" : objective.text}`;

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

/** The settings behind each plan that a search without bounds found, for its display. */
export const FOUND_WITH = new WeakMap<Evaluation, Settings>();

/** The best plan that can be found without bounds, for an edited model or an objective of one's own. */
function* solveWithoutBounds(line: Line, settings: Settings): Steps<Solution> {
  const found = yield* searchWithoutBounds(line, line.scenario.limits, settings, "cost");
  const { plan, evaluations, searched, objective, bindingConditions } = found;
  const objectiveName = settings.goal && objectiveNameOf(settings.goal);
  const priced = priceFound(line, settings, found);
  if (priced.best) FOUND_WITH.set(priced.best, settings);
  const atEdge = Object.entries(searched.decided ?? {}).flatMap(([name, ends]) =>
    ends.some((end) => Math.abs(end - (plan?.decided?.[name] ?? NaN)) <= 1e-9 * (ends[1] - ends[0])) ? name : [],
  );
  return {
    ...priced,
    cautions: [],
    evaluations,
    searched,
    ...(plan && { objective }),
    ...(objectiveName && { objectiveName }),
    ...(settings.goal?.subjectTo && { bindingConditions }),
    ...(line.edited && { editedModel: line.edited.name }),
    ...(searched.decided && { atEdge }),
  };
}

/** The proved optimum of a built-in model, with the verdict on sampling. */
function* solveWithBounds(line: BoundedLine, settings: Settings): Steps<Solution> {
  const found = yield* search(line, line.scenario.limits, settings, "cost");
  const priced = priceFound(line, settings, found);
  const verdict =
    priced.best && line.model.exact ? yield* verdictOn(line, priced.best, settings, found.cappedBy) : { cautions: [] };
  return { ...priced, ...verdict, evaluations: found.evaluations };
}

/** The search alone, for callers that need no account of why there is no plan. */
export function* solve(line: Line, settings: Settings): Steps<Solution> {
  const solution = yield* hasBounds(line) && !settings.goal
    ? solveWithBounds(line, settings)
    : solveWithoutBounds(line, settings);
  return settings.practical ? { ...solution, practicalOnly: true } : solution;
}

/** The search of the practical plans, if the whole search did not end in one. A cap on N that the user set is no such failure. */
function* practicalBeside(
  { best, cappedBy }: Solution,
  line: Line,
  settings: Settings,
): Steps<Pick<Design, "practical" | "practicalSearch">> {
  if (!best || settings.practical) return {};
  const isOutside = !isPractical(best.plan, line.scenario);
  const isOwnCap = cappedBy === "maxSampleSize" && settings.maxSampleSize < MAX_SAMPLE_SIZE;
  if (!isOutside && (!cappedBy || isOwnCap)) return {};
  const practicalSearch = yield* solve(line, { ...settings, practical: true });
  return { ...(isOutside && practicalSearch.best && { practical: practicalSearch.best }), practicalSearch };
}

/** The cheapest routine check, with the same h and T held. */
function* bestRoutineCheck(line: Line, settings: Settings): Steps<Evaluation | undefined> {
  if (!hasBounds(line) || !line.model.exact || settings.goal) return undefined;
  const held = { ...settings.held, sampleSize: 0, acceptanceNumber: 0 };
  const { plan } = yield* search(line, line.scenario.limits, { ...settings, held }, "cost");
  return plan && evaluateOn(line, plan, settings.tolerance);
}

/** The line and the settings behind each design, for its display. They are kept aside so that results stay plain data. */
export const SOLVED_ON = new WeakMap<Design, { line: Line; settings: Settings }>();

/** `optimize`, in steps, with the parser of the entry point that was called. */
export function* optimizeWith(parse: Parse | undefined, scenario: Scenario, options: OptimizeOptions): Steps<Design> {
  checkKeys("options", options, [...OPTIMIZE_KEYS, ...GOAL_KEYS]);
  const [goal, rest] = splitGoal(options, parse);
  const settings = { ...settingsOf(rest), goal };
  const line = prepareLine(scenario, options.model);
  const solution = yield* solve(line, settings);
  // A constraint of the user's own may be why there is no plan, and then no limit can be blamed.
  const needsRemedy = !solution.best && !settings.goal?.subjectTo;
  const remedies = needsRemedy ? yield* findRemedies(line, { ...settings, goal: undefined }) : [];
  const conflicts = needsRemedy ? yield* findConflicts(line, { ...settings, goal: undefined }, remedies) : [];
  const routineCheck = yield* bestRoutineCheck(line, settings);
  const design: Design = freeze({
    ...solution,
    limits: { ...scenario.limits },
    assumed: describeDefaults(scenario),
    remedies,
    conflicts,
    ...(scenario.currency && { currency: scenario.currency }),
    ...(routineCheck && { routineCheck }),
    ...(yield* practicalBeside(solution, line, settings)),
  });
  SOLVED_ON.set(design, { line, settings });
  return design;
}

/**
 * Solves problem (27): the cheapest plan that meets the scenario's limits, or else the `remedies` that would give one.
 * @example optimize(paperExample, asPublished).best?.plan;
 */
export const optimize = (scenario: Scenario, options: OptimizeOptions = {}): Design =>
  finish(optimizeWith(undefined, scenario, options));
