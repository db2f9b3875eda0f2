// What a question may vary: a parameter of the line, or a number of an edited model. Where a model has replaced a parameter by a
// number, a new value for that parameter replaces the number, however its name is spelt.

import { SamplingPlanError } from "../core/common/error";
import { editDistance } from "../core/common/nearest";
import {
  changedNamesOf,
  decisionNamesOf,
  isEdited,
  type ModelWithEdits,
  numbersOf,
  ownNamesOf,
  withNumber,
} from "../core/model/edits/edited-model";
import { unknownName } from "../core/model/edits/formula";
import { readNumber } from "../core/model/edits/plan-numbers";
import { INPUTS } from "../core/model/quantities";
import type { Setting } from "../core/scenario/fields";
import { getValue, type Parameter, symbolOf } from "../core/scenario/parameters";
import { RESULT_COLUMN } from "../core/scenario/plan";
import type { Scenario } from "../core/scenario/types";
import { MEAN_TIME_BETWEEN_FAILURES, parseName, storedValue, type Target } from "./names";
import { findTargets, readChange, setTargets } from "./vary";

/** A target that may be a number of a model. One of the model's own has no parameters. */
export interface Input extends Target {
  /** The name of that number. */
  readonly number?: string;
}

const numbersIn = (model: unknown): ReadonlyMap<string, number> => (isEdited(model) ? numbersOf(model) : new Map());

/** Whether any of some models has a number of this name. */
export const isNumberOf = (models: readonly unknown[], name: string): boolean =>
  models.some((model) => numbersIn(model).has(name));

/** The number that a model has in place of a parameter, if it has one. */
function numberFor(model: unknown, parameter: Pick<Parameter, "field" | "machine">): number | undefined {
  const symbol = symbolOf(parameter);
  return isEdited(model) && changedNamesOf(model).includes(symbol) ? numbersOf(model).get(symbol) : undefined;
}

/** Throws for a name that a model defines by a formula, or that is a slip of the pen for one of its numbers. */
function checkNotOwn(name: string, models: readonly ModelWithEdits[]): void {
  if (models.flatMap(decisionNamesOf).includes(name))
    throw new SamplingPlanError(
      `${name} is a decision, and this question varies an input of the line. Sweep it instead.`,
    );
  if (parseName(name)) return;
  const own = models.flatMap(ownNamesOf);
  if (own.includes(name))
    throw new SamplingPlanError(
      `${name} is a formula, and only a number can be varied. Define a number for it to read.`,
    );
  const near = own.find((other) => editDistance(other, name, Math.min(2, other.length / 2)) < Infinity);
  if (near) throw unknownName(name, [near]);
}

/** What each name means on a line, under any of some models. A model's own name comes before a parameter's. */
export function findInputs(names: readonly string[], scenario: Scenario, models: readonly unknown[]): Input[] {
  const isOwn = (name: string): boolean =>
    isNumberOf(models, name) &&
    (!INPUTS.has(name) || models.some((each) => isEdited(each) && ownNamesOf(each).includes(name)));
  const others = names.filter((name) => !isOwn(name));
  for (const name of others) checkNotOwn(name, models.filter(isEdited));
  const targets = findTargets(others, scenario);
  return names.map((name) => {
    if (!isOwn(name)) return isNumberOf(models, name) ? { ...targets.shift()!, number: name } : targets.shift()!;
    if (RESULT_COLUMN.test(name))
      throw new SamplingPlanError(`${name} cannot be varied, since a result has that name. Give it another in define.`);
    return { field: { path: name, kind: "money", symbol: "", label: name }, parameters: [], number: name };
  });
}

/** Reads and checks a new value for an input. A model's number may be any, as in an edit. */
export const readInput = (scenario: Scenario, name: string, input: Input, given: unknown): Setting | undefined =>
  input.number && (typeof given === "number" || input.parameters.length === 0)
    ? readNumber(name, given)
    : readChange(scenario, name, input.field, given);

/** A line and a model with a value for each input. The line is not validated. A model that lacks a number does not depend on it. */
export function withInputs<Model>(
  scenario: Scenario,
  model: Model,
  inputs: readonly Input[],
  values: readonly (Setting | undefined)[],
): [Scenario, Model] {
  let [line, changed] = [scenario, model];
  function set(name: string, value: unknown): void {
    if (isEdited(changed)) changed = withNumber(changed, name, value as number) as Model;
  }
  for (const [i, input] of inputs.entries()) {
    if (input.number && numbersIn(model).has(input.number)) {
      set(input.number, values[i]);
      continue;
    }
    line = setTargets(line, [input], [values[i]]);
    for (const parameter of input.parameters) {
      const shape = input.field === MEAN_TIME_BETWEEN_FAILURES ? [INPUTS.get(`θ${parameter.machine! + 1}`)!] : [];
      for (const each of [parameter, ...shape])
        if (numberFor(model, each) !== undefined) set(symbolOf(each), getValue(line, each));
    }
  }
  return [line, changed];
}

/** The value that an input has, as it would be typed. It is `undefined` if it has none, or differs between machines. */
export function valueOf(scenario: Scenario, model: unknown, { field, parameters, number }: Input): Setting | undefined {
  if (parameters.length === 0) return numbersIn(model).get(number!);
  const [value, ...others] = new Set(parameters.map((each) => numberFor(model, each) ?? getValue(scenario, each)));
  return value === undefined || others.length > 0 ? undefined : storedValue(field, value);
}
