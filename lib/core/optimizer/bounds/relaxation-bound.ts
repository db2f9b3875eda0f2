// The linear relaxation of a node with no schedule. Each count of a cycle lies above a straight line in the running time
// E[G], so the cost rate is lowest at an end of the range of E[G], or where two lines for one count cross.

import { MOST_REPAIRS, perUnitSampled } from "../../model/cycle";
import type { BoundedNode, CornerCycles } from "./corner-cycles";
import { finite } from "./invariants";
import { type Best, type RelaxedCycle, worstMeasures } from "./relaxed-cycle";

/** Adds the costs of the samples to a relaxed cycle with this running time and these nonconforming hours. */
export type SampleCharge = (runTime: number, badHours: number) => void;

/**
 * Of two lower bounds on a count, the one that is higher over the node's range of running times, taken at `runTime`. The
 * first is the line from `start` at the shortest running time, and the second is `steady` for each hour.
 */
function higherLine(
  start: number,
  slope: number,
  steady: number,
  { shortest, longest }: CornerCycles,
  runTime: number,
): number {
  const perHour = (start / shortest + (start + slope * (longest - shortest)) / longest) / 2;
  return perHour >= steady ? start + slope * (runTime - shortest) : steady * runTime;
}

/**
 * The first of two lower bounds on the nonconforming units, in hours of production. It holds because any time beyond the
 * tightest rule's comes after a shift. Model 2 drops cases, so there only its known fraction of shifted time counts.
 */
function badHoursFromTightest({ invariants }: BoundedNode, corners: CornerCycles, runTime: number): number {
  const { line, mildest, shiftRate } = invariants;
  const { leastBadHours, shortest, shiftedFraction } = corners;
  if (line.model.complete) return leastBadHours + mildest * (runTime - shortest);
  const inControl = line.model.proportionsNonconforming[0] / shiftRate;
  return inControl + higherLine(leastBadHours - inControl, 0, mildest * shiftedFraction, corners, runTime);
}

/**
 * The second bound, which is the higher one for long cycles. No cycle falls further short of the worst state than the loosest
 * rule's. In Model 2, all the running time beyond the most that can precede a shift is spent shifted.
 */
function badHoursOfLongCycle({ invariants }: BoundedNode, corners: CornerCycles, runTime: number): number {
  const { line, mildest, worst, shiftRate } = invariants;
  if (line.model.complete) return worst * runTime - corners.shortfall;
  return line.model.proportionsNonconforming[0] / shiftRate + mildest * (runTime - corners.beforeShift);
}

/** False alarms lie between the corners' counts, and every cycle has one true alarm. */
function chargeAlarms(
  { invariants: { prices } }: BoundedNode,
  { least, most }: CornerCycles,
  relaxed: RelaxedCycle,
): void {
  relaxed.addActivity(
    prices.falseAlarm,
    Math.min(least.falseAlarms, most.falseAlarms),
    Math.max(least.falseAlarms, most.falseAlarms),
  );
  relaxed.addActivity(prices.trueAlarm, 1, 1);
}

/**
 * A longer cycle gives machine `m` more time to shift, so its corrective restorations lie between the corners' counts. It
 * gets a preventive one otherwise, except in Model 2, whose probabilities do not sum to 1.
 */
function chargeRestoration(
  { invariants }: BoundedNode,
  { least, most }: CornerCycles,
  relaxed: RelaxedCycle,
  m: number,
): void {
  const { corrective, preventive } = invariants.prices.machines[m];
  if (invariants.line.model.complete)
    return relaxed.addEitherActivity(
      corrective,
      preventive,
      least.correctiveRestorations[m],
      most.correctiveRestorations[m],
    );
  relaxed.addActivity(corrective, least.correctiveRestorations[m], most.correctiveRestorations[m]);
  relaxed.addActivity(preventive, least.preventiveRestorations[m], most.preventiveRestorations[m]);
}

/**
 * With θ ≥ 1 the failure rate of machine `m` only rises after the first shift, so each further hour adds at least that rate.
 * By Jensen's inequality, a cycle of fixed length has the fewest minimal repairs if θ ≥ 1, and the most if θ ≤ 1.
 */
function chargeRepairs(
  node: BoundedNode,
  corners: CornerCycles,
  relaxed: RelaxedCycle,
  m: number,
  runTime: number,
): void {
  const { line, prices, repairsInControl, repairsPerLaterHour } = node.invariants;
  const { least, most, shortest, longest } = corners;
  const { shape, scale } = line.scenario.machines[m].failure;
  const slope = repairsPerLaterHour[m];
  const start = Math.max(least.minimalRepairs[m], repairsInControl[m] + slope * least.timeToSignal);
  const usesJensen = line.model.exact && (longest > 1.5 * shortest || node.needsMostRepairs);
  const steady = !usesJensen ? 0 : shape === 1 ? 1 / scale : finite((shortest / scale) ** shape / shortest);
  const fewest = higherLine(start, slope, shape >= 1 ? steady : 0, corners, runTime);
  const ceiling = usesJensen && shape <= 1 ? steady : Infinity;
  const mostRepairs = -higherLine(-most.minimalRepairs[m], 0, -ceiling, corners, runTime);
  relaxed.addActivity(prices.machines[m].repair, Math.min(fewest, MOST_REPAIRS), mostRepairs);
}

/**
 * Samples are the running time, less the delay, over h. Each sample beyond the tightest rule's finds the line shifted, so its
 * proportion nonconforming lies between the mildest and the worst. `credit` is taken off the cost of each unit of N.
 */
export function chargeSamples(
  node: BoundedNode,
  corners: CornerCycles,
  relaxed: RelaxedCycle,
  runTime: number,
  credit: number = 0,
): void {
  const { line, scrap, mildest, worst } = node.invariants;
  const { interval, smallest, largest, shortDelay, longDelay, least, most } = corners;
  const findingCosts = scrap.perBadUnit > 0;
  const perSample = line.model.exact ? (findingCosts ? mildest : worst) : 0;
  const found =
    line.model.exact || findingCosts
      ? perUnitSampled(least.badUnitsSampled, node.tightest) - perSample * least.samples
      : -higherLine(-most.badUnitsSampled / smallest, 0, -worst / interval, corners, runTime);
  const fewest = Math.max(0, (runTime - longDelay) / interval);
  relaxed.addSamples(smallest, largest, fewest, (runTime - shortDelay) / interval, found, perSample, credit);
}

/**
 * Measures at least as good as those of any plan in the node. `kinks` are further running times at which `charge`
 * changes slope.
 */
export function relaxationBound(
  node: BoundedNode,
  corners: CornerCycles,
  relaxed: RelaxedCycle,
  charge: SampleCharge,
  kinks: readonly number[] = [],
): Best {
  const { invariants } = node;
  const { line } = invariants;
  const { interval, least, most, shortest, longest, shiftedFraction } = corners;
  const latest = Math.max(most.timeToSignal, most.runTime * shiftedFraction);
  const best = worstMeasures(invariants, interval, node.tightest.sampleSize, least.timeToSignal, latest);
  function priceAt(runTime: number): void {
    chargeAlarms(node, corners, relaxed);
    for (let m = 0; m < line.scenario.machines.length; m++) {
      chargeRestoration(node, corners, relaxed, m);
      chargeRepairs(node, corners, relaxed, m, runTime);
    }
    const badHours = Math.max(
      badHoursFromTightest(node, corners, runTime),
      badHoursOfLongCycle(node, corners, runTime),
    );
    charge(runTime, badHours);
    relaxed.improve(best, runTime, badHours);
  }
  priceAt(shortest);
  priceAt(longest);
  const lead = badHoursFromTightest(node, corners, shortest) - badHoursOfLongCycle(node, corners, shortest);
  const lag = badHoursOfLongCycle(node, corners, longest) - badHoursFromTightest(node, corners, longest);
  if (lead * lag > 0) priceAt(shortest + (longest - shortest) * (lead / (lead + lag)));
  for (const kink of kinks) if (kink > shortest && kink < longest) priceAt(kink);
  return best;
}
