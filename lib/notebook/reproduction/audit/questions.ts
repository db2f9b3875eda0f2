// How the printed costs arise, and how they become the exact ones.

import * as audit from "./findings";
import type { FigureNumber } from "../printed-figures";
import type { NamedCurve } from "../../display/charts";
import { COLORS, figure as compose } from "../../display/figure";
import { fixed, hourly, percent } from "../../display/format";
import { plot } from "../../display/plot";
import { type Answer, answer, inUnit } from "../../answers/answer";
import { paperFigure } from "../figures";

/**
 * The terms of equation (18) at the paper's optimum, and where the published sum stops.
 * @example audit.cut();
 */
export function cut(): Answer<audit.Cut> {
  const result = audit.cut();
  const { terms, termsKept, probabilityKept, repairsKept, repairsInFull } = result;
  const parts = terms.map((term) => ({
    ...term,
    part: term.j <= termsKept ? `Counted: j up to ${termsKept}` : "Left out",
  }));
  const labels = { j: "Samples in the cycle, j", probability: "P(G = jh)", repairs: "Expected repairs per cycle" };
  return answer(
    result,
    [
      `The first ${termsKept} terms hold ${percent(probabilityKept)} of the cycles but only ${percent(repairsKept / repairsInFull)} of the repairs.`,
      `A cycle is charged ${fixed(repairsKept, 1)} minimal repairs instead of ${fixed(repairsInFull, 1)}.`,
    ],
    { title: "The terms of equation (18)", rows: terms, folded: true },
    plot(parts, {
      x: "j",
      y: ["probability", "repairs"],
      color: "part",
      kind: "bar",
      labels,
      title: "Where the sum stops",
    }),
  );
}

/**
 * How well each stopping point of equation (18) fits the printed costs.
 * @example audit.fit();
 */
export function fit(): Answer<audit.Fit[]> {
  const rows = audit.fits();
  const [best, next] = rows.toSorted((a, b) => a.medianError - b.medianError);
  const labels = { terms: "Terms kept in equation (18)", medianError: "Median error ($/h)" };
  return answer(
    rows,
    [
      `${best.terms} terms fit Model 1's 75 printed costs with a median error of $${fixed(best.medianError, 3)}/h.`,
      `The next best, ${next.terms} terms, gives ${hourly(next.medianError)}.`,
    ],
    {
      title: "The fit for each number of terms",
      rows,
      units: inUnit("$/h", "medianError", "largestError"),
      folded: true,
    },
    plot(rows, {
      y: "medianError",
      log: "medianError",
      marks: { "Best fit": [best] },
      labels,
      title: "Error against the printed costs",
    }),
  );
}

/**
 * The steps from the published cost of the paper's optimum to its exact cost.
 * @example audit.waterfall();
 */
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
  const y = ["Cost ($/h)", { range: [0, 1.15 * last.costRate] }] as const;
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

/**
 * One of Figures 6 to 8, with the exact curves beside the published ones.
 * @example audit.figure(6);
 */
export function figure(number: FigureNumber): Answer<NamedCurve[]> {
  const { curves, chart } = paperFigure(number, ["exact", "paper-model-1"]);
  const rows = curves.flatMap(({ name, points }) => points.map((point) => ({ model: name, ...point })));
  return answer(curves, [], { title: `The values in Figure ${number}`, rows, folded: true }, chart);
}
