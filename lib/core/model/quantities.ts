// The names that a definition, an edit or an objective can use.

import { type Field, MAX_MACHINES } from "../scenario/fields";
import { parametersOf, symbolOf } from "../scenario/parameters";
import { AMOUNT, AUXILIARY, COUNTS, type Entry, FINITE, NOTATION, OF_STATE, PROBABILITY, type Range } from "./notation";

type MachineSymbol =
  | "g"
  | "p0"
  | "p1"
  | "λ"
  | "lambda"
  | "θ"
  | "theta"
  | "γ"
  | "gamma"
  | "T_MR"
  | "C_MR"
  | "CRT_"
  | "C_C"
  | "PRT_"
  | "C_P";
type LineSymbol = "t_s" | "C_s" | "T_FA" | "C_FA" | "T_TA" | "C_TA" | "C_LP" | "C_RJ" | "C_NC";

/** The symbol of an input of a line with two machines. */
export type InputName = `${MachineSymbol}${1 | 2}` | LineSymbol;

/** The name of a quantity that a model defines. */
export type DefinedName = keyof typeof NOTATION | keyof typeof AUXILIARY;

/** The inputs in hours and fractions, the decisions N, r and h, and every quantity that the paper names. */
export interface Quantities extends Readonly<
  Record<InputName | DefinedName | "N" | "r" | "h" | "A" | "W" | "L", number>
> {
  /** The mean of `f` over a cycle's running time in hours. It is the sum in equation (18), so it stops after `terms` terms. */
  readonly expected: (f: (runningTime: number) => number) => number;
}

const SPELT_OUT: Readonly<Record<string, string>> = { λ: "lambda", θ: "theta", γ: "gamma" };

/** A symbol with its Greek letter spelt out, such as `lambda1` for `λ1`. Any other name is unchanged. */
export const spelledOut = (symbol: string): string => symbol.replace(/^[λθγ](?=\d+$)/, (letter) => SPELT_OUT[letter]);

/** The place of an input in a scenario. */
export type Place = { readonly field: Field; readonly machine?: number };

const inputsOf = (machines: number): [string, Place][] =>
  parametersOf(Array(machines).fill({ name: "" })).flatMap((place) =>
    place.field.symbol ? [[symbolOf(place), place]] : [],
  );

/** Where each input and limit stands in a scenario, by its symbol. */
export const INPUTS = new Map(inputsOf(MAX_MACHINES));

/** The quantities that a model defines, by name. */
export const ENTRIES = new Map<string, Entry>(Object.entries({ ...NOTATION, ...AUXILIARY, ...COUNTS }));
for (let m = 3; m <= MAX_MACHINES; m++)
  ENTRIES.set(`MN${m}`, [`E[MN_${m}]`, "(18)", "repairs", `Minimal repairs of machine ${m}`, NOTATION.MN1[4]]);

const OF_PROCESS = new Map<string, Entry>(Object.entries(OF_STATE));
for (let m = 1; m <= MAX_MACHINES; m++)
  OF_PROCESS.set(`x${m}`, [`x_${m}`, "", "", `Level of machine ${m}: 0 in control, and 1 more for each shift`, AMOUNT]);
for (const [name, entry] of OF_PROCESS) ENTRIES.set(name, entry);

/** The names that make a process of one's own, when an edit reads or replaces one. */
export const PROCESS_NAMES = [...OF_PROCESS.keys()];

const inputNames = inputsOf(2).flatMap(([symbol]) => [symbol, spelledOut(symbol)]);

/** The names that `equations` gives, in its order. A user's own name cannot be one of these, but hides any other. */
export const PAPER_NAMES = [...Object.keys(NOTATION), "N", "r", "h", ...inputNames, ...Object.keys(AUXILIARY)];

/** Each name that a user's formula may hold, with its usual spelling. Those of the paper's line come first, as hints prefer them. */
export const SPELLINGS = new Map(PAPER_NAMES.map((name) => [name, name]));
for (const name of ["T", "expected", ...ENTRIES.keys(), ...INPUTS.keys()])
  SPELLINGS.set(name, name).set(spelledOut(name), name);
SPELLINGS.set("α", "alpha");
for (const s of [1, 2, 3]) SPELLINGS.set(`β${s}`, `beta${s}`).set(`β_p${s}`, `beta${s}`);

/** The values that one of the library's names may take. A step on the way has no range. */
export function rangeOf(name: string): Range | undefined {
  const kind = INPUTS.get(name)?.field.kind;
  if (!kind) return ENTRIES.get(name)?.[4];
  return kind === "fraction" ? PROBABILITY : kind === "money" || kind === "costRate" ? FINITE : AMOUNT;
}
