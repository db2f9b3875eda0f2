// Does the model fit the logs that a line was estimated from?

import { AS_PERCENT, COLORS, figure, label, line, type Panel, points, SERIES, type Settings } from "../display/figure";
import { counted, fixed, listed } from "../display/format";
import { planWords } from "../display/describe-plan";
import { type Evaluation, evaluate } from "../../core/model/evaluate";
import { chanceRanges } from "../../logs/significance";
import type { Estimation } from "../../logs/estimate";
import type { Observed } from "../../logs/fit/observed";
import { refuse } from "../../core/common/error";
import { isRoutine, type PlanLike } from "../../core/scenario/plan";
import { sum } from "../../core/common/lists";
import { checkKeys } from "../../core/scenario/validate";
import { type Answer, answer } from "./answer";

export const BY_CHANCE = "By chance alone, a count falls in its range 99 times in 100.";

export function checkEstimation(value: Estimation): void {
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

type FitRow = { measure: string; logged: number | null; model: number | null; low: number | null; high: number | null };

function fitRows({ scenario, observed }: Estimation, priced?: Evaluation): FitRow[] {
  const rangeOf = priced && chanceRanges(scenario, priced, observed.runningHours);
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
    return "The shifts in the counts are beyond chance. The log has no alarms, so the model's alarms cannot be tested against it.";
  if (tested.length === 0) return "The fit is untested, since the logs show no one plan in use.";
  if (!logs.some(({ kind }) => kind === "stops")) return "The fit is untested, since there is no log of stops.";
  const stray = tested
    .filter(({ logged, low, high }) => logged! < low! || logged! > high!)
    .map(
      ({ measure, logged, low, high }) =>
        `${fixed(logged!, 0)} ${measure.toLowerCase()} where it allows ${fixed(low!, 0)} to ${fixed(high!, 0)}`,
    );
  return stray.length === 0
    ? "The model fits the logs: their alarms and breakdowns are all within what chance would give."
    : `The model does not fit the logs, which have ${listed(stray)}. Check that today's plan and the typed inputs are right, and that the logs are whole.`;
}

/** Does the model fit the logs? The samples, the breakdowns, and what was observed beside what the model gives. */
export function checkFit(estimation: Estimation, options: { readonly current?: PlanLike } = {}): Answer<Observed> {
  checkEstimation(estimation);
  checkKeys("options", options, ["current"]);
  const { scenario, observed, warnings } = estimation;
  const plan = options.current ?? estimation.planInUse;
  const priced = plan && evaluate(scenario, plan);
  const rows = fitRows(estimation, priced);
  const covered = `The logs cover ${counted(Math.round(observed.runningHours), "running hour")}.`;
  const text = [
    priced
      ? `${covered} The plan in use: ${planWords(priced)}.`
      : `${covered} ${estimation.uncured ? `The counts alone show about ${estimation.uncured.hours.count} shifts, and no plan in use.` : "They do not show the plan in use; give it as current."}`,
    fitVerdict(estimation, rows),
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
