// Real JupyterLab, started as a user starts it, in a fresh workspace with a home folder of its own.

import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { formulaHtml } from "#lib/notebook/display/formula-tex";
import { box, isolatedPage, launch, rewrite, settled, slider } from "../support/browser";
import { scratch } from "../support/check";
import { cli, linkPackage, notebookOf } from "../support/commands";
import { expectSliderAgreesWithNode, expectTable7Follows } from "../support/explorer-checks";
import { STUCK_SWEEP } from "../support/kernel";
import { longLine } from "../support/lines";

const { folder, file } = scratch();
const inHome = () => readdirSync(file("home"), { recursive: true });
let server, address, browser, homeBefore;

beforeAll(async () => {
  mkdirSync(file("home"));
  linkPackage(folder);
  // pip's settings come along, since they may name the only index within reach.
  for (const name of [".pip", ".config/pip"].filter((each) => existsSync(join(homedir(), each)))) {
    cpSync(join(homedir(), name), file(`home/${name}`), { recursive: true });
  }
  homeBefore = inHome();
  await cli(["init"], { cwd: folder }).done;
  server = cli(["lab", "--no-browser"], {
    cwd: folder,
    env: { ...process.env, HOME: file("home"), USERPROFILE: file("home") },
  });
  const printed = () => /http:\/\/127\.0\.0\.1:\d+\/\S*token=\w+/.exec(server.output.stderr)?.[0];
  await vi.waitUntil(() => printed() ?? server.child.exitCode !== null, { timeout: 850_000, interval: 500 });
  expect(printed(), server.output.stderr).toBeDefined();
  address = new URL(printed());
  browser = await launch();
});
afterAll(async () => {
  await browser?.close();
  server?.child.kill();
  await server?.done;
});

async function choose(page, item) {
  await page.getByRole("menuitem", { name: "Run", exact: true }).click();
  await page.getByRole("menuitem", { name: item, exact: true }).click();
}

const outputOf = async (cell) => (await cell.locator(".jp-OutputArea-output").allInnerTexts()).join("\n").trim();

/** Runs a script in the Python that has JupyterLab. */
function python(script, ...parameters) {
  const own = file(".sampling-plan/venv/bin/python");
  return spawnSync(existsSync(own) ? own : "python3", ["-c", script, ...parameters], { encoding: "utf8" });
}

const NOTEBOOKS = readdirSync("notebooks").filter((name) => name.endsWith(".ipynb"));

test("every notebook is valid by nbformat's schema, with nothing for it to repair", () => {
  const script =
    "import json, pathlib, sys, nbformat; [nbformat.validate(json.loads(pathlib.Path(path).read_bytes())) for path in sys.argv[1:]]";
  const validate = (...paths) => python(script, ...paths);
  expect(validate(...NOTEBOOKS.map((name) => `notebooks/${name}`))).toMatchObject({ status: 0, stderr: "" });
  expect(validate(file("twice.ipynb", notebookOf("1", "2").replace("c1", "c0"))).stderr).toMatch(/Non-unique cell id/);
});

/** What a reader sees as the formula of ARL0, in the table of notebook 1. */
const formulaOfARL0 = (page) => page.locator('.sp tr:has(> td:first-child:text-is("ARL0")) .sp-formula');

test("an untrusted notebook's formulas read correctly, also once another cell has run", async () => {
  const { page } = await isolatedPage(browser, address.origin, { viewport: { width: 1280, height: 16_000 } });
  cpSync("notebooks/1-model.ipynb", file("notebooks/untrusted.ipynb"));
  await page.goto(`${address.origin}/lab/workspaces/untrusted/tree/notebooks/untrusted.ipynb${address.search}`);
  await page.getByText(/TypeScript \(sampling-plan\) \| Idle/).waitFor({ timeout: 120_000 });
  expect(await formulaOfARL0(page).innerText()).toBe("1 / α");
  const texts = await page.locator(".sp-math").allInnerTexts();
  expect(texts.length).toBeGreaterThan(200);
  expect(texts.filter((text) => text.trim() === "")).toEqual([]);
  if (process.env.SCREENSHOTS) await page.screenshot({ path: resolve(process.env.SCREENSHOTS, "lab-untrusted.png") });
  // A cell that has run brings our styles to the whole page.
  for (const i of [0, 1]) await page.locator(".jp-CodeCell .cm-content").nth(i).press("Control+Enter");
  await page.locator(".sp style").first().waitFor({ state: "attached", timeout: 60_000 });
  expect(await formulaOfARL0(page).innerText()).toBe("1 / α");
  await choose(page, "Run All Cells");
  await formulaOfARL0(page).locator("mfrac").waitFor({ timeout: 120_000 });
  expect(await formulaOfARL0(page).innerText()).not.toContain("/");
  await page.close();
});

test("a cell that is run too soon says how to run those above it, and that works", async () => {
  const { page } = await isolatedPage(browser, address.origin, { viewport: { width: 1280, height: 16_000 } });
  cpSync("notebooks/3-figures.ipynb", file("notebooks/soon.ipynb"));
  await page.goto(`${address.origin}/lab/workspaces/soon/tree/notebooks/soon.ipynb${address.search}`);
  await page.getByText(/TypeScript \(sampling-plan\) \| Idle/).waitFor({ timeout: 120_000 });
  const cell = page.locator(".jp-CodeCell", { hasText: "interact(" }).first();
  expect(await outputOf(cell)).toMatch(/this cell and those above it.*Run All Cells/);
  await cell.locator(".cm-content").press("Control+Enter");
  const advice =
    /^This cell needs .*interact.* from cells above.*\nTo run them, .* choose Run ▸ (.*), and then run it again.$/;
  await expect.poll(() => outputOf(cell), { timeout: 60_000 }).toMatch(advice);
  const [, item] = advice.exec(await outputOf(cell));
  await expect.poll(() => cell.locator(".jp-InputPrompt").innerText()).not.toContain("*");
  await choose(page, item);
  await cell.locator(".cm-content").press("Control+Enter");
  await cell.locator(".js-plotly-plot").waitFor({ timeout: 120_000 });
  await page.close();
});

test("the stop button ends a sweep in its first row, and then a search", async () => {
  file(
    "notebooks/stop.ipynb",
    notebookOf(
      STUCK_SWEEP,
      `import { optimize } from "sampling-plan"; await null; optimize(${JSON.stringify(longLine(12))})`,
    ),
  );
  const { page } = await isolatedPage(browser, address.origin, { viewport: { width: 1280, height: 4000 } });
  await page.goto(`${address.origin}/lab/workspaces/stop/tree/notebooks/stop.ipynb${address.search}`);
  await page.getByText(/TypeScript \(sampling-plan\) \| Idle/).waitFor({ timeout: 120_000 });
  for (const [i, sign] of [/stuck/, /Searching/].entries()) {
    const cell = page.locator(".jp-CodeCell").nth(i);
    await cell.locator(".cm-content").press("Control+Enter");
    await expect.poll(() => outputOf(cell), { timeout: 60_000 }).toMatch(sign);
    await page.locator('[data-command="notebook:interrupt-kernel"]:visible').first().click();
    await expect.poll(() => outputOf(cell), { timeout: 30_000 }).toMatch(/^(?:stuck\s+)?Error: Interrupted.$/);
    await expect.poll(() => cell.locator(".jp-InputPrompt").innerText()).not.toContain("*");
  }
  await page.close();
});

test("the server wants its token", async () => {
  expect((await fetch(`${address.origin}/api/contents`)).status).toBe(403);
  expect((await fetch(`${address.origin}/api/contents${address.search}`)).status).toBe(200);
});

test.each(NOTEBOOKS)("%s shows still images, then runs with live figures and no error", async (name) => {
  // Tall enough for JupyterLab to keep every cell in view.
  const { page, problems } = await isolatedPage(browser, address.origin, {
    viewport: { width: 1280, height: 16_000 },
  });
  await page.goto(`${address.origin}/lab/workspaces/w${name.split("-")[0]}/tree/notebooks/${name}${address.search}`);
  await page.locator(".sp img").first().waitFor();
  await page.getByText(/TypeScript \(sampling-plan\) \| Idle/).waitFor({ timeout: 120_000 });
  await choose(page, "Run All Cells");

  const saved = readFileSync(`notebooks/${name}`, "utf8");
  const live = () => page.locator(":is(.sp-figure, .sp-interact) .js-plotly-plot .cartesianlayer").count();
  const errors = page.locator('[data-mime-type="application/vnd.jupyter.stderr"]');
  const figures = saved.match(/class=\\"sp-(?:figure|interact)\\"/g).length;
  await vi.waitUntil(async () => (await live()) === figures || (await errors.count()) > 0, {
    timeout: 240_000,
    interval: 1000,
  });
  expect(await errors.allInnerTexts()).toEqual([]);
  await expect.poll(() => page.locator(".jp-InputPrompt", { hasText: "*" }).count(), { timeout: 60_000 }).toBe(0);
  expect(
    await page
      .locator('[data-mime-type="application/vnd.jupyter.stderr"], .sp mjx-container, .Toastify__toast')
      .count(),
  ).toBe(0);
  const cutOff = (nodes) => nodes.filter((node) => node.scrollWidth > node.clientWidth + 1).length;
  expect(await page.locator(".jp-CodeCell .cm-scroller").evaluateAll(cutOff), "cells with code out of view").toBe(0);
  for (const explorer of await page.locator(".sp-explorer").all())
    expect((await settled(explorer)).shown).toBeDefined();
  if (name.includes("what-if")) await expectSliderAgreesWithNode(page.locator(".sp-explorer"));
  if (name.includes("tables")) await expectTable7Follows(page.locator(".sp-interact").nth(3));
  expect(problems).toEqual([]);
  if (process.env.SCREENSHOTS) await page.screenshot({ path: resolve(process.env.SCREENSHOTS, `lab-${name}.png`) });
  await page.close();
});

/** What a pandas user might try, in order, each with what its output must say. */
const FIRST_ATTEMPTS = [
  ['const line = await readScenario("data/line.yaml")', /Add: import \{ readScenario \} from "sampling-plan"/],
  [
    'import { evaluate, optimize, readScenario, steps, sweep } from "sampling-plan"; import { plot, toDataFrame } from "sampling-plan/notebook"; 1',
    /^1/,
  ],
  ['const line = await readScenario("data/line.yaml")', /no such file in .*notebooks.data\. Try "..\/data\/line.yaml"/],
  ['const line = await readScenario("../data/line.yaml"); line', /machines.painting.*limits.maxTimeToSignal/s],
  ["optimize(line)", /Inspect 12 units/],
  ['evaluate(line, { N: 5, r: 1, h: "30 min" })', /5.3% of samples raise a false alarm/],
  ["sweep(line, { L: steps(3, 5) })", /L\s+status.*169.03/s],
  [
    'const df = toDataFrame(await sweep(line, { L: [3, 6, 1, 4, 8], t_s: ["10 s", "30 s"] })); df.head()',
    /costRate.*162.89/s,
  ],
  ["df.shape", /\[ 10, 14 \]/],
  ["df.describe()", /count\s+10.*variance/s],
  ['df.sort_values("costRate")', /use sortValues/],
  ['df.sortValues("Cost")', /^There is no column "Cost". The columns are: L, t_s, [\w, ]+\.\s*$/],
  [
    'const cheap = df.sortValues("costRate"); cheap.query(cheap.costRate.lt(154)).costRate',
    /8\s+151.75\s+9\s+153.41\s*$/,
  ],
  ['df.query("costRate < 160")', /query takes a mask/],
  ['df[["L", "costRate"]]', /df.loc\(\{ columns/],
  [
    'df["saving"] = df.costRate.mul(-1).add(169.03); df.dropNa().loc({ columns: ["L", "saving"] }).tail(1)',
    /saving.*15.6/s,
  ],
  ['df.groupby("t_s").costRate.min()', /costRate_min.*151.75.*153.41/s],
  ["df.mean()", /mean\(\{ axis: 0 \}\)/],
  ["df.status.valueCounts()", /optimal\s+8\s+infeasible\s+2/],
  ["df.loc({ rows: [df.costRate.idxMin()] }).T", /sampleSize\s+45/],
  ['df.pivot({ index: "L", columns: "t_s", values: "costRate" })', /3\s+162.89\s+169.03/],
  ["df.query(df.L.gt(99))", /No rows/],
  ['df.plot({ x: "L", y: "costRate", color: "t_s" })', /t_s = 10 s/],
  ['df.costRate.plot({ kind: "histogram" })', /Count/],
  ['plot(df, { x: "L", y: "t_s", z: "costRate" })', /Cost \(\$\/h\)/],
  ['({ data: [{ x: df.L, y: df.costRate, mode: "markers" }], layout: { title: { text: "By hand" } } })', /By hand/],
];

test("first attempts in a blank notebook work, or say in a few lines what to type", async () => {
  file("notebooks/blank.ipynb", notebookOf(""));
  const { page, problems } = await isolatedPage(browser, address.origin, { viewport: { width: 1280, height: 9000 } });
  await page.goto(`${address.origin}/lab/workspaces/blank/tree/notebooks/blank.ipynb${address.search}`);
  await page.getByText(/TypeScript \(sampling-plan\) \| Idle/).waitFor({ timeout: 120_000 });
  const cells = page.locator(".jp-CodeCell");
  for (const [i, [code, expected]] of FIRST_ATTEMPTS.entries()) {
    await cells.nth(i).locator(".cm-content").fill(code);
    await page.keyboard.press("Shift+Enter");
    await expect.poll(() => outputOf(cells.nth(i)), { timeout: 30_000, message: code }).toMatch(expected);
    // A cell that is sent before a failure's reply is aborted, as Jupyter specifies.
    await page.getByText(/TypeScript \(sampling-plan\) \| Idle/).waitFor();
    await expect.poll(() => cells.nth(i).locator(".jp-InputPrompt").innerText()).not.toContain("*");
  }
  for (const code of [
    'import * as mj from "mathjs"; mj.matrix([[1, 2], [3, 4]])',
    'import { show as say } from "sampling-plan/notebook"; say("So $$\\\\lambda_1^2$$")',
  ]) {
    const before = await page.locator("mjx-container").count();
    await cells.last().locator(".cm-content").fill(code);
    await page.keyboard.press("Shift+Enter");
    await expect.poll(() => page.locator("mjx-container").count(), { timeout: 30_000, message: code }).toBe(before + 1);
  }
  const last = cells.last().locator(".cm-content");
  await last.fill('sweep(line, { "machines.painting.shif');
  await page.keyboard.press("Tab");
  await page.locator(".jp-Completer-item", { hasText: "machines.painting.shiftRate" }).first().click();
  await expect.poll(() => last.innerText(), { timeout: 30_000 }).toBe('sweep(line, { "machines.painting.shiftRate');
  expect([await page.locator(".js-plotly-plot").count(), problems]).toEqual([4, []]);
  if (process.env.SCREENSHOTS) await page.screenshot({ path: resolve(process.env.SCREENSHOTS, "lab-blank.png") });
  await page.close();
});

test("Shift+Enter in a control runs the next cell, and leaves the controls as they are", async () => {
  const cells = [
    'import { asPublished, paperExample as line } from "sampling-plan"; import { explore, interact } from "sampling-plan/notebook"; interact(line, { C_LP: [1, 7] }, { ...asPublished, sliders: ["C_NC"], formulas: ["Sc"], columns: ["LRCR"] });',
    "explore(line, asPublished);",
    "6 * 7",
  ];
  file("notebooks/keys.ipynb", notebookOf(...cells));
  const { page, problems } = await isolatedPage(browser, address.origin);
  await page.goto(`${address.origin}/lab/workspaces/keys/tree/notebooks/keys.ipynb${address.search}`);
  await page.getByText(/TypeScript \(sampling-plan\) \| Idle/).waitFor({ timeout: 120_000 });
  await page.locator(".jp-CodeCell .cm-content").first().press("Shift+Enter");
  const [live, explorer] = [page.locator(".sp-interact"), page.locator(".sp-explorer")];
  const [start] = await settled(live);
  expect((await rewrite(live, "Sc", "2 * Sc"))[0].costRate).toBeGreaterThan(start.costRate);
  await slider(live, "C_NC").click();
  const moved = await settled(live);
  await page.keyboard.press("Shift+Enter");
  await settled(explorer);
  await box(explorer, "limits.maxTimeToSignal").fill("4");
  await page.keyboard.press("Shift+Enter");
  await expect.poll(() => outputOf(page.locator(".jp-CodeCell").nth(2)), { timeout: 30_000 }).toBe("42");
  expect([await settled(live), await box(explorer, "limits.maxTimeToSignal").inputValue()]).toEqual([moved, "4"]);
  expect(problems).toEqual([]);
  await page.close();
});

/** Edits as a reader might type them. Tab is pressed at each "⇥", and the name after it is chosen. */
const EDITS = [
  ['optimize(line, { model: editModel("paper-model-1", { FA⇥FAc⇥: "FAc * (1 + Qin * alp⇥alpha⇥)" }) })', /best found/],
  ['editModel("exact", { MN2: "expected(f(t) = expm⇥expm1⇥(t / (5 * gam⇥gamma2⇥)))" })', /MN2\s+\(18\)/],
  ['evaluate(line, plan, { model: editModel("exact", { St: ({ St, N }) => St / Math.sqrt(N) }) })', /Edited model/],
  [
    'const fined = editModel("paper-model-1", { CC: "CC + fine * max(0, AT⇥ATS⇥ - 2)" }, { define: { fine: 90 } }); await sweep(line, { fine: [0, 900] }, { model: fined })',
    /900\s+optimal/,
  ],
  [
    'simulate(line, plan, { model: editModel("exact", { lambda2: "ag⇥age⇥ / 700", alar⇥alarm⇥: "x2 == 2 ? 1 : alarm" }, { lev⇥levels⇥: { x2: 2 } }) })',
    /10,000 simulated cycles/,
  ],
  ['optimize(line, { ...asPublished, maximize: "PRe⇥PReff⇥", subjectTo: ["LR⇥LRCR⇥ <= 160"] })', /highest PReff found/],
];

test("a model can be edited from a blank notebook, by completion and help", async () => {
  const imports =
    'import { asPublished, editModel, evaluate, optimize, paperExample as line, simulate, sweep } from "sampling-plan";';
  file("notebooks/edits.ipynb", notebookOf(`${imports} const plan = { N: 5, r: 1, h: 0.428 }; 1`));
  const { page, problems } = await isolatedPage(browser, address.origin, { viewport: { width: 1280, height: 4000 } });
  await page.goto(`${address.origin}/lab/workspaces/edits/tree/notebooks/edits.ipynb${address.search}`);
  await page.getByText(/TypeScript \(sampling-plan\) \| Idle/).waitFor({ timeout: 120_000 });
  const cells = page.locator(".jp-CodeCell");
  await cells.first().locator(".cm-content").click();
  for (const [i, [code, expected]] of [["", /^1/], ...EDITS].entries()) {
    const editor = cells.nth(i).locator(".cm-content");
    for (const [k, part] of code.split("⇥").entries()) {
      await editor.focus();
      if (k % 2 === 0) await page.keyboard.insertText(part);
      else {
        // Now and then a Tab that follows the typing at once opens no list, so it is pressed again, as a user would.
        const typed = await editor.innerText();
        const complete = async () => {
          if ((await editor.innerText()) !== typed) await editor.fill(typed);
          await page.keyboard.press("Tab");
          await page.locator(".jp-Completer-item:visible", { hasText: part }).first().click({ timeout: 10_000 });
        };
        await complete().catch(complete).catch(complete);
        await expect.poll(() => editor.innerText()).toMatch(new RegExp(`${part}$`));
      }
    }
    await page.keyboard.press("Shift+Enter");
    await expect.poll(() => outputOf(cells.nth(i)), { timeout: 30_000, message: code }).toMatch(expected);
  }
  await cells.last().locator(".cm-content").fill('editModel("exact", { CNC');
  await page.keyboard.press("Shift+Tab");
  await page.locator(".jp-Tooltip", { hasText: "CNC = C_NC * (NCP - V)" }).waitFor();
  if (process.env.SCREENSHOTS) await page.screenshot({ path: resolve(process.env.SCREENSHOTS, "lab-edits.png") });
  expect(problems).toEqual([]);
  await page.close();
});

test.each([true, false])("JupyterLab's own HTML export is readable, sanitised: %s", async (sanitised) => {
  const { page } = await isolatedPage(browser, address.origin);
  const url = `${address.origin}/nbconvert/html/notebooks/5-what-if.ipynb${address.search}&sanitize_html=${sanitised}`;
  await page.setContent(await (await fetch(url)).text());
  expect(await page.locator("h1").innerText()).toMatch(/^5. What if/);
  expect(await page.locator("body").innerText()).not.toMatch(/<\/?(?:style|script|img|p|th)\b|base64|font:14px/);
  const widths = await page.locator(".sp img").evaluateAll((images) => images.map((image) => image.naturalWidth));
  expect(widths.length).toBeGreaterThan(8);
  expect(Math.min(...widths)).toBeGreaterThan(500);
  expect(await page.locator(".sp th", { hasText: "costRate" }).count()).toBeGreaterThan(3);
  if (sanitised) expect(await page.locator(".sp script").count()).toBe(0);
  if (process.env.SCREENSHOTS)
    await page.screenshot({ path: resolve(process.env.SCREENSHOTS, `export-${sanitised}.png`), fullPage: true });
  await page.close();
});

test("a sanitised export's formulas read correctly", async () => {
  const { page } = await isolatedPage(browser, address.origin);
  const url = `${address.origin}/nbconvert/html/notebooks/1-model.ipynb${address.search}&sanitize_html=true`;
  await page.setContent(await (await fetch(url)).text());
  expect(await formulaOfARL0(page).innerText()).toBe("1 / α");
  await page.close();
});

test("nbconvert's own sanitiser leaves a formula on one line, and prints no MathML", () => {
  const script = "import sys; from nbconvert.filters import clean_html; print(clean_html(sys.argv[1]))";
  const { stdout } = python(script, formulaHtml(["divide", 1, "alpha"]));
  expect(stdout.replace(/<[^>]*>|&lt;\/?style&gt;/g, "")).toBe("1 / α\n");
});

test("it stops on an interrupt, having written nothing to the home folder", async () => {
  server.child.kill("SIGINT");
  expect((await server.done).code).toBe(0);
  await expect(fetch(address.origin)).rejects.toThrow();
  expect(inHome()).toEqual(homeBefore);
  expect(server.output.stderr).not.toMatch(/cell id/i);
});

test("the JupyterLab that was installed has a working pip, and does not outlive a killed `lab`", async () => {
  const pip = file(".sampling-plan/venv/bin/pip");
  // There is none if the machine has a JupyterLab of its own.
  if (server.output.stdout.includes("Installing JupyterLab"))
    expect(execFileSync(pip, ["--version"], { encoding: "utf8" })).toMatch(/^pip /);
  const second = cli(["lab", "--no-browser"], { cwd: folder, env: { ...process.env, HOME: file("home") } });
  const origin = await vi.waitUntil(() => /http:\/\/127\.0\.0\.1:\d+/.exec(second.output.stderr)?.[0], {
    timeout: 60_000,
  });
  await vi.waitUntil(() => fetch(`${origin}/api`).catch(() => false), { timeout: 30_000 });
  second.child.kill("SIGKILL");
  await second.done; // The server shares its output, which closes when both have gone.
  await expect(fetch(origin)).rejects.toThrow();
});
