// A log's rows as they were understood, before they are put on the running clock.

import { quantile } from "../../core/common/statistics";
import type { StopEvent } from "../history";
import { rankIn } from "./calendar";
import type { Fault, Sheet } from "./sheet";

/** A log's row, placed in time. */
export interface Row {
  readonly sheet: Sheet;
  readonly index: number;
  /** The row's instant, or NaN. For a sample with no time of day, it is the middle of its day or work shift. */
  readonly at: number;
  /** The working hours of the row's day or work shift, if it has no time of day. */
  readonly within?: number;
  /** Running hours, if the log has a meter. */
  readonly meter?: number;
  fault?: Fault;
  /** The row's time, first in working hours and finally in running hours. */
  time: number;
}

/** A row of a log of stops. */
export interface StopRow extends Row {
  /** The kind of stop. Only a row with a fault has none. */
  readonly event?: StopEvent;
  readonly machine?: number;
  /** The instant at which the stop ended, or NaN. */
  readonly end: number;
  /** The stop's length, first in clock hours and finally in working hours. */
  hours?: number;
  readonly cost?: number;
}

/** A sample, from one or more rows of a log. */
export interface SampleRow extends Row {
  /** The units inspected. Both counts are NaN where they cannot be read. */
  inspected: number;
  bad: number;
  /** How many of the log's rows it was made of, if several. */
  parts?: number;
}

/** Names a row in a message, by its number in the spreadsheet. */
export const formatRowNumber = ({ sheet, index }: Row): string => `row ${sheet.numbers[index]}`;

/** Yields each run of neighbouring rows that belong together. */
export function* runsOf<T>(rows: readonly T[], joins: (before: T, row: T) => boolean): Generator<T[]> {
  for (let [from, to] = [0, 1]; from < rows.length; to++) {
    if (to < rows.length && joins(rows[to - 1], rows[to])) continue;
    yield rows.slice(from, to);
    from = to;
  }
}

// A log may have a million rows, so what follows makes no list of that length unless it must.

/** How many rows pass a test. */
export const countOf = <T>(rows: readonly T[], test: (row: T, i: number) => unknown): number =>
  rows.reduce((count, row, i) => count + (test(row, i) ? 1 : 0), 0);

/** The rows that pass a test. If all do, the list is not copied. */
export const only = <T>(rows: T[], test: (row: T) => unknown): T[] => (rows.every(test) ? rows : rows.filter(test));

/** Leaves out the rows for which there is a reason, and gives the rest. */
export function without<T extends Row, Rows extends readonly T[]>(
  rows: Rows & readonly T[],
  reasonFor: (row: T) => string | false | undefined,
): Rows | T[] {
  if (!rows.some(reasonFor)) return rows;
  return rows.filter((row) => {
    const reason = reasonFor(row);
    if (reason) row.sheet.leaveOut(row.index, reason, "parts" in row ? Number(row.parts) : 1);
    return !reason;
  });
}

/** Up to 20,000 positions, spread over a list. */
const placesIn = ({ length }: readonly unknown[]): number[] =>
  Array.from({ length: Math.min(length, 20_000) }, (_, i) => Math.floor(i * Math.max(1, length / 20_000)));

/** The median of one count over the samples. A count that cannot be read is taken as 0. */
export const medianOf = (samples: readonly SampleRow[], key: "inspected" | "bad"): number =>
  quantile(
    placesIn(samples).map((i) => samples[i][key] || 0),
    0.5,
  );

/** Enough of the gaps between neighbours to tell what is usual. */
export const gapsOf = (rows: readonly Row[], key: "at" | "time"): number[] =>
  placesIn(rows)
    .map((i) => rows[i][key] - rows[i - 1]?.[key])
    .filter((gap) => gap > 0);

/** How many of some rows, which are in order, are no later than an instant. */
export const rankAt = (rows: readonly Row[], instant: number): number =>
  rankIn(rows.length, (i) => rows[i].at <= instant);

/** A row's instant, or its meter reading if the log has no dates. */
export const momentOf = ({ at, meter }: Row): number => (Number.isNaN(at) ? (meter ?? NaN) : at);
