// The named definitions against the optimiser's fast path, and `expected` against a plain sum.

import { expect, test } from "vitest";
import { editModel, equations, evaluate, paperExample, vary } from "#lib/index";
import { MODEL_NAMES } from "#lib/core/model/line";
import { expectClose, MEASURES, range } from "../../support/check";
import { drawing, paperPlan, randomLine, randomPlan } from "../../support/lines";

const extremes = (draw) => ({ λ1: draw(1e-6, 3), λ2: draw(1e-4, 3), θ1: draw(0.3, 6), γ2: draw(1, 1000) });

test.each(MODEL_NAMES)("with no edit, the definitions of %s give the fast path's whole price", (base) => {
  // Only the closed forms have B1, so with this edit every count comes from them.
  const model = editModel(base, { B1: "B1" });
  for (const seed of range(200)) {
    const [line, plan] = [
      seed % 2 ? randomLine(seed) : vary(randomLine(seed), extremes(drawing(seed + 1))),
      randomPlan(seed),
    ];
    const [fast, defined] = [base, model].map((each) => evaluate(line, plan, { model: each }));
    for (const measure of MEASURES) expectClose(defined[measure], fast[measure], 1e-8, `seed ${seed}: ${measure}`);
    for (const term of Object.keys(fast.costs))
      expectClose(defined.costs[term], fast.costs[term], 1e-8, `seed ${seed}: ${term}`);
    expect(defined.violations.map(({ limit }) => limit)).toEqual(fast.violations.map(({ limit }) => limit));
  }
});

test("the two corrections, typed as edits of Model 1, give the exact model", () => {
  const model = editModel("paper-model-1", {
    terms: Infinity,
    V: ({ N, Qin, p0, p1, p2, p3, Qp1, Qp2, ARLs12, B, B3, B4, B5, B6 }) =>
      N * (p0 * Qin + p1 * Qp1 * (B4 + B6) + p2 * Qp2 * (B3 + B5) + p3 * ARLs12 * B),
  });
  expectClose(evaluate(paperExample, paperPlan, { model }).costRate, evaluate(paperExample, paperPlan).costRate, 1e-9);
});

/** The mean of f over a cycle's running time, by carrying the four states' probabilities from one sample to the next. */
function plainSum({ λ1, λ2, h, beta1, beta2, beta3 }, f) {
  const [s1, s2] = [λ1, λ2].map((λ) => -Math.expm1(-λ * h));
  let [none, one, two, both, total] = [1, 0, 0, 0, 0];
  for (let j = 1; none + one + two + both > 1e-22; j++) {
    both += none * s1 * s2 + one * s2 + two * s1;
    one = (one + none * s1) * (1 - s2);
    two = (two + none * s2) * (1 - s1);
    none *= (1 - s1) * (1 - s2);
    total += f(j * h) * (one * (1 - beta1) + two * (1 - beta2) + both * (1 - beta3));
    [one, two, both] = [one * beta1, two * beta2, both * beta3];
  }
  return total;
}

test.each([
  ["a power", (t) => t ** 2.5],
  ["a kink", (t) => Math.max(0, t - 40)],
  ["a step", (t) => (t > 33.3 ? 1 : 0)],
  ["a logarithm", (t) => Math.log1p(t)],
])("expected sums %s as a plain loop does", (_, f) => {
  const model = editModel("exact", {}, { define: { mean: ({ expected }) => expected(f) } });
  for (const h of [0.02, 0.428, 5]) {
    const values = equations(paperExample, { N: 5, r: 1, h }, { model });
    expectClose(values.mean, plainSum(values, f), 1e-8, `h = ${h}`);
  }
});
