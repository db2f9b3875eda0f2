// Finds long gaps in the logs, in which the plant was closed or rows are missing. They do not count as running time.

import { quantile } from "../../core/common/statistics";
import { grouped } from "../../core/common/error";
import { type Calendar, HOUR } from "./calendar";
import { type Diagnostics } from "./diagnostics";
import { gapsOf, type Row, formatRowNumber, type SampleRow, type StopRow, without } from "./rows";
import { coverage, type Period } from "./working-hours";

/** Rounds hours to well under a second, so that stops that follow one another are at one running time. */
export const rounded = (hours: number): number => Math.round(hours * 1e6) / 1e6;

/**
 * The rows around each gap that is too long to be random. The longest of n exponential gaps is about ln n times their
 * mean.
 */
function silencesIn(rows: readonly Row[]): { silences: [Row, Row][]; usual: number } {
  const gaps = gapsOf(rows, "time");
  const longest = Math.max(24, (quantile(gaps, 0.9) / Math.LN10) * (Math.log(rows.length) + 8));
  const silences: [Row, Row][] = [];
  for (let i = 1; gaps.length >= 20 && i < rows.length; i++) {
    const [before, row] = [rows[i - 1], rows[i]];
    if (row.time - before.time > longest && !(row.at - before.at < 72 * HOUR)) silences.push([before, row]);
  }
  return { silences, usual: quantile(gaps, 0.5) };
}

/** Moves the rows together, and gives the samples that lie outside the gaps. */
export function closeGaps(
  stops: readonly StopRow[],
  samples: readonly SampleRow[],
  calendar: Calendar,
  diagnostics: Diagnostics,
): readonly SampleRow[] {
  const both = (samples as readonly Row[]).concat(stops).sort((a, b) => a.time - b.time);
  for (const rows of samples.length > 0 ? [both, stops] : [both]) {
    const { silences, usual } = silencesIn(rows);
    if (silences.length === 0) continue;
    const lost = coverage(silences.map(([before, after]): Period => [before.time + usual / 2, after.time - usual / 2]));
    const words = (row: Row): string =>
      `${Number.isNaN(row.at) ? `${row.meter} h` : calendar.textOf(row.at, true)} (${formatRowNumber(row)})`;
    const shown = silences.slice(0, 3).map((ends) => ends.map(words).join(" and "));
    diagnostics.warnings.push(
      `${silences[0][0].sheet.label} has a gap, with no row between ${shown.join("; ")}${silences.length > 3 ? `, and ${silences.length - 3} more` : ""}. Those ${grouped(Math.round(lost(Infinity)))} hours are left out of the running time${rows === both ? "" : ", with their samples"}.`,
    );
    samples = without(samples, ({ time }) => lost(time + 1e-6) > lost(time) && "it lies in a gap of the stop log");
    for (const row of both) row.time = rounded(row.time - lost(row.time));
  }
  return samples;
}
