// A search's result as one flat row, for sweeps, batches and comparisons.

import { prepareLine } from "../model/line";
import { attempt, SamplingPlanError } from "../scenario/error";
import type { Scenario } from "../scenario/types";
import { type OptimizeOptions, settingsOf, type Solution, solve } from "../optimizer/optimize";

export type Cell = string | number | boolean | null;

/** The plan and its measures are `null` where there is no plan. */
export type Outcome = {
  readonly status: Solution["status"] | "invalid";
  readonly sampleSize: number | null;
  readonly acceptanceNumber: number | null;
  readonly interval: number | null;
  readonly costRate: number | null;
  readonly availability: number | null;
  readonly goodFraction: number | null;
  readonly timeToSignal: number | null;
  /** The constraints that bind, separated by commas. */
  readonly binding: string;
  /** Why the row is not "optimal". */
  readonly message: string;
};

/** What was changed, then the outcome. */
export type Row = Outcome & { readonly [parameter: string]: Cell };

const CAPS = {
  maxSampleSize: "The search stopped at maxSampleSize; a larger sample may do better.",
  interval: "The cost keeps falling as inspection gets rarer; the search stopped at its longest interval.",
  work: "The search stopped at its limit on work; a better plan may exist.",
};

export function statusMessage({ cappedBy, gap, best }: Solution): string {
  if (gap)
    return `Very many plans cost nearly the same. None beats this one by over ${Number((100 * gap).toPrecision(1))}%.`;
  return cappedBy ? CAPS[cappedBy] : best ? "" : "No plan meets the limits.";
}

export function outcomeOf(result: Solution | SamplingPlanError): Outcome {
  const invalid = result instanceof SamplingPlanError;
  const best = invalid ? undefined : result.best;
  return {
    status: invalid ? "invalid" : result.status,
    sampleSize: best?.plan.sampleSize ?? null,
    acceptanceNumber: best?.plan.acceptanceNumber ?? null,
    interval: best?.plan.interval ?? null,
    costRate: best?.costRate ?? null,
    availability: best?.availability ?? null,
    goodFraction: best?.goodFraction ?? null,
    timeToSignal: best?.timeToSignal ?? null,
    binding: invalid ? "" : result.binding.join(", "),
    message: invalid ? result.message : statusMessage(result),
  };
}

export const solveScenario = (scenario: Scenario, options: OptimizeOptions): Solution =>
  solve(prepareLine(scenario, options.model), settingsOf(options));

/** Bad input ends up in the row, so that the other rows still run. */
export const solveRow = (build: () => Scenario, options: OptimizeOptions): Outcome =>
  outcomeOf(attempt(() => solveScenario(build(), options)));
