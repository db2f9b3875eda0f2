import { quote, SamplingPlanError, throwInvalid } from "../common/error";
import { type Field, isLimit, LINE_FIELDS, SORTING_COST } from "../scenario/fields";
import { getValue } from "../scenario/parameters";
import type { Plan, Scenario } from "../scenario/types";
import { checkCanSignal, isRecord, validateScenario } from "../scenario/validate";
import type { Model } from "./cycle";
import { definitionsOf } from "./definitions";
import { isEdited, type ModelName, type ModelWithEdits } from "./edits/edited-model";
import type { Scope } from "./edits/formula";
import { type Definitions, Spreadsheet } from "./edits/spreadsheet";
import { exactModel } from "./exact/model";
import { type FastPath, fastPathOf } from "./fast-path";
import { checkHours, withoutSamples } from "./inspection";
import { checkEditsOnLine } from "./names-on-line";
import { paperModel } from "./paper/models";

/**
 * The built-in models, whose searches have bounds. To add one:
 *
 * 1. Write a function from a `Scenario` to a `Model`. It gives a cycle's expected counts, which any-line.ts turns into costs.
 * 2. Give it `bounds` for all the rules between two, or `cycleAt` if the two rules' own cycles bound them. Leave `complete` and
 *    `exact` false unless what they say holds.
 * 3. Name it here, in `DEFINITIONS`, in scripts/paper-formulas.ts and in `MODEL_LABELS`. Say in `checkModel` which lines it takes.
 * 4. The tests of the bounds and of the definitions then cover it. Add one against something independent.
 */
const MODELS = {
  exact: exactModel,
  "paper-model-1": (scenario: Scenario): Model => paperModel(scenario, 1),
  "paper-model-2": (scenario: Scenario): Model => paperModel(scenario, 2),
};

export type { ModelName };
/** A model's name as an option. Any text passes the type check, since a name kept in a variable widens to `string`. */
export type ModelChoice = ModelName | (string & {});
/** The names of all the models. */
export const MODEL_NAMES = Object.keys(MODELS) as readonly ModelName[];

const OPTIONS = LINE_FIELDS.filter(({ symbol }) => !symbol);

/** A checked scenario with its model. Every plan is priced by reading the model's definitions. */
export interface Line {
  readonly scenario: Scenario;
  /** The built-in model, and any edits of it. */
  readonly modelName: ModelName;
  readonly edited?: ModelWithEdits;
  /** The model's definitions for plans with a schedule, or for those without. */
  definitions(hasSchedule: boolean): Definitions;
  /** The hours of work beside the running line that must fit in each interval. Only a routine check has any. */
  readonly busyHours: number;
}

/** A line whose model is built in. It also has the fast paths on which the optimiser's bounds rest. */
export interface BoundedLine extends Line, FastPath {}

/** Whether the optimiser's bounds hold for a line's model. */
export const hasBounds = (line: Line): line is BoundedLine => "account" in line;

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
  if (isRecord(name) && "edits" in name) throwInvalid("model", name, "opened first, as in { model: editModel(saved) }");
  return MODEL_NAMES.find((each) => each === name) ?? throwInvalid("model", name, `one of ${MODEL_NAMES.join(", ")}`);
}

/** The first option that a line has and the paper lacks. One that is true or 0 only states what the paper assumes. */
const optionIn = (scenario: Scenario): Field | undefined =>
  OPTIONS.find((field) => {
    const value = getValue(scenario, { field });
    return value !== undefined && value !== true && (value !== 0 || isLimit(field) || field === SORTING_COST);
  });

/** Whether the paper's closed forms hold on a line. Its limits do not matter. */
export const isPapersKind = (scenario: Scenario): boolean =>
  scenario.machines.length === 2 && !optionIn({ ...scenario, limits: {} });

/** Throws unless a line is like the paper's, with two machines and none of our options. `purpose` ends the message. */
export function checkPaperLine(scenario: Scenario, purpose: string): void {
  if (scenario.machines.length !== 2) throwInvalid("machines.length", scenario.machines.length, `2 ${purpose}`);
  const field = optionIn(scenario);
  if (field) throwInvalid(field.path, getValue(scenario, { field }), `left out ${purpose}`);
}

/** Checks that the chosen model can take this line, and gives the name of the model or of its base. */
export function checkModel(scenario: Scenario, choice: unknown): ModelName {
  if (isEdited(choice)) {
    if (choice.base !== "exact")
      checkPaperLine({ ...scenario, limits: {} }, `for an edit of ${choice.base}, or edit the exact model`);
    checkEditsOnLine(choice, scenario, isPapersKind(scenario));
    return choice.base;
  }
  const name = modelNamed(choice);
  if (name !== "exact") checkPaperLine(scenario, `for ${name}, or use the exact model`);
  return name;
}

function lineOf(scenario: Scenario, modelName: ModelName, edited?: ModelWithEdits, routineHours?: number): Line {
  const model = MODELS[modelName](scenario);
  const fastPath = edited ? undefined : fastPathOf(scenario, model);
  const known: Definitions[] = [];
  function definitions(hasSchedule: boolean): Definitions {
    const isPapers = (): boolean => !hasSchedule && routineHours === undefined && isPapersKind(scenario);
    return (known[Number(hasSchedule)] ??= definitionsOf(
      scenario,
      edited ?? { base: modelName, edits: [] },
      isPapers(),
      model,
      fastPath,
    ));
  }
  return { scenario, modelName, edited, definitions, busyHours: routineHours ?? 0, ...fastPath };
}

/** Checks a scenario and a model, and prepares them for pricing many plans. */
export function prepareLine(scenario: Scenario, choice?: ModelName): BoundedLine;
export function prepareLine(scenario: Scenario, choice?: ModelChoice | ModelWithEdits): Line;
export function prepareLine(scenario: Scenario, choice?: ModelChoice | ModelWithEdits): Line {
  checkCanSignal(validateScenario(scenario));
  return lineOf(scenario, checkModel(scenario, choice), isEdited(choice) ? choice : undefined);
}

/**
 * The line on which plans of this sample size are priced and searched. N = 0 is a routine check, which is one rule that alarms
 * in every state of a line with no inspection. Nothing else in the optimiser treats it apart.
 */
export function lineFor<Given extends Line>(line: Given, sampleSize?: number): Given {
  const { scenario, modelName } = line;
  if (sampleSize !== 0) return line;
  if (line.edited) throwInvalid("plan.sampleSize (N)", 0, "1 or more for an edited model, which has no routine check");
  if (modelName !== "exact")
    throwInvalid(
      "plan.sampleSize (N)",
      0,
      `1 or more for ${modelName}, which has no routine check; or use the exact model`,
    );
  return lineOf(withoutSamples(scenario), modelName, undefined, checkHours(scenario)) as Given;
}

/** Moves a spreadsheet to a plan, and gives every quantity there. */
export function moveTo(
  sheet: Spreadsheet,
  { sampleSize, acceptanceNumber, interval, restoreEvery, decided }: Plan,
): Scope {
  const values = sheet.definitions.decisions.map(({ name }) => decided?.[name]);
  return sheet.set(sampleSize, acceptanceNumber, interval, restoreEvery, values);
}

/** The latest spreadsheet is kept for the next plan. A line does not keep its own, since every result keeps its line. */
let latest: Spreadsheet | undefined;

/** Drops the latest spreadsheet, which an interrupt may have left in the middle of a change. */
export function forgetSpreadsheet(): void {
  latest = undefined;
}

/** Every quantity of a line's model at one plan. It is valid until the next call. */
export function quantitiesAt(line: Line, plan: Plan): Scope {
  const definitions = lineFor(line, plan.sampleSize).definitions(plan.restoreEvery !== undefined);
  if (latest?.definitions !== definitions) latest = new Spreadsheet(definitions);
  return moveTo(latest, plan);
}
