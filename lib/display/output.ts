// The HTML of an output, and what else goes in its bundle.

import { readFileSync } from "node:fs";
import { packagePath } from "../package-root";
import type { Figure } from "./figure";
import { escapeHtml } from "./format";
import { canDrawStill, stillImage } from "./still-image";
import { OUTPUT_STYLES } from "./styles";

/** A table's rows at full precision, from which the export writes its CSV file. */
export const TABLE_MIME = "application/vnd.sampling-plan.table+json";
/** Set by the export, whose pages always have Plotly, to spare the seconds that a still image takes. */
export const NO_STILLS = "SAMPLING_PLAN_NO_STILLS";

/** The classes keep Jupyter from reading the text between two dollar signs as mathematics. */
export const outputHtml = (content: string, extraClass: string = "", extraStyles: string = ""): string =>
  `<div class="sp ${extraClass} mathjax_ignore tex2jax_ignore"><style>${OUTPUT_STYLES}${extraStyles}</style>\n${content}</div>`;

export const paragraphsHtml = (paragraphs: readonly string[]): string =>
  paragraphs.map((text, i) => `<p${i === 0 ? ' class="sp-lead"' : ""}>${escapeHtml(text)}</p>\n`).join("");

export function stillHtml(figure: Figure): string {
  if (process.env[NO_STILLS] || !canDrawStill(figure)) return "";
  return `<img alt="${escapeHtml(figure.title)}" src="data:image/svg+xml;base64,${Buffer.from(stillImage(figure)).toString("base64")}">`;
}

/** A script that takes over its parent element. Its input is JSON with no "<", so no text in it can end the script. */
export function liveHtml(script: "figure" | "explorer", input: unknown, fallback: string): string {
  const json = JSON.stringify(input).replace(/</g, "\\u003c");
  const code = readFileSync(packagePath("dist", "browser", `${script}.js`), "utf8");
  return `<div class="sp-${script}"><div>${fallback}</div>\n<script type="application/json">${json}</script>\n<script>${code}</script></div>`;
}

export const figureHtml = (figure: Figure): string =>
  `<p class="sp-title">${escapeHtml(figure.title)}</p>${liveHtml("figure", figure, stillHtml(figure))}`;
