// Child processes that do not outlive this one.

import { type ChildProcess, spawnSync } from "node:child_process";
import { constants } from "node:os";

/** Ends a child that was started with `detached: OWN_GROUP`, and whatever it started. */
export function killTree({ pid }: ChildProcess): void {
  if (pid === undefined) return;
  try {
    if (OWN_GROUP) process.kill(-pid, "SIGKILL");
    else spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"], { stdio: "ignore" });
  } catch {
    // It has gone already.
  }
}

/** On Windows `detached` would open a console, and taskkill finds the children without it. */
export const OWN_GROUP = process.platform !== "win32";

export const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Turns a stop signal into an ordinary exit, so that "exit" handlers get to clean up. */
export function exitOnSignals(): void {
  for (const signal of STOP_SIGNALS) process.once(signal, () => process.exit(128 + constants.signals[signal]));
}
