// A log's rows as they were understood, before they are put on the running clock.

import { quantile } from "../../core/common/statistics";
import type { StopEvent } from "../history";
import { rankIn } from "./calendar";
import type { Fault, Sheet } from "./sheet";

export interface Row {
  readonly sheet: Sheet;
  readonly index: number;
  /** The instant, or NaN. For a sample with no time of day, the middle of its day or shift. */
  readonly at: number;
  /** For a row with no time of day: the working hours of its day or shift. */
  readonly within?: number;
  /** Running hours, if the log has a meter. */
  readonly meter?: number;
  fault?: Fault;
  /** Working hours, and in the end running hours. */
  time: number;
}

export interface StopRow extends Row {
  /** Only a row with a fault has none. */
  readonly event?: StopEvent;
  readonly machine?: number;
  /** The instant, or NaN. */
  readonly end: number;
  /** On the clock, and in the end working hours. */
  hours?: number;
  readonly cost?: number;
}

export interface SampleRow extends Row {
  /** Each is NaN where it cannot be read. */
  inspected: number;
  bad: number;
  /** How many of the log's rows it was made of, if several. */
  parts?: number;
}

export const rowWords = ({ sheet, index }: Row): string => `row ${sheet.numbers[index]}`;

/** Each stretch of neighbours that belong together. */
export function* runsOf<T>(rows: readonly T[], joins: (before: T, row: T) => boolean): Generator<T[]> {
  for (let [from, to] = [0, 1]; from < rows.length; to++) {
    if (to < rows.length && joins(rows[to - 1], rows[to])) continue;
    yield rows.slice(from, to);
    from = to;
  }
}

// A log may have a million rows, so what follows makes no list of that length unless it must.

export const countOf = <T>(rows: readonly T[], test: (row: T, i: number) => unknown): number =>
  rows.reduce((count, row, i) => count + (test(row, i) ? 1 : 0), 0);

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

/** By the log's clock, whichever it has. */
export const momentOf = ({ at, meter }: Row): number => (Number.isNaN(at) ? (meter ?? NaN) : at);
