// How long each stop took, where a column says so.

import { LONGEST_CLOCK, type Written } from "../../files/formats/workbook";
import { attempt, quote } from "../../core/common/error";
import { INTERVAL } from "../../core/scenario/fields";
import { readQuantity, secondsIn } from "../../core/scenario/units";
import { HOUR, luxon } from "./calendar";
import { clockOf } from "./dates";
import { anyOf, Question } from "./diagnostics";
import { partsOf } from "./headings";
import type { RecordSettings } from "./settings";
import type { Sheet } from "./sheet";

/** Matches a duration as a clock time. A spreadsheet shows three and a half minutes as 12:03:30 AM. */
const CLOCK = /^(?:(\d+)(?: ?d(?:ays?)?,? |\.))?(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?\s*(?:([ap])m|h)?$/i;

/** Whether 12:00 in this column is twelve minutes. */
function startsWithMinutes(sheet: Sheet, cells: readonly Written[], { durationUnit }: RecordSettings): boolean {
  const heading = sheet.heading("duration");
  if (/\bh+\]?:m/i.test(heading.replaceAll("_", " "))) return false;
  if (/\bm(?:m|in)?\]?:s/i.test(heading.replaceAll("_", " "))) return true;
  const pairs = cells.filter(({ text }) => /^\d+:\d\d$/.test(text));
  // Among plain numbers, which is what durationUnit is for, a clock time is in hours.
  if (pairs.length === 0 || cells.some(({ text }) => !text.includes(":"))) return false;
  if (durationUnit) return secondsIn(durationUnit)! < 3600;
  const typed = pairs.filter(({ text, days }) => days === undefined || Math.floor(24 * days + 1e-6) === parseInt(text));
  const unit = secondsIn(partsOf(heading).at(-1)!);
  const long = typed.filter(({ text }) => parseInt(text) >= 3);
  if (unit === 3600 || typed.length === 0 || (!unit && long.length <= 0.5 * pairs.length)) return false;
  throw new Question(
    `${sheet.label}: under ${quote(heading)}, is ${quote((long[0] ?? typed[0]).text)} minutes and seconds (min), or hours and minutes (h)?`,
    anyOf("durationUnit", "min", "h"),
  );
}

/** Gives a reader of each row's duration in hours, which is NaN where it cannot be read. */
export function durationReader(sheet: Sheet, settings: RecordSettings): (row: number) => number {
  const [heading, numberOf] = [sheet.heading("duration"), sheet.numbersIn(sheet.column("duration"))];
  const seconds = secondsIn(partsOf(heading).at(-1)!) ?? secondsIn(settings.durationUnit ?? "");
  let inMinutes: boolean | undefined;
  return (row) => {
    const { text, days } = sheet.cell("duration", row);
    const [isClock, day = 0, hour, minute, second, half] = CLOCK.exec(text) ?? [];
    if (isClock || days !== undefined) {
      inMinutes ??= startsWithMinutes(sheet, sheet.filled(sheet.column("duration"), 5000), settings);
      const hours =
        days === undefined
          ? 24 * Number(day) + clockOf(hour, minute, second, half) / HOUR
          : Math.round(days * 86_400) / 3600;
      // A spreadsheet takes a typed 45:00 for hours, and shows it as 45:00:00.
      const wasTyped = Math.floor(hours) === Number(hour) && (!second || (second === "00" && hours >= 24));
      return hours > 24 * LONGEST_CLOCK ? NaN : inMinutes && wasTyped ? hours / 60 : hours;
    }
    if (/^P[T\d]/.test(text)) return luxon().Duration.fromISO(text).as("hours");
    const count = numberOf(row);
    if (Number.isNaN(count)) {
      const spelt = text
        .replace(/(?<=\d) ?m\b|(?<=\d) ?m(?=\d)/i, " min ")
        .replace(/(?<=\d ?h ?\d\d)$/i, " min")
        .trim();
      return Number(text === "" ? NaN : attempt(() => readQuantity(heading, INTERVAL, spelt)));
    }
    if (seconds) return (count * seconds) / 3600;
    throw new Question(
      `${sheet.label}: the column ${quote(heading)} has no unit. Is it s, min or h?`,
      anyOf("durationUnit", "s", "min", "h"),
    );
  };
}
