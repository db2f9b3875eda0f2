// Notebook 5 is a template: it runs on any line once one path is changed.

import { cpSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { NO_STILLS } from "#lib/notebook/display/output";
import { codeCells, executeNotebook } from "#lib/app/runner/execute";
import { scratch } from "../../support/check";
import { linkPackage } from "../../support/commands";

const { folder, file } = scratch();
cpSync("data", file("data"), { recursive: true });
mkdirSync(file("notebooks"));
linkPackage(folder);
const template = JSON.parse(readFileSync("notebooks/5-what-if.ipynb", "utf8"));
for (const cell of template.cells) cell.outputs &&= [];
const LINES = readdirSync("data", { recursive: true }).filter(
  (name) => /\.yaml$|^line\./.test(name) && name !== "line.yaml",
);

test.concurrent.each(LINES)(
  "it runs on %s, and shows any limit that it relaxes",
  async (name) => {
    const path = file(
      `notebooks/${name.replace(/\W/g, "-")}.ipynb`,
      JSON.stringify(template).replace("../data/line.yaml", `../data/${name}`),
    );
    const outputs = JSON.stringify(
      codeCells(await executeNotebook(path, { env: { [NO_STILLS]: "1" } })).map(({ outputs }) =>
        outputs.map(({ text, data }) => text ?? data["text/plain"]),
      ),
    );
    expect(outputs).toContain("yearlyCost");
    expect(outputs).not.toMatch(/NaN|undefined/);
    expect(/limits.minAvailability is relaxed to 0.757/.test(outputs)).toBe(name.includes("example"));
  },
  900_000,
);
