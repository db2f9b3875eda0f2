// Finds a table in a text file or a workbook, under any title that stands above it. Every reader of tables uses this.

import { extname } from "node:path";
import { grouped, SamplingPlanError } from "../../core/common/error";
import { fold } from "../../analysis/names";
import { median } from "../../core/common/lists";
import { type Grid, textGrids } from "./delimited";
import { formatOf, readBytes } from "./disk";
import { isDecoration, isUnlikelyHeader } from "./look-alikes";
import { decodeText } from "./text";
import { EMPTY, type GridRow, readWorkbook, type Written } from "./workbook";

/** Excel saves "Unicode text" as .txt. */
export const TEXT_FORMATS = ["csv", "tsv", "txt"] as const;
const WORKBOOK_FORMATS = ["xlsx", "xlsm", "xls", "ods"] as const;
/** The endings of the files that can be read as tables. */
export const TABLE_FORMATS = [...TEXT_FORMATS, ...WORKBOOK_FORMATS] as const;

/** A row below a table's headings. */
export interface TableRow extends GridRow {
  /** Why the cells cannot be trusted to lie under their headings. */
  readonly fault?: string;
}

/** A table whose rows have not been read yet. A long log would not fit in memory as a list of them. */
export interface FoundTable {
  /** The sheet's name, in a workbook. */
  readonly sheet?: string;
  /** The headings, or with no header the columns' numbers from 1. */
  readonly header: readonly string[];
  readonly hasHeader: boolean;
  /** The score that the header rule gave the header. */
  readonly score: number;
  /** Whether commas separate the cells, so that a lone point in a number is a decimal point. */
  readonly pointIsDecimal: boolean;
  /** The days to add to a plain number that is meant as a date. Some workbooks count from 1904. */
  readonly daysAhead: number;
  /** Visits each row, except empty rows, rules and repeats of the header. */
  eachRow(visit: (row: TableRow) => void): void;
}

/** The rule by which a reader recognises its header row. */
export interface HeaderRule {
  /**
   * Scores a row as a header, with 0 for one that is not. The first row with the highest whole score is taken.
   * Fractions only choose between sheets, so that a row of data cannot outdo the header above it.
   */
  readonly score: (cells: readonly string[], opening: readonly (readonly string[])[]) => number;
  /**
   * Whether a row holds data. If this is given, a table needs no header: it starts at the first row of data, and may
   * have spaces between columns.
   */
  readonly isData?: (cells: readonly string[]) => boolean;
  readonly maxBytes?: number;
  readonly maxLines?: number;
  /** The most cells in a text file, as its lines times its headings. */
  readonly maxCells?: number;
  /** Whether a row that `writeResults` marked as literal is always given. */
  readonly keepsLiteral?: boolean;
}

/** The size limits for logs and for users' own tables. */
export const LONG_TABLE = { maxBytes: 150_000_000, maxLines: 1_500_000 };

const HEADER_WITHIN = 100;

/** A cell's text as it is displayed, which is what counts in a name. */
export const nameIn = (cell: Written = EMPTY): string => cell.shown ?? cell.text;
/** Whether a row is a comment, which starts with "#" alone or with "# ". */
export const isComment = ({ cells }: GridRow): boolean => /^#(?: |$)/.test(cells[0].text);
/** Whether a heading is that of a column of notes. */
export const isRemarks = (heading: string): boolean =>
  /^(?:notes?|comments?|remarks?|descriptions?)$/.test(fold(heading));

/** The cell in a column, or a merged one that reaches it. */
export const cellAcross = ({ cells }: GridRow, column: number): Written =>
  cells.find(({ span = 1, text }, c) => text !== "" && c <= column && column < c + span) ?? EMPTY;

/**
 * The header's position in `opening`, which is before the first row if there is none. It is `undefined` if there is no
 * table.
 */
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
  if (first < 0) return undefined;
  // The first rows under a header may be mostly blank.
  const above = texts.findLastIndex(
    (cells, i) => i < first && !cells.filter(Boolean).every((text) => /^\d+$/.test(text)),
  );
  const hasHeader = 2 * widths[above] > usual;
  return { at: hasHeader ? above : first - 1, score: 0, hasHeader };
}

/**
 * Whether a number with an unquoted comma has taken two cells, and pushed the rest past the header's end or into the
 * remarks.
 */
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
  grid.eachRow((row) => row.cells.some(({ text }) => text !== "") && opening.push(row), HEADER_WITHIN);
  const isLiteralHeader = rule.keepsLiteral && opening[0]?.literal && isUnlikelyHeader(opening[0].cells.map(nameIn));
  const found = isLiteralHeader ? { at: 0, score: 1, hasHeader: true } : findHeader(opening, rule);
  if (!found) return undefined;
  const { at, score, hasHeader } = found;
  const body = opening.slice(at + 1);
  const width = Math.max(...body.map(({ cells }) => cells.length));
  const header = hasHeader ? opening[at].cells.map(nameIn) : Array.from({ length: width }, (_, c) => String(c + 1));
  // A file that quotes its headings needlessly does so by habit, and means nothing by it.
  const honoursLiteral =
    rule.keepsLiteral && (isLiteralHeader || !opening[at]?.literal || header.every((text) => /[,;|"\t\n]/.test(text)));
  const remarks = header.flatMap((heading, c) => (heading === "" || isRemarks(heading) ? c : []));
  const faultIn = (texts: readonly string[]): string | false =>
    grid.delimiter === " "
      ? texts.length !== header.length && "its cells do not line up with the headings."
      : grid.delimiter === "," &&
        hasSpilled(texts, header, remarks) &&
        "a number seems to be split over two cells; one with a comma in it must be in quotes.";
  const even = body.filter(({ cells }) => cells.length === header.length).length / (body.length || 1);
  // Spaces and decimal commas split cells that belong together, so they have more to prove than a tab or a semicolon.
  const penalty = grid.delimiter === " " ? 2 : grid.delimiter === "," && !hasHeader ? 1 : 0;
  // A delimiter inside a quoted heading leaves half a quote in a cell. One that fits from the first row on is the surest.
  const splitsQuotes = header.some((text) => /[,;\t|]"[^"]*$|^[^"]*"[,;\t|]/.test(text));
  const fitsThroughout = rule.keepsLiteral && at === 0 && (even === 1 || body.length === 0);
  return {
    ...grid,
    header,
    hasHeader,
    score,
    fit: splitsQuotes
      ? -1
      : header.length < 2 || (grid.delimiter === " " && even < 0.5)
        ? 0
        : grid.delimiter !== " " && score > 0
          ? 1e4 * (score + Number(!!fitsThroughout)) + header.length
          : even * (10 - penalty) + (hasHeader ? score : header.length) / 100,
    pointIsDecimal: grid.delimiter === ",",
    eachRow: (visit) =>
      grid.eachRow((row) => {
        if (at >= 0 && row.number <= opening[at].number) return;
        const texts = row.cells.map(nameIn);
        if (row.literal && honoursLiteral && (!grid.delimiter || texts.length === header.length)) return visit(row);
        if (isDecoration(texts, hasHeader ? header : undefined)) return;
        const fault = faultIn(texts);
        visit(fault ? { ...row, fault, literal: false } : row.literal ? { ...row, literal: false } : row);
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
  let lines = 0;
  for (let at = 0; rule.maxLines && (at = text.indexOf("\n", at) + 1) > 0;)
    if (++lines > rule.maxLines)
      throw new SamplingPlanError(`${path} has over the limit of ${grouped(rule.maxLines)} lines.`);
  const [best] = textGrids(path, text, rule.isData !== undefined)
    .flatMap((grid) => tableIn(grid, rule) ?? [])
    .sort((a, b) => b.fit - a.fit);
  if (best && rule.maxCells && (lines - 1) * best.header.length > rule.maxCells)
    throw new SamplingPlanError(
      `${path} has ${grouped(lines)} lines of ${best.header.length} columns, which is over the limit of ${grouped(rule.maxCells)} cells. Export fewer rows or columns.`,
    );
  return best ? [best] : [];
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
