// The bound of branch and bound for a node whose cycles a scheduled restoration may end. It is the best of a linear
// relaxation and an optimal-stopping bound.
//
// The node's plans lie in a quadrilateral of running time and q, the probability of a shift in a cycle. Each count
// lies above a plane there, so the Dinkelbach objective is lowest at one of the four corners. Nonconforming units and
// repairs each have a second plane, exact at the loosest rule, and any mixture of the two bounds is a bound.
//
// The stopping bound works back from T, with each machine's repairs at its exact age. Past eight times the loosest
// rule's mean cycle, or 2,000 samples, each state may instead stop when it likes. It is not used with containment, or
// with both a delay and a repair that lowers the objective.

import { MOST_REPAIRS } from "../../model/cycle";
import type { Corner } from "./corner";
import type { Incumbent } from "../incumbent";
import { chargeHeld, type HeldCounts, heldCounts } from "./containment/scheduled";
import { sortingPays } from "./containment/sorting";
import { repairsPay } from "./corner-cycles";
import { type Best, LARGEST_COST, RelaxedCycle, worstMeasures } from "./relaxed-cycle";
import { type Counts, scheduledCounts, type Schedules } from "./scheduled-counts";
import { stoppingBound } from "./stopping-bound";

/** With fewer samples than this, one schedule is too far from the next for the stopping bound over a range to be smooth in h. */
const FEWEST_SMOOTH = 8;
/**
 * The most samples for which the stopping bound follows the machines' ages. More would cost more time than they save.
 */
const FARTHEST = 2000;

/**
 * The best convex combination of two bounds, which is itself a bound. Each is given at four corners, and the best
 * combination makes two corners equal.
 */
function bestMixture(costs: Float64Array, lengths: Float64Array, target: number): number {
  const objective = (i: number): number => costs[i] - target * lengths[i];
  let best = -Infinity;
  for (let a = 0; a < 4; a++)
    for (let b = a; b < 4; b++) {
      const gap = objective(a) - objective(b);
      const fraction = a === b ? 1 : gap / (gap - objective(a + 4) + objective(b + 4));
      if (!(fraction > 0 && fraction <= 1) || (a === b && a > 0)) continue;
      let lowest = Infinity;
      for (let k = 0; k < 4; k++)
        lowest = Math.min(lowest, target + ((1 - fraction) * objective(k) + fraction * objective(k + 4)) / lengths[k]);
      if (lowest > best) best = lowest;
    }
  return best;
}

/** For each interval, measures at least as good as those of any plan in a node with a schedule. */
export function scheduledBound(
  incumbent: Pick<Incumbent, "invariants" | "costToBeat" | "countSteps">,
  tightest: Corner,
  loosest: Corner,
  schedules: Schedules,
): (interval: number) => Best {
  const { invariants, costToBeat } = incumbent;
  const { prices, sorting, delay } = invariants;
  const target = costToBeat === Infinity ? -Infinity : costToBeat;
  const needsMost = repairsPay(invariants, target);
  const countsAt = scheduledCounts(invariants, tightest, loosest, schedules, needsMost);
  const canStop = target > -Infinity && !sorting && !(needsMost && delay(tightest.sampleSize) > 0);
  const relaxed = new RelaxedCycle(invariants, target);
  const [costs, lengths] = [new Float64Array(8), new Float64Array(8)];

  /** Prices the node's four corners. Nonconforming hours and repairs come from the rule that `way` names. */
  function price(best: Best, counts: Counts, held: HeldCounts | undefined, way: "tightest" | "loosest" | "net"): Best {
    const { smallest, largest, inControl, fewestAlarms, fewestSamples, mostSamples } = counts;
    const isLoose = way === "loosest";
    const badHours = isLoose ? counts.badFromLoosest : counts.badHours;
    for (let k = 0; k < 4; k++) {
      if (held) chargeHeld(invariants, relaxed, counts, held, k, badHours[k], way === "net");
      else
        relaxed.addSamples(
          smallest,
          largest,
          fewestSamples[k],
          Math.max(mostSamples[k], fewestSamples[k]),
          counts.bad[k],
          counts.proportionPerSample,
          0,
        );
      relaxed.addActivity(prices.falseAlarm, inControl[k] * loosest.alarm[0], inControl[k] * tightest.alarm[0]);
      relaxed.addActivity(prices.trueAlarm, fewestAlarms[k], counts.mostAlarms[k]);
      for (let m = 0; m < counts.upkeep.length; m++) {
        const { corrective, preventive, repair } = prices.machines[m];
        const { fewestCorrective, mostCorrective, fewestRepairs, repairsFromLoosest, mostRepairs } = counts.upkeep[m];
        const repairs = (isLoose ? repairsFromLoosest : fewestRepairs)[k];
        relaxed.addEitherActivity(corrective, preventive, fewestCorrective[k], mostCorrective[k]);
        relaxed.addActivity(repair, Math.min(repairs, MOST_REPAIRS), Math.min(mostRepairs[k], MOST_REPAIRS));
      }
      relaxed.improve(best, counts.runTime[k], badHours[k]);
      costs[isLoose ? k + 4 : k] = relaxed.lastCost;
      lengths[isLoose ? k + 4 : k] = relaxed.lastLength;
    }
    return best;
  }

  function byStopping({ early, late, largest, most, runTime }: Counts): number {
    const { interval } = early;
    const isOne = early.samples === late.samples;
    const isSmooth = isOne || late.samples === Infinity || early.samples >= FEWEST_SMOOTH;
    if (!isSmooth || Math.abs(early.rest - interval) >= 1e-8 * interval) return -Infinity;
    const horizon = Math.min(
      late.samples === Infinity ? early.samples : late.samples,
      Math.ceil(8 * most.samples),
      FARTHEST,
    );
    incumbent.countSteps(horizon);
    // A parabola needs three schedules.
    const fewest = isOne ? early.samples : Math.min(early.samples, late.samples - 2);
    const objective = stoppingBound(invariants).scheduled(
      target,
      interval,
      tightest,
      loosest,
      largest,
      fewest,
      late.samples,
      horizon,
    );
    return Math.min(target + objective / runTime[0], LARGEST_COST);
  }

  return (interval) => {
    const counts = countsAt(interval);
    incumbent.countSteps(200 + 4 * Math.min(counts.early.samples, 30 * counts.most.samples));
    const worst = worstMeasures(
      invariants,
      interval,
      tightest.sampleSize,
      counts.least.timeToSignal,
      counts.most.timeToSignal,
    );
    const held = sorting && heldCounts(invariants, tightest, loosest, counts);
    const best = price({ ...worst, lasting: counts.lasting }, counts, held, "tightest");
    const raiseTo = (costRate: number): void => {
      if (costRate > best.costRate) best.costRate = costRate;
    };
    if (target > -Infinity) {
      price({ ...worst }, counts, held, "loosest");
      raiseTo(bestMixture(costs, lengths, target));
    }
    if (sortingPays(invariants)) raiseTo(price(worst, counts, held, "net").costRate);
    if (canStop) raiseTo(byStopping(counts));
    return best;
  };
}
