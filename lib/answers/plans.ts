// Answers about one plan: the best, or a given one.

import { type Advice, type AdviceOptions, advise } from "../analysis/advice";
import { type Evaluation, evaluate, type EvaluateOptions } from "../model/evaluate";
import type { Plan, Scenario } from "../scenario/types";
import { type Answer, answer } from "./answer";
import { COST_LABEL_ROOM, COST_TERMS, costPanel } from "../display/charts";
import { AS_PERCENT, COLORS, figure, line, type Panel, points } from "../display/figure";
import { hourly, percent } from "../display/format";
import { column, decimals, inPercent, wordColumn } from "../display/table";
import {
  COST_WORDS,
  designWords,
  measureWords,
  MODEL_WORDS,
  planSymbols,
  planWords,
  violationWords,
} from "../display/words";
import { planTable, type Named } from "./plan-table";
import { noPlanAnswer } from "./no-plan";

function alarmPanel({ alarmCurve, alarmMarks }: Advice): Panel {
  const xy = (list: Advice["alarmCurve"]): [number[], number[]] => [
    list.map((p) => p.badShare),
    list.map((p) => p.alarmProbability),
  ];
  return {
    title: "Alarms for each sample",
    x: ["Bad units (% of those made)", AS_PERCENT],
    y: ["Chance of an alarm (%)", { ...AS_PERCENT, range: [0, 1.02] }],
    traces: [
      line("Best plan", ...xy(alarmCurve), COLORS.blue),
      points("", ...xy(alarmMarks), COLORS.green, "diamond", {
        mode: "markers+text",
        text: ["in control", "all shifted"],
        textposition: "bottom right",
      }),
    ],
  };
}

/** What should I do? The best plan in words, its costs, its alarm curve, and the saving over `current`. */
export function bestPlan(scenario: Scenario, options?: AdviceOptions): Answer<Advice> {
  const advice = advise(scenario, options);
  const { design, current, saving = 0, alarmMarks } = advice;
  const today = current && `Today's plan (${planSymbols(current.plan)}) costs ${hourly(current.costRate)}`;
  if (!design.best)
    return noPlanAnswer(advice, design, scenario, current ? [`${today}. ${violationWords(current)}`] : []);

  const text = [
    ...designWords(design, scenario.limits),
    `While the line is in control, ${percent(alarmMarks[0].alarmProbability)} of samples raise a false alarm.`,
  ];
  if (current) {
    const share = current.costRate > 0 ? ` (${percent(Math.abs(saving) / current.costRate)})` : "";
    text.push(
      `${today}. ${violationWords(current)} Changing ${saving >= 0 ? "saves" : "adds"} ${hourly(Math.abs(saving))}${share}.`,
    );
  }
  const plans: Named = [["Best plan", design.best], ...(current ? [["Today's plan", current] as const] : [])];
  const chart = figure("Costs and alarms", [costPanel(plans), alarmPanel(advice)], { left: COST_LABEL_ROOM });
  return answer(advice, text, planTable("The best plan", plans), chart);
}

/** What does this plan cost? Its eight cost terms, and whether it meets the limits. */
export function pricePlan(scenario: Scenario, plan: Plan, options?: EvaluateOptions): Answer<Evaluation> {
  const priced = evaluate(scenario, plan, options);
  const rows = COST_TERMS.map((term) => ({
    term: COST_WORDS[term],
    costRate: priced.costs[term],
    share: priced.costs[term] / (priced.costRate || 1),
  }));
  const columns = [
    wordColumn("term", "Term"),
    column("costRate", "Cost ($/h)", decimals(2)),
    column("share", "Share (%)", inPercent),
  ];
  return answer(
    priced,
    [`${MODEL_WORDS[priced.model]}: ${planWords(plan)}.`, measureWords(priced), violationWords(priced)],
    { title: "The cost terms", rows, columns, folded: true },
    figure(`Where the money goes at ${planSymbols(plan)}`, [{ ...costPanel([["", priced]]), title: undefined }], {
      left: COST_LABEL_ROOM,
      panelHeight: 220,
    }),
  );
}
