import type { Rows } from "../files/write-results";
import { refuse } from "../scenario/error";
import { isRecord } from "../scenario/validate";
import { type Answer, TABLES } from "../answers/answer";
import type { DataFrame } from "../dataframe/danfo";
import { rowsOf } from "../dataframe/dataframe";
import type { Figure } from "./figure";
import { figureHtml, outputHtml, paragraphsHtml, TABLE_MIME } from "./output";
import { type Table, tableHtml, tableText } from "./table";
import { type Bundle, display, inNotebook } from "./tslab";

/** A longer table would swell the notebook's file. */
const MAX_SAVED_ROWS = 10_000;

type Showable = Answer<unknown> | Figure | DataFrame | Rows;

function partsOf(value: Showable, title: string): { text: readonly string[]; table?: Table; figure?: Figure } {
  if (Array.isArray(value)) return { text: [], table: { title, rows: value } };
  const table = TABLES.get(value);
  if (table) return { ...(value as Answer<unknown>), table };
  const { columns, data, layout } = (value ?? {}) as Partial<DataFrame & Figure>;
  if (Array.isArray(columns)) return { text: [], table: { title, rows: rowsOf(value as DataFrame) } };
  if (Array.isArray(data) && isRecord(layout))
    return { text: [], figure: { data, layout, title: title || ((value as Figure).title ?? "") } };
  return refuse(
    "What show was given",
    value instanceof Promise ? "a promise (add await)" : value,
    "an answer, a figure, a dataframe or rows",
  );
}

export function bundleOf(value: Showable, title: string = "", html: boolean = true): Bundle {
  const { text, table, figure } = partsOf(value, title);
  const plain = [...text, table && tableText(table), figure && `[Figure: ${figure.title}]`].filter(Boolean).join("\n");
  if (!html) return { "text/plain": plain };
  const parts = [table ? tableHtml(table) : "", figure ? figureHtml(figure) : ""];
  return {
    "text/plain": plain,
    "text/html": outputHtml(paragraphsHtml(text) + (table?.folded ? parts.reverse() : parts).join("\n")),
    ...(table && table.rows.length <= MAX_SAVED_ROWS && { [TABLE_MIME]: { title: table.title, rows: table.rows } }),
  };
}

/** Displays an answer, a figure, a dataframe or rows. Outside a notebook it prints the text. */
export function show(value: Showable, title?: string): void {
  const bundle = bundleOf(value, title, inNotebook());
  if (inNotebook()) display(bundle);
  else console.log(bundle["text/plain"]);
}
