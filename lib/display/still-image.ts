// Draws a figure as SVG without a browser, for viewers that run no scripts, such as code-hosting sites.

import { readFileSync } from "node:fs";
import type { DOMWindow } from "jsdom";
import { type Figure, fitted } from "./figure";

interface Plotly {
  newPlot(element: Element, data: unknown, layout: unknown, config: unknown): Promise<unknown>;
  Snapshot: { toSVG(element: Element, format: "svg"): string };
}

export const plotlyFile = (): string => require.resolve("plotly.js-dist");

const WIDTH = 860;
let page: DOMWindow | undefined;

/** jsdom lays nothing out. Plotly places titles and legends by the boxes of texts, and an estimate is enough. */
function textBox(text: Element | null): Partial<DOMRect> {
  if (!text) return { left: 0, top: 0, right: 0, bottom: 0, width: 0, height: 0 };
  const { fontSize } = (text as SVGElement).style;
  const size = parseFloat(fontSize) || 12;
  const lines = (text.getAttribute("data-unformatted") ?? text.textContent).split("<br>");
  const width = 0.56 * size * Math.max(...lines.map((line) => line.replace(/<[^>]*>/g, "").length));
  const height = 1.25 * size * lines.length;
  const [dx, dy] = /translate\(([^,]+),([^)]+)/
    .exec(text.getAttribute("transform") ?? "")
    ?.slice(1)
    .map(Number) ?? [0, 0];
  const anchor = Math.max(0, ["start", "middle", "end"].indexOf(text.getAttribute("text-anchor") ?? "")) / 2;
  const [x, y] = [dx + Number(text.getAttribute("x")), dy + Number(text.getAttribute("y"))];
  const [left, top, across, down] = text.getAttribute("transform")?.includes("rotate(-90")
    ? [x - 0.95 * size, y - (1 - anchor) * width, height, width]
    : [x - anchor * width, y - 0.95 * size, width, height];
  return { left, top, right: left + across, bottom: top + down, width: across, height: down };
}

/** Plotly crashes in plain Node. It runs in jsdom, given the few browser features that it looks for. */
function openPage(): DOMWindow {
  const { JSDOM, VirtualConsole } = require("jsdom") as typeof import("jsdom");
  const { window } = new JSDOM("<body></body>", { runScripts: "outside-only", virtualConsole: new VirtualConsole() });
  Object.assign(window, { structuredClone, TextEncoder, TextDecoder });
  window.URL.createObjectURL = (): string => "";
  window.HTMLCanvasElement.prototype.getContext = (): null => null;
  window.Element.prototype.getBoundingClientRect = function (this: Element): DOMRect {
    return textBox(this.matches("text") ? this : this.matches("g") ? this.querySelector("text") : null) as DOMRect;
  };
  window.eval(readFileSync(plotlyFile(), "utf8"));
  return window;
}

/** Other kinds of trace need a canvas, and throw or hang without one. */
export const canDrawStill = ({ data }: Figure): boolean =>
  data.every(({ type = "scatter" }) => ["scatter", "bar", "histogram", "contour"].includes(type as string));

/** Plotly draws these kinds of trace before `newPlot` returns, so `show` needs no await. */
export function stillImage(figure: Figure): string {
  page ??= openPage();
  const plotly = page.Plotly as Plotly;
  const element = page.document.body.appendChild(page.document.createElement("div"));
  // Plotly only takes arrays and objects that were made in its own window.
  const copy = page.JSON.parse(
    JSON.stringify({ data: figure.data, layout: { ...fitted(figure, WIDTH), paper_bgcolor: "#fff" } }),
  ) as Figure;
  plotly.newPlot(element, copy.data, copy.layout, { staticPlot: true, typesetMath: false }).catch(() => {});
  const svg = plotly.Snapshot.toSVG(element, "svg");
  element.remove();
  return svg;
}
