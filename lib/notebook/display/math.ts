// mathjs's values as TeX. They are known by their shape, since a cell may have its own copy of mathjs.

import { typed } from "./format";

interface MathValue {
  readonly isNode?: boolean;
  readonly isMatrix?: boolean;
  readonly isUnit?: boolean;
  readonly isFraction?: boolean;
  readonly isComplex?: boolean;
  readonly isBigNumber?: boolean;
  toTex(): string;
  toArray(): unknown[];
  toFraction(): string;
  size(): number[];
  format(digits: number): string;
}

const MOST_CELLS = 16;

const numberTex = (text: string): string =>
  text.replace(/e\+?(-?\d+)/g, " \\times 10^{$1}").replace(/Infinity/g, "\\infty");

function matrixTex(matrix: MathValue): string | undefined {
  const size = matrix.size();
  if (size.length > 2 || size.includes(0) || size[0] * (size[1] ?? 1) > 1e6) return undefined;
  // A large matrix shows its corners.
  const ends = <T>(items: readonly T[], gap: T): readonly T[] =>
    items.length > MOST_CELLS ? [...items.slice(0, 6), gap, ...items.slice(-6)] : items;
  const rows = ends<unknown>(matrix.toArray(), undefined).map((row) =>
    row === undefined
      ? "\\vdots"
      : ends<unknown>([row].flat(), undefined)
          .map((cell) => (cell === undefined ? "\\cdots" : cellTex(cell)))
          .join(" & "),
  );
  return `\\begin{bmatrix}${rows.join(" \\\\ ")}\\end{bmatrix}`;
}

const cellTex = (cell: unknown): string =>
  typeof cell === "number"
    ? numberTex(typed(cell, 6))
    : (texOf(cell) ?? `\\text{${String(cell).replace(/[^\p{L}\d .,-]/gu, " ")}}`);

/** A mathjs value as TeX, or `undefined` for any other value. */
export function texOf(value: unknown): string | undefined {
  const math = (typeof value === "object" && value ? value : {}) as MathValue;
  if (math.isNode === true) return math.toTex();
  if (math.isMatrix === true) return matrixTex(math);
  if (math.isFraction === true) return math.toFraction().replace(/(\d+)\/(\d+)/, "\\frac{$1}{$2}");
  if (math.isComplex === true) return numberTex(math.format(6));
  if (math.isBigNumber === true) return numberTex(String(math));
  if (math.isUnit !== true) return undefined;
  const [, amount = "", unit] = /^(-?[\d.]+(?:e[+-]?\d+)?)? ?(.*)$/.exec(math.format(6))!;
  const signs = unit
    .replace(/\^(-?[\d.]+)/g, "^{$1}")
    .replaceAll(" / ", "/")
    .replaceAll(" ", "\\,");
  return `${numberTex(amount)}\\;\\mathrm{${signs}}`;
}
