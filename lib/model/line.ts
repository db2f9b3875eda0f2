import { refuse } from "../scenario/error";
import type { Scenario } from "../scenario/types";
import { checkCanSignal, validateScenario } from "../scenario/validate";
import { accountant } from "./accounts";
import type { Model } from "./cycle";
import { exactModel } from "./exact/model";
import { paperModel } from "./paper/models";
import { sampleCapacity } from "./shift-times";

const MODELS = {
  exact: exactModel,
  "paper-model-1": (scenario: Scenario): Model => paperModel(scenario, 1),
  "paper-model-2": (scenario: Scenario): Model => paperModel(scenario, 2),
};

export type ModelName = keyof typeof MODELS;
export const MODEL_NAMES = Object.keys(MODELS) as readonly ModelName[];

/** A checked scenario, with everything worked out that does not depend on the plan. */
export interface Line {
  readonly scenario: Scenario;
  readonly modelName: ModelName;
  readonly model: Model;
  readonly account: ReturnType<typeof accountant>;
  readonly capacity: ReturnType<typeof sampleCapacity>;
}

export function checkModelName(name: ModelName): void {
  if (!MODEL_NAMES.includes(name)) refuse("model", name, `one of ${MODEL_NAMES.join(", ")}`);
}

export function checkModelFits({ machines }: Scenario, name: ModelName = "exact"): void {
  checkModelName(name);
  if (name !== "exact" && machines.length !== 2)
    refuse("machines.length", machines.length, `2 for ${name}, or use the exact model`);
}

export function prepareLine(scenario: Scenario, modelName: ModelName = "exact"): Line {
  checkCanSignal(validateScenario(scenario));
  checkModelFits(scenario, modelName);
  const model = MODELS[modelName](scenario);
  return { scenario, modelName, model, account: accountant(scenario), capacity: sampleCapacity(scenario) };
}
