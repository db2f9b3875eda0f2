// Whether a machine's shifts are too few to tell what they do.

import { optimize } from "../../analysis/hosted";
import { vary } from "../../analysis/vary";
import type { Scenario } from "../../core/scenario/types";
import { type Estimate, PATHS } from "./findings";
import { aboutHours, percent } from "./words";

const ENOUGH = 30;

const hasPlan = (scenario: Scenario): boolean => {
  const { status, cautions } = optimize(scenario);
  return status === "optimal" && cautions.every(({ kind }) => kind === "standing");
};

/**
 * A message for each shifted proportion that may be no higher than the in-control one, or whose uncertainty decides
 * whether sampling works at all. If `decides` is true, the line has no sampling plan as estimated, and has one at the
 * intervals' upper ends.
 */
export function impreciseProportions(
  scenario: Scenario,
  estimates: readonly Estimate[],
  hours: number,
): { decides: boolean; reasons: Map<string, string> } {
  const proportions = scenario.machines.flatMap(({ name, nonconforming }) =>
    estimates
      .filter(({ path }) => path === `machines.${name}.${PATHS.shifted}`)
      .map((each) => ({ ...each, name, isUnclear: each.low <= nonconforming.inControl })),
  );
  const few = proportions.filter(({ count, low, high }) => count < ENOUGH && high > 3 * low);
  const decides =
    few.length > 0 &&
    !hasPlan(scenario) &&
    hasPlan(vary(scenario, Object.fromEntries(few.map(({ path, high }) => [path, high]))));
  const unclear = proportions.filter(({ isUnclear }) => isUnclear);
  const loose = !decides
    ? unclear
    : few.some(({ isUnclear }) => isUnclear)
      ? few.filter(({ isUnclear }) => isUnclear)
      : few;
  return {
    decides,
    reasons: new Map(
      loose.map(({ path, name, count, low, high }) => [
        path,
        count >= ENOUGH
          ? `the samples do not show that “${name}” makes more bad units once it has shifted`
          : `there are too few shifts to tell what “${name}” spoils once it has shifted: after ${count}, it may be anything from ${percent(low)} to ${percent(high)}. About ${aboutHours(hours * (ENOUGH / count - 1))} more would do`,
      ]),
    ),
  };
}
