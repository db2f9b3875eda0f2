// The build bundles this file with the packages' builds for browsers, which read no files of their own.

import Document from "pdfkit";

/** Turns an SVG into a PDF. `fonts` are the plain and the bold one. */
export function pdfOf(svg: string, title: string, fonts: readonly Buffer[]): Promise<Uint8Array> {
  const [width, height] = ["width", "height"].map(
    (name) => 0.75 * Number(new RegExp(` ${name}="([\\d.]+)"`).exec(svg)![1]),
  );
  const document = new Document({ size: [width, height], margin: 0, font: "", info: { Title: title } });
  const bytes = (require("pdfkit/output") as { toBytes(of: unknown): Promise<Uint8Array> }).toBytes(document);
  const options = {
    width,
    height,
    fontCallback: (_: string, bold: boolean) => fonts[Number(bold)],
    warningCallback() {},
  };
  (require("svg-to-pdfkit") as (...parameters: unknown[]) => void)(document, svg, 0, 0, options);
  document.end();
  return bytes;
}

/** The signs for which a font has no glyph. */
export function signsLacking(font: Buffer, signs: readonly string[]): string[] {
  const fontkit = require("fontkit") as { create(from: Buffer): { hasGlyphForCodePoint(code: number): boolean } };
  const opened = fontkit.create(font);
  return signs.filter((sign) => !opened.hasGlyphForCodePoint(sign.codePointAt(0)!));
}
