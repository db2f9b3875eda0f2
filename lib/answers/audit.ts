// How the printed costs arise, and how they become the exact ones.

import * as audit from "../paper/audit";
import type { FigureNumber } from "../paper/figures";
import { type Answer, answer } from "./answer";
import { type Curve, MEASURE_AXES } from "../display/charts";
import { COLORS, figure as compose, line, type Panel, points } from "../display/figure";
import { fixed, hourly, percent } from "../display/format";
import { column, decimals, usualColumn } from "../display/table";
import { curvesOf, marginalFigure } from "./paper-figures";

/** The terms of equation (18) at the paper's optimum, and where the published sum stops. */
export function cut(): Answer<audit.Cut> {
  const result = audit.cut();
  const { terms, termsKept, probabilityKept, repairsKept, repairsInFull } = result;
  const panel = (title: string, axis: string, key: "probability" | "repairs"): Panel => ({
    title,
    x: ["Samples in the cycle, j"],
    y: [axis, { rangemode: "tozero" }],
    traces: [terms.slice(0, termsKept), terms.slice(termsKept - 1)].map((part, i) =>
      line(
        i === 0 ? `Counted: j up to ${termsKept}` : "Left out",
        part.map(({ j }) => j),
        part.map((term) => term[key]),
        i === 0 ? COLORS.blue : COLORS.orange,
        { fill: "tozeroy" },
      ),
    ),
  });
  return answer(
    result,
    [
      `The first ${termsKept} terms hold ${percent(probabilityKept)} of the cycles but only ${percent(repairsKept / repairsInFull)} of the repairs.`,
      `A cycle is charged ${fixed(repairsKept, 1)} minimal repairs instead of ${fixed(repairsInFull, 1)}.`,
    ],
    {
      title: "The terms of equation (18)",
      rows: terms,
      columns: [
        column("j", "j"),
        column("probability", "P(G = jh)", decimals(5)),
        column("repairs", "Repairs", decimals(5)),
      ],
      folded: true,
    },
    compose("Where the sum stops", [
      panel("How long cycles are", "Probability", "probability"),
      panel("Where the repairs are", "Expected repairs per cycle", "repairs"),
    ]),
  );
}

/** How well each stopping point of equation (18) fits the printed costs. */
export function fit(): Answer<audit.Fit[]> {
  const rows = audit.fits();
  const [best, next] = rows.toSorted((a, b) => a.medianError - b.medianError);
  const traces = [
    line(
      "Median error",
      rows.map(({ terms }) => terms),
      rows.map(({ medianError }) => medianError),
      COLORS.blue,
      { mode: "lines+markers" },
    ),
    points("Best fit", [best.terms], [best.medianError], COLORS.green, "star"),
  ];
  const columns = [
    column("terms", "Terms"),
    column("medianError", "Median error ($/h)", decimals(3)),
    column("largestError", "Largest error ($/h)", decimals(3)),
  ];
  return answer(
    rows,
    [
      `${best.terms} terms fit Model 1's 75 printed costs with a median error of $${fixed(best.medianError, 3)}/h.`,
      `The next best, ${next.terms} terms, gives ${hourly(next.medianError)}.`,
    ],
    { title: "The fit for each number of terms", rows, columns, folded: true },
    compose("Error against the printed costs", [
      { x: ["Terms kept in equation (18)"], y: ["Median error ($/h)", { type: "log", dtick: 1 }], traces },
    ]),
  );
}

/** From the published cost of the paper's optimum to its exact cost. */
export function waterfall(): Answer<audit.Stage[]> {
  const rows = audit.corrections();
  const [first, last] = [rows[0], rows[rows.length - 1]];
  const steps = rows.slice(1).map(({ costRate }, i) => costRate - rows[i].costRate);
  const trace = {
    type: "bar",
    name: "",
    x: ["As<br>published", "All repairs<br>counted", "Rejects<br>corrected", "Exact"],
    base: [0, ...rows.slice(0, -1).map(({ costRate }) => costRate), 0],
    y: [first.costRate, ...steps, last.costRate],
    text: [
      fixed(first.costRate, 2),
      ...steps.map((step) => (step > 0 ? "+" : "") + fixed(step, 2)),
      fixed(last.costRate, 2),
    ],
    textposition: "outside",
    marker: { color: [COLORS.grey, COLORS.orange, COLORS.orange, COLORS.blue] },
  };
  const y = [MEASURE_AXES.costRate[0], { range: [0, 1.15 * last.costRate] }] as const;
  return answer(
    rows,
    [
      `The paper's optimum costs ${hourly(last.costRate)}, which is ${percent(last.costRate / first.costRate - 1)} above the ${hourly(first.costRate)} of the model as published.`,
      `Its availability is ${percent(last.availability)} rather than ${percent(first.availability)}.`,
    ],
    { title: "The two corrections", rows },
    compose("From the published cost to the exact one", [
      { x: ["", { tickangle: 0, showgrid: false }], y, traces: [trace] },
    ]),
  );
}

/** One of Figures 6 to 8, with the exact curves beside the published ones. */
export function figure(number: FigureNumber): Answer<Curve[]> {
  const curves = curvesOf(number, ["exact", "paper-model-1"]);
  const rows = curves.flatMap(({ name, points: list }) =>
    list.map(({ value, costRate, availability, goodFraction, timeToSignal }) => ({
      model: name,
      value,
      costRate,
      availability,
      goodFraction,
      timeToSignal,
    })),
  );
  const columns = Object.keys(rows[0]).map((key) =>
    key === "value" ? column(key, { 6: "h (h)", 7: "r (units)", 8: "N (units)" }[number]) : usualColumn(key, rows),
  );
  return answer(
    curves,
    [],
    { title: `The values in Figure ${number}`, rows, columns, folded: true },
    marginalFigure(number, curves),
  );
}
