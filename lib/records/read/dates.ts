// Dates and times as logs spell them. A whole column is read at once, since only that can tell day from month.

import { EMPTY, type Written } from "../../files/workbook";
import { quote, refuse, SamplingPlanError } from "../../scenario/error";

export const [HOUR, DAY] = [3_600_000, 86_400_000];
export type DateOrder = "day-first" | "month-first";

const luxon = (): typeof import("luxon") => require("luxon");

export const checkZone = (zone: string, name: string): string =>
  luxon().IANAZone.isValidZone(zone) ? zone : refuse(name, zone, "a time zone, such as Europe/Berlin");

/** What a cell says of a moment. */
export interface Stamp {
  /** Milliseconds from 1970 to the start of the day on the wall's calendar. */
  readonly day?: number;
  /** Milliseconds into that day. */
  readonly clock?: number;
  /** Milliseconds ahead of UTC. */
  readonly offset?: number;
}

const CLOCK =
  /(?:^|[\sT,]+)(\d{1,2}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?\s*(?:([ap])\.?m\.?|uhr)?\s*(?:(?:utc|gmt)?([+-])(\d\d?):?(\d\d)?|(z|utc|gmt))?$/i;

/** Milliseconds on a clock face, or NaN for such as 13:00 PM. */
export function clockOf(hour: string, minute: string = "0", second: string = "0", half?: string): number {
  const hours = !half
    ? Number(hour)
    : Number(hour) > 12
      ? NaN
      : (Number(hour) % 12) + (half.toLowerCase() === "p" ? 12 : 0);
  return hours * HOUR + Number(minute) * 60_000 + Math.round(Number(second.replace(",", ".")) * 1000);
}

const UNMISTAKABLE = ["yyyy/M/d", "yyyyMMdd", "d/MMM/yyyy", "d/MMM/yy", "d/MMMM/yyyy", "MMM/d/yyyy", "MMMM/d/yyyy"];
const FORMATS = { "day-first": ["d/M/yyyy", "d/M/yy"], "month-first": ["M/d/yyyy", "M/d/yy"] };

/** The date under each order. They agree unless it is all digits with the year last. */
export function dayReadings(text: string): Record<DateOrder, number | undefined> {
  const parts = text
    .replace(/^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i, "")
    .split(/[\s,./-]+/)
    .filter(Boolean)
    .join("/");
  function read(formats: readonly string[]): number | undefined {
    for (const format of text.length > 40 || !/\d/.test(text) ? [] : formats) {
      const date = luxon().DateTime.fromFormat(parts, format, { zone: "utc", locale: "en-US" });
      if (date.isValid && date.year >= 1950 && date.year <= 2150) return date.toMillis();
    }
    return undefined;
  }
  const plain = /^\d\d?\/\d\d?\//.test(parts) ? undefined : read(UNMISTAKABLE);
  return { "day-first": plain ?? read(FORMATS["day-first"]), "month-first": plain ?? read(FORMATS["month-first"]) };
}

/** A reader for these cells. It gives nothing for one that is no date or time. */
export function stampReader(
  path: string,
  cells: Iterable<Written>,
  order?: DateOrder,
): (cell?: Written) => Stamp | undefined {
  const dates = new Map<string, ReturnType<typeof dayReadings>>();
  for (const { text, days } of cells) {
    const date = days === undefined && text.length < 80 ? text.replace(CLOCK, "") : "";
    if (date !== "" && !dates.has(date)) dates.set(date, dayReadings(date));
    if (dates.size > 100_000)
      throw new SamplingPlanError(`${path} has a column of dates or times that holds other things.`);
  }
  const only = (one: DateOrder, other: DateOrder): string | undefined =>
    [...dates].find(([, read]) => read[one] !== undefined && read[other] === undefined)?.[0];
  const [dayFirst, monthFirst] = [only("day-first", "month-first"), only("month-first", "day-first")];
  const either = [...dates].find(([, read]) => read["day-first"] !== read["month-first"])?.[0];
  if (dayFirst && monthFirst)
    throw new SamplingPlanError(
      `${path} has the day first in ${quote(dayFirst)}, and the month first in ${quote(monthFirst)}; use one order.`,
    );
  const proven = dayFirst ? "day-first" : monthFirst ? "month-first" : undefined;
  if (either && !proven && !order)
    throw new SamplingPlanError(
      `${path}: does ${quote(either)} have the day or the month first? Set records.dateOrder to day-first or month-first.`,
    );
  const chosen = proven ?? order ?? "day-first";

  return ({ text, days } = EMPTY) => {
    if (days !== undefined) {
      const moment = Math.round((days - 25_569) * 86_400) * 1000;
      const clock = ((moment % DAY) + DAY) % DAY;
      return days <= 1 ? { clock } : { day: moment - clock, ...((clock > 0 || text.includes(":")) && { clock }) };
    }
    const match = text.length < 80 ? CLOCK.exec(text) : null;
    const date = match ? text.slice(0, match.index) : text;
    const day = dates.get(date)?.[chosen];
    if (!match || (date !== "" && day === undefined)) return day === undefined ? undefined : { day };
    const [, hour, minute, second, half, sign, hours, minutes, utc] = match;
    const clock = clockOf(hour, minute, second, half);
    return clock <= DAY
      ? { day, clock, offset: sign ? Number(`${sign}1`) * clockOf(hours, minutes) : utc ? 0 : undefined }
      : undefined;
  };
}

/** A moment on the wall's clock, with its offset from UTC if the log gave one. */
export interface Moment {
  readonly wall: number;
  readonly offset?: number;
}

/** The number of values in a sorted list that are at most `value`. */
export function rankIn(sorted: ArrayLike<number>, value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** From the wall's clock to true time: by the zone if one is named, or else by the offsets that the logs give nearby. */
export function instantReader(moments: readonly Moment[], zone?: string): (moment: Moment) => number {
  const stated = zone ? [] : moments.filter(({ offset }) => offset !== undefined).sort((a, b) => a.wall - b.wall);
  const walls = stated.map(({ wall }) => wall);
  const byHour = new Map<number, number>();
  function offsetAt(wall: number): number {
    if (!zone) {
      const after = rankIn(walls, wall);
      return stated[after === 0 || walls[after] - wall < wall - walls[after - 1] ? after : after - 1]?.offset ?? 0;
    }
    const hour = Math.floor(wall / HOUR);
    if (!byHour.has(hour)) {
      const local = luxon()
        .DateTime.fromMillis(hour * HOUR, { zone: "utc" })
        .setZone(zone, { keepLocalTime: true });
      byHour.set(hour, hour * HOUR - local.toMillis());
    }
    return byHour.get(hour)!;
  }
  return ({ wall, offset }) => wall - (offset ?? offsetAt(wall));
}
