// Lets Ctrl-C interrupt synchronous work.

import { runInNewContext } from "node:vm";

/** Whether an error says that Ctrl-C ended some synchronous code. */
export const isInterruption = (error: unknown): boolean =>
  (error as NodeJS.ErrnoException | undefined)?.code === "ERR_SCRIPT_EXECUTION_INTERRUPTED";

/** Runs `work`, and says whether it came to its end. Ctrl-C ends only `work`, and not the process. */
export function runsToEnd(work: () => void): boolean {
  try {
    runInNewContext("work()", { work }, { breakOnSigint: true, displayErrors: false });
    return true;
  } catch (error) {
    if (isInterruption(error)) return false;
    throw error;
  }
}
