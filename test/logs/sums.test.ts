// Logs whose rows are easy to take for something else. The sums must show it before there is a plan.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { estimate, MissingInputs, optimize, readLogs, readTable } from "#lib/index";
import { planFromLogs, toDataFrame } from "#lib/notebook/index";
import { expectClose } from "../support/check";
import { misread, scenarioOf } from "../support/misread";
import { parse } from "yaml";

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

test("beside an hourly summary, the sheet of stops is named", async () => {
  expect((await readLogs(misread("summary-sheet.yaml"))).warnings.join()).toContain("sheet: { stops: Stop events }");
  const sheet = "Stop events";
  await expect(estimate(scenarioOf("summary-sheet", { sheet }))).rejects.toThrow('columns: { start: "?", end: "?" }');
  const { stops } = await readLogs(
    scenarioOf("summary-sheet", { sheet, columns: { start: "downtime_start_time", end: "downtime_end_time" } }),
  );
  expect(stops).toHaveLength(378);
  expect(meanMinutes(stops)).toBeCloseTo(4.05, 2);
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
    await expect(readLogs(scenarioOf("split-rows", more))).rejects.toThrow(/most of the bad units.*dataframe/);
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
