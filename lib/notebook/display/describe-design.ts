// What a search found, in plain sentences: the plan, why there is none, or why sampling is the wrong tool.

import { hasCaution, leadingDesign, onlySorts } from "../../analysis/leading-design";
import { capMessage, edgeMessages, NO_PRACTICAL_GAIN, planNoun } from "../../analysis/rows";
import { type Evaluation, LIMITS } from "../../core/model/evaluate";
import type { Design } from "../../core/optimizer/optimize";
import type { Remedy } from "../../core/optimizer/remedies";
import type { Caution } from "../../core/optimizer/verdict";
import { inspects } from "../../core/scenario/plan";
import { brief, capitalized, duration, fixed, hourly, listed, percent, percentDecimals, typed } from "./format";
import { describeUnlikePaper } from "./describe-paper";
import { planSymbols, describePlan } from "./describe-plan";
import { describeCheaperStill, describePracticalRange } from "./describe-practical";
import { describeRoutineCheck } from "./describe-routine-check";
import {
  CONSTRAINT_LABELS,
  describeCost,
  describeHeldUnits,
  limitValue,
  describeLimit,
  describeMeasures,
} from "./describe-evaluation";

/** The cap that casts doubt on a design's plan. That on the cycle's length does not, if the plan only sorts. */
const capOf = (design: Design): Design["cappedBy"] => (onlySorts(design) ? undefined : design.cappedBy);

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
function describeSearched(design: Design): string[] {
  const { searched, editedModel, best } = design;
  if (!searched) return [];
  const { sampleSize, acceptanceNumber, interval, decided, passedOver } = searched;
  const range = (name: string, [low, high]: readonly number[]): string =>
    `${name} from ${brief(low)} to ${brief(high)}`;
  const ranges = [
    range("N", sampleSize),
    ...(acceptanceNumber[1] > 0 ? [range("r", acceptanceNumber)] : []),
    `${range("h", interval)} h`,
    ...Object.entries(decided ?? {}).map(([name, ends]) => range(name, ends)),
  ];
  const reason = editedModel ? `the edited model “${editedModel}”` : "an objective or constraint of your own";
  return [
    ...edgeMessages(design),
    `${best ? "This is the best found" : "None was found"} with ${listed(ranges)}. That is no proof, since no bound is known for ${reason}.`,
    ...(best?.contradiction ? [best.contradiction] : []),
    ...(passedOver ? [`Some plans were passed over. ${passedOver}`] : []),
  ];
}

function describeNoPlan(design: Design, hasCheck: boolean): string[] {
  const { remedies, conflicts, limits, bindingConditions, searched } = design;
  if (bindingConditions) return [`No ${planNoun(design)} was found that meets the limits together with subjectTo.`];
  const clashes = conflicts.map((names) => {
    const parts = listed(names.map((name) => describeLimit(name, limits[name]!)));
    if (searched)
      return names.length > 1 ? `none had ${parts} together` : `none had ${parts}, whatever the other limits`;
    return names.length > 1 ? `${parts} cannot hold together` : `${parts} is out of reach whatever the other limits`;
  });
  const lead = `No ${planNoun(design)} ${hasCheck ? "that samples " : searched ? "was found that " : ""}meets the limits${clashes.length > 0 ? ": " : ""}${clashes.join("; ")}.`;
  if (remedies.length === 0)
    return [
      lead,
      searched ? "Nor was one found with any one limit relaxed." : "Relaxing one limit alone would not be enough.",
    ];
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
  return `Never inspected or restored, the line ${availability > 0 ? "stays shifted and costs" : "wears out and comes to cost"} ${cost}`;
}

function describeCaution({ kind, costRate, shareInspected }: Caution, design: Design): string {
  const { best, binding, currency } = design;
  const price = hourly(costRate, currency);
  if (kind === "noInspection") {
    if (design.practicalOnly) return `${NO_PRACTICAL_GAIN} ${describeUninspected(design)}.`;
    // A plan that does not inspect is described next.
    const instead =
      shownPlan(design) && !inspects(best!.plan) ? `Without them the line costs ${price}` : describeUninspected(design);
    return `It is cheapest not to inspect at all, because samples and the stops that follow them cost more than they save. ${instead}.`;
  }
  if (kind === "standing") {
    return (
      `The line costs less stopped than running: a stopped line loses ${price} of production, and no ${planNoun(design)} runs it for under ${hourly(best!.costRate, currency)}. ` +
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

const ONLY_SORTS =
  "In effect this plan never stops the line, because a restoration costs more than it saves. It pays only by taking the bad units out of its samples.";

/** A paragraph for each reason why sampling may be the wrong tool. A line that is cheaper stopped explains the others, so that comes first. */
export const describeCautions = (design: Design): string[] => [
  ...(onlySorts(design) ? [ONLY_SORTS] : []),
  ...design.cautions
    .toSorted((a, b) => Number(b.kind === "standing") - Number(a.kind === "standing"))
    .map((caution) => describeCaution(caution, design)),
];

/** Says why an optimum that is not practical has no practical plan before it. */
function describeNoPracticalPlan(design: Design): string[] {
  const { best, practicalSearch: search } = design;
  if (!search || !inspects(best!.plan) || hasCaution(design, "noInspection")) return [];
  const reason = !search.best
    ? `None ${search.searched ? "was found that " : ""}meets the limits.`
    : hasCaution(search, "noInspection")
      ? `None that samples costs less than not inspecting at all. ${describeUninspected(design)}.`
      : `The ${search.searched ? "best found" : "cheapest"} costs ${hourly(search.best.costRate, design.currency)}, but it would hardly ever stop the line.`;
  return [`${describePracticalRange(design)} ${reason}`];
}

/** What to call a design's plan. It is the best only if the search ended, and sampling is the right tool. */
export const bestName = (design: Design): string =>
  capOf(design)
    ? "Where the search ended"
    : hasCaution(design, "screening")
      ? "Cheapest sampling plan"
      : `Best ${planNoun(design)}${design.searched ? " found" : ""}`;

/** The plan to show, if there is one. It would mean nothing if the search ran away, to its longest interval or towards inspecting most units. */
export function shownPlan(design: Design): Evaluation | undefined {
  const inspectsMost = design.cautions.some(({ shareInspected = 0 }) => shareInspected > 0.5);
  return capOf(design) === "interval" || (design.cappedBy && inspectsMost) ? undefined : design.best;
}

/** Whether a design's plan is one to follow. */
export const isAdvice = (design: Design): boolean =>
  !!design.best &&
  !capOf(design) &&
  design.cautions.every(({ kind }) => kind === "standing" || !inspects(design.best!.plan));

/**
 * Describes a search's result in paragraphs, of which the first is the answer itself. That is the practical plan, if the
 * optimum is not practical. `more` is about the plan in the lead.
 */
export function describeDesign(whole: Design, more: readonly string[] = []): string[] {
  const design = leadingDesign(whole);
  const { best, binding, limits, practicalOnly } = design;
  const cappedBy = capOf(design);
  const cap = cappedBy ? [capMessage(design)] : [];
  const assumed = [...describeAssumptions(design.assumed), ...describeUnlikePaper(whole)];
  const routine = describeRoutineCheck(design);
  const range = practicalOnly ? [describePracticalRange(design)] : [];
  if (!best)
    return [
      ...describeNoPlan(design, routine.length > 0),
      ...range,
      ...describeSearched(design),
      ...routine,
      ...cap,
      ...assumed,
    ];
  const cautions = describeCautions(design);
  const impractical = describeNoPracticalPlan(design);
  if (!shownPlan(design) || (hasCaution(design, "noInspection") && inspects(best.plan)))
    return [...(cautions.length > 0 ? cautions : cap), ...range, ...impractical, ...routine, ...assumed];

  const lead =
    (cappedBy && "For comparison only, the search ended here: ") ||
    (hasCaution(design, "screening") && "For comparison, the cheapest sampling plan: ") ||
    (hasCaution(design, "standing") ? "If it must run: " : "");
  const plan = (start: string): string[] => [
    capitalized(`${start}${describePlan(best)} (${planSymbols(best)}).`),
    ...(design.objectiveName ? [`The ${design.objectiveName} found is ${typed(design.objective!, 6)}.`] : []),
    describeMeasures(best),
  ];
  const beyond = design === whole ? [] : [describeCheaperStill(whole)];
  const held = binding
    .map((name) => (name === "sampleFits" ? "the sample must fit in its interval" : describeLimit(name, limits[name]!)))
    .concat(design.bindingConditions ?? []);
  return [
    ...(practicalOnly
      ? [
          ...plan(""),
          [`This is the best practical plan${cappedBy || design.searched ? " found" : ""}.`, ...range, ...beyond].join(
            " ",
          ),
          ...cautions,
          ...cap,
        ]
      : [...cautions, ...cap, ...plan(lead), ...impractical]),
    held.length > 0 ? `${held.length > 1 ? "Binding limits" : "Binding limit"}: ${listed(held)}.` : "No limit binds.",
    ...describeSearched(design),
    ...more,
    ...describeHeldUnits(best),
    ...(inspects(best.plan) ? describeSaving(design) : []),
    ...routine,
    ...assumed,
  ];
}
