// Values as a file gives them, and how the file as a whole says that they are to be read.

import { currencyLabel, isCents, isOneCurrency, splitCurrency } from "../../core/scenario/currency";
import { quote, throwInvalid, SamplingPlanError } from "../../core/common/error";
import { type Field, isMoney, type Setting } from "../../core/scenario/fields";
import { parseName } from "../../analysis/names";
import { type DecimalMark, markOf, NUMBER, plain, provenMarks } from "../../core/scenario/numbers";
import { readQuantity, readWord, tidyUnit } from "../../core/scenario/units";
import { checkValue } from "../../core/scenario/validate";
import { findUnitMistake, warn } from "../../analysis/warnings";
import type { Written } from "./workbook";

/** One named value, as a file has it. */
export interface Entry extends Written {
  /** The parameter's path or symbol. */
  readonly name: string;
  /** The unit, from a unit column or a column's heading. */
  readonly unit?: string;
  /** The items, if the value is a list. */
  readonly items?: readonly string[];
  /** The value's place in its file, such as "line 4" or "row 4". */
  readonly where: string;
}

/** How one file writes its numbers and times. */
export interface Dialect {
  readonly path: string;
  readonly timeUnit?: string;
  /** The decimal marks that the file's numbers prove it to use. */
  readonly marks: readonly DecimalMark[];
  readonly pointIsDecimal: boolean;
}

/** Works out a file's decimal marks from the values that it holds as text. */
export const dialectOf = (path: string, entries: readonly Written[], pointIsDecimal: boolean): Dialect => ({
  path,
  marks: provenMarks(entries.filter(({ stored, days }) => !stored && days === undefined).map(({ text }) => text)),
  pointIsDecimal,
});

/** Whether a limit or an option is left unset. */
export const isNone = ({ text }: Written): boolean => /^(?:|~|-|–|null|none|n\/a|no limit)$/i.test(text);

/** A unit as it would follow a number: "1/h" is "/h". */
export const afterNumber = (unit: string): string => unit.replace(/^1 ?\//, "/");

/** The value and its unit as one text. A unit may stand in both places if it is the same. */
function withUnit({ name, text, unit = "" }: Entry, field: Field): string {
  const unitless = (field.kind === "fraction" || field.kind === "number") && /^(?:-|–|fraction|none)$/i.test(unit);
  const [amount, stated] = [text, afterNumber(unit)].map((each) =>
    isMoney(field) ? splitCurrency(each).rest : plain(each),
  );
  const number = NUMBER.exec(amount);
  // Text that is no number is left for the reader of quantities to describe.
  if (stated === "" || unitless || !number || number.index > 0 || amount.includes(`${number[0]}^`)) return text;
  const own = tidyUnit(amount.slice(number[0].length));
  if (own === "" && !/^[\d.,]/.test(stated)) return `${text} ${stated}`;
  if (own !== "" && own === tidyUnit(stated)) return text;
  throw new SamplingPlanError(`${name} is ${quote(text)}, but its unit is given as ${quote(unit)}; give one unit.`);
}

/** Reads an entry as a value of `field`, in the library's units. */
export function readEntry(entry: Entry, field: Field, { path, timeUnit, marks, pointIsDecimal }: Dialect): Setting {
  const word = readWord(entry.name, field, entry.text);
  if (word !== undefined) return word;
  // A spreadsheet holds 0:15 as a fraction of a day, and turns 1.5 into the first of May in some countries.
  if (entry.days !== undefined)
    throwInvalid(entry.name, entry.text, "a number, and its cell holds a date or clock time");
  const decimalMark = entry.stored ? "." : markOf(marks, pointIsDecimal && !entry.text.includes(","));
  const warnHere = (message: string): void => warn(`${path}: ${entry.where}: ${message}`);
  const value = readQuantity(entry.name, field, withUnit(entry, field), { timeUnit, decimalMark, warn: warnHere });
  checkValue(entry.name, field, value);
  const mistake = findUnitMistake(entry.name, field, value);
  if (mistake) warnHere(mistake);
  return value;
}

/**
 * The one currency of a file's amounts, and of those in `known`, whose keys are their places. Two currencies are
 * refused, since they would be added as one.
 */
export function currencyOf(
  entries: readonly Entry[],
  known: Readonly<Record<string, string | undefined>>,
): { currency: string; problems: string[] } {
  const firstUse = new Map(
    Object.entries(known).flatMap(([where, currency]) => (currency ? [[currency, where] as const] : [])),
  );
  let firstPlain: string | undefined;
  for (const { name, text, unit = "", where } of entries) {
    const field = parseName(name)?.field;
    if (!field || !isMoney(field) || text === "") continue;
    const currencies = [text, unit].flatMap((each) => splitCurrency(each).currency ?? []);
    if (currencies.length === 0) firstPlain ??= where;
    for (const currency of currencies) if (!firstUse.has(currency)) firstUse.set(currency, where);
  }
  const currencies = [...firstUse.keys()];
  const uses = [...firstUse].map(([currency, where]) => `${currency} on ${where}`);
  const plainBesideCents = firstPlain && currencies.some(isCents) && !Object.values(known).some(isCents);
  if (plainBesideCents) uses.push(`a plain number on ${firstPlain}`);
  const mixed = plainBesideCents || (currencies.length > 1 && !isOneCurrency(currencies));
  return {
    currency: currencyLabel(currencies),
    problems: mixed ? [`It mixes currencies (${uses.join(", ")}); use one.`] : [],
  };
}
