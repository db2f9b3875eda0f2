// The counts that a plant would keep of a line that shifts and is put right, with neither written down.

import { Random } from "#lib/core/common/random";
import { stamp } from "./simulate-logs";

export interface Unwatched {
  readonly shiftRate: number;
  /** The mean hours that a shift lasts. */
  readonly lasts: number;
  readonly inControl: number;
  readonly shifted: number;
  /** The deviation of the logarithm of a factor on each row's proportion. */
  readonly scatter?: number;
}

interface Keeping {
  readonly seed: number;
  readonly rows: number;
  /** The working hours between rows. */
  readonly every: number;
  /** A sample of this size at the end of each period; or with `totals`, all of about so many units that it made. */
  readonly units: number;
  readonly totals?: boolean;
  readonly twoShifts?: boolean;
}

/** `time` is the start of each row's period. */
export function simulateCounts(line: Unwatched, keeping: Keeping): { time: string; inspected: number; bad: number }[] {
  const { seed, rows, every, units, totals, twoShifts } = keeping;
  const random = new Random(seed);
  const { shiftRate, lasts, inControl, shifted, scatter = 0 } = line;
  let isShifted = random.uniform() < lasts / (lasts + 1 / shiftRate);
  const period = (): number => random.exponential() * (isShifted ? lasts : 1 / shiftRate);
  let left = period();
  return Array.from({ length: rows }, (_, i) => {
    const hours = totals ? every * (0.9 + 0.2 * random.uniform()) : every;
    let [rest, shiftedHours] = [hours, 0];
    for (; left < rest; left = period()) {
      [rest, shiftedHours, isShifted] = [rest - left, shiftedHours + (isShifted ? left : 0), !isShifted];
    }
    [left, shiftedHours] = [left - rest, shiftedHours + (isShifted ? rest : 0)];
    const inspected = Math.round((units * hours) / every);
    const spoilt = Math.round(inspected * (totals ? shiftedHours / hours : Number(isShifted)));
    const factor = Math.exp(scatter * random.normal() - scatter ** 2 / 2);
    const bad =
      random.binomial(inspected - spoilt, Math.min(1, factor * inControl)) +
      random.binomial(spoilt, Math.min(1, factor * shifted));
    return { time: stamp(i * every, twoShifts), inspected, bad };
  });
}
