// Reads the numbers of units in a log of samples. They may be written as proportions, or left blank for none.

import { grouped, quote } from "../../core/common/error";
import { plain } from "../../core/scenario/numbers";
import { remembered } from "./calendar";
import { anyOf, type Diagnostics, Question } from "./diagnostics";
import { type CountUnit, unitsIn } from "./headings";
import type { RecordSettings } from "./settings";
import type { Sheet } from "./sheet";

/** Whether a count's cell is empty, or holds only a dash or a slash. */
export const isBlank = (text: string): boolean => /^[-–—/]?$/.test(text);
const SCALES: Readonly<Record<CountUnit, number>> = { count: NaN, "%": 0.01, ppm: 1e-6, share: 1 };
const TRIAL = 5000;

/** A reader of one column's units, given how many were inspected in each row. It gives NaN for what is no whole number of them. */
export function countReader(
  sheet: Sheet,
  column: number,
  inspectedOf: (row: number) => number,
  stated?: CountUnit,
): (row: number) => number {
  const numberOf = sheet.numbersIn(column, (text) =>
    plain(text)
      .replace(/ ?(?:%|ppm|pcs|stk\.?)$/i, "")
      .replace(/^(?:none|nil)$/i, "0"),
  );
  const textOf = (row: number): string => sheet.cells[column].at(row).text;
  const rows = sheet.rows.slice(0, TRIAL).filter((row) => numberOf(row) > 0);
  // A fraction is rounded to the decimals that its column shows.
  const decimals = Math.max(0, ...rows.map((row) => /\.(\d+)$/.exec(String(numberOf(row)))?.[1].length ?? 0));
  function countAs(unit: CountUnit, row: number): number {
    const [value, scale] = [numberOf(row), SCALES[unit] * inspectedOf(row)];
    if (unit === "count" || value === 0) return Number.isInteger(value) ? value : NaN;
    const count = Math.round(value * scale);
    return count > 0 &&
      count <= inspectedOf(row) &&
      Math.abs(count - value * scale) <= 0.5 * 10 ** -decimals * scale + 1e-6
      ? count
      : NaN;
  }
  const fits = (unit: CountUnit): boolean => rows.filter((row) => countAs(unit, row) >= 0).length >= 0.9 * rows.length;
  const signOf = remembered((text: string): CountUnit | undefined =>
    /%$/.test(text) ? "%" : /ppm$/i.test(text) ? "ppm" : undefined,
  );
  const [unsigned] = rows.filter((row) => !signOf(textOf(row)));

  let units = stated ? [stated] : unitsIn(sheet.header[column]);
  if (!stated && unsigned !== undefined) {
    // With 20 in a sample, percentages are all multiples of 5, which counts are not.
    const areRound = rows.length >= 8 && rows.every((row) => inspectedOf(row) <= 50 && countAs("%", row) >= 0);
    const isCount = units[0] === "count" && fits("count") && !areRound;
    const possible = (units[0] === "count" ? (["share", "%", "ppm"] as const) : units).filter(fits);
    const isSure = possible.length === 1 && (units[0] !== "count" || (possible[0] === "share" && !fits("count")));
    if (isSure && !isCount) units = possible;
    // A word such as "rate" proves nothing if the numbers can only be counts.
    else if (units.length > 1 && possible.length === 0 && fits("count")) units = ["count"];
    else if (!isCount && (possible.length > 0 || units[0] !== "count"))
      throw new Question(
        `${sheet.label}: row ${sheet.numbers[unsigned]} has ${quote(textOf(unsigned))} under ${quote(sheet.nameOf(column))}. Is that a count, a fraction, % or ppm?`,
        anyOf("badUnit", ...(fits("count") ? ["count"] : []), ...(possible.length > 0 ? possible : ["share"])),
      );
  }
  return (row) => countAs(signOf(textOf(row)) ?? units[0], row);
}

/**
 * Whether a blank among these counts of bad units means none. It does if no row says 0, and the blanks are about as many as
 * the zeros that the ones and twos imply (Chao's estimate), or most of the rows.
 */
export function blanksAreZero(
  sheet: Sheet,
  counted: (bad?: number) => number,
  blanks: readonly number[],
  settings: RecordSettings,
  diagnostics: Diagnostics,
): boolean {
  if (settings.blanks || blanks.length === 0) return settings.blanks === "zero";
  const [zeros, ones, twos, all] = [0, 1, 2, undefined].map((bad) => counted(bad));
  const areZero =
    zeros === 0 &&
    all > 0 &&
    (blanks.length >= all || (ones + twos > 0 && blanks.length <= (2.5 * (ones + 1) ** 2) / (twos + 1)));
  if (areZero)
    diagnostics.warnings.push(
      `${sheet.label}: no row says 0 bad units, so a blank or a dash is taken as none: ${grouped(blanks.length)} from row ${sheet.numbers[blanks[0]]} on. If those were not counted, add "blanks: missing" under records.`,
    );
  return areZero;
}
