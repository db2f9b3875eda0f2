// Logs that lie close to one that must be stopped: headings, scrap in rows of its own, further sheets, and rows of units.

import { stamp } from "../../../scripts/simulate-logs";
import { range, scratch } from "../../support/check";
import { workbook } from "../../support/log-forms";
import { RELEASES } from "./builds";
import { compare } from "./compare";

const { file } = scratch();
const work = (time, costRate) => ({ time, costRate });
const cases = {};

/** Adds a case. The line's shifts are given, so that a short log is enough. */
function add(name, kind, content, records = {}, productionRate = 900) {
  const id = Object.keys(cases).length;
  const log = Array.isArray(content) ? file(`${id}.csv`, content.join("\n")) : file(`${id}.xlsx`, workbook(content));
  const machine = {
    name: "press",
    productionRate,
    shiftRate: 0.01,
    nonconforming: { shifted: 0.5, ...(kind === "stops" && { inControl: 0.002 }) },
    correctiveRestoration: work(1.5, 160),
    ...(kind === "stops" && { minimalRepair: { costRate: 100 } }),
  };
  const line = {
    timeUnit: "h",
    records: { [kind]: log, ...records },
    machines: [machine],
    inspection: { ...work(0.002, 45), stopsLine: false },
    falseAlarm: work(0.3, 100),
    unitCosts: { lostProduction: 0.4, rejected: 0.6, shipped: 4 },
  };
  const path = file(`${id}.json`, JSON.stringify(line));
  cases[name] = async ({ lib }) => {
    const { scenario, logs } = await lib.estimate(path);
    return { machines: scenario.machines, used: logs.map(({ sheet, used }) => ({ sheet, used })) };
  };
}

const samples = (sizeOf) => range(200).map((i) => [stamp(i), sizeOf(i), i % 3]);
const SIZES = ["Sample size", "Checked", "Units tested", "n", "Pieces"];
const LIKE_MADE = ["Product sample size", "Products inspected", "Production sample", "Output checked"];
for (const heading of [...SIZES, ...LIKE_MADE, "Produced", "Made"]) {
  const logOf = (sizeOf) => [["Time", heading, "Defective"], ...samples(sizeOf)];
  const columns = { inspected: heading };
  add(
    `one size under ${heading}`,
    "samples",
    logOf(() => 50),
    { columns },
  );
  add(
    `totals under ${heading}`,
    "samples",
    logOf((i) => 800 + (i % 23)),
    { columns },
  );
  add(
    `sizes that vary under ${heading}, said to be samples`,
    "samples",
    logOf((i) => 45 + (i % 11)),
    { columns, rowIs: "sample" },
  );
  if (SIZES.includes(heading))
    add(
      `sizes that vary under ${heading}`,
      "samples",
      logOf((i) => 45 + (i % 11)),
      { columns },
    );
}
add(
  "sizes that vary under Product sample size",
  "samples",
  [["Time", LIKE_MADE[0], "Defective"], ...samples((i) => 45 + (i % 11))],
  {
    columns: { inspected: LIKE_MADE[0] },
  },
);

const day = (i) => stamp(24 * i).slice(0, 10);
for (const [name, odd] of Object.entries({
  "idle days": [0, 0],
  "a stray row of scrap": [0, 3],
  "a mistyped count": [1200, 50_000],
}))
  for (const records of [{}, { unusableRows: "skip" }]) {
    const rows = range(60).map((i) => [day(i), ...(i === 30 ? odd : [1200 + i, 5 + (i % 4)])]);
    add(`${name} ${JSON.stringify(records)}`, "samples", [["Date", "Made", "Scrap"], ...rows], records, 60);
  }

for (const every of [3, 10, 50]) {
  const units = range(2000).map((i) => [stamp(Math.floor(i / 10)), i % every === 0 ? "fail" : "pass"]);
  add(`units of which one in ${every} fails`, "samples", [["Time", "Result"], ...units]);
}

const starts = range(120).map((i) => 7 * i + (i % 5) / 2);
const timeOf = (hours) => stamp(hours).slice(11, 16);
const STOP_LOGS = {
  timed: [["start", "end"], ...starts.map((at) => [stamp(at), stamp(at + 0.25)])],
  dated: [["date", "downtime_h"], ...starts.map((at) => [stamp(at).slice(0, 10), 0.25])],
};
const OTHER_SHEETS = {
  codes: [
    ["code", "weight"],
    ["jam", 1],
    ["tool", 2],
  ],
  "a summary": [
    ["month", "lost_h"],
    ["January", 26],
    ["February", 4],
  ],
  batches: [
    ["date", "batch_from", "batch_until"],
    ...range(280).map((i) => [stamp(3 * i).slice(0, 10), timeOf(3 * i), timeOf(3 * i + 2)]),
  ],
  samples: [["time", "inspected", "bad"], ...samples(() => 50)],
};
for (const [log, Stops] of Object.entries(STOP_LOGS))
  for (const [name, Other] of Object.entries(OTHER_SHEETS))
    for (const records of [{}, { sheet: "Stops" }])
      add(
        `${log} stops beside ${name} ${JSON.stringify(records)}`,
        "stops",
        { Stops, Other },
        { events: { "*": "breakdown" }, ...records },
      );

compare("readings", cases, { releases: RELEASES.slice(2), tolerance: () => 0.002 });
