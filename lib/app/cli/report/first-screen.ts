// What a plant manager reads: what to do, what it saves, and how sure that is.

import { leadingDesign } from "../../../analysis/leading-design";
import { avoidableCost } from "../../../notebook/answers/logs";
import { describeCautions, describeDesign } from "../../../notebook/display/describe-design";
import { describeCheaperStill, describePracticalRange } from "../../../notebook/display/describe-practical";
import { ROUTINE_CONDITION, winningCheck } from "../../../notebook/display/describe-routine-check";
import { capitalized, fixed, hourly, listed, percent, yearly } from "../../../notebook/display/format";
import { describeUncorrectedShifts } from "../../../notebook/display/log-views";
import { describePlan } from "../../../notebook/display/describe-plan";
import {
  CONSTRAINT_LABELS,
  describeCost,
  describeFalseAlarms,
  describeHeldUnits,
  describeMeasures,
  savingOverToday,
  describeViolations,
} from "../../../notebook/display/describe-evaluation";
import { type Evaluation, hasPrice } from "../../../core/model/evaluate";
import { evaluate } from "../../../analysis/hosted";
import type { Design } from "../../../core/optimizer/optimize";
import { CONFIDENCE } from "../../../logs/draws";
import type { Estimation } from "../../../logs/estimate";
import type { Recommendation } from "../../../logs/recommend";
import { attempt, SamplingPlanError } from "../../../core/common/error";
import { isLimit, SCHEDULE } from "../../../core/scenario/fields";
import { givenValue, parametersOf, setValue } from "../../../core/scenario/parameters";
import type { Scenario } from "../../../core/scenario/types";

/** The results from which the report's first screen is written. */
export interface Findings {
  readonly scenario: Scenario;
  readonly estimation?: Estimation;
  readonly design: Design;
  readonly current?: Evaluation;
  readonly recommended?: Recommendation;
  /** The working hours in a year, and where that figure is from. */
  readonly year: { readonly hours: number; readonly source: string };
}

const SHIFT =
  "On this page a “shift” is not a period of work. It is a machine going out of adjustment unseen, so that it makes more bad units until it is put right. The “time to signal” is how long that goes unseen.";

const inYear = ({ year, scenario }: Findings, costRate: number): string =>
  yearly(costRate * year.hours, scenario.currency);

/** The paragraphs that recommend a plan, or that say why there is none. */
export function whatToDo(findings: Findings): string[] {
  const { design: whole, recommended, scenario } = findings;
  if (!recommended) return [...describeDesign({ ...whole, assumed: [] }), SHIFT];
  const design = leadingDesign(whole);
  const { best, premium, isCurrent, chance: probability } = recommended;
  const lead = isCurrent
    ? "Keep today's plan: "
    : design.best
      ? ""
      : "No sampling plan meets the limits, but a routine check does: ";
  const check = design.best && winningCheck(design);
  const gains = isCurrent
    ? ""
    : `, for a round interval${probability! >= CONFIDENCE ? " and a margin on the limits" : ""}`;
  const beyond =
    design === whole ? [] : [describeCheaperStill(whole, (saving) => `${inYear(findings, saving)} a year`)];
  return [
    capitalized(`${lead}${describePlan(best)}.`),
    ...(design.best ? describeCautions(design) : [ROUTINE_CONDITION]),
    [
      describeMeasures(best),
      ...(best.falseAlarmChance > 0.1 ? [describeFalseAlarms(best)] : []),
      ...describeHeldUnits(best),
    ].join(" "),
    SHIFT,
    premium > 1e-6 * best.costRate && premium * findings.year.hours >= 1
      ? `The plan costs ${hourly(premium, scenario.currency)} more than the ${design.practicalOnly ? "best practical plan" : "exact optimum"}, or ${inYear(findings, premium)} a year${gains}.`
      : `No ${design.practicalOnly ? "practical plan" : "plan of this kind"} costs noticeably less.`,
    ...(design.practicalOnly ? [[describePracticalRange(design), ...beyond].join(" ")] : []),
    ...(design.cappedBy === "maxSampleSize" ? ["A larger sample than you allow may do better."] : []),
    ...(check
      ? [
          `One question for your engineers: would a check of the machines find a shift with no bad unit in hand? If so, a routine check is cheaper by about ${inYear(findings, best.costRate - check.costRate)} a year: ${describePlan(check)}.`,
        ]
      : []),
  ];
}

/** The saving's 95% interval, if the logs give one. */
function savingRange({ recommended, estimation, current }: Findings): readonly number[] | undefined {
  const { best, saving } = recommended!;
  if (current) return saving && [saving.low, saving.high];
  if (!estimation?.uncured) return undefined;
  const underPlan = avoidableCost(estimation, best);
  return estimation.uncured.costRange.map((each) => each - underPlan);
}

/** The paragraphs that compare the recommended plan with today's. */
export function whatItSaves(findings: Findings): string[] {
  const { current, recommended, estimation, year, scenario } = findings;
  const today =
    current &&
    `Today's plan is to ${describePlan(current)}. It ${describeCost(current)}. ${describeViolations(current)}`;
  if (!recommended) return today ? [today] : estimation ? describeUncorrectedShifts(estimation) : [];
  const { best, isCurrent, currentChance, chance: probability } = recommended;
  const saves = (savingRange(findings)?.[0] ?? 0) < 0 ? "It may save" : "It saves";
  const hours = `A year is ${fixed(year.hours, 0)} working hours, ${year.source}.`;
  if (isCurrent)
    return [
      "Nothing needs to change.",
      `The line's costs of quality and upkeep come to ${inYear(findings, best.costRate)} a year. ${hours}`,
    ];
  if (current && hasPrice(current)) {
    const saving = current.costRate - best.costRate;
    const amount = `${inYear(findings, Math.abs(saving))} a year`;
    const isUnsafe = current.feasible && currentChance! < CONFIDENCE && probability! >= CONFIDENCE;
    return [
      saving >= 0
        ? `${saves} about ${amount}.`
        : `${!current.feasible ? "Meeting the limits" : isUnsafe ? "Meeting the limits safely" : "The change"} costs about ${amount}.`,
      `${today}${isUnsafe ? ` But the probability that it truly does is only ${fixed(100 * currentChance!, 0)}%.` : ""} ${savingOverToday(current, saving)}. ${hours}`,
    ];
  }
  if (estimation?.uncured) {
    const underPlan = avoidableCost(estimation, best);
    const saving = estimation.uncured.costRate - underPlan;
    return [
      saving >= 0
        ? `${saves} about ${inYear(findings, saving)} a year, and whatever today's inspections and adjustments cost.`
        : `It costs about ${inYear(findings, -saving)} a year more, less whatever today's inspections and adjustments cost.`,
      `${describeUncorrectedShifts(estimation)[0]} Under the plan, samples, alarms, adjustments and the remaining time out of adjustment cost ${hourly(underPlan, scenario.currency)}. ${hours}`,
    ];
  }
  return [
    today ? "No saving can be given, since today's plan has no price." : "No saving can be given without today's plan.",
    `${today ?? 'To see it, make this report again with that plan, as in --current "N=5, r=0, h=2 h".'} Under the new plan the line's costs of quality and upkeep come to ${inYear(findings, best.costRate)} a year. ${hours}`,
  ];
}

/** With no logs there are no intervals, so each typed input is moved by this fraction. */
const OFF = 0.2;

function ifInputsAreOff(findings: Findings, best: Evaluation, current?: Evaluation): string {
  const { scenario } = findings;
  const tries = parametersOf(scenario.machines).flatMap((parameter) => {
    const value = givenValue(scenario, parameter);
    if (typeof value !== "number" || isLimit(parameter.field) || parameter.field === SCHEDULE) return [];
    return [1 - OFF, 1 + OFF].flatMap((factor) => {
      const line = setValue(scenario, parameter, value * factor);
      const priced = attempt(() =>
        (current ? [best, current] : [best]).map(({ plan, model }) => evaluate(line, plan, { model })),
      );
      if (priced instanceof SamplingPlanError) return [];
      const [ours, theirs] = priced;
      return { amount: theirs ? theirs.costRate - ours.costRate : ours.costRate, violations: ours.violations };
    });
  });
  const amounts = tries.map(({ amount }) => amount);
  const broken = new Set(tries.flatMap(({ violations }) => violations.map(({ limit }) => limit)));
  broken.delete("sampleFits");
  const range = describeRange(findings, Math.min(...amounts), Math.max(...amounts), !!current);
  return (
    `The inputs were typed, and no log backs them. If any one is ${percent(OFF)} off, ${range}` +
    (broken.size > 0
      ? `, and the plan may miss its limit on ${listed(
          [...broken].map((limit) => CONSTRAINT_LABELS[limit]),
          "or",
        )}.`
      : ".")
  );
}

function describeRange(findings: Findings, low: number, high: number, isSaving: boolean): string {
  const [from, to] = [low, high].map((each) => inYear(findings, Math.abs(each)));
  if (!isSaving) return `the year's cost lies between ${from} and ${to}`;
  if (low >= 0) return `the saving lies between ${from} and ${to} a year`;
  return high <= 0
    ? `the added cost lies between ${to} and ${from} a year`
    : `the change may cost up to ${from} a year, or save up to ${to}`;
}

/** The paragraphs on how far the recommendation can be trusted. */
export function howSure(findings: Findings, fitVerdict?: string): string[] {
  const { recommended, estimation, current } = findings;
  if (!recommended) return fitVerdict ? [fitVerdict] : [];
  const { best, chance: probability, isCurrent } = recommended;
  if (!estimation)
    return [ifInputsAreOff(findings, best, current && hasPrice(current) && !isCurrent ? current : undefined)];
  const [low, high] = savingRange(findings) ?? [];
  const sentences = [
    low !== undefined && `By the logs, ${describeRange(findings, low, high, true)} (95% interval).`,
    probability !== undefined &&
      `The probability that the plan meets all the limits is ${probability > 0.99 ? "over 99" : fixed(100 * probability, 0)}%.`,
    probability! < CONFIDENCE && "No plan was found that is 90% sure to. That takes longer logs, or looser limits.",
    "The typed inputs are taken as exact.",
  ];
  return [sentences.filter(Boolean).join(" "), fitVerdict!];
}
