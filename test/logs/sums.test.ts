// Logs whose rows are easy to take for something else. The sums must show it before there is a plan.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { estimate, MissingInputs, optimize, readLogs, readTable } from "#lib/index";
import { planFromLogs, toDataFrame } from "#lib/notebook/index";
import { expectClose, scratch } from "../support/check";
import { workbook } from "../support/log-forms";
import { misread, scenarioOf } from "../support/misread";
import { parse } from "yaml";

const { file } = scratch();
const total = (rows, key) => rows.reduce((sum, row) => sum + row[key], 0);
const meanMinutes = (stops) => (60 * total(stops, "hours")) / stops.length;

test("a shift's totals are not taken for samples", async () => {
  await expect(estimate(misread("totals.yaml"))).rejects.toThrow("`rowIs: sample` or `rowIs: total`");
  const { observed, scenario, sums } = await estimate(scenarioOf("totals", { rowIs: "total" }));
  expectClose(observed.runningHours, 2872, 0.001);
  expectClose(scenario.machines[0].shiftRate, 0.0105, 0.02);
  expect(sums[0]).toContain("a total of all that was made");
  await expect(estimate(scenarioOf("totals", { rowIs: "sample" }))).rejects.toThrow(
    /inspecting them would take \d\d% of the working hours/,
  );
});

test("random breakdowns that are dated by day get no shape, and no schedule", async () => {
  const { scenario, warnings } = await estimate(misread("day-only.yaml"));
  expect(scenario.machines[0].failure.shape).toBe(1);
  expect(warnings.join()).toContain("dated only by day");
  expect(optimize(scenario).best.plan.scheduledRestoration).toBeUndefined();
});

test("lots that come to a tenth of the line's rate are asked about", async () => {
  await expect(estimate(misread("lots.yaml"))).rejects.toThrow(/2[56] units an hour against a productionRate of 300/);
  await expect(estimate(scenarioOf("lots", { rowIs: "total" }))).rejects.toThrow("against a productionRate of 300");
});

test("no plan saves more than the logged bad units cost", async () => {
  const fit = await estimate("data/scrap.yaml");
  await planFromLogs(fit, { draws: 20 });
  const fewer = { ...fit, observed: { ...fit.observed, badUnits: fit.observed.badUnits / 10 } };
  await expect(planFromLogs(fewer, { draws: 20 })).rejects.toThrow("all those in the log cost only");
});

test.each([
  ["summary-sheet", "Stop events", "Hourly summary", 378, 4.05],
  ["hourly-summary", "each stop", "by hour", 1008, 3],
])("%s: a summary is not taken for the list of stops beside it", async (name, sheet, summary, count, minutes) => {
  for (const source of [`${name}.yaml`, `${name}.xlsx`])
    await expect(readLogs(misread(source))).rejects.toThrow(
      `\`sheet: { stops: ${sheet} }\` or \`sheet: { stops: ${summary} }\``,
    );
  const { stops } = await readLogs(scenarioOf(name, { sheet }));
  expect([stops.length, meanMinutes(stops)]).toEqual([count, expect.closeTo(minutes, 2)]);
  const { scenario } = await estimate(scenarioOf(name, { sheet }));
  expect(60 * scenario.machines[0].minimalRepair.time).toBeCloseTo(minutes, 2);
  expect((await readLogs(scenarioOf(name, { sheet: summary }))).stops.length).toBeLessThan(count);
});

test("a sheet that holds other hours is only named in a warning, and times no stop", async () => {
  const days = Array.from({ length: 28 }, (_, i) => `2025-02-${String(i + 1).padStart(2, "0")}`);
  const shifts = [
    ["date", "opened", "closed"],
    ...days.flatMap((day) => [
      [day, "06:00", "14:00"],
      [day, "14:00", "22:00"],
    ]),
  ];
  const stops = file(
    "other.xlsx",
    workbook({ Stops: [["date", "downtime_h"], ...days.map((day) => [day, 0.5])], Shifts: shifts }),
  );
  const read = await readLogs(scenarioOf("hourly-summary", { stops }));
  expect([read.stops.length, read.warnings.join()]).toEqual([28, expect.stringContaining("sheet: { stops: Shifts }")]);
  await expect(estimate(scenarioOf("hourly-summary", { stops, sheet: "Shifts" }))).rejects.toThrow(
    'columns: { start: "?", end: "?" }',
  );
});

test.each([
  ["Product sample size", true],
  ["Products inspected", true],
  ["Output checked", true],
  ["Produced", false],
])("sizes that vary under %s are samples with no question: %s", async (heading, areSamples) => {
  const text = readFileSync(misread("product-sample-size.csv"), "utf8").replace("Product sample size", heading);
  const scenario = scenarioOf("product-sample-size", {
    samples: file("sizes.csv", text),
    columns: { inspected: heading },
  });
  if (!areSamples) return expect(estimate(scenario)).rejects.toThrow("`rowIs: sample` or `rowIs: total`");
  expect((await estimate(scenario)).logs[0].used).toBe(400);
});

test("scrap in rows of its own cannot be skipped, and the cell that is offered adds it up", async () => {
  for (const unusableRows of [undefined, "skip"]) {
    const { message } = await estimate(scenarioOf("scrap-own-rows", { unusableRows })).catch((error) => error);
    expect(message).toContain("hold all 720 bad units");
    const cell = /`(toDataFrame.*?)`/.exec(message)[1];
    const samples = await new Function("toDataFrame", "readTable", `return (async () => ${cell})()`)(
      toDataFrame,
      readTable,
    );
    const added = await readLogs(scenarioOf("scrap-own-rows", { samples }));
    expect([added.samples.length, total(added.samples, "bad")]).toEqual([30, 720]);
    const { scenario } = await estimate(scenarioOf("scrap-own-rows", { samples }));
    expect(scenario.machines[0].nonconforming.inControl).toBeLessThan(0.02);
  }
});

test("even one row of scrap is not left out if it holds most of the bad units", async () => {
  const days = Array.from({ length: 28 }, (_, i) => ({ date: `2025-02-${i + 1}`, inspected: 1200, bad: 0 }));
  const samples = [...days, { date: "2025-02-28", inspected: 0, bad: 700 }];
  await expect(readLogs(scenarioOf("scrap-own-rows", { samples }))).rejects.toThrow("hold all 700 bad units");
});

test("a list of rejects is not taken for a line that makes only bad units", async () => {
  await expect(estimate(misread("rejects-only.yaml"))).rejects.toThrow("The log has no count of the units made");
});

test("batches of production are not taken for breakdowns", async () => {
  await expect(estimate(misread("batches.yaml"))).rejects.toThrow("as batches of production do");
  await expect(readLogs(scenarioOf("batches", { sheet: "Minutes lost" }))).rejects.toThrow("dataframe in a notebook");
  const [batches, lost] = await Promise.all(
    ["Batches", "Minutes lost"].map(async (sheet) => toDataFrame(await readTable(misread("batches.xlsx"), { sheet }))),
  );
  const rows = batches
    .merge(lost, { on: "Batch" })
    .toRows()
    .flatMap((row) =>
      ["Jam", "Label fault"]
        .filter((cause) => row[cause])
        .map((cause) => ({ date: row.Date, event: cause, duration: `${row[cause]} min` })),
    );
  const { stops } = await readLogs(scenarioOf("batches", { stops: rows }));
  expect(stops).toHaveLength(27);
  expect(meanMinutes(stops)).toBeCloseTo(11.9, 1);
});

test("a row for each kind of defect counts each unit once", async () => {
  await expect(readLogs(misread("defect-kinds.yaml"))).rejects.toThrow("columns: { defect: defect_category }");
  const { samples } = await readLogs(scenarioOf("defect-kinds", { columns: { defect: "defect_category" } }));
  expect([total(samples, "bad"), total(samples, "inspected")]).toEqual([1192, 39519]);
});

test("rows that hold the bad units cannot be skipped", async () => {
  for (const more of [{}, { unusableRows: "skip" }])
    await expect(readLogs(scenarioOf("split-rows", more))).rejects.toThrow(/hold all 175 bad units.*dataframe/);
});

test("rows with no machine may be used or left out", async () => {
  const rows = await readTable(misread("blank-machine.csv"));
  const count = (...machines) => rows.filter(({ Machine }) => machines.includes(Machine ?? "")).length;
  const samplesWith = async (more) => (await readLogs(scenarioOf("blank-machine", more))).samples;
  expect(await samplesWith({ where: { Machine: [7, ""] } })).toHaveLength(count(7, ""));
  expect(await samplesWith({ unusableRows: "skip" })).toHaveLength(count(7));
});

test.each([
  ["many-columns.csv", /"Bad Part \(nos.\)" \(23\).*"OEE" \(64\)/],
  ["korean.csv", /"정지\(분\)" \(20\)/],
  ["reject-list.csv", /"Sku" \(880100\).*A row for each reject also needs the units made/],
])("the headings of %s are listed, with no guess", async (name, listed) => {
  const { message } = await readLogs(misread(name)).catch((error) => error);
  expect(message).toMatch(listed);
  expect(message).toContain('bad: "?"');
});

test("breakdowns that are coded Corrective are not counted as shifts", async () => {
  const plant = parse(readFileSync("data/plant.yaml", "utf8"));
  const { samples, stops } = await readLogs("data/plant.yaml");
  const alarms = stops.filter(({ event }) => event === "true alarm");
  const repairs = stops.filter(({ event }) => event === "breakdown");
  const kept = alarms.filter((_, i) => i % Math.ceil((7 * alarms.length) / repairs.length) === 0);
  const rows = [...kept, ...repairs.map((stop) => ({ ...stop, event: "Corrective" }))];
  const logs = {
    samples: samples.map(({ time, inspected, bad }) => ({ time, inspected, bad })),
    stops: rows.map(({ start, end, machine, event }) => ({ start, end, machine, event })),
    workingHours: plant.records.workingHours,
  };
  await expect(estimate({ ...plant, records: logs })).rejects.toThrow("events: { Corrective: breakdown }");
  const insisted = { ...plant, records: { ...logs, events: { Corrective: "corrective" } } };
  const error = await estimate(insisted).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(MissingInputs);
  expect(error.message).toMatch(/shifted is missing.*may be breakdowns/);
});
