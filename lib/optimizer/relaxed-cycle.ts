import type { Measures } from "../model/accounts";
import { standing } from "../model/inspection";
import type { Search } from "../scenario/types";
import type { Invariants } from "./invariants";

/**
 * The accounts of one imagined cycle, in which each count is whichever of its bounds flatters the plan. A plan beats a
 * target exactly when its cost, less the target times its length, is negative, and each choice lowers that balance.
 */
export class RelaxedCycle {
  private cost = 0;
  private downtime = 0;
  private leastDowntime = 0;

  constructor(
    private readonly invariants: Invariants,
    private readonly target: number,
  ) {}

  private costOf(work: Search): number {
    return work.time * work.costRate + standing(work) * this.invariants.lostPerHour;
  }

  /** From `fewest` to `most` of something that costs `cost`, and stops the line for `time`. */
  private add(cost: number, time: number, fewest: number, most: number): void {
    const count = cost < this.target * time ? most : fewest;
    this.cost += count * cost;
    this.downtime += count * time;
  }

  does(work: Search, fewest: number, most: number): void {
    this.add(this.costOf(work), standing(work), fewest, most);
    this.leastDowntime += fewest * standing(work);
  }

  /** `first` with a chance from `least` to `most`, and otherwise `second`. */
  doesEither(first: Search, second: Search, least: number, most: number): void {
    const longer = first.time - second.time;
    this.does(second, 1, 1);
    this.add(this.costOf(first) - this.costOf(second), longer, least, most);
    this.leastDowntime += longer * (longer > 0 ? least : most);
  }

  /**
   * From `fewest` to `most` samples, of from `smallest` to `largest` units. For each unit of sample size they hold
   * `bad` bad units, and `badShare` more for each sample.
   */
  inspects(smallest: number, largest: number, fewest: number, most: number, bad: number, badShare: number): void {
    const { line, setup, scrap } = this.invariants;
    const { inspection } = line.scenario;
    const time = standing(inspection);
    const each = this.costOf(inspection) + scrap.perUnit + scrap.perBadUnit * badShare;
    const samples = each < this.target * time ? most : fewest;
    this.add(samples * each + scrap.perBadUnit * bad, samples * time, smallest, largest);
    this.leastDowntime += smallest * fewest * time;
    if (setup.time > 0) this.does(setup, fewest, most);
  }

  /** Makes `best` at least as good as this cycle. */
  improve(best: { -readonly [K in keyof Measures]: number }, runTime: number, badHours: number): void {
    const { line, pace } = this.invariants;
    const cost = this.cost + line.scenario.unitCosts.shipped * pace * badHours;
    best.costRate = Math.min(best.costRate, cost / (runTime + this.downtime));
    best.availability = Math.max(best.availability, runTime / (runTime + this.leastDowntime));
    best.goodFraction = Math.max(best.goodFraction, 1 - badHours / runTime);
  }
}

export const worstMeasures = (timeToSignal: number): Measures => ({
  costRate: Infinity,
  availability: 0,
  goodFraction: -Infinity,
  timeToSignal,
});
