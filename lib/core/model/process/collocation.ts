// Collocation for one linear equation, y′ = inflow − decay·y. Over continuous time it is the Radau IIA method with seven stages
// (Hairer and Wanner, "Solving Ordinary Differential Equations II", 1996), which stays stable however fast the decay is.
//
// With sums in place of integrals, the same formulas solve y(j + 1) − y(j) = inflow − decay·y(j) over many steps at once. That is the
// multirevolution method, or envelope following (Petzold, 1981).

import { lagrangeBasis } from "../../common/lagrange";

/** The Radau points. A rule has one more point, at 0, which serves only to estimate its error. */
const RADAU = [
  0.0293164271597849, 0.1480785996684843, 0.3369846902811543, 0.5586715187715501, 0.7692338620300545,
  0.9269456713197411, 1,
];
const STAGES = RADAU.length;
/** The number of points at which a rule needs values. */
export const POINTS = STAGES + 1;
const BERNOULLI = [1, -1 / 2, 1 / 6, 0, -1 / 30, 0, 1 / 42];

/** A list of numbers that the engine keeps as floating-point ones. It is much quicker to make than a typed array. */
export const zeros = (length: number): number[] => new Array<number>(length).fill(0.5).fill(0);

/** A rule for a span of length 1. */
export interface Quadrature {
  /** The points, as fractions of the span. */
  readonly points: readonly number[];
  /** For each stage, the weights that integrate as far as it. */
  readonly matrix: readonly number[];
  /** The weights that integrate over the whole span, and those that extrapolate to its start. */
  readonly weights: readonly number[];
  readonly atStart: readonly number[];
}

/** The integral of x^power from 0 to `end`, or its sum at steps of 1/count, by Faulhaber's formula. */
function sumOfPower(power: number, end: number, count: number): number {
  let total = 0;
  for (let i = 0, factor = 1 / (power + 1); i <= power; factor *= (power + 1 - i) / ++i / count)
    total += factor * BERNOULLI[i] * end ** (power + 1 - i);
  return total;
}

const RULES = new Map<number, Quadrature>();

/** The rule for a sum of `count` terms, which must be 16 or more. With Infinity it is the rule for an integral. */
export function quadratureOver(count: number): Quadrature {
  if (RULES.has(count)) return RULES.get(count)!;
  const stages = RADAU.map((x) => (count < Infinity ? Math.max(1, Math.round(x * (count - 1))) / count : x));
  const basis = stages.map((stage) => lagrangeBasis(stages, stage));
  const upTo = (end: number): number[] =>
    basis.map((poly) => poly.reduce((total, c, power) => total + c * sumOfPower(power, end, count), 0));
  const rule = {
    points: [0, ...stages],
    matrix: stages.flatMap(upTo),
    weights: upTo(1),
    atStart: basis.map(([c]) => c),
  };
  return RULES.set(count, rule).get(count)!;
}

/** The weighted sum of the values at a rule's stages. The values at its points begin at `offset`. */
export function weighted(weights: readonly number[], values: readonly number[], offset: number = 0): number {
  let total = 0;
  for (let i = 0; i < STAGES; i++) total += weights[i] * values[offset + i + 1];
  return total;
}

/** How far the value at a rule's start lies from the polynomial through its stages. It bounds the error, and sees any jump. */
export const defectOf = ({ atStart }: Quadrature, values: readonly number[], offset: number = 0): number =>
  Math.abs(values[offset] - weighted(atStart, values, offset));

const system = zeros(STAGES * STAGES);
const slopes = zeros(POINTS);

/** The equation over one span. Each list has a value for each point. */
export class Collocation {
  readonly decay = zeros(POINTS);
  readonly inflow = zeros(POINTS);
  /** The solution that starts from 1 and has no inflow, and the one that starts from 0. */
  readonly kept = zeros(POINTS);
  readonly gained = zeros(POINTS);

  /** Finds `kept` and `gained` by Gaussian elimination. The matrix's leading minors are positive, so no pivoting is needed. */
  solve({ matrix }: Quadrature, length: number): void {
    const { decay, inflow, kept, gained } = this;
    let decays = false;
    for (let i = 1; i < POINTS; i++) decays ||= decay[i] > 0;
    kept[0] = 1;
    for (let i = 0; i < STAGES; i++) {
      let total = 0;
      for (let k = 0, at = i * STAGES; k < STAGES; k++, at++) {
        const weight = length * matrix[at];
        total += weight * inflow[k + 1];
        system[at] = weight * decay[k + 1];
      }
      system[i * POINTS] += 1;
      kept[i + 1] = 1;
      gained[i + 1] = total;
    }
    if (!decays) return;
    for (let i = 0; i < STAGES; i++) {
      const inverse = (system[i * POINTS] = 1 / system[i * POINTS]);
      for (let row = i + 1; row < STAGES; row++) {
        const factor = system[row * STAGES + i] * inverse;
        for (let k = i + 1; k < STAGES; k++) system[row * STAGES + k] -= factor * system[i * STAGES + k];
        kept[row + 1] -= factor * kept[i + 1];
        gained[row + 1] -= factor * gained[i + 1];
      }
    }
    for (let i = STAGES - 1; i >= 0; i--) {
      let a = kept[i + 1];
      let b = gained[i + 1];
      for (let k = i + 1; k < STAGES; k++) {
        a -= system[i * STAGES + k] * kept[k + 1];
        b -= system[i * STAGES + k] * gained[k + 1];
      }
      kept[i + 1] = a * system[i * POINTS];
      gained[i + 1] = b * system[i * POINTS];
    }
  }

  /** Writes the solution that begins at `start` into `out` from `offset` on, and gives a bound on its error. */
  settle(rule: Quadrature, length: number, start: number, out: number[], offset: number): number {
    const { decay, inflow, kept, gained } = this;
    for (let i = 0; i < POINTS; i++) {
      const value = start * kept[i] + gained[i];
      slopes[i] = inflow[i] - decay[i] * value;
      out[offset + i] = value < 0 ? 0 : value;
    }
    // A fast decay damps an error as soon as it is made.
    return (length * defectOf(rule, slopes)) / (1 + (length * Math.min(decay[0], decay[STAGES])) / STAGES);
  }

  /** The fraction of the starting value that decays over the span. Subtracting what is kept would cancel. */
  lost({ weights }: Quadrature, length: number): number {
    for (let i = 0; i < POINTS; i++) slopes[i] = this.decay[i] * this.kept[i];
    return length * weighted(weights, slopes);
  }
}
