// Draws a figure as SVG without a browser, for viewers that run no scripts, such as code-hosting sites.

import { readFileSync } from "node:fs";
import type { DOMWindow } from "jsdom";
import { packagePath } from "../../package-root";
import { sum } from "../../core/common/lists";
import { type Figure, type Settings, standalone } from "./figure";

interface Plotly {
  newPlot(element: Element, data: unknown, layout: unknown, config: unknown): Promise<unknown>;
  Snapshot: { toSVG(element: Element, format: "svg"): string };
}

/** The path of the package's own build of Plotly. */
export const plotlyFile = (): string => packagePath("dist", "plotly", "plotly.js");

/** The default width of a still image, in pixels. */
export const STILL_WIDTH = 860;
/** The page on which Plotly draws. It is taken from here while in use, so that one left half drawn by an interrupt is dropped. */
let idlePage: DOMWindow | undefined;

/** Estimates a text's bounding box, since jsdom lays nothing out. Plotly places titles and legends by such boxes. */
function textBox(text: Element | null): Partial<DOMRect> {
  if (!text) return { left: 0, top: 0, right: 0, bottom: 0, width: 0, height: 0 };
  const { fontSize } = (text as SVGElement).style;
  const size = parseFloat(fontSize) || 12;
  const lines = (text.getAttribute("data-unformatted") ?? text.textContent).split("<br>");
  const width = 0.6 * size * Math.max(...lines.map((line) => line.replace(/<[^>]*>/g, "").length));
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

/**
 * Adds a minimal canvas to jsdom, on which Plotly paints a heat map's cells. It keeps the rectangles, and gives them as
 * SVG.
 */
function addCanvas({ HTMLCanvasElement: { prototype } }: DOMWindow): void {
  const painted = new WeakMap<object, string[]>();
  Object.assign(prototype, {
    getContext(this: HTMLCanvasElement, kind: string) {
      const cells = painted.set(this, []).get(this)!;
      const context = {
        fillStyle: "",
        fillRect(x: number, y: number, width: number, height: number): void {
          // Plotly paints a gap as transparent black, which not every reader of SVG understands.
          if (!context.fillStyle.endsWith(",0)"))
            cells.push(
              `<path d="M${x} ${y}h${width}v${height}h${-width}z" fill="${context.fillStyle.replace(/^rgba(.*),.*/, "rgb$1)")}"/>`,
            );
        },
      };
      return kind === "2d" ? context : null;
    },
    toDataURL(this: HTMLCanvasElement): string {
      const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${this.width}" height="${this.height}" shape-rendering="crispEdges">`;
      return `data:image/svg+xml;base64,${btoa(`${svg}${painted.get(this)?.join("") ?? ""}</svg>`)}`;
    },
  });
}

/** Loads Plotly in jsdom, with the few browser features that it looks for. It crashes in plain Node. */
function openPage(): DOMWindow {
  const { JSDOM, VirtualConsole } = require("jsdom") as typeof import("jsdom");
  const { window } = new JSDOM("<body></body>", { runScripts: "outside-only", virtualConsole: new VirtualConsole() });
  Object.assign(window, { structuredClone, TextEncoder, TextDecoder, CSS: { supports: () => false } });
  window.URL.createObjectURL = (): string => "";
  addCanvas(window);
  window.Element.prototype.getBoundingClientRect = function (this: Element): DOMRect {
    return textBox(this.matches("text") ? this : this.matches("g") ? this.querySelector("text") : null) as DOMRect;
  };
  window.eval(readFileSync(plotlyFile(), "utf8"));
  return window;
}

/**
 * Plotly draws these kinds of trace before `newPlot` returns, so `show` needs no await. Other kinds need WebGL, a map
 * or real text sizes.
 */
const DRAWABLE = "scatter bar histogram contour heatmap box pie waterfall funnel".split(" ");
const MAX_POINTS = 50_000;

function canDraw(data: readonly Settings[]): boolean {
  const sizes = data.map(({ x, y, z }) =>
    Math.max(...[x, y, z].map((values) => (Array.isArray(values) ? values.flat().length : 0))),
  );
  return (
    sum(sizes) <= MAX_POINTS &&
    data.every(({ type = "scatter", zsmooth }) => DRAWABLE.includes(type as string) && !zsmooth)
  );
}

/** The SVG that stands in for a figure with no still image. */
export const PLACEHOLDER = `<svg xmlns="http://www.w3.org/2000/svg" width="${STILL_WIDTH}" height="40"><rect width="100%" height="100%" fill="#fff"/><text x="8" y="25" font-family="sans-serif" font-size="14">This figure has no still image. In JupyterLab, choose Run All Cells from the Run menu. Or open the exported page.</text></svg>`;

/**
 * Makes an SVG repeatable and portable. Plotly's ids and some classes are random, and its heat maps are pictures, which
 * not every reader takes.
 */
function tidied(svg: string): string {
  const ids = [...svg.matchAll(/ id="([^"]+)"/g)].map(([, id]) => id);
  const renamed = svg
    .replace(/(?<= id="|url\(['"]?#|url\(&quot;#)[^"'&)]+/g, (id) => `id${ids.indexOf(id)}`)
    .replace(/(?<= class="[^"]*)\b(?:cb|trace)[\da-f]{6}\b/g, "");
  return renamed.replace(
    /<image ([^>]*?)(?:xlink:)?href="data:image\/svg\+xml;base64,([^"]*)"([^>]*?)(?:\/>|><\/image>)/g,
    (_, before, data, after) => {
      const [x, y] = ["x", "y"].map((name) => new RegExp(` ${name}="([^"]*)"`).exec(` ${before} ${after}`)?.[1] ?? 0);
      return `<g transform="translate(${x},${y})" shape-rendering="crispEdges">${atob(data).replace(/^<svg[^>]*>|<\/svg>$/g, "")}</g>`;
    },
  );
}

/** A figure as SVG, or `undefined` for one that only a browser can draw. */
export function stillImage(figure: Figure, width: number = STILL_WIDTH): string | undefined {
  const data = figure.data.map((trace) => (trace.type === "scattergl" ? { ...trace, type: "scatter" } : trace));
  if (!canDraw(data)) return undefined;
  const page = idlePage ?? openPage();
  idlePage = undefined;
  const plotly = page.Plotly as Plotly;
  const element = page.document.body.appendChild(page.document.createElement("div"));
  // Plotly only takes arrays and objects that were made in its own window.
  const copy = page.JSON.parse(JSON.stringify({ data, layout: standalone(figure, width) })) as Figure;
  try {
    plotly.newPlot(element, copy.data, copy.layout, { staticPlot: true, typesetMath: false }).catch(() => {});
    return tidied(plotly.Snapshot.toSVG(element, "svg"));
  } catch {
    return undefined; // A browser may still manage a user's figure that jsdom cannot.
  } finally {
    element.remove();
    idlePage = page;
  }
}
