// Puts the rows on the model's clock: running hours, which are working hours less every stop and every gap in the logs.

import { quantile } from "../../model/simulator/statistics";
import { sum } from "../../scenario/sum";
import { type Given, type History, isCure, periodOf, STOP_EVENTS } from "../history";
import { type Calendar, HOUR, rankIn } from "./calendar";
import { type Doubts, grouped, Question } from "./doubts";
import { momentOf, type Row, rowWords, runsOf, type SampleRow, type StopRow, without } from "./rows";
import { withUnitsJoined } from "./joining";
import { capacityOf, gapsOf, halts } from "./sense";
import type { RecordSettings } from "./settings";
import { coverage, type Spell } from "./working-hours";

export interface Timeline extends Omit<History, "stops" | "samples" | "currency" | "dateOf"> {
  /** Both in order, each with its running hours as its `time`. */
  readonly stops: readonly StopRow[];
  readonly samples: readonly SampleRow[];
}

const spellOf = ({ time, hours = 0 }: { time: number; hours?: number }): Spell => [time, time + hours];
const timesOf = (rows: readonly Row[]): number[] => rows.map(({ time }) => time);
const unitsOf = (rows: readonly SampleRow[]): number => rows.reduce((all, { inspected }) => all + inspected, 0);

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

/** Samples that give only their day or shift are spread over it, in the order of their rows. */
function spread(samples: readonly SampleRow[]): SampleRow[] {
  const isNewestFirst = samples[0].sheet === samples.at(-1)!.sheet && samples[0].index > samples.at(-1)!.index;
  return [...runsOf(samples, (a, b) => !!a.within && a.at === b.at)].flatMap((run) =>
    (isNewestFirst ? run.reverse() : run).map((row, i) =>
      Object.assign(row, { time: row.time + (row.within ?? 0) * ((i + 0.5) / run.length - 0.5) }),
    ),
  );
}

/** Units per hour, where the log is whole. */
function paceOf(samples: readonly SampleRow[]): number {
  const step = Math.min(6, samples.length - 1);
  const paces: number[] = [];
  for (let i = 0; step > 0 && i + step < samples.length; i += step)
    paces.push(unitsOf(samples.slice(i, i + step)) / (samples[i + step].time - samples[i].time));
  return quantile(paces, 0.5);
}

/** Whether the rows count all that was made, as a scrap sheet does. A sample has a set size, and is a small part of it. */
function areTotals(samples: readonly SampleRow[], given: Given): boolean {
  const usual = quantile(
    samples.map(({ inspected }) => inspected),
    0.5,
  );
  const vary = samples.filter(({ inspected }) => inspected === usual).length < 0.5 * samples.length;
  const share = paceOf(samples) / capacityOf(given);
  return usual > 1 && (capacityOf(given) === Infinity ? vary && usual >= 100 : share >= (vary ? 0.3 : 0.9));
}

/** Silences that are too long for chance: the longest of n random gaps is about ln n times their mean. */
function silencesIn(rows: readonly Row[]): [Row, Row][] {
  const gaps = gapsOf(timesOf(rows));
  const longest = Math.max(24, (quantile(gaps, 0.9) / Math.LN10) * (Math.log(gaps.length) + 8));
  const isSilence = (row: Row, i: number): boolean =>
    i > 0 && row.time - rows[i - 1].time > longest && !(row.at - rows[i - 1].at < 72 * HOUR);
  return gaps.length < 20
    ? []
    : rows.flatMap((row, i): [Row, Row][] => (isSilence(row, i) ? [[rows[i - 1], row]] : []));
}

/** Where the stop log or both logs are silent, the plant stood or rows are missing. Gives the samples outside those gaps. */
function closeGaps(
  stops: readonly StopRow[],
  samples: readonly SampleRow[],
  calendar: Calendar,
  doubts: Doubts,
): readonly SampleRow[] {
  const all =
    stops.length > 0 && samples.length > 0
      ? [...stops, ...samples].sort((a, b) => a.time - b.time)
      : stops.length > 0
        ? stops
        : samples;
  const ofAll = silencesIn(all);
  const cut = (silences: readonly [Row, Row][], rows: readonly Row[]): Spell[] => {
    const usual = quantile(gapsOf(timesOf(rows)), 0.5);
    const spells = silences.map(([before, after]): Spell => [before.time + usual / 2, after.time - usual / 2]);
    const lost = coverage(spells);
    const words = silences.slice(0, 3).map((ends) => {
      const [before, after] = ends.map(
        (row) => `${Number.isNaN(row.at) ? `${row.meter} h` : calendar.textOf(row.at, true)} (${rowWords(row)})`,
      );
      return `${before} and ${after}`;
    });
    doubts.warnings.push(
      `${silences[0][0].sheet.label} has a gap, with no row between ${words.join("; ")}${silences.length > 3 ? `, and ${silences.length - 3} more` : ""}. Those ${grouped(Math.round(lost(Infinity)))} hours are left out of the running time${rows === all ? "" : ", with their samples"}.`,
    );
    const inside = new Set(rows === all ? [] : samples.filter(({ time }) => lost(time + 1e-6) > lost(time)));
    for (const row of all) row.time = Math.round((row.time - lost(row.time)) * 1e6) / 1e6;
    samples = without(samples, (row) => inside.has(row) && "it lies in a gap of the stop log");
    return spells;
  };
  if (ofAll.length > 0) cut(ofAll, all);
  const ofStops = all === stops ? [] : silencesIn(stops);
  if (ofStops.length > 0) cut(ofStops, stops);
  return samples;
}

function checkSamplesFit(
  samples: readonly SampleRow[],
  stood: (time: number) => number,
  given: Given,
  doubts: Doubts,
): void {
  if (samples.length < 10) return;
  const { label } = samples[0].sheet;
  const pace = unitsOf(samples.slice(1)) / (samples.at(-1)!.time - samples[0].time);
  if (pace > 1.1 * capacityOf(given))
    doubts.ofLine.push(
      new Question(
        `${label} has ${grouped(Math.round(pace))} units to the working hour, which is more than the line can make at ${grouped(capacityOf(given))}. Check productionRate and records.workingHours, and that the log is of one line.`,
      ),
    );
  const inside = samples.filter(({ time, within }) => !within && stood(time + 0.02) - stood(time - 0.02) > 0.039);
  if (inside.length > 0.2 * samples.length)
    doubts.ofLine.push(
      new Question(
        `${label}: ${grouped(inside.length)} samples from ${rowWords(inside[0])} on were taken while the stop log has the line standing. Check the unit of the stops' durations, and map work beside a running line to running in records.events.`,
      ),
    );
}

/** The share of the time that lies in gaps of over three times the usual one. */
function idleShare(samples: readonly Row[]): number {
  const gaps = gapsOf(timesOf(samples));
  const usual = quantile(gaps, 0.6);
  return sum(gaps.filter((gap) => gap > 3 * usual)) / sum(gaps);
}

/** The rows are in order, and `worked` is the working clock. */
export function timelineOf(
  stops: StopRow[],
  units: SampleRow[],
  given: Given,
  settings: RecordSettings,
  calendar: Calendar,
  worked: (instant: number) => number,
  doubts: Doubts,
): Timeline {
  const isPlaced = units.some((row) => !Number.isNaN(momentOf(row)));
  const rows = [...stops, ...(isPlaced ? units : [])];
  const byMeter = rows.length > 0 && rows.every(({ meter }) => meter !== undefined);
  const undated = rows.find(({ at }) => Number.isNaN(at));
  if (undated && !byMeter)
    throw new Question(
      `${undated.sheet.label}: ${rowWords(undated)} has no date, while other rows of the logs have no running hours. Give all of them the same.`,
    );
  if (byMeter && !rows.some(({ sheet }) => sheet.has("meter")))
    doubts.warnings.push("The logs' times are plain numbers, and were taken as running hours.");
  for (const row of rows) row.time = byMeter ? row.meter! : worked(row.at);
  orderStops(stops, byMeter);
  const { time: unitHours = 0, setup, stopsLine = true } = given.inspection ?? {};
  if (!isPlaced) units.forEach((row, i) => (row.time = i));
  else if (byMeter) units.sort((a, b) => a.time - b.time);
  let samples: readonly SampleRow[] = withUnitsJoined(units, (isPlaced && unitHours) || 0, stops.some(isCure));
  if (!isPlaced) samples.forEach((row, i) => (row.time = i * (settings.every ?? 1)));
  else if (!byMeter && samples.some(({ within }) => within)) samples = spread(samples);

  const hasTimes = isPlaced || (samples.length > 0 && settings.every !== undefined);
  const timed =
    isPlaced &&
    (byMeter ||
      rows.every((row) => !row.within || ("event" in row && (row.event === "breakdown" || row.event === "other"))));
  const isTotals = hasTimes && !(timed && stops.some(isCure)) && areTotals(samples, given);
  const halted = stops.filter((stop) => halts(stop, given)).map(spellOf);
  if (hasTimes) checkSamplesFit(samples, coverage(byMeter || !isPlaced || isTotals ? [] : halted), given, doubts);
  const inspections =
    stopsLine && isPlaced && !isTotals && unitHours + (setup?.time ?? 0) > 0
      ? samples.map(({ time, inspected }) => spellOf({ time, hours: (setup?.time ?? 0) + unitHours * inspected }))
      : [];
  const spells = [...halted, ...inspections];
  const others = stops.filter(({ event }) => event === "other").map(spellOf);
  const stood = coverage(byMeter ? [] : spells);
  const lengthOf = (all: readonly Spell[]): number =>
    byMeter ? sum(all.map(([from, to]) => to - from)) : coverage(all)(Infinity);

  const first = Math.min(stops[0]?.time ?? Infinity, isPlaced ? samples[0].time : Infinity);
  // Rounded to well under a second, so that stops that follow one another are at one running time.
  for (const row of [...stops, ...(isPlaced ? samples : [])])
    row.time = Math.round((row.time - first - stood(row.time)) * 1e6) / 1e6;
  const count = samples.length;
  if (isPlaced) samples = closeGaps(stops, samples, calendar, doubts);
  else closeGaps(stops, [], calendar, doubts);
  const [from, to] = periodOf(timed ? stops : []);
  const outside = samples.length - rankIn(timesOf(samples), to) + samples.filter(({ time }) => time < from).length;
  if (outside > 0) {
    const text = `${samples[0].sheet.label}: ${grouped(outside)} of the ${grouped(samples.length)} samples lie outside the period of the stop log.`;
    if (outside === samples.length)
      throw new Question(`${text} Are both logs of the same months, with the day and the month in the right order?`);
    doubts.warnings.push(`${text} Left out.`);
    samples = without(
      samples,
      ({ time }) => (time < from || time > to) && "it lies outside the period of the stop log",
    );
  }

  const placed = [...stops, ...(isPlaced ? samples : [])];
  const ends = [
    stops[0],
    stops.at(-1),
    ...(isPlaced || (hasTimes && stops.length === 0) ? [samples[0], samples.at(-1)] : []),
  ].flatMap((row) => row?.time ?? []);
  const origin = Math.min(...ends);
  for (const row of placed) row.time -= origin;
  const runningHours = ends.length > 0 ? Math.max(...ends) - origin : 0;
  if (timed && samples.length >= 20 && idleShare(samples) > 0.1 && stops.some(isCure) && doubts.ofLine.length === 0)
    doubts.warnings.push(
      `${Math.round(100 * idleShare(samples))}% of the running time lies in long gaps between samples. If the plant stood then, set records.workingHours and daysOff, or the rates will be too low.`,
    );
  const pace = isTotals ? paceOf(samples) : undefined;
  if (pace && pace < 0.6 * capacityOf(given) && capacityOf(given) < Infinity)
    doubts.warnings.push(
      `The totals come to ${grouped(Math.round(pace))} units an hour, against a productionRate of ${grouped(capacityOf(given))}. If the line stood for the rest of the time, its shifts are more frequent than estimated: check records.workingHours, or add a log of stops.`,
    );
  const isWhole = stops.some(({ hours }) => hours !== undefined) && samples.length === count;
  return {
    stops,
    samples,
    hasTimes,
    timed,
    pace,
    runningHours,
    ...(isWhole && { workingHours: runningHours + lengthOf(spells) - lengthOf(others) }),
  };
}
