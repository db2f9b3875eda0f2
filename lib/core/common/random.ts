/** A seeded source of random draws. */
export class Random {
  private readonly state: Int32Array;
  /** The last probability p that `binomial` was given, and its −log(1 − p). A cycle asks for the same p many times. */
  private lastP = NaN;
  private hazard = NaN;

  /** Any safe integer is a seed, and neighbouring seeds give unrelated streams. */
  constructor(seed: number) {
    this.state = Int32Array.of(0x9e3779b9, seed % 2 ** 32, Math.floor(seed / 2 ** 32), 1);
    for (let i = 0; i < 20; i++) this.uniform();
  }

  /** A uniform draw strictly between 0 and 1, from Doty-Humphrey's sfc32 generator. */
  uniform(): number {
    const { state } = this;
    const result = (state[0] + state[1] + state[3]) | 0;
    state[3] = (state[3] + 1) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + result;
    return ((result >>> 0) + 0.5) / 2 ** 32;
  }

  /** An exponential draw with mean 1. */
  exponential(): number {
    return -Math.log(this.uniform());
  }

  /** A standard normal draw, by the Box–Muller transform. */
  normal(): number {
    return Math.sqrt(2 * this.exponential()) * Math.cos(2 * Math.PI * this.uniform());
  }

  /** A gamma draw by Marsaglia and Tsang's method, for a shape of 1 or more. */
  private gamma(shape: number): number {
    const d = shape - 1 / 3;
    for (;;) {
      const normal = this.normal();
      const v = (1 + normal / Math.sqrt(9 * d)) ** 3;
      if (v > 0 && -this.exponential() < normal ** 2 / 2 + d * (1 - v + Math.log(v))) return d * v;
    }
  }

  /** A binomial draw: how many of `n` uniform draws fall below `p`. It is exact, and takes about log n steps. */
  binomial(n: number, p: number): number {
    if (n * p > 16) {
      // Draw the median of the n values, and keep only the half that p falls in.
      const rank = Math.ceil(n / 2);
      const below = this.gamma(rank);
      const median = below / (below + this.gamma(n + 1 - rank));
      return median <= p
        ? rank + this.binomial(n - rank, (p - median) / (1 - median))
        : this.binomial(rank - 1, p / median);
    }
    if (p <= 0) return 0;
    // With few successes expected, geometric gaps lead from one success to the next.
    if (p !== this.lastP) this.hazard = -Math.log1p(-(this.lastP = p));
    const { hazard } = this;
    let count = 0;
    for (let trials = 0; (trials += Math.floor(this.exponential() / hazard) + 1) <= n;) count++;
    return count;
  }
}
