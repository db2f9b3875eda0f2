// Turns a scenario's logs into tidy rows, step by step. Each step may raise a question or a warning.

import { type Watch, withProgress } from "../../analysis/progress";
import { nameIn } from "../../files/formats/table";
import { isOneCurrency } from "../../core/scenario/currency";
import { type Given, type History, showsShift } from "../history";
import { grouped } from "../../core/common/error";
import { type Calendar, DAY } from "./calendar";
import { Diagnostics, type Question } from "./diagnostics";
import { ofSamples, ofStops, usable } from "./dropped";
import { checkSampleGroups, checkStopGroups } from "./groups";
import { checkOffHours, checkOneClock, checkSilentHours } from "./hours-check";
import { openLogs } from "./open";
import { withoutRepeats } from "./repeats";
import { momentOf, type Row, type SampleRow, type StopRow } from "./rows";
import { type Timeline, timelineOf } from "./running-time";
import { withKindsJoined } from "./joining";
import { isByUnit, readSamples } from "./samples";
import {
  checkCorrective,
  checkMeter,
  checkNotCumulative,
  checkNotRejectsOnly,
  markDayOnly,
  markHugeSamples,
  markLongStops,
  markStrays,
} from "./plausibility";
import type { RecordSettings } from "./settings";
import type { Sheet } from "./sheet";
import type { Logs, LogUse, Source } from "./tidy";
import { readStops, withoutOtherMachines } from "./stops";
import { checkRunsBetween, describeSums } from "./sums";
import { timesOf } from "./times";
import { workingClock } from "./working-hours";

/** The outcome of reading a scenario's logs, with the questions that are still open. */
export interface Reading {
  readonly logs: readonly LogUse[];
  readonly warnings: readonly string[];
  readonly sums: readonly string[];
  /** While one of these questions is open, the rows are not understood. */
  readonly ofRows: readonly Question[];
  /** While one of these questions is open, the rows are understood, but nothing can be estimated from them. */
  readonly ofLine: readonly Question[];
  /** The rows as `readLogs` gives them. `history` has the same rows for the fits. */
  rows(): Pick<Logs, "samples" | "stops">;
  readonly history: History;
}

/** Sorts rows by time. Rows with no time keep their order, at the end. */
const inOrder = <T extends Row>(rows: T[]): T[] =>
  rows.sort(
    (a, b) => momentOf(a) - momentOf(b) || Number(Number.isNaN(momentOf(a))) - Number(Number.isNaN(momentOf(b))),
  );

function warnOfStops(stops: readonly StopRow[], logs: readonly Sheet[], given: Given, diagnostics: Diagnostics): void {
  for (const sheet of logs) {
    const clocks = sheet.others().filter((c) => /^\d\d?:\d\d/.test(nameIn(sheet.filled(c, 1)[0])));
    const isNeeded = given.machines.some(({ minimalRepair }) => minimalRepair?.time === undefined);
    if (clocks.length > 1 && isNeeded && !sheet.has("end") && !sheet.has("duration"))
      diagnostics.ofLine.push(sheet.lacks(["start", "end"], "when each stop began and ended"));
    const strangers = sheet.use().unused.filter(({ reason }) => reason.startsWith("the machine "));
    const parts = strangers
      .slice(0, 5)
      .map(({ reason, count }) => `${reason} (${grouped(count)} ${count > 1 ? "rows" : "row"})`);
    if (parts.length > 0 && diagnostics.ofRows.length === 0)
      diagnostics.warnings.push(
        `${sheet.label}: ${parts.join("; ")}${strangers.length > 5 ? "; and more" : ""}. Left out, as of another line.`,
      );
  }
  const of = (rows: readonly StopRow[]): string => `${grouped(rows.length)} of the ${grouped(stops.length)} stops`;
  const untold = stops.filter(({ hours, fault }) => hours === undefined && !fault);
  if (untold.length > 0)
    diagnostics.warnings.push(`${of(untold)} have no end or duration. They count as events, and as taking no time.`);
  const costless = stops.filter(
    ({ cost, event, sheet }) => cost === undefined && event !== "other" && sheet.has("cost"),
  );
  if (costless.length > 0)
    diagnostics.warnings.push(
      `${of(costless)} have a cost that is empty, negative or no number. They are left out of the cost rates.`,
    );
}

async function readRows(
  sheets: readonly Sheet[],
  settings: RecordSettings,
  given: Given,
  diagnostics: Diagnostics,
  advance: () => Promise<void>,
): Promise<{ timeline: Timeline; calendar: Calendar; currency?: string } | undefined> {
  const times = timesOf(sheets, settings, diagnostics);
  const { calendar } = times;
  const [names, currencies] = [given.machines.map(({ name }) => name), new Set(given.currency ? [given.currency] : [])];
  let [stops, samples]: [StopRow[], SampleRow[]] = [[], []];
  for (const sheet of sheets)
    await diagnostics.unlessAsked(() => {
      if (sheet.kind === "stops") stops = stops.concat(readStops(sheet, times, settings, names, currencies));
      else readSamples(sheet, times, settings, diagnostics, samples);
    });
  if (!isOneCurrency([...currencies]))
    diagnostics.ask(`${sheets[0].label} and the line's file mix currencies (${[...currencies].join(", ")}); use one.`);
  if (diagnostics.ofRows.length > 0) return undefined;
  await advance();

  stops = withoutRepeats(
    inOrder(withoutOtherMachines(stops, names)),
    ({ event, machine, hours }) => `${event} ${machine} ${Math.round(60 * hours!)}`,
    () => true,
  );
  samples = withKindsJoined(
    withoutRepeats(
      inOrder(samples),
      ({ inspected, bad }) => `${inspected} ${bad}`,
      (sheet) => !isByUnit(sheet),
    ),
  );
  for (const rows of [stops, samples]) markStrays(rows);
  const instants = [stops, samples]
    .flatMap((rows) => [rows[0]?.at, rows.findLast(({ at }) => !Number.isNaN(at))?.at])
    .filter((at): at is number => Number.isFinite(at));
  const worked = workingClock(
    [Math.min(...instants), Math.max(...instants) + 400 * DAY],
    calendar,
    settings.workingHours,
    settings.daysOff,
  );
  for (const stop of stops) if (stop.end >= stop.at) stop.hours = worked(stop.end) - worked(stop.at);
  markLongStops(stops, samples, given, diagnostics);
  markHugeSamples(samples, given);
  if (samples.length > 0)
    for (const rows of [samples, stops.filter(({ event }) => event !== "breakdown" && event !== "other")])
      markDayOnly(rows);
  [stops, samples] = [usable(stops, ofStops, settings, diagnostics), usable(samples, ofSamples, settings, diagnostics)];
  warnOfStops(
    stops,
    sheets.filter(({ kind }) => kind === "stops"),
    given,
    diagnostics,
  );

  checkStopGroups(stops, diagnostics);
  checkRunsBetween(stops, diagnostics);
  checkSampleGroups(samples, diagnostics);
  checkNotCumulative(samples, diagnostics);
  checkNotRejectsOnly(samples, diagnostics);
  checkCorrective(stops, samples, settings, diagnostics);
  for (const [kind, rows] of [
    ["stops", stops],
    ["samples", samples],
  ] as const) {
    checkMeter(rows, diagnostics);
    const own = sheets.find((sheet) => sheet.kind === kind);
    if (own && rows.length === 0 && diagnostics.ofRows.length === 0) {
      const text = `${own.label} has no row of ${kind}${own
        .use()
        .unused.map(({ reason, count }, i) => `${i ? ";" : " that is used:"} ${grouped(count)} because ${reason}`)
        .join("")}.`;
      if (stops.length + samples.length > 0 && own.numbers.length === 0) diagnostics.warnings.push(text);
      else diagnostics.ask(text);
    }
  }
  if ([stops, samples].some((rows) => rows.some(({ meter }) => meter === undefined))) {
    checkSilentHours(stops, samples, calendar, settings, diagnostics);
    checkOffHours(samples, worked, diagnostics);
    if (stops.some(showsShift)) checkOneClock(stops, samples, diagnostics);
  }
  await advance();
  return {
    timeline: timelineOf(
      stops,
      samples,
      given,
      { calendar, worked, every: settings.every, rowIs: settings.rowIs },
      diagnostics,
    ),
    calendar,
    currency: [...currencies][0],
  };
}

const NOTHING: Timeline = {
  stops: [],
  samples: [],
  hasTimes: false,
  timed: false,
  runningHours: 0,
  downtime: { stopped: 0, inspecting: 0 },
};

/**
 * Reads the logs. A bad file is an error, and any other problem is returned as a question, with what was understood.
 */
export function readRecords(settings: RecordSettings, given: Given, watch: Watch = {}): Promise<Reading> {
  return withProgress("Reading logs", 4, watch, async (job) => {
    const [diagnostics, sheets] = [new Diagnostics(), [] as Sheet[]];
    await openLogs(settings, sheets, diagnostics);
    await job.advance(1);
    const read =
      diagnostics.ofRows.length > 0
        ? undefined
        : await diagnostics.unlessAsked(() => readRows(sheets, settings, given, diagnostics, () => job.advance(1)));
    await job.advance(1);
    const { timeline = NOTHING, calendar, currency } = read ?? {};
    const { stops, samples, hasTimes } = timeline;
    const sourceOf = ({ sheet, index }: Row): Source => ({
      file: sheet.file,
      sheet: sheet.name ?? null,
      row: sheet.numbers[index],
    });
    const textOf = (at: number, within: number = 0): string | null =>
      Number.isNaN(at) ? null : calendar!.textOf(at - within * 1_800_000, within > 0);
    return {
      logs: sheets.map((sheet) => sheet.use()),
      ...diagnostics,
      sums: describeSums(timeline, timeline.downtime, given, settings),
      rows: () => ({
        samples: samples.map((row) => ({
          time: textOf(row.at, row.within),
          runningHours: hasTimes ? row.time : null,
          inspected: row.inspected,
          bad: row.bad,
          ...sourceOf(row),
        })),
        stops: stops.map((row) => ({
          start: Number.isNaN(row.at) ? null : calendar!.textOf(row.at, !!row.within),
          end: textOf(Math.round(row.end)),
          runningHours: row.time,
          hours: row.hours ?? null,
          event: row.event!,
          machine: given.machines[row.machine!]?.name ?? null,
          cost: row.cost ?? null,
          ...sourceOf(row),
        })),
      }),
      history: {
        ...timeline,
        stops: stops.map(({ time, event, machine, hours, cost }) => ({ time, event: event!, machine, hours, cost })),
        ...(samples[0]?.at && { dateOf: (i: number) => textOf(samples[i].at, samples[i].within)!.slice(0, 10) }),
        currency,
      },
    };
  });
}
