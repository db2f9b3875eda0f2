// A process of one's own, as named definitions. Each is a function of the line's state: the machines' levels, and the age.
//
// The paper works out each count case by case, in equations (2) to (9) and its appendix. Here each is one line: the expected total
// of a reward over a cycle (Howard, "Dynamic Probabilistic Systems", 1971). The accounts in any-line.ts then apply as before.

import { MAX_MACHINES } from "../../scenario/fields";
import type { Scope } from "../edits/formula";
import { STATE_INPUTS } from "../edits/process-edits";
import { apparentProportion } from "../inspection";
import type { When } from "./process";

/** An amount in the present state. */
export type Amount = (q: Scope) => number;
/** A count of a cycle, as an amount and when it is earned. */
export type Count = readonly [when: When, amount: Amount];

const overTime = (amount: Amount): Count => ["overTime", amount];
const atSamples = (amount: Amount): Count => ["atSamples", amount];
const atEnd = (amount: Amount): Count => ["atEnd", amount];

/** Each machine's names for its inputs, as `CRT_2` is the second one's for `CRT_`. */
const NAMES = Array.from({ length: MAX_MACHINES }, (_, m) =>
  Object.fromEntries(STATE_INPUTS.map((symbol) => [symbol, symbol + (m + 1)])),
);

/** A sum over the machines. Each gives its level, and the names of its inputs. */
function overMachines({ levels }: Scope, term: (level: number, m: Record<string, string>) => number): number {
  let total = 0;
  for (let m = 0; m < levels.length; m++) total += term(levels[m], NAMES[m]);
  return total;
}

/** Equation (1). Logarithms keep parts per million exact. */
export const proportionOfLine: Amount = (q) =>
  0 - Math.expm1(overMachines(q, (x, m) => Math.log1p(-q[x > 0 ? m.p1 : m.p0])));

/** The counts of the whole line. `shifted` is 1 once any level is above 0. */
// prettier-ignore
export const COUNTS_OF_LINE: Readonly<Record<string, Count>> = {
  G: overTime(() => 1), // (9)
  Tin: overTime(({ shifted }) => 1 - shifted),
  Tout: overTime(({ shifted }) => shifted), // ATS of (30) is this, over the probability of a shift.
  NCP: overTime(({ gs, ps }) => gs * ps), // (29)
  samples: atSamples(() => 1), // (10)
  samplesInControl: atSamples(({ shifted }) => 1 - shifted),
  falseAlarms: atSamples((q) => (q.shifted ? 0 : q.alarm)), // (12)
  trueAlarms: atSamples((q) => (q.shifted ? q.alarm : 0)), // (14)
  V: atSamples(({ N, ps, scenario }) => N * apparentProportion(scenario, ps)), // (22)
  badUnitsSampled: atSamples(({ N, ps }) => N * ps), // (24)
  shiftChance: atEnd(({ shifted }) => shifted),
  RC: atEnd((q) => overMachines(q, (x, m) => (x > 0 ? q[m.CRT_] * q[m.C_C] : q[m.PRT_] * q[m.C_P]))), // (16)
  RT: atEnd((q) => overMachines(q, (x, m) => (x > 0 ? q[m.CRT_] : q[m.PRT_]))), // (17)
};

/** The counts of machine m. A minimal repair leaves the age as it was, so breakdowns come at the Weibull hazard rate. */
export function countsOfMachine(m: number): Record<string, Count> {
  const [x, θ, γ, T_MR, C_MR] = ["x", "θ", "γ", "T_MR", "C_MR"].map((symbol) => symbol + m);
  const failureRate: Amount = ({ [θ]: shape, [γ]: scale, age }) => (shape / scale) * (age / scale) ** (shape - 1);
  return {
    [`corrective${m}`]: atEnd((q) => Number(q[x] > 0)),
    [`MN${m}`]: overTime(failureRate), // (18)
    [`MRT${m}`]: overTime((q) => failureRate(q) * q[T_MR]), // (19)
    [`MRc${m}`]: overTime((q) => failureRate(q) * q[T_MR] * q[C_MR]), // (20)
  };
}
