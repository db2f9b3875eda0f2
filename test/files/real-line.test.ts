// Files with a real plant's options, and files that leave out what a line does not have.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { batch, evaluate, groupMachines, optimize, paperExample, readScenario, vary, writeScenario } from "#lib/index";
import { bestPlan, confirmPlan, limitCost, roundPlan, stations, timeline, tornado } from "#lib/notebook/index";
import { expectClose, numbersIn, scratch } from "../support/check";

const { file } = scratch();
const short = readFileSync("data/press.yaml", "utf8");
const press = await readScenario("data/press.yaml");
const withLine = (line) => short.replace("    meanTimeToShift", `    ${line}\n    meanTimeToShift`);
const plan = { N: 30, r: 0, h: 2 };
const OPTIONS = {
  "inspection.stopsLine": false,
  "inspection.setup.time": "5 min",
  "inspection.setup.costRate": 40,
  "inspection.missRate": "15%",
  "inspection.falseRejectRate": "0.5%",
  "falseAlarm.stopsLine": false,
  "limits.maxFalseAlarmChance": "20%",
  "limits.minTimeBetweenFalseAlarms": "10 h",
};

test.each(["yaml", "json", "csv", "tsv", "xlsx"])("options and omissions survive a %s file", async (format) => {
  const lines = [
    press,
    vary(press, OPTIONS),
    vary(press, { "trueAlarm.time": "5 min" }),
    vary(paperExample, { ...OPTIONS, scheduledRestoration: "best" }),
    vary(paperExample, { "trueAlarm.stopsLine": true, scheduledRestoration: 160 }),
  ];
  for (const [i, line] of lines.entries()) {
    await writeScenario(file(`${i}.${format}`), line);
    expect(await readScenario(file(`${i}.${format}`))).toEqual(line);
  }
});

test("what is left out means what the manual says, and the answer says so", async () => {
  const spelt = withLine(
    "failure: { shape: 1, scale: 1e12 h }\n    minimalRepair: { time: 1 h, costRate: 50 $/h }\n    preventiveRestoration: { time: 0 h, costRate: 0 $/h }",
  );
  const full = await readScenario(file("full.yaml", `${spelt}trueAlarm: { time: 40 min, costRate: 120 $/h }\n`));
  expectClose(evaluate(press, plan).costRate, evaluate(full, plan).costRate, 1e-9);
  expect(optimize(full).assumed).toEqual([]);
  expect(bestPlan(press).text.join(" ")).toMatch(/Assumed.*never breaks down.*needs no work.*true alarm/);
});

test("a true alarm that was left out follows the false one through changes", () => {
  expect(vary(press, { T_FA: "6 min", "falseAlarm.stopsLine": false }).trueAlarm).toEqual({
    time: 0.1,
    costRate: 120,
    stopsLine: false,
  });
});

test("a scale alone, or a mean time between failures, means a shape of 1", async () => {
  for (const failure of ["failure: { scale: 50 h }", "meanTimeBetweenFailures: 50 h"]) {
    const text = withLine(`${failure}\n    minimalRepair: { time: 10 min, costRate: 60 $/h }`);
    expect((await readScenario(file("ageless.yaml", text))).machines[0].failure).toEqual({ shape: 1, scale: 50 });
  }
});

const wearing = withLine("failure: { shape: 2, scale: 50 h }\n    minimalRepair: { time: 1 h, costRate: 9 $/h }");

test("a lone machine that wears needs no preventive restoration, unless there is a schedule", async () => {
  const line = await readScenario(file("wearing.yaml", wearing));
  const dear = vary(line, { PRT_1: 9, C_P1: 9000 });
  expectClose(optimize(line).best.costRate, optimize(dear).best.costRate, 1e-9);
  expect(() => evaluate(line, { ...plan, T: 40 })).toThrow(/preventiveRestoration.*a schedule/);
});

test.each([
  [wearing.replace(/^( +- name: )press(\n(?: {4}.*\n)+)/m, "$&$1oven$2"), /preventiveRestoration.*wears/],
  [`${short}scheduledRestoration: best\n`, /preventiveRestoration.*a schedule/],
  [withLine("meanTimeBetweenFailures: 50 h"), /minimalRepair\.time.*missing/],
  [withLine("minimalRepair: { time: 1 h, costRate: 9 $/h }"), /failure\.scale.*missing/],
  [`${short}trueAlarm: { time: 5 min }\n`, /trueAlarm\.costRate.*missing/],
  [short.replace(", shipped: 4", ""), /unitCosts\.shipped.*missing/],
  [short.replace("stopsLine: false", "stopsLine: sometimes"), /line 14.*true or false/],
])("no cost that decides the answer has a default: case %#", async (text, cause) => {
  await expect(readScenario(file("partial.yaml", text))).rejects.toThrow(cause);
});

test("a change or a plan cannot renew a machine for nothing", () => {
  expect(() => vary(press, { scheduledRestoration: 40 })).toThrow(/preventiveRestoration/);
  expect(() => evaluate(press, { ...plan, T: 40 })).toThrow(/preventiveRestoration/);
  expect(() => vary(press, { γ1: 40 })).toThrow(/minimalRepair/);
});

test("a batch sheet sets and removes options", async () => {
  const line = vary(paperExample, { A: 0.7, scheduledRestoration: 30 });
  const sheet =
    "name,inspection.stopsLine,scheduledRestoration,limits.maxFalseAlarmChance (%)\na,no,best,\nb,TRUE,none,5\n";
  const expected = [
    { "inspection.stopsLine": false, scheduledRestoration: "best" },
    { scheduledRestoration: null, "limits.maxFalseAlarmChance": 0.05 },
  ].map((changes) => optimize(vary(line, changes)).best.costRate);
  expect((await batch(line, file("options.csv", sheet))).map(({ costRate }) => costRate)).toEqual(expected);
});

test.each([
  ["a short file", vary(press, OPTIONS)],
  ["a schedule", vary(paperExample, { ...OPTIONS, A: null, scheduledRestoration: 24 })],
])("every question answers for %s", async (_, line) => {
  const { best } = optimize(line);
  const answers = [
    bestPlan(line, { current: plan }),
    roundPlan(line, "15 min"),
    stations(line),
    confirmPlan(line, best.plan, { cycles: 500 }),
    ...[1, 2, 3, 4, 5, 6].map((seed) => timeline(line, best.plan, { seed })),
    await tornado(line),
    await limitCost(line, "maxFalseAlarmChance"),
    await limitCost(line, "minTimeBetweenFalseAlarms"),
  ];
  for (const { text, rows } of answers) {
    expect(text.join(" ")).not.toMatch(/NaN|undefined|Infinity|null/);
    expect(numbersIn(rows).filter((value) => !Number.isFinite(value))).toEqual([]);
    expect(rows.length).toBeGreaterThan(0);
  }
  expect(answers.at(-3).rows.map(({ input }) => input)).toContain("inspection.missRate");
  const grouped = groupMachines(line, { all: line.machines.map(({ name }) => name) });
  expect(grouped.inspection).toEqual(line.inspection);
});
