// What the logs tell of each input that the file leaves out, or why they cannot.

import type { Watch } from "../analysis/progress";
import { binomialTails } from "../model/binomial";
import { attempt, SamplingPlanError } from "../scenario/error";
import { getValue } from "../scenario/parameters";
import { sum } from "../scenario/sum";
import type { Scenario } from "../scenario/types";
import type { Given, History, Stop } from "./history";
import { fitRatio, fitShare, type Interval } from "./intervals";
import { fitHeld, type Spell } from "./power-law";
import { isRestoration } from "./sequence";
import type { LineEvent } from "./shift-likelihood";
import { fitChain } from "./shifts";

export interface Estimate extends Interval {
  readonly path: string;
}

export class Findings {
  readonly estimates: Estimate[] = [];
  /** Between the errors of two estimates, by their paths. */
  readonly correlations: [string, string, number][] = [];
  /** Why the logs cannot give an input, by its path. */
  readonly reasons = new Map<string, string>();
  readonly warnings: string[] = [];
  /** Groups of inputs that must be given, and may not take a default. */
  readonly needed: string[] = [];

  constructor(
    readonly given: Given,
    readonly history: History,
  ) {}

  pathOf = (path: string, machine?: number): string =>
    machine === undefined ? path : `machines.${this.given.machines[machine].name}.${path}`;
  valueOf = (path: string, machine?: number): number | undefined =>
    getValue(this.given as Scenario, { field: { path }, machine }) as number | undefined;

  /** What the file gives is kept. */
  note(path: string, machine: number | undefined, found: Interval | string): void {
    if (this.valueOf(path, machine) !== undefined) return;
    if (typeof found === "string") this.reasons.set(this.pathOf(path, machine), found);
    else this.estimates.push({ path: this.pathOf(path, machine), ...found });
  }
}

const scaled = ({ value, low, high, count }: Interval, change: (value: number) => number): Interval => ({
  value: change(value),
  low: change(low),
  high: change(high),
  count,
});

/** Mean times, and costs over hours. */
export function findActivities(findings: Findings, hasStopLog: boolean): void {
  const { given, history } = findings;
  function find(path: string, event: Stop["event"], machine?: number): void {
    const stops = history.stops.filter((stop) => stop.event === event && stop.machine === machine);
    const timed = stops.filter(({ hours }) => hours !== undefined);
    const priced = timed.filter(({ cost }) => cost !== undefined);
    const hours = priced.map((stop) => stop.hours!);
    const none = !hasStopLog
      ? "there is no stop log"
      : stops.length === 0
        ? `no row that was used is ${event.endsWith("ive") ? "" : "a "}${event}${machine === undefined ? "" : " for this machine"}`
        : "the stop log does not say how long they took";
    // A search covers every machine.
    const shares = machine === undefined ? given.machines.length : 1;
    findings.note(
      `${path}.time`,
      machine,
      timed.length === 0 ? none : fitRatio(timed.map((stop) => stop.hours! / shares)),
    );
    findings.note(
      `${path}.costRate`,
      machine,
      sum(hours) > 0
        ? fitRatio(
            priced.map(({ cost }) => cost!),
            hours,
          )
        : timed.length === 0
          ? none
          : "the stop log gives no cost for their hours",
    );
    // The work was done, so a default that makes it free would be wrong.
    if (stops.length > 0 && timed.length === 0 && event !== "true alarm")
      findings.needed.push(findings.pathOf(path, machine));
  }
  for (const m of given.machines.keys()) {
    find("minimalRepair", "breakdown", m);
    find("correctiveRestoration", "corrective", m);
    find("preventiveRestoration", "preventive", m);
  }
  find("falseAlarm", "false alarm");
  find("trueAlarm", "true alarm");
}

/** A machine's spells between restorations. In the first, its age is unknown. */
export function spellsOf({ stops, runningHours }: History, machine: number): (Spell & { readonly start: number })[] {
  const spells = [{ start: 0, end: 0, failures: [] as number[] }];
  for (const stop of stops.filter((each) => each.machine === machine)) {
    const last = spells.at(-1)!;
    if (stop.event === "breakdown") {
      // One at the very time of a restoration came before it.
      const spell = stop.time === last.start && spells.length > 1 ? spells.at(-2)! : last;
      spell.failures.push(stop.time - spell.start);
    } else if (isRestoration(stop) && (spells.length === 1 || stop.time > last.start))
      spells.push({ start: stop.time, end: 0, failures: [] });
  }
  for (const [i, spell] of spells.entries()) spell.end = (spells[i + 1]?.start ?? runningHours) - spell.start;
  return spells;
}

/** With fewer breakdowns than this at a known age, a shape is too loose to be worth having. */
const ENOUGH_FOR_SHAPE = 10;

export function findFailures(findings: Findings, machine: number): void {
  const { name } = findings.given.machines[machine];
  const all = spellsOf(findings.history, machine);
  const aged = all.slice(1).filter(({ end }) => end > 0);
  const [count, agedCount] = [all, aged].map((spells) => sum(spells.map(({ failures }) => failures.length)));
  const held = { shape: findings.valueOf("failure.shape", machine), scale: findings.valueOf("failure.scale", machine) };
  if (held.scale !== undefined && (held.shape !== undefined || agedCount < ENOUGH_FOR_SHAPE)) return;
  if (count === 0) {
    if (findings.history.stops.length > 0)
      findings.warnings.push(
        `“${name}” has no breakdown in ${Math.round(findings.history.runningHours)} running hours. Give its failure and minimalRepair by hand if it can break down.`,
      );
    return findings.note("failure.scale", machine, "the logs have no breakdown of this machine");
  }
  if (held.shape === undefined && agedCount < ENOUGH_FOR_SHAPE) {
    held.shape = 1;
    findings.warnings.push(
      `“${name}” has ${agedCount} of its ${count} breakdowns after a restoration, which is too few to tell how it ages. Its failure shape is taken as 1.`,
    );
  }
  const spells = (held.shape === 1 ? all : aged).filter(({ end }) => end > 0);
  const fit = spells.some(({ failures }) => failures.length > 0) && attempt(() => fitHeld(spells, held));
  if (!fit || fit instanceof SamplingPlanError)
    return findings.note("failure.scale", machine, "its breakdowns are not spread over a known age");
  if (held.shape === undefined) findings.note("failure.shape", machine, fit.shape);
  findings.note("failure.scale", machine, fit.scale);
  if (fit.correlation)
    findings.correlations.push([
      findings.pathOf("failure.shape", machine),
      findings.pathOf("failure.scale", machine),
      fit.correlation,
    ]);
}

const PATHS = {
  shiftRate: "shiftRate",
  inControl: "nonconforming.inControl",
  shifted: "nonconforming.shifted",
} as const;
const KEYS = Object.keys(PATHS) as readonly (keyof typeof PATHS)[];
const percent = (share: number): string => `${Number((100 * share).toPrecision(4))}%`;

/** With no restorations to go by, the share in control is that of a p chart, less the samples above its limit. */
function findPooledShare(findings: Findings): void {
  const { given, history } = findings;
  const { missRate = 0, falseRejectRate = 0 } = given.inspection ?? {};
  const lacking = [...given.machines.keys()].filter((m) => findings.valueOf(PATHS.inControl, m) === undefined);
  if (lacking.length === 0) return;
  const pooled = fitShare(history.samples).value;
  const errors = (share: number, { inspected, bad }: History["samples"][number]): number =>
    (bad - inspected * share) / Math.sqrt(inspected * share * (1 - share)) || 0;
  // Three sigma alone would drop ordinary samples where bad units are few.
  const calm = history.samples.filter(
    (sample) => errors(pooled, sample) <= 3 || binomialTails(sample.inspected, sample.bad - 1, pooled).above > 0.005,
  );
  const fit = fitShare(calm);
  const known = given.machines.reduce((good, _, m) => good * (1 - (findings.valueOf(PATHS.inControl, m) ?? 0)), 1);
  const ofMachine = (called: number): number =>
    1 -
    Math.min(1, Math.max(0, 1 - (called - falseRejectRate) / (1 - missRate - falseRejectRate)) / known) **
      (1 / lacking.length);
  for (const m of lacking) findings.note(PATHS.inControl, m, scaled(fit, ofMachine));
  findings.warnings.push(
    `Of all units sampled, ${percent(pooled)} were bad; without the ${history.samples.length - calm.length} samples above the p chart's limit, ${percent(fit.value)}. That is taken as the share in control, and is too high if shifts went unseen.`,
  );
  const excess = sum(calm.map((sample) => errors(fit.value, sample) ** 2)) / (calm.length - 1) - 1;
  if (excess > 3 * Math.sqrt((2 + 1 / (fit.count / calm.length)) / calm.length)) findings.warnings.push(OVERDISPERSED);
}

const OVERDISPERSED =
  "The samples are overdispersed: bad units come in clumps, more than chance would have it. False alarms will be more frequent than the model says, and the intervals are too narrow.";

export async function findShifts(findings: Findings, events: readonly LineEvent[], watch: Watch): Promise<void> {
  const { given, history, warnings } = findings;
  const known = given.machines.map((_, m) =>
    Object.fromEntries(KEYS.map((key) => [key, findings.valueOf(PATHS[key], m)])),
  );
  const cannot = (reason: string): void => {
    for (const m of known.keys()) for (const key of KEYS) findings.note(PATHS[key], m, reason);
  };
  const lacking = [...known.keys()].filter((m) => known[m].inControl === undefined);
  if (history.samples.length === 0) return cannot("there are no samples to tell it from");
  const shares = lacking.map((m) => findings.pathOf(PATHS.inControl, m));
  shares.forEach((path, i) => shares.slice(0, i).forEach((other) => findings.correlations.push([other, path, 1])));
  if (lacking.length > 1)
    warnings.push(
      "Samples at the end of the line show only its whole share of bad units in control, so that is split evenly among the machines. The plan does not depend on the split.",
    );
  if (!events.some((event) => !("machine" in event) && event.time > events[0].time)) {
    cannot(
      history.timed || history.stops.length === 0
        ? "it takes samples together with a log of alarms and restorations"
        : "it takes the time of day of each sample and stop",
    );
    return findPooledShare(findings);
  }

  const fit = await fitChain(events, known, given.inspection ?? {}, watch).catch((error) => {
    if (error instanceof SamplingPlanError) return cannot(error.message);
    throw error;
  });
  if (!fit) return;
  const found = fit.machines.flatMap((values, m) =>
    KEYS.flatMap((key) => (values[key] ? { key, m, interval: values[key] } : [])),
  );
  for (const [i, { key, m, interval }] of found.entries()) {
    const [floor, ceiling] = [
      key === "shifted" ? (known[m].inControl ?? fit.machines[m].inControl!.value) : 0,
      key === "inControl" ? (known[m].shifted ?? 1) : Infinity,
    ];
    if (interval.value < floor)
      warnings.push(
        `The samples do not show that “${given.machines[m].name}” makes more bad units once it has shifted.`,
      );
    findings.note(
      PATHS[key],
      m,
      scaled(interval, (value) => Math.min(ceiling, Math.max(floor, value))),
    );
    for (const other of found.slice(0, i)) {
      const correlation = other.interval === interval ? 0 : fit.correlationOf(other.interval, interval);
      if (correlation)
        findings.correlations.push([
          findings.pathOf(PATHS[other.key], other.m),
          findings.pathOf(PATHS[key], m),
          correlation,
        ]);
    }
  }
  for (const [m, { shiftRate, shifted }] of fit.machines.entries()) {
    if (shiftRate?.count === 0)
      warnings.push(
        `“${given.machines[m].name}” never shifted in the logs. Its shift rate is under ${Number(shiftRate.high.toPrecision(2))} an hour, and is taken as that of half a shift.`,
      );
    if (!shiftRate) findings.note(PATHS.shiftRate, m, "no restoration shows whether this machine had shifted");
    if (!shifted) findings.note(PATHS.shifted, m, "this machine was never found shifted");
  }
  const { overdispersion, ageing, drift } = fit.checks;
  const uneven = "Shifts do not come at a constant rate: they are more frequent";
  if (overdispersion > 3) warnings.push(OVERDISPERSED);
  if (Math.abs(ageing) > 3)
    warnings.push(
      `${uneven} ${ageing > 0 ? "long after a restoration, so a schedule would help more than the model says" : "just after a restoration"}.`,
    );
  if (Math.abs(drift) > 3)
    warnings.push(
      `${uneven} in the ${drift > 0 ? "second" : "first"} half of the logs. Consider using only the recent part.`,
    );
  if (fit.contradictions > 0)
    warnings.push(
      `${fit.contradictions} true alarms or corrective restorations contradict the rows around them, as when every machine is then restored preventively. What they say of shifts was not used.`,
    );
}
