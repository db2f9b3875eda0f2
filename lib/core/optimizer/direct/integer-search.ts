// Minimises a function of a whole number with no bounds to guide it. A geometric grid is widened while its best point is the last,
// and its lowest dips are then narrowed by bisection.

/** How good a point is. Any feasible point beats any other, and among the others a smaller violation is better. */
export interface Merit {
  /** The largest relative amount by which a constraint is broken, or 0 for a feasible point. */
  readonly violation: number;
  readonly objective: number;
}

/** A search that pauses after each piece of work, so that it can show progress and be interrupted. */
export type Steps<Result> = Generator<void, Result>;

/** The whole numbers to search. `high` is raised as far as `cap` if the best point lies there. */
export interface IntegerRange {
  readonly low: number;
  high: number;
  readonly cap: number;
  /** The ratio between neighbouring points of the grid. */
  readonly ratio: number;
}

/** The number of the grid's local minima that are narrowed. */
const DIPS = 2;
/** Rounding another decision makes the merit jagged, so the search ends only when this many points on each side are worse. */
const NEIGHBOURS = 2;

/** Negative if `a` is better than `b`. */
export const compareMerits = (a: Merit, b: Merit): number =>
  a.violation - b.violation || a.objective - b.objective || 0;

/** The best result of `meritAt` over a range, starting at `from`. */
export function* minimizeOverIntegers<T extends Merit>(
  range: IntegerRange,
  from: number,
  meritAt: (n: number) => Steps<T>,
): Steps<T> {
  const known = new Map<number, T>();
  const low = Math.max(range.low, from);
  const best = (): number =>
    [...known.keys()].reduce((a, b) => (compareMerits(known.get(b)!, known.get(a)!) < 0 ? b : a));
  function* isBetter(n: number, than: number): Steps<boolean> {
    if (!known.has(n)) known.set(n, yield* meritAt(n));
    return compareMerits(known.get(n)!, known.get(than)!) < 0;
  }

  const grid: number[] = [];
  for (let n = low; ; n = Math.min(range.cap, Math.max(n + 1, Math.round(n * range.ratio)))) {
    grid.push(n);
    yield* isBetter(n, n);
    // The grid goes on for two points past its best one.
    if (n >= range.cap || (n >= range.high && best() < (grid.at(-2) ?? n))) break;
  }
  range.high = Math.max(range.high, grid.at(-1)!);

  const isBelow = (i: number, other: number): boolean =>
    !(other in grid) || compareMerits(known.get(grid[i])!, known.get(grid[other])!) <= 0;
  const dips = [...grid.keys()]
    .filter((i) => isBelow(i, i - 1) && isBelow(i, i + 1) && known.get(grid[i])!.violation < Infinity)
    .sort((a, b) => compareMerits(known.get(grid[a])!, known.get(grid[b])!));
  for (const i of dips.slice(0, DIPS)) {
    let [left, middle, right] = [grid[i - 1] ?? grid[i], grid[i], grid[i + 1] ?? grid[i]];
    while (Math.max(middle - left, right - middle) > 1) {
      const isLeft = middle - left > right - middle;
      const n = isLeft ? Math.ceil((left + middle - 1) / 2) : Math.floor((middle + right + 1) / 2);
      if (yield* isBetter(n, middle)) [left, middle, right] = isLeft ? [left, n, middle] : [middle, n, right];
      else [left, right] = isLeft ? [n, right] : [left, n];
    }
  }

  for (let centre = NaN; centre !== best();) {
    centre = best();
    for (let n = Math.max(low, centre - NEIGHBOURS); n <= Math.min(grid.at(-1)!, centre + NEIGHBOURS); n++)
      yield* isBetter(n, centre);
  }
  return known.get(best())!;
}
