import type { Locator } from "playwright-core";
import { expect } from "vitest";
import { optimize, vary } from "#lib/index";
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
