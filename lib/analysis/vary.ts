import { isOneCurrency, splitCurrency } from "../core/scenario/currency";
import { throwInvalid, SamplingPlanError } from "../core/common/error";
import { type Field, isMoney, type Setting } from "../core/scenario/fields";
import { freeze } from "../core/common/freeze";
import { findTarget, MEAN_TIME_BETWEEN_FAILURES, storedValue, type Target } from "./names";
import { setValue } from "../core/scenario/parameters";
import type { Scenario } from "../core/scenario/types";
import { readValue, readWord, type Value } from "../core/scenario/units";
import { isRecord, validateScenario } from "../core/scenario/validate";
import { changesIn } from "./row-inputs";
import type { Frame } from "./tabular";
import { findUnitMistake, warn } from "./warnings";

/** New values for `vary`, by path or symbol. A value may be a number, a text with its unit, or `null` to remove a limit. */
export type Changes = Readonly<Record<string, Value>>;

/** Reads and checks a new value for one of a line's parameters. */
export function readChange(scenario: Scenario, name: string, field: Field, given: unknown): Setting | undefined {
  const { currency, inspection } = scenario;
  const word = typeof given === "string" ? readWord(name, field, given) : undefined;
  if (word !== undefined) return word;
  const other = currency && typeof given === "string" && isMoney(field) && splitCurrency(given).currency;
  if (other && !isOneCurrency([currency, other])) throwInvalid(name, given, `in the line's own currency, ${currency}`);
  const value = readValue(name, field, given, warn);
  // The paper gives t_s in minutes. As hours its value is not absurd in itself, but it is beside the line's own.
  const isBareTime = field.symbol === "t_s" && typeof given === "number";
  const usual = isBareTime
    ? ([0, Math.min(field.usual![1], Math.max(0.09, 10 * inspection.time))] as const)
    : field.usual;
  const mistake = findUnitMistake(name, { ...field, usual }, value);
  if (mistake)
    warn(
      typeof given === "number"
        ? `${mistake} A bare number is ${field.kind === "time" ? `in hours; for minutes type "${given} min"` : "per hour"}.`
        : mistake,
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
 * A copy of the scenario with some values changed. A bare number is in hours, per hour or a fraction, and a text may
 * have any unit. `null` removes a limit or an option. A row of a sweep gives the values that were swept, and its results are passed over.
 * @example vary(paperExample, { C_LP: 7, λ1: 0.02 });
 * @example vary(line, { "machines.painting.shiftRate": 0.05, "falseAlarm.time": "10 min" });
 */
export function vary(scenario: Scenario, changes: Changes | Frame): Scenario {
  validateScenario(scenario);
  const wanted = changesIn(changes) as Changes;
  if (!isRecord(wanted)) throwInvalid("changes", changes, 'an object such as { "falseAlarm.time": "10 min" }');
  const names = Object.keys(wanted);
  const targets = findTargets(names, scenario);
  const values = names.map((name, i) => readChange(scenario, name, targets[i].field, wanted[name]));
  return freeze(validateScenario(setTargets(structuredClone(scenario), targets, values)));
}
