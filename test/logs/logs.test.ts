// The same logs as different plants and spreadsheets would save them.

import { readFileSync } from "node:fs";
import { DateTime } from "luxon";
import * as xlsx from "@e965/xlsx";
import { expect, test } from "vitest";
import { estimate } from "#lib/index";
import { readWeek } from "#lib/logs/read/working-hours";
import { csvOf } from "../../scripts/simulate-logs";
import { expectClose, range, scratch } from "../support/check";

const { file } = scratch();
const fixture = (name) => readFileSync(`test/fixtures/records/${name}`, "utf8").replaceAll("\r", "");
const [stops, samples] = ["stops.csv", "samples.csv"].map((name) =>
  fixture(name)
    .trim()
    .split("\n")
    .slice(1)
    .map((row) => row.split(",")),
);
const [STOPS, SAMPLES] = [
  ["start", "end", "machine", "event", "cost"],
  ["time", "inspected", "bad"],
];
const expected = await estimate("test/fixtures/records/plant.yaml");

function estimated(stopLog, sampleLog, more = [], ending = "csv") {
  const named = Object.entries({ stops: stopLog, samples: sampleLog }).flatMap(([kind, content]) =>
    content ? (file(`${kind}.${ending}`, content), `${kind}: ${kind}.${ending}`) : [],
  );
  const plant = fixture("plant.yaml").replace(
    / {2}stops:.*\n.*\n/,
    [...named, ...more].map((line) => `  ${line}\n`).join(""),
  );
  return estimate(
    file(
      "plant.yaml",
      more.some((line) => line.startsWith("workingHours"))
        ? plant.replace(/ {2}workingHours: Mon-Fri 06:00-22:00\n\n/, "\n")
        : plant,
    ),
  );
}
function expectSame({ estimates }, tolerance = 1e-6) {
  expect(estimates.map(({ path, count }) => [path, count])).toEqual(
    expected.estimates.map(({ path, count }) => [path, count]),
  );
  estimates.forEach(({ path, value }, i) => expectClose(value, expected.estimates[i].value, tolerance, path));
}

const at = (text, zone = "utc") => DateTime.fromSQL(text, { zone });
const shown = (format) => (text) => at(text).toFormat(format, { locale: "en-US" });
const withDates = (change) => [
  [STOPS, ...stops.map(([start, end, ...rest]) => [change(start), change(end), ...rest])],
  [SAMPLES, ...samples.map(([time, ...rest]) => [change(time), ...rest])],
];
const plain = withDates((text) => text);
const shuffled = ([header, ...rows]) => [
  header,
  ...rows
    .map((row, i) => [(i * 7919) % 1009, row])
    .sort(([a], [b]) => a - b)
    .map(([, row]) => row),
];
const seconds = ([start, end]) => at(end).diff(at(start)).as("seconds");
function workbook(rows) {
  const serial = (text) => ({ t: "n", v: at(text).toMillis() / 864e5 + 25_569, z: "m/d/yy h:mm" });
  const cells = rows.map((row) =>
    row.map((cell) => (/^\d{4}-/.test(cell) ? serial(cell) : /^\d/.test(cell) ? Number(cell) : cell)),
  );
  return xlsx.write(xlsx.utils.book_new(xlsx.utils.aoa_to_sheet([["Line 2"], [], ...cells])), {
    type: "buffer",
    bookType: "xlsx",
  });
}

test.each([
  [
    "German",
    () =>
      withDates(shown("dd.MM.yyyy HH:mm:ss")).map((rows) =>
        csvOf(
          rows.map((row) => row.map((cell) => cell.replace(/^(\d+)\.(\d+)$/, "$1,$2"))),
          ";",
        ),
      ),
  ],
  [
    "American",
    () => withDates(shown("M/d/yyyy h:mm:ss a")).map((rows) => `\uFEFF${csvOf(rows).replaceAll("\n", "\r\n")}`),
  ],
  ["months in words", () => withDates(shown("d-MMM-yy HH:mm:ss")).map((rows) => csvOf(rows))],
  [
    "unsorted, under a title, with repeats",
    () => plain.map((rows) => `Line 2, 2025\n\n${csvOf(shuffled([...rows, ...rows.slice(5, 40)]))}`),
  ],
  [
    "offsets across daylight saving",
    () => withDates((text) => at(text, "Europe/Berlin").toISO()).map((rows) => csvOf(rows)),
  ],
  [
    "UTC, with the plant's zone",
    () => [
      ...withDates((text) => at(text, "America/Chicago").toUTC().toISO()).map((rows) => csvOf(rows)),
      ["timeZone: America/Chicago"],
    ],
  ],
  ["tabs", () => [...plain.map((rows) => csvOf(rows, "\t")), [], "tsv"]],
  ["a workbook", () => [...plain.map(workbook), [], "xlsx"]],
  [
    "dates split from times, and minutes",
    () => [
      csvOf([
        ["Date", "Start time", "Duration (min)", "Asset", "Reason", "Cost"],
        ...stops.map((row) => [...row[0].split(" "), seconds(row) / 60, ...row.slice(2)]),
      ]),
      csvOf([
        ["Date", "Time", "Sample size", "Defectives"],
        ...samples.map(([time, ...rest]) => [...time.split(" "), ...rest]),
      ]),
    ],
  ],
  [
    "durations as clock times",
    () => [
      csvOf([
        ["start", "duration", ...STOPS.slice(2)],
        ...stops.map((row) => [
          row[0],
          seconds(row) < 86_400
            ? DateTime.fromSeconds(seconds(row), { zone: "utc" }).toFormat("h:mm:ss a", { locale: "en-US" })
            : `${seconds(row)} s`,
          ...row.slice(2),
        ]),
      ]),
      csvOf(plain[1]),
    ],
  ],
  [
    "one row for each unit",
    () => [
      csvOf(plain[0]),
      csvOf([
        ["time", "result"],
        ...samples.flatMap(([time, n, bad]) => range(Number(n)).map((i) => [time, i < bad ? "FAIL" : "pass"])),
      ]),
    ],
  ],
  [
    "the plant's own headings and codes, with running rows",
    () => [
      csvOf([
        ["Von", "Bis", "Wo", "Was", "Kosten"],
        ...stops.flatMap((row) => [
          row.with(3, row[3].replace("breakdown", "E1.2")),
          [row[1], row[1], "mill", "OK", ""],
        ]),
      ]),
      csvOf(plain[1]),
      ["columns: { machine: Wo, event: Was }", "events: { E1.2: breakdown, OK: running }"],
    ],
  ],
])("%s gives the same estimates", async (_, make) => expectSame(await estimated(...make())));

test("a stop that overlaps others counts once", async () => {
  const doubled = stops.map(([start, end]) => [start, end, "", "other", ""]);
  expectSame(await estimated(csvOf([...plain[0], ...doubled]), csvOf(plain[1])));
});

test("a minute between stops that follow one another is no schedule, and changes little", async () => {
  const early = stops.map((row) =>
    row[3] === "breakdown" ? row : row.with(1, at(row[1]).minus({ minutes: 1 }).toSQL({ includeOffset: false })),
  );
  const { scenario, planInUse } = await estimated(csvOf([STOPS, ...early]), csvOf(plain[1]));
  expect(planInUse).toEqual(expected.planInUse);
  scenario.machines.forEach(({ shiftRate }, m) =>
    expectClose(shiftRate, expected.scenario.machines[m].shiftRate, 0.01),
  );
});

test("days off are no running time", async () => {
  const later = (text) => (text < "2025-06-07" ? text : at(text).plus({ weeks: 1 }).toSQL({ includeOffset: false }));
  const logs = withDates(later).map((rows) => csvOf(rows));
  expectSame(await estimated(...logs, ["daysOff: [2025-06-09, 2025-06-10 to 2025-06-13]"]));
  expect(expected.warnings.join()).not.toContain("long gaps");
  expect((await estimated(...logs, ["workingHours: 24/7"])).warnings.join()).toMatch(/long gaps.*workingHours/);
  const { observed, warnings } = await estimated(...logs);
  expectClose(observed.runningHours, expected.observed.runningHours, 0.001);
  expect(warnings.join()).toMatch(/gap.*2025-06-06.*2025-06-16.*left out of the running time/);
});

const HAND = `machines:
  - { name: a, productionRate: 30 / h, shiftRate: 0.01 / h, nonconforming: { inControl: 1%, shifted: 9% }, correctiveRestoration: { time: 1 h, costRate: 9 / h } }
inspection: { time: 1 min, costRate: 60 / h }
falseAlarm: { time: 9 min, costRate: 60 / h }
unitCosts: { lostProduction: 12, rejected: 25, shipped: 150 }
`;
function small(log, more = "", kind = "stops", hand = HAND) {
  file("log.csv", log);
  return estimate(file("small.yaml", `records:\n  ${kind}: log.csv\n  ${more}\n${hand}`));
}

test("a meter of running hours stands in for dates", async () => {
  const { scenario } = await small(
    "Running hours;Duration (min);event;cost\n1100;30;breakdown;50 €\n1130,5;10;breakdown;1,15E+03 €\n1190;20;breakdown;0\n",
  );
  expect(scenario).toMatchObject({
    currency: "€",
    machines: [{ failure: { shape: 1, scale: 30 }, minimalRepair: { time: 1 / 3, costRate: 1200 } }],
  });
});

test("a change of daylight saving makes a stop an hour shorter", async () => {
  const log =
    "start,end,event,cost\n2025-03-30 01:30,2025-03-30 03:30,breakdown,1\n2025-03-31 01:00,2025-03-31 02:00,breakdown,1\n";
  expect((await small(log, "timeZone: Europe/Berlin")).scenario.machines[0].minimalRepair.time).toBe(1);
  expect((await small(log)).scenario.machines[0].minimalRepair.time).toBe(1.5);
});

test("each row that is not used is counted under its reason", async () => {
  const rows = [
    "2025-01-01 10:00,2025-01-01 11:00,a,breakdown,5",
    "2025-01-03 10:00,2025-01-03 11:00,A,Break down,5",
    "2025-01-04 10:00,,a,E7,",
    "2025-01-05 10:00,,a,E7,",
    "soon,,a,breakdown,",
    "2025-01-06 10:00,2025-01-06 09:00,a,breakdown,",
    "2025-01-07 10:00,,b,breakdown,",
  ];
  const log = `${STOPS}\n${rows.join("\n")}\n`;
  await expect(small(log)).rejects.toThrow(/row 4 on: the code "E7".*events: \{ E7:/);
  const { logs, warnings } = await small(log, "unusableRows: skip");
  expect(logs[0]).toMatchObject({ rows: 7, used: 2 });
  for (const cause of [
    /2 rows from row 4 on: the code "E7"/,
    /row 6: its date/,
    /row 7: it ends before/,
    /the machine "b"/,
  ])
    expect(warnings.join()).toMatch(cause);
});

test("samples alone give the share in control, without those above the chart's limit", async () => {
  const counts = [...range(20).map((i) => 9 + (i % 3)), 30];
  const { scenario } = await small(
    `Size,D\n${counts.map((bad) => `50,${bad}`).join("\n")}\n`,
    "",
    "samples",
    HAND.replace("inControl: 1%, shifted: 9%", "shifted: 50%"),
  );
  expectClose(scenario.machines[0].nonconforming.inControl, 199 / 1000, 1e-12);
});

test("with one log, it says what it found, and what to give by hand and why", async () => {
  await expect(estimated(csvOf(plain[0]))).rejects.toThrow(
    /shiftRate .* by hand: there are no samples[^]*did give:[^]*lathe\.failure\.shape: 1\.99/,
  );
  await expect(estimated(undefined, csvOf(plain[1]))).rejects.toThrow(
    /correctiveRestoration\.time .* there is no stop log[^]*did give:[^]*inControl/,
  );
});

test.each(
  [
    ["start,end,event\n01/02/2025 10:00,01/02/2025 11:00,breakdown\n", "", /day or the month first.*dateOrder/],
    ["start,end,event\n13/02/2025 10:00,02/14/2025 11:00,breakdown\n", "", /day first in.*month first in/],
    ["start,duration,event\n2025-01-01 10:00,15,breakdown\n", "", /no unit.*durationUnit/],
    ["start,end,what\n2025-01-01 10:00,2025-01-01 11:00,x\n", "", /no column for the kind of stop/],
    ["start,end,event\n2025-01-01 10:00,2025-01-01 11:00,breakdown\n", "columns: { cost: Preis }", /no column "Preis"/],
    [
      "date,event\n2025-01-01,breakdown\n2025-03-01,breakdown\n",
      "",
      /minimalRepair\.time.*how long they took[^]*failure\.scale: 708 h/,
    ],
    ["start,event\n", "workingHours: mornings", /line 3.*Mon-Fri/],
    ["start,event\n", "events: { X: repair }", /one of breakdown/],
    ["start,event\n", "timezone: Mars", /Europe\/Berlin/],
    ["start,event\n", "shifts: 2", /"records.shifts" is unknown/],
    [`start,event\n${"1,x\n".repeat(1_500_001)}`, "", /limit of 1,500,000 lines/],
  ].map(([log, more, cause]) => ({ log, more, cause })),
)("what cannot be read is refused: $cause", async ({ log, more, cause }) => {
  await expect(small(log, more)).rejects.toThrow(cause);
});

test("working hours may be typed in several ways", () => {
  const hours = (text) =>
    readWeek(text, "hours").map((day) => day.reduce((sum, [from, to]) => sum + (to - from) / 3.6e6, 0));
  expect(hours("Mon-Fri 06:00-22:00, Sat 6am to 2pm")).toEqual([16, 16, 16, 16, 16, 8, 0]);
  expect(hours("Sunday – Tuesday and Thu 22:00-06:00")).toEqual([8, 8, 0, 8, 0, 0, 8]);
  expect(hours("7-12, 12:30-16")).toEqual(Array(7).fill(8.5));
  expect(hours("Mon-Fri")).toEqual([24, 24, 24, 24, 24, 0, 0]);
  for (const text of [
    "06:00-22:00 Mon-Fri",
    "weekdays 6am-10pm",
    "Mo-Fr 0600-2200",
    "Mon to Fri, 6.00 - 22.00",
    "Mon-Fri 6h-22h",
  ])
    expect(hours(text), text).toEqual([16, 16, 16, 16, 16, 0, 0]);
  expect(hours("06:00-22:00 Mon-Fri, 06:00-14:00 Sat")).toEqual([16, 16, 16, 16, 16, 8, 0]);
  expect(["Mon 1-5pm", "Mon 9-5pm", "Mon 9am-5", "Mon 10pm-6", "Mon 22-6"].map((text) => hours(text)[0])).toEqual([
    4, 8, 8, 8, 8,
  ]);
  for (const text of ["Mon-Fri 9-5", "7-12, 1-4", "6:00-2:00"]) expect(() => hours(text), text).toThrow(/am or pm/);
});

test("when a log's codes are unknown, the error opens with that", async () => {
  const renamed = stops.map((row) => row.with(3, `Code ${row[3].length}`));
  await expect(estimated(csvOf([STOPS, ...renamed]), fixture("samples.csv"))).rejects.toThrow(
    /^stops\.csv: 584 rows from row 16 on: the code "Code 9" is not in records\.events/,
  );
});
