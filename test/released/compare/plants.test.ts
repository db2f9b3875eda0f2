// Both kinds of error on seeded, simulated plants: sound logs that are stopped, and wrongly read logs that get a plan.
// Set PLANTS for more plants of each kind.

import { expect, test } from "vitest";
import { Random } from "#lib/core/common/random";
import { simulateCounts } from "../../../scripts/simulate-counts";
import { simulateLogs, stamp } from "../../../scripts/simulate-logs";
import { range, scratch } from "../../support/check";
import { open, RELEASES } from "./builds";

const { file } = scratch();
const PLANTS = Number(process.env.PLANTS ?? 6);
const [released, present] = [open(RELEASES.at(-1)), open()];
const work = (time, costRate) => ({ time, costRate });
const within = (factor, found, truth) => Math.abs(Math.log(found / truth)) < Math.log(factor);

/** A plant with one machine. `given` is what its engineer knows, and `truth` the whole line. */
function plantOf(seed) {
  const random = new Random(seed + 1);
  const between = (low, high) => low * (high / low) ** random.uniform();
  const [shiftRate, inControl] = [between(1 / 200, 1 / 60), between(0.002, 0.01)];
  const drift = { shiftRate, inControl, shifted: inControl + between(0.05, 0.12), lasts: between(15, 40) };
  const known = { name: "press", productionRate: Math.round(between(150, 2000)), correctiveRestoration: work(1, 150) };
  const given = {
    machines: [known],
    inspection: { time: between(1, 10) / 3600, costRate: 45, stopsLine: random.uniform() < 0.5 },
    falseAlarm: work(0.5, 100),
    unitCosts: { lostProduction: 0.3, rejected: 0.5, shipped: 4 },
  };
  const machine = {
    ...known,
    shiftRate,
    nonconforming: { inControl, shifted: drift.shifted },
    failure: { shape: 1, scale: between(15, 60) },
    minimalRepair: work(0.3, 100),
    preventiveRestoration: work(0.5, 100),
  };
  const truth = { ...given, machines: [machine], trueAlarm: given.falseAlarm, limits: {} };
  const bothLogs = () =>
    simulateLogs(truth, { sampleSize: 40, acceptanceNumber: 1, interval: 2 }, { seed, hours: 6000 });
  const counts = (keeping, bad = "bad", size = "inspected") => [
    ["time", size, bad],
    ...simulateCounts(drift, { seed, ...keeping }).map(Object.values),
  ];
  const totals = (part, ...headings) =>
    counts({ rows: 500, every: 8, units: 8 * part * known.productionRate, totals: true }, ...headings);
  return { random, between, given, machine, bothLogs, counts, totals };
}

const hasShiftRate = ({ shiftRate }, machine) => within(2, shiftRate, machine.shiftRate);
const hasFailures = ({ failure }, machine) =>
  within(1.2, failure.shape, 1) && within(2, failure.scale, machine.failure.scale);

/** Each kind gives a plant's logs, and how to tell that they were read right. */
const SOUND = {
  "samples of one size": (plant) => [{ samples: plant.counts({ rows: 2000, every: 2, units: 60 }) }, hasShiftRate],
  "samples that vary in size": (plant) => [
    {
      samples: plant
        .counts({ rows: 2000, every: 2, units: 60 })
        .map(([time, size, bad], i) => [time, i > 0 ? Math.max(bad, size - 5 + (i % 11)) : size, bad]),
    },
    hasShiftRate,
  ],
  "totals of a shift": (plant) => [{ samples: plant.totals(plant.between(0.6, 0.95)) }, hasShiftRate],
  "large samples spread over a shift": (plant) => [{ samples: plant.totals(plant.between(0.04, 0.28)) }, hasShiftRate],
  "samples and stops": (plant) => [plant.bothLogs(), hasShiftRate],
};
/** Gives a plant's shifts in its file, so that a log of stops is enough. */
function onlyStops({ given, machine }, stops) {
  const { shiftRate, nonconforming, minimalRepair, preventiveRestoration } = machine;
  Object.assign(given.machines[0], { shiftRate, nonconforming, minimalRepair, preventiveRestoration });
  return [{ stops }, hasFailures];
}

const TREACHEROUS = {
  // Any plan is wrong here, since the line makes far less than its file says.
  "totals far below the line's rate": (plant) => [
    { samples: plant.totals(plant.between(0.04, 0.28), "Scrap", "Produced") },
    () => false,
  ],
  "random breakdowns dated by day": (plant) => {
    const [stops, cycle] = [[["date", "duration", "event"]], 24 * plant.between(2, 20)];
    const nextFailure = () => plant.random.exponential() * plant.machine.failure.scale;
    for (let [renewal, failure] = [0, nextFailure()]; renewal < 20_000;) {
      const isRenewal = renewal < failure;
      stops.push([
        stamp(Math.min(renewal, failure)).slice(0, 10),
        `${10 + (stops.length % 17)} min`,
        isRenewal ? "preventive" : "breakdown",
      ]);
      if (isRenewal) renewal += cycle * plant.between(0.7, 1.4);
      else failure += nextFailure();
    }
    return onlyStops(plant, stops);
  },
  "breakdowns coded Corrective": (plant) => {
    const { samples, stops } = plant.bothLogs();
    const kept = stops.filter(([, , , event]) => !["corrective", "preventive"].includes(event));
    return [{ samples, stops: kept.map((row) => row.with(3, row[3].replace("breakdown", "Corrective"))) }, hasFailures];
  },
  "batches taken for stops": (plant) => {
    let now = 0;
    const batches = range(200).map(() => [stamp(now), stamp((now += plant.between(1, 3))), "breakdown"]);
    return onlyStops(plant, [["start", "end", "event"], ...batches]);
  },
};

/** What each build makes of each plant: "right", "wrong" or "stopped". */
async function outcomes(name, kind) {
  const all = [];
  for (const seed of range(PLANTS)) {
    const plant = plantOf(seed);
    const [logs, isRight] = kind(plant);
    const records = Object.entries(logs).map(([log, rows]) => [log, file(`${log}.csv`, rows.join("\n"))]);
    const path = file(
      "line.json",
      JSON.stringify({ timeUnit: "h", ...plant.given, records: Object.fromEntries(records) }),
    );
    const outcomeOf = ({ lib }) =>
      lib.estimate(path).then(
        ({ scenario }) => (isRight(scenario.machines[0], plant.machine) ? "right" : "wrong"),
        (error) => (error instanceof lib.SamplingPlanError ? "stopped" : Promise.reject(error)),
      );
    all.push({ seed, before: await outcomeOf(released), now: await outcomeOf(present) });
  }
  const tally = (key) =>
    ["right", "wrong", "stopped"].map((is) => `${all.filter((each) => each[key] === is).length} ${is}`);
  console.log(`${name}: ${tally("now").join(", ")}; at ${released.name} ${tally("before").join(", ")}`);
  return all;
}

test.each(Object.entries(SOUND))("%s are read wherever the last release read them right", async (name, kind) => {
  const readRight = (await outcomes(name, kind)).filter(({ before }) => before === "right");
  expect(readRight.length).toBeGreaterThan(PLANTS / 2);
  expect(readRight.filter(({ now }) => now !== "right")).toEqual([]);
});

test.each(Object.entries(TREACHEROUS))("%s get no plan from a wrong reading", async (name, kind) => {
  expect((await outcomes(name, kind)).filter(({ now }) => now === "wrong")).toEqual([]);
});
