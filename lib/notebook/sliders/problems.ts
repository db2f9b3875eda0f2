// A problem that no box has alone, such as r ≥ N, comes from the library in the words of a program. This file finds the box
// that it is about, and puts it in the words of the page.

import { parseName } from "../../analysis/names";
import { capitalized, typed } from "../display/format";

/** What there is to say beside one control. */
export interface Remark {
  readonly problem?: string;
  readonly warning?: string;
  /** A formula box's formula, typeset. */
  readonly html?: string;
}

/** A control, as far as a problem can be about it. */
export interface Suspect {
  /** The names by which a message may mention it. The first is its own, and controls of other machines may share the rest. */
  readonly names: readonly string[];
  /** When it was last changed, if that was since the last good result. */
  readonly changedAt?: number;
}

const CANNOT_ALARM = /plan\.acceptanceNumber is (\d+); it must be a whole number from 0 to ([\d,]+)\./;
const INVALID = /^(.+?) is (\S+); (.+)$/;

/** A parameter's path in words, or `undefined` for any other text. */
function wordsFor(path: string): string | undefined {
  const { field, machine } = parseName(path) ?? parseName(`machines.*.${path}`) ?? {};
  return field && `“${field.label}”${typeof machine === "string" && machine !== "*" ? ` of ${machine}` : ""}`;
}

/** One of the library's messages in the words of the page. */
export function inReadersWords(message: string): string {
  const plain = message.replace(CANNOT_ALARM, (_, r: string, most: string) => {
    const N = Number(most.replaceAll(",", "")) + 1;
    return `N must be above r. With N = ${N} and r = ${r}, no sample could raise an alarm.`;
  });
  const [, path, value, reason] = INVALID.exec(plain) ?? [];
  const subject = path && wordsFor(path);
  if (!subject) return plain;
  const opening = `“${capitalized(subject.slice(1))}`;
  if (!reason.startsWith("it must be")) return `${opening} is ${value}; ${reason}`;
  if (value === "missing") return `Type a value for ${subject}.`;
  const worded = reason.slice("it ".length).replace(/\b[a-z]+\.[a-zA-Z]+\b/g, (other) => wordsFor(other) ?? other);
  // Every box for a fraction takes a percentage, whatever its own unit is.
  const isFraction = parseName(path)?.field.kind === "fraction";
  const inUnit = isFraction
    ? worded.replace(/(?<= )\d[\d.e-]*(?=[,.])/g, (part) => `${typed(100 * Number(part))}%`)
    : worded;
  return `${opening} ${inUnit}`;
}

/** The separate problems in one of the library's messages. */
export const problemsIn = (message: string): string[] =>
  message
    .replace(/^The scenario(?:: | has \d+ problems:\s+)/, "")
    .split(/\n +/)
    .filter(Boolean);

/** Where a name first stands in a text as a word of its own, or Infinity if it does not. */
function placeOf(name: string, text: string): number {
  const pattern = new RegExp(
    String.raw`(?<![\p{L}\w])${name.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&")}(?![\p{L}\w])`,
    "u",
  );
  return pattern.exec(text)?.index ?? Infinity;
}

/**
 * The control that a problem is about. That is the one that it mentions first, with those that were changed before the others. If it
 * mentions none, it is the one that was changed last.
 */
export function culpritOf<Control extends Suspect>(problem: string, controls: readonly Control[]): Control | undefined {
  const text = `${problem} ${inReadersWords(problem)}`;
  const changed = controls.filter(({ changedAt }) => changedAt).sort((a, b) => b.changedAt! - a.changedAt!);
  function firstMentioned(among: readonly Control[], count?: number): Control | undefined {
    const places = among.map(({ names }) => Math.min(...names.slice(0, count).map((name) => placeOf(name, text))));
    return among[places.indexOf(Math.min(Number.MAX_VALUE, ...places))];
  }
  return firstMentioned(changed) ?? firstMentioned(controls, 1) ?? changed[0];
}
