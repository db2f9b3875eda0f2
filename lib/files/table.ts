// Finds a table in a text file or a workbook, under any title that stands above it. Every reader of tables uses this.

import { parse } from "papaparse";
import { SamplingPlanError } from "../scenario/error";
import { fold } from "../scenario/names";
import { formatOf, readBytes } from "./disk";
import { decodeText } from "./text";
import { EMPTY, type GridRow, readWorkbook, type Written } from "./workbook";

/** Excel saves "Unicode text" as .txt. */
export const TEXT_FORMATS = ["csv", "tsv", "txt"] as const;
export const TABLE_FORMATS = [...TEXT_FORMATS, "xlsx", "xlsm", "xls", "ods"] as const;

export interface TableRow extends GridRow {
  /** Why the cells cannot be trusted to lie under their headings. */
  readonly fault?: string;
}

export interface Table {
  readonly header: readonly string[];
  /** Without empty rows, rules and repeats of the header. */
  readonly rows: readonly TableRow[];
  /** Commas separate the cells, so a lone point in a number is a decimal point. */
  readonly pointIsDecimal: boolean;
}

/** How to know the header row, and how to describe it when there is none. */
export interface HeaderRule {
  /**
   * 0 for a row that is no header. The first row with the highest whole score is taken. Fractions only choose between
   * sheets, so that a row of data cannot outdo the header above it.
   */
  readonly score: (cells: readonly string[]) => number;
  readonly description: string;
  readonly maxBytes?: number;
  readonly maxLines?: number;
}

const DELIMITERS = [",", ";", "\t", "|"];
const HEADER_WITHIN = 100;
/** A table copied out of Markdown brings its fences, and the rule under its header. */
const MARKUP = /^(?:|:?-{3,}:?|```\w*)$/;

/** A cell as a name: as it is displayed. */
export const nameIn = (cell: Written = EMPTY): string => cell.shown ?? cell.text;
export const isComment = ({ cells }: GridRow): boolean => /^#(?: |$)/.test(cells[0].text);
export const isRemarks = (heading: string): boolean =>
  /^(?:notes?|comments?|remarks?|descriptions?)$/.test(fold(heading));

/** The cell in a column, or a merged one that reaches it. */
export const cellAcross = ({ cells }: GridRow, column: number): Written =>
  cells.find(({ span = 1, text }, c) => text !== "" && c <= column && column < c + span) ?? EMPTY;

function findHeader(rows: readonly GridRow[], rule: HeaderRule): { at: number; score: number } {
  const scores = rows
    .slice(0, HEADER_WITHIN)
    .map((row) => (/^# /.test(row.cells[0].text) ? 0 : rule.score(row.cells.map(nameIn))));
  const at = scores.map(Math.floor).indexOf(Math.floor(Math.max(0, ...scores)));
  return { at, score: scores[at] ?? 0 };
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

function tableOf(grid: readonly GridRow[], rule: HeaderRule, delimiter?: string): Table {
  const { at } = findHeader(grid, rule);
  const header = grid[at].cells.map(nameIn);
  const remarks = header.flatMap((heading, c) => (heading === "" || isRemarks(heading) ? c : []));
  const rows = grid.slice(at + 1).flatMap((row): TableRow[] => {
    const texts = row.cells.map(nameIn);
    if (header.every((heading, c) => heading === (texts[c] ?? "")) || texts.every((text) => MARKUP.test(text)))
      return [];
    const spilled = delimiter === "," && hasSpilled(texts, header, remarks);
    return [
      spilled
        ? { ...row, fault: "a number seems to be split over two cells; one with a comma in it must be in quotes." }
        : row,
    ];
  });
  return { header, rows, pointIsDecimal: delimiter === "," };
}

function splitText(text: string, delimiter: string, most: number): { grid: GridRow[]; brokenRow?: number } {
  // Spaces before a quoted cell would hide its quotes from the parser, and a comment may hold a quote that never closes.
  const quotedOrComment = new RegExp(`(^|[${delimiter}]) *("[^"]*(?:""[^"]*)*") *(?=[${delimiter}]|$)|^# .*$`, "gm");
  const tidied = text.includes('"')
    ? text.replace(quotedOrComment, (whole, start, cell) =>
        cell ? start + cell : whole.split('"').length % 2 ? whole : whole.replaceAll('"', "'"),
      )
    : text;
  const grid: GridRow[] = [];
  let [number, brokenRow] = [0, undefined as number | undefined];
  parse<string[]>(tidied, {
    delimiter,
    newline: "\n",
    fastMode: false, // It would split the whole text into lines first.
    step({ data, errors }, parser) {
      number++;
      if (errors.length > 0) brokenRow ??= number;
      if (data.some((cell) => cell.trim() !== ""))
        grid.push({ number, cells: data.map((cell) => ({ text: cell.trim() })) });
      if (grid.length >= most) parser.abort();
    },
  });
  return { grid, brokenRow };
}

export async function readTable(path: string, rule: HeaderRule): Promise<Table> {
  const format = formatOf(path, TABLE_FORMATS);
  const bytes = await readBytes(path, rule.maxBytes);
  const noHeader = new SamplingPlanError(
    `${path} has no header in its first ${HEADER_WITHIN} rows; it needs ${rule.description}.`,
  );
  if (!TEXT_FORMATS.some((each) => each === format)) {
    const sheets = [...readWorkbook(path, bytes)].map(([name, grid]) => ({ name, grid, ...findHeader(grid, rule) }));
    const found = sheets.filter(({ score }) => score > 0 && sheets.every((other) => other.score <= score));
    if (found.length === 0) throw noHeader;
    if (found.length === 1) return tableOf(found[0].grid, rule);
    throw new SamplingPlanError(
      `${path} has more than one sheet that could be meant (${found.map(({ name }) => name).join(", ")}); keep one.`,
    );
  }

  const text = decodeText(path, bytes);
  for (let lines = 0, at = 0; rule.maxLines && (at = text.indexOf("\n", at) + 1) > 0;)
    if (++lines > rule.maxLines)
      throw new SamplingPlanError(`${path} has over the limit of ${rule.maxLines.toLocaleString("en-US")} lines.`);
  const opening = text.slice(Math.max(0, text.lastIndexOf("\n", text.search(/[^\s,;|"]/)))).slice(0, 200_000);
  const fits = DELIMITERS.map((delimiter) => {
    const { grid } = splitText(opening, delimiter, HEADER_WITHIN);
    const { at, score } = findHeader(grid, rule);
    return score && 1e4 * score + grid[at].cells.length;
  });
  if (Math.max(...fits) === 0) throw noHeader;
  const delimiter = DELIMITERS[fits.indexOf(Math.max(...fits))];
  const { grid, brokenRow } = splitText(text, delimiter, Infinity);
  if (brokenRow !== undefined)
    throw new SamplingPlanError(`${path}: row ${brokenRow}: a quote is not closed where its cell ends.`);
  return tableOf(grid, rule, delimiter);
}
