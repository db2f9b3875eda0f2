import type { Scenario } from "../scenario/types";
import { sum } from "../common/lists";
import type { Measures } from "./accounts";
import { proportionsNonconformingOf } from "./cycle";
import { lineRate } from "./shift-times";

/**
 * The long run of a line that is never inspected and never restored, so that every machine that can shift has shifted.
 * A machine that wears ends up always under repair, and the one that wears fastest sets the cost.
 */
export function neverRestored(scenario: Scenario): Omit<Measures, "timeToSignal"> {
  const { machines, unitCosts } = scenario;
  const productionRate = lineRate(scenario);
  const worst = proportionsNonconformingOf(machines, machines).at(-1)!;
  const repaired = machines.filter(({ minimalRepair }) => minimalRepair.time > 0);
  const steepest = Math.max(1, ...repaired.map(({ failure }) => failure.shape));
  const leading = repaired.filter(({ failure }) => failure.shape === steepest);
  // `hours` are each machine's hours of repair per running hour. For machines that wear, they are only in proportion to
  // that.
  const unit = steepest > 1 ? Math.min(...leading.map(({ failure }) => failure.scale)) : 1;
  const hours = leading.map(({ failure, minimalRepair }) => minimalRepair.time * (unit / failure.scale) ** steepest);
  const repairs = sum(
    leading.map(
      ({ minimalRepair }, m) => hours[m] * (minimalRepair.costRate + productionRate * unitCosts.lostProduction),
    ),
  );
  const running = steepest > 1 ? 0 : 1;
  return {
    costRate: (running * unitCosts.shipped * productionRate * worst + repairs) / (running + sum(hours)),
    availability: running / (running + sum(hours)),
    goodFraction: 1 - worst,
  };
}
