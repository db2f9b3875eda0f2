// The page's side of a web worker. serve.ts is the worker's side.

import type { Message } from "./serve";

/** The bundled text of the output's worker, which the build puts here. */
declare const WORKER_SOURCE: string;

/** A step that is already out of date gets this long to finish, since a warm worker is much faster than a new one. */
const PATIENCE_MS = 400;

/**
 * Sends requests to a worker, one at a time. A new request cancels the one before it at the end of its present step, or at once
 * if that step is slow. `latest` is true for the last reply to the last request.
 */
export function solver<Request, Result>(
  onReply: (reply: Message<Result>, latest: boolean) => Promise<void>,
  onSlow: () => void,
): (request: Request) => void {
  let source: string | undefined;
  let worker: Worker | undefined;
  let waiting: Request | undefined;
  let state: "idle" | "busy" | "slow" = "idle";
  let timer = 0;

  /** Sends a request, or `undefined` to ask for the next step of the present one. */
  function send(request?: Request): void {
    worker!.postMessage(request);
    state = "busy";
    timer = window.setTimeout(() => {
      state = "slow";
      onSlow();
      next();
    }, PATIENCE_MS);
  }

  async function receive(reply: Message<Result>): Promise<void> {
    clearTimeout(timer);
    if (!reply.done && !waiting) {
      send();
      return onReply(reply, false);
    }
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
      worker = new Worker((source ??= URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }))));
      worker.onmessage = ({ data }: MessageEvent<Message<Result>>): void => void receive(data);
      worker.onerror = ({ message }): void =>
        void receive({ done: true, problem: `The search failed: ${message ?? "this page allows no workers"}.` });
    }
    send(waiting);
    waiting = undefined;
  }

  return (request) => {
    waiting = request;
    next();
  };
}
