// Puts the formulas that a reader has typed into the models of a live sweep. It needs the parser and the typesetter, so only the
// worker of a page with formula boxes has this file.

import { editModel } from "../../analysis/edit-model";
import { checkFollowed } from "../../analysis/ignored-inputs";
import { collectWarnings } from "../../analysis/warnings";
import { attempt, SamplingPlanError } from "../../core/common/error";
import { type Edit, isEdited, modelFrom, type ModelWithEdits } from "../../core/model/edits/edited-model";
import { readFormula } from "../../core/model/edits/formula";
import { checkModel } from "../../core/model/line";
import { parseFormula } from "../../analysis/formulas";
import { editHtml } from "../display/formula-tex";
import { type LiveSweep, mapModels, modelsOf, readLive, rowsInSteps, type Solved } from "./live-sweep";
import type { Request, Rewritten } from "./live";
import type { Remark } from "./problems";

/** A model's edits without the latest one of each of some names. A name's first definition stays. */
export const editsBefore = ({ edits }: ModelWithEdits, names: readonly string[]): Edit[] =>
  edits.filter(
    ({ name, isNew }, i) => isNew || !names.includes(name) || i < edits.findLastIndex((edit) => edit.name === name),
  );

/** A model in which some formulas take the place of its own latest edits of their names. */
function rewriteModel(model: string, all: readonly Rewritten[]): string {
  const formulas = all.filter(({ models }) => models.includes(String(model)));
  const edits = Object.fromEntries(
    formulas.flatMap(({ name, text }) => (text.trim() === name ? [] : [[name, text] as const])),
  );
  if (!isEdited(model)) return Object.keys(edits).length > 0 ? editModel(model, edits) : model;
  if (formulas.length === 0) return model;
  const names = formulas.map(({ name }) => name);
  // Unless it was given levels, the model is a process only for as long as some formula reads the state.
  const levels = Object.keys(model.levels ?? {}).length > 0 ? model.levels : undefined;
  const hasUsualName = new RegExp(`^${model.base} with (?:no edit|.* edited)$`).test(model.name);
  const earlier = modelFrom({ ...(model as ModelWithEdits), edits: editsBefore(model, names), levels });
  return editModel(earlier, edits, { name: hasUsualName ? undefined : model.name });
}

function rewriteSweep(sweep: LiveSweep, formulas: readonly Rewritten[]): LiveSweep {
  const models = new Map(modelsOf(sweep).map((model) => [String(model), rewriteModel(model, formulas)]));
  for (const model of models.values()) checkModel(sweep.scenario, model);
  const edited = [...models.values()].filter((model) => isEdited(model));
  return { ...sweep, ...mapModels(sweep, (name) => String(models.get(name))), edited };
}

/** What there is to say of one formula. If the formulas fail together, each is tried alone, so that every mistake is shown at once. */
function remarkOn(sweep: LiveSweep, formula: Rewritten, isSound: boolean): Remark {
  const { name, text } = formula;
  const [alone, warnings] = collectWarnings(() => attempt(() => rewriteSweep(sweep, [formula])));
  if (alone instanceof SamplingPlanError && !isSound) return { problem: alone.message };
  const [source] = collectWarnings(() => readFormula(name, text, parseFormula));
  return { html: editHtml({ name, ...source }), warning: warnings.join(" ") };
}

/** A warning for each slider that a formula ignores. As in a cell, it is an error to ignore what the cases vary. */
function ignoredSliders(sweep: LiveSweep, sliders: readonly string[]): Record<string, Remark> {
  const remarks: Record<string, Remark> = {};
  for (const { inputs, models } of readLive(sweep)[0].varied)
    for (const [name, input] of Object.entries(inputs)) {
      const error = attempt(() => checkFollowed(sweep.scenario, { [name]: input }, models, sweep.options.goal, true));
      if (error && !sliders.includes(name)) throw error;
      if (error) remarks[name] = { warning: "A formula now ignores this value." };
    }
  return remarks;
}

/** Solves a sweep with a reader's formulas. The first step says only what there is to say of them. */
export function* rewriteAndSolve({ sweep, formulas, sliders }: Request): Generator<Solved, Solved> {
  const [rewritten] = collectWarnings(() => attempt(() => rewriteSweep(sweep, formulas)));
  const isSound = !(rewritten instanceof SamplingPlanError);
  const remarks = Object.fromEntries(formulas.map((formula) => [formula.key, remarkOn(sweep, formula, isSound)]));
  if (Object.values(remarks).some(({ problem }) => problem)) return { rows: [], remarks };
  if (!isSound) throw rewritten;
  yield { rows: [], remarks: { ...remarks, ...(formulas.length > 0 && ignoredSliders(rewritten, sliders)) } };
  return yield* rowsInSteps(rewritten);
}
