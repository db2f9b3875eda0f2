// The names that a definition, an edit or an objective can use.

import { getValue, parametersOf, symbolOf } from "../../scenario/parameters";
import type { Scenario } from "../../scenario/types";
import type { AUXILIARY, NOTATION } from "./notation";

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

/** A model, as a function for each quantity that it defines. */
export type Definitions = { readonly [Name in DefinedName | "expected"]: (quantities: Quantities) => Quantities[Name] };

const SPELT_OUT: Readonly<Record<string, string>> = { λ: "lambda", θ: "theta", γ: "gamma" };

/** A symbol with its Greek letter spelt out, such as `lambda1` for `λ1`. Any other name is unchanged. */
export const spelledOut = (symbol: string): string => symbol.replace(/^[λθγ](?=\d+$)/, (letter) => SPELT_OUT[letter]);

/** A line's inputs and limits by the paper's symbols. A limit that is not set is `undefined`. */
export function inputsOf(scenario: Scenario): [symbol: string, value: number | undefined][] {
  return parametersOf(scenario.machines)
    .filter(({ field }) => field.symbol)
    .map((parameter) => [symbolOf(parameter), getValue(scenario, parameter) as number | undefined]);
}
