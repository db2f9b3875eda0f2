// The interface that every model provides. A cycle runs from new machines to the next restoration.

import { samplesBefore } from "../scenario/plan";
import type { Machine, Scenario } from "../scenario/types";
import { binomialTails } from "./binomial";

/** The expected times and counts of one cycle. Times are running hours. Lists have one entry for each machine. */
export interface Cycle {
  /** E[G], equation (9): the running hours in a cycle. */
  readonly runTime: number;
  /** ATS, equation (30), in hours. It is the mean over the cycles that have a shift. */
  readonly timeToSignal: number;
  /** The samples taken. */
  readonly samples: number;
  /** The false alarms raised. */
  readonly falseAlarms: number;
  /** The number of true alarms, which is 1 unless a schedule may end the cycle first. */
  readonly trueAlarms: number;
  /** E[NCP]: the nonconforming units made, whether or not they are found. */
  readonly badUnits: number;
  /** The nonconforming units that are in a sample, whether or not the inspector sees that they are. */
  readonly badUnitsSampled: number;
  /** E[V], equation (22): the units that the inspector rejects, rightly or not. */
  readonly rejectedUnits: number;
  /** The probability that each machine has shifted when the cycle ends. */
  readonly correctiveRestorations: readonly number[];
  /** The probability that each machine is still in control when the cycle ends. */
  readonly preventiveRestorations: readonly number[];
  /** E[MN_m], equation (18): the minimal repairs of each machine. */
  readonly minimalRepairs: readonly number[];
  /**
   * With containment, the units held. The next two fields count the nonconforming ones among them, and those of these
   * that the alarming sample caught.
   */
  readonly heldUnits?: number;
  readonly heldBadUnits?: number;
  readonly caughtAtAlarm?: number;
}

/** The fields of a `Cycle` that are single numbers. */
export const CYCLE_COUNTS = [
  "runTime",
  "timeToSignal",
  "samples",
  "falseAlarms",
  "trueAlarms",
  "badUnits",
  "badUnitsSampled",
  "rejectedUnits",
] as const;
/** The fields that a `Cycle` has only with containment. */
export const HELD_COUNTS = ["heldUnits", "heldBadUnits", "caughtAtAlarm"] as const;
/** The fields of a `Cycle` that have an entry for each machine. */
export const CYCLE_LISTS = ["correctiveRestorations", "preventiveRestorations", "minimalRepairs"] as const;

/**
 * A decision rule (N, r), with the outcome of one sample in each state. Bit m of a state is set once machine m has
 * shifted.
 */
export interface Rule {
  readonly sampleSize: number;
  readonly acceptanceNumber: number;
  /** β, equation (3): the probability that a sample passes. */
  readonly pass: readonly number[];
  /** The probability that a sample raises an alarm. It is α in state 0, and 1 − β in the others. */
  readonly alarm: readonly number[];
  /**
   * The expected nonconforming units that a sample catches, counting only samples that alarm. This is a of section 4.8.
   * The exact model needs it only with containment.
   */
  readonly caught: readonly number[];
}

/** The times of a cycle's samples and of its end, in running hours. */
export interface Timing {
  readonly interval: number;
  /** The most samples in a cycle, which is Infinity with no schedule. */
  readonly samples: number;
  /** The hours from the last sample to the scheduled restoration. */
  readonly rest: number;
  /** The hours from a true alarm's sample to the restoration. */
  readonly delay: number;
}

/** The timing of a plan with this interval, schedule and delay. */
export function timingOf(interval: number, restoreEvery: number | undefined, delay: number): Timing {
  const samples = samplesBefore(restoreEvery, interval);
  return { interval, samples, rest: samples === Infinity ? interval : restoreEvery! - samples * interval, delay };
}

/** What holds, under all the rules between two, for a cycle that ends with only one given machine shifted. */
export interface OrderBounds {
  /** The mean running hours before the shift, which do not depend on the rule. */
  readonly beforeShift: number;
  /** For each machine, the fewest expected minimal repairs. */
  readonly leastRepairs: readonly number[];
}

/** Bounds on the cycles of all the rules between two, at one interval. optimizer/bounds/corner.ts has the arguments. */
export interface CycleBounds {
  /** The lower bounds, for the tightest rule's sample size. */
  readonly least: Cycle;
  /** The upper bounds, for the loosest rule's sample size. */
  readonly most: Cycle;
  /** The least fraction of the running time that is time to signal, for a model that is not `complete`. */
  readonly shiftedFraction?: number;
  /** For such a model, the cycles in which each machine is the one that shifts. */
  readonly orders?: readonly OrderBounds[];
}

/** A model of one line. It gives the expected counts of a cycle under any rule and interval. */
export interface Model {
  /** p_s, equation (1): the line's proportion nonconforming in each state. The last state is the worst. */
  readonly proportionsNonconforming: readonly number[];
  /** The proportion that inspection classes as nonconforming in each state, with its errors. */
  readonly apparentProportions: readonly number[];
  /** Gives a rule's `caught`, if the model needs it. */
  readonly caughtBy?: (sampleSize: number, acceptanceNumber: number, alarm: readonly number[]) => number[];
  /** For each machine, the state in which it alone has shifted. */
  readonly aloneStates: readonly number[];
  /** Whether all three of the paper's cases are counted, so that E[G] = 1/Σλ + ATS. */
  readonly complete: boolean;
  /** Whether every repair and every rejected unit is counted too. */
  readonly exact: boolean;
  /** ATS with no schedule and no delay. It takes far less work than `cycle`. */
  timeToSignal(rule: Rule, interval: number): number;
  cycle(rule: Rule, interval: number, restoreEvery?: number): Cycle;
  /**
   * The cycle for any timing, even one that no plan has. Minimal repairs are most of the work, and are 0 unless asked
   * for. Only the exact model has this method.
   */
  cycleAt?(rule: Rule, timing: Timing, withRepairs: boolean): Cycle;
  /**
   * The mean proportion nonconforming over an interval that begins in each state. Only the exact model has this method.
   */
  meanProportions?(interval: number): Float64Array;
  /**
   * Bounds on the cycles of all rules between two. Only a model without `cycleAt` needs it. The upper bound on repairs
   * may be 0 unless `mostRepairs` is true.
   */
  bounds?(tightest: Rule, loosest: Rule, interval: number, mostRepairs: boolean): CycleBounds;
}

/** Alarm probabilities after a shift are raised to this, so that a cycle's length stays finite. */
export const RAREST_ALARM = 1e-150;
/** Counts of repairs are cut to this, so that costs stay finite. `evaluate` refuses a plan that meets either. */
export const MOST_REPAIRS = 1e250;

/** Equation (1) in every state of the `shifting` machines. Logarithms keep parts per million exact. */
export function proportionsNonconformingOf(machines: readonly Machine[], shifting: readonly Machine[]): number[] {
  const logGood = [0];
  for (const machine of machines) {
    const { inControl, shifted } = machine.nonconforming;
    const [inControlPart, shiftedPart] = [
      Math.log1p(-inControl),
      Math.log1p(-(machine.shiftRate > 0 ? shifted : inControl)),
    ];
    const count = logGood.length;
    if (shifting.includes(machine)) for (let s = 0; s < count; s++) logGood.push(logGood[s] + shiftedPart);
    for (let s = 0; s < count; s++) logGood[s] += inControlPart;
  }
  return Array.from(logGood, (log) => 0 - Math.expm1(log));
}

const NOTHING: readonly number[] = [];

/**
 * The rule (N, r) on a model's line. A routine check, with N = 0, alarms in every state, since the machines are always
 * searched.
 */
export function ruleOf({ apparentProportions, caughtBy }: Model, sampleSize: number, acceptanceNumber: number): Rule {
  const pass: number[] = [];
  const alarm: number[] = [];
  for (let state = 0; state < apparentProportions.length; state++) {
    const { atMost, above } = binomialTails(
      sampleSize,
      sampleSize > 0 ? acceptanceNumber : -1,
      apparentProportions[state],
    );
    pass.push(atMost);
    alarm.push(state === 0 ? above : Math.max(above, RAREST_ALARM));
  }
  return {
    sampleSize,
    acceptanceNumber,
    pass,
    alarm,
    caught: caughtBy?.(sampleSize, acceptanceNumber, alarm) ?? NOTHING,
  };
}

/** A count of units in samples, for each unit of sample size. A routine check samples nothing, and gives 0. */
export const perUnitSampled = (count: number, { sampleSize }: Rule): number => count / (sampleSize || 1);

/** The reason why a cycle is beyond the range of floating-point numbers, or `undefined` if it is not. */
export function outOfRange(scenario: Scenario, rule: Rule, cycle: Cycle, restoreEvery?: number): string | undefined {
  if (restoreEvery === undefined && rule.alarm[rule.alarm.length - 1] <= RAREST_ALARM) {
    return `it can never signal in practice, as its probability of an alarm is below ${RAREST_ALARM}. Lower acceptanceNumber`;
  }
  const worn = cycle.minimalRepairs.indexOf(MOST_REPAIRS);
  if (worn >= 0) {
    const machine = `machines.${scenario.machines[worn].name}`;
    return `a cycle would hold over ${MOST_REPAIRS} repairs. Check ${machine}.failure.shape and its scale`;
  }
  if (cycle.runTime < 1e-100)
    return "this model leaves out nearly every cycle. Shorten the interval, or use the exact model";
  return undefined;
}
