// A node's two corners. The probability of an alarm rises with N and falls with r, in every state. So at one h, every pair
// in a node lies between its tightest corner (largest N, smallest r) and its loosest one.
//
// Run any two rules on the same shifts and the same random numbers, and the tighter one ends the cycle no later. So running
// time, time to signal, nonconforming units, those found per unit of N, repairs and corrective restorations are least at the
// tightest corner and most at the loosest. False alarms and preventive restorations go the other way. Inspection errors keep
// that order, and the delay after an alarm is taken at the smallest and the largest N.
//
// The paper's models cut some sums short, which breaks that argument for those sums. But each is a sum of positive terms in
// the probabilities of passing and of alarming. Taking one probability from each corner bounds it from below, and swapping
// them bounds it from above.

import { type Cycle, type Model, type Rule, ruleOf, type Timing } from "../../model/cycle";

/** A rule at the corner of a node. Each half of the node shares one, and asks for many of the same cycles. */
export interface Corner extends Rule {
  readonly known: { readonly timing: Timing; readonly withRepairs: boolean; readonly cycle: Cycle }[];
}

const MOST_KNOWN = 48;

/** The rule (N, r) as a corner, with no cycle worked out yet. */
export function cornerOf(model: Model, sampleSize: number, acceptanceNumber: number): Corner {
  const { pass, alarm, caught } = ruleOf(model, sampleSize, acceptanceNumber);
  return { sampleSize, acceptanceNumber, pass, alarm, caught, known: [] };
}

/** A corner's cycle at one timing, from its cache or else from `model.cycleAt`. */
export function cycleOf(model: Model, corner: Corner, timing: Timing, withRepairs: boolean): Cycle {
  const { known } = corner;
  for (let i = known.length - 1; i >= 0; i--) {
    const { interval, samples, rest, delay } = known[i].timing;
    const same =
      interval === timing.interval && samples === timing.samples && rest === timing.rest && delay === timing.delay;
    // A cycle with repairs would also serve, but would put a step into the scores of a node that leaves them out.
    if (same && known[i].withRepairs === withRepairs) return known[i].cycle;
  }
  const cycle = model.cycleAt!(corner, timing, withRepairs);
  if (known.push({ timing, withRepairs, cycle }) > MOST_KNOWN) known.splice(0, MOST_KNOWN / 2);
  return cycle;
}
