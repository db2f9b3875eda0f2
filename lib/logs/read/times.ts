// When each row of a log happened.

import { nameIn } from "../../files/formats/table";
import { LONGEST_CLOCK, type Written } from "../../files/formats/workbook";
import { quote } from "../../core/common/error";
import { secondsIn } from "../../core/scenario/units";
import { type Calendar, calendarOf, DAY, HOUR, type Moment, remembered, startOfDay } from "./calendar";
import type { DateOrder, Stamp } from "./dates";
import { type Diagnostics, IN_A_NOTEBOOK, Question } from "./diagnostics";
import { partsOf, type Role } from "./headings";
import { countOf, type Row } from "./rows";
import type { RecordSettings } from "./settings";
import type { Sheet } from "./sheet";
import { dateColumns, dayBreakIn, fillDown, holdsStamps, shiftsOf } from "./time-columns";
import { workingDay } from "./working-hours";

interface Start extends Moment {
  readonly within?: number;
}

/** Readers of one sheet's times. */
interface Clock {
  readonly isDated: boolean;
  readonly hasOffsets: boolean;
  start(row: number): Start | undefined;
  /** A row's end, or `undefined` if it cannot be read. */
  end(row: number): Stamp | undefined;
  readonly meter?: (row: number) => number;
}

const whenRole = ({ kind }: Sheet): Role => (kind === "stops" ? "start" : "time");

function meterReader(sheet: Sheet, role: Role): (row: number) => number {
  const unit = (secondsIn(partsOf(sheet.heading(role))[1] ?? "h") ?? 3600) / 3600;
  const numberOf = sheet.numbersIn(sheet.column(role));
  return (row) => unit * numberOf(row);
}

/**
 * The time of day at which the night ends, in a log that dates its rows by the day on which their work shift began. It
 * is otherwise 0.
 */
function dayBreakOf(
  sheet: Sheet,
  stampIn: (row: number) => Stamp | undefined,
  { workingHours }: RecordSettings,
): number {
  if (!sheet.has("date") && sheet.filled(sheet.column(whenRole(sheet)), 50).every(({ text }) => text.length > 11))
    return 0;
  const stamps = sheet.rows.slice(0, 3000).flatMap((row) => {
    const { day, clock } = stampIn(row) ?? {};
    return day === undefined || clock === undefined ? [] : { day, clock };
  });
  const byOrder = dayBreakIn(stamps);
  if (byOrder || !/shift|schicht|production/i.test(sheet.heading("date"))) return byOrder ?? 0;
  const periods = workingHours?.flat() ?? [];
  if (periods.some(([from]) => from > 0))
    return periods.some(([, to]) => to > DAY) ? Math.min(...periods.map(([from]) => from)) : 0;
  if (workingHours || stamps.every(({ clock }) => clock >= 5 * HOUR)) return 0;
  throw new Question(
    `${sheet.label}: ${quote(sheet.heading("date"))} may be the day on which a night shift began. When does the working day start?`,
    { workingHours: "Mon-Sun 06:00-06:00" },
  );
}

function clockOf(
  sheet: Sheet,
  roles: readonly Role[],
  read: (cell: Written) => Stamp | undefined,
  shifts: ReturnType<typeof shiftsOf>,
  settings: RecordSettings,
): Omit<Clock, "hasOffsets"> {
  const when = whenRole(sheet);
  const stampIn = (role: Role, row: number): Stamp | undefined =>
    roles.includes(role) ? read(sheet.cell(role, row)) : {};
  function joined(timeRole: Role, dateRole: Role, row: number): Stamp | undefined {
    const [time, date] = [stampIn(timeRole, row), stampIn(dateRole, row)];
    if (!time || (!date && time.day === undefined)) return undefined;
    return { day: time.day ?? date?.day, clock: time.clock ?? date?.clock, offset: time.offset ?? date?.offset };
  }
  /** A time with no date of its own may have it in a row above. */
  function stampAt(row: number): Stamp | undefined {
    const stamp = joined(when, "date", row);
    if (!stamp || stamp.day !== undefined || stamp.clock === undefined || sheet.has("date")) return stamp;
    let day: number | undefined;
    for (let above = row - 1; day === undefined && above >= Math.max(0, row - 200); above--)
      day = stampIn(when, above)?.day;
    return { ...stamp, day };
  }
  const dayBreak = roles.includes(when) ? dayBreakOf(sheet, stampAt, settings) : 0;
  // A spreadsheet shows midnight as a bare date.
  const clocks = sheet.rows.slice(0, 3000).map((row) => stampAt(row)?.clock);
  const isMidnightBare =
    !(sheet.has("date") && sheet.has(when)) &&
    !clocks.includes(0) &&
    clocks.filter(Boolean).length >= 0.5 * clocks.length;
  const dayOf = remembered((day: number) => workingDay(day, settings.workingHours));
  const middleOf = remembered(shifts?.middleOf ?? ((): number => 0.5));
  const wholeDays = (role: Role, row: number): number => {
    const { days = Infinity } = sheet.cell(role, row);
    return days <= LONGEST_CLOCK ? Math.floor(days) : NaN;
  };
  const meterRole = sheet.has("meter") ? "meter" : sheet.has(when) && !roles.includes(when) && when;
  return {
    isDated: roles.includes(when) || roles.includes("date"),
    ...(meterRole && { meter: meterReader(sheet, meterRole) }),
    start(row) {
      const { day, clock = isMidnightBare ? 0 : undefined, offset } = stampAt(row) ?? {};
      if (day === undefined) return undefined;
      if (clock !== undefined) return { wall: day + clock + (clock < dayBreak ? DAY : 0), offset };
      const { hours, at } = dayOf(day);
      if (sheet.kind === "stops") return { wall: day, within: hours };
      return { wall: at(middleOf(sheet.text("shift", row))), within: hours / (shifts?.count ?? 1) };
    },
    end(row) {
      const stamp = joined("end", "endDate", row);
      if (stamp?.day !== undefined)
        return { ...stamp, clock: stamp.clock ?? (isMidnightBare && !sheet.has("endDate") ? 0 : undefined) };
      // A spreadsheet's clock time runs on past midnight.
      const later = wholeDays("end", row) - wholeDays(when, row);
      return stamp?.clock !== undefined && later > 0 ? { ...stamp, clock: stamp.clock + later * DAY } : stamp;
    },
  };
}

/** The sheets of one log settle the order of each other's dates, and the number of shifts. */
function clocksOf(sheets: readonly Sheet[], settings: RecordSettings): Clock[] {
  const found = sheets.map((sheet) => {
    const says = (row: number, ...roles: Role[]): boolean => roles.some((role) => sheet.cell(role, row).text !== "");
    const isSparse = countOf(sheet.rows, (row) => says(row, "date")) < 0.7 * sheet.rows.length;
    fillDown(sheet, "date", (row) => isSparse || says(row, whenRole(sheet), "shift", "defect"));
    // Further kinds of defect stand under their sample's row.
    for (const role of sheet.has("defect") ? (["time", "shift", "sample"] as const) : [])
      fillDown(sheet, role, (row) => says(row, "defect"));
    const roles = (["date", whenRole(sheet), "end", "endDate"] as const).filter((role) => holdsStamps(sheet, role));
    const isNamed = [settings.of.both, settings.of[sheet.kind]].some(({ columns }) => columns.has("date"));
    if (
      isNamed &&
      sheet.has("date") &&
      !roles.includes("date") &&
      !sheet.has(whenRole(sheet)) &&
      sheet.kind === "stops" &&
      !sheet.has("meter")
    )
      throw new Question(`${sheet.label}: ${quote(sheet.heading("date"))} holds no whole dates. ${IN_A_NOTEBOOK}`);
    if (!roles.includes("date")) delete sheet.at.date;
    return { roles, ...dateColumns(sheet, roles) };
  });
  const proven = new Set(found.flatMap(({ order }) => (typeof order === "string" ? order : [])));
  const shifts = shiftsOf(
    sheets.flatMap(({ cells, column }) => [...new Set(Array.from(cells[column("shift")] ?? [], nameIn))]),
  );
  return found.map(({ roles, order, reader, hasOffsets }, i) => {
    const given: DateOrder | undefined = settings.dateOrder ?? (proven.size === 1 ? [...proven][0] : undefined);
    if (order instanceof Question && !given) throw order;
    const chosen = typeof order === "string" && given !== "year-first" ? order : (given ?? "day-first");
    return { ...clockOf(sheets[i], roles, reader(chosen), shifts, settings), hasOffsets };
  });
}

/** Gives the logs' rows their instants. */
export interface Times {
  readonly calendar: Calendar;
  /** Each of a sheet's rows in the period that is asked for. */
  rowsOf(sheet: Sheet): Generator<Row>;
  /** The instant at which a stop ended. It is NaN if the row does not say, and `undefined` if that cannot be read. */
  endOf(row: Row): number | undefined;
}

/** Settles the clocks and the calendar of all the sheets. */
export function timesOf(sheets: readonly Sheet[], settings: RecordSettings, diagnostics: Diagnostics): Times {
  const logs = (["stops", "samples"] as const).map((kind) => sheets.filter((sheet) => sheet.kind === kind));
  const clocks = new Map(logs.flatMap((log) => clocksOf(log, settings).map((clock, i) => [log[i], clock] as const)));
  const stated = new Map<number, number>();
  for (const [sheet, { hasOffsets, start }] of settings.timeZone ? [] : clocks)
    for (const row of hasOffsets ? sheet.rows : []) {
      const { wall, offset } = start(row) ?? {};
      if (offset !== undefined) stated.set(Math.floor((wall! - offset) / HOUR), offset);
    }
  const calendar = calendarOf(settings.timeZone, stated);
  const { instantOf, wallOf } = calendar;
  const [from, to] = [
    settings.from ? instantOf(settings.from) : -Infinity,
    settings.to ? instantOf(settings.to) : Infinity,
  ];
  return {
    calendar,
    *rowsOf(sheet) {
      const { isDated, start, meter: meterOf } = clocks.get(sheet)!;
      if (!isDated && (settings.from ?? settings.to))
        diagnostics.ask(`${sheet.label} has no dates, so records.from and to cannot select its rows.`);
      for (const index of sheet.rows) {
        const [moment, meter] = [isDated ? start(index) : undefined, meterOf?.(index)];
        const at = moment ? instantOf(moment) : NaN;
        // A row with no time of day is in or out with its whole day.
        const day =
          moment?.within && sheet.kind === "samples"
            ? instantOf({ wall: startOfDay(moment.wall - (moment.within * HOUR) / 2) })
            : at;
        if (day < from || day > to) {
          sheet.leaveOut(index, "it is outside records.from and to");
          continue;
        }
        const reason =
          meter !== undefined
            ? !(meter >= 0) && "its running hours cannot be read"
            : isDated && !moment && "its date or time cannot be read";
        yield {
          sheet,
          index,
          at,
          within: moment?.within,
          meter,
          fault:
            sheet.faults.get(index) ?? (reason ? { reason, cells: ["date", whenRole(sheet), "meter"] } : undefined),
          time: NaN,
        };
      }
    },
    endOf({ sheet, index, at, within }) {
      const clock = clocks.get(sheet)!;
      const stamp = within || Number.isNaN(at) ? {} : clock.end(index);
      if (stamp?.clock === undefined) return stamp && stamp.day === undefined ? NaN : undefined;
      const start = clock.start(index)!;
      // An end that says no offset is on its start's clock, if that is not the plant's.
      const offset = stamp.offset ?? (stamp.day === undefined && start.wall !== wallOf(at) ? start.offset : undefined);
      const day = stamp.day ?? startOfDay(offset === undefined ? start.wall : at + offset);
      const [end, nextDay] = [day, day + DAY].map((each) => instantOf({ wall: each + stamp.clock!, offset }));
      if (end >= at) return end;
      // When the clocks go back, an hour comes twice.
      if (offset === undefined && end + HOUR >= at && wallOf(end + HOUR) === wallOf(end)) return end + HOUR;
      // An earlier time is on the next day, if it has no date, or if the start's date was copied to it on a late evening.
      return stamp.day === undefined || (nextDay > at && nextDay - at < 8 * HOUR) ? nextDay : end;
    },
  };
}
