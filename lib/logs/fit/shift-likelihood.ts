// The likelihood of samples, alarms and restorations, with the set of shifted machines hidden.
//
// A false alarm or a preventive restoration shows that a machine had not shifted since it was last restored. So a log
// falls into short independent stretches, in each of which only a machine or two are in doubt, however long the line.

import { bestLogChance, logChanceAt, positionsIn } from "./count-law";
import type { Count } from "./intervals";

export interface SampleEvent extends Count {
  /** Running hours. */
  readonly time: number;
  /** What the search after this sample found, if there was one. */
  readonly alarm?: "true" | "false";
}

export interface RestorationEvent {
  readonly time: number;
  /** Its position in the line. */
  readonly machine: number;
  /** Whether it had shifted. Left out, that is not known. */
  readonly corrective?: boolean;
}

export type LineEvent = SampleEvent | RestorationEvent;

/** For the test of a constant rate, time is of four kinds: soon or long after a restoration, early or late in the log. */
export const [OLD, LATE] = [1, 2];

interface Step {
  readonly hours: number;
  readonly kind: number;
  /** The machines in doubt during these hours, as bits of the stretch's own. */
  readonly doubted: number;
  /** The position of the sample's counts in `counts`, or −1. */
  readonly sample: number;
  readonly event: LineEvent;
}

export interface Evidence {
  readonly stretches: readonly { readonly machines: readonly number[]; readonly steps: readonly Step[] }[];
  /** For each machine, the hours of each kind in which it is known not to have shifted. */
  readonly soundHours: readonly (readonly number[])[];
  /** The distinct samples, and how many of each were taken with every machine known to be sound. */
  readonly counts: readonly (Count & { calm: number })[];
  /** True alarms and corrective restorations that the rest of the log rules out. */
  readonly contradictions: number;
}

/** `events` are in order, and every machine is as new at the first of them. */
export function evidenceOf(events: readonly LineEvent[], size: number, oldAge: number): Evidence {
  // Going backwards: the machines that are in doubt just before each event.
  const doubts = new Uint16Array(events.length + 1);
  for (let i = events.length - 1, doubt = (1 << size) - 1; i >= 0; i--) {
    const event = events[i];
    if ("machine" in event)
      doubt = event.corrective === false ? doubt & ~(1 << event.machine) : doubt | (1 << event.machine);
    else if (event.alarm === "false") doubt = 0;
    doubts[i] = doubt;
  }

  const soundHours = Array.from({ length: size }, () => [0, 0, 0, 0]);
  const [counts, calm]: [Count[], number[]] = [[], []];
  const positionOf = positionsIn(counts);
  const stretches: { machines: number[]; steps: Step[] }[] = [];
  const middle = (events[0].time + events.at(-1)!.time) / 2;
  /** `open` has the machines that may have shifted by now. */
  let [time, restoredAt, open, contradictions] = [events[0].time, events[0].time, 0, 0];
  for (const [i, event] of events.entries()) {
    const hours = event.time - time;
    const kind = (time + hours / 2 - restoredAt > oldAge ? OLD : 0) + (time > middle ? LATE : 0);
    time = event.time;
    if (open === 0 && doubts[i] > 0 && hours > 0) stretches.push({ machines: [], steps: [] });
    if (hours > 0) open |= doubts[i];
    const stretch = stretches.at(-1)!;
    let doubted = 0;
    for (let m = 0; m < size; m++) {
      if (!(open & (1 << m))) soundHours[m][kind] += hours;
      else doubted |= 1 << (stretch.machines.includes(m) ? stretch.machines.indexOf(m) : stretch.machines.push(m) - 1);
    }
    const sample = "machine" in event || event.inspected === 0 ? -1 : positionOf(event);
    if (open > 0) stretch.steps.push({ hours, kind, doubted, sample, event });
    else if (sample >= 0) calm[sample] = (calm[sample] ?? 0) + 1;
    if ("machine" in event) {
      if (event.corrective && !(open & (1 << event.machine))) contradictions++;
      [open, restoredAt] = [open & ~(1 << event.machine), time];
    } else if (event.alarm === "true" && open === 0) contradictions++;
  }
  return {
    stretches,
    soundHours,
    counts: counts.map((count, i) => ({ ...count, calm: calm[i] ?? 0 })),
    contradictions,
  };
}

export interface Hypothesis {
  readonly rates: readonly number[];
  /** The share of units that are called bad with these machines shifted, as bits. */
  readonly calledBad: (shifted: number) => number;
  /** For the checks of fit: a factor on the rates in each kind of time, and how far a sample's units go bad together. */
  readonly factors?: readonly number[];
  readonly clumping?: number;
}

export function logLikelihood({ stretches, soundHours, counts }: Evidence, hypothesis: Hypothesis): number {
  const { rates, calledBad, factors = [1, 1, 1, 1], clumping = 0 } = hypothesis;
  let total = 0;
  soundHours.forEach((kinds, m) => kinds.forEach((hours, kind) => (total -= rates[m] * factors[kind] * hours)));
  const bests = counts.map(bestLogChance);
  /** For each set of shifted machines that is met, the chance of each distinct sample, worked out when first needed. */
  const tables: { law: (count: Count) => number; chances: number[] }[] = [];
  const tableOf = (set: number): (typeof tables)[number] =>
    (tables[set] ??= { law: logChanceAt(calledBad(set), clumping), chances: [] });
  const logChance = (set: number, sample: number): number => tableOf(set).law(counts[sample]) - bests[sample];
  for (const [sample, { calm }] of counts.entries()) if (calm > 0) total += calm * logChance(0, sample);

  const chances = new Float64Array(1 << rates.length);
  const fits = new Float64Array(chances.length);
  const sets = new Uint16Array(chances.length);
  for (const { machines, steps } of stretches) {
    const size = 1 << machines.length;
    for (let s = 0; s < size; s++) {
      const lowest = s & -s;
      sets[s] = s && sets[s - lowest] | (1 << machines[31 - Math.clz32(lowest)]);
      chances[s] = s === 0 ? 1 : 0;
    }
    let mass = 1;
    for (const { hours, kind, doubted, sample, event } of steps) {
      for (let j = 0, bit = 1; bit < size && hours > 0; j++, bit *= 2) {
        if (!(doubted & bit)) continue;
        const shifts = -Math.expm1(-rates[machines[j]] * factors[kind] * hours);
        for (let s = bit; s < size; s = (s + 1) | bit) {
          chances[s] += chances[s - bit] * shifts;
          chances[s - bit] *= 1 - shifts;
        }
      }
      if ("machine" in event) {
        const bit = doubted & (1 << machines.indexOf(event.machine));
        for (let s = bit; bit > 0 && s < size; s = (s + 1) | bit) {
          chances[s - bit] = chances[s] + (event.corrective ? 1e-200 : 1) * chances[s - bit];
          chances[s] = 0;
        }
      } else if (event.alarm === "true") chances[0] *= 1e-200;
      mass = 0;
      for (let s = 0; s < size; s++) {
        fits[s] = sample < 0 ? 1 : (tableOf(sets[s]).chances[sample] ??= Math.exp(logChance(sets[s], sample)));
        mass += chances[s] * fits[s];
      }
      if (sample >= 0 && mass < 1e-100) {
        // A large sample may be too unlikely in every state for a number to hold. Then only their ratios are kept.
        for (let s = 0; s < size; s++) fits[s] = Math.log(chances[s]) + logChance(sets[s], sample);
        const most = Math.max(...fits.subarray(0, size));
        total += most;
        mass = 0;
        for (let s = 0; s < size; s++) mass += chances[s] = Math.exp(fits[s] - most);
      } else for (let s = 0; s < size; s++) chances[s] *= fits[s];
      if (mass < 1e-10) {
        for (let s = 0; s < size; s++) chances[s] /= mass;
        total += Math.log(mass);
        mass = 1;
      }
    }
    total += Math.log(mass);
  }
  return total;
}
