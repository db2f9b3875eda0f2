// The `records` section of a scenario file: where the logs are, and how to read them.

import { dirname, isAbsolute, join } from "node:path";
import { expanded } from "../../files/disk";
import { type Entry, isNone } from "../../files/entries";
import { attempt, quote, refuse, refuseAll, SamplingPlanError } from "../../scenario/error";
import { fold } from "../../scenario/names";
import { secondsIn } from "../../scenario/units";
import { type Role, ROLES } from "./columns";
import { checkZone, type DateOrder } from "./dates";
import { readDaysOff, readWeek, type Week } from "./working-hours";

/** In the order in which they follow one another. A row that is `running` is no stop. */
export const EVENTS = [
  "breakdown",
  "other",
  "false alarm",
  "true alarm",
  "corrective",
  "preventive",
  "running",
] as const;
export type Event = (typeof EVENTS)[number];

export interface RecordSettings {
  stops?: string;
  samples?: string;
  workingHours?: Week;
  /** Days since 1970. */
  daysOff?: ReadonlySet<number>;
  timeZone?: string;
  dateOrder?: DateOrder;
  durationUnit?: string;
  /** The plant's heading for a column of ours, as `start` or as `stops.start`. */
  readonly columns: Map<string, string>;
  /** By the plant's code, folded. */
  readonly events: Map<string, Event>;
}

export const isOfRecords = ({ name }: Entry): boolean => fold(name.split(".")[0]) === "records";

export const codeOf = (text: string): string => fold(text).replaceAll("-", "");
export const eventNamed = (text: string): Event | undefined => EVENTS.find((event) => codeOf(event) === codeOf(text));
const roleNamed = (text: string): Role | undefined =>
  fold(text) === "runninghours" ? "meter" : ROLES.find((role) => fold(role) === fold(text));

export function readSettings(path: string, entries: readonly Entry[]): RecordSettings {
  const settings: RecordSettings = { columns: new Map(), events: new Map() };
  const beside = (text: string): string => (isAbsolute(expanded(text)) ? text : join(dirname(path), text));
  const readers: Record<string, (text: string, name: string) => unknown> = {
    stops: beside,
    samples: beside,
    workingHours: readWeek,
    daysOff: readDaysOff,
    timeZone: checkZone,
    dateOrder: (text, name) =>
      ["day-first", "month-first"].find((order) => codeOf(order) === codeOf(text)) ??
      refuse(name, text, "day-first or month-first"),
    durationUnit: (text, name) => (secondsIn(text) ? text : refuse(name, text, "a unit of time, such as min")),
  };
  const seen = new Set<string>();
  function read({ name, text, unit }: Entry): void {
    const [, key = "", ...rest] = name.split(".");
    if (seen.has(fold(name))) throw new SamplingPlanError(`${name} is repeated.`);
    seen.add(fold(name));
    const setting = Object.keys(readers).find((each) => fold(each) === fold(key));
    if (setting && rest.length === 0) {
      if (!isNone({ text }))
        Object.assign(settings, { [setting]: readers[setting](`${text} ${unit ?? ""}`.trim(), name) });
    } else if (fold(key) === "events" && rest.length > 0) {
      settings.events.set(
        codeOf(rest.join(".")),
        eventNamed(text) ?? refuse(name, text, `one of ${EVENTS.join(", ")}`),
      );
    } else if (fold(key) === "columns" && rest.length > 0) {
      const log = rest.length > 1 && /^(?:stops|samples)$/i.test(rest[0]) ? `${rest.shift()!.toLowerCase()}.` : "";
      const role = roleNamed(rest.join("."));
      if (!role)
        throw new SamplingPlanError(
          `${quote(name)} is unknown. Give your heading under one of ${ROLES.join(", ")}, as in "start: Began".`,
        );
      settings.columns.set(log + role, text);
    } else
      throw new SamplingPlanError(
        `${quote(name)} is unknown; records may have ${Object.keys(readers).join(", ")}, columns and events.`,
      );
  }
  refuseAll(
    path,
    entries.flatMap((entry) => {
      const failed = attempt(() => read(entry));
      return failed ? `${entry.where}: ${failed.message}` : [];
    }),
  );
  if (!settings.stops && !settings.samples)
    throw new SamplingPlanError(
      `${path} names no log to estimate from. Add "records:" with "stops:", "samples:" or both.`,
    );
  return settings;
}
