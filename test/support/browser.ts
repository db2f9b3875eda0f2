import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium, type Locator, type Page } from "playwright-core";

/** CHROMIUM may name the browser's program; otherwise it is looked for on the PATH. */
export function launch(): Promise<Browser> {
  const onPath = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) =>
      ["chromium", "chromium-browser", "google-chrome", "chrome.exe"].map((name) => join(folder, name)),
    );
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!executablePath) throw new Error("Install Chromium, or set CHROMIUM to the path of Chrome.");
  return chromium.launch({
    executablePath,
    args: ["--disable-background-networking", "--disable-component-update", "--disable-quic"],
  });
}

/** A page that can reach only what starts with `allowed`. Its errors, and any other request, go in `problems`. */
export async function isolatedPage(
  browser: Browser,
  allowed: string,
  options: Parameters<Browser["newPage"]>[0] = {},
): Promise<{ page: Page; problems: string[] }> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, ...options });
  const problems: string[] = [];
  page.on("pageerror", (error) => problems.push(error.message));
  await page.route(
    (url) => !url.href.startsWith(allowed) && !/^(?:blob|data):$/.test(url.protocol),
    (route) => (problems.push(`Requested ${route.request().url()}`), route.abort()),
  );
  return { page, problems };
}

export const slider = (explorer: Locator, name: string): Locator =>
  explorer.locator(`input[type=range][name="${name}"]`);
export const box = (explorer: Locator, name: string): Locator => explorer.locator(`input[type=number][name="${name}"]`);

/** What the explorer shows once it has caught up. */
export async function settled(explorer: Locator) {
  await explorer.and(explorer.page().locator('[aria-busy="false"]')).waitFor({ timeout: 120_000 });
  return JSON.parse((await explorer.getAttribute("data-result"))!);
}
