import type { Rows } from "../../analysis/rows";
import { type DataFrame, toDataFrame } from "../danfo-overrides";
import type { Figure } from "../display/figure";
import type { Table } from "../display/table";

/** What a question gives. End a cell with it, pass it to `show`, or take it apart. */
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

export function answer<T>(
  data: T,
  text: readonly string[],
  table: Table & { readonly rows: Rows },
  figure: Figure,
  doubts?: readonly string[],
): Answer<T> {
  let dataframe: DataFrame | undefined;
  const result = { data, text, rows: table.rows, figure } as Answer<T>;
  // These are left out of JSON. The table's layout and the doubts are for `show` alone.
  Object.defineProperties(result, {
    dataframe: {
      get: () =>
        (dataframe ??= Object.assign(toDataFrame(table.rows), table.currency && { $currency: table.currency })),
    },
    table: { value: table },
    doubts: { value: doubts },
  });
  return Object.freeze(result);
}

/** A table's `units`, for keys that share one. */
export const inUnit = (unit: string, ...keys: string[]): Record<string, string> =>
  Object.fromEntries(keys.map((key) => [key, unit]));
