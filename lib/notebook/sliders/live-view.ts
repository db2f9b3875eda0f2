// What `interact` shows for some rows: a figure over the faint starting curves, and a table with its changes marked.

import { BEST_FOUND, type Cell, DOUBTS, doubtsIn, type Rows } from "../../analysis/rows";
import { groupRows, noColumn, tabular } from "../../analysis/tabular";
import { isLimit } from "../../core/scenario/fields";
import { decisionNamed } from "../../core/scenario/plan";
import { modelHeading } from "../display/describe-evaluation";
import type { Figure } from "../display/figure";
import { findKey, plotAmong } from "../display/plot";
import { type Column, layOut, type Table } from "../display/table";
import { type Live, ownDecisionsIn, type Values } from "./live";
import { inReadersWords } from "./problems";

/** Rows in which a decision with a slider has its value under the slider's name, whether it was held or optimised. */
function withDecisions({ sliders }: Live, rows: Rows): Rows {
  const decisions = sliders.filter(({ decision }) => decision);
  return rows.map((row) => ({
    ...row,
    ...Object.fromEntries(decisions.map(({ name, decision }) => [name, row[name] ?? row[decision!] ?? null])),
  }));
}

/** The figure for some rows. It has the columns and units of the starting rows, and a limit that is drawn follows its slider. */
export function liveFigure(live: Live, present: Rows, values: Values): Figure {
  const { plot: options, sliders } = live;
  const [start, rows] = [live.startRows, present].map((each) => withDecisions(live, each));
  const all = [...start, ...rows];
  const faint = plotAmong(all, start, { ...options, marks: {}, limits: {} })
    .data.filter(({ type }) => type === "scatter")
    .map((trace) => ({ ...trace, opacity: 0.25, showlegend: false, hoverinfo: "skip" }));
  const moved = sliders.flatMap(({ name, scale: { field } }) =>
    isLimit(field) ? [[field.path.split(".")[1], values[name]]] : [],
  );
  const figure = plotAmong(all, rows, {
    ...options,
    limits: options?.limits && { ...options.limits, ...Object.fromEntries(moved) },
  });
  return { ...figure, data: [...faint, ...figure.data] };
}

/** Printed intervals have three decimals, so a smaller relative change than this is no change of plan. */
const SAME = 0.002;

const differs = (a: Cell | undefined, b: Cell | undefined): boolean =>
  typeof a === "number" && typeof b === "number" ? Math.abs(a - b) > SAME * Math.abs(b) : (a ?? null) !== (b ?? null);

/** The note that says what the second number in a cell is. */
function describeEarlier({ against }: Live): string {
  const found = against?.rows.filter(Boolean).length ?? 0;
  const fallback = found < (against?.rows.length ?? 0) ? ", or the starting value in a row that has none," : "";
  const earlier = found > 0 ? `${against!.noun}${fallback || ","}` : "the starting value,";
  return `Where a cell has two numbers, the first is ${earlier} and the second is the result now. A decision that differs is marked.`;
}

/**
 * The table for some rows, of which the first `solved` are up to date. Several models stand side by side, as in the paper, unless
 * `model` is one of the columns. A decision that has changed is marked, and any result that has changed has its earlier value above it.
 */
export function liveTable(live: Live, present: Rows, solved: number = present.length): Table {
  const { columns: names = [], against, sweep, sliders } = live;
  const [startRows, rows] = [live.startRows, present].map((each) => withDecisions(live, each));
  const { keys } = tabular([...startRows, ...rows]);
  const inputs = new Set(keys.slice(0, keys.indexOf("status")));
  for (const { name, decision } of sliders) if (decision) inputs.delete(name);
  const decided = ownDecisionsIn(sweep).map(({ name }) => name);
  const chosen = names.map((name) => ({ name, key: findKey(name, keys) ?? noColumn(name, keys) }));
  const earlierRows = startRows.map((row, at) => {
    const reference = against?.rows[at];
    if (!reference) return row;
    // A reference row may hold a column under another of its names.
    const own = chosen.map(({ key }) => [key, findKey(key, Object.keys(reference))]);
    return Object.fromEntries(own.flatMap(([key, name]) => (name ? [[key, reference[name]]] : [])));
  });

  // A rewritten formula may rename a model, so the rows are grouped by the models that they started with.
  const places: Rows = startRows.map(({ model }, at) => ({ model, at }));
  const byModel = groupRows(places, names.includes("model") ? [] : ["model"]).map((group) =>
    group.map(({ at }) => at as number),
  );
  const casesOf = (group: readonly number[]): string =>
    JSON.stringify(group.map((at) => ({ ...sweep.cases[at], model: 0 })));
  const groups = byModel.every((group) => casesOf(group) === casesOf(byModel[0])) ? byModel : [[...rows.keys()]];
  // Each column has the digits that any of its values needs, so it never has fewer than at the start.
  const all = [...startRows, ...earlierRows, ...rows];
  const formats = layOut({ title: "", rows: all, columns: chosen.map(({ key }) => key) }, { whole: true }).columns;

  function columnFor(j: number, group: readonly number[], heading?: string): Column {
    const [{ name, key }, format] = [chosen[j], formats[j]];
    const at = ({ i }: Rows[number]): number => group[i as number];
    const hasChanged = (line: Rows[number]): boolean =>
      !inputs.has(key) && key in earlierRows[at(line)] && differs(rows[at(line)][key], earlierRows[at(line)][key]);
    return {
      ...format,
      heading: name,
      group: heading,
      text: (line) => format.text(rows[at(line)]),
      above: (line) => (hasChanged(line) ? format.text(earlierRows[at(line)]) : ""),
      marked: (line) => (!!decisionNamed(key) || decided.includes(key)) && hasChanged(line),
    };
  }
  const isShared = (j: number): boolean => groups.length === 1 || inputs.has(chosen[j].key);
  const positions = [...chosen.keys()];
  const columns = [
    ...positions.filter(isShared).map((j) => columnFor(j, groups[0])),
    ...groups.flatMap((group) =>
      positions.filter((j) => !isShared(j)).map((j) => columnFor(j, group, modelHeading(String(rows[group[0]].model)))),
    ),
  ];
  return {
    title: "",
    rows: groups[0].map((_, i) => ({ i })),
    columns,
    notes: [...(groups[0].length > 7 ? [`${groups[0].length} rows in all.`] : []), describeEarlier(live)],
    isStale: (i) => groups.some((group) => group[i] >= solved),
  };
}

/** The warnings to show above some rows, where their numbers may be wrong. */
export const describeDoubts = (rows: Rows): string[] =>
  doubtsIn(rows).map(({ count, message }) => `${count} of ${rows.length} rows: ${message}`);

/** In words, how many rows have no plan and why, the first caution among the others, and whether the search had no proof. */
export function describeRows(rows: Rows): string[] {
  const withoutDoubts = (message: string): string => DOUBTS.reduce((rest, words) => rest.split(words)[0], message);
  const messages = rows.map(({ message }) => ({
    message: withoutDoubts(String(message)).replace(BEST_FOUND, "").trim(),
  }));
  const groups = groupRows(
    messages.filter(({ message }) => message && !/^Breaks [\w, ]+\.$/.test(message)),
    ["message"],
  );
  const isUnproven = rows.some(({ message }) => String(message).includes(BEST_FOUND));
  return [
    ...groups
      .slice(0, 2)
      .map((group) => `${group.length} of ${rows.length} rows: ${inReadersWords(String(group[0].message))}`),
    ...(isUnproven
      ? ["With an edit or an objective of your own, a plan is the best found, with no proof that it is optimal."]
      : []),
  ];
}
