import { describe, expect, test } from "vitest";
import { editModel, evaluate, paperExample, simulate, vary } from "#lib/index";
import { paperPlan, randomLine, randomPlan, withContainment, withOptions } from "../../support/lines";
import { MEASURES, PROCESSES } from "../../support/processes";

const KEYS = Object.keys(MEASURES);
const process = (edits, options = {}) => editModel("exact", edits, options);

/** How many standard errors each simulated measure lies from the model's. */
function zScores(line, plan, model, options) {
  const [exact, run] = [evaluate(line, plan, { model }), simulate(line, plan, { model, ...options })];
  return KEYS.map((key) => (run[key].mean - exact[key]) / (run[key].standardError + 1e-9 * exact[key]));
}
const largest = (scores) => Math.max(...scores.map(Math.abs));

describe("a simulation of an edited model", () => {
  test.each(PROCESSES)("confirms the reference: $what", ({ line, model, at }) => {
    const run = simulate(line, at.plan, { model, cycles: 6000 });
    for (const [key, name] of Object.entries(MEASURES))
      expect(Math.abs(run[key].mean - at[name])).toBeLessThan(4 * run[key].standardError);
  });

  test.each([
    [{ λ1: "0.7 / 40 * (age / 40)^(-0.3)", λ2: "age > 10 ? 0.1 : 0" }],
    [{ θ1: "1.2 + age / (50 + age) + x2 / 2", T_MR2: "T_MR2 * (1 + x1)", C_MR2: "C_MR2 + 10 * age" }],
    [{ CRT_1: "CRT_1 + age / 20", C_P2: "C_P2 * (1 + 3 * x1)", MN2: "2 * MN2", T_MR2: "T_MR2 * (1 + x2)" }],
    [{ ps: "ps + 0.2 * (1 - exp(-age / 10))", spacing: "j == 1 ? 10 : 3 * h" }],
    [{ p0: "p0 / 2", p3: 0.4, alpha: "3 * alpha", beta1: 0.7, gs: "g1 + g2" }],
    [{ CRT_1: "CRT_1 * G / 10", T_MR1: "T_MR1 * ATS", CNC: "C_NC * (NCP - V)^1.2", λ1: "λ1 * h * 10" }],
    [{ MN1: "expected(f(t) = 5 * log(1 + (t / γ1)^3))", RC: "2 * RC", Nmax: "h / u1" }],
  ])("confirms %j", (edits) => {
    expect(largest(zScores(paperExample, paperPlan, process(edits), { cycles: 8000 }))).toBeLessThan(4);
  });

  test("confirms a process on a line that runs on after a true alarm", () => {
    const line = vary(paperExample, { "inspection.stopsLine": false, "trueAlarm.stopsLine": false, T_TA: 3 });
    const model = process({
      λ2: "age > 12 ? 0.2 * (1 + x1) : 0.01",
      γ1: "γ1 / (1 + x2)",
      T_TA: "2 * T_TA",
      C_C1: "C_C1 + 50 * age",
    });
    for (const schedule of [{}, { T: 15 }])
      expect(largest(zScores(line, { N: 5, r: 1, h: 0.428, ...schedule }, model, { cycles: 8000 }))).toBeLessThan(4);
  });

  test("follows every option of a line", { timeout: 120_000 }, () => {
    const model = process({ Sc: "Sc + 20 * samples", λ1: "2 * λ1", t_s: "2 * t_s", alpha: "alpha / 2" });
    for (let seed = 0; seed < 40; seed++) {
      const line = withOptions(randomLine(seed, 1 + (seed % 4)), seed);
      const plan = { ...randomPlan(seed), ...(seed % 3 === 0 && { restoreEvery: 30 }) };
      const scores = zScores(seed % 2 ? withContainment(line, seed) : line, plan, model, { cycles: 3000, seed });
      expect(largest(scores), `seed ${seed}`).toBeLessThan(4.2);
    }
  });

  test.each([
    ["dependent machines, with a cost that is not linear", { λ2: "x1 > 0 ? 10 * λ2 : λ2", CNC: "(NCP - V)^1.3" }, {}],
    ["ageing under a schedule", { λ1: "age / 2000", λ2: "age / 700" }, { restoreEvery: 25 }],
    ["a mean over the cycle's length", { MN1: "expected(f(t) = 9 * log(1 + t))" }, {}],
  ])("has standard errors that are honest over 200 seeds: %s", { timeout: 120_000 }, (_, edits, schedule) => {
    const [model, plan] = [process(edits), { N: 12, r: 1, h: 4, ...schedule }];
    const runs = Array.from({ length: 200 }, (_, seed) => zScores(paperExample, plan, model, { cycles: 500, seed }));
    KEYS.forEach((key, k) => {
      const mean = runs.reduce((total, run) => total + run[k], 0) / runs.length;
      const spread = Math.sqrt(runs.reduce((total, run) => total + (run[k] - mean) ** 2, 0) / runs.length);
      expect(Math.abs(mean), key).toBeLessThan(0.3);
      expect(Math.abs(spread - 1), key).toBeLessThan(0.17);
    });
  });

  test("tells a changed process from the paper's", () => {
    const { line, model, at } = PROCESSES[3];
    const { mean, standardError } = simulate(line, at.plan, { model, cycles: 2000 }).costRate;
    expect(evaluate(line, at.plan).costRate - mean).toBeGreaterThan(6 * standardError);
  });

  test("takes a model's numbers from the plan, and lists the level that a shift leads to", () => {
    const model = process({ λ2: "x2 > 0 ? rate : λ2", alarm: "x2 == 2" }, { levels: { x2: 2 }, define: { rate: 0 } });
    const { events } = simulate(paperExample, { N: 5, h: 1, rate: 1 }, { model, cycles: 2, events: true });
    expect(
      events.filter(({ machine, kind }) => machine === "painting" && kind === "shift").map(({ level }) => level),
    ).toEqual([1, 2]);
  });

  test.each([
    [{ B5: "B5 / 2" }, /formula for B5.*no simulation can follow/],
    [{ G: "2 * G" }, /formula for G.*no simulation can follow/],
    [{ terms: 50 }, /formula for terms.*no simulation can follow/],
    [{ Sc: "Sc + Qin" }, /formula for Sc.*Qin is one of the paper's closed forms/],
    [{ γ1: "G" }, /formula for γ1.*no simulation can follow/],
    [{ λ2: "x1 > 0 ? -1 : λ2" }, /formula for λ2.*gives -1 in the state x1 = 1/],
    [{ alarm: "x1 > 0 ? 0 : 0.1" }, /may never signal.*formula for alarm/],
  ])("refuses %j by name", (edits, message) => {
    const line = vary(paperExample, { θ1: 1, θ2: 1 });
    expect(() => simulate(line, paperPlan, { model: process(edits) })).toThrow(message);
  });
});
