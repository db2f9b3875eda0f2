// Starts tslab with its faults patched. Each patch has a test in test/app/tslab-patches.
//
// tslab's version is pinned, because these patches reach into it. It checks cells with its own TypeScript 5.0, which ignores
// `exports`, so package.json also has `typesVersions`. That copy claims the name `tsc`, so our scripts call ours by its
// path.

import { randomUUID } from "node:crypto";
import type { Monitor } from "../../analysis/progress";
import { writer } from "../../notebook/display/tslab";
import { improved, type Outcome } from "./cells";
import { errorText } from "./errors";
import type { Converters, Executor, Printer } from "./executor";
import { followProtocol } from "./messages";
import { withLateNodeTypes } from "./node-types";
import { lendMath, lendTypes } from "./packages";
import { stop, stoppable, stopSignal, withPauseAfterCompiling } from "./stop";
import { following, shareVariables } from "./variables";

/** A bar that is updated in place. tslab's interrupt only stops waiting for a cell, so this stops the work too. */
export function notebookMonitor(): Monitor {
  const write = writer();
  const transient = { display_id: randomUUID() };
  let drawn = false;
  return {
    signal: stopSignal(),
    stoppable,
    draw(text) {
      write?.({ data: { "text/plain": text }, metadata: {}, transient }, drawn);
      drawn = true;
    },
    close() {
      if (drawn) write?.({ data: {}, metadata: {}, transient }, true);
    },
  };
}

/** Starts the kernel. `onBound` gets the sockets' addresses, in the order iopub, shell, control, stdin. */
export function startKernel(connectionFile: string, onBound: (addresses: string[]) => void): void {
  const { Publisher, Router } = require(
    require.resolve("zeromq", { paths: [require.resolve("tslab")] }),
  ) as typeof import("zeromq");
  type Socket = InstanceType<typeof Publisher>;
  const bound: Promise<string>[] = [];
  // tslab does not wait for one send before the next. After about 512, zeromq defers a send and the rest are lost.
  // With no timeout and no high-water mark, it never defers. `bind` is read-only, so assigning to it does nothing.
  for (const { prototype } of [Publisher, Router]) {
    const bind = prototype.bind;
    Object.defineProperty(prototype, "bind", {
      value(this: Socket, address: string): Promise<void> {
        this.sendTimeout = 0;
        this.sendHighWaterMark = 0;
        const done = bind.call(this, address);
        if (bound.push(done.then(() => this.lastEndpoint!)) === 4) void Promise.all(bound).then(onBound);
        return done;
      },
    });
  }
  const executors = require("tslab/dist/executor") as {
    createExecutor(root: string, converters: Converters, printer: Printer): Executor;
  };
  const { createExecutor } = executors;
  let [patched, outcome]: [Executor?, Outcome?] = [];
  executors.createExecutor = (root, converters): Executor => {
    const { convert } = converters.node;
    converters.node.convert = (earlier, code) => {
      const converted = convert(earlier, code);
      return converted.output ? { ...converted, output: following(converted.output) } : converted;
    };
    const executor = improved(
      (printer) =>
        withPauseAfterCompiling(withLateNodeTypes(createExecutor(root, converters, printer), converters), converters),
      (found) => (outcome = found),
    );
    shareVariables();
    // tslab does not rewrite the shorthand `{ x }` for an x from an earlier cell. This lets it be found as a global.
    Object.setPrototypeOf(Object.getPrototypeOf(globalThis), executor.locals);
    lendMath();
    return (patched = executor);
  };
  followProtocol(async (code) => (await patched!.execute(code), outcome!));
  lendTypes();
  (require("tslab/dist/main") as { startKernel(options: object): void }).startKernel({
    configPath: connectionFile,
    enableFindLocal: false,
  });
  // This one listener stays for good. Adding one while a cell's code is running would make the next interrupt kill the
  // kernel.
  process.on("SIGINT", stop);
  for (const event of ["uncaughtException", "unhandledRejection"] as const)
    process.removeAllListeners(event).on(event, (error: unknown) => console.error(errorText(error)));
}
