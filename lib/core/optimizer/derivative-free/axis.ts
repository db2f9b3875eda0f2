// The values that one variable may take during a search, and the scale on which they are spaced.

import { tidy } from "../../common/tidy";
import { type Lattice, within } from "../lattice";
import type { Variable } from "./problem";

/** The range reaches at least this many times as far from the origin as the best value, and as near. */
const MARGIN = 4;

/** The number with the fewest digits that lies strictly between two others. Halves and quarters count as round. */
export function roundest(low: number, high: number): number {
  for (let power = 10 ** Math.ceil(Math.log10(high - low)), tries = 0; tries < 3; power /= 10, tries++)
    for (const step of [10 * power, 5 * power, 2.5 * power]) {
      const value = tidy((Math.floor(low / step + 1e-9) + 1) * step);
      if (value > low && value < high) return value;
    }
  return (low + high) / 2;
}

/** One variable's present range. */
export class Axis {
  readonly lattice?: Lattice;
  readonly limits: readonly [low: number, high: number];
  low = Infinity;
  high = -Infinity;
  /** The values to which a constraint on this variable alone has said no. */
  readonly refused = new Set<number>();
  private readonly origin: number;

  constructor({ range, limits, lattice, origin }: Variable) {
    [this.lattice, this.origin] = [lattice, origin];
    this.limits = lattice ? within(lattice, ...limits) : limits;
    this.include(...range);
  }

  /** The place of a value on the scale, and the value at a place. */
  placeOf(value: number): number {
    return Math.log(value - this.origin);
  }
  valueAt(x: number): number {
    return Math.exp(x) + this.origin;
  }

  /** The allowed value that is nearest to a number, between two allowed values. */
  nearest(value: number, low: number = this.low, high: number = this.high): number {
    const inside = Math.min(Math.max(value, low), high);
    return this.lattice ? this.after(inside, 0) : inside;
  }

  /** The allowed value that lies `count` steps after a value. Only a variable with a lattice has steps. */
  after(value: number, count: number): number {
    return this.lattice!.at(Math.round(this.lattice!.indexOf(value)) + count);
  }

  /** The value that lies about `distance` along the scale from another, and at least one step away if the range allows that. */
  moved(value: number, distance: number): number {
    const next = this.nearest(this.valueAt(this.placeOf(value) + distance));
    return next === value && this.lattice ? this.nearest(this.after(value, Math.sign(distance))) : next;
  }

  /** Widens the range, so that a value lies well inside it. */
  surround(value: number): void {
    const [low, high] = [this.origin + (value - this.origin) / MARGIN, this.origin + (value - this.origin) * MARGIN];
    if (low < this.low || high > this.high) this.include(low, high);
  }

  private include(low: number, high: number): void {
    this.low = Math.min(this.low, this.nearest(low, ...this.limits));
    this.high = Math.max(this.high, this.nearest(high, ...this.limits));
  }
}
