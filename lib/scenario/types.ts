// Times are hours, rates are per hour, fractions run from 0 to 1, and money is any one currency.

/** Something that stops the line: how long it takes, and what it costs per hour while it lasts. */
export interface Activity {
  readonly time: number;
  readonly costRate: number;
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
  /** Follows a true alarm if this machine has shifted. */
  readonly correctiveRestoration: Activity;
  /** Follows a true alarm if this machine has not shifted. */
  readonly preventiveRestoration: Activity;
}

export interface Limits {
  /** The least share of time that the line must run. */
  readonly minAvailability?: number;
  /** The least share of units that must be good. */
  readonly minGoodFraction?: number;
  /** The longest mean running time from the first shift to the alarm. */
  readonly maxTimeToSignal?: number;
}

export type LimitName = keyof Limits;

/** A production line, its costs, and the limits that a plan must meet. */
export interface Scenario {
  readonly machines: readonly Machine[];
  /** Its time is per unit inspected. */
  readonly inspection: Activity;
  /** Its time is per machine searched. */
  readonly falseAlarm: Activity;
  /** Its time is per machine searched. */
  readonly trueAlarm: Activity;
  /** Per unit: not made while the line stands, found bad in a sample, and shipped bad. */
  readonly unitCosts: { readonly lostProduction: number; readonly rejected: number; readonly shipped: number };
  readonly limits: Limits;
  /** The sign or code that results show. `$` unless given. */
  readonly currency?: string;
}

/** Inspect `sampleSize` units every `interval` running hours; stop if more than `acceptanceNumber` are bad. */
export interface Plan {
  readonly sampleSize: number;
  readonly acceptanceNumber: number;
  readonly interval: number;
}
