// The two logs that a plant would keep of a simulated line, for the example data, the tests and the benchmark.

import { playCycle, type CycleEvent } from "#lib/core/model/simulator/play-cycle";
import { Random } from "#lib/core/common/random";
import type { Plan, Scenario } from "#lib/index";
import type { Search } from "#lib/core/scenario/types";

export interface Logs {
  /** Each starts with its header. */
  readonly stops: string[][];
  readonly samples: string[][];
}

export interface Run {
  readonly seed: number;
  /** Working hours. */
  readonly hours: number;
  /** Monday to Friday from 06:00 to 22:00, and not round the clock. */
  readonly twoShifts?: boolean;
  /** The line for the cycle that starts at these working hours, if it changes. */
  readonly lineAt?: (hours: number) => Scenario;
}

/** The logs begin on Monday 6 January 2025. */
export function stamp(worked: number, twoShifts?: boolean): string {
  const day = Math.floor(worked / 16);
  const hours = twoShifts ? 24 * (7 * Math.floor(day / 5) + (day % 5)) + 6 + (worked % 16) : worked;
  return new Date(Date.UTC(2025, 0, 6) + 1000 * Math.round(3600 * hours)).toISOString().slice(0, 19).replace("T", " ");
}

export function simulateLogs(scenario: Scenario, plan: Plan, { seed, hours, twoShifts, lineAt }: Run): Logs {
  const random = new Random(seed);
  const logs: Logs = { stops: [["start", "end", "machine", "event", "cost"]], samples: [["time", "inspected", "bad"]] };
  const { machines, inspection } = scenario;
  const sampling = (inspection.setup?.time ?? 0) + plan.sampleSize * inspection.time;
  /** Each stop's length and cost vary about their means. Gives the hours that the line stands. */
  function stop(at: number, work: Search, event: string, machine: string = ""): number {
    const vary = (): number => (random.exponential() + random.exponential() + random.exponential()) / 3;
    const length = work.time * (machine ? 1 : machines.length) * (work.stopsLine === false ? 1 : vary());
    const cost = length * work.costRate * (0.5 + vary() / 2);
    logs.stops.push([stamp(at, twoShifts), stamp(at + length, twoShifts), machine, event, cost.toFixed(2)]);
    return work.stopsLine === false ? 0 : length;
  }

  let now = 0;
  for (const { name, preventiveRestoration } of machines) now += stop(now, preventiveRestoration, "preventive", name);
  while (now < hours) {
    const events: CycleEvent[] = [];
    const { runTime } = playCycle(lineAt?.(now) ?? scenario, plan, random, () => {}, events);
    // An alarm is raised once its sample has been inspected.
    const alarms = events.flatMap((event) =>
      event.kind.endsWith("Alarm")
        ? { ...event, badUnits: undefined, time: event.time + (inspection.stopsLine === false ? sampling : 0) }
        : [],
    );
    let stood = 0;
    for (const { kind, time, machine, badUnits } of [...events, ...alarms].sort((a, b) => a.time - b.time)) {
      const at = now + time + stood;
      if (at > hours) return logs;
      if (badUnits !== undefined) {
        logs.samples.push([stamp(at, twoShifts), String(plan.sampleSize), String(badUnits)]);
        stood += inspection.stopsLine === false ? 0 : sampling;
      } else if (kind === "failure")
        stood += stop(at, machines.find(({ name }) => name === machine)!.minimalRepair, "breakdown", machine);
      else if (kind === "falseAlarm" || kind === "trueAlarm")
        stood += stop(at, scenario[kind], kind.replace("A", " a"));
    }
    now += runTime + stood;
    for (const { name, correctiveRestoration, preventiveRestoration } of machines) {
      const shifted = events.some(({ kind, machine }) => kind === "shift" && machine === name);
      now += shifted
        ? stop(now, correctiveRestoration, "corrective", name)
        : stop(now, preventiveRestoration, "preventive", name);
    }
  }
  return logs;
}

export const csvOf = (rows: readonly (readonly string[])[], delimiter: string = ","): string =>
  `${rows.map((row) => row.join(delimiter)).join("\n")}\n`;
