// Model 2 counts only the cycles of Case III, in which one machine shifts and the alarm comes before the other does. This
// file bounds those cycles over a range of rules, for each machine that may be the one to shift.

import type { Order, ShiftTimes } from "./closed-forms";

/**
 * For each machine, a lower bound on the mean of `weights[j − 1]` over the cycles of one order, where j is a cycle's
 * number of samples and the weight of a later j is 0, as in equation (18).
 *
 * Under the tightest rule, j is the sum of two geometric counts, before and after the shift. A looser rule adds a
 * third count, which is independent of them. The weights rise with j, so each cycle weighs at least what it did under
 * the tightest rule, provided that the third count does not carry it past the last weight.
 */
export function leastMeanWeights(
  { Qin }: ShiftTimes,
  tightest: Order,
  loosest: Order,
  [first, second]: readonly Float64Array[],
): number[] {
  // These are the probabilities that each of the three counts ends at a given sample.
  const [shifts, endsTight, endsLoose] = [1 / (1 + Qin), 1 / tightest.Q, 1 / loosest.Q];
  let [shiftsNow, probability] = [shifts, 0];
  // For each machine: the weight of all cycles, of those still in their third count, and of those that have ended it.
  let [all1, running1, ended1, all2, running2, ended2] = [0, 0, 0, 0, 0, 0];
  for (let j = 0; j < first.length; j++) {
    probability = probability * (1 - endsTight) + shiftsNow * endsTight;
    shiftsNow *= Qin * shifts;
    all1 += first[j] * probability;
    all2 += second[j] * probability;
    ended1 += running1 * endsLoose;
    ended2 += running2 * endsLoose;
    running1 = running1 * (1 - endsLoose) + first[j] * probability;
    running2 = running2 * (1 - endsLoose) + second[j] * probability;
  }
  const addsNothing = tightest.Q / loosest.Q;
  return [addsNothing * all1 + (1 - addsNothing) * ended1, addsNothing * all2 + (1 - addsNothing) * ended2];
}
