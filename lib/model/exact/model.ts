// The exact model, for 1 to 12 machines. docs/model.md derives it.

import type { Machine, Scenario } from "../../scenario/types";
import { Chain } from "./chain";
import { badSharesOf, type Cycle, type Model, type Rule } from "../cycle";
import { repairCounter } from "./repairs";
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
  const [start, flow, begun, losses] = Array.from([0, 1, 2, 3], () => new Float64Array(chain.size));
  /** The interval that `losses` holds for. The two corners of a node share it. */
  let lossesFor = NaN;
  start[0] = 1;
  const zeros = Array.from(new Float64Array(machines.length));

  /** Solves the chain. Afterwards flow[s]·stay[s] samples are taken in state s, and flow[s]·carry[s] let it run on. */
  function timeToSignal(rule: Rule, interval: number): number {
    chain.set(rule, interval);
    chain.forward(start, flow);
    // The rest of the first shift's interval, then whole intervals: E[G] − 1/Σλ would cancel when shifts are rare.
    let intervals = 1 - shiftPosition(rates[last] * interval);
    for (let s = 1; s <= last; s++) intervals += flow[s] * chain.carry[s];
    return intervals * interval;
  }

  /** Running hours weighted by their share of bad units: that at each interval's start, plus what shifts add in it. */
  function badHours(interval: number): number {
    let intervals = 0;
    for (let s = 0; s <= last; s++) {
      begun[s] = start[s] + flow[s] * chain.carry[s];
      intervals += begun[s] * badShares[s];
    }
    // From intervals begun in state s, to intervals begun in s or any subset of it.
    for (let bit = 1; bit <= last; bit *= 2) {
      for (let s = bit; s <= last; s = (s + 1) | bit) begun[s] += begun[s - bit];
    }
    if (interval !== lossesFor) {
      for (let set = 1; set <= last; set++) losses[set] = weights[set] * shareAfterShift(rates[set] * interval);
      lossesFor = interval;
    }
    for (let set = 1; set <= last; set++) intervals += losses[set] * begun[last - set];
    return intervals * interval;
  }

  function cycle(
    rule: Rule,
    interval: number,
    withRepairs: boolean = true,
  ): { -readonly [K in keyof Cycle]: Cycle[K] } {
    const signal = timeToSignal(rule, interval);
    const runTime = 1 / rates[last] + signal;
    let sampledShare = 0;
    for (let s = 0; s <= last; s++) sampledShare += flow[s] * chain.stay[s] * badShares[s];
    const corrective = zeros.slice();
    const preventive = zeros.slice();
    for (let m = 0; m < bits.length; m++) {
      let shifted = 0;
      let sound = 0;
      for (let s = 1; s <= last; s++) {
        const endsHere = flow[s] * chain.stay[s] * rule.alarm[s];
        if (s & bits[m]) shifted += endsHere;
        else sound += endsHere;
      }
      corrective[m] = shifted;
      preventive[m] = sound;
    }
    return {
      runTime,
      timeToSignal: signal,
      samples: runTime / interval,
      falseAlarms: flow[0] * chain.stay[0] * rule.alarm[0],
      badUnits: unitsPerHour * badHours(interval),
      rejectedUnits: rule.sampleSize * sampledShare,
      correctiveRestorations: corrective,
      preventiveRestorations: preventive,
      minimalRepairs: withRepairs ? countRepairs(interval) : zeros,
    };
  }

  return {
    badShares,
    aloneStates: bits,
    complete: true,
    exact: true,
    timeToSignal,
    cycle,
    bounds(tightest, loosest, interval, repairs) {
      const least = cycle(tightest, interval, repairs !== "none");
      const most = cycle(loosest, interval, repairs === "both");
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
