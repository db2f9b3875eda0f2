// Figures 6 to 8: one decision moves while the others stay at the paper's optimum.

import { curve, type CurvePoint } from "../../analysis/curves";
import { ascending, linspace } from "../../analysis/ranges";
import type { Evaluation } from "../../core/model/evaluate";
import { evaluate } from "../../analysis/hosted";
import { type ModelName, prepareLine } from "../../core/model/line";
import { throwInvalid } from "../../core/common/error";
import { paperExample, PUBLISHED_PLAN } from "../../core/scenario/paper-example";
import type { SamplingDecision } from "../../core/scenario/plan";
import type { Plan } from "../../core/scenario/types";

/** The number of one of the paper's figures of results. */
export type FigureNumber = 6 | 7 | 8;

/** The decision that each figure varies. */
export const DECISIONS: Readonly<Record<FigureNumber, SamplingDecision>> = {
  6: "interval",
  7: "acceptanceNumber",
  8: "sampleSize",
};

/** The values that each figure runs over. They are ours, chosen to hold every point that the paper's text mentions. */
const VALUES = {
  6: ascending([PUBLISHED_PLAN.interval, ...linspace(0.15, 1.7, 63)]),
  7: [0, 1, 2, 3],
  8: [3, 4, 5, 6, 7],
};

/** A figure's points under one model, with the other two decisions held at the published plan. */
export function figureCurve(figure: FigureNumber, model: ModelName): CurvePoint[] {
  if (![6, 7, 8].includes(figure)) throwInvalid("figure", figure, "6, 7 or 8");
  return curve(prepareLine(paperExample, model), PUBLISHED_PLAN, DECISIONS[figure], VALUES[figure]);
}

/** A value that the paper's text states of a figure, beside ours. */
export type Statement = {
  readonly point: string;
  readonly quantity: string;
  /** The value as the paper's text gives it. */
  readonly stated: string;
  readonly computed: number;
};

/** The values that the text states for a figure, each beside ours from Model 1 as published. */
export function statements(figure: FigureNumber): Statement[] {
  const at = (change: Partial<Plan>): Evaluation =>
    evaluate(paperExample, { ...PUBLISHED_PLAN, ...change }, { model: "paper-model-1" });
  const [COST, SIGNAL] = ["Cost ($/h)", "Time to signal (h)"];
  const lowest = (score: (point: CurvePoint) => number): number =>
    curve(prepareLine(paperExample, "paper-model-1"), PUBLISHED_PLAN, "interval", linspace(0.5, 1.5, 1001)).reduce(
      (a, b) => (score(b) < score(a) ? b : a),
    ).value;
  const falseAlarmRatio = (acceptanceNumber: number): number =>
    at({ acceptanceNumber: 0 }).cycle.falseAlarms / at({ acceptanceNumber }).cycle.falseAlarms;

  const rows: Record<FigureNumber, () => [string, string, string, number][]> = {
    6: () => [
      ["Lowest cost", "Interval h (h)", "0.856", lowest((point) => point.costRate)],
      ["Highest availability", "Interval h (h)", "0.856", lowest((point) => -point.availability)],
      ["h = 0.856", COST, "130.21", at({ interval: 0.856 }).costRate],
      ["h = 0.856", SIGNAL, "5", at({ interval: 0.856 }).timeToSignal],
    ],
    7: () => [
      ["r = 0", "Availability", "0.650", at({ acceptanceNumber: 0 }).availability],
      ["r = 0", SIGNAL, "0.63", at({ acceptanceNumber: 0 }).timeToSignal],
      ["r = 0", COST, "219", at({ acceptanceNumber: 0 }).costRate],
      ["r = 0 against r = 1", "Ratio of false alarms", "about 8", falseAlarmRatio(1)],
      ["r = 0 against r = 2", "Ratio of false alarms", "about 70", falseAlarmRatio(2)],
    ],
    8: () => [
      ["N = 4", COST, "130", at({ sampleSize: 4 }).costRate],
      ["N = 4", SIGNAL, "4.7", at({ sampleSize: 4 }).timeToSignal],
      ["N = 6", COST, "about 150", at({ sampleSize: 6 }).costRate],
      ["N = 6", SIGNAL, "under 2.5", at({ sampleSize: 6 }).timeToSignal],
    ],
  };
  return rows[figure]().map(([point, quantity, stated, computed]) => ({ point, quantity, stated, computed }));
}
