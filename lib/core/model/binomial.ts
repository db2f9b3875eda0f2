// The tails of the binomial distribution, equation (3), to full relative accuracy in whichever tail is small. Single
// terms follow Loader, "Fast and Accurate Computation of Binomial Probabilities" (2000).

/** The error of Stirling's approximation to log(n!). A series gives it from 16 up, and a recurrence below that. */
function stirlingError(n: number): number {
  if (n < 16) return SMALL_STIRLING_ERRORS[n];
  const x = 1 / (n * n);
  return (1 / 12 - x * (1 / 360 - x * (1 / 1260 - x * (1 / 1680 - x / 1188)))) / n;
}

const SMALL_STIRLING_ERRORS = new Float64Array(16);
for (let n = 15; n > 0; n--) SMALL_STIRLING_ERRORS[n] = stirlingError(n + 1) + (n + 0.5) * Math.log1p(1 / n) - 1;

/** The deviance count·log(count/mean) + mean − count. The two parts cancel near the mean, where a series takes over. */
function deviance(count: number, mean: number): number {
  const v = (count - mean) / (count + mean);
  if (Math.abs(v) > 0.1) return count * Math.log(count / mean) + mean - count;
  let series = 0;
  for (let k = 17; k >= 3; k -= 2) series = v * v * (1 / k + series);
  return v * (count - mean + 2 * count * series);
}

/**
 * One binomial probability, as a short product or else in Loader's saddle-point form. A difference of log-factorials
 * would lose seven digits at n = 1,000,000.
 */
function probability(n: number, k: number, p: number): number {
  if (k === n) return p ** n;
  if (k < 16) {
    let product = Math.exp((n - k) * Math.log1p(-p));
    for (let i = 0; i < k; i++) product *= ((n - i) * p) / (i + 1);
    if (product > 1e-200) return product;
  }
  if (k === 0) return Math.exp(n * Math.log1p(-p));
  const exponent =
    stirlingError(n) - stirlingError(k) - stirlingError(n - k) - deviance(k, n * p) - deviance(n - k, n * (1 - p));
  return Math.exp(exponent) * Math.sqrt(n / (2 * Math.PI * k * (n - k)));
}

/** The two tails of a binomial distribution. */
export interface Tails {
  /** The lower tail, P(d ≤ r). */
  readonly atMost: number;
  /** The upper tail, P(d > r). */
  readonly above: number;
}

/** Both tails at `r` of the number of nonconforming units among `n`, if each is nonconforming with probability `p`. */
export function binomialTails(n: number, r: number, p: number): Tails {
  if (r < 0) return { atMost: 0, above: 1 };
  if (r >= n || p <= 0) return { atMost: 1, above: 0 };
  if (p >= 1) return { atMost: 0, above: 1 };
  if (r === 0) {
    const log = n * Math.log1p(-p);
    return { atMost: Math.exp(log), above: -Math.expm1(log) };
  }
  // The tail that does not hold the mode is summed outwards, so its terms only fall.
  const odds = p / (1 - p);
  const lower = r + 1 <= (n + 1) * p;
  let sum = 1;
  if (lower) for (let k = r, term = 1; k > 0 && term > 1e-17; k--) sum += term *= k / ((n - k + 1) * odds);
  else for (let k = r + 1, term = 1; k < n && term > 1e-17; k++) sum += term *= ((n - k) * odds) / (k + 1);
  const tail = sum * probability(n, lower ? r : r + 1, p);
  return lower ? { atMost: tail, above: 1 - tail } : { atMost: 1 - tail, above: tail };
}

/** P(d = k) for the same distribution, at any whole `k`. */
export function binomialProbability(n: number, k: number, p: number): number {
  if (k < 0 || k > n) return 0;
  return p === 0 || p === 1 ? Number(k === p * n) : probability(n, k, p);
}

/** P(d ≤ r) for the Poisson distribution, which is the binomial's limit. It is summed in the same way. */
export function poissonAtMost(r: number, mean: number): number {
  if (r < 0 || r === Infinity || mean === 0) return Number(r >= 0);
  const lower = r + 1 <= mean;
  const first = lower ? r : r + 1;
  let sum = 1;
  if (lower) for (let k = r, term = 1; k > 0 && term > 1e-17; k--) sum += term *= k / mean;
  else for (let k = first + 1, term = 1; term > 1e-17; k++) sum += term *= mean / k;
  const tail =
    first === 0
      ? Math.exp(-mean)
      : (sum * Math.exp(-stirlingError(first) - deviance(first, mean))) / Math.sqrt(2 * Math.PI * first);
  return lower ? tail : 1 - tail;
}
