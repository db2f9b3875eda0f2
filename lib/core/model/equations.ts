import { attempt, quote, SamplingPlanError, throwInvalid } from "../common/error";
import { getValue } from "../scenario/parameters";
import type { PlanWithNumbers } from "../scenario/plan";
import type { Scenario } from "../scenario/types";
import { checkKeys } from "../scenario/validate";
import { definitionsOf } from "./definitions";
import { planFor } from "./dependencies";
import type { ModelWithEdits } from "./edits/edited-model";
import { readPlanFor } from "./edits/plan-numbers";
import { Spreadsheet } from "./edits/spreadsheet";
import { evaluateOn, type EvaluateOptions } from "./evaluate";
import { checkPaperLine, type ModelChoice, type ModelName, moveTo, prepareLine } from "./line";
import type { AUXILIARY, NOTATION } from "./notation";
import { type InputName, INPUTS, PAPER_NAMES } from "./quantities";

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
 * Every quantity that the paper names, for one plan on a line of two machines. This entry point raises no warnings.
 * @example equations(paperExample, { N: 5, r: 1, h: 0.428 }).LRCR;
 */
export function equations(
  scenario: Scenario,
  plan: PlanWithNumbers,
  options: EquationsOptions = {},
): Equations & EquationInputs {
  checkKeys("options", options, ["model", "tolerance", "minSampleSize"]);
  const count = scenario?.machines?.length ?? 2;
  if (count !== 2) throwInvalid("machines.length", count, "2 for the paper's equations; evaluate takes any line");
  const [typed, choice] = readPlanFor(plan, options.model ?? "paper-model-1");
  const line = prepareLine(scenario, choice);
  if (line.edited?.levels)
    throw new SamplingPlanError(
      `The paper's closed forms do not hold for ${quote(line.edited.name)}, which is a process of your own. Use evaluate, whose cycle has the counts.`,
    );
  const { restoreEvery = scenario.scheduledRestoration, ...decisions } = planFor(line, typed);
  const { sampleSize: N, decided } = decisions;
  checkPaperLine(
    { ...scenario, limits: {}, scheduledRestoration: restoreEvery },
    "for the paper's equations; evaluate takes any line",
  );
  if (N === 0)
    throwInvalid("plan.sampleSize (N)", N, "1 or more, as the paper has no routine check; evaluate prices one");
  evaluateOn(line, decisions); // This throws for a plan that has no price.

  const model = line.edited ?? { base: line.modelName, edits: [] };
  const sheet = new Spreadsheet(definitionsOf(scenario, model, true));
  moveTo(sheet, decisions);
  const isUnset = (name: string): boolean => INPUTS.has(name) && getValue(scenario, INPUTS.get(name)!) === undefined;
  const names = [
    ...PAPER_NAMES.filter((name) => !isUnset(name)),
    ...Object.keys(decided ?? {}),
    ...model.edits.map(({ name }) => name),
  ];
  const values = Object.fromEntries<unknown>(
    names.map((name) => [name, sheet.readerOf(sheet.definitions.resolve(name))()]),
  ) as Equations & EquationInputs;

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
