// Checks the option `formulas` of `interact`, and gathers what a reader with no notebook needs to rewrite them.

import { editModel } from "../../analysis/edit-model";
import { parseFormula } from "../../analysis/formulas";
import { attempt, quote, SamplingPlanError, throwInvalid } from "../../core/common/error";
import {
  decisionNamesOf,
  type Edit,
  isEdited,
  type ModelWithEdits,
  numbersOf,
  ownNamesOf,
} from "../../core/model/edits/edited-model";
import { readFormula } from "../../core/model/edits/formula";
import { namesIn } from "../../core/model/edits/tree";
import { checkModel, isPapersKind } from "../../core/model/line";
import { checkOnLine } from "../../core/model/names-on-line";
import { ENTRIES, INPUTS, type Place, PROCESS_NAMES, SPELLINGS } from "../../core/model/quantities";
import { UNITS } from "../../core/scenario/fields";
import type { Scenario } from "../../core/scenario/types";
import { definitionOf, SYMBOL_COLUMN } from "../display/equation-views";
import { capitalized, escapeHtml, inCurrency, listed } from "../display/format";
import { editHtml, symbolTex } from "../display/formula-tex";
import { mathHtml } from "../display/mathml";
import { withUnit } from "../display/quantities";
import { tableHtml } from "../display/table";
import type { FormulaBox, Live } from "./live";
import { type LiveSweep, modelsOf } from "./live-sweep";
import { editsBefore } from "./rewrite";
import { DECISION_FIELDS } from "./scale";

/** One name that a formula can use. */
type Term = { readonly name: string; readonly meaning: string; readonly unit: string };

/** The names that have a value in a model on a line. The model's own come first, and hide ours. */
function termsOf(scenario: Scenario, model: ModelWithEdits): Term[] {
  const isPapers = isPapersKind(scenario);
  const exists = ({ name }: Term): boolean =>
    !attempt(() =>
      checkOnLine(name, scenario, isPapers, PROCESS_NAMES.includes(name) ? model.base === "exact" : !!model.levels),
    );
  const own = ownNamesOf(model).map((name) => ({
    name,
    meaning: decisionNamesOf(model).includes(name) ? "A decision of this model" : "Defined by this model",
    unit: "",
  }));
  const decisions = Object.values(DECISION_FIELDS).map((field): [string, Place] => [field.symbol, { field }]);
  const ours = [
    ...[...decisions, ...INPUTS].map(([name, { field, machine }]) => ({
      name,
      meaning: capitalized(field.label) + (machine === undefined ? "" : `, machine ${machine + 1}`),
      unit: UNITS[field.kind],
    })),
    ...[...ENTRIES].map(([name, [, , unit, meaning]]) => ({ name, meaning, unit })),
  ].filter((term) => exists(term) && !ownNamesOf(model).includes(term.name));
  return [...own, ...ours.map((term) => ({ ...term, unit: inCurrency(term.unit, scenario.currency) }))];
}

const asEdited = (model: string): ModelWithEdits => (isEdited(model) ? model : editModel(model));

/** What a name means in its own formula, as HTML. The paper's definition holds only on its kind of line, and only if its names have values. */
function originalHtml(scenario: Scenario, model: ModelWithEdits, name: string, terms: readonly Term[]): string {
  const original = definitionOf(name, model.base, editsBefore(model, [name]));
  const isKnown = (other: string): boolean => terms.some((term) => [other, SPELLINGS.get(other)].includes(term.name));
  if (original && isPapersKind(scenario) && namesIn(original.formula).every(isKnown)) {
    // Some of the paper's definitions call helpers that a formula does not have.
    const canBeTyped = !(attempt(() => parseFormula(original.text)) instanceof SamplingPlanError);
    return `The original is ${editHtml({ name, ...original })}${canBeTyped ? `, or <code>${escapeHtml(original.text)}</code>` : ""}.`;
  }
  return `The original ${mathHtml(symbolTex(name))} is ${original || !INPUTS.has(name) ? "what the model gives without this formula" : "the line's own value"}.`;
}

function readBox(sweep: LiveSweep, given: string, varied: readonly string[]): FormulaBox {
  const all = modelsOf(sweep).map((model) => ({ title: String(model), model: asEdited(model) }));
  const name = all.some(({ model }) => ownNamesOf(model).includes(given)) ? given : (SPELLINGS.get(given) ?? given);
  const latestIn = (model: ModelWithEdits): Edit | undefined => model.edits.findLast((edit) => edit.name === name);
  // Beside an edited model, one that does not edit the name is there to be compared with, so it stays as it is.
  const editing = all.filter(({ model }) => latestIn(model));
  const owners = editing.length > 0 ? editing : all;
  const refuse = (reason: string): never => {
    throw new SamplingPlanError(`${quote(given)} cannot have a formula box: ${reason}.`);
  };
  if (new Set(editing.map(({ model }) => latestIn(model)!.text)).size > 1) refuse("the models differ in its formula");
  if (
    varied.some((other) => [other, SPELLINGS.get(other)].includes(name)) &&
    owners.some(({ model }) => numbersOf(model).has(name))
  )
    refuse("it is a number that a slider or the cases set");
  for (const { model } of owners) checkModel(sweep.scenario, editModel(model, { [name]: name }));

  const [{ model }] = owners;
  const terms = termsOf(sweep.scenario, model);
  const { meaning, unit } = terms.find((term) => term.name === name)!;
  const edit = latestIn(model) ?? { name, ...readFormula(name, name) };
  const models = owners.map(({ title }) => title);
  return {
    key: `formula.${name}`,
    name,
    label: `${given}: ${withUnit(meaning, unit)}${owners.length < all.length ? `, in ${listed(models)}` : ""}`,
    models,
    start: edit.text,
    html: editHtml(edit),
    original: originalHtml(sweep.scenario, model, name, terms),
  };
}

/** Throws unless the option `formulas` is a list of names. */
export function checkBoxNames(names: unknown): void {
  const stray = Array.isArray(names)
    ? names.findIndex((name) => typeof name !== "string" || !/^[\p{L}\w]+$/u.test(name))
    : 0;
  const allowed = 'a list of names such as ["Sc", "λ2"]. To start with a formula of your own, edit the model';
  if (stray >= 0) throwInvalid("formulas", Array.isArray(names) ? names[stray] : names, allowed);
}

/** The formula boxes, and the names that they can use. `varied` are the names that the sliders and the cases set. */
export function readBoxes(
  sweep: LiveSweep,
  names: readonly string[],
  varied: readonly string[],
): Pick<Live, "boxes" | "glossary"> {
  const boxes = names.map((name) => readBox(sweep, name, varied));
  const repeated = boxes.find(({ key }, i) => boxes.findIndex((box) => box.key === key) < i);
  if (repeated) throw new SamplingPlanError(`formulas names ${repeated.name} twice; keep one.`);
  if (boxes.length === 0) return { boxes };
  const model = modelsOf(sweep).find((each) => String(each) === boxes[0].models[0])!;
  const rows = termsOf(sweep.scenario, asEdited(model));
  const notes = [
    "A formula has numbers, these names, + - * / ^, comparisons, a ? b : c, and functions such as min, max, exp, ln and sqrt. Times are in hours.",
  ];
  const columns = ["name", SYMBOL_COLUMN, "meaning", "unit"];
  return {
    boxes,
    glossary: tableHtml({
      title: "The names that a formula can use",
      rows,
      columns,
      notes,
      folded: true,
      isWhole: true,
    }),
  };
}
