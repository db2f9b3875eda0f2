// Whether the logs' times suit the working hours, and each other.

import { quantile } from "../../core/common/statistics";
import { grouped } from "../../core/common/error";
import { type Calendar, HOUR, weekdayOf } from "./calendar";
import { BLANK, type Diagnostics, Question } from "./diagnostics";
import { gapsOf, medianOf, rankAt, type Row, formatRowNumber, type SampleRow, type StopRow } from "./rows";
import type { RecordSettings } from "./settings";
import { ALWAYS, DAYS } from "./working-hours";

const WEEK = 168;
const twoDigits = (hour: number): string => `${String(hour % 24).padStart(2, "0")}:00`;

/** The longest run of empty places in a circular list, among the places for which `isWorked` is true. */
function longestSilence(
  counts: readonly number[],
  isWorked: (place: number) => boolean = () => true,
): { from: number; length: number } {
  let [best, from, length] = [{ from: 0, length: 0 }, 0, 0];
  for (let i = 0; i < 2 * counts.length; i++) {
    const place = i % counts.length;
    if (counts[place] > 0) length = 0;
    else if (isWorked(place) && length++ === 0) from = place;
    if (length > best.length) best = { from, length };
  }
  return best;
}

/** Working hours that would hold the rows. */
function hoursFor(byHour: readonly number[], hasClock: boolean, isTwoShifts: boolean): string {
  const byClock = Array.from({ length: 24 }, (_, hour) =>
    DAYS.reduce((all, _, day) => all + byHour[24 * day + hour], 0),
  );
  const night = longestSilence(byClock);
  const [start, length] =
    hasClock && night.length > 3 ? [(night.from + night.length) % 24, 24 - night.length] : [0, 24];
  const days = DAYS.map((_, day) =>
    byHour.some((count, hour) => count > 0 && (hour - 24 * day - start + WEEK) % WEEK < length),
  );
  const names = DAYS.filter((_, day) => days[day]).map((name) => name.slice(0, 3));
  const isRange = names.length > 2 && days.lastIndexOf(true) - days.indexOf(true) === names.length - 1;
  return (
    (isRange ? `${names[0]}-${names.at(-1)}` : names.join(", ")) +
    (length < 24 ? ` ${twoDigits(start)}-${twoDigits(start + length)}` : isTwoShifts ? " 06:00-22:00" : "")
  );
}

/**
 * Checks for hours of the week in which nothing was ever logged. They would count as running time, and make every rate
 * too low.
 */
export function checkSilentHours(
  stops: readonly Row[],
  samples: readonly Row[],
  { wallOf }: Calendar,
  { workingHours }: RecordSettings,
  diagnostics: Diagnostics,
): void {
  // Some years of rows show any hour that is ever worked.
  const rows = [stops, samples].flatMap((log) => log.slice(-50_000)).filter(({ at }) => !Number.isNaN(at));
  const hasClock = rows.some(({ within }) => !within);
  const [byHour, seen] = [Array.from({ length: WEEK }, () => 0), new Set<number>()];
  for (const { at, within = 0, sheet } of rows) {
    // A row with no time of day speaks for all of its day or shift.
    const first = wallOf(at) - (sheet.kind === "samples" ? (within * HOUR) / 2 : 0);
    const hours = !within ? 1 : sheet.kind === "stops" ? 24 : Math.ceil(within);
    for (let wall = first; wall < first + hours * HOUR; wall += HOUR)
      byHour[24 * weekdayOf(wall) + new Date(wall).getUTCHours()]++;
    seen.add(Math.floor(at / HOUR));
  }
  const isWorked = (hour: number): boolean =>
    (workingHours ?? ALWAYS).some((periods, day) =>
      periods.some(([from, to]) => ((hour + 0.5 - 24 * day - from / HOUR + WEEK) % WEEK) * HOUR < to - from),
    );
  const { from, length } = longestSilence(byHour, isWorked);
  const worked = byHour.filter((_, hour) => isWorked(hour)).length;
  const usual = samples[0]?.within ? 0 : quantile(gapsOf(samples, "at"), 0.5) / HOUR || 0;
  const weeks = new Set([...seen].map((hour) => Math.floor(hour / WEEK))).size;
  const isTwoShifts = !workingHours && samples[0]?.within === 12;
  if (weeks < 3 || length <= Math.max(3, 1.5 * usual) || (seen.size * length) / worked < 9) {
    if (isTwoShifts)
      diagnostics.warnings.push(
        "The two shifts are taken as 12 hours each. If they are shorter, set records.workingHours.",
      );
    return;
  }
  const [since, until] = [from, byHour.findIndex((_, k) => byHour[(from + k) % WEEK] > 0) + from].map(
    (hour) => `${DAYS[Math.floor(hour / 24) % 7]}${hasClock ? ` ${twoDigits(hour)}` : ""}`,
  );
  const found = `Nothing was ever logged from ${since} until ${until}`;
  if (workingHours)
    diagnostics.warnings.push(
      `${found}, which records.workingHours counts as work. If the plant stands then, the rates are too low.`,
    );
  else
    diagnostics.ofLine.push(
      new Question(`${found}. On which days, and at which hours, does the line work? "24/7" is round the clock.`, {
        workingHours: hoursFor(byHour, hasClock, isTwoShifts),
      }),
    );
}

/** Checks for samples that were taken outside the working hours. */
export function checkOffHours(
  samples: readonly Row[],
  worked: (instant: number) => number,
  diagnostics: Diagnostics,
): void {
  // Counts are often written down just after the shift.
  const off = samples.filter(({ at }) => !Number.isNaN(at) && worked(at + HOUR / 2) === worked(at - HOUR / 2));
  if (off.length <= 0.02 * samples.length) return;
  const text = `${off[0].sheet.label}: ${grouped(off.length)} of the samples fall outside the working hours, from ${formatRowNumber(off[0])} on. Check records.workingHours, daysOff and timeZone.`;
  if (off.length > Math.max(5, 0.1 * samples.length)) diagnostics.ofLine.push(new Question(text));
  else diagnostics.warnings.push(text);
}

/**
 * Checks that both logs use one clock. They do not if alarms follow bad samples only once a log is moved by some hours.
 */
export function checkOneClock(
  stops: readonly StopRow[],
  samples: readonly SampleRow[],
  diagnostics: Diagnostics,
): void {
  const alarms = stops
    .filter(({ event, within, at }) => event?.endsWith("alarm") && !within && !Number.isNaN(at))
    .slice(0, 2000);
  if (alarms.length < 8 || samples.some(({ within }) => within)) return;
  const usual = medianOf(samples, "bad");
  const shareAfterBad = (hours: number): number =>
    alarms.filter(({ at }) => samples[rankAt(samples, at + hours * HOUR) - 1]?.bad > usual).length / alarms.length;
  const moves = Array.from({ length: 29 }, (_, i) => (i % 2 ? (i + 1) / 2 : -i / 2));
  const proportions = moves.map(shareAfterBad);
  const best = proportions.indexOf(Math.max(...proportions));
  if (proportions[best] >= 0.6 && proportions[0] < proportions[best] - 0.3)
    diagnostics.ofLine.push(
      new Question(
        `The alarms in ${alarms[0].sheet.label} follow bad samples only if they are moved ${Math.abs(moves[best])} h ${moves[best] > 0 ? "later" : "earlier"}. Is one log in UTC? Then its times must end in Z, and the plant's zone be named, as Europe/Berlin is.`,
        { timeZone: BLANK },
      ),
    );
}
