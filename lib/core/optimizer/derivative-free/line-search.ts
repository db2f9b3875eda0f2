// Minimises along one variable. At each value an inner search may optimise other variables, starting from where it ended at the
// neighbouring value. The line is first probed, and then every cell that could hold a better point is split.

import type { Progress, Steps } from "../../common/long-work";
import type { Axis } from "./axis";
import { isBetter, type Point, type Trial, UNMEASURED } from "./problem";
import { type Ceilings, leastViolation, splitValue, type Tried } from "./split";

/**
 * How a line is probed at first. "local" walks downhill from the starting point. "coarse" covers the whole range with a grid.
 * "fine" does so more closely, and tries every allowed value where those are not too dense.
 */
export type Reach = "local" | "coarse" | "fine";

/** What all the line searches of one problem share. */
export interface Shared {
  readonly axes: readonly Axis[];
  /** The best trial so far. */
  readonly leader?: Trial;
  readonly isOutOfWork: boolean;
  attempt(point: Point, moving: number): Trial;
  record(trial: Trial): void;
  /** The progress, if it is time to pause. */
  due(): Progress | undefined;
}

/** A search of some variables from a starting point. */
export interface Solver {
  /** The variables that it changes, as bits. */
  readonly moving: number;
  run(from: Point): Steps<Trial>;
}

/** The first step of a walk, and the steps of the grids. Each is the logarithm of a ratio. */
const STEP = { local: 0.1, coarse: Math.log(1.6), fine: 0.16 };
/** A fine grid has at least this many cells. */
const FEWEST_CELLS = 60;
/** A fine search tries every allowed value that is at least this far from the next. For whole numbers that is all up to 200. */
const SPARSE = 1 / 200;
/** A fine search cuts the cells beside this many of its best probes into several parts, to find what the chords cannot foresee. */
const [ZOOMED, ZOOM] = [6, 6];
/** The allowed values that are tried on each side of the best. Rounding another variable makes the objective jagged. */
const NEIGHBOURS = { local: 0, coarse: 2, fine: 12 };
/** The most values on each side that are passed over, when a constraint says no to them whatever the inner variables are. */
const SKIPS = { local: 200, coarse: 2000, fine: 2000 };
/** A point that is worse than the leader is refined only to this fraction of the difference. */
const FRACTION_OF_GAP = 0.02;

/** The least gain over a trial that is worth more work. `precision` is the fraction to which the leader itself is refined. */
export function leastGain({ objective }: Trial, { leader }: Shared, precision: number): number {
  const gap = leader?.violation === 0 ? objective - leader.objective : 0;
  return Math.max(precision * Math.abs(objective), FRACTION_OF_GAP * gap, Number.MIN_VALUE);
}

class LineSearch {
  private readonly axis: Axis;
  /** The probes in order of their value, and the best of them. */
  private readonly probes: Tried[] = [];
  private best!: Tried;
  /** The values to which a constraint said no. Most of them are not kept as probes. */
  private refused?: Set<number>;
  /** A trial that was ruled out by variables that this search does not change. The search then ends at once. */
  private hopeless?: Trial;

  constructor(
    private readonly shared: Shared,
    private readonly index: number,
    private readonly reach: Reach,
    private readonly inner: Solver | undefined,
    private readonly from: Point,
  ) {
    this.axis = shared.axes[index];
  }

  private get isOver(): boolean {
    return !!this.hopeless || (this.shared.isOutOfWork && this.probes.length > 0);
  }

  *run(): Steps<Trial> {
    const { axis, reach, inner, probes } = this;
    const start = axis.nearest(this.from[this.index]);
    yield* this.probe(start);
    if (reach !== "local") yield* this.cover(start, reach);
    yield* this.walk();
    if (this.hopeless) return this.hopeless;
    // With no violation to follow, the innermost search looks everywhere.
    if (reach === "local" && !inner && [UNMEASURED, Infinity].includes(this.best.trial.violation))
      yield* this.cover(start, "coarse");
    if (reach === "fine") yield* this.zoom();
    for (let i = probes.length - 2; i >= 0 && !this.isOver; i--) {
      const value = splitValue(probes, i, axis, this.ceilings());
      if (value === undefined) continue;
      const count = probes.length;
      yield* this.probe(value, Math.max(probes[i].depth, probes[i + 1].depth) + 1);
      if (probes.length > count) i += 2;
    }
    if (axis.lattice) yield* this.tryNeighbours();
    return this.hopeless ?? this.result();
  }

  private ceilings(): Ceilings {
    const { shared, axis, inner, reach } = this;
    const { trial } = this.best;
    // An outer search cannot be more precise than the inner ones. A fine one leaves the last digits to the descent after it.
    const precision = !inner || axis.lattice ? 1e-11 : reach === "local" ? 1e-8 : 1e-5;
    const isUsable = trial.violation <= UNMEASURED && trial.objective < Infinity;
    return {
      own: isUsable ? trial.objective - leastGain(trial, shared, precision) : Infinity,
      hasFeasible: trial.violation === 0,
      overall: shared.leader?.violation === 0 ? shared.leader.objective : Infinity,
    };
  }

  /** Tries a value. If a constraint says no to it whatever the inner variables are, the nearest that it allows is tried instead. */
  private *probe(wanted: number, depth: number = 0): Steps<void> {
    const { probes, axis, shared, inner, index, reach } = this;
    let at = probes.length;
    while (at > 0 && probes[at - 1].value > wanted) at--;
    const [left, right] = [probes[at - 1] as Tried | undefined, probes[at] as Tried | undefined];
    if (left?.value === wanted || this.isOver) return;
    // The inner search goes on from the better neighbour, if that has a value.
    const start = left && (!right || isBetter(left.trial, right.trial)) ? left : right;
    const point = [start, this.best].find((each) => each && each.trial.objective < Infinity)?.trial.point ?? this.from;
    const [low, high] = reach === "local" ? [axis.low, axis.high] : axis.limits;

    let kept: [value: number, trial: Trial] | undefined;
    for (let turn = 0, outside = 0; turn <= 2 * SKIPS[reach] && outside < 2; turn++) {
      const value = turn === 0 ? wanted : axis.after(wanted, turn % 2 ? (turn + 1) / 2 : -turn / 2);
      const isInside = (left ? value > left.value : value >= low) && (right ? value < right.value : value <= high);
      outside = isInside || turn === 0 ? 0 : outside + 1;
      if (outside > 0 || this.refused?.has(value) || (turn > 0 && axis.refused.has(value))) continue;
      const moved = point.with(index, value);
      const trial = inner ? yield* inner.run(moved) : shared.attempt(moved, index);
      const progress = shared.due();
      if (progress) yield progress;
      const { ruledOutBy = -1 } = trial;
      const dependsOnInner = !!(ruledOutBy & (inner?.moving ?? 0));
      if (!dependsOnInner && !(ruledOutBy & (1 << index))) return void (this.hopeless = trial);
      const isRefused = axis.lattice && ruledOutBy > 0 && !dependsOnInner && trial.violation === UNMEASURED;
      if (turn === 0 || !isRefused) kept = [value, trial];
      if (!isRefused) break;
      (this.refused ??= new Set()).add(value);
      if (ruledOutBy === 1 << index) axis.refused.add(value);
    }
    if (!kept) return;
    const [value, trial] = kept;
    const tried = { value, x: axis.placeOf(value), scores: trial.scores, trial, depth };
    probes.splice(at, 0, tried);
    if (probes.length === 1 || isBetter(trial, this.best.trial)) this.best = tried;
    shared.record(trial);
  }

  /** Probes a grid outwards from a value, so that each inner search starts beside one that has ended. */
  private *cover(start: number, reach: Reach): Steps<void> {
    const { axis } = this;
    const span = axis.placeOf(axis.high) - axis.placeOf(axis.low);
    const step = reach === "fine" ? Math.min(STEP.fine, Math.max(span / FEWEST_CELLS, 1e-12)) : STEP[reach];
    const isSparse = (a: number, b: number): boolean => Math.abs(axis.placeOf(a) - axis.placeOf(b)) >= SPARSE;
    for (const direction of [1, -1])
      for (let value = start; !this.isOver && (direction > 0 ? value < axis.high : value > axis.low);) {
        const next = axis.moved(value, direction * step);
        const adjacent = reach === "fine" && axis.lattice ? axis.after(value, direction) : next;
        const hasSparse =
          adjacent !== next && (isSparse(value, adjacent) || isSparse(next, axis.after(next, direction)));
        yield* this.probe((value = hasSparse ? adjacent : next));
      }
  }

  /** Goes on with doubling steps while the best probe is the outermost. */
  private *walk(): Steps<void> {
    const { axis, probes, reach, inner } = this;
    const ended = new Set<number>();
    for (let step = STEP[reach]; !this.isOver;) {
      const { best } = this;
      // A local or an innermost search leaves the widening of a range to the leader, since a poor point may well be best at some
      // absurd value. The exception is a constraint that rules out the whole range.
      const isPushedOut = best.trial.ruledOutBy && (best.value === axis.low || best.value === axis.high);
      if ((inner && reach !== "local") || isPushedOut) axis.surround(best.value);
      const isLast = best === probes.at(-1) && best.value < axis.high && !ended.has(1);
      const direction = isLast ? 1 : best === probes[0] && best.value > axis.low && !ended.has(-1) ? -1 : 0;
      if (direction === 0) return;
      yield* this.probe(axis.moved(best.value, direction * step));
      if (this.best === best) ended.add(direction);
      else step *= 2;
    }
  }

  private *zoom(): Steps<void> {
    const { axis, probes } = this;
    const ranked = probes.toSorted((a, b) => Number(isBetter(b.trial, a.trial)) - Number(isBetter(a.trial, b.trial)));
    const best = ranked.slice(0, ZOOMED);
    const cells = probes
      .slice(1)
      .flatMap((b, i) => (best.includes(b) || best.includes(probes[i]) ? [[probes[i], b]] : []));
    for (const [a, b] of cells)
      for (let part = 1; part < ZOOM; part++)
        yield* this.probe(axis.nearest(axis.valueAt(a.x + (part / ZOOM) * (b.x - a.x))));
  }

  private *tryNeighbours(): Steps<void> {
    const { axis, reach } = this;
    for (let centre: Tried | undefined; centre !== this.best;) {
      centre = this.best;
      for (let count = 1; count <= NEIGHBOURS[reach]; count++)
        for (const side of [count, -count]) yield* this.probe(axis.nearest(axis.after(centre.value, side)));
    }
  }

  /** The best trial. If it is infeasible, an outer search is told only the least violation, since its other scores would mislead. */
  private result(): Trial {
    const { probes, best } = this;
    const { trial } = best;
    if (trial.violation === 0 || trial.objective === Infinity) return trial;
    const i = probes.indexOf(best);
    const beside = this.axis.lattice ? [] : [probes[i - 1], probes[i + 1]].filter(Boolean);
    const violation = Math.min(trial.violation, ...beside.map((other) => leastViolation(best, other)));
    const scores = trial.scores.map((score, k) => (k === 0 ? NaN : score > 0 ? -Infinity : score));
    return { ...trial, violation, scores: scores.with(-1, violation) };
  }
}

/** The search along one variable, with an inner search at each of its values. */
export const along = (shared: Shared, index: number, reach: Reach, inner?: Solver): Solver => ({
  moving: (1 << index) | (inner?.moving ?? 0),
  run: (from) => new LineSearch(shared, index, reach, inner, from).run(),
});
