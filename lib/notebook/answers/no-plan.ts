// Why is there no plan?

import { leadingDesign } from "../../analysis/leading-design";
import { decidedCells, planCells } from "../../analysis/rows";
import { scaleOf } from "../display/axes";
import { costFigure } from "../display/charts";
import { COLORS, type Figure, figure, guide, line, type Panel, points } from "../display/figure";
import { capitalized, hourly } from "../display/format";
import { bestName, describeDesign, remedyValue } from "../display/describe-design";
import { CONSTRAINT_LABELS } from "../display/describe-evaluation";
import { LIMITS } from "../../core/model/evaluate";
import type { Design, OptimizeOptions } from "../../core/optimizer/optimize";
import { optimize } from "../../analysis/hosted";
import type { Scenario } from "../../core/scenario/types";
import { type Answer, answer } from "./answer";

function remedyFigure(design: Design): Figure {
  const { remedies, best, limits } = design;
  if (best) return costFigure("The best plan", [[bestName(design), best]]);
  const panels = remedies.map((remedy): Panel => {
    const { limit, value, best: plan } = remedy;
    const asked = limits[limit]!;
    const room = 0.35 * Math.abs(asked - value);
    const within = value + LIMITS[limit].sign * room;
    const scale = scaleOf(LIMITS[limit].measure, []);
    return {
      title: capitalized(CONSTRAINT_LABELS[limit]),
      x: [scale.title, scale.settings],
      y: ["", { visible: false, range: [-1, 1.6] }],
      traces: [
        guide(design.searched ? "None found" : "Out of reach", [asked, value], [0, 0], COLORS.grey),
        line("Has a plan", [value, LIMITS[limit].sign > 0 ? within : Math.max(0, within)], [0, 0], COLORS.blue, {
          line: { width: 8 },
        }),
        points("Your limit", [asked], [0], COLORS.red, "x"),
        points("Nearest that works", [value], [0], COLORS.green, "star", {
          mode: "markers+text",
          text: [`${remedyValue(remedy)}, at ${hourly(plan.costRate, plan.currency)}`],
          textposition: "top center",
        }),
      ],
    };
  });
  return figure("How far each limit would have to give", panels, { panelHeight: 70, left: 24 });
}

/** The answer that lists the remedies for a line on which no plan meets the limits. */
export function noPlanAnswer<T>(data: T, design: Design, more: readonly string[] = []): Answer<T> {
  const rows = design.remedies.map(({ limit, value, best }) => ({
    limit,
    asked: design.limits[limit]!,
    value,
    ...planCells(best),
    ...decidedCells(best),
  }));
  const text = [...(design.best ? ["There is a plan."] : []), ...describeDesign(design), ...more];
  return answer(
    data,
    text,
    { title: "The plan after each change", rows, currency: design.currency, folded: true },
    remedyFigure(leadingDesign(design)),
  );
}

/**
 * Why is there no plan? The nearest value that works for each limit, or the limits that conflict.
 * @example whyNoPlan(paperExample);
 */
export function whyNoPlan(scenario: Scenario, options?: OptimizeOptions): Answer<Design> {
  const design = optimize(scenario, options);
  return noPlanAnswer(design, design);
}
