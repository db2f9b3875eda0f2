// The search that has no bounds, against the proved optimum and against brute force.

import { expect, test } from "vitest";
import { editModel, evaluate, optimize, paperExample, vary } from "#lib/index";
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
