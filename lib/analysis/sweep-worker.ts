// One share of a sweep. The same function runs in the calling thread and in the pool's workers.

import type { Target } from "../scenario/names";
import type { Scenario } from "../scenario/types";
import { setTargets } from "../scenario/vary";
import type { OptimizeOptions } from "../optimizer/optimize";
import { type Outcome, solveRow } from "./rows";

export interface Share {
  readonly scenario: Scenario;
  readonly targets: readonly Target[];
  /** For each row, one value for each target. */
  readonly points: readonly (readonly (number | undefined)[])[];
  readonly options: OptimizeOptions;
}

export function solveShare({ scenario, targets, points, options }: Share): Outcome[] {
  return points.map((point) => solveRow(() => setTargets(scenario, targets, point), options));
}
