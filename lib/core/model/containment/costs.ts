// What containment adds to a cycle's accounts. The paper has no such cost.

import type { Scenario } from "../../scenario/types";
import type { Ledger } from "../accounts";
import type { Cycle } from "../cycle";

/** What containment costs for each held unit, and how much more for a nonconforming one that no sample has caught. */
export interface SortingCosts {
  readonly perUnit: number;
  readonly perBadUnit: number;
}

/** The costs of sorting, or `undefined` on a line without containment. */
export const sortingCosts = ({ containment, inspection, unitCosts }: Scenario): SortingCosts | undefined =>
  containment && {
    perUnit: containment.sortingCost,
    perBadUnit: (1 - (inspection.missRate ?? 0)) * (unitCosts.rejected - unitCosts.shipped),
  };

/** A cycle's accounts with its held units sorted. The nonconforming ones that are found are rejected instead of shipped. */
export function withSorting({ containment, inspection, unitCosts }: Scenario, cycle: Cycle, ledger: Ledger): Ledger {
  const found = (1 - (inspection.missRate ?? 0)) * (cycle.heldBadUnits! - cycle.caughtAtAlarm!);
  const costs = {
    ...ledger.costs,
    rejectedUnits: ledger.costs.rejectedUnits + unitCosts.rejected * found,
    shippedUnits: ledger.costs.shippedUnits - unitCosts.shipped * found,
    sorting: containment!.sortingCost * cycle.heldUnits!,
  };
  const cycleCost = ledger.cycleCost + (unitCosts.rejected - unitCosts.shipped) * found + costs.sorting;
  return { ...ledger, costRate: cycleCost / ledger.cycleTime, costs, cycleCost };
}
