// The mean of any function over a cycle's running time G: Σ f(jh)·P(G = jh), as in equation (18).
//
// P(G = jh) is the sum of equations (2) and (4) to (8). Their nested sums are carried from one j to the next, as the probabilities
// that the cycle is still running with no shift, with machine 1 or 2 shifted, and with both.
//
// A full sum can have millions of terms. So after the first few it goes in panels of 16 strides. The trapezoid sums at strides s,
// 2s, …, 16s are extrapolated to a stride of 1, as in Romberg's method. Where they disagree, as at a kink in f, the stride is halved.

import { grouped, SamplingPlanError } from "../../common/error";
import type { Quantities } from "./quantities";

/** The probabilities of running with no shift, with machine 1 shifted, with machine 2 shifted, and with both. */
type State = [none: number, S1: number, S2: number, S12: number];

/** The probabilities of each change of state over some number of intervals, with every sample passing. */
interface Transition {
  /** The logarithm of the probability of staying in each state. The probability itself would round to 1. */
  readonly logStay: State;
  readonly stay: State;
  readonly noneToS1: number;
  readonly noneToS2: number;
  readonly noneToS12: number;
  readonly S1ToS12: number;
  readonly S2ToS12: number;
}

const DIRECT_TERMS = 64;
const PANEL = 16;
/** A panel is accepted if its two highest orders agree to this fraction of the sum. The higher order is much closer still. */
const TOLERANCE = 2e-10;
const MOST_TERMS = 3_000_000;

/** The transition over twice as many intervals. */
function doubled({ logStay, stay, noneToS1, noneToS2, noneToS12, S1ToS12, S2ToS12 }: Transition): Transition {
  const twice: State = [2 * logStay[0], 2 * logStay[1], 2 * logStay[2], 2 * logStay[3]];
  return {
    logStay: twice,
    stay: [Math.exp(twice[0]), Math.exp(twice[1]), Math.exp(twice[2]), Math.exp(twice[3])],
    noneToS1: noneToS1 * (stay[0] + stay[1]),
    noneToS2: noneToS2 * (stay[0] + stay[2]),
    noneToS12: noneToS12 * (stay[0] + stay[3]) + noneToS1 * S1ToS12 + noneToS2 * S2ToS12,
    S1ToS12: S1ToS12 * (stay[1] + stay[3]),
    S2ToS12: S2ToS12 * (stay[2] + stay[3]),
  };
}

function move(state: State, step: Transition): void {
  const { stay } = step;
  state[3] = state[3] * stay[3] + state[0] * step.noneToS12 + state[1] * step.S1ToS12 + state[2] * step.S2ToS12;
  state[1] = state[1] * stay[1] + state[0] * step.noneToS1;
  state[2] = state[2] * stay[2] + state[0] * step.noneToS2;
  state[0] *= stay[0];
}

/** The sum over every whole number in a panel but its first, from 17 terms that are `stride` apart; and its likely error. */
function extrapolated(values: readonly number[], stride: number): { sum: number; error: number } {
  const sums = [0, 0, 0, 0, 0];
  for (let level = 0, gap = 1; level < 5; level++, gap *= 2) {
    let total = (values[0] + values[PANEL]) / 2;
    for (let i = gap; i < PANEL; i += gap) total += values[i];
    sums[level] = total * gap * stride;
  }
  // This is Neville's algorithm in the square of the stride, measured in units of the finest one.
  const target = 1 / (stride * stride);
  let lower = 0;
  for (let order = 1, far = 4; order < 5; order++, far *= 4) {
    lower = sums[0];
    for (let i = 0, x = 1; i + order < 5; i++, x *= 4)
      sums[i] += ((sums[i] - sums[i + 1]) * (x - target)) / (x * far - x);
  }
  return { sum: sums[0] + (values[PANEL] - values[0]) / 2, error: Math.abs(sums[0] - lower) };
}

/** Gives the function `expected`, which counts the cycles that end in the given cases. */
export function expectation(
  { λ1, λ2, h, beta1, beta2, beta3, power1, power2, power3, terms }: Quantities,
  cases: readonly ("I and II" | "III")[],
): Quantities["expected"] {
  const [holds1, holds2] = [Math.exp(-λ1 * h), Math.exp(-λ2 * h)];
  const [shifts1, shifts2] = [-Math.expm1(-λ1 * h), -Math.expm1(-λ2 * h)];
  const logPass = (power: number, beta: number): number => (power < 0.5 ? Math.log1p(-power) : Math.log(beta));
  // A state is taken just before a sample, so a step is that sample passing, and then one interval.
  const steps: Transition[] = [
    {
      logStay: [
        -(λ1 + λ2) * h,
        logPass(power1, beta1) - λ2 * h,
        logPass(power2, beta2) - λ1 * h,
        logPass(power3, beta3),
      ],
      stay: [holds1 * holds2, beta1 * holds2, beta2 * holds1, beta3],
      noneToS1: shifts1 * holds2,
      noneToS2: shifts2 * holds1,
      noneToS12: shifts1 * shifts2,
      S1ToS12: beta1 * shifts2,
      S2ToS12: beta2 * shifts1,
    },
  ];
  const [alarm1, alarm2] = cases.includes("III") ? [power1, power2] : [0, 0]; // (7), (8)
  const alarm12 = cases.includes("I and II") ? power3 : 0; // (2), (4), (5), (6)

  return (f) => {
    if (typeof f !== "function")
      throw new SamplingPlanError("expected takes a function of time, as in expected((t) => t ** 2).");
    function term(state: State, j: number): number {
      const probability = state[1] * alarm1 + state[2] * alarm2 + state[3] * alarm12;
      return probability === 0 ? 0 : probability * f(j * h);
    }
    let state: State = [1, 0, 0, 0];
    const values = new Array<number>(PANEL + 1).fill(0);
    let [j, total, size, level] = [0, 0, 0, 0];
    for (let work = 0; j + 1 <= terms && Number.isFinite(total); work += PANEL) {
      if (work > MOST_TERMS)
        throw new SamplingPlanError(
          `The function in expected is too irregular to sum in ${grouped(MOST_TERMS)} terms.`,
        );
      while (level > 0 && j + PANEL * 2 ** level > terms) level--;
      const stride = 2 ** level;
      const count = Math.min(PANEL, Math.floor(terms - j));
      const next: State = [state[0], state[1], state[2], state[3]];
      const step = (steps[level] ??= doubled(steps[level - 1]));
      let direct = 0;
      for (let i = 1; i <= count; i++) {
        move(next, step);
        direct += values[i] = term(next, j + i * stride);
      }
      const { sum, error } = level === 0 ? { sum: direct, error: 0 } : extrapolated(values, stride);
      const allowed = TOLERANCE * (size + Math.abs(sum));
      if (error > allowed && stride > 1e-12 * j) {
        level--;
        continue;
      }
      state = next;
      j += count * stride;
      total += sum;
      size += Math.abs(sum);
      values[0] = values[count];
      if (state[0] + state[1] + state[2] + state[3] < 1e-25 && Math.abs(sum) <= 1e-14 * size) break;
      // Doubling the stride multiplies the error by about 500, and a panel is never longer than what lies before it.
      if (j >= DIRECT_TERMS && 2 * stride * PANEL <= j && error <= allowed / 300) level++;
    }
    return total;
  };
}
