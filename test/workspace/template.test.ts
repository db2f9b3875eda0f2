import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import { vary, writeScenario } from "#lib/index";
import { scratch } from "../support/check";
import { cli, linkPackage } from "../support/commands";
import { longLine } from "../support/lines";

const { folder, file } = scratch();

test("the what-if notebook runs unchanged on another line, even one with no plan", async () => {
  for (const name of ["data/variants.csv", "notebooks/5-what-if.ipynb"]) cpSync(name, file(name));
  linkPackage(folder);
  await writeScenario(file("data/line.yaml"), vary(longLine(3), { A: 0.95 }));
  expect(await cli(["run"], { cwd: folder }).done).toMatchObject({ code: 0, stderr: "" });
});
