// What a file may leave out, and what that means. No cost that decides the answer has a default.

import { LARGEST, LINE_FIELDS, type Setting } from "./fields";
import { getValue, inOrder, putValue } from "./parameters";
import type { Scenario } from "./types";

/**
 * The defaults for a machine that never breaks down. With no time and no cost for a repair, its failure scale changes
 * nothing.
 */
const NEVER_BREAKS = {
  "failure.shape": 1,
  "failure.scale": LARGEST,
  "minimalRepair.time": 0,
  "minimalRepair.costRate": 0,
};
const NO_PREVENTIVE = { "preventiveRestoration.time": 0, "preventiveRestoration.costRate": 0 };

/** Fills each group that is missing as a whole, and lists its paths in `leftOut`. Half a group stays missing. */
export function withDefaults(given: Scenario): Scenario {
  let scenario = given;
  const leftOut: string[] = [];
  function fill(defaults: Readonly<Record<string, Setting | undefined>>, machine?: number): void {
    const places = Object.keys(defaults).map((path) => ({ field: { path }, machine }));
    if (places.some((place) => getValue(scenario, place) !== undefined)) return;
    for (const place of places) {
      scenario = putValue(scenario, place, defaults[place.field.path]);
      leftOut.push(
        machine === undefined ? place.field.path : `machines.${given.machines[machine].name}.${place.field.path}`,
      );
    }
  }
  for (const m of given.machines.keys())
    for (const defaults of [NEVER_BREAKS, { "failure.shape": 1 }, NO_PREVENTIVE]) fill(defaults, m);
  const { time, costRate, stopsLine } = given.falseAlarm ?? {};
  if (time !== undefined && costRate !== undefined) {
    const before = leftOut.length;
    fill({ "trueAlarm.time": time, "trueAlarm.costRate": costRate });
    if (leftOut.length > before) fill({ "trueAlarm.stopsLine": stopsLine });
  }
  return leftOut.length === 0 ? given : { ...inOrder(scenario), leftOut };
}

/** The problems with defaults that a change, or the rest of the file, has made untenable. */
export function defaultProblems({
  machines,
  leftOut = [],
  scheduledRestoration,
}: Scenario): { path: string; message: string }[] {
  return machines.flatMap(({ name, failure }) => {
    const missing = (group: object): string[] =>
      Object.keys(group)
        .map((path) => `machines.${name}.${path}`)
        .filter((path) => leftOut.includes(path));
    const [breakdown, preventive] = [missing(NEVER_BREAKS), missing(NO_PREVENTIVE)];
    const needed = (paths: readonly string[], reason: string): { path: string; message: string }[] =>
      paths.map((path) => ({ path, message: `${path} is missing; ${reason}.` }));
    // A lone machine is restored only once it has shifted, unless there is a schedule.
    const renewal =
      failure.shape > 1 && machines.length > 1
        ? "a machine that wears"
        : scheduledRestoration !== undefined && "a schedule";
    return [
      ...(breakdown.length < 4
        ? needed(
            breakdown.filter((path) => !path.endsWith("failure.shape")),
            "a machine that breaks down needs it",
          )
        : []),
      ...(renewal
        ? needed(preventive, `with ${renewal} it is needed, or the machine would be renewed for nothing`)
        : []),
      ...(!renewal && preventive.length === 1 ? needed(preventive, "give both the time and the cost rate") : []),
    ];
  });
}

/** Describes the defaults that a scenario took. */
export function describeDefaults({ machines, leftOut = [] }: Scenario): string[] {
  const without = (path: string): string[] =>
    machines.filter(({ name }) => leftOut.includes(`machines.${name}.${path}`)).map(({ name }) => name);
  const sound = without("failure.scale");
  const groups = [
    [sound, "never breaks down"],
    [without("failure.shape").filter((name) => !sound.includes(name)), "does not wear (failure shape 1)"],
    [without("preventiveRestoration.time"), "needs no work unless it has shifted"],
  ] as const;
  return [
    ...groups.flatMap(([names, words]) =>
      names.length === 0 ? [] : `${names.length > 1 ? "each of " : ""}${names.join(", ")} ${words}`,
    ),
    ...(leftOut.includes("trueAlarm.time") ? ["a true alarm's search is like a false one's"] : []),
  ];
}

/** Describes what holds for each option that is left out, with the name to type. */
export const describeUnsetOptions = (scenario: Scenario): string[] =>
  LINE_FIELDS.flatMap((field) =>
    field.defaultDescription && getValue(scenario, { field }) === undefined
      ? `${field.defaultDescription} (${field.path})`
      : [],
  );
