// Checks the arguments of a sweep before any row is solved. `sweep` and the sliders both start here.

import { decisionNamesOf } from "../core/model/edits/edited-model";
import { splitPlan } from "../core/model/edits/plan-numbers";
import { checkModel, type ModelChoice } from "../core/model/line";
import { settingsOf } from "../core/optimizer/optimize";
import { type PlanLike, readDecisions } from "../core/scenario/plan";
import type { Scenario } from "../core/scenario/types";
import { validateScenario } from "../core/scenario/validate";
import { type Cases, type CasesInput, readCases } from "./cases";
import type { ReadOptions } from "./rows";
import type { Share } from "./sweep-worker";

/** The options of a sweep that decide its rows, with the goal already read. */
export interface SweepSettings extends Omit<ReadOptions, "model"> {
  readonly model?: ModelChoice | readonly ModelChoice[];
  readonly plan?: PlanLike;
}

/** A sweep's cases, and what all of its rows share. Each edited model has taken the numbers that `plan` gives it. */
export function readSweep(
  scenario: Scenario,
  cases: CasesInput,
  { model, plan: held = {}, goal, details, ...search }: SweepSettings,
): [Cases, Omit<Share, "points">] {
  const single = Array.isArray(model) ? undefined : (model as ModelChoice | undefined);
  checkModel(validateScenario(scenario), single);
  settingsOf(search);
  const read = readCases(scenario, cases, model);
  const models = [...read.edited.values()];
  const parts = models.map((each) => splitPlan(held, each));
  const others = models.reduce<PlanLike>((rest, each) => splitPlan(rest, each).rest, held);
  const decided = Object.assign({}, ...parts.map((part) => part.decided));
  return [
    read,
    {
      scenario: structuredClone(scenario), // The caller may change their scenario while the sweep runs.
      roles: read.roles,
      edited: new Map(parts.map((part) => [part.model.name, part.model])),
      options: { ...search, model: single && String(single), goal, details },
      plan: { ...readDecisions(others, [...new Set(models.flatMap(decisionNamesOf))]), decided },
    },
  ];
}
