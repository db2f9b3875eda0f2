// Real JupyterLab, started as a user starts it, in a fresh workspace with a home folder of its own.

import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { isolatedPage, launch } from "../support/browser";
import { scratch } from "../support/check";
import { cli, linkPackage } from "../support/commands";
import { expectSliderAgreesWithNode } from "../support/explorer-checks";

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

test("the server wants its token", async () => {
  expect((await fetch(`${address.origin}/api/contents`)).status).toBe(403);
  expect((await fetch(`${address.origin}/api/contents${address.search}`)).status).toBe(200);
});

test.each(readdirSync("notebooks").filter((name) => name.endsWith(".ipynb")))(
  "%s shows still images, then runs with live figures and no error",
  async (name) => {
    // Tall enough for JupyterLab to keep every cell in view.
    const { page, problems } = await isolatedPage(browser, address.origin, {
      viewport: { width: 1280, height: 16_000 },
    });
    await page.goto(`${address.origin}/lab/workspaces/w${name[0]}/tree/notebooks/${name}${address.search}`);
    await page.locator(".sp img").first().waitFor();
    await page.getByText(/TypeScript \(sampling-plan\) \| Idle/).waitFor({ timeout: 120_000 });
    await page.getByRole("menuitem", { name: "Run", exact: true }).click();
    await page.getByRole("menuitem", { name: "Run All Cells", exact: true }).click();

    const saved = readFileSync(`notebooks/${name}`, "utf8");
    const live = () => page.locator(".sp-figure .js-plotly-plot .cartesianlayer").count();
    await expect.poll(live, { timeout: 240_000, interval: 1000 }).toBe(saved.split('class=\\"sp-figure\\"').length - 1);
    await expect.poll(() => page.locator(".jp-InputPrompt", { hasText: "*" }).count(), { timeout: 60_000 }).toBe(0);
    expect(
      await page
        .locator('[data-mime-type="application/vnd.jupyter.stderr"], .sp mjx-container, .Toastify__toast')
        .count(),
    ).toBe(0);
    if (name.includes("what-if")) await expectSliderAgreesWithNode(page.locator(".sp-explorer"));
    expect(problems).toEqual([]);
    if (process.env.SCREENSHOTS) await page.screenshot({ path: resolve(process.env.SCREENSHOTS, `lab-${name}.png`) });
    await page.close();
  },
);

test("it stops on an interrupt, having written nothing to the home folder", async () => {
  server.child.kill("SIGINT");
  expect((await server.done).code).toBe(0);
  await expect(fetch(address.origin)).rejects.toThrow();
  expect(inHome()).toEqual(homeBefore);
});
