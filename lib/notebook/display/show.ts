import { tabular } from "../../analysis/tabular";
import { throwInvalid } from "../../core/common/error";
import { warningsHtml, figureBundle, outputHtml, paragraphsHtml, TABLE_MIME } from "./output";
import { type Table, tableHtml, tableText } from "./table";
import { type Bundle, display, inNotebook } from "./tslab";
import type { View } from "./view";
import { isFlat, viewOf } from "./views";

/** The most rows that are saved with an output. A longer table would swell the notebook's file. */
const MAX_SAVED_ROWS = 10_000;

/**
 * The view of any value that `show` takes. That includes what a cell would print plainly: a text, a list of values, or
 * one flat object.
 */
function anyViewOf(value: unknown, title?: string): View {
  const rows = Array.isArray(value)
    ? value.map((item) => (typeof item === "object" && item ? item : { value: item }))
    : isFlat(value) && [value];
  const view: View | false =
    viewOf(value) ??
    (typeof value === "string" || typeof value === "number"
      ? {
          text: [String(value)],
          ...(/\$\$[^]+\$\$/.test(String(value)) && { typeset: { "text/markdown": String(value) } }),
        }
      : rows && { tables: [{ title: "", rows }] });
  if (!view) {
    const allowed =
      "a dataframe, a series, rows, a figure, an answer, a scenario, or a result of evaluate, optimize, simulate or equations";
    throwInvalid("What show was given", value, allowed);
  }
  if (!title) return view;
  const { text, tables: [first, ...others] = [], figure } = view;
  if (text) return { ...view, text: [title, ...text] };
  return first ? { tables: [{ ...first, title }, ...others], figure } : { figure: { ...figure!, title } };
}

const warningLines = (checkFirst: readonly string[]): string[] => checkFirst.map((warning) => `Warning: ${warning}`);

function tableBundle(table: Table): Bundle {
  const { keys, rows } = tabular(table.rows);
  return {
    "text/plain": tableText(table),
    "text/html": outputHtml(tableHtml(table)),
    ...(rows.length <= MAX_SAVED_ROWS && { [TABLE_MIME]: { title: table.title, keys, rows } }),
  };
}

/** A value's MIME bundles. Each part is an output of its own, since a viewer shows only one form of each output. */
export function bundlesOf(value: unknown, title?: string): Bundle[] {
  const { checkFirst = [], text = [], tables = [], figure, typeset } = anyViewOf(value, title);
  if (typeset) return [...(title ? bundlesOf(title) : []), { "text/plain": text.at(-1), ...typeset }];
  const words = {
    "text/plain": [...warningLines(checkFirst), ...text].join("\n"),
    "text/html": outputHtml(warningsHtml(checkFirst) + paragraphsHtml(text, text.length > 1 || tables.length > 0)),
  };
  return [
    ...(text.length > 0 ? [words] : []),
    ...tables.filter(({ folded }) => !folded).map(tableBundle),
    ...(figure ? [figureBundle(figure)] : []),
    ...tables.filter(({ folded }) => folded).map(tableBundle),
  ];
}

/** What `show` would display, as plain text. A figure is only named. */
export function textOf(value: unknown, title?: string): string {
  const { checkFirst = [], text = [], tables = [], figure } = anyViewOf(value, title);
  return [
    ...warningLines(checkFirst),
    ...text,
    ...tables.map(tableText),
    ...(figure ? [`[Figure: ${figure.title}]`] : []),
  ].join("\n");
}

/**
 * Displays a value as the end of a cell would, under an optional title. Outside a notebook it prints text.
 * @example show(optimize(line), "The best plan");
 */
export function show(value: unknown, title?: string): void {
  if (inNotebook()) bundlesOf(value, title).forEach(display);
  else console.log(textOf(value, title));
}
