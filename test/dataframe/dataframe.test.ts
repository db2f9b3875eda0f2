import { expect, test } from "vitest";
import { sweep } from "#lib/index";
import { toDataFrame } from "#lib/notebook";
import { feasibleLine } from "../support/lines";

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
