// The parts of Jupyter's messaging protocol that tslab leaves out or gets wrong.

import { randomUUID } from "node:crypto";
import type { Failure } from "./errors";
import { DELIMITER, signed } from "./protocol";

interface Socket {
  send(frames: unknown[]): Promise<void>;
}
type Content = Record<string, unknown>;

interface Handler {
  execCount: number;
  handleKernel(): object;
  handleExecute(
    request: Content,
    writeStream: unknown,
    writeDisplay: unknown,
  ): Promise<{ status: string; execution_count?: number }>;
  handleExecuteImpl(request: Content, ...writers: unknown[]): Promise<unknown>;
}

interface Server {
  readonly connInfo: { readonly key: string };
  readonly iopub: Socket;
  readonly handler: Handler;
  handleShellMessage(socket: Socket, ...frames: Buffer[]): Promise<void>;
}

type Publish = (type: string, content: object) => void;

/** `lastFailure` is that of the cell which has just ended. */
export function followProtocol(lastFailure: () => Failure): void {
  const jupyter = require("tslab/dist/jupyter") as {
    ZmqServer: { prototype: Server };
    JupyterHandlerImpl: { prototype: Handler };
  };
  const history: [session: number, count: number, code: string][] = [];
  const publishers = new WeakMap<Content, Publish>();

  // Cells wait in a queue, so only here is it known that one starts.
  const { handleExecuteImpl } = jupyter.JupyterHandlerImpl.prototype;
  jupyter.JupyterHandlerImpl.prototype.handleExecuteImpl = function (request, ...writers): Promise<unknown> {
    if (request.silent || request.store_history === false) this.execCount--;
    else history.push([0, this.execCount + 1, String(request.code)]);
    publishers.get(request)!("execute_input", { code: request.code, execution_count: this.execCount + 1 });
    return handleExecuteImpl.call(this, request, ...writers);
  };

  async function execute(handler: Handler, request: Content, publish: Publish): Promise<object> {
    const show: Publish = request.silent ? (): void => {} : publish;
    publishers.set(request, show);
    const { status, execution_count = handler.execCount } = await handler.handleExecute(
      request,
      (name: string, text: string) => show("stream", { name, text }),
      (content: object, isUpdate: boolean) => show(isUpdate ? "update_display_data" : "display_data", content),
    );
    if (status === "ok") return { execution_count, payload: [], user_expressions: {} };
    if (status === "abort") return { status: "aborted", execution_count };
    show("error", lastFailure());
    return { status, execution_count, ...lastFailure() };
  }

  /** Each gives its reply. */
  const answers: Record<string, (handler: Handler, request: Content, publish: Publish) => object | Promise<object>> = {
    execute_request: execute,
    kernel_info_request: (handler) => handler.handleKernel(),
    comm_info_request: () => ({ comms: {} }),
    // Jupyter sends this where it has no signals.
    interrupt_request: () => (process.emit("SIGINT", "SIGINT"), {}),
    history_request(_, { hist_access_type: kind, n, start = 0, stop, output }) {
      const entries =
        kind === "range"
          ? history.filter(([, count]) => count >= Number(start) && count < Number(stop ?? Infinity))
          : history.slice(-Number(n ?? Infinity));
      return { history: entries.map(([session, count, code]) => [session, count, output ? [code, null] : code]) };
    },
  };

  const { handleShellMessage } = jupyter.ZmqServer.prototype;
  jupyter.ZmqServer.prototype.handleShellMessage = async function (socket, ...frames): Promise<void> {
    const start = frames.findIndex((frame) => frame.toString() === DELIMITER);
    const [signature, ...parts] = frames.slice(start + 1, start + 6).map(String);
    const { key } = this.connInfo;
    const header = signature === signed(key, parts)[1] && (JSON.parse(parts[0]) as { msg_type: string });
    if (!header || !Object.hasOwn(answers, header.msg_type)) return handleShellMessage.call(this, socket, ...frames);
    const sender =
      (to: Socket): Publish =>
      (type, content) => {
        const own = { ...header, msg_id: randomUUID(), msg_type: type, date: new Date().toISOString(), version: "5.3" };
        void to.send([
          ...frames.slice(0, start),
          ...signed(
            key,
            [own, header, {}, content].map((part) => JSON.stringify(part)),
          ),
        ]);
      };
    const publish = sender(this.iopub);
    publish("status", { execution_state: "busy" });
    const reply = await answers[header.msg_type](this.handler, JSON.parse(parts[3]), publish);
    sender(socket)(header.msg_type.replace(/request$/, "reply"), { status: "ok", ...reply });
    publish("status", { execution_state: "idle" });
  };
}
