// What it means that a plan is practical, and what would be cheaper outside that range.

import { PRICED_ON } from "../../core/model/evaluate";
import type { Design } from "../../core/optimizer/optimize";
import { meanTimeToShift, SCREENING_SHARE, shareInspectedBy } from "../../core/optimizer/practical";
import { planSymbols } from "./describe-plan";
import { duration, hourly, percent, typed } from "./format";

/** A saving under this fraction of the cost is not worth a reader's attention. */
const SLIGHT = 1e-3;

/** The definition of a practical plan, with the line's own time to a shift if that is known. */
export function describePracticalRange({ best }: Design): string {
  const scenario = best && PRICED_ON.get(best)?.line.scenario;
  const time = scenario ? `, which is ${duration(meanTimeToShift(scenario))}` : "";
  return `A practical plan inspects at most a fifth of the units, and its interval is at most the mean time to a shift${time}.`;
}

/**
 * Says what the optimum gains over the best practical plan, and how. `formatSaving` turns a cost per hour into words.
 * The optimum is named only if someone could follow it.
 */
export function describeCheaperStill(design: Design, formatSaving?: (costRate: number) => string): string {
  const { cappedBy, currency, objective, objectiveName } = design;
  const [best, practical] = [design.best!, design.practicalSearch!.best!];
  if (objectiveName) return `Outside that range, the ${objectiveName} found is ${typed(objective!, 6)}.`;
  const saving = practical.costRate - best.costRate;
  if (saving <= SLIGHT * Math.abs(practical.costRate))
    return cappedBy === "maxSampleSize" && !design.practicalSearch!.cappedBy
      ? "Inspecting far more of the units may be cheaper still."
      : "No other plan was found that costs noticeably less.";
  const less = formatSaving?.(saving) ?? hourly(saving, currency);
  const scenario = PRICED_ON.get(best)?.line.scenario;
  if (!scenario) return `A plan outside that range would be cheaper still, by about ${less}.`;
  const share = shareInspectedBy(best.plan, scenario);
  const isRare = best.plan.interval > meanTimeToShift(scenario);
  const symbols = formatSaving || cappedBy || (isRare && share > SCREENING_SHARE) ? "" : ` (${planSymbols(best)})`;
  if (share > SCREENING_SHARE)
    return `Inspecting ${share > 0.5 ? "most units" : `${percent(share)} of the units`}${symbols} would be cheaper still, by about ${less}. So consider screening every unit, which this model does not price.`;
  const unseen = cappedBy === "interval" ? "almost for ever" : `for ${duration(best.timeToSignal)} on average`;
  return `Sampling more rarely${symbols} would be cheaper still, by about ${less}. A shift would then go unseen ${unseen}.`;
}
