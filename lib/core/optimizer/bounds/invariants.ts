import type { Cycle, Rule } from "../../model/cycle";
import { worstStateShortfall } from "../../model/exact/model";
import { delayOf, scrapCosts, sortingCosts, unitsInTime } from "../../model/inspection";
import type { Line } from "../../model/line";
import { lineRate } from "../../model/shift-times";
import { sum } from "../../common/lists";
import { logGamma } from "../../common/gamma";
import { type Prices, pricesOf } from "./prices";

/** What holds on a line under every plan that signals in time. The bounds are built from these. */
export interface Invariants {
  readonly line: Line;
  /** Units per running hour. */
  readonly pace: number;
  readonly prices: Prices;
  /** The cost of an hour in which every unit made is bad, and shipped. */
  readonly perBadHour: number;
  /** Σλ */
  readonly shiftRate: number;
  readonly slowestShift: number;
  readonly latestSignal: number;
  readonly scrap: ReturnType<typeof scrapCosts>;
  readonly sorting: ReturnType<typeof sortingCosts>;
  delay(sampleSize: number): number;
  /** The most units that fit in a sample; or some lower number, if that already holds `sampleSize`. */
  room(sampleSize: number, interval: number): number;
  /** The line's share of bad units in its mildest shifted state, and in its worst. */
  readonly mildest: number;
  readonly worst: number;
  readonly shortfall: number;
  /** For each machine: repairs before the first shift, and the least that each later hour adds. */
  readonly repairsInControl: readonly number[];
  readonly repairsPerLaterHour: readonly number[];
  /** The same for hours after a true alarm, which also come after the first sample. */
  repairSlope(machine: number, interval: number): number;
  /** About how much downtime per running hour those two leave out, at the latest signal. It only steers effort. */
  readonly repairsLeftOut: number;
}

/** Keeps a count small enough to multiply by a price. */
export const finite = (count: number): number => Math.min(count, 1e200);

/** It goes on falling below a node's smallest N, where no plan fits: stopping there would put a kink beside the feasible range, and hide a dip. */
export const mostThatFit = ({ room }: Invariants, { sampleSize }: Rule, interval: number): number =>
  Math.max(0, Math.min(sampleSize, room(sampleSize, interval)));

/** The bad hours by which a cycle falls short of always being in the worst state. No tighter rule's falls shorter. */
export const shortfallOf = ({ worst, pace, shortfall }: Invariants, { runTime, badUnits }: Cycle): number =>
  Math.min(shortfall, worst * runTime * (1 + 1e-12) - badUnits / pace);

export function invariantsOf(line: Line, latestSignal: number, tolerance: number): Invariants {
  const { scenario, model } = line;
  const pace = lineRate(scenario);
  const shiftRate = sum(Array.from(scenario.machines, (machine) => machine.shiftRate));
  // E[(T/γ)^θ] for the exponential time T to the first shift. The mean failure rate at T is Σλ times as much.
  const repairsInControl = Array.from(scenario.machines, ({ failure: { shape, scale } }) =>
    model.exact ? finite(Math.exp(logGamma(shape + 1) - shape * Math.log(shiftRate * scale))) : 0,
  );
  const repairsPerLaterHour = Array.from(scenario.machines, ({ failure }, m) =>
    failure.shape >= 1 ? repairsInControl[m] * shiftRate : 0,
  );
  const inTime = unitsInTime(scenario);
  const late = shiftRate * latestSignal;
  const leftOut = Array.from(scenario.machines, ({ failure: { shape }, minimalRepair }, m) => {
    const growth = (1 + late) ** shape - 1 - (shape >= 1 ? shape * late : 0);
    return (growth * repairsInControl[m] * minimalRepair.time * shiftRate) / (1 + late);
  });
  return {
    line,
    pace,
    prices: pricesOf(scenario, pace * scenario.unitCosts.lostProduction),
    perBadHour: pace * scenario.unitCosts.shipped,
    shiftRate,
    slowestShift: Math.min(...scenario.machines.map((machine) => machine.shiftRate || Infinity)),
    latestSignal,
    scrap: scrapCosts(scenario),
    sorting: sortingCosts(scenario),
    delay: delayOf(scenario),
    room(sampleSize, interval) {
      const surely = Math.min((pace * interval) / 3.001, inTime(interval)); // u is at most 2h/3.
      return sampleSize < surely ? surely : line.capacity(interval) + tolerance;
    },
    mildest: Math.min(...model.badShares.slice(1)),
    worst: model.badShares[model.badShares.length - 1],
    shortfall: worstStateShortfall(scenario),
    repairsInControl,
    repairsLeftOut: late < Infinity ? sum(leftOut) : Infinity,
    repairsPerLaterHour,
    repairSlope(m, interval) {
      const { shape, scale } = scenario.machines[m].failure;
      const atFirstSample = model.exact && shape > 1 ? (shape / scale) * (interval / scale) ** (shape - 1) : 0;
      return Math.max(repairsPerLaterHour[m], Math.min(atFirstSample, 1e40));
    },
  };
}
