import type { Rule } from "../cycle";

const [ONE, ZERO] = [Float64Array.of(1), Float64Array.of(0)];

/** to[toStart + j] += factor · from[fromStart + j], for each j below `length`. */
export function addScaled(
  to: Float64Array,
  toStart: number,
  from: Float64Array,
  fromStart: number,
  factor: number,
  length: number,
): void {
  // `| 0` spares the engine its overflow checks. A long line spends most of its time in this loop.
  const gap = fromStart - toStart;
  for (let j = toStart, end = toStart + length; j < end; j = (j + 1) | 0) to[j] += factor * from[(j + gap) | 0];
}

/**
 * The set of shifted machines, seen at each sampling time: an absorbing Markov chain on 2^M states.
 *
 * Q is the matrix of "one interval passes and its sample does not end the cycle". It is triangular, since shifts only
 * accumulate, and it factors by machine: Q[s][t] = carry[t] · Π shiftChance[m], over the machines in t and not in s.
 * So a solve takes M·2^M steps, and every step adds positive numbers: nothing cancels.
 *
 * One chain serves a whole search. `set` moves it to another plan without allocating.
 */
export class Chain {
  readonly size: number;
  /** That no further machine shifts within an interval. */
  readonly stay: Float64Array;
  /** Q's diagonal. */
  readonly carry: Float64Array;
  /** 1 − carry, found without subtracting. */
  private readonly leak: Float64Array;
  /** That machine m shifts within an interval. */
  private readonly shiftChance: Float64Array;
  private outflow: Float64Array;

  constructor(private readonly rates: readonly number[]) {
    this.size = 1 << rates.length;
    this.stay = new Float64Array(this.size);
    this.carry = new Float64Array(this.size);
    this.leak = new Float64Array(this.size);
    this.shiftChance = new Float64Array(rates.length);
    this.outflow = new Float64Array(this.size);
  }

  set({ pass, alarm }: Rule, interval: number): void {
    const { rates, shiftChance, stay, carry, leak, size } = this;
    const last = size - 1;
    stay[last] = 1;
    leak[last] = 0;
    for (let m = 0; m < rates.length; m++) {
      const x = rates[m] * interval;
      shiftChance[m] = -Math.expm1(-x);
      const holds = x < 1 ? 1 - shiftChance[m] : Math.exp(-x);
      for (let s = last, bit = 1 << m; s > last - bit; s--) {
        stay[s - bit] = stay[s] * holds;
        leak[s - bit] = leak[s] + stay[s] * shiftChance[m];
      }
    }
    carry[0] = stay[0]; // A false alarm does not end the cycle.
    for (let s = 1; s < size; s++) {
      carry[s] = stay[s] * pass[s];
      leak[s] += stay[s] * alarm[s];
    }
  }

  /** Moves the chances of the states on by one interval, before its sample is looked at. */
  step(chances: Float64Array): void {
    const { shiftChance, stay, size } = this;
    for (let m = 0, bit = 1; bit < size; m++, bit *= 2) {
      const shifts = shiftChance[m];
      const holds = stay[size - 1 - bit];
      for (let s = bit; s < size; s = (s + 1) | bit) {
        chances[s] += chances[s - bit] * shifts;
        chances[s - bit] *= holds;
      }
    }
  }

  /** Sets `flow` so that flow[s]·carry[s] is the row vector start·Q(I − Q)⁻¹. */
  forward(start: Float64Array, flow: Float64Array): void {
    this.solve(start, 0, ONE, ZERO, 1, flow);
  }

  /**
   * The column vectors Q(I − zQ)⁻¹·1 for the first `width` values of z, side by side: out[s·width + i].
   * The caller gives 1 − z too, which it knows more exactly.
   */
  backward(z: Float64Array, oneLessZ: Float64Array, width: number, out: Float64Array): void {
    if (this.outflow.length < out.length) this.outflow = new Float64Array(out.length);
    this.solve(this.carry, this.size - 1, z, oneLessZ, width, out);
  }

  /**
   * Substitution through the states in order, or in reverse order when `mirror` flips every bit.
   * States come in blocks that share their higher bits. A finished block passes its outflow to its twin, in which one
   * more machine has shifted, in a single sweep through memory.
   */
  private solve(
    source: Float64Array,
    mirror: number,
    z: Float64Array,
    oneLessZ: Float64Array,
    width: number,
    out: Float64Array,
  ): void {
    const { shiftChance, carry, leak, outflow, size } = this;
    for (let j = size * width - 1; j >= 0; j--) out[j] = 0;
    for (let i = 0; i < size; i++) {
      const s = i ^ mirror;
      const given = source[s];
      const leaks = leak[s];
      const carries = carry[s];
      for (let j = 0, at = s * width; j < width; j++, at++) {
        const total = (given + out[at]) / (oneLessZ[j] + z[j] * leaks);
        out[at] = total;
        outflow[at] = given + z[j] * carries * total;
      }
      // Join the twin blocks that this state completes, then feed the twin that comes next.
      for (let m = 0; i < size - 1; m++) {
        const length = width << m;
        const block = (s >> m) * length;
        const twin = ((s >> m) ^ 1) * length;
        if (i & (1 << m)) addScaled(outflow, block, outflow, twin, shiftChance[m], length);
        else {
          addScaled(out, twin, outflow, block, shiftChance[m], length);
          break;
        }
      }
    }
  }
}
