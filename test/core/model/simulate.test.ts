import { expect, test } from "vitest";
import { evaluate, paperExample, simulate, vary } from "#lib/index";
import { binomialTails } from "#lib/core/model/binomial";
import { Random } from "#lib/core/common/random";
import { expectClose, MEASURES, range } from "../../support/check";
import { longLine, paperPlan, ppmLine, randomLine, randomPlan } from "../../support/lines";

const gap = (estimate, exact) => (estimate.mean - exact) / estimate.standardError;

test.each([
  ["the paper's optimum", paperExample, paperPlan],
  ["twelve machines", longLine(12), { sampleSize: 30, acceptanceNumber: 5, interval: 2 }],
  ["parts per million", ppmLine, { sampleSize: 9000, acceptanceNumber: 3, interval: 0.5 }],
  ...range(12).map((seed) => [
    `random line ${seed}`,
    vary(randomLine(seed, 1 + (seed % 5)), { λ1: 0.04, p11: 0.25 }),
    randomPlan(seed),
  ]),
])("the exact values lie within four standard errors for %s", (_, line, plan) => {
  const [exact, simulated] = [evaluate(line, plan), simulate(line, plan, { cycles: 20_000, seed: 5 })];
  for (const measure of MEASURES) expect(Math.abs(gap(simulated[measure], exact[measure])), measure).toBeLessThan(4);
});

test("the standard errors are the size that they claim", () => {
  const line = vary(paperExample, { λ1: 0.05, λ2: 0.1 });
  const exact = evaluate(line, paperPlan);
  const runs = range(300).map((seed) => simulate(line, paperPlan, { cycles: 800, seed }));
  for (const measure of MEASURES) {
    const gaps = runs.map((run) => gap(run[measure], exact[measure]));
    // The root mean square of 300 standard normals has a standard deviation of 0.04.
    expectClose(Math.sqrt(gaps.reduce((sum, z) => sum + z * z, 0) / 300), 1, 0.14, measure);
  }
});

test("it tells the published cost from the true one", () => {
  const published = evaluate(paperExample, paperPlan, { model: "paper-model-1" });
  expect(gap(simulate(paperExample, paperPlan).costRate, published.costRate)).toBeGreaterThan(50);
});

test("percentiles are right where the law is known", () => {
  // Every unit is bad after a rare shift, so the wait is uniform over one interval, and all but one are shipped.
  const line = vary(
    { ...paperExample, machines: [paperExample.machines[0]] },
    { p01: 0, p11: 1, λ1: 0.01, γ1: 1e6, g1: 1000 },
  );
  const { percentiles } = simulate(line, { sampleSize: 1, acceptanceNumber: 0, interval: 1 }, { cycles: 20_000 });
  for (const level of [5, 25, 50, 75, 95, 99]) {
    expect(Math.abs(percentiles.timeToSignal[`p${level}`] - level / 100)).toBeLessThan(0.015);
    expect(Math.abs(percentiles.badUnitsShipped[`p${level}`] - 10 * level)).toBeLessThan(15);
  }
});

test.each([
  [5, 0.3, 1],
  [40, 0.9, 35],
  [1000, 0.2, 190],
  [1e6, 1e-4, 110],
])("binomial draws of %d at %d have the right tail", (n, p, r) => {
  const random = new Random(9);
  const expected = binomialTails(n, r, p).above;
  const share = range(40_000).filter(() => random.binomial(n, p) > r).length / 40_000;
  expect(Math.abs(share - expected)).toBeLessThan(4 * Math.sqrt((expected * (1 - expected)) / 40_000));
});

test("a seed fixes the result", () => {
  const run = (seed) => simulate(paperExample, paperPlan, { cycles: 50, seed });
  expect(run(7)).toEqual(run(7));
  expect(run(7).costRate).not.toEqual(run(8).costRate);
});

test("a cycle's events are in order, and end with a true alarm after a shift", () => {
  const { events } = simulate(paperExample, paperPlan, { cycles: 2, seed: 32, events: true });
  const times = events.map(({ time }) => time);
  const shift = events.find(({ kind }) => kind === "shift");
  expect(times).toEqual(times.toSorted((a, b) => a - b));
  expect(events.at(-1)).toMatchObject({ kind: "trueAlarm" });
  expect(
    new Set(
      events.filter(({ kind }) => kind === "falseAlarm").map(({ time, badUnits }) => time < shift.time && badUnits > 1),
    ),
  ).toEqual(new Set([true]));
});

test.each([
  ["too many cycles", paperExample, paperPlan, 2e6, /cycles is 2000000/],
  ["rare shifts", vary(paperExample, { "machines.*.shiftRate": 1e-8 }), paperPlan, 1000, /limit is 100 million/],
  ["a blind plan", paperExample, { sampleSize: 60, acceptanceNumber: 59, interval: 9 }, 2, /5 million in one cycle/],
  ["endless breakdowns", vary(paperExample, { θ1: 50, γ1: 0.01 }), paperPlan, 100, /limit is 100 million/],
])("work past the limit is refused: %s", (_, line, plan, cycles, message) => {
  expect(() => simulate(line, plan, { cycles })).toThrow(message);
});
