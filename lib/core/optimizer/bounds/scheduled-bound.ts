// What no plan in a node can beat at one interval, when a schedule may end the cycle. docs/optimizer.md has the argument.

import { MOST_REPAIRS } from "../../model/cycle";
import type { Corner } from "./corner";
import type { Incumbent } from "../incumbent";
import { LARGEST_COST, repairsPay } from "./lower-bound";
import { type Best, hasNetBound, RelaxedCycle, worstMeasures } from "./relaxed-cycle";
import { type Counts, scheduledCounts, type Schedules } from "./scheduled-counts";
import { stoppingBound } from "./stopping-bound";

/** With fewer samples than this, one schedule is too far from the next for the stopping bound over a range to be smooth in h. */
const FEWEST_SMOOTH = 8;
/** Following ages for more samples than this costs more than it saves. */
const FARTHEST = 2000;

/** Any mixture of two bounds is a bound. Each is given at four corners, and the best mixture has two corners level. */
function bestMixture(costs: Float64Array, lengths: Float64Array, target: number): number {
  const balance = (i: number): number => costs[i] - target * lengths[i];
  let best = -Infinity;
  for (let a = 0; a < 4; a++)
    for (let b = a; b < 4; b++) {
      const gap = balance(a) - balance(b);
      const share = a === b ? 1 : gap / (gap - balance(a + 4) + balance(b + 4));
      if (!(share > 0 && share <= 1) || (a === b && a > 0)) continue;
      let lowest = Infinity;
      for (let k = 0; k < 4; k++)
        lowest = Math.min(lowest, target + ((1 - share) * balance(k) + share * balance(k + 4)) / lengths[k]);
      if (lowest > best) best = lowest;
    }
  return best;
}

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
  const smallest = loosest.sampleSize;
  const relaxed = new RelaxedCycle(invariants, target);
  const [costs, lengths] = [new Float64Array(8), new Float64Array(8)];

  /** Prices the node's four corners. Bad hours and repairs come from the rule that `way` names, and "net" is containment's second bound. */
  function price(best: Best, counts: Counts, way: "tightest" | "loosest" | "net"): Best {
    const { largest, inControl, fewestAlarms, sorted } = counts;
    const { interval } = counts.early;
    const held = interval + delay(smallest);
    const isLoose = way === "loosest";
    const badHours = isLoose ? counts.badFromLoosest : counts.badHours;
    for (let k = 0; k < 4; k++) {
      const fewest = counts.fewestSamples[k];
      const most = Math.max(counts.mostSamples[k], fewest);
      if (way === "net") {
        relaxed.inspectsNet(smallest, largest, fewest, most, interval, sorted!.unheld![k]);
        relaxed.sorts(sorted!.alarms![k] * held, badHours[k] - sorted!.unheld![k]);
      } else {
        relaxed.inspects(
          smallest,
          largest,
          fewest,
          most,
          counts.bad[k],
          counts.badShare,
          sorted ? sorted.caught[k] : 0,
        );
        const alsoHeld = hasNetBound(invariants) ? badHours[k] - counts.badHours[k] : 0;
        if (sorted) relaxed.sorts(fewestAlarms[k] * held, sorted.held[k] + alsoHeld);
      }
      relaxed.does(prices.falseAlarm, inControl[k] * loosest.alarm[0], inControl[k] * tightest.alarm[0]);
      relaxed.does(prices.trueAlarm, fewestAlarms[k], counts.mostAlarms[k]);
      for (let m = 0; m < counts.upkeep.length; m++) {
        const { corrective, preventive, repair } = prices.machines[m];
        const { fewestCorrective, mostCorrective, fewestRepairs, repairsFromLoosest, mostRepairs } = counts.upkeep[m];
        const repairs = (isLoose ? repairsFromLoosest : fewestRepairs)[k];
        relaxed.doesEither(corrective, preventive, fewestCorrective[k], mostCorrective[k]);
        relaxed.does(repair, Math.min(repairs, MOST_REPAIRS), Math.min(mostRepairs[k], MOST_REPAIRS));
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
    const balance = stoppingBound(invariants).scheduled(
      target,
      interval,
      tightest,
      loosest,
      largest,
      fewest,
      late.samples,
      horizon,
    );
    return Math.min(target + balance / runTime[0], LARGEST_COST);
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
    const best = price({ ...worst, lasting: counts.lasting }, counts, "tightest");
    const raiseTo = (costRate: number): void => {
      if (costRate > best.costRate) best.costRate = costRate;
    };
    if (target > -Infinity) {
      price({ ...worst }, counts, "loosest");
      raiseTo(bestMixture(costs, lengths, target));
    }
    if (hasNetBound(invariants)) raiseTo(price(worst, counts, "net").costRate);
    if (canStop) raiseTo(byStopping(counts));
    return best;
  };
}
