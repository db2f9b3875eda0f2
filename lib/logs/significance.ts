// Prediction intervals for a log's counts under the model.

import type { Evaluation } from "../core/model/evaluate";
import { type CycleEvent, playCycle } from "../core/model/simulator/play-cycle";
import { Random } from "../core/common/random";
import { sum } from "../core/common/lists";
import type { Scenario } from "../core/scenario/types";

/** The events whose logged counts are compared with the model's. */
export type CountedKind = "falseAlarm" | "trueAlarm" | "failure";

const [MOST_CYCLES, MOST_EVENTS] = [4000, 1_000_000];
/**
 * The normal quantile of a 99% interval. With three counts, one falls outside its interval in about one log in thirty.
 */
const FAR = 2.576;

/**
 * Gives the 99% prediction interval of a count whose mean over `runningHours` is `mean`. The variance is that of
 * simulated cycles, since the failures of a machine that wears come in bursts.
 */
export function predictionIntervals(
  scenario: Scenario,
  { plan, cycle }: Evaluation,
  hours: number,
): (kind: CountedKind, mean: number) => readonly [low: number, high: number] {
  const random = new Random(1);
  const perCycle = cycle.samples + sum(cycle.minimalRepairs) + 1;
  const cycles = Array.from({ length: Math.min(MOST_CYCLES, MOST_EVENTS / perCycle) }, () => {
    const log: CycleEvent[] = [];
    const { runTime } = playCycle(scenario, plan, random, () => {}, log);
    const count = (kind: CountedKind): number => log.filter((event) => event.kind === kind).length;
    return { runTime, falseAlarm: count("falseAlarm"), trueAlarm: count("trueAlarm"), failure: count("failure") };
  });
  return (kind, mean) => {
    const squares = sum(cycles.map((each) => (each[kind] - (mean * each.runTime) / hours) ** 2));
    const simulated = (squares * hours) / sum(cycles.map(({ runTime }) => runTime));
    // A count's square root is nearer to normal than the count is. Too few events to simulate are Poisson.
    const reach = FAR * (mean > 5 && cycles.length >= 30 ? Math.sqrt(simulated / mean) / 2 : 0.5);
    return [Math.floor(Math.max(0, Math.sqrt(mean) - reach) ** 2), Math.ceil((Math.sqrt(mean) + reach) ** 2)];
  };
}
