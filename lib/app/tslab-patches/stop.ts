// The stop button. Code that awaits is stopped by a signal. Any other is ended by the engine wherever it happens to be, with no
// `finally` run, so this file also mends what that leaves behind.
//
// Node changes its signal handler as it enters and leaves such code. A press in that instant can be lost, or can end the kernel.

import { setImmediate as nextTurn } from "node:timers/promises";
import { forgetJobs } from "../../analysis/progress";
import { resumeWarnings } from "../../analysis/warnings";
import { forgetSpreadsheet } from "../../core/model/line";
import { isInterruption, runsToEnd } from "../../files/formats/interrupt";
import type { Compiled, Converters, Executor } from "./executor";

let controller = new AbortController();

/** The signal that the next press of the stop button aborts. Its reason is the one error that a stopped cell shows. */
export const stopSignal = (): AbortSignal => controller.signal;

/** Stops all work that watches the signal, and gives the error to show. */
export function stop(): Error {
  const [stopped, reason] = [controller, new Error("Interrupted.")];
  controller = new AbortController();
  stopped.abort(reason);
  return reason;
}

/**
 * Forgets an import that was cut short, so that the next one loads it afresh. Node lists modules in the order in which they
 * began to load, and each one after the first unfinished one may hold a part of that.
 */
function forgetUnfinishedImport(): void {
  const modules = Object.entries(require.cache);
  const first = modules.findIndex(([, module]) => module?.loaded === false);
  if (first < 0) return;
  // A native module cannot be loaded twice.
  for (const [path] of modules.slice(first)) if (!path.endsWith(".node")) delete require.cache[path];
}

/** Does what the engine skipped when it ended some code, and stops the work that this code had started. */
function recover(): Error {
  forgetUnfinishedImport();
  forgetJobs();
  resumeWarnings();
  forgetSpreadsheet();
  return stop();
}

/** Runs work that never awaits, and throws if it is stopped. tslab can break into a cell only up to its first await. */
export function stoppable(work: () => void): void {
  if (!runsToEnd(work)) throw recover();
}

/** Says whether the stop button ended a cell with this error, and recovers if the engine did it. `signal` is the one that was current when the cell began. */
export function recoverIfStopped(error: unknown, signal: AbortSignal): boolean {
  if (isInterruption(error)) recover();
  return signal.aborted;
}

/** Throws if the stop button has been pressed. Node loses a press that is still waiting when stoppable code begins. */
export async function checkForStop(signal: AbortSignal): Promise<void> {
  // A signal's handler runs between two turns of the event loop.
  await nextTurn();
  await nextTurn();
  signal.throwIfAborted();
}

/**
 * Lets a cell be stopped while it is compiled. tslab would run the code in the same turn, so it is first given no code to run,
 * and gets the compiled code after a pause.
 */
export function withPauseAfterCompiling(executor: Executor, { node }: Converters): Executor {
  const { convert } = node;
  let compiled: Compiled | undefined;
  node.convert = (earlier, code) => {
    if (compiled) return compiled;
    compiled = convert(earlier, code);
    return { diagnostics: [], declOutput: earlier };
  };
  return {
    ...executor,
    async execute(code) {
      const signal = stopSignal();
      try {
        const ok = await executor.execute(code);
        if (!compiled) return ok;
        await checkForStop(signal);
        return await executor.execute(code);
      } finally {
        compiled = undefined;
      }
    },
  };
}
