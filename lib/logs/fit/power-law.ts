// Breakdowns under minimal repair: a Poisson process with (age / scale)^shape of them expected by each age.

import { refuse, SamplingPlanError } from "../../core/common/error";
import { MAX_SHAPE } from "../../core/scenario/fields";
import { sum } from "../../core/common/lists";
import { crossing, type FitOptions, gammaEnds, type Interval, levelOf, reachOf } from "./intervals";

/** One machine from new: its ages at each breakdown, and the age to which it was watched. */
export interface Spell {
  readonly failures: readonly number[];
  readonly end: number;
}

export interface PowerLaw {
  readonly shape: Interval;
  readonly scale: Interval;
  /** Between the errors of the two. */
  readonly correlation: number;
}

function checkSpells(spells: readonly Spell[]): void {
  if (!Array.isArray(spells)) refuse("spells", spells, "a list of { failures, end }");
  for (const [i, spell] of spells.entries()) {
    if (!Array.isArray(spell?.failures)) refuse(`spells[${i}].failures`, spell?.failures, "a list of ages");
    if (!(Number.isFinite(spell.end) && spell.end > 0)) refuse(`spells[${i}].end`, spell.end, "an age above 0");
    for (const age of spell.failures)
      if (!(typeof age === "number" && age > 0 && age <= spell.end))
        refuse(`An age in spells[${i}].failures`, age, `above 0 and at most its end, ${spell.end}`);
  }
}

/** The same fit where the shape or the scale is known, and is held. */
export function fitHeld(
  spells: readonly Spell[],
  held: { shape?: number; scale?: number },
  level: number = 0.95,
): PowerLaw {
  const count = sum(spells.map(({ failures }) => failures.length));
  if (count === 0) throw new SamplingPlanError("There is no breakdown to fit.");
  // Ages are measured against the longest spell, so that no power of one overflows.
  const unit = spells.reduce((most, { end }) => Math.max(most, end), 0);
  const logEnds = spells.map(({ end }) => Math.log(end / unit));
  const meanLog = sum(spells.map(({ failures }) => sum(failures.map((age) => Math.log(age / unit))))) / count;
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
  /** Minus the slope of the log-likelihood in the shape, for each breakdown. */
  function slope(shape: number): number {
    const { total, mean } = moments(shape);
    if (held.scale === undefined) return mean - meanLog - 1 / shape;
    const log = Math.log(held.scale / unit);
    return ((total * Math.exp(-shape * log)) / count) * (mean - log) - (meanLog - log) - 1 / shape;
  }
  if (held.shape === undefined && !(slope(MAX_SHAPE) > 0))
    throw new SamplingPlanError(
      "The shape cannot be told: the breakdowns all come at the very end of the longest spell.",
    );
  const shape = held.shape ?? Math.exp(crossing((log) => slope(Math.exp(log)), -15, Math.log(MAX_SHAPE), 45));
  const { total, mean, variance } = moments(shape);
  const scale = held.scale ?? unit * (total / count) ** (1 / shape);
  const exact = (value: number): Interval => ({ value, low: value, high: value, count });
  if (held.shape !== undefined) {
    const [high, low] = gammaEnds(count, count + 1, level).map((events) => scale * (count / events) ** (1 / shape));
    return { shape: exact(shape), scale: { value: scale, low, high, count }, correlation: 0 };
  }

  // Crow's chi-squared interval, which is exact for spells of one length. Spells that differ tell more, as more breakdowns would.
  const lever = mean - Math.log(scale / unit);
  const worth = count * (1 + shape ** 2 * (variance + (held.scale === undefined ? 0 : lever ** 2)));
  const [low, high] = gammaEnds(worth, worth, level).map((events) => (shape * events) / worth);
  const fromShape = lever / Math.sqrt(worth);
  const error = Math.hypot(fromShape, 1 / (shape * Math.sqrt(count)));
  const factor = Math.exp(reachOf(level) * error);
  return {
    shape: { value: shape, low, high, count },
    scale: held.scale === undefined ? { value: scale, low: scale / factor, high: scale * factor, count } : exact(scale),
    correlation: held.scale === undefined ? fromShape / error : 0,
  };
}

/**
 * The failure law that makes these breakdowns most likely.
 * @example fitPowerLaw([{ failures: [31, 52, 60], end: 70 }, { failures: [44], end: 55 }])
 */
export function fitPowerLaw(spells: readonly Spell[], options: FitOptions = {}): PowerLaw {
  checkSpells(spells);
  return fitHeld(spells, {}, levelOf(options));
}
