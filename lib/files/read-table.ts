// Any table, as plain rows.

import type { Cell } from "../analysis/rows";
import { splitCurrency } from "../core/scenario/currency";
import { quote, refuse, SamplingPlanError } from "../core/common/error";
import { fold } from "../analysis/names";
import { type DecimalMark, markOf, plain, provenMarks, readings } from "../core/scenario/numbers";
import { isUnit } from "../core/scenario/units";
import { checkKeys } from "../core/scenario/validate";
import { warn } from "../analysis/warnings";
import { formatOf } from "./formats/disk";
import {
  findTables,
  type FoundTable,
  LONG_TABLE,
  nameIn,
  TABLE_FORMATS,
  type TableRow,
  TOTALS,
} from "./formats/table";
import { DAYS_TO_1970, EMPTY, LONGEST_CLOCK, type Written } from "./formats/workbook";
import { median } from "../core/common/lists";

export interface ReadTableOptions {
  /** Needed if a workbook has several tables. */
  readonly sheet?: string;
  /** Needed if nothing in the file tells 1,200 from 1.200. */
  readonly decimalMark?: DecimalMark;
}

const NUMBER = /^([+-]?) ?([\d.,' ]*\d[.,]?)(?:e([+-]?\d+))? ?(%?)$/i;
const INFINITY = /^'?[+-]?inf(?:inity)?$/i;
const GAP = /^(?:|[-–—]|n\/?a|nan|null|none|#[a-z/0]+[!?]?)$/i;
const SWITCHES = new Map(
  Object.entries({ true: true, false: false, wahr: true, falsch: false, vrai: true, faux: false }),
);

/**
 * The header is the first row that is as wide as the table, and is not all numbers. A title above it is narrower.
 * It may have gaps, unless it only names groups of the headings under it.
 */
function isHeader(cells: readonly string[], opening: readonly (readonly string[])[]): boolean {
  const filled = (row: readonly string[]): number => row.filter(Boolean).length;
  const hasNumber = (row: readonly string[]): boolean =>
    row.some((text) => /\d/.test(text) && NUMBER.test(amountIn(text).rest));
  const usual = median(opening.map(filled));
  const [next = [], ...later] = opening.slice(opening.indexOf(cells) + 1);
  const namesGroups =
    filled(next) >= usual && !next.some((text) => GAP.test(text)) && !hasNumber(next) && later.some(hasNumber);
  const isWide =
    filled(cells) >= usual ||
    (filled(cells) >= Math.max(2, 0.6 * usual) && cells.length >= usual && !!cells[usual - 1] && !namesGroups);
  return isWide && cells.some((text) => text !== "" && !NUMBER.test(text));
}

async function tableIn(path: string, sheet?: string): Promise<FoundTable> {
  formatOf(path, TABLE_FORMATS);
  const tables = await findTables(path, { score: (cells, opening) => Number(isHeader(cells, opening)), ...LONG_TABLE });
  if (tables.length === 0) throw new SamplingPlanError(`${path} has no row of headings.`);
  const names = tables.map((table) => quote(table.sheet)).join(", ");
  if (sheet !== undefined)
    return (
      tables.find((table) => fold(table.sheet ?? "") === fold(String(sheet))) ??
      refuse("sheet", sheet, tables[0].sheet === undefined ? `left out, as ${path} is no workbook` : `one of ${names}`)
    );
  // A sheet of notes has one column.
  const wide = tables.filter(({ header }) => header.filter(Boolean).length > 1);
  if (tables.length === 1 || wide.length === 1) return wide[0] ?? tables[0];
  throw new SamplingPlanError(
    `${path} has several sheets: ${names}. Name one, as in { sheet: ${quote(tables[0].sheet)} }.`,
  );
}

function dateText(days: number): string {
  const text = new Date(Math.round((days - DAYS_TO_1970) * 86_400) * 1000).toISOString().slice(0, 19);
  return text.replace("T00:00:00", "");
}

/** Codes such as 007, and runs of digits too long for a number, would lose something as numbers. */
const isCode = (text: string): boolean => /^0\d+$|^\d{16,}$/.test(text) && String(Number(text)) !== text;

/** writeResults puts an apostrophe before text that a spreadsheet would run. */
const unguarded = (text: string): string => text.replace(/^'(?=\s*[=+\-@])/, "");

const amountIn = (text: string): { rest: string; currency?: string } =>
  /^[\d.,+-]*$/.test(text)
    ? { rest: text }
    : text.length > 40 || !/\d/.test(text) || !/\p{Sc}/u.test(text)
      ? { rest: plain(text) }
      : splitCurrency(text);

/** A column holds numbers if all of it does, but for its gaps. Otherwise only what a workbook stores as a number is one. */
function columnOf(
  cells: readonly Written[],
  numberOf: (text: string, row: number) => number | undefined,
  isText: boolean,
): Cell[] {
  const typed = cells.filter(({ text, value, days }) => value === undefined && days === undefined && !GAP.test(text));
  const isNumber = ({ text }: Written): boolean =>
    INFINITY.test(text) || (NUMBER.test(amountIn(text).rest) && !isCode(text));
  const hasStored = cells.some(({ value }) => value !== undefined);
  const currencies = new Set(typed.flatMap(({ text }) => amountIn(text).currency ?? []));
  const areCodes = isText && !hasStored && typed.every(({ text }) => /^\d+$/.test(text));
  const areNumbers = (hasStored || typed.length > 0) && !areCodes && typed.every(isNumber) && currencies.size < 2;
  const areSwitches = typed.length > 0 && typed.every(({ text }) => SWITCHES.has(text.toLowerCase()));
  const numbers = areNumbers
    ? cells.map(({ text, value }, row) => value ?? (GAP.test(text) ? null : numberOf(text, row)))
    : [];
  if (areNumbers && !numbers.includes(undefined) && cells.every(({ days }) => days === undefined))
    return numbers as Cell[];
  return cells.map((cell) => {
    if (cell.days !== undefined) return cell.days > LONGEST_CLOCK ? dateText(cell.days) : cell.text;
    if (cell.text === "" || (areSwitches && GAP.test(cell.text))) return null;
    return areSwitches ? SWITCHES.get(cell.text.toLowerCase())! : (cell.value ?? unguarded(cell.text));
  });
}

const holdsNumber = ({ text, value }: Written = EMPTY): boolean =>
  value !== undefined || NUMBER.test(amountIn(text).rest);

/** A row with no number that has a known unit above a column of numbers, or has words only above such columns. */
function holdsUnits([first, ...rest]: readonly TableRow[]): boolean {
  if (rest.length === 0 || first.cells.some(holdsNumber)) return false;
  const words = first.cells.flatMap(({ text }, c) => {
    const below = rest.slice(0, 100).flatMap(({ cells }) => (GAP.test(cells[c]?.text ?? "") ? [] : cells[c]));
    return GAP.test(text) ? [] : { text, overNumbers: below.length > 0 && below.every(holdsNumber) };
  });
  return (
    words.some(({ text, overNumbers }) => overNumbers && (isUnit(text) || /^[[(].*[\])]$/.test(text))) ||
    (words.length > 0 &&
      words.every(({ text, overNumbers }) => overNumbers && text.length <= 8 && !INFINITY.test(text)))
  );
}

/** Without a first row of units or a last one of totals, which would spoil a column or be counted twice. */
function dataIn(path: string, rows: readonly TableRow[]): readonly TableRow[] {
  const hasUnits = holdsUnits(rows);
  const hasTotal = rows.length > 2 && TOTALS.test(rows.at(-1)!.cells.find(({ text }) => text !== "")!.text);
  const units = rows[0]?.cells.flatMap(({ text }) => text || []).join(", ");
  if (hasUnits) warn(`${path}: row ${rows[0].number} is left out, as it holds units (${units}). Nothing is converted.`);
  if (hasTotal) warn(`${path}: row ${rows.at(-1)!.number} is left out, as it is a total.`);
  return rows.slice(Number(hasUnits), hasTotal ? -1 : undefined);
}

/**
 * The rows of a CSV or TSV file or a workbook: numbers as numbers, gaps as null, and "007" as text.
 * @example toDataFrame(await readTable("quotes.xlsx", { sheet: "2026" }))
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- With `Cell`, a cell that says `row.price * 2` would not compile.
export async function readTable(path: string, options: ReadTableOptions = {}): Promise<Record<string, any>[]> {
  checkKeys("options", options, ["sheet", "decimalMark"]);
  if (![undefined, ".", ","].includes(options.decimalMark)) refuse("decimalMark", options.decimalMark, '"." or ","');
  const table = await tableIn(path, options.sheet);
  const all: TableRow[] = [];
  table.eachRow((row) => {
    if (row.fault && row.cells.length > table.header.length)
      throw new SamplingPlanError(`${path}: row ${row.number}: ${row.fault}`);
    if (!/^# /.test(row.cells[0].text) || row.cells.slice(1).some(({ text }) => text !== "")) all.push(row);
  });
  const rows = dataIn(path, all);
  const hidden = rows.filter((row) => row.hidden);
  if (hidden.length > 0)
    warn(`${path}: ${hidden.length} hidden or filtered rows are included, from row ${hidden[0].number} on.`);

  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), table.header.length);
  const columns = Array.from({ length: width }, (_, c) => ({
    name: unguarded(table.header[c] ?? ""),
    number: c + 1,
    cells: rows.map(({ cells }) => cells[c] ?? EMPTY),
  })).filter(({ name, cells }) => name !== "" || cells.some((cell) => nameIn(cell) !== ""));
  const names = columns.map(({ name, number }) => name || `column ${number}`);
  const twin = names.find((name, c) => names.indexOf(name) < c);
  if (twin) throw new SamplingPlanError(`${path} has several columns headed ${quote(twin)}; rename one.`);

  const amounts = columns.flatMap(({ cells }) =>
    cells.slice(0, 5000).flatMap(({ text, value }) => (value === undefined ? amountIn(text).rest : [])),
  );
  const marks = provenMarks([...new Set(amounts)].filter((text) => NUMBER.test(text)));
  const mark = options.decimalMark ?? markOf(marks, table.pointIsDecimal);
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
  // A workbook that stores any number as one means a column of digits in text as codes.
  const isText = columns.some(({ cells }) => cells.some(({ value }) => value !== undefined));
  const values = columns.map(({ cells }) => columnOf(cells, numberOf, isText));
  return rows.map((_, row) => Object.fromEntries(names.map((name, c) => [name, values[c][row]])));
}
