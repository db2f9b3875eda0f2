// Why is there no plan?

import { type Design, optimize, type OptimizeOptions } from "../optimizer/optimize";
import { LIMITS } from "../model/evaluate";
import type { Scenario } from "../scenario/types";
import { type Answer, answer } from "./answer";
import { COST_LABEL_ROOM, costPanel, MEASURE_AXES } from "../display/charts";
import { COLORS, type Figure, figure, guide, line, type Panel, points } from "../display/figure";
import { capitalized, hourly } from "../display/format";
import { type Table, usualColumn } from "../display/table";
import { CONSTRAINT_WORDS, designWords, remedyValue } from "../display/words";
import { planCells } from "./plan-table";

function remedyFigure({ remedies, best }: Design, { limits }: Scenario): Figure {
  if (best) return figure("The best plan", [costPanel([["Best plan", best]])], { left: COST_LABEL_ROOM });
  const panels = remedies.map((remedy): Panel => {
    const { limit, value, best: plan } = remedy;
    const asked = limits[limit]!;
    const room = 0.35 * Math.abs(asked - value);
    const within = value + LIMITS[limit].sign * room;
    return {
      title: capitalized(CONSTRAINT_WORDS[limit]),
      x: MEASURE_AXES[LIMITS[limit].measure],
      y: ["", { visible: false, range: [-1, 1.6] }],
      traces: [
        guide("Out of reach", [asked, value], [0, 0], COLORS.grey),
        line("Has a plan", [value, LIMITS[limit].sign > 0 ? within : Math.max(0, within)], [0, 0], COLORS.blue, {
          line: { width: 8 },
        }),
        points("Your limit", [asked], [0], COLORS.red, "x"),
        points("Nearest that works", [value], [0], COLORS.green, "star", {
          mode: "markers+text",
          text: [`${remedyValue(remedy)}, at ${hourly(plan.costRate)}`],
          textposition: "top center",
        }),
      ],
    };
  });
  const empty: Panel = {
    title: "No single limit can give enough",
    x: ["", { visible: false }],
    y: ["", { visible: false }],
    traces: [],
  };
  return figure("How far each limit would have to give", panels.length > 0 ? panels : [empty], {
    panelHeight: 70,
    left: 24,
  });
}

export function noPlanAnswer<T>(data: T, design: Design, scenario: Scenario, more: readonly string[] = []): Answer<T> {
  const rows = design.remedies.map(({ limit, value, best }) => ({
    limit,
    asked: scenario.limits[limit]!,
    value,
    ...planCells(best),
  }));
  const columns = [
    { heading: "Limit relaxed", words: true, text: (row) => CONSTRAINT_WORDS[row.limit as keyof typeof LIMITS] },
    ...Object.keys(rows[0] ?? {})
      .slice(3)
      .map((key) => usualColumn(key, rows)),
  ] satisfies Table["columns"];
  const text = [...(design.best ? ["There is a plan."] : []), ...designWords(design, scenario.limits), ...more];
  return answer(
    data,
    text,
    { title: "The plan after each change", rows, columns, folded: true },
    remedyFigure(design, scenario),
  );
}

/** Why is there no plan? The nearest value that works for each limit, or the limits that conflict. */
export function whyNoPlan(scenario: Scenario, options?: OptimizeOptions): Answer<Design> {
  const design = optimize(scenario, options);
  return noPlanAnswer(design, design, scenario);
}
