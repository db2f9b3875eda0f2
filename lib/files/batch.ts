// Solves each variant in a batch sheet, as a sweep solves its cases.

import { parseFormula } from "../analysis/formulas";
import { checkFollowed } from "../analysis/ignored-inputs";
import { type Watch, withProgress } from "../analysis/progress";
import { type Outcome, type Row, type RowOptions, solveRow } from "../analysis/rows";
import { checkWorkers, shareOut, type Work } from "../analysis/threads";
import { throwProblems } from "../core/common/error";
import { finish } from "../core/common/long-work";
import { decisionNamesOf, isEdited } from "../core/model/edits/edited-model";
import { checkModel } from "../core/model/line";
import { GOAL_KEYS, splitGoal } from "../core/optimizer/goal";
import { OPTIMIZE_KEYS, settingsOf } from "../core/optimizer/optimize";
import type { Scenario } from "../core/scenario/types";
import { checkKeys, validateScenario } from "../core/scenario/validate";
import { readBatchSheet } from "./batch-sheet";

/** The options of `batch`. They include those of `optimize`. */
interface BatchOptions extends RowOptions, Watch {
  /** The most threads to use, this one included. The default is one for each core; a short sheet starts none. */
  readonly workers?: number;
}

/**
 * The best plan for each row of a batch sheet. A bad or infeasible row says so in its result, and the rest still run.
 * @example await batch(line, "data/variants.csv");
 */
export async function batch(scenario: Scenario, path: string, batchOptions: BatchOptions = {}): Promise<Row[]> {
  checkKeys("options", batchOptions, [...OPTIMIZE_KEYS, ...GOAL_KEYS, "details", "workers", "signal", "onProgress"]);
  const { signal, onProgress, details, workers, ...rest } = batchOptions;
  const [goal, search] = splitGoal(rest, parseFormula);
  settingsOf(search);
  checkWorkers(workers);
  const { model } = search;
  checkModel(validateScenario(scenario), model);
  const { targets, variants } = await readBatchSheet(path, scenario);
  checkFollowed(scenario, targets, [model], goal);

  const options = { ...search, goal, details };
  const rows = new Array<Row>(variants.length);
  const unchanged = Object.fromEntries(Object.keys(targets).map((name) => [name, null]));
  function keep(i: number, outcome: Outcome): void {
    const inputs = { variant: variants[i].name, ...unchanged, ...variants[i].changes };
    const row: Record<string, unknown> = { ...inputs, ...outcome, ...inputs };
    // Every variant has the same model, so a batch has no column for it. But `vary` needs it to pass over that model's decisions.
    if (decisionNamesOf(model).length === 0) delete row.model;
    rows[i] = Object.freeze(row as Row);
  }
  const readable: number[] = [];
  for (const [i, { number, problems }] of variants.entries()) {
    if (problems.length === 0) readable.push(i);
    else keep(i, finish(solveRow(scenario, () => (throwProblems(`Row ${number}`, problems), scenario), options)));
  }
  const edited = new Map(isEdited(model) ? [[model.name, model]] : []);
  const work: Work = {
    total: readable.length,
    share: (from, to) => ({
      scenario,
      roles: targets,
      edited,
      options: { ...options, model: model && String(model) },
      plan: {},
      points: readable.slice(from, to).map((i) => variants[i].changes),
    }),
    keep: (from, solved) => solved.forEach((row, k) => keep(readable[from + k], row)),
  };
  await withProgress("Variants", variants.length, { signal, onProgress }, async (job) => {
    await job.advance(variants.length - readable.length);
    await shareOut(work, workers, job);
  });
  return rows;
}
