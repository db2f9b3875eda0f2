// Reads numbers as people type them: 1,200.5 or 1.200,5 or 1 200,5 or 1'200.5 or 1.2E+03.

export type DecimalMark = "." | ",";

/** A number's digits and separators, then its exponent. */
export const NUMBER = /([+-]?(?:\d+(?:[.,' ]\d+)*[.,]?|[.,]\d+))(?:e([+-]?\d+))?/i;

const FORMS: Readonly<Record<DecimalMark, RegExp>> = {
  ".": /^[+-]?(?:\d*|[1-9]\d{0,2}([,' ])\d{3}(?:\1\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?$/,
  ",": /^[+-]?(?:\d*|[1-9]\d{0,2}([.' ])\d{3}(?:\1\d{3})*)(?:,\d*)?$/,
};

/** Folds look-alike characters, such as non-breaking spaces and the Unicode minus, into plain ones. */
export const plain = (text: string): string =>
  text.normalize("NFKC").replace(/−/g, "-").replace(/’/g, "'").replace(/\s+/g, " ").trim();

/** The decimal marks under which the digits are well formed: both for "1,200", only the comma for "0,25". */
const marksThatFit = (digits: string): DecimalMark[] =>
  ([".", ","] as const).filter((mark) => FORMS[mark].test(digits));

/**
 * The decimal mark that a file's other numbers prove, which settles the likes of "1,200".
 * Nothing if they prove neither, or both.
 */
export function provenMark(texts: readonly string[]): DecimalMark | undefined {
  const fits = texts.map((text) => marksThatFit(NUMBER.exec(plain(text))?.[1] ?? ""));
  const proven = new Set(fits.filter((marks) => marks.length === 1).flat());
  return proven.size === 1 ? [...proven][0] : undefined;
}

/** The digits in JavaScript's own form: one reading, none if malformed, or two if ambiguous. */
export function readings(digits: string, mark?: DecimalMark): string[] {
  const fits = marksThatFit(digits);
  const marks = mark && fits.includes(mark) ? [mark] : fits;
  return [...new Set(marks.map((each) => digits.replace(/[.,' ]/g, (sign) => (sign === each ? "." : ""))))];
}
