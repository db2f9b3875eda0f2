// What the solvers of a process are given: a Markov chain of the machines' levels, and the rewards to add up over a cycle.

import type { States } from "./states";

/** A quantity that has a value in each state, and may change with age. */
export interface StateValues {
  /** Whether it reads the age in any state. */
  readonly isAged: boolean;
  /** Its values at an age, by state. Only those of the `live` states are right, and only until the next call. */
  at(age: number, live: readonly number[]): readonly number[];
}

/** When a reward is earned: in each running hour, at each sample, or once at the cycle's end. */
export type When = "overTime" | "atSamples" | "atEnd";

/** An amount that depends on the state. Its expected total over a cycle is one of the cycle's counts. */
export interface Reward {
  readonly when: When;
  readonly amount: StateValues;
}

/** The machines' levels as a Markov chain in continuous time. */
export interface Shifts {
  readonly states: States;
  /** The states that a cycle can reach, in order. */
  readonly reachable: readonly number[];
  /** For each machine, the rate at which it moves up a level. It is 0 at the top level. */
  readonly rates: readonly StateValues[];
}

/** A process under one plan. */
export interface Process extends Shifts {
  readonly alarm: StateValues;
  /** The running hours before sample j, or a number if all intervals are equal. Only then can there be a schedule. */
  readonly spacing: number | ((j: number) => number);
  /** The age at which a schedule ends the cycle, or Infinity. */
  readonly restoreEvery: number;
  /** A number that changes wherever a formula takes another branch, if any formula can. */
  readonly branchAt?: (age: number, j: number) => number;
  /** The error for a cycle that does not end, since it stays in one state. */
  neverEnds(state: number): Error;
  /** The error for a cycle that cannot be followed for another reason. */
  unpriced(reason: string): Error;
}

/** Adds the rewards of one sample to `totals`, and takes the cycles that it ends from the probabilities of the states. */
export function takeSample(
  { alarm }: Process,
  rewards: readonly Reward[],
  age: number,
  live: readonly number[],
  probabilities: number[],
  totals: number[],
): void {
  const alarms = alarm.at(age, live);
  for (let k = 0; k < rewards.length; k++) {
    const { when, amount } = rewards[k];
    if (when === "overTime") continue;
    const amounts = amount.at(age, live);
    let total = 0;
    // A false alarm does not end the cycle.
    if (when === "atEnd") for (const s of live) total += s > 0 ? probabilities[s] * alarms[s] * amounts[s] : 0;
    else for (const s of live) total += probabilities[s] * amounts[s];
    totals[k] += total;
  }
  for (const s of live) if (s > 0) probabilities[s] *= 1 - alarms[s];
}

/** Adds to `totals` the rewards of one kind, weighted by state. */
export function addRewards(
  rewards: readonly Reward[],
  kind: When,
  age: number,
  live: readonly number[],
  weights: ArrayLike<number>,
  totals: number[],
): void {
  for (let k = 0; k < rewards.length; k++) {
    if (rewards[k].when !== kind) continue;
    const amounts = rewards[k].amount.at(age, live);
    for (const s of live) totals[k] += weights[s] * amounts[s];
  }
}
