// What the minimal repairs of all machines add to the Dinkelbach objective, cost − target × time, in each running hour.

import { finite, type Invariants } from "./invariants";
import { dinkelbachTerm } from "./prices";

/** The Weibull hazard rate at an age, in failures per hour. */
export const failureRate = (shape: number, scale: number, age: number): number =>
  shape === 1 ? 1 / scale : age === Infinity ? 0 : (shape * finite((age / scale) ** shape)) / age;

/**
 * The minimum of the repairs' hourly term from `age` on, which may be −Infinity. A repair lowers the objective if it
 * costs less per hour than the target. Where such a machine wears, that gain has a limit only if one that wears faster
 * outgrows it.
 */
export function leastRepairRate({ line, prices }: Invariants, target: number, age: number): number {
  const terms = line.scenario.machines.map(({ failure: { shape, scale } }, m) => ({
    power: shape - 1,
    now: dinkelbachTerm(prices.machines[m].repair, target) * failureRate(shape, scale, age),
  }));
  const gaining = terms.filter(({ power, now }) => now < 0 && power > 0);
  const steepest = terms.reduce((most, each) => (each.now > 0 && each.power > most.power ? each : most), {
    power: 0,
    now: 0,
  });
  let least = 0;
  for (const term of terms) {
    const { power, now } = term;
    if (gaining.includes(term)) {
      if (power >= steepest.power) return -Infinity;
      // At x times the age, this machine and its part of the steepest one add now·x^power + part·x^steepest.
      const part = steepest.now / gaining.length;
      const x = Math.max(1, ((-now * power) / (part * steepest.power)) ** (1 / (steepest.power - power)));
      least += x > 1 ? now * x ** power * (1 - power / steepest.power) : now + part;
    } else if (term !== steepest || gaining.length === 0) least += power < 0 ? Math.min(now, 0) : now;
  }
  return least;
}
