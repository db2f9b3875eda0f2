// Whether the last row of a user's table sums up the others.

import { TOTALS } from "./formats/look-alikes";
import type { TableRow } from "./formats/table";
import { EMPTY, type Written } from "./formats/workbook";
import { sum } from "../core/common/lists";
import { type DecimalMark, readings } from "../core/scenario/numbers";
import { amountIn, GAP, holdsNumber, NUMBER, withMinus } from "./table-cells";

/** A number as it was written, with half a unit of its last digit. Both are NaN for a cell that is no number. */
interface Rounded {
  readonly value: number;
  readonly error: number;
}

/** A sum of whole numbers that were rounded may miss its total by at most this fraction. */
const ROUNDED_SUM = 0.1;

/** A cell's number. A duration such as 1:30 is in minutes, and a unit after a number is passed over. */
function roundedIn({ text, value }: Written = EMPTY, mark?: DecimalMark): Rounded {
  const [isDuration, hours, minutes, seconds] = /^(\d+):([0-5]\d)(?::([0-5]\d))?$/.exec(text) ?? [];
  if (isDuration)
    return { value: 60 * Number(hours) + Number(minutes) + Number(seconds ?? 0) / 60, error: seconds ? 1 / 120 : 0.5 };
  const amount = amountIn(withMinus(text)).rest.replace(/(?<=\d) ?\p{L}{1,8}$/u, "");
  const [, sign, digits, power = 0] = NUMBER.exec(amount) ?? [];
  const [reading] = digits ? readings(digits, value === undefined ? mark : ".") : [];
  const decimals = reading?.split(".")[1]?.length ?? 0;
  return { value: Number(`${sign}${reading}e${power}`), error: 0.5 * 10 ** (Number(power) - decimals) };
}

/** How a number stands to those above it: as their sum, as their mean, or between two of them as a ratio would. */
function relationOf(total: Rounded, numbers: readonly Rounded[]): Record<"isSum" | "isMean" | "isBetween", boolean> {
  const values = numbers.map(({ value }) => value);
  const isBetween = values.some((value) => value <= total.value) && values.some((value) => value >= total.value);
  const miss = Math.abs(sum(values) - total.value);
  // Whole numbers are taken as exact, unless the total is close to their sum and could not be one of them.
  const mayBeRounded = !isBetween && miss <= ROUNDED_SUM * Math.abs(total.value);
  const errors = numbers.map(({ error }) => (error < 0.5 || mayBeRounded ? error : 0));
  const slack = (error: number): number => total.error + error + 1e-12 * Math.abs(total.value);
  return {
    isSum: total.value !== 0 && miss <= slack(Math.hypot(...errors.slice(0, 10_000)) * 2),
    isMean: Math.abs(sum(values) / values.length - total.value) <= slack(sum(errors) / values.length),
    isBetween: isBetween || values.length === 0,
  };
}

const labelOf = ({ cells }: TableRow): string => cells.find(({ text }) => text !== "")?.text ?? "";

/**
 * Whether the last row is labelled as a total or an average, and its numbers are that. Beside a sum, a total may have ratios,
 * which lie between the values above them. Subtotals are not added in.
 */
export function endsInTotals(rows: readonly TableRow[], mark?: DecimalMark): boolean {
  const last = rows.at(-1)!;
  if (rows.length < 3 || !TOTALS.test(labelOf(last))) return false;
  if (last.cells.some(({ text }) => /^=(?:sum|average|subtotal)/i.test(text))) return true;
  const above = rows.slice(0, -1);
  const since = above.slice(above.findLastIndex((row) => TOTALS.test(labelOf(row))) + 1);
  const parts = [above, above.filter((row) => !TOTALS.test(labelOf(row))), since];
  const columns = last.cells.flatMap((cell, c) => {
    const total = roundedIn(cell, mark);
    if (Number.isNaN(total.value)) return [];
    const numbersIn = (part: readonly TableRow[]): Rounded[] =>
      part.map(({ cells }) => roundedIn(cells[c], mark)).filter(({ value }) => !Number.isNaN(value));
    const relations = parts.map((part) => relationOf(total, numbersIn(part)));
    const is = (relation: keyof (typeof relations)[0]): boolean => relations.some((each) => each[relation]);
    // A clock time, or a remark such as "3 lines", may be no amount at all, so it only ever counts in favour.
    return holdsNumber(cell) || is("isSum") || is("isMean") ? [is] : [];
  });
  if (columns.length === 0) return false;
  if (columns.every((is) => is("isMean")) && /average/i.test(labelOf(last))) return true;
  return columns.some((is) => is("isSum")) && columns.every((is) => is("isSum") || is("isBetween"));
}

/** The label by which the last row claims to be a total or an average, whatever its numbers. It may follow an index or an amount. */
export function totalsLabel(rows: readonly TableRow[]): string | undefined {
  const { cells } = rows.at(-1)!;
  const c = cells.findIndex((cell) => /^\P{N}*\p{L}/u.test(cell.text) && !GAP.test(cell.text));
  const label = cells[c]?.text ?? "";
  const words = label.replace(/^\P{L}+|\P{L}+$/gu, "");
  const isLabel = TOTALS.test(words) || /^(?:mean|avg)$/i.test(words);
  // A label that fills its column names a kind of row.
  return isLabel && !(rows.length > 1 && rows.every((row) => row.cells[c]?.text === label)) ? label : undefined;
}
