export interface Estimate {
  readonly mean: number;
  readonly standardError: number;
}

export interface Percentiles {
  readonly p5: number;
  readonly p25: number;
  readonly p50: number;
  readonly p75: number;
  readonly p95: number;
  readonly p99: number;
}

/** Interpolates between sorted values. */
function atShare(sorted: ArrayLike<number>, share: number): number {
  const rank = share * (sorted.length - 1);
  const [below = NaN, above = NaN] = [sorted[Math.floor(rank)], sorted[Math.ceil(rank)]];
  return below === above ? below : below + (rank % 1) * (above - below);
}

export const quantile = (values: ArrayLike<number>, share: number): number =>
  atShare(Float64Array.from(values).sort(), share);

export function percentiles(values: ArrayLike<number>): Percentiles {
  const sorted = Float64Array.from(values).sort();
  const at = (share: number): number => atShare(sorted, share);
  return { p5: at(0.05), p25: at(0.25), p50: at(0.5), p75: at(0.75), p95: at(0.95), p99: at(0.99) };
}

/**
 * Σ top / Σ bottom over independent cycles, or the plain mean without a bottom.
 * The two vary together, so the error comes from the residuals top − ratio·bottom (the delta method).
 */
export function ratioEstimate(top: Float64Array, bottom?: Float64Array): Estimate {
  const n = top.length;
  const total = bottom ? bottom.reduce((sum, value) => sum + value, 0) : n;
  const mean = top.reduce((sum, value) => sum + value, 0) / total;
  const squares = top.reduce((sum, value, i) => sum + (value - mean * (bottom ? bottom[i] : 1)) ** 2, 0);
  return { mean, standardError: Math.sqrt((squares * n) / (n - 1)) / total };
}
