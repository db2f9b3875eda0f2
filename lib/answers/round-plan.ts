// Can I use round numbers?

import { type OptimizeOptions } from "../optimizer/optimize";
import { type Rounding, rounding } from "../analysis/rounding";
import type { Scenario } from "../scenario/types";
import { type Answer, answer } from "./answer";
import { DECISION_TITLES } from "../display/charts";
import { COLORS, type Figure, figure, type Panel, points, SERIES, type Settings } from "../display/figure";
import { duration, hourly } from "../display/format";
import { designWords, measureWords, planWords } from "../display/words";
import { planTable, type Named } from "./plan-table";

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
      points(
        name,
        [plan.interval],
        [plan.sampleSize],
        i === 0 ? COLORS.green : COLORS.red,
        i === 0 ? "star" : "diamond",
      ),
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
