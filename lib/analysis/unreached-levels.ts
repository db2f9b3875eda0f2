// Finds a formula that asks for a level that its machine never reaches. Most likely the option `levels` was forgotten.

import { type ModelWithEdits, ownNamesOf } from "../core/model/edits/edited-model";
import { describeFormula, type Source } from "../core/model/edits/formula";
import { isLevel } from "../core/model/edits/process-edits";

/** Each name that a formula compares with a number, and the lowest whole value on the comparison's upper side. */
function comparedIn(tree: Source["formula"]): [name: string, level: number][] {
  if (typeof tree !== "object") return [];
  const [operation, name, value] = tree;
  const inner = tree.slice(1).flatMap(comparedIn);
  if (typeof name !== "string" || typeof value !== "number") return inner;
  if (["larger", "smallerEq"].includes(operation)) return [[name, Math.floor(value) + 1]];
  return ["equal", "unequal", "largerEq", "smaller"].includes(operation) ? [[name, Math.ceil(value)]] : [];
}

/** A warning for each machine whose level is compared with one above its top. */
export function unreachedLevels(model: ModelWithEdits): string[] {
  const own = ownNamesOf(model);
  const found = new Map<string, readonly [level: number, description: string]>();
  for (const edit of model.edits)
    for (const [name, level] of comparedIn(edit.formula))
      if (isLevel(name) && !own.includes(name) && level > (found.get(name)?.[0] ?? model.levels?.[name] ?? 1))
        found.set(name, [level, describeFormula(edit.name, edit)]);
  return [...found].map(
    ([name, [level, description]]) =>
      `${description}: ${name} never reaches ${level}. To give it more levels, add the option { levels: { ${name}: ${level} } }.`,
  );
}
