// Draws the time of an event whose rate changes with age, by inversion: the event comes when the integral of its rate reaches an
// exponential draw. The integral is by adaptive Simpson's rule, which has nothing in common with the way that the models solve.

/** A quantity in one state of the line: a number, or a function of the age. */
export type Law = number | ((age: number) => number);

/** A law's value at an age. */
export const valueOf = (law: Law, age: number): number => (typeof law === "number" ? law : law(age));

/** A clock that runs down at a given rate. */
export class Countdown {
  /** The integral of the rate so far. */
  used = 0;

  /** @param step Is called for each unusually small piece of an integral, and may throw to end the work. */
  constructor(
    private budget: number,
    private readonly step: () => void,
  ) {}

  reset(budget: number): void {
    [this.budget, this.used] = [budget, 0];
  }

  /** Runs between two ages. It gives the age at which it runs out, or Infinity if it does not. */
  run(rate: Law, from: number, to: number): number {
    if (typeof rate === "number") return this.spend(rate * (to - from), from, to);
    for (let start = from, atStart = from > 0 ? rate(from) : NaN; start < to;) {
      const end = Math.min(to, start + Math.max((to - from) / 8, start / 16));
      const atEnd = rate(end);
      const time = this.piece(rate, start, end, atStart, rate((start + end) / 2), atEnd, 0);
      if (time < Infinity) return time;
      [start, atStart] = [end, atEnd];
    }
    return Infinity;
  }

  private spend(amount: number, from: number, to: number): number {
    const left = this.budget - this.used;
    this.used += amount;
    return amount < left ? Infinity : from + (to - from) * (left / amount);
  }

  private piece(
    rate: (age: number) => number,
    from: number,
    to: number,
    given: number,
    middle: number,
    last: number,
    depth: number,
  ): number {
    if (depth > 12) this.step();
    const [width, half] = [to - from, (from + to) / 2];
    // A rate may be infinite at age 0.
    const first = from > 0 ? given : rate(1e-6 * to);
    const [left, right] = [rate(from + width / 4), rate(to - width / 4)];
    const coarse = (width * (first + 4 * middle + last)) / 6;
    const fine = (width * (first + 4 * left + 2 * middle + 4 * right + last)) / 12;
    const isAccurate = Math.abs(fine - coarse) <= 1e-5 * fine + 1e-9 || width <= 1e-9 * to;
    if (isAccurate && (this.used + fine < this.budget || width <= 1e-3 * to)) return this.spend(fine, from, to);
    const time = this.piece(rate, from, half, first, left, middle, depth + 1);
    return time < Infinity ? time : this.piece(rate, half, to, middle, right, last, depth + 1);
  }
}
