// The simulator's draws for the units that no sample takes, and for those that containment holds.

import type { Random } from "../../common/random";

/** A stretch of running time between two shifts, with its proportion nonconforming and the units inspected in it. */
export interface Stretch {
  readonly from: number;
  readonly until: number;
  readonly nonconformingNow: number;
  readonly inspected: number;
}

/**
 * Draws how many of `units` are nonconforming. A sample just after a shift takes units from before it, so `units` can
 * be negative, and the draw is then subtracted.
 */
export function drawNonconforming(random: Random, units: number, fraction: number): number {
  const whole = Math.floor(units + random.uniform());
  return Math.sign(whole) * random.binomial(Math.abs(whole), fraction);
}

/** Where a cycle's true alarm leaves the units to hold. */
export interface Hold {
  /** The running time from which units are held. */
  readonly from: number;
  /** The size of the alarming sample, and the nonconforming units in it that the inspector missed. */
  readonly sampleSize: number;
  readonly missed: number;
}

/** Draws a cycle's uninspected nonconforming units on a line with containment, the held ones that the last sample left, and how many of those sorting finds. */
export function sortHeldUnits(
  random: Random,
  stretches: readonly Stretch[],
  productionRate: number,
  missRate: number,
  hold?: Hold,
): { uninspected: number; heldBad: number; found: number } {
  const alarming = hold && stretches.findLast(({ inspected }) => inspected > 0);
  let [uninspected, heldBad] = [0, hold?.missed ?? 0];
  for (const stretch of stretches) {
    const { from, until, nonconformingNow, inspected } = stretch;
    const held =
      productionRate * Math.max(0, until - Math.max(from, hold?.from ?? Infinity)) -
      (stretch === alarming ? hold!.sampleSize : 0);
    const bad = drawNonconforming(random, held, nonconformingNow);
    heldBad += bad;
    uninspected +=
      bad + drawNonconforming(random, productionRate * (until - from) - inspected - held, nonconformingNow);
  }
  return { uninspected, heldBad, found: hold ? drawNonconforming(random, heldBad, 1 - missRate) : 0 };
}
