// Prepares the text of a formula for mathjs, so that it means what it looks like, also when it is pasted from a paper.

import { quote, SamplingPlanError } from "../core/common/error";
import { FUNCTIONS } from "../core/model/edits/operations";
import { warn } from "./warnings";

const SUPERSCRIPTS = /⁻?[⁰¹²³⁴-⁹]+/g;

/** Each sign of print or of JavaScript, with what mathjs has for it. */
const SIGNS: readonly (readonly [RegExp, string])[] = [
  [/[×·⋅∙∗]/g, "*"],
  [/[÷∕]/g, "/"],
  [/[−–]/g, "-"],
  [/[≤⩽]/g, "<="],
  [/[≥⩾]/g, ">="],
  [/≠|!==/g, "!="],
  [/===/g, "=="],
  [/&&/g, " and "],
  [/\|\|/g, " or "],
  [/∞/g, " Infinity "],
  // The paper writes E[G] where a formula has G.
  [/(?<![\p{L}\w])E\[\s*(\p{L}[\p{L}\w]*)\s*\]/gu, " $1 "],
  // mathjs would take the word after a percentage for the right side of a remainder.
  [/(?<![\p{L}\w.])([\d.]+ ?%)(?= ?(?:and|or)\b)/gu, "($1)"],
];

/** Square and curly brackets as round ones. After a name they start a factor, unless that is a function's name. */
function withRoundBrackets(text: string): string {
  const [index, name, number] = /(\p{L}[\p{L}\w]*)\[(\d+)\]/u.exec(text) ?? [];
  if (index)
    throw new SamplingPlanError(`${quote(index)} is not arithmetic. Write ${name}${number}, or ${name} * ${number}.`);
  const isCall = (word: string): boolean =>
    Object.hasOwn(FUNCTIONS, word) || /^(?:and|or|not|sum|expected)$/.test(word);
  return text
    .replace(/(\p{L}[\p{L}\w]*) ?(?=[[{])/gu, (all, word) => (isCall(word) ? all : `${word} * `))
    .replace(/[[{]/g, "(")
    .replace(/[\]}]/g, ")");
}

/** Throws where mathjs would take a percentage for a remainder, and warns where it may be either. */
function checkPercentSigns(text: string): void {
  const signs = /((?:[\d.]+e[+-])?[\p{L}\w.]* ?)%(?=( ?\+| ?- ?| ?[\p{L}\w(.]))/gu;
  for (const { 1: before, 2: after } of text.matchAll(signs)) {
    const number = /^[\d.]+(?:e[+-]?\d+)?$/.test(before) ? Number(before) : undefined;
    if (number === undefined ? !/\+|- /.test(after) : /\d$/.test(after)) continue;
    const share = number === undefined ? "x / 100" : Number((number / 100).toPrecision(15));
    const message = `${quote(`${before}%`)} is read as a remainder here, as in N % 5. For a percentage write ${share}${/[+-]/.test(after) ? "" : " * x"}, and for a remainder mod(a, b).`;
    if (/^[\p{L}\w(]/u.test(after)) warn(`In ${quote(text)}, ${message}`);
    else throw new SamplingPlanError(message);
  }
}

/** A formula on one line, with no comments, and with only the signs that mathjs knows. */
export function plainText(typed: string): string {
  const unicode = typed
    .replace(/#.*/g, "")
    .replace(SUPERSCRIPTS, (digits) => `^(${digits})`)
    // These are raised and lowered digits, and the italic letters of a PDF.
    .replace(/[²³¹⁰-₉ℎ\u{1D400}-\u{1D7FF}]/gu, (sign) => sign.normalize("NFKC"))
    .replace(/\s+/g, " ");
  const text = withRoundBrackets(
    SIGNS.reduce((changed, [sign, plain]) => changed.replace(sign, plain), unicode),
  ).trim();
  checkPercentSigns(text);
  return text;
}

/** What to write instead, for some mistakes that mathjs reports only as syntax. */
export function hintFor(text: string): string {
  const hints: readonly (readonly [RegExp, string])[] = [
    [/\*\*/, "Write a power as x^2."],
    [/=>/, "Write a function as f(t) = t^2."],
    [/√/, "Write a root as sqrt(x)."],
    [/[∑Σ]/, "Write a sum as sum(f(d) = d^2, 0, r)."],
    [/=</, "Write a comparison as x <= y."],
    [/(?:^|[(,] ?|(?:and|or) )!/, "Write a negation as not x."],
  ];
  return hints.find(([pattern]) => pattern.test(text))?.[1] ?? "";
}
