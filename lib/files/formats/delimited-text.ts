// Rows as the text of a CSV or TSV file. This file also runs in the browser.

import { unparse } from "papaparse";
import type { Cell } from "../../analysis/rows";
import { type TableInput, tabular } from "../../analysis/tabular";

/** The header, then each row's cells under it. */
export function gridOf(data: TableInput): Cell[][] {
  const { keys, rows } = tabular(data);
  const storable = (cell: Cell): Cell => (cell === Infinity || cell === -Infinity ? String(cell) : cell);
  return [[...keys], ...rows.map((row) => keys.map((key) => storable(row[key])))];
}

/**
 * Text that a spreadsheet would run as a formula gets a leading apostrophe. The rows at the `literal` positions have every
 * cell in quotes.
 */
export function delimitedText(
  grid: readonly (readonly Cell[])[],
  delimiter: string = ",",
  literal?: ReadonlySet<number>,
): string {
  const options = { delimiter, escapeFormulae: /^(?:\s*[=+\-@]|[\t\r])/ };
  // A reader might take another delimiter in a heading, or in a lone column, for the file's own.
  const hasDelimiter = (cell: unknown): boolean => /[,;|\t]/.test(String(cell));
  const lines = grid.map((row, i) =>
    literal?.has(i)
      ? unparse([row.map((cell) => cell ?? "")], { ...options, quotes: true })
      : unparse([row as Cell[]], { ...options, quotes: !!literal && (i === 0 || row.length === 1) && hasDelimiter }),
  );
  return `${lines.join("\n")}\n`;
}

/** Excel only reads UTF-8 as such after a byte-order mark. Plain ASCII is spared it. */
export const withByteOrderMark = (text: string): string => (/\P{ASCII}/u.test(text) ? `\uFEFF${text}` : text);
