import { refuse, SamplingPlanError } from "./error";
import { freeze } from "./freeze";
import { findTarget, storedValue, type Target } from "./names";
import { setValue } from "./parameters";
import type { Scenario } from "./types";
import { readValue, type Value } from "./units";
import { isRecord, validateScenario } from "./validate";

export type Changes = Readonly<Record<string, Value>>;

/** A copy with one value for each target. It is not validated. */
export function setTargets(
  scenario: Scenario,
  targets: readonly Target[],
  values: readonly (number | undefined)[],
): Scenario {
  let changed = scenario;
  for (const [i, { field, parameters }] of targets.entries()) {
    const value = values[i];
    for (const parameter of parameters)
      changed = setValue(changed, parameter, value === undefined ? value : storedValue(field, value));
  }
  return changed;
}

/** The target of each name. Two names for one parameter are refused, since one would be lost. */
export function findTargets(names: readonly string[], { machines }: Scenario): Target[] {
  const namedBy = new Map<string, string>();
  return names.map((name) => {
    const target = findTarget(name, machines);
    for (const { path } of target.parameters) {
      if (namedBy.has(path))
        throw new SamplingPlanError(`"${namedBy.get(path)}" and "${name}" both set ${path}; keep one.`);
      namedBy.set(path, name);
    }
    return target;
  });
}

/**
 * A copy of the scenario with some values changed.
 * @example vary(line, { "machines.painting.shiftRate": 0.05, "falseAlarm.time": "10 min" })
 */
export function vary(scenario: Scenario, changes: Changes): Scenario {
  validateScenario(scenario);
  if (!isRecord(changes)) refuse("changes", changes, 'an object such as { "falseAlarm.time": "10 min" }');
  const names = Object.keys(changes);
  const targets = findTargets(names, scenario);
  const values = names.map((name, i) => readValue(name, targets[i].field, changes[name]));
  return freeze(validateScenario(setTargets(structuredClone(scenario), targets, values)));
}
