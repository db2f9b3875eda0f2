// How a frame takes in its data. danfo reads row objects by position, shares rows between frames, guesses types from
// how the first values print, and lets a column called "mean" hide the method.

import { type Frame, isFrame, keyFor, type Label, SYMBOL_COLUMNS, tabular } from "../../analysis/tabular";
import { quote, throwInvalid, SamplingPlanError } from "../../core/common/error";
import { dtypeOf, forCallback, type Values } from "./cells";
import { defineColumn } from "./column-properties";
import { DataFrame, Series } from "./danfo";
import { install, positions, transposed } from "./parts";

interface Input {
  readonly data: unknown;
  readonly index?: readonly Label[];
  readonly columns?: readonly string[];
  readonly dtypes?: readonly string[];
}

function checkLabels(what: string, labels: readonly Label[], count: number): void {
  if (labels.length !== count) throwInvalid(`The number of ${what}s`, labels.length, String(count));
  const seen = new Set<Label>();
  for (const label of labels) {
    if (seen.has(label))
      throw new SamplingPlanError(`The ${what} ${quote(label)} is repeated; each must be different.`);
    seen.add(label);
  }
}

function load(self: Frame, data: Values, { index, columns, dtypes }: Input): void {
  const cells = Array.from(data, (row) =>
    self.$isSeries ? (row ?? null) : Array.from(Array.isArray(row) ? row : [row], (cell) => cell ?? null),
  );
  const width = self.$isSeries ? 1 : ((cells[0] as Values | undefined)?.length ?? columns?.length ?? 0);
  const uneven = self.$isSeries ? -1 : (cells as Values[]).findIndex((row) => row.length !== width);
  if (uneven >= 0) throwInvalid(`The length of row ${uneven}`, (cells[uneven] as Values).length, String(width));
  const names = [columns?.length ? columns : positions(width)].flat().map(String);
  checkLabels("column name", names, width);
  if (index) checkLabels("row label", index, cells.length);
  const lists = self.$isSeries ? [cells] : transposed(cells as Values[], width);
  const types = lists.map(dtypeOf).map((type, j) => (type === "int32" && dtypes?.[j] === "float32" ? "float32" : type));
  Object.assign(self, {
    $data: cells,
    $dataIncolumnFormat: self.$isSeries ? cells : lists,
    $index: index ? [...index] : positions(cells.length),
    $columns: names,
    $dtypes: types,
  });
}

install([DataFrame, Series], {
  loadArrayIntoNdframe(input: Input) {
    load(this, input.data as Values, input);
  },
  loadObjectIntoNdframe(input: Input) {
    if (Array.isArray(input.data)) {
      const { keys, rows } = tabular(input.data);
      const names = input.columns?.every((name) => keys.includes(name)) ? input.columns : keys;
      return load(
        this,
        rows.map((row) => names.map((key) => row[key])),
        { ...input, columns: input.columns ?? keys },
      );
    }
    const entries = Object.entries(input.data as Record<string, Values>);
    const length = entries[0]?.[1]?.length ?? 0;
    for (const [name, list] of entries) {
      if (!Array.isArray(list) || list.length !== length)
        throwInvalid(name, list, "a list as long as the other columns; a series has .values");
    }
    load(
      this,
      transposed(
        entries.map(([, list]) => list),
        length,
      ),
      { ...input, columns: input.columns ?? entries.map(([name]) => name) },
    );
  },
  $setValues(values: Values) {
    load(this, values, { data: values, index: this.index, columns: this.columns });
  },
});

install([DataFrame], {
  $setInternalColumnDataProperty() {
    for (const name of this.columns)
      defineColumn(
        this as DataFrame,
        name,
        (frame) => DataFrame.prototype.column.call(frame, name),
        (frame, values) => DataFrame.prototype.addColumn.call(frame, name, values as Series, { inplace: true }),
      );
  },
});

// `frame.saving = series` makes a column, as in pandas. Only a name that the frame does not have gets this far.
// So does one of the paper's symbols, such as `frame.LRCR`.
const otherColumns: ProxyHandler<object> = {
  get(target, name, frame: DataFrame) {
    const isSymbol =
      typeof name === "string" &&
      Object.hasOwn(SYMBOL_COLUMNS, name) &&
      Object.hasOwn(frame, "$data") &&
      keyFor(name, frame.columns) !== name;
    return isSymbol ? DataFrame.prototype.column.call(frame, name) : Reflect.get(target, name, frame);
  },
  set(target, name, value, frame: DataFrame) {
    if (
      typeof name !== "string" ||
      name.startsWith("$") ||
      !(
        Array.isArray(value) ||
        isFrame(value) ||
        value === null ||
        ["number", "string", "boolean"].includes(typeof value)
      ) ||
      !Object.hasOwn(frame, "$data")
    )
      return Reflect.set(target, name, value, frame);
    frame.addColumn(name, value as Series, { inplace: true });
    return true;
  },
};
Object.setPrototypeOf(
  DataFrame.prototype,
  new Proxy(Object.create(Object.getPrototypeOf(DataFrame.prototype)), otherColumns),
);

for (const { prototype } of [DataFrame, Series]) {
  Object.defineProperty(prototype, "tensor", {
    configurable: true,
    get(this: DataFrame): unknown {
      const { tensorOf } = require("./tensorflow") as typeof import("./tensorflow");
      const type = this.$isSeries ? this.dtypes[0].replace("boolean", "bool") : "float32";
      const values = this.$isSeries ? forCallback(this.values) : (this.values as Values[]).map(forCallback);
      return tensorOf(values, this.$isSeries ? [values.length] : this.shape, type);
    },
  });
}
