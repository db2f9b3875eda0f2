// A table for a document, rounded as it is displayed. Users' text stays text.

import { warn } from "../../analysis/warnings";
import { latexNeeds, latexText } from "./latex";
import { withUnit } from "./quantities";
import { type Column, layOut, type Table } from "./table";

/** A table as a LaTeX tabular, for `\input`. Its title and notes are comments, to make a caption of. */
export function tableLatex(table: Table): string {
  const { columns, lines, notes } = layOut(table, { whole: true });
  const row = (cells: readonly string[]): string => `${cells.join(" & ")} \\\\`;
  const each = (text: (column: Column) => string | undefined): string =>
    row(
      columns.map((column) => {
        const cell = latexText(text(column) ?? "");
        return column.words ? cell : cell.replace(/^-(?=\d)/, () => "$-$");
      }),
    );
  const starts = [...columns.keys()].filter((i) => i === 0 || columns[i].group !== columns[i - 1].group);
  const groups = starts.map((from, k) => ({
    from,
    to: starts[k + 1] ?? columns.length,
    name: columns[from].group ?? "",
  }));
  const hasAbove = columns.some(({ above }) => above);
  const tabular = [
    `\\begin{tabular}{${columns.map(({ words }) => (words ? "l" : "r")).join("")}}`,
    "\\toprule",
    ...(groups.some(({ name }) => name)
      ? [
          row(groups.map(({ from, to, name }) => `\\multicolumn{${to - from}}{c}{${latexText(name)}}`)),
          groups.map(({ from, to, name }) => (name ? `\\cmidrule(lr){${from + 1}-${to}}` : "")).join(""),
        ]
      : []),
    each(({ heading, unit }) => withUnit(heading, unit)).replace(/^\(/, "{(}"),
    "\\midrule",
    ...lines.flatMap((line, i) =>
      line === "break"
        ? []
        : [
            ...(hasAbove
              ? [
                  ...(i > 0 ? ["\\addlinespace"] : []),
                  each((column) => column.above?.(line[0]) ?? column.text(...line)),
                ]
              : []),
            each((column) => (hasAbove && !column.above ? "" : column.text(...line))),
          ],
    ),
    "\\bottomrule",
    "\\end{tabular}\n",
  ].join("\n");
  const needs = latexNeeds(tabular);
  if (needs.length > 0) warn(`The table has signs that plain pdfLaTeX cannot set. ${needs.join(" ")}`);
  const comments = ["Needs \\usepackage{booktabs}.", ...needs, table.title, ...notes].filter(Boolean);
  return comments.map((text) => `% ${text.replace(/\s+/g, " ")}\n`).join("") + tabular;
}

const markdownText = (text: string): string =>
  text.replace(/\s+/g, " ").replace(/[\\`*[\]<>|$~&]|(?<![\p{L}\d])_|_(?![\p{L}\d])/gu, "\\$&");

/** A whole table as Markdown. */
export function tableMarkdown(table: Table): string {
  const { columns, lines, notes } = layOut(table, { whole: true });
  const row = (cells: readonly string[]): string => `| ${cells.join(" | ")} |`;
  return [
    row(
      columns.map(({ heading, unit, group }) => markdownText(withUnit(group ? `${group} ${heading}` : heading, unit))),
    ),
    row(columns.map(({ words }) => (words ? ":---" : "---:"))),
    ...lines.flatMap((line) =>
      line === "break"
        ? []
        : row(columns.map(({ text, above }) => markdownText((above ? `${above(line[0])} / ` : "") + text(...line)))),
    ),
    ...notes.map((note) => `\n${markdownText(note)}`),
    "",
  ].join("\n");
}
