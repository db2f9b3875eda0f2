// Rows as the bytes of a CSV or TSV file or a workbook.

import { unparse } from "papaparse";
import type { Cell } from "../../analysis/rows";
import { type TableInput, tabular } from "../../analysis/tabular";
import { provenMarks, readings } from "../../core/scenario/numbers";
import { workbookBytes } from "./workbook";

export interface WriteOptions {
  /** Replace the file if it exists. Without this, an existing file is an error and is left alone. */
  readonly overwrite?: boolean;
}

/** 1.125 becomes 1.1250, which no reader can take for a thousand and more. */
export const unambiguous = (value: number): string =>
  readings(String(value)).length > 1 ? `${value}0` : String(value);

/** Between tabs nothing says which the decimal mark is, unless some number does. */
function withPointShown(grid: readonly (readonly Cell[])[]): readonly (readonly Cell[])[] {
  const numbers = grid
    .slice(0, 1000)
    .flat()
    .filter((cell) => typeof cell === "number");
  if (provenMarks(numbers.map(String)).length > 0) return grid;
  // A negative number as a text would be taken for a formula.
  return grid.map((row) => row.map((cell) => (typeof cell === "number" && cell > 0 ? unambiguous(cell) : cell)));
}

/** The header, then each row's cells under it. */
export function gridOf(data: TableInput): Cell[][] {
  const { keys, rows } = tabular(data);
  const storable = (cell: Cell): Cell => (cell === Infinity || cell === -Infinity ? String(cell) : cell);
  return [[...keys], ...rows.map((row) => keys.map((key) => storable(row[key])))];
}

/** Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export const delimitedText = (grid: readonly (readonly Cell[])[], delimiter: string = ","): string =>
  `${unparse(grid as Cell[][], { delimiter, newline: "\n", escapeFormulae: /^(?:\s*[=+\-@]|[\t\r])/ })}\n`;

export function sheetBytes(grid: readonly (readonly Cell[])[], format: "csv" | "tsv" | "txt" | "xlsx"): Uint8Array {
  if (format === "xlsx") return workbookBytes(grid);
  const text = format === "csv" ? delimitedText(grid) : delimitedText(withPointShown(grid), "\t");
  // Excel only reads UTF-8 as such after a byte-order mark. Plain ASCII is spared it.
  return Buffer.from(/\P{ASCII}/u.test(text) ? `\uFEFF${text}` : text);
}
