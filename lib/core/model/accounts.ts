// The optimiser's fast path from a cycle's expected counts to its costs and measures, by equations (10) to (29). The
// long-run cost rate is a cycle's expected cost over its expected length, by the renewal-reward theorem.

import type { Scenario } from "../scenario/types";
import type { Cycle } from "./cycle";
import { setupOf, downtimeOf } from "./inspection";
import { lineRate } from "./shift-times";

/** The eight terms of a cycle's cost, equation (25). In an `Evaluation` each is per hour. */
export interface Costs {
  /** E[S_c], equation (11). */
  readonly inspection: number;
  /** E[FA_c], equation (13). */
  readonly falseAlarms: number;
  /** TA_c, equation (15). */
  readonly trueAlarm: number;
  /** E[RC], equation (16). */
  readonly restoration: number;
  /** E[MR_c], equation (20). */
  readonly minimalRepair: number;
  /** E[LP_c], equation (21). */
  readonly lostProduction: number;
  /** E[CRJ], equation (23). */
  readonly rejectedUnits: number;
  /** E[CNC], equation (24): the cost of nonconforming units that reach the customer. */
  readonly shippedUnits: number;
}

/** The paper's name for each cost term, in the order of equation (25). */
export const COST_SYMBOLS: Readonly<Record<keyof Costs, string>> = {
  inspection: "Sc",
  falseAlarms: "FAc",
  trueAlarm: "TAc",
  restoration: "RC",
  minimalRepair: "MRc",
  lostProduction: "LPc",
  rejectedUnits: "CRJ",
  shippedUnits: "CNC",
};
/** The names of the cost terms. */
export const COST_TERMS = Object.keys(COST_SYMBOLS) as readonly (keyof Costs)[];

/** The cost terms, with that of a line with containment, and with what an edit of CC or LRCR adds to the named terms. */
export type AllCosts = Costs & { readonly sorting?: number; readonly other?: number };
/** The name of a cost term. */
export type CostTerm = keyof AllCosts;

/** The names of the cost terms that any of these costs has. */
export const termsOf = (...costs: readonly AllCosts[]): CostTerm[] => [
  ...COST_TERMS,
  ...(["sorting", "other"] as const).filter((term) => costs.some((each) => term in each)),
];

/** The objective of problem (27), and the three measures that its constraints limit. */
export interface Measures {
  /** LRCR, equation (27): the long-run cost per hour, downtime included. */
  readonly costRate: number;
  /** AV, equation (28): the fraction of time that the line runs, from 0 to 1. */
  readonly availability: number;
  /** PR_eff, equation (29): the effective production rate, which is the fraction of units made that conform. */
  readonly goodFraction: number;
  /** ATS, equation (30): the mean running hours from the first shift to the end of its cycle. */
  readonly timeToSignal: number;
}

/** One cycle's accounts. Costs and times are for the whole cycle. */
export interface Ledger extends Measures {
  readonly costs: AllCosts;
  /** The hours of downtime that each activity causes. */
  readonly stops: Pick<Costs, "inspection" | "falseAlarms" | "trueAlarm" | "restoration" | "minimalRepair">;
  /** E[CC], the expected cost of a cycle. */
  readonly cycleCost: number;
  /** E[CT], the expected length of a cycle in hours, downtime included. */
  readonly cycleTime: number;
}

/** Gives the function that turns a line's cycles into accounts. */
export function accountant(scenario: Scenario): (cycle: Cycle, sampleSize: number) => Ledger {
  const { machines, inspection, falseAlarm, trueAlarm, unitCosts } = scenario;
  const unitsPerHour = lineRate(scenario);

  const setup = setupOf(scenario);
  const caught = 1 - (inspection.missRate ?? 0);

  return (cycle, sampleSize) => {
    const inspected = cycle.samples * sampleSize;
    const falseSearches = cycle.falseAlarms * machines.length;
    const trueSearches = cycle.trueAlarms * machines.length;
    const stops = {
      inspection: inspected * downtimeOf(inspection) + cycle.samples * downtimeOf(setup), // (10)
      falseAlarms: falseSearches * downtimeOf(falseAlarm), // (12)
      trueAlarm: trueSearches * downtimeOf(trueAlarm), // (14)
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
      rejectedUnits: unitCosts.rejected * cycle.rejectedUnits, // (23)
      shippedUnits: unitCosts.shipped * (cycle.badUnits - caught * cycle.badUnitsSampled), // (24)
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
      costs.shippedUnits;
    const cycleTime = cycle.runTime + downtime; // (26)
    return {
      costRate: cycleCost / cycleTime, // (27)
      availability: cycle.runTime / cycleTime, // (28)
      goodFraction: 1 - cycle.badUnits / (unitsPerHour * cycle.runTime), // (29)
      timeToSignal: cycle.timeToSignal,
      costs,
      stops,
      cycleCost,
      cycleTime,
    };
  };
}
