import { cpSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { evaluate, paperExample, vary, writeScenario } from "#lib/index";
import { scratch } from "../../support/check";
import { cli, linkPackage } from "../../support/commands";
import { longLine, paperPlan } from "../../support/lines";

const { folder, file } = scratch();
linkPackage(folder);

test("the what-if notebook runs unchanged on another line, even one with no plan", async () => {
  for (const name of ["data/variants.csv", "data/gauges.csv", "notebooks/5-what-if.ipynb"]) cpSync(name, file(name));
  await writeScenario(file("data/line.yaml"), vary(longLine(3), { A: 0.95 }));
  expect(await cli(["run"], { cwd: folder }).done).toMatchObject({ code: 0, stderr: "" });
});

test("one edit changes the first notebook's line and redoes Table 7, in a workspace that has only this package", async () => {
  const edited = (name, from, to) => file(name, readFileSync(`notebooks/${name}`, "utf8").replace(from, to));
  const paths = [
    edited("1-model.ipynb", "vary(paperExample, {})", "vary(paperExample, { C_NC: 9 })"),
    edited("2-tables.ipynb", "vary(paperExample, {})", "vary(paperExample, { C_NC: 9 })"),
  ];
  expect(await cli(["run", ...paths], { cwd: folder }).done).toMatchObject({ code: 0, stderr: "" });
  const { costRate } = evaluate(vary(paperExample, { C_NC: 9 }), paperPlan, { model: "paper-model-1" });
  expect(readFileSync(file("out/1-model.html"), "utf8")).toContain(`This plan costs $${costRate.toFixed(2)}/h`);
  expect(readFileSync(file("out/2-tables.html"), "utf8")).toContain("14 of these 14 results are for other inputs");
});
