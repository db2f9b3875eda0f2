// A frame or a series taken apart into labelled columns, and put together again. The overriding methods all work on
// these.

import { type Frame, isFrame, keyFor, type Label, noColumn, type Pivot } from "../../analysis/tabular";
import { quote, throwInvalid, SamplingPlanError } from "../../core/common/error";
import { checkKeys } from "../../core/scenario/validate";
import { isNumeric, type Values } from "./cells";
import { DataFrame, Series } from "./danfo";

/** A frame or a series taken apart into plain lists, on which the overrides work. */
export interface Parts {
  readonly index: readonly Label[];
  readonly indexName?: string;
  readonly currency?: string;
  readonly pivot?: Pivot;
  readonly symbols?: Frame["$symbols"];
  readonly names: readonly string[];
  /** The values by column. A series has one column. */
  readonly columns: readonly Values[];
  readonly dtypes?: readonly string[];
}

/** The whole numbers from 0 to `count` − 1. */
export const positions = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

/** Turns rows into columns, or columns into rows. Each given list has `length` cells. */
export const transposed = (lists: readonly Values[], length: number): Values[] =>
  positions(length).map((i) => lists.map((list) => list[i]));

/** Takes a frame or a series apart. */
export const partsOf = ({
  index,
  $indexName,
  $currency,
  $pivot,
  $symbols,
  columns,
  values,
  $isSeries,
}: Frame): Parts => ({
  index,
  indexName: $indexName,
  currency: $currency,
  pivot: $pivot,
  symbols: $symbols,
  names: columns,
  columns: $isSeries ? [values] : transposed(values as Values[], columns.length),
});

/** Builds a DataFrame from its parts. */
export function frameOf({ index, indexName, currency, pivot, symbols, names, columns, dtypes }: Parts): DataFrame {
  const options = { index: [...index], columns: [...names], dtypes: dtypes && [...dtypes] };
  return Object.assign(new DataFrame(transposed(columns, index.length), options), {
    $indexName: indexName,
    $currency: currency,
    $pivot: pivot,
    ...(symbols && { $symbols: symbols }),
  });
}

/** Builds a Series from parts that have one column. */
export function seriesOf({ index, indexName, currency, names, columns, dtypes }: Parts): Series {
  const options = { index: [...index], columns: [...names], dtypes: dtypes && [...dtypes] };
  return Object.assign(new Series(columns[0], options), { $indexName: indexName, $currency: currency });
}

/** danfo's option to change a frame itself instead of returning a new one. */
export interface InPlace {
  readonly inplace?: boolean;
}

/** A new frame or series like `self`. With `inplace` it changes `self` instead, and gives `undefined`. */
export function result(self: Frame, parts: Parts, { inplace }: InPlace = {}): Frame | undefined {
  const made = self.$isSeries ? seriesOf(parts) : frameOf(parts);
  if (!inplace) return made;
  for (const key of Object.getOwnPropertyNames(self)) Reflect.deleteProperty(self, key);
  Object.defineProperties(self, Object.getOwnPropertyDescriptors(made));
  return undefined;
}

/** Checks a method's options. A misspelt or misplaced one would otherwise be ignored in silence. */
export function optionsOf<T extends object>(method: string, options: T | undefined, ...keys: string[]): Partial<T> {
  if (options === undefined) return {};
  checkKeys(`${method}'s options`, options, keys);
  const { axis } = options as { axis?: unknown };
  if (axis !== undefined && axis !== 0 && axis !== 1) throwInvalid("axis", axis, "0 or 1");
  return options;
}

/** The position of a column, by its name or the paper's symbol. An unknown one is an error. */
export function columnAt({ names }: Parts, name: unknown): number {
  const at = names.indexOf(keyFor(typeof name === "number" ? String(name) : (name as string), names));
  return at >= 0 ? at : noColumn(name, names);
}

/** The values of a column, by its name or the paper's symbol. */
export const columnNamed = (parts: Parts, name: unknown): Values => parts.columns[columnAt(parts, name)];

/** Throws the error for an unknown row label. */
export function noRow(label: unknown): never {
  throw new SamplingPlanError(
    `No row has the label ${quote(label)}. Rows keep their labels when sorted or filtered; iloc and iat go by position.`,
  );
}

/** The rows at these positions, with their labels. */
export const takeRows = (parts: Parts, rows: readonly number[]): Parts => ({
  ...parts,
  index: rows.map((i) => parts.index[i]),
  columns: parts.columns.map((values) => rows.map((i) => values[i])),
});

/** The columns at these positions. */
export const takeColumns = (parts: Parts, columns: readonly number[]): Parts => ({
  ...parts,
  names: columns.map((j) => parts.names[j]),
  columns: columns.map((j) => parts.columns[j]),
});

/** The positions of the values that pass a test. */
export const where = <T>(values: readonly T[], keep: (value: T, i: number) => unknown): number[] =>
  positions(values.length).filter((i) => keep(values[i], i));

/** Replaces each column's values. */
export const mapColumns = (parts: Parts, change: (values: Values, j: number) => Values): Parts => ({
  ...parts,
  pivot: parts.pivot && { ...parts.pivot, values: undefined },
  columns: parts.columns.map(change),
});

/** Replaces each row's values. */
export function mapRows(parts: Parts, change: (values: Values) => Values): Parts {
  return {
    ...parts,
    columns: transposed(transposed(parts.columns, parts.index.length).map(change), parts.names.length),
  };
}

/** Gives back parts that hold only numbers, or throws an error that names the columns with text. */
export function needNumbers(method: string, parts: Parts): Parts {
  const text = parts.names.filter((_, j) => !isNumeric(parts.columns[j]));
  if (text.length === 0) return parts;
  const advice = parts.names.length > 1 ? " Choose columns first, with loc({ columns: […] })." : "";
  throw new SamplingPlanError(`${method} needs numbers, and there is text in ${text.join(", ")}.${advice}`);
}

/**
 * For each of `labels`, the position in `other` that goes with it, or −1.
 * Labels are matched. Two lists of one length that share no label, such as two halves of a frame, go by position.
 */
export function matches(labels: readonly Label[], other: readonly Label[]): number[] {
  const places = new Map(other.map((label, i) => [label, i]));
  const found = labels.map((label) => places.get(label) ?? -1);
  return labels.length === other.length && found.every((at) => at < 0) ? positions(labels.length) : found;
}

/** The position in `other` of each label. A label with no match is an error. */
export function everyMatch(method: string, labels: readonly Label[], other: readonly Label[]): number[] {
  const found = matches(labels, other);
  if (!found.includes(-1)) return found;
  throw new SamplingPlanError(
    `${method} matches by label, and what it was given has no ${quote(labels[found.indexOf(-1)])}. To go by position, pass its .values.`,
  );
}

/** One value for each label: from a series by label, from a list by position, or the same one for all. */
export function valuesFor(
  method: string,
  labels: readonly Label[],
  given: unknown,
  allowGaps: boolean = false,
): Values {
  // A running total of groups has its keys beside it.
  const total = (given as { $total?: string } | null)?.$total;
  if (total) return valuesFor(method, labels, (given as DataFrame).column(total), allowGaps);
  if (isFrame(given) && given.$isSeries) {
    const found = allowGaps ? matches(labels, given.index) : everyMatch(method, labels, given.index);
    return found.map((at) => (at < 0 ? NaN : given.values[at]));
  }
  if (Array.isArray(given)) {
    return given.length === labels.length
      ? given
      : throwInvalid(`The length of ${method}'s list`, given.length, String(labels.length));
  }
  if (given === null || given instanceof Date || ["number", "string", "boolean"].includes(typeof given))
    return labels.map(() => given);
  return throwInvalid(`What ${method} was given`, given, "a series, a list or one value");
}

type Methods = Record<string, (this: Frame, ...parameters: never[]) => unknown>;

/** Puts methods on the prototypes of these classes. */
export function install(types: readonly { prototype: object }[], methods: Methods): void {
  for (const { prototype } of types) {
    for (const [name, value] of Object.entries(methods))
      Object.defineProperty(prototype, name, { value, configurable: true, writable: true });
  }
}

/** One method for each entry of a table. */
export const methodsFor = <T>(
  table: Readonly<Record<string, T>>,
  make: (entry: T, name: string) => Methods[string],
): Methods => Object.fromEntries(Object.entries(table).map(([name, entry]) => [name, make(entry, name)]));
