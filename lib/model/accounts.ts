// Turns any model's cycle into costs and measures: equations (10) to (29).

import type { Activity, Scenario } from "../scenario/types";
import type { Cycle } from "./cycle";
import { lineRate } from "./shift-times";

/** The eight terms of equation (25), per hour. */
export interface Costs {
  readonly inspection: number;
  readonly falseAlarms: number;
  readonly trueAlarm: number;
  readonly restoration: number;
  readonly minimalRepair: number;
  readonly lostProduction: number;
  readonly rejectedUnits: number;
  readonly shippedUnits: number;
}

export interface Measures {
  /** Long-run cost per hour, stops included. */
  readonly costRate: number;
  /** The share of time that the line runs. */
  readonly availability: number;
  /** The share of units made that are good: the paper's "effective production rate". */
  readonly goodFraction: number;
  /** Mean running hours from the first shift to the alarm. */
  readonly timeToSignal: number;
}

export function accountant(scenario: Scenario): (cycle: Cycle, sampleSize: number) => Measures & { costs: Costs } {
  const { machines, inspection, falseAlarm, trueAlarm, unitCosts } = scenario;
  const unitsPerHour = lineRate(scenario);

  return (cycle, sampleSize) => {
    let downtime = 0;
    const stops = (count: number, { time, costRate }: Activity): number => {
      downtime += count * time;
      return count * time * costRate;
    };
    const inspecting = stops(cycle.samples * sampleSize, inspection); // (10), (11)
    const falseSearches = stops(cycle.falseAlarms * machines.length, falseAlarm); // (12), (13)
    const trueSearch = stops(machines.length, trueAlarm); // (14), (15)
    let restoring = 0;
    let repairing = 0;
    for (let m = 0; m < machines.length; m++) {
      restoring += stops(cycle.correctiveRestorations[m], machines[m].correctiveRestoration); // (16), (17)
      restoring += stops(cycle.preventiveRestorations[m], machines[m].preventiveRestoration);
      repairing += stops(cycle.minimalRepairs[m], machines[m].minimalRepair); // (19), (20)
    }
    const lost = unitCosts.lostProduction * unitsPerHour * downtime; // (21)
    const rejected = unitCosts.rejected * cycle.rejectedUnits; // (23)
    const shipped = unitCosts.shipped * (cycle.badUnits - cycle.rejectedUnits); // (24)
    const cost = inspecting + falseSearches + trueSearch + restoring + repairing + lost + rejected + shipped; // (25)
    const hours = cycle.runTime + downtime; // (26)
    return {
      costRate: cost / hours, // (27)
      availability: cycle.runTime / hours, // (28)
      goodFraction: 1 - cycle.badUnits / (unitsPerHour * cycle.runTime), // (29)
      timeToSignal: cycle.timeToSignal,
      costs: {
        inspection: inspecting / hours,
        falseAlarms: falseSearches / hours,
        trueAlarm: trueSearch / hours,
        restoration: restoring / hours,
        minimalRepair: repairing / hours,
        lostProduction: lost / hours,
        rejectedUnits: rejected / hours,
        shippedUnits: shipped / hours,
      },
    };
  };
}
