// Seeded chains of the common operations, each beside the same thing done on plain arrays with pandas' meaning.

import { expect, test } from "vitest";
import { Random } from "#lib/core/common/random";
import { toDataFrame } from "#lib/notebook/index";
import { range } from "../../support/check";

const gap = (value) => value === null || Number.isNaN(value);
const tidy = (value) => (Array.isArray(value) ? value.map(tidy) : gap(value) ? null : value === 0 ? 0 : value);
const known = (rows, key) => rows.map((row) => row[key]).filter((value) => !gap(value));
const total = (values) => values.reduce((a, b) => a + b, 0);
const mean = (values) => total(values) / values.length;
const rising = (values) => values.toSorted((a, b) => a - b);
const SUMMARIES = {
  count: (values) => values.length,
  sum: total,
  mean,
  min: (values) => rising(values)[0] ?? null,
  max: (values) => rising(values).at(-1) ?? null,
  median: (values) => (rising(values)[(values.length - 1) >> 1] + rising(values)[values.length >> 1]) / 2,
  std: (values) =>
    values.length < 2 ? null : Math.sqrt(total(values.map((v) => (v - mean(values)) ** 2)) / (values.length - 1)),
};
const TESTS = { lt: (a, b) => a < b, ge: (a, b) => a >= b, eq: (a, b) => a === b, ne: (a, b) => a !== b };
const passes = (name, a, b) => (gap(a) || gap(b) ? name === "ne" : TESTS[name](a, b));
const SUMS = { add: (a, b) => a + b, sub: (a, b) => a - b, mul: (a, b) => a * b };

const sortedBy = (rows, key, up) => [
  ...rows.filter((row) => !gap(row[key])).sort((a, b) => (up ? 1 : -1) * (a[key] - b[key])),
  ...rows.filter((row) => gap(row[key])),
];
const setting = (rows, key, value) => rows.map((row, i) => ({ ...row, [key]: value(row, i) }));

/** Each gives the frame's next state and the rows'. `x` and `y` are numeric columns, and a row's `label` is its own. */
const STEPS = {
  sort: ({ df, rows, x, flip }) => [df.sortValues(x, { ascending: flip }), sortedBy(rows, x, flip)],
  sortTwice: ({ df, rows, x, y }) => [df.sortValues([x, y]), sortedBy(sortedBy(rows, y, true), x, true)],
  sortIndex: ({ df, rows, flip }) => [df.sortIndex({ ascending: flip }), sortedBy(rows, "label", flip)],
  query({ df, rows, x, pick, number }) {
    const name = pick(Object.keys(TESTS));
    return [df.query(df[x][name](number)), rows.filter((row) => passes(name, row[x], number))];
  },
  maskInOtherOrder: ({ df, rows, x, y }) => [
    df.loc({ rows: df.sortValues(y)[x].ge(df[y]).or(df.kind.eq("b")) }),
    rows.filter((row) => passes("ge", row[x], row[y]) || row.kind === "b"),
  ],
  queryInPlace({ df, rows, x }) {
    const copy = df.copy();
    copy.query(copy[x].isNa().not(), { inplace: true });
    return [copy, rows.filter((row) => !gap(row[x]))];
  },
  dropNa: ({ df, rows }) => [df.dropNa(), rows.filter((row) => !Object.values(row).some(gap))],
  fillNa: ({ df, rows, x, number }) => [
    df.fillNa(number, { columns: [x] }),
    setting(rows, x, (row) => (gap(row[x]) ? number : row[x])),
  ],
  head: ({ df, rows }) => [df.head(7), rows.slice(0, 7)],
  tail: ({ df, rows }) => [df.tail(6), rows.slice(-6)],
  slice: ({ df, rows }) => [df.iloc({ rows: ["1:"] }), rows.slice(1)],
  byLabel: ({ df, rows }) => [df.loc({ rows: rows.map(({ label }) => label).reverse() }), rows.toReversed()],
  dropRow: ({ df, rows }) => [df.drop({ index: rows.slice(0, 1).map(({ label }) => label) }), rows.slice(1)],
  resetIndex: ({ df, rows }) => [df.resetIndex(), setting(rows, "label", (_, i) => i)],
  dropDuplicates: ({ df, rows, x }) => [
    df.dropDuplicates({ subset: [x] }),
    rows.filter((row, i) => rows.findIndex((other) => tidy(other[x]) === tidy(row[x])) === i),
  ],
  arithmetic({ df, rows, x, y, pick }) {
    const name = pick(Object.keys(SUMS));
    const value = (row) => (gap(row[x]) || gap(row[y]) ? null : SUMS[name](row[x], row[y]));
    return [df.addColumn("c", df[x].sortValues()[name](df[y])), setting(rows, "c", value)];
  },
  assignPart({ df, rows, x }) {
    const copy = df.copy();
    copy.c = df[x].head(3);
    return [copy, setting(rows, "c", (row, i) => (i < 3 ? row[x] : null))];
  },
  cumSum: ({ df, rows, x }) => [
    df.addColumn("c", df[x].cumSum()),
    setting(rows, "c", (row, i) => (gap(row[x]) ? null : total(known(rows.slice(0, i + 1), x)))),
  ],
  cumMin: ({ df, rows, x }) => [
    df.addColumn("c", df.loc({ columns: [x] }).cumMin({ axis: 0 })[x]),
    setting(rows, "c", (row, i) => (gap(row[x]) ? null : Math.min(...known(rows.slice(0, i + 1), x)))),
  ],
  diff: ({ df, rows, x }) => [
    df.addColumn("c", df[x].diff()),
    setting(rows, "c", (row, i) => (i === 0 || gap(row[x]) || gap(rows[i - 1][x]) ? null : row[x] - rows[i - 1][x])),
  ],
  map: ({ df, rows, x }) => [
    df.addColumn("c", df[x].map((value) => value + 1).abs()),
    setting(rows, "c", (row) => (gap(row[x]) ? null : Math.abs(row[x] + 1))),
  ],
  apply: ({ df, rows }) => [
    df.addColumn(
      "c",
      df.loc({ columns: ["a", "b"] }).apply(([a, b]) => a - b),
    ),
    setting(rows, "c", ({ a, b }) => (gap(a) || gap(b) ? null : a - b)),
  ],
};

const stateOf = (df) => df.index.map((label, i) => [label, ...tidy(df.values[i])]);
const close = (a, b, scale) =>
  typeof a === "number" && typeof b === "number" ? Math.abs(a - b) <= 1e-12 * Math.max(Math.abs(b), scale) : undefined;

test("600 chains of 6 operations agree with plain arrays, and leave their inputs alone", () => {
  const used = new Set();
  for (const seed of range(600)) {
    const random = new Random(seed);
    const pick = (list) => list[Math.floor(random.uniform() * list.length)];
    const scale = pick([1, 1e-9, 1e-20, 1e9]);
    const value = () => pick([-2, 0, 1, 1 + 1e-10, 2.5, 3, 7]) * scale;
    const cell = () => (random.uniform() < 0.15 ? null : value());
    let rows = range(pick([1, 5, 12, 30])).map((label) => ({
      label,
      kind: pick(["007", "b", "1-2"]),
      a: cell(),
      b: cell(),
      c: cell(),
    }));
    let df = toDataFrame(rows).drop({ columns: "label" });
    const history = [];
    for (let step = 0; step < 6; step++) {
      const name = pick(Object.keys(STEPS));
      const [x, y, previous, before] = [pick(["a", "b", "c"]), pick(["a", "b"]), df, stateOf(df)];
      [df, rows] = STEPS[name]({ df, rows, x, y, pick, flip: pick([true, false]), number: value() });
      const where = `seed ${seed}: ${(history.push(name), history)}`;
      expect(stateOf(df), where).toEqual(rows.map((row) => tidy(Object.values(row))));
      expect(stateOf(previous), where).toEqual(before);
      if (rows.length > 2) used.add(name);

      const summary = pick(Object.keys(SUMMARIES));
      const summed = (part) => tidy(SUMMARIES[summary](known(part, x)));
      const kinds = [...new Set(rows.map(({ kind }) => kind))];
      const groups = df.groupby(["kind"]).col([x]);
      const actual = tidy([
        df[x][summary](),
        df[summary]({ axis: 0 }).at(x),
        df.describe().at(summary === "sum" ? "count" : summary, x),
        ...groups[summary]().values.map((row) => row[1]),
      ]);
      const expected = [
        summed(rows),
        summed(rows),
        summary === "sum" ? known(rows, x).length : summed(rows),
        ...kinds.map((kind) => summed(rows.filter((row) => row.kind === kind))),
      ];
      expect(
        actual.map((each, i) => (close(each, expected[i], scale) ? expected[i] : each)),
        `${where}, ${summary}`,
      ).toEqual(expected);
      expect(df[x].sortValues({ ascending: false }).index, where).toEqual(
        sortedBy(rows, x, false).map(({ label }) => label),
      );
    }
  }
  expect([...used].sort()).toEqual(Object.keys(STEPS).sort());
});
