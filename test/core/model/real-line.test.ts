// The options of a real plant, against reference values, the simulator, and Lorenzen and Vance's formula.

import { expect, test } from "vitest";
import { evaluate, paperExample, simulate, vary } from "#lib/index";
import { neverRestored } from "#lib/core/model/uninspected";
import advice from "../../fixtures/advice.json";
import reference from "../../fixtures/real-line.json";
import { expectClose, MEASURES, range } from "../../support/check";
import { drawing, paperPlan, randomLine, randomPlan, withContainment, withOptions } from "../../support/lines";

test.each(reference.evaluations)("reference evaluation %#", ({ scenario, plan, ...expected }) => {
  const priced = evaluate(scenario, plan);
  for (const key of [...MEASURES, "falseAlarmChance"]) expectClose(priced[key], expected[key], 1e-9, key);
});

test.each(advice.evaluations)("reference evaluation %# with containment", ({ scenario, plan, ...expected }) => {
  const priced = evaluate(scenario, plan);
  for (const key of MEASURES) expectClose(priced[key], expected[key], 1e-9, key);
  expectClose(
    Object.values(priced.costs).reduce((sum, term) => sum + term),
    priced.costRate,
    1e-12,
  );
});

test.each([1e-4, 0.5, 30, 400, 1e6])("a routine check every %d h holds every bad unit since the last one", (h) => {
  const { cycle, falseAlarmChance } = evaluate(vary(paperExample, { "containment.sortingCost": 0, λ2: 1e-5 }), {
    N: 0,
    h,
  });
  // Each check that finds nothing lets go one interval, all of it in control.
  const letGo = cycle.falseAlarms * h * 100 * (1 - 0.97 * 0.95);
  expectClose(cycle.heldBadUnits + letGo, cycle.badUnits, 1e-10);
  expect(falseAlarmChance).toBe(0);
});

test("the paper's models refuse both by name, and a line with no containment has no term for it", () => {
  const model = "paper-model-1";
  expect(() => evaluate(paperExample, { N: 0, h: 5 }, { model })).toThrow(/no routine check/);
  expect(() => evaluate(vary(paperExample, { "containment.sortingCost": 0 }), paperPlan, { model })).toThrow(
    /containment/,
  );
  expect(() => evaluate(paperExample, { N: 0, r: 1, h: 5 })).toThrow(/routine check/);
  expect(() => evaluate({ ...paperExample, containment: {} }, paperPlan)).toThrow(/containment.sortingCost/);
  expect(Object.keys(evaluate(paperExample, paperPlan).costs)).toHaveLength(8);
});

test.each([false, true])(
  "the simulator agrees within its errors on random lines with random options; containment and routine checks: %s",
  (more) => {
    const gaps = range(60).flatMap((seed) => {
      const optioned = withOptions(randomLine(seed, 1 + (seed % 4)), seed);
      const line = more && seed % 7 ? withContainment(optioned, seed) : optioned;
      const plan = {
        ...(more && seed % 5 < 2 ? { N: 0, h: 5 } : randomPlan(seed)),
        T: seed % 3 ? drawing(seed + 3e6)(2, 80) : undefined,
      };
      const [exact, run] = [evaluate(line, plan), simulate(line, plan, { cycles: 6000, seed })];
      return MEASURES.map((key) => (run[key].mean - exact[key]) / run[key].standardError);
    });
    expect(Math.max(...gaps.map(Math.abs))).toBeLessThan(4);
    const spread = Math.sqrt(gaps.reduce((sum, gap) => sum + gap * gap, 0) / gaps.length);
    expect(Math.abs(spread - 1)).toBeLessThan(0.2);
  },
);

test("one machine beside a running line is Lorenzen and Vance's model, less their samples during the delay", () => {
  for (const seed of range(200)) {
    const draw = drawing(seed);
    const [lambda, h, n, E, pace] = [draw(0.002, 0.1), draw(0.5, 5), Math.round(draw(3, 40)), draw(1e-3, 0.01), 500];
    const [T0, T1, T2, setup, p0, p1] = [
      draw(0.1, 1),
      draw(0.1, 2),
      draw(0.2, 3),
      draw(0.01, 0.1),
      draw(0.001, 0.03),
      draw(0.05, 0.3),
    ];
    const [labour, loss, runsOn, none] = [draw(20, 200), draw(1, 20), seed % 2, { time: 0, costRate: 0 }];
    const machine = {
      name: "m",
      productionRate: pace,
      nonconforming: { inControl: p0, shifted: p1 },
      shiftRate: lambda,
      failure: { shape: 1, scale: 100 },
      minimalRepair: none,
      correctiveRestoration: { time: T2, costRate: labour },
      preventiveRestoration: none,
    };
    // Their fixed cost of a sample takes no time, so here it is a moment's work at a high rate.
    const a = setup * labour;
    const line = {
      machines: [machine],
      inspection: { time: E, costRate: labour, stopsLine: false, setup: { time: 1e-12, costRate: a * 1e12 } },
      falseAlarm: { time: T0, costRate: labour, stopsLine: !runsOn },
      trueAlarm: { time: T1, costRate: labour, stopsLine: !runsOn },
      unitCosts: { lostProduction: 0, rejected: loss, shipped: loss },
      limits: {},
    };
    const [ARL0, ARL1] = [p0, p1].map((p) => 1 / (1 - (1 - p) ** n - n * p * (1 - p) ** (n - 1)));
    const s = 1 / Math.expm1(lambda * h);
    const tau = 1 / lambda - s * h;
    const delay = n * E + runsOn * T1;
    const B = h * ARL1 - tau + delay;
    const perSample = a + E * labour * n;
    const cost =
      (loss * pace * p0) / lambda +
      loss * pace * p1 * B +
      (s * T0 * labour) / ARL0 +
      (T1 + T2) * labour +
      (perSample * (1 / lambda + B)) / h;
    const length = 1 / lambda + ((1 - runsOn) * s * T0) / ARL0 + h * ARL1 - tau + n * E + T1 + T2;
    expectClose(evaluate(line, { N: n, r: 1, h }).costRate, (cost - (perSample * delay) / h) / length, 1e-10);
  }
});

test("options at their neutral values, and a schedule that never comes, change nothing", () => {
  const plain = evaluate(paperExample, paperPlan);
  const neutral = vary(paperExample, {
    "inspection.stopsLine": true,
    "inspection.missRate": 0,
    "inspection.setup.time": 0,
    "inspection.setup.costRate": 50,
    scheduledRestoration: "best",
  });
  expect(evaluate(neutral, paperPlan)).toEqual(plain);
  expectClose(evaluate(paperExample, { ...paperPlan, T: 5000 }).costRate, plain.costRate, 1e-11);
});

test("a plan takes the scenario's schedule unless it has its own, and one interval means no inspection", () => {
  const line = vary(paperExample, { scheduledRestoration: "20 h" });
  expect(evaluate(line, paperPlan).plan.restoreEvery).toBe(20);
  expect(evaluate(line, { ...paperPlan, T: "90 min" }).plan.restoreEvery).toBe(1.5);
  const alone = evaluate(line, { N: 900_000, r: 0, h: 20 * (1 - 1e-10) });
  expect(alone).toMatchObject({ falseAlarmChance: 0, timeBetweenFalseAlarms: null, costs: { inspection: 0 } });
  expect(alone.violations.map(({ limit }) => limit)).not.toContain("sampleFits");
});

test("a sample beside a running line must end before the next", () => {
  const line = vary(paperExample, { "inspection.stopsLine": false, t_s: "5 min", A: null, W: null, L: null });
  expect(evaluate(line, { N: 12, r: 0, h: 1.001 }).feasible).toBe(true);
  expect(evaluate(line, { N: 12, r: 0, h: 0.999 }).violations).toMatchObject([{ limit: "sampleFits" }]);
});

test("a line that is never restored costs what ever later schedules tend to", () => {
  for (const shapes of [
    [1, 1],
    [0.5, 1],
    [2, 3],
    [3, 3],
  ]) {
    const line = vary(paperExample, { θ1: shapes[0], θ2: shapes[1], γ2: 17, C_MR2: 400 });
    expectClose(neverRestored(line).costRate, evaluate(line, { N: 1, r: 0, h: 1e13, T: 1e13 }).costRate, 1e-5);
  }
});

test.each([
  [{ "inspection.missRate": 0.1 }, /inspection\.missRate/],
  [{ "trueAlarm.stopsLine": false }, /trueAlarm\.stopsLine/],
  [{ scheduledRestoration: "best" }, /scheduledRestoration/],
  [{ "limits.maxFalseAlarmChance": 0.1 }, /maxFalseAlarmChance/],
])("the paper's models refuse %o by name", (changes, name) => {
  expect(() => evaluate(vary(paperExample, changes), paperPlan, { model: "paper-model-1" })).toThrow(name);
});

test.each([
  [{ "inspection.missRate": 0.6, "inspection.falseRejectRate": 0.4 }, /missRate.*no more often/],
  [{ "inspection.setup.time": "5 min" }, /setup\.costRate/],
  [{ "inspection.stopsLine": "perhaps" }, /true or false/],
  [{ scheduledRestoration: "weekly" }, /"best" or/],
  [{ scheduledRestoration: 0 }, /"best" or/],
])("%o is refused with its cause", (changes, cause) => {
  expect(() => vary(paperExample, changes)).toThrow(cause);
});
