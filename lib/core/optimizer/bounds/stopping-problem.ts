// Let each state choose whichever chance of an alarm suits it, between a node's two corners. That is a problem of
// optimal stopping, and no pair in the node can do better than its solution. docs/optimizer.md has the argument.
//
// Every amount here is a balance: a cost, less the target times the time that it takes.

import type { Rule } from "../../model/cycle";
import type { Invariants } from "./invariants";
import { balanceOf } from "./prices";

/** So much for each of a count that lies between two others, at its lowest. */
export const lower = (amount: number, from: number, to: number): number => amount * (amount < 0 ? to : from);

/** One search has one. `set` moves it to another node and interval without allocating. */
export class StoppingProblem {
  readonly size: number;
  /** For each machine that can shift: that it does within an interval, and that it does not. */
  readonly shifts: Float64Array;
  readonly holds: Float64Array;
  /** For each state, without repairs: an interval from it, a sample in it, and what follows a true alarm there. */
  readonly running: Float64Array;
  readonly sample: Float64Array;
  readonly ending: Float64Array;
  /** The restoration of a line that stops in it. */
  readonly restoring: Float64Array;
  /** What `solve` finds: all that follows from the start of an interval in each state. */
  readonly values: Float64Array;
  /** layers[count·s + k] is what follows from state s, once the first k machines have had their chance to shift. */
  private readonly layers: Float64Array;
  private readonly stays: Float64Array;
  private shortDelay = 0;
  private longDelay = 0;
  private interval = 0;

  constructor(private readonly invariants: Invariants) {
    const size = (this.size = invariants.line.model.badShares.length);
    const count = Math.round(Math.log2(size));
    [this.shifts, this.holds, this.stays] = Array.from({ length: 3 }, () => new Float64Array(count));
    [this.running, this.sample, this.ending, this.restoring, this.values] = Array.from(
      { length: 5 },
      () => new Float64Array(size),
    );
    this.layers = new Float64Array(count * size);
  }

  /** `largest` is the most units that fit. */
  set(target: number, interval: number, tightest: Rule, loosest: Rule, largest: number): void {
    const { line, prices, perBadHour, scrap, delay } = this.invariants;
    const { size, shifts, holds, running, sample, ending, restoring } = this;
    const { machines } = line.scenario;
    const { badShares, meanBadShares } = line.model;
    const smallest = loosest.sampleSize;
    const shortDelay = (this.shortDelay = delay(smallest));
    const longDelay = (this.longDelay = delay(largest));
    this.interval = interval;
    let preventive = 0;
    for (let m = 0; m < machines.length; m++) preventive += balanceOf(prices.machines[m].preventive, target);
    restoring[0] = preventive;
    ending[0] = preventive + balanceOf(prices.trueAlarm, target);
    for (let m = 0, k = 0, bit = 1; m < machines.length; m++) {
      const { shiftRate } = machines[m];
      if (shiftRate === 0) continue;
      const ifShifted =
        balanceOf(prices.machines[m].corrective, target) - balanceOf(prices.machines[m].preventive, target);
      const ifSound =
        longDelay > 0 ? lower(ifShifted, -Math.expm1(-shiftRate * shortDelay), -Math.expm1(-shiftRate * longDelay)) : 0;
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
    const meanShares = meanBadShares!(interval);
    const perSample = balanceOf(prices.setup, target);
    const perUnit = balanceOf(prices.unit, target) + scrap.perUnit;
    for (let s = 0; s < size; s++) {
      running[s] = interval * (perBadHour * meanShares[s] - target);
      sample[s] = perSample + lower(perUnit + scrap.perBadUnit * badShares[s], smallest, largest);
      ending[s] += lower(perBadHour * badShares[s] - target, shortDelay, longDelay);
    }
    sample[0] += lower(balanceOf(prices.falseAlarm, target), loosest.alarm[0], tightest.alarm[0]);
  }

  /** The least that repairs add during the delay, at so much an hour. */
  inDelay(repairs: number): number {
    return lower(repairs, this.shortDelay, this.longDelay);
  }

  /**
   * Fills `values` for a cycle with no end, in which repairs add so much an hour. The chain is triangular, so one pass from
   * the worst state back solves it. With `stopping`, each state may also end the cycle for that much.
   */
  solve(tightest: Rule, loosest: Rule, repairs: number, stopping?: Float64Array): void {
    const { size, shifts, holds, stays, layers, values } = this;
    const count = shifts.length;
    const [inInterval, inDelay] = [repairs * this.interval, this.inDelay(repairs)];
    for (let s = size - 1; s >= 0; s--) {
      // An interval from s: what it leads to in later states, and the chance that it stays.
      let later = 0;
      let stay = 1;
      let leak = 0;
      for (let k = 0; k < count; k++) {
        layers[count * s + k] = later;
        stays[k] = stay;
        if (s & (1 << k)) continue;
        later = holds[k] * later + shifts[k] * layers[count * (s | (1 << k)) + k];
        leak += stay * shifts[k];
        stay *= holds[k];
      }
      const onward = this.running[s] + inInterval + later;
      const sample = this.sample[s];
      const ending = this.ending[s] + inDelay;
      // From a sample in s: this = sample + alarm·ending + pass·(onward + stay·this).
      let fromSample =
        s === 0
          ? (sample + onward) / leak
          : Math.min(
              (sample + tightest.alarm[s] * ending + tightest.pass[s] * onward) / (leak + stay * tightest.alarm[s]),
              (sample + loosest.alarm[s] * ending + loosest.pass[s] * onward) / (leak + stay * loosest.alarm[s]),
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

/** A state takes whichever corner leaves the lower balance. A false alarm ends nothing. */
export function afterSample(tightest: Rule, loosest: Rule, state: number, ending: number, onward: number): number {
  if (state === 0) return onward;
  const { alarm, pass } = ending < onward ? tightest : loosest;
  return alarm[state] * ending + pass[state] * onward;
}
