// Solves each row of the paper's tables afresh, and compares the result with what is printed.

import { mapWithProgress } from "../analysis/progress";
import { solveScenario } from "../analysis/rows";
import { type Evaluation, evaluateOn } from "../model/evaluate";
import { prepareLine } from "../model/line";
import { PAPER_MODELS, type PaperModel, type Printed, type TableRow } from "./tables";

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
  /** Our own optimum, if there is one. */
  readonly best?: Evaluation;
  /** "infeasible": the printed plan misses its good-fraction limit by more than the paper's tolerance, even after rounding. */
  readonly verdict: "same" | "cheaper" | "infeasible";
}

function compare({ table, inputs, scenario, printed: both }: TableRow, model: PaperModel): Comparison {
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
  const { best } = solveScenario(scenario, { model, ...PAPER_SETTINGS });

  const missesGoodFraction = [shorter, longer].every(({ violations }) =>
    violations.some(({ limit }) => limit === "minGoodFraction"),
  );
  const samePair =
    best?.plan.sampleSize === printed.plan.sampleSize && best.plan.acceptanceNumber === printed.plan.acceptanceNumber;
  return {
    table,
    inputs,
    model,
    printed,
    repriced,
    costReproduced: printed.costRate >= least && printed.costRate <= most,
    ...(best && { best }),
    verdict:
      missesGoodFraction || !best
        ? "infeasible"
        : samePair && best.costRate >= (1 - SAME_COST) * printed.costRate
          ? "same"
          : "cheaper",
  };
}

/** Two comparisons for each row: Model 1, then Model 2. */
export async function reproduce(rows: readonly TableRow[]): Promise<Comparison[]> {
  return (await mapWithProgress("Rows", rows, (row) => PAPER_MODELS.map((model) => compare(row, model)))).flat();
}
