import fc from "fast-check";
import { expect, test } from "vitest";
import { editDistance } from "#lib/core/common/nearest";
import { paperExample, vary } from "#lib/index";

/** The distance by its definition, trying every edit of the first letter. */
function byRecursion(a, b, swap) {
  if (!a || !b) return a.length + b.length;
  const rest = (i, j) => byRecursion(a.slice(i), b.slice(j), swap);
  const swapped = a[1] === b[0] && a[0] === b[1] ? rest(2, 2) + swap : Infinity;
  return Math.min(rest(1, 0) + 1, rest(0, 1) + 1, rest(1, 1) + Number(a[0] !== b[0]), swapped);
}

test("the edit distance is the least by brute force, under any cut-off", () => {
  const word = fc.string({ unit: fc.constantFrom(..."abc"), maxLength: 6 });
  const agrees = (a, b, most, swap) => {
    const least = byRecursion(a, b, swap);
    expect(editDistance(a, b, most, swap)).toBe(least > most ? Infinity : least);
  };
  fc.assert(fc.property(word, word, fc.constantFrom(0, 1, 1.5, 2, Infinity), fc.constantFrom(0.75, 1, 2), agrees), {
    seed: 1,
    numRuns: 2000,
  });
});

test.each([
  ["C_PL", "C_LP"],
  ["C_CN", "C_NC"],
  ["C_AF", "C_FA"],
  ["C_P3x", undefined],
])("%s is taken for a slip for %s", (typed, meant) =>
  expect(() => vary(paperExample, { [typed]: 1 })).toThrow(meant ? `did you mean "${meant}"` : "lists them"),
);
