// Which edits make a process of one's own, and which of them may read the line's state.

import { SamplingPlanError, throwInvalid } from "../../common/error";
import { isRecord } from "../../scenario/validate";
import { PROCESS_NAMES } from "../quantities";
import type { Scope, Source } from "./formula";
import { namesIn } from "./tree";

/** The top level of each machine that has more than one shift, as in `{ x2: 2 }`. */
export type Levels = Readonly<Record<string, number>>;

/** The symbols of a machine's inputs that may depend on the state. */
export const STATE_INPUTS = ["λ", "p0", "p1", "γ", "θ", "T_MR", "C_MR", "CRT_", "C_C", "PRT_", "C_P"];
/** The paper's probabilities in its four states. In a process of one's own they feed `ps` and `alarm`. */
export const OF_PAPERS_STATES = /^(?:p[0-3]|alpha|ARL0|(?:beta|power)[1-3])$/;
const MOST_STATES = 256;

/** The parts of the state, each with its bit among those that a spreadsheet's cell can read. The eight below are the decisions'. */
export const STATE_BITS = { levels: 1 << 8, age: 1 << 9, j: 1 << 10 };
/** All of those bits. */
export const WHOLE_STATE = STATE_BITS.levels | STATE_BITS.age | STATE_BITS.j;

/** Whether a name is a machine's level, such as `x2`. */
export const isLevel = (name: string): boolean => /^x\d+$/.test(name) && PROCESS_NAMES.includes(name);

/** The part of the state that a name stands for, as its bit. It is 0 for any other name. */
export const stateBitOf = (name: string): number =>
  isLevel(name) ? STATE_BITS.levels : name === "age" || name === "j" ? STATE_BITS[name] : 0;

/** The parts of the state that an edit of one of the library's names may read, as bits. */
export function stateAllowedIn(name: string): number {
  const isOfState =
    ["ps", "alarm"].includes(name) || STATE_INPUTS.some((symbol) => RegExp(`^${symbol}\\d+$`).test(name));
  return isOfState ? STATE_BITS.levels | STATE_BITS.age : name === "spacing" ? STATE_BITS.j : 0;
}

/** Why a formula may not read some parts of the state, which are given as bits. */
export function whyNotState(name: string, bits: number): string {
  if (name === "spacing") return "spacing may read j, and not the levels or the age.";
  if (bits === STATE_BITS.j) return "j is the number of the coming sample, which only spacing may read.";
  return (
    "it depends on the state of the line, which changes within a cycle. Only ps, alarm, spacing and a machine's inputs other than " +
    "its production rate may read the state, as λ1, p11, γ1 and CRT_1 may."
  );
}

/** Each machine's level in words, as in "x1 = 1, x2 = 0". */
export const describeLevels = (levels: readonly number[]): string =>
  levels.map((level, m) => `x${m + 1} = ${level}`).join(", ");

/** The names of a process that a formula reads. A function is called once to see, but only if its source has such a name. */
export function processNamesIn({ formula, text }: Source): string[] {
  const names = namesIn(formula);
  if (typeof formula === "function" && text.split(/\W+/).some((word) => PROCESS_NAMES.includes(word))) {
    try {
      formula(new Proxy({} as Scope, { get: (_, name) => (names.push(String(name)), 1) }));
    } catch {
      // It was given no real values, so it may well fail.
    }
  }
  return names.filter((name) => PROCESS_NAMES.includes(name));
}

/** Throws if machines with these top levels have too many states between them. */
export function checkStateCount(tops: readonly number[]): void {
  const count = tops.reduce((product, top) => product * (top + 1), 1);
  if (count > MOST_STATES)
    throw new SamplingPlanError(
      `A process of your own may have ${MOST_STATES} states, and this one has ${count}: ${tops.map((top) => top + 1).join(" × ")} levels, ` +
        "counting level 0. Lower a number in levels, or merge machines with groupMachines.",
    );
}

/** Checks the option `levels`. */
export function readLevels(given: unknown): Levels {
  if (!isRecord(given)) throwInvalid("levels", given, "an object such as { x2: 2 }");
  for (const [name, top] of Object.entries(given)) {
    if (!isLevel(name)) throwInvalid("A name in levels", name, "that of a machine's level, from x1 to x12");
    if (!Number.isInteger(top) || (top as number) < 1)
      throwInvalid(`levels.${name}`, top, "the machine's top level, which is a whole number of 1 or more");
  }
  checkStateCount(Object.values(given as Levels));
  return { ...(given as Levels) };
}
