// Formula boxes, on a page with no kernel and no network.

import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { asPublished, editModel, paperExample, sweep, vary } from "#lib/index";
import { interactBundle, liveOf } from "#lib/notebook/sliders/interact";
import { box, faults, formula, isolatedPage, launch, opacities, rewrite, settled, writePage } from "../support/browser";
import { scratch } from "../support/check";
import { expectSameRows } from "../support/explorer-checks";

const { file } = scratch();
const url = () => pathToFileURL(file("page.html")).href;
const cases = { C_LP: [1, 7] };
const modelWith = (edits, setup = 20) => editModel("paper-model-1", edits, { define: { setup } });
const model = modelWith({ Sc: "Sc + setup * samples" });
const options = {
  ...asPublished,
  model,
  formulas: ["Sc", "λ2"],
  sliders: ["setup"],
  plot: { title: "Set-up" },
  columns: ["N", "LRCR"],
};

let browser;
const opened = [];
beforeAll(async () => {
  browser = await launch();
  const bundle = interactBundle(liveOf(paperExample, cases, options));
  writePage(file("page.html"), [bundle, bundle]);
});
afterAll(() => browser?.close());
afterEach(async () => {
  const pages = opened.splice(0);
  for (const { page } of pages) await page.close();
  expect(pages.flatMap(({ problems }) => problems)).toEqual([]);
});

async function open(address = url()) {
  opened.push(
    await isolatedPage(browser, address.split("#")[0], { permissions: ["clipboard-read", "clipboard-write"] }),
  );
  const { page } = opened.at(-1);
  await page.goto(address);
  const outputs = await page.locator(".sp-interact").all();
  for (const output of outputs) await settled(output);
  return outputs;
}

test("a mistake is explained under its box as in a cell, and the last good results are dimmed", async () => {
  const [output] = await open();
  expect([await formula(output, "Sc").inputValue(), await formula(output, "λ2").inputValue()]).toEqual([
    model.edits[1].text,
    "λ2",
  ]);
  const good = await rewrite(output, "Sc", "Sc + sqrt(N) * samples");
  expect(await output.locator(".sp-typeset msqrt").count()).toBe(1);
  expect(await rewrite(output, "Sc", "Sc + setpu")).toEqual(good);
  await rewrite(output, "λ2", "x1 * (λ2");
  const shown = await faults(output);
  expect(() => modelWith({ Sc: "Sc + setpu" })).toThrow(shown["formula.Sc"]);
  expect(() => modelWith({ λ2: "x1 * (λ2" })).toThrow(shown["formula.λ2"]);
  expect(Object.values(shown)).toEqual([
    expect.stringContaining('did you mean "setup"'),
    expect.stringContaining("Parenthesis"),
  ]);
  expect(Math.max(...(await opacities(output.locator(".sp-live-table tbody tr, .js-plotly-plot"))))).toBeLessThan(0.5);

  await rewrite(output, "Sc", "Sc");
  await rewrite(output, "λ2", "-λ2");
  expect(await faults(output)).toEqual({
    "formula.λ2": expect.stringMatching(/^The formula for λ2, "-λ2" gives -0.03/),
  });
  await output.getByRole("button", { name: "Reset", exact: true }).click();
  expectSameRows(await settled(output), await sweep(paperExample, cases, { ...asPublished, model }));
  expect([await faults(output), await output.locator(".sp-stale, msqrt").count()]).toEqual([{}, 0]);
});

test("a formula that contradicts the process is warned of above its results", async () => {
  writePage(file("tin.html"), [interactBundle(liveOf(paperExample, cases, { ...asPublished, formulas: ["Tin"] }))]);
  const [output] = await open(pathToFileURL(file("tin.html")).href);
  await rewrite(output, "Tin", "1.01 * Tin");
  expect(await output.locator(".sp-doubts").innerText()).toMatch(/^2 of 2 rows: .*G = Tin \+ ATS/);
  await rewrite(output, "Tin", "Tin");
  expect(await output.locator(".sp-doubts").isVisible()).toBe(false);
});

test("results are dimmed while a formula is being typed, and leaving the box solves it", async () => {
  const [output] = await open();
  await formula(output, "Sc").fill("3 * Sc");
  expect(await faults(output)).toEqual({ "formula.Sc": "Press Enter to solve." });
  expect(Math.max(...(await opacities(output.locator(".sp-live-table tbody tr"))))).toBeLessThan(0.5);
  const [saved] = await Promise.all([
    output.page().waitForEvent("download"),
    formula(output, "Sc")
      .blur()
      .then(() => output.getByRole("button", { name: /CSV/ }).click()),
  ]);
  expectSameRows(
    await settled(output),
    await sweep(paperExample, cases, { ...asPublished, model: modelWith({ Sc: "3 * Sc" }) }),
  );
  expect(readFileSync(await saved.path(), "utf8")).toMatch(/,formula\.Sc,formula\.λ2\n.*,3 \* Sc,λ2\n/);
});

test("a slow formula leaves the page free, and the next change cancels it", async () => {
  const [output] = await open();
  await formula(output, "Sc").fill(
    "Sc + sum(f(i) = sum(g(k) = binomialCdf(k, 90000, 0.01 * h / (1 + h)), 1, 1000), 1, 1000)",
  );
  await formula(output, "Sc").press("Enter");
  await output.getByText("Solving…").waitFor();
  expect(await output.getAttribute("aria-busy")).toBe("true");
  const expected = await sweep(paperExample, cases, { ...asPublished, model: modelWith({ Sc: "2 * Sc" }) });
  expectSameRows(await rewrite(output, "Sc", "2 * Sc"), expected);
  await expect.poll(() => output.page().workers().length).toBe(1);
});

test("a copied link opens every output as it was, at the one that it was copied from", async () => {
  const outputs = await open();
  await box(outputs[0], "setup").fill("2,5");
  await rewrite(outputs[1], "Sc", "Sc + 5% * CT # a & b = c + d");
  await rewrite(outputs[1], "λ2", "λ2 / 2");
  await outputs[1].getByRole("button", { name: "Copy link" }).click();
  await outputs[1].getByText("The link is copied").waitFor();
  const stateOf = async (output) => [
    await settled(output),
    await output.locator("[name]").evaluateAll((all) => all.map(({ value }) => value)),
  ];
  const again = await open(await outputs[1].page().evaluate(() => navigator.clipboard.readText()));
  for (const i of [0, 1]) expect(await stateOf(again[i])).toEqual(await stateOf(outputs[i]));
  expect((await settled(again[0]))[0].setup).toBe(2.5);
  expect(await formula(again[1], "Sc").evaluate((node) => node.getBoundingClientRect().bottom < innerHeight)).toBe(
    true,
  );
  expect(await again[1].page().evaluate(() => scrollY)).toBeGreaterThan(300);
});

test("what a link holds stays arithmetic and text", async () => {
  const markup = "<img src=x onerror=alert(1)>";
  const [output] = await open();
  for (const parts of [
    { "set-up.formula.Sc": markup },
    { "set-up.formula.Sc": "import({ a: 1 })" },
    { "set-up.formula.Sc": 'Sc.constructor("x")()' },
    { "set-up.formula.λ2": `"${markup}"` },
    { "set-up.setup": markup },
  ]) {
    await output.page().goto(`${url()}#${new URLSearchParams({ ...parts, [`set-up.${markup}`]: "1" })}`);
    const [[key, text]] = Object.entries(parts).map(([key, text]) => [key.replace("set-up.", ""), text]);
    await expect.poll(() => output.locator(`[name="${key}"]`).last().inputValue()).toBe(text);
    await settled(output);
    expect(Object.keys(await faults(output))).toEqual([key]);
    expect(await output.innerText()).toContain(`The link also sets ${markup}`);
    expect(await output.locator("img").count()).toBe(0);
  }
});

test("a model with an infinite number, a decision and an objective gives the same rows as in Node", async () => {
  const edits = { terms: Infinity, CC: "CC + min(Infinity, (u - fee)^2) * CT" };
  const own = {
    model: editModel("paper-model-1", edits, { define: { fee: 2 }, decide: { u: [0, 9] } }),
    minimize: "LRCR + ATS",
    plan: { N: 5, r: 1 },
  };
  const line = vary(paperExample, { A: 0.6 });
  writePage(file("own.html"), [interactBundle(liveOf(line, cases, { ...own, sliders: ["fee", "u", "terms"] }))]);
  const [output] = await open(pathToFileURL(file("own.html")).href);
  await box(output, "fee").fill("-3");
  expectSameRows(await settled(output), await sweep(line, cases, { ...own, plan: { ...own.plan, fee: -3 } }));
  await box(output, "u").fill("4");
  expectSameRows(await settled(output), await sweep(line, cases, { ...own, plan: { ...own.plan, fee: -3, u: 4 } }));
});
