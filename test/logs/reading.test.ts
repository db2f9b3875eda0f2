// Small logs that are easy to misread. Each is understood, or gives a question that says what to add.

import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { estimate, readLogs } from "#lib/index";
import { range, scratch } from "../support/check";
import { workbook } from "../support/log-forms";

const { file } = scratch();
const fixture = (name) => resolve("test/fixtures/logs", name);
const scenario = (kind, path, more = "", machines = "[{ name: press, productionRate: 900 / h }]") =>
  file("line.yaml", `records:\n  ${kind}: ${path}\n  ${more}\nmachines: ${machines}\n`);
const ofFixture = (kind, name, more?) => readLogs(scenario(kind, fixture(name), more));
const ofText = (kind, content, more?, machines?) => {
  const name = typeof content === "string" ? "log.csv" : "log.xlsx";
  file(name, content);
  return readLogs(scenario(kind, name, more, machines));
};
const counts = ({ samples }) =>
  samples.map(({ time, runningHours, inspected, bad }) => [time, runningHours, inspected, bad]);
const lengths = ({ stops }) => stops.map(({ start, hours, event }) => [start, Math.round(60 * hours), event]);

const SAMPLES = ["03T08", "03T10", "03T12", "14T08", "14T10", "14T12"].map((time, i) => [
  `2025-03-${time}:15:00`,
  [0, 2, 4, 264, 266, 268][i],
  20,
  [0, 2, 0, 0, 1, 0][i],
]);
const STOPS = [
  ["2025-03-03T09:00:00", 12, "breakdown"],
  ["2025-03-03T23:50:00", 45, "breakdown"],
  ["2025-03-14T11:00:00", 3, "breakdown"],
];

test.each([
  ["samples.csv"],
  ["blank-for-none.csv"],
  ["percent.csv"],
  ["ok-and-nok.csv"],
  ["kinds-in-rows.csv"],
  ["date-once-a-day.csv"],
  ["german.csv"],
  ["kinds-in-columns.csv", "columns: { bad: [ Burr, Dent ] }", 'columns: { bad: "?" }'],
  ["short-year-first.csv", "dateOrder: year-first"],
  ["two-lines.csv", "where: { samples: { Line: L1 } }"],
  ["sheet-a-week.xlsx", "sheet: { samples: [ Week 10, Week 11 ] }"],
])("%s holds the six samples", async (name, reply?, offered = reply) => {
  if (reply) await expect(ofFixture("samples", name)).rejects.toThrow(offered);
  const logs = await ofFixture("samples", name, reply);
  expect(counts(logs)).toEqual(SAMPLES);
  expect(logs.warnings).toEqual(name.startsWith("blank") ? [expect.stringContaining("taken as none")] : []);
});

test.each(["stops.csv", "minutes-and-seconds.csv", "past-midnight.xlsx"])("%s holds the three stops", async (name) =>
  expect(lengths(await ofFixture("stops", name))).toEqual(STOPS),
);

test("the other fixtures", async () => {
  await expect(ofFixture("samples", "verdicts.csv")).rejects.toThrow("a verdict is no count");
  expect((await ofFixture("samples", "hour-only.csv")).samples.map(({ bad }) => bad)).toEqual([0, 0, 0, 1, 0, 0]);
  expect((await ofFixture("samples", "night-shift.csv")).samples.map(({ runningHours }) => runningHours)).toEqual([
    0, 2, 4,
  ]);
  const mistyped = await ofFixture("stops", "mistyped-year.csv");
  expect([lengths(mistyped), mistyped.warnings]).toEqual([
    STOPS.toSpliced(1, 1),
    [expect.stringMatching(/row 3: it lasts 3,652 days/)],
  ]);
  await expect(ofFixture("stops", "work-orders.csv")).rejects.toThrow("events: { Corrective: breakdown }");
  expect((await ofFixture("stops", "work-orders.csv", "events: { Corrective: breakdown }")).stops[0].event).toBe(
    "breakdown",
  );
});

test("each row says where it came from, and each heading what it was taken for", async () => {
  file("weeks.xlsx", readFileSync(fixture("sheet-a-week.xlsx")));
  const { samples, logs } = await readLogs(scenario("samples", "weeks.xlsx", 'sheet: "*"'));
  expect(samples[4]).toMatchObject({ file: "weeks.xlsx", sheet: "Week 11", row: 3 });
  expect(logs[1].columns.map(({ role }) => role)).toEqual(["sample", "time", "inspected", "bad"]);
});

const hour = (i) => new Date(Date.UTC(2025, 2, 3, i, 10)).toISOString().slice(0, 16).replace("T", " ");
/** A row every two hours, of which each tenth is bad. */
const rowsOf = (count, edit: (row, i) => unknown = (row) => row, header = "time,inspected,bad") =>
  [
    header,
    ...range(count).flatMap((i) => [edit([hour(2 * i), 20, i % 10 ? 0 : 1 + (i % 3)], i)].filter(Boolean).map(String)),
  ].join("\n");
/** A breakdown of 20 minutes every nine hours. */
const stopsOf = (count, edit: (row, i) => unknown = (row) => row, header = "start,end,machine,event") =>
  [
    header,
    ...range(count).map((i) => edit([hour(9 * i), hour(9 * i).replace(":10", ":30"), "press", "breakdown"], i)),
  ].join("\n");

test.each([
  ["a blank among zeros", rowsOf(200, (row, i) => (i === 7 ? row.with(2, "") : row)), 199, /row 9: it has no count/],
  [
    "a date far from the others",
    rowsOf(200, (row, i) => (i === 7 ? row.with(0, row[0].replace("2025", "2052")) : row)),
    199,
    /row 9: its date is far/,
  ],
  [
    "a size with two noughts too many",
    rowsOf(200, (row, i) => (i === 7 ? row.with(1, 20_000).with(2, 300) : row)),
    199,
    /row 9: it has more units than the line/,
  ],
  [
    "months with no row",
    rowsOf(1200, (row, i) => (i < 100 || i >= 1100) && row),
    200,
    /gap.*2025-03-11.*2025-06-02.*2,000 hours/,
  ],
])("%s is left out, and named", async (_, log, count, warning) => {
  const { samples, warnings } = await ofText("samples", log);
  expect([samples.length, warnings]).toEqual([count, [expect.stringMatching(warning)]]);
  expect(samples.at(-1).runningHours).toBe(398);
});

test.each([
  [
    "samples",
    "only a time for the clean ones",
    rowsOf(200, (row) => (row[2] ? row : [row[0], "", ""])),
    /180 rows.*sampleSize/,
  ],
  ["samples", "no counts at all", rowsOf(20, (row) => row.with(2, "")), /blanks: zero/],
  [
    "samples",
    "many blanks among zeros",
    rowsOf(200, (row, i) => (i % 3 === 1 ? row.with(2, "") : row)),
    /row 3 on.*blanks: zero/,
  ],
  [
    "samples",
    "the worst counts in words",
    rowsOf(600, (row) => (row[2] === 3 ? row.with(2, ">2") : row)),
    /row 22 on.*>2.*unusableRows/,
  ],
  [
    "samples",
    "the bad samples with no time",
    rowsOf(600, (row) => (row[2] === 3 ? row.with(0, "see report") : row)),
    /row 22 on: its date/,
  ],
  [
    "samples",
    "blanks among large counts",
    rowsOf(40, (row, i) => [row[0], 500, i % 4 ? 20 + (i % 7) : ""]),
    /blanks: zero/,
  ],
  [
    "samples",
    "a machine",
    rowsOf(400, ([time], i) => [time, 100, i % 2 ? 1 : 9, i % 2 ? "P1" : "P2"], "time,inspected,bad,Machine"),
    /"Machine" has "P2", "P1"/,
  ],
  [
    "samples",
    "products that differ",
    rowsOf(
      400,
      (row, i) => (i % 7 < 3 ? [...row.with(2, 1 + (i % 2)), "X"] : [...row, "Y"]),
      "time,inspected,bad,Variant",
    ),
    /"Variant".*differ.*where/,
  ],
  [
    "samples",
    "scrap and rework",
    rowsOf(20, (row, i) => [...row, i % 3], "time,inspected,Scrap,Rework"),
    /bad: \[ Scrap, Rework \]/,
  ],
  ["samples", "counters", rowsOf(20, (row, i) => [row[0], 900 * (i + 1), 3 * i]), /counter/],
  [
    "samples",
    "a share of either kind",
    rowsOf(20, (row) => [row[0], 5000, 0.02], "time,inspected,Scrap rate"),
    /badUnit/,
  ],
  [
    "samples",
    "own results",
    "time,result\n2025-03-03 08:00,0\n2025-03-03 09:00,0\n2025-03-03 10:00,1\n",
    /results: \{ 0: "\?", 1: "\?" \}/,
  ],
  [
    "stops",
    "the long stops in other words",
    stopsOf(100, (row, i) => (i % 25 ? row : row.with(1, "next day"))),
    /4 rows from row 2 on: its end/,
  ],
  [
    "stops",
    "another name for the machine",
    stopsOf(100, (row, i) => (i % 3 ? row : row.with(2, "Press 01"))),
    /machines: \{ Press 01: press \}/,
  ],
  [
    "stops",
    "a machine that was renamed",
    stopsOf(100, (row, i) => (i < 50 ? row : row.with(2, "K7"))),
    /machines: \{ K7: press \}/,
  ],
  [
    "stops",
    "two lines",
    stopsOf(20, (row, i) => [...row, `L${i % 2}`], "start,end,machine,event,Line"),
    /"Line" has "L0", "L1"/,
  ],
  [
    "stops",
    "minutes under Time",
    stopsOf(40, (row, i) => [row[0].slice(0, 10), 10 + ((i * 37) % 90), "breakdown"], "Date,Time,event"),
    /duration: Time/,
  ],
])("%s with %s raise a question", async (kind, _, log, question) => {
  await expect(ofText(kind, log)).rejects.toThrow(question);
});

test("columns that only tell what came of a sample, and other lines' machines, raise none", async () => {
  const outcomes = rowsOf(
    600,
    (row) => [...row, row[2] > 1 ? "stopped" : "none", row[2] ? "burr" : "", row[2] / 20],
    "time,inspected,bad,Action,Seen,p",
  );
  expect((await ofText("samples", outcomes)).samples).toHaveLength(600);
  const { stops, warnings } = await ofText(
    "stops",
    stopsOf(90, (row, i) => row.with(2, ["press 1", "press 2", "oven"][i % 3])),
    "",
    "[{ name: press 1 }]",
  );
  expect([stops.length, warnings]).toEqual([30, [expect.stringMatching(/"press 2".*"oven".*another line/)]]);
});

test("a mistyped day in a stop's end is told by the samples taken meanwhile", async () => {
  file("samples.csv", rowsOf(450));
  const log = stopsOf(100, (row, i) => (i === 8 ? row.with(1, hour(72 + 48)) : row));
  const { stops, warnings } = await ofText("stops", log, "samples: samples.csv");
  expect([stops.length, warnings]).toEqual([99, [expect.stringMatching(/row 10: it lasts 48 h, yet/)]]);
});

test("a gap in the stop log takes its samples with it", async () => {
  file("samples.csv", rowsOf(1350));
  const { samples, warnings } = await ofText(
    "stops",
    stopsOf(300).split("\n").toSpliced(101, 100).join("\n"),
    "samples: samples.csv",
  );
  expect(samples).toHaveLength(900);
  expect(warnings.join()).toMatch(/gap.*with their samples/);
});

test.each([
  ["2025-03-30 01:30,2025-03-30 03:10", "timeZone: Europe/Berlin", 40],
  ["2025-10-26 02:50,2025-10-26 02:10", "timeZone: Europe/Berlin", 20],
  ["2025-10-26 02:50,02:10", "timeZone: Europe/Berlin", 20],
  ["2025-10-26T02:50+02:00,2025-10-26T02:10+01:00", "", 20],
  ["2025-10-26 02:50 CEST,2025-10-26 02:10 CET", "", 20],
  ["2025-03-03T14:00Z,2025-03-03 08:30", "timeZone: America/Chicago", 30],
  ["2025-03-03T23:50Z,00:35", "timeZone: America/Chicago", 45],
  ["2025-03-03T23:50-06:00,06:35Z", "", 45],
  ["2025-03-03 23:50,2025-03-03 00:35", "", 45],
])("the stop %s has its true length", async (cells, more, minutes) => {
  expect(lengths(await ofText("stops", `start,end,event\n${cells},breakdown\n`, more))[0][1]).toBe(minutes);
});

test("a date and a shift are equal parts of the working day", async () => {
  for (const labels of [
    ["1", "2", "3"],
    ["A", "B", "C"],
    ["early", "late", "night"],
    ["Früh", "Spät", "Nacht"],
  ]) {
    const rows = ["07", "10"].flatMap((day) => labels.map((label, i) => `2025-03-${day},${label},50,${i}`));
    const { samples } = await ofText(
      "samples",
      ["Date,Shift,n,bad", ...rows.reverse()].join("\n"),
      "workingHours: Mon-Fri 06:00-06:00",
    );
    expect(samples.map(({ time, runningHours, bad }) => [time.slice(8), runningHours, bad])).toEqual(
      range(6).map((i) => [i < 3 ? "07" : "10", 8 * i, i % 3]),
    );
  }
});

test("nights dated by their evening are put right, by their order or by the working hours", async () => {
  const rows = range(48).map((i) => `${hour(2 * i).slice(0, 10)},${hour(2 * i + 6).slice(11)},20,0`);
  const hours = range(48).map((i) => 2 * i);
  expect(
    (await ofText("samples", ["Date,Time,n,bad", ...rows].join("\n"))).samples.map(({ runningHours }) => runningHours),
  ).toEqual(hours);
  const sorted = ["Shift date,Time,n,bad", ...rows.toSorted()].join("\n");
  await expect(ofText("samples", sorted)).rejects.toThrow("workingHours");
  expect((await ofText("samples", sorted, "workingHours: 06:00-06:00")).samples[0].time).toBe("2025-03-03T06:10:00");
});

test("with no header, columns go by number, and spaces may part them", async () => {
  const log = SAMPLES.map(([time, , n, bad]) => `  ${time.replace("T", " ")}   ${bad} ${n}`).join("\n");
  await expect(ofText("samples", log)).rejects.toThrow(/no header.*columns:/);
  expect(counts(await ofText("samples", log, "columns: { bad: 3, inspected: 4 }"))).toEqual(SAMPLES);
});

test("hidden rows are asked about", async () => {
  const book = workbook(
    { Log: [["time", "inspected", "bad"], ...SAMPLES.map(([time, , ...rest]) => [time, ...rest])] },
    { hidden: [3, 4] },
  );
  await expect(ofText("samples", book)).rejects.toThrow(/hidden.*2 from row 3 on.*hiddenRows/);
  expect(counts(await ofText("samples", book, "hiddenRows: use"))).toEqual(SAMPLES);
  expect((await ofText("samples", book, "hiddenRows: skip")).samples.map(({ row }) => row)).toEqual([2, 5, 6, 7]);
});

test("dates that a spreadsheet has half swapped are refused", async () => {
  const cell = (day) =>
    day <= 12 ? { v: Date.UTC(2025, day - 1, 3) / 864e5 + 25_569, z: "m/d/yy" } : `${day}/03/2025`;
  await expect(
    ofText("samples", workbook({ Log: [["date", "n", "bad"], ...range(20).map((i) => [cell(i + 1), 50, 1])] })),
  ).rejects.toThrow("swapped");
});

test("from and to take whole days, and a slip in where is named", async () => {
  expect((await ofFixture("samples", "samples.csv", "to: 2025-03-03")).samples).toHaveLength(3);
  expect((await ofFixture("samples", "samples.csv", "from: 2025-03-14 10:00")).samples).toHaveLength(2);
  await expect(ofFixture("samples", "samples.csv", "from: 2026-01-01")).rejects.toThrow(
    /6 because it is outside records.from/,
  );
  await expect(ofFixture("samples", "two-lines.csv", "where: { Line: L3 }")).rejects.toThrow(/"L3".*It has "L1", "L2"/);
  await expect(ofFixture("samples", "two-lines.csv", "where: { Lien: L1 }")).rejects.toThrow(/no column "Lien"/);
});

test.each([
  [
    rowsOf(600, (row, i) => i % 84 < 60 && i % 12 >= 3 && i % 12 < 11 && row),
    "",
    /Nothing was ever logged.*workingHours: Mon-Fri 06:00-21:00/,
  ],
  [rowsOf(600), "workingHours: Mon-Fri 06:00-22:00", /outside the working hours/],
  [rowsOf(600, (row) => row.with(1, 4000)), "", /more than the line can make/],
])("rows that do not suit the line can be looked at, but give no estimate: case %#", async (log, more, doubt) => {
  expect((await ofText("samples", log, more)).warnings[0]).toMatch(doubt);
  await expect(estimate(file("line.yaml"))).rejects.toThrow(doubt);
});

test("logs on different clocks give no estimate", async () => {
  const later = (text) =>
    text.replace(/^2025\S+ \S{8}/gm, (time) => new Date(Date.parse(`${time}Z`) - 36e5).toISOString().slice(0, 19));
  file("plant-samples.csv", readFileSync("data/plant-samples.csv"));
  file("plant-stops.csv", later(readFileSync("data/plant-stops.csv", "utf8").replace(/,2025\S+ \S{8}/g, ",")));
  await expect(estimate(file("plant.yaml", readFileSync("data/plant.yaml")))).rejects.toThrow(/moved 1 h later/);
});
