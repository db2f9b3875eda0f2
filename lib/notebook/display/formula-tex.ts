// Typesets a definition in the paper's symbols. The TeX is made from the very formula or function that is computed, so the two
// cannot drift apart.

import { type Node, parseFormula } from "../../analysis/formulas";
import { attempt } from "../../core/common/error";
import type { Compiled } from "../../core/model/edits/formula";
import { AUXILIARY, NOTATION } from "../../core/model/paper/notation";
import { escapeHtml } from "./format";

type Source = Omit<Compiled, "compute">;

const GREEK: Readonly<Record<string, string>> = { α: "alpha", β: "beta", γ: "gamma", θ: "theta", λ: "lambda" };
const SYMBOLS = new Map<string, string>(
  Object.entries({ ...NOTATION, ...AUXILIARY }).map(([name, [symbol]]) => [name, symbol]),
);

/** A name as the paper prints it. A name of the user's own is set upright. */
export function symbolTex(name: string): string {
  const input = name
    .replace(/^(lambda|theta|gamma)(?=\d)/, (word) => Object.keys(GREEK).find((letter) => GREEK[letter] === word)!)
    .replace(/^([gpλθγ])(\d+)$/, "$1_$2");
  const symbol = SYMBOLS.get(name) ?? input;
  if (!SYMBOLS.has(name) && !/^(?:\p{L}|[CP]RT)(?:_\w+)?$/u.test(symbol))
    return `\\text{${name.replace(/[_$]/g, "\\$&")}}`;
  const tex = symbol
    .replace(/_(\w+)/, (_, subscript: string) => `_{${subscript.replaceAll("_", "\\_")}}`)
    .replace(/[A-Za-z]{2,}/g, "\\mathit{$&}")
    .replace(/[αβγθλ]/, (letter) => `\\${GREEK[letter]} `)
    .replace("−", "-");
  return name.startsWith("power") ? `(${tex})` : tex;
}

const binomialSum = (from: string, to: string, factor: string, N: string, p: string): string =>
  `\\sum_{d=${from}}^{${to}} ${factor}\\binom{${N}}{d} {${p}}^d (1-${p})^{${N}-d}`;

/** The functions with a notation of their own, given the TeX of their arguments. Most are the helpers of definitions.ts. */
const CALLS = new Map<string, (...tex: string[]) => string>(
  Object.entries({
    exp: (x) => `e^{${x}}`,
    expm1: (x) => `(e^{${x}}-1)`,
    expected: (f) => `\\sum_{j=1}^{j_{\\mathit{max}}} P(G=jh)\\left[${f}\\right]_{t=jh}`,
    either: (x, y) => `1-(1-${x})(1-${y})`,
    shifted: (_, __, outOfControl) => outOfControl,
    F: (λ, h) => `(1-e^{-${λ} ${h}})`,
    oneLess: (β) => `1-${β}`,
    shiftPosition: (x) => `\\left(\\frac{1}{${x}}-\\frac{1}{e^{${x}}-1}\\right)`,
    "binomialTails.atMost": (N, r, p) => binomialSum("0", r, "", N, p),
    "binomialTails.above": (N, r, p) => binomialSum(`${r}+1`, N, "", N, p),
    "rejectedPerUnit.a": (N, r, p) => binomialSum(`${r}+1`, N, `\\frac{d}{${N}}`, N, p),
    "rejectedPerUnit.b": (N, r, p) => binomialSum("0", r, `\\frac{d}{${N}}`, N, p),
    "doubleShift.probability": (x, y) => `\\int_0^1 ${x}\\,e^{-${x} s}(e^{-${y} s}-e^{-${y}})\\,ds`,
    "doubleShift.first": (x, y) => `E[s \\mid s<s'<1]_{s \\sim \\mathrm{Exp}(${x}),\\, s' \\sim \\mathrm{Exp}(${y})}`,
    "doubleShift.second": (x, y) => `E[s' \\mid s<s'<1]_{s \\sim \\mathrm{Exp}(${x}),\\, s' \\sim \\mathrm{Exp}(${y})}`,
  } satisfies Record<string, (...tex: string[]) => string>),
);

const withoutBrackets = (node: Node): Node => (node.type === "ParenthesisNode" ? withoutBrackets(node.content) : node);
const texOf = (node: Node): string => node.toTex({ handler, parenthesis: "auto" });

/** The TeX of the nodes that we set our own way. mathjs sets the others. */
function handler(node: Node): string | undefined {
  if (node.type === "SymbolNode")
    return node.name === "pi" ? "\\pi " : node.name === "Infinity" ? "\\infty " : ` ${symbolTex(node.name)}`;
  if (node.type === "FunctionAssignmentNode") return texOf(node.expr);
  if (node.type === "OperatorNode" && node.fn === "divide")
    return `\\frac{${node.args.map((part) => texOf(withoutBrackets(part))).join("}{")}}`;
  const [call, member] =
    node.type === "AccessorNode" ? [node.object, `.${node.index.dimensions[0].value}`] : [node, ""];
  if (call.type !== "FunctionNode") return undefined;
  const variable = call.name === "expected" ? (call.args[0]?.params?.[0] as string) : undefined;
  const tex = CALLS.get(call.name + member)?.(...call.args.map((part) => texOf(part).replaceAll("\\cdot", "\\,")));
  // The space keeps a first letter from joining the command before it.
  return tex && ` ${variable ? tex.replace(/_\{t=jh\}$/, () => `_{${symbolTex(variable)}=jh}`) : tex}`;
}

/** A function's source as a formula. It parses only if the function is one arithmetical expression. */
export const formulaText = ({ text, isFunction }: Source): string =>
  !isFunction
    ? text
    : text
        .replace(/^\((?:\{[^}]*\})?\)\s*=>\s*/, "")
        .replace(/\(0,\s*[\w$]+\.(\w+)\)/g, "$1")
        .replace(/\(?(\w+)\)?\s*=>/g, "f($1) =")
        .replaceAll("**", "^")
        .replaceAll("Math.", "")
        .replaceAll("===", "==")
        .replace(/\s+/g, " ");

/** The terms of a sum as TeX, each with its sign, so that a long sum can wrap. */
const termsTex = (node: Node): string[] =>
  node.type === "OperatorNode" && node.fn === "add"
    ? [...termsTex(node.args[0]), `{}+${texOf(node.args[1])}`]
    : [texOf(node)];

/** TeX as MathML, which a browser sets with no script or font of ours. */
export function mathHtml(tex: string): string {
  const { renderToString } = require("katex") as { renderToString(tex: string, options: object): string };
  return renderToString(`\\displaystyle ${tex}`, { output: "mathml", strict: false })
    .replace(/<annotation.*<\/annotation>/s, "")
    .replace(/^<span[^>]*>|<\/span>$/g, "");
}

/** A definition as HTML. One that is not plain arithmetic is shown as code. */
export function formulaHtml(source: Source): string {
  const tree = attempt(() => parseFormula(formulaText(source)));
  try {
    if (!(tree instanceof Error) && !(source.isFunction && /=>\s*\{|^function|["'`]/.test(source.text)))
      return termsTex(tree).map(mathHtml).join(" ");
  } catch {
    // KaTeX does not know all that mathjs can write, and the code says the same.
  }
  return `<code>${escapeHtml(source.text)}</code>`;
}
