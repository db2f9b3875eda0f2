// Reads and changes a scenario's values by their exact paths, such as "machines.painting.shiftRate".

import { type Field, LINE_FIELDS, MACHINE_FIELDS, type Setting } from "./fields";
import type { Scenario } from "./types";

/** One parameter of a particular line. */
export interface Parameter {
  readonly path: string;
  readonly label: string;
  readonly field: Field;
  /** The machine's position in the line, if the parameter belongs to one. */
  readonly machine?: number;
}

/** Every parameter of a line with these machines. */
export function parametersOf(machines: readonly { readonly name: string }[]): Parameter[] {
  return [
    ...machines.flatMap(({ name }, machine) =>
      MACHINE_FIELDS.map((field) => ({
        path: `machines.${name}.${field.path}`,
        label: `${name}: ${field.label}`,
        field,
        machine,
      })),
    ),
    ...LINE_FIELDS.map((field) => ({ path: field.path, label: field.label, field })),
  ];
}

/** A parameter's symbol in the paper, with its machine's number. It is empty for an option that the paper lacks. */
export const symbolOf = ({ field, machine }: Pick<Parameter, "field" | "machine">): string =>
  field.symbol && machine !== undefined ? field.symbol + (machine + 1) : field.symbol;

type Tree = Record<string, unknown>;

/** Where a value stands in a scenario. */
interface Place {
  readonly field: Pick<Field, "path">;
  readonly machine?: number;
}

const pathOf = ({ machines }: Scenario, { field, machine }: Place): string =>
  machine === undefined ? field.path : `machines.${machines[machine].name}.${field.path}`;

/** The value of a parameter, or `undefined` for a limit or an option that is not set. */
export function getValue(scenario: Scenario, { field, machine }: Place): Setting | undefined {
  const owner: unknown = machine === undefined ? scenario : scenario.machines[machine];
  return field.path.split(".").reduce((node, key) => (node as Tree | undefined)?.[key], owner) as Setting | undefined;
}

/** The value that the user gave for a parameter. It is `undefined` where the scenario holds a default. */
export const givenValue = (scenario: Scenario, place: Place): Setting | undefined =>
  scenario.leftOut?.includes(pathOf(scenario, place)) ? undefined : getValue(scenario, place);

function replace<T>(node: T, [key, ...rest]: string[], value: unknown): T {
  const copy: Tree = { ...(node as Tree) };
  copy[key] = rest.length > 0 ? replace(copy[key], rest, value) : value;
  const isEmpty = rest.length > 0 && key !== "limits" && Object.keys(copy[key] as Tree).length === 0;
  if (copy[key] === undefined || isEmpty) delete copy[key];
  return copy as T;
}

/** A copy with one value changed or removed, and nothing else. */
export function putValue(scenario: Scenario, { field, machine }: Place, value: unknown): Scenario {
  const keys = field.path.split(".");
  if (machine === undefined) return replace(scenario, keys, value);
  return { ...scenario, machines: scenario.machines.with(machine, replace(scenario.machines[machine], keys, value)) };
}

const isOfTrueAlarm = (path: string): boolean => path.startsWith("trueAlarm.");

/** A copy with one value given or removed. A true alarm that was left out follows the false one, until any of it is given. It is not validated. */
export function setValue(scenario: Scenario, place: Place, value: Setting | undefined): Scenario {
  let changed = putValue(scenario, place, value);
  if (!scenario.leftOut) return changed;
  const path = pathOf(scenario, place);
  const twin = path.replace(/^falseAlarm\./, "trueAlarm.");
  if (twin !== path && scenario.leftOut.includes(twin)) changed = putValue(changed, { field: { path: twin } }, value);
  const leftOut = scenario.leftOut.filter((each) => each !== path && ![each, path].every(isOfTrueAlarm));
  return replace(changed, ["leftOut"], leftOut.length > 0 ? leftOut : undefined);
}

/** A copy whose keys come in one order, whichever was set first. */
export function inOrder(scenario: Scenario): Scenario {
  const bare = { machines: scenario.machines.map(({ name }) => ({ name })) } as unknown as Scenario;
  const ordered = parametersOf(scenario.machines).reduce(
    (copy, parameter) => putValue(copy, parameter, getValue(scenario, parameter)),
    bare,
  );
  return { ...ordered, ...(scenario.currency !== undefined && { currency: scenario.currency }) };
}

/** A copy of the scenario without its defaults, as its file had it. */
export function asGiven(scenario: Scenario): Scenario {
  const defaults = parametersOf(scenario.machines).filter(({ path }) => scenario.leftOut?.includes(path));
  return defaults.reduce(
    (rest, parameter) => putValue(rest, parameter, undefined),
    replace(scenario, ["leftOut"], undefined),
  );
}

/** The scenario as the text of a JSON scenario file. */
export const scenarioJson = (scenario: Scenario): string =>
  `${JSON.stringify({ timeUnit: "h", ...asGiven(scenario) }, null, 2)}\n`;
