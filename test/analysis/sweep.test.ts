import { describe, expect, test } from "vitest";
import { editModel, evaluate, optimize, paperExample, sweep, vary } from "#lib/index";
import { terminalMonitor, useMonitor } from "#lib/analysis/progress";
import { range } from "../support/check";
import { node } from "../support/commands";
import { drawing, feasibleLine, longLine, paperPlan, randomLine } from "../support/lines";

test("each row is the optimum of its combination, with the last parameter changing fastest", async () => {
  const rows = await sweep(feasibleLine, { "limits.maxTimeToSignal": [1, "240 min", null], t_s: ["10 s", 0.01] });
  expect(rows.map((row) => row["limits.maxTimeToSignal"])).toEqual([1, 1, 4, 4, null, null]);
  for (const row of rows) {
    const { status, best } = optimize(vary(feasibleLine, { L: row["limits.maxTimeToSignal"], t_s: row.t_s }));
    expect(row).toMatchObject({ status, costRate: best?.costRate ?? null, sampleSize: best?.plan.sampleSize ?? null });
  }
  expect(rows[0].status).toBe("infeasible");
});

test("an impossible combination is reported in its row", async () => {
  const rows = await sweep(feasibleLine, { p01: [0.03, 0.2] });
  expect(rows.map(({ status }) => status)).toEqual(["optimal", "invalid"]);
  expect(rows[1].message).toMatch(/shifted is 0.1; it must be at least/);
});

test("a list of cases is solved in order, and a case shows the line's own value for what it leaves alone", async () => {
  const rows = await sweep(feasibleLine, [{ name: "today" }, { C_FA: 50, C_TA: 50 }, { L: [4, null], N: 5 }]);
  const { best } = optimize(vary(feasibleLine, { C_FA: 50, C_TA: 50 }));
  expect(rows.map(({ name, C_FA, L, N }) => [name, C_FA, L, N])).toEqual([
    ["today", 200, 3, 12],
    [null, 50, 3, best.plan.sampleSize],
    [null, 200, 4, 5],
    [null, 200, null, 5],
  ]);
  expect(rows[1].costRate).toBe(best.costRate);
});

test("models are swept as an axis or as an option, and give the printed costs of Table 7", async () => {
  const [model, asPublished] = [["paper-model-1", "paper-model-2"], { tolerance: 0.001, minSampleSize: 2 }];
  const rows = await sweep(paperExample, { C_LP: [1, 2], model }, asPublished);
  [105.71, 106.13, 123.67, 123.67].forEach((printed, i) => expect(rows[i].costRate).toBeCloseTo(printed, 1));
  expect(await sweep(paperExample, [{ C_LP: 1 }, { C_LP: 2 }], { ...asPublished, model })).toEqual(rows);
});

test("with every decision given the plan is priced, whether or not it meets the limits", async () => {
  const rows = await sweep(feasibleLine, { h: [4, "45 min"], r: [0, 12] }, { plan: { ...paperPlan, sampleSize: 12 } });
  expect(rows.map(({ h, status, feasible }) => [h, status, feasible])).toEqual([
    [4, "priced", true],
    [4, "invalid", false],
    [0.75, "priced", false],
    [0.75, "invalid", false],
  ]);
  const { costRate, falseAlarmChance } = evaluate(feasibleLine, { N: 12, r: 0, h: "45 min" });
  expect(rows[2]).toMatchObject({ costRate, falseAlarmChance, message: "Breaks minAvailability." });
});

test("a held decision stays in its row where there is no plan", async () =>
  expect(await sweep(feasibleLine, { sampleSize: [1] })).toMatchObject([
    { sampleSize: 1, status: "infeasible", costRate: null },
  ]));

test.each(["N", "r", "h", "Nr", "Nh", "rh"])("with %s held, brute force finds nothing cheaper", async (names) => {
  let solved = 0;
  for (const seed of range(14)) {
    const [line, draw] = [vary(randomLine(seed), { A: 0.5, W: null }), drawing(seed + 3e6)];
    const model = seed % 5 ? "exact" : "paper-model-1";
    const drawn = { N: Math.round(draw(4, 25)), r: seed % 3, h: draw(0.3, 2) };
    const held = Object.fromEntries([...names].map((name) => [name, [drawn[name]]]));
    const [row] = await sweep(line, held, { model });
    const all = { N: range(30).map((i) => i + 1), r: range(4), h: range(40).map((i) => 0.1 * 1.12 ** i), ...held };
    const costs = (await sweep(line, all, { model }))
      .filter(({ feasible }) => feasible)
      .map(({ costRate }) => costRate);
    expect(row.costRate ?? Infinity, `seed ${seed}`).toBeLessThanOrEqual(Math.min(...costs) * (1 + 2e-9));
    if (row.costRate === null) continue;
    solved++;
    const plan = { N: row.sampleSize, r: row.acceptanceNumber, h: row.interval };
    for (const name of names) expect(plan[name]).toBe(drawn[name]);
    expect(evaluate(line, plan, { model })).toMatchObject({ feasible: true, costRate: row.costRate });
  }
  expect(solved).toBeGreaterThan(5);
});

describe("workers", () => {
  const axes = {
    L: range(100).map((i) => 3 + i / 100),
    "machines.blasting.meanTimeToShift": range(120).map((i) => 40 + i),
  };
  async function counting(run) {
    let started = 0;
    const count = () => started++;
    process.on("worker", count);
    const result = await run().finally(() => process.off("worker", count));
    return { result, started };
  }

  test("a small sweep starts none, and a large one gives the same rows on two threads", async () => {
    expect((await counting(() => sweep(feasibleLine, { L: [3, 4, 5] }, { workers: 2 }))).started).toBe(0);
    const [alone, pooled] = [
      await counting(() => sweep(feasibleLine, axes, { workers: 1 })),
      await counting(() => sweep(feasibleLine, axes, { workers: 2 })),
    ];
    expect([alone.started, pooled.started]).toEqual([0, 1]);
    expect(pooled.result).toEqual(alone.result);
  });

  test("an edited model and an objective go to the workers too, unless they hold a function", async () => {
    const model = editModel("exact", { Sc: "Sc + setup * samples" }, { define: { setup: 20 } });
    const options = { model, minimize: "CC / CP", subjectTo: ["alpha <= 0.5"] };
    const setup = range(200).map((i) => i / 2);
    const pooled = await counting(() => sweep(feasibleLine, { setup }, { ...options, workers: 2 }));
    expect(pooled.started).toBe(1);
    const some = { setup: setup.filter((_, i) => i % 9 === 0) };
    expect(await sweep(feasibleLine, some, { ...options, workers: 1 })).toEqual(
      pooled.result.filter((_, i) => i % 9 === 0),
    );
    const ofFunction = { ...options, minimize: ({ CC, CP }) => CC / CP, workers: 2 };
    expect((await counting(() => sweep(feasibleLine, { setup: setup.slice(0, 100) }, ofFunction))).started).toBe(0);
  });

  test.each([1, 2])("a signal stops a sweep on %d threads, and the process can then end", async (workers) => {
    const script = `
      const { sweep, paperExample } = require("sampling-plan");
      const stop = new AbortController();
      const values = Array.from({ length: 1000 }, (_, i) => 0.5 + i / 5000);
      const onProgress = (done) => done > 800 && stop.abort(new Error("stopped"));
      sweep(paperExample, { A: values, W: values }, { workers: ${workers}, signal: stop.signal, onProgress }).catch((error) => console.log(error.message));`;
    expect(await node(["-e", script]).done).toMatchObject({ code: 0, stdout: "stopped\n" });
  });
});

test.each([
  [
    "a model with decisions of its own",
    feasibleLine,
    { model: editModel("exact", { CC: "CC + (a - b)^2 + c" }, { decide: { a: [0, 1], b: [0, 1], c: [0, 1] } }) },
  ],
  ["a long line", longLine(12), {}],
])("a signal stops a sweep inside the only row of %s, whose progress is shown", async (_, line, options) => {
  const stop = new AbortController();
  const bars = [];
  useMonitor(() => ({ draw: (text) => (bars.push(text), stop.abort(new Error("stopped"))), close() {} }));
  const rows = sweep(line, { C_NC: [9] }, { ...options, signal: stop.signal });
  await expect(rows.finally(() => useMonitor(terminalMonitor))).rejects.toThrow("stopped");
  expect(bars).toEqual([expect.stringMatching(/Sweep: 0 of 1\. Searching\. .*: [\d,]+$/)]);
});

test.each([
  [{ L: range(1001).map((i) => i + 1), C_LP: range(1000) }, /1001000.*1,000,000/],
  [{ "limits.maxTimeToSignl": [1] }, /did you mean "limits.maxTimeToSignal"/],
  [{ L: [] }, /empty list/],
  [{ L: 3 }, /a list of values/],
  [{ L: [3, -1] }, /L is -1/],
  [{ L: [1], "limits.maxTimeToSignal": [2] }, /both set/],
  [{}, /an object such as/],
  [[], /a list of cases/],
  [[{ L: 1 }, 3], /a list of cases/],
  [{ N: [5], sampleSize: [6] }, /both set sampleSize/],
  [{ N: [2.5] }, /N is 2.5; it must be a whole number/],
  [{ h: ["30"] }, /a time with its unit/],
  [{ model: ["model-1"] }, /one of exact, paper-model-1/],
])("bad axes %# are refused before any work", (axes, message) =>
  expect(sweep(paperExample, axes)).rejects.toThrow(message),
);
