// Rows, a dataframe or a series, in the one form that tables, plots and files take. No dataframe code is loaded.

import { quote, throwInvalid, SamplingPlanError } from "../core/common/error";
import type { Scenario } from "../core/scenario/types";
import { withDecidedBeside } from "../core/scenario/plan";
import { isRecord } from "../core/scenario/validate";
import { groupsOf } from "../core/common/lists";
import type { Cell, Rows } from "./rows";

/** The label of a frame's row. */
export type Label = string | number;

/** What a pivot's columns and cells were called, and each column's own value by its name. */
export interface Pivot {
  readonly columns: string;
  /** The name of the values in the cells. It is dropped once the cells have been changed. */
  readonly values?: string;
  readonly keys: Readonly<Record<string, Cell>>;
}

/** The parts of a danfo DataFrame or Series that are read. */
export interface Frame {
  readonly $isSeries: boolean;
  readonly index: readonly Label[];
  readonly columns: readonly string[];
  readonly values: readonly unknown[];
  /** The column that the row labels came from. */
  readonly $indexName?: string;
  /** The currency of the rows that the frame came from. It outlives their `currency` column. */
  readonly $currency?: string;
  readonly $pivot?: Pivot;
  /** The symbol by which each column was selected, if it was. It is displayed in place of the column's name. */
  readonly $symbols?: Readonly<Record<string, string>>;
}

/** Rows may be any flat objects: TypeScript would not take a list of interfaces as `Rows`. */
export type TableInput = Frame | readonly object[];

/** The line that a sweep started from, which its rows do not show. It is known for the sweep's list and for its dataframe. */
export const SWEPT_ON = new WeakMap<TableInput, Scenario | undefined>();

/** The names of the models' own decisions in a sweep, by that sweep's own copy of its line. */
export const DECIDED_ON = new WeakMap<Scenario, readonly string[]>();

/** The columns of a sweep's list or dataframe that hold a model's own decisions. */
export const decidedIn = (swept?: TableInput): readonly string[] => DECIDED_ON.get(SWEPT_ON.get(swept!)!) ?? [];

/** A table as plain rows, with what a frame knew of its columns and labels. */
export interface Tabular {
  /** The columns' names in order. An object's keys would lose that order if they look like numbers. */
  readonly keys: readonly string[];
  /** The rows, in which a gap is `null`. */
  readonly rows: Rows;
  /** The key of a frame's row labels, if they say more than where each row once stood. It is the first of `keys`. */
  readonly labelKey?: string;
  /** A frame's row labels, if they are not a column. */
  readonly labels?: readonly Label[];
}

/** Whether a value is a danfo DataFrame or Series. */
export const isFrame = (value: unknown): value is Frame =>
  typeof (value as Frame | null | undefined)?.$isSeries === "boolean";

/**
 * A pivot's description, or `undefined` if the frame is no pivot, has gained other columns, or has lost its row labels.
 */
export const pivotOf = (data: TableInput): Pivot | undefined =>
  isFrame(data) &&
  !data.$isSeries &&
  data.$indexName !== undefined &&
  data.columns.length > 0 &&
  data.columns.every((name) => Object.hasOwn(data.$pivot?.keys ?? {}, name))
    ? data.$pivot
    : undefined;

/** The currency that rows or tables name, or "money" if they name several. */
export function sharedCurrency(all: readonly { readonly currency?: unknown }[]): string | undefined {
  const named = new Set(all.map(({ currency }) => currency).filter((each) => typeof each === "string"));
  return named.size > 1 ? "money" : [...named][0];
}

/** The currency of a frame or of rows. A line's rows name it unless it is `$`. */
export const currencyOf = (data: TableInput): string | undefined =>
  isFrame(data) ? data.$currency : sharedCurrency(data);

/** Whether a cell is missing: `null`, `undefined` or NaN. */
export const isGap = (value: unknown): boolean => value === null || value === undefined || Number.isNaN(value);

function cellOf(key: string, value: unknown): Cell {
  if (isGap(value)) return null;
  if (value instanceof Date) return value.toJSON();
  return ["number", "string", "boolean"].includes(typeof value)
    ? (value as Cell)
    : throwInvalid(key, value, "a number, a text, true, false or null");
}

const rowOf = (keys: readonly string[], values: readonly unknown[]): Rows[number] =>
  Object.fromEntries(keys.map((key, j) => [key, cellOf(key, values[j])]));

/** Turns rows, a dataframe or a series into plain rows, and refuses anything else. */
export function tabular(data: TableInput): Tabular {
  if (isFrame(data)) {
    const { index, columns, $indexName: name } = data;
    const grid = (data.$isSeries ? data.values.map((value) => [value]) : data.values) as unknown[][];
    if (name === undefined ? index.every(Number.isInteger) : columns.includes(name))
      return { keys: columns, rows: grid.map((values) => rowOf(columns, values)), labels: index };
    let labelKey = name ?? "index";
    while (columns.includes(labelKey)) labelKey += "_";
    const keys = [labelKey, ...columns];
    return { keys, rows: grid.map((values, i) => rowOf(keys, [index[i], ...values])), labelKey };
  }
  if (!Array.isArray(data) || !data.every(isRecord))
    throwInvalid("The data", data, "a dataframe or a list of rows, such as sweep returns");
  const flat = data.some(({ decided }) => isRecord(decided)) ? data.map(withDecidedBeside) : data;
  const seen = new Set<string>();
  for (const row of flat) for (const key in row) seen.add(key);
  const keys = [...seen];
  const valueIn = (row: Record<string, unknown>, key: string): unknown => (Object.hasOwn(row, key) ? row[key] : null);
  // A large sweep's rows are already in this form, and are not copied.
  const isReady = (row: Record<string, unknown>): boolean =>
    keys.every((key) => Object.hasOwn(row, key) && cellOf(key, row[key]) === row[key]);
  return {
    keys,
    rows: flat.map((row) =>
      isReady(row)
        ? (row as Rows[number])
        : rowOf(
            keys,
            keys.map((key) => valueIn(row, key)),
          ),
    ),
  };
}

/** Whether two cells hold the same value, apart from rounding error. */
export const isSame = (a: unknown, b: unknown): boolean => a === b || Math.abs(Number(a) / Number(b) - 1) < 1e-9;

/** Groups the rows that agree in `keys`, in order of first appearance. */
export const groupRows = (rows: Rows, keys: readonly string[]): Rows[] => [
  ...groupsOf(rows, (row) => JSON.stringify(keys.map((key) => row[key]))).values(),
];

/** The result column that each of the paper's symbols stands for. */
export const SYMBOL_COLUMNS = {
  N: "sampleSize",
  r: "acceptanceNumber",
  h: "interval",
  LRCR: "costRate",
  AV: "availability",
  PReff: "goodFraction",
  PR_eff: "goodFraction",
  ATS: "timeToSignal",
} as const;

/** The column that a name stands for among `keys`. A column of that very name comes before one that has it as its symbol. */
export function keyFor(name: string, keys: readonly string[]): string {
  const column = Object.hasOwn(SYMBOL_COLUMNS, name) ? SYMBOL_COLUMNS[name as "N"] : name;
  return keys.includes(name) || !keys.includes(column) ? name : column;
}

/** Throws the error for an unknown column, which lists the known ones. */
export function noColumn(name: unknown, keys: readonly string[]): never {
  const names = keys.length > 40 ? [...keys.slice(0, 40), "…"] : keys;
  throw new SamplingPlanError(`There is no column ${quote(name)}. The columns are: ${names.join(", ") || "none"}.`);
}
