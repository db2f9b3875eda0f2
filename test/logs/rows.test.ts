// Logs that come from a notebook, as rows or a dataframe.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { estimate, readLogs, readScenario, readTable } from "#lib/index";
import { toDataFrame } from "#lib/notebook/index";
import { range, scratch } from "../support/check";
import { misread, scenarioOf } from "../support/misread";

const { file } = scratch();
const machines = [{ name: "press" }];
const ROWS = range(12).map((i) => ({ time: `2025-03-03T${10 + i}:00:00`, inspected: 20, bad: i % 3 }));
const samplesOf = async (samples) =>
  (await readLogs({ records: { samples }, machines })).samples.map(({ time, inspected, bad }) => ({
    time,
    inspected,
    bad,
  }));

test("rows, a dataframe and dates give the same samples", async () => {
  expect(await samplesOf(ROWS)).toEqual(ROWS);
  expect(await samplesOf(toDataFrame(ROWS))).toEqual(ROWS);
  expect(await samplesOf(ROWS.map((row) => ({ ...row, time: new Date(`${row.time}Z`) })))).toEqual(
    ROWS.map((row) => ({ ...row, time: `${row.time}+00:00` })),
  );
});

test("the plant's logs give the same estimates as rows and as files", async () => {
  const plant = parse(readFileSync("data/plant.yaml", "utf8"));
  const records = { ...plant.records };
  for (const kind of ["samples", "stops"]) records[kind] = toDataFrame(await readTable(`data/${records[kind]}`));
  expect((await estimate({ ...plant, records })).estimates).toEqual((await estimate("data/plant.yaml")).estimates);
});

test("a line from code takes logs, with its plain numbers in hours", async () => {
  const line = await readScenario("data/press.yaml");
  expect((await estimate({ ...line, records: { samples: ROWS } })).scenario).toEqual(line);
});

test("counts that are split over two rows are joined in a dataframe", async () => {
  const raw = await readTable(misread("split-rows.csv"));
  const hourly = toDataFrame(
    raw.map(({ Time, Good, Scrap }) => ({ time: `${Time.slice(0, 13)}:00`, good: Good ?? 0, bad: Scrap ?? 0 })),
  );
  const samples = hourly.groupby("time").sum().rename({ good_sum: "good", bad_sum: "bad" });
  const rows = await samplesOf(samples);
  expect(["bad", "inspected"].map((key) => rows.reduce((sum, row) => sum + row[key], 0))).toEqual([175, 9736]);
});

test("a date in three columns is joined in a cell", async () => {
  await expect(readLogs(misread("year-month-day.yaml"))).rejects.toThrow("as a dataframe in a notebook");
  const stops = (await readTable(misread("year-month-day.csv"))).map((row) => ({
    date: `${row.Year}-${row.Month}-${row.Day}`,
    event: row.Event,
    duration: `${row["Duration (min)"]} min`,
  }));
  expect((await readLogs({ ...scenarioOf("year-month-day"), records: { stops } })).stops).toHaveLength(28);
});

test.each([
  [{ bad: 21 }],
  [{ bad: -1 }],
  [{ bad: 1.5 }],
  [{ inspected: "many" }],
  [{ time: "2025-13-45" }],
  [{ bad: Infinity }],
])("a row with %o gets the message that it gets in a file, which names no person", async (fault) => {
  const rows = ROWS.map((row, i) => ({ ...row, ...(i > 7 && fault), operator: "Operator Seventeen" }));
  const text = [Object.keys(rows[0]), ...rows.map(Object.values)].join("\n");
  const [typed, filed] = await Promise.all(
    [rows, file("log.csv", text)].map((log) => samplesOf(log).catch(({ message }) => message)),
  );
  expect(typed).toMatch(/^records\.samples: .*row 9\b/);
  expect(typed.replace("records.samples", file("log.csv")).replace(/row 9\b/, "row 10")).toBe(filed);
  expect(typed).not.toContain("Seventeen");
});

test.each([
  [{ records: { samples: [] }, machines }, "one row or more"],
  [{ records: { samples: [1, 2] }, machines }, /row/],
  [{ records: { samples: ROWS, workingHour: "24/7" }, machines }, "workingHours"],
  [{ machines }, "records"],
  [ROWS, "records"],
  [toDataFrame(ROWS), "records"],
])("a mistake in the object is named (%#)", (given, message) => expect(readLogs(given)).rejects.toThrow(message));
