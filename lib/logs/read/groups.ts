// Checks the columns that have no role. One matters if the rows differ by it, as those of two lines or two products do.

import { isRemarks, nameIn } from "../../files/formats/table";
import { quote } from "../../core/common/error";
import { groupsOf, sum } from "../../core/common/lists";
import { proportionOf, totalOf } from "../history";
import { type Diagnostics, isFew, quoted, type Reply } from "./diagnostics";
import { simple } from "./headings";
import { sizeOf } from "./joining";
import { momentOf, type Row, runsOf, type SampleRow, type StopRow } from "./rows";
import { isByUnit } from "./samples";

const ID = "(?:no|nr|number|id|name|code)?$";
const LINE = new RegExp(`^(?:prod(?:uction)?)?(?:line|linie|ligne|linea|linha|plant|werk|site|factory|cell)${ID}`);
const MACHINE = new RegExp(
  `^(?:machine|maschine|maquina|asset|equipment|anlage|station|press|presse|workcent(?:er|re))${ID}`,
);
const SYSTEM = new RegExp(`^(?:system|set|unit|resource)${ID}`);
const PRODUCT = new RegExp(
  `^(?:product|produkt|produit|part|article|artikel|item|sku|material|model|tool|mou?ld)${ID}`,
);
const MOST_VALUES = 30;

/** For each column with no role, the rows under each of its values, if it has several. */
function* splitsOf<T extends Row>(
  rows: readonly T[],
): Generator<{ heading: string; valueOf(row: T): string; groups: Map<string, T[]> }> {
  const sheets = [...new Set(rows.map(({ sheet }) => sheet))];
  for (const heading of new Set(sheets.flatMap((sheet) => sheet.others().map(sheet.nameOf)))) {
    const columns = new Map(
      sheets.map((sheet) => [sheet, sheet.cells[sheet.others().find((c) => sheet.nameOf(c) === heading) ?? -1]]),
    );
    const valueOf = ({ sheet, index }: T): string => nameIn(columns.get(sheet)?.at(index));
    const values = new Set<string>();
    if (isRemarks(heading) || rows.some((row) => values.add(valueOf(row)).size > 10 * MOST_VALUES)) continue;
    const groups = groupsOf(rows, valueOf);
    groups.delete("");
    const distinct = new Set([...groups.keys()].map(simple)).size;
    if (distinct > 1 && !(LINE.test(simple(heading)) && numbersRows(rows, valueOf, distinct)))
      yield { heading, valueOf, groups };
  }
}

/** Whether a column numbers the rows, as "Line No" may. It rises by one, and may start again each day or page. */
function numbersRows<T extends Row>(rows: readonly T[], valueOf: (row: T) => string, distinct: number): boolean {
  const numbers = rows.toSorted((a, b) => a.index - b.index).map((row) => Number(valueOf(row)));
  const inStep = numbers.filter((number, i) => number === 1 || number === numbers[i - 1] + 1);
  // A few lines may well be sampled in turn, but they do not stop in turn.
  const fewest = rows[0].sheet.kind === "stops" ? 3 : Math.min(MOST_VALUES, Math.max(4, rows.length));
  return distinct >= fewest && inStep.length >= 0.9 * (numbers.length - 1);
}

/** The question of which value of a column the plan is for, with an answer. */
function whichValue(
  kind: string,
  heading: string,
  groups: ReadonlyMap<string, readonly Row[]>,
  why: string = "",
): [text: string, replies: Reply[]] {
  const values = [...groups.keys()].sort((a, b) => groups.get(b)!.length - groups.get(a)!.length);
  return [
    `${groups.get(values[0])![0].sheet.label}: the column ${quote(heading)} has ${quoted(values)}${why}. Which is the plan for? "*" takes them all together.`,
    [...values.slice(0, 3), "*"].map((value) => ({ where: { [kind]: { [heading]: value } } })),
  ];
}

const ALL_USED = ", and all their rows are used";

/** Checks for a column that splits the stops among several lines or machines. */
export function checkStopGroups(stops: readonly StopRow[], diagnostics: Diagnostics): void {
  for (const { heading, valueOf, groups } of splitsOf(stops)) {
    const { sheet } = stops[0];
    const isLine = LINE.test(simple(heading));
    const isMachine = (MACHINE.test(simple(heading)) || SYSTEM.test(simple(heading))) && !sheet.has("machine");
    if (!isLine && !isMachine) continue;
    const ofMachines = [...groupsOf(stops, ({ machine }) => machine)].filter(
      ([machine]) => machine !== undefined || stops.every((stop) => stop.machine === undefined),
    );
    const isMixed = ofMachines.some(([, own]) => new Set(own.map(valueOf).filter(Boolean)).size > 1);
    // Where the log has other lines' machines, it has their alarms too.
    const hasOtherLines = sheet.use().unused.some(({ reason }) => reason.startsWith("the machine "));
    if (isMixed || (isLine && hasOtherLines)) diagnostics.ask(...whichValue("stops", heading, groups));
    else if (isLine) diagnostics.warn(...whichValue("stops", heading, groups, ALL_USED));
  }
}

/**
 * The two groups whose proportions differ most surely, if by over a third and 4.5 standard errors. Shifts make neighbouring samples
 * alike, so the errors come from how each group's proportion varies over 24 stretches of the log.
 */
function mostDifferent(
  all: readonly SampleRow[],
  groups: ReadonlyMap<string, SampleRow[]>,
): [string, number][] | undefined {
  const stretchOf = new Map(all.map((row, i) => [row, Math.floor((24 * i) / all.length)]));
  const found = [...groups].map(([value, rows]) => {
    const cells = [...groupsOf(rows, (row) => stretchOf.get(row)).values()];
    const [proportion, units] = [proportionOf(rows), totalOf(rows, "inspected")];
    const sizes = cells.map((cell) => totalOf(cell, "inspected"));
    // The square root stabilises the variance of a count.
    const squares = sum(
      cells.map((cell, i) => 4 * sizes[i] * (Math.sqrt(proportionOf(cell)) - Math.sqrt(proportion)) ** 2),
    );
    return { value, proportion, units, squares, freedom: cells.length - 1, rows: rows.length };
  });
  const freedom = sum(found.map((each) => each.freedom));
  const scatter = Math.max(1, sum(found.map(({ squares }) => squares)) / freedom);
  const [pair] = found
    .filter(({ rows }) => !isFew(rows, all.length))
    .flatMap((low, _, large) =>
      large
        .filter((high) => high.proportion > (4 / 3) * low.proportion)
        .map((high) => ({
          errors:
            (2 * (Math.sqrt(high.proportion) - Math.sqrt(low.proportion))) /
            Math.sqrt(scatter * (1 / high.units + 1 / low.units)),
          ends: [low, high].map(({ value, proportion }): [string, number] => [value, proportion]),
        })),
    )
    .sort((a, b) => b.errors - a.errors);
  return pair?.errors > 4.5 * (1 + 5 / freedom) ? pair.ends : undefined;
}

/** Whether a column only tells what came of a sample, so that of course the samples differ by it. */
function isOutcome(values: readonly string[], [best, worst]: readonly (readonly SampleRow[])[]): boolean {
  const fewest = worst.reduce((least, { bad }) => Math.min(least, bad), Infinity);
  const proportion = proportionOf(worst);
  const expectedClean = sum(worst.map(({ inspected }) => (1 - proportion) ** inspected));
  return (
    values.some((value) =>
      /^(?:n?ok|pass|fail|yes|none|alarm|stop|reject|accept|hold|adjust|n\/a|[-–]$)/i.test(value),
    ) ||
    values.every((value) => /^(?:[yn-]|[\d.,]+ ?%|0|0?[.,]\d+)$/i.test(value)) ||
    (values.every((value) => /^\d+$/.test(value)) && values.includes("0") && proportionOf(best) === 0) ||
    ((expectedClean >= 3 || proportion === 1) && fewest > 0 && best.every(({ bad }) => bad < fewest))
  );
}

/**
 * Checks that no unit is counted twice, and returns whether that is so. `shared` are the runs of rows with one time and size. If
 * sizes vary from run to run and never within one, each run is one lot of units.
 */
function checkUnitsOnce(shared: readonly SampleRow[][], rows: number, diagnostics: Diagnostics): boolean {
  const sizes = new Set(shared.slice(0, 40).map(([first]) => sizeOf(first)));
  if (sizes.size < 10 || sum(shared.map(({ length }) => length)) < 0.8 * rows) return true;
  const { sheet } = shared[0][0];
  const differs =
    (c: number) =>
    (run: SampleRow[]): boolean =>
      new Set(run.map(({ sheet, index }) => sheet.cells[c]?.at(index).text)).size > 1;
  const columns = [...sheet.others(), ...sheet.selected].filter(
    (c) => shared.slice(0, 40).every(differs(c)) && /\p{L}/u.test(nameIn(sheet.filled(c, 1)[0])),
  );
  if (columns.length === 0 || sheet.has("defect")) return true;
  diagnostics.ask(
    `${sheet.label}: rows of one time repeat their number of units, so each unit would count several times. Which column names the kind of defect?`,
    columns.map((c) => ({ columns: { defect: sheet.nameOf(c) } })),
  );
  return false;
}

/** Asks or warns if the samples fall into groups that may not belong together. `samples` are in order. */
export function checkSampleGroups(samples: readonly SampleRow[], diagnostics: Diagnostics): void {
  const isOneSample = (a: SampleRow, b: SampleRow): boolean =>
    momentOf(a) === momentOf(b) && sizeOf(a) === sizeOf(b) && !(a.within && a.inspected < 100) && !isByUnit(a.sheet);
  const runs = samples.some(
    ({ sheet }, i) => sheet !== samples[i - 1]?.sheet && sheet.others().length + sheet.selected.size > 0,
  )
    ? runsOf(samples, isOneSample)
    : [];
  const shared: SampleRow[][] = [];
  for (const run of runs) if (run.length > 1) shared.push(run);
  if (!checkUnitsOnce(shared, samples.length, diagnostics)) return;
  for (const { heading, valueOf, groups } of splitsOf(samples)) {
    const [isLine, isMachine, isProduct] = [LINE, MACHINE, PRODUCT].map((pattern) => pattern.test(simple(heading)));
    const areKinds = (run: SampleRow[]): boolean =>
      new Set(run.map(valueOf)).size === run.length && /\p{L}/u.test(valueOf(run[0]));
    const isFilled = sum([...groups.values()].map(({ length }) => length)) >= samples.length / 2;
    const ends = isFilled && groups.size <= MOST_VALUES && mostDifferent(samples, groups);

    // A station may be only the gauge. Two that are sampled at one time, or that differ, make units of their own.
    const areAtOnce = shared.some((run) => new Set(run.map(valueOf)).size > 1);
    if (isLine || (isMachine && (ends || areAtOnce))) diagnostics.ask(...whichValue("samples", heading, groups));
    else if (isMachine) diagnostics.warn(...whichValue("samples", heading, groups, ALL_USED));
    else if (
      !isProduct &&
      shared.length > 0 &&
      shared.every(areKinds) &&
      (!isFilled || !isFew(shared.length, samples.length))
    )
      diagnostics.ask(
        `${shared[0][0].sheet.label}: rows of one time and size differ by ${quote(heading)} (${quoted([...groups.keys()], 4)}). If they are samples of their own, add where: { ${heading}: "*" } under records. Or are they the kinds of defect in one sample?`,
        { columns: { defect: heading } },
      );
    else if (
      ends &&
      (isProduct ||
        !isOutcome(
          [...groups.keys()],
          ends.map(([value]) => groups.get(value)!),
        ))
    ) {
      const proportions = ends.map(
        ([value, proportion]) => `${Number((100 * proportion).toPrecision(2))}% are bad under ${quote(value)}`,
      );
      diagnostics.ask(
        ...whichValue("samples", heading, groups, `, and the samples differ by it: ${proportions.join(", and ")}`),
      );
    }
  }
}
