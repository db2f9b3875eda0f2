// Estimates a whole scenario from a file that names its logs.

import type { Watch } from "../analysis/progress";
import { complete, type Draft, missingIn } from "../files/formats/assemble";
import { grouped, throwProblems, SamplingPlanError } from "../core/common/error";
import { LARGEST, SMALLEST, UNITS } from "../core/scenario/fields";
import { freeze } from "../core/common/freeze";
import { parseName } from "../analysis/names";
import { getValue, parametersOf, putValue } from "../core/scenario/parameters";
import type { Plan, Scenario } from "../core/scenario/types";
import { impreciseProportions } from "./fit/few-shifts";
import { type Estimate, Findings } from "./fit/findings";
import { findShifts } from "./fit/from-samples";
import { findActivities, findFailures } from "./fit/from-stops";
import { type Observed, observedIn, type Uncured, uncuredIn } from "./fit/observed";
import { planInUse, sequenceOf, withUnloggedAlarms } from "./fit/sequence";
import { type Given, showsShift } from "./history";
import { stopOn } from "./read/diagnostics";
import { type Reading, readRecords } from "./read/logs";
import type { LogUse } from "./read/tidy";
import { hoursInYear } from "./read/working-hours";
import { splitContents } from "./scenario-file";
import type { WithTables } from "./typed-scenario";

/** The result of `estimate`: a whole scenario, and how sure the logs are of each input. */
export interface Estimation {
  readonly scenario: Scenario;
  /** An estimate for each input that came from the logs, with its 95% interval. */
  readonly estimates: readonly Estimate[];
  /** Warnings about anything that could move the plan. */
  readonly warnings: readonly string[];
  /** The plan that the samples and alarms show, if they show one. */
  readonly planInUse?: Plan;
  readonly logs: readonly LogUse[];
  /** The correlation between the errors of two estimates, by their paths. A pair that is not listed has none. */
  readonly correlations: readonly (readonly [string, string, number])[];
  readonly observed: Observed;
  /** What uncorrected shifts cost today. It is given where the shifts are estimated from counts alone. */
  readonly uncured?: Uncured;
  /** The working hours in a year, if the file gives `workingHours`. */
  readonly hoursPerYear?: number;
  /** What each row was taken for, and how the hours, units, money and events add up, a line to each. */
  readonly sums?: readonly string[];
}

/** One estimate as a line of text, with its unit, interval and count. */
export function describeEstimate({ path, value, low, high, count }: Estimate, currency: string = "$"): string {
  const [middle, from, to] = [value, low, high].map((each) => Number(each.toPrecision(4)));
  const unit = UNITS[parseName(path)!.field.kind].replace("$", () => currency);
  return `${path}: ${`${middle} ${unit}`.trim()} (95% interval ${from} to ${to}; count ${grouped(count)})`;
}

/** An input that neither the file nor the logs give. */
export interface Missing {
  readonly path: string;
  /** The reason why the logs cannot tell the input. */
  readonly reason: string;
}

/**
 * The error of `estimate` when the logs tell only some inputs. It has those, and says why the others must be given by
 * hand.
 */
export class MissingInputs extends SamplingPlanError {
  constructor(
    file: string,
    /** The scenario, as far as the file and the logs give it. */
    readonly scenario: Given,
    readonly estimates: readonly Estimate[],
    readonly missing: readonly Missing[],
    readonly warnings: readonly string[],
    readonly logs: readonly LogUse[],
  ) {
    const lacks = missing.map(({ path, reason }, i) => {
      const first = reason.length > 100 ? missing.slice(0, i).find((each) => each.reason === reason) : undefined;
      return `  ${path} is missing. Give it by hand${first ? `, as ${first.path}` : `: ${reason}`}.`;
    });
    const told = estimates.map((each) => `  ${describeEstimate(each, scenario.currency)}`);
    super(
      [
        `${file} and its logs do not give every input:`,
        ...lacks,
        ...(told.length > 0 ? ["The logs did give:", ...told] : []),
        ...warnings,
      ].join("\n"),
    );
  }
}

/** Completes a draft of a line with the estimates from its logs. @internal */
export async function estimateLine(
  file: string,
  draft: Draft,
  { history, logs, warnings: ofReading, sums }: Reading,
  watch: Watch,
): Promise<Estimation> {
  const given = draft.scenario;
  const sequence = history.timed ? sequenceOf(history, given.machines.length) : [];
  const { events, warnings: ofAlarms } = history.stops.some(showsShift)
    ? withUnloggedAlarms(sequence)
    : { events: sequence, warnings: [] };
  const findings = new Findings(given, history);
  for (const machine of given.machines.keys()) findFailures(findings, machine);
  findActivities(findings);
  await findShifts(findings, events, watch);

  const parameters = parametersOf(given.machines);
  const bounded = (value: number): number => (value < SMALLEST ? 0 : Math.min(value, LARGEST));
  const estimates = parameters.flatMap(({ path }) =>
    findings.estimates
      .filter((each) => each.path === path)
      .map((each) => ({ ...each, value: bounded(each.value), low: bounded(each.low), high: bounded(each.high) })),
  );
  const warnings = [...ofReading, ...ofAlarms, ...findings.warnings];
  const lineWith = (found: readonly Estimate[]): Scenario =>
    found.reduce(
      (line, { path, value }) =>
        putValue(
          line,
          parameters.find((each) => each.path === path)!,
          value,
        ),
      history.currency && history.currency !== "$" ? { ...given, currency: history.currency } : given,
    );
  function throwIfMissing(paths: readonly string[], reasons: ReadonlyMap<string, string>): void {
    if (paths.length === 0) return;
    const told = estimates.filter(({ path }) => !paths.includes(path));
    const missing = paths.map((path) => ({ path, reason: reasons.get(path) ?? "no log can tell it" }));
    throw new MissingInputs(file, lineWith(told), told, missing, warnings, logs);
  }

  const line = lineWith(estimates);
  const needed = parameters.filter(
    (each) => findings.needed.some((group) => each.path.startsWith(`${group}.`)) && getValue(line, each) === undefined,
  );
  throwIfMissing(
    missingIn(
      line,
      needed.map(({ path }) => path),
    ),
    findings.reasons,
  );
  const scenario = complete(file, { ...draft, scenario: line });
  const { decides, reasons } = impreciseProportions(scenario, estimates, history.runningHours);
  if (decides) throwIfMissing([...reasons.keys()], reasons);
  warnings.push(...[...reasons.values()].map((reason) => `${reason[0].toUpperCase()}${reason.slice(1)}.`));

  const plan = planInUse(events);
  return freeze({
    scenario,
    estimates,
    warnings,
    ...(plan && { planInUse: plan }),
    logs,
    correlations: findings.correlations,
    observed: observedIn(findings, events, scenario),
    ...(findings.counts && { uncured: uncuredIn(findings.counts, scenario) }),
    sums,
  });
}

/** Reads the logs that a file's contents name, and estimates the line. @internal */
export async function estimateFrom(path: string, contents: WithTables, watch: Watch): Promise<Estimation> {
  const { settings, draft } = splitContents(path, contents);
  throwProblems(path, [
    ...draft.problems,
    ...(draft.machines.length > 0 ? [] : ["machines is missing; give each one's name and productionRate."]),
  ]);
  // A caller's own count is of the fit alone, so that it only rises.
  const quietly = { ...watch, onProgress: watch.onProgress && ((): void => {}) };
  const reading = await readRecords(settings, draft.scenario, quietly);
  stopOn([...reading.ofRows, ...reading.ofLine]);
  const estimation = await estimateLine(path, draft, reading, watch);
  const { workingHours, daysOff } = settings;
  return workingHours ? freeze({ ...estimation, hoursPerYear: hoursInYear(workingHours, daysOff) }) : estimation;
}
