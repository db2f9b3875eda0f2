// Plays out one cycle, event by event. It imports nothing from the models, so that it is a check on them.

import type { Activity, Plan, Scenario } from "../../scenario/types";
import type { Random } from "../../common/random";

export interface CycleEvent {
  readonly kind: "shift" | "failure" | "sample" | "falseAlarm" | "trueAlarm" | "scheduledRestoration";
  /** Running hours since the cycle began. A routine check that finds nothing is listed as a sample. */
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

/** The cost of a cycle's work, and how long it stops the line. */
class Workshop {
  cost = 0;
  downtime = 0;

  constructor(private readonly lostPerHour: number) {}

  /** Pays for some work, and returns how long the line runs while it is done. */
  does({ time, costRate }: Activity, count: number, stopsLine: boolean = true): number {
    this.downtime += stopsLine ? count * time : 0;
    this.cost += count * time * (costRate + (stopsLine ? this.lostPerHour : 0));
    return stopsLine ? 0 : count * time;
  }
}

/** Running time between two shifts, with its share of bad units and the units that were inspected in it. */
interface Stretch {
  readonly from: number;
  readonly until: number;
  readonly spoiled: number;
  readonly inspected: number;
}

/** A sample just after a shift reaches back before it, so `units` can be below 0. The debt is settled in kind. */
function someOf(random: Random, units: number, share: number): number {
  const whole = Math.floor(units + random.uniform());
  return Math.sign(whole) * random.binomial(Math.abs(whole), share);
}

/** `step` is called once for each sample and failure, and may throw to end the work. */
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
  const pace = machines.reduce((slowest, machine) => Math.min(slowest, machine.productionRate), Infinity);
  const workshop = new Workshop(pace * unitCosts.lostProduction);
  let [rejected, caught, shipped] = [0, 0, 0];

  const shiftTimes = machines.map(({ shiftRate }) => (shiftRate > 0 ? random.exponential() / shiftRate : Infinity));
  const firstShift = Math.min(...shiftTimes);

  /** With containment, a stretch waits until it is known how much of it is held. */
  const waiting: Stretch[] = [];
  let [heldFrom, heldBad] = [Infinity, 0];

  // Each pass of this loop is one stretch between shifts.
  let [samples, runTime, from, alarmed] = [0, restoreEvery, 0, false];
  while (from < runTime) {
    let until = Infinity;
    let spoiled = 0;
    for (let m = 0; m < machines.length; m++) {
      const { inControl, shifted } = machines[m].nonconforming;
      if (shiftTimes[m] > from) until = Math.min(until, shiftTimes[m]);
      spoiled += (1 - spoiled) * (shiftTimes[m] <= from ? shifted : inControl);
    }
    const lastSample = Math.min(until, restoreEvery * (1 - 1e-9));
    let inspected = 0;
    while (!alarmed && (samples + 1) * interval < lastSample) {
      step();
      const time = ++samples * interval;
      const reallyBad = random.binomial(sampleSize, spoiled);
      const missed = missRate > 0 ? random.binomial(reallyBad, missRate) : 0;
      const wronged = falseRejectRate > 0 ? random.binomial(sampleSize - reallyBad, falseRejectRate) : 0;
      const badUnits = reallyBad - missed + wronged;
      const searches = sampleSize === 0 || badUnits > acceptanceNumber;
      const kind = searches && time >= firstShift ? "trueAlarm" : searches && sampleSize > 0 ? "falseAlarm" : "sample";
      log?.push({ kind, time, badUnits });
      const sampling =
        workshop.does(inspection, sampleSize, inspection.stopsLine) +
        workshop.does(setup, Math.sign(sampleSize), inspection.stopsLine);
      if (searches && kind !== "trueAlarm") workshop.does(falseAlarm, machines.length, falseAlarm.stopsLine);
      if (kind === "trueAlarm") {
        [alarmed, heldFrom, heldBad] = [true, time - interval, missed];
        runTime = time + sampling + workshop.does(trueAlarm, machines.length, trueAlarm.stopsLine);
      }
      inspected += sampleSize;
      rejected += badUnits;
      caught += reallyBad - missed;
      shipped += missed;
    }
    until = Math.min(until, runTime);
    if (containment) waiting.push({ from, until, spoiled, inspected });
    else shipped += someOf(random, pace * (until - from) - inspected, spoiled);
    from = until;
  }

  const alarming = alarmed && waiting.findLast(({ inspected }) => inspected > 0);
  for (const stretch of waiting) {
    const { from, until, spoiled, inspected } = stretch;
    const held = pace * Math.max(0, until - Math.max(from, heldFrom)) - (stretch === alarming ? sampleSize : 0);
    const bad = someOf(random, held, spoiled);
    heldBad += bad;
    shipped += bad + someOf(random, pace * (until - from) - inspected - held, spoiled);
  }
  if (containment && alarmed) {
    const found = someOf(random, heldBad, 1 - missRate);
    [rejected, caught, shipped] = [rejected + found, caught + found, shipped - found];
    workshop.cost += containment.sortingCost * pace * (runTime - heldFrom);
  }

  if (!alarmed) log?.push({ kind: "scheduledRestoration", time: runTime });

  for (let m = 0; m < machines.length; m++) {
    const machine = machines[m];
    const shifted = shiftTimes[m] <= runTime;
    if (shifted) log?.push({ kind: "shift", time: shiftTimes[m], machine: machine.name });
    workshop.does(shifted ? machine.correctiveRestoration : machine.preventiveRestoration, 1);
    // A repair leaves the age as it was, so each failure comes one exponential draw of wear after the last.
    for (let wear = random.exponential(); ; wear += random.exponential()) {
      const time = machine.failure.scale * wear ** (1 / machine.failure.shape);
      if (time > runTime) break;
      step();
      log?.push({ kind: "failure", time, machine: machine.name });
      workshop.does(machine.minimalRepair, 1);
    }
  }

  return {
    runTime,
    totalTime: runTime + workshop.downtime,
    cost: workshop.cost + rejected * unitCosts.rejected + shipped * unitCosts.shipped,
    unitsMade: pace * runTime,
    goodUnits: pace * runTime - caught - shipped,
    badUnitsShipped: shipped,
    timeToSignal: Math.max(0, runTime - firstShift),
    shifted: Number(firstShift <= runTime),
  };
}
