// The exact solution of a process whose rates do not change with age. Seen at its samples it is an absorbing Markov chain, and its
// fundamental matrix gives the expected visits to each state (Kemeny and Snell, "Finite Markov Chains", 1960).
//
// An interval's transition matrix comes from uniformisation (Jensen, 1953), over a span that is halved until it is short and is then
// squared back. Every term is positive, so rare shifts and equal rates are no special case.

import { sum } from "../../common/lists";
import { samplesBefore } from "../../scenario/plan";
import { RAREST_ALARM } from "../cycle";
import type { AbsorbingChain } from "../exact/repairs";
import { zeros } from "./collocation";
import { addRewards, type Process, type Reward, type Shifts } from "./process";
import { samplerOf } from "./sampler";

/** Adds the product of two upper triangular matrices to a third. */
function addProduct(out: number[], a: readonly number[], b: readonly number[], size: number): number[] {
  for (let s = 0; s < size; s++)
    for (let via = s; via < size; via++) {
      const factor = a[s * size + via];
      if (factor > 0) for (let t = via; t < size; t++) out[s * size + t] += factor * b[via * size + t];
    }
  return out;
}

/** A row vector times an upper triangular matrix. */
function times(row: ArrayLike<number>, matrix: readonly number[], size: number): number[] {
  const out = zeros(size);
  for (let s = 0; s < size; s++) for (let t = s; t < size; t++) out[t] += row[s] * matrix[s * size + t];
  return out;
}

/** The chain of one line's levels. It serves a whole search, and `set` moves it to another plan. */
export class SteadyChain implements AbsorbingChain {
  readonly size: number;
  /** For each state, the probability that a sample lets the cycle go on. */
  readonly selfTransition: Float64Array;
  /** The expected samples in each state, after `solve`. */
  readonly sampled: Float64Array;
  longestStay = 0;
  /** The rate of leaving each state, and the largest of those. */
  private readonly leaving: number[];
  private readonly fastest: number;
  /** The powers of the uniformised chain's transition matrix, as far as they have been needed. */
  private readonly powers: number[][];
  /** From each state, the probability of each state after a span, and the expected hours in each during it. */
  private moves: number[];
  private hours: number[];
  /** The probability that an interval and its sample end a stay in each state, found without subtracting. */
  private readonly exits: number[];
  private readonly begun: number[];
  private readonly start: Float64Array;

  constructor({ states: { levels, strides }, rates }: Shifts) {
    const size = (this.size = levels.length);
    const tables = rates.map((rate) => levels.map((_, s) => rate.at(s, 0)));
    this.leaving = levels.map((_, s) => sum(tables.map((table) => table[s])));
    this.fastest = Math.max(...this.leaving);
    const [identity, step] = [zeros(size * size), zeros(size * size)];
    for (let s = 0; s < size; s++) {
      identity[s * size + s] = 1;
      step[s * size + s] = 1 - this.leaving[s] / this.fastest;
      tables.forEach((table, m) => table[s] > 0 && (step[s * size + s + strides[m]] = table[s] / this.fastest));
    }
    this.powers = [identity, step];
    [this.moves, this.hours, this.exits, this.begun] = [
      zeros(size * size),
      zeros(size * size),
      zeros(size),
      zeros(size),
    ];
    [this.selfTransition, this.sampled, this.start] = [0, 1, 2].map(() => new Float64Array(size));
    this.start[0] = 1;
  }

  /** Sets `moves` and `hours` for a span. */
  private span(length: number): void {
    const { size, fastest, powers, leaving } = this;
    const halvings = Math.max(0, Math.ceil(Math.log2(fastest) + Math.log2(length)));
    let part = length / 2 ** halvings;
    const mean = fastest * part;
    const poisson = [Math.exp(-mean)];
    while (poisson.at(-1)! > 1e-17 * mean) poisson.push((poisson.at(-1)! * mean) / poisson.length);
    while (powers.length < poisson.length) powers.push(addProduct(zeros(size * size), powers[1], powers.at(-1)!, size));
    let { moves, hours } = this;
    for (let at = 0; at < moves.length; at++) moves[at] = hours[at] = 0;
    for (let n = poisson.length - 1, tail = 0; n >= 0; tail += poisson[n--] / fastest) {
      const [power, weight] = [powers[n], poisson[n]];
      for (let s = 0; s < size; s++)
        for (let at = s * size + s; at < (s + 1) * size; at++) {
          moves[at] += weight * power[at];
          hours[at] += tail * power[at];
        }
    }
    for (let i = 0; i < halvings; i++) {
      hours = addProduct(hours.slice(), moves, hours, size);
      moves = addProduct(zeros(size * size), moves, moves, size);
      // Squaring would double the rounding error of the diagonal each time.
      part *= 2;
      for (let s = 0; s < size; s++) moves[s * size + s] = Math.exp(-leaving[s] * part);
    }
    this.moves = moves;
    this.hours = hours;
  }

  /** The expected total of each reward over a cycle with no schedule. No reward may read the age. */
  solve(process: Process, interval: number, rewards: readonly Reward[]): number[] {
    const { size, exits, selfTransition, sampled } = this;
    const { reachable } = process;
    this.span(interval);
    exits.fill(1);
    this.longestStay = 0;
    for (const s of reachable) {
      const ends = s > 0 ? process.alarm.at(s, 0) : 0;
      selfTransition[s] = 1 - ends;
      exits[s] = -Math.expm1(-this.leaving[s] * interval) + this.moves[s * size + s] * ends;
      if (!(exits[s] > RAREST_ALARM)) throw process.neverEnds(s);
      this.longestStay = Math.max(this.longestStay, 1 / exits[s]);
    }
    this.forward(this.start, sampled);
    const totals = zeros(rewards.length);
    addRewards(rewards, "overTime", 0, reachable, times(this.begun, this.hours, size), totals);
    samplerOf(process, rewards)(0, reachable, Array.from(sampled), totals);
    return totals;
  }

  /** The same under a schedule, one sample at a time. Only the rewards over running time may not read the age. */
  solveScheduled(process: Process, interval: number, rewards: readonly Reward[]): number[] {
    const { size } = this;
    const { reachable, restoreEvery } = process;
    const [totals, begun, count] = [zeros(rewards.length), zeros(size), samplesBefore(restoreEvery, interval)];
    const takeSample = samplerOf(process, rewards);
    let probabilities = Array.from(this.start);
    this.span(interval);
    for (let j = 1; j <= count && probabilities.some((probability) => probability > 1e-30); j++) {
      for (let s = 0; s < size; s++) begun[s] += probabilities[s];
      probabilities = times(probabilities, this.moves, size);
      takeSample(j * interval, reachable, probabilities, totals);
    }
    addRewards(rewards, "overTime", 0, reachable, times(begun, this.hours, size), totals);
    if (probabilities.every((probability) => probability <= 1e-30)) return totals;
    this.span(restoreEvery - count * interval);
    addRewards(rewards, "overTime", 0, reachable, times(probabilities, this.hours, size), totals);
    addRewards(rewards, "atEnd", restoreEvery, reachable, times(probabilities, this.moves, size), totals);
    return totals;
  }

  forward(start: Float64Array, flow: Float64Array): void {
    const { size, moves, exits, begun, selfTransition } = this;
    for (let t = 0; t < size; t++) {
      let arriving = start[t] * moves[t * size + t];
      for (let s = 0; s < t; s++) arriving += begun[s] * moves[s * size + t];
      flow[t] = arriving / exits[t];
      begun[t] = start[t] + flow[t] * selfTransition[t];
    }
  }

  backward(z: Float64Array, oneLessZ: Float64Array, width: number, _: Uint8Array, out: Float64Array): void {
    const { size, moves, exits, selfTransition } = this;
    for (let s = size - 1; s >= 0; s--) {
      const stays = moves[s * size + s] * selfTransition[s];
      for (let i = 0; i < width; i++) out[s * width + i] = stays;
      for (let t = s + 1; t < size; t++) {
        const goes = moves[s * size + t] * selfTransition[t];
        if (goes > 0) for (let i = 0; i < width; i++) out[s * width + i] += goes * (1 + z[i] * out[t * width + i]);
      }
      for (let i = 0; i < width; i++) out[s * width + i] /= oneLessZ[i] + z[i] * exits[s];
    }
  }
}
