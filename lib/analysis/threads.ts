// Works through a sweep's rows in this thread, with a pool of workers to help if there are enough of them.
// Each thread compiles the search afresh, which takes over a second, so only a long sweep gains.

import { once } from "node:events";
import { availableParallelism } from "node:os";
import type { Piscina } from "piscina";
import { FormulaError } from "../core/model/edits/formula";
import { formulasOf } from "../core/optimizer/goal";
import { checkInteger } from "../core/scenario/validate";
import type { Job } from "./progress";
import type { Row } from "./rows";
import { type Share, solveShare } from "./sweep-worker";

/** A sweep as the threads see it: `share` cuts a slice, and `keep` stores that slice's rows. */
export interface Work {
  readonly total: number;
  share(from: number, to: number): Share;
  keep(from: number, rows: readonly Row[]): void;
}

/** Rows are timed for this long, and a pool is started if the rest look like taking over `WORTH_A_POOL_MS`. */
const TRIAL_MS = 250;
const WORTH_A_POOL_MS = 2000;
/** Each message to a worker carries about this much work. */
const SHARE_MS = 100;
/** This thread hands out work only when it pauses in its own, so each worker needs some in hand. */
const SHARES_IN_HAND = 3;

function startPool(workers: number): Piscina<Share, Row[] | string> {
  const library = require("piscina") as typeof import("piscina");
  return new library.Piscina({
    filename: require.resolve("./sweep-worker"),
    name: "solveInWorker",
    minThreads: workers,
    maxThreads: workers,
    concurrentTasksPerWorker: SHARES_IN_HAND,
    execArgv: [],
  });
}

/** Throws unless the option `workers` is in range or left out. */
export const checkWorkers = (workers: unknown = 1): void => checkInteger("workers", workers, 1, 1024);

/** Whether a share can be sent to another thread, which a user's functions cannot. */
const canBeSent = ({ edited, options: { goal } }: Share): boolean =>
  ![...[...edited.values()].flatMap(({ edits }) => edits), ...formulasOf(goal)].some(({ isFunction }) => isFunction);

/** Solves a sweep on up to `most` threads, this one included. The default is one for each core. */
export async function shareOut({ total, share, keep }: Work, most: number | undefined, job: Job): Promise<void> {
  const threads = canBeSent(share(0, 0)) ? (most ?? availableParallelism()) : 1;
  const started = performance.now();
  let [next, solvedHere] = [0, 0];
  const msPerRow = (): number => (performance.now() - started) / solvedHere;

  /** Takes the next rows, however many others have been taken since. */
  async function take(count: number, solve: (part: Share) => Promise<Row[]>): Promise<void> {
    const from = next;
    next = Math.min(total, from + count);
    const rows = await solve(share(from, next));
    keep(from, rows);
    await job.advance(rows.length);
  }
  async function workHere(until: () => boolean): Promise<void> {
    for (; next < total && !until(); solvedHere++) await take(1, (part) => job.finish(solveShare(part)));
  }

  await workHere(
    () =>
      Math.min(threads, total - next) > 1 &&
      solvedHere > 0 &&
      performance.now() - started > TRIAL_MS &&
      msPerRow() * (total - next) > WORTH_A_POOL_MS,
  );
  if (next === total) return;

  const workers = Math.min(threads, total - next) - 1;
  const pool = startPool(workers);
  async function solveThere(part: Share): Promise<Row[]> {
    const rows = await pool.run(part);
    if (typeof rows === "string") throw new FormulaError(rows);
    return rows;
  }
  async function feed(): Promise<void> {
    while (next < total) await take(Math.ceil(SHARE_MS / msPerRow()), solveThere);
  }
  try {
    const all = Promise.all([workHere(() => false), ...Array.from({ length: SHARES_IN_HAND * workers }, feed)]);
    await Promise.race([all, once(job.signal, "abort")]);
    job.signal.throwIfAborted();
  } finally {
    next = total;
    await pool.destroy();
  }
}
