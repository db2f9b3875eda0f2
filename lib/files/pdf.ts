// The build bundles this file, which makes PDFKit and its fonts' tools a tenth of their installed size.

import { buffer } from "node:stream/consumers";

// Its ES module would not survive bundling as CommonJS.
const Document = require("pdfkit") as typeof import("pdfkit");

/** `fonts` are the paths of the plain and the bold one. */
export function pdfOf(svg: string, title: string, fonts: readonly string[]): Promise<Uint8Array> {
  const [width, height] = ["width", "height"].map(
    (name) => 0.75 * Number(new RegExp(` ${name}="([\\d.]+)"`).exec(svg)![1]),
  );
  const document = new Document({ size: [width, height], margin: 0, font: fonts[0], info: { Title: title } });
  const options = {
    width,
    height,
    fontCallback: (_: string, bold: boolean) => fonts[Number(bold)],
    warningCallback() {},
  };
  (require("svg-to-pdfkit") as (...parameters: unknown[]) => void)(document, svg, 0, 0, options);
  document.end();
  return buffer(document);
}

export function signsLacking(path: string, signs: readonly string[]): string[] {
  const fontkit = require("fontkit") as { openSync(path: string): { hasGlyphForCodePoint(code: number): boolean } };
  const font = fontkit.openSync(path);
  return signs.filter((sign) => !font.hasGlyphForCodePoint(sign.codePointAt(0)!));
}
