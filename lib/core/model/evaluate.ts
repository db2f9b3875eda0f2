import { SamplingPlanError } from "../common/error";
import { freeze } from "../common/freeze";
import { inspects, isRoutine, type PlanLike, readPlan, scheduled, takesSamples } from "../scenario/plan";
import type { LimitName, Plan, Scenario } from "../scenario/types";
import { checkKeys, validateScenario } from "../scenario/validate";
import type { AllCosts, Costs, Measures } from "./accounts";
import { type Cycle, MOST_REPAIRS, RAREST_ALARM, type Rule, ruleOf } from "./cycle";
import { checkHours } from "./inspection";
import { type Line, type ModelChoice, modelFor, type ModelName, prepareLine, routineLine } from "./line";
import { type RunLengths, runLengthsOf } from "./risks";

/** The scenario's limits, and that a sample must fit: in the units made after a shift (27.4), and in the time before the next. */
export type ConstraintName = LimitName | "sampleFits";

export interface Violation {
  readonly limit: ConstraintName;
  /** What the limit asks. For `sampleFits`, the most units that the interval allows; or for a routine check, the most hours. */
  readonly required: number;
  readonly actual: number;
}

export interface Evaluation extends Measures {
  readonly plan: Plan;
  readonly model: ModelName;
  /** α: that a sample raises an alarm while no machine has shifted. */
  readonly falseAlarmChance: number;
  /** h/α, in running hours in control. `null` if there are no false alarms. */
  readonly timeBetweenFalseAlarms: number | null;
  readonly runLengths: RunLengths;
  readonly feasible: boolean;
  readonly violations: readonly Violation[];
  /** Per hour. They sum to `costRate`. */
  readonly costs: AllCosts;
  readonly cycle: Cycle;
  /** The scenario's, if it names one. */
  readonly currency?: string;
}

/** The measure that each limit holds, and +1 if it is an upper limit or −1 if a lower one. */
export const LIMITS = {
  minAvailability: { measure: "availability", sign: -1, isTime: false }, // (27.1)
  minGoodFraction: { measure: "goodFraction", sign: -1, isTime: false }, // (27.2)
  maxTimeToSignal: { measure: "timeToSignal", sign: 1, isTime: true }, // (27.3)
  maxFalseAlarmChance: { measure: "falseAlarmChance", sign: 1, isTime: false },
  minTimeBetweenFalseAlarms: { measure: "timeBetweenFalseAlarms", sign: -1, isTime: true },
} as const;
export const LIMIT_NAMES = Object.keys(LIMITS) as readonly LimitName[];

/** Each constraint that is set, with how far the plan is past it: negative where it has room. */
export function excesses(
  line: Line,
  plan: Plan,
  measures: Pick<Evaluation, (typeof LIMITS)[LimitName]["measure"]>,
  tolerance: number,
): (Violation & { excess: number })[] {
  const [size, capacity] = isRoutine(plan)
    ? [checkHours(line.scenario), plan.interval]
    : [plan.sampleSize, inspects(plan) ? line.capacity(plan.interval) : Infinity];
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

/** Why a cycle is beyond the range of numbers, if it is. */
export function outOfRange({ scenario }: Line, rule: Rule, cycle: Cycle, restoreEvery?: number): string | undefined {
  if (restoreEvery === undefined && rule.alarm[rule.alarm.length - 1] <= RAREST_ALARM) {
    return `it can never signal in practice, as its chance of an alarm is below ${RAREST_ALARM}. Lower acceptanceNumber`;
  }
  const worn = cycle.minimalRepairs.indexOf(MOST_REPAIRS);
  if (worn >= 0) {
    const machine = `machines.${scenario.machines[worn].name}`;
    return `a cycle would hold over ${MOST_REPAIRS} repairs. Check ${machine}.failure.shape and its scale`;
  }
  if (cycle.runTime < 1e-100)
    return "this model leaves out nearly every cycle. Shorten the interval, or use the exact model";
  return undefined;
}

/** Kept aside, so that results stay plain data. Words need it, to check a rounded plan against the limits. */
export const PRICED_ON = new WeakMap<Evaluation, { line: Line; tolerance: number }>();

/** Past (27.4), a plan's count of bad units shipped means nothing, and can be negative. */
export const hasPrice = ({ violations }: Evaluation): boolean =>
  violations.every(({ limit }) => limit !== "sampleFits");

export function evaluateOn(line: Line, given: Plan, tolerance: number = 0): Evaluation {
  const plan = scheduled(given, line.scenario);
  const { sampleSize, acceptanceNumber, interval, restoreEvery } = plan;
  if (restoreEvery !== undefined)
    modelFor(validateScenario({ ...line.scenario, scheduledRestoration: restoreEvery }), line.modelName);
  const { model, account } = sampleSize > 0 ? line : routineLine(line);
  const rule = ruleOf(model, sampleSize, acceptanceNumber);
  const cycle = model.cycle(rule, interval, restoreEvery);
  const reason = outOfRange(line, rule, cycle, restoreEvery);
  if (reason) {
    throw new SamplingPlanError(
      `The plan N = ${sampleSize}, r = ${acceptanceNumber}, h = ${interval} has no price: ${reason}.`,
    );
  }
  const { costRate, availability, goodFraction, timeToSignal, costs, cycleTime } = account(cycle, sampleSize);
  const falseAlarmChance = takesSamples(plan) ? rule.alarm[0] : 0;
  const timeBetweenFalseAlarms = falseAlarmChance > RAREST_ALARM ? interval / falseAlarmChance : null;
  const measures = { costRate, availability, goodFraction, timeToSignal, falseAlarmChance, timeBetweenFalseAlarms };
  const perHour = { ...costs };
  for (const term of Object.keys(costs) as (keyof Costs)[]) perHour[term] /= cycleTime;
  const violations = excesses(line, plan, measures, tolerance)
    .filter(({ excess }) => excess > 0)
    .map(({ limit, required, actual }) => ({ limit, required, actual }));
  const priced: Evaluation = freeze({
    plan: { sampleSize, acceptanceNumber, interval, ...(restoreEvery && { restoreEvery }) },
    model: line.modelName,
    ...measures,
    runLengths: runLengthsOf(model, rule),
    feasible: violations.length === 0,
    violations,
    costs: perHour,
    cycle,
    ...(line.scenario.currency && { currency: line.scenario.currency }),
  });
  PRICED_ON.set(priced, { line, tolerance });
  return priced;
}

export interface EvaluateOptions {
  /** "exact" unless given. */
  readonly model?: ModelChoice;
}

/** What one plan costs on one line, and whether it meets the limits. */
export function evaluate(scenario: Scenario, plan: PlanLike, options: EvaluateOptions = {}): Evaluation {
  checkKeys("options", options, ["model"]);
  const line = prepareLine(scenario, options.model);
  return evaluateOn(line, readPlan(plan));
}
