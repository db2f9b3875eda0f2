// Answers about a line that was estimated from its logs.

import type { Watch } from "../analysis/progress";
import { designWords, isAdvice } from "../display/design-words";
import {
  AS_PERCENT,
  bars,
  COLORS,
  figure,
  label,
  line,
  NAMES_DOWN,
  type Panel,
  points,
  SERIES,
  type Settings,
} from "../display/figure";
import { capitalized, counted, fixed, hourly, inCurrency, listed, percent } from "../display/format";
import { uncuredWords } from "../display/log-views";
import { planSymbols, planWords } from "../display/plan-words";
import { drawingOf } from "../display/plot";
import { CONSTRAINT_WORDS, costWords, todayWords } from "../display/words";
import { type ConstraintName, evaluate } from "../model/evaluate";
import { lineRate } from "../model/shift-times";
import type { Design } from "../optimizer/optimize";
import { checkSeed } from "../model/simulator/simulate";
import { type Doubt, weighDoubt } from "../records/doubt";
import type { Estimation } from "../records/estimate";
import type { Observed } from "../records/fit/observed";
import { refuse } from "../scenario/error";
import { type PlanLike, readPlan } from "../scenario/plan";
import { sum } from "../scenario/sum";
import { checkInteger, checkKeys } from "../scenario/validate";
import { type Answer, answer } from "./answer";

export const BY_CHANCE =
  "Counts vary by chance: alarms by about twice their square root, and the breakdowns of machines that wear by much more.";

function checkEstimation(value: Estimation): void {
  if (!Array.isArray(value?.estimates) || !value.observed)
    refuse("The estimation", value, "the result of await estimate(path)");
}

function chartPanel({ recent }: Observed): Panel {
  const samples = recent.flatMap((event) => ("machine" in event || event.inspected === 0 ? [] : event));
  const isOneSize = samples.every(({ inspected }) => inspected === samples[0].inspected);
  const marks = (alarm: string | undefined, name: string, color: string, symbol: string, more?: Settings): Settings => {
    const chosen = samples.filter((sample) => sample.alarm === alarm);
    return points(
      name,
      chosen.map(({ time }) => time),
      chosen.map(({ bad, inspected }) => (isOneSize ? bad : bad / inspected)),
      color,
      symbol,
      more,
    );
  };
  const top = 1.1 * Math.max(...samples.map(({ bad, inspected }) => (isOneSize ? bad || 1 : (bad || 1) / inspected)));
  const restored = [...new Set(recent.flatMap((event) => ("machine" in event ? event.time : [])))];
  return {
    title: `The latest ${counted(samples.length, "sample")}`,
    x: ["Running time (h)"],
    y: isOneSize
      ? [`Bad units of ${samples[0].inspected}`, top < 8 ? { dtick: 1 } : {}]
      : ["Bad units in the sample (%)", AS_PERCENT],
    traces: [
      line(
        "Restoration",
        restored.flatMap((time) => [time, time, null]),
        restored.flatMap(() => [0, top, null]),
        COLORS.grey,
        { line: { width: 1 } },
      ),
      marks(undefined, "Sample passes", COLORS.grey, "circle", { marker: { size: 4 } }),
      marks("false", "False alarm", COLORS.orange, "triangle-up"),
      marks("true", "True alarm", COLORS.green, "star"),
    ],
  };
}

function levelPanel(levels: NonNullable<Observed["levels"]>): Panel {
  const [times, observed, fitted] = (["time", "observed", "fitted"] as const).map((key) =>
    levels.map((level) => level[key]),
  );
  return {
    title: "Bad units, and the shifts that the fit finds",
    x: ["Running time (h)"],
    y: ["Bad units (%)", { ...AS_PERCENT, rangemode: "tozero" }],
    traces: [
      line("Fitted", times, fitted, COLORS.orange, { line: { shape: "hvh", width: 1.5 } }),
      points("In the log", times, observed, COLORS.blue, "circle", { marker: { size: 4 } }),
    ],
  };
}

function breakdownPanel({ cumulative }: Observed): Panel {
  const traces = [...new Set(cumulative.map(({ machine }) => machine))].flatMap((name, m) => {
    const own = cumulative.filter(({ machine }) => machine === name);
    const [times, color] = [own.map(({ time }) => time), SERIES[m % SERIES.length]];
    return [
      line(
        label(name),
        times,
        own.map(({ observed }) => observed),
        color,
        { line: { shape: "hv" } },
      ),
      line(
        "",
        times,
        own.map(({ fitted }) => fitted),
        color,
        { line: { dash: "dash", width: 1.5 } },
      ),
    ];
  });
  return {
    title: "Breakdowns, with the fit dashed",
    x: ["Running time (h)"],
    y: ["Breakdowns so far"],
    traces,
  };
}

/** Does the model fit the logs? The samples, the breakdowns, and what was observed beside what the model gives. */
export function checkFit(estimation: Estimation, options: { readonly current?: PlanLike } = {}): Answer<Observed> {
  checkEstimation(estimation);
  checkKeys("options", options, ["current"]);
  const { scenario, observed, warnings } = estimation;
  const plan = options.current ?? estimation.planInUse;
  const priced = plan && evaluate(scenario, plan);
  const over = (count: number): number => (count * observed.runningHours) / priced!.cycle.runTime;
  const rows = [
    {
      measure: "Availability (%)",
      logged: observed.availability && 100 * observed.availability,
      model: priced ? 100 * priced.availability : null,
    },
    { measure: "False alarms", logged: observed.falseAlarms, model: priced ? over(priced.cycle.falseAlarms) : null },
    { measure: "True alarms", logged: observed.trueAlarms, model: priced ? over(priced.cycle.trueAlarms) : null },
    {
      measure: "Breakdowns",
      logged: observed.breakdowns,
      model: priced ? over(sum(priced.cycle.minimalRepairs)) : null,
    },
  ];
  const covered = `The logs cover ${counted(Math.round(observed.runningHours), "running hour")}.`;
  const text = [
    priced
      ? `${covered} The plan in use: ${planWords(priced)}.`
      : `${covered} ${estimation.uncured ? `The counts alone show about ${estimation.uncured.hours.count} shifts, and no plan in use.` : "They do not show the plan in use; give it as current."}`,
    ...warnings,
  ];
  const panels = [
    ...(observed.levels
      ? [levelPanel(observed.levels)]
      : observed.recent.some((event) => "bad" in event && event.inspected > 0)
        ? [chartPanel(observed)]
        : []),
    ...(observed.cumulative.length > 0 ? [breakdownPanel(observed)] : []),
  ];
  return answer(
    observed,
    text,
    { title: "The logs beside the model", rows, notes: [BY_CHANCE], folded: !priced },
    figure("How the model fits the logs", panels, { columns: 1, panelHeight: 210 }),
  );
}

export interface DoubtOptions extends Watch {
  /** The plan in the logs, unless given. */
  readonly current?: PlanLike;
  /** 400 unless given. */
  readonly draws?: number;
  /** 1 unless given. */
  readonly seed?: number;
}

/** With no plan in use to price, a plan is set against the spells that go uncured today. */
function againstUncured(estimation: Estimation, design: Design): string[] {
  const { uncured, scenario } = estimation;
  const { best, currency } = design;
  if (!uncured || !best || !isAdvice(design)) return uncuredWords(estimation);
  const inControl = 1 - scenario.machines.reduce((good, { nonconforming }) => good * (1 - nonconforming.inControl), 1);
  const repairs =
    sum(best.cycle.minimalRepairs.map((count, m) => count * scenario.machines[m].minimalRepair.time)) /
    best.cycle.runTime;
  // What the line costs whatever is done: its bad units in control, and its breakdowns.
  const anyway =
    best.costs.minimalRepair +
    best.availability *
      lineRate(scenario) *
      (inControl * scenario.unitCosts.shipped + repairs * scenario.unitCosts.lostProduction);
  const [extra, today] = [best.costRate - anyway, uncured.costRate];
  const verdict =
    extra < today
      ? `So it saves about ${hourly(today - extra, currency)}, and`
      : `That is ${hourly(extra - today, currency)} more, but it also replaces`;
  return [
    ...uncuredWords(estimation),
    `Under the plan, samples, alarms, restorations and the spells that remain cost ${hourly(extra, currency)} in all. ${verdict} whatever today's checks and cures cost, which the log does not tell.`,
  ];
}

export function savingWords({ current, saving, design }: Doubt, estimation: Estimation): string[] {
  if (!current) return againstUncured(estimation, design);
  const { currency } = design;
  const today = todayWords(current);
  return [
    saving
      ? `${today} Changing saves ${hourly(saving.value, currency)}, with a 95% interval from ${hourly(saving.low, currency)} to ${hourly(saving.high, currency)}.`
      : today,
  ];
}

export function doubtWords({ design: { best, currency }, chanceOfHolding, safe, regret, worth }: Doubt): string[] {
  if (!regret) return [];
  const chances = Object.entries(chanceOfHolding).map(
    ([name, chance]) => `${fixed(100 * chance, 0)}% for ${CONSTRAINT_WORDS[name as ConstraintName]}`,
  );
  const safeWords = !safe
    ? "No plan was found that holds the limits with 90% confidence. That takes longer logs, or looser limits."
    : safe.best === best
      ? "So it holds the limits with 90% confidence."
      : `To hold the limits with 90% confidence: ${planWords(safe.best)} (${planSymbols(safe.best)}). That ${costWords(safe.best)}.`;
  return [
    ...(chances.length > 0
      ? [
          `Given the doubt in the estimates, the chance that the best plan meets each limit is ${listed(chances)}. ${safeWords}`,
        ]
      : []),
    `Knowing the inputs exactly would change the cost of the best plan by about ${hourly(regret.mean, currency)} (${percent(regret.mean / (best!.costRate || 1))}), and seldom by over ${hourly(regret.high, currency)}.` +
      (worth[0]?.costRate > 0 ? ` The input most worth measuring better is “${worth[0].label}”.` : ""),
  ];
}

/** What should I do, given how little the logs tell? The best plan, what it saves, and what the doubt can cost. */
export async function planFromLogs(estimation: Estimation, options: DoubtOptions = {}): Promise<Answer<Doubt>> {
  checkEstimation(estimation);
  checkKeys("options", options, ["current", "draws", "seed", "signal", "onProgress"]);
  const { current = estimation.planInUse, draws = 400, seed = 1, ...watch } = options;
  checkInteger("draws", draws, 20, 100_000);
  checkSeed(seed);
  const doubt = await weighDoubt(estimation, current && readPlan(current), draws, seed, watch);
  const { design, saving, worth } = doubt;
  const { currency } = design;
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
  return answer(
    doubt,
    [...designWords(design), ...savingWords(doubt, estimation), ...doubtWords(doubt)],
    {
      title: "What each input's doubt costs",
      rows: worth.map(({ path, costRate }) => ({ input: path, costRate })),
      currency,
      folded: true,
    },
    figure(
      capitalized(
        listed([
          ...(saving ? ["the saving over today's plan in each draw"] : []),
          ...(top.length > 0 ? ["what each input's doubt costs"] : []),
        ]),
      ),
      panels,
      {
        columns: 1,
        left: top.length > 0 ? 170 : undefined,
        panelHeight: 250,
        layout: { bargap: 0.1 },
      },
    ),
    estimation.warnings,
  );
}
