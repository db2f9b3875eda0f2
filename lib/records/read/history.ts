// Puts the logs on the model's clock: running hours, which are working hours less every stop.

import type { Job } from "../../analysis/progress";
import { isOneCurrency } from "../../scenario/currency";
import { SamplingPlanError } from "../../scenario/error";
import { sum } from "../../scenario/sum";
import { type Given, type History, periodOf, type Sample } from "../history";
import { type Log, type LogUse, openLog } from "./columns";
import { DAY, HOUR, instantReader, type Moment } from "./dates";
import { readSamples, readStops, type SampleRow, type StopRow, type Timed } from "./logs";
import { EVENTS, type RecordSettings } from "./settings";
import { coverage, workingClock } from "./working-hours";

/** A row with its place on the working clock, or on the meter. */
interface Placed<T> {
  readonly row: T;
  from: number;
  hours?: number;
}

/** Units belong to one sample if they name it, or else if they follow one another as fast as they are inspected. */
function samplesOfUnits(units: readonly Placed<SampleRow>[], unitHours: number): Placed<SampleRow>[] {
  const samples: (Placed<SampleRow> & { row: { inspected: number; bad: number } })[] = [];
  for (const [i, { row, from }] of units.entries()) {
    const before = units[i - 1];
    const joins =
      before &&
      row.unitOf === before.row.unitOf &&
      (row.unitOf !== "" || from - before.from <= 2 * unitHours + 1 / 3600);
    if (!joins) samples.push({ row: { ...row }, from });
    else
      Object.assign(samples.at(-1)!.row, {
        inspected: samples.at(-1)!.row.inspected + 1,
        bad: samples.at(-1)!.row.bad + row.bad,
      });
  }
  return samples;
}

const within = <T extends { time: number }>(items: readonly T[], others: readonly { time: number }[]): T[] => {
  const [from, to] = periodOf(others);
  return items.filter(({ time }) => time >= from && time <= to);
};

/** Each row's start, and a stop's length, in working hours. */
function placer(
  rows: readonly (Timed & Partial<StopRow>)[],
  settings: RecordSettings,
): { place<T extends Timed & Partial<StopRow>>(row: T): Placed<T>; isOff(row: Timed): boolean } {
  const moments = rows.flatMap(({ start, end }): Moment[] => (!start ? [] : end ? [start, end] : [start]));
  const instantOf = instantReader(moments, settings.timeZone);
  const span = moments.reduce<[number, number]>(
    ([first, last], { wall }) => [Math.min(first, wall), Math.max(last, wall + 400 * DAY)],
    [Infinity, -Infinity],
  );
  const worked = workingClock(span, instantOf, settings.workingHours, settings.daysOff);
  return {
    place(row) {
      const { start, end, duration, dayOnly } = row;
      if (!start) return { row, from: NaN, hours: duration };
      const began = instantOf(start);
      const ended = end ? instantOf(end) : began + (duration ?? NaN) * HOUR;
      const from = worked(began);
      return { row, from, hours: dayOnly || Number.isNaN(ended) ? duration : Math.max(0, worked(ended) - from) };
    },
    isOff: ({ start, dayOnly }) =>
      !!start && !dayOnly && worked(instantOf(start) + 1000) === worked(instantOf(start) - 1000),
  };
}

/** The share of the time that lies in gaps of over three times the usual one. */
function idleShare(samples: readonly Sample[]): number {
  const gaps = Float64Array.from(samples.slice(1), ({ time }, i) => time - samples[i].time).sort();
  const usual = gaps[Math.floor(0.6 * gaps.length)];
  return gaps.reduce((idle, gap) => idle + (gap > 3 * usual ? gap : 0), 0) / gaps.reduce((all, gap) => all + gap, 0);
}

const ORDER = new Map<string, number>(EVENTS.map((event, i) => [event, i]));

/** A long log takes some seconds over each of these, which `job` counts: opening, reading the rows, and placing them. */
export const STAGES = 3;

export async function readHistory(
  settings: RecordSettings,
  given: Given,
  job: Job,
): Promise<History & { logs: LogUse[]; warnings: string[] }> {
  const [stopLog, sampleLog]: (Log | undefined)[] = await Promise.all(
    (["stops", "samples"] as const).map((kind) =>
      settings[kind] ? openLog(settings[kind], kind, settings.columns) : undefined,
    ),
  );
  await job.advance(1);
  const names = given.machines.map(({ name }) => name);
  const { stops: stopRows = [], currencies = [] } = stopLog ? readStops(stopLog, settings, names) : {};
  const sampleRows = sampleLog ? readSamples(sampleLog, settings) : [];
  await job.advance(1);
  const money = [...new Set([...(given.currency ? [given.currency] : []), ...currencies])];
  if (money.length > 1 && !isOneCurrency(money))
    throw new SamplingPlanError(`${stopLog!.path} and the line's file mix currencies (${money.join(", ")}); use one.`);

  const warnings: string[] = [];
  const hasTimes = sampleRows.some(({ start, meter }) => start || meter !== undefined);
  const rows = [...stopRows, ...(hasTimes ? sampleRows : [])];
  const byMeter = rows.length > 0 && rows.every(({ meter }) => meter !== undefined);
  if (!byMeter && rows.some(({ start }) => !start))
    throw new SamplingPlanError(
      "Some rows of the logs have only running hours, and others only dates. Give all of them the same.",
    );
  if (byMeter && ![stopLog, sampleLog].some((log) => log?.has("meter")))
    warnings.push("The logs' times are plain numbers, and were taken as running hours.");
  const { place, isOff } = placer(rows, settings);
  const off = byMeter ? 0 : sampleRows.filter(isOff).length;
  if (off > 0.02 * sampleRows.length)
    warnings.push(
      `${off} of the samples fall outside the working hours. Check records.workingHours, daysOff and timeZone.`,
    );
  const placed = <T extends Timed>(row: T): Placed<T> => (byMeter ? { ...place(row), from: row.meter! } : place(row));

  const stops = stopRows
    .map(placed)
    .sort(
      (a, b) =>
        a.from - b.from ||
        ORDER.get(a.row.event)! - ORDER.get(b.row.event)! ||
        (a.row.machine ?? 0) - (b.row.machine ?? 0) ||
        (a.hours ?? 0) - (b.hours ?? 0),
    );
  // Stops that give only their day are laid end to end.
  for (const [i, stop] of stops.entries())
    if (!byMeter && i > 0 && stop.row.dayOnly)
      stop.from = Math.max(stop.from, stops[i - 1].from + (stops[i - 1].hours ?? 0));
  const { time: unitHours = 0, setup, stopsLine = true } = given.inspection ?? {};
  const inOrder = sampleRows
    .map((row, i) => (hasTimes ? placed(row) : { row, from: i }))
    .sort((a, b) => a.from - b.from || (a.row.unitOf ?? "").localeCompare(b.row.unitOf ?? "") || a.row.bad - b.row.bad);
  const byUnit = sampleRows[0]?.unitOf !== undefined;
  const samples = byUnit ? samplesOfUnits(inOrder, hasTimes ? unitHours : 0) : inOrder;

  const halts = (stop: Placed<StopRow>): boolean => {
    const search = { "false alarm": given.falseAlarm, "true alarm": given.trueAlarm }[stop.row.event as string];
    return search?.stopsLine !== false;
  };
  const spellOf = ({ from, hours = 0 }: Placed<unknown>): [number, number] => [from, from + hours];
  const inspections =
    stopsLine && hasTimes
      ? samples.map(({ row, from }) => spellOf({ row, from, hours: (setup?.time ?? 0) + unitHours * row.inspected }))
      : [];
  const spells = [...stops.filter(halts).map(spellOf), ...inspections];
  const others = stops.filter(({ row }) => row.event === "other").map(spellOf);
  const stood = byMeter ? (): number => 0 : coverage(spells);
  const first = Math.min(stops[0]?.from ?? Infinity, hasTimes ? samples[0].from : Infinity);
  // Rounded to well under a second, so that stops that follow one another are at one running time.
  const running = (from: number): number => Math.round((from - first - stood(from)) * 1e6) / 1e6;

  const allStops = stops.map(({ row: { event, machine, cost }, from, hours }) => ({
    event,
    machine,
    cost,
    hours,
    time: running(from),
  }));
  const allSamples = samples.map(({ row: { inspected, bad, number }, from }, i) => ({
    inspected,
    bad,
    number,
    time: hasTimes ? running(from) : i,
  }));
  const timed = hasTimes && (byMeter || rows.every(({ dayOnly }) => !dayOnly));
  const kept = timed ? within(allSamples, allStops) : allSamples;
  if (kept.length < allSamples.length) {
    const isKept = new Set(kept);
    for (const sample of allSamples)
      for (let row = 0; !isKept.has(sample) && row < (byUnit ? sample.inspected : 1); row++)
        sampleLog!.skip(sample, "it lies outside the period of the stop log");
  }
  const ends = [allStops[0], allStops.at(-1), ...(hasTimes ? [kept[0], kept.at(-1)] : [])].flatMap(
    (each) => each?.time ?? [],
  );
  const runningHours = ends.length > 0 ? Math.max(...ends) - Math.min(...ends) : 0;
  const standing = byMeter
    ? sum(spells.map(([from, to]) => to - from)) - sum(others.map(([from, to]) => to - from))
    : stood(Infinity) - coverage(others)(Infinity);
  if (timed && idleShare(kept) > 0.1)
    warnings.push(
      `${Math.round(100 * idleShare(kept))}% of the running time lies in long gaps between samples. If the plant stood then, set records.workingHours and daysOff, or the rates will be too low.`,
    );
  const untold = stops.filter(({ hours }) => hours === undefined).length;
  if (untold > 0)
    warnings.push(
      `${untold} of the ${stops.length} stops have no end or duration that can be read. They count as events, and as taking no time.`,
    );
  const costless = stopLog?.has("cost")
    ? stopRows.filter(({ cost, event }) => cost === undefined && event !== "other").length
    : 0;
  if (costless > 0)
    warnings.push(
      `${costless} of the ${stops.length} stops have a cost that is empty, negative or no number. They are left out of the cost rates.`,
    );
  await job.advance(1);
  const origin = Math.min(...ends);
  return {
    stops: allStops.map((stop) => ({ ...stop, time: stop.time - origin })),
    samples: kept.map(({ time, inspected, bad }) => ({ time: hasTimes ? time - origin : time, inspected, bad })),
    timed,
    hasTimes,
    runningHours,
    ...(untold < stops.length && kept.length === allSamples.length && { workingHours: runningHours + standing }),
    currency: money[0],
    logs: [stopLog, sampleLog].flatMap((log) => log?.use() ?? []),
    warnings,
  };
}
