// What there is to show of logs: how they were understood, and what was estimated from them.

import { sum } from "../../core/common/lists";
import type { Estimation } from "../../logs/estimate";
import type { Role } from "../../logs/read/headings";
import type { Logs, LogUse } from "../../logs/read/tidy";
import { UNITS } from "../../core/scenario/fields";
import { parseName } from "../../analysis/names";
import { proportionOf, totalOf } from "../../logs/history";
import { AS_PERCENT, COLORS, figure, type Figure, line, NAMES_DOWN, type Panel, points } from "./figure";
import { brief, capitalized, counted, duration, fixed, hourly, inCurrency, listed, percent, typed } from "./format";
import { column, type Table } from "./table";
import type { View } from "./view";

const ROLE_LABELS: Readonly<Record<Role | "where", string>> = {
  start: "when the stop began",
  end: "when it ended",
  date: "the date",
  endDate: "the date of the end",
  duration: "how long it took",
  meter: "running hours",
  machine: "the machine",
  event: "the kind of stop",
  cost: "its cost",
  time: "when it was taken",
  inspected: "units inspected",
  bad: "bad units",
  good: "good units",
  result: "one unit's result",
  sample: "the sample's name",
  shift: "the working shift",
  defect: "the kind of defect",
  where: "selecting rows",
};

const nameOf = ({ path, file = path, sheet }: LogUse): string =>
  sheet === undefined ? file : `${file}, sheet ${sheet}`;

/** Says how many of a log's rows were used, and why the others were not. */
export const describeLogUse = (log: LogUse): string =>
  `${nameOf(log)}: ${fixed(log.used, 0)} of ${counted(log.rows, "row")} were used.` +
  log.unused
    .map(
      ({ reason, count, firstRow }) =>
        ` ${fixed(count, 0)} ${count > 1 ? `from row ${firstRow} on` : `in row ${firstRow}`}: ${reason}.`,
    )
    .join("");

/** Tables of what each heading of the logs was taken for. Sheets with the same headings share one. */
export function headingTables(logs: readonly LogUse[]): Table[] {
  const keyOf = ({ columns = [] }: LogUse): string =>
    JSON.stringify(columns.map(({ heading, role }) => [heading, role]));
  return [...new Set(logs.map(keyOf))].map((key) => {
    const [first, ...others] = logs.filter((log) => keyOf(log) === key);
    return {
      title: `The columns of ${nameOf(first)}${others.length > 0 ? `, and of ${others.length} more` : ""}`,
      rows: (first.columns ?? []).map(({ heading, role, example }) => ({
        Heading: heading,
        "Taken for": role ? ROLE_LABELS[role] : "passed over",
        "First value": example.slice(0, 40),
      })),
    };
  });
}

function describeLogs({ samples, stops, logs, sums = [] }: Logs): string[] {
  const ends = [samples[0], samples.at(-1), stops[0], stops.at(-1)].flatMap((row) => row ?? []);
  const dates = ends.flatMap((row) => ("time" in row ? row.time : row.start)?.slice(0, 10) ?? []).sort();
  const hours = Math.max(0, ...ends.map(({ runningHours }) => runningHours ?? 0));
  const [bad, inspected] = [totalOf(samples, "bad"), totalOf(samples, "inspected")];
  const kinds = [...new Set(stops.map(({ event }) => event))].map((kind) => {
    const own = stops.filter(({ event }) => event === kind);
    const timed = own.flatMap((stop) => stop.hours ?? []);
    return `${kind} ${fixed(own.length, 0)}${timed.length > 0 ? ` (mean ${duration(sum(timed) / timed.length)})` : ""}`;
  });
  const held = listed([
    ...(samples.length > 0 ? [counted(samples.length, "sample")] : []),
    ...(stops.length > 0 ? [counted(stops.length, "stop")] : []),
  ]);
  return [
    `${held || "No rows"}${dates.length > 0 ? `, from ${dates[0]} to ${dates.at(-1)}` : ""}${hours > 0 ? `, over ${brief(hours, 3)} running hours` : ""}.`,
    ...(inspected > 0
      ? [`${fixed(bad, 0)} of ${counted(inspected, "unit")} were bad (${percent(bad / inspected)}).`]
      : []),
    ...(kinds.length > 0 ? [`The stops: ${kinds.join(", ")}.`] : []),
    ...logs.map(describeLogUse),
    ...sums,
  ];
}

const [MOST_POINTS, MOST_MARKS] = [800, 2000];

/**
 * A chart of the logs. Small samples are pooled until a point holds a few nonconforming units, since noughts and ones
 * show nothing.
 */
function logsFigure({ samples, stops }: Logs): Figure {
  const isDated = (samples[0]?.time ?? stops[0]?.start ?? null) !== null && stops.every(({ start }) => start);
  const xOf = (time: string | null, hours: number | null, i: number): string | number =>
    isDated && time ? time.slice(0, 19) : (hours ?? i + 1);
  const size = Math.ceil(
    Math.max(
      samples.length / MOST_POINTS,
      Math.min(samples.length / 60, (1.5 * samples.length) / (totalOf(samples, "bad") || 1)),
    ),
  );
  const bins = Array.from({ length: Math.ceil(samples.length / size) }, (_, i) =>
    samples.slice(i * size, (i + 1) * size),
  );
  const x = bins.map((bin, i) => xOf(bin[bin.length >> 1].time, bin[bin.length >> 1].runningHours, i * size));
  const axis = isDated ? "" : samples[0]?.runningHours === null ? "Sample" : "Running time (h)";
  const shown = stops.filter((_, i) => i % Math.ceil(stops.length / MOST_MARKS) === 0);
  const fractions = bins.map(proportionOf);
  const panels: (Panel | false)[] = [
    samples.length > 0 && {
      title: size > 1 ? `Bad units, ${fixed(size, 0)} samples to a point` : "Bad units in each sample",
      x: [axis, isDated ? { hoverformat: "" } : {}],
      y: ["Bad units (%)", { ...AS_PERCENT, rangemode: "tozero" }],
      traces: [line("", x, fractions, COLORS.blue, { mode: "lines+markers", line: { width: 1 }, marker: { size: 3 } })],
    },
    stops.length > 0 && {
      title: shown.length < stops.length ? "Some of the stops" : "The stops",
      x:
        isDated || samples[0]?.runningHours !== null
          ? [axis, { ...(isDated && { hoverformat: "" }), ...(samples.length > 0 && { matches: "x" }) }]
          : ["Running time (h)"],
      y: ["", NAMES_DOWN],
      traces: [
        points(
          "",
          shown.map(({ start, runningHours }, i) => xOf(start, runningHours, i)),
          shown.map(({ event }) => capitalized(event)),
          COLORS.red,
          "line-ns-open",
        ),
      ],
    },
  ];
  return figure(
    "The logs over time",
    panels.filter((panel) => panel !== false),
    { columns: 1, panelHeight: 170, left: stops.length > 0 ? 90 : undefined },
  );
}

/** What is displayed for the result of `readLogs`. */
export const logsView = (logs: Logs): View => ({
  checkFirst: logs.warnings,
  text: describeLogs(logs),
  tables: headingTables(logs.logs),
  figure: logsFigure(logs),
});

/** Says how long shifts go uncorrected today and what that costs, if the logs tell. */
export function describeUncorrectedShifts({ uncured, scenario }: Estimation): string[] {
  if (!uncured) return [];
  const { hours, shareOfTime, costRate, costRange } = uncured;
  const [value, low, high] = [hours.value, hours.low, hours.high].map((each) => brief(each, 2));
  return [
    `Today a shift goes uncorrected for ${value} running hours on average (95% interval ${low} to ${high}), so the line is shifted ${percent(shareOfTime)} of the time. The extra bad units of those periods cost ${hourly(costRate, scenario.currency)} (${costRange.map((each) => hourly(each, scenario.currency)).join(" to ")}).`,
  ];
}

/** What is displayed for the result of `estimate`. */
export function estimationView(estimation: Estimation): View {
  const { scenario, estimates, warnings, logs } = estimation;
  const rows = estimates.map((each) => ({
    ...each,
    unit: inCurrency(UNITS[parseName(each.path)!.field.kind], scenario.currency),
  }));
  const numbers = ["value", "low", "high"].map((key) => column(key, key, (value) => typed(value, 4)));
  return {
    checkFirst: warnings,
    text: [
      `The logs give ${counted(rows.length, "input")}, each with its 95% interval.`,
      ...logs.map(describeLogUse),
      ...describeUncorrectedShifts(estimation),
    ],
    tables: [{ title: "The estimates", rows, columns: ["path", ...numbers, "unit", "count"] }],
  };
}
