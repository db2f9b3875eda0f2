// JSON would turn Infinity and NaN into null, and a formula may hold either, as in `terms: Infinity`.

const MARK = "\0number";

/** A replacer for `JSON.stringify` that keeps the numbers that are not finite. */
export const markNonFinite = (_: string, value: unknown): unknown =>
  typeof value === "number" && !Number.isFinite(value) ? { [MARK]: String(value) } : value;

/** The reviver for `JSON.parse` that gives those numbers back. */
export const restoreNonFinite = (_: string, value: unknown): unknown =>
  typeof value === "object" && value !== null && MARK in value ? Number(value[MARK]) : value;
