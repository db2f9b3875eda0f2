import type { Rule } from "../cycle";

/** Adds `factor` times `length` entries of `from` to those of `to`, as BLAS's axpy does. */
export function addScaled(
  to: Float64Array,
  toStart: number,
  from: Float64Array,
  fromStart: number,
  factor: number,
  length: number,
): void {
  // A long line spends most of its time here. `| 0` spares the engine its overflow checks.
  const end = (toStart + length) | 0;
  let i = fromStart | 0;
  let j = toStart | 0;
  for (; j < end - 3; i = (i + 4) | 0, j = (j + 4) | 0) {
    to[j] += factor * from[i];
    to[(j + 1) | 0] += factor * from[(i + 1) | 0];
    to[(j + 2) | 0] += factor * from[(i + 2) | 0];
    to[(j + 3) | 0] += factor * from[(i + 3) | 0];
  }
  for (; j < end; i++, j++) to[j] += factor * from[i];
}

/**
 * Moves a distribution over the states on by one span of time. Within it machine m shifts with probability `shifts[m]`, and
 * stays in control with probability `holds[m]`.
 */
export function advance(probabilities: Float64Array, shifts: Float64Array, holds: Float64Array): void {
  const size = probabilities.length;
  for (let m = 0, bit = 1; bit < size; m++, bit *= 2) {
    const shift = shifts[m];
    const hold = holds[m];
    for (let s = bit; s < size; s = (s + 1) | bit) {
      probabilities[s] += probabilities[s - bit] * shift;
      probabilities[s - bit] *= hold;
    }
  }
}

/** The dot product of two vectors. */
export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/**
 * The set of shifted machines, seen at each sampling time: an absorbing Markov chain on 2^M states.
 *
 * Q is the matrix of "one interval passes and its sample does not end the cycle". It is triangular, since shifts only
 * accumulate, and it factors by machine: Q[s][t] = selfTransition[t] · Π shiftProbability[m], over the machines in t
 * and not in s. So a solve takes M·2^M steps, and every step adds positive numbers: nothing cancels.
 *
 * One chain serves a whole search. `set` moves it to another plan without allocating.
 */
export class Chain {
  readonly size: number;
  /** For each state, the probability that no further machine shifts within an interval. */
  readonly stay: Float64Array;
  /** Q's diagonal: the probability of staying in a state for an interval, and passing its sample. */
  readonly selfTransition: Float64Array;
  /** 1 − selfTransition, found without subtracting. */
  private readonly exitProbability: Float64Array;
  /** The probability that machine m shifts within an interval. */
  private readonly shiftProbability: Float64Array;
  /** The probability that machine m does not shift within an interval. */
  private readonly holdProbability: Float64Array;
  /** The expected number of intervals that begin in each state, during `forward`. */
  private readonly leaving: Float64Array;
  /** From index n on, this holds the flow that reaches the current block of n states from outside it. */
  private readonly inflows: Float64Array;
  private outflow: Float64Array;

  constructor(private readonly rates: readonly number[]) {
    this.size = 1 << rates.length;
    this.stay = new Float64Array(this.size);
    this.selfTransition = new Float64Array(this.size);
    this.exitProbability = new Float64Array(this.size);
    this.shiftProbability = new Float64Array(rates.length);
    this.holdProbability = new Float64Array(rates.length);
    this.leaving = new Float64Array(this.size);
    this.inflows = new Float64Array(2 * this.size);
    this.outflow = new Float64Array(this.size);
  }

  set({ pass, alarm }: Rule, interval: number): void {
    const { rates, shiftProbability, stay, selfTransition, exitProbability, size } = this;
    const last = size - 1;
    stay[last] = 1;
    exitProbability[last] = 0;
    for (let m = 0; m < rates.length; m++) {
      const x = rates[m] * interval;
      shiftProbability[m] = -Math.expm1(-x);
      const holds = (this.holdProbability[m] = x < 1 ? 1 - shiftProbability[m] : Math.exp(-x));
      for (let s = last, bit = 1 << m; s > last - bit; s--) {
        stay[s - bit] = stay[s] * holds;
        exitProbability[s - bit] = exitProbability[s] + stay[s] * shiftProbability[m];
      }
    }
    selfTransition[0] = stay[0]; // A false alarm does not end the cycle.
    for (let s = 1; s < size; s++) {
      selfTransition[s] = stay[s] * pass[s];
      exitProbability[s] += stay[s] * alarm[s];
    }
  }

  /** Moves the probabilities of the states on by one interval, before its sample is looked at. */
  step(probabilities: Float64Array): void {
    advance(probabilities, this.shiftProbability, this.holdProbability);
  }

  /**
   * Sets `flow` so that flow[s]·selfTransition[s] is the row vector start·Q(I − Q)⁻¹. This is forward substitution.
   * With `live`, it covers only those states.
   *
   * States come in blocks that share their higher bits. Once the lower half of a block is solved, it passes what leaves
   * it to the upper half, in which one more machine has shifted, in a single sweep through memory.
   */
  forward(start: Float64Array, flow: Float64Array, live?: Uint8Array): void {
    const { shiftProbability, selfTransition, exitProbability, leaving, inflows, size } = this;
    for (let s = 0; s < size; s += 2) {
      if (live && !live[s]) {
        flow[s] = flow[s + 1] = 0;
        continue;
      }
      // The block that s begins is fed by the block with one shift fewer. Pairs of states are then solved directly.
      let at = size;
      if (s > 0) {
        const bit = s & -s;
        const twin = s - bit;
        const from = twin === 0 ? size : twin & -twin;
        const probability = shiftProbability[31 - Math.clz32(bit)];
        for (let j = 0; j < bit; j = (j + 1) | 0)
          inflows[(bit + j) | 0] =
            inflows[(from + bit + j) | 0] + probability * (inflows[(from + j) | 0] + leaving[(twin + j) | 0]);
        at = bit;
      }
      // The reciprocals need not wait for the inflow, as a division would.
      flow[s] = (start[s] + inflows[at]) * (1 / exitProbability[s]);
      leaving[s] = start[s] + selfTransition[s] * flow[s];
      const inflow = inflows[at + 1] + shiftProbability[0] * (inflows[at] + leaving[s]);
      flow[s + 1] = live && !live[s + 1] ? 0 : (start[s + 1] + inflow) * (1 / exitProbability[s + 1]);
      leaving[s + 1] = start[s + 1] + selfTransition[s + 1] * flow[s + 1];
    }
  }

  /**
   * Back substitution for the column vectors Q(I − zQ)⁻¹·1 for the first `width` values of z, side by side: out[s·width
   * + i]. The caller gives 1 − z too, which it knows more exactly. A state that is not `live` is taken to end the
   * cycle.
   *
   * States come in blocks that share their higher bits. A finished block passes its outflow to the block in which one
   * machine fewer has shifted, in a single sweep through memory.
   */
  backward(z: Float64Array, oneLessZ: Float64Array, width: number, live: Uint8Array, out: Float64Array): void {
    if (this.outflow.length < out.length) this.outflow = new Float64Array(out.length);
    const { shiftProbability, selfTransition, exitProbability, outflow, size } = this;
    for (let s = 0; s < size; s++) if (live[s]) for (let at = s * width, j = 0; j < width; j++) out[at + j] = 0;
    for (let s = size - 1; s >= 0; s--) {
      if (!live[s]) continue;
      const exits = exitProbability[s];
      const selfTransitions = selfTransition[s];
      for (let j = 0, at = s * width; j < width; j++, at++) {
        const total = (selfTransitions + out[at]) / (oneLessZ[j] + z[j] * exits);
        out[at] = total;
        outflow[at] = selfTransitions + z[j] * selfTransitions * total;
      }
      // Join the pairs of blocks that this state completes, then feed the block that comes next.
      for (let m = 0, bit = 1; s > 0; m++, bit *= 2) {
        const feeds = (s & bit) !== 0;
        for (let from = s | bit, end = from + bit, to = from; from < end; from = ++to) {
          while (to < end && live[to]) to++;
          if (to > from)
            addScaled(
              feeds ? out : outflow,
              (from - bit) * width,
              outflow,
              from * width,
              shiftProbability[m],
              (to - from) * width,
            );
        }
        if (feeds) break;
      }
    }
  }
}
