// danfojs-node's DataFrame and Series, with most methods overridden to mean what pandas means. docs/dataframes.md lists
// what is different.

import "./storage";
import "./selecting";
import "./calculating";
import "./summarizing";
import "./reshaping";
import "./groups";
import "./exporting";
import { concat, type MergeOptions } from "./joining";
import "./usage-errors";
import type { Row } from "../../analysis/rows";
import { currencyOf, isFrame, type Label, SWEPT_ON, type TableInput, tabular } from "../../analysis/tabular";
import type { Figure } from "../display/figure";
import type { PlotOptions } from "../display/plot";
import { DataFrame, Series } from "./danfo";
import type { FileOptions } from "./exporting";
import type { Groups, PivotOptions } from "./groups";
import type { InPlace } from "./parts";

export { concat, DataFrame, Series };

type Names = string | readonly string[];
type Value = string | number | boolean | null;
type Operand = Value | Series | readonly Value[];
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- danfo types every column that is read as a property so.
type Untyped = any;
/** A column may have the name of a method, and is then reached by that name too. */
type Column = Series & { readonly values: Untyped };

/** What the overridden classes take and give beyond danfo's own declarations. */
declare module "danfojs-node/dist/danfojs-base/core/frame" {
  export default interface DataFrame {
    sortValues(by: Names, options?: InPlace & { ascending?: boolean | readonly boolean[] }): DataFrame;
    dropNa(options?: InPlace & { axis?: 0 | 1; subset?: Names }): DataFrame;
    dropDuplicates(options?: InPlace & { keep?: string; subset?: Names }): DataFrame;
    addColumn(name: string, values: Operand, options?: InPlace & { atIndex?: number | string }): DataFrame;
    setIndex(column: string): DataFrame;
    resetIndex(options?: InPlace & { drop?: boolean }): DataFrame;
    diff(): DataFrame;
    pctChange(): DataFrame;
    tail(rows?: number): DataFrame;
    /** Moves the values down by `rows`, 1 by default, with gaps above. This is the way to lag a column. */
    get shift(): ((rows?: number) => DataFrame) & Column;
    set shift(values: Untyped);
    /**
     * Joins another table on key columns, as a database does.
     * @example df.merge([{ C_LP: 3, note: "today" }], { on: "C_LP", how: "left" });
     */
    get merge(): ((other: TableInput, options?: MergeOptions) => DataFrame) & Column;
    set merge(values: Untyped);
    /** Pearson's correlation between each two columns of numbers, over the rows that have both. */
    get corr(): (() => DataFrame) & Column;
    set corr(values: Untyped);
    groupby(keys: Names): Groups;
    /**
     * Reshapes the rows into a table with one row for each `index` and one column for each value of `columns`.
     * @example df.pivot({ index: "C_LP", columns: "model", values: "costRate" });
     */
    pivot(options: PivotOptions): DataFrame;
    plot(options?: PlotOptions): Figure;
    /** A plain object for each row. */
    toRows(): Row[];
    toCSV(options?: FileOptions & { sep?: string; header?: boolean }): string;
  }
}

declare module "danfojs-node/dist/danfojs-base/core/series" {
  export default interface Series {
    loc(rows: Series): Series;
    query(mask: Series | readonly boolean[]): Series;
    at(label: Label): Value;
    eq(other: Operand): Series;
    ne(other: Operand): Series;
    lt(other: Operand): Series;
    le(other: Operand): Series;
    gt(other: Operand): Series;
    ge(other: Operand): Series;
    not(): Series;
    /** Whether each value lies between `low` and `high`, both included. */
    between(low: number | string, high: number | string): Series;
    isIn(values: readonly Value[]): Series;
    diff(rows?: number): Series;
    pctChange(rows?: number): Series;
    /** Moves the values down by `rows`, 1 by default, with gaps above. This is the way to lag a series. */
    shift(rows?: number): Series;
    corr(other: Series | readonly Value[]): number;
    quantile(share?: number): number;
    /** The label of the least value. `argMin` gives its position. */
    idxMin(): Label;
    idxMax(): Label;
    sortIndex(options?: InPlace & { ascending?: boolean }): Series;
    plot(options?: PlotOptions): Figure;
    toRows(): Row[];
  }
}

/**
 * Turns rows into a DataFrame. A row with no plan has gaps in the plan's columns.
 * @example toDataFrame(await sweep(line, { C_LP: [1, 2, 3] })).sortValues("costRate");
 */
export function toDataFrame(data: TableInput): DataFrame {
  const { keys, rows, labels } = tabular(data);
  const frame = new DataFrame(
    rows.map((row) => keys.map((key) => row[key])),
    { columns: [...keys] },
  );
  Object.assign(frame, { $currency: currencyOf(data) }, isFrame(data) && data.$symbols && { $symbols: data.$symbols });
  SWEPT_ON.set(frame, SWEPT_ON.get(data));
  return isFrame(data) && labels ? frame.setIndex({ index: [...labels] }) : frame;
}
