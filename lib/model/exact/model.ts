// The exact model, for 1 to 12 machines. docs/model.md derives it.

import type { Machine, Scenario } from "../../scenario/types";
import { Chain } from "./chain";
import { badSharesOf, type Cycle, type Model, type Rule, type Timing, timingOf } from "../cycle";
import { calledBad, delayOf } from "../inspection";
import { repairCounter } from "./repairs";
import { scheduleFollower } from "./schedule";
import { lineRate, shiftPosition } from "../shift-times";

/**
 * The good share is a product over machines of (1 − shifted) + (shifted − inControl)·[not yet shifted].
 * Multiplied out, each set of machines has a weight, which is lost as soon as any of them shifts, at the summed rate.
 */
function goodShareTerms(machines: readonly Machine[]): { weights: number[]; rates: number[] } {
  let [weights, rates] = [[1], [0]];
  for (const { shiftRate, nonconforming: p } of machines) {
    const factors = shiftRate > 0 ? [1 - p.shifted, p.shifted - p.inControl] : [1 - p.inControl];
    weights = factors.flatMap((factor) => weights.map((weight) => weight * factor));
    rates = factors.flatMap((_, member) => rates.map((rate) => rate + member * shiftRate));
  }
  return { weights, rates };
}

/** The mean share of an interval that follows the first of some shifts, whose rates times the interval sum to x. */
const shareAfterShift = (x: number): number => -Math.expm1(-x) * (1 - shiftPosition(x));

export function exactModel(scenario: Scenario): Model {
  const { machines } = scenario;
  const shifting = machines.filter((machine) => machine.shiftRate > 0);
  const bits = Array.from(machines, (machine) => (machine.shiftRate > 0 ? 1 << shifting.indexOf(machine) : 0));
  const badShares = badSharesOf(machines, shifting);
  const { weights, rates } = goodShareTerms(machines);
  const unitsPerHour = lineRate(scenario);
  const chain = new Chain(Array.from(shifting, (machine) => machine.shiftRate));
  const countRepairs = repairCounter(machines, chain);
  const last = chain.size - 1;
  const [start, flow, begun, sampled, survived, ended, losses, means] = Array.from(
    { length: 8 },
    () => new Float64Array(chain.size),
  );
  const followSchedule = scheduleFollower(machines, chain, { begun, sampled, survived });
  const calledBadShares = Array.from(badShares, (share) => calledBad(scenario, share));
  const delayFor = delayOf(scenario);
  const shiftRate = rates[last];
  /** The span that `losses` holds for. The two corners of a node share it. */
  let lossesFor = NaN;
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

  function findLosses(hours: number): void {
    if (hours === lossesFor) return;
    for (let set = 1; set <= last; set++) losses[set] = weights[set] * shareAfterShift(rates[set] * hours);
    lossesFor = hours;
  }

  function meanBadShares(interval: number): Float64Array {
    findLosses(interval);
    // A state loses through every set of the machines that it has not yet lost.
    for (let s = 0; s <= last; s++) means[s] = losses[last - s];
    for (let bit = 1; bit <= last; bit *= 2) for (let s = bit; s <= last; s = (s + 1) | bit) means[s - bit] += means[s];
    for (let s = 0; s <= last; s++) means[s] += badShares[s];
    return means;
  }

  /** The same spans weighted by their share of bad units: that at the start, plus what shifts add. It spoils `spans`. */
  function badHours(spans: Float64Array, hours: number): number {
    let count = 0;
    for (let s = 0; s <= last; s++) count += spans[s] * badShares[s];
    // From spans begun in state s, to spans begun in s or any subset of it.
    for (let bit = 1; bit <= last; bit *= 2) {
      for (let s = bit; s <= last; s = (s + 1) | bit) spans[s] += spans[s - bit];
    }
    findLosses(hours);
    for (let set = 1; set <= last; set++) count += losses[set] * spans[last - set];
    return count * hours;
  }

  /** Adds the restorations of cycles that are in each state with these chances, and run for `hours` more. */
  function restore(chances: Float64Array, hours: number, corrective: number[], preventive: number[]): void {
    for (let m = 0; m < bits.length; m++) {
      let shifted = 0;
      let sound = 0;
      for (let s = 0; s <= last; s++) {
        if (s & bits[m]) shifted += chances[s];
        else sound += chances[s];
      }
      const x = machines[m].shiftRate * hours;
      corrective[m] += x > 0 ? shifted - sound * Math.expm1(-x) : shifted;
      preventive[m] += x > 0 ? sound * Math.exp(-x) : sound;
    }
  }

  function cycleAt(rule: Rule, timing: Timing, withRepairs: boolean): { -readonly [K in keyof Cycle]: Cycle[K] } {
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
      if (withRepairs) minimalRepairs = countRepairs(interval, delay);
    } else {
      chain.set(rule, interval);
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

    const corrective = zeros.slice();
    const preventive = zeros.slice();
    restore(ended, delay, corrective, preventive);
    if (!endless) restore(survived, rest, corrective, preventive);
    const bad =
      badHours(begun, interval) + (delay > 0 ? badHours(ended, delay) : 0) + (endless ? 0 : badHours(survived, rest));
    return {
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
  }

  return {
    badShares,
    calledBadShares,
    aloneStates: bits,
    complete: true,
    exact: true,
    timeToSignal,
    cycleAt,
    meanBadShares,
    cycle: (rule, interval, restoreEvery) =>
      cycleAt(rule, timingOf(interval, restoreEvery, delayFor(rule.sampleSize)), true),
    bounds(tightest, loosest, interval, repairs, longestDelay) {
      const least = cycleAt(tightest, timingOf(interval, undefined, delayFor(loosest.sampleSize)), repairs !== "none");
      const most = cycleAt(loosest, timingOf(interval, undefined, longestDelay), repairs === "both");
      // A longer cycle has more of everything, except these.
      const { falseAlarms, preventiveRestorations } = least;
      least.falseAlarms = most.falseAlarms;
      least.preventiveRestorations = most.preventiveRestorations;
      most.falseAlarms = falseAlarms;
      most.preventiveRestorations = preventiveRestorations;
      return { least, most };
    },
  };
}

/** Over a cycle of any length, the line is at most this many bad-unit hours short of always being in its worst state. */
export function worstStateShortfall({ machines }: Scenario): number {
  const { weights, rates } = goodShareTerms(machines);
  return weights.reduce((sum, weight, set) => (set === 0 ? sum : sum + weight / rates[set]), 0);
}
