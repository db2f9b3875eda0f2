// What a search found, in plain sentences: the plan, why there is none, or why sampling is the wrong tool.

import { capMessage } from "../../analysis/rows";
import { type Evaluation, LIMITS } from "../../core/model/evaluate";
import type { Design } from "../../core/optimizer/optimize";
import type { Remedy } from "../../core/optimizer/remedies";
import type { Caution } from "../../core/optimizer/verdict";
import { inspects, isRoutine } from "../../core/scenario/plan";
import { brief, capitalized, duration, fixed, hourly, listed, percent, percentDecimals, typed } from "./format";
import { describeUnlikePaper } from "./describe-paper";
import { planSymbols, describePlan } from "./describe-plan";
import {
  CONSTRAINT_LABELS,
  describeCost,
  describeHeldUnits,
  limitValue,
  describeLimit,
  describeMeasures,
} from "./describe-evaluation";

/** A remedy's limit, rounded towards the feasible side so that it can be typed in as it stands. */
function easedLimit({ limit, value }: Remedy): number {
  const { sign, isTime } = LIMITS[limit];
  const scale = 10 ** (isTime ? 3 - Math.floor(Math.log10(value)) : percentDecimals(value) + 4);
  return (sign > 0 ? Math.ceil : Math.floor)(value * scale) / scale;
}

/** A remedy's eased limit, in hours or as a percentage. */
export const remedyValue = (remedy: Remedy): string =>
  LIMITS[remedy.limit].isTime
    ? limitValue(remedy.limit, easedLimit(remedy))
    : `${fixed(100 * easedLimit(remedy), percentDecimals(remedy.value) + 2)}%`;

/** Says what a search without bounds covered, and that it proves nothing. */
function describeSearched({ searched, editedModel, best }: Design): string[] {
  if (!searched) return [];
  const { sampleSize, acceptanceNumber, interval, passedOver } = searched;
  const range = ([low, high]: readonly number[]): string => `from ${brief(low)} to ${brief(high)}`;
  const reason = editedModel ? `the edited model “${editedModel}”` : "an objective or constraint of your own";
  return [
    `${best ? "This is the best found" : "None was found"} with N ${range(sampleSize)}, r ${range(acceptanceNumber)} and h ${range(interval)} h. That is no proof, since no bound is known for ${reason}.`,
    ...(passedOver ? [`Some plans were passed over. ${passedOver}`] : []),
  ];
}

function describeNoPlan({ remedies, conflicts, limits, bindingConditions }: Design, hasCheck: boolean): string[] {
  if (bindingConditions) return ["No plan was found that meets the limits together with subjectTo."];
  const clashes = conflicts.map((names) => {
    const parts = listed(names.map((name) => describeLimit(name, limits[name]!)));
    return names.length > 1 ? `${parts} cannot hold together` : `${parts} is out of reach whatever the other limits`;
  });
  const lead = `No plan ${hasCheck ? "that samples " : ""}meets the limits${clashes.length > 0 ? ": " : ""}${clashes.join("; ")}.`;
  if (remedies.length === 0) return [lead, "Relaxing one limit alone would not be enough."];
  return [
    lead,
    `${remedies.length > 1 ? "Any one of these changes" : "One change"} would be enough:`,
    ...remedies.map((remedy) => {
      const { limit, best } = remedy;
      const change = `${LIMITS[limit].sign > 0 ? "Raise" : "Lower"} the ${CONSTRAINT_LABELS[limit]} limit from ${limitValue(limit, limits[limit]!)} to ${remedyValue(remedy)}`;
      return `• ${change}. Then ${describePlan(best, { [limit]: easedLimit(remedy) })}. That ${describeCost(best)}.`;
    }),
  ];
}

/** A sentence that lists the defaults that were assumed, if there are any. */
export const describeAssumptions = (assumed: readonly string[]): string[] =>
  assumed.length > 0 ? [`Assumed for what was left out: ${assumed.join("; ")}.`] : [];

function describeUninspected({ withoutInspection, currency }: Design): string {
  const { costRate, restoreEvery, availability } = withoutInspection!;
  const cost = hourly(costRate, currency);
  if (restoreEvery) return `Restored every ${duration(restoreEvery)} and never inspected, the line costs ${cost}`;
  return `Never inspected or restored, the line ${availability > 0 ? "costs" : "wears out and comes to cost"} ${cost}`;
}

function describeCaution({ kind, costRate, shareInspected }: Caution, design: Design): string {
  const { best, binding, currency } = design;
  const price = hourly(costRate, currency);
  if (kind === "noInspection") {
    // A plan that does not inspect is described next.
    const instead =
      shownPlan(design) && !inspects(best!.plan) ? `Without them the line costs ${price}` : describeUninspected(design);
    return `It is cheapest not to inspect at all, because samples and the stops that follow them cost more than they save. ${instead}.`;
  }
  if (kind === "standing") {
    return (
      `The line costs less stopped than running: a stopped line loses ${price} of production, and no plan runs it for under ${hourly(best!.costRate, currency)}. ` +
      "So the search welcomes stops. Check unitCosts.lostProduction, which is the margin lost on each unit not made."
    );
  }
  const reason = binding.some((name) => name !== "sampleFits")
    ? "the limits ask for that much evidence"
    : "each further unit inspected saves more than it costs";
  return (
    `Sampling is the wrong tool here: the search runs to inspecting ${percent(shareInspected!)} of all units, at ${price}, because ${reason}. ` +
    "Consider screening every unit, which this model does not price."
  );
}

function describeSaving(design: Design): string[] {
  const { best, withoutInspection, currency } = design;
  // Nobody runs a line that is never restored, so only a schedule alone is a choice to compare with.
  if (!withoutInspection?.restoreEvery) return [];
  const saving = withoutInspection.costRate - best!.costRate;
  return [
    saving >= 0
      ? `${describeUninspected(design)}, so inspecting saves ${hourly(saving, currency)}.`
      : `${describeUninspected(design)}, which is ${hourly(-saving, currency)} less, but it misses the limits.`,
  ];
}

/** The condition that goes with any advice to use a routine check. */
export const ROUTINE_CONDITION = "That holds only if a check would find a shift with no bad unit in hand.";

/** The best routine check, if it beats every way that is named beside it. */
export function winningCheck({ routineCheck: check, best, withoutInspection }: Design): Evaluation | undefined {
  if (!check || !isRoutine(check.plan)) return undefined;
  // A check that is almost never made does not count.
  const isRare = check.timeToSignal > 1e4 * (check.cycle.runTime - check.timeToSignal * check.cycle.trueAlarms);
  const toBeat = Math.min(
    best?.costRate ?? Infinity,
    withoutInspection?.feasible ? withoutInspection.costRate : Infinity,
  );
  return !isRare && check.costRate < toBeat * (1 - 1e-4) ? check : undefined;
}

function describeRoutineCheck(design: Design): string[] {
  const check = winningCheck(design);
  if (!check) return [];
  const { best, currency } = design;
  const less = best ? `, which is ${hourly(best.costRate - check.costRate, currency)} less` : "";
  return [
    `A routine check ${best ? "is cheaper" : "meets the limits as they stand"}: ${describePlan(check)} (${planSymbols(check)}). It ${describeCost(check)}${less}. ${ROUTINE_CONDITION}`,
  ];
}

/** What to call a design's plan. It is the best only if the search ended, and sampling is the right tool. */
export const bestName = ({ cappedBy, cautions, searched }: Design): string =>
  cappedBy
    ? "Where the search ended"
    : cautions.some(({ kind }) => kind === "screening")
      ? "Cheapest sampling plan"
      : searched
        ? "Best plan found"
        : "Best plan";

/** The plan to show, if there is one. That of a search which ran to its longest interval would mean nothing. */
export const shownPlan = ({ best, cappedBy }: Design): Evaluation | undefined =>
  cappedBy === "interval" ? undefined : best;

/** Whether a design's plan is one to follow. */
export const isAdvice = ({ best, cappedBy, cautions }: Design): boolean =>
  !!best && !cappedBy && cautions.every(({ kind }) => kind === "standing" || !inspects(best.plan));

/**
 * Describes a search's result in paragraphs, of which the first is the answer itself. `more` is about the best plan.
 */
export function describeDesign(design: Design, more: readonly string[] = []): string[] {
  const { best, binding, cappedBy, limits, cautions } = design;
  const cap = cappedBy ? [capMessage(design)] : [];
  const assumed = [...describeAssumptions(design.assumed), ...describeUnlikePaper(design)];
  const routine = describeRoutineCheck(design);
  if (!best)
    return [...describeNoPlan(design, routine.length > 0), ...describeSearched(design), ...routine, ...cap, ...assumed];
  const has = (wanted: Caution["kind"]): boolean => cautions.some(({ kind }) => kind === wanted);
  const opening = cautions.map((caution) => describeCaution(caution, design));
  if (!shownPlan(design) || (has("noInspection") && inspects(best.plan)))
    return [...(opening.length > 0 ? opening : cap), ...routine, ...assumed];

  const lead =
    (cappedBy && "For comparison only, the search ended here: ") ||
    (has("screening") && "For comparison, the cheapest sampling plan: ") ||
    (has("standing") ? "If it must run: " : "");
  const held = binding
    .map((name) => (name === "sampleFits" ? "the sample must fit in its interval" : describeLimit(name, limits[name]!)))
    .concat(design.bindingConditions ?? []);
  return [
    ...opening,
    ...cap,
    capitalized(`${lead}${describePlan(best)} (${planSymbols(best)}).`),
    ...(design.objectiveName ? [`The ${design.objectiveName} found is ${typed(design.objective!, 6)}.`] : []),
    describeMeasures(best),
    held.length > 0 ? `${held.length > 1 ? "Binding limits" : "Binding limit"}: ${listed(held)}.` : "No limit binds.",
    ...describeSearched(design),
    ...more,
    ...describeHeldUnits(best),
    ...(inspects(best.plan) ? describeSaving(design) : []),
    ...routine,
    ...assumed,
  ];
}
