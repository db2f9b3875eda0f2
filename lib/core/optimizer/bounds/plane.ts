// Linear bounds on a count over a node with a range of schedules. Each is a plane, so its four corners describe it.

/**
 * A count at the node's four corners: the earliest T and then the latest, each with its shortest and its longest
 * out-of-control period.
 */
export type Plane = readonly [number, number, number, number];

/** A plane that depends on T alone. */
export const byTime = (first: number, last: number): Plane => [first, first, last, last];
/** A plane times a factor. */
export const scaled = (a: Plane, factor: number): Plane => [a[0] * factor, a[1] * factor, a[2] * factor, a[3] * factor];
/** The plane a + factor·b + constant. */
export const plus = (a: Plane, factor: number, b: Plane, constant: number = 0): Plane => [
  a[0] + factor * b[0] + constant,
  a[1] + factor * b[1] + constant,
  a[2] + factor * b[2] + constant,
  a[3] + factor * b[3] + constant,
];
/** The plane that is 0 everywhere. */
export const NONE = byTime(0, 0);
/** Of two lower bounds, the one that is higher for each hour of running time. */
export const higher = (a: Plane, b: Plane, hours: Plane): Plane =>
  (a[0] - b[0]) / hours[0] + (a[1] - b[1]) / hours[1] + (a[2] - b[2]) / hours[2] + (a[3] - b[3]) / hours[3] >= 0
    ? a
    : b;
/** A convex count lies above the line through its first two values. The latest T is `reach` such steps on. */
export const atLeast = (first: number, second: number, reach: number): Plane =>
  byTime(first, first + reach * (second - first));
/**
 * A convex count lies below its chord, and below `perShift` times the probability of a shift. This gives the lower of
 * the two.
 */
export const atMost = (first: number, last: number, perShift: number, q: Plane): Plane =>
  first / q[0] + last / q[2] <= 2 * perShift ? byTime(first, last) : scaled(q, perShift);
