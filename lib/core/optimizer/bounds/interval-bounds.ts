// Closed-form ends for the intervals worth trying. docs/optimizer.md gives the argument for each.

import type { Rule } from "../../model/cycle";
import { shiftPosition } from "../../model/shift-times";
import type { Invariants } from "./invariants";
import { balanceOf, type Price } from "./prices";

/** An interval, at most `high`, such that all between the two signal too late under `tightest` or any looser rule of at least `smallest` units, with no schedule. */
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
 * A plan meets a target for cost or availability only if a linear balance over its cycle is negative.
 * The balance is at least: atFirstShift + perLaterHour·ATS + perSample·(samples) + perUnit·(units inspected) + perFalseAlarm·(false alarms).
 */
export interface LinearBound {
  readonly atFirstShift: number;
  readonly perLaterHour: number;
  readonly perSample: number;
  readonly perUnit: number;
  readonly perFalseAlarm: number;
  /** The most that containment can lower the balance, for each hour's production that is held. */
  readonly perHeldHour: number;
}

/** Nothing if the bound does not hold: for Model 2, or when a stop costs less per hour than the target. */
export function linearBound(
  invariants: Invariants,
  measure: "costRate" | "availability",
  target: number,
): LinearBound | undefined {
  const { scenario, model } = invariants.line;
  const { scrap, sorting, pace, worst, prices, perBadHour } = invariants;
  const money = measure === "costRate";
  const price = (work: Price): number => (money ? balanceOf(work, target) : work.time * target);
  const running = (badShare: number): number => (money ? perBadHour * badShare - target : target - 1);

  const found = money && sorting ? sorting.perBadUnit : 0;
  const perBadUnit = scrap.perBadUnit - Math.max(found, 0);
  const perUnit = price(prices.unit) + (money ? scrap.perUnit + Math.min(perBadUnit * worst, 0) : 0);
  const perHeldHour = found < 0 ? pace * Math.max(0, -found * worst - sorting!.perUnit) : 0;
  const perSample = price(prices.setup);
  const perFalseAlarm = price(prices.falseAlarm);
  let atFirstShift = running(model.badShares[0]) / invariants.shiftRate + price(prices.trueAlarm);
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

/** Any shorter, up to `high`, and inspection and false alarms under `loosest`, or any tighter rule, use up all the room there is. */
export function shortestInterval(
  { shiftRate, latestSignal, delay }: Invariants,
  bound: LinearBound,
  loosest: Rule,
  largest: number,
  high: number,
): number {
  const alarms = bound.perFalseAlarm * loosest.alarm[0];
  // The balance is linear in the time to signal, so it is lowest at one end. E[Q_in] ≥ 1/(Σλ·h) − 1/2.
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
