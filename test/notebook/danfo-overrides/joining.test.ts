// Joins, lags and running totals, against pandas.

import { expect, test } from "vitest";
import { readScenario, sweep } from "#lib/index";
import { textOf } from "#lib/notebook/display/show";
import { concat, plot, toDataFrame } from "#lib/notebook/index";
import pandas from "../../fixtures/pandas.json";
import { nearlyEqual, withWarnings } from "../../support/check";

expect.addEqualityTesters([nearlyEqual]);
const [left, right] = [pandas.left, pandas.right].map((rows) => () => toDataFrame(rows));
const plain = (values) => JSON.parse(JSON.stringify(values));
const sorted = (rows) => rows.map((row) => JSON.stringify(row)).sort();

test.each(pandas.merges)("merge with $options", ({ options, columns, data }) => {
  const merged = left().merge(right(), options);
  expect(merged.columns).toEqual(columns);
  // The order of the other joins differs between releases of pandas.
  if (/left|right|cross/.test(options.how)) expect(plain(merged.values)).toEqual(data);
  else expect(sorted(merged.values)).toEqual(sorted(data));
});

test("concat and corr", () => {
  const both = concat([left(), pandas.right]);
  expect([both.columns, plain(both.values), both.index.at(-1)]).toEqual([pandas.concat.columns, pandas.concat.data, 9]);
  expect(plain(concat([left().v.head(2), right().w.tail(3)], { axis: 1 }).values)).toEqual([
    [1.5, null],
    [null, "q"],
    [null, null],
    [null, "s"],
  ]);
  expect(left().corr().values).toEqual(pandas.corr.data);
  expect(left().k.corr(left().v)).toEqual(pandas.corr.data[0][1]);
});

test.each(Object.entries(pandas.running))("a grouped %s lands on its own rows", (name, expected) => {
  const frame = left().setIndex({ index: [9, 3, 7, 1, 0, 4] });
  const result = frame.groupby("j").v[name]();
  frame.whole = result;
  frame.column_ = result[`v_${name.toLowerCase()}`];
  expect(plain([frame.whole.values, frame.column_.values])).toEqual([expected, expected]);
});

test("shift lags, and labels that match only in part raise a warning", async () => {
  const { v } = right();
  expect(await withWarnings(() => plain(v.sub(v.shift()).values))).toEqual([[null, 10, 10, 10], []]);
  expect(plain(v.shift(-2).values)).toEqual([30, 40, null, null]);
  expect((await withWarnings(() => v.tail(3).sub(v.head(3))))[1]).toEqual([
    expect.stringMatching(/only 2 of their 4 labels.*shift/),
  ]);
});

test("one value makes a column, and an operator is refused", () => {
  const frame = left();
  frame.hours = 4000;
  expect([frame.columns.at(-1), frame.hours.values[5]]).toEqual(["hours", 4000]);
  for (const slip of [() => frame.v * 4000, () => frame.v > 2, () => Math.sqrt(frame)])
    expect(slip).toThrow(/\.mul\(4000\)/);
  for (const name of ["size", "count"]) expect(((frame[name] = 5), frame.column(name).values[0])).toBe(5);
  for (const name of ["columns", "index"]) expect(() => (frame[name] = 5)).toThrow(`addColumn("${name}"`);
});

test("the tensor and the groups' fields of the first release work", () => {
  expect(
    right()
      .loc({ columns: ["k", "v"] })
      .tensor.sum(0)
      .arraySync(),
  ).toEqual([8, 100]);
  expect(right().v.tensor.max().arraySync()).toBe(40);
  expect(right().groupby(["j"]).group().colDict.b.v).toEqual([20]);
});

test.each([
  [() => left().merge(right(), { on: "x" }), /no column "x"/],
  [() => left().merge(right(), { leftOn: "k", rightOn: "j" }), /numbers in k with the text "a"/],
  [() => left().merge([{ z: 1 }]), /a column that both have/],
  [() => left().merge(right(), { how: "full" }), /inner, left/],
  [() => concat(left(), right()), /concat\(\[a, b\]\)/],
])("%s is refused", (slip, message) => expect(slip).toThrow(message));

const line = await readScenario("data/line.yaml");
const swept = toDataFrame(await sweep(line, { L: [1, 3, 6], t_s: ["10 s", "30 s"] }));

test("a key with its unit joins a sweep", () => {
  expect(swept.merge([{ t_s: "0.5 min", price: 7 }]).loc({ columns: ["L", "price"] }).values).toEqual([
    [1, 7],
    [3, 7],
    [6, 7],
  ]);
});

test("a pivot keeps its names and units, and is a map on which no plan is marked", () => {
  const pivot = swept.pivot({ index: "L", columns: "t_s", values: "costRate" });
  expect(textOf(pivot.round(2))).toMatch(/^costRate \(\$\/h\) by t_s \(h\)\nL \(h\)[^]*169\.03/);
  expect(textOf(pivot.mul(4000))).not.toContain("$/h");
  const { data, layout } = plot(pivot);
  expect(data).toMatchObject([
    { type: "heatmap", x: [10, 30], y: [1, 3, 6] },
    { name: "No plan", y: [1, 1] },
  ]);
  expect([layout.xaxis.title.text, layout.coloraxis.colorbar.title.text]).toEqual([
    "Inspection time t_s (s)",
    "Cost ($/h)",
  ]);
  expect(plot(pivot, { kind: "line" }).data.map(({ type }) => type)).toEqual(["scatter", "scatter"]);
});
