// A frame or a series taken apart into labelled columns, and put together again. The mended methods all work on these.

import { type Frame, isFrame, type Label, noColumn, type Pivot } from "../../analysis/tabular";
import { quote, refuse, SamplingPlanError } from "../../core/common/error";
import { checkKeys } from "../../core/scenario/validate";
import { isNumeric, type Values } from "./cells";
import { DataFrame, Series } from "./danfo";

export interface Parts {
  readonly index: readonly Label[];
  readonly indexName?: string;
  readonly currency?: string;
  readonly pivot?: Pivot;
  readonly names: readonly string[];
  /** A series has one. */
  readonly columns: readonly Values[];
  readonly dtypes?: readonly string[];
}

export const positions = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

export const transposed = (lists: readonly Values[], length: number): Values[] =>
  positions(length).map((i) => lists.map((list) => list[i]));

export const partsOf = ({ index, $indexName, $currency, $pivot, columns, values, $isSeries }: Frame): Parts => ({
  index,
  indexName: $indexName,
  currency: $currency,
  pivot: $pivot,
  names: columns,
  columns: $isSeries ? [values] : transposed(values as Values[], columns.length),
});

export function frameOf({ index, indexName, currency, pivot, names, columns, dtypes }: Parts): DataFrame {
  const options = { index: [...index], columns: [...names], dtypes: dtypes && [...dtypes] };
  return Object.assign(new DataFrame(transposed(columns, index.length), options), {
    $indexName: indexName,
    $currency: currency,
    $pivot: pivot,
  });
}

export function seriesOf({ index, indexName, currency, names, columns, dtypes }: Parts): Series {
  const options = { index: [...index], columns: [...names], dtypes: dtypes && [...dtypes] };
  return Object.assign(new Series(columns[0], options), { $indexName: indexName, $currency: currency });
}

export interface InPlace {
  readonly inplace?: boolean;
}

/** A new frame or series like `self`; or with `inplace`, nothing, and `self` is changed. */
export function result(self: Frame, parts: Parts, { inplace }: InPlace = {}): Frame | undefined {
  const made = self.$isSeries ? seriesOf(parts) : frameOf(parts);
  if (!inplace) return made;
  for (const key of Object.getOwnPropertyNames(self)) Reflect.deleteProperty(self, key);
  Object.defineProperties(self, Object.getOwnPropertyDescriptors(made));
  return undefined;
}

/** A misspelt or misplaced option would otherwise be ignored in silence. */
export function optionsOf<T extends object>(method: string, options: T | undefined, ...keys: string[]): Partial<T> {
  if (options === undefined) return {};
  checkKeys(`${method}'s options`, options, keys);
  const { axis } = options as { axis?: unknown };
  if (axis !== undefined && axis !== 0 && axis !== 1) refuse("axis", axis, "0 or 1");
  return options;
}

export function columnAt({ names }: Parts, name: unknown): number {
  const at = names.indexOf(typeof name === "number" ? String(name) : (name as string));
  return at >= 0 ? at : noColumn(name, names);
}

export const columnNamed = (parts: Parts, name: unknown): Values => parts.columns[columnAt(parts, name)];

export function noRow(label: unknown): never {
  throw new SamplingPlanError(
    `No row has the label ${quote(label)}. Rows keep their labels when sorted or filtered; iloc and iat go by position.`,
  );
}

export const takeRows = (parts: Parts, rows: readonly number[]): Parts => ({
  ...parts,
  index: rows.map((i) => parts.index[i]),
  columns: parts.columns.map((values) => rows.map((i) => values[i])),
});

export const takeColumns = (parts: Parts, columns: readonly number[]): Parts => ({
  ...parts,
  names: columns.map((j) => parts.names[j]),
  columns: columns.map((j) => parts.columns[j]),
});

export const where = <T>(values: readonly T[], keep: (value: T, i: number) => unknown): number[] =>
  positions(values.length).filter((i) => keep(values[i], i));

export const mapColumns = (parts: Parts, change: (values: Values, j: number) => Values): Parts => ({
  ...parts,
  pivot: parts.pivot && { ...parts.pivot, values: undefined },
  columns: parts.columns.map(change),
});

export function mapRows(parts: Parts, change: (values: Values) => Values): Parts {
  return {
    ...parts,
    columns: transposed(transposed(parts.columns, parts.index.length).map(change), parts.names.length),
  };
}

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
      : refuse(`The length of ${method}'s list`, given.length, String(labels.length));
  }
  if (given === null || given instanceof Date || ["number", "string", "boolean"].includes(typeof given))
    return labels.map(() => given);
  return refuse(`What ${method} was given`, given, "a series, a list or one value");
}

type Methods = Record<string, (this: Frame, ...parameters: never[]) => unknown>;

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
