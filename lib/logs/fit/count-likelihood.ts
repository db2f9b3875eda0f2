// The likelihood of counts alone, for a line whose shifts and restorations are not logged. It is a hidden Markov model
// with two states, evaluated by the forward algorithm (Rabiner, 1989).

import { quantile } from "../../core/common/statistics";
import { sum } from "../../core/common/lists";
import type { Sample } from "../history";
import { logProbabilityAt, positionsIn } from "./count-law";
import type { Count } from "./intervals";

/** A two-state hidden Markov model, in which the line switches between in control and shifted. */
export interface Switching {
  /** The shift rate λ per running hour. The next field is the restoration rate μ. */
  readonly shiftRate: number;
  readonly restorationRate: number;
  /** The apparent proportion nonconforming in control. The next field is that when shifted. */
  readonly inControl: number;
  readonly shifted: number;
  /** The overdispersion within either state: the variance of the proportion from row to row, over its square. */
  readonly scatter: number;
  /** Whether each row's state is drawn afresh. That gives a mixture with no memory, to compare with. */
  readonly forgets?: boolean;
}

/** The long-run fraction of time spent shifted, λ/(λ + μ). */
export const shiftedFractionOf = ({
  shiftRate,
  restorationRate,
}: Pick<Switching, "shiftRate" | "restorationRate">): number => shiftRate / (shiftRate + restorationRate);

/** The distribution of a count with overdispersion. The floor keeps it from losing digits at a proportion near 0. */
export const scatteredLaw = (proportion: number, scatter: number): ((count: Count) => number) =>
  logProbabilityAt(proportion, scatter && Math.max(1e-9, scatter * proportion));

/**
 * The distribution of the occupation time. For each fraction of a period that may be spent shifted, it has the
 * probabilities for each first and last state: 00, 01, 10, 11. The first and last entries are none and all of it.
 * Between them is the density of a two-state chain's occupation time as a series, scaled so that the probabilities of each
 * pair of states are exact however few the parts.
 */
function occupation(
  { shiftRate, restorationRate }: Switching,
  hours: number,
  parts: readonly number[],
  widths: readonly number[],
): Float64Array {
  const [a, b] = [shiftRate, restorationRate].map((rate) => Math.min(rate * hours, 100));
  const probabilities = new Float64Array(4 * parts.length);
  const totals = [0, 0, 0, 0];
  for (let k = 1; k < parts.length - 1; k++) {
    const [u, v] = [parts[k], 1 - parts[k]];
    let [even, odd] = [0, 0];
    for (
      let n = 1, term = widths[k] * Math.exp(-a * v - b * u);
      term > 1e-13 * even;
      term *= (a * b * u * v) / n ** 2, n++
    ) {
      even += term;
      odd += term / n;
    }
    [v * odd, even, even, u * odd].forEach((density, pair) => (totals[pair] += probabilities[4 * k + pair] = density));
  }
  const [moved, stays, lasts] = [-Math.expm1(-a - b) / (a + b), Math.exp(-a), Math.exp(-b)];
  const exact = [-Math.expm1(-a) - a * moved, a * moved, b * moved, -Math.expm1(-b) - b * moved];
  for (let i = 4; i < probabilities.length - 4; i++) probabilities[i] *= Math.max(0, exact[i % 4]) / totals[i % 4];
  [probabilities[0], probabilities[probabilities.length - 1]] = [stays, lasts];
  return probabilities;
}

/** A log's counts, arranged for repeated evaluation of the two-state model's likelihood. */
export class Counts {
  private readonly counts: Count[] = [];
  private readonly positions: Uint32Array;
  private readonly repeats: Uint32Array;
  /** The hours before each row. */
  private readonly gaps: Float64Array;
  /** The number of parts of a period that a total can resolve. */
  private readonly fineness: number;

  /** With a `productionRate`, each row is the total of a period, and the periods follow one another. */
  constructor(
    samples: readonly Sample[],
    private readonly productionRate?: number,
  ) {
    this.positions = Uint32Array.from(samples, positionsIn(this.counts));
    this.repeats = new Uint32Array(this.counts.length);
    for (const position of this.positions) this.repeats[position]++;
    this.gaps = Float64Array.from(samples, ({ time }, i) =>
      productionRate || i === 0 ? 0 : time - samples[i - 1].time,
    );
    // The square root of a count has a standard deviation of a half, or more if neighbouring rows differ by more than
    // that allows.
    const roots = samples.slice(0, 2000).map(({ bad, inspected }) => Math.sqrt(bad / inspected));
    const differences = roots.slice(1).map((root, i) => Math.abs(root - roots[i]) * Math.sqrt(samples[i].inspected));
    const deviation = Math.max(0.5, quantile(differences, 0.5));
    const worst = this.counts.reduce((most, { bad }) => Math.max(most, bad), 0);
    this.fineness = Math.min(100, 8 + Math.ceil((0.6 * Math.sqrt(worst)) / deviation));
  }

  /**
   * The emission probabilities of each distinct count for each first and last state, and the logarithm of a factor left
   * out of them all. `byPart` weights each by the fraction of time spent shifted.
   */
  private steps(model: Switching, byPart: boolean = false): { steps: Float64Array; scale: number } {
    const { counts, productionRate, fineness } = this;
    const { inControl, shifted, scatter } = model;
    // The parts are evenly spaced in the square root of the proportion, where a count's variance is constant.
    const [low, high] = [Math.sqrt(inControl), Math.sqrt(shifted)];
    const places = [0, ...Array.from({ length: productionRate ? fineness : 0 }, (_, k) => (k + 0.5) / fineness), 1];
    const roots = places.map((place) => low + place * (high - low));
    const parts = places.map((place, k) => (place * (roots[k] + low)) / (high + low));
    const laws = roots.map((root) => scatteredLaw(root ** 2, scatter));
    /** Periods whose lengths are within a tenth of one another use the same occupation probabilities. */
    const byLength = new Map<number, Float64Array>();
    const unchanged = Float64Array.of(1, 0, 0, 0, 0, 0, 0, 1);

    const [steps, logs] = [new Float64Array(4 * counts.length), new Float64Array(places.length)];
    let scale = 0;
    for (const [i, count] of counts.entries()) {
      const length = productionRate ? Math.round(10 * Math.log(count.inspected / productionRate)) : 0;
      const probabilities = !productionRate
        ? unchanged
        : (byLength.get(length) ??
          byLength.set(length, occupation(model, Math.exp(length / 10), parts, roots)).get(length)!);
      // Only the parts near the count's own proportion can matter.
      const near = Math.max(
        0,
        Math.min(
          places.length - 1,
          Math.round((fineness * (Math.sqrt(count.bad / count.inspected) - low)) / (high - low) || 0),
        ),
      );
      let [from, to, most] = [near, near, (logs[near] = laws[near](count))];
      while (from > 0 && logs[from] > most - 22) most = Math.max(most, (logs[--from] = laws[from](count)));
      while (to < places.length - 1 && logs[to] > most - 22) most = Math.max(most, (logs[++to] = laws[to](count)));
      for (let k = from; k <= to; k++) {
        const probability = Math.exp(logs[k] - most) * (byPart ? parts[k] : 1);
        for (let pair = 0; pair < 4; pair++) steps[4 * i + pair] += probability * probabilities[4 * k + pair];
      }
      scale += this.repeats[i] * most;
    }
    return { steps, scale };
  }

  /**
   * One pass of the forward algorithm. The backward pass is the same, as the chain is reversible. `seen` gets the
   * probabilities of both states before each row.
   */
  private pass(model: Switching, steps: Float64Array, backwards: boolean, seen?: Float64Array): number {
    const { positions, gaps } = this;
    const [proportion, rate] = [shiftedFractionOf(model), model.shiftRate + model.restorationRate];
    let [inControl, shifted, total, product, gap, moved] = [1 - proportion, proportion, 0, 1, 0, 0];
    for (let n = 0; n < positions.length; n++) {
      const row = backwards ? positions.length - 1 - n : n;
      const hours = backwards ? (gaps[row + 1] ?? 0) : gaps[row];
      if (model.forgets) moved = 1;
      else if (hours !== gap) moved = -Math.expm1(-rate * (gap = hours));
      inControl += moved * (1 - proportion - inControl);
      shifted += moved * (proportion - shifted);
      if (seen) [seen[2 * row], seen[2 * row + 1]] = [inControl, shifted];
      const at = 4 * positions[row];
      const next = inControl * steps[at + 1] + shifted * steps[at + 3] + 1e-300;
      inControl = inControl * steps[at] + shifted * steps[at + 2] + 1e-300;
      const mass = inControl + next;
      inControl /= mass;
      shifted = next / mass;
      if (product * mass < 1e-100) [total, product] = [total + Math.log(product) + Math.log(mass), 1];
      else product *= mass;
    }
    return total + Math.log(product);
  }

  logLikelihood(model: Switching): number {
    const { steps, scale } = this.steps(model);
    return scale + this.pass(model, steps, false);
  }

  /** The log-likelihood of independent counts with one proportion nonconforming. */
  logLikelihoodOfScatter(proportion: number, scatter: number): number {
    const law = scatteredLaw(proportion, scatter);
    return this.counts.reduce((total, count, i) => total + this.repeats[i] * law(count), 0);
  }

  /**
   * For each row, the smoothed probability that the line was shifted, by the forward–backward algorithm. For a total it
   * is the expected fraction of its period.
   */
  shiftedProbabilities(model: Switching): Float64Array {
    const [steps, weighed] = [false, true].map((byPart) => this.steps(model, byPart).steps);
    const [before, after] = [false, true].map((backwards) => {
      const seen = new Float64Array(2 * this.positions.length);
      this.pass(model, steps, backwards, seen);
      return seen;
    });
    const proportion = shiftedFractionOf(model);
    return Float64Array.from(this.positions, (position, row) => {
      const total = (of: Float64Array): number =>
        sum(
          [0, 1, 2, 3].map(
            (pair) =>
              (before[2 * row + (pair >> 1)] * of[4 * position + pair] * after[2 * row + (pair & 1)]) /
              (pair & 1 ? proportion : 1 - proportion),
          ),
        );
      return total(weighed) / total(steps) || 0;
    });
  }
}
