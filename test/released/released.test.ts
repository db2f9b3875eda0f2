// What the releases saved and exported. The notebooks and files beside this one are never edited.

import { cpSync, readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { NO_STILLS, TABLE_MIME } from "#lib/notebook/display/output";
import * as index from "#lib/index";
import * as notebook from "#lib/notebook/index";
import { codeCells, executeNotebook } from "#lib/app/runner/execute";
import { readNotebook } from "#lib/notebook/export/notebook-file";
import { exportNotebook, pageOf } from "#lib/notebook/export/pages";
import { nearlyEqual, scratch } from "../support/check";
import { linkPackage, node, strictly } from "../support/commands";
import expected from "./expected.json";

const place = scratch();
expect.addEqualityTesters([nearlyEqual]);

test("every released name is still exported", () => {
  const now = { index, notebook, paper: notebook.paper, audit: notebook.audit };
  for (const [place, names] of Object.entries(expected.exports))
    expect(names.filter((name) => now[place][name] === undefined)).toEqual([]);
});

test.each(readdirSync("test/released/data").filter((name) => name !== "variants.csv"))(
  "%s opens as the same line",
  async (name) =>
    expect(JSON.stringify(await index.readScenario(`test/released/data/${name}`))).toBe(
      JSON.stringify(expected.scenarios[name.startsWith("saved") ? "saved" : name]),
    ),
);

const tablesOf = (file) =>
  codeCells(file).map(({ outputs }) =>
    outputs.flatMap(({ data }) => (data?.[TABLE_MIME] ? [data[TABLE_MIME].rows] : [])),
  );

test.concurrent.each(readdirSync("test/released/notebooks"))(
  "%s exports as saved, and runs to the same tables",
  async (name) => {
    const path = `test/released/notebooks/${name}`;
    const saved = await readNotebook(path);
    expect(exportNotebook(pageOf("page", saved), saved).get("page.html")).toContain('class="sp-figure"');
    const fresh = await executeNotebook(path, { env: { [NO_STILLS]: "1" } });
    expect(tablesOf(saved).flat().length).toBeGreaterThan(2);
    // A row may have gained columns, or a caution where it had no message.
    const kept = JSON.parse(
      JSON.stringify(tablesOf(saved), (key, value) => (key === "message" && value === "" ? undefined : value)),
    );
    expect(tablesOf(fresh)).toMatchObject(kept);
  },
);

/** `now` has all that `then` had, in the same order, and may have more. Words may be reworded. */
function expectKept(now, then, tolerance, place) {
  if (typeof then === "number")
    return expect(Math.abs(now - then), `${place}: ${now}`).toBeLessThanOrEqual(tolerance * Math.abs(then) + 1e-7);
  if (typeof then !== "object" || then === null) return expect(now, place).toBe(then);
  const keys = Object.keys(then).filter((key) => key !== "message");
  if (Array.isArray(then) && !/\.(?:columns|rowKeys)$/.test(place)) expect(now, place).toHaveLength(then.length);
  expect(
    Object.keys(now ?? {}).filter((key) => keys.includes(key)),
    place,
  ).toEqual(keys);
  for (const key of keys) expectKept(now[key], then[key], key === "roughly" ? 2e-3 : tolerance, `${place}.${key}`);
}

test("a program for format version 2 compiles under strict, and prints what it did", async () => {
  const { folder, file } = place;
  cpSync("test/released/version-2", folder, { recursive: true });
  cpSync("test/released/data", file("data"), { recursive: true });
  linkPackage(folder);
  expect(await node(strictly("program.mts"), { cwd: folder }).done).toMatchObject({ code: 0, stdout: "" });
  const { stdout, stderr, code } = await node(["program.mjs"], { cwd: folder }).done;
  expect(code, stderr).toBe(0);
  expectKept(JSON.parse(stdout), JSON.parse(readFileSync(file("outputs.json"), "utf8")), 1e-4, "out");
});
