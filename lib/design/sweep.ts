import { once } from "node:events";
import { availableParallelism } from "node:os";
import { checkModelFits } from "../model/line";
import { refuse } from "../scenario/error";
import type { Scenario } from "../scenario/types";
import { checkInteger, checkKeys, isRecord, validateScenario } from "../scenario/validate";
import { findTargets, readValue, type Value } from "../scenario/vary";
import { OPTIMIZE_KEYS, type OptimizeOptions, settingsOf } from "./optimize";
import { type Job, type Watch, withProgress } from "./progress";
import type { Outcome, Row } from "./rows";
import { type Share, solveShare } from "./sweep-worker";

export type Axes = Readonly<Record<string, readonly Value[]>>;

export interface SweepOptions extends OptimizeOptions, Watch {
  /** The most threads to use: one for each core unless given. A short sweep starts none. */
  readonly workers?: number;
}

export const MAX_ROWS = 1_000_000;
/** Rows are timed for this long, and a pool is started if the rest look like taking over `WORTH_A_POOL_MS`. */
const TRIAL_MS = 250;
const WORTH_A_POOL_MS = 2000;
/** Each message to a worker carries about this much work. */
const SHARE_MS = 100;

interface Work {
  readonly total: number;
  share(from: number, to: number): Share;
  keep(from: number, outcomes: readonly Outcome[]): void;
}

async function runInPool(work: Work, from: number, rowsPerShare: number, workers: number, job: Job): Promise<void> {
  const { Piscina } = require("piscina") as typeof import("piscina");
  const pool = new Piscina<Share, Outcome[]>({
    filename: require.resolve("./sweep-worker"),
    name: "solveShare",
    minThreads: workers,
    maxThreads: workers,
  });
  let next = from;
  async function feed(): Promise<void> {
    while (next < work.total) {
      const start = next;
      next = Math.min(work.total, next + rowsPerShare);
      const outcomes = await pool.run(work.share(start, next));
      work.keep(start, outcomes);
      await job.advance(outcomes.length);
    }
  }
  try {
    // Two shares in hand for each worker keep it busy, and the rest are not built until they are due.
    await Promise.race([Promise.all(Array.from({ length: 2 * workers }, feed)), once(job.signal, "abort")]);
    job.signal.throwIfAborted();
  } finally {
    next = work.total;
    await pool.destroy();
  }
}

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
      names,
      options,
      points: Array.from({ length: to - from }, (_, i) => pointAt(from + i)),
    }),
    keep: (from, outcomes) =>
      outcomes.forEach((outcome, i) => {
        const changes = Object.fromEntries(pointAt(from + i).map((value, k) => [names[k], value ?? null]));
        rows[from + i] = Object.freeze(Object.assign(changes, outcome));
      }),
  };

  return withProgress("Sweep", total, { signal, onProgress }, async (job) => {
    const started = performance.now();
    for (let done = 0; done < total; done++) {
      const elapsed = performance.now() - started;
      const perRow = elapsed / done;
      if (Math.min(workers, total - done) > 1 && elapsed > TRIAL_MS && perRow * (total - done) > WORTH_A_POOL_MS) {
        await runInPool(work, done, Math.ceil(SHARE_MS / perRow), Math.min(workers, total - done), job);
        break;
      }
      work.keep(done, solveShare(work.share(done, done + 1), targets));
      await job.advance(1);
    }
    return rows;
  });
}
