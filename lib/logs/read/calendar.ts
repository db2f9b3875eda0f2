// Converts between the plant's local time and UTC. Both are in milliseconds from 1970.

import { throwInvalid } from "../../core/common/error";

export const [HOUR, DAY] = [3_600_000, 86_400_000];

/** Loads Luxon on first use. */
export const luxon = (): typeof import("luxon") => require("luxon");

/** Gives back an IANA time zone, and refuses any other text. */
export const checkZone = (zone: string, name: string): string =>
  luxon().IANAZone.isValidZone(zone) ? zone : throwInvalid(name, zone, "a time zone, such as Europe/Berlin");

/** A local time, with its offset from UTC if the log gives one. */
export interface Moment {
  readonly wall: number;
  readonly offset?: number;
}

/** The midnight at or before a wall-clock time, in milliseconds. */
export const startOfDay = (wall: number): number => Math.floor(wall / DAY) * DAY;
/** The day of the week, counted from Monday. The first of January 1970 was a Thursday. */
export const weekdayOf = (wall: number): number => (((Math.floor(wall / DAY) + 3) % 7) + 7) % 7;

/** A binary search for the number of leading positions at which a test holds. It must hold at none after those. */
export function rankIn(length: number, holds: (place: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holds(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Memoises a function of one argument. */
export function remembered<Key, Value>(find: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => (known.has(key) ? known : known.set(key, find(key))).get(key)!;
}

/** Converts between the plant's wall clock and instants, both in milliseconds. */
export interface Calendar {
  instantOf(moment: Moment): number;
  wallOf(instant: number): number;
  /** Formats an instant as ISO 8601 in the plant's local time, with its offset if that is known. */
  textOf(instant: number, dayOnly?: boolean): string;
}

/**
 * The calendar of a named time zone. With none, it uses the nearest of the offsets that the logs state, which are keyed
 * by the UTC hour.
 */
export function calendarOf(zone: string | undefined, stated: ReadonlyMap<number, number> = new Map()): Calendar {
  const hours = [...stated.keys()].sort((a, b) => a - b);
  const inZone = remembered((instant: number): number => 60_000 * luxon().IANAZone.create(zone!).offset(instant));
  function offsetAt(instant: number): number {
    const [day, hour] = [startOfDay(instant), Math.floor(instant / HOUR)];
    if (zone) return inZone(day) === inZone(day + DAY) ? inZone(day) : inZone(instant);
    const after = rankIn(hours.length, (i) => hours[i] <= hour);
    return stated.get(hours[after === 0 || hours[after] - hour < hour - hours[after - 1] ? after : after - 1]) ?? 0;
  }
  const wallOf = (instant: number): number => instant + offsetAt(instant);
  return {
    instantOf({ wall, offset }) {
      if (offset !== undefined) return wall - offset;
      // When the clocks go back and an hour comes twice, this gives the first.
      const [before, after] = [wall - offsetAt(wall - DAY), wall - offsetAt(wall + DAY)];
      return before === after || wallOf(before) === wall || wallOf(after) !== wall ? before : after;
    },
    wallOf,
    textOf(instant, dayOnly) {
      const wall = wallOf(instant);
      const offset = `${wall < instant ? "-" : "+"}${new Date(Math.abs(wall - instant)).toISOString().slice(11, 16)}`;
      return (
        new Date(wall).toISOString().slice(0, dayOnly ? 10 : 19) +
        (!dayOnly && (zone || hours.length > 0) ? offset : "")
      );
    },
  };
}
