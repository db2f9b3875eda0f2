// Rows as a table to read, with a unit in each heading and sensible digits in each cell.

import type { Cell } from "../analysis/rows";
import { columnsOf, type Rows } from "../files/write-results";
import type { ConstraintName } from "../model/evaluate";
import { parseName } from "../scenario/names";
import { brief, capitalized, displayUnit, escapeHtml, fixed, percentDecimals } from "./format";
import { CONSTRAINT_WORDS } from "./words";

export interface Column {
  readonly heading: string;
  /** Neighbouring columns with the same group share a heading above their own. */
  readonly group?: string;
  /** A line break in the text gives the cell a second line. */
  readonly text: (row: Rows[number]) => string;
  readonly words?: boolean;
  readonly marked?: (row: Rows[number]) => boolean;
}

export interface Table {
  /** Also names the CSV file. */
  readonly title: string;
  readonly rows: Rows;
  /** Worked out from the rows' keys unless given. */
  readonly columns?: readonly Column[];
  readonly notes?: readonly string[];
  /** Closed until the reader opens it, for a table that repeats a figure. */
  readonly folded?: boolean;
}

const SHOWN_ROWS = 100;

export function column(
  key: string,
  heading: string,
  format: (value: number) => string = brief,
  group?: string,
): Column {
  const text = (cell: Cell | undefined): string => (typeof cell === "number" ? format(cell) : String(cell ?? "–"));
  return { heading, group, text: (row) => text(row[key]) };
}

export const wordColumn = (key: string, heading: string, group?: string): Column => ({
  ...column(key, heading, brief, group),
  words: true,
});
export const decimals =
  (count: number) =>
  (value: number): string =>
    fixed(value, count);
export const inPercent = (share: number): string => fixed(100 * share, Math.max(2, percentDecimals(share)));

const KNOWN: Readonly<Record<string, readonly [heading: string, format: (value: number) => string]>> = {
  sampleSize: ["N (units)", decimals(0)],
  acceptanceNumber: ["r (units)", decimals(0)],
  interval: ["h (h)", decimals(3)],
  costRate: ["Cost ($/h)", decimals(2)],
  availability: ["Availability (%)", inPercent],
  goodFraction: ["Good fraction (%)", inPercent],
  timeToSignal: ["Time to signal (h)", decimals(2)],
};

/** A parameter's name in words, with a unit that suits its values, and the factor that converts them to it. */
export function parameterHeading(
  name: string,
  values: readonly Cell[],
): { heading: string; factor: number } | undefined {
  const reference = parseName(name);
  if (!reference) return undefined;
  const { field, machine } = reference;
  const owner = typeof machine === "number" ? `Machine ${machine + 1}` : machine === "*" ? "Every machine" : machine;
  const { unit, factor } = displayUnit(
    field,
    values.reduce<number>((most, value) => Math.max(most, Number(value) || 0), 0),
  );
  return { heading: (owner ? `${owner}: ${field.label}` : capitalized(field.label)) + (unit && ` (${unit})`), factor };
}

/** The usual column for a key: a measure, a parameter, or just the key in words. */
export function usualColumn(key: string, rows: Rows): Column {
  if (Object.hasOwn(KNOWN, key)) return column(key, ...KNOWN[key]);
  if (key === "binding" || key === "broken") {
    const words = (names: string): string =>
      names.replace(/\w+/g, (name) => CONSTRAINT_WORDS[name as ConstraintName] ?? name);
    const text = (row: Rows[number]): string =>
      row.message ? String(row.status) : words(String(row[key] ?? "")) || "–";
    return { heading: `${capitalized(key)} limits`, words: true, text, marked: (row) => Boolean(row.message) };
  }
  const parameter = parameterHeading(
    key,
    rows.map((row) => row[key]),
  );
  if (parameter) return column(key, parameter.heading, (value) => brief(value * parameter.factor, 5));
  const heading = capitalized(key.replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`));
  return rows.some((row) => typeof row[key] === "string") ? wordColumn(key, heading) : column(key, heading);
}

/** In the results of a search, the status shares a column with the binding limits, and messages go underneath. */
const isSearch = (rows: Rows): boolean =>
  rows.length > 0 && ["status", "binding", "message"].every((key) => key in rows[0]);

function columnsFor({ rows, columns }: Table): readonly Column[] {
  const keys = columnsOf(rows).filter((key) => !(isSearch(rows) && (key === "status" || key === "message")));
  return columns ?? keys.map((key) => usualColumn(key, rows));
}

function notesFor({ rows, notes = [] }: Table): readonly string[] {
  const troubled = isSearch(rows) ? rows.slice(0, SHOWN_ROWS).filter(({ message }) => message) : [];
  return [
    ...(rows.length > SHOWN_ROWS
      ? [`The first ${SHOWN_ROWS} of ${fixed(rows.length, 0)} rows. writeResults saves them all.`]
      : []),
    ...new Set(troubled.map(({ status, message }) => `${capitalized(String(status))}: ${message}`)),
    ...notes,
  ];
}

export function tableHtml(table: Table): string {
  const columns = columnsFor(table);
  const starts = (i: number): boolean => i > 0 && columns[i].group !== columns[i - 1].group;
  const cell = (tag: string, i: number, html: string, more: string = ""): string => {
    const classes = [columns[i].words && "sp-words", starts(i) && "sp-starts"].filter(Boolean).join(" ");
    return `<${tag}${classes && ` class="${classes}"`}${more}>${html}</${tag}>`;
  };
  const groups = columns.flatMap(({ group = "" }, i) => {
    if (i > 0 && !starts(i)) return [];
    const end = columns.findIndex((_, k) => k > i && starts(k));
    return cell("th", i, escapeHtml(group), ` colspan="${(end < 0 ? columns.length : end) - i}"`);
  });
  const head =
    (columns.some(({ group }) => group) ? `<tr class="sp-groups">${groups.join("")}</tr>` : "") +
    `<tr>${columns.map(({ heading }, i) => cell("th", i, escapeHtml(heading))).join("")}</tr>`;
  const body = table.rows.slice(0, SHOWN_ROWS).map((row) => {
    const cells = columns.map(({ text, marked }, i) => {
      const lines = text(row).split("\n").map(escapeHtml);
      const last = marked?.(row) ? `<mark>${lines.pop()}</mark>` : lines.pop();
      return cell("td", i, lines.map((each) => `<span class="sp-quiet">${each}</span><br>`).join("") + last);
    });
    return `<tr>${cells.join("")}</tr>\n`;
  });
  const content =
    `<div class="sp-scroll" tabindex="0"><table><thead>${head}</thead><tbody>\n${body.join("")}</tbody></table></div>` +
    notesFor(table)
      .map((note) => `<p class="sp-note">${escapeHtml(note)}</p>`)
      .join("\n");
  const title = escapeHtml(table.title);
  return table.folded
    ? `<details><summary>${title}</summary>${content}</details>`
    : `${title && `<p class="sp-title">${title}</p>`}${content}`;
}

export function tableText(table: Table): string {
  const columns = columnsFor(table);
  const lines = [
    columns.map(({ heading, group }) => (group ? `${group} ${heading}` : heading)),
    ...table.rows.slice(0, SHOWN_ROWS).map((row) => columns.map(({ text }) => text(row).replace(/\n/g, " / "))),
  ];
  return [table.title, ...lines.map((cells) => cells.join("\t")), ...notesFor(table)].join("\n").trim();
}
