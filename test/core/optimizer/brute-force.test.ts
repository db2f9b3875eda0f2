// A quick part of the benchmark's contest between the search without bounds and brute force.

import { expect, test } from "vitest";
import { contest, KINDS } from "../../support/brute-force";

test.each(Object.keys(KINDS))("brute force finds nothing better with %s", (kind) => {
  const runs = [1, 4].map((seed) => contest(kind, seed, 0.4));
  expect(runs.filter(({ brute }) => brute < Infinity)).not.toEqual([]);
  for (const { found, brute } of runs) expect(found).toBeLessThanOrEqual(brute * (1 + 1e-6));
});
