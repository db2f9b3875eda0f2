// What the stop log tells alone: times, cost rates and failure laws.

import { attempt, SamplingPlanError } from "../../core/common/error";
import { sum } from "../../core/common/lists";
import type { Findings } from "./findings";
import type { History, Stop } from "../history";
import { fitRatio, scaled } from "./intervals";
import { fitHeld, type Spell } from "./power-law";
import { isRestoration } from "./sequence";

/** Mean times, and costs over hours. */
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
        : usual && costs.length > 0
          ? scaled(fitRatio(costs), (cost) => cost / (usual * shares))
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
