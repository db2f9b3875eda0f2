// The unit and the range of a slider with its box.

import { tidy } from "../../core/common/tidy";
import { type Field, INTERVAL, isLimit } from "../../core/scenario/fields";
import type { Decision } from "../../core/scenario/plan";
import { displayUnit, inCurrency } from "../display/format";

/** The values that a slider covers, in hours and fractions. */
export interface Range {
  readonly from: number;
  readonly to: number;
  readonly step?: number;
  readonly log?: boolean;
}

/** What a slider and its box take, and in which unit they show it. */
export interface Scale {
  readonly field: Field;
  /** N and r take whole numbers, and a model's own names take any number. The field itself says what the others take. */
  readonly takes?: "whole" | "any";
  readonly unit: string;
  /** The factor from the scenario's unit to the one shown. */
  readonly factor: number;
  /** The slider's ends, in the unit shown. */
  readonly min: number;
  readonly max: number;
  /** The distance between the slider's stops, counted from `min`. By default they are round numbers. */
  readonly step?: number;
  readonly log?: boolean;
  /** What an empty box means, if it may be empty. */
  readonly empty?: string;
}

/** N, r, h and T as fields. */
export const DECISION_FIELDS: Readonly<Record<Decision, Field>> = {
  sampleSize: { path: "sampleSize", kind: "number", symbol: "N", label: "sample size" },
  acceptanceNumber: { path: "acceptanceNumber", kind: "number", symbol: "r", label: "acceptance number" },
  interval: INTERVAL,
  restoreEvery: { ...INTERVAL, path: "restoreEvery", symbol: "T", label: "time to a scheduled restoration" },
};

/** The digits that a slider's ends and steps keep. The rest are the rounding error of their calculation. */
const DIGITS = 12;

/** The largest power of ten that divides a width into at least this many parts. */
const roundStep = (width: number, parts: number = 29): number =>
  tidy(10 ** Math.floor(Math.log10(width / parts)), DIGITS);

/** A scale that suits the value: about three times it, in a unit that gives it a readable size. */
export function scaleFor(field: Field, value: number | undefined, currency?: string): Scale {
  const { kind, positive, path, optional } = field;
  const common = { field, empty: optional ? "none" : undefined };
  if (kind === "fraction" && isLimit(field))
    return { ...common, unit: "%", factor: 100, min: 0, max: path.includes(".max") ? 20 : 100, step: 0.1 };
  const time = !positive ? 0.1 : field.symbol ? 1 : 100;
  const typical = value || { time, rate: 0.01, costRate: 100, fraction: 0.05, money: 1, number: 1, switch: 1 }[kind];
  const { unit, factor } = displayUnit(field, typical);
  const step = roundStep(typical * factor, 9.9);
  const max = tidy(
    step * Math.ceil((Math.min(3 * typical, kind === "fraction" ? 1 : Infinity) * factor) / step),
    DIGITS,
  );
  return { ...common, unit: inCurrency(unit, currency), factor, min: positive ? step : 0, max, step };
}

/** The same scale over another range. */
export function withRange(scale: Scale, { from, to, step, log }: Range): Scale {
  const shown = (value: number): number => tidy(value * scale.factor, DIGITS);
  const usualStep = scale.takes === "whole" && !log ? 1 : undefined;
  return { ...scale, min: shown(from), max: shown(to), step: step ? shown(step) : usualStep, log };
}

/** A scale in the paper's units, which are plain fractions, and minutes for an activity. */
export function paperScale(field: Field, value?: number, currency?: string): Scale {
  const usual = scaleFor(field, value, currency);
  const [unit, factor] =
    field.kind === "fraction"
      ? ["", 1]
      : usual.unit === "s"
        ? ["min", 60]
        : [usual.unit + (field.kind === "money" ? "/unit" : ""), usual.factor];
  const [min, max] = [usual.min, usual.max].map((end) => tidy((end / usual.factor) * factor, 3));
  return { ...usual, unit, factor, min: field.positive ? roundStep(max - min) : min, max, step: undefined };
}

/** The scale of N or r. */
export function wholeScale(field: Field, min: number, max: number): Scale {
  return { field, takes: "whole", unit: "", factor: 1, min, max, step: 1 };
}

/** The scale of a model's own number or decision, which has no unit that we know of. */
export function ownScale(field: Field, value?: number): Scale {
  const max = Number.isFinite(value) && value !== 0 ? tidy(3 * Math.abs(value!), 2) : 1;
  return { field, takes: "any", unit: "", factor: 1, min: value! < 0 ? -max : 0, max };
}

/** The positions of a slider. A browser allows only equal steps, so the outermost may lie beyond the ends that they stand for. */
export interface Track {
  readonly min: number;
  readonly max: number;
  readonly step: number;
  positionOf(shown: number): number;
  shownAt(position: number): number;
}

/** The track for a scale. It is longer than the scale if it has to include a value outside it. */
export function trackOf(scale: Scale, included: number = scale.min): Track {
  const { log } = scale;
  const reach = Number.isFinite(included) && !(log && included <= 0) ? included : scale.min;
  const [low, high] = [Math.min(scale.min, reach), Math.max(scale.max, reach)];
  const positionOf = (shown: number): number => (log ? Math.log10(Math.max(shown, low)) : shown);
  const step = scale.step ?? roundStep(positionOf(scale.max) - positionOf(scale.min));
  const origin = scale.step ? scale.min : 0;
  const [min, max] = [
    Math.floor((positionOf(low) - origin) / step + 1e-9),
    Math.ceil((positionOf(high) - origin) / step - 1e-9),
  ].map((count) => tidy(origin + count * step, DIGITS));
  function shownAt(position: number): number {
    if (position <= min || position >= max) return position <= min ? low : high;
    // These digits are the fewest that tell neighbouring stops apart.
    const shown = log ? tidy(10 ** position, Math.min(15, Math.max(2, 1 - Math.round(Math.log10(step))))) : position;
    return Math.min(high, Math.max(low, scale.takes === "whole" ? Math.round(shown) : shown));
  }
  return { min, max, step, positionOf, shownAt };
}
