// The HTML of an output, and what else goes in its bundle.

import { readFileSync } from "node:fs";
import { packagePath } from "../../package-root";
import { type Figure, isOurs, standalone } from "./figure";
import { escapeHtml, unbroken, unprinted } from "./format";
import { markNonFinite } from "./non-finite";
import { PLACEHOLDER, STILL_WIDTH, stillImage } from "./still-image";
import { OUTPUT_STYLES } from "./styles";
import { plainFigure } from "./tex-labels";
import type { Bundle } from "./tslab";

/** A table's rows at full precision, from which the export writes its CSV file. */
export const TABLE_MIME = "application/vnd.sampling-plan.table+json";
/** A figure as `writeFigure` takes it. Only a notebook that is run for export has it, since it doubles an output's size. */
export const FIGURE_MIME = "application/vnd.sampling-plan.figure+json";
/** The export sets this environment variable. Its pages always have Plotly, and still images take seconds. */
export const NO_STILLS = "SAMPLING_PLAN_NO_STILLS";

/** Wraps HTML as an output. The classes keep Jupyter from reading the text between two dollar signs as mathematics. */
export const outputHtml = (content: string, extraClass: string = "", extraStyles: string = ""): string =>
  `<div class="sp ${extraClass} mathjax_ignore tex2jax_ignore"><style><!--${OUTPUT_STYLES}${extraStyles}--></style>\n${content}</div>`;

/** Plain paragraphs as HTML. With `lead`, the first stands out. */
export const paragraphsHtml = (paragraphs: readonly string[], lead: boolean = true): string =>
  paragraphs
    .map((text, i) => `<p${lead && i === 0 ? ' class="sp-lead"' : ""}>${escapeHtml(unbroken(text))}</p>\n`)
    .join("");

/** The box of warnings above a result, or nothing if there are none. */
export const warningsHtml = (checkFirst: readonly string[]): string =>
  checkFirst.length === 0 ? "" : `<div class="sp-doubts">${paragraphsHtml(["Check first", ...checkFirst])}</div>`;

/** A figure's still image, as an entry of a MIME bundle and as HTML. */
export function stillOf(figure: Figure): { bundle: Bundle; html: string } {
  if (process.env[NO_STILLS]) return { bundle: {}, html: "" };
  const svg = stillImage(figure) ?? PLACEHOLDER;
  const html = `<img alt="${escapeHtml(figure.title || "Figure")}" src="data:image/svg+xml;base64,${Buffer.from(svg).toString("base64")}">`;
  return { bundle: { "image/svg+xml": svg }, html: unprinted(html) };
}

/**
 * A script that takes over its parent element. Its input is JSON with no "<" or ">", so no text in it can end the script.
 * @param script The name of the built script, if it is not that of the output's kind.
 */
export function liveHtml(
  kind: "figure" | "explorer" | "interact",
  input: unknown,
  fallback: string,
  script: string = kind,
): string {
  const json = JSON.stringify(input, kind === "interact" ? markNonFinite : undefined)
    .replace(/</g, "\\u003c")
    .replace(/>/g, "\\u003e");
  const code = readFileSync(packagePath("dist", "browser", `${script}.js`), "utf8");
  const scripts = `<script type="application/json">${json}</script>\n<script>${code}</script>`;
  return `<div class="sp-${kind}"><div>${fallback}</div>\n${unprinted(scripts)}</div>`;
}

/**
 * A figure's MIME bundle. Each viewer takes the form that it can draw: our live HTML, Plotly's own type, or the still
 * image.
 */
export function figureBundle(given: Figure): Bundle {
  const figure = plainFigure(given);
  const { title, ...plotly } = figure;
  const still = stillOf(figure);
  return {
    "text/plain": `[Figure: ${title}]`,
    "text/html": outputHtml(liveHtml("figure", figure, still.html)),
    "application/vnd.plotly.v1+json": isOurs(figure)
      ? { ...plotly, layout: { ...standalone(figure, STILL_WIDTH), width: undefined } }
      : plotly,
    ...still.bundle,
    ...(process.env[NO_STILLS] && { [FIGURE_MIME]: figure }),
  };
}
