// What reading hands to fitting: a line's stops and samples, on the model's clock.

import type { Scenario } from "../core/scenario/types";

/** In the order in which they follow one another. */
export const STOP_EVENTS = ["breakdown", "other", "false alarm", "true alarm", "corrective", "preventive"] as const;
export type StopEvent = (typeof STOP_EVENTS)[number];

export interface Stop {
  /** Running hours from the start of the logs. */
  readonly time: number;
  readonly event: StopEvent;
  /** Its position in the line. An alarm has none. */
  readonly machine?: number;
  /** The working hours that it took, if the log tells. */
  readonly hours?: number;
  readonly cost?: number;
}

export interface Sample {
  readonly time: number;
  readonly inspected: number;
  readonly bad: number;
}

export interface History {
  /** Both in order. */
  readonly stops: readonly Stop[];
  readonly samples: readonly Sample[];
  /** If not, a sample's time is only its place in order. */
  readonly hasTimes: boolean;
  /** Whether each sample is known to lie before or after each alarm and restoration. */
  readonly timed: boolean;
  /** Units per running hour, if the samples are totals of all that was made. */
  readonly pace?: number;
  /** The date of the sample at a position, if the log has dates. */
  readonly dateOf?: (sample: number) => string;
  readonly runningHours: number;
  /** Less the stops that are `other`, which the model does not have. */
  readonly workingHours?: number;
  readonly currency?: string;
}

/** A line as far as its file gives it. */
export type Given = Partial<Omit<Scenario, "machines" | "inspection">> & {
  readonly machines: readonly ({ readonly name: string } & Partial<Omit<Scenario["machines"][number], "name">>)[];
  readonly inspection?: Partial<Scenario["inspection"]>;
};

/** Whether a stop shows that the line had shifted. */
export const isCure = ({ event }: { readonly event?: StopEvent }): boolean =>
  event === "true alarm" || event === "corrective";

/** The running time that some rows speak for. Outside it, another log's rows would pass for a time in which nothing happened. */
export function periodOf(rows: readonly { readonly time: number }[]): [from: number, to: number] {
  if (rows.length < 3) return [-Infinity, Infinity];
  const slack = 2 * rows.reduce((most, { time }, i) => Math.max(most, time - (rows[i - 1]?.time ?? time)), 0);
  return [rows[0].time - slack, rows.at(-1)!.time + slack];
}

export const totalOf = (samples: readonly Omit<Sample, "time">[], key: "bad" | "inspected"): number =>
  samples.reduce((total, sample) => total + sample[key], 0);

export const shareOf = (samples: readonly Omit<Sample, "time">[]): number =>
  totalOf(samples, "bad") / totalOf(samples, "inspected");
