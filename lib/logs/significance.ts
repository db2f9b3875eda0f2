// How far a log's counts could stray from the model's by chance alone.

import type { Evaluation } from "../core/model/evaluate";
import { type CycleEvent, playCycle } from "../core/model/simulator/play-cycle";
import { Random } from "../core/common/random";
import { sum } from "../core/common/lists";
import type { Scenario } from "../core/scenario/types";

export type CountedKind = "falseAlarm" | "trueAlarm" | "failure";

const [MOST_CYCLES, MOST_EVENTS] = [4000, 1_000_000];
/** Standard errors. With three counts, one strays this far in about one log in thirty. */
const FAR = 2.576;

/**
 * Gives the range of a count that the model expects to be `mean` over so many running hours, 99 times in 100.
 * The spread is that of simulated cycles, since the breakdowns of a machine that wears come in bursts.
 */
export function chanceRanges(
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
