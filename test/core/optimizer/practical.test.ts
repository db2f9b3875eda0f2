// The search of the practical plans, against a grid and against the search that has no bounds.

import { expect, test } from "vitest";
import { editModel, evaluate, optimize, paperExample, readScenario, sweep, vary } from "#lib/index";
import { expectClose, range } from "../../support/check";
import { cheapestPractical, isInRange } from "../../support/grid";
import { feasibleLine, plantLine, pressLine, randomLine, withContainment, withOptions } from "../../support/lines";

const slowPress = await readScenario("test/fixtures/inputs/slow-press.yaml");

test("it stays in range, and no plan on a grid is cheaper", () => {
  const lines = range(20).flatMap((seed) => [
    withOptions(plantLine(seed), seed),
    withContainment(pressLine(seed), seed),
    vary(pressLine(seed), { scheduledRestoration: seed % 2 ? "best" : 1500 }),
  ]);
  const found = lines.map((line, i) => {
    const { best, cappedBy, practical } = optimize(line, { practical: true });
    expect([cappedBy === "work", practical, !best || isInRange(line, best.plan)], `line ${i}`).toEqual([
      false,
      undefined,
      true,
    ]);
    if (typeof line.scheduledRestoration !== "number")
      expect(best?.costRate ?? Infinity, `line ${i}`).toBeLessThanOrEqual(cheapestPractical(line) * (1 + 1e-6));
    return best;
  });
  expect(found.filter(Boolean).length).toBeGreaterThan(50);
});

test("a design has a practical plan just where its best is outside the range", () => {
  const outside = range(40).filter((seed) => {
    const line = plantLine(seed, 1 + (seed % 2));
    const [design, alone] = [optimize(line), optimize(line, { practical: true })];
    const isOutside = !isInRange(line, design.best.plan);
    expect(design.practical, `seed ${seed}`).toEqual(isOutside ? alone.best : undefined);
    if (!isOutside) expectClose(alone.best.costRate, design.best.costRate, 1e-8, `seed ${seed}`);
    expect("practicalSearch" in design).toBe(isOutside || !!design.cappedBy);
    return isOutside;
  });
  expect([outside.length > 5, outside.length < 35]).toEqual([true, true]);
});

test("the search with no bounds finds the same practical plan", () => {
  const edited = { model: editModel("exact", {}), practical: true };
  const cases = [
    [slowPress, { minimize: "LRCR", practical: true }],
    ...range(8).map((seed) => [vary(randomLine(seed), { t_s: "1 s", A: null }), edited]),
    [vary(paperExample, { A: null, W: null, L: null, C_NC: 0.1 }), edited],
  ];
  for (const [i, [line, options]] of cases.entries()) {
    const [proved, direct] = [optimize(line, { practical: true }).best, optimize(line, options).best];
    expect([!!direct, !direct || isInRange(line, direct.plan)], `line ${i}`).toEqual([!!proved, true]);
    if (proved) expectClose(direct.costRate, proved.costRate, 1e-6, `line ${i}`);
  }
});

test("a free interval is inside the range to its last digit", () => {
  const { sampleSize, interval } = optimize(slowPress).practical.plan;
  expect([sampleSize / (60 * interval) <= 0.2, interval]).toEqual([true, expect.closeTo(61 / 12, 9)]);
});

test("a plan on the very edge is in range, whatever the step and the tolerance", () => {
  for (const options of [{ intervalStep: 1 / 12 }, { intervalStep: 1 / 60, tolerance: 0.5 }]) {
    const { plan } = optimize(slowPress, { ...options, practical: true }).best;
    expect(plan).toEqual({ sampleSize: 61, acceptanceNumber: 1, interval: expect.closeTo(61 / 12, 12) });
  }
});

test("a sweep takes the option, and holds its decisions to the range", async () => {
  const cases = [{}, { N: 20 }, { h: 2 }, { h: 121 }, { N: 2000 }, { N: 30, r: 0, h: 2 }, { N: 20, r: 0, h: 2 }];
  const rows = await sweep(slowPress, cases, { practical: true });
  expect(rows.map(({ feasible }) => feasible)).toEqual([true, true, true, false, false, false, true]);
  expect(rows[0].costRate).toBe(optimize(slowPress).practical.costRate);
  expect([rows[1].interval >= 20 / 12, rows[2].sampleSize <= 24]).toEqual([true, true]);
  expect([rows[3].message, rows[5].message]).toEqual(["No practical plan meets the limits.", "Breaks practical."]);
  expect((await sweep(slowPress, [{}]))[0].message).not.toMatch(/not to inspect/);
});

test("a remedy gives a practical plan", () => {
  const line = vary(slowPress, { L: 0.3 });
  const { status, remedies } = optimize(line, { practical: true });
  expect([status, remedies.length, isInRange(line, remedies[0].best.plan)]).toEqual(["infeasible", 1, true]);
  expect(evaluate(vary(line, { L: remedies[0].value }), remedies[0].best.plan).feasible).toBe(true);
});

test("the option must be true or false", () =>
  expect(() => optimize(feasibleLine, { practical: "yes" })).toThrow(/practical is "yes"; it must be true or false/));
