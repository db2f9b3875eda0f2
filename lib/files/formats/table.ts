// Finds a table in a text file or a workbook, under any title that stands above it. Every reader of tables uses this.

import { extname } from "node:path";
import { grouped, SamplingPlanError } from "../../core/common/error";
import { fold } from "../../analysis/names";
import { median } from "../../core/common/lists";
import { type Grid, textGrids } from "./delimited";
import { formatOf, readBytes } from "./disk";
import { decodeText } from "./text";
import { EMPTY, type GridRow, readWorkbook, type Written } from "./workbook";

/** Excel saves "Unicode text" as .txt. */
export const TEXT_FORMATS = ["csv", "tsv", "txt"] as const;
const WORKBOOK_FORMATS = ["xlsx", "xlsm", "xls", "ods"] as const;
export const TABLE_FORMATS = [...TEXT_FORMATS, ...WORKBOOK_FORMATS] as const;

export interface TableRow extends GridRow {
  /** Why the cells cannot be trusted to lie under their headings. */
  readonly fault?: string;
}

/** A table whose rows have not been read yet. A long log would not fit in memory as a list of them. */
export interface FoundTable {
  /** In a workbook. */
  readonly sheet?: string;
  /** With no header, the columns' numbers from 1. */
  readonly header: readonly string[];
  readonly hasHeader: boolean;
  /** The header's, by the rule. */
  readonly score: number;
  /** Commas separate the cells, so a lone point in a number is a decimal point. */
  readonly pointIsDecimal: boolean;
  /** To add to a plain number that is meant as a date. */
  readonly daysAhead: number;
  /** Without empty rows, rules and repeats of the header. */
  eachRow(visit: (row: TableRow) => void): void;
}

/** How to know the header row. */
export interface HeaderRule {
  /**
   * 0 for a row that is no header. The first row with the highest whole score is taken. Fractions only choose between
   * sheets, so that a row of data cannot outdo the header above it.
   */
  readonly score: (cells: readonly string[], opening: readonly (readonly string[])[]) => number;
  /** With this, a table needs no header that scores: it starts at the first row of data, and may have spaces between columns. */
  readonly isData?: (cells: readonly string[]) => boolean;
  readonly maxBytes?: number;
  readonly maxLines?: number;
}

/** For logs and users' own tables. */
export const LONG_TABLE = { maxBytes: 150_000_000, maxLines: 1_500_000 };

const HEADER_WITHIN = 100;
/** A table copied out of Markdown brings its fences, and the rule under its header. */
const MARKUP = /^(?:|:?-{3,}:?|```\w*)$/;

/** The first cell of a row that sums up the others. */
export const TOTALS =
  /^(?:(?:grand|sub|week(?:ly)?|month(?:ly)?|day|daily)[ -]?)?(?:totals?|sum|summe|gesamt|average)\b[^,;]{0,20}$/i;

/** A cell as a name: as it is displayed. */
export const nameIn = (cell: Written = EMPTY): string => cell.shown ?? cell.text;
export const isComment = ({ cells }: GridRow): boolean => /^#(?: |$)/.test(cells[0].text);
export const isRemarks = (heading: string): boolean =>
  /^(?:notes?|comments?|remarks?|descriptions?)$/.test(fold(heading));

/** The cell in a column, or a merged one that reaches it. */
export const cellAcross = ({ cells }: GridRow, column: number): Written =>
  cells.find(({ span = 1, text }, c) => text !== "" && c <= column && column < c + span) ?? EMPTY;

/** The header's position in `opening`, which is before the first row if there is none. Nothing if there is no table. */
function findHeader(
  opening: readonly GridRow[],
  rule: HeaderRule,
): { at: number; score: number; hasHeader: boolean } | undefined {
  const texts = opening.map((row) => (/^# /.test(row.cells[0].text) ? [] : row.cells.map(nameIn)));
  const scores = texts.map((cells) => (cells.length > 0 ? rule.score(cells, texts) : 0));
  const at = scores.map(Math.floor).indexOf(Math.floor(Math.max(0, ...scores)));
  if (scores[at] > 0) return { at, score: scores[at], hasHeader: true };
  const widths = texts.map((cells) => cells.filter(Boolean).length);
  const usual = median(widths);
  const first = texts.findIndex((cells, i) => 2 * widths[i] > usual && rule.isData?.(cells));
  return first < 0 ? undefined : { at: first - 1, score: 0, hasHeader: 2 * widths[first - 1] > usual };
}

/** A number with a bare comma in it takes two cells, and pushes the rest past the header's end or into the remarks. */
function hasSpilled(texts: readonly string[], header: readonly string[], remarks: readonly number[]): boolean {
  const inRemarks = remarks.find((c) => /^\d[\d.]*(?: ?[^\s\d]{1,5})?$/.test(texts[c] ?? ""));
  const last = texts.length > header.length ? texts.length : (inRemarks ?? 0);
  return texts.some(
    (text, c) =>
      c < last &&
      /\d$/.test(text) &&
      (texts.length > header.length ? /^\d/ : /^\d{1,3}(?!\d)/).test(texts[c + 1] ?? ""),
  );
}

function tableIn(grid: Grid, rule: HeaderRule): (FoundTable & { fit: number }) | undefined {
  const opening: GridRow[] = [];
  grid.eachRow((row) => opening.push(row), HEADER_WITHIN);
  const found = findHeader(opening, rule);
  if (!found) return undefined;
  const { at, score, hasHeader } = found;
  const body = opening.slice(at + 1);
  const width = Math.max(...body.map(({ cells }) => cells.length));
  const header = hasHeader ? opening[at].cells.map(nameIn) : Array.from({ length: width }, (_, c) => String(c + 1));
  const remarks = header.flatMap((heading, c) => (heading === "" || isRemarks(heading) ? c : []));
  const faultIn = (texts: readonly string[]): string | false =>
    grid.delimiter === " "
      ? texts.length !== header.length && "its cells do not line up with the headings."
      : grid.delimiter === "," &&
        hasSpilled(texts, header, remarks) &&
        "a number seems to be split over two cells; one with a comma in it must be in quotes.";
  const even = body.filter(({ cells }) => cells.length === header.length).length / (body.length || 1);
  // Spaces and decimal commas split cells that belong together, so they have more to prove than a tab or a semicolon.
  const doubt = grid.delimiter === " " ? 2 : grid.delimiter === "," && !hasHeader ? 1 : 0;
  return {
    ...grid,
    header,
    hasHeader,
    score,
    fit:
      header.length < 2 || (grid.delimiter === " " && even < 0.5)
        ? 0
        : grid.delimiter !== " " && score > 0
          ? 1e4 * score + header.length
          : even * (10 - doubt) + (hasHeader ? score : header.length) / 100,
    pointIsDecimal: grid.delimiter === ",",
    eachRow: (visit) =>
      grid.eachRow((row) => {
        if (at >= 0 && row.number <= opening[at].number) return;
        const texts = row.cells.map(nameIn);
        if (texts.every((text) => MARKUP.test(text))) return;
        if (hasHeader && header.every((heading, c) => heading === (texts[c] ?? ""))) return;
        const fault = faultIn(texts);
        visit(fault ? { ...row, fault } : row);
      }),
  };
}

/** The table in a text file, or that of each sheet that has one. A file that is not named as a workbook is taken for text. */
export async function findTables(path: string, rule: HeaderRule): Promise<FoundTable[]> {
  const bytes = await readBytes(path, rule.maxBytes);
  if (WORKBOOK_FORMATS.some((format) => extname(path).toLowerCase() === `.${format}`)) {
    const { sheets, daysAhead } = readWorkbook(path, bytes);
    return [...sheets].flatMap(
      ([sheet, rows]) =>
        tableIn({ sheet, daysAhead, eachRow: (visit, most) => rows.slice(0, most).forEach(visit) }, rule) ?? [],
    );
  }
  const text = decodeText(path, bytes);
  for (let lines = 0, at = 0; rule.maxLines && (at = text.indexOf("\n", at) + 1) > 0;)
    if (++lines > rule.maxLines)
      throw new SamplingPlanError(`${path} has over the limit of ${grouped(rule.maxLines)} lines.`);
  return textGrids(path, text, rule.isData !== undefined)
    .flatMap((grid) => tableIn(grid, rule) ?? [])
    .sort((a, b) => b.fit - a.fit)
    .slice(0, 1);
}

/** The one table in a file, with its rows. `description` says what its header needs. */
export async function readOneTable(
  path: string,
  { description, ...rule }: HeaderRule & { readonly description: string },
): Promise<FoundTable & { readonly rows: readonly TableRow[] }> {
  formatOf(path, TABLE_FORMATS);
  const tables = await findTables(path, rule);
  const best = tables.filter(({ score }) => tables.every((other) => other.score <= score));
  if (best.length === 0)
    throw new SamplingPlanError(`${path} has no header in its first ${HEADER_WITHIN} rows; it needs ${description}.`);
  if (best.length > 1)
    throw new SamplingPlanError(
      `${path} has more than one sheet that could be meant (${best.map(({ sheet }) => sheet).join(", ")}); keep one.`,
    );
  const rows: TableRow[] = [];
  best[0].eachRow((row) => rows.push(row));
  return { ...best[0], rows };
}
