// Answers that solve the line again under changes.

import { type LimitCurve, limitCurve } from "../analysis/limit-cost";
import type { OptimizeOptions, Solution } from "../optimizer/optimize";
import { outcomeOf, type Row, solveScenario } from "../analysis/rows";
import { sweep, type SweepOptions } from "../analysis/sweep";
import { LIMITS } from "../model/evaluate";
import { refuse } from "../scenario/error";
import type { LimitName, Scenario } from "../scenario/types";
import { isRecord } from "../scenario/validate";
import { type Answer, answer } from "./answer";
import { COST_LABEL_ROOM, costPanel, DECISION_TITLES, MEASURE_AXES } from "../display/charts";
import { COLORS, figure, guide, label, line, type Panel, points, SERIES } from "../display/figure";
import { brief, counted, fixed, hourly } from "../display/format";
import { column, inPercent, parameterHeading, usualColumn } from "../display/table";
import { CONSTRAINT_WORDS, limitValue } from "../display/words";

/** More curves than colours could not be told apart, and more points than this would swell the notebook. */
const [MAX_CURVES, MAX_POINTS] = [SERIES.length, 2000];

/** What if? The best plan at every combination of the given values. The first parameter runs along the chart. */
export async function whatIf(
  scenario: Scenario,
  axes: Record<string, (number | string | null)[]>,
  options?: SweepOptions,
): Promise<Answer<Row[]>> {
  const rows = await sweep(scenario, axes, options);
  const [along, ...others] = Object.keys(axes);
  const headings = Object.fromEntries(
    Object.keys(axes).map((name) => [
      name,
      parameterHeading(
        name,
        rows.map((row) => row[name]),
      )!,
    ]),
  );
  const valueOf = (row: Row, name: string): number | null =>
    row[name] === null ? null : (row[name] as number) * headings[name].factor;
  const curveName = (row: Row): string =>
    others
      .map((name) => `${headings[name].heading} = ${row[name] === null ? "none" : brief(valueOf(row, name)!)}`)
      .join(", ");
  const curveCount = rows.length / axes[along].length;
  const stride = Math.ceil(axes[along].length / MAX_POINTS);
  const curves = Array.from({ length: Math.min(curveCount, MAX_CURVES) }, (_, k) =>
    rows
      .filter((_, i) => i % (curveCount * stride) === k)
      .sort((a, b) => (valueOf(a, along) ?? 0) - (valueOf(b, along) ?? 0)),
  );
  const panels = (["costRate", "sampleSize"] as const).map((key): Panel => ({
    x: [label(headings[along].heading)],
    y: key === "costRate" ? MEASURE_AXES.costRate : [DECISION_TITLES.sampleSize],
    traces: curves.map((curve, k) =>
      line(
        label(curveName(curve[0])),
        curve.map((row) => valueOf(row, along)),
        curve.map((row) => row[key]),
        SERIES[k],
        { mode: curve.length > 60 ? "lines" : "lines+markers" },
      ),
    ),
  }));

  const costs = rows.flatMap(({ costRate }) => costRate ?? []).sort((a, b) => a - b);
  const text = [
    costs.length > 0
      ? `Over ${counted(rows.length, "case")}, the best plan costs from ${hourly(costs[0])} to ${hourly(costs.at(-1)!)}.`
      : "No case has a plan.",
    ...(costs.length > 0 && costs.length < rows.length
      ? [`There is no plan in ${counted(rows.length - costs.length, "case")}.`]
      : []),
    ...(curveCount > MAX_CURVES ? [`The chart shows the first ${MAX_CURVES} of ${fixed(curveCount, 0)} curves.`] : []),
  ];
  return answer(
    rows,
    text,
    { title: "The best plan in each case", rows, folded: rows.length > 12 },
    figure("Cost and sample size of the best plan", panels),
  );
}

/** Named scenarios side by side, each at its own best plan. */
export function compare(
  scenarios: Readonly<Record<string, Scenario>>,
  options: OptimizeOptions = {},
): Answer<Record<string, Solution>> {
  const entries = isRecord(scenarios) ? Object.entries(scenarios) : [];
  if (entries.length === 0) refuse("scenarios", scenarios, "an object such as { today: line, upgraded: other }");
  const solved = entries.map(([name, scenario]) => [name, solveScenario(scenario, options)] as const);
  const plans = solved.flatMap(([name, { best }]) => (best ? [[name, best] as const] : []));
  const [cheapest, next] = plans.toSorted((a, b) => a[1].costRate - b[1].costRate);
  const margin = next ? `, which is ${hourly(next[1].costRate - cheapest[1].costRate)} less than “${next[0]}”` : "";
  const text = cheapest
    ? `“${cheapest[0]}” is cheapest at ${hourly(cheapest[1].costRate)}${margin}.`
    : "None of these scenarios has a plan.";
  const panels =
    plans.length > 0
      ? [{ ...costPanel(plans.map(([name, best]) => [label(name), best])), title: undefined }]
      : [{ x: [""], y: [""], traces: [] } as Panel];
  return answer(
    Object.fromEntries(solved),
    [text],
    {
      title: "Scenarios side by side",
      rows: solved.map(([scenario, solution]) => ({ scenario, ...outcomeOf(solution) })),
    },
    figure("Where the money goes in each", panels, { left: COST_LABEL_ROOM, panelHeight: 100 + 110 * plans.length }),
  );
}

/** What does this limit cost me? The best cost at each of its values, and where the plan changes. */
export async function limitCost(
  scenario: Scenario,
  limit: LimitName,
  options?: OptimizeOptions,
): Promise<Answer<LimitCurve>> {
  const result = await limitCurve(scenario, limit, options);
  const { changes, current, unlimited } = result;
  const words = CONSTRAINT_WORDS[limit];
  const all = result.points;
  const strictest = all[LIMITS[limit].sign > 0 ? 0 : all.length - 1];
  const price =
    current?.costRate == null || unlimited.costRate === null ? undefined : current.costRate - unlimited.costRate;
  const lead = !current
    ? `This scenario sets no ${words} limit.`
    : price === undefined
      ? `At ${limitValue(limit, current.value)} the ${words} limit leaves no plan.`
      : `At ${limitValue(limit, current.value)} the ${words} limit costs ${price < 0.005 ? "nothing" : hourly(price)}.`;
  const text = [
    lead,
    `Without it the best plan costs ${hourly(unlimited.costRate!)}. The strictest value with a plan is about ${limitValue(limit, strictest.value)}, at ${hourly(strictest.costRate!)}.`,
  ];

  const xy = (list: readonly LimitCurve["points"][number][]): [number[], (number | null)[]] => [
    list.map(({ value }) => value),
    list.map(({ costRate }) => costRate),
  ];
  const [title, settings] = MEASURE_AXES[LIMITS[limit].measure];
  const traces = [
    line("Best cost", ...xy(all), COLORS.blue),
    points("N or r changes", ...xy(changes.slice(1)), COLORS.orange, "diamond", {
      hovertext: changes.slice(1).map((point) => `N = ${point.sampleSize}, r = ${point.acceptanceNumber}`),
    }),
    guide(
      "Without the limit",
      [all[0].value, all[all.length - 1].value],
      [unlimited.costRate, unlimited.costRate],
      COLORS.grey,
    ),
    ...(price === undefined ? [] : [points("Your limit", ...xy([current!]), COLORS.green, "star")]),
  ];
  const rows = changes.map((point) => ({ ...point }));
  const columns = [
    column("value", `From: ${title.toLowerCase()}`, limit === "maxTimeToSignal" ? brief : inPercent),
    ...["sampleSize", "acceptanceNumber", "interval", "costRate", "binding"].map((key) => usualColumn(key, rows)),
  ];
  return answer(
    result,
    text,
    { title: `Where the plan changes with the ${words} limit`, rows, columns, folded: true },
    figure(`Cost against the ${words} limit`, [
      { x: [`Limit on ${title.toLowerCase()}`, settings], y: MEASURE_AXES.costRate, traces },
    ]),
  );
}
