import { throwInvalid } from "../core/common/error";
import { freeze } from "../core/common/freeze";
import { sum } from "../core/common/lists";
import type { Activity, Machine, Scenario, Search } from "../core/scenario/types";
import { isRecord, validateScenario } from "../core/scenario/validate";

/** The activity whose time and cost are the weighted sums of the given ones. */
function blend(parts: readonly (readonly [weight: number, activity: Activity])[]): Activity {
  const time = sum(parts.map(([weight, activity]) => weight * activity.time));
  const cost = sum(parts.map(([weight, activity]) => weight * activity.time * activity.costRate));
  return { time, costRate: time > 0 ? cost / time : 0 };
}

const fractions = (values: readonly number[]): number[] =>
  values.map((value) => (sum(values) > 0 ? value / sum(values) : 1 / values.length));

/**
 * Merges machines into one stage, by the rules in docs/model.md. At `age`, the stage's expected failures equal its
 * members'.
 */
function merge(name: string, members: readonly Machine[], age: number): Machine {
  if (members.length === 1) return { ...members[0], name };
  const firstToShift = fractions(members.map((machine) => machine.shiftRate));
  const badShare = (shifted?: Machine): number =>
    members.reduce((bad, m) => bad + (1 - bad) * m.nonconforming[m === shifted ? "shifted" : "inControl"], 0);
  const inControl = badShare();
  const shifted = Math.min(1, inControl + sum(members.map((m, i) => firstToShift[i] * (badShare(m) - inControl))));
  const failures = members.map(({ failure }) => (age / failure.scale) ** failure.shape);
  const failing = fractions(failures);
  const shape = sum(members.map(({ failure }, i) => failing[i] * failure.shape));
  return {
    name,
    productionRate: Math.min(...members.map((machine) => machine.productionRate)),
    nonconforming: { inControl, shifted },
    shiftRate: sum(members.map((machine) => machine.shiftRate)),
    failure: { shape, scale: age / sum(failures) ** (1 / shape) },
    minimalRepair: blend(members.map((machine, i) => [failing[i], machine.minimalRepair])),
    correctiveRestoration: blend(
      members.flatMap((machine, i) => [
        [firstToShift[i], machine.correctiveRestoration],
        [1 - firstToShift[i], machine.preventiveRestoration],
      ]),
    ),
    preventiveRestoration: blend(members.map((machine) => [1, machine.preventiveRestoration])),
  };
}

/**
 * An approximate, shorter line in which each stage stands for several machines. The line may have more than 12.
 * @example groupMachines(line, { forming: ["cutting", "pressing"], finishing: ["coating"] })
 */
export function groupMachines(scenario: Scenario, stages: Readonly<Record<string, readonly string[]>>): Scenario {
  if (!Array.isArray(scenario?.machines) || scenario.machines.length === 0) validateScenario(scenario);
  const { machines, ...line } = structuredClone(scenario);
  delete line.leftOut; // The paths in `leftOut` name machines that the stages replace.
  for (const machine of machines) validateScenario({ ...line, machines: [machine] });
  const names = machines.map((machine) => machine.name);
  const lists = isRecord(stages) ? Object.values(stages) : [];
  const listed = lists.flat();
  if (
    !lists.every((list) => Array.isArray(list) && list.length > 0) ||
    listed.length !== new Set(names).size ||
    listed.length !== names.length ||
    !names.every((name) => listed.includes(name))
  ) {
    throwInvalid("stages", listed.join(", "), `lists that name each machine once: ${names.join(", ")}`);
  }
  const age = 1 / (sum(machines.map((machine) => machine.shiftRate)) || 1);
  // An alarm still means a search of every machine.
  const search = (activity: Search): Search => ({ ...activity, time: (activity.time * names.length) / lists.length });
  return freeze(
    validateScenario({
      ...line,
      machines: Object.entries(stages).map(([stage, members]) =>
        merge(
          stage,
          members.map((name) => machines[names.indexOf(name)]),
          age,
        ),
      ),
      falseAlarm: search(line.falseAlarm),
      trueAlarm: search(line.trueAlarm),
    }),
  );
}
