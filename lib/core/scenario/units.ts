// Turns a quantity such as "50 min", "$1,200/hr" or "300 ppm" into the number that a scenario holds.

import { quote, throwInvalid, SamplingPlanError } from "../common/error";
import { splitCurrency } from "./currency";
import { type Field, isMoney, type Kind, SCHEDULE, type Setting } from "./fields";
import { type DecimalMark, NUMBER, plain, readings } from "./numbers";
import { checkValue } from "./validate";

/** How to read quantities whose text leaves something open. */
export interface Conventions {
  /** The unit of times and rates that have none. Without it such values are refused. */
  readonly timeUnit?: string;
  /** The decimal mark, which settles numbers such as "1,200". Without it such numbers are refused. */
  readonly decimalMark?: DecimalMark;
  /** Receives a warning about a reading that may not be the one meant. */
  readonly warn?: (message: string) => void;
}

const EXAMPLES: Readonly<Record<Kind, string>> = {
  time: 'a time with its unit, such as "15 min"',
  rate: 'a rate with its unit, such as "100 / h"',
  costRate: 'a cost per unit of time, such as "1200 $/h"',
  fraction: 'a fraction, such as "0.03", "3%" or "300 ppm"',
  money: 'a cost per unit made, such as "4.5" or "$4.50"',
  number: "a plain number",
  switch: "true or false",
};

/** The spellings of each unit of time, by its length in seconds. A month and a year are the Julian calendar's. */
const TIMES = {
  1: "s sec secs second seconds",
  60: "min mins minute minutes",
  3600: "h hr hrs hs std hour hours",
  86_400: "d day days",
  604_800: "wk wks week weeks",
  2_629_800: "month months",
  31_557_600: "yr yrs year years",
  315_576_000: "decade decades",
  3_155_760_000: "century centuries",
  31_557_600_000: "millennium millennia",
};
/**
 * The power of ten of each SI prefix symbol. Units are read in lower case, which loses the symbols of the large ones.
 */
const SYMBOLS = {
  k: 3,
  da: 1,
  d: -1,
  c: -2,
  m: -3,
  u: -6,
  n: -9,
  p: -12,
  f: -15,
  a: -18,
  z: -21,
  y: -24,
  r: -27,
  q: -30,
};
const PREFIXES = Object.entries({
  deca: 1,
  hecto: 2,
  kilo: 3,
  mega: 6,
  giga: 9,
  tera: 12,
  peta: 15,
  exa: 18,
  zetta: 21,
  yotta: 24,
  ronna: 27,
  quetta: 30,
  deci: -1,
  centi: -2,
  milli: -3,
  micro: -6,
  nano: -9,
  pico: -12,
  femto: -15,
  atto: -18,
  zepto: -21,
  yocto: -24,
  ronto: -27,
  quecto: -30,
});
const SECONDS = new Map<string, number>([
  ...Object.entries(TIMES).flatMap(([size, names]) => names.split(" ").map((name) => [name, Number(size)] as const)),
  ...Object.entries(SYMBOLS).map(([symbol, power]) => [`${symbol}s`, Number(`1e${power}`)] as const),
  ...PREFIXES.flatMap(([prefix, power]) =>
    ["sec", "secs", "second", "seconds"].map((name) => [prefix + name, Number(`1e${power}`)] as const),
  ),
]);
const POWERS = new Map(
  Object.entries({ "": 0, "%": -2, percent: -2, pct: -2, "‰": -3, ppm: -6, dppm: -6, dpmo: -6, ppb: -9 }),
);
const PER_THING = /\/(?:units?|pcs?|pieces?|parts?|items?|machines?|ea|each)$/;
const RATE = /^([a-z]*|1)\/(.+)$|^([a-z]+)\^?-1$/;
const RATE_NAMES = new Map(Object.entries({ uph: "/h", pph: "/h", jph: "/h", upm: "/min" }));
/** A rate may count any thing, such as bottles, but not a multiple or a measure of things. */
const NOT_A_THING =
  /^(?:[a-z]|k[a-z]|(?:thousand|hundred|million|mio|tsd|lakh|dozen|doz|gross|pair|kilo|kg|kpc|lb|ton|tonne|litre|liter|gallon|metre|meter|ft|feet|percent|pct|ppm)s?)$/;

/** The seconds in a unit of time, or `undefined` if the text is not one. */
export const secondsIn = (unit: string): number | undefined =>
  SECONDS.get(plain(unit).toLowerCase().replace(/\.$/, ""));

/** A unit in lower case without its spaces, and with "per" as a slash. */
const spelt = (unit: string): string =>
  plain(unit)
    .toLowerCase()
    .replace(/\bper\b(?! ?cent)/g, "/")
    .replace(/ /g, "");

/** A unit in its plain spelling, without a "per unit" that adds nothing. */
export const tidyUnit = (unit: string): string => spelt(unit).replace(PER_THING, "");

/** The unit of time in a time's or a rate's unit. */
function timeIn(kind: Kind, unit: string): string | undefined {
  const [isRate, thing, per, inverse] = RATE.exec(RATE_NAMES.get(unit) ?? unit) ?? [];
  if (kind === "time") return isRate ? undefined : unit;
  const counts =
    !thing ||
    thing === "1" ||
    (kind === "rate" && !NOT_A_THING.test(thing) && !splitCurrency(thing).currency && !secondsIn(thing));
  return counts ? (per ?? inverse) : undefined;
}

/** Whether a text is a unit and nothing else. */
export function isUnit(text: string): boolean {
  if (text.length > 25 || /^\d(?! ?\/)/.test(text)) return false;
  const unit = tidyUnit(splitCurrency(text).rest);
  return POWERS.has(unit) || secondsIn(timeIn("time", unit) ?? timeIn("rate", unit) ?? "") !== undefined;
}

const SEVERAL_TIMES = /^(?:[\d.,]+ ?[a-z]+\.?,? ?){2,4}$/i;

/** Reads the text that was given for the parameter `name`. The range is not checked here. */
export function readQuantity(name: string, field: Field, text: string, conventions: Conventions = {}): number {
  const { kind } = field;
  const misread = (): never =>
    throwInvalid(
      name,
      text,
      (field.path === SCHEDULE.path ? '"best" or ' : "") +
        EXAMPLES[kind] +
        (/\d:\d\d/.test(text) ? ", not a clock time" : ""),
    );
  if (text.length > 100) misread();
  if (/\d ?\^|\^\d/.test(plain(text)))
    throwInvalid(name, text, "a number with no footnote mark; only 10 may have a power");
  const amount = isMoney(field) ? splitCurrency(text).rest : plain(text);
  if (kind === "time" && SEVERAL_TIMES.test(amount) && !/\de\d/i.test(amount)) {
    const parts = [...amount.matchAll(/[\d.,]*\d ?([a-z]+)/gi)];
    const sizes = parts.map(([, unit]) => secondsIn(unit) ?? misread());
    if (sizes.some((size, i) => size >= sizes[i - 1])) misread();
    return parts.reduce((hours, [part]) => hours + readQuantity(name, field, part, conventions), 0);
  }
  const match = NUMBER.exec(amount);
  if (!match || match.index > 0) return misread();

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

  const written = amount.slice(match[0].length);
  let unit = tidyUnit(written);
  if (kind === "fraction") return scaled(POWERS.get(unit) ?? misread());
  if (kind === "money" || kind === "number") return unit === "" ? scaled(0) : misread();
  if (unit === "") {
    if (!conventions.timeUnit) throwInvalid(name, text, `${EXAMPLES[kind]} (a file may set timeUnit instead)`);
    unit = (kind === "time" ? "" : "/") + tidyUnit(conventions.timeUnit);
  }
  const isCycleTime = field.path === "productionRate" && PER_THING.test(spelt(written)) && !unit.includes("/");
  const time = timeIn(isCycleTime ? "time" : kind, unit) ?? misread();
  const seconds = secondsIn(time) ?? misread();
  if (seconds >= 24 * 3600)
    conventions.warn?.(
      `${name} is ${quote(text)}. A ${time.replace(/s$/, "")} is taken as ${seconds / 3600} running hours; if the line runs fewer, give it in hours.`,
    );
  if (isCycleTime) return 3600 / (scaled(0) * seconds);
  if (seconds === 3600) return scaled(0);
  return kind === "time" ? (scaled(0) * seconds) / 3600 : (scaled(0) * 3600) / seconds;
}

const SWITCHES = new Map([
  ..."true yes y on 1 wahr ja vrai oui".split(" ").map((word) => [word, true] as const),
  ..."false no n off 0 falsch nein faux non".split(" ").map((word) => [word, false] as const),
]);

/** The value of a text that is a word, where the field takes one. */
export function readWord(name: string, field: Field, text: string): Setting | undefined {
  const word = text.trim().toLowerCase();
  if (field.kind === "switch") return SWITCHES.get(word) ?? throwInvalid(name, text, EXAMPLES.switch);
  return field.path === SCHEDULE.path && word === "best" ? word : undefined;
}

/** A number in the scenario's own units, a text with its unit, or `null` to remove a limit or an option. */
export type Value = number | string | boolean | null;

/** A value given in code as a checked number, or `undefined` for a limit to remove. */
export function readValue(name: string, field: Field, value: unknown, warn?: Conventions["warn"]): number | undefined {
  if (field.optional && (value === null || value === undefined)) return undefined;
  // In code a point is a decimal point, but "1,200" could still be either.
  const number =
    typeof value === "string"
      ? readQuantity(name, field, value, { decimalMark: value.includes(",") ? undefined : ".", warn })
      : value;
  checkValue(name, field, number);
  return number as number;
}
