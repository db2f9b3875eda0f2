// Groups and pivots. danfo's groups merge keys that print alike, and count gaps as values.

import type { Cell } from "../../analysis/rows";
import { type Frame, keyFor, SYMBOL_COLUMNS } from "../../analysis/tabular";
import { typed } from "../display/format";
import { quote, throwInvalid, SamplingPlanError } from "../../core/common/error";
import { checkKeys, isRecord } from "../../core/scenario/validate";
import { groupsOf } from "../../core/common/lists";
import { compare, CUMULATIVE, dtypeOf, FOR_TEXT, identity, isNumeric, shifted, SUMMARIES, type Values } from "./cells";
import { defineColumn } from "./column-properties";
import { DataFrame, type Series } from "./danfo";
import {
  columnAt,
  columnNamed,
  frameOf,
  install,
  needNumbers,
  type Parts,
  partsOf,
  takeColumns,
  takeRows,
  transposed,
} from "./parts";
import { rowKey } from "./selecting";
import { labelOf } from "./summarizing";

interface Group {
  readonly key: Values;
  readonly rows: number[];
}

/**
 * Groups rows by their keys. Numbers rise, texts keep the order in which they first appear, and gaps form the last
 * group.
 */
function sortedGroups(keys: readonly Values[]): Group[] {
  const byRow = transposed(keys, keys[0].length);
  const groups = [...groupsOf(byRow.keys(), (i) => rowKey(byRow[i])).values()].map((rows) => ({
    key: byRow[rows[0]],
    rows,
  }));
  const orders = keys.map((values) => new Map([...new Set(values)].map((value, i) => [value, i])));
  const rank = (value: unknown, k: number): unknown => (typeof value === "string" ? orders[k].get(value) : value);
  return groups.sort((a, b) =>
    a.key.reduce<number>((order, value, k) => order || compare(rank(value, k), rank(b.key[k], k)), 0),
  );
}

const FOR_EACH_ROW = new Map<string, (values: Values) => Values>([
  ...Object.entries(CUMULATIVE).map(([name, accumulate]) => [name.toLowerCase(), accumulate] as const),
  ["shift", (values) => shifted(values, 1)],
]);
const OPERATIONS = new Map<string, (values: Values) => Values>([
  ...Object.entries(SUMMARIES).map(
    ([name, summary]) => [name.toLowerCase(), (values: Values) => [summary(values)]] as const,
  ),
  ...FOR_EACH_ROW,
]);

function operationOn(parts: Parts, column: string, name: string): (values: Values) => Values {
  const operation =
    OPERATIONS.get(String(name).toLowerCase()) ??
    throwInvalid("The operation", name, `one of ${[...OPERATIONS.keys()].join(", ")}`);
  if (!FOR_TEXT.some((each) => each.toLowerCase() === name.toLowerCase()))
    needNumbers(name, takeColumns(parts, [columnAt(parts, column)]));
  return operation;
}

/**
 * A frame's rows in groups. A result has the keys first, then a column such as `costRate_mean` for each that was asked
 * for.
 */
export class Groups {
  /** A column's name chooses it, as in `df.groupby("model").costRate.mean()`. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- As on danfo's DataFrame.
  [column: string]: any;

  readonly #parts: Parts;
  readonly #keys: readonly string[];
  readonly #chosen?: readonly string[];
  readonly #groups: readonly Group[];

  /** @internal */
  constructor(parts: Parts, keys: readonly string[], chosen?: readonly string[]) {
    [this.#parts, this.#keys, this.#chosen] = [parts, keys, chosen];
    this.#groups = sortedGroups(keys.map((key) => columnNamed(parts, key)));
    const symbols = Object.keys(SYMBOL_COLUMNS).filter((symbol) => keyFor(symbol, parts.names) !== symbol);
    for (const name of [...parts.names, ...symbols])
      defineColumn(this, name, () => Groups.prototype.col.call(this, name));
    for (const [name, get] of Object.entries(this.#asInDanfo()))
      if (!(name in this)) Object.defineProperty(this, name, { get });
  }

  /** The same groups, with only these columns. */
  col(names?: string | readonly unknown[]): Groups {
    const chosen = [names ?? this.#others()].flat().map((name) => keyFor(String(name), this.#parts.names));
    for (const name of chosen) columnAt(this.#parts, name);
    return new Groups(this.#parts, this.#keys, chosen);
  }

  #others(): string[] {
    return this.#parts.names.filter((name) => !this.#keys.includes(name));
  }

  #partsOf({ rows }: Group): Parts {
    const parts = takeColumns(
      this.#parts,
      (this.#chosen ?? this.#parts.names).map((name) => columnAt(this.#parts, name)),
    );
    return { ...takeRows(parts, rows), index: rows.map((_, i) => i), indexName: undefined };
  }

  /**
   * Summarises each group by the named operations.
   * @example df.groupby("model").agg({ costRate: ["min", "max"], sampleSize: "mean" });
   */
  agg(operations: Readonly<Record<string, string | readonly string[]>>): DataFrame {
    if (!isRecord(operations))
      throwInvalid("What agg was given", operations, 'an object such as { costRate: ["min", "max"] }');
    const wanted = Object.entries(operations).flatMap(([column, names]) =>
      [names].flat().map((name) => ({
        values: columnNamed(this.#parts, column),
        run: operationOn(this.#parts, column, name),
        name: `${keyFor(column, this.#parts.names)}_${name}`,
      })),
    );
    const names = [...this.#keys, ...wanted.map(({ name }) => name)];
    const running = Object.values(operations)
      .flat()
      .map((name) => FOR_EACH_ROW.has(name.toLowerCase()));
    if (running.includes(true) && running.includes(false))
      throw new SamplingPlanError("agg cannot mix running totals with summaries.");
    const resultsOf = ({ rows }: Group): Values[] => wanted.map(({ values, run }) => run(rows.map((i) => values[i])));
    if (!running[0])
      return new DataFrame(
        this.#groups.map((group) => [...group.key, ...resultsOf(group).flat()]),
        { columns: names },
      );

    // Each value goes back to its own row, under that row's label.
    const columns = wanted.map((): unknown[] => []);
    for (const group of this.#groups)
      resultsOf(group).forEach((values, j) => values.forEach((value, k) => (columns[j][group.rows[k]] = value)));
    const keys = this.#keys.map((key) => columnNamed(this.#parts, key));
    const frame = frameOf({ ...this.#parts, names, columns: [...keys, ...columns], dtypes: undefined });
    return Object.assign(frame, wanted.length === 1 && { $total: wanted[0].name });
  }

  /** Unless columns were chosen, those with text are left out of all but a count. */
  #each(operation: string): DataFrame {
    const names =
      this.#chosen ??
      this.#others().filter((name) => operation === "count" || isNumeric(columnNamed(this.#parts, name)));
    return this.agg(Object.fromEntries(names.map((name) => [name, operation])));
  }

  count = (): DataFrame => this.#each("count");
  sum = (): DataFrame => this.#each("sum");
  mean = (): DataFrame => this.#each("mean");
  median = (): DataFrame => this.#each("median");
  std = (): DataFrame => this.#each("std");
  var = (): DataFrame => this.#each("var");
  min = (): DataFrame => this.#each("min");
  max = (): DataFrame => this.#each("max");
  cumSum = (): DataFrame => this.#each("cumsum");
  cumProd = (): DataFrame => this.#each("cumprod");
  cumMin = (): DataFrame => this.#each("cummin");
  cumMax = (): DataFrame => this.#each("cummax");
  /** Each row gets the value of the one before it in its group. */
  shift = ((rows: 1 = 1): DataFrame =>
    rows === 1 ? this.#each("shift") : throwInvalid("A group's shift", rows, "1")) as ((rows?: 1) => DataFrame) &
    Groups;

  /** Each group's result, one under another. A series gives one row. */
  apply(change: (group: DataFrame) => DataFrame | Series | number): DataFrame {
    const keys = this.#keys.map((key) => (this.#chosen ? key : `${key}_Group`));
    return new DataFrame(
      this.#groups.flatMap((group) => {
        const made = change(frameOf(this.#partsOf(group)));
        const { values, index, columns, $isSeries } =
          typeof made === "object" ? made : { values: [made], index: [], columns: [], $isSeries: true };
        const names = [...keys, ...($isSeries ? (index.length > 1 ? index : ["applyOps"]) : columns)];
        return (($isSeries ? [values] : values) as Values[]).map((row) =>
          Object.fromEntries([...group.key, ...row].map((value, j) => [names[j], value])),
        );
      }),
    );
  }

  /** The first row of each group, whole and with its gaps. */
  first = (): DataFrame => this.apply((group) => group.head(1));
  last = (): DataFrame => this.apply((group) => group.tail(1));
  size = (): DataFrame => this.apply((group) => group.shape[0]);

  getGroup(key: unknown): DataFrame {
    const wanted = String([key].flat().map(identity));
    const group = this.#groups.find((each) => String(each.key.map(identity)) === wanted);
    if (!group) throw new SamplingPlanError(`There is no group ${quote(wanted)}.`);
    const names = new Set([...this.#keys, ...(this.#chosen ?? this.#parts.names)]);
    return frameOf(
      takeRows(
        takeColumns(
          this.#parts,
          [...names].map((name) => columnAt(this.#parts, name)),
        ),
        group.rows,
      ),
    ).resetIndex({ drop: true });
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `${this.ngroups} groups by ${this.#keys.join(", ")}. Go on with mean(), min(), count(), first() or agg().`;
  }

  get ngroups(): number {
    return this.#groups.length;
  }

  get groups(): Record<string, object> {
    return Object.fromEntries(
      this.#groups.map((group) => [group.key.join("-"), frameOf(this.#partsOf(group)).toJSON({ format: "row" })]),
    );
  }

  /** The properties that danfo's own groups have. */
  #asInDanfo(): Record<string, () => unknown> {
    const [{ names, columns, index }, keys] = [this.#parts, this.#keys];
    return {
      group: () => () => this,
      colDict: () => this.groups,
      keyToValue: () => Object.fromEntries(this.#groups.map(({ key }) => [key.join("-"), key])),
      keyCol: () => keys,
      colIndex: () => keys.map((key) => names.indexOf(key)),
      columnName: () => names,
      groupColNames: () => this.#chosen,
      colDtype: () => columns.map(dtypeOf),
      data: () => (this.#chosen ? null : transposed(columns, index.length)),
    };
  }
}

/** The options of `pivot`. */
export interface PivotOptions {
  /** The column whose values label the rows. */
  readonly index: string;
  /** The column whose values name the columns. */
  readonly columns: string;
  readonly values: string;
  /** How to combine several rows for one cell, such as "min" or "mean". Without it such rows are refused. */
  readonly aggregate?: string;
}

function pivot(self: Frame, options: PivotOptions): DataFrame {
  checkKeys("pivot's options", options, ["index", "columns", "values", "aggregate"]);
  const parts = partsOf(self);
  const [down, across, values] = [options.index, options.columns, options.values].map((name) =>
    columnNamed(parts, name),
  );
  const { aggregate } = options;
  if (aggregate !== undefined && !Object.hasOwn(SUMMARIES, aggregate))
    throwInvalid("aggregate", aggregate, `one of ${Object.keys(SUMMARIES).join(", ")}`);
  const summary = aggregate === undefined ? undefined : operationOn(parts, options.values, aggregate);
  const cells = new Map(sortedGroups([down, across]).map(({ key, rows }) => [rowKey(key), rows.map((i) => values[i])]));
  function cell(row: unknown, column: unknown): unknown {
    const found = cells.get(rowKey([row, column]));
    if (!found || summary || found.length === 1) return found ? (summary?.(found) ?? found)[0] : null;
    throw new SamplingPlanError(
      `${found.length} rows have ${options.index} = ${quote(row)} and ${options.columns} = ${quote(column)}. Filter them, or add an aggregate such as "min".`,
    );
  }
  const [rows, columns] = [down, across].map((keys) => sortedGroups([keys]).map(({ key }) => key[0]));
  if (rows.length * columns.length > 1e7)
    throwInvalid("The pivot's number of cells", rows.length * columns.length, "at most 10,000,000");
  // Long numbers are shortened for names. 10 s is 0.002777777777777778 h, which nobody could type.
  const full = columns.map((column) => String(labelOf(column)));
  const short = columns.map((column, j) =>
    typeof column === "number" && full[j].length > 10 ? typed(column, 4) : full[j],
  );
  const names = new Set(short).size === short.length ? short : full;
  return frameOf({
    currency: parts.currency,
    pivot: {
      columns: options.columns,
      values: ["count", "nUnique", "var"].includes(aggregate!) ? `${aggregate} of ${options.values}` : options.values,
      keys: Object.fromEntries(names.map((name, j) => [name, columns[j] as Cell])),
    },
    index: rows.map(labelOf),
    indexName: keyFor(options.index, parts.names),
    names,
    columns: columns.map((column) => rows.map((row) => cell(row, column))),
  });
}

install([DataFrame], {
  groupby(keys: string | readonly string[]) {
    if ([keys].flat().length === 0) throwInvalid("What groupby was given", keys, "a column's name, or a list of them");
    return new Groups(
      partsOf(this),
      [keys].flat().map((key) => keyFor(key, this.columns)),
    );
  },
  pivot(options: PivotOptions) {
    return pivot(this, options);
  },
});
