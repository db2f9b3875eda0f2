// The command that gives what the explorer shows. A scenario file holds no model, no plan and no option of the search.

import type { Position } from "./view";

/** The command line that prices or searches a saved scenario as the explorer does in this position. */
export function commandFor(position: Position, file: string): string {
  const { model, plan, tolerance, minSampleSize, maxSampleSize, intervalStep, practical } = position;
  const schedule = plan?.restoreEvery ? `, T=${plan.restoreEvery} h` : "";
  const flags = {
    model: model !== "exact" && model,
    tolerance,
    ...(plan
      ? { plan: `"N=${plan.sampleSize}, r=${plan.acceptanceNumber}, h=${plan.interval} h${schedule}"` }
      : {
          "min-sample-size": minSampleSize,
          "max-sample-size": maxSampleSize,
          "interval-step": intervalStep && `"${intervalStep} h"`,
          practical,
        }),
  };
  const words = Object.entries(flags).flatMap(([flag, value]) =>
    value ? `--${flag}${value === true ? "" : ` ${value}`}` : [],
  );
  return ["npx sampling-plan", plan ? "evaluate" : "optimize", file, ...words].join(" ");
}
