// Answers about one plan: the best, a given one, or one in round numbers.

import { type Advice, type AdviceOptions, advise, alarmPoints } from "../../analysis/advice";
import { leadingDesign } from "../../analysis/leading-design";
import { type Rounding, rounding } from "../../analysis/rounding";
import { decidedCells, planCells, planNoun, type Rows } from "../../analysis/rows";
import { termsOf } from "../../core/model/accounts";
import { costFigure, type NamedPlans } from "../display/charts";
import { bestName, describeDesign } from "../display/describe-design";
import type { Figure } from "../display/figure";
import { duration, hourly, listed, percent } from "../display/format";
import { drawingOf, plot } from "../display/plot";
import { planColumns } from "../display/views";
import { decidedTexts, unreadIn } from "../display/stated-plan";
import type { Table } from "../display/table";
import { planSymbols, describePlan } from "../display/describe-plan";
import { describeCheaperStill, describePracticalRange } from "../display/describe-practical";
import {
  describeEvaluation,
  describeFalseAlarms,
  describeMeasures,
  savingOverToday,
  formatCostTerm,
  describeCurrentPlan,
} from "../display/describe-evaluation";
import { type Evaluation, hasPrice, type EvaluateOptions } from "../../core/model/evaluate";
import { evaluate } from "../../analysis/hosted";
import type { Design, OptimizeOptions } from "../../core/optimizer/optimize";
import { inspects, isRoutine, type PlanWithNumbers } from "../../core/scenario/plan";
import type { Scenario } from "../../core/scenario/types";
import { type Answer, answer } from "./answer";
import { noPlanAnswer } from "./no-plan";

/** One row for each plan. The cost terms are in the rows, and are left to the figure to show. */
export const planTable = (title: string, plans: NamedPlans): Table & { rows: Rows } => ({
  title,
  rows: plans.map(([plan, each]) => ({
    plan,
    ...planCells(each),
    limitsMet: each.feasible ? "yes" : "no",
    ...each.costs,
    ...decidedCells(each),
  })),
  columns: ["plan", ...planColumns(plans.map(([, each]) => each))],
});

/** An answer's rows always hold the optimum. Where its words lead with a practical plan, they are folded away. */
const OF_ALL_PLANS = { title: "The search of all plans, practical or not", folded: true };

/** Where the money goes in each plan, and when the first raises an alarm. */
export function costsAndAlarms(scenario: Scenario, plans: NamedPlans, name: string): Figure {
  const [[, first]] = plans;
  if (isRoutine(first.plan) || first.editedModel) return costFigure("Where the money goes", plans);
  const { alarmCurve, alarmMarks } = alarmPoints(scenario, first);
  const [curve, inControl, worst] = [alarmCurve, [alarmMarks[0]], [alarmMarks[1]]].map((list) =>
    list.map(({ badShare, alarmProbability }) => ({ badShare, alarmChance: alarmProbability })),
  );
  const [alarms] = drawingOf(curve, { marks: { "In control": inControl, "All shifted": worst } }).panels;
  return costFigure("Costs and alarms", plans, { ...alarms, title: `Alarms under ${name}` });
}

/**
 * What should I do? The best plan in words, its costs, its alarm curve, and the saving over `current`.
 * @example bestPlan(line, { current: { N: 5, r: 1, h: "30 min" } });
 */
export function bestPlan(scenario: Scenario, options?: AdviceOptions): Answer<Advice> {
  const advice = advise(scenario, options);
  const { design, current } = advice;
  const today = current && describeCurrentPlan(current);
  if (!design.best) return noPlanAnswer(advice, design, today ? [today] : []);

  const leading = leadingDesign(design);
  const best = leading.best!;
  const text = describeDesign(design, leading.cappedBy || !inspects(best.plan) ? [] : [describeFalseAlarms(best)]);
  if (current && !hasPrice(current)) text.push(today!);
  else if (current) {
    const saving = current.costRate - best.costRate;
    const fraction = current.costRate > 0 ? ` (${percent(Math.abs(saving) / current.costRate)})` : "";
    text.push(`${today} ${savingOverToday(current, saving)}${fraction}.`);
  }
  const plansOf = (each: Design): NamedPlans => [
    [bestName(each), each.best!],
    ...(current ? [["Today's plan", current] as const] : []),
  ];
  const table = planTable("The best plan", plansOf(design));
  return answer(
    advice,
    text,
    leading === design ? table : { ...table, ...OF_ALL_PLANS },
    costsAndAlarms(scenario, plansOf(leading), `the best ${planNoun(leading)}`),
  );
}

/**
 * What does this plan cost? Its cost terms per hour, and whether it meets the limits.
 * @example pricePlan(paperExample, { N: 5, r: 1, h: 0.428 });
 */
export function pricePlan(scenario: Scenario, plan: PlanWithNumbers, options?: EvaluateOptions): Answer<Evaluation> {
  const priced = evaluate(scenario, plan, options);
  const rows = termsOf(priced.costs).map((term) => ({
    term: formatCostTerm(term, priced),
    costRate: priced.costs[term]!,
    share: priced.costs[term]! / (priced.costRate || 1),
  }));
  return answer(
    priced,
    describeEvaluation(priced),
    { title: "The cost terms", rows: hasPrice(priced) ? rows : [], currency: scenario.currency, folded: true },
    costFigure(`Where the money goes at ${planSymbols(priced)}`, [["", priced]]),
  );
}

/**
 * Can I use round numbers? The best plan whose interval is a multiple of `step`, and a map of the cost around it.
 * @param step Hours, or a text with its unit.
 * @example roundPlan(line, "15 min");
 */
export function roundPlan(scenario: Scenario, step: number | string, options?: OptimizeOptions): Answer<Rounding> {
  const result = rounding(scenario, step, options);
  const leadsWithPractical = leadingDesign(result.design) !== result.design;
  const shown = leadsWithPractical ? rounding(scenario, step, { ...options, practical: true }) : result;
  const { design, unrounded, map } = shown;
  const { best } = design;
  const steps = `in steps of ${duration(result.step)}`;
  const text = best
    ? [
        `With the interval ${steps}: ${describePlan(best)}.`,
        `${describeMeasures(best)} Rounding adds ${hourly(Math.max(0, best.costRate - unrounded.costRate), scenario.currency)}.`,
        ...(leadsWithPractical ? [`${describePracticalRange(design)} ${describeCheaperStill(result.design)}`] : []),
      ]
    : [
        `No interval ${steps} ${design.searched ? "was found that " : ""}meets the limits.`,
        ...describeDesign(design).slice(1),
      ];
  const plansOf = (each: Rounding): NamedPlans => [
    ...(each.design.best ? [["Round plan", each.design.best] as const] : []),
    ["Unrounded plan", each.unrounded],
  ];
  const cells = map.sampleSizes.flatMap((N, i) =>
    map.intervals.map((h, j) => ({ N, h, costRate: map.costRate[i][j], feasible: map.feasible[i][j] })),
  );
  const marks = plansOf(shown)
    .filter(([, { plan }]) => plan.acceptanceNumber === map.acceptanceNumber)
    .map(([name, { plan }]) => [name, [plan]]);
  const centre = best ?? unrounded;
  const held = [...(unreadIn(centre).includes("r") ? [] : [["r", map.acceptanceNumber]]), ...decidedTexts(centre)];
  const title = `Cost over N and h${held.length > 0 ? ", with " : ""}${listed(held.map((pair) => pair.join(" = ")))}`;
  const chart = plot(cells, {
    x: "h",
    y: "N",
    z: "costRate",
    kind: "contour",
    marks: Object.fromEntries(marks),
    title,
    currency: scenario.currency,
  });
  const table = planTable("A plan in round numbers", plansOf(result));
  return answer(result, text, leadsWithPractical ? { ...table, ...OF_ALL_PLANS } : table, chart);
}
