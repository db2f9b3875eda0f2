// What no plan in a node can beat at one interval, when a schedule may end the cycle. docs/optimizer.md has the argument.
//
// A cycle is its time in control, which depends on T alone, and with chance q = 1 − e^(−ΛT) a spell after the first
// shift. Each count of a spell is least under the tightest rule, most under the loosest, and convex in q.

import { type Cycle, MOST_REPAIRS, type Timing, timingOf } from "../model/cycle";
import { caughtShare, heldHours, leastShareLetGo, mostCaughtShare } from "./containment-bound";
import { type Corner, cycleOf } from "./corner";
import { finite, type Invariants, mostThatFit } from "./invariants";
import { repairsPay } from "./lower-bound";
import { type Best, hasNetBound, RelaxedCycle, worstMeasures } from "./relaxed-cycle";

/** For each interval, the node's earliest T and its latest, which may be Infinity. Unless they are one, both are whole intervals. */
export type Schedules = (interval: number) => readonly [earliest: number, latest: number];

/** A count at the four corners of the node: the earliest T and then the latest, each with its shortest and its longest spells. */
type Plane = readonly [number, number, number, number];

const byTime = (first: number, last: number): Plane => [first, first, last, last];
const scaled = (a: Plane, factor: number): Plane => [a[0] * factor, a[1] * factor, a[2] * factor, a[3] * factor];
/** a + factor·b + constant */
const plus = (a: Plane, factor: number, b: Plane, constant: number = 0): Plane => [
  a[0] + factor * b[0] + constant,
  a[1] + factor * b[1] + constant,
  a[2] + factor * b[2] + constant,
  a[3] + factor * b[3] + constant,
];
const NONE = byTime(0, 0);
/** Of two lower bounds, the one that is higher for each hour of running time. */
const higher = (a: Plane, b: Plane, hours: Plane): Plane =>
  (a[0] - b[0]) / hours[0] + (a[1] - b[1]) / hours[1] + (a[2] - b[2]) / hours[2] + (a[3] - b[3]) / hours[3] >= 0
    ? a
    : b;
/** A convex count lies above the line through its first two values. The latest T is `reach` such steps on. */
const atLeast = (first: number, second: number, reach: number): Plane =>
  byTime(first, first + reach * (second - first));
/** And below its chord, or below so much for each spell. */
const atMost = (first: number, last: number, perSpell: number, q: Plane): Plane =>
  first / q[0] + last / q[2] <= 2 * perSpell ? byTime(first, last) : scaled(q, perSpell);

const failureRate = (shape: number, scale: number, age: number): number =>
  shape === 1 ? 1 / scale : age === Infinity ? 0 : (shape * finite((age / scale) ** shape)) / age;

export function scheduledBound(
  invariants: Invariants,
  tightest: Corner,
  loosest: Corner,
  schedules: Schedules,
  costToBeat: number,
): (interval: number) => Best {
  const { line, pace, prices, shiftRate, mildest, worst, sorting, delay } = invariants;
  const { model } = line;
  const { machines } = line.scenario;
  const target = costToBeat === Infinity ? -Infinity : costToBeat;
  const needsMost = repairsPay(invariants, target);
  const badShare = invariants.scrap.perBadUnit > 0 ? mildest : worst;
  const smallest = loosest.sampleSize;
  const shortDelay = delay(smallest);
  const relaxed = new RelaxedCycle(invariants, target);
  const shiftChance = (hours: number): number => -Math.expm1(-shiftRate * hours);
  const calmSamples = (samples: number, interval: number): number =>
    shiftChance(samples * interval) / Math.expm1(shiftRate * interval);
  const badBeyondShare = (cycle: Cycle): number =>
    cycle.badUnitsSampled / (tightest.sampleSize || 1) - badShare * cycle.samples;

  /** A delay can carry an alarm past T. So that it cannot matter, the least cycles leave out the samples that are `tooLate`. */
  function cutAtT({ interval, rest }: Timing, samples: number, tooLate: number, withRepairs: boolean): Cycle {
    const dropped = Math.min(samples, tooLate);
    const timing = { interval, samples: samples - dropped, rest: rest + dropped * interval, delay: shortDelay };
    const cycle = cycleOf(model, tightest, timing, withRepairs);
    if (dropped === 0) return cycle;
    const calm = calmSamples(samples, interval) - calmSamples(timing.samples, interval);
    const bad = calm * tightest.sampleSize * model.badShares[0];
    return { ...cycle, samples: cycle.samples + calm, badUnitsSampled: cycle.badUnitsSampled + bad };
  }

  return (interval) => {
    const largest = mostThatFit(invariants, tightest, interval);
    const longDelay = delay(largest);
    const { 0: earliest, 1: latest } = schedules(interval);
    const early = timingOf(interval, earliest, 0);
    const late = timingOf(interval, latest === Infinity ? undefined : latest, 0);
    const { rest } = early;
    const isOne = earliest === latest;
    const tooLate = Math.max(0, Math.ceil((shortDelay - rest) / interval));
    const least = cutAtT(early, early.samples, tooLate, true);
    const next = isOne ? least : cutAtT(early, early.samples + 1, tooLate, false);
    const tightEarly = tooLate === 0 ? least : cycleOf(model, tightest, early, false);
    // The loose corner's last interval is stretched to hold its delay.
    const stretch = Math.max(0, longDelay - rest);
    const loose = ({ samples }: Timing): Cycle =>
      cycleOf(model, loosest, { interval, samples, rest: rest + stretch, delay: longDelay }, needsMost);
    const mostAlarmsLate =
      isOne || latest === Infinity || tightest === loosest ? undefined : cycleOf(model, tightest, late, false);
    const looseEarly = loose(early);
    const most = isOne ? looseEarly : loose(late);
    const tightLate = mostAlarmsLate ?? (isOne ? tightEarly : most);

    const q = byTime(shiftChance(earliest), shiftChance(latest));
    const reach = isOne ? 0 : shiftChance(latest - earliest) / shiftChance(interval);
    const shortest = atLeast(least.runTime, next.runTime, reach);
    const spells = atMost(
      looseEarly.timeToSignal * (stretch > 0 ? shiftChance(earliest + stretch) : q[0]),
      most.timeToSignal * (stretch > 0 ? shiftChance(latest + stretch) : q[2]),
      Math.min(invariants.latestSignal, 1e100),
      q,
    );
    const longest = plus(spells, 1 / shiftRate, q);
    const runTime: Plane = [
      shortest[0],
      Math.max(shortest[1], longest[1]),
      shortest[2],
      Math.max(shortest[3], longest[3]),
    ];
    /** Running time that the tightest rule's spells do not have. */
    const later = plus(runTime, -1, shortest);
    const inControl = byTime(calmSamples(early.samples, interval), calmSamples(late.samples, interval));

    const fewestAlarms = scaled(q, looseEarly.trueAlarms / q[0]);
    const mostAlarms = byTime(tightEarly.trueAlarms, tightLate.trueAlarms);
    const badHours = higher(
      plus(atLeast(least.badUnits / pace, next.badUnits / pace, reach), mildest, later),
      plus(NONE, worst, runTime, -invariants.shortfall),
      runTime,
    );
    // The running time is the samples' intervals, then the delay or else the rest.
    const byLength = scaled(
      plus(runTime, rest - longDelay, rest > longDelay ? fewestAlarms : mostAlarms, -rest),
      1 / interval,
    );
    const mostSamples = scaled(
      plus(runTime, rest - shortDelay, rest > shortDelay ? mostAlarms : fewestAlarms, -rest),
      1 / interval,
    );
    const tightSamples = atLeast(least.samples, next.samples, reach);
    const fewestSamples = byLength.every((count) => count > 0) ? higher(byLength, tightSamples, runTime) : tightSamples;
    const bad = atLeast(badBeyondShare(least), badBeyondShare(next), reach);

    /** The bad hours that are held, and what the alarming sample catches, each bounded on the side that costs less. */
    function containment(findingPays: boolean): { held: Plane; caught: Plane; unheld?: Plane; alarms?: Plane } {
      const tight = (samples: number): Cycle =>
        cycleOf(model, tightest, { interval, samples, rest, delay: shortDelay }, false);
      const first = tooLate === 0 ? least : tight(early.samples);
      const second = tooLate === 0 || isOne ? (isOne ? first : next) : tight(early.samples + 1);
      const last = isOne ? first : tight(late.samples);
      const chord = (count: (cycle: Cycle) => number): Plane => byTime(count(first), count(last));
      /** What each alarm adds is at least what the tightest rule's did, which is at most `most`. */
      const fromTightest = (count: (cycle: Cycle) => number, most: number): Plane =>
        plus(
          chord((cycle) => count(cycle) - most * cycle.trueAlarms),
          most,
          fewestAlarms,
        );
      if (!findingPays) {
        const most = mostCaughtShare(loosest);
        const short = (most * looseEarly.trueAlarms - caughtShare(looseEarly, loosest)) / q[0];
        return {
          held: fromTightest((cycle) => heldHours(invariants, cycle), worst * (interval + shortDelay)),
          caught: plus(scaled(mostAlarms, most), -short, q),
        };
      }
      const share = leastShareLetGo(invariants, interval);
      const beyondShare = (cycle: Cycle): number =>
        cycle.badUnits / pace - share * (cycle.runTime - shortDelay * cycle.trueAlarms);
      const unheld = plus(
        plus(
          atLeast(beyondShare(first), beyondShare(second), reach),
          -1,
          chord((cycle) => heldHours(invariants, cycle)),
        ),
        share,
        plus(runTime, -longDelay, mostAlarms),
      );
      // A rule that misses one of the tightest rule's alarms runs on for the rest, at the least.
      const kept = (cycle: Cycle): number => cycle.runTime + (rest - shortDelay) * cycle.trueAlarms;
      const toRun = plus(atLeast(kept(first), kept(second), reach), -1, plus(runTime, -shortDelay, fewestAlarms));
      return {
        unheld,
        alarms: scaled(toRun, 1 / rest),
        held: plus(badHours, -1, higher(unheld, plus(badHours, -worst * (interval + longDelay), mostAlarms), runTime)),
        caught: fromTightest((cycle) => caughtShare(cycle, tightest), mostCaughtShare(tightest)),
      };
    }
    const sorted = sorting && containment(sorting.perBadUnit < 0);

    const sincePlanned = plus(NONE, 1, shortest, -shortest[0]);
    const upkeep = [];
    for (let m = 0; m < machines.length; m++) {
      const { shape, scale } = machines[m].failure;
      const pastT = failureRate(shape, scale, shape >= 1 ? earliest : latest + stretch);
      const inSpell = shape > 1 ? failureRate(shape, scale, interval) : pastT;
      const fromCorner = plus(scaled(sincePlanned, pastT), inSpell, later, least.minimalRepairs[m]);
      // By Jensen's inequality, a cycle of fixed length has the fewest repairs if θ ≥ 1, and the most if θ ≤ 1.
      const steady = scaled(runTime, failureRate(shape, scale, runTime[0]) / shape);
      const top = byTime((shape >= 1 ? looseEarly : most).minimalRepairs[m], most.minimalRepairs[m]);
      upkeep.push({
        fewestCorrective: atLeast(least.correctiveRestorations[m], next.correctiveRestorations[m], reach),
        mostCorrective: atMost(looseEarly.correctiveRestorations[m], most.correctiveRestorations[m], 1, q),
        fewestRepairs: shape >= 1 ? higher(fromCorner, steady, runTime) : fromCorner,
        mostRepairs: shape <= 1 && higher(steady, top, runTime) === top ? steady : top,
      });
    }

    const best = worstMeasures(invariants, interval, tightest.sampleSize, least.timeToSignal, most.timeToSignal);
    const net = hasNetBound(invariants) && { ...best };
    for (let i = 0; i < (net ? 8 : 4); i++) {
      const k = i % 4;
      const [fewest, most] = [fewestSamples[k], Math.max(mostSamples[k], fewestSamples[k])];
      if (i < 4) {
        relaxed.inspects(smallest, largest, fewest, most, bad[k], badShare, sorted ? sorted.caught[k] : 0);
        if (sorted) relaxed.sorts(fewestAlarms[k] * (interval + shortDelay), sorted.held[k]);
      } else {
        relaxed.inspectsNet(smallest, largest, fewest, most, interval, sorted!.unheld![k]);
        relaxed.sorts(sorted!.alarms![k] * (interval + shortDelay), badHours[k] - sorted!.unheld![k]);
      }
      relaxed.does(prices.falseAlarm, inControl[k] * loosest.alarm[0], inControl[k] * tightest.alarm[0]);
      relaxed.does(prices.trueAlarm, fewestAlarms[k], mostAlarms[k]);
      for (let m = 0; m < machines.length; m++) {
        const { corrective, preventive, repair } = prices.machines[m];
        const { fewestCorrective, mostCorrective, fewestRepairs, mostRepairs } = upkeep[m];
        relaxed.doesEither(corrective, preventive, fewestCorrective[k], mostCorrective[k]);
        relaxed.does(repair, Math.min(fewestRepairs[k], MOST_REPAIRS), Math.min(mostRepairs[k], MOST_REPAIRS));
      }
      relaxed.improve(net && i >= 4 ? net : best, runTime[k], badHours[k]);
    }
    if (net && net.costRate > best.costRate) best.costRate = net.costRate;
    return best;
  };
}
