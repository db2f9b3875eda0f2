// Finds duplicate rows, in exports that overlap or within one sheet.

import { binomialTails } from "../../core/model/binomial";
import { groupsOf } from "../../core/common/lists";
import { HOUR } from "./calendar";
import { momentOf, type Row, runsOf, without } from "./rows";
import type { Sheet } from "./sheet";

const isOneMoment = (a: Row, b: Row): boolean => momentOf(a) === momentOf(b);

/** A row's content without its start time. */
function contentOf({ sheet, index }: Row): string {
  const times = (["start", "time", "date", "meter", "shift"] as const).map(sheet.column);
  return sheet.cells
    .map((cells, c) => (times.includes(c) ? "" : (cells.at(index).days ?? cells.at(index).text)))
    .join("\t");
}

/**
 * Whether equal rows of one moment are repeats. Where times are rounded, two samples may share one and happen to be
 * equal. They are then repeats only if coincidence cannot explain so many.
 */
function areRepeats(rows: readonly Row[], shared: readonly Row[][]): boolean {
  if (rows.some(({ at, within, meter }) => !within && (Number.isNaN(at) ? meter! % 1 : at % (HOUR / 4)) !== 0))
    return true;
  const pairs = shared.reduce((count, run) => count + run.length - 1, 0);
  const differing = shared.reduce((count, run) => count + new Set(run.map(contentOf)).size - 1, 0);
  const neighbours = rows
    .slice(1, 5000)
    .flatMap((row, i) => (isOneMoment(row, rows[i]) ? [] : Number(contentOf(row) === contentOf(rows[i]))));
  const probability = (neighbours.filter(Boolean).length + 0.5) / (neighbours.length + 1);
  if (differing === 0 && pairs < rows.length / 3 && (!rows[0].within || probability < 0.1)) return true;
  // In a larger group, a row is more likely to equal another.
  const tries = shared.reduce((count, { length }) => count + (length * (length - 1)) / 2, 0) / pairs;
  return pairs > differing && binomialTails(pairs, pairs - differing - 1, 1 - (1 - probability) ** tries).above < 0.01;
}

/**
 * Removes duplicate rows. `rows` are in order, and `meaningOf` gives what was understood of a row, since two exports
 * may spell it differently.
 */
export function withoutRepeats<T extends Row>(
  rows: T[],
  meaningOf: (row: T) => string,
  mayRepeat: (sheet: Sheet) => boolean,
): T[] {
  const shared: T[][] = [];
  for (const run of runsOf(rows, isOneMoment)) if (run.length > 1) shared.push(run);
  if (shared.length === 0) return rows;
  const reasons = new Map<T, string>();
  for (const [sheet, own] of groupsOf(rows, (row) => row.sheet)) {
    const runs = mayRepeat(sheet) ? [...runsOf(own, isOneMoment)].filter((run) => run.length > 1) : [];
    if (
      runs.length === 0 ||
      !areRepeats(
        own.filter((row) => !Number.isNaN(momentOf(row))),
        runs,
      )
    )
      continue;
    for (const run of runs)
      for (const [, ...copies] of groupsOf(run, contentOf).values())
        for (const copy of copies) reasons.set(copy, "a repeat of another row");
  }
  for (const run of shared.filter((each) => each.some(({ sheet }) => sheet !== each[0].sheet)))
    for (const alike of groupsOf(
      run.filter((row) => !reasons.has(row)),
      meaningOf,
    ).values()) {
      const [, ...others] = [...groupsOf(alike, (row) => row.sheet).values()].sort((a, b) => b.length - a.length);
      for (const copy of others.flat()) reasons.set(copy, "it is also in another file or sheet");
    }
  return without(rows, (row) => reasons.get(row));
}
