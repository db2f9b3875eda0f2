// A cycle that a schedule may end: the chain is followed one sample at a time, and equation (18) summed as it goes.

import { grouped, SamplingPlanError } from "../../common/error";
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

/**
 * Gives a function that fills `visits` for a plan, and returns each machine's repairs. A search asks for one rule and
 * interval with ever more samples, so the chain is followed on from where it was left if it can be.
 */
export function scheduleFollower(
  machines: readonly Machine[],
  chain: Chain,
  visits: Visits,
): (rule: Rule, timing: Timing, withRepairs: boolean) => number[] {
  const { size } = chain;
  const steepest = Math.max(1, ...machines.map(({ failure }) => failure.shape));
  const limit = mostSamples(size);
  const soFar = { begun: new Float64Array(size), survived: new Float64Array(size) };
  /** That a true alarm comes at sample j + 1. */
  let endings = new Float64Array(8);
  /** (j + 1)^θ for each machine. */
  const powers = Array.from(machines, (): number[] => []);
  let followed: { rule: Rule; interval: number } | undefined;
  let taken = 0;
  let running = 1;

  function follow({ pass, alarm }: Rule, samples: number): void {
    const last = Math.min(samples, limit) | 0;
    // Locals are much quicker than the variables that this closes over.
    const { begun, survived } = soFar;
    const size = survived.length;
    let j = taken | 0;
    let runs = +running;
    // It stops once what still runs could not matter, even if it all ran to the schedule's time.
    for (; j < last && !(runs < 1e-15 && (runs < 1e-290 || runs * (samples / j) ** steepest < 1e-15)); j++) {
      for (let s = 0; s < size; s++) begun[s] += survived[s];
      chain.step(survived);
      let ends = 0;
      runs = survived[0];
      for (let s = 1; s < size; s++) {
        const chance = survived[s];
        ends += chance * alarm[s];
        runs += survived[s] = chance * pass[s];
      }
      if (j === endings.length) grow();
      endings[j] = ends;
    }
    taken = j;
    running = runs;
    if (j < limit || j === samples) return;
    const most = grouped(limit);
    throw new SamplingPlanError(
      `restoreEvery is too many intervals: on this line a cycle can be followed for ${most} samples.`,
    );
  }

  function grow(): void {
    const longer = new Float64Array(2 * endings.length);
    longer.set(endings);
    endings = longer;
  }

  /** Over the cycles that a true alarm ends. */
  function repairsToAlarm(m: number, { interval, delay }: Timing): number {
    const { shape, scale } = machines[m].failure;
    let sum = 0;
    // A table of powers only serves whole intervals, and must neither overflow nor fill the memory.
    if (delay > 0 || shape > 20 || taken > 100_000) {
      for (let j = 0; j < taken; j++)
        if (endings[j] > 0) sum += endings[j] * (((j + 1) * interval + delay) / scale) ** shape;
      return sum;
    }
    const table = powers[m];
    while (table.length < taken) table.push((table.length + 1) ** shape);
    for (let j = 0; j < taken; j++) sum += endings[j] * table[j];
    return sum > 0 ? sum * (interval / scale) ** shape : 0;
  }

  return (rule, timing, withRepairs) => {
    const { interval, samples, rest } = timing;
    const { begun, survived } = soFar;
    chain.set(rule, interval);
    if (followed?.rule !== rule || followed.interval !== interval || taken > samples) {
      for (let s = 0; s < size; s++) begun[s] = survived[s] = 0;
      taken = 0;
      survived[0] = running = 1;
      followed = { rule, interval };
    }
    follow(rule, samples);
    const lasts = taken === samples && running > 0;
    for (let s = 0; s < size; s++) {
      visits.begun[s] = visits.sampled[s] = begun[s];
      visits.survived[s] = lasts ? survived[s] : 0;
    }
    chain.step(visits.sampled);
    const repairs: number[] = [];
    for (let m = 0; m < machines.length; m++) {
      const { shape, scale } = machines[m].failure;
      const toSchedule = withRepairs && lasts ? running * ((samples * interval + rest) / scale) ** shape : 0;
      repairs.push(withRepairs ? Math.min(toSchedule + repairsToAlarm(m, timing), MOST_REPAIRS) : 0);
    }
    return repairs;
  };
}
