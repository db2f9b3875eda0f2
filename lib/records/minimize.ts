// fmin's minimiser. Its published entry does not load under Node, so the build bundles its source into this file.

// @ts-expect-error -- The package has no types.
import { conjugateGradient } from "fmin/src/conjugateGradient.js";

/** Gives the value at a point, and fills in the gradient. */
type Objective = (point: number[], gradient: number[]) => number;

/** So many steps downhill, or fewer if the gradient vanishes first. */
export const descend = (objective: Objective, start: readonly number[], steps: number): { x: number[]; fx: number } =>
  conjugateGradient(objective, start, { maxIterations: steps });
