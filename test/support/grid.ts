// An exhaustive search that shares the optimiser's model and none of its reasoning.

import { type Rule, ruleOf } from "#lib/core/model/cycle";
import { evaluateOn, type EvaluateOptions } from "#lib/core/model/evaluate";
import { type ModelName, prepareLine } from "#lib/core/model/line";
import type { Plan, Scenario } from "#lib/core/scenario/types";

export interface Result {
  readonly plan?: Plan;
  readonly cost: number;
}

export interface GridOptions {
  readonly model?: ModelName;
  readonly maxSampleSize?: number;
  readonly maxAcceptance?: number;
  readonly points?: number;
}

/**
 * It is given every fair advantage: the scenario is checked once, binomial tails are found once for each (N, r),
 * (27.4) once for each interval, and the time to signal is tested before the cost is worked out.
 */
export function gridSearch(scenario: Scenario, options: GridOptions = {}): Result {
  const { maxSampleSize = 80, maxAcceptance = 14, points = 250 } = options;
  const { model, account, capacity } = prepareLine(scenario, options.model);
  const { minAvailability = 0, minGoodFraction = -Infinity, maxTimeToSignal = Infinity } = scenario.limits;
  const [shortest, longest] = [0.02, 50];
  const ratio = (longest / shortest) ** (1 / (points - 1));
  const intervals = Array.from({ length: points }, (_, i) => shortest * ratio ** i);
  const capacities = intervals.map(capacity);

  let best = { cost: Infinity, interval: 0, rule: undefined as Rule | undefined };
  function consider(rule: Rule, interval: number, fits: number): void {
    if (rule.sampleSize > fits || model.timeToSignal(rule, interval) > maxTimeToSignal) return;
    const { costRate, availability, goodFraction } = account(model.cycle(rule, interval), rule.sampleSize);
    if (availability >= minAvailability && goodFraction >= minGoodFraction && costRate < best.cost) {
      best = { cost: costRate, interval, rule };
    }
  }

  for (let sampleSize = 1; sampleSize <= maxSampleSize; sampleSize++) {
    for (let acceptance = 0; acceptance < sampleSize && acceptance <= maxAcceptance; acceptance++) {
      const rule = ruleOf(model, sampleSize, acceptance);
      for (let i = 0; i < points; i++) consider(rule, intervals[i], capacities[i]);
    }
  }
  const { rule } = best;
  if (!rule) return { cost: Infinity };
  for (let factor = ratio; factor > 1 + 1e-10; factor = Math.sqrt(factor)) {
    for (const interval of [best.interval / factor, best.interval * factor])
      consider(rule, interval, capacity(interval));
  }
  return {
    cost: best.cost,
    plan: { sampleSize: rule.sampleSize, acceptanceNumber: rule.acceptanceNumber, interval: best.interval },
  };
}

const practicalRange = ({ machines }: Scenario): { rate: number; longest: number } => ({
  rate: Math.min(...machines.map(({ productionRate }) => productionRate)) / 5,
  longest: 1 / machines.reduce((sum, { shiftRate }) => sum + shiftRate, 0),
});

/** Whether a plan inspects at most a fifth of the units, at least once in the mean time to a shift. */
export function isInRange(scenario: Scenario, { sampleSize, interval, restoreEvery }: Plan): boolean {
  const { rate, longest } = practicalRange(scenario);
  return interval <= longest * (1 + 1e-9) && (restoreEvery === interval || sampleSize <= rate * interval * (1 + 1e-9));
}

/** The least cost on a coarse grid of practical plans with no schedule, or Infinity if none meets the limits. */
export function cheapestPractical(scenario: Scenario, options: EvaluateOptions = {}): number {
  const { rate, longest } = practicalRange(scenario);
  const line = prepareLine(scenario, options.model);
  let least = Infinity;
  for (const sampleSize of [1, 2, 3, 5, 8, 13, 20, 32, 50, 80, 125, 200, 500])
    for (const acceptanceNumber of [0, 1, 2, 3, 5, 8].filter((r) => r < sampleSize))
      for (const interval of [sampleSize / rate, ...Array.from({ length: 24 }, (_, i) => longest / 1.5 ** i)]) {
        if (interval > longest || interval < sampleSize / rate) continue;
        const { feasible, costRate } = evaluateOn(line, { sampleSize, acceptanceNumber, interval });
        if (feasible) least = Math.min(least, costRate);
      }
  return least;
}
