/** A simulated mean, with its standard error. */
export interface Estimate {
  readonly mean: number;
  readonly standardError: number;
}

/** The 5th to the 99th percentile of some values. */
export interface Percentiles {
  readonly p5: number;
  readonly p25: number;
  readonly p50: number;
  readonly p75: number;
  readonly p95: number;
  readonly p99: number;
}

/** A quantile of sorted values, by linear interpolation. */
function atQuantile(sorted: ArrayLike<number>, fraction: number): number {
  const rank = fraction * (sorted.length - 1);
  const [below = NaN, above = NaN] = [sorted[Math.floor(rank)], sorted[Math.ceil(rank)]];
  return below === above ? below : below + (rank % 1) * (above - below);
}

/** A quantile of some values, by linear interpolation. */
export const quantile = (values: ArrayLike<number>, fraction: number): number =>
  atQuantile(Float64Array.from(values).sort(), fraction);

/** The usual percentiles of some values. */
export function percentiles(values: ArrayLike<number>): Percentiles {
  const sorted = Float64Array.from(values).sort();
  const at = (fraction: number): number => atQuantile(sorted, fraction);
  return { p5: at(0.05), p25: at(0.25), p50: at(0.5), p75: at(0.75), p95: at(0.95), p99: at(0.99) };
}

/**
 * The ratio estimator Σ top / Σ bottom over independent cycles, or the plain mean if there is no `bottom`. The two sums
 * vary together, so the standard error comes from the residuals top − ratio·bottom (the delta method).
 */
export function ratioEstimate(top: Float64Array, bottom?: Float64Array): Estimate {
  const n = top.length;
  const total = bottom ? bottom.reduce((sum, value) => sum + value, 0) : n;
  const mean = top.reduce((sum, value) => sum + value, 0) / total;
  const squares = top.reduce((sum, value, i) => sum + (value - mean * (bottom ? bottom[i] : 1)) ** 2, 0);
  return { mean, standardError: Math.sqrt((squares * n) / (n - 1)) / total };
}

/** The jackknife's standard error of an estimate, from its values with each group of the data left out in turn (Quenouille, 1956). */
export function jackknifeError(values: readonly number[]): number {
  const { length } = values;
  const mean = values.reduce((total, value) => total + value - values[0], 0) / length;
  return Math.sqrt(values.reduce((total, value) => total + (value - values[0] - mean) ** 2, 0) * (1 - 1 / length));
}
