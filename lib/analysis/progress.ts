// Lets long work show its progress and be interrupted.

import { setImmediate as nextTurn } from "node:timers/promises";
import { type Progress, repeatWith } from "../core/common/long-work";
import { grouped } from "../core/common/error";

export interface Watch {
  /** Stops the work, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Replaces the progress bar. */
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

export function progressBar({ label, done, total }: Progress): string {
  if (total === undefined) return `${label}: ${grouped(done)}`;
  const filled = Math.floor((24 * done) / total);
  return `${"█".repeat(filled)}${"░".repeat(24 - filled)} ${label}: ${grouped(done)} of ${grouped(total)}`;
}

export interface Job {
  readonly signal: AbortSignal;
  /** Counts finished items. Now and then it also redraws, and gives an interrupt the chance to arrive. */
  advance(count: number): Promise<void>;
}

const QUIET_MS = 400;
const TURN_MS = 100;

/** Steps for up to so long. Returns whether there are more. */
function stepFor(ms: number, step: () => boolean): boolean {
  const until = performance.now() + ms;
  while (step()) if (performance.now() > until) return true;
  return false;
}

/** A job has a bar of its own, and stops between its items. */
let jobs = 0;

repeatWith((step, progress) => {
  const started = performance.now();
  if (!stepFor(jobs > 0 ? Infinity : TURN_MS, step)) return;
  const monitor = openMonitor();
  function finish(): void {
    while (stepFor(TURN_MS, step)) if (performance.now() - started > QUIET_MS) monitor.draw(progressBar(progress()));
  }
  try {
    if (monitor.stoppable) monitor.stoppable(finish);
    else finish();
  } finally {
    monitor.close();
  }
});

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
  async function advance(count: number): Promise<void> {
    done += count;
    const now = performance.now();
    if (now - lastTurn < TURN_MS && done < total) return;
    lastTurn = now;
    if (watch.onProgress) watch.onProgress(done, total);
    else if (now - started > QUIET_MS) monitor.draw(progressBar({ label, done, total }));
    await nextTurn();
    signal.throwIfAborted();
  }
  jobs++;
  try {
    signal.throwIfAborted();
    return await work({ signal, advance });
  } finally {
    jobs--;
    monitor.close();
  }
}

export function mapWithProgress<T, R>(
  label: string,
  items: readonly T[],
  work: (item: T) => R,
  watch: Watch = {},
): Promise<R[]> {
  return withProgress(label, items.length, watch, async (job) => {
    const results: R[] = [];
    for (const item of items) {
      results.push(work(item));
      await job.advance(1);
    }
    return results;
  });
}
