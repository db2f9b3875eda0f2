// A second bound on a node's cost at one interval, with no schedule. docs/optimizer.md has the argument.
//
// Let each state choose whichever chance of an alarm suits it, between the node's two corners. That is a problem of
// optimal stopping, and no pair in the node can do better than its solution.

import type { Cycle, Rule } from "../model/cycle";
import { containmentCost, heldHours } from "./containment-bound";
import { finite, type Invariants } from "./invariants";
import { balanceOf } from "./prices";

interface Corners {
  readonly tightest: Rule;
  readonly loosest: Rule;
  readonly least: Cycle;
  readonly most: Cycle;
  /** The most units that fit. */
  readonly largest: number;
  /** With containment: a bound on what the alarming sample catches, for each unit in it. */
  readonly caught: number;
}

/** So much for each of a count that lies between two others, at its lowest. */
const lower = (amount: number, from: number, to: number): number => amount * (amount < 0 ? to : from);

/** Gives the least that a cycle's cost, less the target times its length, can be. */
export function stoppingBound(invariants: Invariants): (target: number, interval: number, corners: Corners) => number {
  const { line, prices, perBadHour, scrap, sorting, delay } = invariants;
  const { machines } = line.scenario;
  const { badShares, aloneStates, meanBadShares } = line.model;
  const size = badShares.length;
  const count = aloneStates.filter((state) => state > 0).length;
  /** layers[count·s + k] is what follows from state s, once the first k machines have had their chance to shift. */
  const layers = new Float64Array(count * size);
  const [shifts, holds, stays, ifSound, ifShifted] = Array.from({ length: 5 }, () => new Float64Array(count));

  return (target, interval, { tightest, loosest, least, most, largest, caught }) => {
    const smallest = loosest.sampleSize;
    const shortDelay = delay(smallest);
    const longDelay = delay(largest);
    let fixed = balanceOf(prices.trueAlarm, target);
    if (sorting)
      fixed +=
        containmentCost(
          invariants,
          interval + shortDelay,
          heldHours(invariants, sorting.perBadUnit < 0 ? most : least),
        ) + lower(-sorting.perBadUnit * caught, smallest, largest);
    let perHour = -target;
    for (let m = 0, k = 0; m < machines.length; m++) {
      const { failure, shiftRate } = machines[m];
      const { corrective, preventive } = prices.machines[m];
      // Repairs lie above a line through the tight corner's, and below a parallel one through the loose corner's.
      const repair = balanceOf(prices.machines[m].repair, target);
      const slope = invariants.repairSlope(m, interval);
      const corner = repair < 0 ? most : least;
      if (failure.shape !== 1) fixed += repair * (corner.minimalRepairs[m] - finite(slope * corner.runTime));
      perHour += repair * slope;
      fixed += balanceOf(preventive, target);
      if (shiftRate === 0) continue;
      ifShifted[k] = balanceOf(corrective, target) - balanceOf(preventive, target);
      ifSound[k] =
        longDelay > 0
          ? lower(ifShifted[k], -Math.expm1(-shiftRate * shortDelay), -Math.expm1(-shiftRate * longDelay))
          : 0;
      shifts[k] = -Math.expm1(-shiftRate * interval);
      holds[k++] = Math.exp(-shiftRate * interval);
    }

    const meanShares = meanBadShares!(interval);
    const perSample = balanceOf(prices.setup, target);
    const perUnit = balanceOf(prices.unit, target) + scrap.perUnit;
    let running = 0;
    for (let s = size - 1; s >= 0; s--) {
      // An interval from s: what it leads to in later states, and the chance that it stays.
      let later = 0;
      let stay = 1;
      let leak = 0;
      let ending = lower(perHour + perBadHour * badShares[s], shortDelay, longDelay);
      for (let k = 0; k < count; k++) {
        layers[count * s + k] = later;
        stays[k] = stay;
        if (s & (1 << k)) ending += ifShifted[k];
        else {
          ending += ifSound[k];
          later = holds[k] * later + shifts[k] * layers[count * (s | (1 << k)) + k];
          leak += stay * shifts[k];
          stay *= holds[k];
        }
      }
      const onward = interval * (perHour + perBadHour * meanShares[s]) + later;
      const sample = perSample + lower(perUnit + scrap.perBadUnit * badShares[s], smallest, largest);
      // From a sample in s: this = sample + alarm·ending + pass·(onward + stay·this).
      const fromSample =
        s === 0
          ? (sample + lower(balanceOf(prices.falseAlarm, target), loosest.alarm[0], tightest.alarm[0]) + onward) / leak
          : Math.min(
              (sample + tightest.alarm[s] * ending + tightest.pass[s] * onward) / (leak + stay * tightest.alarm[s]),
              (sample + loosest.alarm[s] * ending + loosest.pass[s] * onward) / (leak + stay * loosest.alarm[s]),
            );
      for (let k = 0; k < count; k++) layers[count * s + k] += stays[k] * fromSample;
      running = onward + stay * fromSample;
    }
    return fixed + running;
  };
}
