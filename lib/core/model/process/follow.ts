// Follows a process through a whole cycle, when something in it changes with age. It goes one interval and one sample at a time, or
// in a stride over many intervals where that is accurate.
//
// A plan takes about a hundred steps. Most of the time goes to reading the formulas at eight points in each step, and to the steps'
// linear solves. Nearly every plan in a search has its own h, so no interval's transition is kept.

import { samplesBefore } from "../../scenario/plan";
import { OutOfRange } from "../edits/spreadsheet";
import { POINTS } from "./collocation";
import { Integrator, NEGLIGIBLE, type Observer } from "./integrator";
import { INSIDE } from "./panel";
import { addRewards, type Process, type Reward } from "./process";
import { samplerOf } from "./sampler";
import { type Position, Stride } from "./stride";

const SHORTEST_STRIDE = 16;
/** The most pieces into which a stride cuts each interval, to follow a rate that is fast beside it. */
const MOST_PIECES = 64;
const MOST_SAMPLES = 1e15;
/** An observer sees each interval up to this one, since no stride is taken before it. */
export const OBSERVED_INTERVALS = 100;

class Follower extends Integrator implements Position {
  taken = 0;
  private stride?: Stride;
  /** The number of intervals in the next stride, and of the pieces in each. */
  private count = SHORTEST_STRIDE;
  private pieces = 1;

  run(): this {
    const { process, rewards, probabilities, totals } = this;
    const { spacing, restoreEvery } = process;
    const last =
      typeof spacing === "number" && restoreEvery < Infinity ? samplesBefore(restoreEvery, spacing) : Infinity;
    const [before, takeSample] = [totals.slice(), samplerOf(process, rewards)];
    // After each failure, a stride is put off for twice as long.
    for (
      let nextStride = this.observe ? OBSERVED_INTERVALS : SHORTEST_STRIDE, wait = SHORTEST_STRIDE;
      this.taken < last;
    ) {
      const { age, taken } = this;
      for (let k = 0; k < totals.length; k++) before[k] = totals[k];
      if (taken >= nextStride && this.takeStride(last - taken)) wait = SHORTEST_STRIDE / 2;
      else {
        if (taken >= nextStride) [nextStride, wait] = [taken + wait, 2 * wait];
        this.runTo(typeof spacing === "number" ? (taken + 1) * spacing : age + spacing(taken + 1));
        takeSample(this.age, this.live, probabilities, totals);
        this.taken++;
        this.observe?.(this.age, probabilities, true);
      }
      const running = this.dropEmptyStates();
      const stretch = this.age / (this.age - age);
      const addsLittle = (total: number, k: number): boolean =>
        Math.abs(total - before[k]) * stretch <= 30 * NEGLIGIBLE * Math.abs(total);
      if (running === 0 || (running < NEGLIGIBLE && totals.every(addsLittle)) || !totals.every(Number.isFinite))
        return this;
      if (this.taken > MOST_SAMPLES) throw process.neverEnds(probabilities.indexOf(Math.max(...probabilities)));
    }
    this.runTo(restoreEvery);
    addRewards(rewards, "atEnd", restoreEvery, this.live, probabilities, totals);
    return this;
  }

  /** Tries a stride of this many intervals, and gives its errors between the intervals and inside them. */
  private tryStride(stride: Stride, count: number): [between: number, inside: number] {
    const { branchAt } = this;
    try {
      const end = stride.place(this, count);
      const margin = (INSIDE * (end - this.age)) / count;
      if (
        !end ||
        (branchAt &&
          branchAt(this.age + margin, this.taken + 1) !== branchAt(end + this.process.delay, this.taken + count))
      )
        return [Infinity, 0];
      stride.take(this, count, this.pieces);
      return [this.errorOf(stride.tally), this.errorOf(stride.inside)];
    } catch (error) {
      if (error instanceof OutOfRange) return [Infinity, 0];
      throw error;
    }
  }

  /** Takes the longest stride that is accurate, of at most `most` intervals. It gives false if there is none. */
  private takeStride(most: number): boolean {
    const stride = (this.stride ??= new Stride(this.process, this.rewards));
    for (;;) {
      // The lengths are powers of √2, so few rules are needed.
      const count = Math.round(2 ** (Math.floor(2 * Math.log2(Math.min(this.count, most))) / 2));
      if (count < SHORTEST_STRIDE) break;
      this.spend(POINTS * this.pieces);
      const [between, inside] = this.tryStride(stride, count);
      if (inside > 1 && between < inside) {
        if ((this.pieces *= 2) > MOST_PIECES) break;
        continue;
      }
      this.count = count * Math.min(Math.max(0.95 * between ** (-1 / POINTS), 0.25), 4);
      if (between > 1) continue;
      this.count = Math.max(this.count, count + 1);
      stride.tally.sums.forEach((sum, k) => (this.totals[k] += sum));
      for (const s of this.live) this.probabilities[s] = stride.intervals[POINTS - 1].probabilities[s];
      [this.age, this.taken] = [stride.age, this.taken + count];
      for (const { end, probabilities } of this.observe ? stride.intervals : [])
        this.observe!(
          end,
          probabilities.map((value, s) => (this.live.includes(s) ? value : 0)),
          true,
        );
      return true;
    }
    [this.count, this.pieces] = [SHORTEST_STRIDE, 1];
    return false;
  }
}

/** The expected total of each reward over a cycle. */
export function follow(process: Process, rewards: readonly Reward[], observe?: Observer): number[] {
  const { totals, scales } = new Follower(process, rewards, undefined, observe).run();
  // A step that was far too long can suggest too large a total, and so too loose a tolerance.
  const isLoose = scales.some((scale, k) => scale > 3 * Math.abs(totals[k]));
  return isLoose ? new Follower(process, rewards, totals.map(Math.abs)).run().totals : totals;
}
