// The page's side of a web worker. serve.ts is the worker's side.

import type { Message } from "./serve";

/** The bundled text of the output's worker, which the build puts here. */
declare const WORKER_SOURCE: string;

/** A step that is already out of date gets this long to finish, since a warm worker is much faster than a new one. */
const PATIENCE_MS = 400;

/**
 * Sends requests to a worker, one at a time. A new request cancels the one before it at the end of its present step, or at once
 * if that step is slow. A call with no request only cancels. `isCurrent` tells whether a reply still belongs to the last request.
 */
export function solver<Request, Result>(
  onReply: (reply: Message<Result>, isCurrent: () => boolean) => Promise<void>,
  onSlow?: () => void,
): (request?: Request) => void {
  let source: string | undefined;
  let worker: Worker | undefined;
  /** The last call, and the one that the worker has in hand. */
  let wanted: { request?: Request } = {};
  let sent = wanted;
  let state: "idle" | "busy" | "slow" = "idle";
  let timer = 0;

  /** Sends a request, or `undefined` to ask for the next step of the present one. */
  function send(request?: Request): void {
    worker!.postMessage(request);
    state = "busy";
    timer = window.setTimeout(() => {
      state = "slow";
      if (wanted.request) onSlow?.();
      next();
    }, PATIENCE_MS);
  }

  async function receive(reply: Message<Result>): Promise<void> {
    clearTimeout(timer);
    const answered = sent;
    const isCurrent = (): boolean => answered === wanted;
    if (!reply.done && isCurrent()) {
      send();
      return onReply(reply, isCurrent);
    }
    state = "busy";
    try {
      if (wanted.request) await onReply(reply, isCurrent);
    } finally {
      state = "idle";
      next();
    }
  }

  function startWorker(): Worker {
    const started = new Worker(
      (source ??= URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }))),
    );
    started.onmessage = ({ data }: MessageEvent<Message<Result>>): void => void receive(data);
    started.onerror = ({ message }): void =>
      void receive({ done: true, problem: `The search failed: ${message ?? "this page allows no workers"}.` });
    return started;
  }

  function next(): void {
    if (sent === wanted || state === "busy") return;
    if (state === "slow") {
      worker!.terminate();
      [worker, state] = [undefined, "idle"];
    }
    sent = wanted;
    // After a cancellation this has a new worker ready by the time that the reader has finished typing.
    worker ??= startWorker();
    if (sent.request) send(sent.request);
  }

  return (request) => {
    wanted = { request };
    next();
  };
}
