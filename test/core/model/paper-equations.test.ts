// The closed forms against the paper's defining sums and integrals, in mathjs BigNumber.

import { all, create } from "mathjs";
import { describe, expect, test } from "vitest";
import { evaluate, paperExample, vary } from "#lib/index";
import { ruleOf } from "#lib/core/model/cycle";
import { cycleLengths, order, rejectedPerUnit, shiftTimes } from "#lib/core/model/paper/closed-forms";
import { paperModel } from "#lib/core/model/paper/models";
import { expectClose, range } from "../../support/check";
import { paperPlan } from "../../support/lines";

const math = create(all, { number: "BigNumber", precision: 30 });
const big = (value) => math.bignumber(value);
const sum = (from, to, term) =>
  range(Math.max(0, to - from + 1)).reduce((total, i) => total.plus(term(from + i)), big(0));

/** Romberg's rule on 17 points. */
function integral(f, to) {
  const values = range(17).map((i) => f(to.times(i).div(16)));
  let row = [16, 8, 4, 2, 1].map((step) =>
    sum(1, 16 / step, (i) => values[i * step].plus(values[(i - 1) * step]))
      .times(to)
      .times(step)
      .div(32),
  );
  for (let k = 4; row.length > 1; k *= 4)
    row = row.slice(1).map((fine, i) =>
      fine
        .times(k)
        .minus(row[i])
        .div(k - 1),
    );
  return row[0];
}

// Shifts this frequent make 70 terms enough for twelve digits. The two intervals take both branches of `doubleShift`.
describe.each([
  [0.9, 2],
  [0.9, 1],
  [1.4, 2],
] as const)("at h = %d, with machine %d shifting first", (interval, first) => {
  const TERMS = 70;
  const rates = [0.2, 0.33] as const;
  const rule = ruleOf(paperModel(paperExample, 1), 14, 1);
  const ours = order(shiftTimes(first, rates, interval), rule, rule);
  const [h, λ1, λ2] = [interval, rates[2 - first], rates[first - 1]].map(big);
  const powers = (base) => range(2 * TERMS + 2).map((k) => base.pow(k));
  const [e1, e2, β2, β3] = [
    λ1.times(h).neg().exp(),
    λ2.times(h).neg().exp(),
    big(rule.pass[first]),
    big(rule.pass[3]),
  ].map(powers);
  const [alarm2, alarm3] = [β2, β3].map((β) => β[1].neg().plus(1));
  const within = (e, i) => e[i - 1].minus(e[i]);

  const density = (λ) => (t) => λ.times(λ.times(t).neg().exp());
  const doubly = (weight) =>
    integral((t1) => density(λ1)(t1).times(integral((t2) => density(λ2)(t2).times(weight(t1, t2)), t1)), h);
  const both = doubly(() => 1);
  const position = (λ) => integral((t) => density(λ)(t).times(t), h).div(integral(density(λ), h));
  const [u5, u6] = [position(λ1), position(λ2)];

  const terms = (formula) => range(TERMS + 1).map(formula);
  const caseI = terms((j) =>
    sum(1, j, (i) =>
      both
        .times(e1[i - 1])
        .times(e2[i - 1])
        .times(β3[j - i])
        .times(alarm3),
    ),
  ); // (2), (4)
  const caseII = terms((j) =>
    sum(1, j - 1, (i) =>
      within(e2, i).times(
        sum(0, j - i - 1, (k) =>
          within(e1, k + i + 1)
            .times(β2[k + 1])
            .times(β3[j - i - k - 1]),
        ),
      ),
    ).times(alarm3),
  ); // (5), (6)
  const caseIII = terms((j) =>
    e1[j].times(
      sum(1, j, (i) =>
        within(e2, i)
          .times(β2[j - i])
          .times(alarm2),
      ),
    ),
  ); // (7), (8)
  const total = (list, weight = (j) => j ** 0) => sum(1, TERMS, (j) => list[j].times(weight(j)));
  const overII = (value) =>
    sum(1, TERMS, (q) =>
      sum(1, TERMS, (i) => within(e2, i).times(within(e1, i + q)))
        .times(β2[q])
        .times(value(q)),
    );
  const overIII = (value) =>
    sum(1, TERMS, (w) =>
      sum(1, TERMS, (i) => within(e2, i).times(e1[i + w - 1]))
        .times(β2[w - 1])
        .times(alarm2)
        .times(value(w)),
    );

  test.each(
    Object.entries({
      u1: () => doubly((t1) => t1).div(both),
      u2: () => doubly((_, t2) => t2).div(both),
      u5: () => u5,
      u6: () => u6,
      A1: () => total(caseI, (j) => h.times(j)),
      A3: () => total(caseII, (j) => h.times(j)),
      A5: () => total(caseIII, (j) => h.times(j)),
      B1: () => total(caseI),
      B3: () => total(caseII),
      B5: () => total(caseIII),
      C3: () => overII((q) => h.times(q).minus(u6).plus(u5)),
      C5: () => overIII((w) => h.times(w).minus(u6)),
      D1: () => overII((q) => h.times(alarm3.pow(-1).plus(q)).minus(u6)),
      Q: () => overII((q) => q).div(overII(() => 1)),
    }),
  )("%s equals its definition", (name, definition) => expectClose(ours[name], definition().toNumber(), 1e-9));

  test("C7 is B3, and E[Q] is the same in Case III as in Case II", () => {
    expectClose(ours.B3, overII(() => 1).toNumber(), 1e-9);
    expectClose(
      ours.Q,
      overIII((w) => w)
        .div(overIII(() => 1))
        .toNumber(),
      1e-9,
    );
  });

  test("E[Q_in] equals its sum", () => {
    const expected = sum(0, TERMS, (i) =>
      e1[i]
        .times(e2[i])
        .minus(e1[i + 1].times(e2[i + 1]))
        .times(i),
    );
    expectClose(shiftTimes(1, rates, interval).Qin, expected.toNumber(), 1e-9);
  });

  test("the recursion for P(G = jh) gives the nested sums", () => {
    const blind = { ...rule, pass: rule.pass.with(3 - first, 0), alarm: rule.alarm.with(3 - first, 0) };
    // With the other order's single state absorbed unseen, only its Case I is left to add.
    const mirrorI = within(e1, 1).times(within(e2, 1)).div(both);
    const { single, propagated } = cycleLengths(rates, interval, 20, blind, blind);
    for (const j of range(20)) {
      expectClose(single[j], caseIII[j + 1].toNumber(), 1e-9);
      expectClose(
        propagated[j],
        caseI[j + 1]
          .times(mirrorI)
          .plus(caseII[j + 1])
          .toNumber(),
        1e-9,
      );
    }
  });
});

const wide = create(all, { number: "BigNumber", precision: 90 });
const U_DENOMINATOR = "(a + b) * (a - e^(b*h) * (a + b - b * e^(a*h)))";

test.each([1e-8, 1e-4, 0.1, 0.124, 0.126, 0.3, 2, 40, 1000])(
  "u1, u2 and u5 match the printed closed forms at λh = %d",
  (x) => {
    const rule = ruleOf(paperModel(paperExample, 1), 5, 1);
    for (const [a, b] of [
      [1, 3],
      [3, 1],
      [1, 1e-7],
      [1e-7, 1],
    ]) {
      const ours = order(shiftTimes(2, [a, b], x), rule, rule);
      const printed = (formula) =>
        wide.evaluate(formula, { a: wide.bignumber(a), b: wide.bignumber(b), h: wide.bignumber(x) }).toNumber();
      const u1 =
        "b^2 * e^(b*h) * (e^(a*h) - 1) - a^3 * h * (e^(b*h) - 1) - a * b * e^(b*h) * (2 - 2 * e^(a*h) + b*h) + a^2 * (1 + b*h - e^(b*h) * (1 + 2*b*h))";
      const u2 = "e^(b*h) * (b^2 * e^(a*h) - (a + b)^2) + a * (a + 2*b + b * (a + b) * h)";
      expectClose(ours.u1, printed(`(${u1}) / (a * ${U_DENOMINATOR})`), 1e-11, "u1");
      expectClose(ours.u2, printed(`(${u2}) / (b * ${U_DENOMINATOR})`), 1e-11, "u2");
      expectClose(ours.u5, printed("(1 - (1 + a*h) * e^(-a*h)) / (a * (1 - e^(-a*h)))"), 1e-12, "u5");
    }
  },
);

test("a and b equal their sums over d", () => {
  const [N, r, p] = [14, 3, big(0.19)];
  const term = (d) =>
    p
      .pow(d)
      .times(
        p
          .neg()
          .plus(1)
          .pow(N - d),
      )
      .times(math.combinations(big(N), big(d)))
      .times(d);
  const { a, b } = rejectedPerUnit(N, r, 0.19);
  expectClose(N * a, sum(r + 1, N, term).toNumber(), 1e-13);
  expectClose(N * b, sum(0, r, term).toNumber(), 1e-13);
});

test("Model 1 charges the paper's optimum 1.4 repairs and 18.6 rejected units, against 20.1 and 27.7", () => {
  const counts = (model) => {
    const { minimalRepairs, rejectedUnits } = evaluate(paperExample, paperPlan, { model }).cycle;
    return [minimalRepairs[0] + minimalRepairs[1], rejectedUnits].map((count) => count.toFixed(1));
  };
  expect([counts("paper-model-1"), counts("exact")]).toEqual([
    ["1.4", "18.6"],
    ["20.1", "27.7"],
  ]);
});

test("the paper's models take a machine that never shifts", () => {
  const line = vary(paperExample, { λ1: 0 });
  for (const model of ["paper-model-1", "paper-model-2"] as const) {
    expectClose(evaluate(line, paperPlan, { model }).timeToSignal, evaluate(line, paperPlan).timeToSignal, 1e-12);
  }
});
