// A batch sheet: one row for each variant of a line, and one column for each parameter that changes.

import type { Point } from "../analysis/cases";
import type { Cell } from "../analysis/rows";
import { LABELS } from "../analysis/row-inputs";
import { isCents } from "../core/scenario/currency";
import { attempt, quote, throwProblems, SamplingPlanError } from "../core/common/error";
import { findTarget, fold, parseName, type Target } from "../analysis/names";
import type { Scenario } from "../core/scenario/types";
import { readQuantity, tidyUnit } from "../core/scenario/units";
import { findTargets } from "../analysis/vary";
import { warn } from "../analysis/warnings";
import { afterNumber, currencyOf, dialectOf, type Entry, isNone, readEntry } from "./formats/entries";
import { cellAcross, isComment, isRemarks, nameIn, readOneTable, type TableRow } from "./formats/table";

const MAX_VARIANTS = 100_000;
const TOTALS = /^(?:(?:grand|sub)-?)?totals?:?$|^(?:sum|summe|gesamt):?$/;

/** Splits a heading such as "falseAlarm.time (min)" or "T_FA [min]" into its name and its unit. */
function heading(text: string): { name: string; unit?: string } {
  const match = /[([（]([^()[\]（）]*)[)\]）]$/.exec(text);
  return match ? { name: text.slice(0, match.index).trim(), unit: match[1].trim() } : { name: text };
}

interface Column {
  readonly index: number;
  readonly name: string;
  readonly unit?: string;
  readonly target: Target;
}

function parameterColumns(path: string, header: readonly string[], scenario: Scenario): Column[] {
  const problems: string[] = [];
  const columns = header.flatMap((text, index) => {
    if (text === "" || LABELS.test(fold(text)) || isRemarks(text) || fold(text) === "timeunit") return [];
    const target = attempt(() => findTarget(heading(text).name, scenario.machines));
    if (!(target instanceof SamplingPlanError)) return [{ index, ...heading(text), target }];
    problems.push(`column ${index + 1}: ${target.message} A column of remarks must be headed "notes".`);
    return [];
  });
  const clash = attempt(() =>
    findTargets(
      columns.map(({ name }) => name),
      scenario,
    ),
  );
  throwProblems(path, clash instanceof SamplingPlanError ? [...problems, clash.message] : problems);
  return columns;
}

/** The columns with their units, if the row holds units and no numbers. */
function withUnitsFrom(path: string, row: TableRow, columns: readonly Column[]): Column[] | undefined {
  const units = columns.map(({ index }) =>
    afterNumber(cellAcross(row, index).text.replace(/^[([](.*)[)\]]$/, "$1")).replace(/^[-–]$/, ""),
  );
  const suitsColumn = ({ name, target }: Column, c: number): boolean =>
    !isNone({ text: units[c] }) && typeof attempt(() => readQuantity(name, target.field, `1 ${units[c]}`)) === "number";
  if (isComment(row) || units.some((unit) => /^[^\d/]*\d/.test(unit)) || !columns.some(suitsColumn)) return undefined;
  const clashes = columns.flatMap(({ name, unit }, c) =>
    unit && units[c] && tidyUnit(afterNumber(unit)) !== tidyUnit(units[c])
      ? `${name} is in ${quote(unit)} by its heading, and in ${quote(units[c])} by row ${row.number}; give one unit.`
      : [],
  );
  throwProblems(path, clashes);
  return columns.map((column, c) => ({ ...column, unit: column.unit ?? (units[c] || undefined) }));
}

/**
 * Whether a row is a variant. "# 1" is a name; any other row that starts with "# " is a comment, and one that holds
 * values is not dropped in silence.
 */
function isVariant(path: string, row: TableRow): boolean {
  const [first, ...rest] = row.cells.map(nameIn);
  const hasValues = rest.some((text) => /\d/.test(text));
  const passedOver = isComment(row)
    ? !(hasValues && /^# \d/.test(first)) && "a comment"
    : TOTALS.test(fold(first)) && "a total";
  if (passedOver && hasValues) warn(`${path}: row ${row.number} is passed over as ${passedOver}.`);
  return !passedOver;
}

/** A row of a batch sheet as it was read. */
export interface Variant {
  readonly name: string;
  /** The row's number, as a spreadsheet shows it. */
  readonly number: number;
  /** The values that the row gives, by their columns' names. */
  readonly changes: Point;
  readonly problems: readonly string[];
}

/** A batch sheet's variants, and the parameter that each of its columns changes. */
export async function readBatchSheet(
  path: string,
  scenario: Scenario,
): Promise<{ targets: Record<string, Target>; variants: Variant[] }> {
  const { header, pointIsDecimal, ...table } = await readOneTable(path, {
    // A title may be a word such as "Scenario", or a letter that is also a symbol; a header has more than that.
    score(cells) {
      const hasLabel = cells.some((cell) => LABELS.test(fold(cell))) && cells.filter(Boolean).length > 1;
      return cells.some((cell) => parseName(heading(cell).name)) ? 1.5 + 0.25 * Number(hasLabel) : Number(hasLabel);
    },
    description: "a column for each parameter that changes, such as falseAlarm.time",
  });
  const headed = parameterColumns(path, header, scenario);
  const withUnits = table.rows[0] && withUnitsFrom(path, table.rows[0], headed);
  const columns = withUnits ?? headed;
  const rows = table.rows.slice(withUnits ? 1 : 0).filter((row) => isVariant(path, row));
  if (rows.length > MAX_VARIANTS)
    throw new SamplingPlanError(`${path} has ${rows.length} variants; the limit is ${MAX_VARIANTS}.`);
  if (rows.length === 0) throw new SamplingPlanError(`${path} has no variants under its header.`);
  const labelAt = header.findIndex((text) => LABELS.test(fold(text)));

  const entryAt = (row: TableRow, { index, name, unit }: Column): Entry => ({
    ...cellAcross(row, index),
    name,
    unit,
    where: `row ${row.number}`,
  });
  const entries = rows.flatMap((row) => columns.map((column) => entryAt(row, column)));
  const { currency, problems: clashes } = currencyOf(entries, { "the line": scenario.currency });
  throwProblems(path, clashes);
  if (isCents(currency) && !isCents(scenario.currency))
    throwProblems(path, ["It gives cents, and the line does not; use the line's currency."]);
  const unitAt = header.findIndex((text) => fold(text) === "timeunit");
  const dialect = dialectOf(path, entries, pointIsDecimal);

  function readVariant(row: TableRow): Variant {
    const problems = row.fault
      ? [row.fault]
      : row.cells.flatMap(({ text }, c) =>
          text && !header[c] ? `column ${c + 1} holds a value but has no heading.` : [],
        );
    const changes = columns.flatMap((column): [string, Cell][] => {
      const entry = entryAt(row, column);
      const { field } = column.target;
      if (entry.text === "") return [];
      // A dash could mean "unchanged" as well as "no limit", so only a word removes a limit.
      if (field.optional && isNone(entry) && /^n/i.test(entry.text)) return [[column.name, null]];
      const value = attempt(() => readEntry(entry, field, { ...dialect, timeUnit: row.cells[unitAt]?.text }));
      if (!(value instanceof SamplingPlanError)) return [[column.name, value ?? null]];
      problems.push(value.message);
      return [];
    });
    const name = nameIn(row.cells[labelAt]) || `row ${row.number}`;
    return { name, number: row.number, changes: Object.fromEntries(changes), problems };
  }

  return {
    targets: Object.fromEntries(columns.map(({ name, target }) => [name, target])),
    variants: rows.map(readVariant),
  };
}
