// What a few probes along a line say of a score between them, if the score is nearly convex. A cell is the span from one probe to
// the next. Both searches use this: the one with bounds over h, and the derivative-free one over any decision.

/** A place on a line, with the scores there. */
export interface Probe {
  readonly x: number;
  readonly scores: readonly number[];
}

/** Scores are not quite convex, so a dip may be this many times as deep as the chords allow. */
export const DEEPER = 2;

/** The slope of score k between two probes. */
export const slope = (a: Probe, b: Probe, k: number): number => (b.scores[k] - a.scores[k]) / (b.x - a.x);

/** The next probe outside the cell that is far enough off for a slope to be more than rounding error. */
export function neighbour(probes: readonly Probe[], end: number, direction: 1 | -1): Probe | undefined {
  const reach = 1e-3 * Math.abs(probes[end].x - probes[end - direction].x);
  for (let i = end + direction; i >= 0 && i < probes.length; i += direction) {
    if (Math.abs(probes[i].x - probes[end].x) >= reach) return probes[i];
  }
  return undefined;
}

/** A cell seen from the end where score k is lower. */
export interface View {
  readonly low: Probe;
  readonly high: Probe;
  readonly pastLow: Probe | undefined;
  readonly pastHigh: Probe | undefined;
}

/** Cell i, as it looks for score k. */
export function view(probes: readonly Probe[], i: number, k: number): View {
  const [left, right] = [neighbour(probes, i, -1), neighbour(probes, i + 1, 1)];
  return probes[i].scores[k] < probes[i + 1].scores[k]
    ? { low: probes[i], high: probes[i + 1], pastLow: left, pastHigh: right }
    : { low: probes[i + 1], high: probes[i], pastLow: right, pastHigh: left };
}

/** How low a convex score k can go in the cell. It stays above the chords of the cells on either side. */
function lowestIfConvex({ low, high, pastLow, pastHigh }: View, k: number): number {
  const [floor, top] = [low.scores[k], high.scores[k]];
  if (pastLow && pastLow.scores[k] <= floor) return floor; // The score still falls beyond the cell, so it has no minimum inside.
  // These are the falls of the neighbouring chords over the cell's whole width.
  const width = low.x - high.x;
  const fromLow = pastLow ? slope(low, pastLow, k) * width : Infinity;
  const fromHigh = pastHigh ? -slope(pastHigh, high, k) * width : -Infinity;
  if (fromHigh < top - floor) return floor - fromLow;
  if (!pastLow) return top - fromHigh;
  return top - (fromHigh * (top - floor + fromLow)) / (fromHigh + fromLow);
}

/** How low score k may go in the cell. */
export function lowestInCell(cell: View, k: number): number {
  const floor = cell.low.scores[k];
  return floor - DEEPER * (floor - lowestIfConvex(cell, k));
}

/**
 * The point at which to look for a dip, by parabolic interpolation through three probes. It is kept clear of the cell's
 * ends.
 */
export function dipPoint({ low, high, pastLow, pastHigh }: View, k: number): number {
  const third = pastLow ?? pastHigh;
  const chord = slope(low, high, k);
  const curvature = third ? (slope(low, third, k) - chord) / (third.x - high.x) : 0;
  const fraction = curvature > 0 ? 0.5 - chord / (2 * curvature * (high.x - low.x)) : 0;
  return low.x + Math.min(Math.max(fraction, 0.03), 0.5) * (high.x - low.x);
}

/** The point at which score k meets its ceiling, by the secant method through the nearest probes. */
export function crossing(probes: readonly Probe[], i: number, k: number, ceiling: number): number {
  const [a, b] = [probes[i], probes[i + 1]];
  const fromLeft = Math.abs(a.scores[k] - ceiling) < Math.abs(b.scores[k] - ceiling);
  const near = fromLeft ? a : b;
  const outer = fromLeft ? i - 1 : i + 2;
  if (outer >= 0 && outer < probes.length && Math.abs(probes[outer].x - near.x) < b.x - a.x) {
    const x = near.x + (ceiling - near.scores[k]) / slope(near, probes[outer], k);
    if (x >= a.x && x <= b.x) return x;
  }
  return near.x + (ceiling - near.scores[k]) / slope(a, b, k);
}
