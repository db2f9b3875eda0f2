// What the cells of one column of a user's table mean: numbers, switches, dates or text.

import type { Cell } from "../analysis/rows";
import { DAYS_TO_1970, EMPTY, LONGEST_CLOCK, type Written } from "./formats/workbook";
import { splitCurrency } from "../core/scenario/currency";
import { plain } from "../core/scenario/numbers";

/** Matches a written number, and captures its sign, digits, exponent and percent sign. */
export const NUMBER = /^([+-]?) ?([\d.,' ]*\d[.,]?)(?:e([+-]?\d+))? ?(%?)$/i;
/** Matches the spellings of infinity, with or without a spreadsheet's leading apostrophe. */
export const INFINITY = /^'?[+-]?inf(?:inity)?$/i;
/** Matches the ways of writing a missing value, which include spreadsheet errors such as #N/A. */
export const GAP = /^(?:|[-–—]|n\/?a|nan|null|none|#[a-z/0]+[!?]?)$/i;
const SWITCHES = new Map(
  Object.entries({ true: true, false: false, wahr: true, falsch: false, vrai: true, faux: false }),
);

function dateText(days: number): string {
  const text = new Date(Math.round((days - DAYS_TO_1970) * 86_400) * 1000).toISOString().slice(0, 19);
  return text.replace("T00:00:00", "");
}

/** Whether digits would lose something as a number, as the code 007 or a very long run of them would. */
const isCode = (text: string): boolean => /^0\d+$|^\d{16,}$/.test(text) && String(Number(text)) !== text;

/** Removes the apostrophe that `writeResults` puts before text that a spreadsheet would run. */
export const unguarded = (text: string): string => text.replace(/^'(?=\s*[=+\-@])/, "");

/** Splits a cell's text into its currency sign, if it has one, and the rest. */
export const amountIn = (text: string): { rest: string; currency?: string } =>
  /^[\d.,+-]*$/.test(text)
    ? { rest: text }
    : text.length > 40 || !/\d/.test(text) || !/\p{Sc}/u.test(text)
      ? { rest: plain(text) }
      : splitCurrency(text);

/**
 * The values of one column. They are numbers if every cell is a number or a gap; otherwise only a workbook's stored
 * numbers are. `isText` says that the file stores numbers apart from text, and `showsText` whether a row's text is
 * known to be text.
 */
export function columnOf(
  written: readonly Written[],
  numberOf: (text: string, row: number) => number | undefined,
  isText: boolean,
  showsText: (row: number) => boolean,
): Cell[] {
  const cells = withBracketsRead(written, showsText);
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
  return written.map((cell) => {
    if (cell.days !== undefined) return cell.days > LONGEST_CLOCK ? dateText(cell.days) : cell.text;
    if (cell.text === "" || (areSwitches && GAP.test(cell.text))) return null;
    return areSwitches ? SWITCHES.get(cell.text.toLowerCase())! : (cell.value ?? unguarded(cell.text));
  });
}

/** Accountants write −120 as (120). This gives such a text with a minus sign, and any other as it is. */
export const withMinus = (text: string): string => text.replace(/^(\p{Sc}? ?)\(([^()]*\d[^()]*)\)$/u, "-$1$2");

/** Whether a cell is a number, in any of the forms that a column of numbers may have. */
export const holdsNumber = ({ text, value }: Written = EMPTY): boolean =>
  value !== undefined || NUMBER.test(amountIn(withMinus(text)).rest);

/** Whether a text has a currency, thousands or cents, which a label such as (18) or (27.4) has not. */
const isAmount = ({ text, value }: Written): boolean => value === undefined && /\p{Sc}|%|\d[.,' ]\d\d/u.test(text);

/**
 * Brackets mean negative amounts only beside plain ones. A column of nothing but (1), (2) and (3) holds labels, and so
 * does one in which the file shows them to be text and nothing is written as an amount.
 */
function withBracketsRead(cells: readonly Written[], showsText: (row: number) => boolean): readonly Written[] {
  const isBracketed = ({ text, value }: Written): boolean => value === undefined && text.endsWith(")");
  if (!cells.some(isBracketed)) return cells;
  if (cells.every((cell, row) => !isBracketed(cell) || showsText(row)) && !cells.some(isAmount)) return cells;
  const filled = cells.filter(({ text }) => !GAP.test(text));
  return filled.every(holdsNumber) && !filled.every(isBracketed) && !filled.some(({ text }) => text.startsWith("-"))
    ? cells.map((cell) => (isBracketed(cell) ? { text: withMinus(cell.text) } : cell))
    : cells;
}
