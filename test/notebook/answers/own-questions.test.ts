// The tools from which an analyst builds a question.

import { expect, test } from "vitest";
import { textOf } from "#lib/notebook/display/show";
import {
  batch,
  equations,
  evaluate,
  linspace,
  optimize,
  paperExample,
  readScenario,
  simulate,
  steps,
  sweep,
  vary,
} from "#lib/index";
import { breakEven, pricePlan, toDataFrame } from "#lib/notebook/index";
import { expectClose, withWarnings } from "../../support/check";

const line = await readScenario("data/line.yaml");

test("details come after the other columns, and are the evaluation's", async () => {
  const [[none, row], [, short]] = [
    await sweep(line, { L: [1, 3] }, { details: true }),
    await sweep(line, { L: [1, 3] }),
  ];
  expect(Object.keys(row).slice(0, Object.keys(short).length)).toEqual(Object.keys(short));
  expect(Object.keys(none)).toEqual(Object.keys(row));
  const { costs, cycle } = evaluate(line, row);
  for (const [term, cost] of Object.entries(costs)) expect(row[`costs.${term}`]).toBe(cost);
  for (const [key, value] of Object.entries(cycle))
    expect(row[`cycle.${key}`]).toBe([value].flat().reduce((a, b) => a + b));
  expect([row["cycle.minimalRepairs.painting"], none["costs.inspection"]]).toEqual([cycle.minimalRepairs[1], null]);
  expect((await batch(line, "data/variants.csv", { details: true }))[0]["cycle.runTime"]).toBe(cycle.runTime);
});

test("a row is a plan wherever one is taken, and a slip in a typed plan is still caught", async () => {
  const rows = await sweep(vary(line, { scheduledRestoration: 20 }), { L: [0.001, 3] });
  const [none, row] = rows;
  const best = toDataFrame(rows).sortValues("costRate").head(1);
  expect(
    [evaluate(line, row), evaluate(line, best), pricePlan(line, row).data].map(({ costRate }) => costRate),
  ).toEqual(Array(3).fill(row.costRate));
  expect(simulate(line, row, { cycles: 10 }).cycles).toBe(10);
  expect((await sweep(line, { C_NC: [4.5] }, { plan: row }))[0].costRate).toBe(row.costRate);
  expect(() => evaluate(line, none)).toThrow(/row has no plan/);
  expect(() => evaluate(line, toDataFrame(rows))).toThrow(/head\(1\)/);
  expect(() => evaluate(line, { N: 5, r: 1, h: 1, Tt: 40 })).toThrow(/Tt is unknown/);
});

test("ranges take units", () => {
  expect(steps("10 s", "1 min", "25 s")).toEqual(["10 s", "35 s", "60 s"]);
  expect(linspace("30 min", "1 h 30 min", 3)).toEqual(["30 min", "60 min", "90 min"]);
  expect([steps("0.1%", "3000 ppm", "0.1%"), steps("$1", "$2"), linspace("1 / h", "1 / min", 2)]).toEqual([
    ["0.1%", "0.2%", "0.3%"],
    ["$1", "$2"],
    ["1 / h", "60 / h"],
  ]);
  for (const slip of [() => steps("10 s", 60, 10), () => steps("10 s", "5%", "1 s"), () => linspace("a", "b", 3)])
    expect(slip).toThrow(/unit/);
});

test.each([
  ["inspection.time", { costRate: 165 }],
  ["C_NC", { costRate: "200 $/h" }],
  ["machines.painting.meanTimeToShift", { costRate: 169.2 }],
  ["L", { costRate: 160 }],
])("the break-even of %s gives its target", async (name, target) => {
  const [{ data }, warnings] = await withWarnings(() => breakEven(line, name, target));
  expect(warnings).toEqual([]);
  expectClose(optimize(vary(line, { [name]: data.value })).best.costRate, parseFloat(target.costRate), 1e-5);
});

test("with no break-even, it says why", async () => {
  const { data, text } = await breakEven(line, "inspection.time", { costRate: 100 });
  expect([data.value, text.join(" ")]).toEqual([null, expect.stringMatching(/No value.*stays between \$14\d/)]);
  expect((await breakEven(line, "L", { sampleSize: 11.5 })).text.join(" ")).toMatch(/jumps past/);
  await expect(breakEven(line, "N", { costRate: 165 })).rejects.toThrow(/decision/);
  await expect(breakEven(line, "L", { cost: 165 })).rejects.toThrow(/costRate: 165/);
});

test("the equations say which model they are of", () => {
  const shown = (model?) => textOf(equations(paperExample, { N: 5, r: 1, h: 0.428 }, { model }));
  expect(shown()).toMatch(/Model 1 as published[^]*\$141\.60\/h.*\$178\.37\/h/);
  expect(shown("exact")).toMatch(/^[^\n]*Exact model/);
});
