import { Kernel, type Message } from "#lib/app/runner/kernel-client";

/** Runs a cell, and gives its messages and all the text that it printed. */
export async function runIn(kernel: Kernel, code: string, onMessage = (_: Message): unknown => _) {
  const messages = [];
  const ok = await kernel.execute(code, (message) => (messages.push(message), onMessage(message)));
  const value = messages.find(({ type }) => type === "execute_result")?.content.data["text/plain"];
  const printed = messages.map(
    ({ content }) => content.text ?? (content.traceback ? `${content.traceback.join("\n")}\n` : ""),
  );
  return { ok, messages, text: printed.join("") + (value === undefined ? "" : `${value}\n`) };
}

/** Does some work with a kernel that has run nothing yet. */
export async function withFreshKernel(work: (kernel: Kernel) => Promise<unknown>, env = {}): Promise<void> {
  const kernel = new Kernel("notebooks", env);
  try {
    await kernel.ready;
    await work(kernel);
  } finally {
    kernel.stop();
  }
}

/** A cell whose sweep never ends its first row. It prints "stuck" once it is there. */
export const STUCK_SWEEP = `import { editModel, paperExample, sweep } from "sampling-plan";
const Sc = ({ N }) => { if (N === 77) { console.log("stuck"); while (N); } return 0; };
await sweep(paperExample, { A: [0.7] }, { model: editModel("exact", { Sc }), plan: { N: 77 } })`;
