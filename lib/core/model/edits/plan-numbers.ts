// A plan or a sweep's row may also set the numbers of an edited model, as in { N: 5, r: 1, h: 0.428, setup: 5 }.

import { throwInvalid } from "../../common/error";
import { decisionNamed, isResultRow, type PlanLike, RESULT_COLUMN, rowIn } from "../../scenario/plan";
import { SPELLINGS } from "../quantities";
import { isEdited, type ModelWithEdits, numbersOf, withNumber } from "./edited-model";

/** Checks a value for one of a model's numbers. Only `terms` may be infinite. */
export const readNumber = (name: string, value: unknown): number =>
  typeof value === "number" && (Number.isFinite(value) || (name === "terms" && value > 0))
    ? value
    : throwInvalid(name, value, "a finite number");

/** A plan without the numbers that it sets, and the model with them. */
export function splitNumbers<Model>(plan: PlanLike, model: Model): [plan: PlanLike, model: Model] {
  if (!isEdited(model)) return [plan, model];
  const [row, numbers] = [rowIn(plan), numbersOf(model)];
  const isTyped = row === plan && !isResultRow(row);
  // A typed plan may spell a decision in any case. So its n is N, unless it gives N as well.
  const isDecision = (key: string): boolean =>
    isTyped &&
    !["restoreEvery", undefined].includes(decisionNamed(key)) &&
    !Object.keys(row).some((other) => other !== key && decisionNamed(other) === decisionNamed(key));
  const rest = { ...row };
  let changed: ModelWithEdits = model;
  for (const [key, value] of Object.entries(row)) {
    const name = numbers.has(key) ? key : SPELLINGS.get(key)!;
    if (!numbers.has(name) || RESULT_COLUMN.test(key) || isDecision(key)) continue;
    delete rest[key];
    const isGap = value === undefined || (!isTyped && (value === null || Number.isNaN(value)));
    if (!isGap) changed = withNumber(changed, name, readNumber(name, value));
  }
  return [isTyped ? rest : plan, changed as Model];
}
