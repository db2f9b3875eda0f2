// The core's functions as "sampling-plan" offers them. Each is passed what the core lacks: the parser of formulas, a loop that
// shows progress, and a way to warn. The pages' scripts do not import this file.

import type { Steps } from "../core/common/long-work";
import { isEdited } from "../core/model/edits/edited-model";
import {
  type EquationInputs,
  type Equations,
  equations as coreEquations,
  type EquationsOptions,
} from "../core/model/equations";
import { evaluate as coreEvaluate, type EvaluateOptions, type Evaluation } from "../core/model/evaluate";
import { prepareLine } from "../core/model/line";
import { type SimulateOptions, simulateWith, type Simulation } from "../core/model/simulate";
import {
  type Design,
  type OptimizeOptions,
  optimizeWith,
  settingsOf,
  type Solution,
  solve,
} from "../core/optimizer/optimize";
import { isResultRow, type PlanWithNumbers, rowIn } from "../core/scenario/plan";
import type { Scenario } from "../core/scenario/types";
import { validateScenario } from "../core/scenario/validate";
import { parseFormula } from "./formulas";
import { lineOfRow, warnOfPrice } from "./price-warnings";
import { finishWatched, repeat } from "./progress";
import type { Rows } from "./rows";
import { warn } from "./warnings";

/** A row may name a model's number by any spelling of the parameter that it replaces, and the core knows only the symbols. */
export function underRow<Options extends Pick<EvaluateOptions, "model">>(
  scenario: Scenario,
  plan: PlanWithNumbers,
  options: Options,
): Options {
  if (!isEdited(options?.model) || !isResultRow(rowIn(plan))) return options;
  const row = Object.fromEntries(Object.entries(rowIn(plan)).filter(([, cell]) => typeof cell !== "object" || !cell));
  return { ...options, model: lineOfRow(validateScenario(scenario), row as Rows[number], options.model)[2] };
}

/**
 * What one plan costs on one line, and whether it meets the limits: equations (27) to (30).
 * @param plan N units every h hours, with an alarm if more than r are nonconforming. A row of a sweep also serves. Either
 * may set the numbers of an edited model, and must give a value for each decision of its own.
 * @example evaluate(paperExample, { N: 5, r: 1, h: 0.428 }, { model: "paper-model-1" }).costRate; // 141.60 per hour
 * @example evaluate(paperExample, { N: 12, r: 0, h: "4 h" }).violations;
 */
export function evaluate(scenario: Scenario, plan: PlanWithNumbers, options: EvaluateOptions = {}): Evaluation {
  const priced = coreEvaluate(scenario, plan, underRow(scenario, plan, options));
  warnOfPrice(priced, plan, options.model !== undefined);
  return priced;
}

/**
 * Every quantity that the paper names, for one plan on a line of two machines, then the decisions and the inputs.
 * Names have no underscores or E[ ], as in `ARL0` and `CC`. The default model is Model 1.
 * Model 2 has 0 for the terms that it drops. `ARL0` is Infinity if the line cannot raise a false alarm.
 * @param plan N units every h hours, with an alarm if more than r are nonconforming.
 * @example const { alpha, LRCR } = equations(paperExample, { N: 5, r: 1, h: 0.428 });
 */
export function equations(
  scenario: Scenario,
  plan: PlanWithNumbers,
  options: EquationsOptions = {},
): Equations & EquationInputs {
  const values = coreEquations(scenario, plan, underRow(scenario, plan, options));
  evaluate(scenario, plan, { model: options.model ?? "paper-model-1" }); // This gives the same warnings as for a price.
  return values;
}

/**
 * Solves problem (27): the cheapest plan that meets the scenario's limits, over every (N, r, h). The search is global
 * and deterministic. If no plan meets the limits, `remedies` says which to relax. If the cheapest plan is screening or
 * neglect in disguise, `practical` has the plan to follow.
 * @example optimize(paperExample, asPublished).best?.plan;
 * @example optimize(line, { minimize: "ATS", subjectTo: ["LRCR <= 180"] }); // the best found, as for an edited model
 * @example optimize(line, { intervalStep: 0.25 }).best?.costRate; // h is a multiple of 15 minutes
 */
export function optimize(scenario: Scenario, options: OptimizeOptions = {}): Design {
  const design = finishWatched(optimizeWith(parseFormula, scenario, options));
  const { contradiction } = design.best ?? design.remedies[0]?.best ?? {};
  if (contradiction) warn(contradiction);
  return design;
}

/**
 * Estimates a plan's measures by Monte Carlo simulation of shifts, samples and failures. The same seed gives the same
 * result. With an edited model, the events follow its inputs, and its accounts apply to their mean counts.
 * @example simulate(paperExample, { N: 5, r: 1, h: 0.428 }, { cycles: 1000 }).costRate; // { mean, standardError }
 */
export function simulate(scenario: Scenario, planInput: PlanWithNumbers, options: SimulateOptions = {}): Simulation {
  return simulateWith(repeat, scenario, planInput, underRow(scenario, planInput, options));
}

/** The steps of a search for a scenario's best plan, with the options of `optimize`. */
export const solveScenario = (scenario: Scenario, options: OptimizeOptions): Steps<Solution> =>
  solve(prepareLine(scenario, options.model), settingsOf(options));
