import type { ModelName } from "../model/line";
import { SamplingPlanError } from "../scenario/error";
import type { Plan, Scenario } from "../scenario/types";
import { checkKeys } from "../scenario/validate";
import { type Position, viewOf } from "./view";
import { liveHtml, outputHtml, paragraphsHtml, stillHtml } from "../display/output";
import { EXPLORER_STYLES } from "../display/styles";
import { display, inNotebook } from "../display/tslab";

export interface ExploreOptions {
  /** The model to start with: "exact" unless given. */
  readonly model?: ModelName;
  /** The plan to start with: the best unless given. */
  readonly plan?: Plan;
}

export function explorerHtml(scenario: Scenario, options: ExploreOptions = {}): string {
  checkKeys("options", options, ["model", "plan"]);
  const position: Position = { scenario, model: options.model ?? "exact", plan: options.plan };
  const { text, figures } = viewOf(position);
  const fallback =
    paragraphsHtml(text) +
    figures.slice(1, 2).map(stillHtml).join("") +
    '<p class="sp-note">Run this cell, or open the exported page, for the sliders.</p>';
  return outputHtml(liveHtml("explorer", position, fallback), "sp-wide", EXPLORER_STYLES);
}

/** Shows sliders for the line, its limits and its plan. They run the library in the browser, and need no kernel. */
export function explore(scenario: Scenario, options?: ExploreOptions): void {
  if (!inNotebook())
    throw new SamplingPlanError("explore needs a notebook to draw in; start one with `sampling-plan lab`.");
  display({
    "text/html": explorerHtml(scenario, options),
    "text/plain": "[Explorer: sliders for the line, its limits and its plan]",
  });
}
