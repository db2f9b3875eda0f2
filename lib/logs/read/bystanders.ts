// A sample log may have extra columns whose headings suggest a role, though the other columns already say everything.
// The data tell such a column from one that has the role. A column that the scenario names always keeps its role.

import { sum } from "../../core/common/lists";
import { splitStamp } from "./dates";
import { type Diagnostics, quoted } from "./diagnostics";
import { isSureHeading, type Role } from "./headings";
import { resultNamed, type RecordSettings } from "./settings";
import type { Sheet } from "./sheet";

const TRIAL_ROWS = 5000;
const CLOCK = /(\d\d?):(\d\d)(?::(\d\d))?/;

/** Whether the column of dates also has each sample's time of day. */
function datesHaveTimes(sheet: Sheet): boolean {
  const clocks = sheet
    .filled(sheet.column("date"), 200)
    .map(({ text, days }) => (days === undefined ? splitStamp(text).clock : Math.round(1440 * days) % 1440));
  return new Set(clocks.filter((clock) => clock !== undefined)).size > 1;
}

/** Whether the column of good units counts those of the sample. It might instead hold a verdict, or a lot's quantity. */
function countsGoodUnits(sheet: Sheet): boolean {
  const [inspected, good] = (["inspected", "good"] as const).map((role) =>
    sum(sheet.rows.slice(0, TRIAL_ROWS).map((row) => parseInt(sheet.text(role, row).replace(/[,' ]/g, "")) || 0)),
  );
  return good > inspected / 2 && good <= inspected;
}

/**
 * Whether each row with a result is one unit, though it also has counts. Then either the failed rows have the counts of a
 * passed row beside them, so that the result is no verdict on those counts; or the rows are seconds apart.
 */
function rowsAreUnits(sheet: Sheet, settings: RecordSettings): boolean {
  const rows = sheet.rows.slice(0, TRIAL_ROWS).map((row) => {
    const stamp = `${sheet.text("date", row)} ${sheet.text("time", row)}`;
    const [, hours, minutes, seconds = 0] = (CLOCK.exec(stamp) ?? []).map((part) => Number(part ?? 0));
    return {
      result: resultNamed(sheet.text("result", row), settings),
      size: Number(sheet.text("inspected", row)),
      counts: (["inspected", "good", "bad"] as const).map((role) => sheet.text(role, row)).join(),
      day: stamp.replace(CLOCK, ""),
      second: 3600 * hours + 60 * minutes + seconds,
    };
  });
  const failed = [...rows.keys()].filter((i) => rows[i].result === "fail");
  const passed = rows.filter(({ result }) => result === "pass");
  if (failed.length === 0 || passed.length < rows.length / 2) return false;
  const likePassed = failed.filter((i) =>
    rows.slice(Math.max(0, i - 3), i + 4).some(({ result, counts }) => result === "pass" && counts === rows[i].counts),
  );
  const rapid = rows.slice(1).filter(({ day, second, size }, i) => {
    const before = rows[i];
    return day === before.day && Math.abs(second - before.second) <= 30 && Math.abs(size - before.size) <= 1;
  });
  // Without a count of bad units, equal counts are only equal sample sizes, which a verdict on a sample has too.
  return (
    (sheet.has("bad") && likePassed.length >= Math.max(3, 0.9 * failed.length)) || rapid.length > 0.6 * rows.length
  );
}

/** Takes the role from each column of a sample log that only seems to have one. */
export function dropBystanders(
  sheet: Sheet,
  isNamed: (role: Role) => boolean,
  settings: RecordSettings,
  diagnostics: Diagnostics,
): void {
  const guessed = (role: Role): boolean => sheet.has(role) && !isNamed(role);
  if (guessed("time") && !isSureHeading("time", sheet.heading("time")) && datesHaveTimes(sheet)) delete sheet.at.time;
  if (guessed("good") && sheet.has("inspected") && sheet.has("bad") && !countsGoodUnits(sheet)) delete sheet.at.good;

  const counts = (["inspected", "good", "bad"] as const).filter(sheet.has);
  if (!sheet.has("result") || sheet.has("defect") || !counts.every(guessed) || String(counts) === "bad") return;
  const isUseless = String(counts) === "good" && settings.sampleSize === undefined;
  if (counts.length === 0 || !(isUseless || rowsAreUnits(sheet, settings))) return;
  diagnostics.warnings.push(
    `${sheet.label}: each row is taken as one unit with its result, so ${quoted(counts.map(sheet.heading))} play no part. If the rows are samples, name their counts under records, as in "columns: { inspected: …, bad: … }".`,
  );
  for (const role of counts) delete sheet.at[role];
}
