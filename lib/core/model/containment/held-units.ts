// Containment holds the units made in the interval that a true alarm ends. This file counts the nonconforming ones.
//
// At each moment of that interval, the states are weighted by their proportions nonconforming and followed on to the
// sample. The result is a sum of falling exponentials in time, so Gauss–Legendre quadrature on ever longer panels
// integrates it to 1e-10.

import { sum } from "../../common/lists";
import type { Scenario } from "../../scenario/types";
import { binomialTails } from "../binomial";
import type { Cycle, Model, Rule, Timing } from "../cycle";
import { advance } from "../exact/chain";
import { lineRate } from "../shift-times";

/** The six-point Gauss–Legendre rule on 0 to 1. */
const HALF = [
  [0.2386191860831969, 0.467913934572691],
  [0.6612093864662645, 0.3607615730481386],
  [0.932469514203152, 0.1713244923791704],
];
const POINTS = [...HALF.map(([x]) => (1 - x) / 2).reverse(), ...HALF.map(([x]) => (1 + x) / 2)];
const WEIGHTS = [...HALF.toReversed(), ...HALF].map(([, weight]) => weight / 2);

/**
 * Gives a function for the held nonconforming units, in hours of production. `begun` counts the intervals that begin in
 * each state.
 */
function heldBadHours(
  rates: readonly number[],
  proportionsNonconforming: readonly number[],
): (begun: Float64Array, alarm: readonly number[], interval: number) => number {
  const size = proportionsNonconforming.length;
  const [probabilities, bad] = [new Float64Array(size), new Float64Array(size)];
  const firstPanel = 2 / sum(rates);
  /** By this many hours every machine has shifted, to double precision. */
  const settled = 40 / Math.min(...rates);

  const [shifts, holds] = [new Float64Array(rates.length), new Float64Array(rates.length)];
  function runFor(hours: number): void {
    for (let m = 0; m < rates.length; m++) {
      const x = rates[m] * hours;
      shifts[m] = -Math.expm1(-x);
      holds[m] = x < 1 ? 1 - shifts[m] : Math.exp(-x);
    }
    advance(probabilities, shifts, holds);
    advance(bad, shifts, holds);
  }

  return (begun, alarm, interval) => {
    probabilities.set(begun);
    bad.fill(0);
    let now = 0;
    for (let from = 0, to; from < interval; from = to) {
      to = from > settled ? interval : Math.min(interval, Math.max(firstPanel, 2 * from));
      for (let i = 0; i < POINTS.length; i++) {
        const moment = from + POINTS[i] * (to - from);
        runFor(moment - now);
        now = moment;
        const hours = WEIGHTS[i] * (to - from);
        for (let s = 0; s < size; s++) bad[s] += hours * proportionsNonconforming[s] * probabilities[s];
      }
    }
    runFor(interval - now);
    let held = 0;
    for (let s = 1; s < size; s++) held += bad[s] * alarm[s];
    return held;
  };
}

/** What a cycle's expected visits to each state are, and the nonconforming hours made between a true alarm and the stop. */
export interface AlarmedCycle {
  readonly begun: Float64Array;
  readonly sampled: Float64Array;
  readonly badInDelay: number;
}

/** What containment adds to the exact model: each rule's catch, and each cycle's held units. */
export interface Containment extends Required<Pick<Model, "caughtBy">> {
  withHeldUnits(cycle: Cycle, rule: Rule, timing: Timing, visits: AlarmedCycle): Cycle;
}

/** `rates` are the shift rates of the machines that can shift, and the two lists have an entry for each state. */
export function containmentOf(
  scenario: Scenario,
  rates: readonly number[],
  proportionsNonconforming: readonly number[],
  apparentProportions: readonly number[],
): Containment {
  const heldBad = heldBadHours(rates, proportionsNonconforming);
  const unitsPerHour = lineRate(scenario);
  const caughtProportions = Array.from(
    proportionsNonconforming,
    (proportion) => proportion * (1 - (scenario.inspection.missRate ?? 0)),
  );
  return {
    caughtBy: (sampleSize, acceptanceNumber, alarm) =>
      Array.from(caughtProportions, (proportion, state) => {
        if (proportion === 0 || sampleSize === 0) return 0;
        const called = apparentProportions[state];
        const others = binomialTails(sampleSize - 1, acceptanceNumber - 1, called).above;
        // The second term applies where the probability of an alarm was raised to `RAREST_ALARM`.
        return proportion * Math.max(sampleSize * others, ((acceptanceNumber + 1) * alarm[state]) / called);
      }),
    withHeldUnits(cycle, rule, { interval, delay }, { begun, sampled, badInDelay }) {
      let caughtAtAlarm = 0;
      for (let s = 1; s < sampled.length; s++) caughtAtAlarm += sampled[s] * rule.caught[s];
      return Object.assign(cycle, {
        heldUnits: unitsPerHour * cycle.trueAlarms * (interval + delay),
        heldBadUnits: unitsPerHour * (heldBad(begun, rule.alarm, interval) + badInDelay),
        caughtAtAlarm,
      });
    },
  };
}
