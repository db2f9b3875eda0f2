// The search with a real plant's options, and what it says when sampling is the wrong tool.

import { describe, expect, test } from "vitest";
import { describeDesign } from "#lib/notebook/display/describe-design";
import { planSymbols } from "#lib/notebook/display/describe-plan";
import { evaluate, optimize, paperExample, sweep, vary } from "#lib/index";
import { ruleOf } from "#lib/core/model/cycle";
import { prepareLine, lineFor } from "#lib/core/model/line";
import advice from "../../fixtures/advice.json";
import flatLines from "../../fixtures/flat-lines.json";
import outOfWork from "../../fixtures/out-of-work.json";
import plantLines from "../../fixtures/plant-lines.json";
import reference from "../../fixtures/real-line.json";
import { expectClose, range } from "../../support/check";
import { isInRange } from "../../support/grid";
import { drawing, feasibleLine, plantLine, randomLine, withContainment, withOptions } from "../../support/lines";

test.each(reference.optima)("is at least as cheap as reference optimum %#", ({ scenario, costRate }) => {
  const { status, best } = optimize(scenario);
  expect(status).toBe("optimal");
  expect(best.costRate).toBeLessThanOrEqual(costRate * (1 + 1e-9));
  expect(evaluate(scenario, best.plan).violations).toEqual([]);
});

/** Every plan on a grid, with each limit tested afresh. */
function bruteForce(scenario, sizes = [1, 2, 3, 4, 5, 6, 8, 10, 13, 17, 22, 30, 45]): number {
  const line = prepareLine(scenario);
  const { model, account, capacity } = sizes[0] === 0 ? lineFor(line, 0) : line;
  const search = scenario.falseAlarm.stopsLine === false ? scenario.machines.length * scenario.falseAlarm.time : 0;
  const { limits, scheduledRestoration: schedule } = scenario;
  const counts = schedule ? [1, 2, 3, 4, 6, 9, 14, 22, 40, 80] : [];
  const timings =
    typeof schedule === "number"
      ? range(80).map((k) => [schedule / (k + 1), schedule])
      : range(24).flatMap((i) => [0.1 * 1.3 ** i].flatMap((h) => [[h], ...counts.map((K) => [h, K * h])]));
  let cheapest = Infinity;
  for (const N of sizes) {
    for (const r of range(Math.min(N || 1, 4))) {
      const rule = ruleOf(model, N, r);
      for (const [h, T] of timings) {
        const alpha = T === h || N === 0 ? 0 : rule.alarm[0];
        if (T !== h && (N === 0 ? search > h : N > capacity(h))) continue;
        if (alpha > limits.maxFalseAlarmChance || h / alpha < limits.minTimeBetweenFalseAlarms) continue;
        const { costRate, availability, goodFraction, timeToSignal } = account(model.cycle(rule, h, T), N);
        if (availability < limits.minAvailability || goodFraction < limits.minGoodFraction) continue;
        if (!(timeToSignal > limits.maxTimeToSignal)) cheapest = Math.min(cheapest, costRate);
      }
    }
  }
  return cheapest;
}

function optioned(seed) {
  const draw = drawing(seed + 4e6);
  return vary(withOptions(randomLine(seed, 1 + (seed % 2)), seed), {
    scheduledRestoration: [null, "best", draw(10, 200)][seed % 3],
    "limits.maxFalseAlarmChance": draw(1, 8) < 2 ? draw(0.002, 0.2) : null,
    "limits.minTimeBetweenFalseAlarms": draw(1, 8) < 2 ? draw(5, 300) : null,
  });
}

test("brute force never finds a better plan on random lines with random options, and the plan as printed works", () => {
  const count = 45;
  let solved = 0;
  // On line 190 a long delay leaves almost none of the limit on time to signal.
  for (const seed of [...range(count), 190]) {
    const line = optioned(seed);
    const { best, remedies } = optimize(line);
    expect(best?.costRate ?? Infinity, `seed ${seed}`).toBeLessThanOrEqual(bruteForce(line) * (1 + 1e-6));
    for (const { limit, value, best: eased } of remedies)
      expect(evaluate(vary(line, { [`limits.${limit}`]: value }), eased.plan).violations, `seed ${seed}`).toEqual([]);
    if (!best) continue;
    solved++;
    const printed = Object.fromEntries(
      [...planSymbols(best).matchAll(/(\w) = ([\d.,]*\d)/g)].map(([, key, text]) => [
        key,
        Number(text.replaceAll(",", "")),
      ]),
    );
    const followed = evaluate(line, { N: 1, r: 0, h: printed.T, ...printed });
    expect(followed.violations, `seed ${seed}`).toEqual([]);
    expectClose(followed.costRate, best.costRate, 2e-3, `seed ${seed}`);
  }
  expect(solved).toBeGreaterThan(count / 2);
});

test.each(advice.optima)(
  "with containment it finds reference optimum %#, and its routine check",
  ({ scenario, best, routine }) => {
    const design = optimize(scenario, { maxSampleSize: advice.ranges.maxN });
    // One reference plan overfills (27.4) by 0.007 of a unit: it takes u as the mean over both orders of two shifts.
    const slack = evaluate(scenario, best.plan).feasible ? 1e-9 : 5e-5;
    expect(design.best.costRate).toBeLessThanOrEqual(best.costRate * (1 + slack));
    expect(design.routineCheck.costRate).toBeLessThanOrEqual(routine.costRate * (1 + 1e-9));
    if (routine.plan.interval < advice.ranges.high) expectClose(design.routineCheck.costRate, routine.costRate, 1e-8);
    expect(design.routineCheck).toEqual(evaluate(scenario, design.routineCheck.plan));
  },
);

test("brute force never finds a better plan with containment, or a better routine check", () => {
  for (const seed of range(36)) {
    const line = seed % 4 ? withContainment(optioned(seed), seed) : optioned(seed);
    const { best, routineCheck, gap = 1e-6 } = optimize(line);
    expect((best?.costRate ?? Infinity) * (1 - gap), `seed ${seed}`).toBeLessThanOrEqual(bruteForce(line));
    expect((routineCheck?.costRate ?? Infinity) * (1 - 1e-6), `seed ${seed}`).toBeLessThanOrEqual(
      bruteForce(line, [0]),
    );
    expect(routineCheck?.violations ?? [], `seed ${seed}`).toEqual([]);
  }
});

test.each(flatLines)("flat plant line %# is searched to the end", (line) => {
  const { best, cappedBy } = optimize(line);
  expect(cappedBy).not.toBe("work");
  expect(best.costRate * (1 - 1e-6)).toBeLessThanOrEqual(bruteForce(line, [1, 2, 5, 30, 120, 131, 140, 1e4, 1e6]));
});

test("the best schedule of a plant's line is searched to the end, and brute force finds none better", () => {
  for (const seed of range(30)) {
    const line = vary(plantLine(seed, 2), { scheduledRestoration: "best" });
    const { best, cappedBy } = optimize(line);
    expect(cappedBy, `seed ${seed}`).not.toBe("work");
    expect(best.costRate * (1 - 1e-6), `seed ${seed}`).toBeLessThanOrEqual(bruteForce(line));
  }
});

test.each([
  [2077, 12.705],
  [2126, 32.073],
])("a schedule of two intervals is found on plant line %d, although its dip in h is narrow", (seed, h) => {
  const line = vary(plantLine(seed, 2), { scheduledRestoration: "best" });
  expect(optimize(line).best.costRate).toBeLessThanOrEqual(evaluate(line, { N: 2, r: 0, h, T: 2 * h }).costRate);
});

test("a very flat problem ends with a stated gap, keeps to it, and is not given as advice", () => {
  const line = optioned(190);
  const design = optimize(line);
  expect(design).toMatchObject({ status: "capped", cappedBy: "work" });
  expect(design.best.costRate * (1 - design.gap)).toBeLessThanOrEqual(bruteForce(line));
  expect(describeDesign(design).join("\n")).not.toContain(planSymbols(design.best));
  const withNoOther = { ...design, practicalSearch: undefined };
  expect(describeDesign(withNoOther).join("\n")).toMatch(/^Very many plans[^]*^For comparison only/m);
});

test("with a step and a schedule it is never worse than brute force over the step's multiples", () => {
  for (const seed of range(6)) {
    const line = vary(withOptions(randomLine(seed), seed), { A: null, scheduledRestoration: seed % 2 ? "best" : 24 });
    const { best } = optimize(line, { intervalStep: 0.5, maxSampleSize: 12 });
    const timings = range(16).flatMap((k) => {
      const h = (k + 1) / 2;
      return seed % 2 ? range(30).map((K) => ({ h, T: K ? K * h : undefined })) : 24 % h ? [] : [{ h }];
    });
    const plans = timings.flatMap((timing) =>
      range(12).flatMap((n) => range(Math.min(n + 1, 3)).map((r) => ({ N: n + 1, r, ...timing }))),
    );
    const costs = plans
      .map((plan) => evaluate(line, plan))
      .flatMap(({ feasible, costRate }) => (feasible ? costRate : []));
    expect(best?.costRate ?? Infinity, `seed ${seed}`).toBeLessThanOrEqual(Math.min(...costs) * (1 + 1e-6));
    expect((best?.plan.interval ?? 0) % 0.5, `seed ${seed}`).toBe(0);
  }
});

test("a schedule makes the paper's example feasible, in words that can be followed", () => {
  const design = optimize(vary(paperExample, { scheduledRestoration: "best" }));
  expect(describeDesign(design)[0]).toMatch(
    /^Inspect 12 units every 4 h 18 min; .* has run 21 h 30 min .*T = 21\.5\d* h\)\.$/,
  );
  expect(design.best.costRate.toFixed(2)).toBe("155.15");
});

test("a limit on false alarms that cannot be met has a remedy", () => {
  const line = vary(feasibleLine, { "limits.maxFalseAlarmChance": "1%" });
  const { value, best } = optimize(line).remedies.find(({ limit }) => limit === "maxFalseAlarmChance");
  expectClose(best.falseAlarmChance, value, 1e-7);
  expect(optimize(vary(line, { "limits.maxFalseAlarmChance": 0.999 * value })).status).toBe("infeasible");
});

test("a sweep takes switches, schedules and T", async () => {
  const rows = await sweep(feasibleLine, [
    { "inspection.stopsLine": [true, false] },
    { scheduledRestoration: ["best", "24 h"] },
    { T: 24 },
  ]);
  expect(rows.map((row) => row.scheduledRestoration)).toEqual([null, null, "best", 24, null]);
  expect(rows[0].costRate).toBe(optimize(feasibleLine).best.costRate);
  expect(rows[1].costRate).toBeLessThan(rows[0].costRate);
  expect(rows[4]).toMatchObject({ restoreEvery: 24, costRate: rows[3].costRate });
});

test("a routine check is named where it wins or is all that works, with its condition", async () => {
  const words = (changes) => describeDesign(optimize(vary(feasibleLine, changes))).join(" ");
  expect(words({})).toMatch(/A routine check is cheaper.*\$166\.30\/h.*no bad unit in hand/);
  expect(words({ A: 0.765 })).toMatch(/^No plan that samples.*A routine check meets the limits.*no bad unit in hand/);
  expect(words({ T_FA: 2 })).not.toMatch(/routine/);
  const [free, held] = await sweep(feasibleLine, [{ N: 0 }, { N: 0, h: 5 }]);
  expect([free.costRate, held.status]).toEqual([optimize(feasibleLine).routineCheck.costRate, "priced"]);
  expect(evaluate(vary(feasibleLine, { "falseAlarm.stopsLine": false }), { N: 0, h: 0.4 }).violations).toContainEqual({
    limit: "sampleFits",
    required: 0.4,
    actual: 0.5,
  });
});

describe("when sampling is the wrong tool", () => {
  const opening = (line) => describeDesign(optimize(line));

  test("not inspecting comes with its price, and with no plan", () => {
    const line = vary(paperExample, { A: null, W: null, L: null, C_NC: 0.01, θ1: 1, θ2: 1 });
    const words = opening(line);
    const price = evaluate(line, { N: 1, r: 0, h: 1e12, T: 1e12 }).costRate.toFixed(2);
    expect(words).toEqual([expect.stringMatching(new RegExp(`^It is cheapest not to inspect at all.*\\$${price}/h`))]);
  });

  test("a schedule alone is given as the plan", () => {
    const words = opening(vary(paperExample, { A: null, W: null, L: null, scheduledRestoration: "best" }));
    expect(words[0]).toMatch(/^It is cheapest not to inspect at all/);
    expect(words[1]).toMatch(/^Do not inspect; restore every machine/);
  });

  test("a line that is cheaper standing says so first", () => {
    expect(opening(vary(feasibleLine, { C_LP: 0.5 }))[0]).toMatch(/^The line costs less stopped.*\$50\.00\/h/);
  });

  test.each([0, 42, 43, 64, 79, 89, 112, 137, 149, 186, 190])("plant line %d is not told to sample absurdly", (i) => {
    const design = optimize(plantLines[i]);
    const words = describeDesign(design);
    expect(isInRange(plantLines[i], design.best.plan)).toBe(false);
    if (words[0].startsWith("Inspect")) {
      expect([
        words[0].includes(planSymbols(design.practical)),
        isInRange(plantLines[i], design.practical.plan),
      ]).toEqual([true, true]);
      return;
    }
    expect(words[0]).toMatch(
      /^(?:It is cheapest not to|The line costs less stopped|Sampling is the wrong tool).*\$[\d,.]+\/h/,
    );
    expect(words.filter((paragraph) => /^(?:Inspect|If it must run)/.test(paragraph))).toEqual([]);
  });

  test("an ordinary plan has no caution, and is set against no inspection only where that is a choice", () => {
    const design = optimize(feasibleLine);
    expect(design.cautions).toEqual([]);
    // The painting machine wears fastest, so in the end it is always under repair: $150/h, and 100 units/h at $3.
    expect(design.withoutInspection.costRate).toBe(450);
    expect(describeDesign(design).join(" ")).not.toMatch(/never inspected/i);
    expect(describeDesign(optimize(vary(feasibleLine, { scheduledRestoration: "best" }))).join(" ")).toMatch(
      /Restored every .* never inspected/,
    );
  });
});

test("the search ends on lines whose huge samples always alarm", () => {
  const lines = [232, 240, 605].map((seed) => withOptions(plantLine(seed), seed));
  const fromPlant = outOfWork[2];
  for (const line of [...lines, fromPlant]) {
    const { status, best } = optimize(line);
    expect(status).toBe("optimal");
    for (const factor of [0.5, 0.99, 1.01, 2]) {
      const size = Math.round(factor * best.plan.sampleSize);
      const other = optimize(line, { minSampleSize: size, maxSampleSize: size }).best;
      expect(other.costRate).toBeGreaterThanOrEqual(best.costRate * (1 - 1e-9));
    }
  }
});
