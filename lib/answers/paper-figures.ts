// The paper's figures.

import type { CurvePoint } from "../analysis/curves";
import { ruleOf } from "../model/cycle";
import type { ModelName } from "../model/line";
import { order } from "../model/paper/closed-forms";
import { paperModel } from "../model/paper/models";
import { DECISIONS, figureCurve, type FigureNumber, type Statement, statements } from "../paper/figures";
import { PUBLISHED_PLAN } from "../paper/tables";
import { paperExample } from "../scenario/paper-example";
import { type Answer, answer } from "./answer";
import { type Curve, marginalPanels } from "../display/charts";
import { COLORS, type Figure, figure as compose, line, type Panel, points } from "../display/figure";
import { percent } from "../display/format";
import { column, inPercent, wordColumn } from "../display/table";
import { MODEL_WORDS } from "../display/words";

const HELD = {
  6: "the interval h, at N = 5 and r = 1",
  7: "the acceptance number r, at N = 5 and h = 0.428 h",
  8: "the sample size N, at r = 1 and h = 0.428 h",
};

export const curvesOf = (number: FigureNumber, models: readonly ModelName[]): Curve[] =>
  models.map((model) => ({ name: MODEL_WORDS[model], points: figureCurve(number, model) }));

export function marginalFigure(number: FigureNumber, curves: readonly Curve[]): Figure {
  const decision = DECISIONS[number];
  const marked = { name: "The paper's optimum", value: PUBLISHED_PLAN[decision] };
  return compose(
    `Figure ${number}: the effect of ${HELD[number]}`,
    marginalPanels(decision, curves, paperExample.limits, marked),
  );
}

/** One of Figures 6 to 8 from Model 1 as published, with the values in the paper's text beside ours. */
export function figure(number: FigureNumber): Answer<{ points: readonly CurvePoint[]; statements: Statement[] }> {
  const curves = curvesOf(number, ["paper-model-1"]);
  const rows = statements(number);
  const columns = [
    wordColumn("point", "Point"),
    wordColumn("quantity", "Quantity"),
    column("stated", "The paper's text"),
    column("computed", "Ours", (value) => value.toFixed(value < 1 ? 3 : 2)),
  ];
  return answer(
    { points: curves[0].points, statements: rows },
    [],
    { title: `What the text says of Figure ${number}`, rows, columns },
    marginalFigure(number, curves),
  );
}

/** A sketch in units of the interval, with machine 2 shifting first. */
function casePanel(title: string, second: number, first: number | undefined, alarm: number): Panel {
  const lanes = {
    visible: true,
    showline: false,
    showgrid: false,
    tickvals: [0, 1, 2],
    ticktext: ["Samples", "Machine 2", "Machine 1"],
    range: [-0.5, 2.5],
  };
  const thick = { line: { width: 9 }, hoverinfo: "name" };
  const passed = Array.from({ length: alarm - 1 }, (_, i) => i + 1);
  return {
    title,
    x: [
      "Running time (intervals)",
      { range: [0, 6.2], tickvals: [0, 1, 2, 3, 4, 5, 6], ticktext: ["0", "h", "2h", "3h", "4h", "5h", "6h"] },
    ],
    y: ["", lanes],
    traces: [
      line("In control", [0, first ?? alarm, null, 0, second], [2, 2, null, 1, 1], COLORS.sky, thick),
      line(
        "Shifted",
        [second, alarm, null, first ?? null, first ? alarm : null],
        [1, 1, null, 2, 2],
        COLORS.red,
        thick,
      ),
      points(
        "Sample passes",
        passed,
        passed.map(() => 0),
        COLORS.grey,
        "circle-open",
      ),
      points("True alarm", [alarm], [0], COLORS.green, "star"),
    ],
  };
}

/** The three ways in which a cycle can end (Figures 2 to 4), and the chance of each at the paper's optimum. */
export function cases(): Answer<{ case: string; description: string; probability: number }[]> {
  const { sampleSize, acceptanceNumber, interval } = PUBLISHED_PLAN;
  const rule = ruleOf(paperModel(paperExample, 1), sampleSize, acceptanceNumber);
  const [a, b] = paperExample.machines;
  const [one, two] = ([1, 2] as const).map((first) => order(first, [a.shiftRate, b.shiftRate], interval, rule, rule));
  const rows = [
    { case: "I", description: "Both shift in one interval", probability: one.B1 + two.B1 },
    { case: "II", description: "The first shift is missed until the second", probability: one.B3 + two.B3 },
    { case: "III", description: "The first shift is caught alone", probability: one.B5 + two.B5 },
  ];
  const titles = rows.map((row) => `${row.case}. ${row.description}`.replace("The first shift is", "First shift"));
  const panels = [
    casePanel(titles[0], 2.25, 2.75, 4),
    casePanel(titles[1], 1.4, 3.6, 6),
    casePanel(titles[2], 1.4, undefined, 4),
  ];
  return answer(
    rows,
    [`At the paper's optimum, ${percent(1 - rows[2].probability)} of cycles end with both machines shifted.`],
    {
      title: "How cycles end",
      rows,
      columns: [
        wordColumn("case", "Case"),
        wordColumn("description", "What happens"),
        column("probability", "Chance (%)", inPercent),
      ],
    },
    compose("The three cases, drawn with machine 2 shifting first", panels, { columns: 1, panelHeight: 80, left: 76 }),
  );
}
