// Finds the parameter that a person means by a path or by the paper's symbol, in any letter case.

import { quote, SamplingPlanError } from "../core/common/error";
import { editDistance } from "../core/common/nearest";
import { type Field, LINE_FIELDS, MACHINE_FIELDS, MAX_MACHINES, type Setting } from "../core/scenario/fields";
import { type Parameter, parametersOf, symbolOf } from "../core/scenario/parameters";

/** A field that users may give in place of `shiftRate`, as its reciprocal. */
const MEAN_TIME_TO_SHIFT: Field = {
  path: "meanTimeToShift",
  kind: "time",
  symbol: "",
  label: "mean time to shift",
  positive: true,
  usual: [0.5, Infinity],
};

/** A field that users may give in place of `failure.scale`. It also sets the shape to 1. */
export const MEAN_TIME_BETWEEN_FAILURES: Field = {
  ...MEAN_TIME_TO_SHIFT,
  path: "meanTimeBetweenFailures",
  label: "mean time between failures",
};

const STANDS_FOR = new Map([
  [MEAN_TIME_TO_SHIFT, "shiftRate"],
  [MEAN_TIME_BETWEEN_FAILURES, "failure.scale"],
]);

/** What a name means on any line, before it is matched with a line's machines. */
export interface Reference {
  /** The field as written, which says how to read the value. */
  readonly field: Field;
  /** The machine's name or `*` in a path, or its position in a symbol. */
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

/** Whether two names differ at most in letter case. */
export const sameName = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

const WRITTEN_MACHINE_FIELDS = [...MACHINE_FIELDS, ...STANDS_FOR.keys()];
const MACHINE_PATHS = new Map(WRITTEN_MACHINE_FIELDS.map((field) => [fold(field.path), field]));
MACHINE_PATHS.set("mtbf", MEAN_TIME_BETWEEN_FAILURES).set("mttr", MACHINE_PATHS.get("minimalrepair.time")!);
const SHORT_NAMES = new Map<string, Reference>([
  ...LINE_FIELDS.flatMap((field) =>
    [field.path, field.symbol].filter(Boolean).map((name) => [fold(name), { field }] as const),
  ),
  ...MACHINE_FIELDS.flatMap((field) =>
    Array.from(
      { length: MAX_MACHINES },
      (_, machine) => [fold(field.symbol) + (machine + 1), { field, machine }] as const,
    ),
  ),
]);

/** Reads a path or one of the paper's symbols, or gives `undefined` for any other name. */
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
  ...parametersOf(machines).flatMap((parameter) => [parameter.path, symbolOf(parameter)].filter(Boolean)),
  ...machines.flatMap(({ name }) => [...STANDS_FOR.keys()].map(({ path }) => `machines.${name}.${path}`)),
];

/** The known name that is a typing mistake away in its last part, or that ends in what was given. */
function nearestName(name: string, machines: readonly { name: string }[]): string | undefined {
  const given = fold(name.slice(0, 300));
  const allowed = (text: string): number =>
    Math.floor(Math.min(...[given, text].map((each) => each.split(".").at(-1)!.length)) / 3);
  const near = namesIn(machines).flatMap((known) => {
    const text = fold(known);
    const ending = text.split(".").slice(-given.split(".").length).join(".");
    const gap = Math.min(...[text, ending].map((each) => editDistance(given, each, allowed(text))));
    return gap < Infinity ? [{ known, gap }] : [];
  });
  return near.sort((a, b) => a.gap - b.gap)[0]?.known;
}

/** What a name refers to in one line: one parameter, or that of every machine for `machines.*.…`. */
export interface Target {
  readonly field: Field;
  readonly parameters: readonly Parameter[];
}

/** The parameters that a name means on a line. An unknown name gets an error that suggests the nearest. */
export function findTarget(name: string, machines: readonly { name: string }[]): Target {
  const reference = parseName(name);
  const path = reference && (STANDS_FOR.get(reference.field) ?? reference.field.path);
  const wanted = reference?.machine;
  const parameters = parametersOf(machines).filter(
    ({ field, machine }) =>
      field.path === path &&
      (typeof wanted === "string" ? wanted === "*" || sameName(wanted, machines[machine!].name) : wanted === machine),
  );
  if (reference && parameters.length > 0) return { field: reference.field, parameters };
  const nearest = nearestName(name, machines);
  const help = nearest
    ? `; did you mean "${nearest}"?`
    : reference
      ? `: the machines are ${machines.map((each) => each.name).join(", ")}.`
      : ". docs/scenario-files.md lists them.";
  throw new SamplingPlanError(`${quote(name)} is not a parameter${help}`);
}

/** The value to store for one that was written under `field`. */
export const storedValue = (field: Field, value: Setting): Setting =>
  field.path === MEAN_TIME_TO_SHIFT.path ? 1 / Number(value) : value;
