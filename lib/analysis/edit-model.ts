// `editModel` as "sampling-plan" offers it, with the parser of formulas. A page's formula boxes call it too.

import { SamplingPlanError } from "../core/common/error";
import { type Base, editModelWith, type EditOptions, type Edits } from "../core/model/edits/edit-model";
import { decisionNamesOf, type EditedModel } from "../core/model/edits/edited-model";
import { parseFormula } from "./formulas";
import { parseName } from "./names";
import { unreachedLevels } from "./unreached-levels";
import { warn } from "./warnings";

/**
 * A model with some of the paper's equations replaced. Everything that depends on an edit follows it, as in a spreadsheet.
 * The names are those that `equations` gives, and in its own edit a name means the original.
 * In an edit of "exact", a machine's inputs may read the line's state: the levels x1, x2 and so on, and age. So may ps, the line's
 * proportion nonconforming, and alarm, the probability of an alarm. spacing, the hours before sample j, may read j.
 * @param base "paper-model-1", "paper-model-2", "exact", a model that was edited before, or the JSON of one after parsing.
 * @param edits Formulas, functions or numbers by name. Times are in hours, and costs are per cycle.
 * @example optimize(paperExample, { model: editModel("paper-model-1", { Sc: "Sc + setup * G / h" }, { define: { setup: 20 } }) });
 * @example editModel("exact", { MN1: "expected(f(t) = log(1 + (t / gamma1)^3))" }, { name: "log-logistic" });
 * @example editModel("exact", { λ1: "λ1 * exp(-upkeep / 10)", CC: "CC + upkeep * CT" }, { decide: { upkeep: [0, 100] } });
 * @example editModel("exact", { λ2: "x1 > 0 ? 10 * λ2 : λ2", λ1: "2 * age / 110^2" }); // a process of one's own
 * @example editModel("exact", { p12: "x2 == 1 ? 0.08 : 0.25" }, { levels: { x2: 2 } }); // a mild shift, then a severe one
 * @example editModel(JSON.parse(JSON.stringify(editModel("exact", { Sc: "Sc + 20 * samples" }))));
 * @example editModel("exact", { CNC: ({ C_NC, NCP, V }) => C_NC * (NCP - V) ** 1.1 });
 */
export function editModel(base: Base, edits: Edits = {}, options: EditOptions = {}): EditedModel {
  const model = editModelWith(parseFormula, base, edits, options);
  // A row holds a decision by its name, and `vary` would take that column for the line's. It passes over a lone small letter.
  const taken = decisionNamesOf(model).find((name) => parseName(name) && !/^[a-z]$/.test(name));
  if (taken)
    throw new SamplingPlanError(`decide.${taken}: that name also stands for an input of the line. Choose another.`);
  for (const message of unreachedLevels(model)) warn(message);
  return model;
}
