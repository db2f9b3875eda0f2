// The data behind `roundPlan`: the best plan whose interval is a multiple of a step, and the cost of plans near it.

import { type Evaluation, evaluateOn } from "../core/model/evaluate";
import { type Line, prepareLine } from "../core/model/line";
import { attempt, SamplingPlanError } from "../core/common/error";
import { INTERVAL } from "../core/scenario/fields";
import { repeat } from "./progress";
import { withInterval } from "../core/scenario/plan";
import type { Plan, Scenario } from "../core/scenario/types";
import { readValue } from "../core/scenario/units";
import { requireBest } from "./advice";
import { valuesAround } from "./curves";
import { steps } from "./ranges";
import type { Design, OptimizeOptions } from "../core/optimizer/optimize";
import { optimize } from "./hosted";

/**
 * The cost rates of plans near one plan. Rows are sample sizes and columns are intervals; `null` marks a plan that has
 * no price.
 */
export interface CostMap {
  readonly acceptanceNumber: number;
  readonly sampleSizes: readonly number[];
  readonly intervals: readonly number[];
  readonly costRate: readonly (readonly (number | null)[])[];
  readonly feasible: readonly (readonly boolean[])[];
}

/** The data of `roundPlan`. */
export interface Rounding {
  /** The step of the interval, in hours. */
  readonly step: number;
  readonly unrounded: Evaluation;
  readonly design: Design;
  readonly map: CostMap;
}

function costMap(line: Line, plan: Plan): CostMap {
  const { acceptanceNumber } = plan;
  const sampleSizes = valuesAround(plan, "sampleSize");
  const intervals = steps(50, 150)
    .map((percent) => (plan.interval * percent) / 100)
    .with(50, plan.interval);
  const rowFor = (sampleSize: number): (Evaluation | SamplingPlanError)[] =>
    intervals.map((interval) =>
      attempt(() => evaluateOn(line, { ...withInterval(plan, interval, line.scenario), sampleSize })),
    );
  const cells: ReturnType<typeof rowFor>[] = [];
  repeat(
    () => cells.push(rowFor(sampleSizes[cells.length])) < sampleSizes.length,
    () => ({ label: "Sample sizes", done: cells.length, total: sampleSizes.length }),
  );
  const grid = <T>(read: (cell: Evaluation) => T, otherwise: T): T[][] =>
    cells.map((row) => row.map((cell) => (cell instanceof SamplingPlanError ? otherwise : read(cell))));
  return {
    acceptanceNumber,
    sampleSizes,
    intervals,
    costRate: grid<number | null>((cell) => cell.costRate, null),
    feasible: grid((cell) => cell.feasible, false),
  };
}

/** Compares the best plan with the best one whose interval is a multiple of `intervalStep`. */
export function rounding(scenario: Scenario, intervalStep: number | string, options: OptimizeOptions = {}): Rounding {
  const step = readValue("step", INTERVAL, intervalStep)!;
  const unrounded = requireBest(scenario, options);
  const design = optimize(scenario, { ...options, intervalStep: step });
  return {
    step,
    unrounded,
    design,
    map: costMap(prepareLine(scenario, options.model), (design.best ?? unrounded).plan),
  };
}
