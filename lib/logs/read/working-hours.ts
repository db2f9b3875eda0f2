// The plant's working hours, and a clock that counts only those.

import { quote, throwInvalid, SamplingPlanError } from "../../core/common/error";
import { type Calendar, DAY, HOUR, rankIn, startOfDay, weekdayOf } from "./calendar";
import { clockOf, plainStamp } from "./dates";

/** A period of work, in milliseconds from the start of its day. */
export type Period = readonly [from: number, to: number];
/** For each day from Monday, its working periods in milliseconds from its start. One may run into the next day. */
export type Week = readonly (readonly Period[])[];

/** The days of the week, from Monday. */
export const DAYS = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];
/** The week of a line that works round the clock. */
export const ALWAYS: Week = DAYS.map(() => [[0, DAY]]);

const CLOCK = String.raw`(\d\d?)(?:[:.h]?([0-5]\d))?(?: ?([ap])\.?m\.?|h\b)?`;
const PIECE = new RegExp(
  String.raw`[\s,;:&]*(?:${CLOCK} ?(?:-|to) ?${CLOCK}|([a-z]{2,9})(?: ?(?:-| to ) ?([a-z]{2,9}))?)[\s,;:&]*`,
  "gy",
);
const PHRASES: readonly (readonly [RegExp, string])[] = [
  [/[–—]/g, "-"],
  [/ and /g, ", "],
  [/\b(?:from|on) /g, ""],
  [/\bweekdays\b|\b24\/5\b/g, "mon-fri"],
  [/\bweekends?\b/g, "sat-sun"],
  [/\b(?:daily|every day|24\/7)\b/g, "mon-sun"],
  [/\b(?:all day|round the clock|24 hours)\b|(?<!(?:-|to) ?)\b24 ?h\b/g, "00:00-24:00"],
];

/**
 * Reads a period such as "6-10pm". Where only one end says am or pm, the other takes the nearer of its two readings.
 */
function periodOf([, hour, minute, half, toHour, toMinute, toHalf]: RegExpExecArray): Period {
  const readings = (hours: string, minutes: string, own?: string): number[] =>
    (own || !(half ?? toHalf) || Number(hours) > 12 ? [own] : ["a", "p"]).map((each) =>
      clockOf(hours, minutes, "0", each),
    );
  const periods = readings(hour, minute, half).flatMap((from) =>
    readings(toHour, toMinute, toHalf).map((to): Period =>
      from < DAY && to <= DAY ? [from, to > from ? to : to + DAY] : [NaN, NaN],
    ),
  );
  return periods.sort((a, b) => a[1] - a[0] - (b[1] - b[0]))[0];
}

/**
 * Reads a working week. Days and their hours may come either way round; days with no hours are whole, and hours with no
 * days are for every day.
 */
export function readWeek(text: string, name: string): Week {
  const misread = (): never =>
    throwInvalid(name, text, 'days and their hours, such as "Mon-Fri 06:00-22:00, Sat 06:00-14:00"');
  const tidied = PHRASES.reduce((each, [from, to]) => each.replace(from, to), text.toLowerCase());
  const pieces = [...tidied.matchAll(PIECE)];
  if (pieces.map(([piece]) => piece).join("") !== tidied) misread();
  const isDays = (piece?: RegExpExecArray): boolean => piece?.[7] !== undefined;
  const hoursFirst = !isDays(pieces[0]) && isDays(pieces.at(-1));

  const groups: { days: number[]; periods: Period[] }[] = [];
  for (const [i, piece] of pieces.entries()) {
    if (i === 0 || (isDays(piece) !== hoursFirst && isDays(pieces[i - 1]) === hoursFirst))
      groups.push({ days: [], periods: [] });
    const { days, periods } = groups.at(-1)!;
    const [written, hour, , half, toHour, , toHalf, day, toDay = day] = piece;
    if (day) {
      const [first, last] = [day, toDay].map((each) => DAYS.findIndex((full) => full.toLowerCase().startsWith(each)));
      if (first < 0 || last < 0) misread();
      days.push(...Array.from({ length: ((last - first + 7) % 7) + 1 }, (_, k) => (first + k) % 7));
      continue;
    }
    const [from, to] = periodOf(piece);
    if (Number.isNaN(from + to)) misread();
    const mayBeAfternoon = !half && !toHalf && [hour, toHour].every((each) => /^(?:[1-9]|1[0-2])$/.test(each));
    if (mayBeAfternoon && (to > DAY || from < (periods.at(-1)?.[0] ?? 0)))
      throw new SamplingPlanError(
        `${name} is ${quote(text)}. Is ${quote(written.replace(/^\W+|\W+$/g, ""))} am or pm? Say which, or write it as 09:00-17:00.`,
      );
    periods.push([from, to]);
  }
  return DAYS.map((_, day) =>
    groups.flatMap(({ days, periods }) =>
      days.length > 0 && !days.includes(day) ? [] : periods.length > 0 ? periods : ALWAYS[0],
    ),
  );
}

/** Reads the days off, as the start of each. */
export function readDaysOff(text: string, name: string): ReadonlySet<number> {
  const daysOff = new Set<number>();
  for (const part of text.split(/\s*[,;]\s*/)) {
    const ends = part.split(/\s+(?:to|-|–)\s+|\s*\.\.\s*/).map((each) => plainStamp(each).day ?? NaN);
    if (ends.length > 2 || !(ends[0] <= ends.at(-1)!))
      throwInvalid(name, part, 'dates such as "2025-05-01, 2025-12-24 to 2025-12-31"');
    for (let day = ends[0]; day <= ends.at(-1)!; day += DAY) daysOff.add(day);
  }
  return daysOff;
}

/** Merges the periods that overlap. */
function joined(periods: readonly Period[]): Period[] {
  const all: [number, number][] = [];
  for (const [from, to] of periods.toSorted((a, b) => a[0] - b[0])) {
    const last = all.at(-1);
    if (last && from <= last[1]) last[1] = Math.max(last[1], to);
    else all.push([from, to]);
  }
  return all;
}

/** A function that gives how much of these periods lies before a time. */
export function coverage(periods: readonly Period[]): (time: number) => number {
  const all = joined(periods);
  let total = 0;
  const before = all.map(([from, to]) => (total += to - from) - (to - from));
  return (time) => {
    const i = rankIn(all.length, (k) => all[k][0] <= time) - 1;
    return i < 0 ? 0 : before[i] + Math.min(time, all[i][1]) - all[i][0];
  };
}

/**
 * A day's working time, and the local time at a fraction of it. A day that is not worked takes the hours of one that
 * is.
 */
export function workingDay(day: number, week: Week = ALWAYS): { hours: number; at(proportion: number): number } {
  const periods = joined([week[weekdayOf(day)], ...week].find((each) => each.length > 0)!);
  const length = coverage(periods)(Infinity);
  return {
    hours: length / HOUR,
    at(proportion) {
      let left = proportion * length;
      const [, to] = periods.find(([from, end]) => (left -= end - from) <= 0)!;
      return day + to + left;
    },
  };
}

/** Gives a function for the working hours up to any instant between the first and the last. */
export function workingClock(
  [first, last]: Period,
  { instantOf }: Calendar,
  week: Week = ALWAYS,
  daysOff?: ReadonlySet<number>,
): (instant: number) => number {
  const periods: Period[] = [];
  for (let day = startOfDay(first) - 3 * DAY; day <= last + 3 * DAY; day += DAY)
    for (const [from, to] of daysOff?.has(day) ? [] : week[weekdayOf(day)])
      periods.push([instantOf({ wall: day + from }), instantOf({ wall: day + to })]);
  const worked = coverage(periods);
  return (instant) => worked(instant) / HOUR;
}

/** The working hours in 52 weeks, less the days off in the last 52 weeks that have any. */
export function hoursInYear(week: Week, daysOff: ReadonlySet<number> = new Set()): number {
  const last = [...daysOff].reduce((latest, day) => Math.max(latest, day), 0);
  const days = Array.from({ length: 364 }, (_, i) => last - i * DAY);
  const worked = days.filter((day) => !daysOff.has(day) && week[weekdayOf(day)].length > 0);
  return worked.reduce((hours, day) => hours + workingDay(day, week).hours, 0);
}
