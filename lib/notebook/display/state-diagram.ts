// The diagram of a process of one's own: its states, and the rate of each shift between them. A model has no line, so each rate is
// its formula with that state's levels put in.

import { sum } from "../../core/common/lists";
import { type Edit, type ModelWithEdits, ownNamesOf } from "../../core/model/edits/edited-model";
import { isLevel } from "../../core/model/edits/process-edits";
import { compile, namesIn, type Tree } from "../../core/model/edits/tree";
import { statesOf } from "../../core/model/process/states";
import { INPUTS, SPELLINGS } from "../../core/model/quantities";
import { COLORS, type Figure, figure, label, line, points, type Settings } from "./figure";
import { formulaText } from "./formula-text";

/** More states than this would be too many to read. */
const MOST_STATES = 12;
/** A rate that is longer than this many characters is only named. */
const LONGEST_RATE = 30;

/** An operation with what is known worked out, and with no term that adds 0 or multiplies by 1. */
function simplified(tree: Exclude<Tree, number | string>): Tree {
  const [operation, a, b, c] = tree;
  if (operation === "if" && typeof a === "number") return a ? b : c;
  if (operation === "multiply" && (a === 0 || b === 0)) return 0;
  if (operation === "pow" && b === 0) return 1;
  if (operation === "multiply" && typeof b === "number" && typeof a !== "number") return simplified([operation, b, a]);
  if ((operation === "multiply" && a === 1) || (operation === "add" && a === 0)) return b;
  if (b === (["add", "subtract"].includes(operation) ? 0 : ["multiply", "divide", "pow"].includes(operation) ? 1 : NaN))
    return a;
  if (operation === "function" || namesIn(tree).length > 0 || tree.includes(Math.PI)) return tree;
  return tree.slice(1).every((operand) => typeof operand === "number") ? compile(tree, () => () => NaN)() : tree;
}

/** A machine's shift rate at some levels, as a formula. It is `undefined` if a function gives it. */
function rateAt(model: ModelWithEdits, machine: number, levels: readonly number[]): Tree | undefined {
  const own = ownNamesOf(model);
  let isKnown = true;
  /** `edits` are those that a name may stand for. In its own edit a name means the one before. */
  function at(tree: Tree, edits: readonly Edit[]): Tree {
    if (typeof tree === "object") return simplified([tree[0], ...tree.slice(1).map((operand) => at(operand, edits))]);
    if (typeof tree === "number") return tree;
    const name = own.includes(tree) ? tree : (SPELLINGS.get(tree) ?? tree);
    if (isLevel(name) && !own.includes(name)) return levels[Number(name.slice(1)) - 1];
    const edit = edits.findLast((each) => each.name === name);
    if (!edit || (edit.isNew && edit.value !== undefined)) return name;
    if (typeof edit.formula === "function") return ((isKnown = false), name);
    return at(
      edit.formula,
      edits.filter((each) => each !== edit),
    );
  }
  const rate = at(`λ${machine + 1}`, model.edits);
  return isKnown ? rate : undefined;
}

function rateText(rate: Tree | undefined, machine: number): string {
  const text = formulaText(rate ?? 0)
    .replaceAll(String(Math.PI), "π")
    .replace(/\d+\.\d{5,}/g, (number) => String(Number(Number(number).toPrecision(4))));
  return label(rate !== undefined && text.length <= LONGEST_RATE ? text : `λ${machine + 1} as edited`)
    .replace(/λ(\d+)/g, "λ<sub>$1</sub>")
    .replace(/\^([\d.]+)/g, "<sup>$1</sup>")
    .replaceAll(" * ", "·")
    .replaceAll(" / ", "/");
}

/** The top level of each machine, up to the last one that a model names. */
function topsIn(model: ModelWithEdits): number[] {
  const own = ownNamesOf(model);
  const names = [
    ...Object.keys(model.levels!),
    ...model.edits.flatMap(({ name, formula }) => [name, ...namesIn(formula)]),
  ];
  const numberOf = (name: string): number =>
    own.includes(name)
      ? 0
      : isLevel(name)
        ? Number(name.slice(1))
        : (INPUTS.get(SPELLINGS.get(name)!)?.machine ?? 0) + 1;
  // A function's names are known only from its source.
  const inFunctions = model.edits.flatMap(({ isFunction, text }) => (isFunction ? text.split(/[^\p{L}\w]+/u) : []));
  return Array.from(
    { length: Math.max(1, ...[...names, ...inFunctions].map(numberOf)) },
    (_, m) => model.levels![`x${m + 1}`] ?? 1,
  );
}

/** The diagram of a process's states, if it has only a few. Each column has one more shift than the one before. */
export function stateDiagram(model: ModelWithEdits): Figure | undefined {
  const tops = topsIn(model);
  if (tops.reduce((count, top) => count * (top + 1), 1) > MOST_STATES) return undefined;
  const { levels, strides } = statesOf(tops);
  const places = levels.map((state) => {
    const column = levels.filter((other) => sum(other) === sum(state));
    return [sum(state), (column.length - 1) / 2 - column.indexOf(state)];
  });
  const [arrows, rates]: Settings[][] = [[], []];
  levels.forEach((state, s) =>
    state.forEach((level, m) => {
      const rate = level < tops[m] ? rateAt(model, m, state) : 0;
      if (rate === 0) return;
      const [[x, y], [, yTo]] = [places[s], places[s + strides[m]]];
      const marker = { symbol: "arrow", angleref: "previous", size: [0, 11], standoff: 25, opacity: 1 };
      arrows.push(line("", [x, x + 1], [y, yTo], COLORS.grey, { mode: "lines+markers", marker, line: { width: 1.5 } }));
      // Where arrows cross at their middles, each rate stands nearer to its own start.
      const along = tops.length > 2 && sum(state) > 0 && sum(state) < sum(tops) - 1 ? 0.3 : 0.5;
      const place = { x: x + along, y: y + along * (yTo - y) };
      rates.push({
        ...place,
        text: rateText(rate, m),
        showarrow: false,
        bgcolor: "#f1f1f1",
        font: { color: "#222", size: 13 },
      });
    }),
  );
  const nodes = points(
    "",
    places.map(([x]) => x),
    places.map(([, y]) => y),
    COLORS.blue,
    "circle",
    {
      mode: "markers+text",
      text: levels.map((state) => state.join(", ")),
      textfont: { color: "#222" },
      marker: { size: 48, opacity: 1, color: levels.map((_, s) => (s > 0 ? COLORS.orange : COLORS.sky)) },
    },
  );
  const height = Math.max(...places.map(([, y]) => y));
  const hidden = (range: number[]): readonly [string, Settings] => ["", { visible: false, fixedrange: true, range }];
  const names = tops.map((_, m) => `x${m + 1}`).join(", ");
  return figure(
    `The ${tops.length > 1 ? "levels" : "level"} ${names}, and the rate of each shift. A true alarm restores every level to 0`,
    [{ x: hidden([-0.15, sum(tops) + 0.15]), y: hidden([-height - 0.35, height + 0.35]), traces: [...arrows, nodes] }],
    { left: 24, panelHeight: 70 + 190 * height, layout: { annotations: rates, hovermode: false } },
  );
}
