import { execFileSync } from "node:child_process";
import type { Page } from "playwright-core";

/**
 * Tables and the corners of figures get colours of their own, by which their text is found in the PDF. Nothing moves.
 * Formulas are left out, since their subscripts are rightly smaller than the table.
 */
const MARKS = `
  table, table :not(math, math *, .katex, .katex *) { color: #0000ff !important }
  table :is(math, .katex) { color: #000 }
  .js-plotly-plot .svg-container::before, .js-plotly-plot .svg-container::after { position: absolute; font: 4px/1 sans-serif; color: #ff0000 }
  .js-plotly-plot .svg-container::before { content: "["; top: 0; left: 0 }
  .js-plotly-plot .svg-container::after { content: "]"; bottom: 0; right: 0 }`;

/** Prints a page, and reads the PDF with MuPDF for tables that are too small or too wide, and for figures that are cut. */
export async function printingFaults(page: Page, format: string, path: string): Promise<string[]> {
  await page.addStyleTag({ content: MARKS });
  await page.pdf({ format, path });
  const xml = execFileSync("mutool", ["draw", "-q", "-F", "stext", "-o", "-", path], {
    encoding: "utf8",
    maxBuffer: 1e9,
    stdio: "pipe",
  });
  const faults = new Set<string>();
  for (const [i, sheet] of xml.split("<page ").slice(1).entries()) {
    const corners = sheet.match(/(?<=color="#ff0000"[^>]*c=")[[\]]/g) ?? [];
    if (corners.filter((sign) => sign === "[").length * 2 !== corners.length)
      faults.add(`A figure is cut on page ${i + 1}`);
    for (const [, size] of sheet.matchAll(/size="([\d.]+)">\s*<char [^>]*color="#0000ff"/g))
      if (Number(size) < 8) faults.add(`A table is set at ${Number(size).toFixed(1)} pt on page ${i + 1}`);
  }
  // What lies beyond the margin is not in the PDF at all, so it is sought in the page, at the width of the text on A4.
  const screen = page.viewportSize()!;
  await page.emulateMedia({ media: "print" });
  await page.setViewportSize({ width: 673, height: 900 });
  const clipped = await page
    .locator("table")
    .evaluateAll((all) => all.filter((table) => table.scrollWidth > 673).map(({ innerText }) => innerText));
  for (const text of clipped) faults.add(`A table is too wide: ${text.slice(0, 50)}`);
  await page.emulateMedia({ media: null });
  await page.setViewportSize(screen);
  if (!xml.includes('color="#0000ff"')) faults.add("No table was found");
  return [...faults];
}
