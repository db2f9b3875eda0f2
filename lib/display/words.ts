// Results in plain sentences, for notebooks, the explorer and the command line alike.

import type { Design } from "../optimizer/optimize";
import type { Remedy } from "../optimizer/remedies";
import { statusMessage } from "../analysis/rows";
import type { Costs } from "../model/accounts";
import { type ConstraintName, type Evaluation, hasPrice, LIMITS } from "../model/evaluate";
import type { ModelName } from "../model/line";
import type { LimitName } from "../scenario/types";
import { brief, counted, duration, fixed, hourly, listed, percent, percentDecimals } from "./format";
import { planSymbols, planWords } from "./plan-words";

export const CONSTRAINT_WORDS: Readonly<Record<ConstraintName, string>> = {
  minAvailability: "availability",
  minGoodFraction: "good fraction",
  maxTimeToSignal: "time to signal",
  sampleFits: "units made between samples",
};

export const COST_WORDS: Readonly<Record<keyof Costs, string>> = {
  inspection: "Inspection",
  falseAlarms: "False alarms",
  trueAlarm: "True alarm",
  restoration: "Restoration",
  minimalRepair: "Minimal repairs",
  lostProduction: "Lost production",
  rejectedUnits: "Rejected units",
  shippedUnits: "Bad units shipped",
};

export const MODEL_WORDS: Readonly<Record<ModelName, string>> = {
  exact: "Exact model",
  "paper-model-1": "Model 1 as published",
  "paper-model-2": "Model 2 as published",
};

export const limitValue = (limit: LimitName, value: number): string =>
  limit === "maxTimeToSignal" ? `${brief(value)} h` : percent(value);

const limitWords = (limit: LimitName, value: number): string =>
  `${CONSTRAINT_WORDS[limit]} of at ${LIMITS[limit].sign > 0 ? "most" : "least"} ${limitValue(limit, value)}`;

export const costWords = (plan: Evaluation): string =>
  hasPrice(plan) ? `costs ${hourly(plan.costRate, plan.currency)}` : "has no meaningful price";

export const measureWords = (plan: Evaluation): string =>
  hasPrice(plan)
    ? `It ${costWords(plan)}. The line runs ${percent(plan.availability)} of the time, ` +
      `${percent(plan.goodFraction)} of its units are good, and a shift is caught after ${duration(plan.timeToSignal)} on average.`
    : `It ${costWords(plan)}, since it samples more units than are made between a shift and the next sample.`;

export const falseAlarmWords = ({ falseAlarmChance }: Evaluation): string =>
  `While the line is in control, ${percent(falseAlarmChance)} of samples raise a false alarm.`;

export function violationWords({ violations }: Evaluation): string {
  const missed = violations.map(({ limit, required, actual }) => {
    if (limit === "sampleFits")
      return `the sample does not fit, as the interval has room for ${counted(Math.floor(required), "unit")}`;
    const shown = limitValue(limit, actual);
    const value =
      shown === limitValue(limit, required) ? `just ${LIMITS[limit].sign > 0 ? "over" : "under"} ${shown}` : shown;
    return `${CONSTRAINT_WORDS[limit]} is ${value} against a limit of ${limitValue(limit, required)}`;
  });
  return missed.length > 0
    ? `It misses ${missed.length > 1 ? "limits" : "a limit"}: ${listed(missed)}.`
    : "It meets every limit.";
}

/** Rounded towards the side that works, so that the number can be typed in as it stands. */
function easedLimit({ limit, value }: Remedy): number {
  const upper = LIMITS[limit].sign > 0;
  const scale = 10 ** (upper ? 3 - Math.floor(Math.log10(value)) : percentDecimals(value) + 4);
  return (upper ? Math.ceil : Math.floor)(value * scale) / scale;
}

export const remedyValue = (remedy: Remedy): string =>
  remedy.limit === "maxTimeToSignal"
    ? limitValue(remedy.limit, easedLimit(remedy))
    : `${fixed(100 * easedLimit(remedy), percentDecimals(remedy.value) + 2)}%`;

function noPlanWords({ remedies, conflicts, limits }: Design): string[] {
  const clashes = conflicts.map((names) => {
    const parts = listed(names.map((name) => limitWords(name, limits[name]!)));
    return names.length > 1 ? `${parts} cannot hold together` : `${parts} is out of reach whatever the other limits`;
  });
  const lead = `No plan meets the limits${clashes.length > 0 ? ": " : ""}${clashes.join("; ")}.`;
  if (remedies.length === 0) return [lead, "Relaxing one limit alone would not be enough."];
  return [
    lead,
    remedies.length > 1 ? "Any one of these changes would be enough:" : "One change would be enough:",
    ...remedies.map((remedy) => {
      const { limit, best } = remedy;
      const change = `${LIMITS[limit].sign > 0 ? "Raise" : "Lower"} the ${CONSTRAINT_WORDS[limit]} limit from ${limitValue(limit, limits[limit]!)} to ${remedyValue(remedy)}`;
      return `• ${change}. Then ${planWords(best, { [limit]: easedLimit(remedy) })}. That ${costWords(best)}.`;
    }),
  ];
}

/** Paragraphs, of which the first is the answer itself. */
export function designWords(design: Design): string[] {
  const { best, binding, cappedBy, limits } = design;
  const caution = cappedBy ? [statusMessage(design)] : [];
  if (!best) return [...noPlanWords(design), ...caution];
  const held = binding.map((name) =>
    name === "sampleFits" ? "the sample must fit in the units made between samples" : limitWords(name, limits[name]!),
  );
  return [
    `I${planWords(best).slice(1)} (${planSymbols(best)}).`,
    measureWords(best),
    held.length > 0 ? `${held.length > 1 ? "Binding limits" : "Binding limit"}: ${listed(held)}.` : "No limit binds.",
    ...caution,
  ];
}
