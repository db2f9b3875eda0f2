import { isOneCurrency, splitCurrency } from "../core/scenario/currency";
import { refuse, SamplingPlanError } from "../core/common/error";
import { type Field, isMoney, type Setting } from "../core/scenario/fields";
import { freeze } from "../core/common/freeze";
import { findTarget, MEAN_TIME_BETWEEN_FAILURES, storedValue, type Target } from "./names";
import { setValue } from "../core/scenario/parameters";
import type { Scenario } from "../core/scenario/types";
import { readValue, readWord, type Value } from "../core/scenario/units";
import { isRecord, validateScenario } from "../core/scenario/validate";
import { slipIn, warn } from "./warnings";

export type Changes = Readonly<Record<string, Value>>;

/** A new value for one of a line's parameters. */
export function readChange({ currency }: Scenario, name: string, field: Field, given: unknown): Setting | undefined {
  const word = typeof given === "string" ? readWord(name, field, given) : undefined;
  if (word !== undefined) return word;
  const other = currency && typeof given === "string" && isMoney(field) && splitCurrency(given).currency;
  if (other && !isOneCurrency([currency, other])) refuse(name, given, `in the line's own currency, ${currency}`);
  const value = readValue(name, field, given, warn);
  const slip = slipIn(name, field, value);
  if (slip)
    warn(
      typeof given === "number" ? `${slip} A bare number is ${field.kind === "time" ? "in hours" : "per hour"}.` : slip,
    );
  return value;
}

/** A copy with one value for each target. It is not validated. */
export function setTargets(
  scenario: Scenario,
  targets: readonly Target[],
  values: readonly (Setting | undefined)[],
): Scenario {
  let changed = scenario;
  for (const [i, { field, parameters }] of targets.entries()) {
    const value = values[i];
    for (const { field: stored, machine } of parameters) {
      changed = setValue(changed, { field: stored, machine }, value === undefined ? value : storedValue(field, value));
      if (field === MEAN_TIME_BETWEEN_FAILURES)
        changed = setValue(changed, { field: { path: "failure.shape" }, machine }, 1);
    }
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
  const values = names.map((name, i) => readChange(scenario, name, targets[i].field, changes[name]));
  return freeze(validateScenario(setTargets(structuredClone(scenario), targets, values)));
}
