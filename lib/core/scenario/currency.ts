// Amounts are never converted. A currency is only recognised, so that results can name it and two are never added up.

import { NUMBER, plain } from "./numbers";

const CENTS = "¢";
const SPELLINGS = new Map(
  Object.entries({
    ...{ dollar: "$", dollars: "$", us$: "USD", a$: "AUD", c$: "CAD", s$: "SGD", euro: "€", euros: "€" },
    ...{ rs: "Rs", rupee: "Rs", rupees: "Rs", fr: "CHF", yen: "JPY", rmb: "CNY", zl: "zł" },
    ...{ c: CENTS, ct: CENTS, cent: CENTS, cents: CENTS, pence: CENTS },
  }),
);
const USUAL_SIGNS = new Map(Object.entries({ USD: "$", EUR: "€", GBP: "£" }));

type Signs = Map<string, { sign: string; codes: Set<string> }>;
let signs: Signs | undefined;

/** Every sign that the system knows, by its lower case, with the currencies that use it. It takes a moment to build. */
function knownSigns(): Signs {
  if (signs) return signs;
  const found: Signs = new Map([["rs", { sign: "Rs", codes: new Set(["INR"]) }]]);
  for (const currency of Intl.supportedValuesOf("currency")) {
    for (const currencyDisplay of ["symbol", "narrowSymbol"] as const) {
      const parts = new Intl.NumberFormat("en", { style: "currency", currency, currencyDisplay }).formatToParts(1);
      const sign = parts.find(({ type }) => type === "currency")!.value;
      const known = found.get(sign.toLowerCase()) ?? { sign, codes: new Set() };
      found.set(sign.toLowerCase(), { sign: known.sign, codes: known.codes.add(currency) });
    }
  }
  return (signs = found);
}

/** The usual spelling of a currency's sign, name or ISO code, or `undefined` if the text is no currency. */
export function currencyNamed(written: string): string | undefined {
  const word = written.toLowerCase().replace(/\.$/, "");
  if (SPELLINGS.has(word) || /^\p{Sc}$/u.test(word)) return SPELLINGS.get(word) ?? word;
  if (Intl.supportedValuesOf("currency").includes(word.toUpperCase())) return word.toUpperCase();
  // A lone letter is more likely a multiplier, as in "4k".
  return word.length > 1 || written === "R" ? knownSigns().get(word)?.sign : undefined;
}

/** Takes the currency out of an amount. It stands before any slash, so that "per cup" is not Cuba's peso. */
export function splitCurrency(text: string): { currency?: string; rest: string } {
  const whole = plain(text);
  const end = whole.search(/\/|\bper\b|$/i);
  const words = whole.slice(0, end).replace(NUMBER, (digits) => " ".repeat(digits.length));
  for (const { 0: word, index } of words.matchAll(/[a-z]{0,3}\p{Sc}|\p{L}+\.?/giu)) {
    const currency = currencyNamed(word);
    if (currency) return { currency, rest: `${whole.slice(0, index)} ${whole.slice(index + word.length)}`.trim() };
  }
  return { rest: whole };
}

const codesOf = (currency: string): string[] => [...(knownSigns().get(currency.toLowerCase())?.codes ?? []), currency];

/** Whether these could all be one currency: $ and MXN could, and USD and MXN could not. */
export function isOneCurrency(currencies: readonly string[]): boolean {
  const [first, ...others] = new Set(currencies);
  return others.length === 0 || codesOf(first).some((code) => others.every((other) => codesOf(other).includes(code)));
}

/** Whether a currency is a hundredth of another, as cents and pence are. */
export const isCents = (currency?: string): boolean => currency === CENTS;

/**
 * The label that results show for a file with these currencies. It is the most exact of them, as its sign where that is
 * unambiguous.
 */
export function currencyLabel(currencies: readonly string[]): string {
  const exact = currencies.find((each) => /^[A-Z]{3}$/.test(each)) ?? currencies.find((each) => each !== "$") ?? "$";
  return USUAL_SIGNS.get(exact) ?? exact;
}
