// Estimates times, cost rates and failure distributions from the stop log alone.

import { attempt, SamplingPlanError } from "../../core/common/error";
import { sum } from "../../core/common/lists";
import type { Findings } from "./findings";
import type { History, Stop } from "../history";
import { fitRatio, scaled } from "./intervals";
import { fitHeld, type RenewalPeriod } from "./power-law";
import { isRestoration } from "./sequence";

/** Estimates each activity's mean time, and its cost rate as total cost over total hours. */
export function findActivities(findings: Findings): void {
  const { given, history } = findings;
  function find(path: string, event: Stop["event"], machine?: number): void {
    const stops = history.stops.filter((stop) => stop.event === event && stop.machine === machine);
    const timed = stops.filter(({ hours }) => hours !== undefined);
    const priced = timed.filter(({ cost }) => cost !== undefined);
    const hours = priced.map((stop) => stop.hours!);
    const none =
      history.stops.length === 0
        ? "there is no stop log"
        : stops.length === 0
          ? `no row that was used is ${event.endsWith("ive") ? "" : "a "}${event}${machine === undefined ? "" : " for this machine"}`
          : "the stop log does not say how long they took";
    // Work orders often have a cost and no hours. Then the file's time stands in.
    const [usual, costs] = [findings.valueOf(`${path}.time`, machine), stops.flatMap(({ cost }) => cost ?? [])];
    // A search covers every machine.
    const covered = machine === undefined ? given.machines.length : 1;
    findings.note(
      `${path}.time`,
      machine,
      timed.length === 0 ? none : fitRatio(timed.map((stop) => stop.hours! / covered)),
    );
    findings.note(
      `${path}.costRate`,
      machine,
      sum(hours) > 0
        ? fitRatio(
            priced.map(({ cost }) => cost!),
            hours,
          )
        : usual && costs.length > 0
          ? scaled(fitRatio(costs), (cost) => cost / (usual * covered))
          : timed.length === 0
            ? `${none}${costs.length > 0 ? ". Given their time, their costs in the log give their cost rate" : ""}`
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

/** A machine's periods between restorations. In the first one, its age is unknown. */
export function renewalPeriodsOf(
  { stops, runningHours }: History,
  machine: number,
): (RenewalPeriod & { readonly start: number })[] {
  const periods = [{ start: 0, end: 0, failures: [] as number[] }];
  for (const stop of stops.filter((each) => each.machine === machine)) {
    const last = periods.at(-1)!;
    if (stop.event === "breakdown") {
      // A failure at the very time of a restoration came before it.
      const period = stop.time === last.start && periods.length > 1 ? periods.at(-2)! : last;
      period.failures.push(stop.time - period.start);
    } else if (isRestoration(stop) && (periods.length === 1 || stop.time > last.start))
      periods.push({ start: stop.time, end: 0, failures: [] });
  }
  for (const [i, period] of periods.entries()) period.end = (periods[i + 1]?.start ?? runningHours) - period.start;
  return periods;
}

/** The fewest failures at a known age for which a Weibull shape is precise enough to use. */
const ENOUGH_FOR_SHAPE = 10;

/**
 * Whether stops that are dated by day would bias the shape. No failure is then seen in the first day after a restoration. By
 * Stirling's formula, that raises the shape by ln(2πT)/2T for periods of T days, which must be small beside its standard error.
 */
function isTooCoarse(periods: readonly RenewalPeriod[], failures: number, { dayHours }: History): boolean {
  if (dayHours === undefined) return false;
  const days = Math.max(1, sum(periods.map(({ end }) => end)) / periods.length / dayHours);
  return Math.log(2 * Math.PI * days) / (2 * days) > Math.min(0.1, Math.max(0.03, 0.5 / Math.sqrt(failures)));
}

/** Estimates one machine's Weibull failure law from its breakdowns, and adds it to the findings. */
export function findFailures(findings: Findings, machine: number): void {
  const { name } = findings.given.machines[machine];
  const all = renewalPeriodsOf(findings.history, machine);
  const aged = all.slice(1).filter(({ end }) => end > 0);
  const [count, agedCount] = [all, aged].map((periods) => sum(periods.map(({ failures }) => failures.length)));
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
  if (held.shape === undefined && isTooCoarse(aged, agedCount, findings.history)) {
    held.shape = 1;
    findings.warnings.push(
      `The stops of “${name}” are dated only by day, which is too coarse to tell how it ages between restorations. Its failure shape is taken as 1.`,
    );
  }
  const periods = (held.shape === 1 ? all : aged).filter(({ end }) => end > 0);
  const fit = periods.some(({ failures }) => failures.length > 0) && attempt(() => fitHeld(periods, held));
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
