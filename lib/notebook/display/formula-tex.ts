// Typesets a formula in the paper's symbols, by walking the very tree that is computed.

import type { Edit } from "../../core/model/edits/edited-model";
import { type Call, namesIn, type Tree } from "../../core/model/edits/tree";
import { ENTRIES, SPELLINGS } from "../../core/model/quantities";
import { ATOM, BOTH, CHOICE, COMPARISON, INFIX, POWER, PRODUCT, SUM } from "./formula-text";
import { mathHtml } from "./mathml";

const GREEK: Readonly<Record<string, string>> = { α: "alpha", β: "beta", γ: "gamma", θ: "theta", λ: "lambda" };

/** A name as the paper prints it. A name of the user's own is set upright. */
export function symbolTex(name: string): string {
  const input = name
    .replace(/^(lambda|theta|gamma)(?=\d)/, (word) => Object.keys(GREEK).find((letter) => GREEK[letter] === word)!)
    .replace(/^([gpλθγ])(\d+)$/, "$1_$2");
  const symbol = ENTRIES.get(name)?.[0] ?? input;
  if (!ENTRIES.has(name) && !/^(?:\p{L}|[CP]RT)(?:_\w+)?$/u.test(symbol))
    return `\\text{${name.replace(/[_$]/g, "\\$&")}}`;
  const tex = symbol
    .replace(/_(\w+)/, (_, subscript: string) => `_{${subscript.replaceAll("_", "\\_")}}`)
    .replace(/[A-Za-z]{2,}/g, "\\mathit{$&}")
    .replace(/[αβγθλ]/, (letter) => `\\${GREEK[letter]} `)
    .replace("−", "-");
  return name.startsWith("power") ? `(${tex})` : tex;
}

/** Gives an operand's TeX, in brackets if it is looser than `least`. */
type Operand = (least?: number) => string;
type Notation = readonly [precedence: number, write: (...operands: Operand[]) => string];

const binomialSum = (from: string, to: string, factor: string, N: Operand, p: Operand): string =>
  `\\sum_{d=${from}}^{${to}} ${factor}\\binom{${N()}}{d} {${p(ATOM)}}^d (1-${p(PRODUCT)})^{${N(SUM)}-d}`;
const shiftOrder = (x: Operand, y: Operand): string =>
  `\\mid s<s'<1]_{s \\sim \\mathrm{Exp}(${x()}),\\, s' \\sim \\mathrm{Exp}(${y()})}`;

/** The operations with a notation of their own. Those after `expected` are the helpers of the paper's definitions. */
const NOTATIONS = new Map(
  Object.entries<Notation>({
    divide: [PRODUCT, (x, y) => `\\frac{${x()}}{${y()}}`],
    pow: [POWER, (x, y) => `{${x(ATOM)}}^{${y()}}`],
    unaryMinus: [SUM, (x) => `-${x(PRODUCT)}`],
    not: [BOTH, (x) => `\\neg ${x(ATOM)}`],
    mod: [COMPARISON, (x, y) => `${x(POWER)} \\bmod ${y(POWER)}`],
    factorial: [POWER, (x) => `${x(ATOM)}!`],
    if: [CHOICE, (c, x, y) => `\\begin{cases}${x()} & \\text{if } ${c()} \\\\ ${y()} & \\text{otherwise}\\end{cases}`],
    abs: [ATOM, (x) => `\\left|${x()}\\right|`],
    sqrt: [POWER, (x) => `\\sqrt{${x()}}`],
    floor: [ATOM, (x) => `\\left\\lfloor ${x()}\\right\\rfloor`],
    ceil: [ATOM, (x) => `\\left\\lceil ${x()}\\right\\rceil`],
    log: [POWER, (x, base) => `${base ? `\\log_{${base()}}` : "\\ln"}\\left(${x()}\\right)`],
    exp: [POWER, (x) => `e^{${x()}}`],
    expm1: [SUM, (x) => `e^{${x()}}-1`],
    combinations: [ATOM, (n, k) => `\\binom{${n()}}{${k()}}`],
    ln: [POWER, (x) => `\\ln\\left(${x()}\\right)`],
    normalCdf: [POWER, (z) => `\\Phi\\left(${z()}\\right)`],
    sum: [SUM, (d, f, from, to) => `\\sum_{${d()}=${from()}}^{${to()}} ${f(PRODUCT)}`],
    expected: [SUM, (t, f) => `\\sum_{j=1}^{j_{\\mathit{max}}} P(G=jh)\\left[${f()}\\right]_{${t()}=jh}`],
    either: [SUM, (x, y) => `1-(1-${x(PRODUCT)})(1-${y(PRODUCT)})`],
    shifted: [ATOM, (_, __, outOfControl) => outOfControl(ATOM)],
    F: [SUM, (λ, h) => `1-e^{-${λ(PRODUCT)} ${h(PRODUCT)}}`],
    oneLess: [SUM, (β) => `1-${β(PRODUCT)}`],
    shiftPosition: [SUM, (x) => `\\frac{1}{${x()}}-\\frac{1}{e^{${x()}}-1}`],
    "binomialTails.atMost": [SUM, (N, r, p) => binomialSum("0", r(), "", N, p)],
    "binomialTails.above": [SUM, (N, r, p) => binomialSum(`${r(SUM)}+1`, N(), "", N, p)],
    "rejectedPerUnit.a": [PRODUCT, (N, r, p) => binomialSum(`${r(SUM)}+1`, N(), `\\frac{d}{${N()}}`, N, p)],
    "rejectedPerUnit.b": [PRODUCT, (N, r, p) => binomialSum("0", r(), `\\frac{d}{${N()}}`, N, p)],
    "doubleShift.probability": [PRODUCT, (x, y) => `\\int_0^1 ${x()}\\,e^{-${x()} s}(e^{-${y()} s}-e^{-${y()}})\\,ds`],
    "doubleShift.first": [ATOM, (x, y) => `E[s ${shiftOrder(x, y)}`],
    "doubleShift.second": [ATOM, (x, y) => `E[s' ${shiftOrder(x, y)}`],
  }),
);

const CONSTANTS = new Map([
  [Math.E, "e"],
  [Math.PI, "\\pi "],
  [Infinity, "\\infty "],
]);

function numberNotation(value: number): Notation {
  const tex = CONSTANTS.get(value) ?? String(value).replace(/e\+?(.*)/, " \\times 10^{$1}");
  return [value < 0 ? SUM : tex.includes("^") ? PRODUCT : ATOM, () => tex];
}

function notationOf(tree: Tree): Notation {
  if (typeof tree === "number" || tree === "Infinity") return numberNotation(Number(tree));
  // The space keeps a first letter from joining the command before it.
  if (typeof tree === "string") return [ATOM, () => ` ${symbolTex(tree)}`];
  const [name] = tree;
  const [precedence, , sign] = INFIX.get(name) ?? [];
  const call = (...operands: Operand[]): string =>
    `\\operatorname{${name}}\\left(${operands.map((operand) => operand()).join(", ")}\\right)`;
  if (NOTATIONS.has(name) || !precedence) return NOTATIONS.get(name) ?? [POWER, call];
  // A comparison of comparisons is no chain, and a product of products needs no brackets.
  const [left, right] = [precedence + Number(precedence === COMPARISON), precedence + Number(name !== "multiply")];
  return [precedence, (x, y) => `${x(left)} ${sign} ${y(right)}`];
}

const startsNegative = ([name, first]: Call): boolean =>
  name === "multiply" && typeof first === "object" && first[0] === "unaryMinus";

/** A formula as TeX. `least` is the precedence that its place asks for. */
export function formulaTex(tree: Tree, least: number = CHOICE): string {
  // The sign of a product's first factor is that of the product, and needs no brackets.
  if (typeof tree === "object" && startsNegative(tree))
    return formulaTex(["unaryMinus", ["multiply", (tree[1] as Call)[1], tree[2]]], least);
  // A function of one variable gives its caller two operands: the variable and the body.
  const operands = (typeof tree === "object" ? tree.slice(1) : []).flatMap((operand) =>
    typeof operand === "object" && operand[0] === "function" ? operand.slice(1) : [operand],
  );
  const [precedence, write] = notationOf(tree);
  const tex = write(...operands.map((operand) => (place?: number) => formulaTex(operand, place)));
  return precedence < least ? `\\left(${tex}\\right)` : tex;
}

/** One of the parts between which a long formula can be broken. Its TeX starts with the operator that joins it to the part before. */
export interface Piece {
  readonly tree: Tree;
  readonly tex: string;
}

/** A formula's outermost terms, and the factors of each. `least` is the precedence that its place asks for. */
export function piecesOf(tree: Tree, least: number = CHOICE): Piece[] {
  const [precedence, , sign] = (typeof tree === "object" && tree[0] !== "divide" && INFIX.get(tree[0])) || [];
  if (typeof tree !== "object" || !precedence || precedence < Math.max(least, SUM) || startsNegative(tree))
    return [{ tree, tex: formulaTex(tree, least) }];
  const [first, ...rest] = piecesOf(tree[2], PRODUCT);
  return [...piecesOf(tree[1], precedence), { ...first, tex: `{}${sign} ${first.tex}` }, ...rest];
}

/** A formula as HTML. */
export const formulaHtml = (tree: Tree): string =>
  piecesOf(tree)
    .map(({ tex }) => mathHtml(tex))
    .join("");

type Named = Pick<Edit, "name" | "formula">;

/** The sign between a name and its edit. It is an arrow if the edit reads the original, since the two sides are then not equal. */
export const signTex = ({ name, formula }: Named): string =>
  namesIn(formula).some((other) => other === name || SPELLINGS.get(other) === name) ? "\\leftarrow" : "=";

/** A name with its formula, as HTML. The formula must not be a function. */
export const editHtml = (edit: Named): string =>
  `${mathHtml(`${symbolTex(edit.name)} ${signTex(edit)} {}`)}${formulaHtml(edit.formula as Tree)}`;
