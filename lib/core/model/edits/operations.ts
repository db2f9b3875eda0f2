// The operators and functions of a formula, under mathjs's names and with its results. One that has no value gives NaN, which the
// spreadsheet reports.

import { erf, erfc } from "../../common/error-function";
import { gamma, logGamma } from "../../common/gamma";
import { binomialProbability, binomialTails, poissonAtMost } from "../binomial";

/** A function of numbers, with its fewest and most arguments if those are not the ones that it declares. */
type Operation = readonly [operate: (...values: number[]) => number, fewest?: number, most?: number];

/** Whether two numbers differ only by rounding error, with mathjs's default tolerances. */
const isNear = (a: number, b: number): boolean =>
  a === b || (Number.isFinite(a - b) && Math.abs(a - b) <= Math.max(1e-12 * Math.max(Math.abs(a), Math.abs(b)), 1e-15));

/** A comparison with NaN gives NaN, so that the mistake is reported instead of deciding a branch. */
const comparing = (holds: (a: number, b: number) => boolean): Operation => [
  (a, b) => (Number.isNaN(a) || Number.isNaN(b) ? NaN : Number(holds(a, b))),
];

/** Rounds a half away from 0, once rounding error past the twelfth place is removed. The point is moved in decimal, which is exact. */
function round(x: number, places: number = 0): number {
  if (!Number.isInteger(places) || places < 0 || places > 15) return NaN;
  function to(value: number, count: number): number {
    if (!Number.isFinite(value) || Number.isInteger(value)) return value;
    const [digits, exponent] = Math.abs(value).toExponential().split("e");
    const moved = Number(`${digits}e${Number(exponent) + count}`);
    return moved >= 2 ** 52 ? value : (Math.sign(value) * Math.round(moved)) / 10 ** count;
  }
  if (places === 0 && Math.abs(x - Math.round(x)) < 0.49) return Math.round(x);
  return to(places < 12 && isNear(x, to(x, 12)) ? to(x, 12) : x, places);
}

/** Rounds down or up, unless the number is only rounding error away from the whole number on its other side. */
const stepping =
  (direct: (x: number) => number) =>
  (x: number): number =>
    isNear(x, Math.round(x)) && !isNear(x, direct(x)) ? Math.round(x) : direct(x);
const floor = stepping(Math.floor);

/** A number that must be whole, apart from rounding error. Any other gives NaN. */
export const whole = (x: number): number => (isNear(x, Math.round(x)) ? Math.round(x) : NaN);

/** The binomial coefficient. Each step splits off a remainder, so it is exact whenever the result is under 2^53. */
function combinations(n: number, k: number): number {
  if (!Number.isFinite(n + k)) return NaN;
  if (k < 0 || k > n) return 0;
  let count = 1;
  for (let i = 1; i <= Math.min(k, n - k) && count < Infinity; i++) {
    const rest = count % i;
    count = ((count - rest) / i) * (n + 1 - i) + (rest * (n + 1 - i)) / i;
  }
  return count;
}

/** The largest size of a binomial distribution and mean of a Poisson one. The work grows with its square root. */
const LARGEST_COUNT = 1e9;
const isBinomial = (x: number, n: number, p: number): boolean =>
  !Number.isNaN(x) && whole(n) >= 0 && n <= LARGEST_COUNT && p >= 0 && p <= 1;

const FROM_MATH = "abs sqrt cbrt exp expm1 log1p log2 log10 sin cos tan asin acos atan sinh cosh tanh sign pow";

/** The functions that a formula may call by name. */
export const FUNCTIONS: Readonly<Record<string, Operation>> = {
  ...Object.fromEntries(FROM_MATH.split(" ").map((name) => [name, [Math[name as "abs"]]])),
  floor: [floor],
  ceil: [stepping(Math.ceil)],
  round: [round, 1, 2],
  mod: [(a, b) => (b === 0 ? a : a - b * floor(a / b))],
  min: [Math.min, 1, Infinity],
  max: [Math.max, 1, Infinity],
  log: [(x, base) => (base === undefined ? Math.log(x) : Math.log(x) / Math.log(base)), 1, 2],
  ln: [Math.log],
  gamma: [gamma],
  lgamma: [(x) => (x < 0 ? NaN : Number.isInteger(x) && x < 20 ? Math.log(gamma(x)) : logGamma(x))],
  factorial: [(n) => gamma(n + 1)],
  combinations: [(n, k) => combinations(whole(n), whole(k))],
  erf: [erf],
  normalCdf: [(z) => erfc(-z / Math.SQRT2) / 2],
  binomialCdf: [(r, n, p) => (isBinomial(r, n, p) ? binomialTails(whole(n), floor(r), p).atMost : NaN)],
  binomialPmf: [(d, n, p) => (isBinomial(whole(d), n, p) ? binomialProbability(whole(n), whole(d), p) : NaN)],
  poissonCdf: [
    (r, mean) => (!Number.isNaN(r) && mean >= 0 && mean <= LARGEST_COUNT ? poissonAtMost(floor(r), mean) : NaN),
  ],
};

/** The functions, and the operators other than those of arithmetic. */
export const OPERATIONS = new Map(
  Object.entries<Operation>({
    ...FUNCTIONS,
    unaryMinus: [(a) => -a],
    smaller: comparing((a, b) => a < b && !isNear(a, b)),
    smallerEq: comparing((a, b) => a < b || isNear(a, b)),
    larger: comparing((a, b) => a > b && !isNear(a, b)),
    largerEq: comparing((a, b) => a > b || isNear(a, b)),
    equal: comparing(isNear),
    unequal: comparing((a, b) => !isNear(a, b)),
    and: comparing((a, b) => !!a && !!b),
    or: comparing((a, b) => !!a || !!b),
    not: [(a) => (Number.isNaN(a) ? a : Number(!a))],
  }),
);
