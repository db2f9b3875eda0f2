import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { sweep, writeResults } from "#lib/index";
import { DataFrame, Series, toDataFrame } from "#lib/notebook/index";
import { scratch } from "../../support/check";
import { feasibleLine } from "../../support/lines";

const { file } = scratch();

const frame = () =>
  toDataFrame([
    { group: "a", x: 3e-9 },
    { x: null, group: "a" },
    { x: 1e-9, group: "007" },
    { group: "a", x: 1.0000000001e-9 },
  ]);

test("a sweep becomes a danfojs dataframe with every digit", async () => {
  const rows = await sweep(feasibleLine, { L: [1, 3, 4] });
  const solved = toDataFrame(rows).query(toDataFrame(rows).status.eq("optimal"));
  expect(solved.costRate.values).toEqual([rows[1].costRate, rows[2].costRate]);
});

test("rows are read by key, and tiny numbers are not typed as integers", () => {
  expect(frame().group.values).toEqual(["a", "a", "007", "a"]);
  expect(frame().dtypes).toEqual(["string", "float32"]);
});

test("arithmetic and comparisons keep double precision, and a gap is not 0", () => {
  const x = frame().loc({ columns: ["x"] });
  expect(x.mul(3).values.flat()).toEqual([3e-9 * 3, NaN, 1e-9 * 3, 1.0000000001e-9 * 3]);
  expect(x.add(x).values[3]).toEqual([2.0000000002e-9]);
  expect(x.gt(1e-9).values.flat()).toEqual([true, false, false, true]);
  expect(x.x.argMin()).toBe(2);
  const grid = toDataFrame([
    { a: 1, b: 2 },
    { a: 3, b: 4 },
  ]);
  expect([grid.sub([1, 2]).values, grid.sub([1, 2], { axis: 0 }).values]).toEqual([
    [
      [0, 0],
      [2, 2],
    ],
    [
      [0, 1],
      [1, 2],
    ],
  ]);
});

test("gaps sort last, and are left out of a group's mean", () => {
  expect(frame().sortValues("x").x.values).toEqual([1e-9, 1.0000000001e-9, 3e-9, null]);
  expect(frame().sortValues("x", { ascending: false }).index).toEqual([0, 3, 2, 1]);
  expect(frame().groupby(["group"]).col(["x"]).mean().values[0]).toEqual(["a", (3e-9 + 1.0000000001e-9) / 2]);
});

test("toCSV quotes its cells, and writes no formula", () => {
  expect(toDataFrame([{ name: "a, b", note: "=1" }]).toCSV()).toBe('name,note\n"a, b","\'=1"\n');
});

test("on a sorted sweep with a gap, a query keeps the right rows", async () => {
  const df = toDataFrame(await sweep(feasibleLine, { L: [3, 6, 1, 4, 8] })).sortValues("costRate");
  const costs = (part) => part.costRate.values.map((cost) => cost.toFixed(2));
  expect(costs(df.query(df.costRate.lt(160)))).toEqual(costs(df.head(2)));
  expect(costs(df.head(2))).toContain("153.41");
  expect(df.query(df.costRate.lt(170)).query(df.L.lt(5)).L.values).toEqual([4, 3]);
  expect([df.costRate.idxMin(), df.costRate.argMin(), df.at(df.costRate.idxMax(), "L")]).toEqual([4, 0, 3]);
});

test("a time may be compared with a text that has its unit", async () => {
  const df = toDataFrame(await sweep(feasibleLine, { t_s: ["10 s", "30 s"] }));
  expect([df.t_s.eq("10 s").values, df.interval.gt("4 h").values]).toEqual([
    [true, false],
    [false, true],
  ]);
});

const long = () =>
  toDataFrame([
    { x: 10, model: "b", cost: 1 },
    { x: 2, model: "b", cost: 2 },
    { x: 2, model: "a", cost: 3 },
  ]);

test("a pivot has a row and a column for each value, and its labels reach files", async () => {
  const wide = long().pivot({ index: "x", columns: "model", values: "cost" });
  expect(wide.toRows()).toEqual([
    { x: 2, b: 2, a: 3 },
    { x: 10, b: 1, a: null },
  ]);
  expect(wide.resetIndex().columns).toEqual(["x", "b", "a"]);
  await writeResults(file("wide.csv"), wide.sub(wide.b, { axis: 0 }));
  expect(readFileSync(file("wide.csv"), "utf8")).toBe("x,b,a\n2,0,1\n10,0,\n");
  const options = { index: "model", columns: "model", values: "cost" };
  expect(() => long().pivot(options)).toThrow(/2 rows have model = "b".*aggregate/);
  expect(
    long()
      .pivot({ ...options, aggregate: "sum" })
      .at("b", "b"),
  ).toBe(3);
});

test("groups keep keys apart that print alike, and keep danfo's column names", () => {
  const df = new DataFrame({ a: ["x-y", "x", "constructor"], b: ["z", "y-z", ""], n: [1, 2, 4] });
  expect(df.groupby(["a", "b"]).sum().n_sum.values).toEqual([1, 2, 4]);
  expect(
    long()
      .groupby("x")
      .agg({ cost: ["min", "max"] })
      .toRows(),
  ).toEqual([
    { x: 2, cost_min: 2, cost_max: 3 },
    { x: 10, cost_min: 1, cost_max: 1 },
  ]);
  expect(long().groupby("model").cost.cumSum().values).toEqual([
    ["b", 1],
    ["b", 3],
    ["a", 3],
  ]);
  expect(long().groupby(["model"]).first().columns).toEqual(["model_Group", "x", "model", "cost"]);
  expect(long().groupby(["model"]).size().values).toEqual([
    ["b", 2],
    ["a", 1],
  ]);
  expect(long().groupby(["x"]).getGroup([2]).cost.values).toEqual([2, 3]);
});

test("a column may share a method's name, and every result is a DataFrame", async () => {
  const turned = long().describe().T;
  expect(turned.column("mean").values).toEqual([14 / 3, 2]);
  expect(turned.max({ axis: 0 }).at("count")).toBe(3);
  expect((await long().sortValues("x").sample(3)).sortIndex().values).toEqual(long().values);
  expect(
    long()
      .head(1)
      .getDummies({ columns: ["model"] }),
  ).toBeInstanceOf(DataFrame);
});

test("series of different rows are matched by label, or by position if they share none", () => {
  const [a, b] = [new Series([1, 2]), new Series([10, 20], { index: [1, 2] })];
  expect([a.add(b).index, a.add(b).values]).toEqual([
    [0, 1, 2],
    [NaN, 12, NaN],
  ]);
  expect(a.add(b.setIndex([7, 8])).values).toEqual([11, 22]);
  expect(new Series([0.5, null, 0.5, 0]).valueCounts().toRows()).toEqual([
    { 0: 0.5, count: 2 },
    { 0: 0, count: 1 },
  ]);
});

test.each([
  [(df) => df.sortValues("Cost"), /no column "Cost". The columns are: x, model, cost\./],
  [(df) => df.loc({ columns: ["Cost"] }), /no column "Cost"/],
  [(df) => df.groupby(["Model"]), /no column "Model"/],
  [(df) => df.drop({ columns: "co" }), /no column "co"/],
  [(df) => df.at(7, "x"), /No row has the label 7/],
  [(df) => df.iat(3, 0), /from -3 to 2/],
  [(df) => df.query("cost < 2"), /such as df.costRate.lt\(160\)/],
  [(df) => df.query(df.cost), /true or false for each row/],
  [(df) => df.query(df.head(2).cost.lt(2)), /matches by label/],
  [(df) => df.query([true]), /length/],
  [(df) => df.sortValues("x", false), /an object with ascending/],
  [(df) => df.dropNa({ how: "all" }), /how is unknown/],
  [(df) => df.mean(), /mean\(\{ axis: 0 \}\)/],
  [(df) => df.mul(2), /there is text in model/],
  [(df) => df.cost.lt("2 h"), /cannot compare/],
  [(df) => df.model.asType("float32"), /"b" is not a number/],
  [(df) => df.rename({ columns: { x: "y" } }), /an object such as/],
  [(df) => df.setIndex({ column: "x" }), /label 2 is repeated/],
  [(df) => df.plot("div"), /df.plot\(\{ x/],
])("%s is refused", (slip, message) => expect(() => slip(long())).toThrow(message));

test.each(["shift", "corr", "merge", "count", "column"])("a column named %s is reached and set by its name", (name) => {
  const df = toDataFrame([1, 2, 4].map((value, i) => ({ k: "aab"[i], [name]: value })));
  expect(df[name].values).toEqual([1, 2, 4]);
  expect(df.groupby("k")[name].sum().values).toEqual([
    ["a", 3],
    ["b", 4],
  ]);
  df[name] = df[name].mul(2);
  expect(df.column(name).values).toEqual([2, 4, 8]);
  expect(df.shift(1).column(name).values.slice(1)).toEqual([2, 4]);
});
