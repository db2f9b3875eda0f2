// An optimal stopping problem, solved by dynamic programming (Bellman, 1957). Each state chooses its own N, and its
// own probability of an alarm between those of a node's two corners. Every pair in the node is one such choice, so
// none can do better than the best of them.
//
// Every amount here is a term of the Dinkelbach objective: a cost, less the target times the time that it takes. With
// repairs taken as a straight line in running time, that objective is a sum over intervals and samples.

import type { Rule } from "../../model/cycle";
import type { Invariants } from "./invariants";
import { dinkelbachTerm } from "./prices";

/** The minimum of `amount * count` for `count` in [from, to]. */
export const leastProduct = (amount: number, from: number, to: number): number => amount * (amount < 0 ? to : from);

/** The stopping problem of one search. `set` moves it to another node and interval without allocating. */
export class StoppingProblem {
  readonly size: number;
  /** For each machine that can shift, the probability that it does within an interval. `holds` has the complement. */
  readonly shifts: Float64Array;
  readonly holds: Float64Array;
  /**
   * For each state, the objective of an interval from it, without repairs. The next two fields have that of a sample in
   * it, and of what follows a true alarm there.
   */
  readonly running: Float64Array;
  readonly sample: Float64Array;
  readonly ending: Float64Array;
  /** For each state, the objective of restoring a line that stops in it. */
  readonly restoring: Float64Array;
  /**
   * The value function that `solve` finds: the objective of all that follows the start of an interval in each state.
   */
  readonly values: Float64Array;
  /** layers[count·s + k] is what follows from state s, averaged over the shifts of the first k machines. */
  private readonly layers: Float64Array;
  private readonly stays: Float64Array;
  private shortDelay = 0;
  private longDelay = 0;
  private interval = 0;

  constructor(private readonly invariants: Invariants) {
    const size = (this.size = invariants.line.model.proportionsNonconforming.length);
    const count = Math.round(Math.log2(size));
    [this.shifts, this.holds, this.stays] = Array.from({ length: 3 }, () => new Float64Array(count));
    [this.running, this.sample, this.ending, this.restoring, this.values] = Array.from(
      { length: 5 },
      () => new Float64Array(size),
    );
    this.layers = new Float64Array(count * size);
  }

  /**
   * Moves the problem to a node and an interval. `largest` is the node's largest sample size that fits. With `sampleSize`, every state
   * takes that N and its delay, where it would otherwise choose its own.
   */
  set(target: number, interval: number, tightest: Rule, loosest: Rule, largest: number, sampleSize?: number): void {
    const { line, prices, perBadHour, scrap, delay } = this.invariants;
    const { size, shifts, holds, running, sample, ending, restoring } = this;
    const { machines } = line.scenario;
    const { proportionsNonconforming, meanProportions } = line.model;
    const smallest = loosest.sampleSize;
    const [shortDelay, longDelay] = [delay(smallest), delay(largest)];
    const [fewest, most] = [sampleSize ?? smallest, sampleSize ?? largest];
    this.shortDelay = delay(fewest);
    this.longDelay = delay(most);
    this.interval = interval;
    let preventive = 0;
    for (let m = 0; m < machines.length; m++) preventive += dinkelbachTerm(prices.machines[m].preventive, target);
    restoring[0] = preventive;
    ending[0] = preventive + dinkelbachTerm(prices.trueAlarm, target);
    for (let m = 0, k = 0, bit = 1; m < machines.length; m++) {
      const { shiftRate } = machines[m];
      if (shiftRate === 0) continue;
      const ifShifted =
        dinkelbachTerm(prices.machines[m].corrective, target) - dinkelbachTerm(prices.machines[m].preventive, target);
      const ifSound =
        longDelay > 0
          ? leastProduct(ifShifted, -Math.expm1(-shiftRate * shortDelay), -Math.expm1(-shiftRate * longDelay))
          : 0;
      for (let s = 0; s < bit; s++) {
        restoring[s + bit] = restoring[s] + ifShifted;
        ending[s + bit] = ending[s] + ifShifted;
        ending[s] += ifSound;
      }
      const x = shiftRate * interval;
      shifts[k] = -Math.expm1(-x);
      holds[k] = x < 1 ? 1 - shifts[k] : Math.exp(-x);
      k++;
      bit *= 2;
    }
    const meanProportionsOver = meanProportions!(interval);
    const perSample = dinkelbachTerm(prices.setup, target);
    const perUnit = dinkelbachTerm(prices.unit, target) + scrap.perUnit;
    for (let s = 0; s < size; s++) {
      running[s] = interval * (perBadHour * meanProportionsOver[s] - target);
      sample[s] = perSample + leastProduct(perUnit + scrap.perBadUnit * proportionsNonconforming[s], fewest, most);
      ending[s] += leastProduct(perBadHour * proportionsNonconforming[s] - target, this.shortDelay, this.longDelay);
    }
    sample[0] += leastProduct(dinkelbachTerm(prices.falseAlarm, target), loosest.alarm[0], tightest.alarm[0]);
  }

  /** The least that minimal repairs add during the delay, if they add `repairs` in each hour. */
  inDelay(repairs: number): number {
    return leastProduct(repairs, this.shortDelay, this.longDelay);
  }

  /**
   * Fills `values` for a cycle with no schedule, in which minimal repairs add `repairs` in each hour. The chain is
   * triangular, so one backward pass from the worst state solves it. With `stopping`, each state may also end the cycle
   * for that amount.
   */
  solve(tightest: Rule, loosest: Rule, repairs: number, stopping?: Float64Array): void {
    const { size, shifts, holds, stays, layers, values } = this;
    const count = shifts.length;
    const [inInterval, inDelay] = [repairs * this.interval, this.inDelay(repairs)];
    for (let s = size - 1; s >= 0; s--) {
      // An interval from s leads to `later` in other states, and stays in s with probability `stay`.
      let later = 0;
      let stay = 1;
      let exitProbability = 0;
      for (let k = 0; k < count; k++) {
        layers[count * s + k] = later;
        stays[k] = stay;
        if (s & (1 << k)) continue;
        later = holds[k] * later + shifts[k] * layers[count * (s | (1 << k)) + k];
        exitProbability += stay * shifts[k];
        stay *= holds[k];
      }
      const onward = this.running[s] + inInterval + later;
      const sample = this.sample[s];
      const ending = this.ending[s] + inDelay;
      // The value v after a sample in s solves v = sample + alarm·ending + pass·(onward + stay·v).
      let fromSample =
        s === 0
          ? (sample + onward) / exitProbability
          : Math.min(
              (sample + tightest.alarm[s] * ending + tightest.pass[s] * onward) /
                (exitProbability + stay * tightest.alarm[s]),
              (sample + loosest.alarm[s] * ending + loosest.pass[s] * onward) /
                (exitProbability + stay * loosest.alarm[s]),
            );
      values[s] = onward + stay * fromSample;
      if (stopping && !(values[s] <= stopping[s])) {
        values[s] = stopping[s];
        fromSample = sample + afterSample(tightest, loosest, s, ending, values[s]);
      }
      for (let k = 0; k < count; k++) layers[count * s + k] += stays[k] * fromSample;
    }
  }
}

/** The value after a sample, under whichever corner gives the lower objective. A false alarm does not end the cycle. */
export function afterSample(tightest: Rule, loosest: Rule, state: number, ending: number, onward: number): number {
  if (state === 0) return onward;
  const { alarm, pass } = ending < onward ? tightest : loosest;
  return alarm[state] * ending + pass[state] * onward;
}
