// Estimates against an independent fit, and against the lines behind simulated logs.

import { expect, test } from "vitest";
import { estimate, evaluate, optimize, readScenario, vary } from "#lib/index";
import { checkFit, planFromLogs } from "#lib/notebook/index";
import { getValue, parametersOf } from "#lib/core/scenario/parameters";
import { csvOf, simulateLogs } from "../../scripts/simulate-logs";
import answers from "../fixtures/records/answers.json";
import { expectClose, range, scratch } from "../support/check";
import { longLine } from "../support/lines";

const { file } = scratch();
const truth = vary(answers.truth, { "machines.*.nonconforming.inControl": 0.0075 });
const { planInUse } = answers;

async function estimated(line, plan, run, { edit = (logs) => logs, machines = {}, more = {} } = {}) {
  const { stops, samples } = edit(simulateLogs(line, plan, { twoShifts: true, hours: 4000, ...run }));
  file("stops.csv", csvOf(stops));
  file("samples.csv", csvOf(samples));
  const { inspection, unitCosts, limits } = line;
  const given = {
    timeUnit: "h",
    records: { stops: "stops.csv", samples: "samples.csv", workingHours: "Mon-Fri 06:00-22:00" },
    machines: line.machines.map(({ name, productionRate }) => ({ name, productionRate, ...machines[name] })),
    ...{ inspection, unitCosts, limits, ...more },
  };
  return estimate(file("plant.json", JSON.stringify(given)));
}
const trueValue = (line, path) =>
  getValue(
    line,
    parametersOf(line.machines).find((each) => each.path === path),
  );
const coverage = (line, estimates) =>
  estimates.map(({ path, low, high }) => low <= trueValue(line, path) && trueValue(line, path) <= high);
const share = (flags) => flags.filter(Boolean).length / flags.length;

test("it agrees with an independent maximum-likelihood fit, and finds the plan in use", async () => {
  const { scenario, planInUse: found, logs } = await estimate("test/fixtures/records/plant.yaml");
  const good = scenario.machines.map(({ nonconforming }) => 1 - nonconforming.inControl);
  expectClose(1 - good[0] * good[1], answers.maximumLikelihood.lineBadShareInControl, 1e-3);
  for (const [m, expected] of answers.maximumLikelihood.machines.entries()) {
    const { shiftRate, failure, nonconforming } = scenario.machines[m];
    expectClose(shiftRate, expected.shiftRate, 1e-3);
    expectClose(failure.shape, expected.failure.shape, 1e-3);
    expectClose(failure.scale, expected.failure.scale, 1e-3);
    expectClose(1 - (1 - nonconforming.shifted) * good[1 - m], expected.lineBadShareWithOnlyThisShifted, 1e-3);
  }
  expect(found).toEqual(planInUse);
  expect(logs.map(({ used }) => used)).toEqual([953, 1662]);
  expect(await readScenario("test/fixtures/records/plant.yaml")).toEqual(scenario);
});

test("over seeded years the intervals cover about 95% of the time, and the plan costs within 0.5% of the best", async () => {
  const [cheapest, covered, excesses, warned] = [optimize(truth).best.costRate, [], [], []];
  let paths;
  for (const seed of range(Number(process.env.YEARS ?? 50))) {
    const { scenario, estimates, warnings } = await estimated(truth, planInUse, { seed });
    covered.push(coverage(truth, estimates));
    excesses.push(evaluate(truth, optimize(scenario).best.plan).costRate / cheapest - 1);
    warned.push(/overdispersed|constant rate|contradict/.test(warnings.join()));
    paths = estimates.map(({ path }) => path);
  }
  if (process.env.YEARS)
    console.log(
      share(covered.flat()),
      paths.map((path, i) => `${path} ${share(covered.map((year) => year[i]))}`),
      Math.max(...excesses),
      share(warned),
    );
  expect(Math.abs(share(covered.flat()) - 0.95)).toBeLessThan(0.025);
  for (const [i, path] of paths.entries()) expect(share(covered.map((year) => year[i])), path).toBeGreaterThan(0.8);
  expect(Math.max(...excesses)).toBeLessThan(0.005);
  expect(share(warned)).toBeLessThan(0.07);
});

test.each([
  [
    "inspection that errs and stops the line",
    vary(truth, { "inspection.stopsLine": true, "inspection.missRate": 0.3, "inspection.falseRejectRate": 0.01 }),
    { ...planInUse, sampleSize: 12, acceptanceNumber: 1 },
  ],
  ["a schedule", truth, { ...planInUse, restoreEvery: 30 }],
  ["one machine", { ...truth, machines: truth.machines.slice(0, 1) }, planInUse],
  ["twelve machines", { ...longLine(12), limits: {} }, { sampleSize: 20, acceptanceNumber: 3, interval: 1 }],
])("with %s, the estimates and the fit hold", async (_, line, plan) => {
  const estimation = await estimated(line, plan, { seed: 1, hours: 30_000 });
  expect(share(coverage(line, estimation.estimates))).toBeGreaterThan(0.8);
  expect(estimation.planInUse).toEqual(plan);
  const [availability, , trueAlarms] = checkFit(estimation).rows;
  expectClose(availability.logged, availability.model, 0.03);
  expectClose(trueAlarms.logged, trueAlarms.model, 0.03);
});

test("what the file gives is kept, and has no estimate", async () => {
  const machines = { lathe: { shiftRate: 0.02, failure: { shape: 2 }, nonconforming: { inControl: 0.01 } } };
  const { scenario, estimates } = await estimated(truth, planInUse, { seed: 1, hours: 30_000 }, { machines });
  expect(scenario.machines[0]).toMatchObject(machines.lathe);
  expect(estimates.filter(({ path }) => /lathe.*(?:shiftRate|shape|inControl)/.test(path))).toEqual([]);
  expectClose(scenario.machines[1].nonconforming.inControl, 0.005, 0.2);
});

test("a log of corrective restorations alone gives the same shifts", async () => {
  const edit = ({ stops, samples }) => ({
    samples,
    stops: stops.map((row, i) => (i > 2 && row[3] === "preventive" ? row.with(3, "other") : row)),
  });
  const [full, bare] = [
    await estimated(truth, planInUse, { seed: 2 }),
    await estimated(truth, planInUse, { seed: 2 }, { edit }),
  ];
  for (const m of [0, 1]) expectClose(bare.scenario.machines[m].shiftRate, full.scenario.machines[m].shiftRate, 1e-4);
});

test.each([/false alarm/, /alarm/])(
  "a log with no %s rows gives nearly the same shifts, and says what it took for them",
  async (kind) => {
    const edit = ({ stops, samples }) => ({
      samples,
      stops: stops.map((row) => (kind.test(row[3]) ? row.with(3, "other") : row)),
    });
    const full = await estimated(truth, planInUse, { seed: 2 });
    const bare = await estimated(truth, planInUse, { seed: 2 }, { edit, more: { falseAlarm: truth.falseAlarm } });
    for (const [m, { shiftRate, nonconforming }] of full.scenario.machines.entries()) {
      expectClose(bare.scenario.machines[m].shiftRate, shiftRate, 0.01);
      expectClose(bare.scenario.machines[m].nonconforming.shifted, nonconforming.shifted, 0.01);
    }
    expect(bare.warnings.join()).toContain(`${full.observed.falseAlarms} samples were as bad`);
    expect(bare.planInUse).toEqual(planInUse);
  },
);

test("a machine that never shifted gets an upper limit, and its shifted values are asked for", async () => {
  const steady = vary(truth, { λ2: 0 });
  await expect(estimated(steady, planInUse, { seed: 1 })).rejects.toThrow(
    /mill\.nonconforming\.shifted .* by hand: this machine was never found shifted/,
  );
  const { correctiveRestoration } = truth.machines[1];
  const machines = { mill: { nonconforming: { shifted: 0.1 }, correctiveRestoration } };
  const { estimates, warnings, observed } = await estimated(steady, planInUse, { seed: 1 }, { machines });
  const rate = estimates.find(({ path }) => path === "machines.mill.shiftRate");
  expect(rate).toMatchObject({ low: 0, count: 0 });
  expectClose(rate.high, -Math.log(0.025) / observed.runningHours, 0.1);
  expect(warnings.join()).toContain("“mill” never shifted");
});

test("too few breakdowns give a shape of 1, and say so", async () => {
  const { scenario, warnings } = await estimated(vary(truth, { θ2: 1, γ2: 800 }), planInUse, { seed: 1 });
  expect(scenario.machines[1].failure.shape).toBe(1);
  expect(warnings.join()).toMatch(/“mill” .* too few/);
});

test("it warns of overdispersion, and of shifts that do not come at a constant rate", async () => {
  const clumped = ({ stops, samples }) => ({
    stops,
    samples: samples.map((row) => (row[2] === "1" ? row.with(2, "3") : row)),
  });
  const lineAt = (hours) => vary(truth, { "machines.*.shiftRate": hours < 2000 ? 0.004 : 0.03 });
  expect((await estimated(truth, planInUse, { seed: 1 }, { edit: clumped })).warnings.join()).toContain(
    "overdispersed",
  );
  expect((await estimated(truth, planInUse, { seed: 1, lineAt })).warnings.join()).toMatch(
    /constant rate.*second half/,
  );
  // Cycles of two kinds: those that last are of the kind that seldom shifts.
  let cycle = 0;
  const mixed = () => vary(truth, { "machines.*.shiftRate": cycle++ % 2 ? 0.004 : 0.2 });
  expect((await estimated(truth, planInUse, { seed: 1, lineAt: mixed })).warnings.join()).toMatch(
    /constant rate.*just after a restoration/,
  );
});

test("the saving's interval and the safe plan mean what they say on the true line", async () => {
  const line = vary(truth, { L: 1.5 });
  const [held, covered, chances] = [[], [], []];
  for (const seed of range(Number(process.env.YEARS ?? 25))) {
    const { data } = await planFromLogs(await estimated(line, planInUse, { seed }), { draws: 200 });
    const saving = evaluate(line, planInUse).costRate - evaluate(line, data.design.best.plan).costRate;
    covered.push(data.saving.low <= saving && saving <= data.saving.high);
    // Inspection cannot go faster than a unit in six minutes, so now and then no plan is safe.
    if (data.safe) held.push(evaluate(line, data.safe.best.plan).feasible);
    chances.push(data.chanceOfHolding.maxTimeToSignal);
    expect(data.safe?.chance ?? 1).toBeGreaterThanOrEqual(0.9);
    expect(data.worth[0].path).toMatch(/nonconforming|shiftRate/);
  }
  if (process.env.YEARS)
    console.log("saving covered", share(covered), "safe plan held", share(held), "of", held.length);
  expect(share(covered)).toBeGreaterThan(0.8);
  expect(held.length).toBeGreaterThan(0.8 * covered.length);
  expect(share(held)).toBeGreaterThan(0.75);
  // The best plan lies on the limit, so it holds about half the time.
  expect(Math.abs(chances.reduce((a, b) => a + b) / chances.length - 0.5)).toBeLessThan(0.15);
});

test("true alarms with no restoration rows are shifts of the line", async () => {
  const edit = ({ stops, samples }) => ({
    samples,
    stops: stops.map((row, i) => (i > 2 && row[3].endsWith("ive") ? row.with(3, "other") : row)),
  });
  const { correctiveRestoration } = truth.machines[0];
  const machines = { lathe: { correctiveRestoration }, mill: { correctiveRestoration } };
  const [full, bare] = [
    await estimated(truth, planInUse, { seed: 2 }),
    await estimated(truth, planInUse, { seed: 2 }, { edit, machines }),
  ];
  const rateOf = ({ scenario }) => scenario.machines[0].shiftRate + scenario.machines[1].shiftRate;
  expectClose(rateOf(bare), rateOf(full), 0.05);
  expect(bare.warnings.join()).toContain("cannot tell which machine shifted");
});
