// Reads and changes a scenario's values by their exact paths, such as "machines.painting.shiftRate".

import { type Field, LINE_FIELDS, MACHINE_FIELDS } from "./fields";
import type { Scenario } from "./types";

export interface Parameter {
  readonly path: string;
  readonly label: string;
  readonly field: Field;
  /** The machine's position in the line, if the parameter belongs to one. */
  readonly machine?: number;
}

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

type Tree = Record<string, unknown>;

/** `undefined` for a limit that is not set. */
export function getValue(
  scenario: Scenario,
  { field, machine }: Pick<Parameter, "field" | "machine">,
): number | undefined {
  const owner: unknown = machine === undefined ? scenario : scenario.machines[machine];
  return field.path.split(".").reduce((node, key) => (node as Tree)[key], owner) as number | undefined;
}

function replace<T>(node: T, [key, ...rest]: string[], value: number | undefined): T {
  const copy: Tree = { ...(node as Tree) };
  if (rest.length > 0) copy[key] = replace(copy[key], rest, value);
  else if (value === undefined) delete copy[key];
  else copy[key] = value;
  return copy as T;
}

/** A copy with one value changed, or with a limit removed. It is not validated. */
export function setValue(
  scenario: Scenario,
  { field, machine }: { field: Pick<Field, "path">; machine?: number },
  value: number | undefined,
): Scenario {
  const keys = field.path.split(".");
  if (machine === undefined) return replace(scenario, keys, value);
  return { ...scenario, machines: scenario.machines.with(machine, replace(scenario.machines[machine], keys, value)) };
}

/** The scenario as the text of a JSON scenario file. */
export const scenarioJson = (scenario: Scenario): string =>
  `${JSON.stringify({ timeUnit: "h", ...scenario }, null, 2)}\n`;
