// A second bound on a node's cost at one interval, with no schedule. docs/optimizer.md has the argument.
//
// Let each state choose whichever chance of an alarm suits it, between the node's two corners. That is a problem of
// optimal stopping, and no pair in the node can do better than its solution.

import type { Cycle, Rule } from "../model/cycle";
import { standing } from "../model/inspection";
import type { Search } from "../scenario/types";
import { finite, type Invariants } from "./invariants";

interface Corners {
  readonly tightest: Rule;
  readonly loosest: Rule;
  readonly least: Cycle;
  readonly most: Cycle;
  /** The most units that fit. */
  readonly largest: number;
}

/** The least that a cycle's cost, less the target times its length, can be. */
export function stoppingBound(invariants: Invariants, target: number): (interval: number, corners: Corners) => number {
  const { line, pace, lostPerHour, scrap, delay } = invariants;
  const { machines, inspection, falseAlarm, trueAlarm, unitCosts } = line.scenario;
  const { badShares, aloneStates, meanBadShares } = line.model;
  const size = badShares.length;
  const price = (work: Search): number => work.time * work.costRate + standing(work) * (lostPerHour - target);
  const lower = (amount: number, from: number, to: number): number => amount * (amount < 0 ? to : from);
  const shifting = [...machines.keys()].filter((m) => aloneStates[m] > 0);
  const [perSample, perUnit] = [price(invariants.setup), price(inspection) + scrap.perUnit];
  /** Layer j has what follows from each state, once the first j machines have had their chance to shift. */
  const layers = Array.from(shifting, () => new Float64Array(size));
  const [shifts, holds, partial, stays, ifSound, ifShifted] = Array.from(
    { length: 6 },
    () => new Float64Array(shifting.length),
  );

  return (interval, { tightest, loosest, least, most, largest }) => {
    const smallest = loosest.sampleSize;
    const [shortDelay, longDelay] = [delay(smallest), delay(largest)];
    let [fixed, perHour, j] = [machines.length * price(trueAlarm), -target, 0];
    for (const [
      m,
      { failure, shiftRate, minimalRepair, correctiveRestoration, preventiveRestoration },
    ] of machines.entries()) {
      // Repairs lie above a line through the tight corner's, and below a parallel one through the loose corner's.
      const repair = price(minimalRepair);
      const slope = invariants.repairSlope(m, interval);
      const corner = repair < 0 ? most : least;
      if (failure.shape !== 1) fixed += repair * (corner.minimalRepairs[m] - finite(slope * corner.runTime));
      perHour += repair * slope;
      fixed += price(preventiveRestoration);
      if (shiftRate === 0) continue;
      ifShifted[j] = price(correctiveRestoration) - price(preventiveRestoration);
      ifSound[j] =
        longDelay > 0
          ? lower(ifShifted[j], -Math.expm1(-shiftRate * shortDelay), -Math.expm1(-shiftRate * longDelay))
          : 0;
      shifts[j] = -Math.expm1(-shiftRate * interval);
      holds[j++] = Math.exp(-shiftRate * interval);
    }

    const meanShares = meanBadShares!(interval);
    const perBadHour = unitCosts.shipped * pace;
    let running = 0;
    for (let s = size - 1; s >= 0; s--) {
      // An interval from s: what it leads to in later states, and the chance that it stays.
      let [later, stay, leak, ending] = [0, 1, 0, lower(perHour + perBadHour * badShares[s], shortDelay, longDelay)];
      for (let k = 0; k < layers.length; k++) {
        partial[k] = later;
        stays[k] = stay;
        ending += s & (1 << k) ? ifShifted[k] : ifSound[k];
        if (s & (1 << k)) continue;
        later = holds[k] * later + shifts[k] * layers[k][s | (1 << k)];
        leak += stay * shifts[k];
        stay *= holds[k];
      }
      const onward = interval * (perHour + perBadHour * meanShares[s]) + later;
      let sample = perSample + lower(perUnit + scrap.perBadUnit * badShares[s], smallest, largest);
      if (s === 0) sample += lower(machines.length * price(falseAlarm), loosest.alarm[0], tightest.alarm[0]);
      /** From a sample in s: this = sample + alarm·ending + pass·(onward + stay·this). */
      const under = ({ pass, alarm }: Rule): number =>
        (sample + alarm[s] * ending + pass[s] * onward) / (leak + stay * alarm[s]);
      const fromSample = s === 0 ? (sample + onward) / leak : Math.min(under(tightest), under(loosest));
      for (let k = 0; k < layers.length; k++) layers[k][s] = partial[k] + stays[k] * fromSample;
      running = onward + stay * fromSample;
    }
    return fixed + running;
  };
}
