import type { Locator } from "playwright-core";
import { expect } from "vitest";
import { asPublished, optimize, paperExample, steps, sweep, vary } from "#lib/index";
import { settled, slider } from "./browser";
import { expectClose, MEASURES } from "./check";
import { feasibleLine } from "./lines";

/** Chromium and Node may differ in the last digit of an exponential, so the numbers are compared to 1e-8. */
export function expectSame(shown, expected): void {
  expect(shown.plan).toMatchObject({
    sampleSize: expected.plan.sampleSize,
    acceptanceNumber: expected.plan.acceptanceNumber,
  });
  for (const measure of MEASURES) expectClose(shown[measure], expected[measure], 1e-8, measure);
}

/** Moves a slider of the what-if notebook's explorer by keyboard, and compares words, numbers and bars with Node's. */
export async function expectSliderAgreesWithNode(explorer: Locator): Promise<void> {
  expectSame((await settled(explorer)).shown, optimize(feasibleLine).best);
  await slider(explorer, "limits.maxTimeToSignal").focus();
  for (let i = 0; i < 15; i++) await explorer.page().keyboard.press("ArrowRight");
  const { best } = optimize(vary(feasibleLine, { L: 4.5 }));
  expectSame((await settled(explorer)).shown, best);
  expect(await explorer.getByRole("status").textContent()).toContain(`$${best.costRate.toFixed(2)}/h`);
  await explorer.locator(".bartext").first().scrollIntoViewIfNeeded();
  await expect
    .poll(() => explorer.locator(".bartext").first().textContent())
    .toBe(best.costs.lostProduction.toFixed(2));
  expect(await explorer.locator(".cartesianlayer .subplot").count()).toBe(13);
}

/** Moves C_NC beside Table 7 by keyboard, and compares the rows, the table and the curves with a sweep in Node. */
export async function expectTable7Follows(live: Locator): Promise<void> {
  await settled(live);
  await slider(live, "C_NC").focus();
  for (let i = 0; i < 15; i++) await live.page().keyboard.press("ArrowRight");
  const options = { ...asPublished, model: ["paper-model-1", "paper-model-2"] };
  const expected = await sweep(vary(paperExample, { C_NC: 6 }), { C_LP: steps(1, 7) }, options);
  for (const [i, row] of (await settled(live)).entries()) expectClose(row.costRate, expected[i].costRate, 1e-8);
  expect(await live.locator("tbody tr").last().innerText()).toContain(expected.at(-1).costRate.toFixed(2));
  await live.locator(".js-plotly-plot").scrollIntoViewIfNeeded();
  const firstPoints = (opacity) =>
    live
      .locator(".js-plotly-plot")
      .evaluate(({ data }, wanted) => data.find((each) => each.opacity === wanted).y[0].toFixed(2), opacity);
  await expect.poll(() => firstPoints(undefined)).toBe(expected[0].costRate.toFixed(2));
  expect(Number(await firstPoints(0.25))).toBeCloseTo(105.71, 1);
}

/** A page's rows against those of a sweep in Node. A search repeats its cost to 1e-7. */
export function expectSameRows(shown, expected): void {
  const rulesOf = (rows) =>
    rows.map(({ status, sampleSize, acceptanceNumber }) => [status, sampleSize, acceptanceNumber]);
  expect(rulesOf(shown)).toEqual(rulesOf(expected));
  for (const [i, { costRate }] of expected.entries()) expectClose(shown[i].costRate, costRate, 1e-7);
}
