import { availableParallelism } from "node:os";
import { type ModelChoice, modelFor } from "../core/model/line";
import { OPTIMIZE_KEYS, settingsOf } from "../core/optimizer/optimize";
import { type PlanLike, readDecisions } from "../core/scenario/plan";
import type { Scenario } from "../core/scenario/types";
import { checkInteger, checkKeys, validateScenario } from "../core/scenario/validate";
import { type Grid, readCases } from "./cases";
import { type Watch, withProgress } from "./progress";
import type { Row, RowOptions } from "./rows";
import { shareOut, type Work } from "./threads";

export interface SweepOptions extends Omit<RowOptions, "model">, Watch {
  /** One model, or a list of them to sweep as well. */
  readonly model?: ModelChoice | readonly ModelChoice[];
  /** Decisions to hold. One that is swept takes the swept values instead. */
  readonly plan?: PlanLike;
  /** The most threads to use, this one included: one for each core unless given. A short sweep starts none. */
  readonly workers?: number;
}

/**
 * A row for every combination of a grid, or for each case in a list. Parameters, `model`, N, r and h can all be swept.
 * Decisions that are neither swept nor in `plan` are optimised; with none left, the plan is just priced.
 * @example await sweep(line, { "limits.maxTimeToSignal": [1, 2, "180 min"], N: [5, 10] })
 * @example await sweep(line, [{ C_FA: 50, C_TA: 50 }, { C_FA: 100, C_TA: 100 }])
 */
export async function sweep(
  scenario: Scenario,
  cases: Grid | readonly Grid[],
  sweepOptions: SweepOptions = {},
): Promise<Row[]> {
  checkKeys("options", sweepOptions, [...OPTIMIZE_KEYS, "plan", "details", "workers", "signal", "onProgress"]);
  const {
    workers = availableParallelism(),
    signal,
    onProgress,
    plan: held = {},
    model,
    details,
    ...rest
  } = sweepOptions;
  const models = Array.isArray(model) ? model : undefined;
  const options = { ...rest, model: modelFor(validateScenario(scenario), models ? undefined : model) };
  settingsOf(options);
  checkInteger("workers", workers, 1, 1024);
  const plan = readDecisions(held);
  const { roles, count, slice } = readCases(scenario, cases, models);

  const rows = new Array<Row>(count);
  const base = structuredClone(scenario); // The caller may change theirs while this runs.
  const work: Work = {
    total: count,
    share: (from, to) => ({ scenario: base, roles, options: { ...options, details }, plan, points: slice(from, to) }),
    keep: (from, solved) => solved.forEach((row, i) => (rows[from + i] = Object.freeze(row))),
  };
  await withProgress("Sweep", count, { signal, onProgress }, (job) => shareOut(work, workers, job));
  return rows;
}
