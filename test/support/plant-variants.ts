// The logs of data/plant.yaml under other headings, or with extra columns. Each variant records the same facts.

import { readFileSync } from "node:fs";
import { Random } from "#lib/core/common/random";

const rowsOf = (name) => {
  const [header, ...rows] = readFileSync(`data/${name}`, "utf8")
    .split("\n")
    .filter((line) => line && !line.startsWith("#"))
    .map((line) => line.split(","));
  return rows.map((cells) => Object.fromEntries(header.map((heading, c) => [heading, cells[c]])));
};

/** A table's columns, as pairs of a heading and a function of a row and its position. */
const samplesUnder = (time = "time", inspected = "inspected", bad = "bad") => [
  [time, (row) => row.time],
  [inspected, (row) => row.inspected],
  [bad, (row) => row.bad],
];
const STOPS = ["start", "end", "machine", "event", "cost"].map((key) => [key, (row) => row[key]]);

const gauge = (_, i) => `Gauge ${1 + (i % 2)}`;
const SAMPLE_EXTRAS = {
  Start: () => "06:00",
  hour: (row) => Number(row.time.slice(11, 13)),
  end: () => "22:00",
  OK: (row) => Number(row.bad === "0"),
  Accepted: (row) => (row.bad === "0" ? 1200 : 0),
  Passed: (_, i) => 1100 + (i % 50),
  Station: gauge,
  Equipment: gauge,
  Operator: (_, i) => ["Ana", "Bo", "Cy"][i % 3],
  Shift: (row) => (row.time.slice(11, 13) < "14" ? 1 : 2),
  Total: () => 1200,
  Produced: (_, i) => 1150 + (i % 70),
  Scrap: (_, i) => i % 7,
  Rework: (_, i) => i % 3,
  Yield: (_, i) => 95 + (i % 5),
  Reason: (row) => (row.bad === "0" ? "" : "leak"),
  "Line No": (_, i) => i + 1,
};
const STOP_EXTRAS = {
  Cell: (row) => (row.machine ? `${row.machine} cell` : "lab"),
  "Line No": (_, i) => i + 1,
  Operator: SAMPLE_EXTRAS.Operator,
  Shift: (row) => (row.start.slice(11, 13) < "14" ? 1 : 2),
  "Line Nr": (_, i) => 1 + (i % 40),
  Plant: () => "North",
};
const UNIT_COLUMNS = [
  ["time", (row) => row.time],
  ["result", (row) => row.result],
];
const HEADINGS = [
  ["time", "Date", "Timestamp", "Zeit", "Taken at"],
  ["inspected", "Sample size", "Checked (pcs)", "Inspected (100% visual)", "Size (n)"],
  ["bad", "Rejects (AQL 1%)", "Defectives", "Failed (limit 500 ppm)", "Rejected (rate check)", "Ausschuss"],
];

/** Each variant has `samples` and `stops` for its columns, `columns` for the scenario, and `byUnit` for a row a unit. */
export const VARIANTS = {
  unchanged: {},
  "a percentage in the heading of the bad units": { samples: samplesUnder("time", "inspected", "Rejects (AQL 1%)") },
  "a percentage in the heading of the size": { samples: samplesUnder("time", "Inspected (100% visual)") },
  "a rate in a named heading": {
    samples: samplesUnder("time", "inspected", "Leak rate failures"),
    columns: "{ bad: Leak rate failures }",
  },
  "numbers for headings": { samples: samplesUnder("time", "2", "1"), columns: '{ inspected: "2", bad: "1" }' },
  "a row for each unit": { byUnit: true, samples: UNIT_COLUMNS },
};
for (const extra of Object.entries(SAMPLE_EXTRAS))
  VARIANTS[`samples with ${extra[0]}`] = { samples: [...samplesUnder("Date"), extra] };
for (const extra of Object.entries(STOP_EXTRAS)) VARIANTS[`stops with ${extra[0]}`] = { stops: [...STOPS, extra] };
for (const names of [["Total", "Scrap"], ["Accepted"], ["Station"]])
  VARIANTS[`a row for each unit with ${names.join(" and ")}`] = {
    byUnit: true,
    samples: [...UNIT_COLUMNS, ...names.map((name) => [name, (row) => SAMPLE_EXTRAS[name](row, row.sample)])],
  };
const random = new Random(25);
const pick = (list) => list[Math.floor(random.uniform() * list.length)];
for (let i = 0; i < 10; i++) {
  const extras = new Map([0, 1, 2].map(() => pick(Object.entries(SAMPLE_EXTRAS))));
  const samples = [...samplesUnder(...HEADINGS.map(pick)), ...extras]
    .map((column) => [random.uniform(), column])
    .sort(([a], [b]) => a - b)
    .map(([, column]) => column);
  VARIANTS[`samples headed ${samples.map(([heading]) => heading).join(", ")}`] = {
    samples,
    stops: [...STOPS, pick(Object.entries(STOP_EXTRAS))],
  };
}

/** Writes a variant's files with `file(name, content)`, and gives the scenario's path. */
export function writeVariant(file, name) {
  const { samples = samplesUnder(), stops = STOPS, columns, byUnit } = VARIANTS[name];
  const prefix = String(Object.keys(VARIANTS).indexOf(name));
  const csv = (table, rows) =>
    [table.map(([heading]) => heading), ...rows.map((row, i) => table.map(([, cell]) => cell(row, i)))].join("\n");
  const unitsOf = (row, sample) =>
    Array.from({ length: row.inspected }, (_, i) => ({ ...row, sample, result: i < row.bad ? "fail" : "pass" }));
  const rows = rowsOf("plant-samples.csv");
  file(`${prefix}-samples.csv`, csv(samples, byUnit ? rows.flatMap(unitsOf) : rows));
  file(`${prefix}-stops.csv`, csv(stops, rowsOf("plant-stops.csv")));
  const scenario = readFileSync("data/plant.yaml", "utf8").replaceAll("plant-", `${prefix}-`);
  return file(`${prefix}.yaml`, columns ? scenario.replace("records:", `records:\n  columns: ${columns}`) : scenario);
}
