import type { Rows } from "../files/write-results";
import type { DataFrame } from "../dataframe/danfo";
import { toDataFrame } from "../dataframe/dataframe";
import type { Figure } from "../display/figure";
import type { Table } from "../display/table";

/** What a question gives. Pass it to `show`, or take it apart. */
export interface Answer<T> {
  /** Everything that was worked out, as plain data. */
  readonly data: T;
  /** The answer in words, a paragraph to an entry. */
  readonly text: readonly string[];
  /** The table, at full precision, for `writeResults`. */
  readonly rows: Rows;
  /** The same rows. */
  readonly dataframe: DataFrame;
  readonly figure: Figure;
}

/** How each answer's table is laid out. It is kept aside, so that it is no part of the public shape. */
export const TABLES = new WeakMap<object, Table>();

export function answer<T>(data: T, text: readonly string[], table: Table, figure: Figure): Answer<T> {
  let dataframe: DataFrame | undefined;
  const result = { data, text, rows: table.rows, figure } as Answer<T>;
  // Made on first use, and left out of JSON.
  Object.defineProperty(result, "dataframe", { get: () => (dataframe ??= toDataFrame(table.rows)) });
  TABLES.set(result, table);
  return Object.freeze(result);
}
