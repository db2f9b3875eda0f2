// Rows of a table that look as if they held no data. The readers leave such rows out. `writeResults` marks its own as
// literal, in a way that spreadsheets and pandas do not notice, so that `readTable` gives them back.

import type { Cell } from "../../analysis/rows";

/** A table copied out of Markdown brings its fences, and the rule under its header. */
const MARKUP = /^(?:|:?-{3,}:?|```\w*)$/;

/** The first cell of a row that may sum up the others. */
export const TOTALS =
  /^(?:(?:grand|sub|week(?:ly)?|month(?:ly)?|day|daily)[ -]?)?(?:totals?|sum|summe|gesamt|average)\b[^,;]{0,20}$/i;

/** Whether a row is empty, a rule, or a repeat of the header. */
export const isDecoration = (texts: readonly string[], header?: readonly string[]): boolean =>
  texts.every((text) => MARKUP.test(text)) || !!header?.every((heading, c) => heading === (texts[c] ?? ""));

/** Whether headings would be taken for a comment, or for a row of numbers. */
export const isUnlikelyHeader = (texts: readonly string[]): boolean =>
  texts[0].startsWith("# ") || texts.every((text) => !/\p{L}/u.test(text.replace(/(?<=\d)e/i, "")));

/** Whether a cell is a text such as "(18)", which would be taken for a negative amount. */
const isBracketedNumber = (cell: Cell): boolean => typeof cell === "string" && /^\([\d.]+\)$/.test(cell);

/** The positions of the rows in a grid that a reader might leave out or misread. The header is at position 0. */
export function lookAlikes(grid: readonly (readonly Cell[])[]): Set<number> {
  const textsOf = (row: readonly Cell[]): string[] => row.map((cell) => String(cell ?? "").trim());
  const header = textsOf(grid[0]);
  const hasNumber = (row: readonly Cell[]): boolean => row.some((cell) => typeof cell === "number");
  function mayBeLeftOut(row: readonly Cell[], i: number): boolean {
    if (i === 0) return header.length > 0 && isUnlikelyHeader(header);
    if (i === grid.length - 1 && TOTALS.test(textsOf(row).find(Boolean) ?? "")) return true;
    if (hasNumber(row)) return String(row[0]) === header[0] && isDecoration(textsOf(row), header);
    const texts = textsOf(row);
    const mayBeUnits = i === 1 && grid.slice(2, 102).some((below) => below.some((cell) => /\d/.test(String(cell))));
    return mayBeUnits || isDecoration(texts, header) || texts[0].startsWith("# ");
  }
  return new Set(
    [...grid.keys()].filter((i) => mayBeLeftOut(grid[i], i) || (i > 0 && grid[i].some(isBracketedNumber))),
  );
}
