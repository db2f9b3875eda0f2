// What the samples tell, with the stop log where there is one: shift rates and bad shares.

import type { Watch } from "../../analysis/progress";
import { binomialTails } from "../../model/binomial";
import { SamplingPlanError } from "../../scenario/error";
import { sum } from "../../scenario/sum";
import type { Findings } from "./findings";
import type { History } from "../history";
import { fitShare, type Interval } from "./intervals";
import type { LineEvent } from "./shift-likelihood";
import { fitChain } from "./shifts";

const scaled = ({ value, low, high, count }: Interval, change: (value: number) => number): Interval => ({
  value: change(value),
  low: change(low),
  high: change(high),
  count,
});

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
      const correlation = fit.correlationOf(other.interval, interval);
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
