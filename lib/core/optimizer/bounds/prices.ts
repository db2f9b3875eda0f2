// What each activity costs, in the form that all the bounds use.

import { setupOf, standing } from "../../model/inspection";
import type { Scenario, Search } from "../../scenario/types";

export interface Price {
  /** With the production that it loses. */
  readonly cost: number;
  /** That the line stands. */
  readonly time: number;
}

export interface Prices {
  /** To inspect one unit, and to set up for one sample. */
  readonly unit: Price;
  readonly setup: Price;
  /** To search every machine. */
  readonly falseAlarm: Price;
  readonly trueAlarm: Price;
  readonly machines: readonly Readonly<Record<"repair" | "preventive" | "corrective", Price>>[];
}

/** A plan beats a target exactly when the balances of its cycle's activities and running hours sum to below 0. */
export const balanceOf = ({ cost, time }: Price, target: number): number => cost - target * time;

export function pricesOf(scenario: Scenario, lostPerHour: number): Prices {
  const { machines, inspection, falseAlarm, trueAlarm } = scenario;
  const price = (work: Search, count: number = 1): Price => ({
    cost: count * (work.time * work.costRate + standing(work) * lostPerHour),
    time: count * standing(work),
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
