// Writes the simulated logs behind data/plant.yaml and data/scrap.yaml, and data/postings.csv, from the true lines in data/.

import { writeWhole } from "#lib/files/formats/disk";
import { readScenario } from "#lib/index";
import { simulateCounts } from "./simulate-counts";
import { csvOf, simulateLogs } from "./simulate-logs";

const CODES: Readonly<Record<string, string>> = { breakdown: "BRK", corrective: "FIX", preventive: "PM" };
const LABEL = "# Simulated from plant-truth.yaml. No real plant kept this log.\n";

void readScenario("data/plant-truth.yaml").then((line) => {
  const plan = { sampleSize: 10, acceptanceNumber: 0, interval: 2 };
  const { stops, samples } = simulateLogs(line, plan, { seed: 1, hours: 50 * 80, twoShifts: true });
  const coded = stops.map((row) => row.with(3, CODES[row[3]] ?? row[3]));
  writeWhole("data/plant-stops.csv", LABEL + csvOf(coded), { overwrite: true });
  writeWhole("data/plant-samples.csv", LABEL + csvOf(samples), { overwrite: true });
});

void readScenario("data/press.yaml").then(({ machines: [{ shiftRate, nonconforming }] }) => {
  const keeping = { seed: 2, rows: 500, every: 8, units: 7200, totals: true, twoShifts: true };
  const counts = simulateCounts({ shiftRate, ...nonconforming, lasts: 14 }, keeping);
  const rows = counts.map(({ time, inspected, bad }, i) =>
    [time.slice(0, 10), i % 2 ? "late" : "early", inspected - bad, bad].map(String),
  );
  const label = "# Simulated from press.yaml, with shifts that last 14 h on average. No real plant kept this sheet.\n";
  writeWhole("data/scrap.csv", label + csvOf([["Date", "Shift", "Good", "Scrap"], ...rows]), { overwrite: true });

  const postings = counts.flatMap(({ time, inspected, bad }) => [
    [time.slice(0, 16), "stock", String(inspected - bad)],
    [time.slice(0, 16), "write-off", String(bad)],
  ]);
  writeWhole("data/postings.csv", label + csvOf([["Period", "Movement", "Quantity"], ...postings]), {
    overwrite: true,
  });
});
