// Writes the simulated logs behind data/plant.yaml, from the line in data/plant-truth.yaml.

import { writeWhole } from "#lib/files/disk";
import { readScenario } from "#lib/index";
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
