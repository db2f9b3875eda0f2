// Why an answer on the paper's own line is not the one that the paper prints.

import { type Evaluation, PRICED_ON } from "../../core/model/evaluate";
import { type Design, SOLVED_ON } from "../../core/optimizer/optimize";
import { asPublished, paperExample, PUBLISHED_PLAN } from "../../core/scenario/paper-example";
import { getValue, parametersOf } from "../../core/scenario/parameters";
import { DECISIONS } from "../../core/scenario/plan";
import type { Scenario } from "../../core/scenario/types";

const EXACT = "this is the exact model, and the paper's leaves out most repairs";

const isPapersLine = (scenario: Scenario): boolean =>
  scenario.machines.length === 2 &&
  parametersOf(paperExample.machines).every((each) => getValue(scenario, each) === getValue(paperExample, each));

/** A sentence for a search of the paper's own problem under other settings than the paper's. */
export function describeUnlikePaper(design: Design): string[] {
  const { line, settings } = SOLVED_ON.get(design) ?? {};
  if (
    !line ||
    !settings ||
    design.searched ||
    settings.intervalStep ||
    settings.practical ||
    !isPapersLine(line.scenario)
  )
    return [];
  const reason =
    line.modelName === "exact"
      ? EXACT
      : (design.best?.plan.sampleSize ?? Infinity) < asPublished.minSampleSize
        ? "the paper never reports a sample of one"
        : settings.tolerance !== asPublished.tolerance &&
          `the paper lets a limit be missed by ${asPublished.tolerance}`;
  return reason
    ? [`This is not the printed answer, because ${reason}. Pass asPublished for the paper's settings.`]
    : [];
}

/** A sentence for the paper's own plan, if its price or its limits are not as the paper has them. */
export function describeUnlikePrice(priced: Evaluation): string[] {
  const line = PRICED_ON.get(priced)?.line;
  const isPapersPlan = !priced.plan.restoreEvery && DECISIONS.every((key) => priced.plan[key] === PUBLISHED_PLAN[key]);
  if (!line || line.edited || !isPapersPlan || !isPapersLine(line.scenario)) return [];
  if (line.modelName === "exact")
    return [`This is not the printed cost, because ${EXACT}. Pass asPublished for the paper's settings.`];
  return priced.feasible || priced.model !== asPublished.model
    ? []
    : ["The paper rounds h up to three decimals. optimize(paperExample, asPublished) gives it in full."];
}
