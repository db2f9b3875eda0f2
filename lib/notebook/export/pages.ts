// Turns executed notebooks into self-contained HTML pages and CSV files.

import { escapeHtml, slugOf } from "../display/format";
import { FIGURE_MIME, TABLE_MIME } from "../display/output";
import { documentHtml, plotlyScript } from "../display/page";
import type { Figure } from "../display/figure";
import type { Rows } from "../../analysis/rows";
import { lookAlikes } from "../../files/formats/look-alikes";
import { sheetBytes } from "../../files/formats/sheets";
import { latexHtml, markdownHtml, mathStyles } from "./markdown";
import { joined, type Notebook, type Output, type Text } from "./notebook-file";
import { highlighted } from "./highlight";

/** What the index says of one notebook. */
export interface Page {
  /** The notebook's file name without its ending. */
  readonly name: string;
  readonly title: string;
  /** The first paragraph, as HTML. */
  readonly summary: string;
  /** The headings of its sections. */
  readonly sections: readonly string[];
}

const headingsIn = (cells: Notebook["cells"]): string[] =>
  cells.flatMap(({ cell_type, source }) =>
    cell_type === "markdown" ? [...joined(source).matchAll(/^## +(.+)/gm)].map(([, text]) => text.trim()) : [],
  );

/** Takes a notebook's title, summary and sections from its Markdown cells. */
export function pageOf(name: string, { cells }: Notebook): Page {
  const opening = joined(cells.find((cell) => cell.cell_type === "markdown")?.source ?? "");
  const paragraph = opening.split(/\n\s*\n/).find((block) => !block.startsWith("#")) ?? "";
  return {
    name,
    title: /^# +(.+)/m.exec(opening)?.[1] ?? name,
    summary: escapeHtml(paragraph.replace(/[*`]/g, "")),
    sections: headingsIn(cells),
  };
}

function outputHtml(output: Output, folder?: string): string {
  if (output.output_type === "error") return `<pre>${escapeHtml(output.traceback.join("\n"))}</pre>`;
  if (output.output_type === "stream") return `<pre>${escapeHtml(joined(output.text))}</pre>`;
  const part = (type: string): string | undefined =>
    output.data[type] === undefined ? undefined : joined(output.data[type] as Text);
  const image = ["image/png", "image/jpeg", "image/gif"].find(part);
  if (image) return `<img alt="" src="data:${image};base64,${escapeHtml(part(image)!)}">`;
  const [prose, latex] = [part("text/markdown"), part("text/latex")];
  return (
    part("text/html") ??
    part("image/svg+xml") ??
    (prose
      ? markdownHtml(prose, { folder })
      : latex
        ? latexHtml(latex)
        : `<pre>${escapeHtml(part("text/plain") ?? "")}</pre>`)
  );
}

/** A cell's plain value is shown as a last line of what the cell printed. */
function withValuePrinted(outputs: readonly Output[]): readonly Output[] {
  const [before, last] = [outputs.at(-2), outputs.at(-1)];
  if (last?.output_type !== "execute_result" || String(Object.keys(last.data)) !== "text/plain") return outputs;
  const printed = before?.output_type === "stream" && before.name === "stdout" ? joined(before.text) : "";
  const text = `${printed}${joined(last.data["text/plain"] as Text)}\n`;
  return [...outputs.slice(0, printed ? -2 : -1), { output_type: "stream", name: "stdout", text }];
}

/** A file's name from a title, with a number if that name is taken. */
function freeName(title: string, untitled: string, ending: string, isTaken: (file: string) => boolean): string {
  const slug = slugOf(title.split(":")[0]) ?? untitled;
  let file = `${slug}.${ending}`;
  for (let copy = 2; isTaken(file); copy++) file = `${slug}-${copy}.${ending}`;
  return file;
}

/** A notebook's figures, by the names of their files. */
export function figuresIn(notebook: Notebook, ending: string): Map<string, Figure> {
  const figures = new Map<string, Figure>();
  for (const output of notebook.cells.flatMap(({ outputs = [] }) => outputs)) {
    const figure = output.output_type === "display_data" && (output.data[FIGURE_MIME] as Figure | undefined);
    if (figure && figure.data.length > 0)
      figures.set(
        freeName(figure.title, "figure", ending, (file) => figures.has(file)),
        figure,
      );
  }
  return figures;
}

/** A notebook's page and its tables, by their paths within the output folder. `folder` is the notebook's own. */
export function exportNotebook(
  { name, title }: Page,
  notebook: Notebook,
  folder?: string,
): Map<string, string | Uint8Array> {
  const files = new Map<string, string | Uint8Array>();
  let section = "";
  function csvLink(output: Output): string {
    const table =
      output.output_type === "display_data" &&
      (output.data[TABLE_MIME] as { title: string; keys?: string[]; rows: Rows } | undefined);
    if (!table || table.rows.length === 0) return "";
    const { rows, keys = Object.keys(rows[0]) } = table;
    // A table with no title is named for its section and its first column, or else for its first three.
    const untitled = slugOf([section.split(":")[0], ...keys.slice(0, section ? 1 : 3)].join(" ")) ?? "data";
    const file = freeName(table.title, untitled, "csv", (each) => files.has(`${name}/${each}`));
    const grid = [keys, ...rows.map((row) => keys.map((key) => row[key] ?? null))];
    const bytes = sheetBytes(grid, "csv", lookAlikes(grid));
    files.set(`${name}/${file}`, bytes);
    if (table.title === "" && rows.length <= 12) return ""; // A link under each small table would be clutter.
    // The link holds the data itself, so it still works when the page is handed on alone.
    return `<a class="download" download="${escapeHtml(file)}" href="data:text/csv;base64,${Buffer.from(bytes).toString("base64")}">Download ${escapeHtml(file)}</a>`;
  }

  const body = notebook.cells
    .map((cell) => {
      section = headingsIn([cell]).at(-1) ?? section;
      if (cell.cell_type !== "code")
        return cell.cell_type === "markdown"
          ? markdownHtml(joined(cell.source), { folder, attachments: cell.attachments })
          : "";
      const code = highlighted(joined(cell.source));
      const outputs = withValuePrinted(cell.outputs ?? []).map(
        (output) => `<div class="output">${outputHtml(output, folder)}${csvLink(output)}</div>`,
      );
      return code && `<pre class="code">${code}</pre>${outputs.join("\n")}`;
    })
    .join("\n");
  const head =
    (body.includes('class="katex') ? `<style>${mathStyles()}</style>` : "") +
    (/class="sp-(?:figure|explorer|interact)"/.test(body) ? plotlyScript() : "");
  return files.set(
    `${name}.html`,
    documentHtml(title, head, `<nav><a href="index.html">← All pages</a></nav><main>${body}</main>`),
  );
}
