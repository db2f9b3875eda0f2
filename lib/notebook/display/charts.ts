// The two charts that the answers and the explorer share. This file also runs in the browser.

import type { CurvePoint } from "../../analysis/curves";
import { termsOf } from "../../core/model/accounts";
import { type Evaluation, hasPrice } from "../../core/model/evaluate";
import { type SamplingDecision, DECISION_SYMBOLS } from "../../core/scenario/plan";
import { bars, type Figure, figure, label, NAMES_DOWN, type Panel, SERIES } from "./figure";
import { fixed, inCurrency } from "./format";
import { plot, type PlotOptions } from "./plot";
import { formatCostTerm } from "./describe-evaluation";

/** A curve with its name in the legend. */
export interface NamedCurve {
  readonly name: string;
  readonly points: readonly CurvePoint[];
}

/** The four panels of Figures 6 to 8, with the point at `value` marked under `mark`. */
export function marginalFigure(
  decision: SamplingDecision,
  curves: readonly NamedCurve[],
  [mark, value]: readonly [string, number],
  options: PlotOptions,
): Figure {
  const x = DECISION_SYMBOLS[decision];
  const rows = curves.flatMap(({ name, points }) => points.map((point) => ({ name, [x]: point.value, ...point })));
  const times = rows.map((row) => row.timeToSignal);
  return plot(rows, {
    x,
    y: ["availability", "timeToSignal", "goodFraction", "costRate"],
    color: "name",
    log: Math.max(...times) > 50 * Math.min(...times) ? "timeToSignal" : [],
    marks: { [mark]: rows.filter((row) => row.value === value) },
    ...options,
  });
}

/** Priced plans, each with the name to show for it. */
export type NamedPlans = readonly (readonly [name: string, plan: Evaluation])[];

/** Each plan's cost terms as bars, largest first. `beside` is a second panel. */
export function costFigure(title: string, named: NamedPlans, beside?: Panel): Figure {
  const plans = named.filter(([, plan]) => hasPrice(plan));
  if (plans.length === 0) return figure(title, []);
  const terms = termsOf(...plans.map(([, { costs }]) => costs)).sort(
    (a, b) => (plans[0][1].costs[b] ?? 0) - (plans[0][1].costs[a] ?? 0),
  );
  const all = plans.flatMap(([, { costs }]) => Object.values(costs));
  const [least, most] = [Math.min(0, ...all), Math.max(0, ...all)];
  const room = 0.2 * (most - least);
  const panel: Panel = {
    title: beside && "Where the money goes",
    x: [inCurrency("Cost ($/h)", plans[0][1].currency), { range: [least < 0 ? least - room : 0, most + room] }],
    y: ["", NAMES_DOWN],
    traces: plans.map(([name, { costs }], i) =>
      bars(
        label(name),
        terms.map((term) => formatCostTerm(term, ...plans.map(([, plan]) => plan))),
        terms.map((term) => costs[term] ?? 0),
        SERIES[i % SERIES.length],
        {
          text: terms.map((term) => fixed(costs[term] ?? 0, 2)),
          textposition: "outside",
          constraintext: "none",
          textfont: { size: 11 },
        },
      ),
    ),
  };
  return figure(title, beside ? [panel, beside] : [panel], {
    left: 124,
    panelHeight: Math.max(beside ? 260 : 0, 60 + 110 * plans.length),
  });
}
