import { attempt, throwInvalid } from "../common/error";
import { type PlanLike, readPlan } from "../scenario/plan";
import type { Scenario } from "../scenario/types";
import { checkKeys } from "../scenario/validate";
import { definitionsOf, type ModelWithEdits } from "./edits/edit-model";
import { Spreadsheet } from "./edits/spreadsheet";
import { evaluate, evaluateOn, type EvaluateOptions } from "./evaluate";
import { checkPaperLine, type ModelChoice, type ModelName, prepareLine } from "./line";
import { AUXILIARY, NOTATION } from "./paper/notation";
import { type InputName, inputsOf, spelledOut } from "./paper/quantities";

/** The value of each quantity that the paper names. A name is the paper's symbol without underscores or E[ ], such as `MN1` for E[MN_1]. */
export type Equations = Readonly<Record<keyof typeof NOTATION, number>> & { readonly currency?: string };

/** The decisions, the inputs and the other names in scope, which `equations` gives after the paper's quantities. */
export type EquationInputs = Readonly<Record<"N" | "r" | "h" | InputName | keyof typeof AUXILIARY, number>> &
  Readonly<Partial<Record<"A" | "W" | "L", number>>>;

/** The hidden properties of `Equations` that its display uses. */
export interface Source {
  readonly model?: ModelName;
  readonly edited?: ModelWithEdits;
  readonly exactCostRate?: number;
}

/** The options of `equations`. */
export interface EquationsOptions extends EvaluateOptions {
  /** The model: "paper-model-1" (the default), "paper-model-2", "exact", or one from `editModel`. */
  readonly model?: ModelChoice;
}

/**
 * Every quantity that the paper names, for one plan on a line of two machines, then the decisions and the inputs.
 * Model 2 has 0 for the terms that it
 * drops. `ARL0` is Infinity if the line cannot raise a false alarm.
 * @param plan N units every h hours, with an alarm if more than r are nonconforming.
 * @example const { alpha, LRCR } = equations(paperExample, { N: 5, r: 1, h: 0.428 });
 */
export function equations(
  scenario: Scenario,
  plan: PlanLike,
  options: EquationsOptions = {},
): Equations & EquationInputs {
  checkKeys("options", options, ["model", "tolerance", "minSampleSize"]);
  const count = scenario?.machines?.length ?? 2;
  if (count !== 2) throwInvalid("machines.length", count, "2 for the paper's equations; evaluate takes any line");
  const line = prepareLine(scenario, options.model ?? "paper-model-1");
  const { restoreEvery = scenario.scheduledRestoration, ...decisions } = readPlan(plan);
  const { sampleSize: N, acceptanceNumber: r, interval: h } = decisions;
  checkPaperLine(
    { ...scenario, limits: {}, scheduledRestoration: restoreEvery },
    "for the paper's equations; evaluate takes any line",
  );
  if (N === 0)
    throwInvalid("plan.sampleSize (N)", N, "1 or more, as the paper has no routine check; evaluate prices one");
  evaluate(scenario, plan, { model: options.model ?? line.modelName }); // This throws for a plan that has no price.

  const scope = (line.sheet ?? new Spreadsheet(definitionsOf(scenario, line.modelName))).set(N, r, h);
  const inputs = inputsOf(scenario).flatMap(([symbol, value]) =>
    value === undefined ? [] : [symbol, spelledOut(symbol)],
  );
  const defined = line.edited?.edits.map(({ name }) => name) ?? [];
  const names = [...Object.keys(NOTATION), "N", "r", "h", ...inputs, ...Object.keys(AUXILIARY), ...defined];
  const values = Object.fromEntries(names.map((name) => [name, scope[name]])) as Equations & EquationInputs;

  // These hidden properties serve the display, and are not quantities of the paper.
  const exactCostRate = (): number | undefined => {
    const priced = attempt(() => evaluateOn(prepareLine(scenario), decisions));
    return "costRate" in priced ? priced.costRate : undefined;
  };
  return Object.freeze(
    Object.defineProperties(values, {
      currency: { value: scenario.currency },
      model: { value: line.modelName },
      edited: { value: line.edited },
      exactCostRate: { get: exactCostRate },
    }),
  );
}
