// The exact model, for 1 to 12 machines. The set of shifted machines is an absorbing Markov chain, whose expected
// visits to each state give every count of a cycle.
//
// Shifts only accumulate, so the chain is triangular, and one interval's step factors by machine. One solve of M·2^M steps
// gives every count but the minimal repairs. Every step adds positive terms, and none needs an eigenvalue.

import type { Machine, Scenario } from "../../scenario/types";
import { Chain, dot } from "./chain";
import { proportionsNonconformingOf, type Cycle, type Model, type Rule, type Timing, timingOf } from "../cycle";
import { apparentProportion, delayOf } from "../inspection";
import { containmentOf } from "../containment/held-units";
import { repairCounter } from "./repairs";
import { scheduleFollower } from "./schedule";
import { lineRate, shiftPosition } from "../shift-times";

interface Terms {
  readonly weights: readonly number[];
  readonly rates: readonly number[];
}

/**
 * Expands the yield, 1 − p, as a sum of exponentials in time. The yield is a product over machines of (1 − shifted) +
 * (shifted − inControl)·[not yet shifted]. Multiplied out, each set of machines has a weight, which is lost as soon as
 * any of them shifts, at their summed rate.
 */
function yieldTerms(machines: readonly Machine[]): Terms {
  const [weights, rates] = [[1], [0]];
  for (const { shiftRate, nonconforming: p } of machines) {
    for (let set = 0, count = weights.length; set < count; set++) {
      if (shiftRate > 0) {
        weights.push(weights[set] * (p.shifted - p.inControl));
        rates.push(rates[set] + shiftRate);
      }
      weights[set] *= 1 - (shiftRate > 0 ? p.shifted : p.inControl);
    }
  }
  return { weights, rates };
}

/** The mean fraction of an interval that follows the first of some shifts, whose rates times the interval sum to x. */
const fractionAfterShift = (x: number): number =>
  x > 0.25 ? 1 + Math.expm1(-x) / x : -Math.expm1(-x) * (1 - shiftPosition(x));

/**
 * Gives a function for the mean proportion nonconforming over a span of hours, from each starting state. The last
 * result is kept, since the two corners of a node ask for the same span.
 */
function meanProportionsOver(
  { weights, rates }: Terms,
  proportionsNonconforming: readonly number[],
): (hours: number) => Float64Array {
  const last = proportionsNonconforming.length - 1;
  const means = new Float64Array(proportionsNonconforming.length);
  let span = NaN;
  return (hours) => {
    if (hours === span) return means;
    span = hours;
    // From a state, the yield can still fall through every set of the machines that have not yet shifted.
    for (let s = 0; s <= last; s++) means[s] = weights[last - s] * fractionAfterShift(rates[last - s] * hours);
    for (let bit = 1; bit <= last; bit *= 2) for (let s = bit; s <= last; s = (s + 1) | bit) means[s - bit] += means[s];
    for (let s = 0; s <= last; s++) means[s] += proportionsNonconforming[s];
    return means;
  };
}

/** The exact model of a line. */
export function exactModel(scenario: Scenario): Model {
  const { machines } = scenario;
  const shifting = machines.filter((machine) => machine.shiftRate > 0);
  const bits = Array.from(machines, (machine) => (machine.shiftRate > 0 ? 1 << shifting.indexOf(machine) : 0));
  const proportionsNonconforming = proportionsNonconformingOf(machines, shifting);
  const terms = yieldTerms(machines);
  const [overInterval, overDelay, overRest] = Array.from({ length: 3 }, () =>
    meanProportionsOver(terms, proportionsNonconforming),
  );
  const unitsPerHour = lineRate(scenario);
  const rates = Array.from(shifting, (machine) => machine.shiftRate);
  const chain = new Chain(rates);
  const countRepairs = repairCounter(machines, chain);
  const last = chain.size - 1;
  const [start, flow, begun, sampled, survived, ended] = Array.from({ length: 6 }, () => new Float64Array(chain.size));
  const followSchedule = scheduleFollower(machines, chain, { begun, sampled, survived });
  const apparentProportions = Array.from(proportionsNonconforming, (fraction) =>
    apparentProportion(scenario, fraction),
  );
  const containment =
    scenario.containment && containmentOf(scenario, rates, proportionsNonconforming, apparentProportions);
  const delayFor = delayOf(scenario);
  const shiftRate = terms.rates[last];
  start[0] = 1;
  const zeros = Array.from(new Float64Array(machines.length));

  /**
   * Solves the chain, and gives ATS. Afterwards flow[s]·stay[s] samples are taken in state s, and
   * flow[s]·selfTransition[s] of them pass.
   */
  function timeToSignal(rule: Rule, interval: number): number {
    chain.set(rule, interval);
    chain.forward(start, flow);
    // ATS is the rest of the first shift's interval, plus whole intervals. E[G] − 1/Σλ would cancel when shifts are
    // rare.
    let intervals = 1 - shiftPosition(shiftRate * interval);
    for (let s = 1; s <= last; s++) intervals += flow[s] * chain.selfTransition[s];
    return intervals * interval;
  }

  /**
   * The running time after the first shift, over spans of length `hours`. `spans` counts those that begin in each
   * state.
   */
  function shiftedHours(spans: Float64Array, hours: number): number {
    let count = spans[0] * fractionAfterShift(shiftRate * hours);
    for (let s = 1; s <= last; s++) count += spans[s];
    return count * hours;
  }

  /**
   * Adds the restorations of cycles that are in each state with the given probabilities, and then run for `hours` more.
   * It overwrites `probabilities`.
   */
  function restore(probabilities: Float64Array, hours: number, corrective: number[], preventive: number[]): void {
    // From the highest bit down, each machine's half of the states is summed, and then folded onto the other half.
    for (let m = bits.length - 1, size = chain.size; m >= 0; m--) {
      const bit = bits[m];
      let shifted = 0;
      let inControlPart = 0;
      size -= bit;
      for (let s = 0; s < size; s++) inControlPart += probabilities[s];
      for (let s = 0; s < bit; s++) {
        shifted += probabilities[s + bit];
        probabilities[s] += probabilities[s + bit];
      }
      const x = machines[m].shiftRate * hours;
      corrective[m] += x > 0 ? shifted - inControlPart * Math.expm1(-x) : shifted;
      preventive[m] += x > 0 ? inControlPart * Math.exp(-x) : inControlPart;
    }
  }

  function cycleAt(rule: Rule, timing: Timing, withRepairs: boolean): Cycle {
    const { interval, rest, delay } = timing;
    const endless = timing.samples === Infinity;
    let afterShift: number;
    let minimalRepairs = zeros;
    if (endless) {
      afterShift = timeToSignal(rule, interval);
      for (let s = 0; s <= last; s++) {
        begun[s] = start[s] + flow[s] * chain.selfTransition[s];
        sampled[s] = flow[s] * chain.stay[s];
      }
      if (withRepairs) minimalRepairs = countRepairs(flow, interval, delay);
    } else {
      minimalRepairs = followSchedule(rule, timing, withRepairs);
      afterShift = shiftedHours(begun, interval) + shiftedHours(survived, rest);
    }

    let samples = sampled[0];
    let sampledProportion = sampled[0] * proportionsNonconforming[0];
    let rejectedProportion = sampled[0] * apparentProportions[0];
    let trueAlarms = (ended[0] = 0);
    for (let s = 1; s <= last; s++) {
      samples += sampled[s];
      sampledProportion += sampled[s] * proportionsNonconforming[s];
      rejectedProportion += sampled[s] * apparentProportions[s];
      trueAlarms += ended[s] = sampled[s] * rule.alarm[s];
    }
    if (endless) trueAlarms = 1;
    afterShift += trueAlarms * delay;
    const shiftProbability = endless ? 1 : -Math.expm1(-shiftRate * (timing.samples * interval + rest));
    const runTime = shiftProbability / shiftRate + afterShift;

    const badInDelay = delay > 0 ? delay * dot(ended, overDelay(delay)) : 0;
    const bad =
      interval * dot(begun, overInterval(interval)) + badInDelay + (endless ? 0 : rest * dot(survived, overRest(rest)));
    const corrective = zeros.slice();
    const preventive = zeros.slice();
    restore(ended, delay, corrective, preventive);
    if (!endless) restore(survived, rest, corrective, preventive);
    const cycle = {
      runTime,
      timeToSignal: afterShift / shiftProbability,
      samples: endless && delay === 0 ? runTime / interval : samples,
      falseAlarms: sampled[0] * rule.alarm[0],
      trueAlarms,
      badUnits: unitsPerHour * bad,
      badUnitsSampled: rule.sampleSize * sampledProportion,
      rejectedUnits: rule.sampleSize * rejectedProportion,
      correctiveRestorations: corrective,
      preventiveRestorations: preventive,
      minimalRepairs,
    };
    return containment ? containment.withHeldUnits(cycle, rule, timing, { begun, sampled, badInDelay }) : cycle;
  }

  return {
    proportionsNonconforming,
    apparentProportions,
    caughtBy: containment?.caughtBy,
    aloneStates: bits,
    complete: true,
    exact: true,
    timeToSignal,
    cycleAt,
    meanProportions: overInterval,
    cycle: (rule, interval, restoreEvery) =>
      cycleAt(rule, timingOf(interval, restoreEvery, delayFor(rule.sampleSize)), true),
  };
}

/**
 * An upper bound, for a cycle of any length, on how far its nonconforming hours fall short of always being in the worst
 * state.
 */
export function worstStateShortfall({ machines }: Scenario): number {
  const { weights, rates } = yieldTerms(machines);
  return weights.reduce((sum, weight, set) => (set === 0 ? sum : sum + weight / rates[set]), 0);
}
