// Answers about the inputs: which matter, and what if they are wrong.

import { type Sensitivity, sensitivity, type TornadoOptions } from "../../analysis/sensitivity";
import { type Ranges, type Uncertainty, uncertainty, type UncertaintyOptions } from "../../analysis/uncertainty";
import type { ConstraintName } from "../../core/model/evaluate";
import { evaluate } from "../../analysis/hosted";
import type { Scenario } from "../../core/scenario/types";
import { bars, COLORS, figure, label, NAMES_DOWN, type Panel, type Settings } from "../display/figure";
import { fixed, hourly, inCurrency, listed, percent } from "../display/format";
import { drawingOf } from "../display/plot";
import { planSymbols } from "../display/describe-plan";
import { CONSTRAINT_LABELS } from "../display/describe-evaluation";
import { type Answer, answer, inUnit } from "./answer";

/**
 * Which input matters most? Each moves down and up in turn, and the line is optimised again. The limits stay fixed.
 * @example await tornado(line, { change: 0.1 });
 */
export async function tornado(scenario: Scenario, options?: TornadoOptions): Promise<Answer<Sensitivity>> {
  const result = await sensitivity(scenario, options);
  const { best, change, swings } = result;
  const names = swings.map((swing) => label(swing.label).replace(/: (?!.*: )/, ":<br>"));
  const side = (name: string, end: "low" | "high", color: string): Settings[] =>
    [true, false].map((feasible) => {
      const changes = swings.map((swing) =>
        swing[end].feasible === feasible ? swing[end].costRate - best.costRate : null,
      );
      const pattern = { shape: feasible ? "" : "/", bgcolor: color, fgcolor: "#fff", size: 6 };
      return bars(feasible ? name : "", names, changes, color, { offsetgroup: end, marker: { color, pattern } });
    });
  const traces = [
    ...side(`Input ${percent(change)} lower`, "low", COLORS.blue),
    ...side(`Input ${percent(change)} higher`, "high", COLORS.orange),
  ];
  const stuck = swings.filter(({ low, high }) => !low.feasible || !high.feasible).length;
  const text = [
    `The input that matters most is “${swings[0].label}”: ±${percent(change)} moves the cost across ${hourly(swings[0].span, scenario.currency)}.`,
    `Next come ${listed(swings.slice(1, 3).map((swing) => `“${swing.label}” (${hourly(swing.span, scenario.currency)})`))}.`,
    ...(stuck > 0
      ? [
          `For ${stuck} of the ${swings.length} inputs no plan within the limits was found after a move. Those bars are hatched, and show the cost of keeping the present best plan.`,
        ]
      : []),
  ];
  const rows = swings.map(({ path, low, high, span }) => ({
    input: path,
    ...{ lowValue: low.value, lowCost: low.costRate, lowHasPlan: low.feasible },
    ...{ highValue: high.value, highCost: high.costRate, highHasPlan: high.feasible },
    span,
  }));
  const panel: Panel = {
    x: [inCurrency("Change in cost ($/h)", scenario.currency), { zeroline: true, zerolinecolor: COLORS.grey }],
    y: ["", { ...NAMES_DOWN, tickfont: { size: 11 } }],
    traces,
  };
  return answer(
    result,
    text,
    {
      title: "Every input's effect",
      rows,
      currency: scenario.currency,
      units: inUnit("$/h", "lowCost", "highCost", "span"),
      folded: true,
    },
    figure(`Each input's effect on the best cost, ${hourly(best.costRate, scenario.currency)}`, [panel], {
      left: 190,
      panelHeight: 31 * swings.length,
      layout: { bargap: 0.25 },
    }),
  );
}

/**
 * What if my estimates are wrong? One plan's cost, broken limits and regret over a seeded sample of the inputs.
 * @example await robustness(line, { λ1: [0.005, 0.02], T_FA: ["10 min", "30 min"] }, { draws: 100 });
 */
export async function robustness(
  scenario: Scenario,
  ranges: Ranges,
  options?: UncertaintyOptions,
): Promise<Answer<Uncertainty>> {
  const result = await uncertainty(scenario, ranges, options);
  const { plan, draws, costRate, regret, chanceOfBreaking, chanceOfNoPlan } = result;
  const broken = Object.entries(chanceOfBreaking).flatMap(([name, probability]) =>
    probability > 0 ? `${CONSTRAINT_LABELS[name as ConstraintName]} in ${percent(probability)}` : [],
  );
  const text = [
    `In 90% of ${fixed(draws.length, 0)} draws, the plan ${planSymbols(evaluate(scenario, plan, { model: options?.model }))} costs between ${hourly(costRate.p5, scenario.currency)} and ${hourly(costRate.p95, scenario.currency)}.`,
    broken.length > 0
      ? `It breaks the limit on ${listed(broken)} of the draws.`
      : "It meets every limit in every draw.",
    ...(regret
      ? [
          `Its regret, the cost above each draw's own best plan, has a median of ${hourly(regret.p50, scenario.currency)} and is under ${hourly(regret.p95, scenario.currency)} in 95% of the draws that have a plan. Regret falls below 0 only by breaking a limit.`,
        ]
      : []),
    ...(chanceOfNoPlan > 0
      ? [`In ${percent(chanceOfNoPlan)} of the draws no plan was found that meets the limits.`]
      : []),
  ];
  const rows = draws.map((draw) => ({
    ...draw.inputs,
    costRate: draw.costRate,
    regret: draw.regret,
    broken: draw.broken.join(", "),
  }));
  const labels = { regret: inCurrency("Cost above the draw's best plan ($/h)", scenario.currency) };
  const panels = ["costRate", "regret"].flatMap(
    (x) => drawingOf(rows, { x, kind: "histogram", labels, currency: scenario.currency }).panels,
  );
  return answer(
    result,
    text,
    { title: "Every draw", rows, currency: scenario.currency, units: { regret: "$/h" }, folded: true },
    figure("One plan under uncertain inputs", panels),
  );
}
