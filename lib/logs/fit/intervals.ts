// Estimates with their confidence intervals, for a proportion, a rate, a mean and a ratio.

import { throwInvalid } from "../../core/common/error";
import { sum } from "../../core/common/lists";
import { checkInteger, checkKeys } from "../../core/scenario/validate";
import { totalOf } from "../history";

/** An estimate with its confidence interval. */
export interface Interval {
  readonly value: number;
  readonly low: number;
  readonly high: number;
  /** The number of events behind the estimate. */
  readonly count: number;
}

/** Applies an increasing function to an estimate and to both ends of its interval. */
export const scaled = ({ value, low, high, count }: Interval, change: (value: number) => number): Interval => ({
  value: change(value),
  low: change(low),
  high: change(high),
  count,
});

/** The options of the fits. */
export interface FitOptions {
  /** The confidence level. The default is 0.95. */
  readonly level?: number;
}

interface Distributions {
  readonly gamma: { inv(probability: number, shape: number, scale: number): number };
  readonly beta: { inv(probability: number, a: number, b: number): number };
  readonly normal: { inv(probability: number, mean: number, deviation: number): number };
  readonly studentt: { inv(probability: number, freedom: number): number };
}
const distributions = (): Distributions => require("jstat");

/** The confidence level in the options, after checking. The default is 0.95. */
export function levelOf(options: FitOptions): number {
  checkKeys("options", options, ["level"]);
  const { level = 0.95 } = options;
  return typeof level === "number" && level > 0 && level < 1
    ? level
    : throwInvalid("level", level, "above 0 and below 1");
}

/** The normal quantile of a confidence level: how many standard errors an interval reaches to either side. */
export const reachOf = (level: number = 0.95): number => distributions().normal.inv((1 + level) / 2, 0, 1);

/** The quantiles of a gamma distribution that bound an interval. */
export const gammaEnds = (lowShape: number, highShape: number, level: number = 0.95): [number, number] => [
  lowShape > 0 ? distributions().gamma.inv((1 - level) / 2, lowShape, 1) : 0,
  distributions().gamma.inv((1 + level) / 2, highShape, 1),
];

/** The root of a function that is negative at `from` and positive at `to`. */
export function crossing(rising: (x: number) => number, from: number, to: number, halvings: number = 60): number {
  for (let i = 0; i < halvings; i++) {
    const middle = (from + to) / 2;
    if (rising(middle) < 0) from = middle;
    else to = middle;
  }
  return (from + to) / 2;
}

/** The units inspected in one sample, and the nonconforming ones among them. */
export interface Count {
  readonly inspected: number;
  readonly bad: number;
}

/** Checks that a sample's counts are whole numbers, with no more nonconforming units than inspected ones. */
export function checkCount(name: string, sample: Count): void {
  checkInteger(`${name}.inspected`, sample?.inspected, 1, 1e9);
  checkInteger(`${name}.bad`, sample.bad, 0, sample.inspected);
}

/**
 * The pooled proportion nonconforming of some samples, with its Clopper–Pearson interval.
 * @example fitShare([{ inspected: 50, bad: 3 }, { inspected: 50, bad: 1 }]);
 */
export function fitShare(samples: readonly Count[], options: FitOptions = {}): Interval {
  const tail = (1 - levelOf(options)) / 2;
  if (!Array.isArray(samples) || samples.length === 0) throwInvalid("samples", samples, "a list of { inspected, bad }");
  samples.forEach((sample, i) => checkCount(`samples[${i}]`, sample));
  const [units, count] = [totalOf(samples, "inspected"), totalOf(samples, "bad")];
  const { beta } = distributions();
  return {
    value: count / units,
    low: count > 0 ? beta.inv(tail, count, units - count + 1) : 0,
    high: count < units ? beta.inv(1 - tail, count + 1, units - count) : 1,
    count,
  };
}

/** With fewer values than this, their own variance is too imprecise to use. */
const FEW = 5;

/**
 * The ratio estimator Σ tops / Σ bottoms, or the mean, with no bottoms. The interval is Student's, on a log scale. A
 * few long stops can carry most of a ratio and pull it towards themselves, so its error is the jackknife's, on Kish's
 * effective number of stops.
 */
export function fitRatio(tops: readonly number[], bottoms?: readonly number[]): Interval {
  const count = tops.length;
  const [top, bottom] = [sum(tops), bottoms ? sum(bottoms) : count];
  const value = top / bottom;
  const leftOut = tops.map((each, i) => (top - each) / (bottom - (bottoms?.[i] ?? 1)));
  if (count < FEW || !leftOut.every(Number.isFinite)) {
    // With so few values, they are taken as exponentially distributed.
    const [least, most] = gammaEnds(count, count);
    return { value, low: (value * count) / most, high: (value * count) / least, count };
  }
  const middle = sum(leftOut) / count;
  const error = Math.sqrt(((count - 1) / count) * sum(leftOut.map((each) => (each - middle) ** 2)));
  const effective = bottoms ? bottom ** 2 / sum(bottoms.map((each) => each ** 2)) : count;
  const reach = distributions().studentt.inv(0.975, Math.max(2, effective - 1));
  const factor = value > 0 ? Math.exp((reach * error) / value) : 1;
  return { value, low: value / factor, high: value * factor, count };
}

/**
 * The value that lies a given number of standard errors from an estimate. It follows an asymmetric interval, and stays
 * positive.
 */
export function valueAt({ value, low, high }: Omit<Interval, "count">, errors: number): number {
  const halfWidths = errors / 1.959964;
  if (halfWidths < 0) return value > 0 ? value * (Math.max(low, value / 100) / value) ** -halfWidths : 0;
  return (Math.sqrt(value) + halfWidths * (Math.sqrt(high) - Math.sqrt(value))) ** 2;
}
