// The ways in which plants write a log down. A form rewrites rows, which are objects by heading, and says what the
// scenario's `records` must then hold.

import * as xlsx from "@e965/xlsx";
import { DateTime } from "luxon";

const at = (text, zone = "utc") => DateTime.fromSQL(text, { zone });
const shown =
  (format, locale = "en-US") =>
  (text) =>
    at(text).toFormat(format, { locale });
const serial = (text) => at(text).toMillis() / 864e5 + 25_569;
const minutes = ({ start, end }) => at(end).diff(at(start)).as("minutes");
const two = (count) => String(count).padStart(2, "0");

const stamps = (write, records?) => ({
  records,
  rows: (rows) =>
    rows.map((row) => ({
      ...row,
      ...Object.fromEntries(["time", "start", "end"].flatMap((key) => (key in row ? [[key, write(row[key])]] : []))),
    })),
});

/** The date in a column of its own. An end then has only its time. */
const apart = (heading, dateOf, clock, blank?) => ({
  isInOrder: blank !== undefined || heading !== "Date",
  rows: (rows) =>
    stamps(clock)
      .rows(rows)
      .map((row, i) => {
        const [date, before] = [rows[i], rows[i - 1]].map((each) => each && dateOf(each.time ?? each.start));
        return { [heading]: blank !== undefined && date === before ? blank : date, ...row };
      }),
});

export const TIMES = {
  ISO: stamps((text) => text),
  German: stamps(shown("dd.MM.yy HH:mm")),
  American: stamps(shown("M/d/yyyy h:mm a")),
  French: stamps(shown("ccc d MMM yyyy H'h'mm", "fr")),
  Spanish: stamps(shown("d 'de' MMMM 'de' yyyy H:mm", "es")),
  Polish: stamps(shown("d MMMM yyyy HH.mm", "pl")),
  "the time first": stamps(shown("HH:mm dd/MM/yyyy")),
  compact: stamps(shown("yyyyMMdd'T'HHmmss")),
  "a short year first": stamps(shown("yy-MM-dd HH:mm"), { dateOrder: "year-first" }),
  "serial numbers": stamps((text) => serial(text).toFixed(6)),
  offsets: stamps((text) => at(text, "Europe/Berlin").toISO()),
  "e-mail": stamps((text) => at(text, "America/Chicago").toRFC2822()),
  UTC: stamps((text) => at(text, "Asia/Tokyo").toUTC().toISO(), { timeZone: "Asia/Tokyo" }),
  "seconds from 1970": stamps((text) => at(text, "America/Denver").toSeconds(), { timeZone: "America/Denver" }),
  "cells of dates": { ...stamps((text) => ({ v: serial(text), z: "yyyy-mm-dd hh:mm" })), isWorkbook: true },
  "cells that show only the time": { ...stamps((text) => ({ v: serial(text), z: "hh:mm" })), isWorkbook: true },
  "the date apart": apart("Date", shown("dd/MM/yyyy"), shown("H:mm")),
  "clock times as 0815": apart("Date", shown("d-MMM-yy"), shown("HHmm")),
  "clock times as 08.15": apart("Date", shown("d. MMMM yyyy", "de"), shown("HH.mm")),
  "the date once a day": apart("Date", shown("yyyy-MM-dd"), shown("HH:mm"), ""),
  "ditto marks": apart("Date", shown("yyyy-MM-dd"), shown("HH:mm"), '"'),
};

const counts = (write, records?) => ({
  records,
  rows: (rows) =>
    rows.flatMap(({ inspected, bad, ...rest }, i) =>
      [write(inspected, bad, i)].flat().map((each) => ({ ...rest, ...each })),
    ),
});
const kinds = (bad) => (bad > 1 ? { burr: 1, dent: bad - 1 } : { [bad ? "burr" : ""]: bad });

export const COUNTS = {
  counts: counts((inspected, bad) => ({ inspected, bad })),
  "a blank for none": counts((inspected, bad, i) => ({ inspected, bad: bad || (i % 2 ? "" : "-") })),
  "per cent": counts((inspected, bad) => ({ inspected, "Rejects (%)": (100 * bad) / inspected })),
  "per cent signs": counts((inspected, bad) => ({ inspected, Rejects: `${(100 * bad) / inspected}%` })),
  "per cent, unmarked": counts((inspected, bad) => ({ inspected, Rejects: (100 * bad) / inspected }), { badUnit: "%" }),
  shares: counts((inspected, bad) => ({ n: inspected, "Scrap rate": bad / inspected })),
  ppm: counts((inspected, bad) => ({ Checked: inspected, "Defective ppm": (1e6 * bad) / inspected })),
  yield: counts((inspected, bad) => ({ inspected, "Yield %": 100 - (100 * bad) / inspected })),
  "good and bad": counts((inspected, bad) => ({ "Good parts": inspected - bad, "Scrap qty": bad })),
  "good of all": counts((inspected, bad) => ({ Total: inspected, OK: inspected - bad })),
  "no size": counts((_, bad) => ({ bad }), { sampleSize: 20 }),
  "a column for each kind": counts(
    (inspected, bad) => ({ inspected, Burr: kinds(bad).burr ?? "", Dent: kinds(bad).dent ?? 0 }),
    {
      columns: { bad: ["Burr", "Dent"] },
    },
  ),
  "a row for each kind": counts((inspected, bad) =>
    Object.entries(kinds(bad)).map(([defect, count]) => ({ inspected, defect, bad: count })),
  ),
  "a row for each kind, under any heading": counts(
    (inspected, bad) => Object.entries(kinds(bad)).map(([What, count]) => ({ OK: inspected - bad, What, NOK: count })),
    { columns: { defect: "What" } },
  ),
  "own codes for units": counts(
    (inspected, bad) => Array.from({ length: inspected }, (_, i) => ({ result: i < bad ? 1 : -1 })),
    {
      results: { "-1": "pass", 1: "fail" },
    },
  ),
};

const lengths = (heading, write, records?) => ({
  records,
  rows: (rows) => rows.map(({ end, ...row }) => ({ ...row, [heading]: write(minutes({ ...row, end })) })),
});

export const LENGTHS = {
  ends: { rows: (rows) => rows },
  minutes: lengths("Duration (min)", (count) => count),
  "hours, with no unit": lengths("Downtime", (count) => (count / 60).toFixed(7), { durationUnit: "h" }),
  "mm:ss": lengths("Duration (mm:ss)", (count) => `${count}:00`),
  "mm:ss, unmarked": lengths("Duration", (count) => `${count}:00`, { durationUnit: "min" }),
  "h:mm": lengths("Duration", (count) => `${Math.floor(count / 60)}:${two(count % 60)}`),
  words: lengths("Duration", (count) => `${count >= 60 ? `${Math.floor(count / 60)}h ` : ""}${count % 60}m`),
  "ISO 8601": lengths("Duration", (count) => `PT${count}M`),
};

export const EXTRAS = {
  none: { rows: (rows) => rows },
  "columns that do not matter": {
    rows: (rows) =>
      rows.map((row) => ({
        ...row,
        Operator: ["Ann", "Bo", "Cy"][at(row.time ?? row.start).ordinal % 3],
        Plant: "North",
        Comment: row.bad ? "burr" : "",
      })),
  },
  "another line": {
    records: { where: { Line: "L1" } },
    rows: (rows) =>
      rows.flatMap((row, i) => [
        { ...row, Line: "L1" },
        ...(i % 2 ? [] : [{ ...row, ...("bad" in row && { bad: 5 }), Line: "L2" }]),
      ]),
  },
  "an earlier period": {
    records: { from: "2025-01-06" },
    isGiven: true,
    rows: (rows) => [
      ...stamps((text) => at(text).minus({ weeks: 3 }).toSQL({ includeOffset: false })).rows(rows.slice(0, 20)),
      ...rows,
    ],
  },
};

const quoted = (cell, delimiter) =>
  String(cell).includes(delimiter) || /"/.test(cell) || (delimiter === " " && cell === "")
    ? `"${String(cell).replaceAll('"', '""')}"`
    : cell;
const text =
  (delimiter, change = String) =>
  (grid) =>
    grid.map((row) => row.map((cell) => quoted(change(cell), delimiter)).join(delimiter)).join("\r\n");

export function workbook(sheets, { date1904 = false, hidden = [] } = {}) {
  const book = xlsx.utils.book_new();
  for (const [name, grid] of Object.entries(sheets)) {
    const cellOf = (cell) => (cell?.z ? { t: "n", ...cell, v: cell.v - (date1904 && cell.v > 9999 ? 1462 : 0) } : cell);
    const sheet = xlsx.utils.aoa_to_sheet(grid.map((row) => row.map(cellOf)));
    sheet["!rows"] = grid.map((_, r) => ({ hidden: hidden.includes(r + 1) }));
    xlsx.utils.book_append_sheet(book, sheet, name);
  }
  book.Workbook = { WBProps: { date1904 } };
  return xlsx.write(book, { type: "buffer", bookType: "xlsx" });
}

/** Two parts that overlap, cut between days. */
function halves([header, ...rows], dayOf) {
  const cut = (share) => rows.findIndex((_, i) => i > share * rows.length && dayOf(i) !== dayOf(i - 1));
  return [rows.slice(0, cut(0.6)), rows.slice(cut(0.4))].map((part) => [header, ...part]);
}

/** Each gives files by the ends of their names. */
export const FILES = {
  CSV: { files: (grid) => ({ ".csv": text(",")(grid) }) },
  "semicolons and decimal commas": {
    files: (grid) => ({
      ".csv": text(";", (cell) =>
        typeof cell === "number" || /^\d+\.\d{6,}$/.test(cell) ? String(cell).replace(".", ",") : cell,
      )(grid),
    }),
  },
  "UTF-16 with a title and totals": {
    files: (grid) => ({
      ".txt": Buffer.from(
        `\uFEFFLine log\r\nPrinted\t2025-12-01\r\n\r\n${text("\t")([...grid, ["Total", 9999]])}`,
        "utf16le",
      ),
    }),
  },
  spaces: { files: (grid) => ({ ".dat": text(" ")(grid) }) },
  "overlapping exports": {
    files: (grid, dayOf) => Object.fromEntries(halves(grid, dayOf).map((part, i) => [`-${i}.csv`, text(",")(part)])),
  },
  "a workbook": { isWorkbook: true, files: (grid) => ({ ".xlsx": workbook({ Notes: [["Kept by QA"]], Log: grid }) }) },
  "a 1904 workbook": { isWorkbook: true, files: (grid) => ({ ".xlsx": workbook({ Log: grid }, { date1904: true }) }) },
  "several sheets": {
    isWorkbook: true,
    records: { sheet: "*" },
    files: (grid, dayOf) => ({
      ".xlsx": workbook(Object.fromEntries(halves(grid, dayOf).map((part, i) => [`Part ${i}`, part]))),
    }),
  },
};
