// The search that has no bounds, against the proved optimum and against brute force.

import { expect, test } from "vitest";
import { editModel, evaluate, optimize, paperExample, sweep, vary } from "#lib/index";
import { textOf } from "#lib/notebook/display/show";
import { compare, tornado, whatIf } from "#lib/notebook/index";
import { evaluateOn } from "#lib/core/model/evaluate";
import { MODEL_NAMES, prepareLine } from "#lib/core/model/line";
import { expectClose, range } from "../../support/check";
import { feasibleLine, longLine, plantLine, ppmLine, randomLine, withOptions } from "../../support/lines";

/** Compares the two searches, and says whether there was a proved plan to compare with. */
function expectProvedOptimum(line, proved, direct, what) {
  const [theirs, ours] = [optimize(line, proved), optimize(line, direct)];
  if (theirs.status === "capped") return false;
  expect(ours.status, what).toBe(theirs.status);
  if (theirs.best) expectClose(ours.best.costRate, theirs.best.costRate, 1e-7, what);
  return !!theirs.best;
}

test.each(MODEL_NAMES)("with no edit it finds the proved optimum of %s on random lines", (base) => {
  const compared = range(20).filter((seed) =>
    expectProvedOptimum(randomLine(seed), { model: base }, { model: editModel(base, {}) }, `seed ${seed}`),
  );
  expect(compared.length).toBeGreaterThanOrEqual(17);
});

test("minimising LRCR finds the proved optimum on any line", () => {
  const lines = [
    ppmLine,
    vary(longLine(3), { scheduledRestoration: 24 }),
    vary(feasibleLine, { scheduledRestoration: "best" }),
    ...range(10).map((seed) => plantLine(seed)),
    ...range(8).map((seed) => withOptions(randomLine(seed, 1 + (seed % 3)), seed)),
  ];
  const compared = lines.filter((line, i) => expectProvedOptimum(line, {}, { minimize: "LRCR" }, `line ${i}`));
  expect(compared.length).toBe(lines.length);
});

test.each([
  [{ Sc: "Sc + 35 * G / h" }, {}],
  [{ CNC: "max(0, CNC)^1.2" }, { intervalStep: 0.25 }],
  [{ St: "St / sqrt(N)", FAc: "FAc * (1 + Qin * alpha)" }, {}],
  [{ Sc: "Sc + (N > 8 ? 60 : 0) * G / h" }, {}],
])("brute force finds nothing better under %j", (edits, options) => {
  const model = editModel("paper-model-1", edits);
  for (const scenario of [paperExample, randomLine(1), randomLine(4)]) {
    const line = prepareLine(scenario, model);
    let least = Infinity;
    for (const sampleSize of range(25).map((i) => i + 1))
      for (const acceptanceNumber of range(Math.min(sampleSize, 4)))
        for (const interval of range(60).map((i) => (options.intervalStep ? 0.25 * (i + 1) : 0.1 * 1.09 ** i))) {
          const { feasible, costRate } = evaluateOn(line, { sampleSize, acceptanceNumber, interval });
          if (feasible) least = Math.min(least, costRate);
        }
    const { best } = optimize(scenario, { ...options, model });
    expect(best?.costRate ?? Infinity).toBeLessThanOrEqual(least * (1 + 1e-12));
    if (best) expect(evaluate(scenario, best.plan, { model }).feasible).toBe(true);
  }
});

test("the range widens while the best plan lies at its edge", () => {
  const free = vary(paperExample, { A: null, W: null, L: null });
  const { best, searched } = optimize(free, { minimize: "(N - 900)^2 + (r - 70)^2 + (h - 400)^2" });
  expect(best.plan).toMatchObject({ sampleSize: 900, acceptanceNumber: 70, interval: expect.closeTo(400, 2) });
  expect(searched.sampleSize[1]).toBeGreaterThan(900);
});

test("maximising is minimising the negative, and a function is as good as a formula", () => {
  const formulas = optimize(feasibleLine, { maximize: "AV", subjectTo: ["LRCR <= 180"] });
  const functions = optimize(feasibleLine, { minimize: ({ AV }) => -AV, subjectTo: [({ LRCR }) => LRCR <= 180] });
  expectClose(formulas.objective, -functions.objective, 1e-7);
  expect(formulas.objective).toBe(formulas.best.availability);
});

test("a budget that no plan meets gives no plan", () =>
  expect(optimize(feasibleLine, { subjectTo: ["LRCR <= 10"] }).status).toBe("infeasible"));

test.each([
  [{ minimize: "ats" }, /minimize, "ats".*did you mean "ATS"/],
  [{ minimize: "ATS", maximize: "AV" }, /not both/],
  [{ subjectTo: ["LRCR"] }, /must be a comparison/],
  [{ subjectTo: [({ LRCR }) => LRCR - 150] }, /must give true or false/],
  [{ minimize: "log(-1)" }, /gives NaN/],
])("goal %# is refused", (options, message) => expect(() => optimize(feasibleLine, options)).toThrow(message));

const anyAvailability = vary(paperExample, { A: null });
const noLimits = vary(anyAvailability, { W: null, L: null });

/** The least cost among some held decisions, each of which is solved with the bounds. */
async function provedLeast(line, cases) {
  const rows = await sweep(line, cases);
  return Math.min(...rows.filter(({ feasible }) => feasible).map(({ costRate }) => costRate));
}
const sizes = range(60).map((i) => i + 1);

test("with trays of six it takes two full trays", async () => {
  const { best } = optimize(anyAvailability, { model: editModel("exact", { St: "t_s * 6 * ceil(N / 6) * G / h" }) });
  expect(best.plan.sampleSize).toBe(12);
  expectClose(best.costRate, await provedLeast(anyAvailability, { N: [6, 12, 18, 24] }), 1e-8);
});

test.each([
  ["mod(N, 5) == 0", {}, { N: sizes.filter((N) => N % 5 === 0) }],
  ["N == 10 or N == 25 or N == 50", {}, { N: [10, 25, 50] }],
  ["N != 12", {}, { N: sizes.filter((N) => N !== 12) }],
  ["N * 0.1 <= 0.3", {}, { N: [1, 2, 3] }],
  ["N == 10 * r", {}, range(8).map((i) => ({ N: 10 * (i + 1), r: i + 1 }))],
  [({ N, r }) => N === 10 * r, {}, range(8).map((i) => ({ N: 10 * (i + 1), r: i + 1 }))],
  [({ N }) => N === 7, {}, { N: [7] }],
  [({ r }) => r === 3, {}, { r: [3] }],
  [({ h }) => h >= 0.45 && h <= 0.55, {}, { h: [0.45, 0.5, 0.55] }],
  [({ h }) => h === 0.4, {}, { h: [0.4] }],
  ["h == 0.4", {}, { h: [0.4] }],
  ["h == 0.4 or h == 1", {}, { h: [0.4, 1] }],
  ["mod(h, 0.25) == 0", {}, { h: sizes.map((i) => i / 4) }],
  ["N * h == 2", {}, sizes.map((N) => ({ N, h: 2 / N }))],
  ["N * h - 2 == 0", {}, sizes.map((N) => ({ N, h: 2 / N }))],
  ["ceil(h / 1.37) <= 2 and N == 12 and r == 0", {}, [{ N: 12, r: 0, h: 2.74 }]],
  ["ceil(h / 1.37) == 2 and N == 12 and r == 0", {}, [{ N: 12, r: 0, h: 2.74 }]],
  ["max(h, 2.74) <= 2.74 and N == 12 and r == 0", {}, [{ N: 12, r: 0, h: 2.74 }]],
  ["h <= 0.3", { intervalStep: 0.1 }, { h: [0.1, 0.2, 0.3] }],
  ["h < 0.3", { intervalStep: 0.1 }, { h: [0.1, 0.2] }],
])("subject to %s it finds the least of the proved optima", async (subjectTo, options, cases) => {
  const { status, best } = optimize(anyAvailability, { subjectTo, ...options });
  expect(status).toBe("optimal");
  expectClose(best.costRate, await provedLeast(anyAvailability, cases), 1e-8);
});

test("a round interval is found exactly, and a limit is not passed by a hair", () => {
  for (const options of [
    { subjectTo: "h == 0.3" },
    { subjectTo: "h <= 0.3 and N == 1" },
    { subjectTo: "h <= 0.3", intervalStep: 0.1 },
  ])
    expect(optimize(anyAvailability, options).best.plan.interval).toBe(0.3);
  for (const budget of [171.3, 175, 180.07, 190])
    expect(
      optimize(anyAvailability, { minimize: "ATS", subjectTo: `LRCR <= ${budget}` }).best.costRate,
    ).toBeLessThanOrEqual(budget);
});

test("a sample far beyond the first range is found where a constraint asks for it", () => {
  expect(optimize(noLimits, { subjectTo: "N == 50000" }).best.plan.sampleSize).toBe(50_000);
  expect(optimize(noLimits, { subjectTo: ({ N }) => N === 1500 }).best.plan.sampleSize).toBe(1500);
});

test("T is a decision like the others", () => {
  const { best } = optimize(vary(anyAvailability, { scheduledRestoration: "best" }), { subjectTo: "T == 24" });
  expectClose(best.costRate, optimize(vary(anyAvailability, { scheduledRestoration: 24 })).best.costRate, 1e-8);
});

test("an objective that improves without end is capped, and the limit that it advises ends that", () => {
  const design = optimize(noLimits, { minimize: "alpha" });
  expect([design.status, design.cappedBy]).toEqual(["capped", "interval"]);
  expect(textOf(design)).toMatch(/objective keeps improving.*vary\(line, \{ L: 3 \}\)/);
  expect(optimize(vary(noLimits, { L: 3 }), { minimize: "alpha" }).status).toBe("optimal");
});

test("a plan in words meets the constraints, and stays on the cheap side of a step", () => {
  expect(textOf(optimize(anyAvailability, { subjectTo: "h <= 0.495 and N == 2" }))).toMatch(/every 29 min;/);
  const model = editModel("exact", { Sc: "Sc + (h < 4.505 ? 500 : 0) * samples" });
  expect(textOf(optimize(anyAvailability, { model }))).toMatch(/every 4 h 3[1-9] min/);
});

test("where no plan is found, the words do not say that there is none", async () => {
  const model = editModel("exact", { Sc: "Sc + samples" });
  const texts = [
    textOf(optimize(paperExample, { model })),
    textOf(optimize(vary(paperExample, { A: 0.99, W: 0.99 }), { model })),
    textOf(optimize(paperExample, { minimize: "ATS" })),
    textOf(optimize(anyAvailability, { subjectTo: ({ N }) => N < 0 })),
    (await sweep(paperExample, { A: [0.9] }, { model }))[0].message,
    (await whatIf(paperExample, { A: [0.9] }, { model })).text.join(" "),
    compare({ paperExample }, { model }).text.join(" "),
    await tornado(paperExample, { model }).catch(({ message }) => message),
  ];
  for (const text of texts) {
    expect(text).toMatch(/No plan was found/);
    expect(text).not.toMatch(/No plan meets|cannot hold|out of reach|would not be enough|There is no plan/);
  }
});

test("every N up to 200 is tried, and every value of a decision with 200 steps", () => {
  for (const N of [83, 200]) {
    const model = editModel("exact", { CC: `N == ${N} ? CC / 2 : CC` });
    expect(optimize(vary(anyAvailability, { L: 3.5 }), { model }).best.plan.sampleSize).toBe(N);
  }
  const model = editModel(
    "exact",
    { CC: "x == 99 ? CC / 2 : CC + x" },
    { decide: { x: { from: 0.5, to: 100, step: 0.5 } } },
  );
  expect(optimize(anyAvailability, { model }).best.plan.decided).toEqual({ x: 99 });
});
