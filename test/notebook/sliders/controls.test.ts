// The parts of the controls that need no browser.

import fc from "fast-check";
import { expect, test } from "vitest";
import { attempt } from "#lib/core/common/error";
import { evaluate, paperExample as line, validateScenario, vary } from "#lib/index";
import { liveOf } from "#lib/notebook/sliders/interact";
import { culpritOf, inReadersWords, problemsIn } from "#lib/notebook/sliders/problems";
import { trackOf, withRange } from "#lib/notebook/sliders/scale";
import { readTyped } from "#lib/notebook/sliders/typed-value";

const scaleOf = (sliders) => liveOf(line, { C_LP: [4] }, { plan: { N: 5, r: 1, h: 0.4 }, sliders }).sliders[0].scale;

function stopsOf(scale) {
  const { min, max, step, shownAt } = trackOf(scale);
  const count = Math.round((max - min) / step);
  return Array.from({ length: count + 1 }, (_, i) => shownAt(Number((min + i * step).toPrecision(12))));
}

test("a slider stops at round numbers, or at its own steps, and at both ends", () => {
  const rates = stopsOf(scaleOf({ λ1: [1e-5, 0.1] }));
  expect([...rates.slice(0, 3), ...rates.slice(-2)]).toEqual([1e-5, 0.001, 0.002, 0.099, 0.1]);
  expect(stopsOf(scaleOf({ C_NC: { from: 1, to: 8, step: 3 } }))).toEqual([1, 4, 7, 8]);
  expect(stopsOf(scaleOf({ t_s: { from: 0, to: "1 min", step: "30 s" } }))).toEqual([0, 0.5, 1]);
  const logarithmic = stopsOf(scaleOf({ λ1: { from: 1e-5, to: 0.1, log: true } }));
  expect(logarithmic.filter((_, i) => i % 10 === 0)).toEqual([1e-5, 1e-4, 0.001, 0.01, 0.1]);
});

test("the stops of any range rise from one end to the other", () => {
  const scale = scaleOf(["C_NC"]);
  const number = fc
    .tuple(fc.integer({ min: 1, max: 9999 }), fc.integer({ min: -9, max: 5 }))
    .map(([a, b]) => Number(`${a}e${b}`));
  const property = fc.property(number, number, fc.boolean(), (a, b, log) => {
    fc.pre(a !== b);
    const [from, to] = [Math.min(a, b), Math.max(a, b)];
    const stops = stopsOf(withRange(scale, { from, to, log }));
    expect([stops[0], stops.at(-1)]).toEqual([from, to]);
    expect(stops).toEqual(stops.toSorted((x, y) => x - y));
    expect(new Set(stops).size).toBeGreaterThan(25);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test.each([
  ["C_NC", "4,5", 4.5],
  ["C_NC", " $1 200.50", 1200.5],
  ["t_s", "30 s", 30 / 3600],
  ["t_s", "6", 0.1],
  ["W", "90%", 0.9],
  ["L", "1 h 30 min", 1.5],
  ["L", "", undefined],
  ["h", "15 min", 0.25],
  ["N", "", undefined],
  ["scheduledRestoration", "Best", "best"],
])("the box for %s reads %j as %s", (name, text, value) => expect(readTyped(line, scaleOf([name]), text)).toBe(value));

test.each([
  ["C_NC", "", "Type a cost of 0 or more."],
  ["C_NC", "90%", "Type a cost of 0 or more."],
  ["C_NC", "1e99", "That is too large. Type a cost of 0 or more."],
  ["C_NC", "1,200", "could mean 1200 or 1.2"],
  ["t_s", "-2", "Type a time of 0 min or more."],
  ["L", "abc", "Type a time above 0 h."],
  ["W", "90", "Type a fraction from 0 to 1, or a percentage such as 90%."],
  ["N", "2.5", "Type a whole number from 0 to 1,000,000."],
  ["λ1", "Infinity", "Type a rate of 0 per hour or more."],
])("the box for %s explains %j", (name, text, words) =>
  expect(() => readTyped(line, scaleOf([name]), text)).toThrow(words),
);

test("the library's problems are put in the reader's words, beside the box that they are about", () => {
  const suspect = (name, changedAt, ...others) => ({ names: [name, ...others], changedAt });
  const [N, p0, p1, cost] = [
    suspect("N", 1),
    suspect("p01", 2, "nonconforming.inControl"),
    suspect("p11", undefined, "nonconforming.shifted"),
    suspect("C_NC", 3),
  ];
  const explained = (action) =>
    problemsIn(attempt(action).message).map((problem) => [
      culpritOf(problem, [N, p0, p1, cost]),
      inReadersWords(problem),
    ]);
  expect(explained(() => evaluate(line, { N: 1, r: 1, h: 1 }))).toEqual([
    [N, "N must be above r. With N = 1 and r = 1, no sample could raise an alarm."],
  ]);
  expect(explained(() => vary(line, { p01: 0.5 }))).toEqual([
    [p0, "“Nonconforming when shifted” of blasting must be at least “nonconforming in control”, 50%."],
  ]);
  expect(explained(() => validateScenario({ ...line, unitCosts: { shipped: 1 } })).map(([, words]) => words)).toEqual([
    "Type a value for “cost of a unit not made”.",
    "Type a value for “cost of a rejected unit”.",
  ]);
  expect(explained(() => evaluate(vary(line, { λ1: 0, λ2: 0 }), { N: 5, r: 1, h: 1 }))[0][0]).toBe(cost);
});
