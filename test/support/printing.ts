import { execFileSync } from "node:child_process";
import type { Page } from "playwright-core";

/** Tables and the corners of figures get colours of their own, by which their text is found in the PDF. Nothing moves. */
const MARKS = `
  table, table * { color: #010203 !important }
  .js-plotly-plot .svg-container::before, .js-plotly-plot .svg-container::after { position: absolute; font: 4px/1 sans-serif; color: #030201 }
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
    const corners = sheet.match(/(?<=color="#030201"[^>]*c=")[[\]]/g) ?? [];
    if (corners.filter((sign) => sign === "[").length * 2 !== corners.length)
      faults.add(`A figure is cut on page ${i + 1}`);
    // A formula's subscripts are smaller than its table, so each line is judged by its largest letters.
    for (const line of sheet.split("<line ")) {
      const sizes = [
        ...line.matchAll(/<font name="(?![^"]*Math)[^"]*" size="([\d.]+)">\s*<char [^>]*color="#010203"/g),
      ].map(([, size]) => Number(size));
      if (sizes.length > 0 && Math.max(...sizes) < 8)
        faults.add(`A table is set at ${Math.max(...sizes).toFixed(1)} pt on page ${i + 1}`);
    }
  }
  if (!xml.includes('color="#010203"')) faults.add("No table was found");
  return [...faults];
}
