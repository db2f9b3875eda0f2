// A model's own decisions, through the search, prices, sweeps, answers and words.

import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { batch, editModel, equations, evaluate, optimize, paperExample, steps, sweep, vary } from "#lib/index";
import { formulaNames } from "#lib/app/tslab-patches/quantities";
import { textOf } from "#lib/notebook/display/show";
import * as notebook from "#lib/notebook/index";
import { expectClose, scratch } from "../support/check";
import { feasibleLine, longLine, paperPlan } from "../support/lines";

const { file } = scratch();
const WEAR = { γ1: "γ1 * (1 + upkeep / 20)", γ2: "γ2 * (1 + upkeep / 20)", CC: "CC + upkeep * CT" };
const wearWith = (upkeep) => editModel("exact", WEAR, { name: "upkeep", decide: { upkeep } });
const model = wearWith([0, 100]);
const passes = (shift) => `normalCdf(k - ${shift} * sqrt(N)) - normalCdf(-k - ${shift} * sqrt(N))`;
const CHART = { alpha: "2 * normalCdf(-k)", beta1: passes(1), beta2: passes(1.5), beta3: passes(2) };
const chart = editModel("exact", CHART, { name: "X-bar", decide: { k: [1, 5] } });

/** The same upkeep as a change to the line, which needs no edit. */
const keptUp = (line, upkeep) =>
  vary(line, Object.fromEntries([0, 1].map((m) => [`γ${m + 1}`, line.machines[m].failure.scale * (1 + upkeep / 20)])));

/** The cheapest of some values of upkeep, each of which is solved with the bounds. */
const bestOnGrid = (line, values) =>
  values
    .map((upkeep) => ({ upkeep, cost: (optimize(keptUp(line, upkeep)).best?.costRate ?? Infinity) + upkeep }))
    .reduce((a, b) => (b.cost < a.cost ? b : a));

describe("the search", () => {
  test("notebook 3a's upkeep is that of a fine grid", () => {
    const { cells } = JSON.parse(readFileSync("notebooks/3a-change-the-model.ipynb", "utf8"));
    const { source, outputs } = cells.find(({ id }) => id === "upkeep-optimum");
    for (const formula of Object.values(WEAR)) expect([source].flat().join("")).toContain(formula);
    const shown = [outputs[0].data["text/plain"]].flat().join("");
    const grid = bestOnGrid(paperExample, [...steps(0, 100, 0.5), ...steps(10, 16, 0.01)]);
    const { best, atEdge } = optimize(paperExample, { model });
    expectClose(best.costRate, grid.cost, 1e-7);
    expect(best.plan.decided).toEqual({ upkeep: expect.closeTo(grid.upkeep, 1) });
    expect(atEdge).toEqual([]);
    expect(shown).toContain(`set upkeep to ${grid.upkeep.toFixed(2)}`);
    expect(shown).toContain(`$${grid.cost.toFixed(2)}/h`);
  });

  test.each([
    ["three machines", longLine(3)],
    ["a schedule", vary(feasibleLine, { scheduledRestoration: 48 })],
    ["the best schedule", vary(feasibleLine, { scheduledRestoration: "best" })],
  ])("with %s no value on a grid is better", (_, line) => {
    const { costRate } = optimize(line, { model }).best;
    const { cost } = bestOnGrid(line, steps(0, 20, 0.5));
    expect(costRate).toBeLessThanOrEqual(cost * (1 + 1e-8));
    expectClose(costRate, cost, 1e-3);
  });

  test("a decision in steps takes one of its steps, as it would be typed", () => {
    const { upkeep } = optimize(paperExample, { model: wearWith({ from: 0.1, to: 30, step: 0.7 }) }).best.plan.decided;
    expect(upkeep).toBe(12.7);
    expect(bestOnGrid(paperExample, steps(0.1, 30, 0.7)).upkeep).toBeCloseTo(upkeep, 9);
  });

  test("four decisions find the bottom of a tilted bowl", () => {
    const decide = { a: [-5, 5], b: [-5, 5], c: { from: -3, to: 3, step: 1 }, d: [0, 1000] };
    const bowl = editModel(
      "exact",
      { CC: "CC + ((a - 1)^2 + (b + a)^2 + (c - 2.2)^2 + (d - 3 * c)^2) * CT" },
      { decide },
    );
    const { plan, costRate } = optimize(feasibleLine, { model: bowl }).best;
    expect(plan.decided).toEqual({ a: expect.closeTo(1, 2), b: expect.closeTo(-1, 2), c: 2, d: expect.closeTo(6, 2) });
    expectClose(costRate, optimize(feasibleLine).best.costRate + 0.04, 1e-7);
  });

  test.each([
    ["upkeep == 20", 20],
    [({ upkeep }) => upkeep >= 71 && upkeep <= 73, 71],
  ])("the constraint %s holds a decision away from its start", (subjectTo, upkeep) =>
    expect(optimize(feasibleLine, { model, subjectTo }).best.plan.decided).toEqual({ upkeep }),
  );

  test.each([
    [[0, 5], /upkeep ended at the top of its range, 5\./],
    [[40, 90], /upkeep ended at the bottom of its range, 40\./],
    [{ from: 0, to: 10, step: 3 }, /upkeep ended at the top of its range, 9\./],
  ])("an edge of the range %j is reported", async (range, words) => {
    const design = optimize(feasibleLine, { model: wearWith(range) });
    expect(design.atEdge).toEqual(["upkeep"]);
    expect(textOf(design)).toMatch(words);
    expect((await sweep(feasibleLine, { N: [11] }, { model: wearWith(range) }))[0].message).toMatch(words);
  });

  test("where two limits bind, the plan in symbols is short, and still meets both", () => {
    const line = vary(paperExample, { A: 0.85 });
    const design = optimize(line, { model });
    expect(design.binding).toEqual(["minAvailability", "maxTimeToSignal"]);
    const [, N, r, h, upkeep] = /N = (\d+), r = (\d+), h = ([\d.]{1,8}) h, upkeep = ([\d.]{1,5})\)/
      .exec(textOf(design))
      .map(Number);
    const typed = evaluate(line, { N, r, h, upkeep }, { model });
    expect(typed.feasible).toBe(true);
    expectClose(typed.costRate, design.best.costRate, 1e-4);
  });

  test("a remedy's plan has the decision, and works", () => {
    const [{ limit, value, best }] = optimize(vary(paperExample, { A: 0.99 }), { model }).remedies;
    expect(best.plan.decided).toEqual({ upkeep: expect.closeTo(100, 3) });
    expect(evaluate(vary(paperExample, { [`limits.${limit}`]: value }), best.plan, { model }).feasible).toBe(true);
  });
});

describe("a price", () => {
  test("it takes a decision by name or in decided, and the name comes first", () => {
    const cost = evaluate(keptUp(paperExample, 10), paperPlan).costRate + 10;
    for (const own of [{ upkeep: 10 }, { decided: { upkeep: 10 } }, { decided: { upkeep: 3 }, upkeep: 10 }]) {
      const { costRate, plan } = evaluate(paperExample, { ...paperPlan, ...own }, { model });
      expectClose(costRate, cost, 1e-12);
      expect(plan).toEqual({ ...paperPlan, decided: { upkeep: 10 } });
      expect(equations(paperExample, { ...paperPlan, ...own }, { model })).toMatchObject({
        upkeep: 10,
        LRCR: expect.closeTo(cost, 6),
      });
    }
  });

  test.each([
    [paperPlan, model, /plan\.upkeep is missing.*from 0 to 100/],
    [{ ...paperPlan, upkeep: "10" }, model, /plan\.upkeep is "10"/],
    [{ ...paperPlan, upkeep: NaN }, model, /plan\.upkeep is NaN/],
    [{ ...paperPlan, decided: { upkeep: NaN } }, model, /plan\.upkeep is NaN/],
    [{ ...paperPlan, upkep: 1 }, model, /plan\.upkep is unknown.*upkeep/],
    [{ N: 5, h: 1, upkeep: 1 }, model, /\(r\) is missing/],
    [{ ...paperPlan, decided: { upkeep: 1 } }, "exact", /upkeep, which only an edited model can decide/],
    [{ ...paperPlan, upkeep: -40 }, model, /γ1.*upkeep = -40/],
  ])("plan %# is refused", (plan, model, message) =>
    expect(() => evaluate(paperExample, plan, { model })).toThrow(message),
  );
});

describe("the model", () => {
  test.each([
    [{ u: [5, 1] }, /decide\.u runs from 5 to 1/],
    [{ u: [1, 1] }, /decide\.u .*use define/],
    [{ u: 5 }, /decide\.u is 5; it must be a range/],
    [{ u: [0, 1, 2] }, /decide\.u is a list/],
    [{ u: [0, Infinity] }, /end of decide\.u is Infinity/],
    [{ u: { to: 1 } }, /start of decide\.u is missing/],
    [{ u: { from: 0, to: 1, step: 0 } }, /step of decide\.u is 0/],
    [{ u: { from: 0, to: 1, step: 2 } }, /step of decide\.u is 2/],
    [{ u: { from: 0, to: 1, by: 1 } }, /decide\.u\.by is unknown/],
    [{ g1: [50, 200] }, /decide\.g1.*\{ g1: "choice" \}/],
    [{ L: [1, 4] }, /decide\.L.*Choose another/],
    [{ n: [1, 4] }, /decide\.n.*Choose another/],
    [{ costRate: [1, 4] }, /decide\.costRate.*Choose another/],
    [{ cs: [1, 4] }, /decide\.cs.*an input of the line/],
    [{ a: [0, 1], b: [0, 1], c: [0, 1], d: [0, 1], f: [0, 1] }, /4 decisions.*f is one more/],
  ])("%j is refused", (decide, message) => expect(() => editModel("exact", {}, { decide })).toThrow(message));

  test("an input can be decided in the way that the error advises", () => {
    const speed = editModel("exact", { g1: "choice" }, { decide: { choice: [50, 200] } });
    const { costRate } = evaluate(paperExample, { ...paperPlan, choice: 80 }, { model: speed });
    expectClose(costRate, evaluate(vary(paperExample, { g1: 80 }), paperPlan).costRate, 1e-12);
  });

  test("a decision cannot also be edited or defined, but can be given another range", () => {
    expect(() => editModel(model, { upkeep: 5 })).toThrow(/upkeep cannot be edited/);
    expect(() => editModel(model, {}, { define: { upkeep: 5 } })).toThrow(/define\.upkeep: that name exists/);
    expect(editModel(model, {}, { decide: { upkeep: [1, 2] } }).decisions).toEqual([
      { name: "upkeep", from: 1, to: 2 },
    ]);
  });

  test("it is saved with its decisions, displays them, and offers them for completion", () => {
    const stepped = wearWith({ from: 0, to: 30, step: 5 });
    const opened = editModel(JSON.parse(JSON.stringify(stepped)));
    expect(opened).toEqual(stepped);
    expect(textOf(opened)).toContain("upkeep from 0 to 30 in steps of 5");
    expect(Object.keys(JSON.parse(JSON.stringify(editModel("exact", {}))))).toEqual(["name", "base", "edits"]);
    const code =
      "editModel('exact', {}, { define: { a: 1 }, decide: { crew: { from: 1, to: 3, step: 1 }, k: [1, 5] } })";
    expect(formulaNames(code, true).slice(0, 3)).toEqual(["a", "crew", "k"]);
  });
});

describe("a decision that nothing reads", () => {
  test("r is not searched under an X-bar chart, need not be given, and is left out of the words", async () => {
    const design = optimize(feasibleLine, { model: chart });
    const { sampleSize: N, interval: h, decided } = design.best.plan;
    expect(design.searched.acceptanceNumber).toEqual([0, 0]);
    const priced = evaluate(feasibleLine, { N, h, ...decided }, { model: chart });
    expect(priced.costRate).toBe(design.best.costRate);
    for (const shown of [design, priced, notebook.roundPlan(feasibleLine, 0.5, { model: chart })]) {
      expect(textOf(shown)).toMatch(/stop the line on an alarm; set k to 2\.\d+/);
      expect(textOf(shown)).not.toMatch(/bad unit|\br (?:=|from)|acceptanceNumber/);
    }
    expect((await sweep(feasibleLine, { k: [3] }, { model: chart, plan: { N, h } }))[0].status).toBe("priced");
  });

  test("r is searched again once a goal or a branch reads it", () => {
    expect(textOf(optimize(feasibleLine, { model: chart, subjectTo: "r == 2" }))).toMatch(/on an alarm.*r = 2/);
    const bonus = editModel(chart, { CC: "CC - (N > 20 ? (r == 3 ? 50 : 0) : 0) * CT" });
    expect(optimize(feasibleLine, { model: bonus }).best.plan).toMatchObject({ sampleSize: 21, acceptanceNumber: 3 });
  });

  test("one of the model's own is left out too, unless a goal reads it", () => {
    const idle = editModel("exact", {}, { name: "spare", decide: { idle: [0, 1] } });
    const design = optimize(feasibleLine, { model: idle });
    expect(design.best.plan).not.toHaveProperty("decided");
    expect(textOf(design) + textOf(evaluate(feasibleLine, { ...paperPlan, idle: 1 }, { model: idle }))).not.toContain(
      "idle",
    );
    expect(optimize(feasibleLine, { model: idle, minimize: "LRCR - idle" }).best.plan.decided).toEqual({ idle: 1 });
  });
});

describe("sweeps and answers", () => {
  test("a sweep holds a decision that is swept or in the plan", async () => {
    const swept = await sweep(paperExample, { upkeep: [0, 10] }, { model });
    expect(swept.map(({ upkeep, status }) => [upkeep, status])).toEqual([
      [0, "infeasible"],
      [10, "optimal"],
    ]);
    expectClose(swept[1].costRate, bestOnGrid(paperExample, [10]).cost, 1e-8);
    for (const plan of [{ upkeep: 10 }, { decided: { upkeep: 10 } }])
      expect((await sweep(paperExample, { A: [0.8] }, { model, plan }))[0]).toMatchObject({
        upkeep: 10,
        costRate: swept[1].costRate,
      });
    const [rest] = await sweep(feasibleLine, { A: [null] }, { model, plan: { N: 5, r: 0, h: 1 } });
    expect(rest.status).toBe("optimal");
    for (const change of [-0.1, 0.1])
      expect(evaluate(feasibleLine, { ...rest, upkeep: rest.upkeep + change }, { model }).costRate).toBeGreaterThan(
        rest.costRate,
      );
  });

  test("every row ends with a column for each decision, and serves as a plan and as a case", async () => {
    const options = { model: ["exact", model, chart], plan: { N: 7 }, details: true };
    const rows = await sweep(feasibleLine, { C_NC: [9] }, options);
    for (const row of rows) expect(Object.keys(row).slice(-2)).toEqual(["upkeep", "k"]);
    expect(rows.map(({ upkeep, k }) => [upkeep !== null, k !== null])).toEqual([
      [false, false],
      [true, false],
      [false, true],
    ]);
    expect(evaluate(vary(feasibleLine, rows[1]), rows[1], { model }).costRate).toBe(rows[1].costRate);
    const [again] = await sweep(feasibleLine, [{ ...rows[1], C_NC: 3 }], options);
    expect(again.upkeep).toBeGreaterThan(rows[1].upkeep + 0.5);
  });

  test("a best plan serves as a case, and as a row of a dataframe", async () => {
    const { plan, costRate } = optimize(feasibleLine, { model: chart }).best;
    expect((await sweep(feasibleLine, [plan], { model: chart }))[0]).toMatchObject({ status: "priced", costRate });
    expect(notebook.toDataFrame([plan]).columns).toEqual(["sampleSize", "acceptanceNumber", "interval", "k"]);
    expect(notebook.toDataFrame([{ decided: new Date(0) }]).columns).toEqual(["decided"]);
  });

  test("a batch's row has the decision, and can be priced again", async () => {
    const [row] = await batch(feasibleLine, file("variants.csv", "C_NC\n9\n"), { model: chart });
    expect(evaluate(vary(feasibleLine, row), row, { model: chart }).costRate).toBe(row.costRate);
  });

  test("a table of the paper's gains a column for the decision", async () => {
    const swept = await sweep(feasibleLine, { C_LP: [1, 3] }, { model: chart });
    for (const rows of [swept, notebook.toDataFrame(swept)]) {
      const table = await notebook.paper.table(7, rows);
      expect(table.rows.map(({ k }) => k)).toEqual(swept.map(({ k }) => k));
      expect(textOf(table)).toContain(swept[1].k.toFixed(3));
    }
  });

  test("the answers carry the decision", async () => {
    const { k } = optimize(feasibleLine, { model: chart }).best.plan.decided;
    const advice = notebook.bestPlan(feasibleLine, { model: chart, current: { N: 5, h: 1, k: 3 } });
    expect(advice.rows.map((row) => row.k)).toEqual([k, 3]);
    expect(advice.text.join(" ")).toContain("Today's plan (N = 5, h = 1 h, k = 3)");
    expect(notebook.compare({ feasibleLine }, { model: chart }).rows[0].k).toBe(k);
    const cases = await notebook.whatIf(feasibleLine, { C_NC: [4.5, 9] }, { model: chart });
    expect(cases.figure.data.at(-1).y[0]).toBe(k);
    expect(cases.text.join(" ")).not.toContain("caution");
    const { data } = await notebook.robustness(
      feasibleLine,
      { C_NC: [4, 5] },
      { model: chart, draws: 2, plan: { N: 5, h: 1, k: 3 } },
    );
    expect(data.plan.decided).toEqual({ k: 3 });
    await expect(notebook.breakEven(feasibleLine, "k", { costRate: 160 }, { model: chart })).rejects.toThrow(
      /k is a decision/,
    );
  });
});
