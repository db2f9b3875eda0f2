import { isEdited } from "../../core/model/edits/edited-model";
import { modelNamed } from "../../core/model/line";
import type { Goal } from "../../core/optimizer/goal";
import { OPTIMIZE_KEYS, type OptimizeOptions } from "../../core/optimizer/optimize";
import { quote, SamplingPlanError } from "../../core/common/error";
import { type PlanLike, readPlan } from "../../core/scenario/plan";
import type { Scenario } from "../../core/scenario/types";
import { checkKeys } from "../../core/scenario/validate";
import { type Position, viewOf } from "./view";
import { liveHtml, outputHtml, paragraphsHtml, stillOf } from "../display/output";
import { SLIDER_STYLES } from "../display/styles";
import { type Bundle, display, inNotebook } from "../display/tslab";

/** The options of `explore`. They include those of `optimize`, apart from an objective of one's own. */
export interface ExploreOptions extends Omit<OptimizeOptions, keyof Goal> {
  /** The plan to start with. The default is the best plan. */
  readonly plan?: PlanLike;
}

/** The note that stands in for sliders where scripts do not run. */
export const WITHOUT_SCRIPTS =
  '<p class="sp-note">The sliders need this cell and those above it to be run. In <code>sampling-plan lab</code>, choose Run ▸ Run All Cells. The exported page has them too.</p>';

/** Throws unless there is a notebook for this function's sliders. */
export function checkInNotebook(name: string): void {
  if (!inNotebook())
    throw new SamplingPlanError(`${name} needs a notebook to draw in; start one with \`sampling-plan lab\`.`);
}

/** The explorer as HTML. `fallback` is shown where scripts do not run. */
export const explorerHtml = (position: Position, fallback: string): string =>
  outputHtml(liveHtml("explorer", position, fallback), "sp-wide", SLIDER_STYLES);

/** The explorer as a notebook's output. */
export function explorerBundle(scenario: Scenario, options: ExploreOptions = {}): Bundle {
  checkKeys("options", options, [...OPTIMIZE_KEYS, "plan"]);
  if (isEdited(options.model))
    throw new SamplingPlanError(
      `The explorer cannot follow the edits of ${quote(options.model.name)}. Use interact, as in interact(line, { C_LP: [1, 4, 7] }, { model, sliders: ["C_NC"] }).`,
    );
  const position: Position = {
    scenario,
    ...options,
    model: modelNamed(options.model),
    plan: options.plan && readPlan(options.plan),
  };
  const { text, figures } = viewOf(position);
  const still = figures.length > 0 ? stillOf(figures[1] ?? figures[0]) : { bundle: {}, html: "" };
  const fallback = `${paragraphsHtml(text)}${still.html}${WITHOUT_SCRIPTS}`;
  return {
    "text/plain": [...text, "[Explorer: sliders for the line, its limits and its plan]"].join("\n"),
    "text/html": explorerHtml(position, fallback),
    ...still.bundle,
  };
}

/**
 * Shows sliders for the line, its limits and its plan. They run the library in the browser, and need no kernel.
 * @example explore(paperExample, asPublished);
 */
export function explore(scenario: Scenario, options?: ExploreOptions): void {
  checkInNotebook("explore");
  display(explorerBundle(scenario, options));
}
