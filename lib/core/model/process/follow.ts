// Follows a process through a cycle, when something in it changes with age. Each step is a panel within an interval, or a stride
// over many intervals. A step is shortened until its error is small, and none crosses an age at which a formula changes branch.

import { grouped } from "../../common/error";
import { samplesBefore } from "../../scenario/plan";
import { OutOfRange } from "../edits/spreadsheet";
import { POINTS, zeros } from "./collocation";
import { INSIDE, Panel, Tally } from "./panel";
import { addRewards, type Process, type Reward, takeSample } from "./process";
import { type Position, Stride } from "./stride";

/** The bound on one step's error, as a fraction of each total. The true error is far below the bound, except at a jump. */
const TOLERANCE = 2e-7;
/** Cycles that are still running are left out once they are this rare, and add this little. */
const NEGLIGIBLE = 1e-9;
/** A state is left out once it holds this fraction of the running cycles, and can gain no more. */
const EMPTY = 1e-11;
const SHORTEST_STRIDE = 16;
/** The most pieces into which a stride cuts each interval, to follow a rate that is fast beside it. */
const MOST_PIECES = 64;
const MOST_SAMPLES = 1e15;
/** The most panels for one cycle. */
const MOST_PANELS = 200_000;

/** Is told the probabilities of the states at some ages. `isAfterSample` is true just after a sample. */
export type Observer = (age: number, probabilities: readonly number[], isAfterSample: boolean) => void;

class Follower implements Position {
  age = 0;
  taken = 0;
  readonly probabilities: number[];
  live: readonly number[];
  readonly totals: number[];
  /** The size against which each total's error is judged. It is the largest that any step has suggested. */
  readonly scales: number[];
  private readonly panel: Panel;
  private readonly tally: Tally;
  private stride?: Stride;
  private work = 0;
  /** The probability that the cycle is still running. */
  private running = 1;
  /** The process's `branchAt`, for as long as a formula that reads the age or j is in use. */
  private branchAt: Process["branchAt"];
  /** The length of the next panel, and the number of intervals in the next stride with the pieces in each. */
  private length = Infinity;
  private count = SHORTEST_STRIDE;
  private pieces = 1;

  /** @param ceilings Upper limits for `scales`, from an earlier run. */
  constructor(
    private readonly process: Process,
    private readonly rewards: readonly Reward[],
    private readonly ceilings?: readonly number[],
    private readonly observe?: Observer,
  ) {
    this.probabilities = zeros(process.states.levels.length);
    this.probabilities[0] = 1;
    this.live = process.reachable;
    this.branchAt = process.branchAt;
    [this.panel, this.tally] = [new Panel(process), new Tally(rewards)];
    [this.totals, this.scales] = [zeros(rewards.length + 1), zeros(rewards.length + 1)];
  }

  run(): this {
    const { process, rewards, probabilities, totals } = this;
    const { spacing, restoreEvery } = process;
    const last =
      typeof spacing === "number" && restoreEvery < Infinity ? samplesBefore(restoreEvery, spacing) : Infinity;
    const before = totals.slice();
    // After each failure, a stride is put off for twice as long.
    for (let nextStride = this.observe ? 100 : SHORTEST_STRIDE, wait = SHORTEST_STRIDE; this.taken < last;) {
      const { age, taken } = this;
      for (let k = 0; k < totals.length; k++) before[k] = totals[k];
      if (taken >= nextStride && this.takeStride(last - taken)) wait = SHORTEST_STRIDE / 2;
      else {
        if (taken >= nextStride) [nextStride, wait] = [taken + wait, 2 * wait];
        this.runTo(typeof spacing === "number" ? (taken + 1) * spacing : age + spacing(taken + 1));
        takeSample(process, rewards, this.age, this.live, probabilities, totals);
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

  /** Leaves out the states that no longer matter, and gives the probability that the cycle is still running. */
  private dropEmptyStates(): number {
    const { probabilities, live } = this;
    const { levels, strides } = this.process.states;
    let running = 0;
    for (const s of live) running += probabilities[s];
    this.running = running;
    if (live.every((s) => probabilities[s] > EMPTY * running)) return running;
    const kept: number[] = [];
    for (const s of live)
      if (probabilities[s] > EMPTY * running || levels[s].some((x, m) => x > 0 && kept.includes(s - strides[m])))
        kept.push(s);
      else probabilities[s] = 0;
    if (kept.length === live.length) return running;
    this.live = kept;
    const { rates, alarm, spacing } = this.process;
    const all = [...rates, alarm, ...this.rewards.map(({ amount }) => amount)];
    if (typeof spacing === "number" && !all.some(({ agedIn }) => kept.some((s) => agedIn?.[s])))
      this.branchAt = undefined;
    return running;
  }

  /** A step's largest error, as a multiple of what is allowed. */
  private errorOf({ sums, errors }: Tally): number {
    const { totals, scales, ceilings } = this;
    let largest = 0;
    for (let k = 0; k < sums.length; k++) {
      const suggested = Math.min(Math.abs(sums[k]), ceilings?.[k] ?? Infinity) + Math.abs(totals[k]);
      if (suggested > scales[k] && suggested < Infinity) scales[k] = suggested;
      if (errors[k] !== 0) largest = Math.max(largest, errors[k] / (TOLERANCE * scales[k] + 1e-290));
    }
    return Number.isNaN(largest) ? Infinity : largest;
  }

  private spend(panels: number): void {
    const spent = (this.work += panels * Math.max(1, this.live.length / 16)) / MOST_PANELS;
    // The work so far predicts the total, so a hopeless cycle is refused early.
    const isSlow =
      spent > 0.02 && this.running > NEGLIGIBLE ** (spent * spent) && this.age < spent * this.process.restoreEvery;
    if (spent <= 1 && !isSlow) return;
    throw this.process.unpriced(
      `its formulas change too often with age or j to be followed in ${grouped(MOST_PANELS)} steps. Smooth them, or set a schedule`,
    );
  }

  /** The first age before `end` at which a formula changes branch, by bisection, or else `end`. */
  private nextBranch(end: number): number {
    const { branchAt } = this;
    if (!branchAt) return end;
    const margin = INSIDE * (end - this.age);
    let [low, high] = [this.age + margin, end - margin];
    const branch = branchAt(low, 1);
    if (branchAt(high, 1) === branch) return end;
    while (high - low > 1e-14 * high) {
      const middle = (low + high) / 2;
      if (branchAt(middle, 1) === branch) low = middle;
      else high = middle;
    }
    return high;
  }

  /** Follows the process to an age, with no sample on the way. */
  private runTo(end: number): void {
    const { panel, tally, probabilities, rewards, totals } = this;
    for (let isDraining = true; this.age < end;) {
      this.spend(1);
      const { age, live } = this;
      const parts = Math.ceil((end - age) / this.length);
      const until = this.nextBranch(parts > 1 ? Math.max(age + (end - age) / parts, age * (1 + 1e-15)) : end);
      const length = until - age;
      const isShortest = length <= 1e-14 * age || length < 1e-250;
      try {
        panel.load(age, length, live);
        for (const s of live) {
          panel.solveState(s);
          panel.settleState(s, probabilities[s]);
        }
        panel.count(rewards, tally.clear());
      } catch (error) {
        // A formula may lose its value at an age by which its state is empty, so only an age that is reached counts.
        const isReached = isShortest || length < 1e-12 || (length < 1e-2 * age && !isDraining);
        if (!(error instanceof OutOfRange) || isReached) throw error;
        this.length = length / 4;
        continue;
      }
      const error = this.errorOf(tally);
      const factor = 0.9 * error ** (-1 / POINTS);
      if (error > 1 && !isShortest) {
        this.length = length * (age === 0 ? Math.max(factor ** 2, 1e-4) : Math.max(factor, 0.1));
        continue;
      }
      this.length = Math.max(length * Math.min(Math.max(factor, 0.5), 8), factor > 1 ? Math.min(this.length, end) : 0);
      for (let k = 0; k < totals.length; k++) totals[k] += tally.sums[k];
      isDraining = false;
      for (const s of live) {
        const probability = panel.probabilities[(s + 1) * POINTS - 1];
        isDraining ||= probability < 0.9 * probabilities[s];
        probabilities[s] = probability;
      }
      this.age = until;
      if (this.observe) panel.forEachPoint((at, values) => this.observe!(Math.min(at, until), values, false));
      if (until < end) this.dropEmptyStates();
    }
  }

  /** Tries a stride of this many intervals, and gives its errors between the intervals and inside them. */
  private tryStride(stride: Stride, count: number): [between: number, inside: number] {
    const { branchAt } = this;
    try {
      const end = stride.place(this, count);
      const margin = (INSIDE * (end - this.age)) / count;
      if (!end || (branchAt && branchAt(this.age + margin, this.taken + 1) !== branchAt(end, this.taken + count)))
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
