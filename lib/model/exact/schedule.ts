// A cycle that a schedule may end: the chain is followed one sample at a time, and equation (18) summed as it goes.

import { SamplingPlanError } from "../../scenario/error";
import type { Machine } from "../../scenario/types";
import { MOST_REPAIRS, type Rule, type Timing } from "../cycle";
import type { Chain } from "./chain";

/** For each state, expected counts over a cycle. */
export interface Visits {
  /** Whole intervals that begin in it. */
  readonly begun: Float64Array;
  /** Samples taken in it. */
  readonly sampled: Float64Array;
  /** That the last sample before the schedule's time leaves the line running in it. */
  readonly survived: Float64Array;
}

/** About a second's work, for a chain of so many states. */
export const mostSamples = (states: number): number => Math.floor(Math.min(5e6, 4e8 / (states * Math.log2(states))));

/** Gives a function that fills `visits` for the plan that the chain is set to, and returns each machine's repairs. */
export function scheduleFollower(
  machines: readonly Machine[],
  chain: Chain,
  { begun, sampled, survived }: Visits,
): (rule: Rule, timing: Timing, withRepairs: boolean) => number[] {
  const { size } = chain;
  const steepest = Math.max(1, ...machines.map(({ failure }) => failure.shape));
  const limit = mostSamples(size);
  /** That a true alarm comes at sample j + 1. */
  let endings = new Float64Array(64);

  return ({ pass, alarm }, { interval, samples, rest, delay }, withRepairs) => {
    begun.fill(0);
    sampled.fill(0);
    survived.fill(0);
    survived[0] = 1;
    let taken = 0;
    let running = 1;
    while (taken < samples) {
      // Stop once what still runs could not matter, even if it all ran to the schedule's time.
      if (taken % 32 === 31 && (running < 1e-290 || running * (samples / taken) ** steepest < 1e-15)) break;
      if (taken === limit) {
        const most = limit.toLocaleString("en-US");
        throw new SamplingPlanError(
          `restoreEvery is too many intervals: on this line a cycle can be followed for ${most} samples.`,
        );
      }
      if (taken === endings.length) endings = Float64Array.from({ length: 2 * taken }, (_, j) => endings[j] ?? 0);
      for (let s = 0; s < size; s++) begun[s] += survived[s];
      chain.step(survived);
      sampled[0] += running = survived[0];
      let ends = 0;
      for (let s = 1; s < size; s++) {
        sampled[s] += survived[s];
        ends += survived[s] * alarm[s];
        running += survived[s] *= pass[s];
      }
      endings[taken++] = ends;
    }
    if (taken < samples) survived.fill((running = 0));

    return machines.map(({ failure: { shape, scale } }) => {
      if (!withRepairs) return 0;
      const by = (age: number): number => (shape === 1 ? age / scale : (age / scale) ** shape);
      let repairs = running > 0 ? running * by(samples * interval + rest) : 0;
      for (let j = 0; j < taken; j++) if (endings[j] > 0) repairs += endings[j] * by((j + 1) * interval + delay);
      return Math.min(repairs, MOST_REPAIRS);
    });
  };
}
