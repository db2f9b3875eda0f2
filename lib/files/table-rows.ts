// The rows of a user's table that hold no data: comments, a first row of units, and a last row of totals.

import { TOTALS } from "./formats/look-alikes";
import type { TableRow } from "./formats/table";
import { EMPTY, type Written } from "./formats/workbook";
import { sum } from "../core/common/lists";
import { type DecimalMark, readings } from "../core/scenario/numbers";
import { isUnit } from "../core/scenario/units";
import { warn } from "../analysis/warnings";
import { amountIn, GAP, holdsNumber, INFINITY, NUMBER, withMinus } from "./table-cells";

/**
 * Whether the first row holds units: it has no number, and has a known unit above a column of numbers, or short words
 * only above such columns.
 */
function holdsUnits(rows: readonly TableRow[]): boolean {
  const [first, ...rest] = rows.slice(0, 101);
  if (rest.length === 0 || first.cells.some(holdsNumber)) return false;
  const words = first.cells.flatMap(({ text }, c) => {
    const below = rest.flatMap(({ cells }) => (GAP.test(cells[c]?.text ?? "") ? [] : cells[c]));
    return GAP.test(text) ? [] : { text, overNumbers: below.length > 0 && below.every(holdsNumber) };
  });
  return (
    words.some(({ text, overNumbers }) => overNumbers && (isUnit(text) || /^[[(].*[\])]$/.test(text))) ||
    (words.length > 0 &&
      first.cells.length > 1 &&
      words.every(({ text, overNumbers }) => overNumbers && text.length <= 8 && !INFINITY.test(text)))
  );
}

/** A cell's number, and half a unit of its last digit. Both are NaN for a cell that is no number. */
function roundedIn({ text, value }: Written = EMPTY, mark?: DecimalMark): { value: number; error: number } {
  const [, sign, digits, power = 0] = NUMBER.exec(amountIn(withMinus(text)).rest) ?? [];
  const [reading] = digits ? readings(digits, value === undefined ? mark : ".") : [];
  const decimals = reading?.split(".")[1]?.length ?? 0;
  return { value: Number(`${sign}${reading}e${power}`), error: 0.5 * 10 ** (Number(power) - decimals) };
}

/**
 * Whether the last row is labelled as a total or an average, and its numbers are that. Beside a sum, a total may have ratios,
 * which lie between the values above them. Subtotals are not added in.
 */
function holdsTotals(rows: readonly TableRow[], mark?: DecimalMark): boolean {
  const labelOf = ({ cells }: TableRow): string => cells.find(({ text }) => text !== "")?.text ?? "";
  const last = rows.at(-1)!;
  if (rows.length < 3 || !TOTALS.test(labelOf(last))) return false;
  if (last.cells.some(({ text }) => /^=(?:sum|average|subtotal)/i.test(text))) return true;
  const above = rows.slice(0, -1);
  const since = above.slice(above.findLastIndex((row) => TOTALS.test(labelOf(row))) + 1);
  const parts = [above, above.filter((row) => !TOTALS.test(labelOf(row))), since];
  const kinds = last.cells.flatMap((cell, c) => {
    const total = roundedIn(cell, mark);
    if (Number.isNaN(total.value)) return [];
    return parts.reduce(
      (found, part) => {
        const numbers = part.map(({ cells }) => roundedIn(cells[c], mark)).filter(({ value }) => !Number.isNaN(value));
        const values = numbers.map(({ value }) => value);
        // Whole numbers are taken as exact, and others as rounded.
        const errors = numbers.map(({ error }) => (error < 0.5 ? error : 0));
        const slack = (error: number): number => total.error + error + 1e-12 * Math.abs(total.value);
        const isSum = Math.abs(sum(values) - total.value) <= slack(Math.hypot(...errors.slice(0, 10_000)) * 2);
        const isMean = Math.abs(sum(values) / values.length - total.value) <= slack(sum(errors) / values.length);
        const isBetween = values.some((value) => value <= total.value) && values.some((value) => value >= total.value);
        return {
          isSum: found.isSum || (isSum && total.value !== 0),
          isMean: found.isMean || isMean,
          isBetween: found.isBetween || isBetween || values.length === 0,
        };
      },
      { isSum: false, isMean: false, isBetween: false },
    );
  });
  if (kinds.length === 0) return false;
  if (kinds.every(({ isMean }) => isMean) && /average/i.test(labelOf(last))) return true;
  return kinds.some(({ isSum }) => isSum) && kinds.every(({ isSum, isBetween }) => isSum || isBetween);
}

/** The rows that hold data. A row of units would spoil its columns, and a total would be counted twice. */
export function dataIn(path: string, all: readonly TableRow[], mark?: DecimalMark): readonly TableRow[] {
  const leaveOut = ({ number }: TableRow, why: string): void =>
    warn(`${path}: row ${number} is left out, as it ${why}. Pass { keepAllRows: true } to keep it.`);
  const isComment = ({ cells, literal }: TableRow): boolean =>
    !literal && cells[0].text.startsWith("# ") && cells.slice(1).every(({ text }) => text === "");
  const comment = all.find(isComment);
  if (comment) leaveOut(comment, 'starts with "# " and is a comment, as is any other such row');
  const rows = comment ? all.filter((row) => !isComment(row)) : all;
  if (rows.length === 0) return rows;
  const hasUnits = !rows[0].literal && holdsUnits(rows);
  const hasTotals = !rows.at(-1)!.literal && holdsTotals(rows, mark);
  if (hasUnits)
    leaveOut(
      rows[0],
      `holds units (${rows[0].cells.flatMap(({ text }) => text || []).join(", ")}), which are not applied`,
    );
  if (hasTotals) leaveOut(rows.at(-1)!, "is a total");
  return rows.slice(Number(hasUnits), hasTotals ? -1 : undefined);
}
