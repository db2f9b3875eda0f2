// The rows of the two logs, as stops and samples. A row that cannot be used is counted, with its reason.

import type { TableRow } from "../../files/table";
import { EMPTY, type Written } from "../../files/workbook";
import { splitCurrency } from "../../scenario/currency";
import { attempt, quote, SamplingPlanError } from "../../scenario/error";
import { INTERVAL } from "../../scenario/fields";
import { fold } from "../../scenario/names";
import { readQuantity, secondsIn } from "../../scenario/units";
import { type Log, partsOf, type Role } from "./columns";
import { clockOf, DAY, HOUR, type Moment, type Stamp, stampReader } from "./dates";
import { codeOf, type Event, eventNamed, type RecordSettings } from "./settings";

/** When a row happened, as far as it says. */
export interface Timed {
  /** The row's. */
  readonly number: number;
  readonly start?: Moment;
  /** The start is only that of its day. */
  readonly dayOnly?: boolean;
  /** Running hours. */
  readonly meter?: number;
}

export interface StopRow extends Timed {
  readonly event: Exclude<Event, "running">;
  readonly machine?: number;
  readonly end?: Moment;
  /** Hours on the clock. */
  readonly duration?: number;
  readonly cost?: number;
}

export interface SampleRow extends Timed {
  readonly inspected: number;
  readonly bad: number;
  /** For a row that is one unit: the sample that it names, or "". */
  readonly unitOf?: string;
}

const cellIn = (log: Log, row: TableRow, role: Role): Written => row.cells[log.at[role]!] ?? EMPTY;
const isNumber = ({ text, days }: Written): boolean =>
  days === undefined && /^[\d.,]+$/.test(text) && !/^(?:19|20)\d{6}$|\..*\./.test(text);

/** Readers of a row's start and end. A column of times that holds plain numbers is a meter of running hours. */
function timeReaders(
  log: Log,
  timeRole: Role,
  { dateOrder }: RecordSettings,
): { start(row: TableRow): Timed | string; end(row: TableRow, start: Moment): Moment | undefined } {
  const holdsNumbers = (role: Role): boolean => {
    const filled = log.rows
      .slice(0, 100)
      .map((row) => cellIn(log, row, role))
      .filter(({ text }) => text !== "");
    return filled.length > 0 && filled.every(isNumber);
  };
  const meterRole = log.has("meter") ? "meter" : log.has(timeRole) && holdsNumbers(timeRole) ? timeRole : undefined;
  const meterOf = meterRole && log.numbers(meterRole);
  const unit = meterRole ? (secondsIn(partsOf(log.heading(meterRole))[1] ?? "h") ?? 3600) / 3600 : 1;
  if (
    meterRole === timeRole &&
    log.rows.every((row) => !(meterOf!(row) < 30_000 || (meterOf!(row) > 60_000 && meterOf!(row) < 1e8)))
  ) {
    throw new SamplingPlanError(
      `${log.path}: the column ${quote(log.heading(timeRole))} seems to hold dates as plain numbers. Format it as dates, or if it is running hours, name it as "meter" in records.columns.`,
    );
  }
  const roles = ([timeRole, "date", "end", "endDate"] as const).filter((role) => log.has(role) && !holdsNumbers(role));
  function* cells(): Generator<Written> {
    for (const row of log.rows) for (const role of roles) yield cellIn(log, row, role);
  }
  const read = stampReader(log.path, cells(), dateOrder);
  const stampIn = (row: TableRow, role: Role): Stamp | undefined =>
    roles.some((each) => each === role) ? read(cellIn(log, row, role)) : {};
  const isDated = roles.some((role) => role === timeRole || role === "date");
  return {
    start(row) {
      const meter = meterOf && unit * meterOf(row);
      if (meter !== undefined && !(meter >= 0)) return "its running hours cannot be read";
      if (!isDated) return { number: row.number, meter };
      const [time, date] = [stampIn(row, timeRole), stampIn(row, "date")];
      const [day, clock] = [time?.day ?? date?.day, time?.clock ?? date?.clock];
      if (!time || day === undefined)
        return meter === undefined ? "its date or time cannot be read" : { number: row.number, meter };
      return {
        number: row.number,
        meter,
        start: { wall: day + (clock ?? 0), offset: time.offset ?? date?.offset },
        dayOnly: clock === undefined,
      };
    },
    end(row, start) {
      const [time, date] = [stampIn(row, "end"), stampIn(row, "endDate")];
      const [day, clock] = [time?.day ?? date?.day, time?.clock ?? date?.clock];
      if (clock === undefined) return undefined;
      const wall = (day ?? Math.floor(start.wall / DAY) * DAY) + clock;
      // An end with no date of its own, and an earlier time, is on the next day.
      return { wall: day === undefined && wall < start.wall ? wall + DAY : wall, offset: time?.offset ?? date?.offset };
    },
  };
}

/** In hours, or NaN. A spreadsheet shows three and a half minutes as 12:03:30 AM. */
function durationReader(log: Log, { durationUnit }: RecordSettings): (row: TableRow) => number {
  const [heading, numberOf] = [log.heading("duration"), log.numbers("duration")];
  const seconds = secondsIn(partsOf(heading).at(-1)!.toLowerCase()) ?? secondsIn(durationUnit ?? "");
  return (row) => {
    const { text, days } = cellIn(log, row, "duration");
    if (days !== undefined) return days < 3650 ? Math.round(days * 86_400) / 3600 : NaN;
    const clock = /^(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?\s*(?:([ap])m)?$/i.exec(text);
    if (clock) return clockOf(clock[1], clock[2], clock[3], clock[4]) / HOUR;
    const count = numberOf(row);
    if (Number.isNaN(count)) return Number(text === "" ? NaN : attempt(() => readQuantity(heading, INTERVAL, text)));
    if (seconds) return (count * seconds) / 3600;
    throw new SamplingPlanError(
      `${log.path}: the column ${quote(heading)} has no unit. Set records.durationUnit, such as min.`,
    );
  };
}

export function readStops(
  log: Log,
  settings: RecordSettings,
  machines: readonly string[],
): { stops: StopRow[]; currencies: Set<string> } {
  log.need(["start", "date", "meter"], "when each stop began");
  if (!settings.events.has("*"))
    log.need(["event"], 'the kind of stop (if all are breakdowns, set records.events to { "*": breakdown })');
  if (machines.length > 1) log.need(["machine"], "the machine");
  const times = timeReaders(log, "start", settings);
  const durationOf = durationReader(log, settings);
  const currencies = new Set([splitCurrency(`1 ${partsOf(log.heading("cost"))[1] ?? ""}`).currency ?? []].flat());
  const costOf = log.numbers("cost", (text) => {
    if (/^[\d.,]*$/.test(text)) return text;
    const { currency, rest } = splitCurrency(text);
    if (currency) currencies.add(currency);
    return rest.trim();
  });
  const lookUp = <T>(find: (text: string) => T): ((text: string) => T) => {
    const known = new Map<string, T>();
    return (text) => (known.has(text) ? known : known.set(text, find(text))).get(text)!;
  };
  const eventOf = lookUp((code) => settings.events.get(codeOf(code)) ?? eventNamed(code) ?? settings.events.get("*"));
  const machineOf = lookUp((name) =>
    name === "" && machines.length === 1 ? 0 : machines.findIndex((each) => fold(each) === fold(name)),
  );

  function stopIn(row: TableRow): StopRow | string {
    const [code, name] = [log.text(row, "event"), log.text(row, "machine")];
    const [event, machine] = [eventOf(code), machineOf(name)];
    if (!event) return `the code ${quote(code)} is not in records.events`;
    if (event === "running") return "the line was running";
    const isOfLine = event.endsWith("alarm") || (event === "other" && name === "");
    if (machine < 0 && !isOfLine)
      return name === "" ? "it names no machine" : `the machine ${quote(name)} is not in the file`;
    const timed = times.start(row);
    if (typeof timed === "string") return timed;
    const end = timed.start && !timed.dayOnly ? times.end(row, timed.start) : undefined;
    const duration = log.has("duration") && !end ? durationOf(row) : NaN;
    if (
      duration < 0 ||
      (end &&
        end.wall - (end.offset ?? timed.start!.offset ?? 0) <
          timed.start!.wall - (timed.start!.offset ?? end.offset ?? 0))
    )
      return "it ends before it starts";
    const cost = costOf(row);
    const { number, start, dayOnly, meter } = timed;
    return {
      number,
      start,
      dayOnly,
      meter,
      event,
      machine: isOfLine ? undefined : machine,
      end,
      duration: duration >= 0 ? duration : undefined,
      cost: cost >= 0 ? cost : undefined,
    };
  }
  return { stops: usable(log, log.distinctRows(), stopIn), currencies };
}

function usable<T extends object>(log: Log, rows: readonly TableRow[], read: (row: TableRow) => T | string): T[] {
  const results: T[] = [];
  for (const row of rows) {
    const result = read(row);
    if (typeof result === "string") log.skip(row, result);
    else results.push(result);
  }
  return results;
}

const RESULTS = new Map([
  ..."pass passed p ok good io gut conforming accept accepted".split(" ").map((word) => [word, 0] as const),
  ..."fail failed f nok ng bad nio schlecht nonconforming defective reject rejected"
    .split(" ")
    .map((word) => [word, 1] as const),
]);

export function readSamples(log: Log, settings: RecordSettings): SampleRow[] {
  log.need(["bad", "result"], "the bad units in each sample, or for each unit's result");
  const byUnit = !log.has("bad") || (!log.has("inspected") && log.has("result"));
  if (!byUnit) log.need(["inspected"], "the units in each sample");
  const times = timeReaders(log, "time", settings);
  const [inspectedOf, badOf] = [log.numbers("inspected"), log.numbers("bad")];
  function sampleIn(row: TableRow): SampleRow | string {
    const timed = times.start(row);
    if (typeof timed === "string") return timed;
    const { number, start, dayOnly, meter } = timed;
    if (byUnit) {
      const result = log.text(row, "result");
      const bad = RESULTS.get(result.toLowerCase().replace(/[\s.-]/g, ""));
      if (bad === undefined) return `the result ${quote(result)} is neither pass nor fail`;
      return { number, start, dayOnly, meter, inspected: 1, bad, unitOf: log.text(row, "sample") };
    }
    const [inspected, bad] = [inspectedOf(row), badOf(row)];
    if (!(Number.isInteger(inspected) && Number.isInteger(bad) && inspected > 0 && inspected <= 1e9 && bad >= 0))
      return "its counts are not whole numbers of units";
    return bad > inspected
      ? "it has more bad units than were inspected"
      : { number, start, dayOnly, meter, inspected, bad };
  }
  // Equal rows are no repeats where they are units, or where nothing says that they are of one moment.
  const first = log.rows
    .slice(0, 100)
    .map(times.start)
    .find((each) => typeof each !== "string");
  const isTimed = first?.meter !== undefined || (first?.start && !first.dayOnly);
  return usable(log, !byUnit && isTimed ? log.distinctRows() : log.rows, sampleIn);
}
