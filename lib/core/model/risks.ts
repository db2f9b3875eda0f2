// The average run lengths and the operating characteristic of a rule (N, r). They do not depend on any cost.

import { throwInvalid } from "../common/error";
import { type PlanLike, readDecisions, readPlan } from "../scenario/plan";
import { binomialTails } from "./binomial";
import { type Model, RAREST_ALARM, type Rule } from "./cycle";

/**
 * The average run length (ARL) in each kind of state: the mean number of samples until an alarm, or `null` if none
 * would come.
 */
export interface RunLengths {
  /** ARL_0 = 1/α, while no machine has shifted. */
  readonly inControl: number | null;
  /** The ARL for each machine, when it alone has shifted. */
  readonly oneShifted: readonly (number | null)[];
  /** ARL_s12, when every machine has shifted. */
  readonly allShifted: number | null;
}

/** The average run length for a probability of an alarm, or `null` if an alarm would never come. */
export const runLength = (alarmChance: number): number | null => (alarmChance > RAREST_ALARM ? 1 / alarmChance : null);

/** The average run lengths of a rule. */
export const runLengthsOf = ({ aloneStates }: Model, { alarm, sampleSize }: Rule): RunLengths => {
  // A routine check that finds nothing is no alarm.
  const inState = (state: number): number | null => (state === 0 && sampleSize === 0 ? null : runLength(alarm[state]));
  return { inControl: inState(0), oneShifted: aloneStates.map(inState), allShifted: inState(alarm.length - 1) };
};

/** One point of an operating characteristic curve. */
export type OperatingPoint = {
  /** The line's proportion nonconforming, from 0 to 1. */
  readonly badShare: number;
  /** β: the probability that one sample passes. */
  readonly passChance: number;
  readonly alarmChance: number;
  /** The average run length, which is the mean number of samples until an alarm. */
  readonly runLength: number | null;
};

/**
 * A plan's operating characteristic (OC) curve, equation (3). It needs only N and r.
 * @param badShares Proportions nonconforming, from 0 to 1. By default 61 of them run from 0 to where hardly any sample
 * passes.
 * @example operatingCharacteristic({ N: 5, r: 1 }, [0.05, 0.1, 0.2]);
 */
export function operatingCharacteristic(plan: PlanLike, badShares?: readonly number[]): OperatingPoint[] {
  const { sampleSize: N, acceptanceNumber: r } = readPlan({ interval: 1, ...readDecisions(plan) });
  if (N === 0)
    throwInvalid("plan.sampleSize (N)", N, "1 or more, as a routine check takes no sample and has no such curve");
  // The curve ends four standard deviations past the count that raises an alarm.
  const last = Math.min(1, (r + 2 + 4 * Math.sqrt(r + 1)) / N);
  const fractions = badShares ?? Array.from({ length: 61 }, (_, i) => (last * i) / 60);
  if (!Array.isArray(fractions)) throwInvalid("badShares", fractions, "a list of fractions");
  return fractions.map((badShare) => {
    if (typeof badShare !== "number" || !(badShare >= 0 && badShare <= 1))
      throwInvalid("A proportion nonconforming", badShare, "a fraction from 0 to 1");
    const { atMost, above } = binomialTails(N, r, badShare);
    return { badShare, passChance: atMost, alarmChance: above, runLength: runLength(above) };
  });
}
