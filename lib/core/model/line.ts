import { quote, SamplingPlanError, throwInvalid } from "../common/error";
import { isLimit, LINE_FIELDS, SORTING_COST } from "../scenario/fields";
import { getValue } from "../scenario/parameters";
import type { Scenario } from "../scenario/types";
import { checkCanSignal, validateScenario } from "../scenario/validate";
import { accountant } from "./accounts";
import { withSorting } from "./containment/costs";
import type { Model } from "./cycle";
import { checkHours, unitsInTime, withoutSamples } from "./inspection";
import { definitionsOf, isEdited, type ModelWithEdits } from "./edits/edit-model";
import { Spreadsheet } from "./edits/spreadsheet";
import { exactModel } from "./exact/model";
import { paperModel } from "./paper/models";
import { sampleCapacity } from "./shift-times";

const MODELS = {
  exact: exactModel,
  "paper-model-1": (scenario: Scenario): Model => paperModel(scenario, 1),
  "paper-model-2": (scenario: Scenario): Model => paperModel(scenario, 2),
};

/** The name of a model: the exact one, or the paper's Model 1 or Model 2 as published. */
export type ModelName = keyof typeof MODELS;
/** A model's name as an option. Any text passes the type check, since a name kept in a variable widens to `string`. */
export type ModelChoice = ModelName | (string & {});
/** The names of all the models. */
export const MODEL_NAMES = Object.keys(MODELS) as readonly ModelName[];

const OPTIONS = LINE_FIELDS.filter(({ symbol }) => !symbol);

/** A checked scenario, with everything worked out that does not depend on the plan. */
export interface Line {
  readonly scenario: Scenario;
  readonly modelName: ModelName;
  readonly model: Model;
  readonly account: ReturnType<typeof accountant>;
  /**
   * The most units in a sample, as a function of h. They must meet constraint (27.4), and be inspected before the next
   * sample.
   */
  readonly capacity: (interval: number) => number;
  /** The hours of work beside the running line that must fit in each interval. Only a routine check has any. */
  readonly busyHours: number;
  /** An edited model, and its definitions on this line. `model` and `account` are then the base's, and must not price a plan. */
  readonly edited?: ModelWithEdits;
  readonly sheet?: Spreadsheet;
}

/** Throws for an edited model, on behalf of something that cannot follow an edit. */
export function checkUnedited(model: unknown, what: string): void {
  if (isEdited(model))
    throw new SamplingPlanError(
      `${what} cannot follow the edits of ${quote(model.name)}. Use evaluate, optimize or sweep with an edited model.`,
    );
}

/** Checks that a value is the name of a built-in model. The default is "exact". */
export function modelNamed(name: unknown = "exact"): ModelName {
  checkUnedited(name, "This function");
  return MODEL_NAMES.find((each) => each === name) ?? throwInvalid("model", name, `one of ${MODEL_NAMES.join(", ")}`);
}

/** Throws unless a line is like the paper's, with two machines and none of our options. `purpose` ends the message. */
export function checkPaperLine(scenario: Scenario, purpose: string): void {
  if (scenario.machines.length !== 2) throwInvalid("machines.length", scenario.machines.length, `2 ${purpose}`);
  for (const field of OPTIONS) {
    const value = getValue(scenario, { field });
    // An option that is true or 0 only states what the paper assumes.
    if (value !== undefined && value !== true && (value !== 0 || isLimit(field) || field === SORTING_COST))
      throwInvalid(field.path, value, `left out ${purpose}`);
  }
}

/** Checks that the chosen model can take this line, and gives the name of the model or of its base. */
export function checkModel(scenario: Scenario, choice: unknown): ModelName {
  if (isEdited(choice)) {
    checkPaperLine({ ...scenario, limits: {} }, "for an edited model, whose equations are the paper's");
    return choice.base;
  }
  const name = modelNamed(choice);
  if (name !== "exact") checkPaperLine(scenario, `for ${name}, or use the exact model`);
  return name;
}

function lineOf(scenario: Scenario, modelName: ModelName): Line {
  const model = MODELS[modelName](scenario);
  const [made, inTime] = [sampleCapacity(scenario), unitsInTime(scenario)];
  const capacity = (interval: number): number => Math.min(made(interval), inTime(interval));
  const plain = accountant(scenario);
  const account: Line["account"] = scenario.containment
    ? (cycle, sampleSize) => withSorting(scenario, cycle, plain(cycle, sampleSize))
    : plain;
  return { scenario, modelName, model, account, capacity, busyHours: 0 };
}

/** Checks a scenario and a model, and prepares them for pricing many plans. */
export function prepareLine(scenario: Scenario, choice?: ModelChoice | ModelWithEdits): Line {
  checkCanSignal(validateScenario(scenario));
  const line = lineOf(scenario, checkModel(scenario, choice));
  if (!isEdited(choice)) return line;
  return { ...line, edited: choice, sheet: new Spreadsheet(definitionsOf(scenario, choice.base, choice.edits)) };
}

/**
 * The line on which plans of this sample size are priced and searched. N = 0 is a routine check, which is one rule that alarms
 * in every state of a line with no inspection. Nothing else in the optimiser treats it apart.
 */
export function lineFor(line: Line, sampleSize?: number): Line {
  const { scenario, modelName } = line;
  if (sampleSize !== 0) return line;
  checkUnedited(line.edited, "A routine check, with N = 0,");
  if (modelName !== "exact")
    throwInvalid(
      "plan.sampleSize (N)",
      0,
      `1 or more for ${modelName}, which has no routine check; or use the exact model`,
    );
  return { ...lineOf(withoutSamples(scenario), modelName), busyHours: checkHours(scenario) };
}
