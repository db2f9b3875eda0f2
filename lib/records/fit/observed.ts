// What the logs show directly, to set beside what the fitted model says.

import type { Scenario } from "../../scenario/types";
import { spellsOf } from "./from-stops";
import type { History } from "../history";
import type { LineEvent } from "./shift-likelihood";

export interface Observed {
  readonly runningHours: number;
  /** Running hours over working hours, without stops that are `other`. `null` if the logs do not tell. */
  readonly availability: number | null;
  readonly falseAlarms: number;
  readonly trueAlarms: number;
  readonly breakdowns: number;
  /** The latest samples and restorations, for a chart. */
  readonly recent: readonly LineEvent[];
  /** Along the running hours, each machine's breakdowns so far, and those that the scenario's failure law expects. */
  readonly cumulative: readonly { machine: string; time: number; observed: number; fitted: number }[];
}

const [RECENT, POINTS] = [300, 200];

function cumulativeOf(history: History, { machines }: Scenario): Observed["cumulative"] {
  return machines.flatMap(({ name, failure: { shape, scale } }, m) => {
    // Before its first restoration a machine's age is unknown, which only matters if it ages.
    const spells = spellsOf(history, m).slice(shape === 1 ? 0 : 1);
    const points = spells.slice(0, 1).map(({ start }) => ({ machine: name, time: start, observed: 0, fitted: 0 }));
    let [observed, before] = [0, 0];
    for (const { start, end, failures } of spells) {
      for (const [i, age] of [...failures, end].entries()) {
        if (i < failures.length) observed++;
        if (start + age >= points.at(-1)!.time + history.runningHours / POINTS || start + age === history.runningHours)
          points.push({ machine: name, time: start + age, observed, fitted: before + (age / scale) ** shape });
      }
      before += (end / scale) ** shape;
    }
    return observed > 0 ? points : [];
  });
}

export function observedIn(history: History, events: readonly LineEvent[], scenario: Scenario): Observed {
  const { stops, samples, runningHours, workingHours } = history;
  const count = (kind: string): number => stops.filter(({ event }) => event === kind).length;
  return {
    runningHours,
    availability: workingHours ? runningHours / workingHours : null,
    falseAlarms: count("false alarm"),
    trueAlarms: count("true alarm"),
    breakdowns: count("breakdown"),
    recent: (events.length > 0 ? events : samples).slice(-RECENT),
    cumulative: cumulativeOf(history, scenario),
  };
}
