// Answers about longer lines.

import { requireBest } from "../../analysis/advice";
import type { OptimizeOptions } from "../../core/optimizer/optimize";
import { type StationCost, stationCosts } from "../../analysis/sensitivity";
import type { Evaluation } from "../../core/model/evaluate";
import { evaluate } from "../../analysis/hosted";
import { checkUnedited } from "../../core/model/line";
import { groupMachines } from "../../analysis/group";
import type { Scenario } from "../../core/scenario/types";
import { hourly, inCurrency, percent } from "../display/format";
import { plot } from "../display/plot";
import { planSymbols } from "../display/describe-plan";
import { describeViolations } from "../display/describe-evaluation";
import { type Answer, answer, inUnit } from "./answer";
import { planTable } from "./plans";

const HALVED = { fewerShifts: "Shifts", fewerBadUnits: "Bad units", fewerBreakdowns: "Breakdowns" } as const;

/**
 * Which station drives the cost? What halving each one's shifts, nonconforming units or breakdowns would save under the
 * best plan. It takes the options of `optimize`, apart from an objective or an edited model.
 * @example stations(line);
 */
export function stations(scenario: Scenario, options?: OptimizeOptions): Answer<StationCost[]> {
  checkUnedited(options?.model, "stations");
  const rows = stationCosts(scenario, options);
  const [first, second] = rows.toSorted((a, b) => b.allThree - a.allThree);
  const text = [
    `“${first.station}” drives the cost: making it twice as good would save ${hourly(first.allThree, scenario.currency)}.`,
    ...(second ? [`Next is “${second.station}”, at ${hourly(second.allThree, scenario.currency)}.`] : []),
  ];
  const savings = rows.flatMap((row) =>
    Object.entries(HALVED).map(([key, what]) => ({
      station: row.station,
      halved: `${what} halved`,
      saving: row[key as keyof typeof HALVED],
    })),
  );
  return answer(
    rows,
    text,
    {
      title: "Cost by station",
      rows,
      currency: scenario.currency,
      units: inUnit("$/h", ...Object.keys(first).slice(1)),
      notes: ["upkeep is repairs and restoration. The other columns are savings from halving."],
    },
    plot(savings, {
      x: "saving",
      y: "station",
      color: "halved",
      labels: { saving: inCurrency("Saving ($/h)", scenario.currency) },
      title: "What improving each station would save",
    }),
  );
}

/** The data of `groupingError`. */
export interface Grouping {
  readonly grouped: Scenario;
  /** The full line's best plan. */
  readonly best: Evaluation;
  /** The grouped line's best plan, as the grouped line prices it. */
  readonly predicted: Evaluation;
  /** The grouped line's best plan, priced on the full line. */
  readonly actual: Evaluation;
}

/**
 * What does grouping machines into stages get wrong? It plans on the grouped line, and prices that plan on the full
 * one.
 * @example groupingError(line, { both: ["blasting", "painting"] });
 */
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
    `The grouped line prices its own best plan at ${hourly(predicted.costRate, scenario.currency)}, which is ${percent(Math.abs(error))} too ${error > 0 ? "high" : "low"}.`,
    `On the full line that plan (${planSymbols(actual)}) costs ${hourly(actual.costRate, scenario.currency)}, ${hourly(Math.abs(gap), scenario.currency)} ${gap >= 0 ? "more" : "less"} than the true best. ${describeViolations(actual)}`,
  ];
  const plans = [
    ["Full line's best", best],
    ["Grouped, as predicted", predicted],
    ["Grouped, on the full line", actual],
  ] as const;
  const table = planTable("The error from grouping", plans);
  const chart = plot(
    table.rows.map((row, i) => ({ ...row, plan: ["True best", "Predicted", "Real"][i] })),
    {
      x: "plan",
      y: ["costRate", "timeToSignal"],
      limits: scenario.limits,
      labels: { plan: "" },
      title: "The grouped plan, predicted and real",
    },
  );
  return answer({ grouped, best, predicted, actual }, text, table, chart);
}
