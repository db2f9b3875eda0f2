// What the logs show directly, to set beside what the fitted model says.

import type { Scenario } from "../../core/scenario/types";
import { lineRate } from "../../core/model/shift-times";
import { sum } from "../../core/common/lists";
import { proportionOf, totalOf } from "../history";
import { shiftedFractionOf } from "./count-likelihood";
import type { CountFit } from "./counts";
import type { Findings } from "./findings";
import type { Interval } from "./intervals";
import { renewalPeriodsOf } from "./from-stops";
import type { History } from "../history";
import type { LineEvent } from "./shift-likelihood";

/** What the logs show directly. */
export interface Observed {
  readonly runningHours: number;
  /** Running hours over working hours, without the stops of kind `other`. It is `null` if the logs do not tell. */
  readonly availability: number | null;
  readonly falseAlarms: number;
  readonly trueAlarms: number;
  readonly breakdowns: number;
  /** The latest samples and restorations, for a chart. */
  readonly recent: readonly LineEvent[];
  /**
   * Along the running hours, each machine's breakdowns so far, and those that the scenario's failure distribution
   * expects.
   */
  readonly cumulative: readonly { machine: string; time: number; observed: number; fitted: number }[];
  /**
   * The observed and the fitted proportion nonconforming over running time. It is given where the shifts come from
   * counts alone.
   */
  readonly levels?: readonly { time: number; observed: number; fitted: number }[];
  /** The bad units that were logged. It is given where the rows are totals of all that was made. */
  readonly badUnits?: number;
}

/** The out-of-control periods through which the line runs today, with no plan. */
export interface Uncured {
  /** The mean length of an out-of-control period, in running hours. */
  readonly hours: Interval;
  readonly shareOfTime: number;
  /** The cost per running hour of the extra nonconforming units, if they are all shipped. */
  readonly costRate: number;
  /** The 95% interval of that cost rate. */
  readonly costRange: readonly [low: number, high: number];
}

const [RECENT, POINTS, LEVELS] = [300, 200, 800];

/** How long shifts go uncorrected today, and what their extra nonconforming units cost per hour. */
export function uncuredIn({ model, lasts, extra }: CountFit, scenario: Scenario): Uncured {
  const { missRate = 0, falseRejectRate = 0 } = scenario.inspection;
  const price = (lineRate(scenario) * scenario.unitCosts.shipped) / (1 - missRate - falseRejectRate);
  const [costRate, low, high] = [extra.value, extra.low, extra.high].map((proportion) => proportion * price);
  return { hours: lasts, shareOfTime: shiftedFractionOf(model), costRate, costRange: [low, high] };
}

/** Copies an event's own fields, since a sample from a log also carries its whole sheet. */
const plainly = (event: LineEvent): LineEvent =>
  "machine" in event
    ? event
    : { time: event.time, inspected: event.inspected, bad: event.bad, ...(event.alarm && { alarm: event.alarm }) };

function levelsOf({ samples }: History, { model, probabilities }: CountFit): Observed["levels"] {
  // A point needs a few units to show a fraction.
  const size = Math.ceil(Math.max(samples.length / LEVELS, 8 / samples[0].inspected));
  return Array.from({ length: Math.ceil(samples.length / size) }, (_, i) => {
    const own = samples.slice(i * size, (i + 1) * size);
    const probability = sum(own.map((_, k) => probabilities[i * size + k])) / own.length;
    return {
      time: own[own.length >> 1].time,
      observed: proportionOf(own),
      fitted: model.inControl + probability * (model.shifted - model.inControl),
    };
  });
}

function cumulativeOf(history: History, { machines }: Scenario): Observed["cumulative"] {
  return machines.flatMap(({ name, failure: { shape, scale } }, m) => {
    // Before its first restoration a machine's age is unknown, which only matters if it ages.
    const periods = renewalPeriodsOf(history, m).slice(shape === 1 ? 0 : 1);
    const points = periods.slice(0, 1).map(({ start }) => ({ machine: name, time: start, observed: 0, fitted: 0 }));
    let [observed, before] = [0, 0];
    for (const { start, end, failures } of periods) {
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

/** What the logs show directly, to set beside the model's predictions. */
export function observedIn({ history, counts }: Findings, events: readonly LineEvent[], scenario: Scenario): Observed {
  const { stops, samples, runningHours, workingHours } = history;
  const count = (kind: string): number => stops.filter(({ event }) => event === kind).length;
  return {
    runningHours,
    availability: workingHours ? runningHours / workingHours : null,
    falseAlarms: count("false alarm"),
    trueAlarms: count("true alarm"),
    breakdowns: count("breakdown"),
    recent: (events.length > 0 ? events : samples).slice(-RECENT).map(plainly),
    cumulative: cumulativeOf(history, scenario),
    ...(counts && { levels: levelsOf(history, counts) }),
    ...(history.productionRate && { badUnits: totalOf(samples, "bad") }),
  };
}
