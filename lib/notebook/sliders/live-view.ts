// What `interact` shows for some rows: a figure over the faint starting curves, and a table with its changes marked.

import type { Point } from "../../analysis/cases";
import type { Cell, Rows } from "../../analysis/rows";
import { groupRows, noColumn, tabular } from "../../analysis/tabular";
import type { Field, Setting } from "../../core/scenario/fields";
import { decisionNamed } from "../../core/scenario/plan";
import type { Figure } from "../display/figure";
import { findKey, plot, type PlotOptions } from "../display/plot";
import { type Column, layOut, type Table } from "../display/table";
import type { LiveSweep } from "./live-sweep";

/** One slider. Its values are in hours and fractions. */
export interface Slider {
  readonly name: string;
  readonly field: Field;
  readonly label: string;
  /** The starting value. There is none for a limit that is not set, or a decision that is optimised. */
  readonly start?: Setting;
  readonly range?: readonly [number, number];
}

/** All that the page is given. */
export interface Live {
  readonly sweep: LiveSweep;
  readonly sliders: readonly Slider[];
  readonly startRows: Rows;
  readonly title: string;
  readonly plot?: PlotOptions;
  readonly columns?: readonly string[];
  /** For each starting row, the row of the user's own to compare it with, if there is one. */
  readonly against?: readonly (Rows[number] | null)[];
}

/** The sliders' values by name. An empty box has `undefined`. */
export type Values = Readonly<Record<string, Setting | undefined>>;

/** The sliders' starting values. */
export const startOf = (sliders: readonly Slider[]): Values =>
  Object.fromEntries(sliders.map(({ name, start }) => [name, start]));

/** The sweep at some values of the sliders. An empty box removes a limit, and leaves a decision to the search. */
export function sweepAt(sweep: LiveSweep, values: Values): LiveSweep {
  const changes: Point = Object.fromEntries(
    Object.entries(values).flatMap(([name, value]) =>
      value === undefined && decisionNamed(name) ? [] : [[name, value ?? null]],
    ),
  );
  return { ...sweep, cases: sweep.cases.map((each) => ({ ...each, ...changes })) };
}

/** Gives the figure for some rows. A limit that is drawn follows its slider. */
export function liveFigure({ plot: options, sliders, startRows }: Live): (rows: Rows, values: Values) => Figure {
  const faint = plot(startRows, { ...options, marks: {}, limits: {} })
    .data.filter(({ type }) => type === "scatter")
    .map((trace) => ({ ...trace, opacity: 0.25, showlegend: false, hoverinfo: "skip" }));
  const onLimits = sliders.filter(({ field }) => field.path.startsWith("limits."));
  return (rows, values) => {
    const moved = Object.fromEntries(onLimits.map(({ name, field }) => [field.path.split(".")[1], values[name]]));
    const figure = plot(rows, { ...options, limits: options?.limits && { ...options.limits, ...moved } });
    return { ...figure, data: [...faint, ...figure.data] };
  };
}

/** Printed intervals have three decimals, so a smaller relative change than this is no change of plan. */
const SAME = 0.002;

const differs = (a: Cell | undefined, b: Cell | undefined): boolean =>
  typeof a === "number" && typeof b === "number" ? Math.abs(a - b) > SAME * Math.abs(b) : (a ?? null) !== (b ?? null);

const modelHeading = (model: Cell): string =>
  String(model).replace("paper-model-", "Model ").replace("exact", "Exact model");

/**
 * The table for some rows. Several models stand side by side, as in the paper, unless `model` is one of the columns. A decision
 * that has changed is marked, and any result that has changed has its earlier value above it.
 */
export function liveTable({ columns: names = [], startRows, against, sweep }: Live, rows: Rows): Table {
  const { keys } = tabular([...rows, ...startRows]);
  const inputs = new Set(Object.keys(sweep.cases[0]).concat(keys.slice(0, keys.indexOf("status"))));
  const chosen = names.map((name) => ({ name, key: findKey(name, keys) ?? noColumn(name, keys) }));
  const numbered: Rows = rows.map((row, at) => ({ ...row, $at: at }));
  const byModel = groupRows(numbered, names.includes("model") ? [] : ["model"]);
  const caseOf = (row: Rows[number]): string => JSON.stringify({ ...sweep.cases[row.$at as number], model: 0 });
  const isAligned = byModel.every((group) => String(group.map(caseOf)) === String(byModel[0].map(caseOf)));
  const groups = isAligned ? byModel : [numbered];
  const formats = layOut(
    { title: "", rows: [...rows], columns: chosen.map(({ key }) => key) },
    { whole: true },
  ).columns;

  function columnFor(j: number, group: Rows, heading?: string): Column {
    const [{ name, key }, format] = [chosen[j], formats[j]];
    const before = (i: number): Rows[number] | null => (against ?? startRows)[group[i].$at as number];
    const hasChanged = ({ i }: Rows[number]): boolean => {
      const earlier = before(i as number);
      return !inputs.has(key) && !!earlier && key in earlier && differs(group[i as number][key], earlier[key]);
    };
    return {
      ...format,
      heading: name,
      group: heading,
      text: ({ i }) => format.text(group[i as number]),
      above: (row) => (hasChanged(row) ? format.text(before(row.i as number)!) : ""),
      marked: (row) => !!decisionNamed(key) && hasChanged(row),
    };
  }
  const isShared = (j: number): boolean => groups.length === 1 || inputs.has(chosen[j].key);
  const all = [...chosen.keys()];
  const columns = [
    ...all.filter(isShared).map((j) => columnFor(j, groups[0])),
    ...groups.flatMap((group) =>
      all.filter((j) => !isShared(j)).map((j) => columnFor(j, group, modelHeading(group[0].model))),
    ),
  ];
  return {
    title: "",
    rows: groups[0].map((_, i) => ({ i })),
    columns,
    notes: groups[0].length > 7 ? [`${groups[0].length} rows in all.`] : [],
  };
}

/** In words, how many rows have no plan and why, and the first caution among the others. */
export function describeRows(rows: Rows): string[] {
  const groups = groupRows(
    rows.filter(({ message }) => message && !/^Breaks [\w, ]+\.$/.test(String(message))),
    ["message"],
  );
  return groups.slice(0, 2).map((group) => `${group.length} of ${rows.length} rows: ${group[0].message}`);
}
