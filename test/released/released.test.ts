// What format version 1 saved and exported. The notebooks and files beside this one are never edited.

import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { NO_STILLS, TABLE_MIME } from "#lib/display/output";
import * as index from "#lib/index";
import * as notebook from "#lib/notebook";
import { codeCells, executeNotebook } from "#lib/workspace/execute";
import { readNotebook } from "#lib/workspace/notebook-file";
import { exportNotebook, pageOf } from "#lib/workspace/pages";
import { nearlyEqual } from "../support/check";
import expected from "./expected.json";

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
