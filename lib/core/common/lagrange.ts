/** The coefficients of the polynomial that is 1 at one of some knots, and 0 at the others. */
export const lagrangeBasis = (knots: readonly number[], knot: number): number[] =>
  knots
    .filter((other) => other !== knot)
    .reduce((poly, other) => [...poly, 0].map((c, k) => ((poly[k - 1] ?? 0) - other * c) / (knot - other)), [1]);
