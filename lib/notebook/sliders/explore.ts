import { type ModelChoice, modelNamed } from "../../core/model/line";
import { SamplingPlanError } from "../../core/common/error";
import { type PlanLike, readPlan } from "../../core/scenario/plan";
import type { Scenario } from "../../core/scenario/types";
import { checkKeys } from "../../core/scenario/validate";
import { type Position, viewOf } from "./view";
import { liveHtml, outputHtml, paragraphsHtml, stillOf } from "../display/output";
import { EXPLORER_STYLES } from "../display/styles";
import { type Bundle, display, inNotebook } from "../display/tslab";

export interface ExploreOptions {
  /** The model to start with: "exact" unless given. */
  readonly model?: ModelChoice;
  /** The plan to start with: the best unless given. */
  readonly plan?: PlanLike;
}

/** `fallback` stands where scripts do not run. */
export const explorerHtml = (position: Position, fallback: string): string =>
  outputHtml(liveHtml("explorer", position, fallback), "sp-wide", EXPLORER_STYLES);

export function explorerBundle(scenario: Scenario, options: ExploreOptions = {}): Bundle {
  checkKeys("options", options, ["model", "plan"]);
  const position: Position = {
    scenario,
    model: modelNamed(options.model),
    plan: options.plan && readPlan(options.plan),
  };
  const { text, figures } = viewOf(position);
  const still = figures.length > 0 ? stillOf(figures[1] ?? figures[0]) : { bundle: {}, html: "" };
  const fallback = `${paragraphsHtml(text)}${still.html}<p class="sp-note">For the sliders, run this cell in <code>sampling-plan lab</code>, or open the exported page.</p>`;
  return {
    "text/plain": [...text, "[Explorer: sliders for the line, its limits and its plan]"].join("\n"),
    "text/html": explorerHtml(position, fallback),
    ...still.bundle,
  };
}

/** Shows sliders for the line, its limits and its plan. They run the library in the browser, and need no kernel. */
export function explore(scenario: Scenario, options?: ExploreOptions): void {
  if (!inNotebook())
    throw new SamplingPlanError("explore needs a notebook to draw in; start one with `sampling-plan lab`.");
  display(explorerBundle(scenario, options));
}
