// Reads numbers as people type them: 1,200.5 or 1.200,5 or 1 200,5 or 1'200.5 or 1.2E+03.

/** The sign between a number's whole part and its decimals. */
export type DecimalMark = "." | ",";

/** A number's digits and separators, then its exponent. */
export const NUMBER = /([+-]?(?:\d+(?:[.,' ]\d+)*[.,]?|[.,]\d+))(?:e([+-]?\d+))?/i;

const FORMS: Readonly<Record<DecimalMark, RegExp>> = {
  ".": /^[+-]?(?:\d*|[1-9]\d{0,2}([,' ])\d{3}(?:\1\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?$/,
  ",": /^[+-]?(?:\d*|[1-9]\d{0,2}([.' ])\d{3}(?:\1\d{3})*)(?:,\d*)?$/,
};

const POWER_OF_TEN = /(?:(?<=\d) ?[×x*·⋅] ?|(?<![\d.,]))10(?:\^([+-]?\d+)|([⁺⁻]?[⁰¹²³⁴-⁹]+))/g;

/**
 * Folds look-alike characters, such as non-breaking spaces and the Unicode minus, into plain ones. A power of ten becomes
 * an exponent. Any other raised or circled digit is set apart, since folding would make it part of the number.
 */
export const plain = (text: string): string =>
  (/[^ -~]|\^/.test(text)
    ? text
        .replace(POWER_OF_TEN, (whole, typed, raised) =>
          `${whole.startsWith("10") ? "1" : ""}e${typed ?? raised}`.normalize("NFKC"),
        )
        .replace(/(?<=[\d.,] ?)\p{No}|\p{No}(?=\d)/gu, "^$&^")
        .normalize("NFKC")
        .replace(/−/g, "-")
        .replace(/’/g, "'")
    : text
  )
    .replace(/\s+/g, " ")
    .trim();

/** The decimal marks under which the digits are well formed: both for "1,200", only the comma for "0,25". */
const marksThatFit = (digits: string): DecimalMark[] =>
  ([".", ","] as const).filter((mark) => FORMS[mark].test(digits));

/** The decimal marks that a file's numbers prove it to use. If that is just one, it settles the likes of "1,200". */
export function provenMarks(texts: readonly string[]): DecimalMark[] {
  const fits = texts.map((text) => marksThatFit(NUMBER.exec(plain(text))?.[1] ?? ""));
  return [...new Set(fits.filter((marks) => marks.length === 1).flat())];
}

/** The mark to read a file by: the one that it proves, or with no proof the point if its format has that. */
export const markOf = (proven: readonly DecimalMark[], pointIsDecimal: boolean): DecimalMark | undefined =>
  proven.length === 1 ? proven[0] : proven.length === 0 && pointIsDecimal ? "." : undefined;

/** The digits in JavaScript's own form: one reading, none if malformed, or two if ambiguous. */
export function readings(digits: string, mark?: DecimalMark): string[] {
  const fits = marksThatFit(digits);
  const marks = mark && fits.includes(mark) ? [mark] : fits;
  return [...new Set(marks.map((each) => digits.replace(/[.,' ]/g, (sign) => (sign === each ? "." : ""))))];
}
