// The mean of any function over a cycle's running time G: Σ f(jh)·P(G = jh), as in equation (18).
//
// A full sum can have millions of terms. So after the first few it goes in panels of 16 strides. The trapezoid sums at strides s,
// 2s, …, 16s are extrapolated to a stride of 1, as in Romberg's method. Where they disagree, as at a kink in f, the stride is halved.
//
// The probabilities of the states are moved on by a whole stride at once, with a power of the chain's transition matrix. Bit m of a
// state is set once machine m has shifted, so a state can be reached only from its subsets.

import { grouped, SamplingPlanError } from "../common/error";
import { sum } from "../common/lists";
import type { Rule, Timing } from "./cycle";
import type { Quantities } from "./quantities";

/** The probabilities of each change of state over some number of intervals, with every sample passing. */
interface Transition {
  /** For each state from the last down, the probability of reaching it from each of its subsets, also from the last down. */
  readonly entries: number[];
  /** The logarithm of the probability of staying in each state. The probability itself would round to 1. */
  readonly logStay: readonly number[];
}

const DIRECT_TERMS = 64;
const PANEL = 16;
const STRIDES = Float64Array.from({ length: 1024 }, (_, level) => 2 ** level);
/** A panel is accepted if its two highest orders agree to this fraction of the sum. The higher order is much closer still. */
const TOLERANCE = 2e-10;
const MOST_TERMS = 3_000_000;

/** The transition over one interval. A state is taken just before a sample, so that sample passes and then the interval does. */
function firstStep(rates: readonly number[], { pass, alarm }: Pick<Rule, "pass" | "alarm">, h: number): Transition {
  const size = pass.length;
  // For each set of machines: the probability that all of them shift, and the logarithm of the probability that none does.
  const [allShift, logHold] = [[1], [0]];
  for (const rate of rates)
    for (let set = 0, count = allShift.length, shifts = -Math.expm1(-rate * h); set < count; set++) {
      allShift.push(allShift[set] * shifts);
      logHold.push(logHold[set] - rate * h);
    }
  const entries: number[] = [];
  for (let to = size - 1; to >= 0; to--) {
    const holds = Math.exp(logHold[size - 1 - to]);
    for (let from = to; from > 0; from = (from - 1) & to) entries.push(pass[from] * allShift[to - from] * holds);
    entries.push(allShift[to] * holds); // A false alarm does not end the cycle.
  }
  const logPass = (s: number): number => (s === 0 ? 0 : alarm[s] < 0.5 ? Math.log1p(-alarm[s]) : Math.log(pass[s]));
  return { entries, logStay: logHold.map((_, s) => logPass(s) + logHold[size - 1 - s]) };
}

/** The transition over twice as many intervals. */
function doubled({ entries, logStay }: Transition): Transition {
  const twice = { entries: [] as number[], logStay: logStay.map((log) => 2 * log) };
  const [starts, column] = [logStay.slice(), logStay.slice()];
  for (let to = logStay.length - 1, i = 0; to >= 0; to--) {
    starts[to] = i++;
    for (let from = to; from > 0; from = (from - 1) & to) i++;
  }
  for (let to = logStay.length - 1; to >= 0; to--) {
    for (let from = to; from > 0; from = (from - 1) & to) column[from] = 0;
    column[0] = entries[starts[0]] * entries[(starts[to - 1] ?? entries.length) - 1];
    for (let via = to, i = starts[to]; via > 0; via = (via - 1) & to, i++) {
      let k = starts[via];
      for (let from = via; from > 0; from = (from - 1) & via) column[from] += entries[k++] * entries[i];
      column[0] += entries[k] * entries[i];
    }
    column[to] = Math.exp(twice.logStay[to]);
    for (let from = to; from > 0; from = (from - 1) & to) twice.entries.push(column[from]);
    twice.entries.push(column[0]);
  }
  return twice;
}

/** Moves the probabilities of the states on, and gives the probability of an alarm there. */
function move(state: Float64Array, { entries }: Transition, alarm: Float64Array): number {
  let ends = 0;
  let i = 0;
  const inControl = state[0];
  for (let to = state.length - 1; to > 0; to--) {
    let total = state[to] * entries[i++];
    for (let from = (to - 1) & to; from > 0; from = (from - 1) & to) total += state[from] * entries[i++];
    ends += (state[to] = total + inControl * entries[i++]) * alarm[to];
  }
  state[0] = inControl * entries[i];
  return ends;
}

/** The sum over every whole number in a panel but its first, from 17 terms that are `stride` apart; and its likely error. */
function extrapolated(values: readonly number[], stride: number): { panel: number; error: number } {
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
  return { panel: sums[0] + (values[PANEL] - values[0]) / 2, error: Math.abs(sums[0] - lower) };
}

/**
 * Gives the function `expected`. The sum stops after the last sample. With a `rest`, a schedule then ends the other cycles.
 * @param rates The shift rate of each machine that has a bit in the states.
 * @param endings The states in which an alarm is counted. The default is all that have a shift.
 */
export function expectation(
  rates: readonly number[],
  rule: Pick<Rule, "pass" | "alarm">,
  { interval: h, samples: terms, delay = 0, rest }: Pick<Timing, "interval" | "samples"> & Partial<Timing>,
  endings?: readonly number[],
): Quantities["expected"] {
  const steps = [firstStep(rates, rule, h)];
  const alarm = new Float64Array(rule.alarm.map((chance, s) => (!endings || endings.includes(s) ? chance : 0)));

  return (f) => {
    if (typeof f !== "function")
      throw new SamplingPlanError("expected takes a function of time, as in expected((t) => t ** 2).");
    let [state, next] = [new Float64Array(alarm.length), new Float64Array(alarm.length)];
    state[0] = 1;
    const values = new Array<number>(PANEL + 1).fill(0);
    let [j, total, size, level] = [0, 0, 0, 0];
    for (let work = 0; j + 1 <= terms && Number.isFinite(total); work += PANEL) {
      if (work > MOST_TERMS)
        throw new SamplingPlanError(
          `The function in expected is too irregular to sum in ${grouped(MOST_TERMS)} terms.`,
        );
      while (level > 0 && j + PANEL * STRIDES[level] > terms) level--;
      const stride = STRIDES[level];
      const count = Math.min(PANEL, Math.floor(terms - j));
      for (let s = 0; s < state.length; s++) next[s] = state[s];
      const step = (steps[level] ??= doubled(steps[level - 1]));
      let direct = 0;
      for (let i = 1; i <= count; i++) {
        const probability = move(next, step, alarm);
        direct += values[i] = probability === 0 ? 0 : probability * f((j + i * stride) * h + delay);
      }
      const { panel, error } = level === 0 ? { panel: direct, error: 0 } : extrapolated(values, stride);
      const allowed = TOLERANCE * (size + Math.abs(panel));
      if (error > allowed && stride > 1e-12 * j) {
        level--;
        continue;
      }
      const spare = state;
      state = next;
      next = spare;
      j += count * stride;
      total += panel;
      size += Math.abs(panel);
      values[0] = values[count];
      if (Math.abs(panel) <= 1e-12 * size && state.every((probability) => probability < 1e-18)) break;
      // Doubling the stride multiplies the error by about 500, and a panel is never longer than what lies before it.
      if (j >= DIRECT_TERMS && 2 * stride * PANEL <= j && error <= allowed / 300) level++;
    }
    const passes = (probability: number, s: number): number => probability * (s > 0 ? rule.pass[s] : 1);
    const running = rest !== undefined && j === terms ? sum(Array.from(state, passes)) : 0;
    return running > 0 ? total + running * f(j * h + rest!) : total;
  };
}
