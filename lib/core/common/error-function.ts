// The error function and its complement, from a series near 0 and a continued fraction in the tail.

/** Below this the series converges quickly, and 1 − erf(x) loses under three digits. */
const TAIL = 2;

/** The error function. */
export function erf(x: number): number {
  if (Math.abs(x) >= TAIL) return Math.sign(x) * (1 - erfc(Math.abs(x)));
  // The terms of e^(x²)·erf(x) all have one sign, so nothing cancels.
  let sum = x;
  for (let term = x, k = 3; Math.abs(term) > 1e-17 * Math.abs(sum); k += 2) sum += term *= (2 * x * x) / k;
  return (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * sum;
}

/** 1 − erf(x), which keeps its relative accuracy however small it is. */
export function erfc(x: number): number {
  if (!(x >= TAIL)) return 1 - erf(x);
  let fraction = x;
  for (let k = Math.ceil(12 + 240 / (x * x)); k > 0; k--) fraction = x + k / 2 / fraction;
  return Math.exp(-x * x) / (Math.sqrt(Math.PI) * fraction);
}
