// The exact model, for 1 to 12 machines. docs/model.md derives it.

import type { Machine, Scenario } from "../../scenario/types";
import { Chain, dot } from "./chain";
import { badSharesOf, type Cycle, type Model, type Rule, type Timing, timingOf } from "../cycle";
import { calledBad, delayOf } from "../inspection";
import { heldBadHours } from "../containment/held-units";
import { repairCounter } from "./repairs";
import { scheduleFollower } from "./schedule";
import { lineRate, shiftPosition } from "../shift-times";

interface Terms {
  readonly weights: readonly number[];
  readonly rates: readonly number[];
}

/**
 * The good share is a product over machines of (1 − shifted) + (shifted − inControl)·[not yet shifted].
 * Multiplied out, each set of machines has a weight, which is lost as soon as any of them shifts, at the summed rate.
 */
function goodShareTerms(machines: readonly Machine[]): Terms {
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

/** The mean share of an interval that follows the first of some shifts, whose rates times the interval sum to x. */
const shareAfterShift = (x: number): number =>
  x > 0.25 ? 1 + Math.expm1(-x) / x : -Math.expm1(-x) * (1 - shiftPosition(x));

/**
 * Gives the mean share of bad units over a span of so many hours, from each state: that at its start, plus what shifts add.
 * The last answer is kept, since the two corners of a node ask for the same span.
 */
function meanShares({ weights, rates }: Terms, badShares: readonly number[]): (hours: number) => Float64Array {
  const last = badShares.length - 1;
  const means = new Float64Array(badShares.length);
  let span = NaN;
  return (hours) => {
    if (hours === span) return means;
    span = hours;
    // A state loses through every set of the machines that it has not yet lost.
    for (let s = 0; s <= last; s++) means[s] = weights[last - s] * shareAfterShift(rates[last - s] * hours);
    for (let bit = 1; bit <= last; bit *= 2) for (let s = bit; s <= last; s = (s + 1) | bit) means[s - bit] += means[s];
    for (let s = 0; s <= last; s++) means[s] += badShares[s];
    return means;
  };
}

export function exactModel(scenario: Scenario): Model {
  const { machines } = scenario;
  const shifting = machines.filter((machine) => machine.shiftRate > 0);
  const bits = Array.from(machines, (machine) => (machine.shiftRate > 0 ? 1 << shifting.indexOf(machine) : 0));
  const badShares = badSharesOf(machines, shifting);
  const terms = goodShareTerms(machines);
  const [overInterval, overDelay, overRest] = Array.from({ length: 3 }, () => meanShares(terms, badShares));
  const unitsPerHour = lineRate(scenario);
  const rates = Array.from(shifting, (machine) => machine.shiftRate);
  const chain = new Chain(rates);
  const heldBad = scenario.containment && heldBadHours(rates, badShares);
  const countRepairs = repairCounter(machines, chain);
  const last = chain.size - 1;
  const [start, flow, begun, sampled, survived, ended] = Array.from({ length: 6 }, () => new Float64Array(chain.size));
  const followSchedule = scheduleFollower(machines, chain, { begun, sampled, survived });
  const calledBadShares = Array.from(badShares, (share) => calledBad(scenario, share));
  const delayFor = delayOf(scenario);
  const shiftRate = terms.rates[last];
  start[0] = 1;
  const zeros = Array.from(new Float64Array(machines.length));

  /** Solves the chain. Afterwards flow[s]·stay[s] samples are taken in state s, and flow[s]·carry[s] let it run on. */
  function timeToSignal(rule: Rule, interval: number): number {
    chain.set(rule, interval);
    chain.forward(start, flow);
    // The rest of the first shift's interval, then whole intervals: E[G] − 1/Σλ would cancel when shifts are rare.
    let intervals = 1 - shiftPosition(shiftRate * interval);
    for (let s = 1; s <= last; s++) intervals += flow[s] * chain.carry[s];
    return intervals * interval;
  }

  /** The running time after a first shift, in spans of so many hours that begin in each state so many times. */
  function shiftedHours(spans: Float64Array, hours: number): number {
    let count = spans[0] * shareAfterShift(shiftRate * hours);
    for (let s = 1; s <= last; s++) count += spans[s];
    return count * hours;
  }

  /** Adds the restorations of cycles that are in each state with these chances, and run for `hours` more. It spoils `chances`. */
  function restore(chances: Float64Array, hours: number, corrective: number[], preventive: number[]): void {
    // From the highest bit down, each machine's half of the states is summed, and then folded onto the other half.
    for (let m = bits.length - 1, size = chain.size; m >= 0; m--) {
      const bit = bits[m];
      let shifted = 0;
      let sound = 0;
      size -= bit;
      for (let s = 0; s < size; s++) sound += chances[s];
      for (let s = 0; s < bit; s++) {
        shifted += chances[s + bit];
        chances[s] += chances[s + bit];
      }
      const x = machines[m].shiftRate * hours;
      corrective[m] += x > 0 ? shifted - sound * Math.expm1(-x) : shifted;
      preventive[m] += x > 0 ? sound * Math.exp(-x) : sound;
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
        begun[s] = start[s] + flow[s] * chain.carry[s];
        sampled[s] = flow[s] * chain.stay[s];
      }
      if (withRepairs) minimalRepairs = countRepairs(flow, interval, delay);
    } else {
      minimalRepairs = followSchedule(rule, timing, withRepairs);
      afterShift = shiftedHours(begun, interval) + shiftedHours(survived, rest);
    }

    let samples = sampled[0];
    let sampledShare = sampled[0] * badShares[0];
    let calledShare = sampled[0] * calledBadShares[0];
    let trueAlarms = (ended[0] = 0);
    for (let s = 1; s <= last; s++) {
      samples += sampled[s];
      sampledShare += sampled[s] * badShares[s];
      calledShare += sampled[s] * calledBadShares[s];
      trueAlarms += ended[s] = sampled[s] * rule.alarm[s];
    }
    if (endless) trueAlarms = 1;
    afterShift += trueAlarms * delay;
    const shiftChance = endless ? 1 : -Math.expm1(-shiftRate * (timing.samples * interval + rest));
    const runTime = shiftChance / shiftRate + afterShift;

    const badInDelay = delay > 0 ? delay * dot(ended, overDelay(delay)) : 0;
    const bad =
      interval * dot(begun, overInterval(interval)) + badInDelay + (endless ? 0 : rest * dot(survived, overRest(rest)));
    const corrective = zeros.slice();
    const preventive = zeros.slice();
    restore(ended, delay, corrective, preventive);
    if (!endless) restore(survived, rest, corrective, preventive);
    const cycle = {
      runTime,
      timeToSignal: afterShift / shiftChance,
      samples: endless && delay === 0 ? runTime / interval : samples,
      falseAlarms: sampled[0] * rule.alarm[0],
      trueAlarms,
      badUnits: unitsPerHour * bad,
      badUnitsSampled: rule.sampleSize * sampledShare,
      rejectedUnits: rule.sampleSize * calledShare,
      correctiveRestorations: corrective,
      preventiveRestorations: preventive,
      minimalRepairs,
    };
    if (!heldBad) return cycle;
    let caughtAtAlarm = 0;
    for (let s = 1; s <= last; s++) caughtAtAlarm += sampled[s] * rule.caught[s];
    return Object.assign(cycle, {
      heldUnits: unitsPerHour * trueAlarms * (interval + delay),
      heldBadUnits: unitsPerHour * (heldBad(begun, rule.alarm, interval) + badInDelay),
      caughtAtAlarm,
    });
  }

  return {
    badShares,
    calledBadShares,
    caughtShares: heldBad && Array.from(badShares, (share) => share * (1 - (scenario.inspection.missRate ?? 0))),
    aloneStates: bits,
    complete: true,
    exact: true,
    timeToSignal,
    cycleAt,
    meanBadShares: overInterval,
    cycle: (rule, interval, restoreEvery) =>
      cycleAt(rule, timingOf(interval, restoreEvery, delayFor(rule.sampleSize)), true),
  };
}

/** Over a cycle of any length, the line is at most this many bad-unit hours short of always being in its worst state. */
export function worstStateShortfall({ machines }: Scenario): number {
  const { weights, rates } = goodShareTerms(machines);
  return weights.reduce((sum, weight, set) => (set === 0 ? sum : sum + weight / rates[set]), 0);
}
