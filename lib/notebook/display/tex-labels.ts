// Labels such as $\lambda_1$, in the plain signs and tags that Plotly draws. It would need MathJax for TeX itself.

import type { Figure } from "./figure";

/** What follows a currency sign and never opens a formula, as in "$/h", "($)" and "$5 per unit". */
const AFTER_CURRENCY = String.raw`[\s/)\],;:]|\.(?!\d)|\d[\d.,]*[km]?[ /,)][^$\\]*?\b(?<![_^{])[a-z]{2}`;
/** A formula is one letter, or has a command or an index in it. */
const TEX = new RegExp(String.raw`\$(?!${AFTER_CURRENCY})([a-z]|[^$]*[\\_^][^$]*)(?<![\s([])\$(?![\d/])`, "gi");
const SMALL = {
  sub: ["0123456789+−=()aeoxhklmnpstijruv", "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₒₓₕₖₗₘₙₚₛₜᵢⱼᵣᵤᵥ"],
  sup: ["0123456789+−=()ni′∗", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱ′*"],
};

/** KaTeX's own tree of MathML, which holds every sign as text. */
interface MathNode {
  readonly type?: string;
  readonly text?: string;
  readonly children?: readonly MathNode[];
}

/** The text of a MathML node. `hasTags` is false for a figure's title, which is plain text. */
function wordsOf({ type, text = "", children = [] }: MathNode, hasTags: boolean): string {
  const parts = children.map((child) => wordsOf(child, hasTags));
  const small = (tag: keyof typeof SMALL, part: string): string => {
    const signs = [...part].map((sign) => SMALL[tag][1][SMALL[tag][0].indexOf(sign)]);
    return signs.every(Boolean)
      ? signs.join("")
      : hasTags
        ? `<${tag}>${part}</${tag}>`
        : `${tag === "sub" ? "_" : "^"}${part}`;
  };
  if (type === "annotation") return "";
  if (type === "msub" || type === "msup") return parts[0] + small(type === "msub" ? "sub" : "sup", parts[1]);
  if (type === "msubsup") return parts[0] + small("sub", parts[1]) + small("sup", parts[2]);
  if (type === "mfrac") return parts.map((part) => (/[+−/]/.test(part) ? `(${part})` : part)).join("/");
  if (type === "msqrt") return `√(${parts.join("")})`;
  if (type === "mover")
    return parts[0] + ({ "^": "\u0302", ˉ: "\u0304", "‾": "\u0304", "~": "\u0303" }[parts[1]] ?? parts[1]);
  const sign =
    (hasTags ? text.replaceAll("&", "&amp;").replaceAll("<", "&lt;") : text).replace(/[\u2061-\u2064]/g, "") +
    parts.join("");
  return type === "mo" && /^[=≤≥≈]$/.test(sign) ? ` ${sign} ` : sign;
}

function typeset(text: string, hasTags: boolean): string {
  return text.replace(TEX, (whole, tex: string) => {
    const { __renderToDomTree } = require("katex") as { __renderToDomTree(tex: string, options: object): MathNode };
    try {
      const source = hasTags ? tex.replaceAll("&lt;", "<").replaceAll("&gt;", ">").replaceAll("<br>", " ") : tex;
      return wordsOf(__renderToDomTree(source, { output: "mathml", strict: false }), hasTags);
    } catch {
      return whole; // The text was not TeX after all.
    }
  });
}

/** A figure as plain data, with its labels typeset. A series is what a pandas user gives for x or y. */
export function plainFigure(figure: Figure): Figure {
  function plainly(
    this: Record<string, { $isSeries?: boolean; values?: unknown }>,
    key: string,
    value: unknown,
  ): unknown {
    if (this[key]?.$isSeries) return this[key].values;
    if (typeof value === "string") return value.includes("$") ? typeset(value, (this as unknown) !== figure) : value;
    // JSON would turn a typed array into an object.
    return ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;
  }
  return JSON.parse(JSON.stringify(figure, plainly));
}
