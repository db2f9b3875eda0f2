import type { Measures } from "../../model/accounts";
import { afterShift, containmentCost } from "./containment/unscheduled";
import type { Invariants } from "./invariants";
import type { Price } from "./prices";

/** The best that any plan in a node can do. */
export type Best = { -readonly [K in keyof Measures]: number } & {
  /** The bounds have a kink where the node's largest sample comes to fit, and one where its loosest rule comes to be late. Each is 0 there. */
  readonly unfit: number;
  readonly late: number;
  /** The share of the tightest rule's cycles that last until the node's earliest schedule. It only steers the search. */
  lasting: number;
};

/**
 * The accounts of one imagined cycle, in which each count is whichever of its bounds flatters the plan. A plan beats a
 * target exactly when its cost, less the target times its length, is negative, and each choice lowers that balance.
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

  /** From `fewest` to `most` of something that costs `cost`, and stops the line for `time`. */
  private add(cost: number, time: number, fewest: number, most: number): void {
    const count = cost < this.target * time ? most : fewest;
    this.cost += count * cost;
    this.downtime += count * time;
  }

  does({ cost, time }: Price, fewest: number, most: number): void {
    this.add(cost, time, fewest, most);
    this.leastDowntime += fewest * time;
  }

  /** `first` with a chance from `least` to `most`, and otherwise `second`. */
  doesEither(first: Price, second: Price, least: number, most: number): void {
    const longer = first.time - second.time;
    this.does(second, 1, 1);
    this.add(first.cost - second.cost, longer, least, most);
    this.leastDowntime += longer * (longer > 0 ? least : most);
  }

  /**
   * From `fewest` to `most` samples, of from `smallest` to `largest` units. For each unit of sample size they hold
   * `bad` bad units, and `badShare` more for each sample. With containment, `caught` of them are not there to be sorted out.
   */
  inspects(
    smallest: number,
    largest: number,
    fewest: number,
    most: number,
    bad: number,
    badShare: number,
    caught: number,
  ): void {
    const { prices, scrap, sorting } = this.invariants;
    const { cost, time } = prices.unit;
    const each = cost + scrap.perUnit + scrap.perBadUnit * badShare;
    const samples = each < this.target * time ? most : fewest;
    const unsorted = sorting ? sorting.perBadUnit * caught : 0;
    this.add(samples * each + scrap.perBadUnit * bad - unsorted, samples * time, smallest, largest);
    this.leastDowntime += smallest * fewest * time;
    this.does(prices.setup, fewest, most);
  }

  /** With containment, in place of that: the bad units in samples count as a share of the `unheld` bad hours, which they let go. */
  inspectsNet(smallest: number, largest: number, fewest: number, most: number, interval: number, unheld: number): void {
    const { prices, scrap, sorting, pace, worst, line } = this.invariants;
    const unit = { cost: prices.unit.cost + scrap.perUnit * (1 - worst), time: prices.unit.time };
    this.does(unit, fewest * smallest, most * largest);
    this.does(prices.setup, fewest, most);
    const share = largest / (pace * interval * afterShift(this.invariants, interval));
    const missed = (line.scenario.inspection.missRate ?? 0) * largest * worst;
    this.cost += share <= 1 ? sorting!.perBadUnit * (share * pace * unheld + missed) : -Infinity;
  }

  /** Sorts so many hours of production, with so many bad hours in them. */
  sorts(hours: number, held: number): void {
    this.cost += containmentCost(this.invariants, hours, held);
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

/** Whether a node gets a second bound, with `inspectsNet`. */
export const hasNetBound = ({ sorting }: Invariants): boolean => !!sorting && sorting.perBadUnit < 0;

/** What `improve` starts from, given the node's largest N, and its earliest and latest times to signal. */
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
});
