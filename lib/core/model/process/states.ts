// The states of a line: each machine's level, numbered so that a shift always leads to a later state. State 0 is in control.

import type { Scenario } from "../../scenario/types";
import { checkStateCount, type Levels } from "../edits/process-edits";

/** The states of one line. */
export interface States {
  /** Each machine's top level. It is 0 for a machine that never shifts. */
  readonly tops: readonly number[];
  /** For each machine, how far one of its shifts moves the state's number. */
  readonly strides: readonly number[];
  /** For each state, each machine's level. */
  readonly levels: readonly (readonly number[])[];
}

/** Each machine's top level, under a model's `levels` and the names that it has `changed`. */
export const topsOf = ({ machines }: Scenario, levels: Levels, changed: readonly string[]): number[] =>
  machines.map(({ shiftRate }, m) => (shiftRate > 0 || changed.includes(`λ${m + 1}`) ? (levels[`x${m + 1}`] ?? 1) : 0));

/** The states of machines with these top levels. */
export function statesOf(tops: readonly number[]): States {
  checkStateCount(tops);
  let size = 1;
  const strides = tops.map((top) => (size *= top + 1) / (top + 1));
  const levels = Array.from({ length: size }, (_, s) => tops.map((top, m) => Math.floor(s / strides[m]) % (top + 1)));
  return { tops, strides, levels };
}
