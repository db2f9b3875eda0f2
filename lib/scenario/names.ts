// Finds the parameter that a person means by a path or by the paper's symbol, in any letter case.

import { distance } from "fastest-levenshtein";
import { quote, SamplingPlanError } from "./error";
import { type Field, LINE_FIELDS, MACHINE_FIELDS, MAX_MACHINES } from "./fields";
import { type Parameter, parametersOf } from "./parameters";

/** Stands for the reciprocal of `shiftRate`. */
const MEAN_TIME_TO_SHIFT: Field = {
  path: "meanTimeToShift",
  kind: "time",
  symbol: "",
  label: "mean time to shift",
  positive: true,
};

export interface Reference {
  /** The field as written, which says how to read the value. */
  readonly field: Field;
  /** The machine's name or `*` in a path; its position in a symbol. */
  readonly machine?: string | number;
}

const GREEK: Readonly<Record<string, string>> = { λ: "lambda", θ: "theta", γ: "gamma" };

/** Drops what people vary freely: case, spaces, underscores, subscripts and the spelling of Greek letters. */
export const fold = (text: string): string =>
  text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_{}\\]/g, "")
    .replace(/[λθγ]/g, (letter) => GREEK[letter]);

export const sameName = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

const WRITTEN_MACHINE_FIELDS = [...MACHINE_FIELDS, MEAN_TIME_TO_SHIFT];
const MACHINE_PATHS = new Map(WRITTEN_MACHINE_FIELDS.map((field) => [fold(field.path), field]));
const SHORT_NAMES = new Map<string, Reference>([
  ...LINE_FIELDS.flatMap((field) => [field.path, field.symbol].map((name) => [fold(name), { field }] as const)),
  ...MACHINE_FIELDS.flatMap((field) =>
    Array.from(
      { length: MAX_MACHINES },
      (_, machine) => [fold(field.symbol) + (machine + 1), { field, machine }] as const,
    ),
  ),
]);

export function parseName(name: string): Reference | undefined {
  const [head, ...parts] = name.split(".");
  if (fold(head) !== "machines") return SHORT_NAMES.get(fold(name));
  // A machine's name may hold dots, so the field is read from the end.
  for (const length of [2, 1]) {
    const field = MACHINE_PATHS.get(fold(parts.slice(-length).join(".")));
    if (field && parts.length > length) return { field, machine: parts.slice(0, -length).join(".").trim() };
  }
  return undefined;
}

/** Every path and symbol of a line. */
export const namesIn = (machines: readonly { name: string }[]): string[] => [
  ...parametersOf(machines).flatMap(({ path, field, machine }) => [
    path,
    machine === undefined ? field.symbol : field.symbol + (machine + 1),
  ]),
  ...machines.map((machine) => `machines.${machine.name}.${MEAN_TIME_TO_SHIFT.path}`),
];

function nearestName(name: string, machines: readonly { name: string }[]): string {
  const known = namesIn(machines);
  const given = fold(name.slice(0, 300));
  // Someone who writes only "shiftRate" is nearer to its full path than to any short symbol.
  const gaps = known.map(fold).map((text) => (text.endsWith(`.${given}`) ? 0 : distance(given, text)));
  return known[gaps.indexOf(Math.min(...gaps))];
}

/** What a name refers to in one line: one parameter, or that of every machine for `machines.*.…`. */
export interface Target {
  readonly field: Field;
  readonly parameters: readonly Parameter[];
}

export function findTarget(name: string, machines: readonly { name: string }[]): Target {
  const reference = parseName(name);
  const path = reference?.field === MEAN_TIME_TO_SHIFT ? "shiftRate" : reference?.field.path;
  const wanted = reference?.machine;
  const parameters = parametersOf(machines).filter(
    ({ field, machine }) =>
      field.path === path &&
      (typeof wanted === "string" ? wanted === "*" || sameName(wanted, machines[machine!].name) : wanted === machine),
  );
  if (reference && parameters.length > 0) return { field: reference.field, parameters };
  throw new SamplingPlanError(`${quote(name)} is not a parameter; did you mean "${nearestName(name, machines)}"?`);
}

/** The value to store for one that was written under `field`. */
export const storedValue = (field: Field, value: number): number =>
  field.path === MEAN_TIME_TO_SHIFT.path ? 1 / value : value;
