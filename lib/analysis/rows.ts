// A result as one flat row, for sweeps, batches and comparisons.

import { COST_TERMS } from "../core/model/accounts";
import { CYCLE_COUNTS, CYCLE_LISTS, HELD_COUNTS } from "../core/model/cycle";
import { openDecisions, planFor } from "../core/model/dependencies";
import { CONTRADICTS } from "../core/model/identities";
import { BREAKDOWN, type Evaluation, evaluateOn, hasPrice } from "../core/model/evaluate";
import { isEdited } from "../core/model/edits/edited-model";
import { FormulaError } from "../core/model/edits/formula";
import { formulasOf, type Goal, type ReadGoal } from "../core/optimizer/goal";
import { judge } from "../core/optimizer/plan-scores";
import { prepareLine } from "../core/model/line";
import { type OptimizeOptions, settingsOf, type Solution, solve } from "../core/optimizer/optimize";
import { isPractical } from "../core/optimizer/practical";
import type { Caution } from "../core/optimizer/verdict";
import { attemptInSteps, SamplingPlanError } from "../core/common/error";
import { checkCanAlarm, withImpliedRule } from "../core/scenario/plan";
import type { Steps } from "../core/common/long-work";
import { sum } from "../core/common/lists";
import type { Plan, Scenario } from "../core/scenario/types";

/** One value in a table. */
export type Cell = string | number | boolean | null;
/** A table as a list of rows. */
export type Rows = readonly Readonly<Record<string, Cell>>[];

/** The result columns of a row. The plan and its measures are `null` where there is no plan. */
export type Outcome = {
  /** The outcome of the search. "priced" means that every decision was given, so there was no search. */
  readonly status: Solution["status"] | "priced" | "invalid";
  readonly sampleSize: number | null;
  readonly acceptanceNumber: number | null;
  readonly interval: number | null;
  /** T, in hours. Only a plan with a schedule has it. */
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
  /** Why there is no plan, why sampling is the wrong tool, why the search was capped or gives only the best found, or which limits a priced plan breaks. */
  readonly message: string;
  /** The line's currency, if it names one. */
  readonly currency?: string;
};

/** One row of a sweep: the inputs that were changed, then the plan and its measures. Times are in hours. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- With `Cell`, a cell that says `row.C_LP > 2` would not compile.
export type Row = Outcome & { readonly [parameter: string]: any };

const CAPS = {
  maxSampleSize: "The search stopped at maxSampleSize; a larger sample may do better.",
  interval:
    "The cost keeps falling as the line runs longer between restorations; the search stopped at its longest interval.",
  work: "The search stopped at its limit on work; a better plan may exist.",
};

const CAUTIONS: Readonly<Record<Caution["kind"], string>> = {
  noInspection: "It is cheapest not to inspect at all.",
  standing: "The line costs less stopped than running.",
  screening: "The plan screens a large fraction of all units. Pass { practical: true } for one that samples.",
};

/** A search of the practical plans cannot tell whether some other plan beats not inspecting. */
export const NO_PRACTICAL_GAIN = "No practical plan that samples costs less than not inspecting at all.";

/** The words with which each row of a search without bounds begins its message. */
export const BEST_FOUND = "This is the best found, with no proof that it is optimal.";

/** What to call the plans that a search covered. */
export const planNoun = ({ practicalOnly }: Solution): string => (practicalOnly ? "practical plan" : "plan");

/** Says which cap ended a search, or is empty if none did. */
export function capMessage({ cappedBy, gap, objectiveName }: Solution): string {
  if (objectiveName && cappedBy === "interval")
    return `${CAPS.interval.replace("cost keeps falling", "objective keeps improving")} Set a limit on time to signal, such as vary(line, { L: 3 }).`;
  if (gap)
    return `Very many plans cost nearly the same. None beats the one found by over ${Number((100 * gap).toPrecision(1))}%.`;
  return cappedBy ? CAPS[cappedBy] : "";
}

/** A sentence for each of a model's own decisions that ended at an edge of its range. */
export const edgeMessages = ({ atEdge = [], best, searched }: Solution): string[] =>
  atEdge.map((name) => {
    const [value, [low, high]] = [best!.plan.decided![name], searched!.decided![name]];
    const [edge, side] = value - low < high - value ? ["bottom", "below"] : ["top", "above"];
    return `${name} ended at the ${edge} of its range, ${edge === "top" ? high : low}. If values ${side} that are possible, widen the range.`;
  });

/** A solution's cautions and caps in words, or that it has no plan. */
export const statusMessage = (solution: Solution): string =>
  solution.status === "infeasible"
    ? solution.searched
      ? `No ${planNoun(solution)} was found that meets the limits.`
      : `No ${planNoun(solution)} meets the limits.`
    : [
        ...solution.cautions.map(({ kind }) =>
          kind === "noInspection" && solution.practicalOnly ? NO_PRACTICAL_GAIN : CAUTIONS[kind],
        ),
        capMessage(solution),
        ...edgeMessages(solution),
        solution.best?.breakdown,
        solution.best?.contradiction,
        solution.searched?.passedOver ? `Some plans were passed over. ${solution.searched.passedOver}` : "",
      ]
        .filter(Boolean)
        .join(" ");

/** The words with which a message starts to say that its row's numbers may be wrong. */
export const DOUBTS = [BREAKDOWN, CONTRADICTS];

/** For each such doubt that some rows raise, how many do, and what the first of them says. */
export const doubtsIn = (rows: Rows): { count: number; message: string }[] =>
  DOUBTS.flatMap((words) => {
    const messages = rows.map(({ message }) => String(message)).filter((message) => message.includes(words));
    return messages
      .slice(0, 1)
      .map((first) => ({ count: messages.length, message: first.slice(first.indexOf(words)) }));
  });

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

/** The values of a model's own decisions in a plan. They are the last of a row's columns. */
export const decidedCells = (priced?: Evaluation): Readonly<Record<string, number>> => priced?.plan.decided ?? {};

/** A result as a row's columns. `conditions` are the user's own constraints that a priced plan breaks. */
export function outcomeOf(
  result: Solution | Evaluation | SamplingPlanError,
  conditions: readonly string[] = [],
): Outcome {
  if (result instanceof SamplingPlanError)
    return { status: "invalid", ...planCells(), binding: "", message: result.message };
  if ("status" in result)
    return {
      status: result.status,
      ...planCells(result.best),
      binding: [...result.binding, ...(result.bindingConditions ?? [])].join(", "),
      message: result.best && result.searched ? `${BEST_FOUND} ${statusMessage(result)}`.trim() : statusMessage(result),
      ...decidedCells(result.best),
    };
  const broken = [...result.violations.map(({ limit }) => limit), ...conditions].join(", ");
  return {
    status: "priced",
    ...planCells(result),
    feasible: broken === "",
    binding: "",
    message: [
      broken && `Breaks ${broken}${hasPrice(result) ? "" : ", so its price means nothing"}.`,
      result.breakdown,
      result.contradiction,
    ]
      .filter(Boolean)
      .join(" "),
    ...decidedCells(result),
  };
}

/** Every cost term and cycle quantity, so that any objective is a column. Lists over the machines come summed, and then one by one. */
function detailCells({ machines, containment }: Scenario, model: unknown, priced?: Evaluation): Record<string, Cell> {
  const { costs, cycle } = priced && hasPrice(priced) ? priced : ({} as Partial<Evaluation>);
  const hasRemainder = isEdited(model) && model.edits.some(({ name }) => name === "CC" || name === "LRCR");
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
    ...(hasRemainder ? [["costs.other", costs ? (costs.other ?? 0) : null]] : []),
  ]);
}

/** The options that each row of a sweep is solved with. */
export interface RowOptions extends OptimizeOptions {
  /** Whether to add columns such as "costs.inspection" and "cycle.runTime" after the others. The default is false. */
  readonly details?: boolean;
}

/** Those options with their goal read. */
export type ReadOptions = Omit<RowOptions, keyof Goal> & { readonly goal?: ReadGoal };

/** Optimises the decisions that are not `held`. Bad input ends up in the row, so that the other rows still run. */
export function* solveRow(
  base: Scenario,
  build: () => Scenario,
  { details, goal, ...options }: ReadOptions,
  given: Partial<Plan> = {},
): Steps<Outcome> {
  const held = withImpliedRule(given);
  let own: ReturnType<typeof judge> | undefined;
  const outside: string[] = [];
  function* work(): Steps<Solution | Evaluation> {
    const [line, settings] = [prepareLine(build(), options.model), { ...settingsOf(options), goal }];
    checkCanAlarm(held);
    const isOpen =
      !("sampleSize" in held && "interval" in held) || openDecisions(line, held, formulasOf(goal)).length > 0;
    if (isOpen) return yield* solve(line, { ...settings, held });
    const priced = evaluateOn(line, planFor(line, held), settings.tolerance);
    if (settings.goal) own = judge(line, settings, priced.plan);
    if (settings.practical && !isPractical(priced.plan, line.scenario)) outside.push("practical");
    return priced;
  }
  const result = yield* attemptInSteps(work());
  // A mistake in a formula is the same in every row.
  if (result instanceof FormulaError) throw result;
  const outcome = outcomeOf(result, [...(own?.broken ?? []), ...outside]);
  const hasObjective = goal?.objective !== undefined;
  if (!details && !hasObjective) return outcome;
  return {
    ...outcome,
    ...(details &&
      detailCells(
        base,
        options.model,
        result instanceof SamplingPlanError ? undefined : "status" in result ? result.best : result,
      )),
    ...(hasObjective && { objective: own?.objective ?? ("objective" in result ? result.objective : null) }),
  };
}
