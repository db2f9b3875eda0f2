import { decisionNamesOf } from "../core/model/edits/edited-model";
import type { ModelChoice } from "../core/model/line";
import { GOAL_KEYS, splitGoal } from "../core/optimizer/goal";
import { OPTIMIZE_KEYS } from "../core/optimizer/optimize";
import type { PlanInput, PlanRow, PlanWithNumbers } from "../core/scenario/plan";
import type { Scenario } from "../core/scenario/types";
import { checkKeys } from "../core/scenario/validate";
import type { CasesInput } from "./cases";
import { parseFormula } from "./formulas";
import { checkFollowed } from "./ignored-inputs";
import { type Watch, withProgress } from "./progress";
import { readSweep } from "./read-sweep";
import { doubtsIn, type Row, type RowOptions } from "./rows";
import { DECIDED_ON, SWEPT_ON } from "./tabular";
import { warn } from "./warnings";
import { checkWorkers, shareOut, type Work } from "./threads";

/** The options of `sweep`. They include those of `optimize`. */
export interface SweepOptions extends Omit<RowOptions, "model">, Watch {
  /** One model, or a list of them to sweep as well. The default is "exact". */
  readonly model?: ModelChoice | readonly ModelChoice[];
  /** Decisions to hold, and numbers or decisions of an edited model. One that is swept takes the swept values instead. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- A program may read `options.plan?.N` whichever form it has.
  readonly plan?: Exclude<PlanWithNumbers, PlanRow> | (PlanRow & { readonly [Key in keyof PlanInput]?: any });
  /** The most threads to use, this one included. The default is one for each core; a short sweep starts none. */
  readonly workers?: number;
}

/**
 * A row for every combination of a grid, or for each case in a list. Parameters, `model`, N, r, h and a model's own decisions can all be swept.
 * Decisions that are neither swept nor in `plan` are optimised; if none is left, the plan is just priced.
 * @example await sweep(line, { "limits.maxTimeToSignal": [1, 2, "180 min"], N: [5, 10] })
 * @example await sweep(line, [{ C_FA: 50, C_TA: 50 }, { C_FA: 100, C_TA: 100 }])
 */
export async function sweep(scenario: Scenario, cases: CasesInput, sweepOptions: SweepOptions = {}): Promise<Row[]> {
  checkKeys("options", sweepOptions, [
    ...OPTIMIZE_KEYS,
    ...GOAL_KEYS,
    "plan",
    "details",
    "workers",
    "signal",
    "onProgress",
  ]);
  const { workers, signal, onProgress, ...rest } = sweepOptions;
  const [goal, settings] = splitGoal(rest, parseFormula);
  checkWorkers(workers);
  const [{ count, varied, slice }, shared] = readSweep(scenario, cases, { ...settings, goal });
  for (const { inputs, models } of varied) checkFollowed(scenario, inputs, models, goal, true);

  const rows = new Array<Row>(count);
  const work: Work = {
    total: count,
    share: (from, to) => ({ ...shared, points: slice(from, to) }),
    keep: (from, solved) => solved.forEach((row, i) => (rows[from + i] = Object.freeze(row))),
  };
  await withProgress("Sweep", count, { signal, onProgress }, (job) => shareOut(work, workers, job));
  for (const { count, message } of doubtsIn(rows)) warn(`See the message in ${count} of the rows. ${message}`);
  SWEPT_ON.set(rows, shared.scenario);
  DECIDED_ON.set(shared.scenario, [...new Set([...shared.edited.values()].flatMap(decisionNamesOf))]);
  return rows;
}
