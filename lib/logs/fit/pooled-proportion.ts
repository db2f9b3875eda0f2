// Where shifts cannot be told, the share in control is that of a p chart, less the samples above its limit.

import { binomialTails } from "../../core/model/binomial";
import { sum } from "../../core/common/lists";
import type { Sample } from "../history";
import { type Findings, PATHS } from "./findings";
import { fitShare, scaled } from "./intervals";
import { percent } from "./words";

export const OVERDISPERSED =
  "The samples are overdispersed: bad units come in clumps, more than chance would have it. False alarms will be more frequent than the model says, and the intervals are too narrow.";

export function findPooledShare(findings: Findings): void {
  const { given, history } = findings;
  const { missRate = 0, falseRejectRate = 0 } = given.inspection ?? {};
  const lacking = [...given.machines.keys()].filter((m) => findings.valueOf(PATHS.inControl, m) === undefined);
  if (lacking.length === 0) return;
  const pooled = fitShare(history.samples).value;
  const errors = (share: number, { inspected, bad }: Sample): number =>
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
  for (const [i, m] of lacking.entries()) {
    findings.note(PATHS.inControl, m, scaled(fit, ofMachine));
    for (const other of lacking.slice(0, i))
      findings.correlations.push([findings.pathOf(PATHS.inControl, other), findings.pathOf(PATHS.inControl, m), 1]);
  }
  const above = history.samples.length - calm.length;
  findings.warnings.push(
    `Of all units sampled, ${percent(pooled)} were bad${above > 0 ? `; without the ${above} samples above the p chart's limit, ${percent(fit.value)}` : ""}. That is taken as the share in control, and is too high if shifts went unseen.`,
  );
  const excess = sum(calm.map((sample) => errors(fit.value, sample) ** 2)) / (calm.length - 1) - 1;
  if (excess > 3 * Math.sqrt((2 + 1 / (fit.count / calm.length)) / calm.length)) findings.warnings.push(OVERDISPERSED);
}
