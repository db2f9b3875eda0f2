// Times are hours, rates are per hour, fractions run from 0 to 1, and money is any one currency.

/** A piece of work, such as a repair: `time` is its hours, and `costRate` its cost per hour while it lasts. */
export interface Activity {
  /** The duration in hours. */
  readonly time: number;
  /** The cost per hour. */
  readonly costRate: number;
}

/** An activity that may be done beside the running line. */
export interface Search extends Activity {
  /**
   * Whether the line is stopped meanwhile; the default is true. Work beside a running line costs its labour, and no
   * production.
   */
  readonly stopsLine?: boolean;
}

/** The inspection of one unit, with the options that the exact model adds. */
export interface Inspection extends Search {
  /** The set-up, which is done once for each sample. */
  readonly setup?: Activity;
  /** The fraction of nonconforming units that the inspector passes. The default is 0. */
  readonly missRate?: number;
  /** The fraction of conforming units that the inspector rejects. The default is 0. */
  readonly falseRejectRate?: number;
}

/** One machine of the line. The paper's subscript m is its position, from 1. */
export interface Machine {
  /** The machine's name, which paths such as "machines.painting.shiftRate" use. */
  readonly name: string;
  /** g_m, in units per hour. The slowest machine sets the production rate of the line. */
  readonly productionRate: number;
  /** p_0m and p_1m: the machine's proportion nonconforming before and after it shifts, from 0 to 1. */
  readonly nonconforming: { readonly inControl: number; readonly shifted: number };
  /** λ_m, in shifts per running hour. It is 0 if the machine never shifts. */
  readonly shiftRate: number;
  /** θ_m and γ_m: the Weibull shape and scale of failures. The scale is in running hours since the last restoration. */
  readonly failure: { readonly shape: number; readonly scale: number };
  /** T_MRm and C_MRm: a minimal repair follows a failure, and leaves the machine as old as it was. */
  readonly minimalRepair: Activity;
  /** CRT_m and C_Cm: a corrective restoration ends the cycle if this machine has shifted. */
  readonly correctiveRestoration: Activity;
  /** PRT_m and C_Pm: a preventive restoration ends the cycle if this machine has not shifted. */
  readonly preventiveRestoration: Activity;
}

/** The constraints that a plan must meet. Each may be left out. */
export interface Limits {
  /** A, in (27.1): the least availability, from 0 to 1. */
  readonly minAvailability?: number;
  /** W, in (27.2): the least effective production rate, from 0 to 1. */
  readonly minGoodFraction?: number;
  /** L, in (27.3): the longest average time to signal, in hours. */
  readonly maxTimeToSignal?: number;
  /** The highest probability α that a sample alarms while the line is in control. */
  readonly maxFalseAlarmChance?: number;
  /** The shortest mean time between false alarms, h/α, in running hours in control. */
  readonly minTimeBetweenFalseAlarms?: number;
}

/** The name of one of the limits. */
export type LimitName = keyof Limits;

/** A production line, its costs, and the limits that a plan must meet. Times are hours, and rates are per hour. */
export interface Scenario {
  /** The 1 to 12 machines, in the order of the line. */
  readonly machines: readonly Machine[];
  /** t_s and C_s: the hours to inspect one unit, and the cost per hour of inspecting. */
  readonly inspection: Inspection;
  /** T_FA and C_FA: the hours to search one machine after a false alarm, and the cost per hour. */
  readonly falseAlarm: Search;
  /** T_TA and C_TA: the hours to search one machine after a true alarm, and the cost per hour. */
  readonly trueAlarm: Search;
  /**
   * C_LP, C_RJ and C_NC: the cost of a unit lost to downtime, of a rejected unit, and of a nonconforming unit shipped.
   */
  readonly unitCosts: { readonly lostProduction: number; readonly rejected: number; readonly shipped: number };
  /** The constraints that a plan must meet. */
  readonly limits: Limits;
  /** The currency's sign or code that results show. The default is `$`. */
  readonly currency?: string;
  /** Restore every machine after this many running hours, or at the best time, if no true alarm has come first. */
  readonly scheduledRestoration?: number | "best";
  /** After a true alarm, all that was made since the sample before is held and sorted, at this cost for each unit. */
  readonly containment?: { readonly sortingCost: number };
  /** The paths of the parameters that hold a default, because the line's file left them out. */
  readonly leftOut?: readonly string[];
}

/**
 * A sampling plan (N, r, h): inspect `sampleSize` units every `interval` running hours, and stop if more than
 * `acceptanceNumber` are nonconforming. A `sampleSize` of 0 is a routine check, in which the machines are searched at
 * every interval.
 */
export interface Plan {
  /** N: the units in each sample. */
  readonly sampleSize: number;
  /** r: the most nonconforming units that a sample may have without an alarm. */
  readonly acceptanceNumber: number;
  /** h: the running hours between samples. */
  readonly interval: number;
  /** T: running hours from one restoration to the next, unless a true alarm comes first. */
  readonly restoreEvery?: number;
  /** The values of an edited model's own decisions, by their names. Only a plan for such a model has them. */
  readonly decided?: Decided;
}

/**
 * A value for each of a model's own decisions. Its type says that it is also a number, so that a program which takes every field
 * of a plan for a number still compiles.
 */
export type Decided = Readonly<Record<string, number>> & number;
