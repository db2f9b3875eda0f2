// Times are hours, rates are per hour, fractions run from 0 to 1, and money is any one currency.

/** A piece of work: how long it takes, and what it costs per hour while it lasts. */
export interface Activity {
  readonly time: number;
  readonly costRate: number;
}

export interface Search extends Activity {
  /** True unless given. Work beside a running line costs its labour, and no production. */
  readonly stopsLine?: boolean;
}

export interface Inspection extends Search {
  /** Once for each sample. */
  readonly setup?: Activity;
  /** Of bad units inspected, the share passed as good. */
  readonly missRate?: number;
  /** Of good units inspected, the share called bad. */
  readonly falseRejectRate?: number;
}

export interface Machine {
  readonly name: string;
  /** Units per hour. The slowest machine sets the pace of the line. */
  readonly productionRate: number;
  /** The share of units that this machine spoils, before and after it shifts. */
  readonly nonconforming: { readonly inControl: number; readonly shifted: number };
  /** Shifts per running hour; 0 if it never shifts. */
  readonly shiftRate: number;
  /** The Weibull law of breakdowns, in running hours since the last restoration. */
  readonly failure: { readonly shape: number; readonly scale: number };
  /** Follows a breakdown, and leaves the machine as old as it was. */
  readonly minimalRepair: Activity;
  /** Ends a cycle if this machine has shifted. */
  readonly correctiveRestoration: Activity;
  /** Ends a cycle if this machine has not shifted. */
  readonly preventiveRestoration: Activity;
}

export interface Limits {
  /** The least share of time that the line must run. */
  readonly minAvailability?: number;
  /** The least share of units that must be good. */
  readonly minGoodFraction?: number;
  /** The longest mean running time from the first shift to the alarm. */
  readonly maxTimeToSignal?: number;
  /** The highest chance α that a sample alarms while the line is in control. */
  readonly maxFalseAlarmChance?: number;
  /** The shortest mean running time in control between false alarms, h/α. */
  readonly minTimeBetweenFalseAlarms?: number;
}

export type LimitName = keyof Limits;

/** A production line, its costs, and the limits that a plan must meet. */
export interface Scenario {
  readonly machines: readonly Machine[];
  /** Its time is per unit inspected. */
  readonly inspection: Inspection;
  /** Its time is per machine searched. */
  readonly falseAlarm: Search;
  /** Its time is per machine searched. */
  readonly trueAlarm: Search;
  /** Per unit: not made while the line stands, found bad in a sample, and shipped bad. */
  readonly unitCosts: { readonly lostProduction: number; readonly rejected: number; readonly shipped: number };
  readonly limits: Limits;
  /** The sign or code that results show. `$` unless given. */
  readonly currency?: string;
  /** Restore every machine after this many running hours, or at the best time, if no true alarm has come first. */
  readonly scheduledRestoration?: number | "best";
  /** After a true alarm, all that was made since the sample before is held and sorted, at this cost for each unit. */
  readonly containment?: { readonly sortingCost: number };
  /** The paths of the parameters that hold a default, because the line's file left them out. */
  readonly leftOut?: readonly string[];
}

/**
 * Inspect `sampleSize` units every `interval` running hours; stop if more than `acceptanceNumber` are bad.
 * With a `sampleSize` of 0 it is a routine check: the machines are searched at every interval.
 */
export interface Plan {
  readonly sampleSize: number;
  readonly acceptanceNumber: number;
  readonly interval: number;
  /** T: running hours from one restoration to the next, unless a true alarm comes first. */
  readonly restoreEvery?: number;
}
