// Solves a cycle that a scheduled restoration may end. The chain is followed one sample at a time, and equation (18) is
// summed on the way.

import { grouped, SamplingPlanError } from "../../common/error";
import type { Machine } from "../../scenario/types";
import { MOST_REPAIRS, type Rule, type Timing } from "../cycle";
import type { Chain } from "./chain";

/** The expected counts over a cycle, for each state. */
export interface Visits {
  /** The whole intervals that begin in the state. */
  readonly begun: Float64Array;
  /** The samples that are taken in the state. */
  readonly sampled: Float64Array;
  /**
   * The probability that the line is still running in the state after the last sample before the scheduled restoration.
   */
  readonly survived: Float64Array;
}

/** The most samples for which a chain with this many states is followed. They take about a second. */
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
  /** Entry j is the probability that the true alarm comes at sample j + 1. */
  let endings = new Float64Array(8);
  /** For each machine, entry j is (j + 1)^θ. */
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
    // The loop ends once the cycles that are still running could not matter, even if they all ran until the scheduled
    // restoration.
    for (; j < last && !(runs < 1e-15 && (runs < 1e-290 || runs * (samples / j) ** steepest < 1e-15)); j++) {
      for (let s = 0; s < size; s++) begun[s] += survived[s];
      chain.step(survived);
      let ends = 0;
      runs = survived[0];
      for (let s = 1; s < size; s++) {
        const probability = survived[s];
        ends += probability * alarm[s];
        runs += survived[s] = probability * pass[s];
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

  /** Equation (18) for machine `m`, over the cycles that a true alarm ends. */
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
