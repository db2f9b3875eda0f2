// Results in plain sentences, for notebooks, the explorer and the command line alike.

import type { CostTerm } from "../../core/model/accounts";
import { type ConstraintName, type Evaluation, hasPrice, LIMITS } from "../../core/model/evaluate";
import type { ModelName } from "../../core/model/line";
import { isRoutine } from "../../core/scenario/plan";
import type { LimitName } from "../../core/scenario/types";
import { brief, counted, duration, hourly, listed, percent } from "./format";
import { describeUnlikePrice } from "./describe-paper";
import { planSymbols, describePlan } from "./describe-plan";

/** What each constraint limits, in words. */
export const CONSTRAINT_LABELS: Readonly<Record<ConstraintName, string>> = {
  minAvailability: "availability",
  minGoodFraction: "good fraction",
  maxTimeToSignal: "time to signal",
  maxFalseAlarmChance: "false-alarm probability",
  minTimeBetweenFalseAlarms: "time between false alarms",
  sampleFits: "units made between samples",
};

const COST_LABELS: Readonly<Record<CostTerm, string>> = {
  inspection: "Inspection",
  falseAlarms: "False alarms",
  trueAlarm: "True alarm",
  restoration: "Restoration",
  minimalRepair: "Minimal repairs",
  lostProduction: "Lost production",
  rejectedUnits: "Rejected units",
  shippedUnits: "Bad units shipped",
  sorting: "Sorting",
  other: "Other, from edits",
};

/** The label of a cost term. A routine check that finds nothing is priced as a false alarm, and gets another label. */
export function formatCostTerm(term: CostTerm, ...plans: readonly Evaluation[]): string {
  const checks = term === "falseAlarms" ? plans.filter(({ plan }) => isRoutine(plan)).length : 0;
  return checks === 0 ? COST_LABELS[term] : checks === plans.length ? "Routine checks" : "Searches in vain";
}

/** The name that is shown for each model. */
export const MODEL_LABELS: Readonly<Record<ModelName, string>> = {
  exact: "Exact model",
  "paper-model-1": "Model 1 as published",
  "paper-model-2": "Model 2 as published",
};

/** A model's name as the heading of its columns. An edited model is headed by the name that it was given. */
export const modelHeading = (name: string): string =>
  Object.hasOwn(MODEL_LABELS, name) ? MODEL_LABELS[name as ModelName].replace(" as published", "") : name;

/** A limit's value, in hours or as a percentage. */
export const limitValue = (limit: LimitName, value: number): string =>
  LIMITS[limit].isTime ? `${brief(value)} h` : percent(value);

/** A limit in words, such as "availability of at least 80%". */
export const describeLimit = (limit: LimitName, value: number): string =>
  `${CONSTRAINT_LABELS[limit]} of at ${LIMITS[limit].sign > 0 ? "most" : "least"} ${limitValue(limit, value)}`;

/** The end of a sentence that says what a plan costs. */
export const describeCost = (plan: Evaluation): string =>
  hasPrice(plan) ? `costs ${hourly(plan.costRate, plan.currency)}` : "has no meaningful price";

/** A wait of this many hours is too long to give as a number. */
export const AS_GOOD_AS_NEVER = 1e6;

/** Sentences on a plan's cost and its three measures, or on why they have no meaning. */
export const describeMeasures = (plan: Evaluation): string =>
  plan.breakdown ??
  (hasPrice(plan)
    ? `It ${describeCost(plan)}. The line runs ${percent(plan.availability)} of the time, ` +
      `${percent(plan.goodFraction)} of its units are good, and a shift is ${plan.timeToSignal < AS_GOOD_AS_NEVER ? `caught after ${duration(plan.timeToSignal)} on average` : "almost never caught"}.`
    : `It ${describeCost(plan)}, since ${isRoutine(plan.plan) ? "a check would not end before the next" : "its sample is too large for its interval"}.`);

/** A sentence on how often a plan raises false alarms. */
export const describeFalseAlarms = ({ falseAlarmChance, timeBetweenFalseAlarms: hours }: Evaluation): string =>
  hours === null
    ? "It raises no false alarms."
    : `While the line is in control, ${percent(falseAlarmChance)} of samples raise a false alarm, which is one every ${hours < AS_GOOD_AS_NEVER ? duration(hours) : "million hours or more"}.`;

/** Says which limits a plan misses, or that it meets them. */
export function describeViolations({ violations, plan }: Evaluation): string {
  const missed = violations.map(({ limit, required, actual }) => {
    if (limit === "sampleFits" && isRoutine(plan))
      return `a check takes ${duration(actual)}, which is over its interval`;
    if (limit === "sampleFits")
      return `the sample does not fit, as the interval has room for ${counted(Math.max(0, Math.floor(required)), "unit")}`;
    const shown = limitValue(limit, actual);
    const value =
      shown === limitValue(limit, required) ? `just ${LIMITS[limit].sign > 0 ? "over" : "under"} ${shown}` : shown;
    return `${CONSTRAINT_LABELS[limit]} is ${value} against a limit of ${limitValue(limit, required)}`;
  });
  return missed.length > 0
    ? `It misses ${missed.length > 1 ? "limits" : "a limit"}: ${listed(missed)}.`
    : "It meets every limit.";
}

/** Sentences on the cost of today's plan, and on whether it meets the limits. */
export const describeCurrentPlan = (current: Evaluation): string =>
  `Today's plan (${planSymbols(current)}) ${describeCost(current)}. ${describeViolations(current)}`;

/**
 * Describes the saving over today's plan, which can be the cheaper only by breaking a limit or an option of the search.
 */
export const savingOverToday = ({ feasible, currency }: Evaluation, saving: number): string =>
  `${saving >= 0 ? "Changing saves" : feasible ? "Changing adds" : "Meeting the limits costs"} ${hourly(Math.abs(saving), currency)}`;

/** What a true alarm holds, on a line with containment. */
export const describeHeldUnits = ({ cycle: { heldUnits, trueAlarms }, plan }: Evaluation): string[] =>
  heldUnits && trueAlarms > 0
    ? [
        `After a true alarm, hold and sort all that was made since the ${isRoutine(plan) ? "check" : "sample"} before: about ${counted(Math.round(heldUnits / trueAlarms), "unit")}.`,
      ]
    : [];

/** The paragraphs that are displayed for a priced plan. */
export const describeEvaluation = (priced: Evaluation): string[] => [
  `${priced.editedModel ? `Edited model “${priced.editedModel}”` : MODEL_LABELS[priced.model]}: ${describePlan(priced)}.`,
  describeMeasures(priced),
  `${describeViolations(priced)} ${describeFalseAlarms(priced)}`,
  ...describeHeldUnits(priced),
  ...(priced.contradiction ? [priced.contradiction] : []),
  ...describeUnlikePrice(priced),
];
