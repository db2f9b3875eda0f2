// Reads any table as plain rows.

import { formatOf } from "./formats/disk";
import { findTables, type FoundTable, LONG_TABLE, nameIn, TABLE_FORMATS, type TableRow } from "./formats/table";
import { EMPTY } from "./formats/workbook";
import { quote, throwInvalid, SamplingPlanError } from "../core/common/error";
import { median } from "../core/common/lists";
import { fold } from "../analysis/names";
import { type DecimalMark, markOf, provenMarks, readings } from "../core/scenario/numbers";
import { isUnit } from "../core/scenario/units";
import { checkKeys } from "../core/scenario/validate";
import { warn } from "../analysis/warnings";
import { amountIn, columnOf, GAP, INFINITY, NUMBER, unguarded } from "./table-cells";
import { dataIn } from "./table-rows";

/** The options of `readTable`. */
export interface ReadTableOptions {
  /** The sheet's name, which is needed if a workbook has several tables. */
  readonly sheet?: string;
  /** The decimal mark, which is needed if nothing in the file tells 1,200 from 1.200. */
  readonly decimalMark?: DecimalMark;
  /** Keep comments, a first row of units and a last row of totals, which are otherwise left out with a warning. */
  readonly keepAllRows?: boolean;
}

/** The rows of this many cells fit in a heap of 2 GB. */
const MAX_CELLS = 15_000_000;

/**
 * The header is the first row that is as wide as the table, and is not all numbers. A title above it is narrower.
 * It may have gaps, unless it only names groups of the headings under it. pandas leaves the first heading empty, and may
 * number the others.
 */
function isHeader(cells: readonly string[], opening: readonly (readonly string[])[]): boolean {
  const filled = (row: readonly string[]): number => row.filter(Boolean).length;
  const hasNumber = (row: readonly string[]): boolean =>
    row.some((text) => /\d/.test(text) && NUMBER.test(amountIn(text).rest));
  const usual = median(opening.map(filled));
  const [next = [], ...later] = opening.slice(opening.indexOf(cells) + 1);
  const hasGap = next.slice(0, next.findLastIndex(Boolean) + 1).some((text) => GAP.test(text));
  const namesGroups = filled(next) >= usual && !hasGap && !hasNumber(next) && later.some(hasNumber);
  const width = cells.findLastIndex(Boolean) + 1;
  const isFromPandas = cells[0] === "" && filled(cells) === width - 1 && width >= usual;
  // "Q1" or "2025 plan" heads a column of numbers. Anywhere else, a text with a digit is a value.
  const headsNumbers = (text: string, c: number): boolean =>
    /^(?:\p{L}|(?:19|20)\d\d\D)/u.test(text) && later.every((row) => GAP.test(row[c] ?? "") || hasNumber([row[c]]));
  const isValue = (text: string, c: number): boolean =>
    c > 0 && (INFINITY.test(text) || (/\p{N}/u.test(text) && !headsNumbers(text, c)));
  const isAboveData = next[0] ? !namesGroups || next.some(isValue) : next.every(isUnit);
  if (isFromPandas && isAboveData && (cells === opening[0] || !hasNumber(cells))) return true;
  const isWide =
    filled(cells) >= usual ||
    (filled(cells) >= Math.max(2, 0.6 * usual) && cells.length >= usual && !!cells[usual - 1] && !namesGroups);
  return isWide && cells.some((text) => text !== "" && !NUMBER.test(text));
}

async function tableIn(path: string, sheet?: string): Promise<FoundTable> {
  formatOf(path, TABLE_FORMATS);
  const tables = await findTables(path, {
    score: (cells, opening) => Number(isHeader(cells, opening)),
    ...LONG_TABLE,
    maxCells: MAX_CELLS,
    keepsLiteral: true,
  });
  if (tables.length === 0) throw new SamplingPlanError(`${path} has no row of headings.`);
  const names = tables.map((table) => quote(table.sheet)).join(", ");
  if (sheet !== undefined)
    return (
      tables.find((table) => fold(table.sheet ?? "") === fold(String(sheet))) ??
      throwInvalid(
        "sheet",
        sheet,
        tables[0].sheet === undefined ? `left out, as ${path} is no workbook` : `one of ${names}`,
      )
    );
  // A sheet of notes has one column.
  const wide = tables.filter(({ header }) => header.filter(Boolean).length > 1);
  if (tables.length === 1 || wide.length === 1) return wide[0] ?? tables[0];
  throw new SamplingPlanError(
    `${path} has several sheets: ${names}. Name one, as in { sheet: ${quote(tables[0].sheet)} }.`,
  );
}

/** Numbers each repeat of a heading as pandas does, so that "Note" twice gives "Note" and "Note.1". */
function madeDistinct(path: string, headings: readonly string[]): string[] {
  const taken = new Set(headings);
  return headings.map((heading, c) => {
    if (headings.indexOf(heading) === c) return heading;
    let count = 1;
    while (taken.has(`${heading}.${count}`)) count++;
    const name = `${heading}.${count}`;
    taken.add(name);
    warn(`${path} has several columns headed ${quote(heading)}, so one is named ${quote(name)}.`);
    return name;
  });
}

/**
 * The rows of a CSV or TSV file or a workbook: numbers as numbers, gaps as null, and "007" as text.
 * @example toDataFrame(await readTable("quotes.xlsx", { sheet: "2026" }))
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- With `Cell`, a cell that says `row.price * 2` would not compile.
export async function readTable(path: string, options: ReadTableOptions = {}): Promise<Record<string, any>[]> {
  checkKeys("options", options, ["sheet", "decimalMark", "keepAllRows"]);
  if (![undefined, ".", ","].includes(options.decimalMark))
    throwInvalid("decimalMark", options.decimalMark, '"." or ","');
  const table = await tableIn(path, options.sheet);
  const all: TableRow[] = [];
  table.eachRow((row) => {
    if (row.fault && row.cells.length > table.header.length)
      throw new SamplingPlanError(`${path}: row ${row.number}: ${row.fault}`);
    all.push(row);
  });
  const amounts = all
    .slice(0, 5000)
    .flatMap(({ cells }) => cells.flatMap(({ text, value }) => (value === undefined ? amountIn(text).rest : [])));
  const marks = provenMarks([...new Set(amounts)].filter((text) => NUMBER.test(text)));
  const mark = options.decimalMark ?? markOf(marks, table.pointIsDecimal);
  const rows = options.keepAllRows ? all : dataIn(path, all, mark);
  const hidden = rows.filter((row) => row.hidden);
  if (hidden.length > 0)
    warn(`${path}: ${hidden.length} hidden or filtered rows are included, from row ${hidden[0].number} on.`);

  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), table.header.length);
  const columns = Array.from({ length: width }, (_, c) => ({
    name: unguarded(table.header[c] ?? ""),
    number: c + 1,
    cells: rows.map(({ cells }) => cells[c] ?? EMPTY),
  })).filter(({ name, cells }) => name !== "" || cells.some((cell) => nameIn(cell) !== ""));
  const names = madeDistinct(
    path,
    columns.map(({ name, number }) => name || `column ${number}`),
  );

  function numberOf(text: string, row: number): number | undefined {
    if (INFINITY.test(text)) return text.includes("-") ? -Infinity : Infinity;
    const [, sign, digits, power = 0, percent] = NUMBER.exec(amountIn(text).rest)!;
    const [first, second] = readings(digits, mark);
    if (second)
      throw new SamplingPlanError(
        `${path}: row ${rows[row].number}: ${quote(text)} could be ${Number(first)} or ${Number(second)}. Pass { decimalMark: "." } or { decimalMark: "," }.`,
      );
    return first === undefined ? undefined : Number(`${sign}${first}e${Number(power) - (percent ? 2 : 0)}`);
  }
  // In a workbook that stores any number as a number, a column of digits that is stored as text holds codes.
  const isText = columns.some(({ cells }) => cells.some(({ value }) => value !== undefined));
  const showsText = (row: number): boolean => table.sheet !== undefined || !!rows[row].literal;
  const values = columns.map(({ cells }) => columnOf(cells, numberOf, isText, showsText));
  return rows.map((_, row) => Object.fromEntries(names.map((name, c) => [name, values[c][row]])));
}
