// Each of the fixes in lib/display/tslab.ts, in the real kernel.

import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, expect, test } from "vitest";
import { Kernel } from "#lib/workspace/kernel-client";

let kernel;
beforeAll(() => (kernel = new Kernel("notebooks")).ready);
afterAll(() => kernel.stop());

async function run(code, onMessage = () => {}) {
  const messages = [];
  const ok = await kernel.execute(code, (message) => (messages.push(message), onMessage(message)));
  if (!ok) await sleep(300); // tslab drops the cells that follow a failure closely.
  return { ok, messages, text: messages.map(({ content }) => content.text ?? "").join("") };
}

test("no output is lost past 512 messages", async () => {
  const { text } = await run("for (let i = 0; i < 3000; i++) console.log('line')");
  expect(text).toBe("line\n".repeat(3000));
});

test("the shorthand { x } finds a variable from an earlier cell", async () => {
  await run("const answer = 'yes'");
  expect((await run("console.log(JSON.stringify({ answer }))")).text).toBe('{"answer":"yes"}\n');
});

test("show sends HTML and text in one bundle", async () => {
  const { messages } = await run('import { show } from "sampling-plan/notebook"; show([{ a: 1 }])');
  expect(Object.keys(messages.find(({ type }) => type === "display_data").content.data)).toEqual(
    expect.arrayContaining(["text/html", "text/plain"]),
  );
});

test("cells are checked against the package's types, the dataframe's included", async () => {
  expect((await run('import { optimize } from "sampling-plan"; optimize(3)')).text).toMatch(
    /not assignable to parameter of type 'Scenario'/,
  );
  expect((await run('import { toDataFrame } from "sampling-plan/notebook"; toDataFrame([]).head("x")')).text).toMatch(
    /not assignable/,
  );
  expect((await run('console.log(typeof require("sampling-plan").evaluate)')).text).toBe("function\n");
});

test("a long sweep shows a bar and can be interrupted; the work stops, and the kernel keeps its variables", async () => {
  await run(
    'import { sweep, paperExample } from "sampling-plan"; const kept = "still here"; const values = Array.from({ length: 900 }, (_, i) => 0.5 + i / 5000)',
  );
  let bars = 0;
  const { ok, messages } = await run("await sweep(paperExample, { A: values, W: values })", ({ content }) => {
    if (/░.*Sweep: [\d,]+ of 810,000/.test(content.data?.["text/plain"]) && ++bars === 8) kernel.interrupt();
  });
  expect(ok).toBe(false);
  expect(messages.some(({ type }) => type === "update_display_data")).toBe(true);
  const { text } = await run(`
    await new Promise((resolve) => setTimeout(resolve, 1000));
    console.log(kept, (process as any).report.getReport().workers.length);`);
  expect(text).toBe("still here 1\n"); // The one thread that watches the parent.
});
