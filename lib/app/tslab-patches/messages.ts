// Answers Jupyter's messages in place of tslab, by version 5.3 of the messaging specification:
// https://jupyter-client.readthedocs.io/en/stable/messaging.html

import { randomUUID } from "node:crypto";
import { DELIMITER, signed } from "./protocol";
import { type Content, ExecutionQueue, type Publish, type Runner } from "./queue";
import { typescript } from "./typescript";

interface Socket {
  send(frames: unknown[]): Promise<void>;
}

interface Handler {
  handleKernel(): { language_info: object };
  handleIsComplete(request: Content): object;
  handleInspect(request: Content): object;
  handleComplete(request: Content): { cursor_start: number; cursor_end: number };
}

interface Server {
  readonly connInfo: { readonly key: string };
  readonly iopub: Socket;
  readonly handler: Handler;
  handleShellMessage(socket: Socket, ...frames: Buffer[]): Promise<void>;
}

/** Jupyter counts a cursor's position in code points, and JavaScript in UTF-16 units. */
const inUnits = (request: Content): Content => ({
  ...request,
  cursor_pos: [...String(request.code)].slice(0, request.cursor_pos as number).join("").length,
});
const inCodePoints = ({ code }: Content, units: number): number => [...String(code).slice(0, units)].length;

/** Has tslab's server answer every message as the specification says. */
export function followProtocol(runner: Runner): void {
  const { ZmqServer } = require("tslab/dist/jupyter") as { ZmqServer: { prototype: Server } };
  const queue = new ExecutionQueue(runner);

  /** Each function gives the content of the reply, or nothing for a message that has no reply. */
  const answers: Record<string, (request: Content, handler: Handler, publish: Publish) => object | void> = {
    kernel_info_request(_, handler) {
      const info = handler.handleKernel();
      return { ...info, language_info: { ...info.language_info, version: typescript().version } };
    },
    is_complete_request: (request, handler) => handler.handleIsComplete(request),
    inspect_request: (request, handler) => handler.handleInspect(inUnits(request)),
    complete_request(request, handler) {
      const reply = handler.handleComplete(inUnits(request));
      const [start, end] = [reply.cursor_start, reply.cursor_end].map((units) => inCodePoints(request, units));
      return { ...reply, cursor_start: start, cursor_end: end };
    },
    history_request({ hist_access_type: kind, n, start = 0, stop, output }) {
      const entries =
        kind === "range"
          ? queue.history.filter(({ count }) => count >= Number(start) && count < Number(stop ?? Infinity))
          : queue.history.slice(-Number(n ?? Infinity));
      return { history: entries.map(({ count, code }) => [0, count, output ? [code, null] : code]) };
    },
    comm_info_request: () => ({ comms: {} }),
    // This kernel has no comm targets, and the specification has it close a comm whose target it does not know.
    comm_open: ({ comm_id }, _, publish) => publish("comm_close", { comm_id, data: {} }),
    // Jupyter sends this where it has no signals.
    interrupt_request: () => (process.emit("SIGINT", "SIGINT"), {}),
    shutdown_request({ restart }) {
      setTimeout(() => process.exit(), 100); // The reply needs a moment to leave.
      return { restart: restart === true };
    },
  };

  ZmqServer.prototype.handleShellMessage = async function (socket, ...frames): Promise<void> {
    const start = frames.findIndex((frame) => frame.toString() === DELIMITER);
    const [signature, ...parts] = frames.slice(start + 1, start + 6).map(String);
    const { key } = this.connInfo;
    if (start < 0 || signature !== signed(key, parts)[1]) return;
    const [header, request] = [JSON.parse(parts[0]) as { msg_type: string }, JSON.parse(parts[3]) as Content];
    const sender =
      (to: Socket): Publish =>
      (type, content) => {
        const own = { ...header, msg_id: randomUUID(), msg_type: type, date: new Date().toISOString(), version: "5.3" };
        const texts = [own, header, {}, content].map((part) => JSON.stringify(part));
        void to.send([...frames.slice(0, start), ...signed(key, texts)]);
      };
    const { msg_type: type } = header;
    const publish = sender(this.iopub);
    async function respond(answer: () => object | void | Promise<object>): Promise<void> {
      publish("status", { execution_state: "busy" });
      let reply: object | void;
      try {
        reply = await answer();
      } catch (error) {
        reply = { status: "error", ename: (error as Error).name, evalue: (error as Error).message, traceback: [] };
      }
      if (reply) sender(socket)(type.replace(/request$/, "reply"), { status: "ok", ...reply });
      publish("status", { execution_state: "idle" });
    }
    if (type === "execute_request") queue.add(request, publish, respond);
    else
      await respond(() => (Object.hasOwn(answers, type) ? answers[type](request, this.handler, publish) : undefined));
  };
}
