// Plays out one cycle, event by event. It imports nothing from the models, so that it is a check on them.

import type { Plan, Scenario, Search } from "../../scenario/types";
import type { Random } from "./random";

export interface CycleEvent {
  readonly kind: "shift" | "failure" | "sample" | "falseAlarm" | "trueAlarm" | "scheduledRestoration";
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
  /** 0 in a cycle with no shift. */
  timeToSignal: number;
  /** 1 if a machine shifted, and otherwise 0. */
  shifted: number;
}

/** `step` is called once for each sample and failure, and may throw to end the work. */
export function playCycle(
  scenario: Scenario,
  plan: Plan,
  random: Random,
  step: () => void,
  log?: CycleEvent[],
): Outcome {
  const { machines, unitCosts, inspection } = scenario;
  const { setup = { time: 0, costRate: 0 }, missRate = 0, falseRejectRate = 0 } = inspection;
  const { restoreEvery = Infinity } = plan;
  const pace = Math.min(...machines.map((machine) => machine.productionRate));
  let [downtime, cost, rejected, caught, shipped] = [0, 0, 0, 0, 0];
  /** Pays for some work, and returns how long the line runs while it is done. */
  function work({ time, costRate, stopsLine = true }: Search, count: number): number {
    downtime += stopsLine ? count * time : 0;
    cost += count * time * (costRate + (stopsLine ? pace * unitCosts.lostProduction : 0));
    return stopsLine ? 0 : count * time;
  }

  const shiftTimes = machines.map(({ shiftRate }) => (shiftRate > 0 ? random.exponential() / shiftRate : Infinity));
  const firstShift = Math.min(...shiftTimes);

  // Each pass of this loop is one stretch between shifts.
  let [samples, runTime, from, alarmed] = [0, restoreEvery, 0, false];
  while (from < runTime) {
    const until = Math.min(...shiftTimes.filter((time) => time > from));
    const spoiled = machines.reduce(
      (bad, { nonconforming }, m) =>
        bad + (1 - bad) * (shiftTimes[m] <= from ? nonconforming.shifted : nonconforming.inControl),
      0,
    );
    let inspected = 0;
    while (!alarmed && (samples + 1) * plan.interval < Math.min(until, restoreEvery * (1 - 1e-9))) {
      step();
      const time = ++samples * plan.interval;
      const reallyBad = random.binomial(plan.sampleSize, spoiled);
      const missed = random.binomial(reallyBad, missRate);
      const badUnits = reallyBad - missed + random.binomial(plan.sampleSize - reallyBad, falseRejectRate);
      const kind = badUnits <= plan.acceptanceNumber ? "sample" : time < firstShift ? "falseAlarm" : "trueAlarm";
      log?.push({ kind, time, badUnits });
      const sampling = work(inspection, plan.sampleSize) + work({ ...setup, stopsLine: inspection.stopsLine }, 1);
      const searching = kind === "sample" ? 0 : work(scenario[kind], machines.length);
      if (kind === "trueAlarm") [alarmed, runTime] = [true, time + sampling + searching];
      inspected += plan.sampleSize;
      rejected += badUnits;
      caught += reallyBad - missed;
      shipped += missed;
    }
    // A sample just after a shift reaches back before it, so this can fall below 0. The debt is settled in kind.
    const uninspected = Math.floor(pace * (Math.min(until, runTime) - from) - inspected + random.uniform());
    shipped += Math.sign(uninspected) * random.binomial(Math.abs(uninspected), spoiled);
    from = until;
  }

  if (!alarmed) log?.push({ kind: "scheduledRestoration", time: runTime });

  machines.forEach((machine, m) => {
    const shifted = shiftTimes[m] <= runTime;
    if (shifted) log?.push({ kind: "shift", time: shiftTimes[m], machine: machine.name });
    work(shifted ? machine.correctiveRestoration : machine.preventiveRestoration, 1);
    // A repair leaves the age as it was, so each failure comes one exponential draw of wear after the last.
    for (let wear = random.exponential(); ; wear += random.exponential()) {
      const time = machine.failure.scale * wear ** (1 / machine.failure.shape);
      if (time > runTime) break;
      step();
      log?.push({ kind: "failure", time, machine: machine.name });
      work(machine.minimalRepair, 1);
    }
  });

  return {
    runTime,
    totalTime: runTime + downtime,
    cost: cost + rejected * unitCosts.rejected + shipped * unitCosts.shipped,
    unitsMade: pace * runTime,
    goodUnits: pace * runTime - caught - shipped,
    badUnitsShipped: shipped,
    timeToSignal: Math.max(0, runTime - firstShift),
    shifted: Number(firstShift <= runTime),
  };
}
