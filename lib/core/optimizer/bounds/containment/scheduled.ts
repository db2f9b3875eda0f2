// The bounds on a node with containment and a schedule. The held units are convex in q, the probability of a shift in a cycle,
// so the units that are not held lie above a line less a chord.

import type { Cycle } from "../../../model/cycle";
import { type Corner, cycleOf } from "../corner";
import type { Invariants } from "../invariants";
import { atLeast, byTime, higher, type Plane, plus, scaled } from "../plane";
import type { RelaxedCycle } from "../relaxed-cycle";
import type { Counts } from "../scheduled-counts";
import {
  caughtPerUnit,
  chargeNetSamples,
  containmentCost,
  heldHours,
  leastProportionPassed,
  mostCaughtPerUnit,
  sortingPays,
} from "./sorting";

/** Bounds on what containment handles in a cycle, each on the side that costs less. */
export interface HeldCounts {
  /** The nonconforming hours that are held. */
  readonly held: Plane;
  /** The nonconforming units that the alarming sample catches, for each unit of N. */
  readonly caught: Plane;
  /** Where sorting pays, the nonconforming hours that are not held, and the true alarms. */
  readonly unheld?: Plane;
  readonly alarms?: Plane;
}

/** The held counts of a node, from its other counts at the same interval. */
export function heldCounts(invariants: Invariants, tightest: Corner, loosest: Corner, counts: Counts): HeldCounts {
  const {
    line: { model },
    productionRate,
    worst,
    delay,
  } = invariants;
  const { early, late, least, next, looseEarly, isUncut, q, reach, runTime, badHours, fewestAlarms, mostAlarms } =
    counts;
  const { interval, rest } = early;
  const [shortDelay, longDelay] = [delay(loosest.sampleSize), delay(counts.largest)];
  const { isOne } = counts;
  const tight = (samples: number): Cycle =>
    cycleOf(model, tightest, { interval, samples, rest, delay: shortDelay }, false);
  const first = isUncut ? least : tight(early.samples);
  const second = isOne ? first : isUncut ? next : tight(early.samples + 1);
  const last = isOne ? first : tight(late.samples);
  const chord = (count: (cycle: Cycle) => number): Plane => byTime(count(first), count(last));
  /** What each alarm adds is at least what the tightest rule's did, which is at most `most`. */
  const fromTightest = (count: (cycle: Cycle) => number, most: number): Plane =>
    plus(
      chord((cycle) => count(cycle) - most * cycle.trueAlarms),
      most,
      fewestAlarms,
    );
  if (!sortingPays(invariants)) {
    const most = mostCaughtPerUnit(loosest);
    const short = (most * looseEarly.trueAlarms - caughtPerUnit(looseEarly, loosest)) / q[0];
    return {
      held: fromTightest((cycle) => heldHours(invariants, cycle), worst * (interval + shortDelay)),
      caught: plus(scaled(mostAlarms, most), -short, q),
    };
  }
  const fraction = leastProportionPassed(invariants, interval);
  const beyondProportion = (cycle: Cycle): number =>
    cycle.badUnits / productionRate - fraction * (cycle.runTime - shortDelay * cycle.trueAlarms);
  const unheld = plus(
    plus(
      atLeast(beyondProportion(first), beyondProportion(second), reach),
      -1,
      chord((cycle) => heldHours(invariants, cycle)),
    ),
    fraction,
    plus(runTime, -longDelay, mostAlarms),
  );
  // A rule that misses one of the tightest rule's alarms runs on for at least the `rest` before the scheduled
  // restoration.
  const kept = (cycle: Cycle): number => cycle.runTime + (rest - shortDelay) * cycle.trueAlarms;
  const toRun = plus(atLeast(kept(first), kept(second), reach), -1, plus(runTime, -shortDelay, fewestAlarms));
  return {
    unheld,
    alarms: scaled(toRun, 1 / rest),
    held: plus(badHours, -1, higher(unheld, plus(badHours, -worst * (interval + longDelay), mostAlarms), runTime)),
    caught: fromTightest((cycle) => caughtPerUnit(cycle, tightest), mostCaughtPerUnit(tightest)),
  };
}

/**
 * Charges the samples and the sorting at corner `k` of a node, where there are `badHours` of nonconforming production. With
 * `isNet` the samples are set against the units that are not held.
 */
export function chargeHeld(
  invariants: Invariants,
  relaxed: RelaxedCycle,
  counts: Counts,
  sorted: HeldCounts,
  k: number,
  badHours: number,
  isNet: boolean,
): void {
  const { smallest, largest } = counts;
  const { interval } = counts.early;
  const fewest = counts.fewestSamples[k];
  const most = Math.max(counts.mostSamples[k], fewest);
  const hours = interval + invariants.delay(smallest);
  if (isNet) {
    chargeNetSamples(invariants, relaxed, { smallest, largest, interval }, fewest, most, sorted.unheld![k]);
    return relaxed.addCost(containmentCost(invariants, sorted.alarms![k] * hours, badHours - sorted.unheld![k]));
  }
  relaxed.addSamples(
    smallest,
    largest,
    fewest,
    most,
    counts.bad[k],
    counts.proportionPerSample,
    invariants.sorting!.perBadUnit * sorted.caught[k],
  );
  const alsoHeld = sortingPays(invariants) ? badHours - counts.badHours[k] : 0;
  relaxed.addCost(containmentCost(invariants, counts.fewestAlarms[k] * hours, sorted.held[k] + alsoHeld));
}
