// The data that the log reader hands to the fits: a line's stops and samples, in running hours.

import type { Scenario } from "../core/scenario/types";

/** The kinds of stop, in the order in which they follow one another at one time. */
export const STOP_EVENTS = ["breakdown", "other", "false alarm", "true alarm", "corrective", "preventive"] as const;
/** A kind of stop. */
export type StopEvent = (typeof STOP_EVENTS)[number];

/** One stop of the line, placed in running time. */
export interface Stop {
  /** Running hours from the start of the logs. */
  readonly time: number;
  readonly event: StopEvent;
  /** The machine's position in the line. An alarm has none. */
  readonly machine?: number;
  /** The working hours that it took, if the log tells. */
  readonly hours?: number;
  readonly cost?: number;
}

/** One sample's counts. Its time is in running hours from the start of the logs. */
export interface Sample {
  readonly time: number;
  readonly inspected: number;
  readonly bad: number;
}

/** What the logs say once they are read, in the form that the fits take. */
export interface History {
  /** The stops in order of time. The samples are in order too. */
  readonly stops: readonly Stop[];
  readonly samples: readonly Sample[];
  /** Whether the samples have times. If not, a sample's `time` is only its place in order. */
  readonly hasTimes: boolean;
  /** Whether each sample is known to lie before or after each alarm and restoration. */
  readonly timed: boolean;
  /** Units per running hour, if the samples are totals of all that was made. */
  readonly productionRate?: number;
  /** The date of the sample at a position, if the log has dates. */
  readonly dateOf?: (sample: number) => string;
  readonly runningHours: number;
  /** The working hours, less the stops of kind `other`, which the model does not have. */
  readonly workingHours?: number;
  /** The working hours of a day, if some stops are dated only by their day. */
  readonly dayHours?: number;
  readonly currency?: string;
}

/** A line as far as its file gives it. */
export type Given = Partial<Omit<Scenario, "machines" | "inspection">> & {
  readonly machines: readonly ({ readonly name: string } & Partial<Omit<Scenario["machines"][number], "name">>)[];
  readonly inspection?: Partial<Scenario["inspection"]>;
};

/** Whether a stop shows that the line had shifted. */
export const showsShift = ({ event }: { readonly event?: StopEvent }): boolean =>
  event === "true alarm" || event === "corrective";

/**
 * The running time that some rows cover. Outside it, another log's rows would be taken for a time in which nothing
 * happened.
 */
export function periodOf(rows: readonly { readonly time: number }[]): [from: number, to: number] {
  if (rows.length < 3) return [-Infinity, Infinity];
  const slack = 2 * rows.reduce((most, { time }, i) => Math.max(most, time - (rows[i - 1]?.time ?? time)), 0);
  return [rows[0].time - slack, rows.at(-1)!.time + slack];
}

/** The sum of one count over some samples. */
export const totalOf = (samples: readonly Omit<Sample, "time">[], key: "bad" | "inspected"): number =>
  samples.reduce((total, sample) => total + sample[key], 0);

/** The pooled proportion nonconforming of some samples. */
export const proportionOf = (samples: readonly Omit<Sample, "time">[]): number =>
  totalOf(samples, "bad") / totalOf(samples, "inspected");
