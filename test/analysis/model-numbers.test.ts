// A model is data: it is saved, and its numbers are set by plans, rows, sweeps and the questions.

import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { batch, editModel, equations, evaluate, optimize, paperExample, sweep, vary, writeResults } from "#lib/index";
import { bestPlan, breakEven, robustness, toDataFrame, tornado } from "#lib/notebook/index";
import { expectClose, scratch, withWarnings } from "../support/check";
import { node } from "../support/commands";
import { feasibleLine, longLine, paperPlan } from "../support/lines";

const { file } = scratch();
const withSetup = (setup) =>
  editModel("paper-model-1", { Sc: "Sc + setup * G / h" }, { name: "set-up", define: { setup } });
const model = withSetup(20);
const reopened = (saved) => editModel(JSON.parse(JSON.stringify(saved)));

describe("JSON", () => {
  test("a model that was edited in several steps comes back the same", () => {
    const first = editModel(
      "exact",
      { terms: Infinity, lambda1: 0.02, Sc: "Sc + fee" },
      { define: { fee: "rate * G", rate: 2 } },
    );
    const second = editModel(first, { Sc: "k * Sc", rate: "rate + 1" }, { name: "twice", define: { k: 2 } });
    expect(reopened(second)).toEqual(second);
    expect(evaluate(paperExample, paperPlan, { model: reopened(second) })).toEqual(
      evaluate(paperExample, paperPlan, { model: second }),
    );
  });

  test("the JSON is that of the fourth release", () => {
    const saved = `{"name":"set-up","base":"paper-model-1","edits":[{"name":"setup","isNew":true,"text":"20","isFunction":false,"value":20},{"name":"Sc","isNew":false,"text":"Sc + setup * G / h","isFunction":false}]}`;
    expect(JSON.stringify(model)).toBe(saved);
    expect(editModel(JSON.parse(saved))).toEqual(model);
  });

  test("a function, a damaged model and one that was not opened are refused", () => {
    expect(() => reopened(editModel("exact", { Sc: ({ Sc }) => Sc }))).toThrow(/function for Sc cannot be saved/);
    expect(() => editModel({ name: "a", base: "exact", edits: [null] })).toThrow(/The saved model/);
    expect(() => editModel({ name: "a", base: "exact", edits: [{ name: "Sc", text: "process.exit()" }] })).toThrow(
      /not arithmetic/,
    );
    expect(() => evaluate(paperExample, paperPlan, { model: JSON.parse(JSON.stringify(model)) })).toThrow(
      /editModel\(saved\)/,
    );
  });

  test("its edits are saved as LaTeX, or as a table", async () => {
    await writeResults(file("model.tex"), model);
    expect(readFileSync(file("model.tex"), "utf8")).toMatch(
      /\\text\{setup\} &= 20 \\\\\nE\[S_\{c\}\] &\\leftarrow E\[S_\{c\}\] \+/,
    );
    await writeResults(file("model.csv"), model);
    expect(readFileSync(file("model.csv"), "utf8")).toContain("Sc + setup * G / h");
  });
});

test("the core does the same whether or not the main entry point was imported", async () => {
  const program = `const core = require("./dist/core");
    const outcome = () => { try { return core.editModel("exact", { Sc: "2 * Sc" }).name; } catch (error) { return error.message; } };
    const before = outcome();
    const model = require("./dist").editModel("exact", { Sc: "2 * Sc" });
    console.log(before === outcome(), /no mathjs/.test(before), core.evaluate(core.paperExample, { N: 5, r: 1, h: 1 }, { model }).editedModel);`;
  expect((await node(["-e", program]).done).stdout).toBe("true true exact with Sc edited\n");
});

describe("a plan or a row sets a number", () => {
  const expected = evaluate(paperExample, paperPlan, { model: withSetup(5) }).costRate;

  test("in a typed plan", async () => {
    const plan = { N: 5, r: 1, h: 0.428, setup: 5 };
    expect(evaluate(paperExample, plan, { model }).costRate).toBe(expected);
    expect(equations(paperExample, plan, { model }).setup).toBe(5);
    expect((await sweep(paperExample, { C_LP: [3] }, { model, plan }))[0].costRate).toBe(expected);
    expect(bestPlan(paperExample, { model, current: plan }).data.design.best.costRate.toFixed(2)).toBe("143.64");
    expect(() => evaluate(paperExample, { ...plan, setup: "5" }, { model })).toThrow(
      /setup is "5"; it must be a finite number/,
    );
    expect(() => evaluate(paperExample, { ...plan, setpu: 5 }, { model })).toThrow(/plan.setpu is unknown/);
  });

  test("in a sweep's row, which vary and another sweep also take", async () => {
    const rows = await sweep(paperExample, { setup: [5], C_LP: [3, 4] }, { model, details: true });
    expect(rows[0].costRate.toFixed(2)).toBe("143.64");
    for (const row of [rows[0], toDataFrame(rows).head(1)])
      expect(await withWarnings(() => evaluate(paperExample, row, { model }).costRate)).toEqual([rows[0].costRate, []]);
    expect(vary(paperExample, rows[1])).toEqual(vary(paperExample, { C_LP: 4 }));
    expect(evaluate(vary(paperExample, rows[1]), rows[1], { model }).costRate).toBe(rows[1].costRate);
    expect((await sweep(paperExample, rows, { model })).map((row) => row.costRate)).toEqual(
      rows.map((row) => row.costRate),
    );
  });

  test("also if its name looks like a limit's or a decision's", async () => {
    const duncan = editModel("exact", { Sc: "(a + n * N) * samples" }, { define: { a: 0.5, n: 1 } });
    const [row] = await sweep(feasibleLine, { a: [0.9], n: [2] }, { model: duncan });
    expect(vary(feasibleLine, row)).toEqual(feasibleLine);
    expect(evaluate(feasibleLine, row, { model: duncan }).costRate).toBe(row.costRate);
    const cost = (plan) => evaluate(feasibleLine, { ...plan, r: 1, h: 1 }, { model: duncan }).costRate;
    expect(cost({ n: 5 })).toBe(cost({ N: 5, n: 1 }));
    expect(cost({ N: 5, n: 2 })).toBeGreaterThan(cost({ N: 5 }));
  });
});

describe("a varied value replaces the model's number", () => {
  const fixed = editModel("exact", { lambda1: 0.02 });
  const costAt = (λ1) => evaluate(vary(paperExample, { λ1 }), paperPlan).costRate;
  const first = `machines.${paperExample.machines[0].name}`;

  test.each([
    ["lambda1", 0.05],
    ["λ1", 0.05],
    ["LAMBDA_1", "0.05 / h"],
    [`${first}.shiftRate`, 0.05],
    [`${first}.meanTimeToShift`, 20],
  ])("under the name %s", async (name, value) => {
    const rows = await sweep(paperExample, { [name]: [value] }, { model: [fixed, "exact"], plan: paperPlan });
    for (const row of rows) expectClose(row.costRate, costAt(0.05), 1e-8);
    expect(evaluate(paperExample, rows[0], { model: fixed }).costRate).toBe(rows[0].costRate);
  });

  test("in a batch, and in a case that leaves it alone", async () => {
    const [variant] = await batch(feasibleLine, file("b.csv", "name,lambda1\na,0.03 / h\n"), { model: fixed });
    expectClose(variant.costRate, optimize(vary(feasibleLine, { λ1: 0.03 })).best.costRate, 1e-7);
    const rows = await sweep(paperExample, [{ lambda1: 0.05 }, { C_LP: 3 }], { model: fixed, plan: paperPlan });
    expect(rows.map((row) => row.lambda1)).toEqual([0.05, 0.02]);
  });

  test("in breakEven", async () => {
    const { data, text } = await breakEven(paperExample, "setup", { costRate: 170 }, { model });
    expectClose(optimize(paperExample, { model: withSetup(data.value) }).best.costRate, 170, 1e-6);
    expect(text[0]).toMatch(/against 20 today/);
    const salvage = editModel("exact", { CC: "CC + credit * CT" }, { define: { credit: -10 } });
    const found = await breakEven(paperExample, "credit", { costRate: 100 }, { model: salvage, plan: paperPlan });
    expectClose(found.data.value, 100 - costAt(0.01), 1e-6);
  });

  test("in tornado", async () => {
    const both = editModel(model, { lambda1: 0.008, p3: 0.9 });
    const { swings } = (await tornado(paperExample, { model: both, maxSampleSize: 3 })).data;
    const [setup, rate, p3] = ["setup", `${first}.shiftRate`, "p3"].map((name) =>
      swings.find(({ path }) => path === name),
    );
    expect([setup.low.value, setup.high.value, rate.high.value, p3.high.value]).toEqual([16, 24, 0.008 * 1.2, 0.9]);
    const dearer = optimize(paperExample, { model: editModel(both, { setup: 24 }), maxSampleSize: 3 });
    expect(setup.high.costRate).toBe(dearer.best.costRate);
    expect(rate.span).toBeGreaterThan(1);
  });

  test("in robustness", async () => {
    const { draws } = (await robustness(paperExample, { setup: [5, 40] }, { model, plan: paperPlan, draws: 3 })).data;
    for (const { inputs, costRate } of draws)
      expect(costRate).toBe(evaluate(paperExample, paperPlan, { model: withSetup(inputs.setup) }).costRate);
  });
});

describe("sweeping an input that an edit ignores", () => {
  const swept = (line, edits, cases, options) =>
    sweep(line, cases, { model: editModel("exact", edits), plan: paperPlan, ...options });
  const logLogistic = { MN1: "expected(f(t) = log(1 + (t / γ1)^3))" };

  test.each([
    [{ λ1: "2 * λ2" }, { lambda1: [0.01] }, /the edit of λ1 .* ignores the line's value/],
    [{ λ1: ({ λ2 }) => 2 * λ2 }, { "machines.*.shiftRate": [0.01] }, /the edit of λ1/],
    [{ Sc: "20 * samples" }, { C_s: [1, 2] }, /"C_s" cannot be varied.* every row would be the same/],
    [logLogistic, { θ1: [1, 2] }, /"θ1" cannot be varied/],
  ])("is an error under %j", async (edits, cases, message) => {
    for (const line of [paperExample, longLine(3)]) await expect(swept(line, edits, cases)).rejects.toThrow(message);
  });

  test.each([
    [{ λ1: "2 * λ1" }, { λ1: [0.01, 0.02] }],
    [{ λ1: (all) => 2 * all.λ1 }, { λ1: [0.01, 0.02] }],
    [{ Sc: "N > 3 ? Sc : 0" }, { C_s: [1, 2] }],
    [logLogistic, { γ1: [5, 9] }],
    [logLogistic, { θ2: [1, 2] }],
    [{ Sc: "0" }, { p11: [0.1, 0.2] }],
    [{ Sc: "0" }, { t_s: [0.01, 0.02] }],
  ])("is not claimed under %j for %j", async (edits, cases) => {
    for (const line of [paperExample, longLine(3)]) {
      const [a, b] = await swept(line, edits, cases);
      expect(Math.abs(a.costRate - b.costRate)).toBeGreaterThan(1e-3);
    }
  });

  test("is allowed beside a model or an objective that reads it", async () => {
    const flat = editModel("exact", { Sc: "20 * samples" });
    expect(await sweep(paperExample, { C_s: [1, 2] }, { model: [flat, "exact"], plan: paperPlan })).toHaveLength(4);
    expect(await swept(paperExample, { Sc: "0" }, { C_s: [1, 2] }, { minimize: "C_s * St" })).toHaveLength(2);
  });
});

test("a misspelt number, or a defined formula, gets its own hint in a sweep", async () => {
  const own = editModel("exact", { Sc: "Sc + fee" }, { define: { setup: 2, fee: "setup * samples" } });
  await expect(sweep(feasibleLine, { setpu: [1] }, { model: own })).rejects.toThrow(/did you mean "setup"/);
  await expect(sweep(feasibleLine, { fee: [1] }, { model: own })).rejects.toThrow(/fee is a formula/);
});

test.each(["costRate", "status", "interval"])("a defined %s cannot be swept over the result's column", async (name) => {
  const own = editModel("exact", { Sc: `Sc + ${name}` }, { define: { [name]: 1 } });
  await expect(sweep(feasibleLine, { [name]: [1, 2] }, { model: own })).rejects.toThrow(/a result has that name/);
  const [row] = await sweep(feasibleLine, { C_LP: [3] }, { model: own });
  expect(evaluate(feasibleLine, row, { model: own }).costRate).toBe(row.costRate);
});
