// One share of a sweep. The same function runs in the calling thread and in the pool's workers.

import type { Target } from "../scenario/names";
import type { Scenario } from "../scenario/types";
import { findTargets, setTarget } from "../scenario/vary";
import type { OptimizeOptions } from "./optimize";
import { type Outcome, solveRow } from "./rows";

export interface Share {
  readonly scenario: Scenario;
  readonly names: readonly string[];
  /** For each row, one value for each name. */
  readonly points: readonly (readonly (number | undefined)[])[];
  readonly options: OptimizeOptions;
}

export function solveShare(
  { scenario, names, points, options }: Share,
  targets: readonly Target[] = findTargets(names, scenario),
): Outcome[] {
  return points.map((point) =>
    solveRow(() => targets.reduce((changed, target, i) => setTarget(changed, target, point[i]), scenario), options),
  );
}
