// The paper's closed forms for two machines, arranged for the optimiser's bounds. To read the equations, see definitions.ts; a
// property test holds the two files together.
//
// They are rearranged so that they neither cancel nor overflow: numerator and denominator are divided by the
// growing exponentials, and sums such as C3 and D1 are written through B3. The tests check each against the paper's
// defining sum or integral.
//
// Each formula is a sum of positive terms in the probabilities β that a sample passes and 1 − β that one alarms.
// `passing` supplies the first and `alarming` the second. They are the same rule, except when the optimiser needs bounds.

import { binomialTails } from "../binomial";
import type { Rule } from "../cycle";
import { doubleShift, shiftPosition } from "../shift-times";

/** The shift rates of the two machines, per hour. */
export type Rates = readonly [λ1: number, λ2: number];

/**
 * The three cases for one order of the shifts. The names are those for T1 > T2, where machine 2 shifts first. The other
 * order gives their mirror images: A2, A4, A6, B2, B4, B6, C4, C6, D2, u4, u3, and u5 for u6.
 */
export interface Order extends Readonly<Record<"A1" | "A3" | "A5" | "B1" | "B3" | "B5" | "C3" | "C5" | "D1", number>> {
  readonly u1: number;
  readonly u2: number;
  readonly u5: number;
  readonly u6: number;
  /** E[Q_p2] in Cases II and III: the samples taken while only the first machine has shifted. */
  readonly Q: number;
  /** This order's part of E[T_s2] and of E[T_s12], equation (29). */
  readonly Ts2: number;
  readonly Ts12: number;
  /** This order's part of equation (30). */
  readonly ATS: number;
}

/** E[Q_in] of section 4.3: the expected number of samples before the first shift. */
const samplesInControl = ([λ1, λ2]: Rates, h: number): number => 1 / Math.expm1((λ1 + λ2) * h);

/** The parts of one order's closed forms that depend on the interval h, and not on N or r. */
export interface ShiftTimes extends Pick<Order, "u1" | "u2" | "u5" | "u6"> {
  /** The machine that shifts first, counted from 1. It is also the number of the state in which it alone has shifted. */
  readonly first: 1 | 2;
  readonly h: number;
  readonly Qin: number;
  /** The probabilities that the later machine holds through an interval, and that each machine shifts in one. */
  readonly holds1: number;
  readonly shifts1: number;
  readonly shifts2: number;
  /** The probability that both shift in one interval, in this order. */
  readonly bothShift: number;
}

/** The probabilities and the mean times of the shifts within an interval, for one order of the shifts. */
export function shiftTimes(first: 1 | 2, rates: Rates, h: number): ShiftTimes {
  const [λ1, λ2] = first === 2 ? rates : [rates[1], rates[0]];
  const caseI = doubleShift(λ2 * h, λ1 * h);
  return {
    first,
    h,
    Qin: samplesInControl(rates, h),
    holds1: Math.exp(-λ1 * h),
    shifts1: -Math.expm1(-λ1 * h),
    shifts2: -Math.expm1(-λ2 * h),
    bothShift: caseI.probability,
    u1: h * caseI.second,
    u2: h * caseI.first,
    u5: h * shiftPosition(λ1 * h),
    u6: h * shiftPosition(λ2 * h),
  };
}

/** The closed forms for one order of the shifts. */
export function order(times: ShiftTimes, passing: Rule, alarming: Rule): Order {
  const { first, h, Qin, holds1, shifts1, shifts2, bothShift, u1, u2, u5, u6 } = times;
  const β2 = passing.pass[first];
  const ARL = 1 / passing.alarm[3]; // This is ARL_s12.
  const samplesAlone = (rule: Rule): number => 1 / (shifts1 + holds1 * rule.alarm[first]); // This is e^(λ1 h) / (e^(λ1 h) − β2).
  const Q = samplesAlone(passing);

  // Section 4.5. 1 + Q_in intervals begin in control. The appendix's C1 is B1, and its C7 is B3.
  const B1 = (1 + Qin) * bothShift; // Σ (2)
  const B3 = (1 + Qin) * shifts2 * holds1 * Q * β2 * shifts1; // Σ (5)
  const B5 = (1 + Qin) * shifts2 * holds1 * samplesAlone(alarming) * alarming.alarm[first]; // Σ (7)

  // Equation (9): each case's probability, times its mean number of samples, times h.
  const A1 = B1 * h * (Qin + ARL);
  const A3 = B3 * h * (Qin + Q + ARL);
  const A5 = B5 * h * (Qin + Q);

  const C3 = B3 * (Q * h - u6 + u5);
  const C5 = B5 * (Q * h - u6);
  const D1 = B3 * (h * (Q + ARL) - u6);
  const Ts2 = (u1 - u2) * B1 + C3 + C5;
  const Ts12 = (h * ARL - u1) * B1 + (h * ARL - u5) * B3;
  const ATS = (h * ARL - u2) * B1 + D1 + C5;
  return { A1, A3, A5, B1, B3, B5, C3, C5, D1, u1, u2, u5, u6, Q, Ts2, Ts12, ATS };
}

/** The distribution of a cycle's running time G. */
export interface Lengths {
  /** P(G = jh) in Cases I and II, equations (2) and (4) to (6), at index j − 1. */
  readonly propagated: Float64Array;
  /** P(G = jh) in Case III, equations (7) and (8). */
  readonly single: Float64Array;
}

/** The first `count` terms of P(G = jh). The nested sums are carried from each j to the next. */
export function cycleLengths(
  [λ1, λ2]: Rates,
  h: number,
  count: number,
  passing: Rule,
  alarming: Rule,
  into: Lengths = { propagated: new Float64Array(count), single: new Float64Array(count) },
): Lengths {
  const [holds1, holds2] = [Math.exp(-λ1 * h), Math.exp(-λ2 * h)];
  const [shifts1, shifts2] = [-Math.expm1(-λ1 * h), -Math.expm1(-λ2 * h)];
  const [, β1, β2, β3] = passing.pass;
  const { propagated, single } = into;
  // The probabilities that the cycle is still running, in each state, as an interval begins.
  for (let j = 1, none = 1, S1 = 0, S2 = 0, S12 = 0; j <= count; j++) {
    S12 += S1 * shifts2 + S2 * shifts1 + none * shifts1 * shifts2;
    S1 = (S1 + none * shifts1) * holds2;
    S2 = (S2 + none * shifts2) * holds1;
    none *= holds1 * holds2;
    propagated[j - 1] = S12 * alarming.alarm[3];
    single[j - 1] = S1 * alarming.alarm[1] + S2 * alarming.alarm[2];
    S1 *= β1;
    S2 *= β2;
    S12 *= β3;
  }
  return into;
}

/**
 * Section 4.8's a/N and b/N: the nonconforming units per unit sampled, in samples that alarm and in those that pass.
 * The sums follow from Σ d·C(N, d)… = N·p·Σ C(N − 1, d − 1)…
 */
export function rejectedPerUnit(N: number, r: number, p: number): { a: number; b: number } {
  const { atMost, above } = binomialTails(N - 1, r - 1, p);
  return { a: p * above, b: p * atMost };
}
