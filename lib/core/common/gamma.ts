/**
 * The log-gamma function, log Γ(x) for x > 0. It uses Stirling's series from 13 up, and the recurrence Γ(x + 1) = xΓ(x)
 * below that. A fit calls it millions of times, and jStat's is slower.
 */
export function logGamma(x: number): number {
  let [y, product] = [x, 1];
  for (; y < 13; y++) product *= y;
  const s = 1 / (y * y);
  const series = (1 / 12 - s * (1 / 360 - s * (1 / 1260 - s / 1680))) / y;
  return (y - 0.5) * Math.log(y) - y + Math.log(2 * Math.PI) / 2 + series - (product === 1 ? 0 : Math.log(product));
}

/** The gamma function. It is a plain product at whole numbers, and comes from Euler's reflection formula below 0. */
export function gamma(x: number): number {
  if (x > 172) return Infinity;
  if (Number.isInteger(x)) return x < 1 ? Infinity : x === 1 ? 1 : (x - 1) * gamma(x - 1);
  return x < 0 ? Math.PI / (Math.sin(Math.PI * x) * gamma(1 - x)) : Math.exp(logGamma(x));
}
