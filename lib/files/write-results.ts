import { unparse } from "papaparse";
import type { Cell } from "../analysis/rows";
import { refuse } from "../scenario/error";
import { checkKeys, isRecord } from "../scenario/validate";
import { formatOf, writeWhole } from "./disk";
import { workbookBytes } from "./workbook";

export type Rows = readonly Readonly<Record<string, Cell>>[];

export interface WriteOptions {
  /** Replace the file if it exists. Without this, an existing file is an error and is left alone. */
  readonly overwrite?: boolean;
}

export function columnsOf(rows: Rows): string[] {
  if (!Array.isArray(rows) || !rows.every(isRecord)) refuse("rows", rows, "a list of rows, such as sweep returns");
  const columns = new Set<string>();
  for (const row of rows) {
    for (const [column, cell] of Object.entries(row)) {
      if (typeof cell === "number" ? !Number.isFinite(cell) : typeof cell === "object" && cell !== null) {
        refuse(column, cell, "a finite number, a text, true, false or null");
      }
      columns.add(column);
    }
  }
  return [...columns];
}

/** The header, then each row's cells under it. */
export function gridOf(rows: Rows): Cell[][] {
  const columns = columnsOf(rows);
  return [columns, ...rows.map((row) => columns.map((column) => row[column] ?? null))];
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

/** Saves rows as CSV, TSV or xlsx, at full precision. */
export async function writeResults(path: string, rows: Rows, options: WriteOptions = {}): Promise<void> {
  const format = formatOf(path, ["csv", "tsv", "xlsx"]);
  checkKeys("options", options, ["overwrite"]);
  writeWhole(path, sheetBytes(gridOf(rows), format), options);
}
