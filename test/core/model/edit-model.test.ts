import { readFileSync } from "node:fs";
import * as math from "mathjs";
import { describe, expect, test } from "vitest";
import { editModel, equations, evaluate, optimize, paperExample, simulate, vary } from "#lib/index";
import { Random } from "#lib/core/common/random";
import { expectClose, range } from "../../support/check";
import { longLine, paperPlan } from "../../support/lines";

const REFERENCE = JSON.parse(readFileSync("test/fixtures/edits.json", "utf8"));

test.each(REFERENCE)("$what agrees with an independent calculation", (given) => {
  const { base, changes = {}, edits, define, minimize, subjectTo, at, best } = given;
  const [line, model] = [vary(paperExample, changes), edits ? editModel(base, edits, { define }) : base];
  const values = equations(line, at.plan, { model });
  for (const name of ["LRCR", "AV", "PReff", "ATS"]) expectClose(values[name], at[name], 1e-9, name);
  const design = optimize(line, { model, minimize, subjectTo });
  expect(design.best.plan).toMatchObject({ sampleSize: best.N, acceptanceNumber: best.r });
  expectClose(design.objective, best.objective, 1e-8);
  expectClose(design.best.plan.interval, best.h, 1e-4);
});

test("log-logistic failures agree with a simulation that shares no code with the model", () => {
  const { sampleSize: N, acceptanceNumber: r, interval: h } = paperPlan;
  const random = new Random(7);
  const exponential = () => -Math.log(1 - random.uniform());
  const repairs = range(20_000).map(() => {
    const shiftsAt = paperExample.machines.map(({ shiftRate }) => exponential() / shiftRate);
    const isBad = (t) =>
      paperExample.machines.some(
        ({ nonconforming }, m) => random.uniform() < nonconforming[t > shiftsAt[m] ? "shifted" : "inControl"],
      );
    let end = h * Math.ceil(Math.min(...shiftsAt) / h);
    while (range(N).filter(() => isBad(end)).length <= r) end += h;
    // After a minimal repair at some age, the next failure is log-logistic, given survival to that age.
    let count = -1;
    for (let age = 0; age <= end; count++) age = 10 * Math.cbrt((1 + (age / 10) ** 3) / (1 - random.uniform()) - 1);
    return count;
  });
  const model = editModel("exact", { MN1: "expected(f(t) = log(1 + (t / gamma1)^3))" });
  const standardError = math.std(repairs) / Math.sqrt(repairs.length);
  const gap = (each) => Math.abs(equations(paperExample, paperPlan, { model: each }).MN1 - math.mean(repairs));
  expect(gap(model)).toBeLessThan(3 * standardError);
  expect(gap("exact")).toBeGreaterThan(30 * standardError);
});

describe("as in a spreadsheet", () => {
  const before = equations(paperExample, paperPlan);
  const after = (edits, options, base = "paper-model-1") =>
    equations(paperExample, paperPlan, { model: editModel(base, edits, options) });

  test("what depends on an edit follows it, and nothing else moves", () => {
    const edited = after({ Sc: "Sc + setup * G / h" }, { define: { setup: 20 } });
    expect(Object.keys(before).filter((name) => edited[name] !== before[name])).toEqual(["Sc", "CC", "LRCR"]);
    expectClose(edited.CC - before.CC, (20 * before.G) / 0.428, 1e-12);
  });

  test("an edit of an edited model starts from the earlier edit", () =>
    expectClose(
      after({ Sc: "2 * Sc" }, {}, editModel("paper-model-1", { Sc: "Sc + 1" })).Sc,
      2 * (before.Sc + 1),
      1e-14,
    ));

  test("an edit of an input is the same as a change to the line, under either spelling", () => {
    const { LRCR } = equations(vary(paperExample, { λ1: 0.02 }), paperPlan);
    for (const name of ["λ1", "lambda1"]) expect(after({ [name]: `2 * ${name}` }).LRCR).toBe(LRCR);
  });

  test("mathjs takes h for the interval", () => expect(math.evaluate("G/h", before)).toBe(before.G / 0.428));
});

test.each([
  [{ Sc: "Sc + C_nc" }, /The formula for Sc, "Sc \+ C_nc": "C_nc" is unknown; did you mean "C_NC"/],
  [{ Sc: "5 kg" }, /"kg" is unknown/],
  [{ Sc: ({ Scc }) => Scc }, /The function for Sc: "Scc" is unknown; did you mean "Sc"/],
  [{ setup: 20 }, /nothing to edit.*define/],
  [{ Sc: "CC / 2" }, /The formula for Sc.* is circular: Sc → CC → Sc/],
  [{ Sc: "Sc +* 2" }, /The formula for Sc, "Sc \+\* 2": Value expected/],
  [{ Sc: "Sc ** 2" }, /Write a power as x\^2/],
  [{ Sc: "Sc / (N - 5)" }, /The formula for Sc.* gives Infinity at N = 5/],
  [{ Sc: "sqrt(-Sc)" }, /gives NaN/],
  [{ Sc: () => undefined }, /The function for Sc gives .*must give a finite number/],
  [{ p3: "10 * p3" }, /must give a probability/],
  [{ Sc: "import({ a: 1 })" }, /"import" is unknown/],
  [{ Sc: 'createUnit("a")' }, /"createUnit" is unknown/],
  [{ Sc: "Sc.constructor" }, /is not arithmetic/],
  [{ Sc: "G = 2" }, /is not arithmetic/],
  [{ Sc: "constructor" }, /"constructor" is unknown/],
  [{ Sc: "1 + ".repeat(600) + "1" }, /over 2,000 characters/],
  [{ Sc: `${"(".repeat(60)}1${")".repeat(60)}` }, /nested over 50 deep/],
  [{ h: 2 }, /h cannot be edited/],
])("mistake %# gets a clear error", (edits, message) =>
  expect(() => evaluate(paperExample, paperPlan, { model: editModel("paper-model-1", edits) })).toThrow(message),
);

test("what cannot follow an edit says so", () => {
  const model = editModel("exact", { Sc: "2 * Sc" });
  expect(() => simulate(paperExample, paperPlan, { model: "paper-model-1" })).toThrow(/uses no closed form/);
  const published = { model: editModel("paper-model-1", { Sc: "2 * Sc" }) };
  expect(() => evaluate(longLine(3), paperPlan, published)).toThrow(/must be 2 for an edit of paper-model-1/);
  expect(() => evaluate(paperExample, { ...paperPlan, restoreEvery: 4.28 }, published)).toThrow(/edit the exact model/);
  expect(() => evaluate(paperExample, { N: 0, r: 0, h: 1 }, { model })).toThrow(/edited model/);
});
