// Logs of a given size for the benchmark, and one timed estimate in a process of its own, so that its peak memory counts.

import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { estimate, readScenario } from "#lib/index";
import { csvOf, simulateLogs } from "../../scripts/simulate-logs";

/** The example line, sampled often enough that a million rows fit in a few decades. */
async function write(folder: string, rows: number): Promise<void> {
  const line = await readScenario("data/plant-truth.yaml");
  const plan = { sampleSize: 10, acceptanceNumber: 1, interval: 0.125 };
  const { stops, samples } = simulateLogs(line, plan, { seed: 1, hours: rows / 7.6, twoShifts: true });
  writeFileSync(join(folder, "plant-stops.csv"), csvOf(stops));
  writeFileSync(join(folder, "plant-samples.csv"), csvOf(samples));
  copyFileSync("data/plant.yaml", join(folder, "plant.yaml"));
}

async function time(folder: string): Promise<void> {
  const started = performance.now();
  const { logs } = await estimate(join(folder, "plant.yaml"));
  const rows = logs[0].used + logs[1].used;
  console.log(
    JSON.stringify({ rows, ms: performance.now() - started, megabytes: process.resourceUsage().maxRSS / 1000 }),
  );
}

const [folder, rows] = process.argv.slice(2);
void (rows ? write(folder, Number(rows)) : time(folder));
