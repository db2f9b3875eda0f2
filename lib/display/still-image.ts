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

/** Plotly crashes in plain Node. It runs in jsdom, given the few browser features that it looks for. */
function openPage(): DOMWindow {
  const { JSDOM, VirtualConsole } = require("jsdom") as typeof import("jsdom");
  const { window } = new JSDOM("<body></body>", { runScripts: "outside-only", virtualConsole: new VirtualConsole() });
  Object.assign(window, { structuredClone, TextEncoder, TextDecoder });
  window.URL.createObjectURL = (): string => "";
  window.HTMLCanvasElement.prototype.getContext = (): null => null;
  // jsdom lays nothing out. Legends need a width to space their entries, and an estimate is enough.
  window.Element.prototype.getBoundingClientRect = function (this: Element): DOMRect {
    const text = this.matches(".legendtext, .bartext") ? (this.textContent ?? "") : "";
    const [width, height] = [6.8 * text.length, text ? 14 : 0];
    return { x: 0, y: 0, left: 0, top: text ? -11 : 0, right: width, bottom: text ? 3 : 0, width, height } as DOMRect;
  };
  window.eval(readFileSync(plotlyFile(), "utf8"));
  return window;
}

/** Plotly draws these kinds of trace before `newPlot` returns, so `show` needs no await. */
export function stillImage({ data, layout }: Figure): string {
  page ??= openPage();
  const plotly = page.Plotly as Plotly;
  const element = page.document.body.appendChild(page.document.createElement("div"));
  // Plotly only takes arrays and objects that were made in its own window.
  const copy = page.JSON.parse(
    JSON.stringify({ data, layout: { ...fitted(layout, WIDTH), paper_bgcolor: "#fff" } }),
  ) as Figure;
  plotly.newPlot(element, copy.data, copy.layout, { staticPlot: true, typesetMath: false }).catch(() => {});
  const svg = plotly.Snapshot.toSVG(element, "svg");
  element.remove();
  return svg;
}
