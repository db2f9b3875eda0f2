// Rows or a dataframe as a table. Each heading is the key to type, and each cell is in the unit to type.

import type { Cell, Rows } from "../../analysis/rows";
import { currencyOf, isFrame, type Pivot, pivotOf, type TableInput, tabular } from "../../analysis/tabular";
import { sum } from "../../core/common/lists";
import { columnFormat, counted, escapeHtml, fixed, inCurrency, typed } from "./format";
import { quantityOf, withUnit } from "./quantities";

/** How one column of a table is displayed. */
export interface Column {
  readonly heading: string;
  /** The unit, which stands under the heading. */
  readonly unit?: string;
  /** Neighbouring columns with the same group share a heading above their own. */
  readonly group?: string;
  readonly text: (row: Rows[number], i?: number) => string;
  /** Gives markup to show in place of the text, wherever HTML is shown. It must escape what a user typed. */
  readonly html?: (row: Rows[number], i: number) => string;
  /** Gives a second, fainter line to show above a cell's text. */
  readonly above?: (row: Rows[number]) => string;
  readonly words?: boolean;
  readonly marked?: (row: Rows[number]) => boolean;
}

/** A table to display, with its layout. */
export interface Table {
  /** The table's title, which also names its CSV file. */
  readonly title: string;
  readonly rows: TableInput;
  /** The columns to show, as keys or laid out by hand. The default is all the keys. */
  readonly columns?: readonly (string | Column)[];
  /** The units of keys that the library does not know. */
  readonly units?: Readonly<Record<string, string>>;
  /** The currency, for rows that do not name theirs. */
  readonly currency?: string;
  readonly notes?: readonly string[];
  /** Whether the table is closed until the reader opens it, as suits one that repeats a figure. */
  readonly folded?: boolean;
  /** Whether an answer displays this table without its figure. */
  readonly isAlone?: boolean;
  /** Whether all rows are displayed, however many there are. */
  readonly isWhole?: boolean;
  /** Whether the row at a position is out of date, and so is dimmed. */
  readonly isStale?: (i: number) => boolean;
}

/** A larger table shows only its ends. */
const [MOST_ROWS, END_ROWS, MOST_COLUMNS] = [100, 10, 60];

/** A column that shows one key, with `format` for its numbers and a dash for a gap. */
export function column(
  key: string,
  heading: string,
  format: (value: number) => string = typed,
  group?: string,
): Column {
  const text = (cell: Cell | undefined): string => (typeof cell === "number" ? format(cell) : String(cell ?? "–"));
  return { heading, group, text: (row) => text(row[key]) };
}

/** A format with a fixed number of decimals. */
export const decimals =
  (count: number) =>
  (value: number): string =>
    fixed(value, count);

/** The heading of a key's column. That is the symbol by which it was selected, unless a column has since taken that name. */
function headingOf(key: string, rows: TableInput): string {
  const { $symbols = {}, columns = [] } = isFrame(rows) && !pivotOf(rows) ? rows : {};
  return Object.hasOwn($symbols, key) && !columns.includes($symbols[key]) ? $symbols[key] : key;
}

function keyColumn(key: string, values: readonly Cell[], { units = {}, rows }: Table, currency?: string): Column {
  const unit = Object.hasOwn(units, key) ? units[key] : quantityOf(key, values)?.unit;
  return {
    // Cents are enough for money, unless that leaves under two digits.
    ...column(
      key,
      headingOf(key, rows),
      columnFormat(
        values.filter((value) => typeof value === "number"),
        unit?.includes("$") ? 2 : 4,
      ),
    ),
    unit: unit && inCurrency(unit, currency),
    words: values.some((value) => typeof value === "string"),
  };
}

/** The columns of a pivot. Its cells are all of one quantity, so they share a format and a heading. */
function pivotColumns([first, ...others]: readonly Column[], rows: Rows, pivot: Pivot, currency?: string): Column[] {
  const cells = others.flatMap(({ heading }) => rows.map((row) => row[heading]));
  const [inside, across] = [
    quantityOf(pivot.values ?? "", cells, currency),
    quantityOf(pivot.columns, Object.values(pivot.keys), currency),
  ];
  const group = `${pivot.values ? `${withUnit(pivot.values, inside?.unit)} by ` : ""}${withUnit(pivot.columns, across?.unit)}`;
  const format = columnFormat(
    cells.filter((cell) => typeof cell === "number"),
    inside?.unit.includes("$") ? 2 : 4,
  );
  return [first, ...others.map(({ heading, words }) => ({ ...column(heading, heading, format, group), words }))];
}

interface Layout {
  readonly columns: readonly Column[];
  /** Each row to show, with its position. A break stands for those left out. */
  readonly lines: readonly (readonly [Rows[number], number] | "break")[];
  readonly notes: readonly string[];
}

/** Lays a table out for display. For a document it is `whole`, and has no row labels that only number the rows. */
export function layOut(table: Table, { whole = false } = {}): Layout {
  const { keys, rows, labels } = tabular(table.rows);
  const pivot = pivotOf(table.rows);
  const all = rows.map((row, i) => [row, i] as const);
  const long = rows.length > MOST_ROWS && !whole && !table.isWhole;
  const [first, last] = long ? [all.slice(0, END_ROWS), all.slice(-END_ROWS)] : [all, []];
  const { currency = currencyOf(table.rows) } = table;
  const wanted = table.columns ?? keys;
  const columns = wanted.slice(0, whole ? Infinity : MOST_COLUMNS).map((each) =>
    typeof each === "string"
      ? keyColumn(
          each,
          [...first, ...last].map(([row]) => row[each]),
          table,
          currency,
        )
      : each,
  );
  const labelColumn: Column = { heading: "", text: (_, i) => String(labels?.[i!]), words: true };
  return {
    columns:
      labels && !whole
        ? [labelColumn, ...columns]
        : pivot
          ? pivotColumns(
              columns,
              [...first, ...last].map(([row]) => row),
              pivot,
              currency,
            )
          : columns,
    lines: long ? [...first, "break", ...last] : first,
    notes: [
      ...(rows.length === 0 ? ["No rows."] : []),
      ...(long
        ? [`The first and last ${END_ROWS} of ${counted(rows.length, "row")}. writeResults saves them all.`]
        : []),
      ...(wanted.length > MOST_COLUMNS && !whole
        ? [`The first ${MOST_COLUMNS} of ${counted(wanted.length, "column")}.`]
        : []),
      ...(table.notes ?? []),
    ],
  };
}

/** A heading as HTML. A long key may break after a dot or before a capital, if the table would not fit otherwise. */
const headingHtml = (heading: string): string =>
  heading.length <= 12
    ? escapeHtml(heading)
    : escapeHtml(heading).replace(/(?<=[a-z]\.)(?=\w)|(?<=[a-z]{4})(?=[A-Z])/g, "<wbr>");

function cellHtml({ text, html: markup, above, marked }: Column, row: Rows[number], i: number): string {
  const html = markup?.(row, i) ?? escapeHtml(text(row, i));
  return (
    (above?.(row) ? `<span class="sp-quiet">${escapeHtml(above(row))}</span><br>` : "") +
    (marked?.(row) ? `<mark>${html}</mark>` : html)
  );
}

/** About this many digits fit across a sheet of A4 at 8 pt. */
const SHEET_WIDTH = 96;

/**
 * The class that fits a table on a sheet without smaller type. The headings of a crowded table are printed sideways, and each row
 * of a broad one is folded over several lines.
 */
function printClass({ columns, lines }: Layout): string {
  const shown = lines.filter((line) => line !== "break");
  const longest = (texts: readonly string[]): number => texts.reduce((most, { length }) => Math.max(most, length), 1);
  const ofCells = columns.map(({ words, text }) => (words ? 9 : longest(shown.map((line) => text(...line)))));
  const ofHeadings = columns.map(({ heading }) => longest(headingHtml(heading).split(/<wbr>| /)));
  // A column's padding is about one digit, and a letter in a heading is a little narrower than one.
  const fits = (widths: readonly number[]): boolean => sum(widths) + widths.length <= SHEET_WIDTH;
  return fits(ofCells.map((width, j) => Math.max(width, 0.9 * ofHeadings[j])))
    ? ""
    : fits(ofCells)
      ? " sp-crowded"
      : " sp-broad";
}

/** A table as HTML. */
export function tableHtml(table: Table): string {
  const layout = layOut(table);
  const { columns, lines, notes } = layout;
  const starts = (i: number): boolean => i > 0 && columns[i].group !== columns[i - 1].group;
  const cell = (tag: string, i: number, html: string, more: string = ""): string => {
    const classes = [
      columns[i].words && "sp-words",
      starts(i) && "sp-starts",
      tag === "td" && html.length > 30 && !columns[i].html && columns[i].words && "sp-long",
    ]
      .filter(Boolean)
      .join(" ");
    return `<${tag}${classes && ` class="${classes}"`}${more}>${html}</${tag}>`;
  };
  const groups = columns.flatMap(({ group = "" }, i) => {
    if (i > 0 && !starts(i)) return [];
    const end = columns.findIndex((_, k) => k > i && starts(k));
    return cell("th", i, escapeHtml(group), ` colspan="${(end < 0 ? columns.length : end) - i}"`);
  });
  const rowHtml = (tag: string, content: (column: Column) => string, kind: string = ""): string =>
    `<tr${kind && ` class="${kind}"`}>${columns.map((each, i) => cell(tag, i, content(each))).join("")}</tr>\n`;
  const hasUnits = columns.some(({ unit }) => unit);
  const head =
    (columns.some(({ group }) => group) ? `<tr class="sp-groups">${groups.join("")}</tr>` : "") +
    rowHtml("th", ({ heading }) => headingHtml(heading), hasUnits ? "sp-keys" : "") +
    (hasUnits ? rowHtml("td", ({ unit = "" }) => escapeHtml(unit), "sp-units") : "");
  const body = lines.map((line) =>
    line === "break"
      ? rowHtml("td", () => "⋮")
      : rowHtml("td", (each) => cellHtml(each, ...line), table.isStale?.(line[1]) ? "sp-stale" : ""),
  );
  const content =
    `<div class="sp-scroll${printClass(layout)}" tabindex="0"><table><thead>${head}</thead><tbody>\n${body.join("")}</tbody></table></div>` +
    notes.map((note) => `<p class="sp-note">${escapeHtml(note)}</p>`).join("\n");
  const title = escapeHtml(table.title);
  return table.folded
    ? `<details><summary>${title}</summary>${content}</details>`
    : `${title && `<p class="sp-title">${title}</p>`}${content}`;
}

/** A table as aligned plain text. */
export function tableText(table: Table): string {
  const { columns, lines, notes } = layOut(table);
  const shared = pivotOf(table.rows) && columns.at(-1)!.group;
  const grid = [
    columns.map(({ heading, unit, group }) => withUnit(group && !shared ? `${group} ${heading}` : heading, unit)),
    ...lines.map((line) =>
      columns.map(({ text, above }) =>
        line === "break" ? "⋮" : (above?.(line[0]) ? `${above(line[0])} / ` : "") + text(...line),
      ),
    ),
  ];
  const widths = columns.map((_, j) => Math.max(...grid.map((cells) => cells[j].length)));
  const aligned = grid.map((cells) =>
    cells
      .map((text, j) => (columns[j].words ? text.padEnd(widths[j]) : text.padStart(widths[j])))
      .join("  ")
      .trimEnd(),
  );
  return [table.title, shared, ...aligned, ...notes].filter(Boolean).join("\n");
}
