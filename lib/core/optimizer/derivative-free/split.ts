// Decides whether a cell of a line search could hold a better point, and where to look for it.
//
// A cell is closed once the chords show that a constraint is broken all across it, or that the objective stays too high. So a
// feasible range is found however thin it is, from the scores that cross there. A constraint that only says yes or no closes no
// cell: round values are tried in it until it is narrow.

import { tidy } from "../../common/tidy";
import { type Axis, roundest } from "./axis";
import { crossing, DEEPER, dipPoint, lowestInCell, neighbour, type Probe, slope, type View } from "./chords";
import type { Trial } from "./problem";

/** A value of one variable that was tried. */
export interface Tried extends Probe {
  readonly value: number;
  readonly trial: Trial;
  /** The number of splits that led to it. */
  readonly depth: number;
}

/** The objectives that a new point must beat to be of use. */
export interface Ceilings {
  /** That of this line search. While no point is feasible, it passes over the constraints that only say yes or no. */
  readonly own: number;
  readonly hasFeasible: boolean;
  /** That of the best feasible point of the whole search. */
  readonly overall: number;
}

const NARROWEST = 1e-14;
/** A distance that is more than rounding error, and too little to matter. */
const JUST_BEYOND = 1e-10;
/** The width down to which a cell is searched blindly, where a constraint only says no. */
const BLIND_WIDTH = 0.01;
/** In a cell this narrow, a constraint is taken to be straight. */
const STRAIGHT_WIDTH = 0.25;
/** The secant method would close in from the infeasible side alone, so it overshoots by this fraction of its step. */
const OVERSHOOT = 0.02;

/** The probe beyond one end of a cell, if it has score k. */
function past(probes: readonly Probe[], end: number, direction: 1 | -1, k: number): Probe | undefined {
  const probe = neighbour(probes, end, direction);
  return probe && Number.isFinite(probe.scores[k]) ? probe : undefined;
}

/** Cell i as it looks for score k, if both ends have that score. */
function viewOf(probes: readonly Probe[], i: number, k: number): View | undefined {
  const [a, b] = [probes[i], probes[i + 1]];
  if (!Number.isFinite(a.scores[k] + b.scores[k])) return undefined;
  const [left, right] = [past(probes, i, -1, k), past(probes, i + 1, 1, k)];
  return a.scores[k] < b.scores[k]
    ? { low: a, high: b, pastLow: left, pastHigh: right }
    : { low: b, high: a, pastLow: right, pastHigh: left };
}

/** How low score k may go in cell i, if at most one end has that score. It goes on as it came to that end. */
function lowestFromOneEnd(probes: readonly Probe[], i: number, k: number): number {
  const [end, other] = Number.isFinite(probes[i].scores[k]) ? [i, i + 1] : [i + 1, i];
  const before = Number.isFinite(probes[end].scores[k]) && past(probes, end, end < other ? -1 : 1, k);
  if (!before) return -Infinity;
  const change = slope(before, probes[end], k) * (probes[other].x - probes[end].x);
  return probes[end].scores[k] + DEEPER * Math.min(0, change);
}

/** How low the objective may go in the feasible part of a cell with one feasible end, given how low it may go in the whole. */
function lowestWhileFeasible(inside: Tried, outside: Tried, lowest: number): number {
  const width = Math.abs(outside.x - inside.x);
  let part = 1;
  for (const [k, score] of outside.scores.entries()) {
    if (k === 0 || !(score > 0) || !Number.isFinite(score + inside.scores[k])) continue;
    const fraction = inside.scores[k] / (inside.scores[k] - score);
    // A score of exactly 0 marks the very edge, unless it is a step of a formula. A probe just beyond it tells which.
    if (fraction === 0 && width > 2 * JUST_BEYOND) continue;
    if (fraction * width < 100 * NARROWEST) return inside.scores[0];
    if (width <= STRAIGHT_WIDTH && score < 0.5) part = Math.min(part, 4 * fraction);
  }
  return inside.scores[0] - part * (inside.scores[0] - lowest);
}

/** The place in cell i at which its broken constraints come to hold. It is NaN if they do not say, and `undefined` if none is broken. */
function edgeOf(probes: readonly Tried[], i: number): number | undefined {
  const [a, b] = [probes[i], probes[i + 1]];
  let [from, to] = [-Infinity, Infinity];
  let nudge = 0;
  for (let k = 1; k < a.scores.length; k++) {
    const [broken, other] = a.scores[k] > 0 ? [a, b] : [b, a];
    if (!(broken.scores[k] > 0 && other.scores[k] <= 0) || !Number.isFinite(a.scores[k] + b.scores[k])) continue;
    const isOnEdge = other.scores[k] === 0;
    if (isOnEdge && probes[other === a ? i - 1 : i + 2]?.scores[k] === 0) return NaN;
    const x = isOnEdge ? other.x + Math.sign(broken.x - other.x) * JUST_BEYOND : crossing(probes, i, k, 0);
    if (broken === a ? x <= from : x >= to) continue;
    [from, to] = broken === a ? [x, to] : [from, x];
    nudge = broken.scores[k] < -other.scores[k] ? OVERSHOOT * (x - broken.x) : 0;
  }
  if (from > -Infinity) return to < Infinity ? (from + to) / 2 : from + nudge;
  if (to < Infinity) return to + nudge;
  return a.trial.violation === b.trial.violation ? undefined : NaN;
}

/** The allowed value nearest to a number that lies strictly inside a cell, if there is one. */
function inside({ value: low }: Tried, { value: high }: Tried, value: number, axis: Axis): number | undefined {
  const [first, last] = axis.lattice ? [axis.after(low, 1), axis.after(high, -1)] : [low, high];
  const nearest = first <= last ? axis.nearest(value, first, last) : low;
  return nearest > low && nearest < high ? nearest : undefined;
}

/** The value at which to split cell i, or `undefined` if it is closed. */
export function splitValue(probes: readonly Tried[], i: number, axis: Axis, ceilings: Ceilings): number | undefined {
  const [a, b] = [probes[i], probes[i + 1]];
  const [width, span] = [b.x - a.x, b.value - a.value];
  if (width < 3 * NARROWEST || (axis.lattice && axis.after(a.value, 1) >= b.value)) return undefined;
  if (a.trial.violation === Infinity && b.trial.violation === Infinity) return undefined;

  let dip: number | undefined;
  for (let k = 1; k < a.scores.length; k++) {
    if (a.scores[k] <= 0 || b.scores[k] <= 0) continue;
    const cell = viewOf(probes, i, k);
    if ((cell ? lowestInCell(cell, k) : lowestFromOneEnd(probes, i, k)) > 0) return undefined;
    if (cell) dip = dipPoint(cell, k);
  }

  const cell = viewOf(probes, i, 0);
  let lowest = cell ? lowestInCell(cell, 0) : lowestFromOneEnd(probes, i, 0);
  const [better, worse] = a.trial.violation < b.trial.violation ? [a, b] : [b, a];
  if (better.trial.violation === 0) {
    if (worse.trial.violation > 0) lowest = lowestWhileFeasible(better, worse, lowest);
  } else if (a.scores.includes(Infinity) || b.scores.includes(Infinity)) {
    if (width > BLIND_WIDTH && lowest < ceilings.overall) return inside(a, b, roundest(a.value, b.value), axis);
    if (ceilings.hasFeasible || !cell) return undefined;
  }
  if (lowest >= ceilings.own) return undefined;

  // Interpolation can make poor progress, as at a jump. After a while it takes turns with bisection.
  const depth = Math.max(a.depth, b.depth);
  const isDip = cell && cell.low.scores[0] > ceilings.own;
  const x =
    depth > 6 && depth % 2 === 1
      ? NaN
      : (dip ?? (isDip ? undefined : edgeOf(probes, i)) ?? (cell ? dipPoint(cell, 0) : NaN));
  if (Number.isNaN(x)) return inside(a, b, roundest(a.value + span / 3, b.value - span / 3), axis);
  const value = axis.valueAt(Math.min(Math.max(x, a.x + NARROWEST), b.x - NARROWEST));
  // A limit is often a round number, and this finds it exactly.
  return inside(a, b, tidy(value, 12), axis) ?? inside(a, b, value, axis);
}

/** The least violation in a cell, if each constraint is straight across it. It lies where the worst at each end cross. */
export function leastViolation(a: Tried, b: Tried): number {
  const worstAt = ({ scores, trial }: Tried): number => scores.indexOf(trial.violation, 1);
  const [k, j] = [worstAt(a), worstAt(b)];
  const [gapAtA, gapAtB] = [a.scores[k] - a.scores[j], b.scores[j] - b.scores[k]];
  const violation = a.scores[k] + (gapAtA / (gapAtA + gapAtB)) * (b.scores[k] - a.scores[k]);
  return violation > 0 && gapAtA + gapAtB < Infinity ? violation : Infinity;
}
