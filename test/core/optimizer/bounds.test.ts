// Each bound in docs/optimizer.md, against every pair that it speaks for.

import { expect, test } from "vitest";
import { lowerBound } from "#lib/core/optimizer/bounds/lower-bound";
import { invariantsOf } from "#lib/core/optimizer/bounds/invariants";
import { linearBound, longestInterval, shortestInterval } from "#lib/core/optimizer/bounds/interval-bounds";
import { searchIntervals } from "#lib/core/optimizer/interval-search";
import { scheduledBound } from "#lib/core/optimizer/bounds/scheduled-bound";
import { cornerOf } from "#lib/core/optimizer/bounds/corner";
import { evaluateOn } from "#lib/core/model/evaluate";
import { MODEL_NAMES, prepareLine, lineFor } from "#lib/core/model/line";
import { vary } from "#lib/index";
import { range } from "../../support/check";
import { drawing, randomLine, withContainment, withOptions } from "../../support/lines";

const SLACK = 1e-9;

test.each([...MODEL_NAMES, "containment"])("under %s no pair in a node beats the node's bounds", (kind) => {
  const name = kind === "containment" ? "exact" : kind;
  for (const seed of range(600)) {
    const draw = drawing(seed + 9e6);
    const changes = { C_LP: draw(0.01, 5), θ1: draw(0.4, 4), λ1: seed % 7 ? draw(0.002, 1) : 0 };
    const plain = vary(randomLine(seed, name === "exact" ? 2 + (seed % 3) : 2), changes);
    const optioned = name === "exact" && seed % 11 > 3 ? withOptions(plain, seed) : plain;
    const line = prepareLine(kind === "containment" ? withContainment(optioned, seed) : optioned, name);
    const [r, h] = [Math.floor(draw(1, 5)) - 1, draw(0.05, 40)];
    const n = r + Math.floor(draw(3, 50));
    const [sizes, acceptances] = [range(1 + (seed % 5)).map((i) => n + i), range(1 + (seed % 3)).map((i) => r + i)];
    const [tightest, loosest] = [cornerOf(line.model, sizes.at(-1), r), cornerOf(line.model, n, acceptances.at(-1))];
    for (const sampleSize of sizes) {
      for (const acceptanceNumber of acceptances) {
        const plan = evaluateOn(line, { sampleSize, acceptanceNumber, interval: h });
        if (plan.violations.some(({ limit }) => limit === "sampleFits")) continue;
        // The tightest limits that this plan still meets.
        const invariants = invariantsOf(line, seed % 2 ? plan.timeToSignal * (1 + SLACK) : Infinity, 0);
        const cost = plan.costRate + SLACK * Math.abs(plan.costRate);
        const bound = lowerBound(invariants, tightest, loosest, cost)(h);
        const where = `seed ${seed}, N = ${sampleSize}, r = ${acceptanceNumber}`;
        expect(bound.costRate, where).toBeLessThanOrEqual(cost);
        expect(bound.availability, where).toBeGreaterThanOrEqual(plan.availability * (1 - SLACK));
        expect(bound.goodFraction, where).toBeGreaterThanOrEqual(
          plan.goodFraction - SLACK * Math.abs(plan.goodFraction),
        );
        expect(bound.timeToSignal, where).toBeLessThanOrEqual(plan.timeToSignal * (1 + SLACK));
        expect(longestInterval(invariants, tightest, 1e4, n), where).toBeGreaterThanOrEqual(h);
        for (const bound of [
          linearBound(invariants, "costRate", cost),
          linearBound(invariants, "availability", plan.availability * (1 - SLACK)),
        ]) {
          if (bound)
            expect(shortestInterval(invariants, bound, loosest, sizes.at(-1), 1e4), where).toBeLessThanOrEqual(h);
        }
      }
    }
  }
});

test("under Model 2 no plan beats the bounds of a wide node, whose loosest rule keeps almost no cycles", () => {
  for (const seed of range(3000)) {
    const draw = drawing(seed + 7e6);
    const changes = { C_LP: draw(0.01, 5), θ1: draw(0.4, 4), λ1: seed % 7 ? draw(0.002, 1) : 0 };
    const line = prepareLine(vary(randomLine(seed, 2), changes), "paper-model-2");
    const [r, h] = [Math.floor(draw(1, 6)) - 1, draw(0.05, 40)];
    const n = r + Math.floor(draw(3, 50));
    const plan = evaluateOn(line, { sampleSize: n, acceptanceNumber: r, interval: h });
    if (plan.violations.some(({ limit }) => limit === "sampleFits")) continue;
    // The bound is closest for a plan at the tightest corner.
    const tightest = cornerOf(line.model, seed % 3 ? n : 2 * n, r);
    const loosest = cornerOf(line.model, n, Math.min(n - 1, r + Math.floor(draw(1, 30))));
    const invariants = invariantsOf(line, seed % 5 ? plan.timeToSignal * (1 + SLACK) : Infinity, 0);
    const cost = plan.costRate + SLACK * Math.abs(plan.costRate);
    const bound = lowerBound(invariants, tightest, loosest, cost)(h);
    expect(bound.costRate, `seed ${seed}`).toBeLessThanOrEqual(cost);
    expect(bound.availability, `seed ${seed}`).toBeGreaterThanOrEqual(plan.availability * (1 - SLACK));
  }
});

test.each(["samples", "containment", "routine checks"])(
  "no plan in a node with a range of schedules beats the node's bounds: %s",
  (kind) => {
    for (const seed of range(1500)) {
      const draw = drawing(seed + 8e6);
      const changes = { C_LP: draw(0.01, 5), θ1: draw(0.4, 4), λ1: draw(0.002, 1), C_NC: draw(0.5, 30) };
      const optioned = withOptions(vary(randomLine(seed, 1 + (seed % 3)), changes), seed);
      const routine = kind === "routine checks";
      const whole = prepareLine(
        kind === "containment" || (routine && seed % 5 > 1) ? withContainment(optioned, seed) : optioned,
      );
      const line = routine ? lineFor(whole, 0) : whole;
      const [r, h, first] = [Math.floor(draw(1, 5)) - 1, draw(0.1, 20), Math.floor(draw(2, 40))];
      const n = r + Math.floor(draw(3, 40));
      const [sizes, acceptances] = routine
        ? [[0], [0]]
        : [seed % 5 > 1 ? [n, n + 1, n + (seed % 5)] : [n], seed % 7 > 3 ? [r, r + 1] : [r]];
      const tightest = cornerOf(line.model, sizes.at(-1), acceptances[0]);
      const loosest = sizes.length + acceptances.length > 2 ? cornerOf(line.model, n, acceptances.at(-1)) : tightest;
      // One K, a few, many with no end, or one time that is no whole number of intervals.
      const counts = [[first], [first, first + 1, first + 4], [first, first + 2, 3 * first, 30 * first], [first - 0.4]][
        seed % 4
      ];
      const schedules = () => [counts[0] * h, seed % 8 === 2 ? Infinity : counts.at(-1) * h];
      for (const [sampleSize, acceptanceNumber, count] of sizes.flatMap((N) =>
        acceptances.flatMap((c) => counts.map((K) => [N, c, K])),
      )) {
        const plan = evaluateOn(line, { sampleSize, acceptanceNumber, interval: h, restoreEvery: count * h });
        if (plan.violations.some(({ limit }) => limit === "sampleFits")) continue;
        const invariants = invariantsOf(line, seed % 9 > 4 ? plan.timeToSignal * (1 + SLACK) : Infinity, 0);
        const cost = plan.costRate * (1 + SLACK);
        const bound = scheduledBound(
          { invariants, costToBeat: cost, countSteps() {} },
          tightest,
          loosest,
          schedules,
        )(h);
        const where = `seed ${seed}, N = ${sampleSize}, r = ${acceptanceNumber}, K = ${count}`;
        expect(bound.costRate, where).toBeLessThanOrEqual(cost);
        expect(bound.availability, where).toBeGreaterThanOrEqual(plan.availability * (1 - SLACK));
        expect(bound.goodFraction, where).toBeGreaterThanOrEqual(plan.goodFraction * (1 - SLACK));
        expect(bound.timeToSignal, where).toBeLessThanOrEqual(plan.timeToSignal * (1 + SLACK));
      }
    }
  },
);

test("the search over h ends where a score is infinite", () => {
  let probes = 0;
  const score = () => (probes++, [Infinity]);
  expect(searchIntervals({ ceilings: [0], objective: 0 }, [0.01, 0.5], score, false)).toBeUndefined();
  expect(probes).toBeLessThan(20);
});

test("the search over h finds the lowest of several minima, wherever the grid falls", () => {
  for (const shift of range(50).map((i) => i / 50)) {
    const cost = (h) => Math.cos(2.5 * (Math.log(h) - shift)) + 0.002 * Math.log(h);
    const ceilings = [Infinity];
    searchIntervals(
      { ceilings, objective: 0 },
      [0.01, 1000],
      (h) => ((ceilings[0] = Math.min(ceilings[0], cost(h) - 1e-9)), [cost(h)]),
      true,
    );
    const fine = Math.min(...range(20_001).map((i) => cost(0.01 * 1e5 ** (i / 20_000))));
    expect(ceilings[0]).toBeLessThanOrEqual(fine + 1e-8);
  }
});
