// The likelihood of samples, alarms and restorations, as a hidden Markov model over the set of shifted machines. It is
// evaluated by the forward algorithm (Rabiner, 1989).
//
// A false alarm or a preventive restoration shows that a machine had not shifted since it was last restored. So a log
// falls into short independent stretches, in each of which only a machine or two may have shifted, however long the
// line.

import { bestLogProbability, logProbabilityAt, positionsIn } from "./count-law";
import type { Count } from "./intervals";

/** One sample, and what came of it. */
export interface SampleEvent extends Count {
  /** The time of the sample, in running hours. */
  readonly time: number;
  /** What the search after this sample found, if there was one. */
  readonly alarm?: "true" | "false";
}

/** The restoration of one machine. */
export interface RestorationEvent {
  readonly time: number;
  /** The machine's position in the line, from 0. */
  readonly machine: number;
  /** Whether the machine had shifted. If it is left out, that is unknown. */
  readonly corrective?: boolean;
}

/** A sample or a restoration, as `fitShifts` takes it. */
export type LineEvent = SampleEvent | RestorationEvent;

/** For the test of a constant rate, time is of four kinds: soon or long after a restoration, early or late in the log. */
export const [OLD, LATE] = [1, 2];

interface Step {
  readonly hours: number;
  readonly kind: number;
  /** The machines that may have shifted during these hours, as bits over the stretch's own machines. */
  readonly suspects: number;
  /** The position of the sample's counts in `counts`, or −1. */
  readonly sample: number;
  readonly event: LineEvent;
}

/** The logs' events, arranged for repeated evaluation of the likelihood of shifts. */
export interface Evidence {
  readonly stretches: readonly { readonly machines: readonly number[]; readonly steps: readonly Step[] }[];
  /** For each machine, the hours of each kind in which it is known not to have shifted. */
  readonly inControlHours: readonly (readonly number[])[];
  /** The distinct samples, and how many of each were taken with every machine known to be in control. */
  readonly counts: readonly (Count & { inControl: number })[];
  /** True alarms and corrective restorations that the rest of the log rules out. */
  readonly contradictions: number;
}

/** Prepares events for the likelihood. They are in order, and every machine is as new at the first. */
export function evidenceOf(events: readonly LineEvent[], size: number, oldAge: number): Evidence {
  // A backward pass finds the machines that may have shifted just before each event.
  const mayHaveShifted = new Uint16Array(events.length + 1);
  for (let i = events.length - 1, machines = (1 << size) - 1; i >= 0; i--) {
    const event = events[i];
    if ("machine" in event)
      machines = event.corrective === false ? machines & ~(1 << event.machine) : machines | (1 << event.machine);
    else if (event.alarm === "false") machines = 0;
    mayHaveShifted[i] = machines;
  }

  const inControlHours = Array.from({ length: size }, () => [0, 0, 0, 0]);
  const [counts, inControlCounts]: [Count[], number[]] = [[], []];
  const positionOf = positionsIn(counts);
  const stretches: { machines: number[]; steps: Step[] }[] = [];
  const middle = (events[0].time + events.at(-1)!.time) / 2;
  /** `open` has the machines that may have shifted by now. */
  let [time, restoredAt, open, contradictions] = [events[0].time, events[0].time, 0, 0];
  for (const [i, event] of events.entries()) {
    const hours = event.time - time;
    const kind = (time + hours / 2 - restoredAt > oldAge ? OLD : 0) + (time > middle ? LATE : 0);
    time = event.time;
    if (open === 0 && mayHaveShifted[i] > 0 && hours > 0) stretches.push({ machines: [], steps: [] });
    if (hours > 0) open |= mayHaveShifted[i];
    const stretch = stretches.at(-1)!;
    let suspects = 0;
    for (let m = 0; m < size; m++) {
      if (!(open & (1 << m))) inControlHours[m][kind] += hours;
      else suspects |= 1 << (stretch.machines.includes(m) ? stretch.machines.indexOf(m) : stretch.machines.push(m) - 1);
    }
    const sample = "machine" in event || event.inspected === 0 ? -1 : positionOf(event);
    if (open > 0) stretch.steps.push({ hours, kind, suspects, sample, event });
    else if (sample >= 0) inControlCounts[sample] = (inControlCounts[sample] ?? 0) + 1;
    if ("machine" in event) {
      if (event.corrective && !(open & (1 << event.machine))) contradictions++;
      [open, restoredAt] = [open & ~(1 << event.machine), time];
    } else if (event.alarm === "true" && open === 0) contradictions++;
  }
  return {
    stretches,
    inControlHours,
    counts: counts.map((count, i) => ({ ...count, inControl: inControlCounts[i] ?? 0 })),
    contradictions,
  };
}

/** The shift rates and proportions nonconforming at which the likelihood is taken. */
export interface Hypothesis {
  readonly rates: readonly number[];
  /** The apparent proportion nonconforming when the machines with these bits have shifted. */
  readonly apparentProportion: (shifted: number) => number;
  /** The checks of fit use a factor on the rates in each kind of time, and an overdispersion of the counts. */
  readonly factors?: readonly number[];
  readonly clumping?: number;
}

/** The log-likelihood of the evidence under a hypothesis, by the forward algorithm. */
export function logLikelihood({ stretches, inControlHours, counts }: Evidence, hypothesis: Hypothesis): number {
  const { rates, apparentProportion, factors = [1, 1, 1, 1], clumping = 0 } = hypothesis;
  let total = 0;
  inControlHours.forEach((kinds, m) => kinds.forEach((hours, kind) => (total -= rates[m] * factors[kind] * hours)));
  const bests = counts.map(bestLogProbability);
  /** For each set of shifted machines that is met, the probability of each distinct sample, worked out when first needed. */
  const tables: { law: (count: Count) => number; probabilities: number[] }[] = [];
  const tableOf = (set: number): (typeof tables)[number] =>
    (tables[set] ??= { law: logProbabilityAt(apparentProportion(set), clumping), probabilities: [] });
  const logProbability = (set: number, sample: number): number => tableOf(set).law(counts[sample]) - bests[sample];
  for (const [sample, { inControl }] of counts.entries())
    if (inControl > 0) total += inControl * logProbability(0, sample);

  const probabilities = new Float64Array(1 << rates.length);
  const fits = new Float64Array(probabilities.length);
  const sets = new Uint16Array(probabilities.length);
  for (const { machines, steps } of stretches) {
    const size = 1 << machines.length;
    for (let s = 0; s < size; s++) {
      const lowest = s & -s;
      sets[s] = s && sets[s - lowest] | (1 << machines[31 - Math.clz32(lowest)]);
      probabilities[s] = s === 0 ? 1 : 0;
    }
    let mass = 1;
    for (const { hours, kind, suspects, sample, event } of steps) {
      for (let j = 0, bit = 1; bit < size && hours > 0; j++, bit *= 2) {
        if (!(suspects & bit)) continue;
        const shifts = -Math.expm1(-rates[machines[j]] * factors[kind] * hours);
        for (let s = bit; s < size; s = (s + 1) | bit) {
          probabilities[s] += probabilities[s - bit] * shifts;
          probabilities[s - bit] *= 1 - shifts;
        }
      }
      if ("machine" in event) {
        const bit = suspects & (1 << machines.indexOf(event.machine));
        for (let s = bit; bit > 0 && s < size; s = (s + 1) | bit) {
          probabilities[s - bit] = probabilities[s] + (event.corrective ? 1e-200 : 1) * probabilities[s - bit];
          probabilities[s] = 0;
        }
      } else if (event.alarm === "true") probabilities[0] *= 1e-200;
      mass = 0;
      for (let s = 0; s < size; s++) {
        fits[s] =
          sample < 0 ? 1 : (tableOf(sets[s]).probabilities[sample] ??= Math.exp(logProbability(sets[s], sample)));
        mass += probabilities[s] * fits[s];
      }
      if (sample >= 0 && mass < 1e-100) {
        // A large sample may be too unlikely in every state for a number to hold. Then only their ratios are kept.
        for (let s = 0; s < size; s++) fits[s] = Math.log(probabilities[s]) + logProbability(sets[s], sample);
        const most = Math.max(...fits.subarray(0, size));
        total += most;
        mass = 0;
        for (let s = 0; s < size; s++) mass += probabilities[s] = Math.exp(fits[s] - most);
      } else for (let s = 0; s < size; s++) probabilities[s] *= fits[s];
      if (mass < 1e-10) {
        for (let s = 0; s < size; s++) probabilities[s] /= mass;
        total += Math.log(mass);
        mass = 1;
      }
    }
    total += Math.log(mass);
  }
  return total;
}
