import { expect, test } from "vitest";
import { linspace, steps } from "#lib/index";

test("both ends are included, and values are the ones that someone would type", () => {
  expect(steps(1, 4)).toEqual([1, 2, 3, 4]);
  expect(steps(0.1, 0.7, 0.2)).toEqual([0.1, 0.3, 0.5, 0.7]);
  expect(steps(0.3, -0.1, -0.1)).toEqual([0.3, 0.2, 0.1, 0, -0.1]);
  expect(steps(1e-9, 3.5e-9, 1e-9)).toEqual([1e-9, 2e-9, 3e-9]);
  expect(linspace(0.1, 0.4, 4)).toEqual([0.1, 0.2, 0.3, 0.4]);
  expect(linspace(1e-4, 1, 5, { log: true })).toEqual([1e-4, 1e-3, 0.01, 0.1, 1]);
  expect(linspace(0, 0, 3)).toEqual([0, 0, 0]);
});

test.each([
  [() => steps(5, 1), /step is 1; it must be below 0/],
  [() => steps(0, 1, 0), /step is 0/],
  [() => steps(0, 1e9), /1,000,000/],
  [() => linspace("10", "60"), /from is "10".*with units/],
  [() => linspace(0, 1, 5, { log: true }), /from is 0/],
  [() => linspace(0, 1, 0.1), /count is 0.1/],
])("bad range %# is refused", (make, message) => expect(make).toThrow(message));
