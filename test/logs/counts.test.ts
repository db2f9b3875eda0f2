// Shifts from counts alone, against brute force and against the lines behind simulated counts.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { estimate, evaluate, MissingInputs, optimize, readScenario } from "#lib/index";
import { Random } from "#lib/core/common/random";
import { planFromLogs } from "#lib/notebook/index";
import { logProbabilityAt } from "#lib/logs/fit/count-law";
import { Counts } from "#lib/logs/fit/count-likelihood";
import { simulateCounts } from "../../scripts/simulate-counts";
import { expectClose, range, scratch } from "../support/check";

const { file } = scratch();
const press = await readScenario("data/press.yaml");
const LINE = { shiftRate: 1 / 120, lasts: 20, inControl: 0.002, shifted: 0.06 };
const SAMPLES = { rows: 2000, every: 2, units: 60 };
const TOTALS = { rows: 500, every: 8, units: 7200, totals: true };
const COSTS = readFileSync("data/scrap.yaml", "utf8").replace(/^[^]*(?=^machines)/m, "");

function estimated(rows, edit = (text) => text) {
  file("log.csv", ["time,inspected,bad", ...rows.map(({ time, inspected, bad }) => [time, inspected, bad])].join("\n"));
  return estimate(file("line.yaml", edit(`records:\n  samples: log.csv\n${COSTS}`)));
}
const refusal = (rows) =>
  estimated(rows).then(
    () => "a plan",
    (error) => error.message,
  );

const model = { shiftRate: 0.1, restorationRate: 0.3, inControl: 0.05, shifted: 0.4, scatter: 0 };
const chanceOf = ({ inspected, bad }, share) => share ** bad * (1 - share) ** (inspected - bad);

test("the likelihood of samples, and each one's state, are those of a sum over every path", () => {
  const samples = [0, 1, 1.5, 4, 4, 9, 10].map((time, i) => ({
    time,
    inspected: 4 + i,
    bad: [0, 2, 3, 0, 1, 0, 5][i],
  }));
  const chances = range(2 ** 7).map((path) =>
    samples.reduce((chance, sample, i) => {
      const [was, is] = [(path >> (i - 1)) & 1, (path >> i) & 1];
      const shifted = 0.25 + (i === 0 ? 0 : (was - 0.25) * Math.exp(-0.4 * (sample.time - samples[i - 1].time)));
      return chance * (is ? shifted : 1 - shifted) * chanceOf(sample, is ? 0.4 : 0.05);
    }, 1),
  );
  const total = (test) => chances.reduce((sum, chance, path) => sum + (test(path) ? chance : 0), 0);
  const counts = new Counts(samples);
  expectClose(counts.logLikelihood(model), Math.log(total(() => true)), 1e-10);
  counts
    .shiftedProbabilities(model)
    .forEach((chance, i) => expectClose(chance, total((path) => (path >> i) & 1) / total(() => true), 1e-8));
});

test("the likelihood of totals is the mean over simulated paths", () => {
  const totals = [3, 14, 9].map((bad) => ({ time: 0, inspected: 40, bad }));
  const random = new Random(1);
  let mean = 0;
  for (let path = 0; path < 40_000; path++) {
    let isShifted = random.uniform() < 0.25;
    mean += totals.reduce((chance, total) => {
      const steps = range(100).filter(
        () => (isShifted = random.uniform() < (isShifted ? 1 - 0.3 * 0.0545 : 0.1 * 0.0545)),
      );
      return chance * chanceOf(total, 0.05 + (0.35 * steps.length) / 100);
    }, 1 / 40_000);
  }
  // Each period is 5.47 h, which is one of the lengths that are not rounded.
  expect(Math.abs(new Counts(totals, 40 / Math.exp(1.7)).logLikelihood(model) - Math.log(mean))).toBeLessThan(0.04);
});

test("the beta-binomial law is Pólya's urn", () => {
  const urn = range(30).reduce(
    (log, i) => log + Math.log((i < 4 ? 0.1 + 0.2 * i : 0.9 + 0.2 * (i - 4)) / (1 + 0.2 * i)),
    0,
  );
  expectClose(logProbabilityAt(0.1, 0.2)({ inspected: 30, bad: 4 }), urn, 1e-9);
});

test.each([
  ["samples", LINE, SAMPLES, 40],
  [
    "single units",
    { shiftRate: 1 / 30, lasts: 5, inControl: 0.03, shifted: 0.5 },
    { rows: 3000, every: 1, units: 1 },
    20,
  ],
  ["totals", LINE, TOTALS, 8],
  ["totals that scatter", { ...LINE, scatter: 0.3 }, TOTALS, 4],
])(
  "from %s, the intervals cover",
  async (name, line, keeping, years) => {
    const [covered, excesses] = [[], []];
    for (const seed of range(Number(process.env.YEARS ?? years))) {
      const { estimates, uncured, scenario } = await estimated(simulateCounts(line, { ...keeping, seed }));
      const truths = [line.inControl, line.shifted, line.shiftRate, line.lasts];
      covered.push([...estimates, uncured.hours].map(({ low, high }, i) => low <= truths[i] && truths[i] <= high));
      if (line.shifted === LINE.shifted)
        excesses.push(evaluate(press, optimize(scenario).best.plan).costRate / optimize(press).best.costRate - 1);
    }
    const share = (flags) => flags.filter(Boolean).length / flags.length;
    if (process.env.YEARS)
      console.log(
        name,
        share(covered.flat()),
        range(4).map((i) => share(covered.map((year) => year[i]))),
        Math.max(...excesses),
      );
    expect(share(covered.flat())).toBeGreaterThan(0.95 - 3 * Math.sqrt(0.05 / covered.flat().length));
    expect(Math.max(...excesses)).toBeLessThan(0.03);
  },
  3_600_000,
);

const steady = (share, scatter = 0) => ({ ...LINE, inControl: share, shifted: share, scatter });

test.each([
  ["one share", steady(0.02), SAMPLES, /no lasting shifts.*one constant proportion/],
  ["scatter", steady(0.02, 0.8), SAMPLES, /no lasting shifts.*independent counts/],
  ["scatter from lot to lot", steady(0.02, 0.5), { ...TOTALS, rows: 150 }, /no lasting shifts.*independent counts/],
  [
    "shifts that end between samples",
    { ...LINE, shiftRate: 1, lasts: 0.1, shifted: 0.3 },
    SAMPLES,
    /no lasting shifts/,
  ],
  ["a few days", LINE, { ...SAMPLES, rows: 40 }, /too (?:little data|few shifts).*About [\d,]+ running hours more/],
])("%s gives no rate", async (_, line, keeping, cause) => {
  const messages = [];
  for (const seed of range(keeping.totals ? 3 : 10))
    messages.push(await refusal(simulateCounts(line, { ...keeping, seed })));
  expect(messages).not.toContain("a plan");
  expect(messages.filter((message) => cause.test(message)).length).toBeGreaterThanOrEqual(0.6 * messages.length);
});

test("one change of level suggests from", async () => {
  const [before, after] = [0.04, 0.01].map((share) => simulateCounts(steady(share), { ...SAMPLES, seed: 1 }));
  expect(await refusal([...before.slice(0, 606), ...after.slice(606)])).toMatch(
    /one lasting change of level.*from: 2025-02-25/,
  );
});

test("a longer line shares the rate as its file says, or else evenly", async () => {
  const rows = simulateCounts(LINE, { ...SAMPLES, seed: 1 });
  const withOven = (more) => (text) =>
    text.replace(/^ {2}- name: press\n(?: {4}.*\n)+/m, (press) => press + press.replace("press", `oven${more}`));
  const [whole, even, given] = [
    await estimated(rows),
    await estimated(rows, withOven("")),
    await estimated(rows, withOven("\n    shiftRate: 0.002 / h")),
  ];
  const { shiftRate } = whole.scenario.machines[0];
  for (const machine of even.scenario.machines) expectClose(machine.shiftRate, shiftRate / 2, 1e-3);
  expectClose(given.scenario.machines[0].shiftRate, shiftRate - 0.002, 1e-3);
  expect(even.warnings.join()).toContain("share the shifts evenly");
});

test("the scrap sheet gives nearly the true best plan, and what its out-of-control periods cost", async () => {
  const estimation = await estimate("data/scrap.yaml");
  const { data, text } = await planFromLogs(estimation);
  expectClose(evaluate(press, data.design.best.plan).costRate, optimize(press).best.costRate, 0.005);
  const rows = readFileSync("data/scrap.csv", "utf8")
    .split("\n")
    .slice(2, -1)
    .map((row) => row.split(",").slice(2).map(Number));
  const extra = rows.reduce((sum, [good, bad]) => sum + bad - 0.002 * (good + bad), 0);
  expectClose(estimation.uncured.costRate, (4 * extra) / 4000, 0.08);
  expect(text.join()).toMatch(/goes uncorrected for 13 running hours.*So it saves/);
});

test("a quarter of the example's logs has too few shifts to tell, and hands over the rest", async () => {
  const text = readFileSync("data/plant.yaml", "utf8").replaceAll("plant-", `${process.cwd()}/data/plant-`);
  const error = await estimate(
    file("q3.yaml", text.replace("records:", "records:\n  from: 2025-07-01\n  to: 2025-09-30")),
  ).catch((each) => each);
  expect(error).toBeInstanceOf(MissingInputs);
  expect(error.missing).toEqual([
    {
      path: "machines.filler.nonconforming.shifted",
      reason: expect.stringMatching(/too few shifts.*2,000 running hours more/),
    },
  ]);
  expect(error.estimates).toHaveLength(25);
});

test("work orders with only a day give breakdown rates, and with a time by hand their cost rate", async () => {
  const days = range(41).flatMap((i) =>
    Array(i % 4 ? 1 : 2).fill(new Date(Date.UTC(2025, 0, 1 + 5 * i)).toISOString().slice(0, 10)),
  );
  file("orders.csv", ["Raised,Text,Cost", ...days.map((day, i) => `${day},leak ${i},100`)].join("\n"));
  const line = readFileSync("data/press.yaml", "utf8").replace(
    "    meanTimeToShift",
    "    minimalRepair: { time: 2 h }\n$&",
  );
  const { scenario } = await estimate(
    file("orders.yaml", `records: { stops: orders.csv, events: { "*": breakdown } }\n${line}`),
  );
  expect(scenario.machines[0]).toMatchObject({
    failure: { shape: 1, scale: expect.closeTo((200 * 24) / days.length) },
    minimalRepair: { costRate: 50 },
  });
});
