// A discrete-event simulation of one cycle under an edited model. It is given the user's formulas, and draws everything else. It
// counts what happens and prices nothing, since the accounts may be edited too.

import type { Random } from "../../common/random";
import type { Plan, Scenario } from "../../scenario/types";
import { Countdown, type Law, valueOf } from "./event-time";
import type { CycleEvent, Spread } from "./play-cycle";
import { type Hold, sortHeldUnits, type Stretch } from "./uninspected-units";

/** A model's inputs at one plan. */
export interface Formulas {
  /** Each machine's top level. */
  readonly tops: readonly number[];
  /** The line with its production rate, inspection time and search time as edited. */
  readonly line: Scenario;
  /** One of a machine's inputs in a state. */
  input(symbol: string, machine: number, levels: readonly number[]): Law;
  /** The user's own `ps` or `alarm` in a state, if there is one. */
  own(name: "ps" | "alarm", levels: readonly number[]): Law | undefined;
  spacing(j: number): number;
}

/** The counts of some cycles, summed, under the names that the accounts read. */
export type Totals = Record<string, number>;

/** All that holds while no machine shifts. */
interface State {
  readonly levels: readonly number[];
  readonly shiftRates: readonly Law[];
  readonly proportion: Law;
  readonly alarm?: Law;
  readonly machines: readonly Readonly<Record<"shape" | "scale" | "repairTime" | "repairCostRate", Law>>[];
  /** The state after each machine's next shift, once that has been met. */
  readonly next: State[];
  restoration?: readonly (readonly [time: Law, costRate: Law])[];
}

function stateAt({ tops, input, own }: Formulas, levels: readonly number[]): State {
  function combined(): Law {
    const parts = levels.map((level, m) => input(level > 0 ? "p1" : "p0", m, levels));
    const at = (age: number): number => parts.reduce<number>((bad, part) => bad + (1 - bad) * valueOf(part, age), 0);
    return parts.every((part) => typeof part === "number") ? at(0) : at;
  }
  return {
    levels,
    shiftRates: levels.map((level, m) => (level < tops[m] ? input("λ", m, levels) : 0)),
    proportion: own("ps", levels) ?? combined(),
    alarm: own("alarm", levels),
    machines: levels.map((_, m) => {
      const [shape, scale, repairTime, repairCostRate] = ["θ", "γ", "T_MR", "C_MR"].map((name) =>
        input(name, m, levels),
      );
      return { shape, scale, repairTime, repairCostRate };
    }),
    next: [],
  };
}

/** The age of a machine's next breakdown after another age, or Infinity if it has none before `until`. */
function drawFailure(
  { shape, scale }: State["machines"][number],
  from: number,
  until: number,
  clock: Countdown,
  wear: number,
): number {
  if (typeof shape === "number" && typeof scale === "number") {
    const time = scale * ((from / scale) ** shape + wear) ** (1 / shape);
    return time <= until ? time : Infinity;
  }
  function hazard(age: number): number {
    const [θ, γ] = [valueOf(shape as Law, age), valueOf(scale as Law, age)];
    return (θ * (age / γ) ** θ) / age;
  }
  clock.reset(wear);
  return clock.run(hazard, from, until);
}

/** Gives the function that simulates one cycle, and adds its counts to `totals`. `step` may throw to end the work. */
export function editedCyclePlayer(
  formulas: Formulas,
  { sampleSize, acceptanceNumber, restoreEvery = Infinity }: Plan,
): (random: Random, step: () => void, totals: Totals, log?: CycleEvent[]) => Spread {
  const { tops, line, spacing } = formulas;
  const { machines, inspection, trueAlarm, containment } = line;
  const { setup = { time: 0 }, missRate = 0, falseRejectRate = 0 } = inspection;
  const [{ productionRate }] = machines;
  const delay =
    (inspection.stopsLine === false ? setup.time + sampleSize * inspection.time : 0) +
    (trueAlarm.stopsLine === false ? machines.length * trueAlarm.time : 0);
  const inControl = stateAt(
    formulas,
    tops.map(() => 0),
  );
  const known = new Map<string, State>();
  function after(state: State, m: number): State {
    const levels = state.levels.with(m, state.levels[m] + 1);
    return known.get(String(levels)) ?? known.set(String(levels), stateAt(formulas, levels)).get(String(levels))!;
  }
  const names = machines.map((_, m) => ["MN", "MRT", "MRc", "corrective"].map((symbol) => symbol + (m + 1)));

  return (random, step, totals, log) => {
    const add = (name: string, amount: number): void => void (totals[name] = (totals[name] ?? 0) + amount);
    const shiftClocks = machines.map(() => new Countdown(Infinity, step));
    const clock = new Countdown(Infinity, step);
    const stretches: Stretch[] = [];
    let [state, age, end, firstShift] = [inControl, 0, restoreEvery, Infinity];
    let [samples, nextSample, sampledBad, caught] = [0, spacing(1), 0, 0];
    let hold: Hold | undefined;

    // Each pass of this loop is one stretch between shifts.
    while (age < end) {
      const [from, samplesBefore] = [age, samples];
      let [shifting, expectedBad, rejected, falseAlarms] = [-1, 0, 0, 0];
      for (const each of shiftClocks) each.reset(random.exponential());
      while (age < end && shifting < 0) {
        const isSample = !hold && nextSample < end * (1 - 1e-9);
        let until = isSample ? nextSample : end;
        for (let m = 0; m < machines.length; m++) {
          const time = shiftClocks[m].run(state.shiftRates[m], age, until);
          if (time < Infinity) [until, shifting] = [time, m];
        }
        age = until;
        if (shifting >= 0 || !isSample) break;

        step();
        const proportion = valueOf(state.proportion, age);
        const reallyBad = random.binomial(sampleSize, proportion);
        const missed = missRate > 0 ? random.binomial(reallyBad, missRate) : 0;
        const badUnits =
          reallyBad - missed + (falseRejectRate > 0 ? random.binomial(sampleSize - reallyBad, falseRejectRate) : 0);
        const alarms =
          state.alarm === undefined ? badUnits > acceptanceNumber : random.uniform() < valueOf(state.alarm, age);
        const kind = !alarms ? "sample" : state === inControl ? "falseAlarm" : "trueAlarm";
        log?.push({ kind, time: age, badUnits });
        expectedBad += sampleSize * proportion;
        sampledBad += reallyBad;
        caught += reallyBad - missed;
        rejected += badUnits;
        samples++;
        if (kind === "falseAlarm") falseAlarms++;
        if (kind !== "trueAlarm") nextSample += spacing(samples + 1);
        else {
          [end, hold] = [age + delay, { from: age - spacing(samples), sampleSize, missed }];
          if (containment) {
            add("caughtAtAlarm", reallyBad - missed);
            add("heldBadUnits", reallyBad - missed);
          }
        }
      }

      // The units that no sample took have the nonconforming ones that are left.
      clock.reset(Infinity);
      clock.run(state.proportion, from, age);
      const inspected = sampleSize * (samples - samplesBefore);
      const nonconformingNow = age > from ? Math.min(1, clock.used / (age - from)) : 0;
      stretches.push({ from, until: age, nonconformingNow, inspected });
      add("NCP", inspected * nonconformingNow - expectedBad);
      add("V", rejected);
      add("falseAlarms", falseAlarms);
      add("samplesInControl", state === inControl ? samples : 0);

      state.machines.forEach((machine, m) => {
        const [MN, MRT, MRc] = names[m];
        for (let time = from; (time = drawFailure(machine, time, age, clock, random.exponential())) < Infinity;) {
          step();
          log?.push({ kind: "failure", time, machine: machines[m].name });
          const hours = valueOf(machine.repairTime, time);
          add(MN, 1);
          add(MRT, hours);
          add(MRc, hours * valueOf(machine.repairCostRate, time));
        }
      });

      if (shifting < 0) continue;
      state = state.next[shifting] ??= after(state, shifting);
      firstShift = Math.min(firstShift, age);
      const level = tops[shifting] > 1 && { level: state.levels[shifting] };
      log?.push({ kind: "shift", time: age, machine: machines[shifting].name, ...level });
    }
    if (!hold) log?.push({ kind: "scheduledRestoration", time: end });

    const { levels } = state;
    state.restoration ??= levels.map((level, m) => [
      formulas.input(level > 0 ? "CRT_" : "PRT_", m, levels),
      formulas.input(level > 0 ? "C_C" : "C_P", m, levels),
    ]);
    state.restoration.forEach(([time, costRate], m) => {
      const hours = valueOf(time, end);
      add("RT", hours);
      add("RC", hours * valueOf(costRate, end));
      add(names[m][3], Math.sign(levels[m]));
    });

    const sorted = sortHeldUnits(random, stretches, productionRate, missRate, containment && hold);
    const [shifted, timeToSignal] = [Number(firstShift <= end), Math.max(0, end - firstShift)];
    add("G", end);
    add("Tin", end - timeToSignal);
    add("Tout", timeToSignal);
    add("shiftChance", shifted);
    add("samples", samples);
    add("trueAlarms", hold ? 1 : 0);
    add("badUnitsSampled", sampledBad);
    add("NCP", sampledBad + sorted.uninspected);
    if (containment && hold) {
      add("heldUnits", productionRate * (end - hold.from));
      add("heldBadUnits", sorted.heldBad);
    }
    return {
      runTime: end,
      shifted,
      timeToSignal,
      badUnitsShipped: sampledBad - caught + sorted.uninspected - sorted.found,
    };
  };
}
