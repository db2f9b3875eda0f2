// An exhaustive search that shares the optimiser's model and none of its reasoning.

import { type Rule, ruleOf } from "#lib/core/model/cycle";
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
