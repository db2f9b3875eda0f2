// Reads and writes workbooks. The libraries load on first use, since most runs never need them.

import type { CellObject, WorkBook, WorkSheet } from "@e965/xlsx";
import type { Cell } from "../../analysis/rows";
import { SamplingPlanError } from "../../core/common/error";

/** What was written in one cell, or under one key. */
export interface Written {
  /** The cell's text. A stored number has all of its digits here, between whatever its format shows around it. */
  readonly text: string;
  /** Whether the file stored a number, so that the text's point is a decimal point. */
  readonly stored?: boolean;
  /** The stored number, in a workbook. */
  readonly value?: number;
  /** A stored number exactly as displayed, which is what counts in a name. */
  readonly shown?: string;
  /** For a date: days since the end of 1899, as most spreadsheets count them. For a clock time: days since midnight. */
  readonly days?: number;
  /** The number of columns that a merged cell covers. */
  readonly span?: number;
}

/** A row that holds something. */
export interface GridRow {
  /** The row's number, as a spreadsheet shows it. */
  readonly number: number;
  readonly cells: readonly Written[];
  /** Whether the row is hidden, by hand or by a filter. */
  readonly hidden?: boolean;
  /** `writeResults` marked the row as data, though it looks like a total, a comment or the like. It may be empty. */
  readonly literal?: boolean;
}

/** An empty cell. */
export const EMPTY: Written = { text: "" };

/** The limits on an unpacked workbook, without its empty cells and with them. */
const [MAX_UNPACKED_BYTES, MAX_RAW_BYTES] = [50_000_000, 300_000_000];
const MAX_COLUMNS = 500;
/** The number format that marks a literal row. It displays everything as the usual format does. */
const LITERAL_FORMAT = "General;-General;General;@";
/** The most days that a cell can hold as a clock time or a duration. A cell that holds more is a date. */
export const LONGEST_CLOCK = 3650;
/** The serial number that spreadsheets give to 1 January 1970. */
export const DAYS_TO_1970 = 25_569;

const xlsx = (): typeof import("@e965/xlsx") => require("@e965/xlsx");

function numberText(value: number, format: string, shown: string): string {
  const [, before, after] =
    /^(\D*?)(?:[.,]?\d[\d.,]*(?:E[+-]\d+| +\d+\/\d+|\/\d+)?|-)(.*)$/i.exec(
      shown.replace(/[-(](?=.*\d)(?<=^\D*)|\)\s*$/g, ""),
    ) ?? [];
  if (before === undefined) return String(value);
  const codes = format.replace(/"[^"]*"|\\.|\[[^\]]*\]/g, "");
  // Each comma after the digits shows the number in thousands. A "k" or an "M" after it puts them back.
  const thousands = /[0#](,+)(?![0#,])/.exec(codes)?.[1].length ?? 0;
  const suffix = thousands > 0 ? after.replace(/^\s*[kKM](?![a-z])/, "") : after;
  const factor = codes.includes("%") && shown.includes("%") ? 100 : suffix === after ? 1000 ** -thousands : 1;
  return `${before}${factor === 1 ? value : Number((value * factor).toPrecision(15))}${suffix}`.trim();
}

const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/**
 * A cell's text with its superscripts. Digits that are raised by their font are plain in its value, where 10³ would
 * read as 103.
 */
function richText({ v, r }: CellObject): string {
  const runs = typeof r === "string" && r.includes("superscript") ? r.split(/<\/(?:\w+:)?r>/) : [];
  const pieces = runs.map((run) => ({
    text: /<(?:\w+:)?t(?: [^>]*)?>([^<]*)/.exec(run)?.[1] ?? "",
    raised: run.includes('"superscript"'),
  }));
  if (pieces.length === 0) return String(v ?? "");
  return pieces
    .map(({ text, raised }) =>
      raised ? text.replace(/\d/g, (digit) => RAISED[Number(digit)]).replace("-", "⁻") : text,
    )
    .join("");
}

function written(cell: CellObject, daysAhead: number): Written {
  if (cell.t === "e" || (cell.f && (cell.v === undefined || cell.t === "z")))
    return { text: cell.w ?? `=${cell.f}, a formula with no saved result` };
  if (cell.t !== "n") return { text: richText(cell).trim() };
  const [value, format, shown] = [cell.v as number, String(cell.z ?? ""), (cell.w ?? String(cell.v)).trim()];
  // The value tells a date from a clock time. The format does not: it may show only the time of a whole date.
  if (xlsx().SSF.is_date(format)) return { text: shown, days: value + (value > LONGEST_CLOCK ? daysAhead : 0) };
  return {
    text:
      /^(?:General|@|)$/.test(format) || format === LITERAL_FORMAT ? String(value) : numberText(value, format, shown),
    stored: true,
    value,
    shown,
  };
}

const EMPTY_CELL = /<((?:\w+:)?c) (?=[^>]*\br=)[^>]*?(?:\/>|><\/\1>)/g;
const EMPTY_ROW = /<((?:\w+:)?row) (?=[^>]*\br=)[^>]*?(?:\/>|>\s*<\/\1>)/g;

/**
 * Removes a sheet's empty cells. One that is formatted to its last row has millions, and the library would make an
 * object of each.
 */
function withoutEmptyCells(xml: Uint8Array): Buffer<ArrayBuffer> {
  const bytes = Buffer.from(xml.buffer, xml.byteOffset, xml.length);
  const pieces: Buffer[] = [];
  for (let from = 0, to: number; from < bytes.length; from = to) {
    to = bytes.indexOf(">", from + 1_000_000) + 1 || bytes.length;
    pieces.push(
      Buffer.from(bytes.toString("latin1", from, to).replace(EMPTY_CELL, "").replace(EMPTY_ROW, ""), "latin1"),
    );
  }
  return Buffer.concat(pieces);
}

function open(path: string, bytes: Buffer): WorkBook {
  // The library would take any other bytes for a text file, and guess at their numbers.
  if (bytes.toString("hex", 0, 4) === "d0cf11e0") return xlsx().read(bytes, { cellNF: true, cellStyles: true });
  const { unzipSync, zipSync } = require("fflate") as typeof import("fflate");
  const checkSize = (size: number, limit: number): boolean => {
    if (size > limit) throw new SamplingPlanError(`${path} unpacks to over the limit of ${limit / 1e6} MB.`);
    return true;
  };
  let [raw, kept] = [0, 0];
  const files = unzipSync(bytes, { filter: ({ originalSize }) => checkSize((raw += originalSize), MAX_RAW_BYTES) });
  for (const name of Object.keys(files)) {
    if (/worksheets\/[^/]*\.xml$/.test(name)) files[name] = withoutEmptyCells(files[name]);
    checkSize((kept += files[name].length), MAX_UNPACKED_BYTES);
  }
  // Stubs stand for formulas with no saved result. An OpenDocument file would get one for each repeat of an empty cell.
  const sheetStubs = !("content.xml" in files);
  // Hidden rows are told only along with the styles, which are slow to read.
  const cellStyles = Object.entries(files).some(
    ([name, xml]) =>
      name.includes("worksheets/") && Buffer.from(xml.buffer, xml.byteOffset, xml.length).includes(' hidden="'),
  );
  return xlsx().read(zipSync(files, { level: 0 }), { cellNF: true, sheetStubs, cellStyles });
}

function rowsOf(path: string, sheet: WorkSheet, daysAhead: number): GridRow[] {
  const [rows, literal] = [new Map<number, Written[]>(), new Set<number>()];
  for (const address of Object.keys(sheet).filter((key) => !key.startsWith("!"))) {
    const { r, c } = xlsx().utils.decode_cell(address);
    const cell = written(sheet[address] as CellObject, daysAhead);
    if ((sheet[address] as CellObject).z === LITERAL_FORMAT) literal.add(r);
    else if (cell.text === "") continue;
    if (c >= MAX_COLUMNS)
      throw new SamplingPlanError(`${path} has a value in cell ${address}; the limit is ${MAX_COLUMNS} columns.`);
    (rows.get(r) ?? rows.set(r, []).get(r)!)[c] = cell;
  }
  // A merged cell stands in each of its rows that holds anything else.
  for (const { s: start, e: end } of sheet["!merges"] ?? []) {
    const cell = rows.get(start.r)?.[start.c];
    for (let r = start.r; cell && r <= end.r; r++)
      if (rows.has(r)) rows.get(r)![start.c] = { ...cell, span: end.c - start.c + 1 };
  }
  return [...rows]
    .sort(([a], [b]) => a - b)
    .map(([r, cells]) => ({
      number: r + 1,
      cells: Array.from(cells, (cell) => cell ?? EMPTY),
      ...(sheet["!rows"]?.[r]?.hidden && { hidden: true }),
      ...(literal.has(r) && { literal: true }),
    }));
}

/** Every worksheet's rows by its name, and the days to add to a plain number that is meant as a date. */
export function readWorkbook(path: string, bytes: Uint8Array): { sheets: Map<string, GridRow[]>; daysAhead: number } {
  let book: WorkBook;
  const { error: print } = console;
  try {
    console.error = (): void => {}; // The library complains of the formats that LibreOffice puts in every file.
    book = open(path, Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  } catch (error) {
    if (error instanceof SamplingPlanError) throw error;
    throw new SamplingPlanError(
      `${path} is not an ${path.split(".").at(-1)} workbook that can be read: it may be damaged, locked, or of another format.`,
    );
  } finally {
    console.error = print;
  }
  const daysAhead = book.Workbook?.WBProps?.date1904 ? 1462 : 0;
  const sheets = Object.entries(book.Sheets).map(([name, sheet]) => [name, rowsOf(path, sheet, daysAhead)] as const);
  return { sheets: new Map(sheets), daysAhead };
}

/** Numbers are stored as numbers and text as text, so nothing becomes a formula. */
export function workbookBytes(
  rows: readonly (readonly Cell[])[],
  name: string = "sampling-plan",
  literal: ReadonlySet<number> = new Set(),
): Uint8Array {
  const { utils, write } = xlsx();
  // The format reads _x0041_ as "A", unless its underscore is escaped in the same way.
  const escaped = rows.map((row) =>
    row.map((cell) => (typeof cell === "string" ? cell.replace(/_(?=x[\da-f]{4}_)/gi, "_x005F_") : cell)),
  );
  const sheet = utils.aoa_to_sheet(escaped);
  for (const r of literal) {
    const address = utils.encode_cell({ r, c: 0 });
    sheet[address] = { t: "s", v: "", ...sheet[address], z: LITERAL_FORMAT };
  }
  sheet["!cols"] = rows[0].map((_, c) => ({
    wch: Math.min(120, Math.max(12, ...rows.slice(0, 200).map((row) => String(row[c] ?? "").length + 1))),
  }));
  return write(utils.book_new(sheet, name), {
    type: "buffer",
    bookType: "xlsx",
    bookSST: true,
    compression: true,
  }) as Buffer;
}
