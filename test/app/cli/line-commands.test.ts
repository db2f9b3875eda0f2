import { execSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import * as xlsx from "@e965/xlsx";
import { expect, test } from "vitest";
import { batch, estimate, evaluate, readScenario } from "#lib/index";
import { planFromText } from "#lib/app/cli/line-commands";
import { expectClose, scratch } from "../../support/check";
import { CLI, cli } from "../../support/commands";

const { folder, file } = scratch();
cpSync("data", folder, { recursive: true });
const run = (...parameters) => cli(parameters, { cwd: folder }).done;
const line = await readScenario("data/line.yaml");
const estimation = await estimate("data/plant.yaml");

test("a plan may be typed in several ways", () => {
  for (const text of [
    "N=5, r=0, h=30 min",
    "5,0,0.5",
    "h = 0.5 n = 5 r = 0",
    '{"N": 5, "r": 0, "h": "30 min"}',
    "5; 0; 30min",
  ])
    expect(planFromText(text), text).toEqual({ sampleSize: 5, acceptanceNumber: 0, interval: 0.5 });
  expect(planFromText("N=5,r=0,h=1,5 h,T=40 h")).toMatchObject({ interval: 1.5, restoreEvery: 40 });
  for (const text of ["5,0,2,5 h", "N=5, N=6, r=0, h=1", "five", "N=5, r=5, h=1"])
    expect(() => planFromText(text), text).toThrow();
});

test("evaluate prices a plan, and its exit code says whether the limits are met", async () => {
  const { code, stdout } = await run("evaluate", "line.yaml", "--plan", "N=12, r=0, h=4 h", "--json");
  expect([code, JSON.parse(stdout).costRate]).toEqual([0, evaluate(line, { N: 12, r: 0, h: 4 }).costRate]);
  expect(await run("evaluate", "line.yaml", "--plan", "12,0,9")).toMatchObject({
    code: 3,
    stdout: expect.stringContaining("It misses"),
  });
  expect(await run("evaluate", "line.yaml")).toMatchObject({ code: 2, stderr: expect.stringContaining("--plan") });
  expect(JSON.parse((await run("evaluate", "plant.yaml", "--json")).stdout).plan).toEqual(estimation.planInUse);
});

test("batch writes a workbook in which names stay text", async () => {
  file("sheet.csv", "variant,C_NC\n=1+1,9\nplain,5\n");
  expect((await run("batch", "line.yaml", "sheet.csv")).code).toBe(0);
  const [sheet] = Object.values(xlsx.read(readFileSync(file("results.xlsx"))).Sheets);
  expect([sheet.A2.t, sheet.A2.v, sheet.A2.f]).toEqual(["s", "=1+1", undefined]);
  const rows = await batch(line, file("sheet.csv"));
  expect(xlsx.utils.sheet_to_json(sheet).map(({ costRate }) => costRate)).toEqual(rows.map(({ costRate }) => costRate));
  expect(JSON.parse((await run("batch", "line.yaml", "sheet.csv", "--json")).stdout)).toEqual(rows);
});

test.each(["yaml", "csv", "xlsx"])(
  "estimate writes a %s scenario that reads back, with intervals beside the values",
  async (format) => {
    const { code, stdout } = await run("estimate", "plant.yaml", "--out", `fitted.${format}`, "--json");
    expect([code, JSON.parse(stdout).estimates]).toEqual([0, estimation.estimates]);
    const [read, fitted] = [await readScenario(file(`fitted.${format}`)), estimation.scenario].map((each) =>
      evaluate(each, estimation.planInUse),
    );
    expectClose(read.costRate, fitted.costRate, 1e-5);
    if (format !== "xlsx")
      expect(readFileSync(file(`fitted.${format}`), "utf8").match(/95% interval/g)).toHaveLength(
        estimation.estimates.length,
      );
  },
);

test.each([
  ["report", "line.yaml", "--out", "mine.html"],
  ["estimate", "plant.yaml", "--out", "mine.yaml"],
  ["batch", "line.yaml", "variants.csv", "--out", "mine.xlsx"],
])("%s replaces no file unasked", async (...parameters) => {
  const path = file(parameters.at(-1), "mine");
  expect(await run(...parameters)).toMatchObject({ code: 2, stderr: expect.stringContaining("--overwrite") });
  expect(readFileSync(path, "utf8")).toBe("mine");
  expect((await run(...parameters, "--overwrite")).code).toBe(0);
  expect(readFileSync(path, "utf8")).not.toBe("mine");
});

test("not even --overwrite replaces a command's own input", async () => {
  for (const out of ["plant.yaml", "plant-stops.csv"])
    expect(await run("estimate", "plant.yaml", "--out", out, "--overwrite")).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("is an input"),
    });
});

test("a report with no plan still explains why, and hands out no instruction", async () => {
  expect((await run("report", "paper/example.yaml", "--out", "none.html", "--current", "5,1,0.428")).code).toBe(3);
  expect(readFileSync(file("none.html"), "utf8")).toMatch(
    /No plan meets the limits[^]*Today's plan[^]*no sampling plan to hand out/,
  );
});

test("logs shows a bare log, and offers a file that gives a plan once it is filled in", async () => {
  const { code, stdout } = await run("logs", "scrap.csv", "--out", "drafts/press.yaml");
  expect([code, stdout]).toEqual([
    0,
    expect.stringMatching(/500 samples[^]*Scrap +bad units[^]*workingHours: Mon-Fri 06:00-22:00/),
  ]);
  const draft = readFileSync(file("drafts/press.yaml"), "utf8");
  expect(draft).not.toMatch(/shiftRate|nonconforming/);
  expect(await run("logs", "scrap.csv", "--out", "drafts/press.yaml")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("exists"),
  });
  expect((await run("report", "drafts/press.yaml")).stderr).toMatch(/line \d+: machines.line.productionRate/);
  const filled = draft
    .replace("# workingHours", "workingHours")
    .replace(/: #.*such as (.*)/g, ": $1")
    .replace(/: #.*/g, ": 2");
  const { stdout: plan } = await run("optimize", file("drafts/press.yaml", filled));
  expect(plan).toMatch(/^Inspect \d+ unit/);
});

test("estimate hands over what the logs tell, with blanks for the rest", async () => {
  file("part.yaml", readFileSync("data/plant.yaml", "utf8").replace(/.*samples.csv\n/, ""));
  const { code, stdout, stderr } = await run("estimate", "part.yaml", "--out", "part-filled.yaml", "--json");
  expect([code, stderr]).toEqual([2, expect.stringContaining("there are no samples")]);
  expect([JSON.parse(stdout).estimates.length, JSON.parse(stdout).missing.length]).toEqual([20, 6]);
  const filled = readFileSync(file("part-filled.yaml"), "utf8").replace(/: #.*such as (.*)/g, ": $1");
  const { machines } = await readScenario(file("part-filled.yaml", filled));
  expectClose(machines[0].failure.shape, estimation.scenario.machines[0].failure.shape, 1e-3);
});

test("what is doubtful stands above the plan", async () => {
  const both = execSync(`"${process.execPath}" "${CLI}" report scrap.yaml --out scrap.html 2>&1`, { cwd: folder });
  expect(String(both)).toMatch(/^Warning: Each row is a total.*\nInspect/);
  expect(readFileSync(file("scrap.html"), "utf8")).toMatch(/<main>[^]*Each row is a total[^]*?>Inspect \d+ units/);
});

test("on a slow press the words and the costs are those of the practical plan, and the JSON keeps the optimum", async () => {
  const path = resolve("test/fixtures/inputs/slow-press.yaml");
  const { stdout } = await run("optimize", path);
  expect(stdout).toMatch(/^Inspect 61 units every 5 h 5 min.*\nIt costs \$12\.88\/h[^]*Bad units shipped +7\.87/);
  const [whole, alone] = [
    await run("optimize", path, "--json"),
    await run("optimize", path, "--json", "--practical"),
  ].map(({ stdout }) => JSON.parse(stdout));
  expect([whole.cappedBy, whole.practical]).toEqual(["interval", alone.best]);
});

test.skipIf(!existsSync("/dev/full")).each([
  ["a full device", "", "optimize press.yaml --json > /dev/full", 1],
  ["a full device, for the help", "", "--help > /dev/full", 1],
  ["a file that fills up part of the way", "ulimit -f 1;", "optimize press.yaml --json > cut.json", 1],
  ["a reader that wants no more", "set -o pipefail;", "logs plant.yaml --json | head -c 1", 0],
])("output to %s", (_, before, command, code) => {
  const { status, stderr } = spawnSync("bash", ["-c", `${before} "$0" "$1" ${command}`, process.execPath, CLI], {
    cwd: folder,
    encoding: "utf8",
  });
  expect([status, stderr.includes("The output could not be written")]).toEqual([code, code === 1]);
});
