// Warnings for a price that is not what a reader is likely to have meant.

import { attempt, SamplingPlanError } from "../core/common/error";
import { evaluateOn, type Evaluation, PRICED_ON } from "../core/model/evaluate";
import { MODEL_NAMES, prepareLine } from "../core/model/line";
import { DECISION_SYMBOLS, DECISIONS, type PlanLike } from "../core/scenario/plan";
import type { Scenario } from "../core/scenario/types";
import type { Setting } from "../core/scenario/fields";
import { findInputs, valueOf, withInputs } from "./inputs";
import { changesIn } from "./row-inputs";
import type { Rows } from "./rows";
import { isFrame, isSame, tabular } from "./tabular";
import { warn } from "./warnings";

/**
 * The line and the model with a row's inputs, and those inputs that the line itself would have to change for. A column of the
 * user's own is passed over.
 */
export function lineOfRow<Model>(
  scenario: Scenario,
  row: Rows[number],
  model?: Model,
): [line: Scenario, differing: string[], model: Model | undefined] {
  let [line, changed] = [scenario, model];
  const differing = Object.entries(changesIn(row)).flatMap(([name, value]) => {
    const inputs = attempt(() => findInputs([name], scenario, [model]));
    if (inputs instanceof SamplingPlanError) return [];
    [line, changed] = withInputs(line, changed, inputs, [(value as Setting | null) ?? undefined]);
    return isSame(valueOf(line, changed, inputs[0]), valueOf(scenario, changed, inputs[0])) ? [] : name;
  });
  return [line, differing, changed];
}

/** Only a row's plan is priced. So this warns if the row's own cost came from other inputs, or from a model that was not asked for. */
function checkRow(row: Rows[number], priced: Evaluation, hasModel: boolean): void {
  for (const key of DECISIONS) {
    const symbol = DECISION_SYMBOLS[key];
    if (typeof row[symbol] === "number" && row[symbol] !== priced.plan[key])
      warn(
        `The row has ${symbol} = ${row[symbol]} and ${key} = ${priced.plan[key]}, and ${key} is used. To change it, set both.`,
      );
  }
  if (typeof row.costRate !== "number" || isSame(row.costRate, priced.costRate)) return;
  const { scenario, edited } = PRICED_ON.get(priced)!.line;
  const [line, differing] = lineOfRow(scenario, row, edited);
  const model =
    MODEL_NAMES.find((name) => {
      const own = attempt(() => evaluateOn(prepareLine(line, name), priced.plan));
      return "costRate" in own && isSame(own.costRate, row.costRate);
    }) ?? row.model;
  const lacksModel = !hasModel && model !== undefined && model !== priced.model;
  if (differing.length === 0 && !lacksModel) return;
  const ignored = [...differing.map((name) => `${name} = ${row[name]}`), ...(lacksModel ? [`model, ${model}`] : [])];
  const option =
    !model || model === "exact" ? "" : `, { model${MODEL_NAMES.includes(model as "exact") ? `: "${model}"` : ""} }`;
  warn(
    `Only the row's plan is priced here, without its ${ignored.join(" and its ")}. ` +
      `For the row's own cost, type evaluate(vary(line, row), row${option}).`,
  );
}

/** Warns of anything suspect in a price, or in the row whose plan was `given`. */
export function warnOfPrice(priced: Evaluation, given: PlanLike, hasModel: boolean): void {
  if (priced.breakdown) warn(priced.breakdown);
  if (priced.contradiction) warn(priced.contradiction);
  const row = isFrame(given) ? tabular(given).rows[0] : given;
  // An object with a cell that is no plain value cannot be a sweep's row.
  if ("sampleSize" in row && "costRate" in row) attempt(() => checkRow(row as Rows[number], priced, hasModel));
}
