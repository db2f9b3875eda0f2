// Where shifts cannot be told, the in-control proportion is that of a p chart, less the samples above its limit.

import { binomialTails } from "../../core/model/binomial";
import { sum } from "../../core/common/lists";
import type { Sample } from "../history";
import { type Findings, PATHS } from "./findings";
import { fitShare, scaled } from "./intervals";
import { percent } from "./words";

/** The warning for counts that vary more than the binomial distribution allows. */
export const OVERDISPERSED =
  "The samples are overdispersed: bad units come in clumps, more than random variation explains. False alarms will be more frequent than the model says, and the intervals are too narrow.";

/** Estimates the missing in-control proportions nonconforming from all the samples pooled. */
export function findPooledProportion(findings: Findings): void {
  const { given, history } = findings;
  const { missRate = 0, falseRejectRate = 0 } = given.inspection ?? {};
  const lacking = [...given.machines.keys()].filter((m) => findings.valueOf(PATHS.inControl, m) === undefined);
  if (lacking.length === 0) return;
  const pooled = fitShare(history.samples).value;
  const errors = (proportion: number, { inspected, bad }: Sample): number =>
    (bad - inspected * proportion) / Math.sqrt(inspected * proportion * (1 - proportion)) || 0;
  // Three sigma alone would drop ordinary samples where nonconforming units are few.
  const withinLimit = history.samples.filter(
    (sample) => errors(pooled, sample) <= 3 || binomialTails(sample.inspected, sample.bad - 1, pooled).above > 0.005,
  );
  const fit = fitShare(withinLimit);
  const known = given.machines.reduce((good, _, m) => good * (1 - (findings.valueOf(PATHS.inControl, m) ?? 0)), 1);
  const ofMachine = (called: number): number =>
    1 -
    Math.min(1, Math.max(0, 1 - (called - falseRejectRate) / (1 - missRate - falseRejectRate)) / known) **
      (1 / lacking.length);
  for (const [i, m] of lacking.entries()) {
    findings.note(PATHS.inControl, m, scaled(fit, ofMachine));
    for (const other of lacking.slice(0, i))
      findings.correlations.push([findings.pathOf(PATHS.inControl, other), findings.pathOf(PATHS.inControl, m), 1]);
  }
  const above = history.samples.length - withinLimit.length;
  findings.warnings.push(
    `Of all units sampled, ${percent(pooled)} were bad${above > 0 ? `; without the ${above} samples above the p chart's limit, ${percent(fit.value)}` : ""}. That is taken as the in-control proportion, and is too high if shifts went unseen.`,
  );
  const excess = sum(withinLimit.map((sample) => errors(fit.value, sample) ** 2)) / (withinLimit.length - 1) - 1;
  if (excess > 3 * Math.sqrt((2 + 1 / (fit.count / withinLimit.length)) / withinLimit.length))
    findings.warnings.push(OVERDISPERSED);
}
