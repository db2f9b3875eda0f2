// What each activity costs, in the form that all the bounds use.

import { setupOf, downtimeOf } from "../../model/inspection";
import type { Scenario, Search } from "../../scenario/types";

/** The cost and the downtime of one activity. */
export interface Price {
  /** The activity's cost, including the production that it loses. */
  readonly cost: number;
  /** The hours of downtime that the activity causes. */
  readonly time: number;
}

/** The price of each activity on a line. */
export interface Prices {
  /** The price of inspecting one unit. `setup` is that of setting up for one sample. */
  readonly unit: Price;
  readonly setup: Price;
  /** The price of searching every machine after a false alarm. */
  readonly falseAlarm: Price;
  readonly trueAlarm: Price;
  readonly machines: readonly Readonly<Record<"repair" | "preventive" | "corrective", Price>>[];
}

/**
 * An activity's term in the Dinkelbach objective, cost − target × time. A plan's cost rate is below the target exactly
 * when these terms sum to below 0 over its cycle. See Dinkelbach, "On Nonlinear Fractional Programming" (1967).
 */
export const dinkelbachTerm = ({ cost, time }: Price, target: number): number => cost - target * time;

/** The prices on a line that loses `lostPerHour` while it is stopped. */
export function pricesOf(scenario: Scenario, lostPerHour: number): Prices {
  const { machines, inspection, falseAlarm, trueAlarm } = scenario;
  const price = (work: Search, count: number = 1): Price => ({
    cost: count * (work.time * work.costRate + downtimeOf(work) * lostPerHour),
    time: count * downtimeOf(work),
  });
  return {
    unit: price(inspection),
    setup: price(setupOf(scenario)),
    falseAlarm: price(falseAlarm, machines.length),
    trueAlarm: price(trueAlarm, machines.length),
    machines: Array.from(machines, (machine) => ({
      repair: price(machine.minimalRepair),
      preventive: price(machine.preventiveRestoration),
      corrective: price(machine.correctiveRestoration),
    })),
  };
}
