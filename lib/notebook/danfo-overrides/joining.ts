// Joins frames, side by side on their keys or one under another.

import { keyFor } from "../../analysis/tabular";
import { type Frame, isFrame, type Label, sharedCurrency, type TableInput, tabular } from "../../analysis/tabular";
import { grouped, quote, throwInvalid, SamplingPlanError } from "../../core/common/error";
import { warn } from "../../analysis/warnings";
import { groupsOf } from "../../core/common/lists";
import { compare, isNumeric, known, type Values, withoutUnit } from "./cells";
import { DataFrame } from "./danfo";
import {
  columnNamed,
  frameOf,
  install,
  optionsOf,
  type Parts,
  partsOf,
  positions,
  transposed,
  valuesFor,
} from "./parts";
import { rowKey } from "./selecting";

type Names = string | readonly string[];

/** The options of `merge`. */
export interface MergeOptions {
  /** The key columns. The default is those that both frames have. */
  readonly on?: Names;
  readonly leftOn?: Names;
  readonly rightOn?: Names;
  /** The kind of join. The default is "inner". */
  readonly how?: "inner" | "left" | "right" | "outer" | "cross" | (string & {});
  /** The suffixes for other columns that both frames have. The defaults are "_x" and "_y". */
  readonly suffixes?: readonly string[];
}

const HOWS = ["inner", "left", "right", "outer", "cross"];
const MAX_ROWS = 5_000_000;

function anyParts(data: TableInput): Parts {
  if (isFrame(data)) return partsOf(data);
  const { keys, rows } = tabular(data);
  return { index: positions(rows.length), names: keys, columns: keys.map((key) => rows.map((row) => row[key])) };
}

/** Turns row labels that came from a column back into one, so that they can be joined on. */
function withIndexColumn(parts: Parts): Parts {
  const { indexName: name, names, columns, index } = parts;
  return name === undefined || names.includes(name)
    ? parts
    : { ...parts, names: [name, ...names], columns: [index, ...columns] };
}

/** Brings two key columns into one form. A file may have "10 s" where a sweep has hours. */
function comparable(names: readonly string[], sides: readonly Values[]): Values[] {
  const numeric = sides.findIndex((values) => isNumeric(values) && known(values).length > 0);
  if (numeric < 0) return [...sides];
  return sides.map((values, side) =>
    values.map((value) => {
      const number = withoutUnit(names[numeric], value);
      if (typeof number !== "string") return number;
      throw new SamplingPlanError(
        `merge cannot match the numbers in ${names[numeric]} with the text ${quote(value)} in the other's ${names[side]}. Change one with asType.`,
      );
    }),
  );
}

/** A row's key, rounded so that 0.1 + 0.2 matches 0.3. Whole numbers keep every digit. */
const keyOf = (row: Values): string =>
  rowKey(
    row.map((value) => (typeof value === "number" && !Number.isInteger(value) ? Number(value.toPrecision(13)) : value)),
  );

/** Pairs each row of the first frame with each row of the second that has its key, or with none. */
function pairsOf([first, second]: readonly (readonly string[])[], keepsAll: boolean): [number, number][] {
  const places = groupsOf(second.keys(), (j) => second[j]);
  const count = first.reduce((all, key) => all + (places.get(key)?.length ?? 0), 0);
  if (count > MAX_ROWS) throwInvalid("The merge's number of rows", count, `at most ${grouped(MAX_ROWS)}`);
  if (count === 0 && first.length > 0 && second.length > 0) warn("merge found no key that both sides have.");
  return first.flatMap((key, i) => (places.get(key) ?? (keepsAll ? [-1] : [])).map((j): [number, number] => [i, j]));
}

function merge(self: Frame, other: TableInput, given?: MergeOptions): DataFrame {
  const sides = [partsOf(self), anyParts(other)].map(withIndexColumn);
  const options = optionsOf("merge", given, "on", "leftOn", "rightOn", "how", "suffixes");
  const { how = "inner", suffixes = ["_x", "_y"] } = options;
  if (!HOWS.includes(how)) throwInvalid("how", how, `one of ${HOWS.join(", ")}`);
  if (suffixes?.length !== 2) throwInvalid("suffixes", suffixes, 'two texts, such as ["_old", "_new"]');
  const { on = how === "cross" ? [] : sides[0].names.filter((name) => sides[1].names.includes(name)) } = options;
  const names = [options.leftOn ?? on, options.rightOn ?? on].map((each, side) =>
    [each].flat().map((name) => keyFor(name, sides[side].names)),
  );
  if (names[0].length !== names[1].length || (names[0].length === 0) !== (how === "cross"))
    throwInvalid(
      "merge's on",
      options.on,
      how === "cross" ? "left out for a cross" : "a column that both have; or give leftOn and rightOn",
    );

  const keyColumns = names[0].map((_, k) =>
    comparable(
      names.map((each) => each[k]),
      sides.map((parts, side) => columnNamed(parts, names[side][k])),
    ),
  );
  const keyRows = sides.map(({ index }, side) =>
    transposed(
      keyColumns.map((both) => both[side]),
      index.length,
    ),
  );
  const keys = keyRows.map((rows) => rows.map(keyOf));
  const pairs =
    how === "right"
      ? pairsOf(keys.toReversed(), true).map((pair) => pair.toReversed())
      : pairsOf(keys, how !== "inner" && how !== "cross");
  const keyRow = ([i, j]: readonly number[]): Values => keyRows[0][i] ?? keyRows[1][j];
  if (how === "outer") {
    const inLeft = new Set(keys[0]);
    keys[1].forEach((key, j) => inLeft.has(key) || pairs.push([-1, j]));
    pairs.sort((a, b) => keyRow(a).reduce<number>((order, value, k) => order || compare(value, keyRow(b)[k]), 0));
  }

  const sharedAt = (name: string): number => names[0].findIndex((each, k) => each === name && names[1][k] === name);
  const columns = sides.flatMap((parts, side) =>
    parts.names.flatMap((name, c) => {
      if (sharedAt(name) >= 0)
        return side === 0 ? { name, values: pairs.map((pair) => keyRow(pair)[sharedAt(name)]) } : [];
      const values = pairs.map((pair) => parts.columns[c][pair[side]] ?? null);
      return { name: sides[1 - side].names.includes(name) ? name + suffixes[side] : name, values };
    }),
  );
  return frameOf({
    index: positions(pairs.length),
    currency: sharedCurrency(sides),
    names: columns.map(({ name }) => name),
    columns: columns.map(({ values }) => values),
  });
}

/**
 * Frames or lists of rows one under another, with their columns matched by name and their rows numbered afresh. With
 * `axis: 1` they stand side by side, and rows are matched by label.
 * @example concat([df.head(1), df.tail(1)]);
 */
export function concat(tables: readonly TableInput[], options?: { readonly axis?: 0 | 1 }): DataFrame {
  if (!Array.isArray(tables) || tables.length === 0)
    throwInvalid("What concat was given", tables, "a list of dataframes, as in concat([a, b])");
  const all = (tables as readonly TableInput[]).map(anyParts);
  const currency = sharedCurrency(all);
  if (optionsOf("concat", options, "axis").axis === 1) {
    const index = [...new Set<Label>(all.flatMap((parts) => parts.index))];
    const columns = all.flatMap((parts) =>
      parts.columns.map((values) => valuesFor("concat", index, { $isSeries: true, index: parts.index, values }, true)),
    );
    return frameOf({ index, indexName: all[0].indexName, currency, names: all.flatMap(({ names }) => names), columns });
  }
  const blocks = all.map(withIndexColumn);
  const names = [...new Set(blocks.flatMap((parts) => parts.names))];
  const columns = names.map((name) =>
    blocks.flatMap((parts) => parts.columns[parts.names.indexOf(name)] ?? parts.index.map(() => null)),
  );
  return frameOf({ index: positions(blocks.flatMap(({ index }) => index).length), currency, names, columns });
}

install([DataFrame], {
  merge(other: TableInput, options?: MergeOptions) {
    return merge(this, other, options);
  },
});
