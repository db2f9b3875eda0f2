// Lets long work show its progress and be interrupted.

import { setImmediate as nextTurn } from "node:timers/promises";
import { finish, type Progress, type Repeat, type Steps } from "../core/common/long-work";
import { grouped } from "../core/common/error";

/** The options for watching and stopping long work. */
export interface Watch {
  /** Aborting this signal stops the work, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Is called as the work goes on, in place of the progress bar. */
  readonly onProgress?: (done: number, total: number) => void;
}

/** A place to show one job's progress bar, and a way for the user to stop the job. */
export interface Monitor {
  readonly signal?: AbortSignal;
  /** Runs work that never awaits, so that it can be stopped all the same. */
  stoppable?(work: () => void): void;
  draw(text: string): void;
  close(): void;
}

/** Shows progress on one line of standard error, if that is a terminal. */
export function terminalMonitor(): Monitor {
  const { stderr } = process;
  let drawn = false;
  return {
    draw(text) {
      if (!stderr.isTTY) return;
      drawn = true;
      stderr.write(`\r${text.slice(0, (stderr.columns || 80) - 1)}\x1b[K`);
    },
    close() {
      if (drawn) stderr.write("\r\x1b[K");
    },
  };
}

let openMonitor = terminalMonitor;

/** The kernel calls this as it starts, so that bars go to the notebook. */
export function useMonitor(open: () => Monitor): void {
  openMonitor = open;
}

/** Progress as a line of text. It has a bar if the total is known. */
export function progressBar({ label, done, total }: Progress): string {
  if (total === undefined) return `${label}: ${grouped(done)}`;
  const filled = Math.floor((24 * done) / total);
  return `${"█".repeat(filled)}${"░".repeat(24 - filled)} ${label}: ${grouped(done)} of ${grouped(total)}`;
}

/** Long work's handle for reporting progress and noticing an interrupt. */
export interface Job {
  readonly signal: AbortSignal;
  /** Counts finished items. Now and then it also redraws, and lets an interrupt arrive. */
  advance(count: number): Promise<void>;
  /** Runs the steps of one item. If they take long, it shows their progress too, and lets an interrupt arrive. */
  finish<Result>(steps: Steps<Result>): Promise<Result>;
}

const QUIET_MS = 400;
const TURN_MS = 100;

/** Calls `step` for up to `ms` milliseconds, and returns whether there are more steps. */
function stepFor(ms: number, step: () => boolean): boolean {
  const until = performance.now() + ms;
  while (step()) if (performance.now() > until) return true;
  return false;
}

/** The monitors of the running jobs. A job has a bar of its own, so loops inside it show none. */
const jobs = new Set<Monitor>();

/** Forgets the running jobs, and removes their bars. The kernel calls this after an interrupt that ran no `finally`. */
export function forgetJobs(): void {
  for (const monitor of jobs) monitor.close();
  jobs.clear();
}

/** Calls `step` until it gives false. If that takes long, it shows its progress and can be interrupted. */
export const repeat: Repeat = (step, progress) => {
  const started = performance.now();
  if (!stepFor(TURN_MS, step)) return;
  const monitor = openMonitor();
  function goOn(): void {
    while (stepFor(TURN_MS, step))
      if (jobs.size === 0 && performance.now() - started > QUIET_MS) monitor.draw(progressBar(progress()));
  }
  try {
    if (monitor.stoppable) monitor.stoppable(goOn);
    else goOn();
  } finally {
    monitor.close();
  }
};

/** Runs steps to their end with no await. If that takes long, it shows their progress and can be interrupted. */
export const finishWatched = <Result>(steps: Steps<Result>): Result => finish(steps, repeat);

/** Runs work on `total` items, which shows its progress and can be interrupted. */
export async function withProgress<T>(
  label: string,
  total: number,
  watch: Watch,
  work: (job: Job) => Promise<T>,
): Promise<T> {
  const monitor = openMonitor();
  const signal = AbortSignal.any([watch.signal, monitor.signal].filter((each) => each !== undefined));
  const started = performance.now();
  let [done, lastTurn] = [0, started];
  /** Redraws the bar, and waits for other events. `within` is the progress of the item in hand. */
  async function pause(within?: Progress): Promise<void> {
    if (!watch.onProgress && performance.now() - started > QUIET_MS)
      monitor.draw([{ label, done, total }, within ?? []].flat().map(progressBar).join(". "));
    await nextTurn();
    signal.throwIfAborted();
  }
  async function advance(count: number): Promise<void> {
    done += count;
    if (performance.now() - lastTurn < TURN_MS && done < total) return;
    lastTurn = performance.now();
    watch.onProgress?.(done, total);
    await pause();
  }
  async function finishItem<Result>(steps: Steps<Result>): Promise<Result> {
    let last!: IteratorResult<Progress, Result>;
    while (stepFor(TURN_MS, () => !(last = steps.next()).done)) await pause(last.value as Progress);
    return last.value as Result;
  }
  jobs.add(monitor);
  try {
    signal.throwIfAborted();
    return await work({ signal, advance, finish: finishItem });
  } finally {
    jobs.delete(monitor);
    monitor.close();
  }
}

/** Maps a list, showing progress and allowing an interrupt between items, or within one whose work goes through `job.finish`. */
export function mapWithProgress<T, R>(
  label: string,
  items: readonly T[],
  work: (item: T, job: Job) => R | Promise<R>,
  watch: Watch = {},
): Promise<R[]> {
  return withProgress(label, items.length, watch, async (job) => {
    const results: R[] = [];
    for (const item of items) {
      results.push(await work(item, job));
      await job.advance(1);
    }
    return results;
  });
}
