// Finds a table in a CSV, TSV or xlsx file, under any title that stands above it.

import { parse } from "papaparse";
import { SamplingPlanError } from "../scenario/error";
import { readBytes } from "./disk";
import { decodeText } from "./text";
import { type Grid, readWorkbook, type Written } from "./workbook";

/** Excel saves "Unicode text" as .txt. */
export const SHEET_FORMATS = ["csv", "tsv", "txt", "xlsx"] as const;
export type SheetFormat = (typeof SHEET_FORMATS)[number];

export interface SheetRow {
  /** As a spreadsheet numbers it. */
  readonly number: number;
  readonly cells: readonly Written[];
  /** Why the cells cannot be trusted to lie under their headings. */
  readonly fault?: string;
}

export interface Sheet {
  readonly header: readonly string[];
  /** Without empty rows, comments and repeats of the header. */
  readonly rows: readonly SheetRow[];
  /** Commas separate the cells, so a lone point in a number is a decimal point. */
  readonly pointIsDecimal: boolean;
}

/** How to know the header row, and how to describe it when there is none. */
export interface HeaderRule {
  readonly matches: (cells: readonly string[]) => boolean;
  readonly description: string;
}

const DELIMITERS = [",", ";", "\t", "|"];
const HEADER_WITHIN = 100;

const texts = (cells: readonly Written[]): string[] => cells.map(({ text }) => text);
const isComment = (cells: readonly Written[]): boolean => /^#(?: |$)/.test(cells[0].text);
const headerIndex = (grid: Grid, rule: HeaderRule): number =>
  grid
    .slice(0, HEADER_WITHIN)
    .findIndex((cells) => cells !== undefined && !isComment(cells) && rule.matches(texts(cells)));

function sheetOf(grid: Grid, rule: HeaderRule, delimiter?: string): Sheet {
  const start = headerIndex(grid, rule);
  const header = texts(grid[start]);
  const rows = grid.flatMap((cells, i): SheetRow[] => {
    const row = texts(cells);
    if (i <= start || row.every((text) => text === "") || isComment(cells) || row.join() === header.join()) return [];
    const split =
      delimiter === "," &&
      row.length > header.length &&
      row.some((text, c) => /\d$/.test(text) && /^\d/.test(row[c + 1] ?? ""));
    const fault = split && "it has more cells than the header; a number with a comma in it must be in quotes.";
    return [{ number: i + 1, cells, ...(fault && { fault }) }];
  });
  return { header, rows, pointIsDecimal: delimiter === "," };
}

function splitText(text: string, delimiter: string, preview: number): { grid: Grid; brokenRow?: number } {
  // Spaces before a quoted cell would hide its quotes from the parser.
  const quotedCell = new RegExp(`(^|[${delimiter}]) *("[^"]*(?:""[^"]*)*") *(?=[${delimiter}]|$)`, "gm");
  const { data, errors } = parse<string[]>(text.replace(quotedCell, "$1$2"), { delimiter, newline: "\n", preview });
  return { grid: data.map((row) => row.map((cell) => ({ text: cell.trim() }))), brokenRow: errors[0]?.row };
}

export async function readSheet(path: string, format: SheetFormat, rule: HeaderRule): Promise<Sheet> {
  const bytes = await readBytes(path);
  const noHeader = new SamplingPlanError(
    `${path} has no header in its first ${HEADER_WITHIN} rows; it needs ${rule.description}.`,
  );
  if (format === "xlsx") {
    const found = [...readWorkbook(path, bytes)].filter(([, grid]) => headerIndex(grid, rule) >= 0);
    if (found.length === 0) throw noHeader;
    if (found.length === 1) return sheetOf(found[0][1], rule);
    throw new SamplingPlanError(
      `${path} has more than one sheet that could be meant (${found.map(([name]) => name).join(", ")}); keep one.`,
    );
  }

  // A comment may hold a quote that never closes.
  const text = decodeText(path, bytes).replace(/^# .*$/gm, "#");
  const widths = DELIMITERS.map((delimiter) => {
    const { grid } = splitText(text, delimiter, HEADER_WITHIN);
    return grid[headerIndex(grid, rule)]?.length ?? 0;
  });
  if (Math.max(...widths) === 0) throw noHeader;
  const delimiter = DELIMITERS[widths.indexOf(Math.max(...widths))];
  const { grid, brokenRow } = splitText(text, delimiter, 0);
  if (brokenRow !== undefined)
    throw new SamplingPlanError(`${path}: row ${brokenRow + 1}: a quote is not closed where its cell ends.`);
  return sheetOf(grid, rule, delimiter);
}
