// The types of what `readLogs` gives.

import type { StopEvent } from "../history";
import type { Kind, Role } from "./headings";

/** How many of a log's rows were used, and why the others were not. A log in several files or sheets has one for each. */
export interface LogUse {
  readonly path: string;
  readonly rows: number;
  readonly used: number;
  readonly unused: readonly { readonly reason: string; readonly count: number; readonly firstRow: number }[];
  /** The log's file, as the scenario names it. */
  readonly file?: string;
  readonly sheet?: string;
  readonly kind?: Kind;
  /** Each heading, what it was taken for if anything, and its first value. */
  readonly columns?: readonly {
    readonly heading: string;
    readonly role: Role | "where" | null;
    readonly example: string;
  }[];
}

/** Where a row came from. */
export interface Source {
  /** The log's file, as the scenario names it. */
  readonly file: string;
  readonly sheet: string | null;
  /** The row's number, as a spreadsheet shows it. */
  readonly row: number;
}

/** One sample of a log. */
export interface LoggedSample extends Source {
  /** The local time in ISO 8601. It is only the date where the log has no time of day. */
  readonly time: string | null;
  /** The running hours since the first row of the logs. */
  readonly runningHours: number | null;
  readonly inspected: number;
  readonly bad: number;
}

/** One stop of a log. */
export interface LoggedStop extends Source {
  readonly start: string | null;
  readonly end: string | null;
  readonly runningHours: number;
  /** The working hours that the stop took. */
  readonly hours: number | null;
  readonly event: StopEvent;
  readonly machine: string | null;
  readonly cost: number | null;
}

/** The rows as they were understood, in order of time. */
export interface Logs {
  readonly samples: readonly LoggedSample[];
  readonly stops: readonly LoggedStop[];
  readonly logs: readonly LogUse[];
  readonly warnings: readonly string[];
  /** What each row was taken for, and how the hours, units, money and events add up, a line to each. */
  readonly sums?: readonly string[];
}
