// Draws figures in the page.

import { type Figure, fitted, isOurs, type Settings } from "../figure";
import { suitsAxes } from "./same-axes";

interface Plotly {
  react(element: Element, figure: object): Promise<unknown>;
  animate(element: Element, frame: object, options: object): Promise<unknown>;
}

const shared = window as { Plotly?: Plotly; samplingPlanPlotly?: Promise<Plotly | undefined> };

/**
 * Finds Plotly. An exported page holds it already, and our JupyterLab serves it. Anywhere else there is none, and the
 * still image stays.
 */
export function loadPlotly(): Promise<Plotly | undefined> {
  const settings = document.getElementById("jupyter-config-data")?.textContent;
  if (shared.Plotly || !settings) return Promise.resolve(shared.Plotly);
  return (shared.samplingPlanPlotly ??= new Promise((resolve) => {
    const script = document.createElement("script");
    script.src = `${(JSON.parse(settings) as { baseUrl: string }).baseUrl}static/plotly.js`;
    script.onload = script.onerror = (): void => resolve(shared.Plotly);
    document.head.append(script);
  }));
}

/** Below this width in pixels a figure scrolls sideways, as its labels would be cut off. */
const NARROWEST = 335;

/** This configuration removes the toolbar's button that uploads the figure's data. */
const OFFLINE = { showSendToCloud: false, typesetMath: false };
const OUR_TOOLBAR = {
  displaylogo: false,
  modeBarButtonsToRemove: ["select2d", "lasso2d", "zoomIn2d", "zoomOut2d", "autoScale2d"],
};

/** The title and the legend take up this many pixels, so a figure that shows no more than that is not yet in view. */
const HEADING = 70;
/** Once a figure has been left alone for this long, its axes are fitted to it again. */
const REST_MS = 400;
const AT_ONCE = { mode: "immediate", transition: { duration: 0 }, frame: { duration: 0, redraw: false } };

/**
 * The figures to draw before printing. They are held weakly, so that an output can be freed once its cell is run again.
 */
const beforePrinting = (task: WeakRef<() => unknown>): void => addEventListener("beforeprint", () => task.deref()?.());

/**
 * Gives a function that draws in `host`, and redraws whenever its width changes. The first drawing replaces its content.
 * A later one is skipped if nothing has changed, and waits while the figure is out of view.
 */
export function plotIn(host: HTMLElement): (figure: Figure) => Promise<void> {
  const [title, target] = [document.createElement("p"), document.createElement("div")];
  title.className = "sp-title";
  let wanted = "";
  let drawn = { json: "", width: 0, fitted: false };
  let rest = 0;
  let inView = true;
  async function draw(): Promise<void> {
    const plotly = await loadPlotly();
    const width = host.clientWidth;
    // JupyterLab hides cells that are out of view, and they have no width until they return.
    if (!plotly || !wanted || width === 0 || (wanted === drawn.json && width === drawn.width && drawn.fitted)) return;
    drawn = { json: wanted, width, fitted: true };
    const figure = JSON.parse(wanted) as Figure; // Plotly writes into what it is given.
    if (!target.parentNode) host.replaceChildren(title, target);
    title.textContent = target.ariaLabel = figure.title;
    target.classList.toggle("sp-themed", isOurs(figure));
    target.role = "figure";
    const layout = fitted(figure, Math.max(width, NARROWEST));
    host.style.overflowX = width < (layout.width as number) ? "auto" : "";
    const config = { ...OFFLINE, ...(isOurs(figure) && OUR_TOOLBAR), ...figure.config };
    await plotly.react(target, { data: figure.data, layout, config, frames: figure.frames });
  }
  /** Moves the curves on the axes that are there, if they suit them. */
  async function move(figure: Figure): Promise<void> {
    const { layout } = target as HTMLElement & { layout?: Settings };
    if (!layout || !suitsAxes(figure, JSON.parse(drawn.json), layout)) return draw();
    drawn.fitted = false;
    rest = window.setTimeout(() => inView && redraw(), REST_MS);
    const data = figure.data.map(({ x, y, text }) => ({ x, y, ...(text !== undefined && { text }) }));
    await shared.Plotly!.animate(target, { data }, AT_ONCE);
  }
  // Drawings take turns. An animation that is overtaken would put its old values on the newer figure, or never end.
  let last: Promise<unknown> = Promise.resolve();
  const inTurn = (task: () => unknown): Promise<unknown> => (last = last.then(task, task));
  const redraw = (): Promise<unknown> => inTurn(draw);

  new ResizeObserver(() => host.clientWidth !== drawn.width && requestAnimationFrame(redraw)).observe(host);
  new IntersectionObserver((changes) => (inView = changes.at(-1)!.isIntersecting) && redraw(), {
    rootMargin: `0px 0px -${HEADING}px`,
  }).observe(host);
  beforePrinting(new WeakRef(redraw));
  return async (figure) => {
    const json = JSON.stringify(figure);
    if (json === wanted) return;
    wanted = json;
    clearTimeout(rest);
    if (inView || !drawn.json) await inTurn(() => json === wanted && move(figure));
  };
}

/** The element that holds the running script, the place to draw, and the script's input. */
export function mount<T>(reviver?: (key: string, value: unknown) => unknown): {
  root: HTMLElement;
  host: HTMLElement;
  input: T;
} {
  const root = document.currentScript!.parentElement!;
  const input = JSON.parse(root.querySelector('script[type="application/json"]')!.textContent, reviver) as T;
  return { root, host: root.firstElementChild as HTMLElement, input };
}
