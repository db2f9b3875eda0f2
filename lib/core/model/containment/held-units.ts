// The bad units made in the interval that a true alarm ends, which containment holds.
//
// At each moment of that interval, weigh the states by their shares of bad units, and follow them on to the sample.
// The result is a sum of falling exponentials in the moment, so Gauss's rule on ever longer panels integrates it to 1e-10.

import { sum } from "../../common/lists";

/** The six-point Gauss–Legendre rule on 0 to 1. */
const HALF = [
  [0.2386191860831969, 0.467913934572691],
  [0.6612093864662645, 0.3607615730481386],
  [0.932469514203152, 0.1713244923791704],
];
const POINTS = [...HALF.map(([x]) => (1 - x) / 2).reverse(), ...HALF.map(([x]) => (1 + x) / 2)];
const WEIGHTS = [...HALF.toReversed(), ...HALF].map(([, weight]) => weight / 2);

/** Gives the hours' worth of bad units, for intervals that begin in each state so many times. */
export function heldBadHours(
  rates: readonly number[],
  badShares: readonly number[],
): (begun: Float64Array, alarm: readonly number[], interval: number) => number {
  const size = badShares.length;
  const [chances, bad] = [new Float64Array(size), new Float64Array(size)];
  const firstPanel = 2 / sum(rates);
  /** By now every machine has shifted. */
  const settled = 40 / Math.min(...rates);

  function advance(hours: number): void {
    for (let m = 0, bit = 1; bit < size; m++, bit *= 2) {
      const x = rates[m] * hours;
      const shifts = -Math.expm1(-x);
      const holds = x < 1 ? 1 - shifts : Math.exp(-x);
      for (let s = bit; s < size; s = (s + 1) | bit) {
        chances[s] += chances[s - bit] * shifts;
        chances[s - bit] *= holds;
        bad[s] += bad[s - bit] * shifts;
        bad[s - bit] *= holds;
      }
    }
  }

  return (begun, alarm, interval) => {
    chances.set(begun);
    bad.fill(0);
    let now = 0;
    for (let from = 0, to; from < interval; from = to) {
      to = from > settled ? interval : Math.min(interval, Math.max(firstPanel, 2 * from));
      for (let i = 0; i < POINTS.length; i++) {
        const moment = from + POINTS[i] * (to - from);
        advance(moment - now);
        now = moment;
        const hours = WEIGHTS[i] * (to - from);
        for (let s = 0; s < size; s++) bad[s] += hours * badShares[s] * chances[s];
      }
    }
    advance(interval - now);
    let held = 0;
    for (let s = 1; s < size; s++) held += bad[s] * alarm[s];
    return held;
  };
}
