// Lines that the tests and the benchmark share.

import { Random } from "#lib/core/common/random";
import { paperExample } from "#lib/core/scenario/paper-example";
import type { Activity, Machine, Plan, Scenario } from "#lib/core/scenario/types";
import { type Changes, vary } from "#lib/analysis/vary";

export const paperPlan: Plan = { sampleSize: 5, acceptanceNumber: 1, interval: 0.428 };

/** The paper's line with an availability limit that it can meet. */
export const feasibleLine = vary(paperExample, { "limits.minAvailability": 0.75 });

/** Bad units are rare and dear, and inspection is automatic, so the best sample runs to thousands. */
export const ppmLine = vary(paperExample, {
  "machines.*.productionRate": 60_000,
  p01: 20e-6,
  p11: 400e-6,
  p02: 50e-6,
  p12: 900e-6,
  "inspection.time": 0.02 / 3600,
  "unitCosts.lostProduction": 0.05,
  "unitCosts.shipped": 20,
  "limits.minAvailability": 0.5,
  "limits.maxTimeToSignal": 1,
});

/** The first `count` of twelve machines that all differ. */
export const longLine = (count: number): Scenario => ({
  ...paperExample,
  machines: Array.from({ length: count }, (_, i) => ({
    ...paperExample.machines[0],
    name: `station ${i + 1}`,
    shiftRate: 0.005 + 0.001 * i,
    nonconforming: { inControl: 0.005, shifted: 0.05 + 0.01 * i },
    failure: { shape: 1.35 + 0.2 * i, scale: 60 },
  })),
  limits: { minAvailability: 0.5, maxTimeToSignal: 3 },
});

/** Log-uniform draws. */
export function drawing(seed: number): (low: number, high: number) => number {
  const random = new Random(seed);
  return (low, high) => low * (high / low) ** random.uniform();
}

/** A plausible line. Each limit is left out now and then, and about a quarter of the lines have no plan. */
export function randomLine(seed: number, count: number = 2): Scenario {
  const draw = drawing(seed);
  const activity = (time: number, costRate: number): Activity => ({
    time: time * draw(1 / 4, 3),
    costRate: costRate * draw(1 / 4, 3),
  });
  const machine = (_: unknown, i: number): Machine => {
    const inControl = draw(0.001, 0.05);
    return {
      name: `machine ${i + 1}`,
      productionRate: draw(50, 600),
      nonconforming: { inControl, shifted: inControl + draw(0.02, 0.3) },
      shiftRate: draw(0.002, 0.08),
      failure: { shape: draw(0.8, 3.2), scale: draw(10, 400) },
      minimalRepair: activity(0.25, 150),
      correctiveRestoration: activity(0.8, 1200),
      preventiveRestoration: activity(0.4, 600),
    };
  };
  const limits = { minAvailability: draw(0.6, 0.92), minGoodFraction: draw(0.8, 0.97), maxTimeToSignal: draw(0.7, 12) };
  return {
    machines: Array.from({ length: count }, machine),
    inspection: activity(0.008, 100),
    falseAlarm: activity(0.25, 200),
    trueAlarm: activity(0.125, 200),
    unitCosts: { lostProduction: draw(0.5, 8), rejected: draw(1, 8), shipped: draw(2, 30) },
    limits: Object.fromEntries(Object.entries(limits).filter(() => draw(1, 2) < 1.8)),
  };
}

/** A line far from any plant's: stops may pay, shifts may come within minutes, and wear may be steep. */
export function extremeLine(seed: number, count: number = 1 + (seed % 3)): Scenario {
  const draw = drawing(seed + 77e5);
  const changes = { C_LP: draw(0.01, 3), C_s: draw(1, 300), θ1: draw(0.3, 8), λ1: draw(0.002, 2), C_NC: draw(0.5, 60) };
  const line = vary(randomLine(seed + 3000, count), { ...changes, L: [1, 2].includes(seed % 4) ? null : draw(1, 100) });
  return seed % 7 === 0 ? withOptions(line, seed) : line;
}

export function randomPlan(seed: number): Plan {
  const draw = drawing(seed + 1e6);
  const sampleSize = Math.round(draw(3, 40));
  return { sampleSize, acceptanceNumber: Math.floor(draw(1, 3.5)) - 1, interval: draw(0.5, 4) };
}

/** The same line with each option of a real plant set about half the time. The schedule is left to the caller. */
export function withOptions(line: Scenario, seed: number): Scenario {
  const draw = drawing(seed + 2e6);
  const groups: Changes[] = [
    { "inspection.stopsLine": false },
    { "inspection.setup.time": draw(0.01, 0.4), "inspection.setup.costRate": draw(20, 200) },
    { "inspection.missRate": draw(0.02, 0.4) },
    { "inspection.falseRejectRate": draw(0.001, 0.03) },
    { "falseAlarm.stopsLine": false },
    { "trueAlarm.stopsLine": false, "trueAlarm.time": draw(0.05, 2) },
  ];
  return vary(line, Object.assign({}, ...groups.filter(() => draw(1, 4) < 2)));
}

/** The same line with containment. On one in four, a bad unit costs more scrapped than shipped. */
export function withContainment(line: Scenario, seed: number): Scenario {
  const draw = drawing(seed + 5e6);
  const C_NC = line.unitCosts.rejected * (draw(1, 16) < 2 ? draw(0.1, 1) : draw(1, 30));
  return vary(line, { C_NC, "containment.sortingCost": draw(0.002, 0.3) * line.unitCosts.rejected });
}

/** A press like that of data/press.yaml, from slow to fast and from cheap parts to valuable ones. Some have a second machine, wear, a limit or a schedule. */
export function pressLine(seed: number): Scenario {
  const draw = drawing(seed + 8e6);
  const productionRate = draw(4, 20_000);
  const machine = (_: unknown, i: number): Machine => ({
    name: `press ${i + 1}`,
    productionRate,
    nonconforming: { inControl: draw(0.0005, 0.01), shifted: draw(0.02, 0.2) },
    shiftRate: 1 / draw(20, 600),
    failure: { shape: seed % 5 === 0 ? draw(1.2, 2.5) : 1, scale: draw(100, 1000) },
    minimalRepair: { time: seed % 5 === 0 ? 0.5 : 0, costRate: 100 },
    correctiveRestoration: { time: draw(0.5, 3), costRate: 160 },
    preventiveRestoration: { time: 0.25, costRate: 100 },
  });
  const [search, value] = [{ time: draw(0.05, 1), costRate: 120 }, draw(0.02, 200)];
  return {
    machines: Array.from({ length: seed % 4 === 3 ? 2 : 1 }, machine),
    inspection: {
      time: draw(1, 60) / 3600,
      costRate: 45,
      setup: { time: 5 / 60, costRate: 45 },
      stopsLine: seed % 3 === 0,
    },
    falseAlarm: search,
    trueAlarm: search,
    unitCosts: { lostProduction: value * draw(0.02, 1), rejected: value * draw(0.1, 1), shipped: value * draw(1, 50) },
    limits: [{}, {}, { maxTimeToSignal: draw(2, 24) }, {}, { minAvailability: 0.9 }, {}, {}][seed % 7],
    ...(seed % 10 === 5 && { scheduledRestoration: "best" as const }),
  };
}

/** A line as a plant might describe it, from the ranges of fixtures/plant-lines.json. Half have a limit on time to signal. */
export function plantLine(seed: number, count: number = 1 + (seed % 4)): Scenario {
  const draw = drawing(seed + 6e6);
  const machine = (_: unknown, i: number): Machine => {
    const inControl = draw(0.0005, 0.03);
    return {
      name: `m${i + 1}`,
      productionRate: draw(30, 3000),
      nonconforming: { inControl, shifted: Math.min(0.5, inControl * draw(2, 20)) },
      shiftRate: draw(0.002, 0.033),
      failure: { shape: draw(1, 100) < 6 ? 1 : draw(1, 2.2), scale: draw(30, 400) },
      minimalRepair: { time: draw(0.1, 1), costRate: draw(50, 200) },
      correctiveRestoration: { time: draw(0.5, 4), costRate: draw(80, 600) },
      preventiveRestoration: { time: draw(0.1, 1), costRate: draw(50, 300) },
    };
  };
  const search = (): Activity => ({ time: draw(0.05, 0.5), costRate: draw(50, 200) });
  const rejected = draw(0.2, 20);
  return {
    machines: Array.from({ length: count }, machine),
    inspection: { time: draw(2, 300) / 3600, costRate: draw(25, 90) },
    falseAlarm: search(),
    trueAlarm: search(),
    unitCosts: { lostProduction: rejected / draw(1, 5), rejected, shipped: rejected * draw(1.5, 30) },
    limits: draw(1, 4) < 2 ? { maxTimeToSignal: draw(2, 16) } : {},
  };
}
