import { readdirSync, readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { explorerBundle } from "#lib/notebook/sliders/explore";
import { interactBundle, liveOf } from "#lib/notebook/sliders/interact";
import { bundlesOf } from "#lib/notebook/display/show";
import { asPublished, editModel, evaluate, optimize, paperExample, readScenario, steps, sweep, vary } from "#lib/index";
import { box, formula, isolatedPage, launch, rewrite, settled, slider, writePage } from "../support/browser";
import { scratch } from "../support/check";
import { cli } from "../support/commands";
import {
  expectSame,
  expectSameRows,
  expectTable7Follows,
  expectSliderAgreesWithNode,
} from "../support/explorer-checks";
import { feasibleLine, longLine } from "../support/lines";
import { printingFaults } from "../support/printing";

const { folder, file } = scratch();
let browser;
beforeAll(async () => {
  expect(await cli(["run", "--out", folder]).done).toMatchObject({ code: 0, stderr: "" });
  browser = await launch();
});
afterAll(() => browser?.close());

/** Only the page's own file can be reached, as if it had been handed on alone. */
async function open(name, options) {
  const url = pathToFileURL(file(`${name}.html`)).href;
  const opened = await isolatedPage(browser, url, options);
  await opened.page.goto(url);
  return { ...opened, explorer: opened.page.locator(".sp-explorer") };
}

const NAMES = readdirSync("notebooks")
  .filter((name) => name.endsWith(".ipynb"))
  .map((name) => name.replace(".ipynb", ""));

test("the index links to every page, and to a CSV file for each of the paper's tables", async () => {
  const { page } = await open("index");
  const links = await page.locator("a").evaluateAll((all) => all.map((a) => a.getAttribute("href")));
  expect(links).toEqual(expect.arrayContaining(NAMES.map((name) => `${name}.html`)));
  const rows = [4, 5, 6, 7, 8].map(
    (number) =>
      readFileSync(file(links.find((link) => link.endsWith(`/table-${number}.csv`))), "utf8")
        .trim()
        .split("\n").length - 1,
  );
  expect(rows).toEqual([16, 17, 7, 7, 28]);
  expect(await page.locator("main").innerText()).toMatch(/Obaidat.*N = 5, r = 1 and h = 0\.4276 h.*0\.428/s);
  const sections = links.filter((link) => link.includes("#")).map((link) => decodeURIComponent(link).split("#"));
  expect(sections).toHaveLength(9);
  for (const [name, id] of sections) expect(readFileSync(file(name), "utf8")).toContain(`id="${id}"`);
});

test.each(
  NAMES.flatMap((name) => [
    [name, 1280],
    [name, 375],
  ]),
)("%s draws every figure offline, %d pixels wide, with nothing cut off", async (name, width) => {
  const { page, problems } = await open(name, { viewport: { width, height: 800 } });
  const figures = await page.locator(".sp-figure, .sp-interact").count();
  expect(figures).toBeGreaterThan(1);
  await expect
    .poll(() => page.locator(":is(.sp-figure, .sp-interact) .js-plotly-plot .cartesianlayer").count(), {
      timeout: 60_000,
    })
    .toBe(figures);
  const cutOff = await page.locator(".js-plotly-plot").evaluateAll((plots) =>
    plots.flatMap((plot) => {
      const frame = plot.getBoundingClientRect();
      return [...plot.querySelectorAll(".infolayer text, .xtick text, .ytick text")]
        .filter((text) =>
          ((r) => r.width > 0 && (r.left < frame.left - 1 || r.right > frame.right + 1 || r.bottom > frame.bottom + 1))(
            text.getBoundingClientRect(),
          ),
        )
        .map((text) => text.textContent);
    }),
  );
  expect(cutOff).toEqual([]);
  const underLegend = await page.locator(".js-plotly-plot").evaluateAll((plots) =>
    plots.flatMap((plot) => {
      const [legend, title] = [".legend", ".annotation-text"].map((part) => plot.querySelector(part));
      return legend && title && title.getBoundingClientRect().top < legend.getBoundingClientRect().bottom - 4
        ? title.textContent
        : [];
    }),
  );
  expect(underLegend).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
  expect(
    await page.locator(".katex-error, .modebar-btn[data-title*=Share], .modebar-btn[data-title*=loud]").count(),
  ).toBe(0);
  expect(problems).toEqual([]);
  await page.close();
});

test.each([
  ["3a-change-the-model", { Sc: "Sc + setup * sqrt(N) * samples", λ2: "λ2 / 2" }],
  ["3b-change-the-process", { λ2: "x1 > 0 ? 2 * λ2 : λ2", p12: "x1 > 0 ? 2 * p12 : p12" }],
])("the formulas that %s suggests give the same rows as in Node, and so does its link", async (name, edits) => {
  const { page, problems } = await open(name, { permissions: ["clipboard-read", "clipboard-write"] });
  const live = page.locator(".sp-interact");
  await settled(live);
  for (const [key, text] of Object.entries(edits)) {
    expect(await page.locator(".prose code").allInnerTexts()).toContain(text);
    await rewrite(live, key, text);
  }
  const expected = await (edits.Sc
    ? sweep(
        paperExample,
        { C_LP: steps(1, 7) },
        { ...asPublished, model: editModel("paper-model-1", edits, { define: { setup: 20 } }) },
      )
    : sweep(vary(paperExample, { A: 0.6 }), { L: [2.5, 3, 4, 6] }, { model: editModel("exact", edits) }));
  expectSameRows(await settled(live), expected);
  await live.getByRole("button", { name: "Copy link" }).click();
  await live.getByText("The link is copied").waitFor();
  const address = await page.evaluate(() => navigator.clipboard.readText());
  const other = await isolatedPage(browser, address.split("#")[0]);
  await other.page.goto(address);
  const linked = other.page.locator(".sp-interact");
  expectSameRows(await settled(linked), expected);
  for (const [key, text] of Object.entries(edits)) expect(await formula(linked, key).inputValue()).toBe(text);
  expect(Math.abs((await linked.boundingBox()).y)).toBeLessThan(100);
  expect([...problems, ...other.problems]).toEqual([]);
  await Promise.all([page.close(), other.page.close()]);
});

test.each(NAMES)("%s prints with no table under 8 pt and no figure cut, on A4 and on Letter", async (name) => {
  const { page } = await open(name);
  const figures = await page.locator(".sp-figure, .sp-interact").count();
  await expect
    .poll(() => page.locator(":is(.sp-figure, .sp-interact) .js-plotly-plot .cartesianlayer").count(), {
      timeout: 60_000,
    })
    .toBe(figures);
  for (const explorer of await page.locator(".sp-explorer").all()) await settled(explorer);
  for (const format of ["A4", "Letter"])
    expect(await printingFaults(page, format, file(`${name}-${format}.pdf`))).toEqual([]);
  await page.close();
});

describe("the live tables and figures", () => {
  test.each([
    ["2-tables", 5],
    ["3-figures", 3],
  ])("every slider in %s changes its rows, and Reset goes back", async (name, count) => {
    const { page, problems } = await open(name);
    const all = await page.locator(".sp-interact").all();
    expect(all).toHaveLength(count);
    for (const live of all) {
      const costs = async () => (await settled(live)).map(({ costRate }) => costRate?.toFixed(4));
      const start = await costs();
      for (const input of await live.locator("input[type=range]").all()) {
        // Loosening a limit that does not bind changes no cost, so the floor W is tightened, by two hundredths.
        const name = await input.getAttribute("name");
        for (const key of name === "W" ? ["ArrowUp", "ArrowUp"] : ["PageUp"]) await input.press(key);
        expect(await costs(), name).not.toEqual(start);
        await live.getByRole("button", { name: "Reset", exact: true }).click();
        expect(await costs()).toEqual(start);
      }
    }
    const cutOff = (nodes) => nodes.filter((node) => node.scrollWidth > node.clientWidth + 1).length;
    expect([await page.locator(".sp-scroll").evaluateAll(cutOff), problems]).toEqual([0, []]);
    await page.close();
  });

  test("Table 7 agrees with Node, explains a bad value beside its box, and downloads", async () => {
    const { page, problems } = await open("2-tables");
    const live = page.locator(".sp-interact").nth(3);
    await expectTable7Follows(live);
    const [saved] = await Promise.all([
      page.waitForEvent("download"),
      live.getByRole("button", { name: /CSV/ }).click(),
    ]);
    expect(saved.suggestedFilename()).toBe("table-7.csv");
    expect(readFileSync(await saved.path(), "utf8")).toMatch(/^C_LP,model,C_NC,.*\n1,paper-model-1,6,/);

    await box(live, "C_NC").fill("-1");
    await settled(live);
    await box(live, "L").fill("4");
    await settled(live);
    expect(await live.locator(".sp-fault").allInnerTexts()).toEqual(["Type a cost of 0 or more.", "", ""]);
    await box(live, "C_NC").fill("4.5");
    await settled(live);
    expect(await live.locator(".sp-fault").allInnerTexts()).toEqual(["", "", ""]);
    expect(await live.locator("mark").count()).toBeGreaterThan(6);
    expect(problems).toEqual([]);
    await page.close();
  });

  test("a slow drawing is never overtaken, so the figure ends with the last move's rows", async () => {
    const { page, problems } = await open("3-figures");
    const live = page.locator(".sp-interact").first();
    await live.scrollIntoViewIfNeeded();
    await settled(live);
    await page.evaluate(() => {
      const { animate, react } = globalThis.Plotly;
      const seen = (globalThis.seen = { animations: 0, running: 0, overtaken: 0 });
      globalThis.Plotly.animate = async (...given) => {
        seen.animations++;
        seen.overtaken += seen.running++;
        await new Promise((resolve) => setTimeout(resolve, 1000));
        return animate(...given).finally(() => seen.running--);
      };
      globalThis.Plotly.react = (...given) => ((seen.overtaken += seen.running), react(...given));
    });
    await box(live, "C_NC").fill("4.6");
    await page.waitForFunction(() => globalThis.seen.animations > 0);
    await box(live, "C_NC").fill("40");
    const costs = (await settled(live)).map(({ costRate }) => costRate);
    await page.waitForFunction(() => globalThis.seen.running === 0);
    const curves = await live.locator(".js-plotly-plot").evaluate(({ data }) => data.map(({ y }) => y));
    expect(curves).toContainEqual(costs);
    expect([await page.evaluate(() => globalThis.seen.overtaken), problems]).toEqual([0, []]);
    await page.close();
  });

  test("a long sweep shows its rows as they come, and a new move cancels it", async () => {
    const cases = { C_LP: steps(1, 4, 0.05) };
    pageWith("long", [interactBundle(liveOf(longLine(7), cases, { sliders: ["C_NC"], columns: ["C_LP", "LRCR"] }))]);
    const { page, problems } = await open("long");
    const live = page.locator(".sp-interact");
    await settled(live);
    await live.evaluate((root) => {
      const status = root.querySelector("[role=status]");
      globalThis.seen = [];
      new MutationObserver(() => globalThis.seen.push(status.textContent)).observe(status, { childList: true });
    });
    await box(live, "C_NC").fill("5");
    await live.getByText(/Solved \d+ of 61/).waitFor();
    await box(live, "C_NC").fill("6");
    expect(new Set((await settled(live)).map(({ C_NC }) => C_NC))).toEqual(new Set([6]));
    const seen = await page.evaluate(() => globalThis.seen);
    expect(
      seen.filter((text) => !text.startsWith("Solv")),
      "Only the second move is finished",
    ).toHaveLength(1);
    expect(problems).toEqual([]);
    await page.close();
  });
});

const pageWith = (name, bundles) => writePage(file(`${name}.html`), bundles);

test("a plain Plotly figure has the panels and colours that Plotly gives it, on a dark page too", async () => {
  const data = [{ y: [1, 3] }, { y: [2, 1], xaxis: "x2", yaxis: "y2" }, { y: [2, 5], xaxis: "x3", yaxis: "y3" }];
  const layout = { grid: { rows: 1, columns: 3, pattern: "independent" }, margin: { t: 20 }, height: 300 };
  pageWith("plain", bundlesOf({ data, layout }));
  const { page, problems } = await open("plain", { colorScheme: "dark" });
  await page.locator(".xtick text").first().waitFor();
  const [ours, plotlys] = await page.evaluate(
    async (figure) => {
      const first = document.querySelector(".js-plotly-plot");
      const second = document.body.appendChild(document.createElement("div"));
      await globalThis.Plotly.newPlot(second, figure.data, { ...figure.layout, width: first.clientWidth });
      return [first, second].map((plot) => [
        [...plot.querySelectorAll(".nsewdrag")].map((area) =>
          ["x", "y", "width", "height"].map((name) => area.getAttribute(name)),
        ),
        getComputedStyle(plot.querySelector(".xtick text")).fill,
        plot.querySelector(".main-svg").style.background,
      ]);
    },
    { data, layout },
  );
  expect(ours).toEqual(plotlys);
  expect([ours[0].length, problems]).toEqual([3, []]);
});

describe("the explorer", () => {
  test("keeps its still image where there is no Plotly", async () => {
    file("bare.html", `<!doctype html><meta charset="utf-8">${explorerBundle(feasibleLine)["text/html"]}`);
    const { explorer, problems } = await open("bare");
    expect(await explorer.locator("img").evaluate((image) => image.naturalWidth)).toBeGreaterThan(500);
    expect([await explorer.locator("input").count(), problems]).toEqual([0, []]);
  });

  test("follows a slider, with the same numbers as Node", async () => {
    const { explorer, problems } = await open("5-what-if");
    await expectSliderAgreesWithNode(explorer);
    expect(problems).toEqual([]);
  });

  test("redraws only what changed and is in view, and ends as if drawn afresh", async () => {
    const { page, explorer, problems } = await open("5-what-if", { viewport: { width: 1280, height: 700 } });
    await explorer.evaluate((root) => root.scrollIntoView());
    await settled(explorer);
    const plots = explorer.locator(".js-plotly-plot");
    await plots.evaluateAll((all) => {
      globalThis.drawn = new Set();
      all.forEach((plot, i) =>
        new MutationObserver(() => globalThis.drawn.add(i)).observe(plot, { attributes: true, subtree: true }),
      );
    });
    async function drawnBy(name, value) {
      await page.evaluate(() => globalThis.drawn.clear());
      await box(explorer, name).fill(value);
      await settled(explorer);
      return page.evaluate(() => [...globalThis.drawn].sort());
    }
    expect(await drawnBy("limits.minGoodFraction", "89.9")).toEqual([1]); // It does not bind, so the costs stay.
    expect(await drawnBy("limits.maxTimeToSignal", "3.1")).toEqual([0, 1]);

    pageWith("afresh", [explorerBundle(vary(feasibleLine, { W: 0.899, L: 3.1 }))]);
    const afresh = (await open("afresh")).explorer;
    await settled(afresh);
    const ticks = (plot) =>
      plot
        .locator("text")
        .allTextContents()
        .then((texts) => texts.sort());
    const star = (plot) => plot.locator(".point").last().getAttribute("transform");
    for (const i of [0, 1, 2, 3]) {
      const [ours, theirs] = [plots.nth(i), afresh.locator(".js-plotly-plot").nth(i)];
      await ours.scrollIntoViewIfNeeded();
      await expect
        .poll(() => Promise.all([ticks(ours), star(ours)]))
        .toEqual([await ticks(theirs), await star(theirs)]);
    }
    expect(problems).toEqual([]);
  });

  test("prices a plan of one's own, switches models, explains bad input, saves and resets", async () => {
    const { page, explorer } = await open("5-what-if");
    const { shown: start } = await settled(explorer);
    await slider(explorer, "sampleSize").fill("20");
    await explorer.getByLabel("Model").selectOption("paper-model-1");
    expectSame(
      (await settled(explorer)).shown,
      evaluate(feasibleLine, { ...start.plan, sampleSize: 20 }, { model: "paper-model-1" }),
    );

    await box(explorer, "limits.minAvailability").fill("140");
    await settled(explorer);
    expect(await explorer.getByRole("status").textContent()).toMatch(
      /Least availability: Type a number from 0 to 100%/,
    );
    await box(explorer, "limits.minAvailability").fill("");
    await explorer.getByText("Inspection, alarms and costs").click();
    await box(explorer, "falseAlarm.time").fill("30");
    await settled(explorer);
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      explorer.getByRole("button", { name: "Save scenario" }).click(),
    ]);
    await download.saveAs(file(download.suggestedFilename()));
    expect(await readScenario(file(download.suggestedFilename()))).toEqual(vary(feasibleLine, { A: null, T_FA: 0.5 }));

    await explorer.getByRole("button", { name: "Reset", exact: true }).click();
    expectSame((await settled(explorer)).shown, optimize(feasibleLine).best);
    expect(await box(explorer, "falseAlarm.time").inputValue()).toBe("15");
  });

  test("writes its labels light on a dark theme, and dark on a light one", async () => {
    for (const [colorScheme, fill] of [
      ["dark", "rgb(228, 231, 234)"],
      ["light", "rgb(28, 32, 36)"],
    ]) {
      const { explorer } = await open("3-figures", { colorScheme });
      await settled(explorer);
      expect(
        await explorer
          .locator(".xtick text")
          .first()
          .evaluate((text) => getComputedStyle(text).fill),
      ).toBe(fill);
    }
  });

  test("leaves the page free during a long search, and shows a name as text", async () => {
    const name = "<img src=x onerror=alert(1)>";
    const line = {
      ...longLine(11),
      machines: longLine(11).machines.map((machine, m) => (m ? machine : { ...machine, name })),
    };
    pageWith("long", [explorerBundle(line)]);
    const { explorer, problems } = await open("long");
    await explorer.getByText("Searching…").waitFor();
    // The page answers this while the search is still running.
    expect(await explorer.evaluate((root) => [root.ariaBusy, root.querySelectorAll("img").length])).toEqual([
      "true",
      0,
    ]);
    await box(explorer, "limits.maxTimeToSignal").fill("4");
    expectSame((await settled(explorer)).shown, optimize(vary(line, { L: 4 })).best);
    expect(await explorer.getByText(`Machine 1: ${name}`).count()).toBe(1);
    expect(problems).toEqual([]);
  });
});

test("the explorer's switches, schedule and left-out values agree with Node", async () => {
  const line = vary(await readScenario("data/press.yaml"), { PRT_1: "45 min", C_P1: 120 });
  pageWith("options", [explorerBundle(line)]);
  const { explorer, problems } = await open("options");
  const expectLine = async (changes) => expectSame((await settled(explorer)).shown, optimize(vary(line, changes)).best);
  await expectLine({});
  await explorer.locator("details").evaluateAll((all) => all.forEach((each) => (each.open = true)));
  expect(await box(explorer, "trueAlarm.time").inputValue()).toBe("");
  await explorer.getByLabel("A false alarm stops the line").uncheck();
  const changes = { "falseAlarm.stopsLine": false };
  await expectLine(changes);
  expect(await explorer.getByLabel("A true alarm's search stops the line").isChecked()).toBe(false);
  await box(explorer, "scheduledRestoration").fill("40");
  await expectLine({ ...changes, scheduledRestoration: 40 });
  expect(await box(explorer, "restoreEvery").inputValue()).toBe("40");
  await explorer.getByLabel("Find the best schedule").check();
  await box(explorer, "limits.maxFalseAlarmChance").fill("0.1");
  await expectLine({ ...changes, scheduledRestoration: "best", "limits.maxFalseAlarmChance": 0.001 });
  await explorer.getByText("Reset").click();
  await box(explorer, "containment.sortingCost").fill("0.05");
  await expectLine({ "containment.sortingCost": 0.05 });
  await box(explorer, "interval").fill("20");
  await box(explorer, "sampleSize").fill("0");
  expectSame(
    (await settled(explorer)).shown,
    evaluate(vary(line, { "containment.sortingCost": 0.05 }), { N: 0, h: 20 }),
  );
  expect(await explorer.innerText()).toMatch(/check every machine every 20 h[^]*hold and sort/);
  expect(problems).toEqual([]);
});

test("the longest instruction prints alone on one page", async () => {
  const line = vary(feasibleLine, { scheduledRestoration: 24, "containment.sortingCost": 0.05 });
  const path = file("longest.json", JSON.stringify({ timeUnit: "h", ...line }));
  expect((await cli(["report", path, "--out", file("longest.html")]).done).code).toBe(0);
  const { page } = await open("longest");
  await page.evaluate(() => (window.print = () => {}));
  await page.getByText("Print the instruction alone").click();
  const pdf = await page.pdf({ format: "Letter" });
  expect(pdf.toString("latin1").match(/\/Type \/Page\b/g)).toHaveLength(1);
  expect(await page.locator(".instruction").innerText()).toMatch(/longest, \d{4}-\d\d-\d\d[^]*hold all that was made/);
});

test("a report works offline, keeps names and codes as text, and prints with the instruction last", async () => {
  const [name, code] = ["<img src=x onerror=alert(1)>", "</script><b id=injected>"];
  const renamed = (log) =>
    readFileSync(`data/${log}`, "utf8").replaceAll("filler", log.endsWith("csv") ? name : `"${name}"`);
  file("plant-stops.csv", `${renamed("plant-stops.csv")}2025-03-03 10:00:00,2025-03-03 10:10:00,capper,${code},1\n`);
  file("plant-samples.csv", renamed("plant-samples.csv"));
  expect(
    (await cli(["report", file("plant.yaml", renamed("plant.yaml")), "--out", file("report.html")]).done).code,
  ).toBe(0);
  const { page, explorer, problems } = await open("report", { viewport: { width: 375, height: 800 } });
  const { shown } = await settled(explorer);
  expectSame(shown, evaluate(await readScenario(file("plant.yaml")), { N: 28, r: 1, h: 1.5 }));
  await expect.poll(() => page.locator(".sp-figure .cartesianlayer").count()).toBe(3);
  expect(await page.locator("img, #injected, pre, code").count()).toBe(0);
  const text = await page.locator("main").innerText();
  for (const part of [name, code, "Changing saves", "95% interval"]) expect(text).toContain(part);
  await page.locator("details").evaluateAll((all) => all.forEach((each) => (each.open = true)));
  await explorer.getByLabel("Follow the best plan").check();
  await settled(explorer);
  expect(await page.locator("main").innerText()).not.toMatch(/\bbind|\bdraws?\b|minimal repair|cell/i);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(375);
  expect(await printingFaults(page, "A4", file("report.pdf"))).toEqual([]);
  await page.emulateMedia({ media: "print" });
  expect(await explorer.isVisible()).toBe(false);
  expect(await page.locator("section").last().innerText()).toMatch(
    new RegExp(`^Instruction for the operator[^]*${shown.plan.sampleSize} units`),
  );
  expect(problems).toEqual([]);
});
