// Lets Ctrl-C interrupt synchronous work.

import { runInNewContext } from "node:vm";

/** Runs `work`, and says whether it came to its end. Ctrl-C ends only `work`, and not the process. */
export function runsToEnd(work: () => void): boolean {
  try {
    runInNewContext("work()", { work }, { breakOnSigint: true, displayErrors: false });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_INTERRUPTED") return false;
    throw error;
  }
}
