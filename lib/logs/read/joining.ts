// Rows that are parts of one sample: its kinds of defect, or its units.

import { groupsOf, median, sum } from "../../core/common/lists";
import { remembered } from "./calendar";
import { momentOf, type Row, runsOf, type SampleRow } from "./rows";
import { isByGood, isByUnit, NOT_WHOLE, TOO_MANY } from "./samples";

const nameOf = ({ sheet, index }: Row): string => sheet.text("sample", index);
const kindOf = ({ sheet, index }: Row): string => sheet.text("defect", index);

/** The number that each kind's row repeats: the sample's size, or its good units. */
export const sizeOf = (row: SampleRow): number => row.inspected - (isByGood(row.sheet) ? row.bad : 0);

function merged([first, ...others]: readonly SampleRow[], inspected: number): SampleRow {
  for (const { bad, parts = 1 } of others) [first.bad, first.parts] = [first.bad + bad, (first.parts ?? 1) + parts];
  return Object.assign(first, { inspected });
}

/** Rows of one moment and size that each name another kind of defect are one sample. `rows` are in order. */
export function withKindsJoined(rows: SampleRow[]): SampleRow[] {
  if (!rows.some(({ sheet }) => sheet.has("defect") && !isByUnit(sheet))) return rows;
  const isOneMoment = (a: Row, b: Row): boolean =>
    a.sheet === b.sheet && Object.is(momentOf(a), momentOf(b)) && nameOf(a) === nameOf(b);
  const groups = [...runsOf(rows, isOneMoment)].flatMap((run) => {
    let size = NaN;
    return [...groupsOf(run, (row) => (size = Number.isNaN(sizeOf(row)) ? size : sizeOf(row))).values()];
  });
  // Where several samples share a moment, the column only names each one's main defect.
  const isOneSample = (group: SampleRow[]): boolean => new Set(group.map(kindOf).filter(Boolean)).size === group.length;
  const several = groups.filter((group) => group.length > 1);
  const joins = several.filter(isOneSample).length > 0.8 * several.length;
  const samples = groups.flatMap((group) => {
    const stretches =
      joins && isOneSample(group) ? [group] : [...runsOf(group, (_, row) => Number.isNaN(row.inspected))];
    return stretches
      .map((each) =>
        each.some(({ fault }) => fault)
          ? each
          : merged(each, sizeOf(each[0]) + (isByGood(each[0].sheet) ? sum(each.map(({ bad }) => bad)) : 0)),
      )
      .flat();
  });
  for (const sample of samples)
    sample.fault ??= Number.isNaN(sample.inspected) ? NOT_WHOLE : sample.bad > sample.inspected ? TOO_MANY : undefined;
  return samples;
}

/**
 * Units are one sample if they name it, or follow one another as fast as they are inspected. Where that gives samples of no
 * usual size, and no alarm has to be set beside them, each unit keeps its own time. `rows` are in order of their `time`.
 */
export function withUnitsJoined(rows: SampleRow[], unitHours: number, mustJoin: boolean): SampleRow[] {
  if (!rows.some(({ sheet }) => isByUnit(sheet))) return rows;
  const isUnit = remembered(isByUnit);
  const joins =
    (hours: number) =>
    (before: SampleRow, row: SampleRow): boolean =>
      isUnit(before.sheet) &&
      isUnit(row.sheet) &&
      nameOf(before) === nameOf(row) &&
      (nameOf(row) !== "" || row.time - before.time <= hours + 1 / 3600);
  const sizesAt = (hours: number): number[] => Array.from(runsOf(rows, joins(hours)), ({ length }) => length);
  const sizes = sizesAt(2 * unitHours);
  const usual = median(sizes);
  const areSamples = mustJoin || (usual > 1 && sizes.filter((size) => size === usual).length >= 0.7 * sizes.length);
  if (!areSamples && sizesAt(0).length > rows.length / 2) return rows;
  return Array.from(runsOf(rows, joins(areSamples ? 2 * unitHours : 0)), (run) =>
    merged(run, sum(run.map(({ inspected }) => inspected))),
  );
}
