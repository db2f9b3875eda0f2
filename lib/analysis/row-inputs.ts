// A sweep's row as input again: its swept values, apart from its results.

import { throwInvalid } from "../core/common/error";
import { MODEL_NAMES } from "../core/model/line";
import { type Decision, decisionNamed, isResultRow, RESULT_COLUMN } from "../core/scenario/plan";
import { isRecord } from "../core/scenario/validate";
import { fold, parseName } from "./names";
import type { Rows } from "./rows";
import { isFrame, isGap, tabular } from "./tabular";

/** A row without its results. A decision that was swept under its own name stands before `status`, and is kept. */
function withoutResults<Row extends object>(row: Row, decided: readonly string[]): Row {
  if (!isResultRow(row)) return row;
  const entries = Object.entries(row);
  const firstResult = entries.findIndex(([key]) => key === "status");
  const isResult = (key: string): boolean => RESULT_COLUMN.test(key) || decided.includes(key);
  const isHeld = (key: string, i: number): boolean =>
    i < firstResult && (!!decisionNamed(key) || decided.includes(key));
  return Object.fromEntries(entries.filter(([key], i) => !isResult(key) || isHeld(key, i))) as Row;
}

/** The keys under which a case or a variant may carry a name of its own. */
export const LABELS = /^(?:variant|name|scenario|label|case)$/;

/** What a name in a case sets, if it is no parameter of the line. */
export const plainRole = (name: string): Decision | "model" | "label" | undefined =>
  fold(name) === "model" ? "model" : LABELS.test(fold(name)) ? "label" : decisionNamed(name);

/**
 * A row as a case. In a sweep's results, a gap in a limit or an option means that it was removed. Any other gap leaves its
 * value alone. `decided` are the names of the models' own decisions.
 */
export function caseOf(row: Rows[number], decided: readonly string[] = []): Rows[number] {
  const isRemoved = (name: string): boolean =>
    isResultRow(row) && !("variant" in row) && !!parseName(name)?.field.optional;
  return Object.fromEntries(
    Object.entries(withoutResults(row, decided)).filter(([name, value]) => !isGap(value) || isRemoved(name)),
  );
}

/** The changes to the line in a row of results, or in a dataframe of one row. Anything else is returned as it is. */
export function changesIn<Given>(given: Given): Given | Rows[number] {
  if (!isFrame(given) && !(isRecord(given) && isResultRow(given))) return given;
  const { rows } = tabular(isFrame(given) ? given : [given]);
  if (rows.length !== 1) throwInvalid("The number of rows", rows.length, "1; choose one with head(1)");
  // A row of an edited model may hold that model's own numbers. Among them, a small a, w or l is no limit.
  const isOfEdited = typeof rows[0].model === "string" && !(MODEL_NAMES as readonly string[]).includes(rows[0].model);
  const isOfModel = (name: string): boolean => isOfEdited && (!parseName(name) || /^[a-z]$/.test(name));
  return Object.fromEntries(Object.entries(caseOf(rows[0])).filter(([name]) => !plainRole(name) && !isOfModel(name)));
}
