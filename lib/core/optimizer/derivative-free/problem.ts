// What the derivative-free search is given, and how it ranks the points that it tries. It knows nothing of sampling plans.

import type { Lattice } from "../lattice";

/** One decision variable. */
export interface Variable {
  /** The range to search at first. It is widened, as far as `limits`, so that the best point stays well inside it. */
  readonly range: readonly [low: number, high: number];
  readonly limits: readonly [low: number, high: number];
  /** The values allowed, if the decision is not continuous. */
  readonly lattice?: Lattice;
  /** Probes are evenly spaced in the logarithm of the distance from this value, which lies below the limits. */
  readonly origin: number;
  readonly start: number;
}

/** A value for each variable. A set of variables is written as a number, with a bit for each. */
export type Point = readonly number[];

/** What is known of one point. */
export interface Scored {
  /**
   * The objective to minimise, and then each constraint, which holds at 0 or below. A constraint that does not say how far it is
   * missed gives Infinity or −Infinity. A score that was not computed, or has no value, is NaN.
   */
  readonly scores: number[];
  /** If a constraint ruled the point out before its objective was computed, the variables on which that constraint depends. */
  readonly ruledOutBy?: number;
}

/** A problem to minimise. */
export interface Problem {
  /** The variables, from the outermost loop to the innermost. The last three should be those that matter most. */
  readonly variables: readonly Variable[];
  /** Scores a point. It may stop at a broken constraint that does not depend on the variable at the position `moving`. */
  score(point: Point, moving: number): Scored;
  /** The most points to try. One that is ruled out early counts as a tenth. */
  readonly budget: number;
  /** For a problem that is slow to fail. The search gives up if this many points have no objective before any has one. */
  readonly patience?: number;
}

/** A point that was tried. Its last score is the search's own, and holds the least violation that an inner search reached. */
export interface Trial extends Scored {
  readonly point: Point;
  /** The objective, or Infinity if it is not known. */
  readonly objective: number;
  /** The largest amount by which a constraint is broken. It is 0 for a feasible point, and Infinity for one with no value. */
  readonly violation: number;
  /** The number of scores that the point did not reach. */
  readonly unknown: number;
}

/** The violation of a point that breaks only constraints that do not say how far. */
export const UNMEASURED = Number.MIN_VALUE;
/** Objectives that differ by under this fraction differ only by rounding error. */
const ROUNDING = 3e-12;

/** A scored point as a trial. Violations are put on a logarithmic scale, on which a ratio is nearly straight. */
export function trialOf(point: Point, { scores, ruledOutBy }: Scored): Trial {
  const isScored = !Number.isNaN(scores[0]);
  let violation = isScored || ruledOutBy !== undefined ? 0 : Infinity;
  for (let k = 1; k < scores.length; k++)
    if (scores[k] > 0)
      violation = Math.max(violation, scores[k] === Infinity ? UNMEASURED : (scores[k] = Math.log1p(scores[k])));
  scores.push(isScored ? -Infinity : NaN);
  const unknown = isScored ? 0 : scores.filter(Number.isNaN).length;
  return { point, scores, ruledOutBy, violation, unknown, objective: isScored ? scores[0] : Infinity };
}

/**
 * Whether one trial beats another, by the feasibility rules of Deb (2000): the smaller violation wins, and then the smaller
 * objective. A point that was ruled out early loses to any that got further.
 */
export function isBetter(a: Trial, b: Trial): boolean {
  if (a.unknown !== b.unknown) return a.unknown < b.unknown;
  if (a.violation !== b.violation) return a.violation < b.violation;
  return a.objective < b.objective - ROUNDING * Math.abs(b.objective);
}
