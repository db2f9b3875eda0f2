// Answers from the simulator.

import type { Measures } from "../model/accounts";
import { type Evaluation, evaluate } from "../model/evaluate";
import type { CycleEvent } from "../model/simulator/play-cycle";
import { simulate, type SimulateOptions, type Simulation } from "../model/simulator/simulate";
import type { Percentiles } from "../model/simulator/statistics";
import type { Plan, Scenario } from "../scenario/types";
import { type Answer, answer } from "./answer";
import { MEASURE_AXES } from "../display/charts";
import { COLORS, figure, guide, label, line, NAMES_DOWN, type Panel, points, type Settings } from "../display/figure";
import { brief, capitalized, counted, duration, fixed, hourly, listed } from "../display/format";
import { column, decimals, wordColumn } from "../display/table";

export interface Confirmation {
  readonly exact: Evaluation;
  /** Ever longer runs from the same seed. The last has all the cycles. */
  readonly runs: readonly Simulation[];
}

/** Does a simulation agree? The exact values beside simulated ones, and how much single cycles vary. */
export function confirmPlan(scenario: Scenario, plan: Plan, options?: SimulateOptions): Answer<Confirmation> {
  const exact = evaluate(scenario, plan);
  const full = simulate(scenario, plan, options);
  const shorter = [256, 64, 16, 4].map((part) => Math.floor(full.cycles / part)).filter((cycles) => cycles >= 30);
  const runs = [...shorter.map((cycles) => simulate(scenario, plan, { cycles, seed: full.seed })), full];

  const rows = (["costRate", "availability", "goodFraction", "timeToSignal"] as (keyof Measures)[]).map((key) => {
    const [measure, settings] = MEASURE_AXES[key];
    const [{ mean, standardError }, factor] = [full[key], settings ? 100 : 1];
    const gap = standardError > 0 ? (mean - exact[key]) / standardError : 0;
    return {
      measure,
      exact: factor * exact[key],
      simulated: factor * mean,
      standardError: factor * standardError,
      gap,
    };
  });
  const columns = [
    wordColumn("measure", "Measure"),
    column("exact", "Exact", decimals(3)),
    column("simulated", "Simulated", decimals(3)),
    column("standardError", "Standard error", decimals(3)),
    column("gap", "Gap (standard errors)", decimals(1)),
  ];
  const { timeToSignal, badUnitsShipped } = full.percentiles;
  const text = [
    `${fixed(full.cycles, 0)} simulated cycles cost ${hourly(full.costRate.mean)}, with a standard error of ${hourly(full.costRate.standardError)}. The exact model gives ${hourly(exact.costRate)}.`,
    `Averages hide a wide spread. Half of all shifts are caught within ${duration(timeToSignal.p50)}, but one in twenty takes over ${duration(timeToSignal.p95)}. ` +
      `Half of all cycles ship under ${counted(Math.round(badUnitsShipped.p50), "bad unit")}, but one in twenty ships over ${fixed(badUnitsShipped.p95, 0)}.`,
  ];

  const counts = runs.map(({ cycles }) => cycles);
  const spread = (title: string, unit: string, values: Percentiles): Panel => ({
    title,
    x: ["Percentile of cycles"],
    y: [unit, { rangemode: "tozero" }],
    traces: [
      line(
        "",
        Object.keys(values).map((key) => Number(key.slice(1))),
        Object.values(values),
        COLORS.orange,
        { mode: "lines+markers" },
      ),
    ],
  });
  const settling = (title: string, key: keyof Measures): Panel => ({
    title,
    x: ["Cycles simulated", { type: "log", dtick: 1, tickformat: "," }],
    y: MEASURE_AXES[key],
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
      guide("Exact", [counts[0] / 2, 2 * full.cycles], [exact[key], exact[key]], COLORS.green),
    ],
  });
  const panels = [
    settling("Cost", "costRate"),
    settling("Availability", "availability"),
    spread("Spread of the time to signal", "Time to signal (h)", timeToSignal),
    spread("Spread of bad units shipped", "Units in a cycle", badUnitsShipped),
  ];
  return answer(
    { exact, runs },
    text,
    { title: "The simulation beside the exact model", rows, columns },
    figure("The simulation settles on the exact values", panels),
  );
}

const MARKS: Readonly<Record<CycleEvent["kind"], readonly [name: string, color: string, symbol: string]>> = {
  sample: ["Sample passes", COLORS.grey, "circle-open"],
  falseAlarm: ["False alarm", COLORS.orange, "triangle-up"],
  trueAlarm: ["True alarm", COLORS.green, "star"],
  shift: ["Shift", COLORS.red, "diamond"],
  failure: ["Breakdown", COLORS.blue, "x"],
};

/** One simulated cycle, event by event. */
export function timeline(
  scenario: Scenario,
  plan: Plan,
  options: Pick<SimulateOptions, "seed"> = {},
): Answer<readonly CycleEvent[]> {
  const events = simulate(scenario, plan, { ...options, cycles: 2, events: true }).events!;
  const ofKind = (kind: string): CycleEvent[] => events.filter((event) => event.kind === kind);
  const lanes = [...scenario.machines.map(({ name }) => label(name)), "<i>samples</i>"];
  const traces = Object.entries(MARKS).map(([kind, [name, color, symbol]]): Settings =>
    points(
      name,
      ofKind(kind).map(({ time }) => time),
      ofKind(kind).map(({ machine }) => (machine === undefined ? lanes.at(-1)! : label(machine))),
      color,
      symbol,
    ),
  );
  const [end, firstShift] = [ofKind("trueAlarm")[0].time, ofKind("shift")[0]];
  const tally = listed([
    counted(ofKind("falseAlarm").length, "false alarm"),
    counted(ofKind("failure").length, "breakdown"),
  ]);
  const text = [
    `In this cycle “${firstShift.machine}” shifts after ${duration(firstShift.time)}, and the alarm comes ${duration(end - firstShift.time)} later.`,
    `On the way: ${tally}.`,
  ];
  const rows = events.map(({ kind, time, machine = null, badUnits = null }) => ({
    time,
    event: capitalized(MARKS[kind][0]),
    machine,
    badUnits,
  }));
  const columns = [
    column("time", "Running time (h)", decimals(2)),
    wordColumn("event", "Event"),
    wordColumn("machine", "Machine"),
    column("badUnits", "Bad in sample (units)", brief),
  ];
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
  return answer(events, text, { title: "The cycle's events", rows, columns, folded: true }, chart);
}
