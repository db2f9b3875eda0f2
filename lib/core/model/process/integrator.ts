// Follows a process over running time with no sample in it, one panel at a time. A panel is shortened until its error is small, and
// none crosses an age at which a formula changes branch.

import { grouped } from "../../common/error";
import { sum } from "../../common/lists";
import { OutOfRange } from "../edits/spreadsheet";
import { POINTS, zeros } from "./collocation";
import { INSIDE, Panel, Tally } from "./panel";
import { addRewards, type Process, type Reward } from "./process";

/** The bound on one step's error, as a fraction of each total. The true error is far below the bound, except at a jump. */
const TOLERANCE = 2e-7;
/** Cycles that are still running are left out once they are this rare, and add this little. */
export const NEGLIGIBLE = 1e-9;
/** A state is left out once it holds this fraction of the running cycles, and can gain no more. */
const EMPTY = 1e-11;
/** The most panels for one cycle. */
const MOST_PANELS = 200_000;

/** Is told the probabilities of the states at some ages. `isAfterSample` is true just after a sample. */
export type Observer = (age: number, probabilities: readonly number[], isAfterSample: boolean) => void;

/** The probabilities of the states at some age, and the totals of the rewards up to it. */
export class Integrator {
  age = 0;
  readonly probabilities: number[];
  /** The states that have any probability, or could gain some. */
  live: readonly number[];
  /** The total of each reward, and then the probability of a first shift. */
  readonly totals: number[];
  /** The size against which each total's error is judged. It is the largest that any step has suggested. */
  readonly scales: number[];
  /** The process's `branchAt`, for as long as a formula that reads the age or j is in use. */
  protected branchAt: Process["branchAt"];
  private readonly panel: Panel;
  private readonly tally: Tally;
  private work = 0;
  /** The probability that the cycle is still running. */
  private running = 1;
  /** The length of the next panel. */
  private length = Infinity;

  /** @param ceilings Upper limits for `scales`, from an earlier run. */
  constructor(
    protected readonly process: Process,
    protected readonly rewards: readonly Reward[],
    private readonly ceilings?: readonly number[],
    protected readonly observe?: Observer,
  ) {
    this.probabilities = zeros(process.states.levels.length);
    this.probabilities[0] = 1;
    this.live = process.reachable;
    this.branchAt = process.branchAt;
    [this.panel, this.tally] = [new Panel(process), new Tally(rewards)];
    [this.totals, this.scales] = [zeros(rewards.length + 1), zeros(rewards.length + 1)];
  }

  /** Starts again from the cycles that an alarm has ended, runs through their delay, and adds their rewards to `totals`. */
  runThroughDelay(age: number, live: readonly number[], ended: readonly number[], totals: number[]): void {
    const { process, rewards, probabilities } = this;
    [this.age, this.live, this.work, this.branchAt] = [age, live, 0, process.branchAt];
    for (let s = 0; s < probabilities.length; s++) probabilities[s] = ended[s];
    this.totals.fill(0);
    this.scales[rewards.length] = sum(ended);
    this.runTo(age + process.delay);
    addRewards(rewards, "atEnd", this.age, this.live, probabilities, this.totals);
    for (let k = 0; k < rewards.length; k++) totals[k] += this.totals[k];
  }

  /** Leaves out the states that no longer matter, and gives the probability that the cycle is still running. */
  protected dropEmptyStates(): number {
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
  protected errorOf({ sums, errors }: Tally): number {
    const { totals, scales, ceilings } = this;
    let largest = 0;
    for (let k = 0; k < sums.length; k++) {
      const suggested = Math.min(Math.abs(sums[k]), ceilings?.[k] ?? Infinity) + Math.abs(totals[k]);
      if (suggested > scales[k] && suggested < Infinity) scales[k] = suggested;
      if (errors[k] !== 0) largest = Math.max(largest, errors[k] / (TOLERANCE * scales[k] + 1e-290));
    }
    return Number.isNaN(largest) ? Infinity : largest;
  }

  protected spend(panels: number): void {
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
  protected runTo(end: number): void {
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
}
