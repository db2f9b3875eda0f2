// A plan or a sweep's row may also set the numbers and the decisions of an edited model, as in { N: 5, r: 1, h: 0.428, setup: 5 }.

import { throwInvalid } from "../../common/error";
import {
  decisionNamed,
  isResultRow,
  type PlanLike,
  readDecisions,
  RESULT_COLUMN,
  rowIn,
  withDecidedBeside,
} from "../../scenario/plan";
import type { Decided, Plan } from "../../scenario/types";
import { SPELLINGS } from "../quantities";
import { decisionNamesOf, isEdited, type ModelWithEdits, numbersOf, withNumber } from "./edited-model";

/** Checks a value for one of a model's numbers. Only `terms` may be infinite. */
export const readNumber = (name: string, value: unknown): number =>
  typeof value === "number" && (Number.isFinite(value) || (name === "terms" && value > 0))
    ? value
    : throwInvalid(name, value, "a finite number");

/** What a plan sets. */
interface Parts<Model> {
  /** The plan without a model's numbers and own decisions. */
  readonly rest: PlanLike;
  /** The model with the plan's numbers. */
  readonly model: Model;
  /** The values of the model's own decisions, if the plan gives any. */
  readonly decided?: Decided;
}

/** Takes from a plan what belongs to an edited model. A name that stands beside N, r and h comes before one in `decided`. */
export function splitPlan<Model>(plan: PlanLike, model: Model): Parts<Model> {
  if (!isEdited(model)) return { rest: plan, model };
  const [row, numbers, decisions] = [rowIn(plan), numbersOf(model), decisionNamesOf(model)];
  const isTyped = row === plan && !isResultRow(row);
  // A typed plan may spell a decision in any case. So its n is N, unless it gives N as well.
  const isDecision = (key: string): boolean =>
    isTyped &&
    !["restoreEvery", undefined].includes(decisionNamed(key)) &&
    !Object.keys(row).some((other) => other !== key && decisionNamed(other) === decisionNamed(key));
  const rest = withDecidedBeside(row);
  const decided: Record<string, number> = {};
  let changed: ModelWithEdits = model;
  for (const [key, value] of Object.entries(rest)) {
    const name = numbers.has(key) || decisions.includes(key) ? key : SPELLINGS.get(key)!;
    if (!(numbers.has(name) || decisions.includes(key)) || RESULT_COLUMN.test(key) || isDecision(key)) continue;
    delete rest[key];
    if (value === undefined || (!isTyped && (value === null || Number.isNaN(value)))) continue;
    if (decisions.includes(key)) decided[key] = readNumber(`plan.${key}`, value);
    else changed = withNumber(changed, name, readNumber(name, value));
  }
  return {
    rest: isTyped ? rest : plan,
    model: changed as Model,
    decided: Object.keys(decided).length > 0 ? (decided as Decided) : undefined,
  };
}

/** The decisions that a plan gives, which need not be all of them, and the model with the plan's numbers. */
export function readPlanFor<Model>(plan: PlanLike, given: Model): [decisions: Partial<Plan>, model: Model] {
  const { rest, model, decided } = splitPlan(plan, given);
  const decisions = readDecisions(rest, decisionNamesOf(model));
  return [decided ? { ...decisions, decided } : decisions, model];
}
