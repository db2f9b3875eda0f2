// The charts that notebooks and the explorer share. This file also runs in the browser.

import type { CurvePoint } from "../analysis/curves";
import type { Decision } from "../scenario/plan";
import type { Costs, Measures } from "../model/accounts";
import { type Evaluation, LIMIT_NAMES, LIMITS } from "../model/evaluate";
import type { Limits } from "../scenario/types";
import { AS_PERCENT, type Axis, bars, COLORS, guide, line, NAMES_DOWN, type Panel, points, SERIES } from "./figure";
import { fixed } from "./format";
import { COST_WORDS } from "./words";

export const MEASURE_AXES: Readonly<Record<keyof Measures, Axis>> = {
  availability: ["Availability (%)", AS_PERCENT],
  timeToSignal: ["Time to signal (h)"],
  goodFraction: ["Good fraction (%)", AS_PERCENT],
  costRate: ["Cost ($/h)"],
};

export const DECISION_TITLES: Readonly<Record<Decision, string>> = {
  interval: "Interval h (h)",
  acceptanceNumber: "Acceptance number r (units)",
  sampleSize: "Sample size N (units)",
};

export interface Curve {
  readonly name: string;
  readonly points: readonly CurvePoint[];
}

export interface Marked {
  readonly name: string;
  readonly value: number;
}

/** Panels (a) to (d) of Figures 6 to 8, with each limit and one plan marked. */
export function marginalPanels(decision: Decision, curves: readonly Curve[], limits: Limits, marked: Marked): Panel[] {
  const values = curves[0].points.map(({ value }) => value);
  const [first, last] = [values[0], values[values.length - 1]];
  const whole = decision !== "interval";
  const x: Axis = [DECISION_TITLES[decision], whole && last - first < 8 ? { dtick: 1 } : {}];
  return (Object.keys(MEASURE_AXES) as (keyof Measures)[]).map((measure, i) => {
    const [title, settings] = MEASURE_AXES[measure];
    const all = curves.flatMap((curve) => curve.points.map((point) => point[measure]));
    const limitName = LIMIT_NAMES.find((name) => LIMITS[name].measure === measure);
    const limit = limitName && limits[limitName];
    const chosen = curves.flatMap((curve) => curve.points.filter(({ value }) => value === marked.value));
    const wide = measure === "timeToSignal" && Math.max(...all) > 50 * Math.min(...all);
    return {
      title: `(${"abcd"[i]}) ${title.replace(/ \(.*/, "")}`,
      x,
      y: [
        title,
        {
          ...settings,
          ...(wide && { type: "log", dtick: Math.ceil(Math.log10(Math.max(...all) / Math.min(...all)) / 5) }),
        },
      ],
      traces: [
        ...curves.map((curve, k) =>
          line(
            curve.name,
            curve.points.map(({ value }) => value),
            curve.points.map((point) => point[measure]),
            SERIES[k],
            {
              mode: whole ? "lines+markers" : "lines",
              line: { dash: k === 0 ? "solid" : "dot", width: 2 + k },
            },
          ),
        ),
        ...(limit === undefined ? [] : [guide("Limit", [first, last], [limit, limit])]),
        points(
          marked.name,
          chosen.map(({ value }) => value),
          chosen.map((point) => point[measure]),
          COLORS.green,
          "star",
        ),
      ],
    };
  });
}

export const COST_TERMS = Object.keys(COST_WORDS) as readonly (keyof Costs)[];
/** The left margin that the terms' names need. */
export const COST_LABEL_ROOM = 124;

/** `name` is a Plotly label: escape it first if it is the user's. */
export function costPanel(plans: readonly (readonly [name: string, plan: Evaluation])[]): Panel {
  const terms = COST_TERMS.toSorted((a, b) => plans[0][1].costs[b] - plans[0][1].costs[a]);
  const all = plans.flatMap(([, { costs }]) => Object.values(costs));
  return {
    title: "Where the money goes",
    x: ["Cost ($/h)", { range: [Math.min(0, ...all), 1.2 * Math.max(...all)] }],
    y: ["", NAMES_DOWN],
    traces: plans.map(([name, { costs }], i) =>
      bars(
        name,
        terms.map((term) => COST_WORDS[term]),
        terms.map((term) => costs[term]),
        SERIES[i % SERIES.length],
        {
          text: terms.map((term) => fixed(costs[term], 2)),
          textposition: "outside",
          constraintext: "none",
          textfont: { size: 11 },
        },
      ),
    ),
  };
}
