// Answers about one plan: the best, a given one, a rounded one, or none.

import { type Advice, type AdviceOptions, advise } from "../../design/advice";
import { type Design, optimize, type OptimizeOptions } from "../../design/optimize";
import { type Rounding, rounding } from "../../design/rounding";
import type { Cell } from "../../design/rows";
import { type Evaluation, evaluate, type EvaluateOptions, LIMITS } from "../../model/evaluate";
import type { Plan, Scenario } from "../../scenario/types";
import { type Answer, answer } from "../answer";
import { COST_LABEL_ROOM, COST_TERMS, costPanel, DECISION_TITLES, MEASURE_AXES } from "../charts";
import {
  AS_PERCENT,
  COLORS,
  type Figure,
  figure,
  guide,
  line,
  type Panel,
  points,
  SERIES,
  type Settings,
} from "../figure";
import { capitalized, duration, hourly, percent } from "../format";
import { column, decimals, inPercent, type Table, usualColumn, wordColumn } from "../table";
import {
  CONSTRAINT_WORDS,
  COST_WORDS,
  designWords,
  measureWords,
  MODEL_WORDS,
  planSymbols,
  planWords,
  remedyValue,
  violationWords,
} from "../words";

export const planCells = ({
  plan,
  costRate,
  availability,
  goodFraction,
  timeToSignal,
}: Evaluation): Record<string, Cell> => ({
  ...plan,
  costRate,
  availability,
  goodFraction,
  timeToSignal,
});

type Named = readonly (readonly [name: string, plan: Evaluation])[];

/** One row for each plan. The eight cost terms are in the rows, and are left to the figure to show. */
export function planTable(title: string, plans: Named): Table {
  const rows = plans.map(([plan, each]) => ({
    plan,
    ...planCells(each),
    limitsMet: each.feasible ? "yes" : "no",
    ...each.costs,
  }));
  const keys = ["plan", ...(plans.length > 0 ? Object.keys(planCells(plans[0][1])) : []), "limitsMet"];
  return { title, rows, columns: keys.map((key) => usualColumn(key, rows)) };
}

function remedyFigure({ remedies, best }: Design, { limits }: Scenario): Figure {
  if (best) return figure("The best plan", [costPanel([["Best plan", best]])], { left: COST_LABEL_ROOM });
  const panels = remedies.map((remedy): Panel => {
    const { limit, value, best: plan } = remedy;
    const asked = limits[limit]!;
    const room = 0.35 * Math.abs(asked - value);
    const within = value + LIMITS[limit].sign * room;
    return {
      title: capitalized(CONSTRAINT_WORDS[limit]),
      x: MEASURE_AXES[LIMITS[limit].measure],
      y: ["", { visible: false, range: [-1, 1.6] }],
      traces: [
        guide("Out of reach", [asked, value], [0, 0], COLORS.grey),
        line("Has a plan", [value, LIMITS[limit].sign > 0 ? within : Math.max(0, within)], [0, 0], COLORS.blue, {
          line: { width: 8 },
        }),
        points("Your limit", [asked], [0], COLORS.red, "x"),
        points("Nearest that works", [value], [0], COLORS.green, "star", {
          mode: "markers+text",
          text: [`${remedyValue(remedy)}, at ${hourly(plan.costRate)}`],
          textposition: "top center",
        }),
      ],
    };
  });
  const empty: Panel = {
    title: "No single limit can give enough",
    x: ["", { visible: false }],
    y: ["", { visible: false }],
    traces: [],
  };
  return figure("How far each limit would have to give", panels.length > 0 ? panels : [empty], {
    panelHeight: 70,
    left: 24,
  });
}

function noPlanAnswer<T>(data: T, design: Design, scenario: Scenario, more: readonly string[] = []): Answer<T> {
  const rows = design.remedies.map(({ limit, value, best }) => ({
    limit,
    asked: scenario.limits[limit]!,
    value,
    ...planCells(best),
  }));
  const columns = [
    { heading: "Limit relaxed", words: true, text: (row) => CONSTRAINT_WORDS[row.limit as keyof typeof LIMITS] },
    ...Object.keys(rows[0] ?? {})
      .slice(3)
      .map((key) => usualColumn(key, rows)),
  ] satisfies Table["columns"];
  const text = [...(design.best ? ["There is a plan."] : []), ...designWords(design, scenario.limits), ...more];
  return answer(
    data,
    text,
    { title: "The plan after each change", rows, columns, folded: true },
    remedyFigure(design, scenario),
  );
}

/** Why is there no plan? The nearest value that works for each limit, or the limits that conflict. */
export function whyNoPlan(scenario: Scenario, options?: OptimizeOptions): Answer<Design> {
  const design = optimize(scenario, options);
  return noPlanAnswer(design, design, scenario);
}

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

function mapFigure({ map }: Rounding, plans: Named): Figure {
  const allowed = map.sampleSizes.flatMap((n, i) =>
    map.intervals.flatMap((h, j) => (map.feasible[i][j] ? [[h, n]] : [])),
  );
  const marks = plans.filter(([, { plan }]) => plan.acceptanceNumber === map.acceptanceNumber);
  const traces = [
    {
      type: "contour",
      x: map.intervals,
      y: map.sampleSizes,
      name: "",
      z: map.costRate,
      colorscale: [
        [0, "#f4f9fd"],
        [1, SERIES[0]],
      ],
      ncontours: 18,
      line: { width: 0.5, color: "#fff" },
      colorbar: { title: { text: "Cost ($/h)", side: "right" }, thickness: 12, outlinewidth: 0 },
      hovertemplate: "N = %{y}, h = %{x:.3~r} h<br>$%{z:,.2f}/h<extra></extra>",
    },
    points(
      "Meets the limits",
      allowed.map(([h]) => h),
      allowed.map(([, n]) => n),
      COLORS.orange,
      "square",
      { hoverinfo: "skip" },
    ),
    ...marks.map(([name, { plan }], i) =>
      points(name, [plan.interval], [plan.sampleSize], "#000", i === 0 ? "star" : "circle-open"),
    ),
  ];
  const range = (values: readonly number[]): Settings => ({ range: [values[0], values.at(-1)], showgrid: false });
  const sizes = { ...range(map.sampleSizes), ...(map.sampleSizes.length < 9 && { dtick: 1 }) };
  const panel: Panel = {
    x: [DECISION_TITLES.interval, range(map.intervals)],
    y: [DECISION_TITLES.sampleSize, sizes],
    traces,
  };
  return figure(`Cost over N and h, with r = ${map.acceptanceNumber}`, [panel], { panelHeight: 340 });
}

/** Can I use round numbers? The best plan whose interval is a multiple of `step`, such as "15 min", and a cost map. */
export function roundPlan(scenario: Scenario, step: number | string, options?: OptimizeOptions): Answer<Rounding> {
  const result = rounding(scenario, step, options);
  const { design, unrounded } = result;
  const { best } = design;
  const steps = `in steps of ${duration(result.step)}`;
  const text = best
    ? [
        `With the interval ${steps}: ${planWords(best.plan)}.`,
        `${measureWords(best)} Rounding adds ${hourly(Math.max(0, best.costRate - unrounded.costRate))}.`,
      ]
    : [`No interval ${steps} meets the limits.`, ...designWords(design, scenario.limits).slice(1)];
  const plans: Named = [...(best ? [["Round plan", best] as const] : []), ["Unrounded plan", unrounded]];
  return answer(result, text, planTable("A plan in round numbers", plans), mapFigure(result, plans));
}
