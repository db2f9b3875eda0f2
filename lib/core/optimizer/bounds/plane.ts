// Bounds on a count over a node with a range of schedules. Each is flat, so its four corners describe it.

/** A count at the four corners of the node: the earliest T and then the latest, each with its shortest and its longest spells. */
export type Plane = readonly [number, number, number, number];

export const byTime = (first: number, last: number): Plane => [first, first, last, last];
export const scaled = (a: Plane, factor: number): Plane => [a[0] * factor, a[1] * factor, a[2] * factor, a[3] * factor];
/** a + factor·b + constant */
export const plus = (a: Plane, factor: number, b: Plane, constant: number = 0): Plane => [
  a[0] + factor * b[0] + constant,
  a[1] + factor * b[1] + constant,
  a[2] + factor * b[2] + constant,
  a[3] + factor * b[3] + constant,
];
export const NONE = byTime(0, 0);
/** Of two lower bounds, the one that is higher for each hour of running time. */
export const higher = (a: Plane, b: Plane, hours: Plane): Plane =>
  (a[0] - b[0]) / hours[0] + (a[1] - b[1]) / hours[1] + (a[2] - b[2]) / hours[2] + (a[3] - b[3]) / hours[3] >= 0
    ? a
    : b;
/** A convex count lies above the line through its first two values. The latest T is `reach` such steps on. */
export const atLeast = (first: number, second: number, reach: number): Plane =>
  byTime(first, first + reach * (second - first));
/** And below its chord, or below so much for each spell. */
export const atMost = (first: number, last: number, perSpell: number, q: Plane): Plane =>
  first / q[0] + last / q[2] <= 2 * perSpell ? byTime(first, last) : scaled(q, perSpell);
