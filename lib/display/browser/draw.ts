// Draws figures in the page.

import { type Figure, fitted, isOurs } from "../figure";

interface Plotly {
  react(element: Element, figure: object): Promise<unknown>;
}

const shared = window as { Plotly?: Plotly; samplingPlanPlotly?: Promise<Plotly | undefined> };

/** An exported page holds Plotly already, and our JupyterLab serves it. Anywhere else the still image stays. */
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

/** Below this a figure scrolls sideways, as its labels would be cut off. */
const NARROWEST = 335;

/** By default the toolbar has a button that uploads the figure's data. */
const OFFLINE = { showSendToCloud: false, typesetMath: false };
const OUR_TOOLBAR = {
  displaylogo: false,
  modeBarButtonsToRemove: ["select2d", "lasso2d", "zoomIn2d", "zoomOut2d", "autoScale2d"],
};

/** Gives a function that draws in `host`, and redraws whenever its width changes. The first drawing replaces its content. */
export function plotIn(host: HTMLElement): (figure: Figure) => Promise<void> {
  const [title, target] = [document.createElement("p"), document.createElement("div")];
  title.className = "sp-title";
  let current: Figure | undefined;
  let width = 0;
  async function draw(figure: Figure): Promise<void> {
    current = figure;
    const plotly = await loadPlotly();
    // JupyterLab hides cells that are out of view, and they have no width until they return.
    if (!plotly || host.clientWidth === 0) return;
    width = host.clientWidth;
    if (!target.parentNode) host.replaceChildren(title, target);
    title.textContent = current.title;
    target.classList.toggle("sp-themed", isOurs(current));
    target.ariaLabel = current.title;
    target.role = "figure";
    const copy = structuredClone(current); // Plotly writes into what it is given.
    const layout = fitted(copy, Math.max(width, NARROWEST));
    host.style.overflowX = width < (layout.width as number) ? "auto" : "";
    const config = { ...OFFLINE, ...(isOurs(copy) && OUR_TOOLBAR), ...copy.config };
    await plotly.react(target, { data: copy.data, layout, config, frames: copy.frames });
  }
  new ResizeObserver(() => {
    if (current && host.clientWidth !== width) requestAnimationFrame(() => void draw(current!));
  }).observe(host);
  return draw;
}

/** The element that holds the running script, the place to draw, and the script's input. */
export function mount<T>(): { root: HTMLElement; host: HTMLElement; input: T } {
  const root = document.currentScript!.parentElement!;
  const input = JSON.parse(root.querySelector('script[type="application/json"]')!.textContent) as T;
  return { root, host: root.firstElementChild as HTMLElement, input };
}
