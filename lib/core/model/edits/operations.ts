// The operators and functions of a formula, under mathjs's names. One that has no value gives NaN, which the spreadsheet reports.

import { erf } from "../../common/error-function";
import { gamma, logGamma } from "../../common/gamma";

/** A function of numbers, with its fewest and most arguments if those are not the ones that it declares. */
type Operation = readonly [operate: (...values: number[]) => number, fewest?: number, most?: number];

/** A comparison with NaN gives NaN, so that the mistake is reported instead of deciding a branch. */
const comparing = (holds: (a: number, b: number) => boolean): Operation => [
  (a, b) => (Number.isNaN(a) || Number.isNaN(b) ? NaN : Number(holds(a, b))),
];

const logFactorial = (n: number): number => (n >= 0 ? logGamma(n + 1) : Infinity);

const FROM_MATH =
  "abs sqrt cbrt exp expm1 log1p log2 log10 sin cos tan asin acos atan sinh cosh tanh floor ceil round sign";

/** The functions that a formula may call by name. */
export const FUNCTIONS: Readonly<Record<string, Operation>> = {
  ...Object.fromEntries(FROM_MATH.split(" ").map((name) => [name, [Math[name as "abs"]]])),
  // The engine's own power takes as long as the rest of a formula, so the commonest ones are multiplied out.
  pow: [(x, y) => (y === 2 ? x * x : y === 3 ? x * x * x : x ** y)],
  gamma: [gamma],
  lgamma: [(x) => (x < 0 ? NaN : logGamma(x))],
  erf: [erf],
  log: [(x, base) => (base === undefined ? Math.log(x) : Math.log(x) / Math.log(base)), 1, 2],
  min: [Math.min, 1, Infinity],
  max: [Math.max, 1, Infinity],
  combinations: [(n, k) => Math.round(Math.exp(logFactorial(n) - logFactorial(k) - logFactorial(n - k)))],
  factorial: [(n) => gamma(n + 1)],
  mod: [(a, b) => a - b * Math.floor(a / b)],
};

/** The functions, and the operators other than those of arithmetic. */
export const OPERATIONS = new Map(
  Object.entries<Operation>({
    ...FUNCTIONS,
    unaryMinus: [(a) => -a],
    smaller: comparing((a, b) => a < b),
    smallerEq: comparing((a, b) => a <= b),
    larger: comparing((a, b) => a > b),
    largerEq: comparing((a, b) => a >= b),
    equal: comparing((a, b) => a === b),
    unequal: comparing((a, b) => a !== b),
    and: comparing((a, b) => !!a && !!b),
    or: comparing((a, b) => !!a || !!b),
    not: [(a) => (Number.isNaN(a) ? a : Number(!a))],
  }),
);
