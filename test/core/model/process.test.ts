import { describe, expect, test } from "vitest";
import { editModel, equations, evaluate, optimize, paperExample, sweep, vary } from "#lib/index";
import { gamma } from "#lib/core/common/gamma";
import { editModel as coreEditModel } from "#lib/core/index";
import { binomialTails } from "#lib/core/model/binomial";
import { drawing, paperPlan, randomLine, randomPlan, withOptions } from "../../support/lines";
import { MEASURES, PROCESSES, repeated } from "../../support/processes";

const line = vary(paperExample, { A: 0.6 });
const process = (edits, options = {}) => editModel("exact", edits, options);
const price = (edits, plan = paperPlan, scenario = line, options = {}) =>
  evaluate(scenario, plan, { model: process(edits, options) });

/** The largest relative gap between the numbers in two results. Values far under `floor` count by their difference. */
function gap(a, b, floor = 0) {
  if (typeof b === "number") return a === b ? 0 : Math.abs(a - b) / (Math.abs(b) + floor);
  if (typeof b !== "object" || b === null) return a === b ? 0 : Infinity;
  return Math.max(0, ...Object.keys(b).map((key) => gap(a[key], b[key], floor)));
}
const numbersOf = (result) => Object.fromEntries(Object.entries(result).filter(([key]) => key !== "editedModel"));

describe.each(PROCESSES)("$what", ({ line, model, at, best }) => {
  test("has the reference's measures", () => {
    const priced = evaluate(line, at.plan, { model });
    for (const [key, name] of Object.entries(MEASURES)) expect(gap(priced[key], at[name])).toBeLessThan(1e-8);
    expect(priced.contradiction).toBeUndefined();
  });

  if (!best) return;
  test("has an optimum as cheap as the reference's", { timeout: 120_000 }, () => {
    const found = optimize(line, { model });
    expect([found.status, found.best.plan.sampleSize]).toEqual(["optimal", best.N]);
    expect(gap(found.best.costRate, best.LRCR)).toBeLessThan(1e-6);
  });
});

describe("an edit that reads the state and changes nothing", () => {
  const idle = {
    "a level": { λ1: "x1 >= 0 ? λ1 : 0" },
    "the age, in a shift rate": { λ1: "λ1 + 0 * age" },
    "the age, in a failure law and a proportion": { γ1: "γ1 + 0 * age", p01: "p01 + 0 * age" },
    "the age, in the prices": { T_MR1: "T_MR1 + 0 * age", C_P1: "C_P1 + 0 * age", alarm: "alarm + 0 * age" },
    "the sample's number": { spacing: "h + 0 * j" },
  };
  test.each(Object.entries(idle))("gives the exact model's values: %s", (kind, edits) => {
    const model = process(edits);
    for (let seed = 0; seed < 60; seed++) {
      const draw = drawing(seed + 35e5);
      const scenario = withOptions(randomLine(seed, 1 + (seed % 5)), seed);
      const schedule = draw(1, 4) < 2 && !edits.spacing && { restoreEvery: draw(0.4, 200) };
      const plan = { ...randomPlan(seed), interval: draw(0.01, 40), ...schedule };
      const [actual, expected] = [evaluate(scenario, plan, { model }), evaluate(scenario, plan)];
      expect(gap(actual, expected, 1e-2), `seed ${seed}`).toBeLessThan(kind === "a level" ? 3e-8 : 3e-7);
    }
  });

  test.each([1e-9, 1e-4, 1, 1e4])("gives them with shifts %d times as frequent", (factor) => {
    const scenario = vary(line, { λ1: 0.01 * factor, λ2: 0.03 * factor });
    for (const edits of Object.values(idle))
      for (const plan of [paperPlan, { N: 13, r: 9, h: 2 }, { N: 100, r: 0, h: 500 }])
        expect(gap(price(edits, plan, scenario), evaluate(scenario, plan), 1e-2)).toBeLessThan(3e-7);
  });

  test("gives them on 256 states, and with a machine that never shifts", () => {
    for (const scenario of [repeated(8), vary(repeated(9), { λ4: 0 })])
      for (const edits of [idle["a level"], idle["the age, in a shift rate"]])
        expect(gap(price(edits, paperPlan, scenario), evaluate(scenario, paperPlan), 1e-2)).toBeLessThan(1e-7);
  });

  test("keeps the edits of the paper's probabilities, and of the counts", () => {
    for (const edits of [
      { p0: "p0 / 2", p1: "1.2 * p1", p3: 0.3 },
      { alpha: "alpha / 3", beta2: "beta2^2", power3: 0.4 },
      { ARL0: "2 * ARL0", p2: 0.2 },
      { MN1: "expected(f(t) = log(1 + (t / γ1)^3))", V: "V / 2", gs: "g1 + g2", Sc: "Sc + 20 * samples" },
    ]) {
      const [actual, expected] = [price({ ...edits, ...idle["a level"] }), price(edits)];
      expect(gap(actual, numbersOf(expected)), JSON.stringify(edits)).toBeLessThan(1e-7);
    }
  });
});

describe("a shift rate that changes with age", () => {
  const one = repeated(1);
  /** The counts of one machine with a cumulative hazard, by a direct sum over the interval in which it shifts. */
  function summed(hazard, { N, r, h }, spacing = () => h) {
    const [alpha, power] = [0.03, 0.1].map((p) => binomialTails(N, r, p).above);
    const counts = { runTime: 0, samples: 0, falseAlarms: 0, repairs: 0 };
    for (let [j, age, inControl, shifted] = [1, 0, 1, 0]; inControl + shifted > 1e-14; j++) {
      age += spacing(j);
      const still = Math.exp(-hazard(age));
      [shifted, inControl] = [shifted + (inControl - still), still];
      counts.samples += inControl + shifted;
      counts.falseAlarms += inControl * alpha;
      counts.runTime += shifted * power * age;
      counts.repairs += shifted * power * (age / 10) ** 1.5;
      shifted *= 1 - power;
    }
    return counts;
  }
  const weibull = (shape) => [
    `${shape} / 40 * (age / 40)^(${shape} - 1)`,
    (t) => (t / 40) ** shape,
    40 * gamma(1 + 1 / shape),
  ];
  const after = (t, from) => Math.max(0, t - from);
  const laws = [
    ...[0.5, 0.7, 1.5, 3, 12].map(weibull),
    ["age > 17.3 ? 0.2 : 0.01", (t) => 0.01 * t + 0.19 * after(t, 17.3), 100 - 95 * Math.exp(-0.173)],
    ["age < 20 ? 0 : 0.05", (t) => 0.05 * after(t, 20), 40],
    ["age > 30 and age < 30.01 ? 50.02 : 0.02", (t) => 0.02 * t + 50 * (after(t, 30) - after(t, 30.01))],
    ["mod(age, 8) < 0.5 ? 0.3 : 0", (t) => 0.3 * (0.5 * Math.floor(t / 8) + Math.min(t % 8, 0.5))],
    ["0.002 * min(age, 12)", (t) => 0.001 * Math.min(t, 12) ** 2 + 0.024 * after(t, 12)],
    ["1 / (50 - age)", (t) => (t < 50 ? -Math.log1p(-t / 50) : Infinity), 25],
    [({ age }) => (age > 17.3 ? 0.2 : 0.01), (t) => 0.01 * t + 0.19 * after(t, 17.3), 100 - 95 * Math.exp(-0.173)],
  ];
  test.each(laws)("agrees with a direct sum: %s", (λ1, hazard, meanTimeToShift) => {
    for (const h of [0.02, 0.428, 0.5, 7, 300]) {
      const plan = { N: 5, r: 1, h };
      const { cycle } = price({ λ1 }, plan, one);
      const expected = summed(hazard, plan);
      expect(gap({ ...cycle, repairs: cycle.minimalRepairs[0] }, expected, 1e-4), `h = ${h}`).toBeLessThan(3e-7);
      if (meanTimeToShift)
        expect(gap(cycle.timeToSignal, expected.runTime - meanTimeToShift), `h = ${h}`).toBeLessThan(1e-6);
    }
  });

  test.each([
    ["h * (sqrt(j) - sqrt(j - 1))", (j) => 2 * (Math.sqrt(j) - Math.sqrt(j - 1))],
    ["mod(j, 50) == 0 ? 3 * h : h / 20", (j) => (j % 50 === 0 ? 6 : 0.1)],
    ["j == 300 ? 3 * h : h / 20", (j) => (j === 300 ? 6 : 0.1)],
    ["h / 2", () => 1],
  ])("agrees with it at uneven intervals: %s", (spacing, lengthOf) => {
    const [[λ1, hazard], plan] = [weibull(1.5), { N: 5, r: 1, h: 2 }];
    const { cycle, timeBetweenFalseAlarms, falseAlarmChance } = price({ λ1, spacing }, plan, one);
    const expected = summed(hazard, plan, lengthOf);
    expect(gap({ ...cycle, repairs: cycle.minimalRepairs[0] }, expected)).toBeLessThan(3e-7);
    expect(gap(timeBetweenFalseAlarms, expected.runTime / expected.samples / falseAlarmChance)).toBeLessThan(1e-6);
  });
});

test.each([
  "lambda1 > 0.0101 and lambda1 < 0.01011",
  "p0 > 0.0101 and p0 < 0.01011",
  "ps > 0.0101 and ps < 0.01011 and x1 == 0",
])("a narrow window is found through any name that follows the age: %s", (window) => {
  const edits = { λ1: "age / 1000", p01: "min(age / 1000, 0.1)", p02: 0 };
  const onAge = `age > 10.1 and age < 10.11${window.includes("x1") ? " and x1 == 0" : ""}`;
  const [actual, expected] = [window, onAge].map((test) =>
    price({ ...edits, λ2: `${test} ? 50 : λ2` }, { N: 5, r: 1, h: 7 }),
  );
  expect(gap(actual.cycle, expected.cycle)).toBeLessThan(1e-6);
});

test("a schedule that comes before any shift can is priced as that of a line that never shifts", () => {
  const plan = { N: 5, r: 1, h: 2, T: 15 };
  const priced = price({ λ1: "age > 20 ? 1 : 0", λ2: 0 }, plan);
  expect(priced.timeToSignal).toBe(0);
  expect(gap(priced.costRate, evaluate(vary(line, { λ1: 1e-13, λ2: 0 }), plan).costRate)).toBeLessThan(1e-9);
});

describe("levels", () => {
  test("make an Erlang time to shift, if the early ones spoil nothing and never alarm", () => {
    const edits = { p11: "x1 < 3 ? p01 : p11", alarm: "x1 < 3 ? 0 : 1" };
    const { cycle } = price(edits, { N: 5, h: 2 }, repeated(1), { levels: { x1: 3 } });
    let samples = 0;
    for (let j = 0, x = 0; j < 5000; x = 0.02 * ++j) samples += Math.exp(-x) * (1 + x + (x * x) / 2);
    expect(gap(cycle.runTime, 2 * samples)).toBeLessThan(1e-12);
  });

  test.each([0.2, 30, 1e4])("are solved alike in both ways, with a second shift at the rate %d", (rate) => {
    const edits = { λ2: `x2 == 0 ? λ2 / 1000 : ${rate}`, λ1: "λ1 / 1000", p12: "x2 == 1 ? 0.051 : 0.25" };
    const [exact, followed] = [{}, { alarm: "alarm + 0 * age" }].map((more) =>
      price({ ...edits, ...more }, paperPlan, line, { levels: { x2: 2 } }),
    );
    expect(gap(followed, numbersOf(exact))).toBeLessThan(3e-7);
  });

  test("count repairs in full when a rare state lasts long", () => {
    const edits = { alarm: "x1 > 0 ? 1e-7 : 0.5", λ1: 1e-7 };
    const [exact, followed] = [{}, { γ1: "γ1 + 0 * age" }].map((more) => price({ ...edits, ...more }).cycle);
    expect(gap(followed, exact)).toBeLessThan(1e-6);
  });

  test("are kept by JSON, by further edits and by a sweep's numbers", async () => {
    const { model, at } = PROCESSES[2];
    const further = editModel(JSON.parse(JSON.stringify(model)), { Sc: "Sc + fee" }, { define: { fee: 1 } });
    const rows = await sweep(line, { fee: [0, 0] }, { model: further, plan: at.plan, workers: 2 });
    expect(gap(rows[1].costRate, at.LRCR)).toBeLessThan(1e-8);
    expect(Object.keys(process({ Sc: "2 * Sc" }))).not.toContain("levels");
  });
});

describe("the names of the state", () => {
  const { at } = PROCESSES[0];
  test.each([[({ x1, λ2 }) => (x1 > 0 ? 10 * λ2 : λ2)], [(q) => (q.x1 > 0 ? 10 * q.lambda2 : q.lambda2)]])(
    "can be read by a function, also with no parser",
    (λ2) => {
      expect(gap(evaluate(line, at.plan, { model: coreEditModel("exact", { λ2 }) }).costRate, at.LRCR)).toBeLessThan(
        1e-8,
      );
    },
  );

  test("can be read through a name of one's own", () => {
    const priced = price({ λ2: "stress * λ2" }, at.plan, line, { define: { stress: "1 + 9 * x1" } });
    expect(gap(priced.costRate, at.LRCR)).toBeLessThan(1e-8);
  });

  test("never hide a user's own", () => {
    const define = { age: 1, x1: 2, j: 3, ps: 4, alarm: 5, spacing: 5 };
    const model = editModel("paper-model-1", { Sc: "Sc + (age + x1 + j + ps + alarm + spacing) * Qin" }, { define });
    const plain = editModel("paper-model-1", { Sc: "Sc + 20 * Qin" });
    expect(equations(line, paperPlan, { model }).LRCR).toBe(equations(line, paperPlan, { model: plain }).LRCR);
    const local = ({ Qin, Sc }) => [20].reduce((total, age) => total + age * Qin, Sc);
    expect(process({ Sc: local }).levels).toBeUndefined();
  });
});

describe("a mistake in a process", () => {
  test.each([
    [{ λ2: "x1 > 0 ? -1 : λ2" }, /formula for λ2.*gives -1 in the state x1 = 1, x2 = 0,/],
    [{ λ2: "0.05 - 0.001 * age" }, /formula for λ2.*in the state x1 = 0, x2 = 0, age = 50/],
    [{ p12: "x1 > 0 ? 1.5 : p12" }, /formula for p12.*gives 1.5 in the state x1 = 1, x2 = 1,.*from 0 to 1/],
    [{ alarm: "0.1 + x1" }, /formula for alarm.*gives 1.1 in the state x1 = 1, x2 = 0/],
    [{ γ1: "γ1 * (1 - x1)" }, /formula for γ1.*gives 0 in the state x1 = 1.*above 0/],
    [{ spacing: "h * (2 - j)" }, /formula for spacing.*gives 0 for j = 2/],
    [{ λ1: "x2 * λ1", λ2: "x1 * λ2" }, /state x1 = 0, x2 = 0 the line may never shift.*formula for λ1.*formula for λ2/],
    [{ λ1: "λ1 * exp(-age)", λ2: 0 }, /state x1 = 0, x2 = 0 the line may never shift.*formula for λ1/],
    [{ alarm: "x1 > 0 ? 0 : 0.1" }, /state x1 = 1, x2 = 1 the line may never signal.*formula for alarm/],
    [{ alarm: "exp(-age)" }, /state x1 = 1, x2 = 1 the line may never signal.*formula for alarm/],
    [{ spacing: "h / j^2" }, /the line may never shift.*formula for spacing/],
    [{ λ1: "λ1 * (1 + sin(1e6 * age))" }, /change too often with age/],
    [{ Sc: "Sc + x1" }, /formula for Sc.*depends on the state.*Only ps, alarm, spacing/],
    [{ g1: "g1 - age" }, /formula for g1.*depends on the state/],
    [{ beta1: "exp(-age)" }, /formula for beta1.*depends on the state/],
    [{ λ1: "λ1 * age", CC: "CC + λ1" }, /formula for CC.*depends on the state/],
    [{ Sc: "Sc + ps" }, /formula for Sc.*depends on the state/],
    [{ λ1: "λ1 * j" }, /formula for λ1.*only spacing may read/],
    [{ spacing: "h / (1 + x1)" }, /formula for spacing.*not the levels/],
    [{ λ1: "λ1 * age", B3: 0 }, /formula for B3.*closed forms/],
    [{ λ1: "λ1 * age", Sc: "Sc + Qp1" }, /formula for Sc.*Qp1 is one of the paper's closed forms/],
    [{ λ1: "λ1 * age / G" }, /circular/],
    [{ λ1: "λ1 * x3" }, /x3 belongs to machine 3, and this line has only 2/],
    [{ x1: 1 }, /x1 is part of the line's state/],
  ])("is named by evaluate and by optimize: %j", { timeout: 60_000 }, (edits, message) => {
    expect(() => price(edits)).toThrow(message);
    expect(() => optimize(line, { model: process(edits) })).toThrow(message);
  });

  test("is refused where the line, the base or the question cannot have one", () => {
    const { model } = PROCESSES[0];
    const on = (changes) => () => evaluate(vary(line, changes), paperPlan, { model });
    expect(on({ "containment.sortingCost": 1 })).toThrow(/cannot have containment/);
    const held = vary(line, { "containment.sortingCost": 1 });
    expect(evaluate({ ...held, containment: undefined }, paperPlan, { model }).costRate).toBeGreaterThan(0);
    expect(() => price({ spacing: "h / j" }, { ...paperPlan, T: 20 })).toThrow(
      /both a schedule and an edit of spacing/,
    );
    expect(() => evaluate(repeated(9), paperPlan, { model })).toThrow(/may have 256 states, and this one has 512/);
    expect(() => process({}, { levels: { x1: 1e9 } })).toThrow(/may have 256 states/);
    for (const levels of [{ x1: 0 }, { x1: 1.5 }, { y: 2 }, [2]])
      expect(() => process({}, { levels })).toThrow(/levels/);
    expect(() => price({}, paperPlan, line, { levels: { x3: 2 } })).toThrow(/has only 2/);
    expect(() => editModel("paper-model-1", { λ1: "age" })).toThrow(/Edit "exact" instead/);
    expect(() => equations(line, paperPlan, { model })).toThrow(/closed forms do not hold/);
    for (const options of [{ model }, {}])
      expect(() => optimize(line, { ...options, minimize: "ps" })).toThrow(/minimize.*state of the line/);
  });

  test("in a count is kept, with a warning whose example works", () => {
    const { contradiction } = price({ λ2: "λ2 * (1 + x1)", Tin: "2 * Tin" });
    expect(contradiction).toMatch(/G = Tin \+ ATS.*change the process instead/);
    expect(price({ λ1: /λ1: "(.*?)"/.exec(contradiction)[1] }).contradiction).toBeUndefined();
  });
});

describe("the search", () => {
  test("chooses a schedule and a decision of one's own, and no plan on a grid is cheaper", { timeout: 120_000 }, () => {
    const model = process(
      { λ1: "age / 500 / (1 + care)", CC: "CC + 4 * care * CT" },
      { decide: { care: { from: 0, to: 2, step: 1 } } },
    );
    const scenario = vary(repeated(1), { A: 0.6, θ1: 1.1, L: 4, scheduledRestoration: "best" });
    const { best } = optimize(scenario, { model, maxSampleSize: 20 });
    expect(best.feasible).toBe(true);
    let cheapest = Infinity;
    for (const care of [0, 1, 2])
      for (const N of [1, 5, 10, 20])
        for (const h of [1, 2, 3, 4, 6])
          for (const K of [2, 4, 6, 8, 12, 1000]) {
            const other = evaluate(scenario, { N, r: 0, h, T: K * h, care }, { model });
            if (other.feasible) cheapest = Math.min(cheapest, other.costRate);
          }
    expect(best.costRate).toBeLessThanOrEqual(cheapest);
    expect(best.costRate).toBeGreaterThan(0.95 * cheapest);
  });

  test("finds the proved optimum of a process that changes nothing, under the line's limits", () => {
    const model = process({ λ1: "λ1 + 0 * x2" });
    for (const changes of [{}, { "limits.maxFalseAlarmChance": 0.05 }, { scheduledRestoration: 20 }]) {
      const scenario = vary(line, changes);
      expect(gap(optimize(scenario, { model }).best.costRate, optimize(scenario).best.costRate)).toBeLessThan(1e-6);
    }
  });
});
