// Opens the files that a scenario names as sheets, finds their columns, and selects their rows.

import { existsSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { expanded } from "../../files/formats/disk";
import { findTables, type FoundTable, LONG_TABLE, nameIn } from "../../files/formats/table";
import { LONGEST_CLOCK, type Written } from "../../files/formats/workbook";
import { grouped, quote, SamplingPlanError } from "../../core/common/error";
import { fold } from "../../analysis/names";
import { dropBystanders } from "./bystanders";
import { remembered } from "./calendar";
import { dayReadings, splitStamp } from "./dates";
import { anyOf, BLANK, type Diagnostics, Question, quoted } from "./diagnostics";
import { columnNamed, type Columns, columnsIn, type Kind, KINDS, LOG_ROLES, type Role } from "./headings";
import { codeOf, type RecordSettings } from "./settings";
import { Sheet } from "./sheet";
import { checkAgainstSummary } from "./summary-sheet";

const MAX_FILES = 1000;

/** Each file's path, by its name as the scenario has it. */
function filesOf({ folder, files }: RecordSettings, kind: Kind): Map<string, string> {
  const pathOf = (name: string): string => (isAbsolute(expanded(name)) ? name : join(folder, name));
  const names = (files[kind] ?? []).flatMap((name) => {
    if (!/[*?[{]/.test(name) || existsSync(expanded(pathOf(name)))) return name;
    const { globSync } = require("tinyglobby") as typeof import("tinyglobby");
    // Excel keeps a lock file beside a workbook that is open.
    const options = { cwd: expanded(folder), absolute: isAbsolute(expanded(name)), ignore: "**/~$*" };
    const found = globSync(expanded(name).replaceAll("\\", "/"), options).sort();
    if (found.length === 0 || found.length > MAX_FILES)
      throw new SamplingPlanError(
        `records.${kind}: ${quote(name)} matches ${found.length} files in ${folder}; it must match 1 to ${MAX_FILES}.`,
      );
    return found;
  });
  return new Map(names.map((name) => [name, pathOf(name)]));
}

const isDate = (text: string): boolean =>
  /\d\D+\d/.test(text) && Object.values(dayReadings(splitStamp(text).date)).some(Boolean);
/** Whether a text looks like a number or a percentage, with any separators. */
export const isNumber = (text: string): boolean => /^[+-]?[\d.,' ]*\d ?%?$/.test(text);
const isData = (cells: readonly string[]): boolean =>
  cells.some(isDate) || 2 * cells.filter(isNumber).length >= cells.filter(Boolean).length;

/** A file's tables. If none looks like a log, its first row of several cells is taken for a header, so that a question can list it. */
export async function tablesIn(
  path: string,
  kinds: readonly Kind[],
  named: ReadonlyMap<Role, readonly string[]>,
): Promise<FoundTable[]> {
  const found = await findTables(path, {
    score(cells, opening) {
      if (cells.filter(Boolean).length < 2 || cells.some(isDate)) return 0;
      // A column's number is in every row, and marks no header.
      const headed = new Map([...named].filter(([, names]) => names.every((name) => !isNumber(name))));
      const score = Math.max(...kinds.map((kind) => Object.keys(columnsIn(kind, cells, headed)).length));
      // A heading may itself be a number. Its row then has no date, where the rows below it have.
      const numbers = [...named.values()].flat().filter(isNumber);
      const isAboveDates = (): boolean => opening.slice(opening.indexOf(cells) + 1).every((row) => row.some(isDate));
      if (numbers.length > 0 && numbers.every((name) => cells.includes(name)) && (score > 0 || isAboveDates()))
        return score + numbers.length;
      return score < 2 && isData(cells) ? 0 : score;
    },
    isData,
    ...LONG_TABLE,
  });
  const isAboveNumbers = (cells: readonly string[], opening: readonly (readonly string[])[]): number =>
    Number(cells.filter(Boolean).length > 1 && !!opening[opening.indexOf(cells) + 1]?.some(isNumber));
  return found.length > 0 ? found : findTables(path, { score: isAboveNumbers, ...LONG_TABLE });
}

/** How surely some columns are those of a log of this kind, from 0 to 4. */
export function likeness(kind: Kind, at: Columns): number {
  const when = Number(!!(at.time ?? at.start ?? at.date ?? at.meter));
  if (kind === "stops") return (at.event ?? at.end ?? at.duration) ? 1 + 2 * when : 0;
  return (at.bad ?? at.good) ? 3 + when : at.result ? 1 + when : 0;
}

function chosenTables(
  file: string,
  kind: Kind,
  tables: FoundTable[],
  settings: RecordSettings,
  named: Map<Role, readonly string[]>,
): FoundTable[] {
  if (tables.length === 0) throw new SamplingPlanError(`${file} holds no table of ${kind} in its first 100 rows.`);
  const wanted = settings.of[kind].sheet ?? settings.of.both.sheet;
  const names = tables.map(({ sheet }) => sheet!);
  if (names[0] === undefined) return tables;
  if (wanted && wanted[0] !== "*") {
    const isWanted = (name: string): boolean => wanted.some((each) => fold(each) === fold(name));
    if (names.some(isWanted)) return tables.filter(({ sheet }) => isWanted(sheet!));
    throw new Question(`${file} has no sheet ${quoted(wanted)} with a table. Which of ${quoted(names, 60)} is meant?`, {
      sheet: { [kind]: BLANK },
    });
  }
  const scores = tables.map(({ header }) => likeness(kind, columnsIn(kind, header, named)));
  const likely = tables.filter((_, i) => scores[i] === Math.max(...scores));
  if (wanted || likely.length === 1) return likely;
  throw new Question(
    `${file} has several sheets that could hold the ${kind}: ${quoted(
      likely.map(({ sheet }) => sheet!),
      60,
    )}. Which are meant? "*" is all of them.`,
    { sheet: { [kind]: likely.length > 4 ? "*" : likely.map(({ sheet }) => sheet) } },
  );
}

const holdsDate = (cell: Written): boolean => (cell.days === undefined ? isDate(cell.text) : cell.days > LONGEST_CLOCK);

function findColumns(sheet: Sheet, settings: RecordSettings, named: Map<Role, readonly string[]>): void {
  const { kind, header, label } = sheet;
  const holds = (c: number, test: (cell: Written) => boolean): boolean => {
    const cells = sheet.filled(c, 50);
    return cells.filter(test).length > 0.8 * cells.length;
  };
  // "Defect" may head names or counts, and "OK" counts or ticks.
  const isNumeric = (c: number): boolean => holds(c, ({ text }) => isNumber(text) || /^[-–—]$/.test(text));
  const isAmbiguous = (c: number): boolean => /^(?:defects?|fehler|ok|pass|passed|fail|total)$/i.test(header[c]);
  sheet.at = columnsIn(kind, header, named, (role, c) => !isAmbiguous(c) || isNumeric(c) === (role !== "defect"));

  for (const [role, names] of named) {
    const missing = names.find((name) => columnNamed(name, header) < 0);
    // Both logs may have a date and a meter, so a heading for those need only be in one.
    const isShared = !settings.of[kind].columns.has(role) && (role === "date" || role === "meter");
    if (missing !== undefined && LOG_ROLES[kind].includes(role) && !isShared)
      throw new Question(`${label} has no column ${quote(missing)}, which records.columns names. ${sheet.listing()}`);
  }
  for (const [role, [c]] of Object.entries(sheet.at))
    if (
      header[c] !== "" &&
      header.filter((text) => text === header[c]).length > 1 &&
      !isNumber(named.get(role as Role)?.[0] ?? "")
    )
      throw new Question(`${label} has several columns headed ${quote(header[c])}. Which is meant, by its number?`, {
        columns: { [role]: BLANK },
      });

  // With no heading to go by, a lone column of dates is when things happened, and a lone one of results is what came out.
  const lone = (test: (cell: Written) => boolean): number[] | undefined => {
    const found = sheet.others().filter((c) => holds(c, test));
    return found.length === 1 ? found : undefined;
  };
  const when = kind === "stops" ? "start" : "time";
  const isDated = ([when, "date"] as const).some((role) =>
    sheet.filled(sheet.column(role), 50).some((cell) => holdsDate(cell) || isNumber(cell.text)),
  );
  const dates = !isDated && !sheet.has("date") && lone(holdsDate);
  if (dates) sheet.at[sheet.has(when) ? "date" : when] = dates;
  const hoursIn = (c: number): Set<number> => new Set(sheet.filled(c, 200).map(({ text }) => parseInt(text)));
  const clocks = lone(({ text, days = 0 }) => /^\d\d?:\d\d/.test(text) && days < 1 && !isDate(text));
  const dated = [sheet.at.date, sheet.at[when]].filter((each) => each !== undefined);
  const lacksClock =
    dated.length === 1 &&
    holds(dated[0][0], (cell) => holdsDate(cell) && !cell.text.includes(":") && !((cell.days ?? 0) % 1));
  // In a log of stops, or if it never changes its hour, a column of clock times may be durations.
  if (clocks && lacksClock && kind === "samples" && hoursIn(clocks[0]).size > 2)
    [sheet.at.date, sheet.at.time] = [dated[0], clocks];
  const results =
    kind === "samples" && likeness(kind, sheet.at) === 0 && lone(({ text }) => settings.results.has(codeOf(text)));
  if (results) sheet.at.result = results;
}

function selectHidden(sheet: Sheet, { hiddenRows }: RecordSettings, diagnostics: Diagnostics): void {
  const hidden = sheet.rows.filter((row) => sheet.hidden.has(row));
  if (hiddenRows === "skip") sheet.drop((row) => sheet.hidden.has(row) && "it is hidden");
  if (hiddenRows || hidden.length === 0) return;
  const found = `${sheet.label} has rows that are hidden or filtered out: ${grouped(hidden.length)} from row ${sheet.numbers[hidden[0]]} on.`;
  if (hidden.length <= 0.01 * sheet.rows.length)
    diagnostics.warnings.push(`${found} They were used; "hiddenRows: skip" under records leaves them out.`);
  else diagnostics.ask(`${found} Should they be used, or skipped?`, anyOf("hiddenRows", "use", "skip"));
}

/** Keeps the rows that `where` asks for. */
function select(sheets: readonly Sheet[], heading: string, values: readonly string[], diagnostics: Diagnostics): void {
  const [wanted, found] = [new Set(values.map(fold)), new Map<string, string>()];
  const isWanted = remembered(
    (text: string): boolean => (found.set(fold(text), text), wanted.has("*") || wanted.has(fold(text))),
  );
  for (const sheet of sheets) {
    const c = columnNamed(heading, sheet.header);
    sheet.selected.add(c);
    // An alarm is of the whole line, and names no machine.
    const blanks = sheet.rows.filter((row) => sheet.cells[c].at(row).text === "");
    if (c !== sheet.column("machine") && !isWanted(""))
      for (const row of blanks)
        sheet.faults.set(row, {
          reason: `it has no ${heading}`,
          reply: { where: { [heading]: [...values, ""] } },
          otherReply: { unusableRows: "skip" },
          question: "Are they to be used, or skipped?",
        });
    sheet.drop((row) => {
      const text = nameIn(sheet.cells[c].at(row));
      return text !== "" && !isWanted(text) && `records.where asks for another ${heading}`;
    });
  }
  const missing = values.filter((value) => value !== "*" && !found.has(fold(value)));
  if (missing.length > 0)
    diagnostics.ask(
      `${sheets[0].label}: no row has ${quoted(missing)} under ${quote(heading)}, which records.where asks for. It has ${quoted([...found.values()].filter(Boolean), 20)}.`,
    );
}

/** Opens every log. It adds to `sheets` as it goes, so that what was understood can be shown even after a question. */
export async function openLogs(settings: RecordSettings, sheets: Sheet[], diagnostics: Diagnostics): Promise<void> {
  const passedOver = new Map<string, [file: string, sheet: string, kind: Kind]>();
  for (const kind of KINDS) {
    const given = settings.tables?.[kind];
    // A column of the user's own rows that is named for its role needs no guess.
    for (const role of LOG_ROLES[kind].filter((each) => given?.header.includes(each)))
      if (
        ![settings.of.both, settings.of[kind]].some(
          ({ columns }) => columns.has(role) || [...columns.values()].flat().includes(role),
        )
      )
        settings.of[kind].columns.set(role, [role]);
    const named = new Map([...settings.of.both.columns, ...settings.of[kind].columns]);
    for (const [file, path] of filesOf(settings, kind))
      await diagnostics.unlessAsked(async () => {
        const tables = given ? [given] : await tablesIn(path, [kind], named);
        const chosen = chosenTables(file, kind, tables, settings, named);
        for (const table of chosen) {
          sheets.push(new Sheet(kind, path, file, table));
          findColumns(sheets.at(-1)!, settings, named);
        }
        for (const table of kind === "stops" && chosen.length === 1 ? tables : [])
          if (table !== chosen[0])
            checkAgainstSummary(sheets.at(-1)!, () => new Sheet(kind, path, file, table), settings);
        for (const { sheet, header } of (settings.of[kind].sheet ?? settings.of.both.sheet) ? [] : tables)
          if (sheet && !header.some((text) => /^parameters?$/.test(fold(text))))
            passedOver.set(`${file} ${sheet}`, [file, sheet, kind]);
      });
  }
  if (diagnostics.ofRows.length > 0) return;
  for (const { file, name } of sheets) passedOver.delete(`${file} ${name}`);
  for (const [file, sheet, kind] of [...passedOver.values()].slice(0, 3))
    diagnostics.warn(
      `${file} also has a table on the sheet ${quote(sheet)}, which was not read. Is that the log of ${kind}?`,
      {
        sheet: { [kind]: sheet },
      },
    );

  for (const [scope, { sheet: names = [], where }] of Object.entries(settings.of)) {
    const own = sheets.filter(({ kind }) => scope === "both" || scope === kind);
    const lost = names.filter((name) => name !== "*" && own.every((sheet) => fold(sheet.name ?? "") !== fold(name)));
    if (lost.length > 0) diagnostics.ask(`No log has a table on the sheet ${quoted(lost)}, which records.sheet names.`);
    for (const [heading, values] of where) {
      const having = own.filter(({ header }) => columnNamed(heading, header) >= 0);
      // A log that lacks the column altogether covers only the one line. But if only one of its files lacks it, that
      // file would go unfiltered.
      const lacking = own.find(
        (sheet) => !having.includes(sheet) && (having.length === 0 || having.some(({ kind }) => kind === sheet.kind)),
      );
      if (lacking)
        diagnostics.ask(
          `${lacking.label} has no column ${quote(heading)}, which records.where names. It has ${quoted(lacking.header, 30)}.`,
        );
      else if (having.length > 0) select(having, heading, values, diagnostics);
    }
  }
  for (const sheet of sheets) {
    selectHidden(sheet, settings, diagnostics);
    const isNamed = (role: Role): boolean =>
      [sheet.kind, "both" as const].some((scope) => settings.of[scope].columns.has(role));
    if (sheet.kind === "samples") dropBystanders(sheet, isNamed, settings, diagnostics);
  }
}
