// The displays of `equations` and of an edited model, with each formula typeset.

import type { Edit, ModelWithEdits } from "../../core/model/edits/edit-model";
import type { Compiled } from "../../core/model/edits/formula";
import type { Equations, Source } from "../../core/model/equations";
import type { ModelName } from "../../core/model/line";
import { DEFINITIONS } from "../../core/model/paper/definitions";
import { AUXILIARY, NOTATION } from "../../core/model/paper/notation";
import type { DefinedName } from "../../core/model/paper/quantities";
import { MODEL_LABELS } from "./describe-evaluation";
import { escapeHtml, hourly, inCurrency, typed } from "./format";
import { formulaHtml, formulaText, mathHtml, symbolTex } from "./formula-tex";
import { type Column, column } from "./table";
import type { View } from "./view";

type Formula = Omit<Compiled, "compute">;

const ENTRIES = new Map<string, readonly string[]>(Object.entries({ ...NOTATION, ...AUXILIARY }));

/** The definition of a name after some edits. An input has none. */
const definitionOf = (name: string, base: ModelName, edits: readonly Edit[] = []): Formula | undefined =>
  edits.findLast((edit) => edit.name === name) ??
  (ENTRIES.has(name) ? { text: String(DEFINITIONS[base][name as DefinedName]), isFunction: true } : undefined);

const formulaColumn = (key: string, formulas: readonly (Formula | undefined)[]): Column => ({
  ...column(key, key),
  words: true,
  html: (row, i) =>
    `<div class="sp-formula">${formulas[i] ? formulaHtml(formulas[i]) : escapeHtml(String(row[key]))}</div>`,
});

const SYMBOL_COLUMN: Column = {
  ...column("symbol", "symbol"),
  words: true,
  html: ({ name }) => mathHtml(symbolTex(String(name))),
};

/** The view of `equations`: each quantity with its formula and its value. */
export function equationsView(values: Equations): View {
  const { model, edited, exactCostRate, currency } = values as Equations & Source;
  const editedNames = new Set(edited?.edits.map(({ name }) => name));
  const names = [...new Set([...Object.keys(NOTATION), ...editedNames])];
  const formulas = names.map((name) => model && definitionOf(name, model, edited?.edits));
  const rows = names.map((name, i) => {
    const [symbol = name, equation = "", unit = "", meaning = ""] = ENTRIES.get(name) ?? [];
    const value = values[name as keyof Equations];
    return {
      name,
      symbol,
      equation,
      value,
      unit: inCurrency(unit, currency),
      meaning,
      formula: formulas[i] ? formulaText(formulas[i]) : "",
    };
  });
  const nameColumn: Column = {
    ...column("name", "name"),
    words: true,
    marked: ({ name }) => editedNames.has(String(name)),
  };
  const formula = model ? [formulaColumn("formula", formulas)] : [];
  const notes = edited
    ? ["Edited names are marked. In its own edit, a name means the original."]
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
export function editedModelView({ name: title, base, edits }: ModelWithEdits): View {
  const originals = edits.map(({ name }, i) => definitionOf(name, base, edits.slice(0, i)));
  const rows = edits.map((edit, i) => ({
    name: edit.name,
    equation: ENTRIES.get(edit.name)?.[1] ?? "",
    symbol: ENTRIES.get(edit.name)?.[0] ?? edit.name,
    original: originals[i] ? formulaText(originals[i]) : edit.isNew ? "a new name" : "the line's input",
    edit: formulaText(edit),
  }));
  const columns = [
    "name",
    "equation",
    SYMBOL_COLUMN,
    formulaColumn("original", originals),
    formulaColumn("edit", edits),
  ];
  return {
    tables: [
      { title, rows, columns, notes: [`Based on: ${MODEL_LABELS[base]}. In its own edit, a name means the original.`] },
    ],
  };
}
