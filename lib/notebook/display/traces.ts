// The traces of one panel of `plot`.

import type { Rows } from "../../analysis/rows";
import { SamplingPlanError } from "../../core/common/error";
import type { Scale } from "./axes";
import { type Axis, COLORS, line, NAMES_DOWN, type Panel, points, SERIES, type Settings, type Values } from "./figure";
import { quantityOf } from "./quantities";

/** The kinds of chart that `plot` draws. */
export const KINDS = ["line", "scatter", "bar", "histogram", "contour"] as const;

/** One group's points in a panel. */
export interface Curve {
  readonly name: string;
  /** The curve's position among all those of the figure, so that it has one colour in every panel. */
  readonly rank: number;
  readonly x: Values;
  readonly y: Values;
}

const SYMBOLS = ["circle", "square", "diamond", "triangle-up", "x", "cross", "triangle-down"];

/** A curve's colour. Past the palette's end, hues run from blue to red in the curves' order. */
const colorOf = (rank: number, count: number): string =>
  count <= SERIES.length ? SERIES[rank] : `hsl(${Math.round(240 - (240 * rank) / (count - 1))},70%,45%)`;

const axisOf = ({ title, settings }: Scale, more: Settings = {}): Axis => [title, { ...settings, ...more }];

const present = (values: Values): Values => values.filter((value) => value !== null);
const repeats = (values: Values): boolean => new Set(present(values)).size < present(values).length;

/** The traces of a panel's curves. `count` is the number of curves in the whole figure. */
export function curveTraces(curves: readonly Curve[], count: number, x: Scale, y: Scale, chosen?: string): Panel {
  // A line through repeated x values would zigzag, and bars would hide one another.
  const repeated = curves.some((curve) => repeats(y.names ? curve.y : curve.x));
  const kind = chosen ?? (repeated ? "scatter" : x.names !== y.names ? "bar" : x.names ? "scatter" : "line");
  if (kind === "bar" && repeated)
    throw new SamplingPlanError("Two rows would share one bar. Tell them apart with color or facet.");

  const traces = curves.map(({ name, rank, ...curve }): Settings => {
    const color = colorOf(rank, count);
    if (kind === "histogram") return { type: "histogram", name, x: curve.x, nbinsx: 30, marker: { color } };
    if (kind === "bar") return { type: "bar", orientation: y.names ? "h" : "v", name, ...curve, marker: { color } };
    if (kind === "scatter") return points(name, curve.x, curve.y, color, SYMBOLS[rank % SYMBOLS.length]);
    const order = curve.x.flatMap((place, i) => (place === null ? [] : i));
    if (!x.names) order.sort((a, b) => (curve.x[a] as number) - (curve.x[b] as number));
    return line(
      name,
      order.map((i) => curve.x[i]),
      order.map((i) => curve.y[i]),
      color,
      {
        mode: order.length > 40 ? "lines" : "lines+markers",
        // Two curves often coincide, and this keeps both in sight.
        ...(count === 2 &&
          rank === 1 && { line: { dash: "dot", width: 3 }, marker: { symbol: "square-open", size: 7 } }),
      },
    );
  });
  if (kind === "histogram") return { x: axisOf(x), y: ["Count"], traces };
  return { x: axisOf(x), y: y.names ? ["", NAMES_DOWN] : axisOf(y), traces };
}

/** The traces of a map. If only some rows are `feasible`, those are dotted. */
export function mapTraces(
  rows: Rows,
  columns: readonly (readonly [key: string, scale: Scale])[],
  kind?: string,
): Panel {
  const [[xKey, x], [yKey, y], [zKey, z]] = columns;
  if (z.names) throw new SamplingPlanError(`z must be a column of numbers, and ${zKey} holds text.`);
  const placed = rows.map((row) => columns.map(([key, scale]) => scale.place(row[key])));
  const [xs, ys] = [x, y].map((scale, k) => {
    const places = [...new Set(present(placed.map((point) => point[k])))];
    return new Map(
      (scale.names ? places : places.sort((a, b) => (a as number) - (b as number))).map((place, i) => [place, i]),
    );
  });
  if (xs.size * ys.size > 1e6)
    throw new SamplingPlanError(`A map needs a grid, and ${xKey} by ${yKey} would have over a million cells.`);
  const cells = Array.from(ys, () => Array.from(xs, (): Values[number] | undefined => undefined));
  for (const [across, up, value] of placed.filter(([across, up]) => across !== null && up !== null)) {
    if (cells[ys.get(up)!][xs.get(across)!] !== undefined)
      throw new SamplingPlanError(
        `Two rows have ${xKey} = ${across} and ${yKey} = ${up}. Filter them, or tell them apart with facet.`,
      );
    cells[ys.get(up)!][xs.get(across)!] = value;
  }
  const map = {
    name: "",
    x: [...xs.keys()],
    y: [...ys.keys()],
    z: cells.map((row) => row.map((value) => value ?? null)),
    coloraxis: "coloraxis",
    hoverongaps: false,
    hovertemplate: `${x.title}: %{x}<br>${y.title}: %{y}<br>${z.title}: %{z:${z.settings.hoverformat ?? ",.5~r"}}<extra></extra>`,
    ...(kind === "contour"
      ? { type: "contour", ncontours: 18, line: { width: 0.5, color: "#fff" } }
      : { type: "heatmap" }),
  };
  const allowed = placed.filter((_, i) => rows[i].feasible === true);
  const mixed = allowed.length > 0 && rows.some((row) => row.feasible === false && row[zKey] !== null);
  const dots = points(
    "Meets the limits",
    allowed.map((point) => point[0]),
    allowed.map((point) => point[1]),
    COLORS.orange,
    "circle",
    { hoverinfo: "skip", marker: { size: 5 } },
  );
  // An empty cell would look like the lightest colour, which is the cheapest.
  const empty = placed.filter(([across, up, value]) => across !== null && up !== null && value === null);
  const crosses = points(
    quantityOf(zKey) || rows.some(({ status }) => status) ? "No plan" : "No value",
    empty.map((point) => point[0]),
    empty.map((point) => point[1]),
    COLORS.red,
    "x-thin-open",
    { hoverinfo: "name" },
  );
  // Dots would otherwise widen the axes past the map's edge.
  const edges = (scale: Scale, places: Values): Settings => {
    if (scale.names || scale.settings.type === "log" || places.length < 2) return { showgrid: false };
    const [first, second, nextToLast, last] = [0, 1, -2, -1].map((i) => places.at(i) as number);
    const overhang = kind === "contour" ? 0 : 0.5;
    return {
      showgrid: false,
      ...(places.length <= 6 && { tickvals: places }),
      range: [first - overhang * (second - first), last + overhang * (last - nextToLast)],
    };
  };
  return {
    x: axisOf(x, edges(x, map.x)),
    y: axisOf(y, edges(y, map.y)),
    traces: [map, ...(mixed ? [dots] : []), ...(empty.length > 0 ? [crosses] : [])],
  };
}
