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
