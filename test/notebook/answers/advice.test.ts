// Whatever the words advise must be possible, must cost what they say, and must be as cheap as any simple plan.
// Set LINES_TO_TRY for more lines.

import { describe, expect, test } from "vitest";
import { evaluate, optimize, readScenario, vary } from "#lib/index";
import { bestPlan, roundPlan, whyNoPlan } from "#lib/notebook/index";
import { expectClose, range } from "../../support/check";
import { cheapestPractical, isInRange } from "../../support/grid";
import { pressLine } from "../../support/lines";

const press = await readScenario("data/press.yaml");
const slowPress = await readScenario("test/fixtures/inputs/slow-press.yaml");
const number = (text) => text && Number(text.replaceAll(",", ""));
const priceIn = (paragraph) => number(/costs \$([\d,.]+)\/h/.exec(paragraph)[1]);

/** The plan that a paragraph gives in symbols, as a reader would type it back. */
function planIn(paragraph) {
  const [, N, r, h, T] = /\((?:N = ([\d,]+)(?:, r = ([\d,]+))?, h = ([\d.]+) h)?(?:(?:, )?T = ([\d.]+) h)?\)/
    .exec(paragraph)
    .map(number);
  return h ? { N, r, h, T } : { N: 1, r: 0, h: T, T };
}

/** Checks the plan in one paragraph against the price in another, and gives its cost. Both are rounded for the reader. */
function expectPriced(line, paragraph, priced) {
  const { violations, costRate } = evaluate(line, planIn(paragraph));
  expect(violations, paragraph).toEqual([]);
  expect(Math.abs(costRate - priceIn(priced)), priced).toBeLessThan(0.006 + 1e-3 * costRate);
  return costRate;
}

/** The line with no inspection, priced afresh. Never restored, it is sampled once in a million years, or wears until it is always under repair. */
function withNoInspection(line, T) {
  const [{ failure, minimalRepair, productionRate }] = line.machines;
  if (T || failure.shape === 1) return evaluate(line, { N: 1, r: 0, h: T ?? 1e10, T });
  return {
    costRate: minimalRepair.costRate + productionRate * line.unitCosts.lostProduction,
    feasible: Object.keys(line.limits).length === 0,
  };
}

/** Follows the words for one line, and says which kind of advice they were. */
function follow(line) {
  const { text, data } = bestPlan(line);
  const { best, practical, withoutInspection } = data.design;
  const simplest = cheapestPractical(line);
  const check = text.find((paragraph) => paragraph.startsWith("A routine check"));
  if (check) {
    expectPriced(line, check, check);
    expect(planIn(check).h, check).toBeGreaterThanOrEqual(
      Math.max(0.166, 0.999 * line.machines.length * line.falseAlarm.time),
    );
  }
  if (/cheapest not to inspect/.test(text.join())) {
    const { costRate, feasible } = withNoInspection(line, withoutInspection.restoreEvery);
    expect([feasible, costRate <= Math.min(simplest, best.costRate) * (1 + 1e-4)], text[0]).toEqual([true, true]);
    return "no inspection";
  }
  const at = text.findIndex((paragraph) => /^(?:Inspect|If it must run|Do not inspect)/.test(paragraph));
  if (at < 0) {
    // With no plan to follow, no simple plan may meet the limits and beat the line that is left alone.
    expect(simplest, text[0]).toBeGreaterThanOrEqual(
      withoutInspection?.feasible ? withoutInspection.costRate * (1 - 1e-6) : Infinity,
    );
    return "no plan";
  }
  const costRate = expectPriced(line, text[at], text[at + 1]);
  expect(costRate, text[at]).toBeLessThanOrEqual(simplest * (1 + 1e-3));
  if (!practical) return isInRange(line, best.plan) ? "optimum" : "only plan";
  expect([at, isInRange(line, practical.plan), planIn(text[0]).N]).toEqual([0, true, practical.plan.sampleSize]);
  const saving = /cheaper still, by about \$([\d,.]+)\/h/.exec(text[2])?.[1] ?? "0";
  expect(Math.abs(number(saving) - (practical.costRate - best.costRate)), text[2]).toBeLessThan(
    0.006 + 1e-3 * costRate,
  );
  return "practical";
}

/** Follows the words for each line, and counts each kind of advice. */
function tally(lines) {
  const [counts, failures] = [{}, []];
  for (const [i, line] of lines.entries()) {
    try {
      const kind = follow(line);
      counts[kind] = (counts[kind] ?? 0) + 1;
    } catch (error) {
      failures.push(`Line ${i}: ${error.message}`);
    }
  }
  console.log(`The advice on ${lines.length} lines: ${JSON.stringify(counts)}`);
  expect(failures).toEqual([]);
  return counts;
}

test("the advice holds on small, slow, fast, cheap and valuable lines", () => {
  const counts = tally(range(Number(process.env.LINES_TO_TRY ?? 60)).map((seed) => pressLine(seed)));
  for (const kind of ["optimum", "practical", "no inspection"]) expect(counts[kind], kind).toBeGreaterThan(3);
});

test("the advice holds on variants of the example press", () => {
  const variants = [10, 30, 60, 120, 300, 900].flatMap((rate) =>
    [0.5, 4, 10, 20, 50, 100, 200, 500].map((C_NC) => vary(press, { "machines.*.productionRate": rate, C_NC })),
  );
  const counts = tally(variants);
  expect([counts.practical > 24, counts["no plan"]]).toEqual([true, undefined]);
});

describe("on a slow press with valuable parts", () => {
  const { best, practical, cautions } = optimize(slowPress);

  test("the words lead with the practical plan, and then say what is cheaper still", () => {
    const { text } = bestPlan(slowPress, { current: { N: 20, r: 0, h: 2 } });
    expect(text[0]).toContain("(N = 61, r = 1, h = 5.083 h)");
    expect(text.join(" ")).toMatch(
      /\$12\.88\/h.*Inspecting most units would be cheaper still.*\$14\.45\/h.*saves \$1\.57\/h/,
    );
    expect(whyNoPlan(slowPress).text[1]).toBe(text[0]);
    expect(cautions.map(({ kind }) => kind)).toEqual(["screening"]);
  });

  test("an answer's data and rows still hold the optimum", () => {
    const { data, rows } = bestPlan(slowPress, { current: { N: 20, r: 0, h: 2 } });
    expect(rows.map(({ costRate }) => costRate)).toEqual([best.costRate, data.current.costRate]);
    expect(data.saving).toBe(data.current.costRate - best.costRate);
  });

  test("a round plan is a practical one", () => {
    expect(roundPlan(slowPress, "1 h").text[0]).toContain("inspect 60 units every 5 h;");
    expectClose(evaluate(slowPress, { N: 60, r: 1, h: 5 }).costRate, practical.costRate, 1e-3);
  });
});

test("a practical plan is advised although a sample of over a million units would beat it", () => {
  const { best, cappedBy } = optimize(pressLine(431));
  expect([cappedBy, isInRange(pressLine(431), best.plan), follow(pressLine(431))]).toEqual([
    "maxSampleSize",
    true,
    "optimum",
  ]);
});

test("a practical plan that only sorts says so", () => {
  const { text } = bestPlan(vary(press, { "machines.*.productionRate": 10 }));
  expect(text.slice(0, 4).join(" ")).toMatch(
    /^Inspect .*almost never caught.*In effect this plan never stops the line/,
  );
});

test.each([
  ["every few seconds", { "falseAlarm.time": "1 s", "falseAlarm.costRate": 1, C_NC: 500 }],
  ["more often than it takes", { C_LP: 0.001, C_NC: 500 }],
])("a routine check %s is not offered", (_, changes) => {
  const { text, data } = bestPlan(vary(press, changes));
  const { routineCheck, best, practical = best } = data.design;
  expect(routineCheck.costRate).toBeLessThan(practical.costRate);
  expect(text.join()).not.toMatch(/routine check/i);
});
