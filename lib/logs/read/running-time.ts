// Puts the rows on the model's clock: running hours, which are working hours less every stop and every gap in the logs.

import { quantile } from "../../core/common/statistics";
import { sum } from "../../core/common/lists";
import { type Given, type History, isCure, periodOf, STOP_EVENTS } from "../history";
import { grouped } from "../../core/common/error";
import type { Calendar } from "./calendar";
import { type Doubts, Question } from "./diagnostics";
import { closeGaps, rounded } from "./gaps";
import { withUnitsJoined } from "./joining";
import { countOf, gapsOf, momentOf, type Row, rowWords, runsOf, type SampleRow, type StopRow, without } from "./rows";
import { halts } from "./plausibility";
import { areTotals, checkCapacity, checkPace, paceOf } from "./totals";
import { coverage, type Spell } from "./working-hours";

export interface Timeline extends Omit<History, "stops" | "samples" | "currency" | "dateOf"> {
  /** Both in order, each with its running hours as its `time`. */
  readonly stops: readonly StopRow[];
  readonly samples: readonly SampleRow[];
}

export interface Clocks {
  readonly calendar: Calendar;
  /** Working hours at an instant. */
  readonly worked: (instant: number) => number;
  /** The running hours between samples that have no times. */
  readonly every?: number;
}

const spellOf = ({ time, hours = 0 }: { time: number; hours?: number }): Spell => [time, time + hours];

function orderStops(stops: StopRow[], byMeter: boolean): void {
  const rank = ({ event }: StopRow): number => STOP_EVENTS.indexOf(event!);
  stops.sort(
    (a, b) =>
      a.time - b.time || rank(a) - rank(b) || (a.machine ?? 0) - (b.machine ?? 0) || (a.hours ?? 0) - (b.hours ?? 0),
  );
  // Stops that give only their day are laid end to end.
  for (const [i, stop] of stops.entries())
    if (!byMeter && i > 0 && stop.within) stop.time = Math.max(stop.time, spellOf(stops[i - 1])[1]);
}

/** Of samples at one time, an alarm follows the worst. Those that give only their day keep the order of their rows. */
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
function isByMeter(logs: readonly (readonly Row[])[], doubts: Doubts): boolean {
  const byMeter = logs.every((rows) => rows.every(({ meter }) => meter !== undefined));
  const [undated] = byMeter ? [] : logs.flatMap((rows) => rows.find(({ at }) => Number.isNaN(at)) ?? []);
  if (undated)
    throw new Question(
      `${undated.sheet.label}: ${rowWords(undated)} has no date, while other rows of the logs have no running hours. Give all of them the same.`,
    );
  if (byMeter && logs.some(([first]) => first) && !logs.some(([first]) => first?.sheet.has("meter")))
    doubts.warnings.push("The logs' times are plain numbers, and were taken as running hours.");
  return byMeter;
}

function checkRunning(samples: readonly SampleRow[], stood: (time: number) => number, doubts: Doubts): void {
  const inside = samples.filter(({ time, within }) => !within && stood(time + 0.02) - stood(time - 0.02) > 0.039);
  if (inside.length > Math.max(2, 0.2 * samples.length))
    doubts.ofLine.push(
      new Question(
        `${inside[0].sheet.label}: ${grouped(inside.length)} samples from ${rowWords(inside[0])} on were taken while the stop log has the line standing. Check the unit of the stops' durations, and map work beside a running line to running in records.events.`,
      ),
    );
}

function withinPeriod(samples: readonly SampleRow[], stops: readonly StopRow[], doubts: Doubts): readonly SampleRow[] {
  const [from, to] = periodOf(stops);
  const isOutside = ({ time }: Row): boolean => time < from || time > to;
  const outside = countOf(samples, isOutside);
  if (outside === 0) return samples;
  const text = `${samples[0].sheet.label}: ${grouped(outside)} of the ${grouped(samples.length)} samples lie outside the period of the stop log.`;
  if (outside === samples.length)
    throw new Question(`${text} Are both logs of the same months, with the day and the month in the right order?`);
  doubts.warnings.push(`${text} Left out.`);
  return without(samples, (row) => isOutside(row) && "it lies outside the period of the stop log");
}

function checkIdle(samples: readonly Row[], doubts: Doubts): void {
  const gaps = gapsOf(samples, "time");
  const usual = quantile(gaps, 0.6);
  const share = sum(gaps.filter((gap) => gap > 3 * usual)) / sum(gaps);
  if (gaps.length >= 20 && share > 0.1 && doubts.ofLine.length === 0)
    doubts.warnings.push(
      `${Math.round(100 * share)}% of the running time lies in long gaps between samples. If the plant stood then, set records.workingHours and daysOff, or the rates will be too low.`,
    );
}

/** The rows are in order. */
export function timelineOf(
  stops: StopRow[],
  units: SampleRow[],
  given: Given,
  { calendar, worked, every }: Clocks,
  doubts: Doubts,
): Timeline {
  const { time: unitHours = 0, setup, stopsLine = true } = given.inspection ?? {};
  /** Whether the samples are on the stops' clock. */
  const isPlaced = units.some((row) => !Number.isNaN(momentOf(row)));
  const byMeter = isByMeter(isPlaced ? [stops, units] : [stops], doubts);
  const hasCures = stops.some(isCure);

  // First on the working clock.
  for (const row of stops) row.time = byMeter ? row.meter! : worked(row.at);
  units.forEach((row, i) => (row.time = !isPlaced ? i : byMeter ? row.meter! : worked(row.at)));
  orderStops(stops, byMeter);
  let samples: readonly SampleRow[] = withUnitsJoined(units.sort(inTurn), (isPlaced && unitHours) || 0, hasCures);
  const isDayOnly = !byMeter && samples.some(({ within }) => within);
  if (isDayOnly) samples = spread(samples);
  if (!isPlaced) samples.forEach((row, i) => (row.time = i * (every ?? 1)));
  const hasTimes = isPlaced || (samples.length > 0 && every !== undefined);
  const timed =
    isPlaced &&
    !isDayOnly &&
    (byMeter || stops.every(({ within, event }) => !within || event === "breakdown" || event === "other"));
  const isTotals = hasTimes && !(timed && hasCures) && areTotals(samples, given);
  if (hasTimes) checkCapacity(samples, given, doubts);

  // Then less the time that the line stood. A meter has left that out already.
  const halted = stops.filter((stop) => halts(stop, given)).map(spellOf);
  if (isPlaced && !byMeter && !isTotals) checkRunning(samples, coverage(halted), doubts);
  const sampling = ({ time, inspected }: SampleRow): Spell => [
    time,
    time + ((setup?.time ?? 0) + unitHours * inspected || 0),
  ];
  const spells = stopsLine && isPlaced && !isTotals && given.inspection ? halted.concat(samples.map(sampling)) : halted;
  const stood = coverage(byMeter ? [] : spells);
  const placed = (): (readonly Row[])[] => (isPlaced ? [stops, samples] : [stops]);
  const first = Math.min(...placed().flatMap(([row]) => row?.time ?? []));
  for (const rows of placed()) for (const row of rows) row.time = rounded(row.time - first - stood(row.time));

  const count = samples.length;
  const kept = closeGaps(stops, isPlaced ? samples : [], calendar, doubts);
  if (isPlaced) samples = timed ? withinPeriod(kept, stops, doubts) : kept;
  const ends = (hasTimes && stops.length === 0 ? [samples] : placed()).flatMap((rows) =>
    rows.length > 0 ? [rows[0].time, rows.at(-1)!.time] : [],
  );
  const origin = Math.min(...ends);
  for (const rows of placed()) for (const row of rows) row.time -= origin;
  if (timed && hasCures) checkIdle(samples, doubts);
  const pace = isTotals ? paceOf(samples) : undefined;
  if (pace) checkPace(pace, given, doubts);

  const runningHours = ends.length > 0 ? Math.max(...ends) - origin : 0;
  const lengthOf = (all: readonly Spell[]): number =>
    byMeter ? sum(all.map(([from, to]) => to - from)) : coverage(all)(Infinity);
  const standing =
    (byMeter ? lengthOf(spells) : stood(Infinity)) -
    lengthOf(stops.filter(({ event }) => event === "other").map(spellOf));
  const isWhole = stops.some(({ hours }) => hours !== undefined) && samples.length === count;
  return {
    stops,
    samples,
    hasTimes,
    timed,
    pace,
    runningHours,
    ...(isWhole && { workingHours: runningHours + standing }),
  };
}
