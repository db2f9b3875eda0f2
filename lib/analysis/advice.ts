// The data behind `bestPlan`: the best plan, its saving over the current one, and its probability of an alarm.

import { type Evaluation, hasPrice } from "../core/model/evaluate";
import { evaluate, optimize, solveScenario } from "./hosted";
import { splitPlan } from "../core/model/edits/plan-numbers";
import { apparentProportion } from "../core/model/inspection";
import { prepareLine } from "../core/model/line";
import { SamplingPlanError } from "../core/common/error";
import { inspects, type PlanWithNumbers } from "../core/scenario/plan";
import type { Scenario } from "../core/scenario/types";
import { checkKeys } from "../core/scenario/validate";
import { warn } from "./warnings";
import { operatingCharacteristic } from "../core/model/risks";
import { finishWatched } from "./progress";
import { linspace } from "./ranges";
import { GOAL_KEYS } from "../core/optimizer/goal";
import { type Design, OPTIMIZE_KEYS, type OptimizeOptions } from "../core/optimizer/optimize";
import { statusMessage } from "./rows";

/** The options of `bestPlan`. */
export interface AdviceOptions extends OptimizeOptions {
  /** The plan in use today. */
  readonly current?: PlanWithNumbers;
}

/** One point of the curve of alarm probability against proportion nonconforming. */
export type AlarmPoint = {
  /** The line's proportion nonconforming. */
  readonly badShare: number;
  /** The probability that one sample raises an alarm. */
  readonly alarmProbability: number;
};

/** The data of `bestPlan`. */
export interface Advice {
  readonly design: Design;
  readonly current?: Evaluation;
  /** The saving per hour over the current plan. It can be negative only if that plan breaks a limit or an option. */
  readonly saving?: number;
  /** The best plan's probability of an alarm against the proportion nonconforming. It is empty with no plan, or an edited model. */
  readonly alarmCurve: readonly AlarmPoint[];
  /** The curve's points with no machine shifted, and with all shifted. */
  readonly alarmMarks: readonly AlarmPoint[];
}

/** A plan's probability of an alarm over a range of proportions nonconforming, marked at the best and worst states. */
export function alarmPoints(scenario: Scenario, priced?: Evaluation): Pick<Advice, "alarmCurve" | "alarmMarks"> {
  // The curve is the binomial one, which an edited model may have replaced.
  if (!priced || priced.editedModel) return { alarmCurve: [], alarmMarks: [] };
  const { proportionsNonconforming } = prepareLine(scenario, priced.model).model;
  const [inControl, worst] = [
    proportionsNonconforming[0],
    proportionsNonconforming[proportionsNonconforming.length - 1],
  ];
  const at = (proportions: number[]): AlarmPoint[] =>
    operatingCharacteristic(
      priced.plan,
      proportions.map((p) => apparentProportion(scenario, p)),
    ).map(({ alarmChance }, i) => ({
      badShare: proportions[i],
      alarmProbability: inspects(priced.plan) ? alarmChance : 0,
    }));
  return { alarmCurve: at(linspace(0, Math.min(1, 1.6 * worst), 61)), alarmMarks: at([inControl, worst]) };
}

/** Finds the best plan, prices the current one if it is given, and adds what a person needs to judge them. */
export function advise(scenario: Scenario, adviceOptions: AdviceOptions = {}): Advice {
  checkKeys("options", adviceOptions, [...OPTIMIZE_KEYS, ...GOAL_KEYS, "current"]);
  const { current: plan, ...rest } = adviceOptions;
  const options = { ...rest, model: splitPlan(plan ?? {}, rest.model).model };
  const current = plan === undefined ? undefined : evaluate(scenario, plan, { model: options.model });
  const design = optimize(scenario, options);
  const { best } = design;
  return {
    design,
    ...(current && { current }),
    ...(current && hasPrice(current) && best && { saving: current.costRate - best.costRate }),
    ...alarmPoints(scenario, best),
  };
}

/** The best plan, for questions that cannot be asked without one. */
export function requireBest(scenario: Scenario, options: OptimizeOptions): Evaluation {
  const solution = finishWatched(solveScenario(scenario, options));
  const caution = statusMessage(solution);
  if (solution.best && caution) warn(`${caution} Read what bestPlan says before relying on this answer.`);
  if (solution.best) return solution.best;
  throw new SamplingPlanError(
    `No plan ${solution.searched ? "was found that " : ""}meets this scenario's limits. Relax one first: bestPlan or optimize says which, and how far.`,
  );
}
