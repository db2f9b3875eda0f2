// Answers about a line that was estimated from its logs.

import type { Watch } from "../../analysis/progress";
import { designWords, isAdvice } from "../display/describe-design";
import { bars, COLORS, type Figure, figure, label, NAMES_DOWN, type Panel } from "../display/figure";
import { capitalized, fixed, hourly, inCurrency, listed, percent } from "../display/format";
import { uncuredWords } from "../display/log-views";
import { planSymbols, planWords } from "../display/describe-plan";
import { drawingOf } from "../display/plot";
import { CONSTRAINT_WORDS, costWords, savingOverToday, todayWords } from "../display/describe-evaluation";
import { type ConstraintName, evaluate, type Evaluation } from "../../core/model/evaluate";
import { lineRate } from "../../core/model/shift-times";
import { type Design, optimize } from "../../core/optimizer/optimize";
import { checkSeed } from "../../core/model/simulator/simulate";
import { type Doubt, weighDoubt } from "../../logs/uncertainty";
import { Draws } from "../../logs/draws";
import type { Estimation } from "../../logs/estimate";
import type { PlanLike } from "../../core/scenario/plan";
import { sum } from "../../core/common/lists";
import { checkInteger, checkKeys } from "../../core/scenario/validate";
import { type Answer, answer } from "./answer";
import { checkEstimation } from "./fit";

export const USUAL_DRAWS = 400;

export interface DoubtOptions extends Watch {
  /** The plan in the logs, unless given. */
  readonly current?: PlanLike;
  /** 400 unless given. */
  readonly draws?: number;
  /** 1 unless given. */
  readonly seed?: number;
}

/** What a plan costs beyond what the line costs whatever is done. */
export function avoidableCost({ scenario }: Estimation, best: Evaluation): number {
  const inControl = 1 - scenario.machines.reduce((good, { nonconforming }) => good * (1 - nonconforming.inControl), 1);
  const repairs =
    sum(best.cycle.minimalRepairs.map((count, m) => count * scenario.machines[m].minimalRepair.time)) /
    best.cycle.runTime;
  // Its bad units in control, and its breakdowns.
  const anyway =
    best.costs.minimalRepair +
    best.availability *
      lineRate(scenario) *
      (inControl * scenario.unitCosts.shipped + repairs * scenario.unitCosts.lostProduction);
  return best.costRate - anyway;
}

/** With no plan in use to price, a plan is set against the spells that go uncured today. */
function againstUncured(estimation: Estimation, design: Design): string[] {
  const { uncured } = estimation;
  const { best, currency } = design;
  if (!uncured || !best || !isAdvice(design)) return uncuredWords(estimation);
  const [extra, today] = [avoidableCost(estimation, best), uncured.costRate];
  const verdict =
    extra < today
      ? `So it saves about ${hourly(today - extra, currency)}, and`
      : `That is ${hourly(extra - today, currency)} more, but it also replaces`;
  return [
    ...uncuredWords(estimation),
    `Under the plan, samples, alarms, restorations and the spells that remain cost ${hourly(extra, currency)} in all. ${verdict} whatever today's checks and cures cost, which the log does not tell.`,
  ];
}

function savingWords({ current, saving, design }: Doubt, estimation: Estimation): string[] {
  if (!current) return againstUncured(estimation, design);
  if (!saving) return [todayWords(current)];
  const [low, high] = [saving.low, saving.high]
    .map((each) => (saving.value < 0 ? -each : each))
    .sort((a, b) => a - b)
    .map((each) => hourly(each, design.currency));
  return [
    `${todayWords(current)} ${savingOverToday(current, saving.value)}, with a 95% interval from ${low} to ${high}.`,
  ];
}

export const regretWords = ({ design: { best, currency }, regret, worth }: Doubt): string[] =>
  regret
    ? [
        `Knowing the inputs exactly would change the cost of the best plan by about ${hourly(regret.mean, currency)} (${percent(regret.mean / (best!.costRate || 1))}), and seldom by over ${hourly(regret.high, currency)}.` +
          (worth[0]?.costRate > 0 ? ` The input most worth measuring better is “${worth[0].label}”.` : ""),
      ]
    : [];

function chanceWords({ design: { best }, chanceOfHolding, safe }: Doubt): string[] {
  const chances = Object.entries(chanceOfHolding).map(
    ([name, chance]) => `${fixed(100 * chance, 0)}% for ${CONSTRAINT_WORDS[name as ConstraintName]}`,
  );
  const safeWords = !safe
    ? "No plan was found that holds the limits with 90% confidence. That takes longer logs, or looser limits."
    : safe.best === best
      ? "So it holds the limits with 90% confidence."
      : `To hold the limits with 90% confidence: ${planWords(safe.best)} (${planSymbols(safe.best)}). That ${costWords(safe.best)}.`;
  return chances.length > 0
    ? [
        `Given the doubt in the estimates, the chance that the best plan meets each limit is ${listed(chances)}. ${safeWords}`,
      ]
    : [];
}

/** `tries` is what to call the draws. */
export function doubtFigure({ design: { currency }, saving, worth }: Doubt, tries: string = "each draw"): Figure {
  const labels = { saving: inCurrency("Saving ($/h)", currency) };
  // Beside the saving, doubts that cost under a cent are not worth a panel.
  const top = worth.slice(0, 8).filter(({ costRate }) => !saving || costRate >= 0.01);
  const ranking: Panel = {
    x: [inCurrency("Cost of doubt ($/h)", currency)],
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
    ...(top.length > 0 ? ["what each input's doubt costs"] : []),
  ]);
  return figure(capitalized(title), panels, {
    columns: 1,
    left: top.length > 0 ? 170 : undefined,
    panelHeight: 250,
    layout: { bargap: 0.1 },
  });
}

/** What should I do, given how little the logs tell? The best plan, what it saves, and what the doubt can cost. */
export async function planFromLogs(estimation: Estimation, options: DoubtOptions = {}): Promise<Answer<Doubt>> {
  checkEstimation(estimation);
  checkKeys("options", options, ["current", "draws", "seed", "signal", "onProgress"]);
  const { current = estimation.planInUse, draws = USUAL_DRAWS, seed = 1, ...watch } = options;
  checkInteger("draws", draws, 20, 100_000);
  checkSeed(seed);
  const { scenario } = estimation;
  const today = current && evaluate(scenario, current);
  const design = optimize(scenario);
  const doubt = await weighDoubt(new Draws(estimation, draws, seed, watch), design, today);
  return answer(
    doubt,
    [...designWords(design), ...savingWords(doubt, estimation), ...chanceWords(doubt), ...regretWords(doubt)],
    {
      title: "What each input's doubt costs",
      rows: doubt.worth.map(({ path, costRate }) => ({ input: path, costRate })),
      currency: design.currency,
      folded: true,
    },
    doubtFigure(doubt),
    estimation.warnings,
  );
}
