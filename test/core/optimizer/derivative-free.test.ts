// The derivative-free search on problems that have nothing to do with sampling, and whose optima are known.

import { expect, test } from "vitest";
import { finish } from "#lib/core/common/long-work";
import { minimize } from "#lib/core/optimizer/derivative-free/minimize";
import { stepsFrom } from "#lib/core/optimizer/lattice";
import { expectClose } from "../../support/check";

const variable = (low, high, step = 0) => ({
  range: [low, high],
  limits: [low, high],
  origin: low - (step || (high - low) / 10),
  start: (low + high) / 2,
  lattice: step ? stepsFrom(low, step) : undefined,
});
const solve = (variables, scoresAt, budget = 1e7) =>
  finish(minimize({ variables, budget, score: (point) => ({ scores: scoresAt(...point) }) }));

test("it solves the pressure vessel of Sandgren (1990), which has two stepped and two continuous variables", () => {
  const plate = variable(0.0625, 6.1875, 0.0625);
  const { point, objective } = solve([plate, plate, variable(10, 200), variable(10, 200)], (shell, head, R, L) => [
    0.6224 * shell * R * L + 1.7781 * head * R ** 2 + 3.1661 * shell ** 2 * L + 19.84 * shell ** 2 * R,
    (0.0193 * R) / shell - 1,
    (0.00954 * R) / head - 1,
    1 - (Math.PI * R ** 2 * (L + (4 / 3) * R)) / 1_296_000,
  ]);
  expect(point.slice(0, 2)).toEqual([0.8125, 0.4375]);
  expectClose(objective, 6059.714335, 1e-6);
});

test("it follows Rosenbrock's curved valley", () => {
  const { point } = solve([variable(-5, 5), variable(-5, 5)], (x, y) => [1 + 100 * (y - x * x) ** 2 + (1 - x) ** 2]);
  expect(point).toEqual([expect.closeTo(1, 3), expect.closeTo(1, 3)]);
});

test("it finds the lowest of the many dips of Rastrigin's function", () => {
  const term = (x) => x * x + 10 - 10 * Math.cos(2 * Math.PI * x);
  expect(solve([variable(-5, 4), variable(-3, 5)], (x, y) => [1 + term(x) + term(y)]).objective).toBeCloseTo(1, 6);
});

test("it shares a budget among four variables as Lagrange's rule does", () => {
  const weights = [9, 4, 1, 16];
  const { objective } = solve(Array(4).fill(variable(0.1, 10)), (...x) => [
    x.reduce((sum, each, i) => sum + weights[i] / each, 0),
    x.reduce((sum, each) => sum + each) / 10 - 1,
  ]);
  expectClose(objective, (3 + 2 + 1 + 4) ** 2 / 10, 1e-6);
});

test("a constraint that says only yes or no is met, at a single round value or in a narrow range", () => {
  const within = (holds) => solve([variable(0, 10)], (x) => [x, holds(x) ? -Infinity : Infinity]).point;
  expect(within((x) => x === 7.5)).toEqual([7.5]);
  expect(within((x) => x > 3.141 && x < 3.19)).toEqual([expect.closeTo(3.141, 8)]);
  expect(within(() => false)).toBeUndefined();
});

test("it stops when its work runs out, with the best point so far", () => {
  const { isOutOfWork, evaluations, point } = solve(Array(3).fill(variable(0, 1)), (x, y, z) => [x + y + z], 50);
  expect([isOutOfWork, evaluations, point.length]).toEqual([true, 50, 3]);
});
