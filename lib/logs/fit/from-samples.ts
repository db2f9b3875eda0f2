// Estimates shift rates and proportions nonconforming from the samples, with the alarms and restorations if there are
// any.

import type { Watch } from "../../analysis/progress";
import { SamplingPlanError } from "../../core/common/error";
import { showsShift } from "../history";
import { type CountFit, fitCounts } from "./counts";
import { type Findings, PATHS } from "./findings";
import { scaled } from "./intervals";
import { findPooledProportion, OVERDISPERSED } from "./pooled-proportion";
import type { LineEvent } from "./shift-likelihood";
import { fitChain } from "./shifts";
import type { Fitted, Key, Known } from "./unknowns";

const KEYS = Object.keys(PATHS) as readonly Key[];

function noteFit(findings: Findings, known: readonly Known[], fit: Fitted): void {
  const found = fit.machines.flatMap((values, m) =>
    KEYS.flatMap((key) => (values[key] ? { key, m, interval: values[key] } : [])),
  );
  for (const [i, { key, m, interval }] of found.entries()) {
    const [floor, ceiling] = [
      key === "shifted" ? (known[m].inControl ?? fit.machines[m].inControl!.value) : 0,
      key === "inControl" ? (known[m].shifted ?? 1) : Infinity,
    ];
    if (key === "shifted" && interval.value <= floor * (1 + 1e-6)) {
      findings.note(
        PATHS[key],
        m,
        "the samples have no more bad units before its corrective restorations than at other times, so those rows may be breakdowns",
      );
      continue;
    }
    findings.note(
      PATHS[key],
      m,
      scaled(interval, (value) => Math.min(ceiling, Math.max(floor, value))),
    );
    for (const other of found.slice(0, i)) {
      const correlation = fit.correlationOf(other.interval, interval);
      if (correlation)
        findings.correlations.push([
          findings.pathOf(PATHS[other.key], other.m),
          findings.pathOf(PATHS[key], m),
          correlation,
        ]);
    }
  }
  const sharing = found.filter(
    ({ key, m, interval }) =>
      key !== "inControl" && found.some((other) => other.m !== m && other.interval === interval),
  );
  const names = [...new Set(sharing.map(({ m }) => `“${findings.given.machines[m].name}”`))];
  if (names.length > 0)
    findings.warnings.push(
      `The logs cannot tell which machine shifted, so ${names.join(", ")} share the shifts evenly, and spoil alike. If you know better, give a machine's meanTimeToShift; the others then share the rest.`,
    );
}

function noteCounts(findings: Findings, known: readonly Known[], fit: CountFit): void {
  noteFit(findings, known, fit);
  findings.counts = fit;
  findings.warnings.push(...fit.warnings);
  if (findings.history.productionRate)
    findings.warnings.push(
      "Each row is a total, which mixes hours in control with shifted ones. The fit allows for that, but totals hide periods that are short and mild, so there may be more shifts than it finds.",
    );
  if (fit.model.scatter > 0)
    findings.warnings.push(
      "The counts are overdispersed: they also scatter from row to row, between shifts. The fit allows for that, but the plan does not, so false alarms may be more frequent than it says.",
    );
}

async function findWithAlarms(
  findings: Findings,
  events: readonly LineEvent[],
  known: readonly Known[],
  watch: Watch,
): Promise<string | undefined> {
  const { given, warnings } = findings;
  const fit = await fitChain(events, known, given.inspection, watch).catch((error) => {
    if (error instanceof SamplingPlanError) return error.message;
    throw error;
  });
  if (typeof fit === "string") return fit;
  noteFit(findings, known, fit);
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
      `${uneven} in the ${drift > 0 ? "second" : "first"} half of the logs. Consider using only the recent part, with "from" under records.`,
    );
  if (fit.contradictions > 0)
    warnings.push(
      `${fit.contradictions} true alarms or corrective restorations contradict the rows around them, as when every machine is then restored preventively. What they say of shifts was not used.`,
    );
  return undefined;
}

/** Estimates the shifts. `events` are the two logs as one sequence, if they make one. */
export async function findShifts(findings: Findings, events: readonly LineEvent[], watch: Watch): Promise<void> {
  const { given, history } = findings;
  const known: Known[] = given.machines.map((_, m) =>
    Object.fromEntries(KEYS.map((key) => [key, findings.valueOf(PATHS[key], m)])),
  );
  const cannot = (reason: string, keys: readonly Key[] = KEYS): void => {
    for (const m of known.keys()) for (const key of keys) findings.note(PATHS[key], m, reason);
  };
  if (history.samples.length === 0) return cannot("there are no samples to tell it from");
  const hasSequence = events.some((event) => !("machine" in event) && event.time > events[0].time);
  const lacksShifts = known.some(({ shiftRate, shifted }) => shiftRate === undefined || shifted === undefined);

  if (lacksShifts && !(hasSequence && history.stops.some(showsShift))) {
    const fit = history.hasTimes
      ? await fitCounts(history, known, given.inspection, watch)
      : 'the samples have no times. If they were taken at a steady rate, add it under records, as in "every: 30 min"';
    if (typeof fit !== "string") return noteCounts(findings, known, fit);
    cannot(fit, ["shiftRate", "shifted"]);
  }
  if (!hasSequence) return findPooledProportion(findings);
  const reason = await findWithAlarms(findings, events, known, watch);
  if (reason) cannot(reason);
}
