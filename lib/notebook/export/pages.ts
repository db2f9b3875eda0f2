// Turns executed notebooks into self-contained HTML pages and CSV files.

import { escapeHtml } from "../display/format";
import { TABLE_MIME } from "../display/output";
import { documentHtml, plotlyScript } from "../display/page";
import type { Figure } from "../display/figure";
import type { Rows } from "../../analysis/rows";
import { sheetBytes } from "../../files/formats/sheets";
import { latexHtml, markdownHtml, mathStyles } from "./markdown";
import { joined, type Notebook, type Output, type Text } from "./notebook-file";
import { highlighted } from "./highlight";

export interface Page {
  /** The notebook's file name without its ending. */
  readonly name: string;
  readonly title: string;
  /** The first paragraph, as HTML. */
  readonly summary: string;
}

export function pageOf(name: string, { cells }: Notebook): Page {
  const opening = joined(cells.find((cell) => cell.cell_type === "markdown")?.source ?? "");
  const paragraph = opening.split(/\n\s*\n/).find((block) => !block.startsWith("#")) ?? "";
  return { name, title: /^# +(.+)/m.exec(opening)?.[1] ?? name, summary: escapeHtml(paragraph.replace(/[*`]/g, "")) };
}

const link = (path: string): string => escapeHtml(path.split("/").map(encodeURIComponent).join("/"));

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

/** A file's name from a title, with a number if that name is taken. */
function freeName(title: string, untitled: string, ending: string, isTaken: (file: string) => boolean): string {
  const words = title
    .split(":")[0]
    .toLowerCase()
    .replace(/['’]/g, "")
    .match(/[\p{L}\p{N}]+/gu);
  const slug = words?.join("-").slice(0, 60) ?? untitled;
  let file = `${slug}.${ending}`;
  for (let copy = 2; isTaken(file); copy++) file = `${slug}-${copy}.${ending}`;
  return file;
}

/** A notebook's figures, by the names of their files. */
export function figuresIn(notebook: Notebook, ending: string): Map<string, Figure> {
  const figures = new Map<string, Figure>();
  for (const output of notebook.cells.flatMap(({ outputs = [] }) => outputs)) {
    const html = output.output_type === "display_data" ? joined((output.data["text/html"] as Text) ?? "") : "";
    const json =
      html.includes('class="sp-figure"') && /<script type="application\/json">(.*?)<\/script>/.exec(html)?.[1];
    const figure = json && (JSON.parse(json) as Figure);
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
  function csvLink(output: Output): string {
    const table =
      output.output_type === "display_data" &&
      (output.data[TABLE_MIME] as { title: string; keys?: string[]; rows: Rows } | undefined);
    if (!table || table.rows.length === 0) return "";
    const file = freeName(table.title, "data", "csv", (each) => files.has(`${name}/${each}`));
    const { rows, keys = Object.keys(rows[0]) } = table;
    const bytes = sheetBytes([keys, ...rows.map((row) => keys.map((key) => row[key] ?? null))], "csv");
    files.set(`${name}/${file}`, bytes);
    if (table.title === "" && rows.length <= 12) return ""; // A link under each small table would be clutter.
    // The link holds the data itself, so it still works when the page is handed on alone.
    return `<a class="download" download="${escapeHtml(file)}" href="data:text/csv;base64,${Buffer.from(bytes).toString("base64")}">Download ${escapeHtml(file)}</a>`;
  }

  const body = notebook.cells
    .map((cell) => {
      if (cell.cell_type !== "code")
        return cell.cell_type === "markdown"
          ? markdownHtml(joined(cell.source), { folder, attachments: cell.attachments })
          : "";
      const code = highlighted(joined(cell.source));
      const outputs = (cell.outputs ?? []).map(
        (output) => `<div class="output">${outputHtml(output, folder)}${csvLink(output)}</div>`,
      );
      return code && `<pre class="code">${code}</pre>${outputs.join("\n")}`;
    })
    .join("\n");
  const head =
    (body.includes('class="katex') ? `<style>${mathStyles()}</style>` : "") +
    (/class="sp-(?:figure|explorer)"/.test(body) ? plotlyScript() : "");
  return files.set(
    `${name}.html`,
    documentHtml(title, head, `<nav><a href="index.html">← All pages</a></nav><main>${body}</main>`),
  );
}

export function indexHtml(pages: readonly (Page & { readonly tables: readonly string[] })[]): string {
  const cards = pages.map(({ name, title, summary, tables }) => {
    const links = tables.map((file) => `<a href="${link(`${name}/${file}`)}">${escapeHtml(file)}</a>`);
    const downloads =
      links.length > 0
        ? `<details class="download"><summary>Tables and figures (${links.length})</summary>${links.join("<br>")}</details>`
        : "";
    return `<div class="card prose"><h2><a href="${link(name)}.html">${escapeHtml(title)}</a></h2><p>${summary}</p>${downloads}</div>`;
  });
  const intro =
    "Inspect N units every h hours, and stop the line when more than r are bad. These pages find the cheapest such plan. " +
    "Each is a single file that works offline and can be handed on.";
  return documentHtml(
    "sampling-plan",
    "",
    `<main><h1>sampling-plan</h1><div class="prose"><p>${intro}</p></div>${cards.join("\n")}</main>`,
  );
}
