// Answers from the simulator.

import { attempt } from "../../core/common/error";
import type { Measures } from "../../core/model/accounts";
import { type Evaluation, hasPrice } from "../../core/model/evaluate";
import { isEdited } from "../../core/model/edits/edited-model";
import { evaluate, simulate, underRow } from "../../analysis/hosted";
import type { CycleEvent } from "../../core/model/simulator/play-cycle";
import { eventsOf, type SimulateOptions, type Simulation } from "../../core/model/simulate";
import { type PlanWithNumbers, readPlan } from "../../core/scenario/plan";
import type { Scenario } from "../../core/scenario/types";
import { checkKeys } from "../../core/scenario/validate";
import { scaleOf } from "../display/axes";
import { COLORS, figure, guide, label, NAMES_DOWN, type Panel, points, type Settings } from "../display/figure";
import { counted, duration, fixed, hourly, listed } from "../display/format";
import { drawingOf } from "../display/plot";
import { quantityOf, withUnit } from "../display/quantities";
import { describeMeasures } from "../display/describe-evaluation";
import { type Answer, answer } from "./answer";

/** The data of `confirmPlan`. */
export interface Confirmation {
  readonly exact: Evaluation;
  /** Ever longer runs from the same seed. The last has all the cycles. */
  readonly runs: readonly Simulation[];
}

/** A gap of this many standard errors in one of four measures comes by chance in about one run of 4,000. */
const LARGEST_GAP = 4;

/** Whether a simulation agrees with an edited model, from the gap of each measure in standard errors. */
function describeAgreement(rows: readonly { gap: number }[], { model }: Evaluation): string {
  const gap = Math.max(...rows.map((row) => Math.abs(row.gap)));
  if (gap < LARGEST_GAP)
    return `They agree: no measure is more than ${fixed(Math.ceil(10 * gap) / 10, 1)} standard errors off.`;
  const cause =
    model === "exact"
      ? "With few cycles that can be chance, so try more."
      : `The base, ${model}, does not count all that happens on the line. Make the same edits of "exact" to confirm them.`;
  return `They do not agree: one measure is ${fixed(gap, 1)} standard errors off. ${cause}`;
}

/**
 * Does a simulation agree? The exact values beside simulated ones, and how much single cycles vary.
 * @example confirmPlan(paperExample, { N: 5, r: 1, h: 0.428 }, { cycles: 2000 });
 * @example confirmPlan(paperExample, { N: 11, r: 0, h: 4 }, { model: editModel("exact", { λ2: "x1 > 0 ? 10 * λ2 : λ2" }) });
 */
export function confirmPlan(
  scenario: Scenario,
  plan: PlanWithNumbers,
  options?: SimulateOptions,
): Answer<Confirmation> {
  const model = options?.model;
  const exact = evaluate(scenario, plan, { model });
  const source = exact.editedModel ? `“${exact.editedModel}”` : "the exact model";
  const caution = hasPrice(exact) ? [] : [describeMeasures(exact)];
  const full = simulate(scenario, plan, options);
  const shorter = [256, 64, 16, 4].map((part) => Math.floor(full.cycles / part)).filter((cycles) => cycles >= 30);
  // Under a schedule, a short run may have too few shifts to give a result.
  const tries = shorter.map((cycles) => attempt(() => simulate(scenario, plan, { cycles, seed: full.seed, model })));
  const runs = [...tries.filter((run): run is Simulation => !(run instanceof Error)), full];

  const rows = (["costRate", "availability", "goodFraction", "timeToSignal"] as (keyof Measures)[]).map((key) => {
    const {
      words,
      best: { unit, factor },
    } = quantityOf(key, [], scenario.currency)!;
    const { mean, standardError } = full[key];
    const gap = standardError > 0 ? (mean - exact[key]) / standardError : 0;
    return {
      measure: withUnit(words, unit),
      exact: factor * exact[key],
      simulated: factor * mean,
      standardError: factor * standardError,
      gap,
    };
  });
  const { timeToSignal, badUnitsShipped } = full.percentiles;
  const text = [
    ...caution,
    `${fixed(full.cycles, 0)} simulated cycles cost ${hourly(full.costRate.mean, scenario.currency)}, with a standard error of ${hourly(full.costRate.standardError, scenario.currency)}. ${exact.editedModel ? "The model " + source : "The exact model"} gives ${hourly(exact.costRate, scenario.currency)}.`,
    ...(exact.editedModel ? [describeAgreement(rows, exact)] : []),
    `Averages hide a wide spread. Half of all shifts are caught within ${duration(timeToSignal.p50)}, but one in twenty takes over ${duration(timeToSignal.p95)}. ` +
      `Half of all cycles ship under ${counted(Math.round(badUnitsShipped.p50), "bad unit")}, but one in twenty ships over ${fixed(badUnitsShipped.p95, 0)}.`,
  ];

  const counts = runs.map(({ cycles }) => cycles);
  const spread = (Object.keys(timeToSignal) as (keyof typeof timeToSignal)[]).map((key) => ({
    percentile: Number(key.slice(1)),
    timeToSignal: timeToSignal[key],
    shipped: badUnitsShipped[key],
  }));
  const settling = (key: keyof Measures): Panel => ({
    x: ["Cycles simulated", { type: "log", dtick: 1, tickformat: "," }],
    y: [scaleOf(key, [], { currency: scenario.currency }).title, scaleOf(key, []).settings],
    traces: [
      points(
        "Simulated, ± 2 standard errors",
        counts,
        runs.map((run) => run[key].mean),
        COLORS.blue,
        "circle",
        {
          error_y: { array: runs.map((run) => 2 * run[key].standardError), color: COLORS.blue },
        },
      ),
      guide(
        exact.editedModel ? "The model" : "Exact",
        [counts[0] / 2, 2 * full.cycles],
        [exact[key], exact[key]],
        COLORS.green,
      ),
    ],
  });
  const labels = { percentile: "Percentile of cycles", shipped: "Bad units shipped" };
  const panels = [
    settling("costRate"),
    settling("availability"),
    ...drawingOf(spread, { y: ["timeToSignal", "shipped"], labels }).panels,
  ];
  return answer(
    { exact, runs },
    text,
    { title: `The simulation beside ${source}`, rows, units: { gap: "standard errors" } },
    figure(exact.editedModel ? "The simulation and the model" : "The simulation settles on the exact values", panels),
  );
}

const MARKS: Readonly<Record<CycleEvent["kind"], readonly [name: string, color: string, symbol: string]>> = {
  sample: ["Sample passes", COLORS.grey, "circle-open"],
  falseAlarm: ["False alarm", COLORS.orange, "triangle-up"],
  trueAlarm: ["True alarm", COLORS.green, "star"],
  scheduledRestoration: ["Scheduled restoration", COLORS.green, "square"],
  shift: ["Shift", COLORS.red, "diamond"],
  failure: ["Breakdown", COLORS.blue, "x"],
};

/**
 * One simulated cycle, event by event.
 * @example timeline(paperExample, { N: 5, r: 1, h: 0.428 }, { seed: 3 });
 */
export function timeline(
  scenario: Scenario,
  plan: PlanWithNumbers,
  options: Pick<SimulateOptions, "seed" | "model"> = {},
): Answer<readonly CycleEvent[]> {
  checkKeys("options", options, ["seed", "cycles", "events", "model"]);
  const events = eventsOf(scenario, plan, underRow(scenario, plan, options));
  const ofKind = (kind: string): CycleEvent[] => events.filter((event) => event.kind === kind);
  const isCheck = !isEdited(options.model) && readPlan(plan).sampleSize === 0;
  const marks = isCheck ? { ...MARKS, sample: ["Check finds nothing", COLORS.grey, "circle-open"] as const } : MARKS;
  const lanes = [...scenario.machines.map(({ name }) => label(name)), isCheck ? "<i>checks</i>" : "<i>samples</i>"];
  const traces = Object.entries(marks)
    .filter(([kind]) => kind !== "scheduledRestoration" || ofKind(kind).length > 0)
    .map(([kind, [name, color, symbol]]): Settings =>
      points(
        name,
        ofKind(kind).map(({ time }) => time),
        ofKind(kind).map(({ machine }) => (machine === undefined ? lanes.at(-1)! : label(machine))),
        color,
        symbol,
      ),
    );
  const [[alarm], [scheduled], [firstShift]] = ["trueAlarm", "scheduledRestoration", "shift"].map(ofKind);
  const end = events.at(-1)!.time;
  const start = firstShift ? `“${firstShift.machine}” shifts after ${duration(firstShift.time)}` : "no machine shifts";
  const ending = alarm
    ? `the alarm comes ${duration(alarm.time - firstShift.time)} later`
    : `the schedule ends it after ${duration(scheduled.time)}`;
  const tally = listed([
    counted(ofKind("falseAlarm").length, "false alarm"),
    counted(ofKind("failure").length, "breakdown"),
  ]);
  const text = [`In this cycle ${start}, and ${ending}.`, `On the way: ${tally}.`];
  const rows = events.map(({ kind, time, machine = null, badUnits = null, level }) => ({
    time,
    event: marks[kind][0] + (level ? ` to level ${level}` : ""),
    machine,
    badUnits,
  }));
  const y = {
    ...NAMES_DOWN,
    showgrid: true,
    categoryorder: "array",
    categoryarray: lanes,
    autorange: false,
    range: [lanes.length - 0.5, -0.5],
  };
  const chart = figure(
    "One simulated cycle",
    [{ x: ["Running time (h)", { range: [0, 1.02 * end] }], y: ["", y], traces }],
    { left: 84, panelHeight: 44 * lanes.length },
  );
  return answer(events, text, { title: "The cycle's events", rows, units: { time: "h" }, folded: true }, chart);
}
