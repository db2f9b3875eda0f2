// The displays of `equations` and of an edited model, with each formula typeset.

import {
  decisionNamesOf,
  type Edit,
  impliedEdit,
  type ModelWithEdits,
  ownNamesOf,
} from "../../core/model/edits/edited-model";
import type { Source as Formula } from "../../core/model/edits/formula";
import type { Equations, Source } from "../../core/model/equations";
import type { ModelName } from "../../core/model/line";
import { namesIn, type Tree } from "../../core/model/edits/tree";
import { isClosedForm } from "../../core/model/names-on-line";
import { type Entry, NOTATION } from "../../core/model/notation";
import { ENTRIES } from "../../core/model/quantities";
import { MODEL_LABELS } from "./describe-evaluation";
import { escapeHtml, hourly, inCurrency, listed, typed } from "./format";
import { formulaHtml, symbolTex } from "./formula-tex";
import { formulaText } from "./formula-text";
import { mathHtml } from "./mathml";
import { paperFormula } from "./paper-formula";
import { stateDiagram } from "./state-diagram";
import { type Column, column } from "./table";
import type { View } from "./view";

/** What the library knows of a name, unless a model has taken that name for itself. */
const entryOf = (name: string, model?: ModelWithEdits): Entry | undefined =>
  model && ownNamesOf(model).includes(name) ? undefined : ENTRIES.get(name);

/** The defaults of a process that hold on any line. */
const OF_PROCESS = new Map<string, Tree>([
  ["alarm", ["subtract", 1, ["binomialCdf", "r", "N", "ps"]]],
  ["spacing", "h"],
]);

/** The definition of a name after some edits. An input has none. */
export function definitionOf(name: string, base: ModelName, edits: readonly Edit[] = []): Formula | undefined {
  const formula =
    OF_PROCESS.get(name) ??
    paperFormula(
      base,
      name,
      edits.flatMap(({ name, isNew }) => (isNew ? [] : name)),
    );
  const builtIn = formula === undefined ? formula : { formula, text: formulaText(formula), isFunction: false };
  return edits.findLast((edit) => edit.name === name) ?? builtIn;
}

/** A user's function is shown as its code. */
const definitionHtml = ({ formula, text }: Formula): string =>
  typeof formula === "function" ? `<code>${escapeHtml(text)}</code>` : formulaHtml(formula);

const formulaColumn = (key: string, formulas: readonly (Formula | undefined)[]): Column => ({
  ...column(key, key),
  words: true,
  html: (row, i) =>
    `<div class="sp-formula">${formulas[i] ? definitionHtml(formulas[i]) : escapeHtml(String(row[key]))}</div>`,
});

/** A column that typesets each row's `name`. */
export const SYMBOL_COLUMN: Column = {
  ...column("symbol", "symbol"),
  words: true,
  html: ({ name }) => mathHtml(symbolTex(String(name))),
};

/** The view of `equations`: each quantity with its formula and its value. */
export function equationsView(values: Equations): View {
  const { model, edited, exactCostRate, currency } = values as Equations & Source;
  const edits = edited?.edits.flatMap((edit) => [edit, impliedEdit(edited, edit.name) ?? []].flat());
  const editedNames = new Set(edits?.map(({ name }) => name));
  const decided = decisionNamesOf(edited).filter((name) => name in values);
  const names = [...new Set([...Object.keys(NOTATION), ...decided, ...editedNames])];
  const formulas = names.map((name) => model && definitionOf(name, model, edits));
  const rows = names.map((name, i) => {
    const [symbol = name, equation = "", unit = "", meaning = decided.includes(name) ? "A decision" : ""] =
      entryOf(name, edited) ?? [];
    const value = values[name as keyof Equations];
    return {
      name,
      symbol,
      equation,
      value,
      unit: inCurrency(unit, currency),
      meaning,
      formula: formulas[i]?.text ?? "",
    };
  });
  const nameColumn: Column = {
    ...column("name", "name"),
    words: true,
    marked: ({ name }) => editedNames.has(String(name)),
  };
  const formula = model ? [formulaColumn("formula", formulas)] : [];
  const notes = edited
    ? [
        "Edited names are marked. In its own edit, a name means the original.",
        "For short, the closed forms are shown through Qin, Qp1, Qp2, ARLs12 and B1 to B6. An edit of those reaches only what it does in the paper.",
      ]
    : exactCostRate === undefined || model === "exact"
      ? []
      : [
          `This model cuts the sum in (18) short, and gives ${hourly(values.LRCR, currency)}. The exact one, which evaluate uses, gives ${hourly(exactCostRate, currency)}; pass { model: "exact" } for that.`,
        ];
  const columns = [
    nameColumn,
    "equation",
    SYMBOL_COLUMN,
    ...formula,
    column("value", "value", (value) => typed(value, 6)),
    "unit",
    "meaning",
  ];
  return {
    tables: [
      {
        title: `The paper's quantities${model ? `: ${edited?.name ?? MODEL_LABELS[model]}` : ""}`,
        rows,
        columns,
        notes,
      },
    ],
  };
}

/** The view of an edited model: each edit beside the definition that it replaced. */
export function editedModelView(model: ModelWithEdits): View {
  const { name: title, base, edits, decisions = [] } = model;
  const originals = edits.map(({ name, isNew }, i) => {
    const original = isNew ? undefined : definitionOf(name, base, edits.slice(0, i));
    // A process of one's own has no closed forms. It counts what the paper writes in them.
    return model.levels && original && namesIn(original.formula).some(isClosedForm) ? undefined : original;
  });
  const inWords = ({ name, isNew }: Edit): string =>
    isNew
      ? "a new name"
      : name === "ps"
        ? "equation (1)"
        : ENTRIES.has(name)
          ? "its mean over a cycle"
          : "the line's input";
  const rows = edits.map((edit, i) => ({
    name: edit.name,
    equation: entryOf(edit.name, model)?.[1] ?? "",
    symbol: entryOf(edit.name, model)?.[0] ?? edit.name,
    original: originals[i]?.text ?? inWords(edit),
    edit: edit.text,
  }));
  const columns = [
    "name",
    "equation",
    SYMBOL_COLUMN,
    formulaColumn("original", originals),
    formulaColumn("edit", edits),
  ];
  const ranges = decisions.map(
    ({ name, from, to, step }) => `${name} from ${from} to ${to}${step ? ` in steps of ${step}` : ""}`,
  );
  const figure = model.levels && stateDiagram(model);
  const notes = [
    ...(ranges.length > 0 ? [`A search also decides ${listed(ranges)}.`] : []),
    ...Object.entries(model.levels ?? {}).flatMap(([name, top]) =>
      top > 1 ? `The level ${name} runs from 0 to ${top}.` : [],
    ),
    ...(figure ? ["The diagram ends with the last machine that the edits name. Any others shift as usual."] : []),
    `Based on: ${MODEL_LABELS[base]}. In its own edit, a name means the original.`,
  ];
  return { tables: [{ title, rows, columns, notes }], figure };
}
