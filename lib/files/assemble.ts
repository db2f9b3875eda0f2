// Builds a scenario from a file's entries, whatever its format, and reports all of the file's problems at once.

import { attempt, complaint, refuseAll, SamplingPlanError } from "../scenario/error";
import { freeze } from "../scenario/freeze";
import { findTarget, fold, parseName, sameName, storedValue } from "../scenario/names";
import { parametersOf, setValue } from "../scenario/parameters";
import type { Scenario } from "../scenario/types";
import { secondsIn } from "../scenario/units";
import { checkMachineCount, scenarioProblems } from "../scenario/validate";
import { currencyProblems, dialectOf, type Entry, isNone, readEntry } from "./entries";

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
  return machines;
}

export function assemble(path: string, contents: Contents): Scenario {
  if (contents.entries.length > MAX_ENTRIES)
    throw new SamplingPlanError(`${path} sets over the limit of ${MAX_ENTRIES} values.`);
  const problems = [...contents.problems];
  const isTimeUnit = ({ name }: Entry): boolean => fold(name) === "timeunit";
  const entries = contents.entries.filter((entry) => !isTimeUnit(entry));
  const [unitEntry, ...repeats] = contents.entries.filter(isTimeUnit);
  const timeUnit = unitEntry && (unitEntry.text || unitEntry.unit);
  if (unitEntry && secondsIn(timeUnit ?? "") === undefined) {
    problems.push(`${unitEntry.where}: ${complaint("timeUnit", timeUnit, "a unit of time, such as h or min")}`);
  }
  problems.push(
    ...repeats.map(({ where }) => `${where}: timeUnit is repeated from ${unitEntry.where}.`),
    ...currencyProblems(entries),
  );
  const dialect = { ...dialectOf(entries, contents.pointIsDecimal), timeUnit };

  const machines = machinesIn(entries);
  checkMachineCount(machines.length);
  // Every place is laid out first, so that the keys come in one order whatever the file's.
  const named = { machines: machines.map(({ name }) => ({ name })) } as unknown as Scenario;
  let scenario = parametersOf(machines).reduce((laidOut, parameter) => setValue(laidOut, parameter, NaN), named);
  const givenAt = new Map<string, string>();
  const unreadable = new Set<string>();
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
        if (parameter.machine === undefined || machines.length > 0) scenario = setValue(scenario, parameter, value);
      }
    });
    if (failed) problems.push(`${entry.where}: ${failed.message}`);
  }

  for (const parameter of parametersOf(machines)) {
    const { path, field, machine } = parameter;
    if (givenAt.has(path) && !unreadable.has(path)) continue;
    scenario = setValue(scenario, parameter, undefined);
    if (givenAt.has(path) || field.optional) continue;
    unreadable.add(path);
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
