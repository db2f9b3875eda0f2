import { existsSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium, type Locator, type Page } from "playwright-core";
import { exportNotebook } from "#lib/notebook/export/pages";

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
export const box = (explorer: Locator, name: string): Locator => explorer.locator(`input[type=text][name="${name}"]`);

/** What the explorer shows once it has caught up. */
export async function settled(explorer: Locator) {
  await explorer.and(explorer.page().locator('[aria-busy="false"]')).waitFor({ timeout: 120_000 });
  return JSON.parse((await explorer.getAttribute("data-result"))!);
}

/** Writes the exported page of a notebook whose one cell has these outputs. */
export function writePage(path: string, bundles: readonly object[]): void {
  const outputs = bundles.map((data) => ({ output_type: "display_data", data }));
  const notebook = { cells: [{ cell_type: "code", source: "outputs", outputs }] };
  writeFileSync(path, exportNotebook({ name: "page", title: "" }, notebook).get("page.html"));
}

/** How opaque each of some elements looks, with all that holds it. */
export const opacities = (elements: Locator): Promise<number[]> =>
  elements.evaluateAll((all) =>
    all.map((first) => {
      let opacity = 1;
      for (let node = first; node; node = node.parentElement) opacity *= Number(getComputedStyle(node).opacity);
      return opacity;
    }),
  );

/** The problems that are shown under an output's controls, by the controls' names. */
export const faults = (output: Locator): Promise<Record<string, string>> =>
  output
    .locator(".sp-fault:not(:empty)")
    .evaluateAll((lines) =>
      Object.fromEntries(lines.map((line) => [line.parentElement.querySelector("[name]").name, line.textContent])),
    );

export const formula = (output: Locator, name: string): Locator =>
  output.getByRole("textbox", { name: new RegExp(`^${name}: (?!.*as a number)`) });

/** Types a formula in its box and presses Enter. It gives what the output then shows. */
export async function rewrite(output: Locator, name: string, text: string) {
  await formula(output, name).fill(text);
  await formula(output, name).press("Enter");
  return settled(output);
}
