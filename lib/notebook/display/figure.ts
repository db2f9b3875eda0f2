// Figures as plain Plotly data, in one look. This file also runs in the browser.

import { sum } from "../../core/common/lists";
import { escapeHtml } from "./format";

/** Plotly's attributes of a trace, an axis or a layout. */
export type Settings = Record<string, unknown>;

/** A Plotly figure with a title. `data` and `layout` are what `Plotly.newPlot` takes. */
export interface Figure {
  readonly title: string;
  readonly data: readonly Settings[];
  readonly layout: Settings;
  /** Plotly's configuration. Only a figure of the user's own has this, or `frames`. */
  readonly config?: Settings;
  readonly frames?: readonly Settings[];
}

/**
 * The mark of our own figures, which are fitted to the page and take its colours. Any other figure is drawn as it is.
 */
const OURS = "sampling-plan";
/** Whether this library laid out a figure. A user's plain Plotly figure is left as it is. */
export const isOurs = ({ layout }: Figure): boolean => layout.meta === OURS;

/** Okabe and Ito's palette, which stays distinct under the common forms of colour blindness. */
export const COLORS = {
  blue: "#0072B2",
  orange: "#E69F00",
  green: "#009E73",
  red: "#D55E00",
  purple: "#CC79A7",
  sky: "#56B4E9",
  grey: "#888888",
} as const;
/** The colours of successive curves. */
export const SERIES: readonly string[] = Object.values(COLORS);

/**
 * Escapes a text for a label, since Plotly reads some HTML there. It knows these three entities, and leaves quotes
 * alone.
 */
export const label = (text: string): string => escapeHtml(text).replace(/&quot;/g, '"');

/** A trace's coordinates along one axis. A gap is `null`. */
export type Values = readonly (number | string | null)[];

/** A Plotly trace that is drawn as a line. */
export const line = (name: string, x: Values, y: Values, color: string, more: Settings = {}): Settings => ({
  type: "scatter",
  mode: "lines",
  name,
  x,
  y,
  ...more,
  line: { color, width: 2, ...(more.line as Settings) },
  marker: { color, size: 6, ...(more.marker as Settings) },
});

/** A Plotly trace that is drawn as markers. */
export const points = (
  name: string,
  x: Values,
  y: Values,
  color: string,
  symbol: string = "circle",
  more: Settings = {},
): Settings =>
  line(name, x, y, color, {
    mode: "markers",
    marker: { symbol, size: symbol === "star" || symbol === "triangle-up" ? 13 : 8 },
    cliponaxis: false,
    ...more,
  });

/** A dashed line that marks a limit or a reference value. */
export const guide = (name: string, x: Values, y: Values, color: string = COLORS.red): Settings =>
  line(name, x, y, color, { line: { dash: "dash", width: 1.5 } });

/** A trace of horizontal bars, with `names` down the side. */
export const bars = (
  name: string,
  names: readonly string[],
  values: Values,
  color: string,
  more: Settings = {},
): Settings => ({
  type: "bar",
  orientation: "h",
  name,
  x: values,
  y: names,
  marker: { color },
  cliponaxis: false,
  ...more,
});

/** The settings of an axis that lists names from the top down. */
export const NAMES_DOWN = { type: "category", autorange: "reversed", showgrid: false, ticks: "" } as const;
/** The settings of an axis that shows fractions as percentages. */
export const AS_PERCENT = { tickformat: "~%", hoverformat: ".4~%" } as const;

/** An axis's title, with any Plotly settings for it. */
export type Axis = readonly [title: string, settings?: Settings];

/** One pair of axes in a figure, with its traces. */
export interface Panel {
  readonly title?: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly traces: readonly Settings[];
}

/** How a figure's panels are laid out. */
export interface Arrangement {
  /** The number of panels side by side. The default is 2, and a narrow screen takes fewer. */
  readonly columns?: number;
  readonly panelHeight?: number;
  /** The left margin in pixels, for long labels. */
  readonly left?: number;
  readonly layout?: Settings;
}

const GRID = "rgba(128,128,128,0.22)";
const [ROW_GAP, COLUMN_GAP, BOTTOM] = [84, 78, 50];

const axis = ([text, settings]: Axis): Settings => ({
  title: { text, standoff: 8 },
  gridcolor: GRID,
  linecolor: COLORS.grey,
  showline: true,
  zeroline: false,
  hoverformat: ",.5~r",
  exponentformat: "e",
  minexponent: 6,
  separatethousands: true,
  ...settings,
});

/** The number of rows that the legend takes. Plotly wraps one that is wider than the plot into equal columns. */
function legendRows({ data, layout }: Figure, room: number): number {
  const widths = layout.showlegend
    ? data.filter((trace) => trace.showlegend).map(({ name }) => 48 + 6.8 * String(name).length)
    : [];
  if (sum(widths) <= room) return 1;
  return Math.ceil(widths.length / Math.max(1, Math.floor(room / Math.max(...widths))));
}

/** The layout for a given width: as many columns as fit, with gaps that hold their labels, and room for the legend. */
export function fitted(drawing: Figure, width: number): Settings {
  const { layout } = drawing;
  if (!isOurs(drawing)) return { width, ...layout };
  const { rows, columns } = layout.grid as { rows: number; columns: number };
  const { l, r, t, b } = layout.margin as Record<string, number>;
  const pitch = ((layout.height as number) - t - b + ROW_GAP) / rows;
  const count = Object.keys(layout).filter((key) => key.startsWith("xaxis")).length;
  let across = columns;
  while (across > 1 && width / across < (columns > 2 ? 170 : 290)) across = Math.ceil(across / 2);
  const down = Math.ceil(count / across);
  const xgap = COLUMN_GAP / ((width - l - r + COLUMN_GAP) / across);
  const top = t + 20 * (legendRows(drawing, width - l - r) - 1);
  return {
    ...layout,
    width,
    height: down * pitch - ROW_GAP + top + b,
    margin: { l, r, t: top, b },
    grid: { rows: down, columns: across, pattern: "independent", xgap, ygap: ROW_GAP / pitch },
  };
}

/** The layout for a viewer that shows the figure alone, with its title and on white. */
export function standalone(drawing: Figure, width: number): Settings {
  const layout = fitted(drawing, width);
  if (!isOurs(drawing)) return layout;
  const { margin, legend } = layout as Record<string, Record<string, number>>;
  const room = drawing.title ? 32 : 0;
  const height = (layout.height as number) + room;
  return {
    title: { text: `<b>${label(drawing.title)}</b>`, font: { size: 14 }, x: 0.005, y: 1 - 10 / height, yanchor: "top" },
    ...layout,
    height,
    margin: { ...margin, t: margin.t + room },
    legend: { ...legend, y: 1 - room / height },
    paper_bgcolor: "#fff",
  };
}

const BLANK: Panel = { title: "Nothing to draw", x: ["", { visible: false }], y: ["", { visible: false }], traces: [] };

/** A Plotly figure with its panels in a grid. */
export function figure(title: string, panels: readonly Panel[], arrangement: Arrangement = {}): Figure {
  if (panels.length === 0) return figure(title, [BLANK], { panelHeight: 10, left: 8 });
  const columns = Math.min(arrangement.columns ?? 2, panels.length);
  const rows = Math.ceil(panels.length / columns);
  const suffix = (i: number): string => (i === 0 ? "" : String(i + 1));
  const named = new Set<unknown>([""]);
  const data = panels.flatMap(({ traces }, i) =>
    traces.map((trace) => {
      const showlegend = !named.has(trace.name);
      named.add(trace.name);
      return { showlegend, legendgroup: trace.name, ...trace, xaxis: `x${suffix(i)}`, yaxis: `y${suffix(i)}` };
    }),
  );
  const showlegend = named.size > 2 || (named.size > 1 && data.some(({ name }: Settings) => name === ""));
  const top = 12 + (showlegend ? 30 : 0) + (panels[0].title ? 22 : 0);
  const { panelHeight = panels.length > 2 ? 180 : 260, left = 64 } = arrangement;
  const layout = {
    meta: OURS,
    height: rows * (panelHeight + ROW_GAP) - ROW_GAP + top + BOTTOM,
    margin: { l: left, r: 24, t: top, b: BOTTOM },
    grid: { rows, columns, pattern: "independent" },
    font: { family: "system-ui, Helvetica, Arial, sans-serif", size: 12, color: "#333" },
    paper_bgcolor: "rgba(0,0,0,0)",
    plot_bgcolor: "rgba(0,0,0,0)",
    showlegend,
    legend: {
      orientation: "h",
      x: 0,
      xref: "container",
      y: 1,
      yref: "container",
      yanchor: "top",
      traceorder: "normal",
    },
    annotations: panels.flatMap(({ title: text }, i) =>
      text
        ? {
            text: `<b>${text}</b>`,
            xref: `x${suffix(i)} domain`,
            yref: `y${suffix(i)} domain`,
            x: 0,
            y: 1,
            xanchor: "left",
            yanchor: "bottom",
            yshift: 3,
            showarrow: false,
          }
        : [],
    ),
    ...Object.fromEntries(
      panels.flatMap(({ x, y }, i) => [
        [`xaxis${suffix(i)}`, axis(x)],
        [`yaxis${suffix(i)}`, axis(y)],
      ]),
    ),
    ...arrangement.layout,
  };
  return { title, data, layout };
}
