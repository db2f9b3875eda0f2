import type { Position } from "../view";
import type { Reply } from "./explorer-worker";

/** The bundled text of worker.ts, which the build puts here. */
declare const WORKER_SOURCE: string;

/** A search that is already out of date gets this long to finish, since a warm worker is much faster than a new one. */
const PATIENCE_MS = 400;

/** Sends positions to a worker, one at a time. Those that are overtaken while they wait are dropped. */
export function solver(
  onReply: (reply: Reply, latest: boolean) => Promise<void>,
  onSlow: () => void,
): (position: Position) => void {
  const source = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
  let worker: Worker | undefined;
  let waiting: Position | undefined;
  let state: "idle" | "busy" | "slow" = "idle";
  let timer = 0;

  async function finish(reply: Reply): Promise<void> {
    clearTimeout(timer);
    state = "busy";
    try {
      await onReply(reply, waiting === undefined);
    } finally {
      state = "idle";
      next();
    }
  }

  function next(): void {
    if (!waiting || state === "busy") return;
    if (state === "slow") worker?.terminate();
    if (state === "slow" || !worker) {
      worker = new Worker(source);
      worker.onmessage = ({ data }: MessageEvent<Reply>): void => void finish(data);
      worker.onerror = ({ message }): void =>
        void finish({ problem: `The search failed: ${message ?? "this page allows no workers"}.` });
    }
    worker.postMessage(waiting);
    [waiting, state] = [undefined, "busy"];
    timer = window.setTimeout(() => {
      state = "slow";
      onSlow();
      next();
    }, PATIENCE_MS);
  }

  return (position) => {
    waiting = position;
    next();
  };
}
