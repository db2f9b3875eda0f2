import { expect, test } from "vitest";
import { sweep } from "#lib/index";
import { plot, toDataFrame } from "#lib/notebook/index";
import { range } from "../../support/check";
import { feasibleLine } from "../../support/lines";

const rows = await sweep(feasibleLine, { h: [4, 1, 2], N: [8, 12] }, { plan: { r: 0 } });
const costAt = (h, N) => rows.find((row) => row.h === h && row.N === N).costRate;

test("each y gets a panel, and each colour a line in order of x, under our units", () => {
  const { data, layout } = plot(toDataFrame(rows), {
    x: "h",
    y: ["costRate", "availability"],
    color: "N",
    limits: feasibleLine.limits,
  });
  expect(data.map(({ name, yaxis }) => `${name} ${yaxis}`)).toEqual([
    "N = 8 y",
    "N = 12 y",
    "N = 8 y2",
    "N = 12 y2",
    "Limit y2",
  ]);
  expect(data[1]).toMatchObject({
    x: [1, 2, 4],
    y: [1, 2, 4].map((h) => costAt(h, 12)),
    line: { color: data[3].line.color },
  });
  expect(data[4]).toMatchObject({ x: [1, 4], y: [0.75, 0.75] });
  expect([layout.xaxis, layout.yaxis, layout.yaxis2].map(({ title }) => title.text)).toEqual([
    "Interval h (h)",
    "Cost ($/h)",
    "Availability (%)",
  ]);
  expect(layout.yaxis2.tickformat).toMatch(/%/);
});

test("a map has each row's value in its cell, and dots where the limits are met", () => {
  const [map, dots] = plot(rows, { x: "h", y: "N", z: "costRate" }).data;
  expect(map).toMatchObject({ x: [1, 2, 4], y: [8, 12], z: [8, 12].map((N) => [1, 2, 4].map((h) => costAt(h, N))) });
  expect(dots.x).toEqual(rows.filter(({ feasible }) => feasible).map(({ h }) => h));
});

test("the kind suits the data: points where x repeats, and bars for names", () => {
  expect(plot(rows, { x: "h" }).data[0].mode).toBe("markers");
  const named = [
    { who: "007", a: 3 },
    { who: "<b>", a: 200 },
  ];
  expect(plot(named)).toMatchObject({
    data: [{ type: "bar", x: ["007", "&lt;b&gt;"], y: [3, 200] }],
    layout: { xaxis: { type: "category" }, yaxis: { title: { text: "a" } } },
  });
  expect(plot(named, { x: "a", y: "who" }).data[0].orientation).toBe("h");
  expect(plot(rows, { x: "h", facet: "N" }).layout.annotations.map(({ text }) => text)).toEqual([
    "<b>N = 8</b>",
    "<b>N = 12</b>",
  ]);
});

test("a short time is drawn in seconds, and a row with no plan is a gap", async () => {
  const { data, layout } = plot(await sweep(feasibleLine, { t_s: ["10 s", "50 s"] }));
  expect(layout.xaxis.title.text).toMatch(/\(s\)$/);
  expect(data[0]).toMatchObject({ x: [10, 50], y: [expect.closeTo(162.89, 2), null] });
});

test("a series and a pivot plot themselves against their labels", () => {
  const wide = toDataFrame(rows).pivot({ index: "h", columns: "N", values: "costRate" });
  expect(wide.plot({ kind: "line" }).data.map(({ name, x, yaxis }) => [name, x, yaxis])).toEqual([
    ["8", [1, 2, 4], "y"],
    ["12", [1, 2, 4], "y"],
  ]);
  expect(toDataFrame(rows).costRate.tail(2).plot().data[0].x).toEqual([4, 5]);
});

test.each([
  [rows, { x: "Cost" }, /no column "Cost". The columns are: h, N, status/],
  [rows, { colour: "N" }, /colour is unknown/],
  [rows, { kind: "pie" }, /one of line, scatter, bar/],
  [rows, { x: "h", kind: "bar" }, /share one bar/],
  [rows, { x: "h", y: "r", z: "costRate" }, /Two rows have h = 4 and acceptanceNumber = 0/],
  [range(50).map((i) => ({ i, j: i })), { color: "i", y: "j" }, /50 different values; the limit is 40/],
  [[], {}, /no rows/],
  [Promise.resolve(rows), {}, /add await/],
])("bad plot %# is refused", (data, options, message) => expect(() => plot(data, options)).toThrow(message));
