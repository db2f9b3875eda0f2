// Closed-form bounds on the sampling interval h. Neither holds for Model 2, or under a schedule.
//
// The time to signal is the rest of the first shift's interval, at least h/2, plus h times the number of later
// samples. That number only falls as h grows, since more machines have shifted by each sample. So its value at the top
// of a range gives a convex lower bound for all of the range, and that gives a longest interval.
//
// Without inspections and false alarms, the Dinkelbach objective is at least that of a cycle that ends at the first
// shift, plus a fixed amount for each later hour. What is left must pay for N/h inspections an hour and for the false
// alarms, and that gives a shortest interval.

import type { Rule } from "../../model/cycle";
import { shiftPosition } from "../../model/shift-times";
import type { Invariants } from "./invariants";
import { dinkelbachTerm, type Price } from "./prices";

/**
 * An upper bound on h, at most `high`, for plans with no schedule. Any interval between the two signals too late under
 * `tightest`, and under every looser rule with at least `smallest` units.
 */
export function longestInterval(invariants: Invariants, tightest: Rule, high: number, smallest: number): number {
  const {
    line: { model },
    shiftRate,
  } = invariants;
  const latestSignal = invariants.latestSignal - invariants.delay(smallest);
  if (!model.complete || latestSignal === Infinity) return high;
  if (latestSignal <= 0) return 0;
  let h = Math.min(high, 2 * latestSignal);
  for (let round = 0; round < 8; round++) {
    const signal = model.timeToSignal(tightest, h);
    if (signal <= latestSignal) break;
    // A Newton step on a convex lower bound of the time to signal. It cannot pass the true crossing.
    const x = shiftRate * h;
    const later = signal / h - (1 - shiftPosition(x));
    const newton = h - (signal - latestSignal) / (Math.min(1, 0.5 + x / 6) + later) + 1e-12 * h;
    const next = Math.min(newton, latestSignal / (0.5 + later)) * (1 + 1e-9);
    const settled = next > 0.9 * h;
    h = Math.min(h, next);
    if (settled) break;
  }
  return h;
}

/**
 * A plan meets a target for cost or availability only if its Dinkelbach objective, cost − target × time, is negative.
 * That is at least atFirstShift + perLaterHour·ATS + perSample·(samples) + perUnit·(units inspected) +
 * perFalseAlarm·(false alarms).
 */
export interface LinearBound {
  readonly atFirstShift: number;
  readonly perLaterHour: number;
  readonly perSample: number;
  readonly perUnit: number;
  readonly perFalseAlarm: number;
  /** The most that containment can lower the objective, for each hour's production that is held. */
  readonly perHeldHour: number;
}

/**
 * The linear bound for a target. It does not hold for Model 2, or when a stop costs less per hour than the target, and
 * is then `undefined`.
 */
export function linearBound(
  invariants: Invariants,
  measure: "costRate" | "availability",
  target: number,
): LinearBound | undefined {
  const { scenario, model } = invariants.line;
  const { scrap, sorting, productionRate, worst, prices, perBadHour } = invariants;
  const money = measure === "costRate";
  const price = (work: Price): number => (money ? dinkelbachTerm(work, target) : work.time * target);
  const running = (proportionPerSample: number): number =>
    money ? perBadHour * proportionPerSample - target : target - 1;

  const found = money && sorting ? sorting.perBadUnit : 0;
  const perBadUnit = scrap.perBadUnit - Math.max(found, 0);
  const perUnit = price(prices.unit) + (money ? scrap.perUnit + Math.min(perBadUnit * worst, 0) : 0);
  const perHeldHour = found < 0 ? productionRate * Math.max(0, -found * worst - sorting!.perUnit) : 0;
  const perSample = price(prices.setup);
  const perFalseAlarm = price(prices.falseAlarm);
  let atFirstShift = running(model.proportionsNonconforming[0]) / invariants.shiftRate + price(prices.trueAlarm);
  let perLaterHour = running(invariants.mildest);
  for (const [m, machine] of prices.machines.entries()) {
    const [corrective, preventive] = [price(machine.corrective), price(machine.preventive)];
    atFirstShift += Math.min(
      corrective,
      preventive + ((corrective - preventive) * scenario.machines[m].shiftRate) / invariants.shiftRate,
    );
    const repair = price(machine.repair);
    if (repair < 0) return undefined;
    atFirstShift += repair * invariants.repairsInControl[m];
    perLaterHour += repair * invariants.repairsPerLaterHour[m];
  }
  return model.complete && perSample >= 0 && perUnit >= 0 && perFalseAlarm >= 0
    ? { atFirstShift, perLaterHour, perSample, perUnit, perFalseAlarm, perHeldHour }
    : undefined;
}

/**
 * A lower bound on h, for intervals up to `high`. At any shorter interval, inspection and false alarms alone make the
 * objective positive, under `loosest` and every tighter rule.
 */
export function shortestInterval(
  { shiftRate, latestSignal, delay }: Invariants,
  bound: LinearBound,
  loosest: Rule,
  largest: number,
  high: number,
): number {
  const alarms = bound.perFalseAlarm * loosest.alarm[0];
  // The objective is linear in the time to signal, so it is lowest at one end. E[Q_in] ≥ 1/(Σλ·h) − 1/2.
  const at = (signal: number, gain: number): number => {
    const room = gain + alarms / 2 - bound.atFirstShift - bound.perLaterHour * signal;
    // No sample is counted during a delay, which might be all of the time to signal.
    const sampledHours = 1 / shiftRate + (delay(loosest.sampleSize) > 0 ? 0 : signal);
    const load = (bound.perSample + bound.perUnit * loosest.sampleSize) * sampledHours + alarms / shiftRate;
    return room >= 0 ? load / (room + Number.MIN_VALUE) : Infinity;
  };
  const shortest = (gain: number): number => Math.min(at(0, gain), at(Math.min(latestSignal, 1e30), gain)) * (1 - 1e-9);
  const plain = shortest(0);
  // Containment gains no more at a shorter interval than at this one.
  return bound.perHeldHour > 0 ? shortest(bound.perHeldHour * (Math.min(plain, high) + delay(largest))) : plain;
}
