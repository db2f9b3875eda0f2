import { availableParallelism } from "node:os";
import { checkModelFits } from "../model/line";
import { refuse } from "../scenario/error";
import type { Scenario } from "../scenario/types";
import { checkInteger, checkKeys, isRecord, validateScenario } from "../scenario/validate";
import { findTargets, readValue, type Value } from "../scenario/vary";
import { OPTIMIZE_KEYS, type OptimizeOptions, settingsOf } from "../optimizer/optimize";
import { type Watch, withProgress } from "./progress";
import type { Row } from "./rows";
import { shareOut, type Work } from "./threads";

export type Axes = Readonly<Record<string, readonly Value[]>>;

export interface SweepOptions extends OptimizeOptions, Watch {
  /** The most threads to use, this one included: one for each core unless given. A short sweep starts none. */
  readonly workers?: number;
}

const MAX_ROWS = 1_000_000;

/**
 * The best plan for every combination of the given values. The last parameter changes fastest.
 * @example await sweep(line, { "limits.maxTimeToSignal": [1, 2, "180 min"] })
 */
export async function sweep(scenario: Scenario, axes: Axes, sweepOptions: SweepOptions = {}): Promise<Row[]> {
  checkKeys("options", sweepOptions, [...OPTIMIZE_KEYS, "workers", "signal", "onProgress"]);
  const { workers = availableParallelism(), signal, onProgress, ...options } = sweepOptions;
  settingsOf(options);
  checkModelFits(validateScenario(scenario), options.model);
  checkInteger("workers", workers, 1, 1024);
  const names = isRecord(axes) ? Object.keys(axes) : [];
  if (names.length === 0) refuse("The sweep", axes, 'an object such as { "limits.maxTimeToSignal": [1, 2, 3] }');
  const targets = findTargets(names, scenario);
  for (const name of names)
    if (!Array.isArray(axes[name]) || axes[name].length === 0) refuse(name, axes[name], "a list of values");
  const total = names.reduce((count, name) => count * axes[name].length, 1);
  checkInteger("The sweep's number of rows", total, 1, MAX_ROWS);
  const values = names.map((name, i) => Array.from(axes[name], (value) => readValue(name, targets[i].field, value)));

  const strides = values.map((_, i) => values.slice(i + 1).reduce((count, list) => count * list.length, 1));
  const pointAt = (row: number): (number | undefined)[] =>
    values.map((list, i) => list[Math.floor(row / strides[i]) % list.length]);
  const rows = new Array<Row>(total);
  const base = structuredClone(scenario); // The caller may change theirs while this runs.
  const work: Work = {
    total,
    share: (from, to) => ({
      scenario: base,
      targets,
      options,
      points: Array.from({ length: to - from }, (_, i) => pointAt(from + i)),
    }),
    keep: (from, outcomes) =>
      outcomes.forEach((outcome, i) => {
        const changes = Object.fromEntries(pointAt(from + i).map((value, k) => [names[k], value ?? null]));
        rows[from + i] = Object.freeze(Object.assign(changes, outcome));
      }),
  };
  await withProgress("Sweep", total, { signal, onProgress }, (job) => shareOut(work, workers, job));
  return rows;
}
