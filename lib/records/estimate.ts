// From a scenario file that names its logs to a whole scenario.

import { type Watch, withProgress } from "../analysis/progress";
import { type Contents, complete, readDraft } from "../files/assemble";
import { readContents } from "../files/contents";
import { attempt, refuseAll, SamplingPlanError } from "../scenario/error";
import { LARGEST, SMALLEST, UNITS } from "../scenario/fields";
import { freeze } from "../scenario/freeze";
import { parseName } from "../scenario/names";
import { getValue, parametersOf, putValue } from "../scenario/parameters";
import type { Plan, Scenario } from "../scenario/types";
import { checkKeys } from "../scenario/validate";
import { warn } from "../scenario/warnings";
import type { LogUse } from "./read/columns";
import { type Estimate, Findings } from "./fit/findings";
import { findShifts } from "./fit/from-samples";
import { findActivities, findFailures } from "./fit/from-stops";
import { readHistory, STAGES } from "./read/history";
import { type Observed, observedIn } from "./fit/observed";
import { planInUse, sequenceOf, withUnloggedAlarms } from "./fit/sequence";
import { isOfRecords, readSettings } from "./read/settings";

export interface Estimation {
  readonly scenario: Scenario;
  /** One for each input that came from the logs, with its 95% interval. */
  readonly estimates: readonly Estimate[];
  readonly warnings: readonly string[];
  /** The plan that the samples and alarms show, if they show one. */
  readonly planInUse?: Plan;
  readonly logs: readonly LogUse[];
  /** Between the errors of two estimates, by their paths. Any other pair has none. */
  readonly correlations: readonly (readonly [string, string, number])[];
  readonly observed: Observed;
}

const grouped = (count: number): string => count.toLocaleString("en-US");

export const useWords = ({ path, rows, used, unused }: LogUse): string =>
  `${path}: ${grouped(used)} of ${grouped(rows)} rows were used.` +
  unused
    .map(
      ({ reason, count, firstRow }) =>
        ` ${grouped(count)} ${count > 1 ? `from row ${firstRow} on` : `in row ${firstRow}`}: ${reason}.`,
    )
    .join("");

export function estimateWords({ path, value, low, high, count }: Estimate, currency: string = "$"): string {
  const [middle, from, to] = [value, low, high].map((each) => Number(each.toPrecision(4)));
  const unit = UNITS[parseName(path)!.field.kind].replace("$", () => currency);
  return `${path}: ${`${middle} ${unit}`.trim()} (95% interval ${from} to ${to}; count ${grouped(count)})`;
}

async function estimateFrom(path: string, contents: Contents, watch: Watch): Promise<Estimation> {
  const settings = readSettings(path, contents.entries.filter(isOfRecords));
  const draft = readDraft(path, { ...contents, entries: contents.entries.filter((entry) => !isOfRecords(entry)) });
  const given = draft.scenario;
  refuseAll(path, [
    ...draft.problems,
    ...(given.machines.length > 0
      ? []
      : ["machines is missing; give each one's name, as the logs have it, and its productionRate."]),
  ]);
  // A caller's own count is of the fit alone, so that it only rises.
  const reading = { ...watch, onProgress: watch.onProgress && ((): void => {}) };
  const history = await withProgress("Reading logs", STAGES, reading, (job) => readHistory(settings, given, job));
  const { events, warnings: ofAlarms } = withUnloggedAlarms(
    history.timed ? sequenceOf(history, given.machines.length) : [],
  );
  const findings = new Findings(given, history);
  for (const machine of given.machines.keys()) findFailures(findings, machine);
  findActivities(findings, settings.stops !== undefined);
  await findShifts(findings, events, watch);

  const parameters = parametersOf(given.machines);
  const bounded = (value: number): number => (value < SMALLEST ? 0 : Math.min(value, LARGEST));
  const estimates: Estimate[] = [];
  let scenario = history.currency && history.currency !== "$" ? { ...given, currency: history.currency } : given;
  for (const parameter of parameters) {
    const found = findings.estimates.find((each) => each.path === parameter.path);
    if (!found) continue;
    const [value, low, high] = [found.value, found.low, found.high].map(bounded);
    estimates.push({ ...found, value, low, high });
    scenario = putValue(scenario, parameter, value);
  }
  const warnings = [
    ...history.logs.filter(({ rows, used }) => used < rows).map(useWords),
    ...history.warnings,
    ...ofAlarms,
    ...findings.warnings,
  ];
  const needed = parameters.filter(
    (each) =>
      findings.needed.some((group) => each.path.startsWith(`${group}.`)) && getValue(scenario, each) === undefined,
  );
  const whole = attempt(() =>
    complete(
      path,
      { ...draft, scenario },
      {
        needed: needed.map((each) => each.path),
        advice: (missing) => `Give it by hand: ${findings.reasons.get(missing) ?? "no log can tell it"}.`,
      },
    ),
  );
  if (whole instanceof SamplingPlanError) {
    const told = estimates.map((each) => `  ${estimateWords(each, scenario.currency)}`);
    // A log that was mostly not read is the likely cause of all the rest.
    const causes = history.logs.filter(({ rows, used }) => used < rows / 2).map(useWords);
    const others = warnings.filter((warning) => !causes.includes(warning));
    throw new SamplingPlanError(
      [...causes, whole.message, ...(told.length > 0 ? ["The logs did give:", ...told] : []), ...others].join("\n"),
    );
  }
  const plan = planInUse(events);
  return freeze({
    scenario: whole,
    estimates,
    warnings,
    ...(plan && { planInUse: plan }),
    logs: history.logs,
    correlations: findings.correlations,
    observed: observedIn(history, events, whole),
  });
}

/** Keeps what a scenario file gives, and estimates the rest from the logs in its `records`. docs/records.md has the method. */
export async function estimate(path: string, watch: Watch = {}): Promise<Estimation> {
  checkKeys("options", watch, ["signal", "onProgress"]);
  return estimateFrom(path, await readContents(path), watch);
}

/** A file's line, with its estimation if it names logs. It raises that estimation's warnings. */
export async function readLine(path: string): Promise<{ scenario: Scenario; estimation?: Estimation }> {
  const contents = await readContents(path);
  if (!contents.entries.some(isOfRecords)) return { scenario: complete(path, readDraft(path, contents)) };
  const estimation = await estimateFrom(path, contents, {});
  estimation.warnings.forEach(warn);
  return { scenario: estimation.scenario, estimation };
}

/** Reads a line from a YAML, JSON, CSV or TSV file, or a workbook. docs/scenario-files.md describes the forms. */
export async function readScenario(path: string): Promise<Scenario> {
  return (await readLine(path)).scenario;
}
