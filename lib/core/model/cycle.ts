// What every model provides. A cycle runs from new machines to the next restoration.

import { samplesBefore } from "../scenario/plan";
import type { Machine } from "../scenario/types";
import { binomialTails } from "./binomial";

/** Expected values over one cycle. Times are running hours. Lists have one entry for each machine. */
export interface Cycle {
  /** E[G] */
  readonly runTime: number;
  /** ATS, over the cycles that have a shift. */
  readonly timeToSignal: number;
  readonly samples: number;
  readonly falseAlarms: number;
  /** 1, unless a schedule may end the cycle first. */
  readonly trueAlarms: number;
  /** E[NCP]: made, whether found or not. */
  readonly badUnits: number;
  /** Those of them that are in a sample, whether or not the inspector sees it. */
  readonly badUnitsSampled: number;
  /** E[V]: called bad, rightly or not. */
  readonly rejectedUnits: number;
  readonly correctiveRestorations: readonly number[];
  readonly preventiveRestorations: readonly number[];
  /** E[MN] */
  readonly minimalRepairs: readonly number[];
  /** With containment: the units held, the bad ones among them, and those of these that the alarming sample caught. */
  readonly heldUnits?: number;
  readonly heldBadUnits?: number;
  readonly caughtAtAlarm?: number;
}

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
export const HELD_COUNTS = ["heldUnits", "heldBadUnits", "caughtAtAlarm"] as const;
export const CYCLE_LISTS = ["correctiveRestorations", "preventiveRestorations", "minimalRepairs"] as const;

/** A pair (N, r), and how one sample turns out in each state. Bit m of a state is set once machine m has shifted. */
export interface Rule {
  readonly sampleSize: number;
  readonly acceptanceNumber: number;
  /** β */
  readonly pass: readonly number[];
  /** 1 − β, or α in state 0 */
  readonly alarm: readonly number[];
  /** With containment: the mean of the bad units that it catches if it alarms, and of 0 if it passes. */
  readonly caught: readonly number[];
}

/** When things happen in a cycle. */
export interface Timing {
  readonly interval: number;
  /** The most samples in a cycle: Infinity with no schedule. */
  readonly samples: number;
  /** From the last of them to the scheduled restoration. */
  readonly rest: number;
  /** From a true alarm's sample to the restoration. */
  readonly delay: number;
}

export function timingOf(interval: number, restoreEvery: number | undefined, delay: number): Timing {
  const samples = samplesBefore(restoreEvery, interval);
  return { interval, samples, rest: samples === Infinity ? interval : restoreEvery! - samples * interval, delay };
}

/** Bounds on the cycles of all the rules between two, at one interval. docs/optimizer.md has the arguments. */
export interface CycleBounds {
  /** For the tightest rule's sample size. */
  readonly least: Cycle;
  /** For the loosest rule's sample size. */
  readonly most: Cycle;
  /** The least share of the running time that is time to signal, for a model that is not `complete`. */
  readonly shiftedShare?: number;
}

export interface Model {
  /** The line's share of bad units in each state, equation (1). The last state is the worst. */
  readonly badShares: readonly number[];
  /** The share that inspection calls bad, in each state. */
  readonly calledBadShares: readonly number[];
  /** With containment: the share that is bad and called so. */
  readonly caughtShares?: readonly number[];
  /** For each machine, the state in which it alone has shifted. */
  readonly aloneStates: readonly number[];
  /** Whether all three of the paper's cases are counted, so that E[G] = 1/Σλ + ATS. */
  readonly complete: boolean;
  /** Whether every repair and every rejected unit is counted too. */
  readonly exact: boolean;
  /** The cheap part of `cycle`, with no schedule and no delay. */
  timeToSignal(rule: Rule, interval: number): number;
  cycle(rule: Rule, interval: number, restoreEvery?: number): Cycle;
  /** For any timing, even one that no plan has. Repairs are most of the work, and 0 unless asked for. The paper's models lack it. */
  cycleAt?(rule: Rule, timing: Timing, withRepairs: boolean): Cycle;
  /** The mean share of bad units over an interval that begins in each state. The paper's models lack it too. */
  meanBadShares?(interval: number): Float64Array;
  /** Only a model without `cycleAt` needs it. The most repairs may be 0 unless they are asked for. */
  bounds?(tightest: Rule, loosest: Rule, interval: number, mostRepairs: boolean): CycleBounds;
}

/** Alarm probabilities after a shift are raised to this, so that a cycle's length stays finite. */
export const RAREST_ALARM = 1e-150;
/** Counts of repairs are cut to this, so that costs stay finite. `evaluate` refuses a plan that meets either. */
export const MOST_REPAIRS = 1e250;

/** Equation (1) in every state of the `shifting` machines. Logarithms keep parts per million exact. */
export function badSharesOf(machines: readonly Machine[], shifting: readonly Machine[]): number[] {
  const logGood = [0];
  for (const machine of machines) {
    const { inControl, shifted } = machine.nonconforming;
    const [sound, spoilt] = [Math.log1p(-inControl), Math.log1p(-(machine.shiftRate > 0 ? shifted : inControl))];
    const count = logGood.length;
    if (shifting.includes(machine)) for (let s = 0; s < count; s++) logGood.push(logGood[s] + spoilt);
    for (let s = 0; s < count; s++) logGood[s] += sound;
  }
  return Array.from(logGood, (log) => 0 - Math.expm1(log));
}

const NOTHING: readonly number[] = [];

/** A routine check "alarms" in every state: there is a search, whatever it finds. */
export function ruleOf({ calledBadShares, caughtShares }: Model, sampleSize: number, acceptanceNumber: number): Rule {
  const pass: number[] = [];
  const alarm: number[] = [];
  for (let state = 0; state < calledBadShares.length; state++) {
    const { atMost, above } = binomialTails(sampleSize, sampleSize > 0 ? acceptanceNumber : -1, calledBadShares[state]);
    pass.push(atMost);
    alarm.push(state === 0 ? above : Math.max(above, RAREST_ALARM));
  }
  const caught = caughtShares
    ? Array.from(caughtShares, (share, state) => {
        if (share === 0 || sampleSize === 0) return 0;
        const called = calledBadShares[state];
        const others = binomialTails(sampleSize - 1, acceptanceNumber - 1, called).above;
        // The second holds where the chance of an alarm was raised.
        return share * Math.max(sampleSize * others, ((acceptanceNumber + 1) * alarm[state]) / called);
      })
    : NOTHING;
  return { sampleSize, acceptanceNumber, pass, alarm, caught };
}
