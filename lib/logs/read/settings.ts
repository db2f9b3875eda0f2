// The `records` section of a scenario file: where the logs are, and how to read them.

import { dirname } from "node:path";
import { type Entry, isNone } from "../../files/formats/entries";
import type { FoundTable } from "../../files/formats/table";
import { attempt, quote, throwInvalid, throwProblems, SamplingPlanError } from "../../core/common/error";
import { INTERVAL } from "../../core/scenario/fields";
import { fold } from "../../analysis/names";
import { readQuantity, secondsIn } from "../../core/scenario/units";
import { checkInteger, checkValue } from "../../core/scenario/validate";
import { STOP_EVENTS } from "../history";
import { checkZone, DAY, type Moment } from "./calendar";
import { DATE_ORDERS, plainStamp } from "./dates";
import { COUNT_UNITS, type Kind, KINDS, type Role, ROLES } from "./headings";
import { readDaysOff, readWeek } from "./working-hours";

/** The events of a stop log. A row that is `running` is no stop. */
const EVENTS = [...STOP_EVENTS, "running"] as const;
/** What a stop's code may be declared to mean. */
export type Event = (typeof EVENTS)[number];

/** A code without what people vary freely. A minus sign stays, since −1 and 1 are two codes. */
export const codeOf = (text: string): string =>
  fold(text)
    .replaceAll("−", "-")
    .replace(/(?<=.)-/g, "");

const named = <T extends string>(words: readonly T[], text: string): T | undefined =>
  words.find((word) => codeOf(word) === codeOf(text));
/** The event that a text names, if it names one. */
export const eventNamed = (text: string): Event | undefined => named(EVENTS, text);
const oneOf =
  <T extends string>(words: readonly T[]) =>
  (text: string, name: string): T =>
    named(words, text) ?? throwInvalid(name, text, `one of ${words.join(", ")}`);

/** Gives a reader of a date in the scenario file. `lateBy` is added to a date with no time. */
const momentAt =
  (lateBy: number) =>
  (text: string, name: string): Moment => {
    const { day = throwInvalid(name, text, "a date, such as 2025-03-01"), clock = lateBy, offset } = plainStamp(text);
    return { wall: day + clock, offset };
  };

/** The keys that hold one value. */
const VALUES = {
  workingHours: readWeek,
  daysOff: readDaysOff,
  timeZone: checkZone,
  from: momentAt(0),
  to: momentAt(DAY - 1),
  dateOrder: oneOf(DATE_ORDERS),
  durationUnit: (text: string, name: string): string =>
    secondsIn(text) ? text : throwInvalid(name, text, "a unit of time, such as min"),
  badUnit: oneOf(COUNT_UNITS),
  blanks: oneOf(["zero", "missing"]),
  hiddenRows: oneOf(["use", "skip"]),
  unusableRows: oneOf(["skip"]),
  rowIs: oneOf(["sample", "total"]),
  sampleSize: (text: string, name: string): number => (checkInteger(name, Number(text) || text, 1, 1e9), Number(text)),
  every(text: string, name: string): number {
    const hours = readQuantity(name, INTERVAL, text);
    checkValue(name, INTERVAL, hours);
    return hours;
  },
};

/** The keys that map the plant's codes to ours. */
const CODES = { events: oneOf(EVENTS), results: oneOf(["pass", "fail"]), machines: (text: string): string => text };

/** The settings that may apply to one log, or to both. */
export interface Selection {
  sheet?: readonly string[];
  readonly columns: Map<Role, readonly string[]>;
  readonly where: Map<string, readonly string[]>;
}

/** The keys under `records` in a scenario file, after checking. */
export type RecordSettings = { [Key in keyof typeof VALUES]?: ReturnType<(typeof VALUES)[Key]> } & {
  readonly [Key in keyof typeof CODES]: Map<string, ReturnType<(typeof CODES)[Key]>>;
} & {
  /** The folder from which the logs' paths start. */
  readonly folder: string;
  readonly files: Partial<Record<Kind, readonly string[]>>;
  /** The logs that were given as rows, in place of files. */
  readonly tables?: Partial<Record<Kind, FoundTable>>;
  readonly of: Readonly<Record<Kind | "both", Selection>>;
};

const RESULTS = new Map([
  ..."pass passed p ok good io gut conforming accept accepted ✓ ✔".split(" ").map((word) => [word, "pass"] as const),
  ..."fail failed f nok notok ng bad nio schlecht nonconforming defective reject rejected scrap ✗ ✘"
    .split(" ")
    .map((word) => [word, "fail"] as const),
]);

/** Whether a unit's result is a pass or a fail, by the scenario's own codes or else the usual words. */
export const resultNamed = (code: string, { results }: RecordSettings): "pass" | "fail" | undefined =>
  results.get(codeOf(code)) ?? RESULTS.get(code.toLowerCase().replace(/[\s.-]/g, "")) ?? results.get("*");

const KEYS = [...KINDS, ...Object.keys(VALUES), "sheet", "columns", "where", ...Object.keys(CODES)];

/** Whether a file's entry stands under `records`. */
export const isOfRecords = ({ name }: Entry): boolean => fold(name.split(".")[0]) === "records";

/** An entry's items. A sheet has no lists, so a list is typed there as in YAML. */
const itemsOf = ({ items, text }: Entry): readonly string[] =>
  items ??
  /^\[(.*)\]$/
    .exec(text)?.[1]
    .trim()
    .split(/\s*[,;]\s*/) ?? [text];

/** Reads and checks the entries under `records`. */
export function readSettings(path: string, entries: readonly Entry[]): RecordSettings {
  const selection = (): Selection => ({ columns: new Map(), where: new Map() });
  const settings: RecordSettings = {
    folder: dirname(path),
    files: {},
    of: { both: selection(), stops: selection(), samples: selection() },
    events: new Map(),
    results: new Map(),
    machines: new Map(),
  };
  const seen = new Set<string>();
  function read(entry: Entry): void {
    const { name, text, unit = "" } = entry;
    if (seen.has(fold(name))) throw new SamplingPlanError(`${name} is repeated.`);
    seen.add(fold(name));
    const [, written = "", ...rest] = name.split(".");
    const key = named(KEYS, written) ?? "";
    const kind = key === "sheet" || rest.length > 1 ? named(KINDS, rest[0] ?? "") : undefined;
    const [ofLog, inner] = [settings.of[kind ?? "both"], rest.slice(kind ? 1 : 0).join(".")];
    if (entry.items?.length === 0 && key !== "daysOff") throwInvalid(name, [], "one value or more");

    if (key && rest.length === 0 && isNone(entry)) return;
    if ((key === "stops" || key === "samples") && rest.length === 0) settings.files[key] = itemsOf(entry);
    else if (key in VALUES && rest.length === 0)
      Object.assign(settings, { [key]: VALUES[key as keyof typeof VALUES](`${text} ${unit}`.trim(), name) });
    else if (key in CODES && rest.length > 0)
      (settings[key as keyof typeof CODES] as Map<string, string>).set(
        codeOf(rest.join(".")),
        CODES[key as keyof typeof CODES](text, name),
      );
    else if (key === "sheet" && !inner) ofLog.sheet = itemsOf(entry);
    else if (key === "where" && inner) ofLog.where.set(inner, itemsOf(entry));
    else if (key === "columns" && inner) {
      const role = fold(inner) === "runninghours" ? "meter" : named(ROLES, inner);
      if (!role)
        throw new SamplingPlanError(
          `${quote(name)} is unknown. Give your heading under one of ${ROLES.join(", ")}, as in "start: Began".`,
        );
      if (role !== "bad" && itemsOf(entry).length > 1)
        throwInvalid(name, [text], "one heading; only bad may have several");
      ofLog.columns.set(role, itemsOf(entry));
    } else if (key && rest.length === 0) throwInvalid(name, text, "pairs in braces, such as { Yours: ours }");
    else throw new SamplingPlanError(`${quote(name)} is unknown; records may have ${KEYS.join(", ")}.`);
  }
  throwProblems(
    path,
    entries.flatMap((entry) => {
      const failed = attempt(() => read(entry));
      return failed ? `${entry.where}: ${failed.message}` : [];
    }),
  );
  if (!settings.files.stops && !settings.files.samples)
    throw new SamplingPlanError(
      `${path} names no log to estimate from. Add "records:" with "stops:", "samples:" or both.`,
    );
  if (settings.from && settings.to && settings.from.wall > settings.to.wall)
    throw new SamplingPlanError(`${path}: records.from is after records.to.`);
  return settings;
}
