import { unparse } from "papaparse";
import type { Cell } from "../analysis/rows";
import { type TableInput, tabular } from "../analysis/tabular";
import { refuse } from "../scenario/error";
import { checkKeys } from "../scenario/validate";
import { formatOf, writeWhole } from "./disk";
import { workbookBytes } from "./workbook";

export interface WriteOptions {
  /** Replace the file if it exists. Without this, an existing file is an error and is left alone. */
  readonly overwrite?: boolean;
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
  const text = delimitedText(grid, format === "csv" ? "," : "\t");
  // Excel only reads UTF-8 as such after a byte-order mark. Plain ASCII is spared it.
  return Buffer.from(/\P{ASCII}/u.test(text) ? `\uFEFF${text}` : text);
}

/** Saves rows or a dataframe as CSV, TSV or xlsx, at full precision. */
export async function writeResults(path: string, rows: TableInput, options: WriteOptions = {}): Promise<void> {
  const format = formatOf(path, ["csv", "tsv", "xlsx"]);
  checkKeys("options", options, ["overwrite"]);
  const grid = gridOf(rows);
  // In a dataframe NaN is a gap. In plain rows it is a slip in a calculation.
  for (const row of Array.isArray(rows) ? rows : []) {
    for (const [key, cell] of Object.entries(row))
      if (typeof cell === "number" && !Number.isFinite(cell))
        refuse(key, cell, "a finite number, a text, true, false or null");
  }
  writeWhole(path, sheetBytes(grid, format), options);
}
