// When the plant works, and a clock that stands still at other times.

import { refuse } from "../../scenario/error";
import { clockOf, DAY, dayReadings, HOUR, type Moment, rankIn } from "./dates";

/** For each day from Monday, its spells of work in milliseconds from its start. One may run into the next day. */
export type Week = readonly (readonly (readonly [from: number, to: number])[])[];

const DAYS = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
const CLOCK = String.raw`(\d\d?)(?::([0-5]\d))?(?: ?([ap])m)?`;
const PIECE = new RegExp(
  String.raw`[\s,;&]*(?:${CLOCK} ?(?:-|to) ?${CLOCK}|([a-z]{2,9})(?: ?(?:-| to ) ?([a-z]{2,9}))?)[\s,;&]*`,
  "gy",
);
const ALWAYS: Week = DAYS.map(() => [[0, DAY]]);

/** Days, then their hours, as often as needed. Days with no hours are whole, and hours with no days are for every day. */
export function readWeek(text: string, name: string): Week {
  const misread = (): never =>
    refuse(name, text, 'days and their hours, such as "Mon-Fri 06:00-22:00, Sat 06:00-14:00"');
  const tidied = text.toLowerCase().replace(/[–—]/g, "-").replaceAll(" and ", ", ");
  if (tidied === "24/7") return ALWAYS;
  const pieces = [...tidied.matchAll(PIECE)];
  if (pieces.map(([piece]) => piece).join("") !== tidied) misread();
  const week = DAYS.map((): [number, number][] => []);
  let [days, hasHours] = [[...DAYS.keys()], true];
  for (const [, hour, minute, half, toHour, toMinute, toHalf, day, toDay = day] of pieces) {
    if (day) {
      const [first, last] = [day, toDay].map((each) => DAYS.findIndex((full) => full.startsWith(each)));
      if (first < 0 || last < 0) misread();
      days = [
        ...(hasHours ? [] : days),
        ...Array.from({ length: ((last - first + 7) % 7) + 1 }, (_, i) => (first + i) % 7),
      ];
    } else {
      const [from, to] = [clockOf(hour, minute, "0", half), clockOf(toHour, toMinute, "0", toHalf)];
      if (!(from < DAY && to <= DAY)) misread();
      for (const each of days) week[each].push([from, to > from ? to : to + DAY]);
    }
    hasHours = !day;
  }
  if (!hasHours) for (const each of days) week[each].push([0, DAY]);
  return week;
}

export function readDaysOff(text: string, name: string): Set<number> {
  const daysOff = new Set<number>();
  for (const part of text.split(/\s*[,;]\s*/)) {
    const ends = part
      .split(/\s+(?:to|-|–)\s+|\s*\.\.\s*/)
      .map((each) => (/^\d{4}-/.test(each) && dayReadings(each)["day-first"]) || NaN);
    if (ends.length > 2 || !(ends[0] <= ends.at(-1)!))
      refuse(name, part, 'dates such as "2025-05-01, 2025-12-24 to 2025-12-31"');
    for (let day = ends[0]; day <= ends.at(-1)!; day += DAY) daysOff.add(day / DAY);
  }
  return daysOff;
}

/** A function that gives how much of these spells lies before a time. Spells that overlap count once. */
export function coverage(spells: readonly (readonly [from: number, to: number])[]): (time: number) => number {
  const [starts, ends, before]: number[][] = [[], [], []];
  for (const [from, to] of spells.toSorted((a, b) => a[0] - b[0])) {
    const last = ends.length - 1;
    if (from <= ends[last]) ends[last] = Math.max(ends[last], to);
    else {
      before.push(last < 0 ? 0 : before[last] + ends[last] - starts[last]);
      starts.push(from);
      ends.push(to);
    }
  }
  return (time) => {
    const i = rankIn(starts, time) - 1;
    return i < 0 ? 0 : before[i] + Math.min(time, ends[i]) - starts[i];
  };
}

/** Working hours at any instant between two times on the wall's clock. */
export function workingClock(
  [first, last]: readonly [number, number],
  instantOf: (moment: Moment) => number,
  week: Week = ALWAYS,
  daysOff?: ReadonlySet<number>,
): (instant: number) => number {
  const spells: [number, number][] = [];
  for (let day = Math.floor(first / DAY) - 2; day <= last / DAY + 2; day++) {
    // The first of January 1970 was a Thursday.
    for (const [from, to] of daysOff?.has(day) ? [] : week[(((day + 3) % 7) + 7) % 7])
      spells.push([instantOf({ wall: day * DAY + from }), instantOf({ wall: day * DAY + to })]);
  }
  const worked = coverage(spells);
  return (instant) => worked(instant) / HOUR;
}
