// Choosing and ordering rows and columns. danfo takes a mask's labels for positions, and cannot sort around a gap.

import { type Frame, isFrame, isGap, keyFor, type Label } from "../../analysis/tabular";
import { Random } from "../../core/common/random";
import { throwInvalid } from "../../core/common/error";
import { checkInteger } from "../../core/scenario/validate";
import { compare, identity, type Values } from "./cells";
import { DataFrame, Series } from "./danfo";
import {
  columnAt,
  columnNamed,
  type InPlace,
  install,
  noRow,
  optionsOf,
  type Parts,
  partsOf,
  positions,
  result,
  seriesOf,
  takeColumns,
  takeRows,
  transposed,
  valuesFor,
  where,
} from "./parts";

const isMask = (values: Values): boolean => values.every((value) => typeof value === "boolean" || isGap(value));

/** The positions at which a boolean mask is true. */
function masked(method: string, labels: readonly Label[], mask: unknown): number[] {
  const values = isFrame(mask) || Array.isArray(mask) ? valuesFor(method, labels, mask) : undefined;
  if (!values || !isMask(values))
    throwInvalid(`What ${method} was given`, mask, "true or false for each row, such as df.costRate.lt(160)");
  return where(values, Boolean);
}

/** Gives the position of a row or column that the user names, or throws. */
type Finder = (item: unknown) => number;

const byPosition =
  (count: number): Finder =>
  (item) => {
    const at = typeof item === "string" && item.trim() !== "" ? Number(item) : item;
    checkInteger("The position", at, -count, count - 1);
    return ((at as number) + count) % count;
  };

function byLabel(labels: readonly Label[]): Finder {
  const places = new Map<unknown, number>([
    ...labels.map((label, i) => [String(label), i] as const),
    ...labels.map((label, i) => [label, i] as const),
  ]);
  return (item) => places.get(item) ?? places.get(String(item).replace(/^["'`]|["'`]$/g, "")) ?? noRow(item);
}

/** The positions that a mask, a list or a slice such as ["2:5"] stands for. A slice leaves out its end. */
function chosen(method: "loc" | "iloc", labels: readonly Label[], choice: unknown, find: Finder): number[] {
  const all = positions(labels.length);
  if (choice === undefined) return all;
  const items = isFrame(choice) ? choice.values : choice;
  if (!Array.isArray(items))
    throwInvalid(`What ${method} was given`, choice, 'a list, a slice such as ["0:3"], or true or false for each row');
  if (items.length > 0 && isMask(items)) return masked(method, labels, choice);
  const [first] = items;
  const ends = items.length === 1 && typeof first === "string" && !labels.includes(first) ? first.split(":") : [];
  if (ends.length !== 2) return items.map(find);
  const place = (end: string): number => (method === "iloc" && Number.isInteger(Number(end)) ? Number(end) : find(end));
  return all.slice(...ends.map((end) => (end === "" ? undefined : place(end))));
}

/** The paper's symbols among some names, by the columns that they stand for. It is `undefined` if there are none. */
function symbolsAmong(asked: readonly string[], names: readonly string[]): Parts["symbols"] {
  const symbols = asked.filter((name) => keyFor(name, names) !== name);
  return symbols.length > 0 ? Object.fromEntries(symbols.map((symbol) => [keyFor(symbol, names), symbol])) : undefined;
}

/** Implements `loc`, which selects by label, and `iloc`, which selects by position. */
function select(self: Frame, method: "loc" | "iloc", given: unknown): unknown {
  const parts = partsOf(self);
  const { index, names } = parts;
  if (!self.$isSeries && isFrame(given))
    throwInvalid(`What ${method} was given`, "a series", "{ rows, columns }; query takes a mask alone");
  const { rows, columns } = self.$isSeries
    ? { rows: given, columns: undefined }
    : optionsOf(method, given as Record<string, unknown>, "rows", "columns");
  const [findRow, findColumn] =
    method === "iloc"
      ? [byPosition(index.length), byPosition(names.length)]
      : [byLabel(index), (name: unknown) => columnAt(parts, name)];
  const taken = takeColumns(parts, chosen(method, names, columns, findColumn));
  const isByName = method === "loc" && Array.isArray(columns) && !isMask(columns);
  const symbols = isByName ? symbolsAmong(columns, names) : parts.symbols;
  return result(self, takeRows({ ...taken, symbols }, chosen(method, index, rows, findRow)));
}

interface Order extends InPlace {
  readonly ascending?: boolean | readonly boolean[];
}

/** The rows' positions in sorted order. The sort is stable. */
function sortedPositions(keys: readonly Values[], { ascending = true }: Order): number[] {
  const ways = Array.isArray(ascending) ? ascending : keys.map(() => ascending);
  if (ways.length !== keys.length || !ways.every((way) => typeof way === "boolean"))
    throwInvalid("ascending", ascending, "true or false, or one of them for each column");
  return positions(keys[0]?.length ?? 0).sort((a, b) =>
    keys.reduce((order, key, k) => order || compare(key[a], key[b], ways[k]), 0),
  );
}

function sorted(self: Frame, keys: (parts: Parts) => readonly Values[], given?: Order): unknown {
  const [parts, options] = [partsOf(self), optionsOf("The sort", given, "ascending", "inplace")];
  return result(self, takeRows(parts, sortedPositions(keys(parts), options)), options);
}

type Names = string | readonly string[];

/** The columns of `subset`, or all of them. */
const columnsIn = (parts: Parts, subset?: Names): readonly Values[] =>
  subset === undefined ? parts.columns : [subset].flat().map((name) => columnNamed(parts, name));

function slice(self: Frame, count: number, ends: readonly [number, number?]): unknown {
  checkInteger("The number of rows", count, -Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
  return result(self, takeRows(partsOf(self), count === 0 ? [] : positions(self.index.length).slice(...ends)));
}

install([DataFrame, Series], {
  loc(choice: unknown) {
    return select(this, "loc", choice);
  },
  iloc(choice: unknown) {
    return select(this, "iloc", choice);
  },
  at(label: Label, name?: string) {
    const parts = partsOf(this);
    return parts.columns[this.$isSeries ? 0 : columnAt(parts, name)][byLabel(parts.index)(label)];
  },
  iat(row: number, column?: number) {
    const values = this.values[byPosition(this.index.length)(row)];
    return this.$isSeries ? values : (values as Values)[byPosition(this.columns.length)(column)];
  },
  head(count: number = 5) {
    return slice(this, count, [0, count]);
  },
  tail(count: number = 5) {
    return slice(this, count, [-count]);
  },
  copy() {
    return result(this, partsOf(this));
  },
  async sample(count: number = 5, options?: { seed?: number }) {
    const { length } = this.index;
    if (count !== -1) checkInteger("The number of rows", count, 0, length);
    const random = new Random(optionsOf("sample", options, "seed").seed ?? 1);
    const order = sortedPositions([this.index.map(() => random.uniform())], {});
    return result(this, takeRows(partsOf(this), order.slice(0, count === -1 ? length : count)));
  },
  query(mask: unknown, options?: InPlace) {
    return result(
      this,
      takeRows(partsOf(this), masked("query", this.index, mask)),
      optionsOf("query", options, "inplace"),
    );
  },
  sortIndex(options?: Order) {
    return sorted(this, ({ index }) => [index], options);
  },
  dropNa(given?: InPlace & { axis?: 0 | 1; subset?: Names }) {
    const [parts, options] = [partsOf(this), optionsOf("dropNa", given, "axis", "subset", "inplace")];
    const columns = columnsIn(parts, options.subset);
    const kept =
      options.axis === 0 && !this.$isSeries
        ? takeColumns(
            parts,
            where(parts.columns, (values) => !columns.includes(values) || !values.some(isGap)),
          )
        : takeRows(
            parts,
            where(parts.index, (_, i) => !columns.some((values) => isGap(values[i]))),
          );
    return result(this, kept, options);
  },
  dropDuplicates(given?: InPlace & { keep?: string; subset?: Names }) {
    const [parts, options] = [partsOf(this), optionsOf("dropDuplicates", given, "keep", "subset", "inplace")];
    const { keep = "first", subset } = options;
    if (keep !== "first" && keep !== "last") throwInvalid("keep", keep, '"first" or "last"');
    const keys = transposed(columnsIn(parts, subset), parts.index.length).map(rowKey);
    const entries = keys.map((key, i) => [key, i] as const);
    const kept = new Map(keep === "first" ? entries.reverse() : entries);
    return result(
      this,
      takeRows(
        parts,
        where(keys, (key, i) => kept.get(key) === i),
      ),
      options,
    );
  },
});

/** A text that is equal for equal rows. */
export const rowKey = (row: Values): string =>
  JSON.stringify(row.map(identity).map((value) => `${typeof value} ${value}`));

install([DataFrame], {
  column(name: string) {
    const [{ index, columns: names, $indexName: indexName }, rows] = [this, this.values as Values[]];
    const j = columnAt({ index, names, columns: [] }, name);
    const dtypes = [(this as DataFrame).dtypes[j]];
    return seriesOf({
      index,
      indexName,
      currency: this.$currency,
      names: [names[j]],
      columns: [rows.map((row) => row[j])],
      dtypes,
    });
  },
  sortValues(by: Names, options?: Order) {
    if (typeof by !== "string" && !(Array.isArray(by) && by.length > 0))
      throwInvalid("What sortValues was given", by, "a column's name, or a list of them");
    return sorted(this, (parts) => columnsIn(parts, by), options);
  },
  drop(given?: InPlace & { columns?: Names; index?: readonly Label[] }) {
    const [parts, options] = [partsOf(this), optionsOf("drop", given, "columns", "index", "inplace")];
    if (!options.columns && options.index === undefined)
      throwInvalid("drop's options", given, "{ columns } or { index }");
    const columns = new Set([options.columns ?? []].flat().map((name) => columnAt(parts, name)));
    const rows = new Set([options.index ?? []].flat().map(byLabel(parts.index)));
    const narrowed = takeColumns(
      parts,
      where(parts.names, (_, j) => !columns.has(j)),
    );
    return result(
      this,
      takeRows(
        narrowed,
        where(parts.index, (_, i) => !rows.has(i)),
      ),
      options,
    );
  },
});

install([Series], {
  sortValues(options?: Order) {
    return sorted(this, ({ columns }) => columns, options);
  },
  argSort(options?: Order) {
    return new Series(sortedPositions([this.values], optionsOf("argSort", options, "ascending")));
  },
});
