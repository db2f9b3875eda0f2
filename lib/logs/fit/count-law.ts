// The distribution of a sample's count. It is binomial, or beta-binomial where the counts are overdispersed.

import { logGamma } from "../../core/common/gamma";
import type { Count } from "./intervals";

/** The log-probability of a count, for the units in the order in which they came. */
export function logProbabilityAt(proportion: number, clumping: number): (count: Count) => number {
  const p = Math.min(Math.max(proportion, 1e-15), 1 - 1e-15);
  if (clumping === 0) {
    const [ofBad, ofGood] = [Math.log(p), Math.log1p(-p)];
    return ({ inspected, bad }) => bad * ofBad + (inspected - bad) * ofGood;
  }
  const [a, b] = [p / clumping, (1 - p) / clumping];
  const whole = logGamma(a + b) - logGamma(a) - logGamma(b);
  return ({ inspected, bad }) =>
    logGamma(a + bad) + logGamma(b + inspected - bad) - logGamma(a + b + inspected) + whole;
}

/** The largest value that the log-probability of a count can take. */
export const bestLogProbability = (count: Count): number => logProbabilityAt(count.bad / count.inspected, 0)(count);

/** Gives each distinct count a position in `counts`, so that its probability is worked out once. */
export function positionsIn(counts: Count[]): (count: Count) => number {
  const positions = new Map<number, Map<number, number>>();
  return ({ inspected, bad }) => {
    const ofSize = positions.get(inspected) ?? positions.set(inspected, new Map()).get(inspected)!;
    return ofSize.get(bad) ?? ofSize.set(bad, counts.push({ inspected, bad }) - 1).get(bad)!;
  };
}
