// Finds the inputs of a line that an edited model never reads. Varying one would give rows that differ only in their labels.

import { quote, SamplingPlanError } from "../core/common/error";
import { definitionsOf } from "../core/model/definitions";
import { namesRead } from "../core/model/dependencies";
import { changedNamesOf, isEdited, type ModelWithEdits, numbersOf } from "../core/model/edits/edited-model";
import { exactModel } from "../core/model/exact/model";
import { isPapersKind } from "../core/model/line";
import { formulasOf, type ReadGoal } from "../core/optimizer/goal";
import { isLimit } from "../core/scenario/fields";
import { symbolOf } from "../core/scenario/parameters";
import type { Scenario } from "../core/scenario/types";
import type { Input } from "./inputs";

/** The symbols of the line's inputs on which a model's results or a goal depend, or `undefined` if that cannot be told. */
function inputsRead(scenario: Scenario, model: ModelWithEdits, goal?: ReadGoal): Set<string> | undefined {
  const isPapers = isPapersKind(scenario);
  const definitions = definitionsOf(scenario, model, isPapers, isPapers ? undefined : exactModel(scenario));
  return namesRead(scenario, definitions, formulasOf(goal));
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
