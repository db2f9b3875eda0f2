import { describe, expect, test } from "vitest";
import { evaluate, optimize, paperExample, sweep, vary } from "#lib/index";
import reference from "../../fixtures/exact.json";
import plantLines from "../../fixtures/plant-lines.json";
import { expectClose, range } from "../../support/check";
import { gridSearch } from "../../support/grid";
import { drawing, extremeLine, feasibleLine, longLine, ppmLine, randomLine, randomPlan } from "../../support/lines";

test.each(reference.optima)("finds the reference optimum for $name", ({ scenario, plan, expected }) => {
  const { status, best, binding } = optimize(scenario);
  expect([status, binding]).toEqual(["optimal", ["maxTimeToSignal"]]);
  expect(best.plan).toMatchObject({ sampleSize: plan.sampleSize, acceptanceNumber: plan.acceptanceNumber });
  expectClose(best.costRate, expected.costRate, 1e-8);
});

test.each([
  ["exact", 150],
  ["paper-model-1", 25],
  ["paper-model-2", 12],
] as const)("with %s it is never worse than a grid on %d random lines, and its plan is feasible", (model, count) => {
  let solved = 0;
  for (const seed of range(count)) {
    const draw = drawing(seed + 5e6);
    const plain = randomLine(seed, model === "exact" ? 1 + (seed % 3) : 2);
    // Every fourth line is an odd one: cheap stops, steep or falling wear, frequent shifts.
    const line =
      seed % 4 ? plain : vary(plain, { C_LP: draw(0.01, 3), C_s: draw(1, 300), θ1: draw(0.3, 12), λ1: draw(0.002, 2) });
    const { best } = optimize(line, { model });
    const grid = gridSearch(line, { model, maxSampleSize: 35, maxAcceptance: 5, points: 100 });
    expect(best?.costRate ?? Infinity, `seed ${seed}`).toBeLessThanOrEqual(grid.cost * (1 + 2e-9));
    if (!best) continue;
    solved++;
    expect(evaluate(line, best.plan, { model }).violations).toEqual([]);
  }
  expect(solved).toBeGreaterThan(count / 2);
});

// On these a pair meets a bound first. One that is held has no plan to beat, and so is priced in full.
test.each([5, 6, 7])("on %d machines it equals the best of all pairs, each solved alone", async (count) => {
  const line = longLine(count);
  const pairs = range(60).flatMap((i) => range(Math.min(i + 1, 8)).map((r) => ({ N: i + 1, r })));
  const costs = (await sweep(line, pairs)).map(({ costRate }) => costRate ?? Infinity);
  expectClose(optimize(line).best.costRate, Math.min(...costs), 2e-9);
});

// Each plan lies in a narrow dip of a node's bound, at one of its kinks. They were found with much finer cells.
test.each([
  [237, 3, { N: 1655, r: 97, h: 36.586275 }],
  [781, 2, { N: 122, r: 10, h: 6.843488 }],
  [2696, 3, { N: 2858, r: 172, h: 59.587891 }],
  [3479, 3, { N: 18, r: 5, h: 1.06048 }],
  [4588, 2, { N: 67, r: 16, h: 19.265426 }],
  [5872, 2, { N: 27, r: 10, h: 0.818485 }],
  [10952, 3, { N: 111, r: 0, h: 5.251174 }],
])("on extreme line %d no kink hides the best plan", (seed, count, plan) => {
  const line = extremeLine(seed, count);
  const known = evaluate(line, plan);
  expect(known.feasible).toBe(true);
  expect(optimize(line).best.costRate).toBeLessThanOrEqual(known.costRate * (1 + 1e-9));
});

test.each([20, 39, 46])("flat two-machine plant line %d is searched to the end with the best schedule", (i) => {
  const line = plantLines.filter(({ machines }) => machines.length === 2)[i];
  const design = optimize(vary(line, { scheduledRestoration: "best" }));
  expect(design.cappedBy).toBeUndefined();
  expect(design.best.costRate).toBeLessThanOrEqual(optimize(line).best.costRate * (1 + 1e-6));
});

test.each([19, 59, 115, 139, 159])("flat plant line %d is searched to the end", (i) => {
  const { cappedBy, evaluations } = optimize(plantLines[i]);
  expect(cappedBy).not.toBe("work");
  expect(evaluations).toBeLessThan(100_000);
});

test.each([
  [43, { N: 1_000_000, r: 1000, h: 25_081 }],
  [87, { N: 585_707, r: 13_343, h: 10_855.154 }],
])("on plant line %d it finds the dip beside the smallest interval that fits", (i, plan) => {
  const known = evaluate(plantLines[i], plan);
  expect(known.feasible).toBe(true);
  expect(optimize(plantLines[i]).best.costRate).toBeLessThanOrEqual(known.costRate * (1 + 1e-6));
});

test("it finds a feasible range that is one part in ten billion wide", () => {
  for (const seed of range(60)) {
    const line = vary(randomLine(seed), { "machines.*.productionRate": 500 });
    const known = evaluate(line, randomPlan(seed));
    const limits = {
      minAvailability: known.availability * (1 - 1e-10),
      minGoodFraction: known.goodFraction * (1 - 1e-11),
      maxTimeToSignal: known.timeToSignal * (1 + 1e-10),
    };
    expect(optimize({ ...line, limits }).best.costRate).toBeLessThanOrEqual(known.costRate * (1 + 2e-9));
  }
});

test("it finds a best sample in the thousands, which no neighbour beats", () => {
  const { status, best } = optimize(ppmLine);
  expect(status).toBe("optimal");
  expect(best.plan.sampleSize).toBeGreaterThan(1000);
  for (const sampleSize of [-500, -20, -1, 1, 20, 500].map((step) => best.plan.sampleSize + step)) {
    for (const acceptanceNumber of range(5)) {
      for (const factor of range(200).map((i) => 0.5 + i / 200)) {
        const other = evaluate(ppmLine, { sampleSize, acceptanceNumber, interval: factor * best.plan.interval });
        if (other.feasible) expect(other.costRate).toBeGreaterThan(best.costRate * (1 - 2e-9));
      }
    }
  }
});

test("with a step it equals brute force over the step's multiples", () => {
  for (const seed of range(8)) {
    const line = randomLine(seed);
    const plans = range(25).flatMap((n) =>
      range(Math.min(n + 1, 4)).flatMap((r) =>
        range(40).map((k) => ({ sampleSize: n + 1, acceptanceNumber: r, interval: (k + 1) / 4 })),
      ),
    );
    const cheapest = Math.min(
      ...plans
        .map((plan) => evaluate(line, plan))
        .filter(({ feasible }) => feasible)
        .map(({ costRate }) => costRate),
    );
    const { best } = optimize(line, { intervalStep: 0.25 });
    expect(best?.costRate ?? Infinity).toBeLessThanOrEqual(cheapest * (1 + 2e-9));
    if (best) expect([best.plan.interval % 0.25, best.feasible]).toEqual([0, true]);
  }
});

test("the formulation's N = 1 beats the paper's optimum under its own model", () => {
  const { best } = optimize(paperExample, { model: "paper-model-1", tolerance: 0.001 });
  expect([best.plan.sampleSize, best.plan.interval.toFixed(3), best.costRate.toFixed(1)]).toEqual([
    1,
    "0.426",
    "133.6",
  ]);
});

test("the same input gives the same result, which survives JSON", () => {
  expect(JSON.parse(JSON.stringify(optimize(paperExample)))).toEqual(optimize(paperExample));
});

test("it names (27.4) when that binds, and nothing when nothing does", () => {
  expect(optimize(vary(feasibleLine, { t_s: 0, A: null })).binding).toContain("maxTimeToSignal");
  expect(optimize(vary(ppmLine, { C_NC: 400, L: 3 }), { maxSampleSize: 5000 }).binding).toEqual(["sampleFits"]);
  expect(optimize({ ...paperExample, limits: {} }).binding).toEqual([]);
});

describe("caps", () => {
  test("a cap on N is reported only if a better plan may lie beyond it", () => {
    expect(optimize(feasibleLine, { maxSampleSize: 8 })).toMatchObject({
      status: "capped",
      cappedBy: "maxSampleSize",
      best: { plan: { sampleSize: 8 } },
    });
    expect(optimize(feasibleLine, { maxSampleSize: 12 }).status).toBe("optimal");
  });

  test("a line on which inspection never pays says so", () => {
    const line = vary({ ...paperExample, limits: {} }, { C_NC: 0, "machines.*.failure.shape": 1 });
    expect(optimize(line)).toMatchObject({ status: "capped", cappedBy: "interval" });
  });
});

describe("remedies", () => {
  test("the paper's example reaches an availability of 0.7573 at most", () => {
    const { status, best, remedies, conflicts } = optimize(paperExample);
    expect([status, best]).toEqual(["infeasible", undefined]);
    expect(remedies.map(({ limit }) => limit)).toEqual(["minAvailability", "maxTimeToSignal"]);
    expect(remedies[0].value.toFixed(4)).toBe("0.7573");
    expect(conflicts).toEqual([["minAvailability", "maxTimeToSignal"]]);
  });

  test("each value works, and one a little stricter does not", () => {
    let checked = 0;
    for (const line of range(60).map((seed) => randomLine(seed))) {
      for (const { limit, value, best } of optimize(line).remedies) {
        const at = (changed) => ({ ...line, limits: { ...line.limits, [limit]: changed } });
        const stricter = at(value * (limit === "maxTimeToSignal" ? 1 - 1e-5 : 1 + 1e-5));
        expect(evaluate(at(value), best.plan).feasible).toBe(true);
        expect(optimize(at(value)).best.costRate).toBeCloseTo(best.costRate, 6);
        expect(gridSearch(stricter, { maxSampleSize: 30, maxAcceptance: 4, points: 80 }).plan).toBeUndefined();
        expect(optimize(stricter).best).toBeUndefined();
        checked++;
      }
    }
    expect(checked).toBeGreaterThan(8);
  });

  test("where no single limit would do, it says which conflict", () => {
    const { remedies, conflicts } = optimize(vary(paperExample, { A: 0.99, W: 0.99 }));
    expect([remedies, conflicts]).toEqual([[], [["minAvailability"], ["minGoodFraction"]]]);
  });
});

test.each([
  { minSampleSize: 0 },
  { minSampleSize: 5, maxSampleSize: 4 },
  { tolerance: -1 },
  { tolerance: NaN },
  { intervalStep: 0 },
  { maxN: 3 },
])("the options %o are refused by name", (options) =>
  expect(() => optimize(feasibleLine, options)).toThrow(Object.keys(options).at(-1)),
);

test.each([0.5, 0.999, 1, 1.001, 2])("a limit of %d h on the time to signal is seen to bind", (L) => {
  const { best, binding } = optimize(vary(paperExample, { A: null, L }));
  expect([best.timeToSignal, binding]).toEqual([expect.closeTo(L, 6), expect.arrayContaining(["maxTimeToSignal"])]);
});
