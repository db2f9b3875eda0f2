import { JSDOM } from "jsdom";
import { expect, test } from "vitest";
import { columnFormat } from "#lib/notebook/display/format";
import { bundlesOf, textOf } from "#lib/notebook/display/show";
import { equations, evaluate, optimize, paperExample, simulate, sweep } from "#lib/index";
import { paper, plot, show, toDataFrame } from "#lib/notebook/index";
import { range } from "../../support/check";
import { feasibleLine, paperPlan } from "../../support/lines";

const gridOf = (value) =>
  [...new JSDOM(bundlesOf(value)[0]["text/html"]).window.document.querySelectorAll("tr")].map((row) =>
    [...row.children].map((cell) => cell.textContent),
  );

test("a heading is the key to type, and a cell is the value to type", async () => {
  const df = toDataFrame(await sweep(feasibleLine, { "inspection.time": ["10 s", "30 s"] }));
  const [keys, units, first] = gridOf(df);
  expect(keys).toEqual(["", ...df.columns]);
  const cells = (key) => [units, first].map((row) => row[keys.indexOf(key)]);
  expect([cells("inspection.time"), cells("costRate")]).toEqual([
    ["h", "0.002778"],
    ["$/h", "162.89"],
  ]);
  expect(Number(cells("availability")[1])).toBeCloseTo(df.availability.values[0], 4);
});

test("a series, a description, an empty frame and a column of one's own show as they are", () => {
  const df = toDataFrame([
    { a: 12, w: 0.5 },
    { a: null, w: 2 },
  ]);
  expect(gridOf(df)).toEqual([
    ["", "a", "w"],
    ["0", "12", "0.5"],
    ["1", "–", "2.0"],
  ]);
  expect(gridOf(df.w.sortValues({ ascending: false }))).toEqual([
    ["", "w"],
    ["1", "2.0"],
    ["0", "0.5"],
  ]);
  expect(gridOf(df.describe()).slice(0, 2)).toEqual([
    ["index", "a", "w"],
    ["count", "1", "2.0000"],
  ]);
  expect(textOf(df.query(df.w.gt(9)))).toMatch(/a +w\nNo rows\./);
  expect(textOf([])).toBe("No rows.");
  expect(textOf(range(500).map((i) => ({ i })))).toMatch(/ 9\n +⋮\n490.*499\nThe first and last 10 of 500 rows/s);
});

test.each([
  [
    [141.6, 0.5],
    ["141.6", "0.5"],
  ],
  [
    [169.0312, 153.4],
    ["169.03", "153.40"],
  ],
  [
    [0.999907, 0.99995],
    ["0.999907", "0.999950"],
  ],
  [
    [0.915812, 0.915834],
    ["0.915812", "0.915834"],
  ],
  [
    [1.23456e-9, 5000.123],
    ["1.23456e-9", "5000.12"],
  ],
  [
    [3.0000000001, 2.9999999999],
    ["3.000", "3.000"],
  ],
  [
    [1e9, 0, Infinity],
    ["1000000000", "0", "Infinity"],
  ],
])("the column %j reads as %j", (values, texts) => expect(values.map(columnFormat(values))).toEqual(texts));

test.each([
  ["a scenario", paperExample, /shiftRate +λ1, λ2 +0.01 +0.03 +\/h.*falseAlarm.time +T_FA +0.25 +h/s],
  ["an evaluation", evaluate(paperExample, paperPlan), /It costs \$178.37\/h.*falseAlarmChance.*lostProduction/s],
  ["a design", optimize(feasibleLine), /^Inspect 12 units.*169.03/s],
  ["a design with no plan", optimize(paperExample), /^No plan meets the limits.*from 80% to 75.726%/s],
  ["equations", equations(paperExample, paperPlan), /LRCR +\(27\) +LRCR.* 141.6\d* +\$\/h +Long-run cost rate/],
  ["a simulation", simulate(paperExample, paperPlan, { cycles: 50 }), /50 simulated cycles.*standardError/s],
  ["a plan", paperPlan, /interval \(h\)\n.*0.428/],
])("%s shows, also after a trip through JSON", (_, value, text) =>
  expect(textOf(JSON.parse(JSON.stringify(value)))).toMatch(text),
);

test("show says what to do with a promise", () => expect(() => show(Promise.resolve())).toThrow(/add await/));

const svgOf = (figure) =>
  new JSDOM(bundlesOf(figure)[0]["image/svg+xml"], { contentType: "image/svg+xml" }).window.document;

test("a figure carries Plotly's own type and a still image, each with its title and curves", () => {
  const { figure } = paper.figure(8);
  expect(svgOf(figure).querySelectorAll(".scatterlayer .js-line")).toHaveLength(7); // Four curves and three limits.
  expect(svgOf(figure).documentElement.textContent).toMatch(/Figure 8.*Sample size N \(units\)/s);
  const { data, layout } = bundlesOf(figure)[0]["application/vnd.plotly.v1+json"];
  expect([data, layout.title.text]).toEqual([figure.data, expect.stringContaining("Figure 8")]);
});

test("a map's still image has a cell for each row that has a value", () => {
  const rows = range(6).map((i) => ({ x: i % 3, y: i < 3 ? 1 : 2, z: i === 4 ? null : i }));
  expect(svgOf(plot(rows, { x: "x", y: "y", z: "z" })).querySelectorAll(".hm path")).toHaveLength(5);
});

test("a plain Plotly figure is passed on untouched, and says so if it can have no still image", () => {
  const layout = { grid: { rows: 1, columns: 2 }, margin: { t: 5 }, height: 300, paper_bgcolor: "#111" };
  const data = [{ y: toDataFrame([{ a: 1 }, { a: 2 }]).a, x: Float64Array.of(3, 4) }];
  expect(bundlesOf({ data, layout })[0]["application/vnd.plotly.v1+json"]).toEqual({
    data: [{ y: [1, 2], x: [3, 4] }],
    layout,
  });
  expect(svgOf({ data: [{ type: "surface", z: [[1]] }] }).documentElement.textContent).toMatch(/no still image/);
  for (const type of "bar histogram box pie waterfall funnel scattergl".split(" "))
    expect(svgOf({ data: [{ type, y: [1, 2, 4], values: [1, 2] }] }).querySelector(".trace path"), type).not.toBeNull();
});
