// Adds, renames and transposes rows and columns.

import { keyFor } from "../../analysis/tabular";
import { type Frame, isFrame, type Label } from "../../analysis/tabular";
import { throwInvalid } from "../../core/common/error";
import { checkInteger, isRecord } from "../../core/scenario/validate";
import type { Values } from "./cells";
import { DataFrame, Series } from "./danfo";
import {
  columnAt,
  columnNamed,
  everyMatch,
  type InPlace,
  install,
  mapColumns,
  optionsOf,
  type Parts,
  partsOf,
  positions,
  result,
  takeColumns,
  transposed,
  valuesFor,
  where,
} from "./parts";
import { labelOf } from "./summarizing";

const inserted = (parts: Parts, at: number, name: string, values: Values): Parts => ({
  ...parts,
  names: parts.names.toSpliced(at, 0, name),
  columns: parts.columns.toSpliced(at, 0, values),
});

/** New rows as a list for each of a frame's columns. Another frame's columns are matched by name. */
function newColumns(self: Frame, rows: unknown): readonly Values[] {
  if (self.$isSeries) return [isFrame(rows) ? rows.values : [rows].flat()];
  if (isFrame(rows) && !rows.$isSeries) {
    if (rows.columns.length !== self.columns.length)
      throwInvalid("The number of columns to append", rows.columns.length, String(self.columns.length));
    return takeColumns(partsOf(rows), everyMatch("append", self.columns, rows.columns)).columns;
  }
  const list: Values = Array.isArray(rows) && Array.isArray(rows[0]) ? rows : [rows];
  return transposed(
    list.map((row) => valuesFor("append", self.columns, row)),
    self.columns.length,
  );
}

const { getDummies } = DataFrame.prototype;

install([DataFrame, Series], {
  append(rows: unknown, labels: Label | readonly Label[], options?: InPlace) {
    const [parts, added, index] = [partsOf(this), newColumns(this, rows), [labels ?? []].flat()];
    if (added.some(({ length }) => length !== index.length))
      throwInvalid("append's index", labels, "a new label for each new row");
    const longer = mapColumns(parts, (values, j) => [...values, ...added[j]]);
    return result(this, { ...longer, index: [...parts.index, ...index] }, optionsOf("append", options, "inplace"));
  },
  /** Labels that came from a column, as a pivot's do, become one again unless `drop` is set. */
  resetIndex(given?: InPlace & { drop?: boolean }) {
    const [parts, options] = [partsOf(this), optionsOf("resetIndex", given, "drop", "inplace")];
    const { index, indexName: name } = parts;
    const keep = !this.$isSeries && !options.drop && name !== undefined && !parts.names.includes(name);
    return result(
      this,
      { ...(keep ? inserted(parts, 0, name, index) : parts), index: positions(index.length), indexName: undefined },
      options,
    );
  },
  /** This calls danfo's own method, which drops the row labels. */
  getDummies(given: InPlace = {}) {
    const dummies = getDummies.call(this, { ...given, inplace: false });
    return result(
      this.$isSeries ? dummies : this,
      { ...partsOf(dummies), index: this.index, indexName: this.$indexName },
      given,
    );
  },
});

install([DataFrame], {
  addColumn(name: string, given: unknown, settings?: InPlace & { atIndex?: number | string }) {
    const [parts, options] = [partsOf(this), optionsOf("addColumn", settings, "atIndex", "inplace")];
    if (typeof name !== "string" || name === "") throwInvalid("The column's name", name, "a text");
    const values = valuesFor("addColumn", parts.index, given, true);
    if (parts.names.includes(name))
      return result(this, { ...parts, columns: parts.columns.with(columnAt(parts, name), values) }, options);
    const { atIndex = parts.names.length } = options;
    const at = typeof atIndex === "string" ? columnAt(parts, atIndex) : atIndex;
    checkInteger("atIndex", at, 0, parts.names.length);
    return result(this, inserted(parts, at, name, values), options);
  },
  rename(names: Readonly<Record<string, Label>>, given?: InPlace & { axis?: 0 | 1 }) {
    const [parts, options] = [partsOf(this), optionsOf("rename", given, "axis", "inplace")];
    if (!isRecord(names) || Object.values(names).some(isRecord))
      throwInvalid("What rename was given", names, 'an object such as { costRate: "cost" }');
    const bySymbol = Object.entries(names).map(
      ([name, to]) => [options.axis === 0 ? name : keyFor(name, parts.names), to] as const,
    );
    const newNames = new Map([...bySymbol, ...Object.entries(names)]);
    const renamed = (label: Label): Label => (newNames.has(String(label)) ? newNames.get(String(label))! : label);
    return result(
      this,
      options.axis === 0
        ? { ...parts, index: parts.index.map(renamed) }
        : { ...parts, names: parts.names.map((name) => String(renamed(name))) },
      options,
    );
  },
  setIndex(given: string | (InPlace & { index?: readonly Label[]; column?: string; drop?: boolean })) {
    const parts = partsOf(this);
    const options = optionsOf(
      "setIndex",
      typeof given === "string" ? { column: given, drop: true } : given,
      "index",
      "column",
      "drop",
      "inplace",
    );
    const { drop } = options;
    const column = options.column && keyFor(options.column, parts.names);
    const index = (
      column === undefined ? valuesFor("setIndex", parts.index, options.index) : columnNamed(parts, column)
    ).map(labelOf);
    const kept = takeColumns(
      parts,
      where(parts.names, (name) => !drop || name !== column),
    );
    return result(this, { ...kept, index, indexName: column }, options);
  },
  transpose(options?: InPlace) {
    const turned = { index: this.columns, names: this.index.map(String), columns: this.values as Values[] };
    return result(this, turned, optionsOf("transpose", options, "inplace"));
  },
});

Object.defineProperty(DataFrame.prototype, "T", {
  get(this: DataFrame) {
    return this.transpose();
  },
});
