// Starts a kernel, and speaks just enough of Jupyter's protocol to run cells in it.

import { type ChildProcess, fork } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Dealer, Subscriber } from "zeromq";
import { DELIMITER, signed } from "../tslab-patches/protocol";
import { beforeExit, killTree, OWN_GROUP } from "./processes";

/** A message of Jupyter's protocol, reduced to its type and content. */
export interface Message {
  readonly type: string;
  readonly content: Record<string, unknown>;
}

/** The longest waits for a running cell, after an interrupt and then after SIGTERM. */
const [INTERRUPT_MS, TERMINATE_MS] = [2000, 10_000];

/** Starts a kernel in a child process, and talks to it over ZeroMQ as Jupyter would. */
export class Kernel {
  private readonly key = randomUUID();
  private readonly folder = mkdtempSync(join(tmpdir(), "sampling-plan-"));
  private readonly shell = new Dealer({ linger: 0 });
  private readonly iopub = new Subscriber({ linger: 0, receiveHighWaterMark: 0 });
  private readonly listeners = new Map<string, (message: Message) => void>();
  private readonly child: ChildProcess;
  /** Rejects when the kernel's process ends. */
  private readonly ended: Promise<never>;
  private running?: Promise<unknown>;
  private closing?: Promise<void>;
  /** Resolves once cells can be run. */
  readonly ready: Promise<void>;

  constructor(cwd: string, env: NodeJS.ProcessEnv = {}) {
    // With "*" the kernel picks its own ports and reports them, so two runs cannot race for one.
    const ports = Object.fromEntries(["shell", "iopub", "stdin", "control", "hb"].map((name) => [`${name}_port`, "*"]));
    const file = join(this.folder, "connection.json");
    writeFileSync(
      file,
      JSON.stringify({ transport: "tcp", ip: "127.0.0.1", signature_scheme: "hmac-sha256", key: this.key, ...ports }),
    );
    this.child = fork(require.resolve("../kernel"), [file], {
      cwd,
      env: { ...process.env, ...env },
      execArgv: [],
      detached: OWN_GROUP,
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    });
    process.once("exit", this.stop);
    beforeExit.add(this.close);
    let stderrTail = "";
    this.child.stderr!.on("data", (chunk: Buffer) => (stderrTail = (stderrTail + chunk.toString()).slice(-2000)));
    this.ended = once(this.child, "exit").then(([code, signal]) => {
      throw new Error(`The kernel died (${signal ?? `exit code ${code}`}). ${stderrTail}`.trim());
    });
    this.ready = Promise.race([this.connect(), this.ended]);
  }

  private async connect(): Promise<void> {
    const [[iopub, shell]] = (await once(this.child, "message")) as [string[]];
    this.iopub.subscribe();
    this.iopub.connect(iopub);
    this.shell.connect(shell);
    for (const socket of [this.iopub, this.shell]) void this.listen(socket);
    // What is published before the subscription takes hold is lost, so ask until a whole answer arrives.
    while (!(await Promise.race([this.request("kernel_info_request", {}, () => {}), sleep(200)])));
  }

  private async listen(socket: Dealer | Subscriber): Promise<void> {
    for await (const frames of socket) {
      const texts = frames.map(String);
      const [header, parent, , content] = texts.slice(texts.indexOf(DELIMITER) + 2).map((text) => JSON.parse(text));
      this.listeners.get(parent.msg_id)?.({ type: header.msg_type, content });
    }
  }

  /** Resolves with the reply, once the kernel has also gone idle and so has sent all of its output. */
  request(type: string, content: object, onMessage: (message: Message) => void): Promise<Message> {
    const id = randomUUID();
    const header = { msg_id: id, msg_type: type, session: this.key.slice(0, 8), username: "", version: "5.3" };
    const parts = [header, {}, {}, content].map((part) => JSON.stringify(part));
    return new Promise((resolve, reject) => {
      let reply: Message | undefined;
      let idle = false;
      this.listeners.set(id, (message) => {
        if (message.type.endsWith("_reply")) reply = message;
        else if (message.type === "status") idle = message.content.execution_state === "idle";
        else onMessage(message);
        if (reply && idle) resolve(reply);
      });
      this.shell.send(signed(this.key, parts)).catch(reject);
    });
  }

  /** Runs a cell, and resolves to whether it ran without an error. */
  async execute(code: string, onMessage: (message: Message) => void): Promise<boolean> {
    if (this.closing) await this.ended;
    const running = Promise.race([this.request("execute_request", { code, silent: false }, onMessage), this.ended]);
    this.running = running;
    const reply = await running.finally(() => (this.running = undefined));
    if (this.closing) await this.ended;
    return reply.content.status === "ok";
  }

  interrupt(): void {
    this.child.kill("SIGINT");
  }

  /** Stops the kernel once a running cell has been interrupted, and has had time to remove any half-written file. */
  readonly close = (): Promise<void> => (this.closing ??= this.windDown());

  private async windDown(): Promise<void> {
    const settled = (work: Promise<unknown>, ms: number): Promise<unknown> =>
      Promise.race([work.catch(() => {}), sleep(ms, undefined, { ref: false })]);
    if (this.running) {
      this.interrupt();
      await settled(this.running, INTERRUPT_MS);
      // A cell may go on after an interrupt. This signal ends it at once, unless `writeUnbroken` is at work.
      this.child.kill("SIGTERM");
      await settled(this.ended, TERMINATE_MS);
    }
    this.stop();
  }

  /** Kills the kernel at once. */
  readonly stop = (): void => {
    process.off("exit", this.stop);
    beforeExit.delete(this.close);
    killTree(this.child);
    this.shell.close();
    this.iopub.close();
    rmSync(this.folder, { recursive: true, force: true });
  };
}
