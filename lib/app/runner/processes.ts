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
    // The process has already ended.
  }
}

/** On Windows `detached` would open a console, and taskkill finds the children without it. */
export const OWN_GROUP = process.platform !== "win32";

/** The signals that ask a command to stop. */
export const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Work that a stop signal waits for, before the process exits. */
export const beforeExit = new Set<() => Promise<void>>();

/** Turns a stop signal into an ordinary exit, so that "exit" handlers get to clean up. A second signal does not wait. */
export function exitOnSignals(): void {
  let isStopping = false;
  for (const signal of STOP_SIGNALS)
    process.on(signal, async () => {
      const waits = isStopping ? [] : [...beforeExit];
      isStopping = true;
      await Promise.all(waits.map((work) => work()));
      process.exit(128 + constants.signals[signal]);
    });
}
