// Turns any model's cycle into costs and measures: equations (10) to (29).

import type { Scenario } from "../scenario/types";
import type { Cycle } from "./cycle";
import { setupOf, standing } from "./inspection";
import { lineRate } from "./shift-times";

/** The eight terms of equation (25). */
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

export const COST_TERMS = [
  "inspection",
  "falseAlarms",
  "trueAlarm",
  "restoration",
  "minimalRepair",
  "lostProduction",
  "rejectedUnits",
  "shippedUnits",
] as const satisfies readonly (keyof Costs)[];

/** A line with containment has a ninth. */
export type AllCosts = Costs & { readonly sorting?: number };
export type CostTerm = keyof AllCosts;

/** The terms that any of these has. */
export const termsOf = (...costs: readonly AllCosts[]): CostTerm[] =>
  costs.some(({ sorting }) => sorting !== undefined) ? [...COST_TERMS, "sorting"] : [...COST_TERMS];

export interface Measures {
  /** Long-run cost per hour, stops included. */
  readonly costRate: number;
  /** The share of time that the line runs. */
  readonly availability: number;
  /** The share of units made that are good: the paper's "effective production rate". */
  readonly goodFraction: number;
  /** Mean running hours from the first shift to the end of its cycle. */
  readonly timeToSignal: number;
}

/** One cycle's accounts. Costs and times are for the whole cycle. */
export interface Ledger extends Measures {
  readonly costs: AllCosts;
  /** The hours that the line stands for each activity. */
  readonly stops: Pick<Costs, "inspection" | "falseAlarms" | "trueAlarm" | "restoration" | "minimalRepair">;
  /** E[CC] */
  readonly cycleCost: number;
  /** E[CT] */
  readonly cycleTime: number;
}

export function accountant(scenario: Scenario): (cycle: Cycle, sampleSize: number) => Ledger {
  const { machines, inspection, falseAlarm, trueAlarm, unitCosts, containment } = scenario;
  const unitsPerHour = lineRate(scenario);

  const setup = setupOf(scenario);
  const caught = 1 - (inspection.missRate ?? 0);

  return (cycle, sampleSize) => {
    const inspected = cycle.samples * sampleSize;
    const falseSearches = cycle.falseAlarms * machines.length;
    const trueSearches = cycle.trueAlarms * machines.length;
    const sortedOut = containment ? caught * (cycle.heldBadUnits! - cycle.caughtAtAlarm!) : 0;
    const sorting = containment ? containment.sortingCost * cycle.heldUnits! : 0;
    const stops = {
      inspection: inspected * standing(inspection) + cycle.samples * standing(setup), // (10)
      falseAlarms: falseSearches * standing(falseAlarm), // (12)
      trueAlarm: trueSearches * standing(trueAlarm), // (14)
      restoration: 0,
      minimalRepair: 0,
    };
    const costs = {
      inspection: inspected * inspection.time * inspection.costRate + cycle.samples * setup.time * setup.costRate, // (11)
      falseAlarms: falseSearches * falseAlarm.time * falseAlarm.costRate, // (13)
      trueAlarm: trueSearches * trueAlarm.time * trueAlarm.costRate, // (15)
      restoration: 0,
      minimalRepair: 0,
      lostProduction: 0,
      rejectedUnits: unitCosts.rejected * (cycle.rejectedUnits + sortedOut), // (23)
      shippedUnits: unitCosts.shipped * (cycle.badUnits - caught * cycle.badUnitsSampled - sortedOut), // (24)
    };
    let downtime = stops.inspection + stops.falseAlarms + stops.trueAlarm;
    for (let m = 0; m < machines.length; m++) {
      const { correctiveRestoration, preventiveRestoration, minimalRepair } = machines[m];
      const corrective = cycle.correctiveRestorations[m] * correctiveRestoration.time;
      const preventive = cycle.preventiveRestorations[m] * preventiveRestoration.time;
      const repairing = cycle.minimalRepairs[m] * minimalRepair.time;
      costs.restoration += corrective * correctiveRestoration.costRate; // (16)
      costs.restoration += preventive * preventiveRestoration.costRate;
      stops.restoration += corrective + preventive; // (17)
      stops.minimalRepair += repairing; // (19)
      costs.minimalRepair += repairing * minimalRepair.costRate; // (20)
      downtime = downtime + corrective + preventive + repairing;
    }
    costs.lostProduction = unitCosts.lostProduction * unitsPerHour * downtime; // (21)
    const cycleCost = // (25)
      costs.inspection +
      costs.falseAlarms +
      costs.trueAlarm +
      costs.restoration +
      costs.minimalRepair +
      costs.lostProduction +
      costs.rejectedUnits +
      costs.shippedUnits +
      sorting;
    const cycleTime = cycle.runTime + downtime; // (26)
    return {
      costRate: cycleCost / cycleTime, // (27)
      availability: cycle.runTime / cycleTime, // (28)
      goodFraction: 1 - cycle.badUnits / (unitsPerHour * cycle.runTime), // (29)
      timeToSignal: cycle.timeToSignal,
      costs: containment ? Object.assign(costs, { sorting }) : costs,
      stops,
      cycleCost,
      cycleTime,
    };
  };
}
