// Searches a range of intervals for a point where several smooth scores are all under their ceilings.
//
// The range is cut into cells, on a grid in log h. A cell is closed once one score is shown to be over its ceiling all
// across it; any other is split. So a feasible range is found however thin it is, from the scores that cross there.
// The one premise is that a score has no dip so narrow that its neighbouring cells show no sign.
// A bound's kinks can break that, so they are known, and probed. Values past the last ceiling change sign at them.
//
// The kinks are where a node's largest sample comes to fit, and where its loosest rule reaches the limit on time to signal.

import { crossing, dipPoint, lowestInCell, slope, view } from "./derivative-free/chords";
import type { Lattice } from "./lattice";

/** A closed range of numbers. */
export type Range = readonly [low: number, high: number];

interface Place {
  readonly interval: number;
  /** The logarithm of the interval. */
  readonly x: number;
}

interface Probe extends Place {
  readonly scores: readonly number[];
  /** The number of splits that led to this probe. */
  readonly depth: number;
}

/** What a search over h needs to know about its scores. */
export interface IntervalProblem {
  /** One ceiling for each score. In a leaf, `score` lowers the objective's ceiling whenever it meets a better plan. */
  readonly ceilings: readonly number[];
  readonly objective: number;
  /** The intervals allowed, if not all are. */
  readonly lattice?: Lattice;
}

/** The part of a range of intervals that a search could not rule out. */
export interface OpenRange {
  readonly range: Range;
  /** The lowest objective score seen at a point under all ceilings. */
  readonly bestBound: number;
  /**
   * The interval at which `bestBound` was seen. Infinity stands for the top of any later range, and 0 for its bottom.
   */
  readonly promising: number;
}

/** A range narrower than this is passed on whole once it has one good point: trimming would cost more than it saves. */
const WORTH_TRIMMING = Math.log(150);
const WIDEST_CELL = Math.log(1.6);
/**
 * A feasible point often lies at an end of the range, where a limit cuts it off. It is looked for this far inside, in
 * log h.
 */
const NEAR_END = 0.02;
const NARROWEST_CELL = 1e-12;
/** A kink counts as probed once a probe is this near it. */
const NEAR_KINK = 1e-4;

const placeOf = (interval: number): Place => ({ interval, x: Math.log(interval) });

function kinkBetween(a: Probe, b: Probe, firstMarker: number): number | undefined {
  for (let k = firstMarker; k < a.scores.length; k++) {
    const x = a.x - a.scores[k] / slope(a, b, k);
    if (x > a.x + NEAR_KINK && x < b.x - NEAR_KINK) return x;
  }
  return undefined;
}

/** The point at which to split cell i, or `undefined` if its scores close it. */
function splitPoint(
  probes: readonly Probe[],
  i: number,
  { ceilings, objective }: IntervalProblem,
  leaf: boolean,
): number | undefined {
  const [a, b] = [probes[i], probes[i + 1]];
  let dip: number | undefined;
  for (let k = 0; k < ceilings.length; k++) {
    if (a.scores[k] <= ceilings[k] || b.scores[k] <= ceilings[k]) continue;
    const cell = view(probes, i, k);
    if (cell.low.scores[k] === Infinity || lowestInCell(cell, k) > ceilings[k]) return undefined;
    dip = dipPoint(cell, k);
  }
  const depth = Math.max(a.depth, b.depth);
  if (depth > 8 && depth % 2 === 1) return (a.x + b.x) / 2; // Interpolation is making poor progress.
  if (dip !== undefined) return dip;

  let from = a.x;
  let to = b.x;
  for (let k = 0; k < ceilings.length; k++) {
    if (a.scores[k] > ceilings[k]) from = Math.max(from, crossing(probes, i, k, ceilings[k]));
    else if (b.scores[k] > ceilings[k]) to = Math.min(to, crossing(probes, i, k, ceilings[k]));
  }
  if (!leaf || from >= to) return (from + to) / 2;
  return a.scores[objective] < b.scores[objective] ? from : to;
}

/** The allowed interval nearest to e^x that lies strictly between two probes, if there is one. */
function between(a: Place, b: Place, x: number, lattice?: Lattice): number | undefined {
  if (b.x - a.x < 3 * NARROWEST_CELL) return undefined;
  const interval = Math.exp(Math.min(Math.max(x, a.x + NARROWEST_CELL), b.x - NARROWEST_CELL));
  if (!lattice) return interval;
  const [first, last] = [Math.round(lattice.indexOf(a.interval)) + 1, Math.round(lattice.indexOf(b.interval)) - 1];
  return first <= last ? lattice.at(Math.min(Math.max(Math.round(lattice.indexOf(interval)), first), last)) : undefined;
}

/**
 * The intervals that cut a range into cells, in order, `given` among them. They come from one grid for all ranges, so a
 * node meets the cycles that its parent worked out.
 */
function cuts(bottom: Place, given: Place, top: Place, lattice?: Lattice): Place[] {
  const places = [bottom];
  for (const end of given === bottom ? [top] : [given, top]) {
    let last = places[places.length - 1];
    for (let k = Math.floor(last.x / WIDEST_CELL + 1e-6) + 1; end.x - last.x > WIDEST_CELL * (1 + 1e-6); k++) {
      const interval = k * WIDEST_CELL < end.x ? between(last, end, k * WIDEST_CELL, lattice) : undefined;
      if (interval === undefined) break;
      places.push((last = placeOf(interval)));
      k = Math.max(k, Math.floor(last.x / WIDEST_CELL));
    }
    if (end.x > last.x) places.push(end);
  }
  return places;
}

/**
 * Searches a range of intervals. For a leaf it closes every cell, so that `score` has met the best point. Otherwise it
 * stops splitting at the first point under all ceilings, and returns the range that is still open.
 */
export function searchIntervals(
  problem: IntervalProblem,
  { 0: low, 1: high }: Range,
  score: (interval: number) => readonly number[],
  leaf: boolean,
  promising: number = Infinity,
): OpenRange | undefined {
  const { ceilings, objective, lattice } = problem;
  const bottom = placeOf(low);
  const top = placeOf(high);
  const open = { range: [Infinity, 0] as [number, number], bestBound: Infinity, promising };
  function keepOpen(from: number, to: number): void {
    open.range[0] = Math.min(open.range[0], from);
    open.range[1] = Math.max(open.range[1], to);
  }
  function probe({ interval, x }: Place, depth: number): Probe {
    const scores = score(interval);
    if (!leaf && ceilings.every((ceiling, k) => scores[k] <= ceiling)) {
      keepOpen(interval, interval);
      if (scores[objective] < open.bestBound) {
        open.bestBound = scores[objective];
        open.promising = top.x - x < 1.1 * NEAR_END ? Infinity : x - bottom.x < 1.1 * NEAR_END ? 0 : interval;
      }
    }
    return { interval, x, scores, depth };
  }

  const margin = Math.min((top.x - bottom.x) / 2, NEAR_END);
  const wanted = Math.log(promising);
  const inside = Math.min(Math.max(wanted, bottom.x + margin), top.x - margin);
  const start = inside === wanted && !lattice ? promising : between(bottom, top, inside, lattice);
  const first = probe(start === undefined ? bottom : placeOf(start), 0);
  if (open.bestBound < Infinity && top.x - bottom.x < WORTH_TRIMMING) {
    keepOpen(low, high);
    return open;
  }

  const probes: Probe[] = [];
  for (const place of cuts(start === undefined ? first : bottom, first, top, lattice))
    probes.push(place === first ? first : probe(place, 0));

  for (let i = probes.length - 2; i >= 0; i--) {
    const [a, b] = [probes[i], probes[i + 1]];
    const splitAt = splitPoint(probes, i, problem, leaf);
    const x = splitAt ?? (leaf ? undefined : kinkBetween(a, b, ceilings.length));
    const interval = x === undefined ? undefined : between(a, b, x, lattice);
    if (interval === undefined) continue;
    if (splitAt !== undefined && open.bestBound < Infinity) keepOpen(a.interval, b.interval);
    else {
      probes.splice(i + 1, 0, probe(placeOf(interval), Math.max(a.depth, b.depth) + 1));
      i += 2;
    }
  }
  return open.bestBound < Infinity ? open : undefined;
}
