// A Monte Carlo analysis of uncertain inputs: the data behind `robustness`.

import { planFor } from "../core/model/dependencies";
import { readPlanFor } from "../core/model/edits/plan-numbers";
import { type ConstraintName, evaluateOn, LIMIT_NAMES } from "../core/model/evaluate";
import { prepareLine } from "../core/model/line";
import { solveScenario } from "./hosted";
import { Random } from "../core/common/random";
import { checkSeed } from "../core/model/simulate";
import { type Percentiles, percentiles } from "../core/common/statistics";
import { throwInvalid } from "../core/common/error";
import type { PlanWithNumbers } from "../core/scenario/plan";
import type { Plan, Scenario } from "../core/scenario/types";
import { checkInteger, checkKeys, isRecord, validateScenario } from "../core/scenario/validate";
import { checkFollowed } from "./ignored-inputs";
import { findInputs, readInput, withInputs } from "./inputs";
import { requireBest } from "./advice";
import { OPTIMIZE_KEYS, type OptimizeOptions } from "../core/optimizer/optimize";
import { mapWithProgress } from "./progress";

/** For each uncertain input, its lowest and highest value. Inputs are drawn uniformly and independently. */
export type Ranges = Readonly<Record<string, readonly (number | string)[]>>;

/** The options of `robustness`. */
export interface UncertaintyOptions extends OptimizeOptions {
  /** The plan to test. The default is the scenario's best. */
  readonly plan?: PlanWithNumbers;
  /** The number of random lines to draw. The default is 300. */
  readonly draws?: number;
  /** The seed of the random numbers. The default is 1. */
  readonly seed?: number;
}

/** How the plan fares under one random draw of the inputs. */
export interface Draw {
  readonly inputs: Readonly<Record<string, number>>;
  readonly costRate: number;
  readonly broken: readonly ConstraintName[];
  /**
   * The cost per hour above that of this draw's own best plan, or `null` if it has none. It is negative only if the
   * plan breaks a limit.
   */
  readonly regret: number | null;
}

/** The data of `robustness`. */
export interface Uncertainty {
  readonly plan: Plan;
  readonly draws: readonly Draw[];
  readonly costRate: Percentiles;
  /** The percentiles of the regret, over the draws that have a plan. */
  readonly regret: Percentiles | null;
  readonly chanceOfBreaking: Readonly<Partial<Record<ConstraintName, number>>>;
  readonly chanceOfNoPlan: number;
}

/** Prices one plan under seeded random draws of the inputs, against each draw's own best plan. */
export async function uncertainty(
  scenario: Scenario,
  ranges: Ranges,
  allOptions: UncertaintyOptions = {},
): Promise<Uncertainty> {
  checkKeys("options", allOptions, [...OPTIMIZE_KEYS, "plan", "draws", "seed"]);
  const { plan: given, draws: count = 300, seed = 1, ...rest } = allOptions;
  const [typed, model] = readPlanFor(given === undefined ? {} : given, rest.model);
  const options = { ...rest, model };
  checkInteger("draws", count, 2, 100_000);
  checkSeed(seed);
  const names = isRecord(ranges) ? Object.keys(ranges) : [];
  if (names.length === 0)
    throwInvalid("ranges", ranges, 'an object such as { "falseAlarm.time": ["10 min", "30 min"] }');
  const targets = findInputs(names, validateScenario(scenario), [model]);
  checkFollowed(scenario, Object.fromEntries(names.map((name, i) => [name, targets[i]])), [model]);
  const ends = names.map((name, i) => {
    const range = ranges[name];
    const [low, high] =
      Array.isArray(range) && range.length === 2 ? range.map((end) => readInput(scenario, name, targets[i], end)) : [];
    return typeof low === "number" && typeof high === "number" && low <= high
      ? [low, high]
      : throwInvalid(name, String(range), "a range: [lowest, highest]");
  });
  const scenarioAt = (values: readonly number[]): Scenario => withInputs(scenario, model, targets, values)[0];
  // This checks the corner of the ranges at which a shifted proportion could fall below its in-control one.
  validateScenario(
    scenarioAt(ends.map((range, i) => range[targets[i].field.path === "nonconforming.inControl" ? 1 : 0])),
  );

  const plan = given === undefined ? requireBest(scenario, options).plan : planFor(prepareLine(scenario, model), typed);
  const random = new Random(seed);
  const points = Array.from({ length: count }, () => ends.map(([low, high]) => low + (high - low) * random.uniform()));
  const draws = await mapWithProgress("Draws", points, async (values, job): Promise<Draw> => {
    const [moved, changed] = withInputs(scenario, model, targets, values);
    const { costRate, violations } = evaluateOn(prepareLine(moved, changed), plan);
    const { best } = await job.finish(solveScenario(moved, { ...options, model: changed }));
    return {
      inputs: Object.fromEntries(names.map((name, i) => [name, values[i]])),
      costRate,
      broken: violations.map(({ limit }) => limit),
      regret: best ? costRate - best.costRate : null,
    };
  });

  const regrets = draws.flatMap(({ regret }) => regret ?? []);
  const { limits } = scenarioAt(points[0]);
  const constraints = [...LIMIT_NAMES.filter((name) => limits[name] !== undefined), "sampleFits" as const];
  return {
    plan,
    draws,
    costRate: percentiles(draws.map(({ costRate }) => costRate)),
    regret: regrets.length > 0 ? percentiles(regrets) : null,
    chanceOfBreaking: Object.fromEntries(
      constraints.map((name) => [name, draws.filter(({ broken }) => broken.includes(name)).length / count]),
    ),
    chanceOfNoPlan: (count - regrets.length) / count,
  };
}
