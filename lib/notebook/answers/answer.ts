import type { Rows } from "../../analysis/rows";
import { type DataFrame, toDataFrame } from "../danfo-overrides";
import type { Figure } from "../display/figure";
import type { Table } from "../display/table";

/** The result of a ready-made question. End a cell with it, pass it to `show`, or take it apart. */
export interface Answer<T> {
  /** Everything that was worked out, as plain data. */
  readonly data: T;
  /** The answer in words, a paragraph to an entry. */
  readonly text: readonly string[];
  /** The table, at full precision, for `writeResults`. */
  readonly rows: Rows;
  /** The rows as a dataframe. */
  readonly dataframe: DataFrame;
  readonly figure: Figure;
}

/** Joins a question's data with the words, table and figure that display it. */
export function answer<T>(
  data: T,
  text: readonly string[],
  table: Table & { readonly rows: Rows },
  figure: Figure,
  checkFirst?: readonly string[],
): Answer<T> {
  let dataframe: DataFrame | undefined;
  const result = { data, text, rows: table.rows, figure } as Answer<T>;
  // These properties are left out of JSON. The table's layout and the warnings are for `show` alone.
  Object.defineProperties(result, {
    dataframe: {
      get: () =>
        (dataframe ??= Object.assign(toDataFrame(table.rows), table.currency && { $currency: table.currency })),
    },
    table: { value: table },
    checkFirst: { value: checkFirst },
  });
  return Object.freeze(result);
}

/** A table's `units`, for keys that share one. */
export const inUnit = (unit: string, ...keys: string[]): Record<string, string> =>
  Object.fromEntries(keys.map((key) => [key, unit]));
