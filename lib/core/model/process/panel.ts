// The forward equations of a process over one panel, which is a span of running time with no sample in it. Levels only rise, so each
// state's probability follows from those of earlier states, by one linear equation.

import { Collocation, defectOf, POINTS, quadratureOver, weighted, zeros } from "./collocation";
import type { Process, Rate, Reward } from "./process";

/** What a step adds to each reward, and a bound on each error. The last entry is for the probability of a first shift. */
export class Tally {
  readonly sums: number[];
  readonly errors: number[];

  constructor(rewards: readonly Reward[]) {
    [this.sums, this.errors] = [zeros(rewards.length + 1), zeros(rewards.length + 1)];
  }

  clear(): this {
    for (let k = 0; k < this.sums.length; k++) this.sums[k] = this.errors[k] = 0;
    return this;
  }
}

/** A formula is read this fraction inside a panel's ends, since it may jump at an end, or be infinite at age 0. */
export const INSIDE = 1e-10;
/** The rule for every panel. */
export const RULE = quadratureOver(Infinity);
const READ_AT = RULE.points.map((point) => Math.min(Math.max(point, INSIDE), 1 - INSIDE));
const values = zeros(POINTS);

/** One panel. It is loaded, then each live state is solved and settled in order, and then its rewards are counted. */
export class Panel extends Collocation {
  start = 0;
  length = 0;
  /** The probability of each state at each point. */
  readonly probabilities: number[];
  /** For each machine, its rate in each state at each point. */
  private readonly rates: number[][];
  private readonly amounts: number[];
  private live: readonly number[] = [];
  private error = 0;
  private firstShifts = 0;

  constructor(private readonly process: Process) {
    super();
    this.probabilities = zeros(POINTS * process.states.levels.length);
    this.amounts = zeros(this.probabilities.length);
    this.rates = process.rates.map(() => zeros(this.probabilities.length));
  }

  /** Reads the shift rates of the `live` states over a span. */
  load(start: number, length: number, live: readonly number[]): void {
    const { rates } = this.process;
    const isNew = live !== this.live;
    if (isNew) this.probabilities.fill(0);
    this.start = start;
    this.length = length;
    this.live = live;
    this.error = this.firstShifts = 0;
    for (let m = 0; m < rates.length; m++) if (isNew || rates[m].isAged) this.read(rates[m], this.rates[m]);
  }

  private read(rate: Rate, table: number[]): void {
    for (let i = 0; i < POINTS; i++) rate.atPoint(this.start + this.length * READ_AT[i], this.live, table, i);
  }

  /** Solves the equation of one state, for any starting probability. */
  solveState(state: number): void {
    const { decay, inflow, probabilities, rates } = this;
    const { levels, strides } = this.process.states;
    for (let i = 0; i < POINTS; i++) decay[i] = inflow[i] = 0;
    for (let m = 0; m < rates.length; m++) {
      const table = rates[m];
      for (let i = 0, at = state * POINTS; i < POINTS; i++, at++) decay[i] += table[at];
      if (levels[state][m] === 0) continue;
      for (let i = 0, at = (state - strides[m]) * POINTS; i < POINTS; i++, at++)
        inflow[i] += table[at] * probabilities[at];
    }
    this.solve(RULE, this.length);
  }

  /** Fixes the starting probability of the state that was solved last, and gives its probability at the end. */
  settleState(state: number, start: number): number {
    this.error += this.settle(RULE, this.length, start, this.probabilities, state * POINTS);
    if (state === 0) this.firstShifts = start * this.lost(RULE, this.length);
    return this.probabilities[(state + 1) * POINTS - 1];
  }

  /** Visits the age and the probabilities of the states at each point. */
  forEachPoint(visit: (age: number, probabilities: number[]) => void): void {
    const atPoint = (i: number): number[] => this.probabilities.filter((_, at) => at % POINTS === i);
    RULE.points.forEach((point, i) => visit(this.start + this.length * point, atPoint(i)));
  }

  /** Adds the rewards over running time to a tally. */
  count(rewards: readonly Reward[], { sums, errors }: Tally): void {
    const { length, live, probabilities, amounts } = this;
    for (let k = 0; k < rewards.length; k++) {
      const { when, amount } = rewards[k];
      if (when !== "overTime") continue;
      for (let i = 0; i < POINTS; i++) values[i] = 0;
      if (amount.isAged) this.read(amount, amounts);
      for (let n = 0; n < live.length; n++) {
        const first = live[n] * POINTS;
        if (amount.isAged) for (let i = 0; i < POINTS; i++) values[i] += probabilities[first + i] * amounts[first + i];
        else
          for (let i = 0, steady = amount.at(live[n], 0); i < POINTS; i++)
            values[i] += probabilities[first + i] * steady;
      }
      sums[k] += length * weighted(RULE.weights, values);
      errors[k] += length * defectOf(RULE, values);
    }
    sums[rewards.length] += this.firstShifts;
    errors[rewards.length] += this.error;
  }
}
