// Summaries, which reduce many values to one.

import type { Frame, Label } from "../../analysis/tabular";
import { throwInvalid, SamplingPlanError } from "../../core/common/error";
import {
  correlation,
  countsOf,
  extremeAt,
  FOR_TEXT,
  forCallback,
  identity,
  isNumeric,
  modes,
  quantileOf,
  SUMMARIES,
  type Values,
} from "./cells";
import { DataFrame, Series } from "./danfo";
import {
  frameOf,
  install,
  mapColumns,
  methodsFor,
  needNumbers,
  optionsOf,
  type Parts,
  partsOf,
  result,
  seriesOf,
  takeColumns,
  transposed,
  valuesFor,
  where,
} from "./parts";

const numericPart = (parts: Parts): Parts => takeColumns(parts, where(parts.columns, isNumeric));

/**
 * Summarises a frame or a series. danfo's default is one value for each row, and pandas' one for each column, so the
 * result's name says which.
 */
function summarize(self: Frame, method: string, summary: (values: Values) => unknown, axis: number = 1): unknown {
  const all = partsOf(self);
  const anyValues = method === "count" || method === "nUnique";
  if (self.$isSeries) return summary((FOR_TEXT.includes(method) ? all : needNumbers(method, all)).columns[0]);
  const parts = anyValues ? all : numericPart(all);
  if (axis === 0) return seriesOf({ index: parts.names, names: [method], columns: [parts.columns.map(summary)] });
  if (parts.names.length < all.names.length) {
    throw new SamplingPlanError(
      `${method}() goes across each row, and these rows hold text. For each column's, use ${method}({ axis: 0 }).`,
    );
  }
  const values = transposed(parts.columns, parts.index.length).map(summary);
  return seriesOf({ ...parts, names: [`${method} across each row`], columns: [values] });
}

const DESCRIPTION = {
  count: "count",
  mean: "mean",
  std: "std",
  min: "min",
  median: "median",
  max: "max",
  variance: "var",
};

install([DataFrame, Series], {
  ...methodsFor(
    SUMMARIES,
    (summary, method) =>
      function (options?: { axis?: 0 | 1; keep?: number } | number) {
        const { axis, keep } = optionsOf(
          method,
          typeof options === "number" ? { axis: options, keep: 0 } : options,
          "axis",
          "keep",
        );
        const pick = (values: Values): unknown => modes(values)[keep!] ?? summary(values);
        return summarize(this, method, method === "mode" && keep ? pick : summary, axis);
      },
  ),
  describe() {
    const parts = this.$isSeries ? needNumbers("describe", partsOf(this)) : numericPart(partsOf(this));
    const described = mapColumns(parts, (values) =>
      Object.values(DESCRIPTION).map((name) => Number(SUMMARIES[name](values))),
    );
    return result(this, { ...described, index: Object.keys(DESCRIPTION), indexName: undefined });
  },
});

install([DataFrame], {
  corr() {
    const { names, columns } = numericPart(partsOf(this));
    return frameOf({
      index: names,
      names,
      columns: columns.map((one) => columns.map((other) => correlation(one, other))),
    });
  },
  /** `change` gives one value or a whole list, for each row or, with `axis: 0`, each column. */
  apply(change: (values: Values) => unknown, options?: { axis?: 0 | 1 }) {
    if (typeof change !== "function") throwInvalid("What apply was given", change, "a function");
    const down = optionsOf("apply", options, "axis").axis === 0;
    const parts = mapColumns(partsOf(this), forCallback);
    const results = (down ? parts.columns : transposed(parts.columns, parts.index.length)).map((values) =>
      change([...values]),
    );
    if (!results.some(Array.isArray))
      return seriesOf({ ...(down ? { index: parts.names } : parts), names: ["0"], columns: [results] });
    const { length } = down ? parts.index : parts.names;
    if (!results.every((list) => Array.isArray(list) && list.length === length))
      throw new SamplingPlanError(`apply's function must give one value each time, or a list of ${length} each time.`);
    return frameOf({ ...parts, columns: down ? (results as Values[]) : transposed(results as Values[], length) });
  },
});

function extreme(self: Frame, least: boolean): number {
  const at = extremeAt(self.values, least);
  if (at < 0) throw new SamplingPlanError(`${self.columns[0]} has no values to choose from.`);
  return at;
}

/** A value as a row label, which is a number or a text. */
export const labelOf = (value: unknown): Label =>
  typeof identity(value) === "number" ? (identity(value) as number) : String(identity(value));

install([Series], {
  ...methodsFor(
    { argMin: true, argMax: false },
    (least) =>
      function () {
        return extreme(this, least);
      },
  ),
  ...methodsFor(
    { idxMin: true, idxMax: false },
    (least) =>
      function () {
        return this.index[extreme(this, least)];
      },
  ),
  corr(other: unknown) {
    const values = valuesFor("corr", this.index, other, true);
    if (!isNumeric(values)) throwInvalid("What corr was given", "text", "numbers");
    return correlation(needNumbers("corr", partsOf(this)).columns[0], values);
  },
  mode() {
    return modes(this.values);
  },
  quantile(share: number = 0.5) {
    if (typeof share !== "number" || !(share >= 0 && share <= 1)) throwInvalid("The quantile", share, "from 0 to 1");
    return quantileOf(needNumbers("quantile", partsOf(this)).columns[0], share);
  },
  unique() {
    return (this as Series).dropDuplicates().resetIndex();
  },
  valueCounts() {
    const counts = countsOf(this.values);
    const index = counts.map(([value]) => labelOf(value));
    return seriesOf({
      index,
      indexName: this.columns[0],
      names: ["count"],
      columns: [counts.map(([, count]) => count)],
    });
  },
});
