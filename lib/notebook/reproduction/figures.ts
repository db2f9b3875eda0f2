// The paper's figures.

import type { CurvePoint } from "../../analysis/curves";
import { equations } from "../../analysis/hosted";
import type { ModelName } from "../../core/model/line";
import { DECISIONS, figureCurve, type FigureNumber, type Statement, statements } from "./printed-figures";
import { paperExample, PUBLISHED_PLAN } from "../../core/scenario/paper-example";
import { marginalFigure, type NamedCurve } from "../display/charts";
import { COLORS, type Figure, figure as compose, line, type Panel, points } from "../display/figure";
import { percent } from "../display/format";
import { MODEL_LABELS } from "../display/describe-evaluation";
import type { Column } from "../display/table";
import { type Answer, answer } from "../answers/answer";

const HELD = {
  6: "the interval h, at N = 5 and r = 1",
  7: "the acceptance number r, at N = 5 and h = 0.428 h",
  8: "the sample size N, at r = 1 and h = 0.428 h",
};

/** The paper's symbols, which the display puts in place of a statement's words. */
const SYMBOLS: Readonly<Record<string, string>> = {
  "Cost ($/h)": "LRCR ($/h)",
  "Time to signal (h)": "ATS (h)",
  Availability: "AV",
  "Lowest cost": "Lowest LRCR",
  "Highest availability": "Highest AV",
};

const inSymbols = (key: string): Column => ({
  heading: key,
  words: true,
  text: (row) => SYMBOLS[String(row[key])] ?? String(row[key]),
});

/** One of Figures 6 to 8, with a curve for each model. */
export function paperFigure(
  number: FigureNumber,
  models: readonly ModelName[],
): { curves: NamedCurve[]; chart: Figure } {
  const curves = models.map((model) => ({ name: MODEL_LABELS[model], points: figureCurve(number, model) }));
  const decision = DECISIONS[number];
  const options = { limits: paperExample.limits, title: `Figure ${number}: the effect of ${HELD[number]}` };
  return {
    curves,
    chart: marginalFigure(decision, curves, ["The paper's optimum", PUBLISHED_PLAN[decision]], options),
  };
}

/**
 * One of Figures 6 to 8 from Model 1 as published, with the values in the paper's text beside ours.
 * @example paper.figure(6);
 */
export function figure(number: FigureNumber): Answer<{ points: readonly CurvePoint[]; statements: Statement[] }> {
  const { curves, chart } = paperFigure(number, ["paper-model-1"]);
  const rows = statements(number);
  return answer(
    { points: curves[0].points, statements: rows },
    [],
    {
      title: `What the text says of Figure ${number}`,
      rows,
      columns: [inSymbols("point"), inSymbols("quantity"), "stated", "computed"],
    },
    chart,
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

/**
 * The three ways in which a cycle can end (Figures 2 to 4), and the probability of each at the paper's optimum.
 * @example paper.cases();
 */
export function cases(): Answer<{ case: string; description: string; probability: number }[]> {
  const { B1, B2, B3, B4, B5, B6 } = equations(paperExample, PUBLISHED_PLAN);
  const rows = [
    { case: "I", description: "Both shift in one interval", probability: B1 + B2 },
    { case: "II", description: "The first shift is missed until the second", probability: B3 + B4 },
    { case: "III", description: "The first shift is caught alone", probability: B5 + B6 },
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
    { title: "How cycles end", rows },
    compose("The three cases, drawn with machine 2 shifting first", panels, { columns: 1, panelHeight: 80, left: 76 }),
  );
}
