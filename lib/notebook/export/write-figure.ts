// A figure as a file. Plotly draws the SVG, resvg makes a PNG of that, and PDFKit a PDF.

import { readFileSync } from "node:fs";
import { formatOf, writeUnbroken } from "../../files/formats/disk";
import type { WriteOptions } from "../../files/formats/sheets";
import { packagePath } from "../../package-root";
import { throwInvalid, SamplingPlanError } from "../../core/common/error";
import { checkInteger, checkKeys } from "../../core/scenario/validate";
import type { Figure } from "../display/figure";
import { liveHtml, outputHtml } from "../display/output";
import { documentHtml, plotlyScript } from "../display/page";
import { stillImage } from "../display/still-image";
import { plainFigure } from "../display/tex-labels";
import { viewOf } from "../display/views";

/** The options of `writeFigure`. */
export interface FigureOptions extends WriteOptions {
  /** The width in pixels. The default is 860; a narrower figure has larger text on the page. */
  readonly width?: number;
}

const FIGURE_FORMATS = ["svg", "png", "pdf", "html"] as const;
/** A file format in which a figure can be saved. */
export type FigureFormat = (typeof FIGURE_FORMATS)[number];

/** Reads DejaVu Sans. It has Greek, Cyrillic, subscripts and mathematical signs, and is the same on every machine. */
const readFonts = (): Buffer[] =>
  ["DejaVuSans", "DejaVuSans-Bold"].map((name) => readFileSync(packagePath("dist", "fonts", `${name}.ttf`)));
const PNG_SCALE = 3;
let resvgStarted: Promise<void> | undefined;

async function pngOf(svg: string, fonts: Buffer[]): Promise<Uint8Array> {
  const { initWasm, Resvg } = require("@resvg/resvg-wasm") as typeof import("@resvg/resvg-wasm");
  await (resvgStarted ??= initWasm(readFileSync(require.resolve("@resvg/resvg-wasm/index_bg.wasm"))));
  const font = { fontBuffers: fonts, defaultFontFamily: "DejaVu Sans" };
  const renderer = new Resvg(svg, { font, background: "#fff", fitTo: { mode: "zoom", value: PNG_SCALE } });
  const image = renderer.render();
  try {
    return image.asPng();
  } finally {
    for (const each of [image, renderer]) each.free();
  }
}

const pdf = (): typeof import("./pdf") => require("./pdf");

/** Throws if the font lacks a sign, for which a PNG or a PDF would show a box. */
function checkSigns(svg: string, font: Buffer): void {
  const lacking = pdf().signsLacking(font, [...new Set(svg.replace(/<[^>]*>|\s/g, ""))]);
  if (lacking.length > 0)
    throw new SamplingPlanError(
      `The font of PNG and PDF files lacks ${lacking.slice(0, 10).join(" ")}. Save the figure as .svg or .html, which use the reader's fonts.`,
    );
}

/** The contents of a figure's file in one format. */
export async function figureContent(given: Figure, format: FigureFormat, width?: number): Promise<string | Uint8Array> {
  const figure = plainFigure(given);
  if (format === "html")
    return documentHtml(
      figure.title || "Figure",
      plotlyScript(),
      `<main>${outputHtml(liveHtml("figure", figure, ""))}</main>`,
    );
  const svg = stillImage(figure, width);
  if (!svg)
    throw new SamplingPlanError(
      "This figure has over 50,000 points, or a kind of trace that only a browser can draw. Save it as .html.",
    );
  if (format === "svg") return svg;
  // Plotly sets a subscript between spaces of no width.
  const bare = svg.replaceAll("\u200b", " ").replace(/font-family: [^;]*;/g, "font-family: DejaVu Sans;");
  const fonts = readFonts();
  checkSigns(bare, fonts[0]);
  return format === "png" ? pngOf(bare, fonts) : pdf().pdfOf(bare, figure.title, fonts);
}

/**
 * Saves a figure, or an answer's, as SVG, PNG, PDF or HTML. It needs no browser.
 * @example await writeFigure("figure-6.pdf", plot(df, { labels: { λ1: "$\\lambda_1$" } }))
 */
export async function writeFigure(
  path: string,
  figure: Partial<Figure> | { readonly figure: Figure },
  options: FigureOptions = {},
): Promise<void> {
  const format = formatOf(path, FIGURE_FORMATS);
  checkKeys("options", options, ["overwrite", "width"]);
  if (options.width !== undefined) checkInteger("width", options.width, 200, 4000);
  const drawing =
    viewOf(figure)?.figure ??
    throwInvalid("The figure", figure, "what plot gives, an answer, or Plotly's { data, layout }");
  await writeUnbroken(path, await figureContent(drawing, format, options.width), options);
}
