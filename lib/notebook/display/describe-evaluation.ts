// Results in plain sentences, for notebooks, the explorer and the command line alike.

import type { CostTerm } from "../../core/model/accounts";
import { type ConstraintName, type Evaluation, hasPrice, LIMITS } from "../../core/model/evaluate";
import type { ModelName } from "../../core/model/line";
import { isRoutine } from "../../core/scenario/plan";
import type { LimitName } from "../../core/scenario/types";
import { brief, counted, duration, hourly, listed, percent } from "./format";
import { planSymbols, planWords } from "./describe-plan";

export const CONSTRAINT_WORDS: Readonly<Record<ConstraintName, string>> = {
  minAvailability: "availability",
  minGoodFraction: "good fraction",
  maxTimeToSignal: "time to signal",
  maxFalseAlarmChance: "false-alarm chance",
  minTimeBetweenFalseAlarms: "time between false alarms",
  sampleFits: "units made between samples",
};

const COST_WORDS: Readonly<Record<CostTerm, string>> = {
  inspection: "Inspection",
  falseAlarms: "False alarms",
  trueAlarm: "True alarm",
  restoration: "Restoration",
  minimalRepair: "Minimal repairs",
  lostProduction: "Lost production",
  rejectedUnits: "Rejected units",
  shippedUnits: "Bad units shipped",
  sorting: "Sorting",
};

/** A routine check that finds nothing is priced as a false alarm. */
export function termWords(term: CostTerm, ...plans: readonly Evaluation[]): string {
  const checks = term === "falseAlarms" ? plans.filter(({ plan }) => isRoutine(plan)).length : 0;
  return checks === 0 ? COST_WORDS[term] : checks === plans.length ? "Routine checks" : "Searches in vain";
}

export const MODEL_WORDS: Readonly<Record<ModelName, string>> = {
  exact: "Exact model",
  "paper-model-1": "Model 1 as published",
  "paper-model-2": "Model 2 as published",
};

export const limitValue = (limit: LimitName, value: number): string =>
  LIMITS[limit].isTime ? `${brief(value)} h` : percent(value);

export const limitWords = (limit: LimitName, value: number): string =>
  `${CONSTRAINT_WORDS[limit]} of at ${LIMITS[limit].sign > 0 ? "most" : "least"} ${limitValue(limit, value)}`;

export const costWords = (plan: Evaluation): string =>
  hasPrice(plan) ? `costs ${hourly(plan.costRate, plan.currency)}` : "has no meaningful price";

export const measureWords = (plan: Evaluation): string =>
  hasPrice(plan)
    ? `It ${costWords(plan)}. The line runs ${percent(plan.availability)} of the time, ` +
      `${percent(plan.goodFraction)} of its units are good, and a shift is caught after ${duration(plan.timeToSignal)} on average.`
    : `It ${costWords(plan)}, since ${isRoutine(plan.plan) ? "a check would not end before the next" : "its sample is too large for its interval"}.`;

export const falseAlarmWords = ({ falseAlarmChance, timeBetweenFalseAlarms: hours }: Evaluation): string =>
  hours === null
    ? "It raises no false alarms."
    : `While the line is in control, ${percent(falseAlarmChance)} of samples raise a false alarm, which is one every ${hours < 1e6 ? duration(hours) : "million hours or more"}.`;

export function violationWords({ violations, plan }: Evaluation): string {
  const missed = violations.map(({ limit, required, actual }) => {
    if (limit === "sampleFits" && isRoutine(plan))
      return `a check takes ${duration(actual)}, which is over its interval`;
    if (limit === "sampleFits")
      return `the sample does not fit, as the interval has room for ${counted(Math.max(0, Math.floor(required)), "unit")}`;
    const shown = limitValue(limit, actual);
    const value =
      shown === limitValue(limit, required) ? `just ${LIMITS[limit].sign > 0 ? "over" : "under"} ${shown}` : shown;
    return `${CONSTRAINT_WORDS[limit]} is ${value} against a limit of ${limitValue(limit, required)}`;
  });
  return missed.length > 0
    ? `It misses ${missed.length > 1 ? "limits" : "a limit"}: ${listed(missed)}.`
    : "It meets every limit.";
}

export const todayWords = (current: Evaluation): string =>
  `Today's plan (${planSymbols(current)}) ${costWords(current)}. ${violationWords(current)}`;

/** Today's plan can be the cheaper only by breaking a limit, or an option of the search. */
export const savingOverToday = ({ feasible, currency }: Evaluation, saving: number): string =>
  `${saving >= 0 ? "Changing saves" : feasible ? "Changing adds" : "Meeting the limits costs"} ${hourly(Math.abs(saving), currency)}`;

/** What a true alarm holds, on a line with containment. */
export const heldWords = ({ cycle: { heldUnits, trueAlarms }, plan }: Evaluation): string[] =>
  heldUnits && trueAlarms > 0
    ? [
        `After a true alarm, hold and sort all that was made since the ${isRoutine(plan) ? "check" : "sample"} before: about ${counted(Math.round(heldUnits / trueAlarms), "unit")}.`,
      ]
    : [];

export const evaluationWords = (priced: Evaluation): string[] => [
  `${MODEL_WORDS[priced.model]}: ${planWords(priced)}.`,
  measureWords(priced),
  `${violationWords(priced)} ${falseAlarmWords(priced)}`,
  ...heldWords(priced),
];
