import fc from "fast-check";
import { all, create } from "mathjs";
import { expect, test } from "vitest";
import { binomialTails } from "#lib/core/model/binomial";
import { expectClose } from "../../support/check";

const math = create(all, { number: "BigNumber", precision: 120 });

/** Equation (3), term by term. */
function atMost(n, r, share) {
  const p = math.bignumber(share);
  const q = math.bignumber(1).minus(p);
  let term = q.pow(n);
  let sum = term;
  for (let d = 0; d < r; d++)
    sum = sum.plus(
      (term = term
        .times(n - d)
        .times(p)
        .div(q.times(d + 1))),
    );
  return sum;
}

test.each([
  [5, 1, 0.0785],
  [6, 5, 0.19],
  [1, 0, 1e-12],
  [40, 15, 0.02],
  [200, 3, 0.5],
  [30, 28, 0.999],
  [20_000, 6, 7e-5],
  [1_000_000, 0, 1e-9],
  [1_000_000, 12, 1e-8],
  [1_000_000, 1000, 0.001],
  [1_000_000, 9000, 0.01],
  [1_000_000, 11_000, 0.01],
])("both tails of N = %d, r = %d, p = %d match a 120-digit sum", (n, r, p) => {
  const expected = atMost(n, r, p);
  expectClose(binomialTails(n, r, p).atMost, expected.toNumber(), 1e-11);
  expectClose(binomialTails(n, r, p).above, expected.neg().plus(1).toNumber(), 1e-11);
});

test("a fair coin tossed 999,999 times falls on either side of the middle equally often", () => {
  expectClose(binomialTails(999_999, 499_999, 0.5).above, 0.5, 1e-12);
});

test("tails lie in [0, 1], sum to 1, and grow with r", () => {
  const share = fc.double({ min: 0, max: 1, noNaN: true });
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 1e6 }), fc.nat(1000), share, (n, position, p) => {
      const r = Math.floor((n * position) / 1001);
      const { atMost, above } = binomialTails(n, r, p);
      expect(Math.min(atMost, above)).toBeGreaterThanOrEqual(0);
      expect(Math.max(atMost, above)).toBeLessThanOrEqual(1);
      expectClose(atMost + above, 1, 1e-15);
      expect(binomialTails(n, r + 1, p).atMost).toBeGreaterThanOrEqual(atMost);
    }),
    { seed: 1, numRuns: 2000 },
  );
});
