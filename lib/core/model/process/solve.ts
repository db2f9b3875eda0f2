// The expected totals of a process's rewards. Each is found exactly if it can be, and otherwise by following the process in time.

import { samplesBefore } from "../../scenario/plan";
import type { Machine } from "../../scenario/types";
import { follow } from "./follow";
import type { Process, Reward } from "./process";
import type { SteadyChain } from "./steady-chain";

/** Past this many samples before a schedule, following a steady process in strides is quicker than taking each sample. */
const MOST_SCHEDULED = 2000;

/** A reward, which may be the breakdowns of a machine whose failure law is the same in every state. */
export type Counted = Reward & { readonly machine?: number };

/** The reward that is a function of the cycle's running time alone. */
export function ofRunningTime(f: (runningTime: number) => number): Reward {
  let [last, value] = [NaN, 0];
  return {
    when: "atEnd",
    amount: { isAged: true, at: (_, age) => (age === last ? value : (value = f((last = age)))) },
  };
}

/** Equation (18) as a reward. With one failure law, a cycle of length G has (G/γ)^θ breakdowns on average. */
export const repairsAtEnd = (machine: number, { shape, scale }: Machine["failure"]): Counted => ({
  ...ofRunningTime((age) => (age / scale) ** shape),
  machine,
});

/**
 * The expected total of each reward over a cycle.
 * @param chain The process's chain, if no shift rate reads the age.
 * @param repairs Gives each machine's repairs by (18) for an interval, once that chain is solved.
 */
export function totalsOf(
  process: Process,
  rewards: readonly Counted[],
  chain?: SteadyChain,
  repairs?: (interval: number, delay: number) => number[],
): number[] {
  const { spacing, restoreEvery, alarm } = process;
  const isScheduled = restoreEvery < Infinity;
  if (!chain || alarm.isAged || typeof spacing !== "number") return follow(process, rewards);
  if (isScheduled && samplesBefore(restoreEvery, spacing) > MOST_SCHEDULED) return follow(process, rewards);
  const isExact = ({ when, amount }: Counted): boolean => !amount.isAged || (isScheduled && when !== "overTime");
  const exact = chain[isScheduled ? "solveScheduled" : "solve"](process, spacing, rewards.filter(isExact));
  const others = rewards.filter((reward) => !isExact(reward) && reward.machine === undefined);
  const followed = others.length > 0 ? follow(process, others) : [];
  const counted = isScheduled ? [] : repairs!(spacing, process.delay);
  let [i, k] = [0, 0];
  return rewards.map((reward) =>
    isExact(reward) ? exact[i++] : reward.machine === undefined ? followed[k++] : counted[reward.machine],
  );
}
