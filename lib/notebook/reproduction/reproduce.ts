// Compares a sweep's rows with what the paper prints.

import type { Rows } from "../../analysis/rows";
import { sweep } from "../../analysis/sweep";
import { noColumn, type TableInput, tabular } from "../../analysis/tabular";
import { type Evaluation, evaluateOn } from "../../core/model/evaluate";
import { type Line, prepareLine } from "../../core/model/line";
import { bindingOf } from "../../core/optimizer/optimize";
import { attempt, SamplingPlanError } from "../../core/common/error";
import { findTarget } from "../../analysis/names";
import { paperExample } from "../../core/scenario/paper-example";
import { DECISIONS, readPlan } from "../../core/scenario/plan";
import type { Plan } from "../../core/scenario/types";
import {
  PAPER_MODELS,
  type PaperModel,
  type Printed,
  tableCases,
  type TableNumber,
  type TableRow,
  tableRows,
} from "./printed-tables";

/** The paper's solver let a limit be missed by 0.001, and never reports N = 1. */
export const PAPER_SETTINGS = { tolerance: 0.001, minSampleSize: 2 } as const;

/** Half of the last printed digit. */
const [INTERVAL_ROUNDING, COST_ROUNDING] = [0.0005, 0.005];

/** A plan with the printed N and r counts as the same unless its interval saves more than this share of the cost. */
const SAME_COST = 0.002;

export interface Comparison {
  readonly table: TableRow["table"];
  readonly inputs: TableRow["inputs"];
  readonly model: PaperModel;
  readonly printed: Printed;
  /** The printed plan, priced by our code. */
  readonly repriced: Evaluation;
  /** Whether the printed cost is within rounding of that. */
  readonly costReproduced: boolean;
  /** The plan and cost in the sweep's row, if it has a plan. */
  readonly ours?: Printed;
  /** That plan in full, if the row is for the paper's own inputs. */
  readonly best?: Evaluation;
  /**
   * "infeasible": the printed plan misses its good-fraction limit by more than the paper's tolerance, even after rounding.
   * "changed": the row is for other inputs or options than the paper's. "unswept": there is no such row.
   */
  readonly verdict: "same" | "cheaper" | "infeasible" | "changed" | "unswept";
}

const resultIn = ({ sampleSize, acceptanceNumber, interval, costRate }: Rows[number]): Printed | undefined =>
  typeof costRate === "number"
    ? { plan: readPlan({ sampleSize, acceptanceNumber, interval } as Plan), costRate }
    : undefined;

/**
 * A row does not say which line it was solved on, so that is judged from the evidence. On the paper's line its plan must
 * have the same cost, meet the limits with the same ones binding, and cost no more than a printed plan that meets them.
 */
function onPapersLine(line: Line, row: Rows[number], printedPlans: readonly Evaluation[]): Evaluation | undefined {
  const { tolerance, minSampleSize } = PAPER_SETTINGS;
  const ours = resultIn(row);
  const priced = ours && attempt(() => evaluateOn(line, ours.plan, tolerance));
  if (!priced || priced instanceof SamplingPlanError) return undefined;
  const agrees =
    priced.feasible &&
    priced.plan.sampleSize >= minSampleSize &&
    Math.abs(priced.costRate - ours.costRate) <= 1e-9 * ours.costRate &&
    [undefined, bindingOf(line, priced, tolerance).join(", ")].includes(row.binding as string) &&
    printedPlans.every(({ feasible, costRate }) => !feasible || ours.costRate <= costRate * (1 + 1e-6));
  return agrees ? priced : undefined;
}

function compare(
  { table, inputs, scenario, printed: both }: TableRow,
  model: PaperModel,
  candidates: Rows,
): Comparison {
  const printed = both[model];
  const line = prepareLine(scenario, model);
  const [shorter, repriced, longer] = [-1, 0, 1].map((side) =>
    evaluateOn(
      line,
      { ...printed.plan, interval: printed.plan.interval + side * INTERVAL_ROUNDING },
      PAPER_SETTINGS.tolerance,
    ),
  );
  const costs = [shorter.costRate, longer.costRate];
  const [least, most] = [Math.min(...costs) - COST_ROUNDING, Math.max(...costs) + COST_ROUNDING];
  const missesGoodFraction = [shorter, longer].every(({ violations }) =>
    violations.some(({ limit }) => limit === "minGoodFraction"),
  );

  const best = candidates.map((row) => onPapersLine(line, row, [shorter, repriced, longer])).find(Boolean);
  const ours = best ? { plan: best.plan, costRate: best.costRate } : candidates.map(resultIn)[0];
  function verdict(): Comparison["verdict"] {
    if (candidates.length === 0) return "unswept";
    if (!best) return missesGoodFraction && !ours ? "infeasible" : "changed";
    if (missesGoodFraction) return "infeasible";
    const samePair =
      best.plan.sampleSize === printed.plan.sampleSize && best.plan.acceptanceNumber === printed.plan.acceptanceNumber;
    return samePair && best.costRate >= (1 - SAME_COST) * printed.costRate ? "same" : "cheaper";
  }
  const costReproduced = printed.costRate >= least && printed.costRate <= most;
  return {
    table,
    inputs,
    model,
    printed,
    repriced,
    costReproduced,
    ...(ours && { ours }),
    ...(best && { best }),
    verdict: verdict(),
  };
}

function pathOf(name: string): string | undefined {
  const target = attempt(() => findTarget(name, paperExample.machines));
  return target instanceof SamplingPlanError ? undefined : target.parameters[0].path;
}

/** Two comparisons, Model 1 then Model 2, for each printed row that was swept. Without `swept`, the table is solved here. */
export async function reproduce(table: TableNumber, swept?: TableInput): Promise<Comparison[]> {
  const cases = tableCases(table);
  const { keys, rows } = tabular(
    swept ?? (await sweep(paperExample, cases, { ...PAPER_SETTINGS, model: PAPER_MODELS })),
  );
  // Rows are matched by the table's first input, however the sweep spelt it.
  const [input] = Object.keys(cases[0]);
  const key = keys.find((each) => pathOf(each) === pathOf(input)) ?? noColumn(input, keys);
  for (const needed of ["model", ...DECISIONS, "costRate"]) if (!keys.includes(needed)) noColumn(needed, keys);

  const comparisons = tableRows(table).flatMap((printed, i) => {
    const matching = rows.filter((row) => Math.abs(Number(row[key]) / Number(cases[i][input]) - 1) < 1e-9);
    const pair = PAPER_MODELS.map((model) =>
      compare(
        printed,
        model,
        matching.filter((row) => row.model === model),
      ),
    );
    return pair.every(({ verdict }) => verdict === "unswept") ? [] : pair;
  });
  // A row with no plan gives no evidence of its own.
  const changed = comparisons.some(({ verdict }) => verdict === "changed");
  return comparisons.map((each) =>
    changed && !each.ours && each.verdict === "infeasible" ? { ...each, verdict: "changed" } : each,
  );
}
