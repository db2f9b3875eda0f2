// What if my estimates are wrong?

import { type ConstraintName, evaluate, LIMIT_NAMES } from "../core/model/evaluate";
import { Random } from "../core/common/random";
import { checkSeed } from "../core/model/simulator/simulate";
import { type Percentiles, percentiles } from "../core/common/statistics";
import { refuse } from "../core/common/error";
import { type PlanLike, readPlan } from "../core/scenario/plan";
import type { Plan, Scenario } from "../core/scenario/types";
import { checkInteger, checkKeys, isRecord, validateScenario } from "../core/scenario/validate";
import { findTargets, readChange, setTargets } from "./vary";
import { requireBest } from "./advice";
import { OPTIMIZE_KEYS, type OptimizeOptions } from "../core/optimizer/optimize";
import { mapWithProgress } from "./progress";
import { solveScenario } from "./rows";

/** For each uncertain input, its lowest and highest value. Inputs are drawn evenly and independently. */
export type Ranges = Readonly<Record<string, readonly (number | string)[]>>;

export interface UncertaintyOptions extends OptimizeOptions {
  /** The plan to test: the scenario's best unless given. */
  readonly plan?: PlanLike;
  /** 300 unless given. */
  readonly draws?: number;
  /** 1 unless given. */
  readonly seed?: number;
}

export interface Draw {
  readonly inputs: Readonly<Record<string, number>>;
  readonly costRate: number;
  readonly broken: readonly ConstraintName[];
  /** The cost above that of this draw's own best plan: below 0 only by breaking a limit, `null` if it has no plan. */
  readonly regret: number | null;
}

export interface Uncertainty {
  readonly plan: Plan;
  readonly draws: readonly Draw[];
  readonly costRate: Percentiles;
  /** Over the draws that have a plan. */
  readonly regret: Percentiles | null;
  readonly chanceOfBreaking: Readonly<Partial<Record<ConstraintName, number>>>;
  readonly chanceOfNoPlan: number;
}

export async function uncertainty(
  scenario: Scenario,
  ranges: Ranges,
  allOptions: UncertaintyOptions = {},
): Promise<Uncertainty> {
  checkKeys("options", allOptions, [...OPTIMIZE_KEYS, "plan", "draws", "seed"]);
  const { plan: given, draws: count = 300, seed = 1, ...options } = allOptions;
  checkInteger("draws", count, 2, 100_000);
  checkSeed(seed);
  const names = isRecord(ranges) ? Object.keys(ranges) : [];
  if (names.length === 0) refuse("ranges", ranges, 'an object such as { "falseAlarm.time": ["10 min", "30 min"] }');
  const targets = findTargets(names, validateScenario(scenario));
  const ends = names.map((name, i) => {
    const range = ranges[name];
    const [low, high] =
      Array.isArray(range) && range.length === 2
        ? range.map((end) => readChange(scenario, name, targets[i].field, end))
        : [];
    return typeof low === "number" && typeof high === "number" && low <= high
      ? [low, high]
      : refuse(name, String(range), "a range: [lowest, highest]");
  });
  const scenarioAt = (values: readonly number[]): Scenario => setTargets(scenario, targets, values);
  // The corner at which a shifted share could fall below its in-control one.
  validateScenario(
    scenarioAt(ends.map((range, i) => range[targets[i].field.path === "nonconforming.inControl" ? 1 : 0])),
  );

  const plan = given === undefined ? requireBest(scenario, options).plan : readPlan(given);
  const random = new Random(seed);
  const points = Array.from({ length: count }, () => ends.map(([low, high]) => low + (high - low) * random.uniform()));
  const draws = await mapWithProgress("Draws", points, (values): Draw => {
    const moved = scenarioAt(values);
    const { costRate, violations } = evaluate(moved, plan, { model: options.model });
    const { best } = solveScenario(moved, options);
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
