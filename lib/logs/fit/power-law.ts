// Fits failures under minimal repair as a power-law process (Crow, 1974). That is a non-homogeneous Poisson process
// with (age / scale)^shape failures expected by each age.

import { throwInvalid, SamplingPlanError } from "../../core/common/error";
import { MAX_SHAPE } from "../../core/scenario/fields";
import { sum } from "../../core/common/lists";
import { crossing, type FitOptions, gammaEnds, type Interval, levelOf, reachOf } from "./intervals";

/** One machine from new: its age at each failure, and the age to which it was observed, in running hours. */
export interface RenewalPeriod {
  readonly failures: readonly number[];
  readonly end: number;
}

/** The result of `fitPowerLaw`. */
export interface PowerLaw {
  readonly shape: Interval;
  readonly scale: Interval;
  /** The correlation between the errors of the shape and the scale. */
  readonly correlation: number;
}

function checkPeriods(periods: readonly RenewalPeriod[]): void {
  if (!Array.isArray(periods)) throwInvalid("periods", periods, "a list of { failures, end }");
  for (const [i, period] of periods.entries()) {
    if (!Array.isArray(period?.failures)) throwInvalid(`periods[${i}].failures`, period?.failures, "a list of ages");
    if (!(Number.isFinite(period.end) && period.end > 0))
      throwInvalid(`periods[${i}].end`, period.end, "an age above 0");
    for (const age of period.failures)
      if (!(typeof age === "number" && age > 0 && age <= period.end))
        throwInvalid(`An age in periods[${i}].failures`, age, `above 0 and at most its end, ${period.end}`);
  }
}

/** Fits a power-law process whose shape or scale may be known, and is then held fixed. */
export function fitHeld(
  periods: readonly RenewalPeriod[],
  held: { shape?: number; scale?: number },
  level: number = 0.95,
): PowerLaw {
  const count = sum(periods.map(({ failures }) => failures.length));
  if (count === 0) throw new SamplingPlanError("There is no breakdown to fit.");
  // Ages are measured against the longest period, so that no power of one overflows.
  const unit = periods.reduce((most, { end }) => Math.max(most, end), 0);
  const logEnds = periods.map(({ end }) => Math.log(end / unit));
  const meanLog = sum(periods.map(({ failures }) => sum(failures.map((age) => Math.log(age / unit))))) / count;
  /** Σ end^shape, and the mean and variance of log(end) under those weights. */
  function moments(shape: number): { total: number; mean: number; variance: number } {
    let [total, first, second] = [0, 0, 0];
    for (const log of logEnds) {
      const weight = Math.exp(shape * log);
      total += weight;
      first += weight * log;
      second += weight * log * log;
    }
    return { total, mean: first / total, variance: Math.max(0, second / total - (first / total) ** 2) };
  }
  /** The negative derivative of the log-likelihood in the shape, per failure. */
  function slope(shape: number): number {
    const { total, mean } = moments(shape);
    if (held.scale === undefined) return mean - meanLog - 1 / shape;
    const log = Math.log(held.scale / unit);
    return ((total * Math.exp(-shape * log)) / count) * (mean - log) - (meanLog - log) - 1 / shape;
  }
  if (held.shape === undefined && !(slope(MAX_SHAPE) > 0))
    throw new SamplingPlanError(
      "The shape cannot be told: the breakdowns all come at the very end of the longest period.",
    );
  const shape = held.shape ?? Math.exp(crossing((log) => slope(Math.exp(log)), -15, Math.log(MAX_SHAPE), 45));
  const { total, mean, variance } = moments(shape);
  const scale = held.scale ?? unit * (total / count) ** (1 / shape);
  const exact = (value: number): Interval => ({ value, low: value, high: value, count });
  if (held.shape !== undefined) {
    const [high, low] = gammaEnds(count, count + 1, level).map((events) => scale * (count / events) ** (1 / shape));
    return { shape: exact(shape), scale: { value: scale, low, high, count }, correlation: 0 };
  }

  // This is Crow's chi-squared interval, which is exact for periods of one length. Periods that differ tell more, as
  // more failures would.
  const lever = mean - Math.log(scale / unit);
  const effectiveCount = count * (1 + shape ** 2 * (variance + (held.scale === undefined ? 0 : lever ** 2)));
  const [low, high] = gammaEnds(effectiveCount, effectiveCount, level).map(
    (events) => (shape * events) / effectiveCount,
  );
  const fromShape = lever / Math.sqrt(effectiveCount);
  const error = Math.hypot(fromShape, 1 / (shape * Math.sqrt(count)));
  const factor = Math.exp(reachOf(level) * error);
  return {
    shape: { value: shape, low, high, count },
    scale: held.scale === undefined ? { value: scale, low: scale / factor, high: scale * factor, count } : exact(scale),
    correlation: held.scale === undefined ? fromShape / error : 0,
  };
}

/**
 * The maximum-likelihood Weibull shape and scale of failures under minimal repair, with their intervals. Ages are in
 * running hours.
 * @example fitPowerLaw([{ failures: [31, 52, 60], end: 70 }, { failures: [44], end: 55 }]);
 */
export function fitPowerLaw(periods: readonly RenewalPeriod[], options: FitOptions = {}): PowerLaw {
  checkPeriods(periods);
  return fitHeld(periods, {}, levelOf(options));
}
