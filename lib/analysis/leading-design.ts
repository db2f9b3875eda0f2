// Which of a design's plans a reader is told to follow: its optimum, or the best practical plan.

import type { Design, Solution } from "../core/optimizer/optimize";
import type { Caution } from "../core/optimizer/verdict";
import { inspects } from "../core/scenario/plan";
import type { Plan } from "../core/scenario/types";

/** Whether a search's result carries a caution of this kind. */
export const hasCaution = ({ cautions }: Pick<Solution, "cautions">, wanted: Caution["kind"]): boolean =>
  cautions.some(({ kind }) => kind === wanted);

/**
 * Whether the best practical plan hardly ever alarms, and still beats not inspecting. Such a plan pays only by sorting out
 * the bad units in its samples.
 */
export const onlySorts = (search: Solution): boolean =>
  !!search.practicalOnly &&
  search.cappedBy === "interval" &&
  !!search.withoutInspection &&
  !hasCaution(search, "noInspection");

/** Whether the best practical plan is itself neglect in disguise: its samples are not known to be worth taking. */
const isNeglect = (plan: Plan, search: Solution): boolean =>
  (inspects(plan) && hasCaution(search, "noInspection")) || (search.cappedBy === "interval" && !onlySorts(search));

/**
 * The design that words and pages lead with. If the optimum is not practical, or was not reached, that is the outcome of the
 * practical search. Not inspecting disguises nothing, so it stays in the lead where it really is cheapest.
 */
export function leadingDesign(design: Design): Design {
  const { best, practicalSearch, limits, assumed, remedies, conflicts, currency, routineCheck } = design;
  if (!practicalSearch?.best || isNeglect(practicalSearch.best.plan, practicalSearch)) return design;
  if (!inspects(best!.plan) || hasCaution(design, "noInspection")) return design;
  const known = { ...(currency && { currency }), ...(routineCheck && { routineCheck }) };
  return { ...practicalSearch, limits, assumed, remedies, conflicts, ...known };
}
