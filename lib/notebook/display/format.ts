// Numbers as people read them.

import { type Field, isLimit, UNITS } from "../../core/scenario/fields";

const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** Escapes text for HTML content or for an attribute in double quotes. */
export const escapeHtml = (text: string): string => text.replace(/[&<>"]/g, (sign) => ENTITIES[sign]);

/**
 * Hides markup that is not for reading. nbconvert's sanitiser prints the tags that it does not allow, and their
 * content, as text; but it drops comments. A browser sees no comment here, only two empty style sheets.
 */
export const unprinted = (html: string): string => `<style><!--</style>${html}<style>--></style>`;

/** A number to so many decimals, with commas between thousands and a true minus sign. */
export function fixed(value: number, decimals: number): string {
  const digits = Math.abs(value).toFixed(decimals);
  if (digits.includes("e")) return value.toPrecision(3);
  return (
    (value < 0 && Number(digits) > 0 ? "−" : "") +
    digits.replace(/^\d+/, (whole) => whole.replace(/\B(?=(?:\d{3})+$)/g, ","))
  );
}

/** The decimals that give a number of significant digits, though never fewer than `least`. */
const decimalsFor = (value: number, digits: number, least: number): number =>
  value === 0 ? least : Math.min(15, Math.max(least, digits - 1 - Math.floor(Math.log10(Math.abs(value)))));

/** Formats a number to a few significant digits, without trailing zeros. */
export const brief = (value: number, digits: number = 4): string =>
  fixed(value, decimalsFor(value, digits, 0))
    .replace(/(\.\d*?)0+$/, "$1")
    .replace(/\.$/, "");

/** Formats a number as it would be typed, to a number of significant digits. Whole numbers keep all of theirs. */
export function typed(value: number, digits: number = 5): string {
  const size = Math.abs(value);
  if (size >= 1e15 || (size > 0 && size < 1e-4)) return Number(value.toPrecision(digits)).toExponential();
  return String(Number(value.toFixed(decimalsFor(value, digits, 0))));
}

/** One format for a column of numbers, with enough decimals for the smallest, and to tell the ends apart. */
export function columnFormat(values: readonly number[], significant: number = 4): (value: number) => string {
  const finite = values.filter(Number.isFinite);
  const [least, most] = [
    finite.reduce((a, b) => Math.min(a, b), Infinity),
    finite.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
  const largest = Math.max(-least, most);
  const needs = finite.map((value) =>
    Math.max(decimalsFor(value, significant, 2), value > 0.99 && value < 1 - 1e-9 ? decimalsFor(1 - value, 2, 0) : 0),
  );
  let decimals = Math.max(
    needs.reduce((a, b) => Math.max(a, b), 0),
    most - least > 1e-6 * largest ? decimalsFor(most - least, 2, 0) : 0,
  );
  const isExactAt = (count: number): boolean =>
    finite.every((value) => Math.abs(Number(value.toFixed(count)) - value) <= 1e-12 * Math.abs(value));
  while (decimals > 0 && isExactAt(decimals - 1)) decimals--;
  // Sizes that differ widely do not line up.
  const digits = decimals + Math.max(0, Math.log10(largest));
  if (digits > 7.5 && !(least > 0.99 && most <= 1))
    return (value) => typed(value, most - least < 1e-3 * largest ? 9 : 6);
  return (value) => value.toFixed(decimals);
}

/** Puts the line's currency into a text or a unit, in which `$` stands for it. */
export const inCurrency = (unit: string, currency: string = "$"): string => unit.replace("$", () => currency);

const money = (amount: string, currency: string = "$"): string =>
  `${amount.startsWith("−") ? "−" : ""}${currency}${/\p{Sc}$/u.test(currency) ? "" : " "}${amount.replace("−", "")}`;

/** A cost per hour, such as "$141.63/h". */
export const hourly = (value: number, currency?: string): string =>
  `${money(fixed(value, decimalsFor(value, 2, 2)), currency)}/h`;

/** Formats a year's total, which is good to three digits at best. */
export const yearly = (value: number, currency?: string): string =>
  money(fixed(Number(value.toPrecision(3)), 0), currency);

/** Enough decimals to tell a fraction from 0 and from 1. */
export const percentDecimals = (fraction: number): number =>
  Math.min(8, decimalsFor(100 * Math.min(Math.abs(fraction), Math.abs(1 - fraction)), 2, 1));

/** A fraction as a percentage. */
export const percent = (fraction: number): string =>
  `${brief(Number((100 * fraction).toFixed(percentDecimals(fraction))), 12)}%`;

/** Hours in clock units, such as "2 h 5 min". */
export function duration(hours: number): string {
  const seconds = Math.round(hours * 3600);
  if (seconds < 60) return `${brief(hours * 3600, 2)} s`;
  const [large, small, count] = seconds < 600 ? ["min", "s", seconds] : ["h", "min", Math.round(hours * 60)];
  if (hours >= 100) return `${fixed(hours, 0)} h`;
  return [count >= 60 && `${Math.floor(count / 60)} ${large}`, count % 60 > 0 && `${count % 60} ${small}`]
    .filter(Boolean)
    .join(" ");
}

/** A count with its noun, which takes an "s" unless the count is 1. */
export const counted = (count: number, noun: string): string => `${fixed(count, 0)} ${noun}${count === 1 ? "" : "s"}`;

/** Joins items as a sentence would, as in "a, b and c". */
export const listed = (items: readonly string[], word: string = "and"): string =>
  items.length > 1 ? `${items.slice(0, -1).join(", ")} ${word} ${items.at(-1)}` : (items[0] ?? "");

/** Puts non-breaking spaces into the likes of "h = 4.076 h", so that a line of a page does not break there. */
export const unbroken = (text: string): string =>
  text.replace(/\b[NrhT] = [\d,.]*\d(?: h\b)?/g, (symbol) => symbol.replaceAll(" ", "\u00a0"));

/** A text with its first letter in upper case. */
export const capitalized = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** The unit in which values of about this size read best, and the factor that converts to it. */
export function displayUnit(field: Field, typical: number): { unit: string; factor: number } {
  const { kind, positive } = field;
  if (kind === "fraction")
    return typical > 0 && typical < 1e-3 && !isLimit(field) ? { unit: "ppm", factor: 1e6 } : { unit: "%", factor: 100 };
  if (kind === "time" && !positive) return typical < 1 / 60 ? { unit: "s", factor: 3600 } : { unit: "min", factor: 60 };
  return { unit: UNITS[kind], factor: 1 };
}

/** Some words as part of a file's name, or `undefined` if they have no letter or digit. */
export const slugOf = (words: string): string | undefined =>
  words
    .toLowerCase()
    .replace(/['’]/g, "")
    .match(/[\p{L}\p{N}]+/gu)
    ?.join("-")
    .slice(0, 60);
