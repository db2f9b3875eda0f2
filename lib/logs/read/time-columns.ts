// What a whole column says about its dates and times, which no single cell can.

import { DAYS_TO_1970, EMPTY, LONGEST_CLOCK, type Written } from "../../files/formats/workbook";
import { quote, SamplingPlanError } from "../../core/common/error";
import { DAY, HOUR } from "./calendar";
import { type DateOrder, dayReadings, provenOrder, splitStamp, type Stamp, stampOf } from "./dates";
import { Question } from "./diagnostics";
import type { Role } from "./headings";
import type { Sheet } from "./sheet";

const isPlain = ({ text, days }: Written): boolean =>
  days === undefined && /^\d+(?:[.,]\d+)*$/.test(text) && !/^(?:19|20)\d{6}(?:\d{4}|\d{6})?$|\..*\./.test(text);
const valueOf = ({ text }: Written): number => Number(text.replace(",", "."));

/** Days from 1899, for a spreadsheet's serial number from 1982 to 2064, or for seconds or milliseconds from 1970. */
function serialOf(value: number, daysAhead: number): Written | undefined {
  if (value >= 30_000 && value <= 60_000) return { text: "", days: value + daysAhead };
  const instant = [1000 * value, value].find((each) => each >= 6e11 && each < 4e12);
  return instant === undefined ? undefined : { text: new Date(instant).toISOString() };
}

/**
 * Gives a reader of plain numbers beside a date as hours of the day. 0.34375, 815, 8.15 and 8.25 may each be a quarter
 * past eight.
 */
function hoursReader(sheet: Sheet, role: Role, cells: readonly Written[]): ((value: number) => number) | undefined {
  const values = cells.map(valueOf);
  const hundredths = new Set(values.map((value) => Math.round(100 * value) % 100));
  if (values.every((value) => value < 1)) return (value) => 24 * value;
  if (values.every((value) => value <= 24)) {
    if ([...hundredths].some((each) => each >= 60)) return (value) => value;
    if (
      [...hundredths].every((each) => each % 25 === 0) &&
      cells.some(({ text }) => /[.,](?:25|50?)$/.test(text) && !text.startsWith("0"))
    )
      throw new Question(
        `${sheet.label}: under ${quote(sheet.heading(role))}, is .5 half an hour or 50 minutes? Write the times as 08:30.`,
      );
    return (value) => Math.floor(value) + ((value % 1) * 100) / 60;
  }
  const isClock = values.every((value) => Number.isInteger(value) && value <= 2400 && value % 100 < 60);
  // A meter only rises, and minutes of downtime seldom have three digits.
  const isPadded = cells.every(({ text }) => text.length === 4);
  const wraps =
    values.some((value, i) => value < values[i - 1]) &&
    values.filter((value) => value >= 100).length > 0.8 * values.length;
  return isClock && (isPadded || wraps) ? (value) => Math.floor(value / 100) + (value % 100) / 60 : undefined;
}

/** Converts the numbers that stand for dates or times, and returns whether the column holds dates or times. */
export function holdsStamps(sheet: Sheet, role: Role): boolean {
  const [c, cells] = [sheet.column(role), sheet.filled(sheet.column(role), 5000)];
  const numbers = cells.filter(isPlain);
  if (numbers.length === 0) return c >= 0;
  const serials = numbers.filter((cell) => serialOf(valueOf(cell), 0));
  const areSerials = serials.length > 0.9 * numbers.length || numbers.length < 0.5 * cells.length;
  const hoursOf = !areSerials && role !== "date" && sheet.has("date") && hoursReader(sheet, role, numbers);
  if (!areSerials && !hoursOf) return false;
  sheet.cells[c] = sheet.cells[c].map((cell) =>
    !isPlain(cell)
      ? cell
      : hoursOf
        ? { text: ":", days: hoursOf(valueOf(cell)) / 24 }
        : {
            ...cell,
            ...serialOf(valueOf(cell), cell.stored ? sheet.daysAhead : 0),
            ...(valueOf(cell) < 1e5 && { text: cell.text }),
          },
  );
  return true;
}

/** A value that is written only where it changes stands for the blank cells below it too, in the rows that `needs` it. */
export function fillDown(sheet: Sheet, role: Role, needs: (row: number) => boolean): void {
  const cells = sheet.cells[sheet.column(role)];
  let [excess, above] = [0, EMPTY];
  for (const cell of cells ?? [])
    [excess, above] = [excess + (cell.text === "" ? 1 : -Number(cell.text === above.text)), cell];
  if (!cells || excess < 0) return;
  above = EMPTY;
  sheet.cells[sheet.column(role)] = cells.map((cell, row) =>
    cell.text !== "" ? (above = cell) : needs(row) ? above : cell,
  );
}

/**
 * Checks that Excel has not swapped day and month. It keeps as text the dates that do not fit its own order, and swaps
 * all the others.
 */
function checkUnswapped(
  sheet: Sheet,
  stored: ReadonlySet<number>,
  texts: ReadonlyMap<string, ReturnType<typeof dayReadings>>,
): void {
  const isSwappable = (days: number): boolean => new Date((days - DAYS_TO_1970) * DAY).getUTCDate() <= 12;
  const fitsOneOrder = [...texts.values()].map((read) => !read["day-first"] !== !read["month-first"]);
  if (
    stored.size > 0 &&
    fitsOneOrder.some(Boolean) &&
    fitsOneOrder.filter((fits) => !fits).length < 3 &&
    [...stored].every(isSwappable) &&
    stored.size + texts.size > 5
  )
    throw new Question(
      `${sheet.label}: dates up to the 12th are stored as dates, and later ones such as ${quote([...texts.keys()][0])} as text. The spreadsheet has most likely swapped day and month; export the log again, as CSV.`,
    );
}

/** What a sheet's dates show of their format. */
export interface DateColumns {
  readonly order: DateOrder | Question | undefined;
  /** Whether any time says its offset from UTC. */
  readonly hasOffsets: boolean;
  /** Gives a reader of cells under one date order. The reader gives `undefined` for a cell that is no date or time. */
  reader(order: DateOrder): (cell: Written) => Stamp | undefined;
}

/** Scans the columns with these roles for their order of dates and their offsets from UTC. */
export function dateColumns(sheet: Sheet, roles: readonly Role[]): DateColumns {
  const [dates, stored] = [new Map<string, ReturnType<typeof dayReadings>>(), new Set<number>()];
  let hasOffsets = false;
  for (const role of roles)
    for (const { text, days } of sheet.cells[sheet.column(role)]) {
      if (days !== undefined) {
        if (days > LONGEST_CLOCK) stored.add(Math.floor(days));
        continue;
      }
      const { date, offset, zone } = splitStamp(text);
      hasOffsets ||= offset !== undefined || zone !== undefined;
      if (date !== "" && !dates.has(date)) dates.set(date, dayReadings(date));
      if (dates.size > 100_000)
        throw new SamplingPlanError(`${sheet.label} has a column of dates or times that holds other things.`);
    }
  checkUnswapped(sheet, stored, dates);
  return {
    order: provenOrder(sheet.label, dates),
    hasOffsets,
    reader:
      (order) =>
      ({ text, days }) => {
        if (days === undefined) return stampOf(text, (date) => dates.get(date)?.[order]);
        const moment = Math.round((days - DAYS_TO_1970) * 24 * 3600) * 1000;
        const clock = ((moment % DAY) + DAY) % DAY;
        if (days <= LONGEST_CLOCK) return { clock };
        return days > 91_000 ? undefined : { day: moment - clock, ...((clock > 0 || text.includes(":")) && { clock }) };
      },
  };
}

/**
 * Some logs date a night's rows by the evening on which it began. Gives the time of day before which rows belong to the
 * next date, if that puts the rows in order where they are not.
 */
export function dayBreakIn(stamps: readonly Required<Pick<Stamp, "day" | "clock">>[]): number | undefined {
  const disorder = (dayBreak: number): number => {
    const walls = stamps.map(({ day, clock }) => day + clock + (clock < dayBreak ? DAY : 0));
    const [falls, rises] = [-1, 1].map((sign) => walls.filter((wall, i) => sign * (wall - walls[i - 1]) > 0).length);
    return Math.min(falls, rises);
  };
  const asItIs = disorder(0);
  if (asItIs === 0) return undefined;
  const breaks = Array.from({ length: 48 }, (_, i) => ((i + 1) * HOUR) / 4);
  const counts = breaks.map(disorder);
  const best = breaks.filter((_, i) => counts[i] === Math.min(...counts));
  return Math.min(...counts) <= asItIs / 5 ? best[best.length >> 1] : undefined;
}

const SHIFT_NAMES = [
  /^(?:early|morning|days?|am|fr[uü]e?h\w*|f|matin|ma[nñ]ana)$/,
  /^(?:late|afternoon|evening|swing|pm|back|mid|sp[aä]e?t\w*|s|apr[eè]s-midi|soir|tarde)$/,
  /^(?:nights?|graveyard|nacht\w*|n|nuit|noche)$/,
];

/**
 * The number of work shifts, and the middle of each as a fraction of the working day. It is `undefined` if the labels
 * have no known order.
 */
export function shiftsOf(labels: readonly string[]): { count: number; middleOf(label: string): number } | undefined {
  const tidy = (label: string): string =>
    label
      .toLowerCase()
      .replace(/\b(?:shift|schicht)\b|(?<=\d)(?:st|nd|rd|\.)/g, "")
      .trim();
  const names = [...new Set(labels.map(tidy))].filter(Boolean);
  const rankings = [
    ["1", "2", "3"],
    ["a", "b", "c"],
    ["i", "ii", "iii"],
    ["first", "second", "third"],
    ["s1", "s2", "s3"],
  ];
  const ranking = rankings.find((each) => names.every((name) => each.includes(name)));
  const rankOf = (name: string): number =>
    ranking ? ranking.indexOf(name) : SHIFT_NAMES.findIndex((pattern) => pattern.test(name));
  const found = [...new Set(names.map(rankOf))].sort();
  if (found.length === 0 || found[0] < 0) return undefined;
  // A third shift implies a second, but a night may follow a day.
  const ranks = ranking ? [0, 1, 2].slice(0, found.at(-1)! + 1) : found;
  return {
    count: ranks.length,
    middleOf: (label) => (label === "" ? 0.5 : (ranks.indexOf(rankOf(tidy(label))) + 0.5) / ranks.length),
  };
}
