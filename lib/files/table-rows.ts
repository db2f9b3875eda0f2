// The rows of a user's table that hold no data: comments, a first row of units, and a last row of totals.

import type { TableRow } from "./formats/table";
import { quote } from "../core/common/error";
import type { DecimalMark } from "../core/scenario/numbers";
import { isUnit } from "../core/scenario/units";
import { warn } from "../analysis/warnings";
import { GAP, holdsNumber, INFINITY } from "./table-cells";
import { endsInTotals, totalsLabel } from "./table-totals";

/** Matches the usual units of measure. A single capital is left out, since it is more often a code. */
const MEASURE =
  /^(?:[kmµμ]?g|[kcmnµμu]?m[²³23]?|[mc]?l|t|lbs?|oz|in|ft|°[CF]?|deg|[kMG]?Pa|m?bar|psi|kN|Nm|[km][VAW]|kWh|k?Hz|rpm|dB|pcs|units)(?:\/\w+)?$/;

/**
 * Whether the first row holds units: it has no number, and has a known unit above a column of numbers, or short words
 * only above such columns. In a table of one column a short word may be a code, so it must be a unit of measure.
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
      (first.cells.length > 1 || MEASURE.test(words[0].text)) &&
      words.every(({ text, overNumbers }) => overNumbers && text.length <= 8 && !INFINITY.test(text)))
  );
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
  const hasTotals = !rows.at(-1)!.literal && endsInTotals(rows, mark);
  if (hasUnits)
    leaveOut(
      rows[0],
      `holds units (${rows[0].cells.flatMap(({ text }) => text || []).join(", ")}), which are not applied`,
    );
  if (hasTotals) leaveOut(rows.at(-1)!, "is a total");
  const data = rows.slice(Number(hasUnits), hasTotals ? -1 : undefined);
  const last = data.at(-1)!;
  const label = !last.literal && totalsLabel(data);
  if (label)
    warn(
      `${path}: row ${last.number} is kept as data, though it is labelled ${quote(label)}. If it sums up the others, leave it out with rows.slice(0, -1).`,
    );
  return data;
}
