// What a rule (N, r) risks on one sample, whatever it costs.

import { refuse } from "../common/error";
import { type PlanLike, readDecisions, readPlan } from "../scenario/plan";
import { binomialTails } from "./binomial";
import { type Model, RAREST_ALARM, type Rule } from "./cycle";

/** Mean samples until an alarm, were the line to stay in one state. `null` if it would never alarm there. */
export interface RunLengths {
  /** ARL_0 = 1/α */
  readonly inControl: number | null;
  /** For each machine, when it alone has shifted. */
  readonly oneShifted: readonly (number | null)[];
  /** ARL_s12 */
  readonly allShifted: number | null;
}

const runLength = (alarmChance: number): number | null => (alarmChance > RAREST_ALARM ? 1 / alarmChance : null);

export const runLengthsOf = ({ aloneStates }: Model, { alarm, sampleSize }: Rule): RunLengths => {
  // A routine check that finds nothing is no alarm.
  const inState = (state: number): number | null => (state === 0 && sampleSize === 0 ? null : runLength(alarm[state]));
  return { inControl: inState(0), oneShifted: aloneStates.map(inState), allShifted: inState(alarm.length - 1) };
};

export type OperatingPoint = {
  /** The line's share of bad units. */
  readonly badShare: number;
  /** β: that one sample lets the line run on. */
  readonly passChance: number;
  readonly alarmChance: number;
  /** Mean samples until an alarm. */
  readonly runLength: number | null;
};

/**
 * A plan's operating-characteristic curve, equation (3). It needs only N and r.
 * Unless `badShares` are given, they run from 0 to where hardly any sample passes.
 */
export function operatingCharacteristic(plan: PlanLike, badShares?: readonly number[]): OperatingPoint[] {
  const { sampleSize: N, acceptanceNumber: r } = readPlan({ interval: 1, ...readDecisions(plan) });
  if (N === 0) refuse("plan.sampleSize (N)", N, "1 or more, as a routine check takes no sample and has no such curve");
  // Four standard deviations past the count that alarms.
  const last = Math.min(1, (r + 2 + 4 * Math.sqrt(r + 1)) / N);
  const shares = badShares ?? Array.from({ length: 61 }, (_, i) => (last * i) / 60);
  if (!Array.isArray(shares)) refuse("badShares", shares, "a list of fractions");
  return shares.map((badShare) => {
    if (typeof badShare !== "number" || !(badShare >= 0 && badShare <= 1))
      refuse("A bad share", badShare, "a fraction from 0 to 1");
    const { atMost, above } = binomialTails(N, r, badShare);
    return { badShare, passChance: atMost, alarmChance: above, runLength: runLength(above) };
  });
}
