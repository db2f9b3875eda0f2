// What one sample does to a process: it earns its own rewards, and ends the cycles in which it raises a true alarm.

import { zeros } from "./collocation";
import { Integrator } from "./integrator";
import type { Process, Reward } from "./process";

/** Adds the rewards of one sample to `totals`, and takes the cycles that it ends from the probabilities of the states. */
export type TakeSample = (age: number, live: readonly number[], probabilities: number[], totals: number[]) => void;

/** Gives the function that takes a sample of a process. */
export function samplerOf(process: Process, rewards: readonly Reward[]): TakeSample {
  const { alarm, delay, states } = process;
  const delayed = delay > 0 ? new Integrator(process, rewards) : undefined;
  const ended = zeros(states.levels.length);
  return (age, live, probabilities, totals) => {
    // The states are the outer loop, so that the rewards in each share one value of ps and of the alarm.
    for (const s of live) {
      const probability = probabilities[s];
      // A false alarm does not end the cycle.
      const ends = (ended[s] = s > 0 ? probability * alarm.at(s, age) : 0);
      for (let k = 0; k < rewards.length; k++) {
        const { when, amount } = rewards[k];
        if (when === "atSamples") totals[k] += probability * amount.at(s, age);
        else if (when === "atEnd" && ends > 0 && !delayed) totals[k] += ends * amount.at(s, age);
      }
      probabilities[s] = probability - ends;
    }
    if (!delayed) return;
    if (ended.some((ends) => ends > 0)) delayed.runThroughDelay(age, live, ended, totals);
    ended.fill(0);
  };
}
