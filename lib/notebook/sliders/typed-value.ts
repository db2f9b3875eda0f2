// Reads what was typed in a box, as a scenario file would read it. A bare number is in the box's own unit.

import { readChange } from "../../analysis/vary";
import { attempt, grouped, SamplingPlanError } from "../../core/common/error";
import {
  LARGEST,
  MAX_SAMPLE_SIZE,
  MAX_SHAPE,
  SCHEDULE,
  type Setting,
  SMALLEST,
  unmetRequirement,
} from "../../core/scenario/fields";
import type { Scenario } from "../../core/scenario/types";
import { readQuantity } from "../../core/scenario/units";
import { tidy } from "../../core/common/tidy";
import { type Scale } from "./scale";

const largestWhole = ({ field }: Scale): number => MAX_SAMPLE_SIZE - Number(field.symbol === "r");

/** What a box takes, in its own unit. */
function wantedIn(scale: Scale): string {
  const { field, takes, unit, factor } = scale;
  if (takes) return takes === "any" ? "a number" : `a whole number from 0 to ${grouped(largestWhole(scale))}`;
  if (field.kind === "number") return `a number above 0, and at most ${grouped(MAX_SHAPE)}`;
  if (field.kind === "fraction")
    return factor === 1
      ? "a fraction from 0 to 1, or a percentage such as 90%"
      : `a number from 0 to ${grouped(factor)}${unit === "%" ? "" : " "}${unit}`;
  const noun = field.kind === "time" ? "a time" : field.kind === "rate" ? "a rate" : "a cost";
  const zero = field.kind === "time" ? `0 ${unit}` : field.kind === "money" ? "0" : "0 per hour";
  return `${noun} ${field.positive ? `above ${zero}` : `of ${zero} or more`}${field.path === SCHEDULE.path ? ', or "best"' : ""}`;
}

function isAllowed(scale: Scale, value: number): boolean {
  if (scale.takes === "any") return Number.isFinite(value);
  if (scale.takes === "whole") return Number.isInteger(value) && value >= 0 && value <= largestWhole(scale);
  return !unmetRequirement(scale.field, value);
}

/** The value of a box's text in hours and fractions, or `undefined` for a box that may be empty and is. An error says what to type. */
export function readTyped(scenario: Scenario, scale: Scale, typed: string): Setting | undefined {
  const [text, { field, factor, takes }] = [typed.trim(), scale];
  if (text === "" && scale.empty) return undefined;
  const decimalMark = text.includes(",") ? undefined : ".";
  const bare = attempt(() => readQuantity("This", { ...field, kind: "number" }, text, { decimalMark }));
  const value =
    typeof bare === "number"
      ? factor === 1
        ? bare
        : tidy(bare / factor, 15)
      : takes
        ? bare
        : attempt(() => readChange(scenario, "This", field, text));
  if (value instanceof SamplingPlanError) {
    // These two errors say more than what the box takes.
    if (/could mean|own currency/.test(value.message)) throw value;
  } else if (typeof value !== "number" || isAllowed(scale, value)) return value;
  const size = typeof value !== "number" || value <= 0 ? "" : value > LARGEST ? "large" : value < SMALLEST && "small";
  throw new SamplingPlanError(`${size ? `That is too ${size}. ` : ""}Type ${wantedIn(scale)}.`);
}
