// What the explorer advises, and what it hands on.

import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { asPublished, optimize, readScenario } from "#lib/index";
import { documentHtml, plotlyScript } from "#lib/notebook/display/page";
import { explorerHtml } from "#lib/notebook/sliders/explore";
import { box, isolatedPage, launch, settled } from "../support/browser";
import { expectClose, scratch } from "../support/check";
import { cli } from "../support/commands";
import { expectSame } from "../support/explorer-checks";
import { feasibleLine, plantLine, withOptions } from "../support/lines";

const { folder, file } = scratch();
let browser;
beforeAll(async () => void (browser = await launch()));
afterAll(() => browser?.close());

async function open(path) {
  const url = pathToFileURL(path).href;
  const { page } = await isolatedPage(browser, url);
  await page.goto(url);
  return page.locator(".sp-explorer");
}

function explorerOf(position) {
  writeFileSync(file("explorer.html"), documentHtml("Explorer", plotlyScript(), explorerHtml(position, "")));
  return open(file("explorer.html"));
}

test("the practical plan is shown while the whole search goes on, and then stays in the lead", async () => {
  // The whole search runs out of work on this line.
  const scenario = withOptions(plantLine(346), 346);
  const { best } = optimize(scenario, { practical: true });
  const explorer = await explorerOf({ scenario, model: "exact" });
  const status = explorer.getByRole("status");
  await status.getByText("Still searching").waitFor();
  const early = await explorer.evaluate((root) => [root.ariaBusy, root.querySelector(".sp-lead").textContent]);
  expect(early).toEqual(["true", expect.stringContaining(`Inspect ${best.plan.sampleSize} units`)]);
  const { design, shown } = await settled(explorer);
  expectSame(shown, best);
  expect(design.best.costRate).toBeLessThan(best.costRate / 2);
  expect(await status.textContent()).toMatch(
    /^Inspect [^]*Inspecting most units would be cheaper still(?![^]*Still searching)/,
  );
});

test("a saved scenario comes with the command that gives what the page shows", async () => {
  const explorer = await explorerOf({ scenario: feasibleLine, ...asPublished, intervalStep: 1 / 6 });
  for (const size of [undefined, "7"]) {
    await settled(explorer);
    if (size) await box(explorer, "sampleSize").fill(size);
    const { shown } = await settled(explorer);
    expect(await explorer.locator("code").count()).toBe(0);
    const [download] = await Promise.all([
      explorer.page().waitForEvent("download"),
      explorer.getByRole("button", { name: "Save scenario" }).click(),
    ]);
    await download.saveAs(file(download.suggestedFilename()));
    const words = (await explorer.locator("code").textContent())
      .match(/"[^"]*"|\S+/g)
      .map((word) => word.replaceAll('"', ""));
    const result = JSON.parse((await cli([...words.slice(2), "--json"], { cwd: folder }).done).stdout);
    expect([words[2], (result.best ?? result).feasible]).toEqual([size ? "evaluate" : "optimize", shown.feasible]);
    expectClose((result.best ?? result).costRate, shown.costRate, 1e-8);
  }
});

test("the explorer in a report keeps to the report's options", async () => {
  const flags = ["--max-sample-size", "30", "--interval-step", "1 h", "--out", file("report.html")];
  expect((await cli(["report", resolve("data/press.yaml"), ...flags]).done).code).toBe(0);
  const explorer = await open(file("report.html"));
  await settled(explorer);
  await explorer.getByLabel("Follow the best plan").check();
  const { best } = optimize(await readScenario("data/press.yaml"), { maxSampleSize: 30, intervalStep: 1 });
  expectSame((await settled(explorer)).shown, best);
});
