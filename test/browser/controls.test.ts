// The controls always show what the results used, in `interact` and in the explorer alike.

import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { asPublished, optimize, paperExample, readTable, steps, sweep, vary } from "#lib/index";
import { paper } from "#lib/notebook/index";
import { explorerBundle } from "#lib/notebook/sliders/explore";
import { interactBundle, liveOf } from "#lib/notebook/sliders/interact";
import { box, faults, isolatedPage, launch, opacities, settled, slider, writePage } from "../support/browser";
import { expectClose, scratch } from "../support/check";
import { longLine } from "../support/lines";

const { folder, file } = scratch();
let browser, opened;
beforeAll(async () => void (browser = await launch()));
afterAll(() => browser?.close());
afterEach(async () => {
  await opened.page.close();
  expect(opened.problems).toEqual([]);
});

async function open(bundle, options?) {
  writePage(file("page.html"), [bundle]);
  file("index.html", "Another page");
  opened = await isolatedPage(browser, pathToFileURL(folder).href, options);
  await opened.page.goto(pathToFileURL(file("page.html")).href);
  const output = opened.page.locator(".sp-explorer, .sp-interact");
  await settled(output);
  await output.locator(".sp-controls details").evaluateAll((all) => all.forEach((each) => (each.open = true)));
  return output;
}

const live = (cases, options, line = paperExample) => interactBundle(liveOf(line, cases, options));
const TABLE_7 = {
  ...asPublished,
  model: ["paper-model-1", "paper-model-2"],
  sliders: ["C_NC", "t_s", "L", "W"],
  columns: ["C_LP", "r", "N", "h", "LRCR"],
  against: paper.printed(7),
};
const table7 = (options = {}) => live(paper.inputs(7), { ...TABLE_7, ...options });

async function type(output, name, text) {
  await box(output, name).fill(text);
  return settled(output);
}

describe.each([
  {
    kind: "interact",
    bundle: table7,
    names: { C_NC: "C_NC", t_s: "t_s", L: "L", W: "W" },
    costOf: (rows) => rows.find(({ C_LP }) => C_LP === paperExample.unitCosts.lostProduction).costRate,
    units: { t_s: "min", bare: "0,25", tooMuch: "90" },
  },
  {
    kind: "the explorer",
    bundle: () => explorerBundle(paperExample, asPublished),
    names: {
      C_NC: "unitCosts.shipped",
      t_s: "inspection.time",
      L: "limits.maxTimeToSignal",
      W: "limits.minGoodFraction",
    },
    costOf: ({ shown }) => shown.costRate,
    units: { t_s: "s", bare: "15", tooMuch: "900" },
  },
])("$kind", ({ bundle, names, costOf, units }) => {
  async function expectSolvedWith(output, changes) {
    const { best } = optimize(vary(paperExample, changes), asPublished);
    expectClose(costOf(await settled(output)), best.costRate, 1e-7);
    expect(await faults(output)).toEqual({});
  }

  test("agrees with its boxes after Back", async () => {
    const output = await open(bundle());
    await type(output, names.C_NC, "9");
    for (const select of await output.locator("select").all()) await select.selectOption("exact");
    await opened.page.getByText("All pages").click();
    await opened.page.getByText("Another page").waitFor();
    await opened.page.goBack();
    await settled(output);
    for (const select of await output.locator("select").all()) expect(await select.inputValue()).toBe("paper-model-1");
    const C_NC = Number(await box(output, names.C_NC).inputValue());
    expect(Number(await slider(output, names.C_NC).inputValue())).toBe(C_NC);
    await expectSolvedWith(output, { C_NC });
  });

  test("reads a comma and a unit as a scenario file does, and explains what is no number", async () => {
    const output = await open(bundle());
    expect(await box(output, names.C_NC).getAttribute("inputmode")).toBe("decimal");
    for (const [name, text] of [
      ["C_NC", "5,5"],
      ["t_s", "20 s"],
      ["W", "85%"],
    ]) {
      await box(output, names[name]).fill("");
      await box(output, names[name]).pressSequentially(text);
    }
    await expectSolvedWith(output, { C_NC: 5.5, t_s: "20 s", W: 0.85 });
    await type(output, names.t_s, units.bare);
    await expectSolvedWith(output, { C_NC: 5.5, t_s: "15 s", W: 0.85 });

    const before = await settled(output);
    expect(await type(output, names.L, "abc")).toEqual(before);
    expect(await faults(output)).toEqual({ [names.L]: "Type a time above 0 h." });
    expect(Math.max(...(await opacities(output.locator("tbody tr, .js-plotly-plot"))))).toBeLessThan(0.5);
    expect(await output.getByRole("button", { name: /CSV|Save/ }).isDisabled()).toBe(true);
  });

  test("has its first ranges again after Reset", async () => {
    const output = await open(bundle());
    const ranges = () =>
      output.locator("[type=range]").evaluateAll((all) => all.map(({ min, max, value }) => [min, max, value]));
    const first = await ranges();
    await type(output, names.C_NC, "1e9");
    expect(await slider(output, names.C_NC).inputValue().then(Number)).toBe(1e9);
    await type(output, names.W, units.tooMuch);
    await output.getByRole("button", { name: "Reset", exact: true }).click();
    await expectSolvedWith(output, {});
    expect(await ranges()).toEqual(first);
  });

  test("keeps each error beside its own box, in the reader's words and the box's unit", async () => {
    const output = await open(bundle());
    await type(output, names.L, "-3");
    await type(output, names.C_NC, "-1");
    expect(await faults(output)).toEqual({
      [names.L]: "Type a time above 0 h.",
      [names.C_NC]: "Type a cost of 0 or more.",
    });
    await type(output, names.C_NC, "5");
    expect(await faults(output)).toEqual({ [names.L]: "Type a time above 0 h." });
    await type(output, names.L, "4");
    await expectSolvedWith(output, { C_NC: 5, L: 4 });
    await type(output, names.t_s, "−2");
    expect(await faults(output)).toEqual({ [names.t_s]: `Type a time of 0 ${units.t_s} or more.` });
  });
});

test("the address keeps what was typed, so a reload loses nothing", async () => {
  const output = await open(table7());
  const rows = await type(output, "t_s", "20 s");
  await opened.page.waitForURL(/t_s=20/);
  await opened.page.reload();
  expect([await settled(output), await box(output, "t_s").inputValue()]).toEqual([rows, "20 s"]);
});

test("a problem between two boxes stays with them while others move", async () => {
  const figure6 = live({ h: [0.2, 0.4] }, { ...asPublished, plan: { N: 5, r: 1 }, sliders: ["N", "C_NC", "p01"] });
  const output = await open(figure6);
  const cannotAlarm = { N: "N must be above r. With N = 1 and r = 1, no sample could raise an alarm." };
  await type(output, "N", "1");
  await type(output, "C_NC", "7");
  expect(await faults(output)).toEqual(cannotAlarm);
  await type(output, "p01", "50%");
  expect(await faults(output)).toEqual({ p01: expect.stringMatching(/shifted.*at least.*50%/) });
  await type(output, "p01", "0.03");
  expect(await faults(output)).toEqual(cannotAlarm);
  await type(output, "C_NC", "");
  expect((await faults(output)).C_NC).toBe("Type a cost of 0 or more.");
});

test("the explorer says the same of a plan that cannot alarm, and of a box that must not be empty", async () => {
  const output = await open(explorerBundle(paperExample, asPublished));
  await type(output, "sampleSize", "1");
  await type(output, "unitCosts.shipped", "7");
  expect(await faults(output)).toEqual({ sampleSize: expect.stringMatching(/^N must be above r/) });
  await type(output, "sampleSize", "");
  expect(await faults(output)).toEqual({ sampleSize: expect.stringMatching(/^Type a whole number/) });
  await output.getByLabel("Follow the best plan").check();
  await type(output, "machines.painting.productionRate", "");
  expect(await faults(output)).toEqual({
    "machines.painting.productionRate": "Type a value for “production rate” of painting.",
  });
});

test("the keyboard takes every kind of slider to both ends", async () => {
  const sliders = { λ1: [1e-5, 0.1], λ2: { from: 1e-5, to: 0.07, log: true }, C_NC: { from: 1, to: 8, step: 3 } };
  const output = await open(live({ C_LP: [4] }, { ...asPublished, plan: { N: 5, r: 1, h: 0.4 }, sliders }));
  for (const [key, values] of [
    ["Home", { λ1: 1e-5, λ2: 1e-5, C_NC: 1 }],
    ["ArrowRight", { λ1: 0.001, λ2: 1.3e-5, C_NC: 4 }],
    ["End", { λ1: 0.1, λ2: 0.07, C_NC: 8 }],
  ]) {
    for (const name in sliders) await slider(output, name).press(key);
    expect((await settled(output))[0]).toMatchObject(values);
    for (const name in sliders) expect(Number(await box(output, name).inputValue())).toBe(values[name]);
  }
});

test("no CSV is offered during a solve, and the rows that it has not reached are dimmed", async () => {
  const output = await open(
    live({ C_LP: steps(1, 4, 0.05) }, { sliders: ["C_NC"], columns: ["C_LP", "C_NC"] }, longLine(7)),
  );
  await output.evaluate((root) => {
    globalThis.seen = [];
    const look = () => ({
      isOffered: ![...root.querySelectorAll("button")].find((each) => each.textContent.includes("CSV")).disabled,
      rows: [...root.querySelectorAll("tbody tr")].map((row) => [
        row.cells[1].textContent,
        getComputedStyle(row).opacity < 1,
      ]),
    });
    new MutationObserver(() => globalThis.seen.push(look())).observe(root.querySelector(".sp-live-table"), {
      childList: true,
      subtree: true,
    });
  });
  await type(output, "C_NC", "6");
  const mixed = (await opened.page.evaluate(() => globalThis.seen)).filter(
    ({ rows }) => new Set(rows.map(([C_NC]) => Number(C_NC))).size > 1,
  );
  expect(mixed.length).toBeGreaterThan(0);
  for (const { isOffered, rows } of mixed) {
    expect(isOffered).toBe(false);
    expect(rows.map(([, isDimmed]) => isDimmed)).toEqual(rows.map(([C_NC]) => Number(C_NC) !== 6));
  }
  expect(Math.min(...(await opacities(output.locator("tbody tr"))))).toBe(1);
});

test("the CSV's unit stands beside its name where it is not the box's, and a sweep takes the file again", async () => {
  const output = await open(table7({ plot: { title: "Table 7" } }));
  const rows = await type(output, "t_s", "0.25");
  await output.getByText("In table-7.csv, t_s is in hours.").waitFor();
  const [saved] = await Promise.all([
    opened.page.waitForEvent("download"),
    output.getByRole("button", { name: /CSV/ }).click(),
  ]);
  const table = await readTable(file("saved.csv", readFileSync(await saved.path(), "utf8")));
  expectClose(table[0].t_s, 0.25 / 60, 1e-12);
  expectClose((await sweep(paperExample, table, asPublished))[3].costRate, rows[3].costRate, 1e-7);
});

test.each([{ plot: undefined, columns: undefined }, { plot: { x: "C_LP", color: "model" } }])(
  "where no row has a plan, the digits and the axes are those of the start: %j",
  async (options) => {
    const output = await open(table7(options), { viewport: { width: 1280, height: 1400 } });
    const figure = () =>
      output.locator(".js-plotly-plot").evaluate(({ data, layout }) => ({
        axes: Object.entries(layout).flatMap(([key, axis]) =>
          key.includes("axis") ? [[axis.title.text, axis.tickformat]] : [],
        ),
        faint: data.filter(({ opacity }) => opacity).map(({ y }) => y),
      }));
    const first = await figure();
    expect((await type(output, "L", "0.4")).map(({ costRate }) => costRate)).toEqual(Array(14).fill(null));
    expect(await output.locator("tbody tr").nth(2).innerText()).toMatch(/0\.4280\s+–\s+141\.61\s+–/);
    await expect.poll(() => output.locator(".js-plotly-plot").evaluate(({ data }) => data.at(-1).y[0])).toBe(null);
    expect(await figure()).toEqual(first);
  },
);

test("a row that the paper does not print is compared with its start", async () => {
  const output = await open(live({ C_LP: [4, 4.5] }, TABLE_7));
  const unprinted = output.locator("tbody tr").last();
  const start = (await settled(output))[2];
  expect(await unprinted.locator("mark").count()).toBe(0);
  await type(output, "L", "4");
  expect(await unprinted.locator("mark").count()).toBeGreaterThan(1);
  expect(await unprinted.locator(".sp-quiet").allInnerTexts()).toContain(start.costRate.toFixed(2));
});

test("on a phone the table stays where it was scrolled to", async () => {
  const output = await open(table7(), { viewport: { width: 375, height: 800 } });
  const scroller = output.locator(".sp-scroll");
  expect(await scroller.evaluate((node) => ((node.scrollLeft = 60), node.scrollLeft))).toBe(60);
  await slider(output, "C_NC").press("PageUp");
  expect((await settled(output))[0].C_NC).toBeGreaterThan(5);
  expect(await scroller.evaluate((node) => node.scrollLeft)).toBe(60);
});
