// Jupyter's messaging specification, on a live kernel.

import { createRequire } from "node:module";
import { afterAll, beforeAll, expect, test } from "vitest";
import { Kernel } from "#lib/app/runner/kernel-client";

let kernel;
beforeAll(() => (kernel = new Kernel("notebooks")).ready);
afterAll(() => kernel.stop());

async function ask(type, content) {
  const messages = [];
  const reply = await kernel.request(type, content, (message) => messages.push(message));
  return { ...reply.content, messages };
}
const execute = (code, options) => ask("execute_request", { code, ...options });
const FAILS = 'throw new Error("no")';

test("a failure aborts the requests that wait behind it, and none that follows its reply", async () => {
  const replies = await Promise.all([FAILS, "1", "2"].map((code) => execute(code)));
  expect(replies.map(({ status }) => status)).toEqual(["error", "aborted", "aborted"]);
  await execute(FAILS);
  expect((await execute("3")).status).toBe("ok");
});

test("with stop_on_error false, the waiting requests run", async () => {
  const replies = await Promise.all([execute(FAILS, { stop_on_error: false }), execute("1")]);
  expect(replies.map(({ status }) => status)).toEqual(["error", "ok"]);
});

test("a cell's value is an execute_result with the cell's count, unless the request is silent", async () => {
  const { messages, execution_count } = await execute("1 + 1");
  expect(messages.slice(1)).toEqual([
    { type: "execute_result", content: { execution_count, data: { "text/plain": "2" }, metadata: {} } },
  ]);
  expect(await execute("1 + 1", { silent: true })).toMatchObject({ messages: [], execution_count });
});

test("each of the user_expressions has its own value or error, and nothing is broadcast", async () => {
  const user_expressions = { sum: "base + 1", object: "{ a: 1 }", rows: "[{ a: 1 }]", wrong: "nobody" };
  const reply = await execute("const base = 41", { user_expressions });
  expect(reply.messages.map(({ type }) => type)).toEqual(["execute_input"]);
  expect(reply.user_expressions).toMatchObject({
    sum: { status: "ok", data: { "text/plain": "42" }, metadata: {} },
    object: { data: { "text/plain": "{ a: 1 }" } },
    rows: { data: { "text/html": expect.stringContaining("<table") } },
    wrong: { status: "error", evalue: expect.stringContaining("nobody") },
  });
});

test("cursor positions count code points", async () => {
  const code = '"😀😀😀😀😀😀"; Math.flo';
  const end = [...code].length;
  expect(await ask("complete_request", { code, cursor_pos: end })).toMatchObject({
    cursor_start: end - 3,
    cursor_end: end,
    matches: expect.arrayContaining(["floor"]),
  });
  const { data } = await ask("inspect_request", { code: `${code}or`, cursor_pos: end });
  expect(data["text/plain"]).toContain("Math.floor");
});

test("kernel_info names the compiler that checks the cells", async () => {
  const { version } = createRequire(import.meta.url)("@tslab/typescript-for-tslab");
  expect(await ask("kernel_info_request", {})).toMatchObject({ status: "ok", language_info: { version } });
});

test("an unknown comm is closed, and prints nothing", async () => {
  const { messages } = await execute("1");
  const closed = await new Promise((resolve) =>
    kernel.request("comm_open", { comm_id: "c", target_name: "widgets" }, resolve),
  );
  await ask("is_complete_request", { code: "1" });
  expect(closed).toEqual({ type: "comm_close", content: { comm_id: "c", data: {} } });
  expect(messages.map(({ type }) => type)).toEqual(["execute_input", "execute_result"]);
});

test("shutdown answers with the request's restart, and the kernel ends", async () => {
  expect(await ask("shutdown_request", { restart: true })).toMatchObject({ status: "ok", restart: true });
  await expect(kernel.ended).rejects.toThrow(/exit code 0/);
});
