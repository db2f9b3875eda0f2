// The appendix's u1 to u6, which say where in a sampling interval a shift falls, as fractions of the interval. The
// arguments are shift rates times the interval. The printed forms cancel for small arguments and overflow for large
// ones.

import type { Scenario } from "../scenario/types";

/** u5/h and u6/h: the mean position of a shift, given that it falls in the interval. */
export function shiftPosition(x: number): number {
  if (x > 0.25) return 1 / x - 1 / Math.expm1(x);
  const s = x * x;
  return 1 / 2 - x * (1 / 12 - s * (1 / 720 - s * (1 / 30240 - s * (1 / 1209600 - s / 47900160))));
}

/** The mean of e^(−xt) for t from 0 to 1. */
const meanDecay = (x: number): number => (x === 0 ? 1 : -Math.expm1(-x) / x);

/** Two shifts in one interval, which is the paper's Case I. */
export interface DoubleShift {
  /** The probability that both shifts fall in one interval, in this order. */
  readonly probability: number;
  /** The mean position of the first shift, u2/h or u3/h. */
  readonly first: number;
  /** The mean position of the second shift, u1/h or u4/h. */
  readonly second: number;
}

/**
 * Case I: the machine with `early` shifts, then the one with `late`, in one interval.
 * All three results come from D = ∬ e^(−early·s − late·t) over 0 < s < t < 1, and its two derivatives.
 */
export function doubleShift(early: number, late: number): DoubleShift {
  const both = early + late;
  if (both > 0.5) {
    const ofLate = meanDecay(late);
    const ofEarly = Math.exp(-late) * meanDecay(early);
    const gap = ofLate - ofEarly;
    return {
      probability: (early * late * gap) / both,
      first: 1 / both - (ofEarly * shiftPosition(early)) / gap,
      second: 1 / both + (ofLate * shiftPosition(late) - ofEarly) / gap,
    };
  }
  // D = Σ (−1)^k H_k / (k + 2)!, where H_k = Σ both^i late^(k−i). Its derivatives follow the same recurrence.
  let d = 0.5;
  let dEarly = 0;
  let dLate = 0;
  for (let k = 1, factor = 0.5, power = 1, h = 1, hEarly = 0, hLate = 0; Math.abs(factor * h) > 1e-18; k++) {
    factor /= -(k + 2);
    hEarly = both * hEarly + h;
    hLate = both * hLate + h + k * power;
    power *= late;
    h = both * h + power;
    d += factor * h;
    dEarly += factor * hEarly;
    dLate += factor * hLate;
  }
  return { probability: early * late * d, first: -dEarly / d, second: -dLate / d };
}

/** g_s: the line's production rate, which is that of its slowest machine, in units per hour. */
export const lineRate = ({ machines }: Scenario): number => Math.min(...machines.map((m) => m.productionRate));

/**
 * The right side of constraint (27.4), (h − u)·g: the most units that a sample may hold, as a function of h.
 * u1 falls as either rate rises, so its largest value over all pairs belongs to the two slowest shifts.
 */
export function sampleCapacity(scenario: Scenario, rate: number = lineRate(scenario)): (interval: number) => number {
  const [slowest, next] = scenario.machines
    .map((machine) => machine.shiftRate)
    .filter((rate) => rate > 0)
    .sort((a, b) => a - b);
  return (h) =>
    rate * h * (1 - (next === undefined ? shiftPosition(slowest * h) : doubleShift(next * h, slowest * h).second));
}
