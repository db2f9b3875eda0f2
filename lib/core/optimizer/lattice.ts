// The intervals that a search may use, where that is not all of them.

import { throwInvalid } from "../common/error";

/** Intervals that rise with a whole-number index. `indexOf` may give a fraction, for one that lies between two. */
export interface Lattice {
  at(index: number): number;
  indexOf(interval: number): number;
}

/** The whole multiples of a step. */
const multiplesOf = (step: number): Lattice => ({
  at: (index) => step * index,
  indexOf: (interval) => interval / step,
});

/** The intervals T/K for a whole K, with −K as the index. */
const partsOf = (time: number): Lattice => ({
  at: (index) => (index < 0 ? -time / index : Infinity),
  indexOf: (interval) => -time / interval,
});

/** Multiples of `step` that are also whole parts of `time`, with at most `most` parts. */
function commonTo(step: number, time: number, most: number): Lattice {
  const steps = Math.round(time / step);
  if (Math.abs(steps * step - time) > 1e-9 * time)
    throwInvalid("intervalStep", step, `a whole part of the scheduled restoration's ${time} h`);
  const all = Array.from({ length: Math.min(steps, most) }, (_, i) => i + 1)
    .filter((parts) => steps % parts === 0)
    .map((parts) => time / parts)
    .reverse();
  return {
    at: (index) => all[index] ?? (index < 0 ? 0 : Infinity),
    indexOf(interval) {
      const above = all.findIndex((each) => each >= interval * (1 - 1e-12));
      return above < 0 ? all.length - 0.5 : all[above] <= interval * (1 + 1e-12) ? above : above - 0.5;
    },
  };
}

/** The allowed intervals nearest to the ends of a range, within it. */
export function within(lattice: Lattice, low: number, high: number): [number, number] {
  const [from, to] = [lattice.indexOf(low), lattice.indexOf(high)];
  return [lattice.at(Math.ceil(from - 1e-12 * Math.abs(from))), lattice.at(Math.floor(to + 1e-12 * Math.abs(to)))];
}

/** The intervals that a step and a scheduled restoration allow, or `undefined` if they allow all. */
export function latticeFor(
  step: number,
  schedule: number | "best" | undefined,
  mostIntervals: number,
): Lattice | undefined {
  if (typeof schedule === "number") return step > 0 ? commonTo(step, schedule, mostIntervals) : partsOf(schedule);
  return step > 0 ? multiplesOf(step) : undefined;
}
