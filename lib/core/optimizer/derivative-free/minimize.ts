// Minimises a function of a few whole or continuous variables under constraints, with no derivatives and no bounds. It proves
// nothing. Everything is made of one line search, nested in itself:
//
// - A coarse grid over the last three variables finds the right region.
// - Each variable is then profiled: its whole range is probed closely, and at each value the others are optimised locally. That
//   is how a profile likelihood is traced (Bates and Watts, 1988). It finds the steps and gaps that a grid passes over.
// - Local optimisation is block coordinate descent (Tseng, 2001). Each block is two variables and a continuous one, so it can slide
//   along two constraints at once.
//
// Each of these is repeated after any other has found a better region.

import type { Progress, Steps } from "../../common/long-work";
import { Axis } from "./axis";
import { along, leastGain, type Reach, type Shared, type Solver } from "./line-search";
import { isBetter, type Point, type Problem, type Trial, trialOf } from "./problem";

/** What a search found. */
export interface Minimum {
  /** The best feasible point, if any was found. */
  readonly point?: Point;
  /** The objective there, or else Infinity. */
  readonly objective: number;
  /** The range of each variable that was covered. */
  readonly ranges: readonly (readonly [low: number, high: number])[];
  readonly evaluations: number;
  readonly isOutOfWork: boolean;
}

/** A gain under this fraction of the objective does not make a region new. */
const NEW_REGION = 1e-4;
/** The most rounds over the blocks in one descent, and over the profiles. */
const MOST_ROUNDS = 12;

/** In a problem that is slow to fail, a point with no objective counts as this many. */
const COST_OF_FAILURE = 50;

class State implements Shared {
  readonly axes: readonly Axis[];
  leader?: Trial;
  evaluations = 0;
  private work = 0;
  /** The points that had no objective. It is −Infinity once a point has had one. */
  private failures = 0;
  private lastPause = 0;

  constructor(private readonly problem: Problem) {
    this.axes = problem.variables.map((variable) => new Axis(variable));
  }

  get isOutOfWork(): boolean {
    return this.work >= this.problem.budget || this.hasGivenUp;
  }

  get hasGivenUp(): boolean {
    return this.failures >= (this.problem.patience ?? Infinity);
  }

  attempt(point: Point, moving: number): Trial {
    const scored = this.problem.score(point, moving);
    this.evaluations++;
    const isRuledOut = scored.ruledOutBy !== undefined;
    const hasFailed = !isRuledOut && Number.isNaN(scored.scores[0]);
    this.work += isRuledOut ? 0.1 : hasFailed && this.problem.patience ? COST_OF_FAILURE : 1;
    if (!isRuledOut) this.failures += hasFailed ? 1 : -Infinity;
    return trialOf(point, scored);
  }

  record(trial: Trial): void {
    if (this.leader && !isBetter(trial, this.leader)) return;
    this.leader = trial;
    this.axes.forEach((axis, i) => axis.surround(trial.point[i]));
  }

  /** A pause passes through every nested search, so there is at most one in a millisecond. */
  due(): Progress | undefined {
    const now = Date.now();
    if (now === this.lastPause) return undefined;
    this.lastPause = now;
    return { label: "Searching. Points tried", done: this.evaluations };
  }
}

/** Whether a trial is better than an earlier one by more than `gain`, or is clearly nearer to being feasible. */
const hasGained = (trial: Trial, earlier: Trial, gain: number): boolean =>
  isBetter(trial, earlier) &&
  (earlier.violation === 0
    ? trial.objective < earlier.objective - gain
    : !(trial.violation > 0.95 * earlier.violation));

const nested = (state: State, indexes: readonly number[], reach: Reach): Solver | undefined =>
  indexes.reduceRight<Solver | undefined>((inner, index) => along(state, index, reach, inner), undefined);

/** The local search of some variables. The last continuous one goes innermost, since it can follow a constraint exactly. */
function descent(state: State, given: readonly number[]): Solver | undefined {
  const smooth = given.findLast((index) => !state.axes[index].lattice);
  const indexes = given.toSorted((a, b) => Number(a === smooth) - Number(b === smooth));
  if (indexes.length <= 3) return nested(state, indexes, "local");
  const [outer, last] = [indexes.slice(0, -1), indexes.at(-1)!];
  const blocks = outer.flatMap((a, i) => outer.slice(i + 1).map((b) => nested(state, [a, b, last], "local")!));
  return {
    moving: blocks.reduce((bits, { moving }) => bits | moving, 0),
    *run(from): Steps<Trial> {
      let best = yield* blocks[0].run(from);
      for (let turn = 1, idle = 1; idle < blocks.length && turn < MOST_ROUNDS * blocks.length; turn++) {
        const trial = yield* blocks[turn % blocks.length].run(best.point);
        idle = hasGained(trial, best, leastGain(best, state, 1e-8)) ? 1 : idle + 1;
        if (isBetter(trial, best)) best = trial;
      }
      return best;
    },
  };
}

/** The best point that the search can find. It is deterministic. */
export function* minimize(problem: Problem): Steps<Minimum> {
  const state = new State(problem);
  const { axes } = state;
  if (axes.every(({ limits: [low, high] }) => low <= high)) {
    const start = axes.map((axis, i) => axis.nearest(problem.variables[i].start));
    const free = [...axes.keys()].filter((i) => axes[i].limits[0] < axes[i].limits[1]);
    const without = (index: number): number[] => free.filter((other) => other !== index);
    const profiles = free.map((index) => along(state, index, "fine", descent(state, without(index))));
    const lastThree = free.filter((index) => index >= axes.length - 3);
    const grid = nested(state, lastThree, "coarse");
    const [moves, polish] = [grid ? [grid, ...profiles] : profiles, descent(state, free)];
    if (!polish) state.record(state.attempt(start, 0));
    for (let turn = 0, idle = 0; polish && idle < moves.length && turn < MOST_ROUNDS * moves.length; turn++) {
      const before = state.leader;
      state.record(yield* moves[turn % moves.length].run(before?.point ?? start));
      if (state.isOutOfWork) break;
      if (state.leader !== before) yield* polish.run(state.leader!.point);
      const isNew = !before || hasGained(state.leader!, before, NEW_REGION * Math.abs(before.objective));
      idle = isNew ? 1 : idle + 1;
    }
  }
  const { leader, evaluations } = state;
  return {
    point: leader?.violation === 0 ? leader.point : undefined,
    objective: leader?.violation === 0 ? leader.objective : Infinity,
    ranges: axes.map(({ low, high }) => [low, high]),
    evaluations,
    isOutOfWork: state.isOutOfWork && !state.hasGivenUp,
  };
}
