// Answers about a line that was estimated from its logs.

import { leadingDesign } from "../../analysis/leading-design";
import type { Watch } from "../../analysis/progress";
import { describeDesign, isAdvice } from "../display/describe-design";
import { bars, COLORS, type Figure, figure, label, NAMES_DOWN, type Panel } from "../display/figure";
import { capitalized, fixed, hourly, inCurrency, listed, percent } from "../display/format";
import { describeUncorrectedShifts } from "../display/log-views";
import { planSymbols, describePlan } from "../display/describe-plan";
import { drawingOf } from "../display/plot";
import { CONSTRAINT_LABELS, describeCost, savingOverToday, describeCurrentPlan } from "../display/describe-evaluation";
import type { ConstraintName, Evaluation } from "../../core/model/evaluate";
import { evaluate, optimize } from "../../analysis/hosted";
import { lineRate } from "../../core/model/shift-times";
import type { Design } from "../../core/optimizer/optimize";
import { checkSeed } from "../../core/model/simulate";
import { type PlanUncertainty, assessUncertainty } from "../../logs/uncertainty";
import { Draws } from "../../logs/draws";
import type { Estimation } from "../../logs/estimate";
import type { PlanLike } from "../../core/scenario/plan";
import { SamplingPlanError } from "../../core/common/error";
import { sum } from "../../core/common/lists";
import { checkInteger, checkKeys } from "../../core/scenario/validate";
import { type Answer, answer } from "./answer";
import { checkEstimation } from "./fit";

/** The default number of random draws from the errors of the estimates. */
export const USUAL_DRAWS = 400;

/** The options of `planFromLogs`. */
export interface PlanFromLogsOptions extends Watch {
  /** The plan in use today. The default is the one that the logs show. */
  readonly current?: PlanLike;
  /** The number of lines to draw from the estimates' uncertainty. The default is 400. */
  readonly draws?: number;
  /** The seed of the random numbers. The default is 1. */
  readonly seed?: number;
}

/** A plan's cost per hour, less the costs that the line has under any plan. */
export function avoidableCost({ scenario }: Estimation, best: Evaluation): number {
  const inControl = 1 - scenario.machines.reduce((good, { nonconforming }) => good * (1 - nonconforming.inControl), 1);
  const repairs =
    sum(best.cycle.minimalRepairs.map((count, m) => count * scenario.machines[m].minimalRepair.time)) /
    best.cycle.runTime;
  // Any plan pays for the nonconforming units made in control, and for the breakdowns.
  const anyway =
    best.costs.minimalRepair +
    best.availability *
      lineRate(scenario) *
      (inControl * scenario.unitCosts.shipped + repairs * scenario.unitCosts.lostProduction);
  return best.costRate - anyway;
}

/** Throws if a plan would save more on bad units than all the logged ones cost. The line's rate or its hours must then be wrong. */
export function checkSaving(estimation: Estimation, best?: Evaluation): void {
  const { scenario, uncured, observed } = estimation;
  if (!best || !uncured || observed.badUnits === undefined) return;
  const { unitCosts, machines, inspection, currency } = scenario;
  const inControl = 1 - machines.reduce((good, { nonconforming }) => good * (1 - nonconforming.inControl), 1);
  const extraUnderPlan = (1 - best.goodFraction - inControl) * lineRate(scenario) * unitCosts.shipped;
  const logged = (observed.badUnits * unitCosts.shipped) / (1 - (inspection.missRate ?? 0)) / observed.runningHours;
  if (uncured.costRate - extraUnderPlan > logged)
    throw new SamplingPlanError(
      `The plan would save ${hourly(uncured.costRate - extraUnderPlan, currency)} on bad units, but all those in the log cost only ${hourly(logged, currency)}. Does the line make ${fixed(lineRate(scenario), 0)} units in each of those hours? Check productionRate and records.workingHours.`,
    );
}

/** Compares a plan with today's uncorrected shifts, where there is no plan in use to price. */
function againstUncured(estimation: Estimation, design: Design): string[] {
  const { uncured } = estimation;
  const { best, currency } = design;
  if (!uncured || !best || !isAdvice(design)) return describeUncorrectedShifts(estimation);
  const [extra, today] = [avoidableCost(estimation, best), uncured.costRate];
  const verdict =
    extra < today
      ? `So it saves about ${hourly(today - extra, currency)}, and`
      : `That is ${hourly(extra - today, currency)} more, but it also replaces`;
  return [
    ...describeUncorrectedShifts(estimation),
    `Under the plan, samples, alarms, restorations and the remaining out-of-control periods cost ${hourly(extra, currency)} in all. ${verdict} whatever today's inspections and adjustments cost, which the log does not tell.`,
  ];
}

function describeSaving({ current, saving, design }: PlanUncertainty, estimation: Estimation): string[] {
  if (!current) return againstUncured(estimation, design);
  if (!saving) return [describeCurrentPlan(current)];
  const [low, high] = [saving.low, saving.high]
    .map((each) => (saving.value < 0 ? -each : each))
    .sort((a, b) => a - b)
    .map((each) => hourly(each, design.currency));
  return [
    `${describeCurrentPlan(current)} ${savingOverToday(current, saving.value)}, with a 95% interval from ${low} to ${high}.`,
  ];
}

/** Says what it would be worth to know the inputs exactly. */
export const describeRegret = ({
  design: { best, currency },
  regret,
  worth: regretByInput,
}: PlanUncertainty): string[] =>
  regret
    ? [
        `Knowing the inputs exactly would change the cost of the best plan by about ${hourly(regret.mean, currency)} (${percent(regret.mean / (best!.costRate || 1))}), and seldom by over ${hourly(regret.high, currency)}.` +
          (regretByInput[0]?.costRate > 0
            ? ` The input most worth measuring better is “${regretByInput[0].label}”.`
            : ""),
      ]
    : [];

function describeProbabilities({ design: { best }, chanceOfHolding, safe }: PlanUncertainty): string[] {
  const probabilities = Object.entries(chanceOfHolding).map(
    ([name, probability]) => `${fixed(100 * probability, 0)}% for ${CONSTRAINT_LABELS[name as ConstraintName]}`,
  );
  const safePlanText = !safe
    ? "No plan was found that holds the limits with 90% confidence. That takes longer logs, or looser limits."
    : safe.best === best
      ? "So it holds the limits with 90% confidence."
      : `To hold the limits with 90% confidence: ${describePlan(safe.best)} (${planSymbols(safe.best)}). That ${describeCost(safe.best)}.`;
  return probabilities.length > 0
    ? [
        `Given the uncertainty in the estimates, the probability that the best plan meets each limit is ${listed(probabilities)}. ${safePlanText}`,
      ]
    : [];
}

/** A figure of the saving over the draws, and of each input's regret. `tries` is what to call the draws. */
export function uncertaintyFigure(
  { design: { currency }, saving, worth: regretByInput }: PlanUncertainty,
  tries: string = "each draw",
): Figure {
  const labels = { saving: inCurrency("Saving ($/h)", currency) };
  // Beside the saving, a regret of under a cent is not worth a panel.
  const top = regretByInput.slice(0, 8).filter(({ costRate }) => !saving || costRate >= 0.01);
  const ranking: Panel = {
    x: [inCurrency("Cost of uncertainty ($/h)", currency)],
    y: ["", NAMES_DOWN],
    traces: [
      bars(
        "",
        top.map((each) => label(capitalized(each.label)).replace(/: (?!.*: )/, ":<br>")),
        top.map(({ costRate }) => costRate),
        COLORS.blue,
      ),
    ],
  };
  const panels = [
    ...(saving
      ? drawingOf(
          saving.draws.map((each) => ({ saving: each })),
          { x: "saving", kind: "histogram", labels },
        ).panels
      : []),
    ...(top.length > 0 ? [ranking] : []),
  ];
  const title = listed([
    ...(saving ? [`the saving over today's plan in ${tries}`] : []),
    ...(top.length > 0 ? ["what the uncertainty in each input costs"] : []),
  ]);
  return figure(capitalized(title), panels, {
    columns: 1,
    left: top.length > 0 ? 190 : undefined,
    panelHeight: 250,
    layout: { bargap: 0.1 },
  });
}

/**
 * What should I do, given only logs? The best plan, what it saves, and what the uncertainty in the estimates can cost.
 * @example await planFromLogs(await estimate("data/plant.yaml"));
 */
export async function planFromLogs(
  estimation: Estimation,
  options: PlanFromLogsOptions = {},
): Promise<Answer<PlanUncertainty>> {
  checkEstimation(estimation);
  checkKeys("options", options, ["current", "draws", "seed", "signal", "onProgress"]);
  const { current = estimation.planInUse, draws = USUAL_DRAWS, seed = 1, ...watch } = options;
  checkInteger("draws", draws, 20, 100_000);
  checkSeed(seed);
  const { scenario } = estimation;
  const today = current && evaluate(scenario, current);
  const design = optimize(scenario);
  checkSaving(estimation, leadingDesign(design).best);
  const uncertainty = await assessUncertainty(new Draws(estimation, draws, seed, watch), design, today);
  const shown = uncertainty.practical ?? uncertainty;
  return answer(
    uncertainty,
    [
      ...describeDesign(design),
      ...describeSaving(shown, estimation),
      ...describeProbabilities(shown),
      ...describeRegret(shown),
    ],
    {
      title: `What the uncertainty in each input costs${uncertainty.practical ? " at the optimum, which is not practical" : ""}`,
      rows: uncertainty.worth.map(({ path, costRate }) => ({ input: path, costRate })),
      currency: design.currency,
      folded: true,
    },
    uncertaintyFigure(shown),
    estimation.warnings,
  );
}
