import { throwInvalid } from "../common/error";
import { freeze } from "../common/freeze";
import { sum } from "../common/lists";
import { inspects, isRoutine, type PlanWithNumbers, scheduled, takesSamples } from "../scenario/plan";
import type { LimitName, Plan, Scenario } from "../scenario/types";
import { checkKeys, validateScenario } from "../scenario/validate";
import { type AllCosts, COST_SYMBOLS, COST_TERMS, type Costs, type Measures } from "./accounts";
import { type Cycle, RAREST_ALARM } from "./cycle";
import { planFor } from "./dependencies";
import type { Scope } from "./edits/formula";
import { readPlanFor } from "./edits/plan-numbers";
import { contradictionIn } from "./identities";
import { checkHours } from "./inspection";
import { checkModel, hasBounds, type Line, type ModelChoice, type ModelName, prepareLine, quantitiesAt } from "./line";
import type { RunLengths } from "./risks";

/**
 * A limit of the scenario, or "sampleFits". That is constraint (27.4), and also that one sample ends before the next is
 * due.
 */
export type ConstraintName = LimitName | "sampleFits";

/** A constraint that a plan breaks. */
export interface Violation {
  /** The constraint's name. */
  readonly limit: ConstraintName;
  /**
   * The value that the limit requires. For `sampleFits` it is the most units that the interval allows, or for a routine
   * check the most hours.
   */
  readonly required: number;
  /** The plan's own value, in hours for a time and from 0 to 1 for a fraction. */
  readonly actual: number;
}

/** What one plan costs on one line, and how it performs. */
export interface Evaluation extends Measures {
  /** The plan that was priced. */
  readonly plan: Plan;
  /** The model that priced it. */
  readonly model: ModelName;
  /** α: the probability that a sample raises an alarm while no machine has shifted. */
  readonly falseAlarmChance: number;
  /** h/α: the mean in-control running hours between false alarms, or `null` if there are none. */
  readonly timeBetweenFalseAlarms: number | null;
  /** The average run lengths, in samples. */
  readonly runLengths: RunLengths;
  /** Whether the plan meets every constraint. */
  readonly feasible: boolean;
  /** The constraints that the plan breaks. */
  readonly violations: readonly Violation[];
  /** The cost terms per hour, which sum to `costRate`. */
  readonly costs: AllCosts;
  /** The expected times and counts of one cycle. */
  readonly cycle: Cycle;
  /** The scenario's currency, if it names one. */
  readonly currency?: string;
  /** The name of the edited model that priced the plan, if one did. `model` is then the model that was edited. */
  readonly editedModel?: string;
  /** In words, that the model has broken down at this plan. Only Model 2 can. */
  readonly breakdown?: string;
  /** In words, the identities between the cycle's counts that a model's edits have broken. */
  readonly contradiction?: string;
}

/** The measure that each limit holds, and +1 if it is an upper limit or −1 if a lower one. */
export const LIMITS = {
  minAvailability: { measure: "availability", sign: -1, isTime: false }, // (27.1)
  minGoodFraction: { measure: "goodFraction", sign: -1, isTime: false }, // (27.2)
  maxTimeToSignal: { measure: "timeToSignal", sign: 1, isTime: true }, // (27.3)
  maxFalseAlarmChance: { measure: "falseAlarmChance", sign: 1, isTime: false },
  minTimeBetweenFalseAlarms: { measure: "timeBetweenFalseAlarms", sign: -1, isTime: true },
} as const;
/** The names of the limits, in the order of constraints (27.1) to (27.3) and then our own. */
export const LIMIT_NAMES = Object.keys(LIMITS) as readonly LimitName[];

/**
 * Each constraint that is set, with how far the plan exceeds it. The excess is negative where the constraint has slack.
 */
export function excesses(
  line: Line,
  plan: Plan,
  measures: Pick<Evaluation, (typeof LIMITS)[LimitName]["measure"]>,
  tolerance: number,
): (Violation & { excess: number })[] {
  const [size, capacity] = isRoutine(plan)
    ? [checkHours(line.scenario), plan.interval]
    : [plan.sampleSize, inspects(plan) ? quantitiesAt(line, plan).Nmax : Infinity];
  return [
    ...LIMIT_NAMES.flatMap((limit) => {
      const { measure, sign } = LIMITS[limit];
      const [required, actual] = [line.scenario.limits[limit], measures[measure] ?? Infinity];
      return required === undefined
        ? []
        : { limit, required, actual, excess: sign * (actual - (required + sign * tolerance)) };
    }),
    {
      limit: "sampleFits",
      required: capacity,
      actual: size,
      excess: size - (capacity + tolerance),
    },
  ];
}

/**
 * The line on which each result was priced, for checking a rounded plan against its limits. It is kept aside so that
 * results stay plain data.
 */
export const PRICED_ON = new WeakMap<Evaluation, { line: Line; tolerance: number }>();

/**
 * Whether a plan's cost is meaningful. If it breaks (27.4), its count of nonconforming units shipped can be negative.
 */
export const hasPrice = ({ violations }: Evaluation): boolean =>
  violations.every(({ limit }) => limit !== "sampleFits");

/** The words for a plan at which Model 2 gives an impossible result. */
export const BREAKDOWN =
  'Model 2 has broken down at this plan: it gives a lower PReff than a line with both machines shifted has. It leaves out the cycles with two shifts, which are common here. Use model: "paper-model-1".';

const hasBrokenDown = (line: Line, goodFraction: number): boolean =>
  line.modelName === "paper-model-2" &&
  goodFraction < (hasBounds(line) ? 1 - line.model.proportionsNonconforming[3] : 0);

/** A cycle with its counts as they were edited. */
const editedCycle = ({ scenario }: Line, q: Scope): Cycle => ({
  runTime: q.G,
  timeToSignal: q.ATS,
  samples: q.samples,
  falseAlarms: q.falseAlarms,
  trueAlarms: q.trueAlarms,
  badUnits: q.NCP,
  badUnitsSampled: q.badUnitsSampled,
  rejectedUnits: q.V,
  correctiveRestorations: q.corrective,
  preventiveRestorations: q.preventive,
  minimalRepairs: q.MN,
  ...(scenario.containment && q.held),
});

/** The cost terms per hour. An edit of CC or LRCR can leave a remainder, which is the term `other`. */
function costsPerHour({ scenario, edited }: Line, q: Scope): AllCosts {
  const costs = {} as Record<keyof Costs, number>;
  for (const term of COST_TERMS) costs[term] = q[COST_SYMBOLS[term]] / q.CT;
  const named = scenario.containment ? { ...costs, sorting: q.sorting / q.CT } : costs;
  if (!edited) return named;
  const terms = Object.values(named);
  const other = q.LRCR - sum(terms);
  return Math.abs(other) > 1e-12 * sum(terms.map(Math.abs)) ? { ...named, other } : named;
}

/** Prices a checked plan on a prepared line. A constraint may be missed by `tolerance`. */
export function evaluateOn(line: Line, given: Plan, tolerance: number = 0): Evaluation {
  const plan = scheduled(given, line.scenario);
  const { sampleSize, acceptanceNumber, interval, restoreEvery, decided } = plan;
  if (restoreEvery !== undefined)
    checkModel(
      validateScenario({ ...line.scenario, scheduledRestoration: restoreEvery }),
      line.edited ?? line.modelName,
    );
  const q = quantitiesAt(line, plan);
  const { runLengths, LRCR: costRate, AV: availability, PReff: goodFraction, ATS: timeToSignal } = q;
  const falseAlarmChance = takesSamples(plan) ? q.alpha : 0;
  const timeBetweenFalseAlarms = falseAlarmChance > RAREST_ALARM ? q.meanSpacing / falseAlarmChance : null;
  const measures = { costRate, availability, goodFraction, timeToSignal, falseAlarmChance, timeBetweenFalseAlarms };
  const violations = excesses(line, plan, measures, tolerance)
    .filter(({ excess }) => excess > 0)
    .map(({ limit, required, actual }) => ({ limit, required, actual }));
  const contradiction = line.edited && contradictionIn(line.edited, line.definitions(!!restoreEvery).isPapers, q);
  const priced: Evaluation = freeze({
    plan: {
      sampleSize,
      acceptanceNumber,
      interval,
      ...(restoreEvery && { restoreEvery }),
      ...(decided && { decided }),
    },
    model: line.modelName,
    ...measures,
    runLengths,
    feasible: violations.length === 0,
    violations,
    costs: costsPerHour(line, q),
    cycle: hasBounds(line) ? q.cycle : editedCycle(line, q),
    ...(line.scenario.currency && { currency: line.scenario.currency }),
    ...(line.edited && { editedModel: line.edited.name }),
    ...(hasBrokenDown(line, goodFraction) && { breakdown: BREAKDOWN }),
    ...(contradiction && { contradiction }),
  });
  PRICED_ON.set(priced, { line, tolerance });
  return priced;
}

/** The options of `evaluate`. */
export interface EvaluateOptions {
  /** The model: "exact" (the default), "paper-model-1", "paper-model-2", or one from `editModel`. All but the first need two machines. */
  readonly model?: ModelChoice;
  /** How far a plan may miss each constraint, in that constraint's own unit, up to 0.5. The default is 0. */
  readonly tolerance?: number;
  /** The smallest N that a search considers. The default is 1. It does not affect the price of a given plan. */
  readonly minSampleSize?: number;
}

/** Throws unless a tolerance is in range. */
export function checkTolerance(tolerance: unknown): void {
  if (typeof tolerance !== "number" || !(tolerance >= 0 && tolerance <= 0.5))
    throwInvalid("tolerance", tolerance, "from 0 to 0.5");
}

/**
 * What one plan costs on one line, and whether it meets the limits. This entry point raises no warnings.
 * @example evaluate(paperExample, { N: 5, r: 1, h: 0.428 }).costRate;
 */
export function evaluate(scenario: Scenario, plan: PlanWithNumbers, options: EvaluateOptions = {}): Evaluation {
  checkKeys("options", options, ["model", "tolerance", "minSampleSize"]);
  const { tolerance = 0 } = options;
  checkTolerance(tolerance);
  const [decisions, model] = readPlanFor(plan, options.model);
  const line = prepareLine(scenario, model);
  return evaluateOn(line, planFor(line, decisions), tolerance);
}
