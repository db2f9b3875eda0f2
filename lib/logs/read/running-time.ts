// Puts the rows on the model's clock: running hours, which are working hours less every stop and every gap in the logs.

import { quantile } from "../../core/common/statistics";
import { sum } from "../../core/common/lists";
import { type Given, type History, showsShift, periodOf, STOP_EVENTS, totalOf } from "../history";
import { grouped } from "../../core/common/error";
import type { Calendar } from "./calendar";
import { type Diagnostics, Question } from "./diagnostics";
import { closeGaps, rounded } from "./gaps";
import { withUnitsJoined } from "./joining";
import {
  countOf,
  gapsOf,
  momentOf,
  type Row,
  formatRowNumber,
  runsOf,
  type SampleRow,
  type StopRow,
  without,
} from "./rows";
import { halts } from "./plausibility";
import type { RecordSettings } from "./settings";
import { areTotals, checkSampledUnits, checkTotals, type Downtime, productionRateOf } from "./sums";
import { coverage, type Period } from "./working-hours";

/** The logs' rows, placed in running time. */
export interface Timeline extends Omit<History, "stops" | "samples" | "currency" | "dateOf"> {
  /** The stops in order, each with its running hours as its `time`. So are the samples. */
  readonly stops: readonly StopRow[];
  readonly samples: readonly SampleRow[];
  readonly downtime: Downtime;
}

/** What is needed to turn the logs' instants into running hours. */
export interface Clocks extends Pick<RecordSettings, "every" | "rowIs"> {
  readonly calendar: Calendar;
  /** Working hours at an instant. */
  readonly worked: (instant: number) => number;
}

const periodOfStop = ({ time, hours = 0 }: { time: number; hours?: number }): Period => [time, time + hours];

function orderStops(stops: StopRow[], byMeter: boolean): void {
  const rank = ({ event }: StopRow): number => STOP_EVENTS.indexOf(event!);
  stops.sort(
    (a, b) =>
      a.time - b.time || rank(a) - rank(b) || (a.machine ?? 0) - (b.machine ?? 0) || (a.hours ?? 0) - (b.hours ?? 0),
  );
  // Stops that give only their day are laid end to end.
  for (const [i, stop] of stops.entries())
    if (!byMeter && i > 0 && stop.within) stop.time = Math.max(stop.time, periodOfStop(stops[i - 1])[1]);
}

/**
 * Orders samples by time. Of samples at one time the worst comes last, since an alarm follows it. Those that give only
 * their day keep the order of their rows.
 */
const inTurn = (a: SampleRow, b: SampleRow): number =>
  a.time - b.time ||
  (a.within || (a.at !== b.at && a.meter === undefined)
    ? 0
    : a.sheet.text("sample", a.index).localeCompare(b.sheet.text("sample", b.index)) || a.bad - b.bad);

/** Samples that give only their day or shift are spread over it. */
function spread(samples: readonly SampleRow[]): SampleRow[] {
  const isNewestFirst = samples[0].sheet === samples.at(-1)!.sheet && samples[0].index > samples.at(-1)!.index;
  return [...runsOf(samples, (a, b) => !!a.within && a.at === b.at)].flatMap((run) =>
    (isNewestFirst ? run.reverse() : run).map((row, i) =>
      Object.assign(row, { time: row.time + (row.within ?? 0) * ((i + 0.5) / run.length - 0.5) }),
    ),
  );
}

/** Whether the logs go by a meter of running hours, and not by dates. */
function isByMeter(logs: readonly (readonly Row[])[], diagnostics: Diagnostics): boolean {
  const byMeter = logs.every((rows) => rows.every(({ meter }) => meter !== undefined));
  const [undated] = byMeter ? [] : logs.flatMap((rows) => rows.find(({ at }) => Number.isNaN(at)) ?? []);
  if (undated)
    throw new Question(
      `${undated.sheet.label}: ${formatRowNumber(undated)} has no date, while other rows of the logs have no running hours. Give all of them the same.`,
    );
  if (byMeter && logs.some(([first]) => first) && !logs.some(([first]) => first?.sheet.has("meter")))
    diagnostics.warnings.push("The logs' times are plain numbers, and were taken as running hours.");
  return byMeter;
}

function checkRunning(samples: readonly SampleRow[], stood: (time: number) => number, diagnostics: Diagnostics): void {
  const inside = samples.filter(({ time, within }) => !within && stood(time + 0.02) - stood(time - 0.02) > 0.039);
  if (inside.length > Math.max(2, 0.2 * samples.length))
    diagnostics.ofLine.push(
      new Question(
        `${inside[0].sheet.label}: ${grouped(inside.length)} samples from ${formatRowNumber(inside[0])} on were taken while the stop log has the line stopped. Check the unit of the stops' durations, and map work beside a running line to running in records.events.`,
      ),
    );
}

function withinPeriod(
  samples: readonly SampleRow[],
  stops: readonly StopRow[],
  diagnostics: Diagnostics,
): readonly SampleRow[] {
  const [from, to] = periodOf(stops);
  const isOutside = ({ time }: Row): boolean => time < from || time > to;
  const outside = countOf(samples, isOutside);
  if (outside === 0) return samples;
  const text = `${samples[0].sheet.label}: ${grouped(outside)} of the ${grouped(samples.length)} samples lie outside the period of the stop log.`;
  if (outside === samples.length)
    throw new Question(`${text} Are both logs of the same months, with the day and the month in the right order?`);
  diagnostics.warnings.push(`${text} Left out.`);
  return without(samples, (row) => isOutside(row) && "it lies outside the period of the stop log");
}

function checkIdle(samples: readonly Row[], diagnostics: Diagnostics): void {
  const gaps = gapsOf(samples, "time");
  const usual = quantile(gaps, 0.6);
  const proportion = sum(gaps.filter((gap) => gap > 3 * usual)) / sum(gaps);
  if (gaps.length >= 20 && proportion > 0.1 && diagnostics.ofLine.length === 0)
    diagnostics.warnings.push(
      `${Math.round(100 * proportion)}% of the running time lies in long gaps between samples. If the plant stood then, set records.workingHours and daysOff, or the rates will be too low.`,
    );
}

/** Converts the rows' times to running hours. The rows are in order. */
export function timelineOf(
  stops: StopRow[],
  units: SampleRow[],
  given: Given,
  { calendar, worked, every, rowIs }: Clocks,
  diagnostics: Diagnostics,
): Timeline {
  const { time: unitHours = 0, setup, stopsLine = true } = given.inspection ?? {};
  /** Whether the samples are on the stops' clock. */
  const isPlaced = units.some((row) => !Number.isNaN(momentOf(row)));
  const byMeter = isByMeter(isPlaced ? [stops, units] : [stops], diagnostics);
  const hasRestorations = stops.some(showsShift);

  // The rows are first placed in working hours.
  for (const row of stops) row.time = byMeter ? row.meter! : worked(row.at);
  units.forEach((row, i) => (row.time = !isPlaced ? i : byMeter ? row.meter! : worked(row.at)));
  orderStops(stops, byMeter);
  let samples: readonly SampleRow[] = withUnitsJoined(
    units.sort(inTurn),
    (isPlaced && unitHours) || 0,
    hasRestorations,
  );
  const isDayOnly = !byMeter && samples.some(({ within }) => within);
  if (isDayOnly) samples = spread(samples);
  if (!isPlaced) samples.forEach((row, i) => (row.time = i * (every ?? 1)));
  const hasTimes = isPlaced || (samples.length > 0 && every !== undefined);
  const timed =
    isPlaced &&
    !isDayOnly &&
    (byMeter || stops.every(({ within, event }) => !within || event === "breakdown" || event === "other"));
  const inspecting = (setup?.time ?? 0) * samples.length + unitHours * totalOf(samples, "inspected");
  const busy = stopsLine && isPlaced && !byMeter ? inspecting / (samples.at(-1)!.time - samples[0].time) || 0 : 0;
  const isTotals =
    hasTimes &&
    (rowIs ? rowIs === "total" : !(timed && hasRestorations) && areTotals(samples, given, busy, diagnostics));
  if (hasTimes) checkSampledUnits(samples, given, isTotals ? 0 : busy, diagnostics);

  // Downtime is then taken out. A meter has left it out already.
  const halted = stops.filter((stop) => halts(stop, given)).map(periodOfStop);
  if (isPlaced && !byMeter && !isTotals) checkRunning(samples, coverage(halted), diagnostics);
  const sampling = ({ time, inspected }: SampleRow): Period => [
    time,
    time + ((setup?.time ?? 0) + unitHours * inspected || 0),
  ];
  const periods =
    stopsLine && isPlaced && !isTotals && given.inspection ? halted.concat(samples.map(sampling)) : halted;
  const stood = coverage(byMeter ? [] : periods);
  const placed = (): (readonly Row[])[] => (isPlaced ? [stops, samples] : [stops]);
  const first = Math.min(...placed().flatMap(([row]) => row?.time ?? []));
  for (const rows of placed()) for (const row of rows) row.time = rounded(row.time - first - stood(row.time));

  const count = samples.length;
  const kept = closeGaps(stops, isPlaced ? samples : [], calendar, diagnostics);
  if (isPlaced) samples = timed ? withinPeriod(kept, stops, diagnostics) : kept;
  const ends = (hasTimes && stops.length === 0 ? [samples] : placed()).flatMap((rows) =>
    rows.length > 0 ? [rows[0].time, rows.at(-1)!.time] : [],
  );
  const origin = Math.min(...ends);
  for (const rows of placed()) for (const row of rows) row.time -= origin;
  if (timed && hasRestorations) checkIdle(samples, diagnostics);
  const productionRate = isTotals ? productionRateOf(samples) : undefined;
  if (productionRate) checkTotals(productionRate, given, diagnostics);

  const runningHours = ends.length > 0 ? Math.max(...ends) - origin : 0;
  const lengthOf = (all: readonly Period[]): number =>
    byMeter ? sum(all.map(([from, to]) => to - from)) : coverage(all)(Infinity);
  const [stopped, notRunning] = [lengthOf(halted), byMeter ? lengthOf(periods) : stood(Infinity)];
  const downtime = notRunning - lengthOf(stops.filter(({ event }) => event === "other").map(periodOfStop));
  const isWhole = stops.some(({ hours }) => hours !== undefined) && samples.length === count;
  return {
    stops,
    samples,
    hasTimes,
    timed,
    productionRate,
    runningHours,
    downtime: { stopped, inspecting: Math.max(0, notRunning - stopped) },
    ...(!byMeter &&
      stops.some(({ within, event }) => within && event !== "other") && {
        dayHours: Math.max(...new Set(stops.map(({ within = 0 }) => within))),
      }),
    ...(isWhole && { workingHours: runningHours + downtime }),
  };
}
