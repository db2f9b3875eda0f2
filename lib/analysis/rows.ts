// A result as one flat row, for sweeps, batches and comparisons.

import { COST_TERMS } from "../core/model/accounts";
import { CYCLE_COUNTS, CYCLE_LISTS, HELD_COUNTS } from "../core/model/cycle";
import { type Evaluation, evaluateOn, hasPrice } from "../core/model/evaluate";
import { prepareLine } from "../core/model/line";
import { type OptimizeOptions, settingsOf, type Solution, solve } from "../core/optimizer/optimize";
import type { Caution } from "../core/optimizer/verdict";
import { attempt, SamplingPlanError } from "../core/common/error";
import { checkCanAlarm, DECISIONS, withImpliedRule } from "../core/scenario/plan";
import { sum } from "../core/common/lists";
import type { Plan, Scenario } from "../core/scenario/types";

export type Cell = string | number | boolean | null;
export type Rows = readonly Readonly<Record<string, Cell>>[];

/** The keys under which a case or a variant may carry a name of its own. */
export const LABELS = /^(?:variant|name|scenario|label|case)$/;

/** The plan and its measures are `null` where there is no plan. */
export type Outcome = {
  /** "priced" means that all three decisions were given, so there was no search. */
  readonly status: Solution["status"] | "priced" | "invalid";
  readonly sampleSize: number | null;
  readonly acceptanceNumber: number | null;
  readonly interval: number | null;
  /** Only if the plan has a schedule. */
  readonly restoreEvery?: number;
  readonly costRate: number | null;
  readonly availability: number | null;
  readonly goodFraction: number | null;
  readonly timeToSignal: number | null;
  readonly falseAlarmChance: number | null;
  /** Whether the row has a plan that meets every limit. */
  readonly feasible: boolean;
  /** The constraints that bind, separated by commas. */
  readonly binding: string;
  /** Why there is no plan, why sampling is the wrong tool, why the search was capped, or which limits a priced plan breaks. */
  readonly message: string;
  /** Only if the line names one. */
  readonly currency?: string;
};

/** What was changed, then the outcome. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- With `Cell`, a cell that says `row.C_LP > 2` would not compile.
export type Row = Outcome & { readonly [parameter: string]: any };

const CAPS = {
  maxSampleSize: "The search stopped at maxSampleSize; a larger sample may do better.",
  interval: "The cost keeps falling as inspection gets rarer; the search stopped at its longest interval.",
  work: "The search stopped at its limit on work; a better plan may exist.",
};

const CAUTIONS: Readonly<Record<Caution["kind"], string>> = {
  noInspection: "It is cheapest not to inspect at all.",
  standing: "The line costs less standing than running.",
  screening: "The plan screens a large share of all units.",
};

export function capMessage({ cappedBy, gap }: Solution): string {
  if (gap)
    return `Very many plans cost nearly the same. None beats the one found by over ${Number((100 * gap).toPrecision(1))}%.`;
  return cappedBy ? CAPS[cappedBy] : "";
}

export const statusMessage = (solution: Solution): string =>
  solution.status === "infeasible"
    ? "No plan meets the limits."
    : [...solution.cautions.map(({ kind }) => CAUTIONS[kind]), capMessage(solution)].join(" ").trim();

/** A plan and its measures, side by side. */
export const planCells = (priced?: Evaluation): Omit<Outcome, "status" | "binding" | "message"> => ({
  sampleSize: priced?.plan.sampleSize ?? null,
  acceptanceNumber: priced?.plan.acceptanceNumber ?? null,
  interval: priced?.plan.interval ?? null,
  ...(priced?.plan.restoreEvery && { restoreEvery: priced.plan.restoreEvery }),
  costRate: priced?.costRate ?? null,
  availability: priced?.availability ?? null,
  goodFraction: priced?.goodFraction ?? null,
  timeToSignal: priced?.timeToSignal ?? null,
  falseAlarmChance: priced?.falseAlarmChance ?? null,
  feasible: priced?.feasible ?? false,
  ...(priced?.currency && { currency: priced.currency }),
});

export function outcomeOf(result: Solution | Evaluation | SamplingPlanError): Outcome {
  if (result instanceof SamplingPlanError)
    return { status: "invalid", ...planCells(), binding: "", message: result.message };
  if ("status" in result)
    return {
      status: result.status,
      ...planCells(result.best),
      binding: result.binding.join(", "),
      message: statusMessage(result),
    };
  const broken = result.violations.map(({ limit }) => limit).join(", ");
  return {
    status: "priced",
    ...planCells(result),
    binding: "",
    message: broken && `Breaks ${broken}${hasPrice(result) ? "" : ", so its price means nothing"}.`,
  };
}

export const solveScenario = (scenario: Scenario, options: OptimizeOptions): Solution =>
  solve(prepareLine(scenario, options.model), settingsOf(options));

/** Every cost term and cycle quantity, so that any objective is a column. Lists over the machines come summed, and then one by one. */
function detailCells({ machines, containment }: Scenario, priced?: Evaluation): Record<string, Cell> {
  const { costs, cycle } = priced && hasPrice(priced) ? priced : ({} as Partial<Evaluation>);
  return Object.fromEntries([
    ...COST_TERMS.map((term) => [`costs.${term}`, costs?.[term] ?? null]),
    ...CYCLE_COUNTS.map((key) => [`cycle.${key}`, cycle?.[key] ?? null]),
    ["cycle.totalTime", cycle ? cycle.runTime / priced!.availability : null],
    ...CYCLE_LISTS.flatMap((key) => [
      [`cycle.${key}`, cycle ? sum(cycle[key]) : null],
      ...machines.map(({ name }, m) => [`cycle.${key}.${name}`, cycle?.[key][m] ?? null]),
    ]),
    ["timeBetweenFalseAlarms", priced?.timeBetweenFalseAlarms ?? null],
    ...(containment || costs?.sorting !== undefined
      ? [["costs.sorting", costs?.sorting ?? null], ...HELD_COUNTS.map((key) => [`cycle.${key}`, cycle?.[key] ?? null])]
      : []),
  ]);
}

export interface RowOptions extends OptimizeOptions {
  /** Adds columns such as "costs.inspection" and "cycle.runTime" after the others. */
  readonly details?: boolean;
}

/** Optimises the decisions that are not `held`. Bad input ends up in the row, so that the other rows still run. */
export function solveRow(
  base: Scenario,
  build: () => Scenario,
  { details, ...options }: RowOptions,
  given: Partial<Plan> = {},
): Outcome {
  const held = withImpliedRule(given);
  const result = attempt(() => {
    const [line, settings] = [prepareLine(build(), options.model), settingsOf(options)];
    checkCanAlarm(held);
    return DECISIONS.every((key) => key in held)
      ? evaluateOn(line, held as Plan, settings.tolerance)
      : solve(line, { ...settings, held });
  });
  if (!details) return outcomeOf(result);
  return {
    ...outcomeOf(result),
    ...detailCells(base, result instanceof SamplingPlanError ? undefined : "status" in result ? result.best : result),
  };
}
