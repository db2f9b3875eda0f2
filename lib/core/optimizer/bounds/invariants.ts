import type { Cycle, Rule } from "../../model/cycle";
import { worstStateShortfall } from "../../model/exact/model";
import { delayOf, scrapCosts, unitsInTime } from "../../model/inspection";
import { type SortingCosts, sortingCosts } from "../../model/containment/costs";
import type { BoundedLine } from "../../model/line";
import { lineRate } from "../../model/shift-times";
import { sum } from "../../common/lists";
import { logGamma } from "../../common/gamma";
import { type Prices, pricesOf } from "./prices";

/** What holds on a line under every plan that signals in time. The bounds are built from these. */
export interface Invariants {
  readonly line: BoundedLine;
  /** g_s: the units made per running hour. */
  readonly productionRate: number;
  readonly prices: Prices;
  /** The cost of an hour in which every unit made is bad, and shipped. */
  readonly perBadHour: number;
  /** Σλ: the sum of the machines' shift rates. */
  readonly shiftRate: number;
  readonly slowestShift: number;
  readonly latestSignal: number;
  readonly scrap: ReturnType<typeof scrapCosts>;
  readonly sorting: SortingCosts | undefined;
  delay(sampleSize: number): number;
  /**
   * The most units that fit in a sample by (27.4), and by the search's range. To save work it may give a lower
   * number, if that already holds `sampleSize`.
   */
  room(sampleSize: number, interval: number): number;
  /** The line's proportion nonconforming in its mildest shifted state, and in its worst. */
  readonly mildest: number;
  readonly worst: number;
  readonly shortfall: number;
  /**
   * For each machine, the minimal repairs before the first shift. The next field has the least that each later hour
   * adds.
   */
  readonly repairsInControl: readonly number[];
  readonly repairsPerLaterHour: readonly number[];
  /** The least minimal repairs of a machine in an hour after the first sample. */
  repairSlope(machine: number, interval: number): number;
  /**
   * An estimate of the downtime per running hour that the straight lines for repairs leave out. It only steers the
   * search's effort.
   */
  readonly repairsLeftOut: number;
}

/** Keeps a count small enough to multiply by a price. */
export const finite = (count: number): number => Math.min(count, 1e200);

/**
 * The largest sample of a node that fits an interval. It goes on falling below the node's smallest N, where no plan
 * fits. Stopping there would put a kink beside the feasible range, and hide a dip.
 */
export const mostThatFit = ({ room }: Invariants, { sampleSize }: Rule, interval: number): number =>
  Math.max(0, Math.min(sampleSize, room(sampleSize, interval)));

/**
 * The nonconforming hours by which a cycle falls short of always being in the worst state. No tighter rule's shortfall
 * is larger.
 */
export const shortfallOf = ({ worst, productionRate, shortfall }: Invariants, { runTime, badUnits }: Cycle): number =>
  Math.min(shortfall, worst * runTime * (1 + 1e-12) - badUnits / productionRate);

/**
 * The invariants of a line, for plans whose ATS is at most `latestSignal`, and which inspect at most `inspectionRate`
 * units in a running hour.
 */
export function invariantsOf(
  line: BoundedLine,
  latestSignal: number,
  tolerance: number,
  inspectionRate: number = Infinity,
): Invariants {
  const { scenario, model } = line;
  const productionRate = lineRate(scenario);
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
    productionRate,
    prices: pricesOf(scenario, productionRate * scenario.unitCosts.lostProduction),
    perBadHour: productionRate * scenario.unitCosts.shipped,
    shiftRate,
    slowestShift: Math.min(...scenario.machines.map((machine) => machine.shiftRate || Infinity)),
    latestSignal,
    scrap: scrapCosts(scenario),
    sorting: sortingCosts(scenario),
    delay: delayOf(scenario),
    room(sampleSize, interval) {
      const surely = Math.min((productionRate * interval) / 3.001, inTime(interval)); // The position u of a shift is at most 2h/3.
      return Math.min(sampleSize < surely ? surely : line.capacity(interval) + tolerance, inspectionRate * interval);
    },
    mildest: Math.min(...model.proportionsNonconforming.slice(1)),
    worst: model.proportionsNonconforming[model.proportionsNonconforming.length - 1],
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
