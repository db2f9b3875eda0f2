// Any rows or dataframe as a figure, in the manner of Plotly Express. This file also runs in the browser.

import type { Cell, Rows } from "../../analysis/rows";
import {
  currencyOf,
  groupRows,
  keyFor,
  noColumn,
  type Pivot,
  pivotOf,
  type TableInput,
  type Tabular,
  tabular,
} from "../../analysis/tabular";
import { LIMIT_NAMES, LIMITS } from "../../core/model/evaluate";
import { throwInvalid, SamplingPlanError } from "../../core/common/error";
import { DECISION_SYMBOLS, decisionNamed } from "../../core/scenario/plan";
import type { Limits } from "../../core/scenario/types";
import { checkInteger, checkKeys } from "../../core/scenario/validate";
import { type Scale, scaleOf } from "./axes";
import { COLORS, type Figure, figure, guide, label, type Panel, points, SERIES, type Settings } from "./figure";
import { inCurrency } from "./format";
import { type Curve, curveTraces, KINDS, mapTraces } from "./traces";

type Names = string | readonly string[];

/** The options of `plot`. */
export interface PlotOptions {
  /** The column along the horizontal axis. The default is the row labels, or else the first column. */
  readonly x?: string;
  /** The columns to draw, each in a panel of its own. The default is `costRate`, or else every column of numbers. */
  readonly y?: Names;
  /** Makes a map of this column over x and y. */
  readonly z?: string;
  /** A curve for each value of this column, or of these together. */
  readonly color?: Names;
  /** A panel for each value of this column. */
  readonly facet?: string;
  /** The kind of plot. The default suits the data: bars for names, points where x repeats, and otherwise lines. */
  readonly kind?: (typeof KINDS)[number] | (string & {});
  /** Draws every y in one panel. */
  readonly overlay?: boolean;
  /** The columns whose axes are logarithmic. */
  readonly log?: Names;
  /** Draws each limit across the panel of its measure. */
  readonly limits?: Limits;
  /** Other rows to mark, each set under its name. */
  readonly marks?: Readonly<Record<string, TableInput>>;
  /** Axis titles, by column. */
  readonly labels?: Readonly<Record<string, string>>;
  readonly title?: string;
  /** Heads the panels (a), (b) and so on, as the paper does. */
  readonly letters?: boolean;
  /** The currency, for rows that no longer name theirs. */
  readonly currency?: string;
  /** The number of panels side by side. The default is 2. */
  readonly columns?: number;
  /** The height of one panel, in pixels. */
  readonly height?: number;
}

const SYMBOL_TITLES: Readonly<Record<string, string>> = {
  LRCR: "LRCR ($/h)",
  AV: "AV",
  PReff: "PR_eff",
  PR_eff: "PR_eff",
  ATS: "ATS (h)",
};
const OPTIONS = "x y z color facet kind overlay log limits marks labels title letters currency columns height".split(
  " ",
);
const [MAX_ROWS, MAX_CURVES, MAX_PANELS] = [200_000, 40, 24];
/**
 * The symbols for a few marked points, which stand out. A whole series of marks is drawn open, so that the curves show
 * through.
 */
const FEW_MARKS = [
  [COLORS.green, "star"],
  [COLORS.red, "diamond"],
];
const OPEN_MARKS = ["circle-open", "x-thin-open", "diamond-open"];

/** The paper's symbols also find their columns, and the full names of N, r and h find those symbols. */
export function findKey(name: string, keys: readonly string[]): string | undefined {
  const decision = typeof name === "string" && decisionNamed(name);
  return [keyFor(name, keys), ...(decision ? [decision, DECISION_SYMBOLS[decision]] : [])].find((key) =>
    keys.includes(key),
  );
}

function split(rows: Rows, keys: readonly string[], most: number, option: string): Rows[] {
  const groups = groupRows(rows, keys);
  if (groups.length <= most) return groups;
  throw new SamplingPlanError(
    `${option} has ${groups.length} different values; the limit is ${Math.floor(most)}. Filter the rows, or make a map with z.`,
  );
}

/** A series, or a frame with one column, is drawn against its row labels. */
function withLabels(
  { keys, rows, labels = rows.map((_, i) => i), labelKey }: Tabular,
  { x, y }: PlotOptions,
): Pick<Tabular, "keys" | "rows"> {
  if (
    labelKey !== undefined ||
    keys.includes("index") ||
    !(x === "index" || (x === undefined && (keys.length === 1 || [y].flat().includes(keys[0]))))
  )
    return { keys, rows };
  return { keys: ["index", ...keys], rows: rows.map((row, i) => ({ index: labels[i], ...row })) };
}

/** A pivot as a row for each cell, with the options that make a map of those. */
function unpivoted(
  data: TableInput,
  { columns: x, values: z = "value", keys }: Pivot,
  options: PlotOptions,
): [Rows, PlotOptions] {
  const {
    rows,
    labelKey: y = "",
    keys: [, ...names],
  } = tabular(data);
  const cells = rows.flatMap((row) => names.map((name) => ({ [x]: keys[name], [y]: row[y], [z]: row[name] })));
  return [cells, { currency: currencyOf(data), ...options, x, y, z }];
}

interface Drawing {
  readonly title: string;
  readonly panels: readonly Panel[];
  readonly left?: number;
  readonly panelHeight?: number;
  readonly layout?: Settings;
}

/** What `plot` draws, for a figure that has other panels too. The columns and the axes' units are chosen to suit `among`, if that is given. */
export function drawingOf(data: TableInput, options: PlotOptions = {}, among?: Rows): Drawing {
  checkKeys("plot's options", options, OPTIONS);
  const pivot = pivotOf(data);
  const choosesCurves = [options.x, options.y, options.z, options.color, options.overlay].some(
    (each) => each !== undefined,
  );
  if (
    pivot &&
    !choosesCurves &&
    (options.kind ?? "contour") === "contour" &&
    tabular(data).rows.every((row) => Object.keys(pivot.keys).every((name) => typeof row[name] !== "string"))
  )
    return drawingOf(...unpivoted(data, pivot, options));
  const { kind, limits = {}, labels = {}, marks = {} } = options;
  if (kind !== undefined && !KINDS.some((each) => each === kind))
    throwInvalid("kind", kind, `one of ${KINDS.join(", ")}`);
  const labelled = (each: TableInput): Pick<Tabular, "keys" | "rows"> =>
    withLabels(tabular(each), kind === "histogram" ? { x: "" } : options);
  const own = labelled(data);
  const [{ rows }, { keys, rows: all }] = [own, among ? labelled(among) : own];
  if (rows.length === 0) throw new SamplingPlanError("There are no rows to plot.");
  checkInteger("The number of rows to plot", rows.length, 1, MAX_ROWS);
  const keysFor = (names: Names = []): string[] =>
    [names].flat().map((name) => findKey(name, keys) ?? noColumn(name, keys));
  for (const name of ["x", "z", "facet"] as const)
    if (Array.isArray(options[name])) throwInvalid(name, options[name], "one column's name");
  const [[x = keys[0]], [z], colors, facets, logs] = [
    options.x,
    options.z,
    options.color,
    options.facet,
    options.log,
  ].map(keysFor);
  if (z === undefined && kind === "contour") throwInvalid("z", z, "the column to draw contours of");

  const valuesOf = (key: string): Cell[] => all.map((row) => row[key]);
  const others = keys.filter(
    (key) => ![x, ...colors, ...facets].includes(key) && valuesOf(key).some((value) => typeof value === "number"),
  );
  if (options.y === undefined && z !== undefined) throwInvalid("y", undefined, "given for a map");
  const ys =
    kind === "histogram"
      ? [x]
      : options.y !== undefined
        ? keysFor(options.y)
        : others.includes("costRate")
          ? ["costRate"]
          : others;
  if (ys.length === 0 || ys.length > MAX_PANELS)
    throwInvalid("y", options.y, `from 1 to ${MAX_PANELS} of these columns: ${keys.join(", ")}`);
  const { overlay = options.y === undefined && ys.length > 1 } = options;

  const { currency = currencyOf(data) } = options;
  const scales = new Map<string, Scale>();
  const scale = (key: string): Scale => {
    // A measure that was asked for by the paper's symbol has that symbol on its axis.
    const symbol = [options.x, options.y, options.z]
      .flat()
      .find((name) => name && Object.hasOwn(SYMBOL_TITLES, name) && name !== key && findKey(name, keys) === key);
    const title =
      Object.entries(labels).find(([name]) => findKey(name, keys) === key)?.[1] ??
      (symbol && inCurrency(SYMBOL_TITLES[symbol], currency));
    return (
      scales.get(key) ??
      scales.set(key, scaleOf(key, valuesOf(key), { log: logs.includes(key), title, currency })).get(key)!
    );
  };
  const nameOf = (group: Rows, by: readonly string[]): string =>
    by.map((key) => scale(key).words(group[0][key])).join(", ");
  // Columns that share a panel share its axis, so they are drawn as they are held.
  const shared = (list: readonly string[]): Scale =>
    list.length === 1
      ? scale(list[0])
      : scaleOf("", list.flatMap(valuesOf), {
          log: list.some((key) => logs.includes(key)),
          title: labels[list[0]] ?? "",
        });
  const groupNames = split(rows, colors, MAX_CURVES, "color").map((group) => nameOf(group, colors));

  function marksOn(y: string, yScale: Scale): Settings[] {
    return Object.entries(marks).flatMap(([name, given], i) => {
      const marked = tabular(given);
      const [across, up] = [x, y].map((key) => findKey(key, marked.keys));
      if (across === undefined || up === undefined) return [];
      // If there is a set of marks for each curve, each takes its curve's colour.
      const rank = Object.keys(marks).length === groupNames.length && colors.length > 0 ? i : groupNames.length + i;
      const [color, symbol] =
        marked.rows.length <= 2 ? FEW_MARKS[i % 2] : [SERIES[rank % SERIES.length], OPEN_MARKS[i % 3]];
      return [
        points(
          label(name),
          marked.rows.map((row) => scale(x).place(row[across])),
          marked.rows.map((row) => yScale.place(row[up])),
          color,
          symbol,
        ),
      ];
    });
  }

  function limitOn(y: string): Settings[] {
    const limit = limits[LIMIT_NAMES.find((name) => LIMITS[name].measure === y)!];
    const places = rows.map((row) => scale(x).place(row[x])).filter((place) => place !== null);
    if (!scale(x).names) places.sort((a, b) => (a as number) - (b as number));
    return limit === undefined ? [] : [guide("Limit", [places[0], places.at(-1)!], [limit, limit])];
  }

  const parts = split(rows, facets, MAX_PANELS / (overlay ? 1 : ys.length), "facet");
  const panels = (overlay ? [ys] : ys.map((y) => [y])).flatMap((list) =>
    parts.map((part): Panel => {
      const [xScale, yScale] = [scale(x), shared(list)];
      const curves = list.flatMap((y, k) =>
        split(part, colors, MAX_CURVES, "color").map((group): Curve => ({
          name: [list.length > 1 && label(y), nameOf(group, colors)].filter(Boolean).join(", "),
          rank: k * groupNames.length + groupNames.indexOf(nameOf(group, colors)),
          x: group.map((row) => xScale.place(row[x])),
          y: group.map((row) => yScale.place(row[y])),
        })),
      );
      const drawn =
        z === undefined
          ? curveTraces(curves, list.length * groupNames.length, xScale, yScale, kind)
          : mapTraces(
              part,
              [x, list[0], z].map((key) => [key, scale(key)]),
              kind,
            );
      return {
        ...drawn,
        title: nameOf(part, facets) || undefined,
        traces: [...drawn.traces, ...list.flatMap(limitOn), ...list.flatMap((y) => marksOn(y, yScale))],
      };
    }),
  );

  const names = ys
    .filter((y) => kind !== "histogram" && scale(y).names)
    .flatMap((y) => [...new Set(valuesOf(y).map((value) => String(scale(y).place(value))))]);
  const longest = Math.max(...names.flatMap((name) => name.split("<br>")).map(({ length }) => length));
  const against =
    z !== undefined ? `${z} over ${x} and ${ys[0]}` : kind === "histogram" ? x : `${ys.join(", ")} against ${x}`;
  return {
    title: options.title ?? against,
    panels: options.letters
      ? panels.map((panel, i) => ({ ...panel, title: `(${String.fromCharCode(97 + i)}) ${panel.title ?? ""}`.trim() }))
      : panels,
    ...(names.length > 0 && {
      left: Math.min(210, 20 + 6.8 * longest),
      panelHeight: Math.min(1400, 30 + names.length * (22 + 10 * groupNames.length)),
    }),
    ...(z !== undefined && { panelHeight: 320, layout: { coloraxis: colorAxis(scale(z)) } }),
  };
}

const colorAxis = ({ title, settings }: Scale): Settings => ({
  colorscale: [
    [0, "#e4f1fa"],
    [1, COLORS.blue],
  ],
  colorbar: { title: { text: title, side: "top" }, thickness: 12, outlinewidth: 0, tickformat: settings.tickformat },
});

/** `plot`, with columns and units that suit some other rows. Figures that are drawn among the same rows can share their axes. */
export function plotAmong(among: Rows | undefined, data: TableInput, options: PlotOptions): Figure {
  const { title, panels, ...arrangement } = drawingOf(data, options, among);
  const { columns = arrangement.left ? 1 : 2, height } = options;
  checkInteger("columns", columns, 1, 6);
  if (height !== undefined) checkInteger("height", height, 40, 5000);
  return figure(title, panels, { ...arrangement, columns, panelHeight: height ?? arrangement.panelHeight });
}

/**
 * A figure of rows, a dataframe or a series.
 * @example plot(df, { x: "C_LP", y: ["costRate", "sampleSize"], color: "model" });
 * @example plot(df, { x: "h", y: "N", z: "costRate" });
 */
export function plot(data: TableInput, options: PlotOptions = {}): Figure {
  return plotAmong(undefined, data, options);
}
