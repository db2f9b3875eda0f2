// Values as a file gives them, and how the file as a whole says that they are to be read.

import { quote, SamplingPlanError } from "../scenario/error";
import type { Field } from "../scenario/fields";
import { type DecimalMark, NUMBER, plain, provenMark } from "../scenario/numbers";
import { currencyIn, readQuantity, tidyUnit } from "../scenario/units";
import { checkValue } from "../scenario/validate";
import type { Written } from "./workbook";

export interface Entry extends Written {
  /** A path or a symbol. */
  readonly name: string;
  /** From a unit column or a column's heading. */
  readonly unit?: string;
  /** "line 4" or "row 4". */
  readonly where: string;
}

export interface Dialect {
  readonly timeUnit?: string;
  readonly provenMark?: DecimalMark;
  readonly pointIsDecimal: boolean;
}

export const dialectOf = (entries: readonly Written[], pointIsDecimal: boolean): Dialect => ({
  provenMark: provenMark(entries.filter(({ stored }) => !stored).map(({ text }) => text)),
  pointIsDecimal,
});

/** Whether an optional limit is left unset. */
export const isNone = ({ text }: Written): boolean => /^(?:|~|-|–|null|none|n\/a|no limit)$/i.test(text);

/** The value and its unit as one text. A unit may stand in both places if it is the same. */
function withUnit({ name, text, unit = "" }: Entry, { kind }: Field): string {
  const unitless = (kind === "fraction" || kind === "number") && /^(?:-|–|fraction|none)$/i.test(unit);
  const [before, after] = plain(text)
    .split(NUMBER)
    .filter((_, i) => i % 3 === 0);
  // Text that is no number is left for the reader of quantities to describe.
  if (unit === "" || unitless || after === undefined || tidyUnit(before) !== "") return text;
  const [own, stated] = [tidyUnit(after), unit.replace(/^1 ?\//, "/")];
  if (own === "" && !/^[\d.,]/.test(stated)) return `${text} ${currencyIn(after) ? tidyUnit(stated) : stated}`;
  if (own !== "" && own === tidyUnit(stated)) return text;
  throw new SamplingPlanError(`${name} is ${quote(text)}, but its unit is given as ${quote(unit)}; give one unit.`);
}

export function readEntry(entry: Entry, field: Field, { timeUnit, provenMark, pointIsDecimal }: Dialect): number {
  const assumed = pointIsDecimal && !entry.text.includes(",") ? "." : undefined;
  const decimalMark = entry.stored ? "." : (provenMark ?? assumed);
  const value = readQuantity(entry.name, field, withUnit(entry, field), { timeUnit, decimalMark });
  checkValue(entry.name, field, value);
  return value;
}

/** Amounts are never converted, so two currencies in one file would be added up as if they were one. */
export function currencyProblems(entries: readonly Entry[]): string[] {
  const firstUse = new Map<string, string>();
  for (const { text, unit = "", where } of entries) {
    for (const currency of [currencyIn(text), currencyIn(unit)])
      if (currency && !firstUse.has(currency)) firstUse.set(currency, where);
  }
  const uses = [...firstUse].map(([currency, where]) => `${currency} on ${where}`);
  return uses.length > 1 ? [`It mixes currencies (${uses.join(", ")}); use one.`] : [];
}
