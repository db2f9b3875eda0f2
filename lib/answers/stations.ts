// Answers about longer lines.

import { requireBest } from "../analysis/advice";
import type { OptimizeOptions } from "../optimizer/optimize";
import { type StationCost, stationCosts } from "../analysis/sensitivity";
import { type Evaluation, evaluate } from "../model/evaluate";
import { groupMachines } from "../scenario/group";
import type { Scenario } from "../scenario/types";
import { type Answer, answer } from "./answer";
import { COST_LABEL_ROOM, costPanel } from "../display/charts";
import { bars, figure, label, NAMES_DOWN, SERIES } from "../display/figure";
import { hourly, percent } from "../display/format";
import { column, decimals, wordColumn } from "../display/table";
import { planSymbols, violationWords } from "../display/words";
import { planTable } from "./plan-table";

const HALVED = {
  fewerShifts: "Shifts",
  fewerBadUnits: "Bad units",
  fewerBreakdowns: "Breakdowns",
  allThree: "All three",
} as const;

/** Which station drives the cost? What halving each one's shifts, bad units or breakdowns would save under the best plan. */
export function stations(scenario: Scenario, options?: OptimizeOptions): Answer<StationCost[]> {
  const rows = stationCosts(scenario, options);
  const [first, second] = rows.toSorted((a, b) => b.allThree - a.allThree);
  const text = [
    `“${first.station}” drives the cost: making it twice as good would save ${hourly(first.allThree)}.`,
    ...(second ? [`Next is “${second.station}”, at ${hourly(second.allThree)}.`] : []),
  ];
  const halved = Object.entries(HALVED) as [keyof typeof HALVED, string][];
  const columns = [
    wordColumn("station", "Station"),
    column("upkeep", "Repairs and restoration ($/h)", decimals(2)),
    ...halved.map(([key, heading]) => column(key, heading, decimals(2), "Saving from halving ($/h)")),
  ];
  const names = rows.map(({ station }) => label(station));
  const traces = halved.slice(0, 3).map(([key, name], i) =>
    bars(
      `${name} halved`,
      names,
      rows.map((row) => row[key]),
      SERIES[i],
    ),
  );
  const left = Math.min(200, 24 + 7 * Math.max(...rows.map(({ station }) => station.length)));
  const chart = figure(
    "What improving each station would save",
    [{ x: ["Saving ($/h)"], y: ["", NAMES_DOWN], traces }],
    { left, panelHeight: 40 + 48 * rows.length },
  );
  return answer(rows, text, { title: "Cost by station", rows, columns }, chart);
}

export interface Grouping {
  readonly grouped: Scenario;
  /** The full line's best plan. */
  readonly best: Evaluation;
  /** The grouped line's best plan, as the grouped line prices it. */
  readonly predicted: Evaluation;
  /** That plan on the full line. */
  readonly actual: Evaluation;
}

/** What does grouping machines into stages get wrong? Plans on the grouped line, and prices that plan on the full one. */
export function groupingError(
  scenario: Scenario,
  stages: Readonly<Record<string, readonly string[]>>,
): Answer<Grouping> {
  const grouped = groupMachines(scenario, stages);
  const [best, predicted] = [requireBest(scenario, {}), requireBest(grouped, {})];
  const actual = evaluate(scenario, predicted.plan);
  const error = predicted.costRate / actual.costRate - 1;
  const gap = actual.costRate - best.costRate;
  const text = [
    `The grouped line prices its own best plan at ${hourly(predicted.costRate)}, which is ${percent(Math.abs(error))} too ${error > 0 ? "high" : "low"}.`,
    `On the full line that plan (${planSymbols(actual.plan)}) costs ${hourly(actual.costRate)}, ${hourly(Math.abs(gap))} ${gap >= 0 ? "more" : "less"} than the true best. ${violationWords(actual)}`,
  ];
  const plans = [
    ["Full line's best", best],
    ["Grouped, as predicted", predicted],
    ["Grouped, on the full line", actual],
  ] as const;
  const chart = figure(
    "The grouped plan's costs, predicted and real",
    [{ ...costPanel(plans.slice(1)), title: undefined }],
    { left: COST_LABEL_ROOM, panelHeight: 300 },
  );
  return answer({ grouped, best, predicted, actual }, text, planTable("The error from grouping", plans), chart);
}
