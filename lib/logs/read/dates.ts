// Dates and times as logs spell them. Only a whole column can tell day from month, so a date has several readings.

import { quote, SamplingPlanError } from "../../core/common/error";
import { calendarOf, DAY, HOUR, luxon, remembered } from "./calendar";
import { anyOf, Question } from "./diagnostics";

/** The orders in which a date's parts may be written. */
export const DATE_ORDERS = ["day-first", "month-first", "year-first"] as const;
/** The order in which a date's parts are written. */
export type DateOrder = (typeof DATE_ORDERS)[number];

/** What a cell says of a moment, in milliseconds. */
export interface Stamp {
  /** The time from 1970 to the start of the local day. */
  readonly day?: number;
  /** The time into that day. */
  readonly clock?: number;
  /** The offset from UTC. */
  readonly offset?: number;
}

/** The milliseconds since midnight of a clock time, or NaN for an impossible one such as 13:00 PM. */
export function clockOf(hour: string, minute: string = "0", second: string = "0", half?: string): number {
  const hours = !half ? Number(hour) : Number(hour) > 12 ? NaN : (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0);
  return hours * HOUR + Number(minute) * 60_000 + Math.round(Number(second.replace(",", ".")) * 1000);
}

/** Hours ahead of UTC, for the short names that mean only one zone. */
const ZONES: Readonly<Record<string, number>> = {
  ...{ z: 0, utc: 0, gmt: 0, wet: 0, west: 1, bst: 1, cet: 1, mez: 1, cest: 2, mesz: 2, eet: 2, eest: 3, jst: 9 },
  ...{ est: -5, edt: -4, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7, cst: -6 },
};

/** Rules that each rewrite another spelling of a time into the form "date 08:15". */
const SPELLINGS: readonly (readonly [RegExp, string])[] = [
  [/^(\d{8})[T ]?(\d\d)(\d\d)(\d\d)?(?=$|[z+-])/i, "$1 $2:$3:0$4"],
  [/:0(\d\d)(?=$|[z+-])/i, ":$1"],
  [/(?<=[+-]\d\d:?\d\d) ?[([].*$/, ""],
  [/(^|\s)(\d\d?) ?h ?([0-5]\d)\b/i, "$1$2:$3"],
  [/(?<=\d.{5,}\s|^(?=\S+ ?[a-z.]+$))(\d\d?)\.([0-5]\d)(?=(?:\.\d\d)? ?[a-z.]*$)/i, "$1:$2"],
  [/(^|\s)(\d\d?) ?(?=(?:h|uhr|[ap]\.?m\.?)$)/i, "$1$2:00"],
  [/^(\d\d?:\d\d(?::\d\d)?(?: ?[ap]m)?),? (.*\d[ ./-].*\d)$/i, "$2 $1"],
];
const CLOCK =
  /(?:^|[\sT,]+)(\d\d?):([0-5]\d)(?:[:.]([0-5]?\d(?:[.,]\d+)?))?\s*(?:([ap])\.? ?m\.?|uhr|h|hrs)?\s*(?:(?:utc|gmt)?([+-])(\d\d?):?(\d\d)?|\[?([a-z]+(?:\/[\w/-]+)?)\]?)?$/i;
const USUAL = /^[\d./-]{6,10}[ T]\d\d?:\d\d(?::\d\d)?$/;

/** A cell's date as it is written, and its time. A clock that cannot be read is NaN. */
export function splitStamp(written: string): Omit<Stamp, "day"> & { date: string; zone?: string } {
  if (written.length > 80) return { date: "", clock: NaN };
  const text = USUAL.test(written) ? written : SPELLINGS.reduce((each, [from, to]) => each.replace(from, to), written);
  const match = CLOCK.exec(text);
  if (!match) return { date: written };
  const [, hour, minute, second, half, sign, hours, minutes, name] = match;
  const zone = name?.includes("/") ? name : undefined;
  const offset = sign
    ? Number(`${sign}1`) * clockOf(hours, minutes)
    : name && !zone
      ? HOUR * ZONES[name.toLowerCase()]
      : undefined;
  const clock = clockOf(hour, minute, second, half);
  // A spreadsheet may print a bare time on its day zero.
  return {
    date: text.slice(0, match.index).replace(/^.*\b(?:1899|1900)\b.*/, ""),
    clock: clock < 2 * DAY && !Number.isNaN(offset) ? clock : NaN,
    offset,
    zone,
  };
}

const bare = (word: string): string =>
  word
    .normalize("NFKD")
    .replace(/[^\p{L}]/gu, "")
    .toLowerCase();

/** The months' numbers by their names in a language. A weekday, or a word such as "de", is 0. */
const wordsIn = remembered((locale: string): Map<string, number> => {
  const { Info } = luxon();
  const words = new Map("de del of the st nd rd th er at um a le r den".split(" ").map((word) => [word, 0]));
  for (const length of ["long", "short"] as const) {
    for (const name of Info.weekdays(length, { locale })) words.set(bare(name), 0);
    for (const names of [Info.months(length, { locale }), Info.monthsFormat(length, { locale })])
      for (const [i, name] of names.entries()) words.set(bare(name), i + 1);
  }
  // Spreadsheets cut names to three letters.
  for (const [i, name] of Info.months("long", { locale }).entries())
    if (!bare(name).startsWith("jui")) words.set(bare(name).slice(0, 3), i + 1);
  return words.set("sept", 9).set("mrz", 3).set("maerz", 3);
});
const LOCALES = "en de fr es it pt nl sv da nb pl cs ro tr de-AT".split(" ");

type Readings = Readonly<Record<DateOrder, number | undefined>>;

function dayOf(year: string, month: string, day: string): number | undefined {
  if (!/^(?:\d\d){1,2}$/.test(year) || month.length > 2 || day.length > 2) return undefined;
  const whole = Number(year) + (year.length > 2 ? 0 : Number(year) > 60 ? 1900 : 2000);
  const date = luxon().DateTime.utc(whole, Number(month), Number(day));
  return date.isValid && whole >= 1950 && whole <= 2150 ? date.toMillis() : undefined;
}

/** The day that a text means under each order of day, month and year. */
export function dayReadings(text: string): Readings {
  const sure = (day?: number): Readings => ({ "day-first": day, "month-first": day, "year-first": day });
  if (/^(?:19|20)\d\d(?:\d{4}|-?W\d\d-?\d)$/.test(text))
    return sure(
      dayOf(
        ...(luxon().DateTime.fromISO(text).toFormat("yyyy M d", { locale: "en" }).split(" ") as [
          string,
          string,
          string,
        ]),
      ),
    );
  const numbers = text.match(/\d+/g) ?? ([] as string[]);
  const words =
    (numbers.length > 1 &&
      text
        .replace(/[年月日]/g, " ")
        .match(/[\p{L}\p{M}]+/gu)
        ?.map(bare)) ||
    [];
  const locale = words.length > 0 ? LOCALES.find((each) => words.every((word) => wordsIn(each).has(word))) : "en";
  const month = locale && words.map((word) => wordsIn(locale).get(word)).findLast(Boolean);
  if (!locale || numbers.length !== 3 - Number(!!month && numbers.length < 3)) return sure();
  const [first, middle, last] = numbers.length === 3 ? numbers : [numbers[0], String(month), numbers[1]];
  if (first.length === 4) return sure(dayOf(first, middle, last));
  const [dayFirst, monthFirst] = [dayOf(last, middle, first), dayOf(last, first, middle)];
  if (numbers.length === 2 && last.length === 4) return sure(dayFirst);
  return {
    "day-first": dayFirst,
    "month-first": numbers.length === 2 ? dayFirst : monthFirst,
    "year-first": dayOf(first, middle, last),
  };
}

const calendarIn = remembered(calendarOf);

/** Reads a date and time, or gives `undefined` for a text that is neither. */
export function stampOf(text: string, dayIn: (date: string) => number | undefined): Stamp | undefined {
  const { date, clock, offset, zone } = splitStamp(text);
  const day = date === "" ? undefined : dayIn(date);
  if (Number.isNaN(clock) || (date !== "" && day === undefined)) return undefined;
  if (!zone || day === undefined) return { day, clock, offset };
  return luxon().IANAZone.isValidZone(zone)
    ? { day, clock, offset: day + clock! - calendarIn(zone).instantOf({ wall: day + clock! }) }
    : undefined;
}

/** Reads a date in the scenario file, which must have only one reading. */
export const plainStamp = (text: string): Stamp =>
  stampOf(text, (date) => {
    const days = new Set(Object.values(dayReadings(date)).filter((day) => day !== undefined));
    return days.size === 1 ? [...days][0] : undefined;
  }) ?? {};

/** The order that a column's dates prove. If they leave it open and it matters, the question to ask. */
export function provenOrder(label: string, dates: ReadonlyMap<string, Readings>): DateOrder | Question | undefined {
  const all = [...dates].filter(([, read]) => Object.values(read).some(Boolean));
  const differs = (one: DateOrder, other: DateOrder): string | undefined =>
    all.find(([, read]) => read[one] !== read[other])?.[0];
  // Nearly any date with a short year can be read from either end, but the wrong end scatters the log over decades.
  const spanBy = (order: DateOrder): number => {
    const days = all.flatMap(([, read]) => read[order] ?? []).sort((a, b) => a - b);
    return days.length > 0.9 * all.length ? days.at(-1)! - days[0] : Infinity;
  };
  const [short, span] = [differs("year-first", "day-first"), spanBy("year-first")];
  if (
    short &&
    span < Infinity &&
    span <= 1.2 * Math.min(spanBy("day-first"), spanBy("month-first")) &&
    (span > 0 || short.includes("-"))
  )
    return new Question(
      `${label}: does ${quote(short)} have the year, the day or the month first?`,
      anyOf("dateOrder", "year-first", "day-first", "month-first"),
    );

  const only = (one: DateOrder, other: DateOrder): string | undefined =>
    all.find(([, read]) => read[one] !== undefined && read[other] === undefined)?.[0];
  const [dayFirst, monthFirst] = [only("day-first", "month-first"), only("month-first", "day-first")];
  if (dayFirst && monthFirst)
    throw new SamplingPlanError(
      `${label} has the day first in ${quote(dayFirst)}, and the month first in ${quote(monthFirst)}; use one order.`,
    );
  if (dayFirst || monthFirst) return dayFirst ? "day-first" : "month-first";
  const either = differs("day-first", "month-first");
  return either === undefined
    ? undefined
    : new Question(
        `${label}: does ${quote(either)} have the day or the month first?`,
        anyOf("dateOrder", "day-first", "month-first"),
      );
}
