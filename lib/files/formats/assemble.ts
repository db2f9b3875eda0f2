// Builds a scenario from a file's entries, whatever its format, and reports all of the file's problems at once.

import { currencyNamed } from "../../core/scenario/currency";
import { defaultProblems, withDefaults } from "../../core/scenario/defaults";
import { attempt, formatInvalid, throwProblems, SamplingPlanError } from "../../core/common/error";
import { freeze } from "../../core/common/freeze";
import { findTarget, fold, MEAN_TIME_BETWEEN_FAILURES, parseName, sameName, storedValue } from "../../analysis/names";
import { getValue, inOrder, parametersOf, setValue, symbolOf } from "../../core/scenario/parameters";
import type { Scenario } from "../../core/scenario/types";
import { secondsIn } from "../../core/scenario/units";
import { checkMachineCount, scenarioProblems } from "../../core/scenario/validate";
import { currencyOf, dialectOf, type Entry, isNone, readEntry } from "./entries";

/** What a scenario file of any format holds, before its values are read. */
export interface Contents {
  readonly entries: readonly Entry[];
  /** The problems that were found while the entries were gathered. */
  readonly problems: readonly string[];
  readonly pointIsDecimal: boolean;
  /** The machines in a file's list of machines, which may say no more than their names. */
  readonly machines?: Draft["machines"];
}

const MAX_ENTRIES = 2000;

/** The machines that the entries name, in order of first mention. Those known only by a symbol get a number. */
function machinesIn(entries: readonly Entry[], listed: Draft["machines"] = []): Draft["machines"] {
  const machines = [...listed];
  const references = entries.map(({ name, where }) => ({ machine: parseName(name)?.machine, where }));
  for (const { machine, where } of references) {
    if (typeof machine === "string" && machine !== "*" && !machines.some(({ name }) => sameName(name, machine)))
      machines.push({ name: machine, where });
  }
  for (const { machine, where } of references) {
    while (typeof machine === "number" && machines.length <= machine)
      machines.push({ name: `machine ${machines.length + 1}`, where });
  }
  const forAll = references.find(({ machine }) => machine === "*");
  return machines.length === 0 && forAll ? [{ name: "machine 1", where: forAll.where }] : machines;
}

/** What a file gives, before anything is filled in. A value that could not be read is NaN. */
export interface Draft {
  readonly scenario: Scenario;
  readonly machines: readonly { readonly name: string; readonly where: string }[];
  /** The line or row at which each path was given. */
  readonly givenAt: ReadonlyMap<string, string>;
  readonly unreadable: ReadonlySet<string>;
  readonly problems: readonly string[];
}

/** Reads a file's entries into a scenario that may still lack values, and gathers their problems. */
export function readDraft(path: string, contents: Contents): Draft {
  if (contents.entries.length > MAX_ENTRIES)
    throw new SamplingPlanError(`${path} sets over the limit of ${MAX_ENTRIES} values.`);
  const problems = [...contents.problems];
  const SETTINGS = ["timeUnit", "currency"];
  const entries = contents.entries.filter(({ name }) => !SETTINGS.map(fold).includes(fold(name)));
  const [unitEntry, currencyEntry] = SETTINGS.map((setting) => {
    const [entry, ...repeats] = contents.entries.filter(({ name }) => fold(name) === fold(setting));
    problems.push(...repeats.map(({ where }) => `${where}: ${setting} is repeated from ${entry.where}.`));
    return entry && { where: entry.where, text: entry.text || (entry.unit ?? "") };
  });
  if (unitEntry && secondsIn(unitEntry.text) === undefined) {
    problems.push(
      `${unitEntry.where}: ${formatInvalid("timeUnit", unitEntry.text, "a unit of time, such as h or min")}`,
    );
  }
  const stated = currencyEntry?.text
    ? { [currencyEntry.where]: currencyNamed(currencyEntry.text) ?? currencyEntry.text }
    : {};
  const { currency, problems: clashes } = currencyOf(entries, stated);
  problems.push(...clashes);
  const dialect = { ...dialectOf(path, entries, contents.pointIsDecimal), timeUnit: unitEntry?.text };

  const machines = machinesIn(entries, contents.machines);
  checkMachineCount(machines.length);
  let scenario = { machines: machines.map(({ name }) => ({ name })), limits: {} } as unknown as Scenario;
  const givenAt = new Map<string, string>();
  const unreadable = new Set<string>();
  const ageless: { machine: number; where: string }[] = [];
  for (const entry of entries) {
    const failed = attempt(() => {
      const { field, parameters } = findTarget(entry.name, machines.length > 0 ? machines : [{ name: "name" }]);
      for (const { path } of parameters) {
        if (givenAt.has(path))
          throw new SamplingPlanError(`${entry.name} is repeated: ${givenAt.get(path)} already sets ${path}.`);
        givenAt.set(path, entry.where);
        unreadable.add(path);
      }
      const value = field.optional && isNone(entry) ? undefined : storedValue(field, readEntry(entry, field, dialect));
      for (const parameter of parameters) {
        unreadable.delete(parameter.path);
        if (field === MEAN_TIME_BETWEEN_FAILURES) ageless.push({ machine: parameter.machine!, where: entry.where });
        if (parameter.machine === undefined || machines.length > 0) scenario = setValue(scenario, parameter, value);
      }
    });
    if (failed) problems.push(`${entry.where}: ${failed.message}`);
  }

  for (const { machine, where } of ageless) {
    const shape = `machines.${machines[machine].name}.failure.shape`;
    if (givenAt.has(shape) && scenario.machines[machine].failure?.shape !== 1)
      problems.push(
        `${where}: a mean time between failures means a shape of 1, and ${givenAt.get(shape)} gives another; give failure.scale.`,
      );
    givenAt.set(shape, where);
    scenario = setValue(scenario, { field: { path: "failure.shape" }, machine }, 1);
  }
  if (currency !== "$") scenario = { ...scenario, currency };

  for (const parameter of parametersOf(machines))
    if (unreadable.has(parameter.path)) scenario = setValue(scenario, parameter, NaN);
  return { scenario, machines, givenAt, unreadable, problems };
}

/** The paths that a line lacks and that have no default. Those in `needed` may not use their default. */
export function missingIn(given: Scenario, needed: readonly string[] = []): string[] {
  const filled = withDefaults(inOrder(given));
  const hasFailures = filled.machines.every(({ failure }) => failure);
  const untenable = [...needed, ...(hasFailures ? defaultProblems(filled) : []).map(({ path }) => path)];
  // A true alarm follows the false one, once that is given.
  const follows = (path: string): boolean => path.startsWith("trueAlarm.") && !given.trueAlarm;
  return parametersOf(given.machines)
    .filter(
      (each) =>
        !each.field.optional &&
        !follows(each.path) &&
        (getValue(filled, each) === undefined || untenable.includes(each.path)),
    )
    .map(({ path }) => path);
}

/** Fills a draft's defaults and gives its scenario, or throws an error that lists the file's problems. */
export function complete(file: string, draft: Draft): Scenario {
  const { machines, givenAt } = draft;
  const [problems, reported] = [[...draft.problems], new Set(draft.unreadable)];
  let scenario = withDefaults(inOrder(draft.scenario));
  for (const parameter of parametersOf(machines)) {
    const { path, field, machine } = parameter;
    if (field.optional || getValue(scenario, parameter) !== undefined) continue;
    reported.add(path);
    scenario = setValue(scenario, parameter, NaN);
    const missing =
      machine === undefined
        ? `${path} (${symbolOf(parameter)})`
        : `${machines[machine].where}: ${path} (${symbolOf(parameter)})`;
    problems.push(`${missing} is missing.`);
  }
  for (const { path, message } of scenarioProblems(scenario)) {
    if (!reported.has(path)) problems.push(givenAt.has(path) ? `${givenAt.get(path)}: ${message}` : message);
  }
  throwProblems(file, problems);
  return freeze(scenario);
}
