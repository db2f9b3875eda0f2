import fc from "fast-check";
import { gamma } from "mathjs";
import { describe, expect, test } from "vitest";
import { evaluate, paperExample, SamplingPlanError, vary } from "#lib/index";
import { binomialTails } from "#lib/core/model/binomial";
import { ruleOf } from "#lib/core/model/cycle";
import { prepareLine } from "#lib/core/model/line";
import { doubleShift, sampleCapacity } from "#lib/core/model/shift-times";
import { attempt } from "#lib/core/common/error";
import { getValue, parametersOf, setValue } from "#lib/core/scenario/parameters";
import reference from "../../fixtures/exact.json";
import { expectClose, MEASURES, numbersIn, range } from "../../support/check";
import { longLine, paperPlan, randomLine, randomPlan } from "../../support/lines";

// From an independent calculation with dense matrices.
test.each(reference.evaluations)("matches the reference for $name", ({ scenario, plan, expected }) => {
  const result = evaluate(scenario, plan);
  for (const measure of MEASURES) expectClose(result[measure], expected[measure], 1e-9, measure);
});

test("for two machines the chain and the paper's closed forms agree on all but the two corrected quantities", () => {
  for (const seed of range(300)) {
    const plan = { ...randomPlan(seed), interval: 10 ** (-6 + (11 * seed) / 300) };
    const [exact, paper] = (["exact", "paper-model-1"] as const).map(
      (model) => evaluate(randomLine(seed), plan, { model }).cycle,
    );
    for (const key of Object.keys(exact).filter(
      (name) => !["minimalRepairs", "rejectedUnits", "badUnitsSampled"].includes(name),
    )) {
      numbersIn(exact[key]).forEach((value, i) =>
        expectClose(value, numbersIn(paper[key])[i], 1e-11, `${key}, seed ${seed}`),
      );
    }
  }
});

/** Equation (18) term by term, stepping a dense vector of states. */
function repairsBySum({ machines }, { sampleSize, acceptanceNumber, interval }, terms) {
  const states = range(2 ** machines.length);
  const tails = states.map((s) => {
    const good = machines.reduce(
      (product, { nonconforming: p }, m) => product * (1 - ((s >> m) & 1 ? p.shifted : p.inControl)),
      1,
    );
    return s === 0 ? { atMost: 1, above: 0 } : binomialTails(sampleSize, acceptanceNumber, 1 - good);
  });
  const move = (from, to) =>
    machines.reduce((product, { shiftRate }, m) => {
      const stays = Math.exp(-shiftRate * interval);
      return product * ((from >> m) & 1 ? (to >> m) & 1 : (to >> m) & 1 ? 1 - stays : stays);
    }, 1);
  const moves = states.map((from) => states.map((to) => move(from, to)));
  const repairs = machines.map(() => 0);
  let [alive, logScale] = [states.map((s) => Number(s === 0)), 0];
  for (let j = 1; j <= terms; j++) {
    const sampled = states.map((to) => alive.reduce((total, chance, from) => total + chance * moves[from][to], 0));
    const ends = sampled.reduce((total, chance, s) => total + chance * tails[s].above, 0);
    machines.forEach(
      ({ failure }, m) =>
        (repairs[m] += ends * Math.exp(logScale + failure.shape * Math.log((j * interval) / failure.scale))),
    );
    alive = sampled.map((chance, s) => chance * tails[s].atMost);
    const left = alive.reduce((a, b) => a + b);
    [alive, logScale] = [alive.map((chance) => chance / left), logScale + Math.log(left)];
  }
  return repairs;
}

describe("minimal repairs", () => {
  test.each([1e-6, 0.05, 0.5, 1 - 1e-9, 1, 1 + 1e-9, 1.01, 1.5, 1.97, 2, 3.3, 7.5, 20.25, 60.5, 300.7, 1000])(
    "equal the direct sum for a shape of %d, in long cycles and in cycles of one sample",
    (shape) => {
      for (const [interval, sampleSize] of [
        [2, 8],
        [30, 12],
        [300, 60],
        [3000, 200],
      ]) {
        const scale = (interval + 25) * Math.max(1, shape / 2.5);
        const line = vary(longLine(3), {
          "machines.*.shiftRate": 0.02,
          "machines.*.failure.shape": shape,
          "machines.*.failure.scale": scale,
        });
        const plan = { sampleSize, acceptanceNumber: 0, interval };
        const expected = repairsBySum(line, plan, 2000 + 30 * shape)[0];
        if (expected > 1e-290 && expected < 1e240)
          expectClose(evaluate(line, plan).cycle.minimalRepairs[0], expected, 2e-8, `h = ${interval}`);
        else expect(shape).toBeGreaterThan(100);
      }
    },
  );

  test("equal the direct sum on random lines of 1 to 4 machines", () => {
    for (const seed of range(12)) {
      const line = vary(randomLine(seed, 1 + (seed % 4)), { λ1: 0.05, p11: 0.3 });
      const plan = randomPlan(seed);
      const expected = repairsBySum(line, plan, 8000);
      evaluate(line, plan).cycle.minimalRepairs.forEach((count, m) => expectClose(count, expected[m], 1e-9));
    }
  });

  test.each([0.3, 1.5, 2, 4.7])("tend to those of an exponential cycle at λh = 1e-8, for a shape of %d", (shape) => {
    const line = vary(paperExample, { "machines.*.shiftRate": 1e-8, "machines.*.failure.shape": shape });
    const { minimalRepairs, runTime } = evaluate(line, { sampleSize: 30, acceptanceNumber: 0, interval: 1 }).cycle;
    expectClose(minimalRepairs[0], gamma(shape + 1) * (runTime / 10) ** shape, 1e-7);
  });
});

test("the time to signal keeps its digits when shifts are rare", () => {
  const line = vary({ ...paperExample, machines: [paperExample.machines[0]] }, { λ1: 1e-12 });
  expectClose(evaluate(line, { sampleSize: 1, acceptanceNumber: 0, interval: 1 }).timeToSignal, 1 / 0.1 - 0.5, 1e-12);
});

test("(27.4) uses the largest u1 over all ordered pairs of machines", () => {
  for (const seed of range(40)) {
    const line = randomLine(seed, 5);
    const h = 10 ** (seed / 10 - 1);
    const latest = Math.max(
      ...line.machines.flatMap((a) =>
        line.machines.filter((b) => b !== a).map((b) => doubleShift(a.shiftRate * h, b.shiftRate * h).second),
      ),
    );
    expectClose(
      sampleCapacity(line)(h),
      h * (1 - latest) * Math.min(...line.machines.map((m) => m.productionRate)),
      1e-13,
    );
  }
});

describe("properties", () => {
  const holds = (check) =>
    fc.assert(
      fc.property(fc.nat(1e6), fc.integer({ min: 1, max: 6 }), (seed, count) =>
        check(randomLine(seed, count), randomPlan(seed)),
      ),
      { seed: 2, numRuns: 100 },
    );

  test("the order of machines does not matter", () =>
    holds((line, plan) => {
      const [a, b] = [line.machines, [...line.machines.slice(2), ...line.machines.slice(0, 2).reverse()]].map(
        (machines) => evaluate({ ...line, machines }, plan),
      );
      for (const measure of MEASURES) expectClose(a[measure], b[measure], 1e-11);
    }));

  test("the eight cost terms sum to the cost rate", () =>
    holds((line, plan) => {
      const { costs, costRate } = evaluate(line, plan);
      expect(Object.keys(costs)).toHaveLength(8);
      expectClose(
        Object.values(costs).reduce((a, b) => a + b),
        costRate,
        1e-13,
      );
    }));

  test("working in minutes scales the results", () =>
    holds((line, plan) => {
      const inMinutes = parametersOf(line.machines).reduce((scaled, parameter) => {
        const value = getValue(line, parameter);
        return value === undefined
          ? scaled
          : setValue(
              scaled,
              parameter,
              value * ({ time: 60, rate: 1 / 60, costRate: 1 / 60 }[parameter.field.kind] ?? 1),
            );
      }, line);
      const [a, b] = [evaluate(line, plan), evaluate(inMinutes, { ...plan, interval: 60 * plan.interval })];
      MEASURES.forEach((measure, i) => expectClose(b[measure], a[measure] * [1 / 60, 1, 1, 60][i], 1e-10));
      expect(b.feasible).toBe(a.feasible);
    }));

  test("results are frozen, and survive JSON", () =>
    holds((line, plan) => {
      const result = evaluate(line, plan);
      expect(JSON.parse(JSON.stringify(result))).toEqual(result);
      expect([result, result.cycle.minimalRepairs, line, plan].map(Object.isFrozen)).toEqual([
        true,
        true,
        false,
        false,
      ]);
    }));

  test("no valid input gives NaN or infinity: it has a price, or is told why not", () => {
    const magnitude = (low, high) => fc.integer({ min: 10 * low, max: 10 * high }).map((power) => 10 ** (power / 10));
    const share = fc.oneof(fc.constantFrom(0, 1), magnitude(-12, 0));
    const rate = fc.oneof(fc.constant(0), magnitude(-14, 14), magnitude(-8, 3));
    const inputs = fc.record({
      λ1: rate,
      λ2: rate,
      θ1: magnitude(-3, 2),
      θ2: magnitude(-1, 1),
      γ1: magnitude(-14, 14),
      g1: magnitude(-14, 14),
      T_MR1: rate,
      C_LP: rate,
      p11: share,
      p12: share,
    });
    const plans = fc.tuple(magnitude(0, 6), fc.oneof(fc.constant(0), magnitude(-6, -0.1)), magnitude(-14, 14));
    let priced = 0;
    fc.assert(
      fc.property(
        inputs,
        plans,
        fc.constantFrom("exact", "paper-model-1", "paper-model-2"),
        (changes, [size, part, interval], model) => {
          const line = vary(paperExample, { ...changes, p01: changes.p11 / 3, p02: 0 });
          const sampleSize = Math.floor(size);
          const result = attempt(() =>
            evaluate(line, { sampleSize, acceptanceNumber: Math.floor(part * sampleSize), interval }, { model }),
          );
          if (result instanceof SamplingPlanError)
            return void expect(result.message).toMatch(/never signal|repairs|leaves out/);
          priced++;
          expect(numbersIn(result).filter((value) => !Number.isFinite(value))).toEqual([]);
        },
      ),
      { seed: 3, numRuns: 4000 },
    );
    expect(priced).toBeGreaterThan(2000);
  });
});

test("on a long line, the states left out of the repairs' integral change nothing", () => {
  // A schedule sums equation (18) term by term over every state, and this one is too late to matter.
  for (const seed of range(12)) {
    const line = seed < 2 ? longLine(11 + seed) : randomLine(seed, 8);
    const plan = { N: [75, 12, 200][seed % 3], r: [11, 0, 30][seed % 3], h: seed % 2 ? 0.4 : 2.3 };
    const [integrated, summed] = [undefined, 1e5].map((T) => evaluate(line, { ...plan, T }).cycle.minimalRepairs);
    integrated.forEach((count, m) => expectClose(count, summed[m], 2e-9, `seed ${seed}`));
  }
});

test("a schedule that is followed on from an earlier one gives what a fresh start does", () => {
  const { model } = prepareLine(longLine(3));
  const rule = ruleOf(model, 10, 1);
  for (const samples of [3, 4, 40, 40, 2, 5000, 9000, 7]) {
    const timing = { interval: 2, samples, rest: 1.5, delay: samples % 2 };
    const fresh = numbersIn(prepareLine(longLine(3)).model.cycleAt(rule, timing, true));
    numbersIn(model.cycleAt(rule, timing, true)).forEach((value, i) => expectClose(value, fresh[i], 1e-13));
  }
});

test("twelve machines, of which ten do nothing, are the paper's line", () => {
  const idle = { time: 0, costRate: 0 };
  const spare = (i) => ({
    ...paperExample.machines[0],
    name: `spare ${i}`,
    shiftRate: 1e-13,
    nonconforming: { inControl: 0, shifted: 0 },
    minimalRepair: idle,
    correctiveRestoration: idle,
    preventiveRestoration: idle,
  });
  const line = vary(
    { ...paperExample, machines: [...range(10).map(spare), ...paperExample.machines] },
    { T_FA: 0.25 / 6, T_TA: 0.125 / 6 },
  );
  for (const measure of MEASURES)
    expectClose(evaluate(line, paperPlan)[measure], reference.evaluations[0].expected[measure], 1e-8);
});

test.each([
  [() => evaluate(longLine(13), paperPlan), /13 entries; at most 12.*stages/],
  [() => evaluate(vary(paperExample, { "machines.*.shiftRate": 0 }), paperPlan), /never signal: every shiftRate is 0/],
  [
    () => evaluate(vary(paperExample, { p01: 0, p02: 0, p11: 0, p12: 0 }), paperPlan),
    /never signal: it makes no bad units/,
  ],
  [() => evaluate(paperExample, { sampleSize: 1000, acceptanceNumber: 999, interval: 50 }), /never signal in practice/],
  [() => evaluate(vary(paperExample, { θ1: 400 }), paperPlan), /machines.blasting.failure.shape/],
  [() => evaluate(longLine(3), paperPlan, { model: "paper-model-1" }), /machines.length is 3; it must be 2/],
  [() => evaluate(paperExample, paperPlan, { model: "paper" }), /model is "paper"; it must be one of exact/],
  [() => evaluate(paperExample, paperPlan, { modle: "exact" }), /options.modle is unknown/],
  [() => evaluate(paperExample, { ...paperPlan, acceptanceNumber: 5 }), /acceptanceNumber is 5.*0 to 4/],
  [() => evaluate(paperExample, { ...paperPlan, sampleSize: 2.5 }), /sampleSize is 2.5.*whole number/],
  [() => evaluate(paperExample, { ...paperPlan, interval: NaN }), /interval is NaN.*above 0/],
  [() => evaluate(paperExample), /plan is missing/],
])("refusal %# names its cause", (call, message) => {
  expect(call).toThrow(SamplingPlanError);
  expect(call).toThrow(message);
});
