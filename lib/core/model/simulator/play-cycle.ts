// A discrete-event simulation of one cycle. It imports nothing from the models, so that it is a check on them.

import type { Activity, Plan, Scenario } from "../../scenario/types";
import type { Random } from "../../common/random";
import { type Estimate, ratioEstimate } from "../../common/statistics";
import { type Hold, drawNonconforming, sortHeldUnits, type Stretch } from "./uninspected-units";

/** One event of a simulated cycle. */
export interface CycleEvent {
  readonly kind: "shift" | "failure" | "sample" | "falseAlarm" | "trueAlarm" | "scheduledRestoration";
  /** Running hours since the cycle began. A routine check that finds nothing is listed as a sample. */
  readonly time: number;
  /** The machine's name, for a shift or a failure. */
  readonly machine?: string;
  /** The units found nonconforming, for a sample or an alarm. */
  readonly badUnits?: number;
  /** The level that a shift leads to, for a machine that can shift more than once. */
  readonly level?: number;
}

/** What varies from one simulated cycle to the next, of all that a result reports. */
export interface Spread {
  runTime: number;
  badUnitsShipped: number;
  /** The running hours after the first shift, or 0 in a cycle with no shift. */
  timeToSignal: number;
  /** This is 1 if a machine shifted, and otherwise 0. */
  shifted: number;
}

/** The totals of one simulated cycle. */
export interface Outcome extends Spread {
  totalTime: number;
  cost: number;
  unitsMade: number;
  goodUnits: number;
}

/** Plays the cycles of one plan, and then estimates its measures from them. */
export interface Simulator {
  /** Simulates one cycle. `step` is called once for each sample and failure, and may throw to end the work. */
  play(random: Random, step: () => void, log?: CycleEvent[]): Spread;
  estimates(): Record<"costRate" | "availability" | "goodFraction" | "timeToSignal", Estimate>;
}

/** The cost of a cycle's work, and how long it stops the line. */
class ActivityTotals {
  cost = 0;
  downtime = 0;

  constructor(private readonly lostPerHour: number) {}

  /** Pays for some work, and returns how long the line runs while it is done. */
  addActivity({ time, costRate }: Activity, count: number, stopsLine: boolean = true): number {
    this.downtime += stopsLine ? count * time : 0;
    this.cost += count * time * (costRate + (stopsLine ? this.lostPerHour : 0));
    return stopsLine ? 0 : count * time;
  }
}

/** Simulates one cycle of a line with no edit, as `Simulator.play` does. */
export function playCycle(
  scenario: Scenario,
  plan: Plan,
  random: Random,
  step: () => void,
  log?: CycleEvent[],
): Outcome {
  const { machines, unitCosts, inspection, falseAlarm, trueAlarm, containment } = scenario;
  const { setup = { time: 0, costRate: 0 }, missRate = 0, falseRejectRate = 0 } = inspection;
  const { sampleSize, acceptanceNumber, interval, restoreEvery = Infinity } = plan;
  const productionRate = machines.reduce((slowest, machine) => Math.min(slowest, machine.productionRate), Infinity);
  const activities = new ActivityTotals(productionRate * unitCosts.lostProduction);
  let [rejected, caught, shipped] = [0, 0, 0];

  const shiftTimes = machines.map(({ shiftRate }) => (shiftRate > 0 ? random.exponential() / shiftRate : Infinity));
  const firstShift = Math.min(...shiftTimes);

  /** With containment, a stretch waits until it is known how much of it is held. */
  const waiting: Stretch[] = [];
  let hold: Hold | undefined;

  // Each pass of this loop is one stretch between shifts.
  let [samples, runTime, from, alarmed] = [0, restoreEvery, 0, false];
  while (from < runTime) {
    let until = Infinity;
    let nonconformingNow = 0;
    for (let m = 0; m < machines.length; m++) {
      const { inControl, shifted } = machines[m].nonconforming;
      if (shiftTimes[m] > from) until = Math.min(until, shiftTimes[m]);
      nonconformingNow += (1 - nonconformingNow) * (shiftTimes[m] <= from ? shifted : inControl);
    }
    const lastSample = Math.min(until, restoreEvery * (1 - 1e-9));
    let inspected = 0;
    while (!alarmed && (samples + 1) * interval < lastSample) {
      step();
      const time = ++samples * interval;
      const reallyBad = random.binomial(sampleSize, nonconformingNow);
      const missed = missRate > 0 ? random.binomial(reallyBad, missRate) : 0;
      const falselyRejected = falseRejectRate > 0 ? random.binomial(sampleSize - reallyBad, falseRejectRate) : 0;
      const badUnits = reallyBad - missed + falselyRejected;
      const searches = sampleSize === 0 || badUnits > acceptanceNumber;
      const kind = searches && time >= firstShift ? "trueAlarm" : searches && sampleSize > 0 ? "falseAlarm" : "sample";
      log?.push({ kind, time, badUnits });
      const sampling =
        activities.addActivity(inspection, sampleSize, inspection.stopsLine) +
        activities.addActivity(setup, Math.sign(sampleSize), inspection.stopsLine);
      if (searches && kind !== "trueAlarm") activities.addActivity(falseAlarm, machines.length, falseAlarm.stopsLine);
      if (kind === "trueAlarm") {
        [alarmed, hold] = [true, { from: time - interval, sampleSize, missed }];
        runTime = time + sampling + activities.addActivity(trueAlarm, machines.length, trueAlarm.stopsLine);
      }
      inspected += sampleSize;
      rejected += badUnits;
      caught += reallyBad - missed;
      shipped += missed;
    }
    until = Math.min(until, runTime);
    if (containment) waiting.push({ from, until, nonconformingNow, inspected });
    else shipped += drawNonconforming(random, productionRate * (until - from) - inspected, nonconformingNow);
    from = until;
  }

  if (containment) {
    const { uninspected, found } = sortHeldUnits(random, waiting, productionRate, missRate, hold);
    [rejected, caught, shipped] = [rejected + found, caught + found, shipped + uninspected - found];
    if (hold) activities.cost += containment.sortingCost * productionRate * (runTime - hold.from);
  }

  if (!alarmed) log?.push({ kind: "scheduledRestoration", time: runTime });

  for (let m = 0; m < machines.length; m++) {
    const machine = machines[m];
    const shifted = shiftTimes[m] <= runTime;
    if (shifted) log?.push({ kind: "shift", time: shiftTimes[m], machine: machine.name });
    activities.addActivity(shifted ? machine.correctiveRestoration : machine.preventiveRestoration, 1);
    // A minimal repair leaves the age as it was, so failures are a Poisson process. Each comes one exponential draw of
    // cumulative hazard after the last.
    for (let wear = random.exponential(); ; wear += random.exponential()) {
      const time = machine.failure.scale * wear ** (1 / machine.failure.shape);
      if (time > runTime) break;
      step();
      log?.push({ kind: "failure", time, machine: machine.name });
      activities.addActivity(machine.minimalRepair, 1);
    }
  }

  return {
    runTime,
    totalTime: runTime + activities.downtime,
    cost: activities.cost + rejected * unitCosts.rejected + shipped * unitCosts.shipped,
    unitsMade: productionRate * runTime,
    goodUnits: productionRate * runTime - caught - shipped,
    badUnitsShipped: shipped,
    timeToSignal: Math.max(0, runTime - firstShift),
    shifted: Number(firstShift <= runTime),
  };
}

/** The simulator of one plan on a line with no edit. Each measure is a ratio of sums over the cycles. */
export function plainSimulator(scenario: Scenario, plan: Plan, cycles: number): Simulator {
  const names = ["runTime", "totalTime", "cost", "unitsMade", "goodUnits", "timeToSignal", "shifted"] as const;
  const all = Object.fromEntries(names.map((name) => [name, new Float64Array(cycles)]));
  let done = 0;
  return {
    play(random, step, log) {
      const outcome = playCycle(scenario, plan, random, step, log);
      for (const name of names) all[name][done] = outcome[name];
      done++;
      return outcome;
    },
    estimates: () => ({
      costRate: ratioEstimate(all.cost, all.totalTime),
      availability: ratioEstimate(all.runTime, all.totalTime),
      goodFraction: ratioEstimate(all.goodUnits, all.unitsMade),
      timeToSignal: ratioEstimate(all.timeToSignal, all.shifted),
    }),
  };
}
