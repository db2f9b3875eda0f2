import { refuse } from "../common/error";
import { isLimit, LINE_FIELDS, SORTING_COST } from "../scenario/fields";
import { getValue } from "../scenario/parameters";
import type { Scenario } from "../scenario/types";
import { checkCanSignal, validateScenario } from "../scenario/validate";
import { accountant } from "./accounts";
import type { Model } from "./cycle";
import { unitsInTime, withoutSamples } from "./inspection";
import { exactModel } from "./exact/model";
import { paperModel } from "./paper/models";
import { sampleCapacity } from "./shift-times";

const MODELS = {
  exact: exactModel,
  "paper-model-1": (scenario: Scenario): Model => paperModel(scenario, 1),
  "paper-model-2": (scenario: Scenario): Model => paperModel(scenario, 2),
};

export type ModelName = keyof typeof MODELS;
/** Any text passes the type check, since a name kept in a variable or an object widens to `string`. */
export type ModelChoice = ModelName | (string & {});
export const MODEL_NAMES = Object.keys(MODELS) as readonly ModelName[];

const OPTIONS = LINE_FIELDS.filter(({ symbol }) => !symbol);

/** A checked scenario, with everything worked out that does not depend on the plan. */
export interface Line {
  readonly scenario: Scenario;
  readonly modelName: ModelName;
  readonly model: Model;
  readonly account: ReturnType<typeof accountant>;
  /** The most units in a sample: those that (27.4) allows, and that can be inspected in time. */
  readonly capacity: (interval: number) => number;
}

export const modelNamed = (name: unknown = "exact"): ModelName =>
  MODEL_NAMES.find((each) => each === name) ?? refuse("model", name, `one of ${MODEL_NAMES.join(", ")}`);

/** The model's name, if it can take this line. */
export function modelFor(scenario: Scenario, choice: unknown): ModelName {
  const name = modelNamed(choice);
  if (name === "exact") return name;
  if (scenario.machines.length !== 2)
    refuse("machines.length", scenario.machines.length, `2 for ${name}, or use the exact model`);
  for (const field of OPTIONS) {
    const value = getValue(scenario, { field });
    // True and 0 say what the paper assumes.
    if (value !== undefined && value !== true && (value !== 0 || isLimit(field) || field === SORTING_COST))
      refuse(field.path, value, `left out for ${name}, or use the exact model`);
  }
  return name;
}

function lineOf(scenario: Scenario, modelName: ModelName): Line {
  const model = MODELS[modelName](scenario);
  const [made, inTime] = [sampleCapacity(scenario), unitsInTime(scenario)];
  const capacity = (interval: number): number => Math.min(made(interval), inTime(interval));
  return { scenario, modelName, model, account: accountant(scenario), capacity };
}

export function prepareLine(scenario: Scenario, choice?: ModelChoice): Line {
  checkCanSignal(validateScenario(scenario));
  return lineOf(scenario, modelFor(scenario, choice));
}

/** The line on which a plan with N = 0 is priced. */
export function routineLine({ scenario, modelName }: Line): Line {
  if (modelName !== "exact")
    refuse("plan.sampleSize (N)", 0, `1 or more for ${modelName}, which has no routine check; or use the exact model`);
  return lineOf(withoutSamples(scenario), modelName);
}
