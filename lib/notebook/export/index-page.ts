// The first page of an export. It leads with the paper if its tables or figures are among the pages.

import { evaluate, optimize } from "../../analysis/hosted";
import { asPublished, paperExample, PUBLISHED_PLAN } from "../../core/scenario/paper-example";
import { escapeHtml, fixed, hourly } from "../display/format";
import { documentHtml } from "../display/page";
import type { Page } from "./pages";

/** A page, with the files that were saved beside it. */
type Listed = Page & { readonly tables: readonly string[] };

const link = (path: string): string => escapeHtml(path.split("/").map(encodeURIComponent).join("/"));

const INTRO =
  "<p>Inspect N units every h hours, and stop the line when more than r are bad. These pages find the cheapest such plan, by the model of " +
  "Sinan Obaidat and Haitao Liao, <i>Optimal Sampling Plan for an Unreliable Multistage Production System Subject to Competing and " +
  "Propagating Random Shifts</i>. Each is a single file that works offline and can be handed on.</p>";

/** The paper's result, a link to each of its tables and figures, and its Figure 6 if that was saved as a picture. */
function paperHtml(pages: readonly Listed[]): string {
  const links = pages.flatMap(({ name, sections }) =>
    sections
      .filter((text) => /^(?:Table [4-8]|Figure [6-8]):/.test(text))
      .map(
        (text) => `<li><a href="${link(name)}.html#${link(text.replaceAll(" ", "-"))}">${escapeHtml(text)}</a></li>`,
      ),
  );
  if (links.length === 0) return "";
  const { plan, costRate } = optimize(paperExample, asPublished).best!;
  const [picture] = pages.flatMap(({ name, tables }) =>
    tables.filter((file) => /^figure-6\.(?:svg|png)$/.test(file)).map((file) => `${name}/${file}`),
  );
  return (
    `<p>With the paper's settings we find its optimum: <b>N = ${plan.sampleSize}, r = ${plan.acceptanceNumber} and h = ${fixed(plan.interval, 4)} h, at ${hourly(costRate)}</b>; the paper rounds h to ${PUBLISHED_PLAN.interval}. ` +
    `That takes stopping the sum in its equation (18) at 50 terms. Summed in full, the printed plan costs <b>${hourly(evaluate(paperExample, PUBLISHED_PLAN).costRate)}</b>.</p>` +
    `<p>Each table and figure has sliders:</p><ul style="columns:22em">${links.join("")}</ul>` +
    (picture ? `<img src="${link(picture)}" alt="Figure 6: AV, ATS, PR_eff and LRCR against the interval h">` : "")
  );
}

/** A link to the section in which a reader can rewrite an equation, if a page has it. */
function rewriteHtml(pages: readonly Listed[]): string {
  const page = pages.find(({ sections }) => sections.includes("Rewrite an equation"));
  return page
    ? `<p><a href="${link(page.name)}.html#Rewrite-an-equation">Rewrite an equation</a> in your browser, and watch the table solve again.</p>`
    : "";
}

function cardHtml({ name, title, summary, tables }: Listed): string {
  const links = tables.map((file) => `<a href="${link(`${name}/${file}`)}">${escapeHtml(file)}</a>`);
  const downloads =
    links.length > 0
      ? `<details class="download"><summary>Tables and figures (${links.length})</summary>${links.join("<br>")}</details>`
      : "";
  return `<div class="card prose"><h2><a href="${link(name)}.html">${escapeHtml(title)}</a></h2><p>${summary}</p>${downloads}</div>`;
}

/** The index of some pages. */
export const indexHtml = (pages: readonly Listed[]): string =>
  documentHtml(
    "sampling-plan",
    "",
    `<main><h1>sampling-plan</h1><div class="prose">${INTRO}${rewriteHtml(pages)}${paperHtml(pages)}</div>${pages.map(cardHtml).join("\n")}</main>`,
  );
