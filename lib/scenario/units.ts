// Turns a quantity such as "50 min", "$1,200/hr" or "300 ppm" into the number that a scenario holds.

import type { MathJsInstance } from "mathjs" with { "resolution-mode": "import" };
import { quote, refuse, SamplingPlanError } from "./error";
import type { Field, Kind } from "./fields";
import { type DecimalMark, NUMBER, plain, readings } from "./numbers";
import { checkValue } from "./validate";

export interface Conventions {
  /** The unit of times and rates that have none. Without it they are refused. */
  readonly timeUnit?: string;
  /** Settles numbers such as "1,200". Without it they are refused. */
  readonly decimalMark?: DecimalMark;
}

const EXAMPLES: Readonly<Record<Kind, string>> = {
  time: 'a time with its unit, such as "15 min"',
  rate: 'a rate with its unit, such as "100 / h"',
  costRate: 'a cost per unit of time, such as "1200 $/h"',
  fraction: 'a fraction, such as "0.03", "3%" or "300 ppm"',
  money: 'a cost per unit made, such as "4.5" or "$4.50"',
  number: "a plain number",
};

const CURRENCY =
  /(?:us|[acr])?\$|\p{Sc}|\b(?:usd|eur|gbp|jpy|cny|chf|cad|aud|inr|sek|nok|dkk|pln|brl|mxn|dollars?|euros?)\b/u;
const CURRENCY_NAMES = new Map([
  ...["usd", "us$", "dollar", "dollars", "cad", "c$", "aud", "a$", "mxn"].map((name) => [name, "$"] as const),
  ...["eur", "euro", "euros"].map((name) => [name, "€"] as const),
  ...Object.entries({ gbp: "£", jpy: "¥", cny: "¥", inr: "₹", brl: "r$" }),
]);
const SPELLINGS = new Map(
  Object.entries({ hr: "h", hrs: "h", d: "day", wk: "week", wks: "week", yr: "year", yrs: "year" }),
);
/** These spare the time that mathjs takes to load. */
const COMMON_TIMES = new Map(Object.entries({ s: 1, min: 60, h: 3600 }));
const POWERS = new Map(Object.entries({ "": 0, "%": -2, percent: -2, "‰": -3, ppm: -6, ppb: -9 }));
const THINGS = "(?:units?|pcs?|pieces?|parts?|items?|machines?)";
const PER_THING = new RegExp(`/${THINGS}$`);
const RATE = new RegExp(`^(?:${THINGS}|shifts?|1)?/(.+)$|^([a-z]+)\\^?-1$`);

/** Seconds in a unit of time, or nothing if it is not one. */
export function secondsIn(unit: string): number | undefined {
  const spelt = plain(unit).toLowerCase().replace(/\.$/, "");
  const name = SPELLINGS.get(spelt) ?? spelt;
  if (COMMON_TIMES.has(name)) return COMMON_TIMES.get(name);
  if (!/^[a-z]+$/.test(name)) return undefined;
  // Loaded on first use, and as one file: the modular build takes three times as long to start.
  const math = require("mathjs/lib/browser/math.js") as MathJsInstance;
  if (!math.Unit.isValuelessUnit(name)) return undefined;
  const one = math.unit(1, name);
  return one.equalBase(math.unit(1, "s")) ? one.toNumber("s") : undefined;
}

/** The currency that a text names, as its sign where it has one. */
export function currencyIn(text: string): string | undefined {
  const written = CURRENCY.exec(plain(text).toLowerCase().replace(NUMBER, " "))?.[0];
  return written && (CURRENCY_NAMES.get(written) ?? written.toUpperCase());
}

/** A unit without its currency and spaces, and with "per" as a slash. */
export const tidyUnit = (unit: string): string =>
  plain(unit)
    .toLowerCase()
    .replace(CURRENCY, "")
    .replace(/\bper\b(?! ?cent)/g, "/")
    .replace(/ /g, "")
    .replace(PER_THING, "");

/** The factor, as a quotient, that takes a time or a rate to hours. */
function toHours(kind: Kind, unit: string): [times: number, over: number] | undefined {
  const rate = RATE.exec(unit);
  if ((kind === "time") === Boolean(rate)) return undefined;
  const seconds = secondsIn(rate ? (rate[1] ?? rate[2]) : unit);
  if (seconds === undefined) return undefined;
  if (seconds === 3600) return [1, 1];
  return rate ? [3600, seconds] : [seconds, 3600];
}

/** Reads the text that was given for the parameter `name`. The range is not checked here. */
export function readQuantity(name: string, { kind }: Field, text: string, conventions: Conventions = {}): number {
  const misread = (): never => refuse(name, text, EXAMPLES[kind]);
  const match = text.length <= 100 ? NUMBER.exec(plain(text)) : null;
  if (!match) return misread();
  const before = match.input.slice(0, match.index);
  if (tidyUnit(before) !== "" || (currencyIn(text) && kind !== "money" && kind !== "costRate")) misread();

  const [digits, other] = readings(match[1], conventions.decimalMark);
  if (digits === undefined) misread();
  if (other !== undefined) {
    throw new SamplingPlanError(
      `${name} is ${quote(text)}, which could mean ${Number(digits)} or ${Number(other)}; ` +
        "write it without a thousands separator, or with a fourth decimal.",
    );
  }
  // Moving the exponent keeps "7.1%" equal to 0.071, which a division by 100 does not.
  const scaled = (power: number): number => Number(`${digits}e${Number(match[2] ?? 0) + power}`);

  let unit = tidyUnit(match.input.slice(match.index + match[0].length));
  if (kind === "fraction") return scaled(POWERS.get(unit) ?? misread());
  if (kind === "money" || kind === "number") return unit === "" ? scaled(0) : misread();
  if (unit === "") {
    if (!conventions.timeUnit) refuse(name, text, `${EXAMPLES[kind]} (a file may set timeUnit instead)`);
    unit = (kind === "time" ? "" : "/") + tidyUnit(conventions.timeUnit);
  }
  const [times, over] = toHours(kind, unit) ?? misread();
  return (scaled(0) * times) / over;
}

/** A number in the scenario's own units, a text with its unit, or `null` to remove a limit. */
export type Value = number | string | null;

/** A value given in code as a checked number, or `undefined` for a limit to remove. */
export function readValue(name: string, field: Field, value: unknown): number | undefined {
  if (field.optional && (value === null || value === undefined)) return undefined;
  // In code a point is a decimal point, but "1,200" could still be either.
  const number =
    typeof value === "string"
      ? readQuantity(name, field, value, value.includes(",") ? {} : { decimalMark: "." })
      : value;
  checkValue(name, field, number);
  return number as number;
}
