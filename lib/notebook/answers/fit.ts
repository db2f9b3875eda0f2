// Does the model fit the logs that a line was estimated from?

import {
  AS_PERCENT,
  COLORS,
  figure,
  type Figure,
  label,
  line,
  type Panel,
  points,
  SERIES,
  type Settings,
} from "../display/figure";
import { counted, fixed, listed } from "../display/format";
import { describePlan } from "../display/describe-plan";
import type { Evaluation } from "../../core/model/evaluate";
import { evaluate } from "../../analysis/hosted";
import { predictionIntervals } from "../../logs/significance";
import type { Estimation } from "../../logs/estimate";
import type { Observed } from "../../logs/fit/observed";
import { throwInvalid } from "../../core/common/error";
import { isRoutine, type PlanLike } from "../../core/scenario/plan";
import { sum } from "../../core/common/lists";
import { checkKeys } from "../../core/scenario/validate";
import { type Answer, answer } from "./answer";

/** The note under a table of logged counts and their prediction intervals. */
export const PREDICTION_INTERVAL_NOTE = "By random variation alone, a count falls in its range 99 times in 100.";

/** Throws unless the value is a result of `estimate`. */
export function checkEstimation(value: Estimation): void {
  if (!Array.isArray(value?.estimates) || !value.observed)
    throwInvalid("The estimation", value, "the result of await estimate(path)");
}

/** A control chart of the latest samples, with their alarms and the restorations. */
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

/** The logged proportion nonconforming over time, beside the level that the hidden Markov model fits. */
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

/** Each machine's cumulative breakdowns, beside those of its fitted power law. */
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

type FitRow = { measure: string; logged: number | null; model: number | null; low: number | null; high: number | null };

/** Each logged measure beside its expected value under a plan, with a prediction interval for each count. */
function fitRows({ scenario, observed }: Estimation, priced?: Evaluation): FitRow[] {
  const rangeOf = priced && predictionIntervals(scenario, priced, observed.runningHours);
  const counts = [
    ["False alarms", "falseAlarm", observed.falseAlarms, priced?.cycle.falseAlarms],
    ["True alarms", "trueAlarm", observed.trueAlarms, priced?.cycle.trueAlarms],
    ["Breakdowns", "failure", observed.breakdowns, priced && sum(priced.cycle.minimalRepairs)],
  ] as const;
  return [
    {
      measure: "Availability (%)",
      logged: observed.availability && 100 * observed.availability,
      model: priced ? 100 * priced.availability : null,
      low: null,
      high: null,
    },
    ...counts.map(([measure, kind, logged, perCycle]) => {
      const model = priced ? (perCycle! * observed.runningHours) / priced.cycle.runTime : null;
      // A log need not list the routine checks that found nothing.
      const isTested = priced && !(kind === "falseAlarm" && isRoutine(priced.plan));
      const [low, high] = isTested ? rangeOf!(kind, model!) : [null, null];
      return { measure, logged, model, low, high };
    }),
  ];
}

function fitVerdict({ uncured, logs }: Estimation, rows: readonly FitRow[]): string {
  const tested = rows.filter(({ low }) => low !== null);
  if (uncured)
    return "The shifts in the counts are beyond random variation. The log has no alarms, so the model's alarms cannot be tested against it.";
  if (tested.length === 0) return "The fit is untested, since the logs show no one plan in use.";
  if (!logs.some(({ kind }) => kind === "stops")) return "The fit is untested, since there is no log of stops.";
  const stray = tested
    .filter(({ logged, low, high }) => logged! < low! || logged! > high!)
    .map(
      ({ measure, logged, low, high }) =>
        `${fixed(logged!, 0)} ${measure.toLowerCase()} where it allows ${fixed(low!, 0)} to ${fixed(high!, 0)}`,
    );
  return stray.length === 0
    ? "The model fits the logs: their alarms and breakdowns are all within what random variation would give."
    : `The model does not fit the logs, which have ${listed(stray)}. Check that today's plan and the typed inputs are right, and that the logs are whole.`;
}

/** The parts of the answer on fit, each under its name. */
export interface FitAssessment {
  /** How long the logs are, and which plan they show. */
  readonly coverage: string;
  readonly verdict: string;
  readonly rows: readonly FitRow[];
  readonly figure: Figure;
}

/** Compares the logs with what the model gives for `plan`, if there is one. */
export function assessFit(estimation: Estimation, plan?: PlanLike): FitAssessment {
  const { scenario, observed, uncured } = estimation;
  const priced = plan && evaluate(scenario, plan);
  const rows = fitRows(estimation, priced);
  const inUse = priced
    ? `The plan in use: ${describePlan(priced)}.`
    : uncured
      ? `The counts alone show about ${uncured.hours.count} shifts, and no plan in use.`
      : "They do not show the plan in use; give it as current.";
  const panels = [
    ...(observed.levels
      ? [levelPanel(observed.levels)]
      : observed.recent.some((event) => "bad" in event && event.inspected > 0)
        ? [chartPanel(observed)]
        : []),
    ...(observed.cumulative.length > 0 ? [breakdownPanel(observed)] : []),
  ];
  return {
    coverage: `The logs cover ${counted(Math.round(observed.runningHours), "running hour")}. ${inUse}`,
    verdict: fitVerdict(estimation, rows),
    rows,
    figure: figure("How the model fits the logs", panels, { columns: 1, panelHeight: 210 }),
  };
}

/**
 * Does the model fit the logs? The samples, the breakdowns, and what was observed beside what the model gives.
 * @example checkFit(await estimate("data/plant.yaml"));
 */
export function checkFit(estimation: Estimation, options: { readonly current?: PlanLike } = {}): Answer<Observed> {
  checkEstimation(estimation);
  checkKeys("options", options, ["current"]);
  const plan = options.current ?? estimation.planInUse;
  const fit = assessFit(estimation, plan);
  const table = {
    title: "The logs beside the model",
    rows: fit.rows,
    notes: [PREDICTION_INTERVAL_NOTE],
    folded: !plan,
  };
  return answer(estimation.observed, [fit.coverage, fit.verdict, ...estimation.warnings], table, fit.figure);
}
