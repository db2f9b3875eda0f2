// What the explorer shows for one position of its sliders. It runs in a web worker, and in Node for the still image.

import { curve } from "../../analysis/curves";
import { leadingDesign } from "../../analysis/leading-design";
import { planNoun } from "../../analysis/rows";
import { inspects, isRoutine, type SamplingDecision } from "../../core/scenario/plan";
import { type Design, evaluate, type Evaluation, optimize, type OptimizeOptions } from "../../core/index";
import { finish } from "../../core/common/long-work";
import { hasPrice } from "../../core/model/evaluate";
import { type ModelName, prepareLine } from "../../core/model/line";
import type { Goal } from "../../core/optimizer/goal";
import { settingsOf, solve } from "../../core/optimizer/optimize";
import type { Plan, Scenario } from "../../core/scenario/types";
import { costFigure, marginalFigure } from "../display/charts";
import type { Figure } from "../display/figure";
import { hourly } from "../display/format";
import { describeUnlikePrice } from "../display/describe-paper";
import { describePlan } from "../display/describe-plan";
import { bestName, describeDesign, isAdvice, shownPlan } from "../display/describe-design";
import { winningCheck } from "../display/describe-routine-check";
import { describeHeldUnits, describeMeasures, MODEL_LABELS, describeViolations } from "../display/describe-evaluation";
import { plainCostFigure, plainParagraph } from "../display/plain-terms";

/** The state of the explorer's controls. */
export interface Position extends Omit<OptimizeOptions, keyof Goal> {
  readonly scenario: Scenario;
  readonly model: ModelName;
  /** The plan to draw. Without one, the best is drawn. */
  readonly plan?: Plan;
  /** Whether to use everyday words in place of the paper's terms, as the report does. */
  readonly plainTerms?: boolean;
}

/** What the explorer shows for one state of its controls. */
export interface View {
  readonly design: Design;
  /** The plan that the figures are drawn around. */
  readonly shown?: Evaluation;
  readonly text: readonly string[];
  readonly figures: readonly Figure[];
}

const FIGURES: readonly (readonly [SamplingDecision, string, string])[] = [
  ["interval", "Changing the interval (Figure 6)", "h (h)"],
  ["acceptanceNumber", "Changing the acceptance number (Figure 7)", "r (units)"],
  ["sampleSize", "Changing the sample size (Figure 8)", "N (units)"],
];

/** The words and figures for a search's result, in one state of the explorer's controls. */
function viewWith(whole: Design, { scenario, model, plan, plainTerms, tolerance }: Position): View {
  const design = leadingDesign(whole);
  const own = plan && evaluate(scenario, plan, { model, tolerance });
  const check = winningCheck(design);
  const shown = own ?? design.best ?? check ?? design.remedies[0]?.best;
  const words = describeDesign(whole).map((text) => (plainTerms ? plainParagraph(text) : text));
  const text = own
    ? [
        `Your plan: ${describePlan(own)}.`,
        `${describeMeasures(own)} ${describeViolations(own)}`,
        ...describeHeldUnits(own),
        ...describeUnlikePrice(own),
        isAdvice(design) && (design.practicalOnly || design.cautions.length === 0)
          ? `The best ${planNoun(design)}, at ${hourly(design.best!.costRate, scenario.currency)}: ${describePlan(design.best!)}.`
          : words[0],
      ]
    : words;
  if (!shown || !hasPrice(shown) || (!own && design.best && !shownPlan(design)))
    return { design: whole, shown, text, figures: [] };

  const line = prepareLine(scenario, model);
  const name = own
    ? "Your plan"
    : design.best
      ? bestName(design)
      : check
        ? "Routine check"
        : "Plan after the first change";
  const marginals = FIGURES.slice(0, isRoutine(shown.plan) ? 1 : inspects(shown.plan) ? 3 : 0).map(
    ([decision, title, axisTitle]) =>
      marginalFigure(
        decision,
        [{ name: MODEL_LABELS[model], points: curve(line, shown.plan, decision) }],
        [name, shown.plan[decision]],
        {
          title: model === "exact" ? title.replace(/ \(.*/, "") : title,
          currency: scenario.currency,
          limits: scenario.limits,
          labels: { [decision]: axisTitle },
          columns: 4,
          height: 130,
        },
      ),
  );
  const costs = costFigure("Where the money goes", [[name, shown]]);
  return { design: whole, shown, text, figures: [plainTerms ? plainCostFigure(costs) : costs, ...marginals] };
}

const optionsOf = ({
  model,
  tolerance,
  minSampleSize,
  maxSampleSize,
  intervalStep,
  practical,
}: Position): OptimizeOptions => ({ model, tolerance, minSampleSize, maxSampleSize, intervalStep, practical });

/** Optimises for a state of the explorer's controls, and makes its words and figures. */
export const viewOf = (position: Position): View =>
  viewWith(optimize(position.scenario, optionsOf(position)), position);

/** Yields the view of the best practical plan, which is quick to find, and then returns that of the whole search. */
export function* viewsOf(position: Position): Generator<View, View> {
  const { scenario, model, practical } = position;
  if (!practical) {
    const solution = finish(
      solve(prepareLine(scenario, model), settingsOf({ ...optionsOf(position), practical: true })),
    );
    const { limits, currency } = scenario;
    const design = { ...solution, limits, currency, assumed: [], remedies: [], conflicts: [] };
    if (isAdvice(design)) yield viewWith(design, position);
  }
  return viewOf(position);
}
