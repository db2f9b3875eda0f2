// Builds a scenario from a file's entries, whatever its format, and reports all of the file's problems at once.

import { currencyNamed } from "../scenario/currency";
import { withDefaults } from "../scenario/defaults";
import { attempt, complaint, refuseAll, SamplingPlanError } from "../scenario/error";
import { freeze } from "../scenario/freeze";
import { findTarget, fold, MEAN_TIME_BETWEEN_FAILURES, parseName, sameName, storedValue } from "../scenario/names";
import { getValue, parametersOf, setValue } from "../scenario/parameters";
import type { Scenario } from "../scenario/types";
import { secondsIn } from "../scenario/units";
import { checkMachineCount, scenarioProblems } from "../scenario/validate";
import { currencyOf, dialectOf, type Entry, isNone, readEntry } from "./entries";

export interface Contents {
  readonly entries: readonly Entry[];
  /** Found while the entries were gathered. */
  readonly problems: readonly string[];
  readonly pointIsDecimal: boolean;
}

const MAX_ENTRIES = 2000;

/** Machines stand in the order in which they are first named. Those known only by a symbol get a number. */
function machinesIn(entries: readonly Entry[]): { name: string; where: string }[] {
  const machines: { name: string; where: string }[] = [];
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

export function assemble(path: string, contents: Contents): Scenario {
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
    problems.push(`${unitEntry.where}: ${complaint("timeUnit", unitEntry.text, "a unit of time, such as h or min")}`);
  }
  const stated = currencyEntry?.text
    ? { [currencyEntry.where]: currencyNamed(currencyEntry.text) ?? currencyEntry.text }
    : {};
  const { currency, problems: clashes } = currencyOf(entries, stated);
  problems.push(...clashes);
  const dialect = { ...dialectOf(path, entries, contents.pointIsDecimal), timeUnit: unitEntry?.text };

  const machines = machinesIn(entries);
  checkMachineCount(machines.length);
  // Every place is laid out first, so that the keys come in one order whatever the file's.
  const named = { machines: machines.map(({ name }) => ({ name })) } as unknown as Scenario;
  let scenario = parametersOf(machines).reduce((laidOut, parameter) => setValue(laidOut, parameter, NaN), named);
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
    if (givenAt.has(shape) && scenario.machines[machine].failure.shape !== 1)
      problems.push(
        `${where}: a mean time between failures means a shape of 1, and ${givenAt.get(shape)} gives another; give failure.scale.`,
      );
    givenAt.set(shape, where);
    scenario = setValue(scenario, { field: { path: "failure.shape" }, machine }, 1);
  }
  if (currency !== "$") scenario = { ...scenario, currency };

  const absent = parametersOf(machines).filter(({ path }) => !givenAt.has(path));
  scenario = withDefaults(absent.reduce((rest, parameter) => setValue(rest, parameter, undefined), scenario));
  for (const parameter of absent) {
    const { path, field, machine } = parameter;
    if (field.optional || getValue(scenario, parameter) !== undefined) continue;
    unreadable.add(path);
    scenario = setValue(scenario, parameter, NaN);
    problems.push(
      machine === undefined
        ? `${path} (${field.symbol}) is missing.`
        : `${machines[machine].where}: ${path} (${field.symbol}${machine + 1}) is missing.`,
    );
  }
  for (const { path, message } of scenarioProblems(scenario)) {
    if (!unreadable.has(path)) problems.push(givenAt.has(path) ? `${givenAt.get(path)}: ${message}` : message);
  }
  refuseAll(path, problems);
  return freeze(scenario);
}
