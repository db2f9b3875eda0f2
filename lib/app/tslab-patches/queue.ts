// Runs Jupyter's execute requests one at a time, and aborts those that wait behind a failure.

import { setTimeout as sleep } from "node:timers/promises";
import type { Bundle } from "../../notebook/display/tslab";
import type { Outcome } from "./cells";

/** The content of one of Jupyter's messages. */
export type Content = Record<string, unknown>;
/** Sends a message on behalf of the request that is being answered. */
export type Publish = (type: string, content: object) => void;
/** Runs a cell's code. */
export type Runner = (code: string) => Promise<Outcome>;

/** "Run all" sends its cells together. A failure's reply waits this long, so that they have all arrived and are aborted. */
const ARRIVAL_MS = 100;

/** Sends all that is printed or displayed from now on to `publish`. */
function redirectOutput(publish: Publish): void {
  for (const name of ["stdout", "stderr"] as const)
    process[name].write = (text: string | Uint8Array, ...rest: unknown[]): boolean => {
      publish("stream", { name, text: typeof text === "string" ? text : Buffer.from(text).toString() });
      const callback = rest.find((each) => typeof each === "function");
      if (callback) process.nextTick(callback, null);
      return true;
    };
  Object.assign(require("tslab/dist/jupyter"), {
    lastWriteDisplayData: (content: object, isUpdate: boolean) =>
      publish(isUpdate ? "update_display_data" : "display_data", content),
  });
}

/** The kernel's execute requests, in order of arrival. */
export class ExecutionQueue {
  /** The cells that were run and counted. */
  readonly history: { count: number; code: string }[] = [];
  private last = Promise.resolve();
  private received = 0;
  /** Requests up to this number arrived before the last failure's reply. */
  private abortedUpTo = 0;

  constructor(private readonly run: Runner) {}

  /** `respond` is called when the request's turn comes, with the function that gives its reply. */
  add(request: Content, publish: Publish, respond: (answer: () => Promise<object>) => Promise<void>): void {
    const number = ++this.received;
    const answer = async (): Promise<object> => ({
      ...(number <= this.abortedUpTo ? { status: "aborted" } : await this.execute(request, publish)),
      execution_count: this.history.length,
    });
    this.last = this.last.then(() => respond(answer));
  }

  private async execute(request: Content, publish: Publish): Promise<object> {
    const code = String(request.code);
    const broadcast: Publish = request.silent ? (): void => {} : publish;
    if (!request.silent && request.store_history !== false) this.history.push({ count: this.history.length + 1, code });
    const execution_count = this.history.length;
    broadcast("execute_input", { code, execution_count });
    redirectOutput(broadcast);
    const { text, failure } = await this.run(code);
    if (failure) {
      broadcast("error", failure);
      if (!request.silent && request.stop_on_error !== false) {
        await sleep(ARRIVAL_MS);
        this.abortedUpTo = this.received;
      }
      return { status: "error", ...failure };
    }
    if (text !== undefined)
      broadcast("execute_result", { execution_count, data: { "text/plain": text }, metadata: {} });
    const user_expressions: Content = {};
    for (const [name, expression] of Object.entries(request.user_expressions ?? {}))
      user_expressions[name] = await this.evaluate(String(expression));
    redirectOutput(broadcast);
    return { payload: [], user_expressions };
  }

  /** The entry for one of a request's `user_expressions`. Nothing that it displays is broadcast. */
  private async evaluate(expression: string): Promise<object> {
    let shown: Bundle | undefined;
    redirectOutput((type, content) => void (type === "display_data" && (shown = (content as { data: Bundle }).data)));
    const { text, failure } = await this.run(`(${expression}\n)`);
    if (failure) return { status: "error", ...failure };
    return { status: "ok", data: text === undefined && shown ? shown : { "text/plain": String(text) }, metadata: {} };
  }
}
