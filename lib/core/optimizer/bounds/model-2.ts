// The linear relaxation for the paper's Model 2. That model drops the cycles in which both machines shift, so a loose rule
// is left with almost no restorations or repairs to pay for. But it is then left with little running time too. Its
// running time is its time to signal, plus a fixed time before the shift for each cycle that it keeps. So, under the
// limit on ATS, a long running time means that many cycles were kept, and each of those is restored and repaired.

import type { OrderBounds } from "../../model/cycle";
import type { BoundedNode, CornerCycles } from "./corner-cycles";
import { chargeSamples, relaxationBound } from "./relaxation-bound";
import type { Best, RelaxedCycle } from "./relaxed-cycle";

/** Measures at least as good as those of any plan in a node of Model 2. */
export function boundForModel2(
  node: BoundedNode,
  corners: CornerCycles,
  relaxed: RelaxedCycle,
  orders: readonly OrderBounds[],
): Best {
  const { latestSignal, prices } = node.invariants;
  const { least, most, beforeShift } = corners;
  const longest = beforeShift + Math.min(latestSignal, most.timeToSignal);
  // Beyond each of these running times, more cycles of that order must be kept than the loosest rule keeps.
  const kinks = orders.map(
    (order, m) => longest - order.beforeShift * (most.correctiveRestorations[m] - least.correctiveRestorations[m]),
  );
  function charge(runTime: number): void {
    chargeSamples(node, corners, relaxed, runTime);
    for (let m = 0; m < 2; m++) {
      const further = (Math.min(runTime, longest) - kinks[m]) / orders[m].beforeShift;
      if (further <= 0) continue;
      // An activity that lowers the objective is already charged at its most, so it gets no further count.
      relaxed.addActivity(prices.machines[m].corrective, further, 0);
      relaxed.addActivity(prices.machines[1 - m].preventive, further, 0);
      for (let k = 0; k < 2; k++)
        relaxed.addActivity(prices.machines[k].repair, further * orders[m].leastRepairs[k], 0);
    }
  }
  return relaxationBound(node, corners, relaxed, charge, kinks);
}
