// Sweeps, answers and displays under an edited model.

import { expect, test } from "vitest";
import { asPublished, batch, editModel, equations, optimize, paperExample, sweep, vary } from "#lib/index";
import * as notebook from "#lib/notebook/index";
import { MODEL_NAMES } from "#lib/core/model/line";
import { bundlesOf, textOf } from "#lib/notebook/display/show";
import { explorerBundle } from "#lib/notebook/sliders/explore";
import { expectClose, numbersIn, scratch } from "../../support/check";
import { paperPlan } from "../../support/lines";

const { file } = scratch();
const htmlOf = (value) => bundlesOf(value)[0]["text/html"];
const withSetup = editModel("paper-model-1", { Sc: "Sc + setup * G / h" }, { name: "set-up", define: { setup: 20 } });

test("a defined number can be swept, and the model column has the edit's name", async () => {
  const rows = await sweep(paperExample, { setup: [0, 20] }, { model: withSetup });
  expect(rows.map(({ model }) => model)).toEqual(["set-up", "set-up"]);
  for (const [i, model] of ["paper-model-1", withSetup].entries())
    expectClose(rows[i].costRate, optimize(paperExample, { model }).best.costRate, 1e-8);
});

test("a sweep takes an objective of one's own", async () => {
  const goal = { model: "paper-model-1", minimize: "ATS", subjectTo: ["LRCR <= 150"] };
  const [row] = await sweep(paperExample, { C_LP: [3] }, goal);
  expect([row.objective, row.timeToSignal]).toEqual(Array(2).fill(optimize(paperExample, goal).objective));
});

// Doubling the cost of a cycle doubles every cost rate, and moves no plan.
const [plain, doubled] = ["paper-model-1", editModel("paper-model-1", { CC: "2 * CC" })];
const costsIn = (value) =>
  typeof value === "object" && value
    ? Object.entries(value).flatMap(([key, inner]) =>
        key === "costRate" ? numbersIn(inner).slice(0, 1) : costsIn(inner),
      )
    : [];

test.each([
  ["bestPlan", (model) => notebook.bestPlan(paperExample, { model })],
  ["pricePlan", (model) => notebook.pricePlan(paperExample, paperPlan, { model })],
  ["roundPlan", (model) => notebook.roundPlan(paperExample, 0.25, { model })],
  ["whatIf", (model) => notebook.whatIf(paperExample, { C_LP: [1, 2] }, { model })],
  ["tornado", (model) => notebook.tornado(paperExample, { model, maxSampleSize: 4 })],
  ["limitCost", (model) => notebook.limitCost(paperExample, "maxTimeToSignal", { model, maxSampleSize: 4 })],
  ["compare", (model) => notebook.compare({ a: paperExample, b: vary(paperExample, { C_LP: 5 }) }, { model })],
  ["robustness", (model) => notebook.robustness(paperExample, { C_LP: [2, 4] }, { model, draws: 20 })],
  ["whyNoPlan", (model) => notebook.whyNoPlan(vary(paperExample, { A: 0.95 }), { model })],
  ["batch", async (model) => ({ data: await batch(paperExample, file("b.csv", "name,C_LP\na,2\n"), { model }) })],
])("%s follows an edit", async (_, ask) => {
  const [before, after] = [await ask(plain), await ask(doubled)].map(({ data }) => costsIn(data)[0]);
  expectClose(after, 2 * before, 1e-3);
});

test.each([notebook.stations, explorerBundle])("%o says that it cannot follow an edit", (ask) =>
  expect(() => ask(paperExample, { model: withSetup })).toThrow(/cannot follow the edits of "set-up"/),
);

test("a search with no bounds claims only the best found", () => {
  expect(textOf(optimize(paperExample, { model: withSetup }))).toMatch(/the best found/);
  expect(textOf(optimize(paperExample, { model: plain }))).not.toMatch(/best found/);
});

test("so does each row of a sweep with no bounds, unless its plan was given", async () => {
  const claims = async (options) =>
    (await sweep(paperExample, { C_LP: [3] }, options)).map(({ message }) => /the best found/.test(message));
  expect(await claims({ model: withSetup })).toEqual([true]);
  expect(await claims({ model: plain, minimize: "ATS" })).toEqual([true]);
  expect(await claims({ model: plain })).toEqual([false]);
  expect(await claims({ model: withSetup, plan: paperPlan })).toEqual([false]);
});

test.each(MODEL_NAMES)("every formula of %s is typeset", (model) => {
  const cells = htmlOf(equations(paperExample, paperPlan, { model })).match(/<div class="sp-formula">.{5}/g);
  expect(cells.length).toBeGreaterThan(80);
  expect(new Set(cells)).toEqual(new Set(['<div class="sp-formula"><span']));
});

test("a formula is shown through another quantity only while that has its value", () => {
  const formulaOf = (model) => /^A5 .*/m.exec(textOf(equations(paperExample, paperPlan, { model })))[0];
  expect(formulaOf("exact")).toContain("B5 * h * (Qin + Qp2)");
  expect(formulaOf(editModel("exact", { Qin: "2 * Qin" }))).toContain("B5 * h * (1 / expm1((λ1 + λ2) * h) + Qp2)");
});

test("a model shows each edit beside the original, and a user's text stays text", () => {
  expect(textOf(withSetup)).toMatch(/C_s \* St +Sc \+ setup \* G \/ h/);
  const model = editModel("exact", { Sc: ({ Sc }) => Sc + "<img src=x>".length }, { name: "<b>mine" });
  expect(htmlOf(model)).not.toMatch(/<img|<b>/);
});

test("the paper's table is headed by the model that was swept, and says what a cell's two numbers are", async () => {
  const tableFor = async (model) =>
    notebook.paper.table(7, await sweep(paperExample, { C_LP: [3] }, { ...asPublished, model }));
  const edited = await tableFor(withSetup);
  expect(textOf(edited)).toMatch(
    /set-up r +set-up N.*set-up Model 1 as printed[^]*the first is the paper's printed value/,
  );
  expect(edited.figure.data.map(({ name }) => name)).toContain("set-up, ours");
  expect(textOf(await tableFor(["exact"]))).toContain("Exact model LRCR");
  expect(textOf(await tableFor("paper-model-2"))).toMatch(/Model 2 LRCR \(\$\/h\) +Model 2 as printed/);
});
