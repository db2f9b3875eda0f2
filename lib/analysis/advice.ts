// What should I do?

import { evaluate, type Evaluation, hasPrice } from "../core/model/evaluate";
import { calledBad } from "../core/model/inspection";
import { prepareLine } from "../core/model/line";
import { SamplingPlanError } from "../core/common/error";
import { inspects, type PlanLike } from "../core/scenario/plan";
import type { Scenario } from "../core/scenario/types";
import { checkKeys } from "../core/scenario/validate";
import { warn } from "./warnings";
import { operatingCharacteristic } from "../core/model/risks";
import { linspace } from "./ranges";
import { type Design, optimize, OPTIMIZE_KEYS, type OptimizeOptions } from "../core/optimizer/optimize";
import { solveScenario, statusMessage } from "./rows";

export interface AdviceOptions extends OptimizeOptions {
  /** The plan in use today. */
  readonly current?: PlanLike;
}

export type AlarmPoint = {
  /** The line's share of bad units. */
  readonly badShare: number;
  /** That one sample stops the line. */
  readonly alarmProbability: number;
};

export interface Advice {
  readonly design: Design;
  readonly current?: Evaluation;
  /** Per hour, against the current plan. It can be negative only if that plan breaks a limit or an option. */
  readonly saving?: number;
  /** For the best plan. Empty if there is none. */
  readonly alarmCurve: readonly AlarmPoint[];
  /** The curve's points with no machine shifted, and with all shifted. */
  readonly alarmMarks: readonly AlarmPoint[];
}

export function alarmPoints(scenario: Scenario, priced?: Evaluation): Pick<Advice, "alarmCurve" | "alarmMarks"> {
  if (!priced) return { alarmCurve: [], alarmMarks: [] };
  const { badShares } = prepareLine(scenario, priced.model).model;
  const [calm, worst] = [badShares[0], badShares[badShares.length - 1]];
  const at = (shares: number[]): AlarmPoint[] =>
    operatingCharacteristic(
      priced.plan,
      shares.map((share) => calledBad(scenario, share)),
    ).map(({ alarmChance }, i) => ({ badShare: shares[i], alarmProbability: inspects(priced.plan) ? alarmChance : 0 }));
  return { alarmCurve: at(linspace(0, Math.min(1, 1.6 * worst), 61)), alarmMarks: at([calm, worst]) };
}

export function advise(scenario: Scenario, adviceOptions: AdviceOptions = {}): Advice {
  checkKeys("options", adviceOptions, [...OPTIMIZE_KEYS, "current"]);
  const { current: plan, ...options } = adviceOptions;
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
  const solution = solveScenario(scenario, options);
  const doubt = statusMessage(solution);
  if (solution.best && doubt) warn(`${doubt} Read what bestPlan says before relying on this answer.`);
  if (solution.best) return solution.best;
  throw new SamplingPlanError(
    "No plan meets this scenario's limits. Relax one first: bestPlan or optimize says which, and how far.",
  );
}
