import { defaultProblems } from "./defaults";
import { formatInvalid, grouped, throwInvalid, throwProblems, SamplingPlanError } from "../common/error";
import { type Field, LINE_FIELDS, MACHINE_FIELDS, MAX_MACHINES, unmetRequirement } from "./fields";
import type { Machine, Scenario } from "./types";

/** One thing that is wrong with a scenario. */
export interface Problem {
  readonly path: string;
  readonly message: string;
}

/** The fields as a tree of keys. `null` marks a key that is checked elsewhere. */
type Shape = Map<string, Shape | Field | null>;

function shapeOf(fields: readonly Field[], ...otherKeys: string[]): Shape {
  const root: Shape = new Map(otherKeys.map((key) => [key, null]));
  for (const field of fields) {
    const keys = field.path.split(".");
    const group = keys
      .slice(0, -1)
      .reduce((shape, key) => (shape.get(key) ?? shape.set(key, new Map()).get(key)) as Shape, root);
    group.set(keys.at(-1)!, field);
  }
  return root;
}

/** Each of these groups is given whole, or not at all. */
const OPTIONAL_GROUPS = ["setup", "containment"];
const LINE = shapeOf(LINE_FIELDS, "machines", "currency", "leftOut");
const MACHINE = shapeOf(MACHINE_FIELDS, "name");

/** Whether a value is an object, and neither a list nor a promise. */
export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Promise);

const problem = (path: string, value: unknown, allowed: string): Problem => ({
  path,
  message: formatInvalid(path, value, allowed),
});

function checkShape(value: unknown, shape: Shape, prefix: string, problems: Problem[]): void {
  const keys = (): string => [...shape.keys()].join(", ");
  if (!isRecord(value)) {
    problems.push(problem(prefix.slice(0, -1) || "scenario", value, `an object with ${keys()}`));
    return;
  }
  for (const key in value) {
    if (!shape.has(key)) problems.push({ path: prefix + key, message: `${prefix + key} is unknown; use ${keys()}.` });
  }
  const isWhole = OPTIONAL_GROUPS.some((group) => prefix.endsWith(`${group}.`));
  shape.forEach((part, key) => {
    if (OPTIONAL_GROUPS.includes(key) && value[key] === undefined) return;
    if (part instanceof Map) checkShape(value[key], part, `${prefix}${key}.`, problems);
    else if (part && !(part.optional && value[key] === undefined && !isWhole)) {
      const allowed = unmetRequirement(part, value[key]);
      if (allowed) problems.push(problem(prefix + key, value[key], allowed));
    }
  });
}

const isName = (name: unknown): name is string =>
  typeof name === "string" &&
  name !== "*" &&
  name === name.trim() &&
  /^[^\p{Cc}\p{Cs}\p{Zl}\p{Zp}]{1,200}$/u.test(name);

function checkMachines(machines: unknown, problems: Problem[]): void {
  if (!Array.isArray(machines) || machines.length === 0) {
    problems.push(problem("machines", machines, `a list of 1 to ${MAX_MACHINES} machines`));
    return;
  }
  checkMachineCount(machines.length);
  const names = new Set<string>();
  for (const [i, machine] of (machines as (Partial<Machine> | undefined)[]).entries()) {
    const name = machine?.name;
    if (!isName(name)) {
      problems.push(problem(`machines[${i}].name`, name, "one line of 1 to 200 characters, trimmed, other than *"));
    } else if (names.has(name.toLowerCase())) {
      problems.push(problem(`machines[${i}].name`, name, "different from the other machines' names"));
    } else names.add(name.toLowerCase());

    const prefix = isName(name) ? `machines.${name}.` : `machines[${i}].`;
    checkShape(machine, MACHINE, prefix, problems);
    const { inControl = NaN, shifted = NaN } = machine?.nonconforming ?? {};
    if (shifted >= 0 && shifted < inControl && inControl <= 1) {
      problems.push(
        problem(`${prefix}nonconforming.shifted`, shifted, `at least nonconforming.inControl, ${inControl}`),
      );
    }
  }
}

/** Throws if a line has too many machines. */
export function checkMachineCount(count: number): void {
  if (count <= MAX_MACHINES) return;
  throw new SamplingPlanError(
    `machines has ${count} entries; at most ${MAX_MACHINES} are allowed, because each one doubles the work. ` +
      "Group neighbouring machines into stages (see groupMachines).",
  );
}

/** Everything that is wrong with a scenario. */
export function scenarioProblems(scenario: unknown): Problem[] {
  const problems: Problem[] = [];
  if (isRecord(scenario)) checkMachines(scenario.machines, problems);
  const { currency = "$" } = isRecord(scenario) ? scenario : {};
  if (typeof currency !== "string" || !/^[\p{L}\p{Sc}. ]{1,8}$/u.test(currency))
    problems.push(problem("currency", currency, "a sign or a code, such as € or CHF"));
  checkShape(scenario, LINE, "", problems);
  if (problems.length > 0) return problems;
  const {
    inspection: { missRate = 0, falseRejectRate = 0 },
    leftOut = [],
  } = scenario as Scenario;
  if (missRate + falseRejectRate >= 1) {
    const allowed = `under ${1 - falseRejectRate}, or a bad unit would be called bad no more often than a good one`;
    return [problem("inspection.missRate", missRate, allowed)];
  }
  if (!Array.isArray(leftOut)) return [problem("leftOut", leftOut, "a list of paths")];
  return leftOut.length > 0 ? defaultProblems(scenario as Scenario) : [];
}

/**
 * Returns its argument as a `Scenario`, or throws an error that lists everything wrong with it.
 * @example validateScenario({ ...paperExample, limits: { maxTimeToSignal: 3 } });
 */
export function validateScenario(scenario: unknown): Scenario {
  throwProblems(
    "The scenario",
    scenarioProblems(scenario).map(({ message }) => message),
  );
  return scenario as Scenario;
}

/** Throws unless a value is a whole number from `least` to `most`. */
export function checkInteger(field: string, value: unknown, least: number, most: number): void {
  if (typeof value === "number" && Number.isInteger(value) && value >= least && value <= most) return;
  throwInvalid(field, value, `a whole number from ${least} to ${grouped(most)}`);
}

/** Throws unless a value is allowed in a field. */
export function checkValue(name: string, field: Field, value: unknown): void {
  const allowed = unmetRequirement(field, value);
  if (allowed) throwInvalid(name, value, allowed);
}

/** Throws if an object has a key that is not among `keys`. A misspelt option would otherwise be ignored in silence. */
export function checkKeys(name: string, value: unknown, keys: readonly string[]): void {
  if (!isRecord(value)) throwInvalid(name, value, `an object with ${keys.join(", ")}`);
  for (const key in value) {
    if (!keys.includes(key)) throw new SamplingPlanError(`${name}.${key} is unknown; use ${keys.join(", ")}.`);
  }
}

/** Throws if the line never shifts, or makes no nonconforming unit to reveal a shift. Its cycle would never end. */
export function checkCanSignal({ machines }: Scenario): void {
  if (machines.every((machine) => machine.shiftRate === 0)) {
    throw new SamplingPlanError("This line can never signal: every shiftRate is 0. At least one must be above 0.");
  }
  if (machines.every(({ shiftRate, nonconforming: p }) => (shiftRate > 0 ? p.shifted : p.inControl) === 0)) {
    throw new SamplingPlanError(
      "This line can never signal: it makes no bad units even after every shift. " +
        "nonconforming.shifted must be above 0 for a machine that can shift.",
    );
  }
}
