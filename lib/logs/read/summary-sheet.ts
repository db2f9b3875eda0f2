// A workbook may list each stop on one sheet, and add them up by the hour or the day on another. Both sheets then have
// the same stopped time, but only the list has the true count and length of the stops.

import { attempt, grouped, quote } from "../../core/common/error";
import { sum } from "../../core/common/lists";
import { secondsIn } from "../../core/scenario/units";
import { DAY, HOUR } from "./calendar";
import { splitStamp } from "./dates";
import { Question } from "./diagnostics";
import { durationReader } from "./durations";
import { type Columns, columnsIn, partsOf } from "./headings";
import type { RecordSettings } from "./settings";
import type { Sheet } from "./sheet";

/** Two sheets hold the same stops if their stopped hours agree to this fraction. */
const AGREEMENT = 0.05;

/** A sheet's stopped hours by its column of durations. They are NaN if that has no unit. */
function hoursByDuration(sheet: Sheet, settings: RecordSettings): number {
  const durationOf = durationReader(sheet, settings);
  return Number(attempt(() => sum(sheet.rows.map((row) => durationOf(row) || 0))));
}

/** The milliseconds since midnight in a cell, or NaN if it has no time of day. */
function clockIn(sheet: Sheet, column: number, row: number): number {
  const { text, days } = sheet.cells[column].at(row);
  return days === undefined ? (splitStamp(text).clock ?? NaN) : (days % 1) * DAY;
}

/** The columns by which `list` holds the stops that `summary` adds up, if it does. */
function columnsOfList(list: Sheet, summary: Sheet, settings: RecordSettings): Columns | undefined {
  if (!summary.has("duration") || summary.has("end") || list.rows.length <= summary.rows.length) return undefined;
  const stopped = hoursByDuration(summary, settings);
  const agrees = (hours: number): boolean => Math.abs(hours - stopped) < AGREEMENT * stopped;
  const columns = [...list.header.keys()];
  const clocks = columns.filter((c) => /\d:\d\d/.test(list.filled(c, 1)[0]?.text ?? "")).slice(0, 6);
  const hoursBetween = (start: number, end: number): number =>
    sum(list.rows.map((row) => (clockIn(list, end, row) - clockIn(list, start, row) + DAY) % DAY || 0)) / HOUR;
  for (const start of clocks)
    for (const end of clocks) if (agrees(hoursBetween(start, end))) return { start: [start], end: [end] };
  const duration = columns.find((c) => {
    const [seconds, numberOf] = [secondsIn(partsOf(list.header[c])[1] ?? ""), list.numbersIn(c)];
    return seconds && agrees((Number(attempt(() => sum(list.rows.map((row) => numberOf(row) || 0)))) * seconds) / 3600);
  });
  return duration === undefined ? undefined : { duration: [duration] };
}

/**
 * Sets the sheet that was chosen for the stops beside another of its workbook. If the chosen one is only a summary of the
 * other, and the scenario does not name it, that is a question. If the other is its summary, that shows which columns time the stops.
 */
export function checkAgainstSummary(chosen: Sheet, openOther: () => Sheet, settings: RecordSettings): void {
  const isNamed = !!(settings.of.stops.sheet ?? settings.of.both.sheet);
  if (chosen.has("end") || (chosen.has("duration") && isNamed)) return;
  const other = openOther();
  other.at = columnsIn("stops", other.header, new Map());
  if (!chosen.has("duration")) {
    const found = columnsOfList(chosen, other, settings);
    // An end is of no use beside another start than its own.
    if (!found?.start || !chosen.has("start") || found.start[0] === chosen.column("start"))
      chosen.at = { ...chosen.at, ...found };
    return;
  }
  if (!columnsOfList(other, chosen, settings)) return;
  const [list, summary] = [other, chosen].map(
    ({ name, rows }) => `${grouped(rows.length)} on the sheet ${quote(name)}`,
  );
  throw new Question(
    `${chosen.file} has two sheets with the same stopped time, but different counts of stops: ${list}, and ${summary}, which looks like a summary. Which has a row for each stop?`,
    [other, chosen].map(({ name }) => ({ sheet: { stops: name } })),
  );
}
