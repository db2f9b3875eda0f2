// Every use of tslab's internals. They are why its version is pinned, and each has a test in test/workspace/kernel.

import { randomUUID } from "node:crypto";
import type { Monitor } from "../analysis/progress";

export type Bundle = Readonly<Record<string, unknown>>;

interface Internals {
  /** Set once a cell has started. The public `display.raw` takes one MIME type, and a bundle needs several. */
  lastWriteDisplayData:
    ((message: { data: Bundle; metadata: object; transient: object }, update: boolean) => void) | null;
}

/** tslab sets this global. `exports` holds the variables of earlier cells. */
const kernel = (): { exports: object } | undefined => (globalThis as { __tslab__?: { exports: object } }).__tslab__;
const writer = (): Internals["lastWriteDisplayData"] =>
  kernel() ? (require("tslab/dist/jupyter") as Internals).lastWriteDisplayData : null;

export const inNotebook = (): boolean => Boolean(writer());

export function display(data: Bundle): void {
  writer()?.({ data, metadata: {}, transient: {} }, false);
}

let interrupt = new AbortController();

/** A bar that is updated in place. tslab's interrupt only stops waiting for a cell, so this stops the work too. */
export function notebookMonitor(): Monitor {
  const write = writer();
  const transient = { display_id: randomUUID() };
  let drawn = false;
  return {
    signal: interrupt.signal,
    draw(text) {
      write?.({ data: { "text/plain": text }, metadata: {}, transient }, drawn);
      drawn = true;
    },
    close() {
      if (drawn) write?.({ data: {}, metadata: {}, transient }, true);
    },
  };
}

/** `onBound` gets the sockets' addresses, in the order iopub, shell, control, stdin. */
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
  (require("tslab/dist/main") as { startKernel(options: object): void }).startKernel({
    configPath: connectionFile,
    enableFindLocal: false,
  });
  // One listener for good: adding one while a cell's code is running makes the next interrupt kill the kernel.
  process.on("SIGINT", () => {
    interrupt.abort(new Error("Interrupted."));
    interrupt = new AbortController();
  });
  // tslab does not rewrite the shorthand `{ x }` for an x from an earlier cell. This lets it be found as a global.
  Object.setPrototypeOf(Object.getPrototypeOf(globalThis), kernel()!.exports);
}
