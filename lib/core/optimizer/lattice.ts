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

/** The values at whole steps from a start. They are as they would be typed in decimals, so 3 steps of 0.1 come to 0.3. */
export function stepsFrom(start: number, step: number): Lattice {
  const isWhole = (value: number): boolean =>
    Math.abs(value - Math.round(value)) < 1e-15 * Math.abs(value) || value === 0;
  const unit = Array.from({ length: 10 }, (_, i) => 10 ** i).find(
    (power) => isWhole(start * power) && isWhole(step * power),
  );
  const [first, each] = unit ? [Math.round(start * unit), Math.round(step * unit)] : [start, step];
  return { at: (index) => (first + each * index) / (unit ?? 1), indexOf: (value) => (value - start) / step };
}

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
