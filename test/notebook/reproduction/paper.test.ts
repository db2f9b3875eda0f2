import { beforeAll, expect, test } from "vitest";
import { corrections, cut, fits, resolve } from "#lib/notebook/reproduction/audit/findings";
import { statements } from "#lib/notebook/reproduction/printed-figures";
import { reproduce } from "#lib/notebook/reproduction/reproduce";
import { allRows, PAPER_MODELS, TABLE_NUMBERS } from "#lib/notebook/reproduction/printed-tables";

// The expected counts and values were worked out separately from this code.

let comparisons;
beforeAll(async () => void (comparisons = (await Promise.all(TABLE_NUMBERS.map((table) => reproduce(table)))).flat()));

test("144 of the 150 printed costs are reproduced, and these six are not", () => {
  expect(comparisons).toHaveLength(150);
  const missed = comparisons.filter(({ costReproduced }) => !costReproduced);
  expect(
    missed.map(({ table, model, printed, repriced }) =>
      [table, model.at(-1), printed.costRate, repriced.costRate.toFixed(2)].join(" "),
    ),
  ).toEqual([
    "4 2 133.37 133.33",
    "4 2 144.51 144.43",
    "5 2 185.97 186.02",
    "5 2 245.35 245.53",
    "6 1 146.86 146.79",
    "7 1 192.84 192.86",
  ]);
});

test("solved afresh, the plans are the same, cheaper or infeasible in the known numbers", () => {
  const count = (model, verdict) =>
    comparisons.filter((each) => each.model === model && each.verdict === verdict).length;
  expect(
    PAPER_MODELS.map((model) => ["same", "cheaper", "infeasible"].map((verdict) => count(model, verdict))),
  ).toEqual([
    [66, 8, 1],
    [49, 6, 20],
  ]);
  expect(comparisons.filter(({ best }) => !best).map(({ table }) => table)).toEqual([5, 5, 5, 5]);
});

test("Table 8's first row has a plan at 235.77, where the paper prints 245.16", () => {
  const { best } = comparisons.find(({ table }) => table === 8);
  expect([best.plan.sampleSize, best.plan.interval.toFixed(3), best.costRate.toFixed(2)]).toEqual([
    9,
    "0.560",
    "235.77",
  ]);
});

test("the values behind Figures 6 to 8", () => {
  const rounded = (figure, digits) => statements(figure).map(({ computed }, i) => computed.toFixed(digits[i]));
  expect(rounded(6, [3, 2, 2, 2])).toEqual(["0.849", "0.85", "130.22", "5.90"]);
  expect(rounded(7, [3, 3, 2, 1, 0])).toEqual(["0.646", "0.633", "218.57", "6.4", "78"]);
  expect(rounded(8, [2, 2, 2, 2])).toEqual(["129.46", "4.64", "153.34", "2.14"]);
});

test("50 terms hold 52% of the probability, and fit the tables over ten times better than any other number", () => {
  expect(cut().probabilityKept.toFixed(2)).toBe("0.52");
  const [best, next] = fits().sort((a, b) => a.medianError - b.medianError);
  expect(best.terms).toBe(50);
  expect(next.medianError).toBeGreaterThan(10 * best.medianError);
});

test("the two corrections lead from 141.60 to 178.37", () => {
  expect(corrections().map(({ costRate }) => costRate.toFixed(2))).toEqual(["141.60", "178.72", "178.37"]);
});

test("priced exactly, Model 1's plans cost up to 46% more, and 65 miss their availability limit", async () => {
  const rows = await resolve(allRows());
  expect(
    Math.max(...rows.map((row) => row.repriced[0].costRate / row.printed["paper-model-1"].costRate)).toFixed(2),
  ).toBe("1.46");
  expect(rows.filter((row) => row.repriced[0].availability < row.scenario.limits.minAvailability - 0.001)).toHaveLength(
    65,
  );
  for (const { best, relaxed, scenario } of rows)
    expect(best.availability < scenario.limits.minAvailability).toBe(relaxed);
});
