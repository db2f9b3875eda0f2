// Columns that have no role. One matters if the rows differ by it, as those of two lines or two products do.

import { isRemarks, nameIn } from "../../files/formats/table";
import { quote } from "../../core/common/error";
import { groupsOf, sum } from "../../core/common/lists";
import { shareOf, totalOf } from "../history";
import { type Doubts, isFew, quoted } from "./diagnostics";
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
    if (new Set([...groups.keys()].map(simple)).size > 1) yield { heading, valueOf, groups };
  }
}

function askWhich(
  kind: string,
  heading: string,
  groups: ReadonlyMap<string, readonly Row[]>,
  why: string,
  doubts: Doubts,
): void {
  const values = [...groups.keys()].sort((a, b) => groups.get(b)!.length - groups.get(a)!.length);
  doubts.ask(
    `${groups.get(values[0])![0].sheet.label}: the column ${quote(heading)} has ${quoted(values)}${why}. Which is the plan for? "*" takes them all together.`,
    { where: { [kind]: { [heading]: values[0] } } },
  );
}

export function checkStopGroups(stops: readonly StopRow[], doubts: Doubts): void {
  for (const { heading, valueOf, groups } of splitsOf(stops)) {
    const isOfLines =
      LINE.test(simple(heading)) ||
      ((MACHINE.test(simple(heading)) || SYSTEM.test(simple(heading))) && !stops[0].sheet.has("machine"));
    const ofMachines = [...groupsOf(stops, ({ machine }) => machine)].filter(
      ([machine]) => machine !== undefined || stops.every((stop) => stop.machine === undefined),
    );
    const isMixed = ofMachines.some(([, own]) => new Set(own.map(valueOf).filter(Boolean)).size > 1);
    if (isOfLines && (isMixed || LINE.test(simple(heading)))) askWhich("stops", heading, groups, "", doubts);
  }
}

/**
 * The two groups whose shares differ most surely, if by over a third and 4.5 standard errors. Shifts make neighbouring samples
 * alike, so the errors come from how each group's share varies over 24 stretches of the log.
 */
function mostDifferent(
  all: readonly SampleRow[],
  groups: ReadonlyMap<string, SampleRow[]>,
): [string, number][] | undefined {
  const stretchOf = new Map(all.map((row, i) => [row, Math.floor((24 * i) / all.length)]));
  const found = [...groups].map(([value, rows]) => {
    const cells = [...groupsOf(rows, (row) => stretchOf.get(row)).values()];
    const [share, units] = [shareOf(rows), totalOf(rows, "inspected")];
    const sizes = cells.map((cell) => totalOf(cell, "inspected"));
    // On the scale of square roots, the scatter of a count does not depend on its mean.
    const squares = sum(cells.map((cell, i) => 4 * sizes[i] * (Math.sqrt(shareOf(cell)) - Math.sqrt(share)) ** 2));
    return { value, share, units, squares, freedom: cells.length - 1, rows: rows.length };
  });
  const freedom = sum(found.map((each) => each.freedom));
  const scatter = Math.max(1, sum(found.map(({ squares }) => squares)) / freedom);
  const [pair] = found
    .filter(({ rows }) => !isFew(rows, all.length))
    .flatMap((low, _, large) =>
      large
        .filter((high) => high.share > (4 / 3) * low.share)
        .map((high) => ({
          errors:
            (2 * (Math.sqrt(high.share) - Math.sqrt(low.share))) /
            Math.sqrt(scatter * (1 / high.units + 1 / low.units)),
          ends: [low, high].map(({ value, share }): [string, number] => [value, share]),
        })),
    )
    .sort((a, b) => b.errors - a.errors);
  return pair?.errors > 4.5 * (1 + 5 / freedom) ? pair.ends : undefined;
}

/** Whether a column only tells what came of a sample, so that of course the samples differ by it. */
function isOutcome(values: readonly string[], [best, worst]: readonly (readonly SampleRow[])[]): boolean {
  const fewest = worst.reduce((least, { bad }) => Math.min(least, bad), Infinity);
  const share = shareOf(worst);
  const cleanByChance = sum(worst.map(({ inspected }) => (1 - share) ** inspected));
  return (
    values.some((value) =>
      /^(?:n?ok|pass|fail|yes|none|alarm|stop|reject|accept|hold|adjust|n\/a|[-–]$)/i.test(value),
    ) ||
    values.every((value) => /^(?:[yn-]|[\d.,]+ ?%|0|0?[.,]\d+)$/i.test(value)) ||
    ((cleanByChance >= 3 || share === 1) && fewest > 0 && best.every(({ bad }) => bad < fewest))
  );
}

/** `samples` are in order. */
export function checkSampleGroups(samples: readonly SampleRow[], doubts: Doubts): void {
  const isOneSample = (a: SampleRow, b: SampleRow): boolean =>
    momentOf(a) === momentOf(b) && sizeOf(a) === sizeOf(b) && !(a.within && a.inspected < 100) && !isByUnit(a.sheet);
  let shared: SampleRow[][] | undefined;
  for (const { heading, valueOf, groups } of splitsOf(samples)) {
    const [isOfLines, isProduct] = [
      LINE.test(simple(heading)) || MACHINE.test(simple(heading)),
      PRODUCT.test(simple(heading)),
    ];
    shared ??= [...runsOf(samples, isOneSample)].filter((run) => run.length > 1);
    const areKinds = (run: SampleRow[]): boolean =>
      new Set(run.map(valueOf)).size === run.length && /\p{L}/u.test(valueOf(run[0]));
    const isFilled = sum([...groups.values()].map(({ length }) => length)) >= samples.length / 2;
    const ends = isFilled && groups.size <= MOST_VALUES && mostDifferent(samples, groups);

    if (isOfLines) askWhich("samples", heading, groups, "", doubts);
    else if (
      !isProduct &&
      shared.length > 0 &&
      shared.every(areKinds) &&
      (!isFilled || !isFew(shared.length, samples.length))
    )
      doubts.ask(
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
      const shares = ends.map(
        ([value, share]) => `${Number((100 * share).toPrecision(2))}% are bad under ${quote(value)}`,
      );
      askWhich("samples", heading, groups, `, and the samples differ by it: ${shares.join(", and ")}`, doubts);
    }
  }
}
