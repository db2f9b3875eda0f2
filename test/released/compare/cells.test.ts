// Notebook cells, in each build's own kernel. A cell's result is the text that it prints or ends in.

import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { stripVTControlCharacters } from "node:util";
import { afterAll } from "vitest";
import { compare } from "./compare";

const SETUP = `
  import * as sp from "sampling-plan";
  import { toDataFrame } from "sampling-plan/notebook";
  const df = toDataFrame([{ a: 1, shift: 2 }, { a: 3, shift: 1 }]);
  const earlier = "x", note = { text: "x" };
  const describe = (value: any) => earlier + value;`;

const CELLS = [
  "1 + 1",
  '"text"',
  "({ a: [1, 2], b: null })",
  "new Map([[1, 2]])",
  'console.log("first"); 2',
  "await Promise.resolve(3)",
  "let count = 1; count += 2; count",
  "class Box { constructor(public size: number) {} }; new Box(2)",
  "df.shift.values",
  "df.a.values",
  "sp.evaluate(sp.paperExample, { sampleSize: 5, acceptanceNumber: 1, interval: 0.428 }).costRate.toFixed(4)",
  'const label = "x"; (label + df.a).startsWith("x")',
  'let built = "x"; built += df.a; built.length > 1',
  'describe(df.a).startsWith("x")',
];
for (const text of ['"x"', "earlier", "note.text", "String(1)", "`${1}`", "[earlier][0]"])
  for (const frame of ["df", "df.a"]) CELLS.push(`typeof (${text} + ${frame})`, `typeof (${frame} + ${text})`);

const kernels = new Map();
afterAll(() => kernels.forEach((kernel) => kernel.stop()));

async function run({ name, folder }, code) {
  if (!kernels.has(name)) {
    const client = ["workspace", "app/runner"]
      .map((part) => join(folder, "dist", part, "kernel-client.js"))
      .find(existsSync);
    const { Kernel } = createRequire(client)(client);
    kernels.set(name, new Kernel(join(folder, "notebooks")));
    await kernels.get(name).ready;
    await kernels.get(name).execute(SETUP, () => {});
  }
  let text = "";
  const ok = await kernels.get(name).execute(code, ({ content }) => {
    text += content.text ?? content.traceback ?? (content.data ? `${content.data["text/plain"]}\n` : "");
  });
  if (ok) return stripVTControlCharacters(text);
  await sleep(300); // The releases abort a cell that follows a failure closely.
  throw new Error(text);
}

compare("cells", Object.fromEntries(CELLS.map((code) => [code, (build) => run(build, code)])));
