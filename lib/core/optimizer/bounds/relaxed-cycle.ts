import type { Measures } from "../../model/accounts";
import type { Invariants } from "./invariants";
import type { Price } from "./prices";

/** Cost rates are cut to this, since the search over h takes their slopes. */
export const LARGEST_COST = 1e250;

/** The best measures that any plan in a node can reach. */
export type Best = { -readonly [K in keyof Measures]: number } & {
  /**
   * The bounds have a kink where the node's largest sample just fits, and one where its loosest rule just meets the
   * limit on ATS. `unfit` and `late` are 0 at those kinks.
   */
  readonly unfit: number;
  readonly late: number;
  /** The fraction of the tightest rule's cycles that last until the node's earliest schedule. It only steers the search. */
  lasting: number;
  /** How far the corners' samples and false alarms differ, as a fraction. It also only steers the search. */
  spread: number;
};

/**
 * The accounts of a relaxed cycle, in which each count takes whichever of its bounds favours the plan. Each choice
 * lowers the Dinkelbach objective, cost − target × time, so no real plan in the node does better.
 */
export class RelaxedCycle {
  private cost = 0;
  private downtime = 0;
  private leastDowntime = 0;
  /** The whole cost and length of the cycle that `improve` last closed. */
  lastCost = 0;
  lastLength = 0;

  constructor(
    private readonly invariants: Invariants,
    private readonly target: number,
  ) {}

  /** Adds between `fewest` and `most` of an activity that costs `cost` and stops the line for `time`. */
  private add(cost: number, time: number, fewest: number, most: number): void {
    const count = cost < this.target * time ? most : fewest;
    this.cost += count * cost;
    this.downtime += count * time;
  }

  addActivity({ cost, time }: Price, fewest: number, most: number): void {
    this.add(cost, time, fewest, most);
    this.leastDowntime += fewest * time;
  }

  /** Adds `first` with a probability between `least` and `most`, and otherwise `second`. */
  addEitherActivity(first: Price, second: Price, least: number, most: number): void {
    const longer = first.time - second.time;
    this.addActivity(second, 1, 1);
    this.add(first.cost - second.cost, longer, least, most);
    this.leastDowntime += longer * (longer > 0 ? least : most);
  }

  /**
   * Adds between `fewest` and `most` samples, each of `smallest` to `largest` units. For each unit of N they hold `bad`
   * nonconforming units, plus `proportionPerSample` for each sample. `credit` is taken off the cost of each unit of N.
   */
  addSamples(
    smallest: number,
    largest: number,
    fewest: number,
    most: number,
    bad: number,
    proportionPerSample: number,
    credit: number,
  ): void {
    const { prices, scrap } = this.invariants;
    const { cost, time } = prices.unit;
    const each = cost + scrap.perUnit + scrap.perBadUnit * proportionPerSample;
    const samples = each < this.target * time ? most : fewest;
    this.add(samples * each + scrap.perBadUnit * bad - credit, samples * time, smallest, largest);
    this.leastDowntime += smallest * fewest * time;
    this.addActivity(prices.setup, fewest, most);
  }

  /** Adds a cost that takes no time. */
  addCost(cost: number): void {
    this.cost += cost;
  }

  /** Makes `best` at least as good as this cycle, and starts the accounts afresh. */
  improve(best: Best, runTime: number, badHours: number): void {
    const cost = this.cost + this.invariants.perBadHour * badHours;
    this.lastCost = cost;
    this.lastLength = runTime + this.downtime;
    best.costRate = Math.min(best.costRate, cost / this.lastLength);
    best.availability = Math.max(best.availability, runTime / (runTime + this.leastDowntime));
    best.goodFraction = Math.max(best.goodFraction, 1 - badHours / runTime);
    this.cost = this.downtime = this.leastDowntime = 0;
  }
}

/** The starting value for `improve`, given the node's largest N and its earliest and latest times to signal. */
export const worstMeasures = (
  invariants: Invariants,
  interval: number,
  largest: number,
  soonest: number,
  latest: number,
): Best => ({
  costRate: Infinity,
  availability: 0,
  goodFraction: -Infinity,
  timeToSignal: soonest,
  unfit: Math.log(largest / invariants.room(Infinity, interval)),
  late: Math.log(latest / invariants.latestSignal),
  lasting: 0,
  spread: Infinity,
});
