// A scenario as a sheet: a row for each parameter, with its value in one column, or in one column for each machine.

import { fold, parseName } from "../../analysis/names";
import { isUnit } from "../../core/scenario/units";
import type { Contents } from "./assemble";
import type { Entry } from "./entries";
import { cellAcross, isComment, isRemarks, nameIn, readOneTable, type TableRow } from "./table";
import { EMPTY, type Written } from "./workbook";

const HEADINGS = {
  parameter: /^parameters?$/,
  value: /^values?$/,
  unit: /^(?:units?|uom|u\/m|units?ofmeasure(?:ment)?|einheit|unités?|unidad(?:es)?)$/,
};

const columnsHeaded = (header: readonly string[], pattern: RegExp): number[] =>
  header.flatMap((cell, c) => (pattern.test(fold(cell)) ? c : []));

/** Whether a name is a machine's field with no machine, such as `shiftRate`. Its column then names the machine. */
const isBare = (name: string): boolean => !parseName(name) && parseName(`machines.*.${name}`)?.machine === "*";
const looksLikeAmount = ({ text }: Written): boolean => /^(?:[^\s\d]{1,4} ?)?[.,]?\d/.test(text) && text.length < 30;

/** Reads a scenario from a sheet that has a row for each parameter. */
export async function readParameterSheet(path: string): Promise<Contents> {
  const table = await readOneTable(path, {
    score(cells) {
      const has = (pattern: RegExp): boolean => columnsHeaded(cells, pattern).length > 0;
      return !has(HEADINGS.parameter) || cells.filter(Boolean).length < 2
        ? 0
        : has(HEADINGS.value) || has(HEADINGS.unit)
          ? 2
          : 1;
    },
    description: "the columns parameter, value and unit, or a column for each machine in place of value",
  });
  const { header, pointIsDecimal } = table;
  const rows = table.rows.filter((row) => !isComment(row));
  const problems: string[] = [];
  const [nameAt, valueAt, headedUnit] = Object.entries(HEADINGS).map(([name, pattern]): number | undefined => {
    const columns = columnsHeaded(header, pattern);
    if (columns.length > 1) problems.push(`The header has ${columns.length} columns named ${name}; keep one.`);
    return columns[0];
  });
  const nameOf = (row: TableRow): string => nameIn(row.cells[nameAt!]);
  const width = Math.min(
    500,
    rows.reduce((most, { cells }) => Math.max(most, cells.length), header.length),
  );
  const others = Array.from({ length: width }, (_, c) => c).filter((c) => ![nameAt, valueAt, headedUnit].includes(c));

  // Units under any other heading, or under none, would otherwise give way to the file's timeUnit in silence.
  const unitColumns = others.filter((c) => {
    const texts = rows
      .slice(0, 200)
      .map(({ cells }) => cells[c]?.text)
      .filter(Boolean);
    return texts.length > 0 && 2 * texts.filter(isUnit).length >= texts.length;
  });
  const [unitAt, ...moreUnits] = [headedUnit ?? [], unitColumns].flat();
  for (const c of moreUnits) problems.push(`Columns ${unitAt + 1} and ${c + 1} both hold units; keep one.`);

  const bareRows = rows.filter((row) => isBare(nameOf(row)));
  const machineColumns = others.filter(
    (c) =>
      !unitColumns.includes(c) &&
      !isRemarks(header[c] ?? "") &&
      !/^symbols?$/i.test(header[c]) &&
      bareRows.some((row) => looksLikeAmount(row.cells[c] ?? EMPTY)),
  );
  for (const c of machineColumns.filter((each) => !header[each]))
    problems.push(`Column ${c + 1} holds values, but no machine's name stands above them.`);
  if (valueAt === undefined && machineColumns.length === 0)
    problems.push("The header needs a column named value, or one for each machine.");

  const entries = rows.flatMap((row): Entry[] => {
    const [name, where] = [nameOf(row), `row ${row.number}`];
    const entry = (key: string, cell: Written = EMPTY): Entry => ({
      ...cell,
      name: key,
      unit: row.cells[unitAt]?.text,
      where,
    });
    const shared = row.cells[valueAt!] ?? EMPTY;
    const filled = [shared, ...machineColumns.map((c) => row.cells[c] ?? EMPTY)].filter(({ text }) => text !== "");
    if (row.fault) problems.push(`${where}: ${row.fault}`);
    if (name === "" && filled.length > 0) problems.push(`${where}: it has a value but no parameter.`);
    // A row that only says "Costs" is a heading.
    if (name === "" || (filled.length === 0 && !row.cells[unitAt]?.text && !parseName(name) && !isBare(name)))
      return [];
    if (isBare(name)) {
      if (machineColumns.length === 0) return [entry(`machines.*.${name}`, shared)];
      return machineColumns.map((c) =>
        entry(
          `machines.${header[c]}.${name}`,
          [cellAcross(row, c), shared].find(({ text }) => text !== "" && text !== name),
        ),
      );
    }
    if (new Set(filled.map(({ text }) => text)).size > 1)
      problems.push(`${where}: ${name} has one value for the whole line, and this row gives different ones.`);
    return [entry(name, filled[0])];
  });
  return { entries, problems, pointIsDecimal };
}
