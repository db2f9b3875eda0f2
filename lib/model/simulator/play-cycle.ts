// Plays out one cycle, event by event. It imports nothing from the models, so that it is a check on them.

import type { Activity, Plan, Scenario } from "../../scenario/types";
import type { Random } from "./random";

export interface CycleEvent {
  readonly kind: "shift" | "failure" | "sample" | "falseAlarm" | "trueAlarm";
  /** Running hours since the cycle began. */
  readonly time: number;
  /** For a shift or a failure. */
  readonly machine?: string;
  /** For a sample or an alarm. */
  readonly badUnits?: number;
}

export interface Outcome {
  runTime: number;
  totalTime: number;
  cost: number;
  unitsMade: number;
  goodUnits: number;
  badUnitsShipped: number;
  timeToSignal: number;
}

/** `step` is called once for each sample and failure, and may throw to end the work. */
export function playCycle(
  scenario: Scenario,
  plan: Plan,
  random: Random,
  step: () => void,
  log?: CycleEvent[],
): Outcome {
  const { machines, unitCosts } = scenario;
  const pace = Math.min(...machines.map((machine) => machine.productionRate));
  let [downtime, cost, rejected, shipped] = [0, 0, 0, 0];
  const stop = ({ time, costRate }: Activity, count: number): void => {
    downtime += count * time;
    cost += count * time * (costRate + pace * unitCosts.lostProduction);
  };

  const shiftTimes = machines.map(({ shiftRate }) => (shiftRate > 0 ? random.exponential() / shiftRate : Infinity));
  const firstShift = Math.min(...shiftTimes);

  // Each pass of this loop is one stretch between shifts.
  let [samples, runTime, from] = [0, Infinity, 0];
  while (from < runTime) {
    const until = Math.min(...shiftTimes.filter((time) => time > from));
    const spoiled = machines.reduce(
      (bad, { nonconforming }, m) =>
        bad + (1 - bad) * (shiftTimes[m] <= from ? nonconforming.shifted : nonconforming.inControl),
      0,
    );
    let inspected = 0;
    while (runTime === Infinity && (samples + 1) * plan.interval < until) {
      step();
      const time = ++samples * plan.interval;
      const badUnits = random.binomial(plan.sampleSize, spoiled);
      const kind = badUnits <= plan.acceptanceNumber ? "sample" : time < firstShift ? "falseAlarm" : "trueAlarm";
      log?.push({ kind, time, badUnits });
      stop(scenario.inspection, plan.sampleSize);
      if (kind !== "sample") stop(scenario[kind], machines.length);
      if (kind === "trueAlarm") runTime = time;
      inspected += plan.sampleSize;
      rejected += badUnits;
    }
    // A sample just after a shift reaches back before it, so this can fall below 0. The debt is settled in kind.
    const uninspected = Math.floor(pace * (Math.min(until, runTime) - from) - inspected + random.uniform());
    shipped += Math.sign(uninspected) * random.binomial(Math.abs(uninspected), spoiled);
    from = until;
  }

  machines.forEach((machine, m) => {
    const shifted = shiftTimes[m] <= runTime;
    if (shifted) log?.push({ kind: "shift", time: shiftTimes[m], machine: machine.name });
    stop(shifted ? machine.correctiveRestoration : machine.preventiveRestoration, 1);
    // A repair leaves the age as it was, so each failure comes one exponential draw of wear after the last.
    for (let wear = random.exponential(); ; wear += random.exponential()) {
      const time = machine.failure.scale * wear ** (1 / machine.failure.shape);
      if (time > runTime) break;
      step();
      log?.push({ kind: "failure", time, machine: machine.name });
      stop(machine.minimalRepair, 1);
    }
  });

  return {
    runTime,
    totalTime: runTime + downtime,
    cost: cost + rejected * unitCosts.rejected + shipped * unitCosts.shipped,
    unitsMade: pace * runTime,
    goodUnits: pace * runTime - rejected - shipped,
    badUnitsShipped: shipped,
    timeToSignal: runTime - firstShift,
  };
}
