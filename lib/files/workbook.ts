// Excel workbooks. The libraries load on first use, since most runs never need them.

import type { CellObject } from "@e965/xlsx";
import type { Cell } from "../analysis/rows";
import { SamplingPlanError } from "../scenario/error";

/** What was written in one cell, or under one key. */
export interface Written {
  readonly text: string;
  /** The file stored a number, so the text's point is a decimal point. */
  readonly stored?: boolean;
}

export type Grid = readonly (readonly Written[])[];

const MAX_UNPACKED_BYTES = 50_000_000;
const MAX_COLUMNS = 500;

const xlsx = (): typeof import("@e965/xlsx") => require("@e965/xlsx");

function written(cell: CellObject | undefined): Written {
  if (!cell) return { text: "" };
  if (cell.t === "e" || (cell.f && (cell.v === undefined || cell.t === "z")))
    return { text: cell.w ?? `=${cell.f}, a formula with no saved result` };
  if (cell.t !== "n") return { text: String(cell.v ?? "").trim() };
  const [value, format] = [cell.v as number, String(cell.z ?? "")];
  // Excel holds 0:15 as a fraction of a day. Reading that as 0.0104 of the stated unit would be a silent misread.
  if (xlsx().SSF.is_date(format)) return { text: `a date or clock time, ${cell.w}` };
  const percent = format.replace(/"[^"]*"|\\./g, "").includes("%");
  return { text: percent ? `${Number((value * 100).toPrecision(15))}%` : String(value), stored: true };
}

function checkUnpackedSize(path: string, bytes: Buffer): void {
  const { unzipSync } = require("fflate") as typeof import("fflate");
  let size = 0;
  unzipSync(bytes, { filter: ({ originalSize }) => (size += originalSize) < 0 });
  if (size > MAX_UNPACKED_BYTES)
    throw new SamplingPlanError(`${path} unpacks to over the limit of ${MAX_UNPACKED_BYTES / 1e6} MB.`);
}

/** Every worksheet, by name. Only cells that hold something are visited, whatever size a sheet claims. */
export function readWorkbook(path: string, bytes: Buffer): Map<string, Grid> {
  let book;
  try {
    checkUnpackedSize(path, bytes);
    book = xlsx().read(bytes, { cellNF: true, sheetStubs: true });
  } catch (error) {
    if (error instanceof SamplingPlanError) throw error;
    throw new SamplingPlanError(
      `${path} is not an xlsx workbook that can be read: it may be damaged, locked, or of another format.`,
    );
  }
  return new Map(
    Object.entries(book.Sheets).map(([name, sheet]) => {
      const grid: Written[][] = [];
      for (const address of Object.keys(sheet).filter((key) => !key.startsWith("!"))) {
        const { r, c } = xlsx().utils.decode_cell(address);
        const cell = written(sheet[address] as CellObject);
        if (cell.text === "") continue;
        if (c >= MAX_COLUMNS)
          throw new SamplingPlanError(`${path} has a value in cell ${address}; the limit is ${MAX_COLUMNS} columns.`);
        (grid[r] ??= [])[c] = cell;
      }
      return [name, grid.map((row) => Array.from(row, (cell) => cell ?? { text: "" }))];
    }),
  );
}

/** Numbers are stored as numbers and text as text, so nothing becomes a formula. */
export function workbookBytes(rows: readonly (readonly Cell[])[], name: string = "sampling-plan"): Buffer {
  const { utils, write } = xlsx();
  // The format reads _x0041_ as "A", unless its underscore is escaped in the same way.
  const escaped = rows.map((row) =>
    row.map((cell) => (typeof cell === "string" ? cell.replace(/_(?=x[\da-f]{4}_)/gi, "_x005F_") : cell)),
  );
  const sheet = utils.aoa_to_sheet(escaped);
  sheet["!cols"] = rows[0].map((_, c) => ({
    wch: Math.min(60, Math.max(12, ...rows.slice(0, 200).map((row) => String(row[c] ?? "").length + 1))),
  }));
  return write(utils.book_new(sheet, name), {
    type: "buffer",
    bookType: "xlsx",
    bookSST: true,
    compression: true,
  }) as Buffer;
}
