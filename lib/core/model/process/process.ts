// What the solvers of a process are given: a Markov chain of the machines' levels, and the rewards to add up over a cycle.

import type { States } from "./states";

/** A quantity that has a value in each state, and may change with age. */
export interface StateValues {
  /** Whether it reads the age in any state. */
  readonly isAged: boolean;
  /** For each state, whether a user's formula reads the age there. */
  readonly agedIn?: readonly boolean[];
  at(state: number, age: number): number;
}

/** A quantity for each running hour, which is read at the points of a quadrature rule. */
export interface Rate extends StateValues {
  /** Writes its values at one point of a rule into `out`, which has all the points of each state side by side. */
  atPoint(age: number, live: readonly number[], out: number[], point: number): void;
}

/** When a reward is earned: in each running hour, at each sample, or once at the cycle's end. */
export type When = "overTime" | "atSamples" | "atEnd";

/** An amount that depends on the state. Its expected total over a cycle is one of the cycle's counts. */
export type Reward =
  | { readonly when: "overTime"; readonly amount: Rate }
  | { readonly when: "atSamples" | "atEnd"; readonly amount: StateValues };

/** The machines' levels as a Markov chain in continuous time. */
export interface Shifts {
  readonly states: States;
  /** The states that a cycle can reach, in order. */
  readonly reachable: readonly number[];
  /** For each machine, the rate at which it moves up a level. It is 0 at the top level. */
  readonly rates: readonly Rate[];
}

/** A process under one plan. */
export interface Process extends Shifts {
  readonly alarm: StateValues;
  /** The running hours before sample j, or a number if all intervals are equal. Only then can there be a schedule. */
  readonly spacing: number | ((j: number) => number);
  /** The age at which a schedule ends the cycle, or Infinity. */
  readonly restoreEvery: number;
  /** The hours that the line runs on after the sample that raises a true alarm. */
  readonly delay: number;
  /** A number that changes wherever a formula takes another branch, if any formula can. */
  readonly branchAt?: (age: number, j: number) => number;
  /** The error for a cycle that does not end, since it stays in one state. */
  neverEnds(state: number): Error;
  /** The error for a cycle that cannot be followed for another reason. */
  unpriced(reason: string): Error;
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
    const { when, amount } = rewards[k];
    if (when === kind) for (const s of live) totals[k] += weights[s] * amount.at(s, age);
  }
}
