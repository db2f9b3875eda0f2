// Finds the inputs of a line that an edited model never reads. Varying one would give rows that differ only in their labels.

import { quote, SamplingPlanError } from "../core/common/error";
import { COST_SYMBOLS } from "../core/model/accounts";
import { definitionsOf, drivesProcess } from "../core/model/definitions";
import { changedNamesOf, isEdited, type ModelWithEdits, numbersOf } from "../core/model/edits/edited-model";
import type { Scope, Source } from "../core/model/edits/formula";
import { DECISION_NAMES, type Definition } from "../core/model/edits/spreadsheet";
import { namesIn } from "../core/model/edits/tree";
import { exactModel } from "../core/model/exact/model";
import { isPapersKind } from "../core/model/line";
import { INPUTS } from "../core/model/quantities";
import type { ReadGoal } from "../core/optimizer/direct/goal";
import { isLimit } from "../core/scenario/fields";
import { symbolOf } from "../core/scenario/parameters";
import type { Scenario } from "../core/scenario/types";
import type { Input } from "./inputs";

const RESULTS = ["LRCR", "AV", "PReff", "ATS", "alpha", "Nmax", ...Object.values(COST_SYMBOLS)];

/** The names that a user's formula reads. A function's are known only if it lists them, as in `({ G, h }) => G / h`. */
function namesInFormula({ formula }: Pick<Source, "formula">): string[] {
  if (typeof formula !== "function") return namesIn(formula);
  const [, list] = /^[\w ]*\(\s*(\{[\p{L}\w\s,]*\}|)\s*\)\s*(?:=>|\{)/u.exec(String(formula)) ?? [];
  if (list === undefined) throw new SamplingPlanError("A function may read any name.");
  return list.match(/[\p{L}\w]+/gu) ?? [];
}

/** The names that one of the library's definitions reads. It takes them all before it computes anything. */
function namesInDefinition({ name, formula }: Definition, scenario: Scenario, isPapers: boolean): string[] {
  if (typeof formula !== "function") return namesIn(formula);
  // The chain reads its inputs from the line. Its failure rates reach nothing but the repairs.
  const ofChain = [...INPUTS].flatMap(([symbol, { field, machine = 0 }]) => {
    const reader = field.path.startsWith("failure.") ? `MN${machine + 1}` : "cycle";
    return !isPapers && name === reader && machine < scenario.machines.length && drivesProcess(symbol, scenario)
      ? symbol
      : [];
  });
  const names: string[] = [];
  try {
    formula(
      new Proxy({} as Scope, { get: (_, key: string) => (names.push(key), key === "scenario" ? scenario : undefined) }),
    );
  } catch {
    // It was given no values, so it may well fail.
  }
  return [...names, ...ofChain];
}

/** The symbols of the line's inputs on which a model's results or a goal depend, or `undefined` if that cannot be told. */
function inputsRead(scenario: Scenario, model: ModelWithEdits, goal?: ReadGoal): Set<string> | undefined {
  const isPapers = isPapersKind(scenario);
  const { get, resolve } = definitionsOf(scenario, model, isPapers, isPapers ? undefined : exactModel(scenario));
  const reached = new Set<Definition>();
  function reach(target: Definition | string): void {
    if (typeof target === "string" && DECISION_NAMES.includes(target)) return;
    const definition = typeof target === "string" ? get(target) : target;
    if (reached.has(definition)) return;
    reached.add(definition);
    const names = definition.description
      ? namesInFormula(definition)
      : namesInDefinition(definition, scenario, isPapers);
    for (const name of names) reach(definition.resolve?.(name) ?? name);
  }
  try {
    const ofGoal = [goal?.objective ?? [], goal?.subjectTo ?? []].flat().flatMap(namesInFormula).map(resolve);
    for (const target of [...RESULTS, ...ofGoal]) reach(target);
  } catch (error) {
    if (error instanceof SamplingPlanError) return undefined;
    throw error;
  }
  return new Set([...reached].flatMap(({ name, description }) => (description ? [] : name)));
}

/**
 * Throws if varying an input would not be followed. That is so if any model replaces it by a formula that ignores it. With
 * `mustMatter`, it is also so if no model reads it at all.
 */
export function checkFollowed(
  scenario: Scenario,
  inputs: Readonly<Record<string, Input>>,
  models: readonly unknown[],
  goal?: ReadGoal,
  mustMatter?: boolean,
): void {
  const edited = models.filter(isEdited).map((model) => ({ model, read: inputsRead(scenario, model, goal) }));
  for (const [name, { field, parameters }] of Object.entries(inputs)) {
    const symbols = isLimit(field) ? [] : parameters.map(symbolOf).filter(Boolean);
    const ignoring = edited.map(({ model, read }) => ({
      model,
      ignored: symbols.filter((symbol) => read?.has(symbol) === false && !numbersOf(model).has(symbol)),
    }));
    for (const { model, ignored } of ignoring) {
      const replaced = ignored.find((symbol) => changedNamesOf(model).includes(symbol));
      if (replaced)
        throw new SamplingPlanError(
          `${quote(name)} cannot be varied: the edit of ${replaced} in ${quote(model.name)} ignores the line's value. Use ${replaced} in that edit, or vary a name that it reads.`,
        );
    }
    const unread = ignoring.filter(({ ignored }) => ignored.length > 0 && ignored.length === symbols.length);
    if (mustMatter && unread.length === models.length)
      throw new SamplingPlanError(
        `${quote(name)} cannot be varied: the edits of ${quote(unread[0].model.name)} ignore it, so every row would be the same. Use ${symbols[0]} in an edit, or leave it out.`,
      );
  }
}
