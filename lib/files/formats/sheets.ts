// Rows as the bytes of a CSV or TSV file or a workbook.

import type { Cell } from "../../analysis/rows";
import { provenMarks, readings } from "../../core/scenario/numbers";
import { delimitedText, withByteOrderMark } from "./delimited-text";
import { workbookBytes } from "./workbook";

/** The options of the functions that write a file. */
export interface WriteOptions {
  /** Whether to replace the file if it exists. By default an existing file is an error, and is left alone. */
  readonly overwrite?: boolean;
}

/** Writes a number so that its point cannot be taken for a thousands separator: 1.125 becomes 1.1250. */
export const unambiguous = (value: number): string =>
  readings(String(value)).length > 1 ? `${value}0` : String(value);

/** Makes sure that some number in a TSV file shows the point to be the decimal mark, since nothing else there does. */
function withPointShown(grid: readonly (readonly Cell[])[]): readonly (readonly Cell[])[] {
  const numbers = grid
    .slice(0, 1000)
    .flat()
    .filter((cell) => typeof cell === "number");
  if (provenMarks(numbers.map(String)).length > 0) return grid;
  // A negative number as a text would be taken for a formula.
  return grid.map((row) => row.map((cell) => (typeof cell === "number" && cell > 0 ? unambiguous(cell) : cell)));
}

/** A grid as the bytes of a file. `literal` has the positions of the rows to mark as data. */
export function sheetBytes(
  grid: readonly (readonly Cell[])[],
  format: "csv" | "tsv" | "txt" | "xlsx",
  literal?: ReadonlySet<number>,
): Uint8Array {
  if (format === "xlsx") return workbookBytes(grid, undefined, literal);
  const text =
    format === "csv" ? delimitedText(grid, ",", literal) : delimitedText(withPointShown(grid), "\t", literal);
  return Buffer.from(withByteOrderMark(text));
}
