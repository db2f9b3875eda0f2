// A stop log's rows: what each stop was, of which machine, how long it took and what it cost.

import { editDistance } from "../../core/common/nearest";
import { splitCurrency } from "../../core/scenario/currency";
import { quote } from "../../core/common/error";
import { fold } from "../../analysis/names";
import { STOP_EVENTS } from "../history";
import { groupsOf } from "../../core/common/lists";
import { HOUR, remembered } from "./calendar";
import { BLANK, isFew } from "./diagnostics";
import { durationReader } from "./durations";
import { partsOf, simple } from "./headings";
import { momentOf, type StopRow, without } from "./rows";
import { codeOf, eventNamed, type RecordSettings } from "./settings";
import type { Fault, Sheet } from "./sheet";
import type { Times } from "./times";

const unknownCode = remembered((code: string): Fault => ({
  reason: `the code ${quote(code)} is not in records.events`,
  question: `Is each a ${STOP_EVENTS.join(", ")}, or running? "*" stands for all the rest.`,
  reply: { events: { [code]: BLANK } },
}));

const ofNoLine = (name: string): string => `the machine ${quote(name)} is not in the file`;
const isOfLine = (name: string): boolean => /^(?:|-|–|n\/a|all|line|linie)$/i.test(name);

/** Reads a sheet's stops, and adds the currencies that it meets to `currencies`. */
export function readStops(
  sheet: Sheet,
  times: Times,
  settings: RecordSettings,
  machines: readonly string[],
  currencies: Set<string>,
): StopRow[] {
  if (!sheet.has("start") && !sheet.has("date") && !sheet.has("meter"))
    throw sheet.lacks(["start"], "when each stop began");
  if (!sheet.has("event") && !settings.events.has("*"))
    throw sheet.lacks(["event"], "the kind of stop", ' If all are breakdowns, add events: { "*": breakdown } instead.');
  const machineOf = remembered((name: string): number =>
    isOfLine(name) && machines.length === 1
      ? 0
      : machines.findIndex((each) => fold(each) === fold(settings.machines.get(codeOf(name)) ?? name)),
  );
  if (!sheet.has("machine") && machines.length > 1) throw sheet.lacks(["machine"], "the machine");

  const eventOf = remembered(
    (code: string) => settings.events.get(codeOf(code)) ?? eventNamed(code) ?? settings.events.get("*"),
  );
  const durationOf = durationReader(sheet, settings);
  const withoutCurrency = (text: string): string => {
    if (/^[\d.,]*$/.test(text)) return text;
    const { currency, rest } = splitCurrency(text);
    if (currency) currencies.add(currency);
    return rest.trim();
  };
  withoutCurrency(`1 ${partsOf(sheet.heading("cost"))[1] ?? ""}`);
  const costOf = sheet.numbersIn(sheet.column("cost"), withoutCurrency);
  const says = (role: "end" | "duration", row: number): boolean => !/^(?:|-|–|n\/a|\?)$/i.test(sheet.text(role, row));

  const stops: StopRow[] = [];
  for (const row of times.rowsOf(sheet)) {
    const [code, name] = [sheet.text("event", row.index), sheet.text("machine", row.index)];
    const [event, machine] = [eventOf(code), machineOf(name)];
    if (event === "running") {
      sheet.leaveOut(row.index, "the line was running");
      continue;
    }
    const isAlarm = event?.endsWith("alarm") || (event === "other" && isOfLine(name));
    const stated = times.endOf(row);
    const hours = stated === undefined || Number.isNaN(stated) ? durationOf(row.index) : (stated - row.at) / HOUR;
    const isUnread =
      Number.isNaN(hours) && (says("duration", row.index) || (stated === undefined && says("end", row.index)));
    const cost = costOf(row.index);
    const fault =
      row.fault ??
      (!event
        ? unknownCode(code)
        : machine < 0 && !isAlarm && isOfLine(name)
          ? { reason: "it names no machine" }
          : hours < 0
            ? { reason: "it ends before it starts", cells: ["end", "duration"] as const }
            : isUnread
              ? { reason: "its end or duration cannot be read", isTolerable: true, cells: ["end", "duration"] as const }
              : undefined);
    stops.push({
      ...row,
      fault,
      event,
      machine: isAlarm ? undefined : machine,
      end: row.within ? NaN : row.at + hours * HOUR,
      hours: hours >= 0 ? hours : undefined,
      cost: cost >= 0 ? cost : undefined,
    });
  }
  return stops;
}

const withoutDigits = (name: string): string => name.replace(/\d+/g, "#");

/**
 * Leaves out the stops of other lines' machines. A name that may be another spelling of one of the file's machines
 * raises a question.
 */
export function withoutOtherMachines(stops: StopRow[], machines: readonly string[]): StopRow[] {
  const nameOf = ({ sheet, index }: StopRow): string => sheet.text("machine", index);
  const strangers = groupsOf(
    stops.filter((stop) => stop.machine === -1 && stop.event && !isOfLine(nameOf(stop))),
    nameOf,
  );
  const ours = machines.map((_, m) => stops.filter(({ machine }) => machine === m).map(momentOf));
  const faults = new Map<string, Fault>();
  for (const [name, rows] of strangers) {
    const moments = rows.map(momentOf).sort((a, b) => a - b);
    const twin = machines.find((machine, m) => {
      const [one, other] = [machine, name].map(simple);
      // A swap counts as two edits here, since "cell AB" and "cell BA" are as likely to be two machines.
      const isSpelling =
        one.includes(other) ||
        other.includes(one) ||
        editDistance(one, other, Math.min(2, one.length / 4), 2) < Infinity;
      const isSibling =
        one !== other &&
        /\d/.test(one) &&
        withoutDigits(one) === withoutDigits(other) &&
        one.replace(/\b0+|(?<=\D)0+/g, "") !== other.replace(/\b0+|(?<=\D)0+/g, "");
      const isSilent =
        ours[m].length === 0 || (rows.length >= 10 && !ours[m].some((at) => at >= moments[0] && at <= moments.at(-1)!));
      return isSilent || (isSpelling && !isSibling && !isFew(rows.length, ours[m].length));
    });
    if (twin !== undefined)
      faults.set(name, {
        reason: ofNoLine(name),
        question: `Is that another name for one of ${machines.join(", ")}? If it is not on this line, select the line's own with where.`,
        reply: { machines: { [name]: machines.length === 1 ? twin : BLANK } },
      });
  }
  for (const [name, fault] of faults) for (const stop of strangers.get(name)!) stop.fault = fault;
  return without(stops, (stop) => strangers.has(nameOf(stop)) && !faults.has(nameOf(stop)) && ofNoLine(nameOf(stop)));
}
