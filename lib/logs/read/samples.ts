// A sample log's rows: how many units each holds, and how many of them were bad.

import { nameIn } from "../../files/formats/table";
import { quote } from "../../core/common/error";
import { groupsOf, sum } from "../../core/common/lists";
import { remembered } from "./calendar";
import { blanksAreZero, countReader, isBlank } from "./counts";
import { type Doubts, isFew, Question, quoted } from "./diagnostics";
import { candidates, unitsIn } from "./headings";
import { isNumber } from "./open";
import { countOf, type Row, type SampleRow } from "./rows";
import { codeOf, type RecordSettings } from "./settings";
import type { Fault, Sheet } from "./sheet";
import type { Times } from "./times";

const RESULTS = new Map([
  ..."pass passed p ok good io gut conforming accept accepted ✓ ✔".split(" ").map((word) => [word, "pass"] as const),
  ..."fail failed f nok notok ng bad nio schlecht nonconforming defective reject rejected scrap ✗ ✘"
    .split(" ")
    .map((word) => [word, "fail"] as const),
]);

export const isByUnit = (sheet: Sheet): boolean =>
  sheet.has("result") && !(sheet.has("bad") && sheet.has("inspected")) && !sheet.has("good");

export const isByGood = ({ has }: Sheet): boolean => !has("inspected") && has("good") && has("bad");
const isBadNamed = ({ of }: RecordSettings): boolean => of.samples.columns.has("bad") || of.both.columns.has("bad");

/** Most samples lack the last three fields, and a million of them must be small. */
function sampleOf(row: Row, inspected: number, bad: number, own?: Fault): SampleRow {
  const { sheet, index, at, time, within, meter, fault = own } = row;
  return within || meter !== undefined || fault
    ? { sheet, index, at, time, inspected, bad, within, meter, fault }
    : { sheet, index, at, time, inspected, bad };
}

function unitReader(sheet: Sheet, { results, sampleSize = 1 }: RecordSettings): (row: Row) => SampleRow {
  const inspectedOf = sheet.numbersIn(sheet.column("inspected"));
  if (sampleSize > 1 || sheet.rows.some((row) => inspectedOf(row) > 1))
    throw new Question(
      `${sheet.label}: ${quote(sheet.heading("result"))} gives a verdict on a whole sample, and a verdict is no count. The log needs a column with the number of bad units, or a row for each unit.`,
    );
  const codes = groupsOf(sheet.rows.slice(0, 5000), (row) => sheet.text("result", row));
  const resultOf = remembered((code: string): string | Fault => {
    const known =
      results.get(codeOf(code)) ?? RESULTS.get(code.toLowerCase().replace(/[\s.-]/g, "")) ?? results.get("*");
    return (
      known ?? {
        reason: `the result ${quote(code)} is neither pass nor fail`,
        question: "Which is each?",
        reply: {
          results: { [code]: (codes.get(code)?.length ?? 0) > Math.min(5000, sheet.rows.length) / 2 ? "pass" : "fail" },
        },
      }
    );
  });
  return (row) => {
    const result = resultOf(sheet.text("result", row.index));
    return typeof result === "string" ? sampleOf(row, 1, Number(result === "fail")) : sampleOf(row, 1, NaN, result);
  };
}

function checkColumns(sheet: Sheet, settings: RecordSettings): void {
  const isCounts = (cells: string[]): boolean => cells.length > 0 && cells.every(isNumber);
  const hasSize = sheet.has("inspected") || settings.sampleSize !== undefined;
  if (!sheet.has("bad") && !(sheet.has("good") && hasSize)) {
    const cellsOf = (c: number): string[] => sheet.filled(c, 200).map(nameIn);
    const counts = sheet.others().filter((c) => isCounts(cellsOf(c)));
    const pair = sheet.others().find((c) => new Set(cellsOf(c)).size === 2);
    if (!hasSize && !sheet.has("good") && pair !== undefined && counts.length < 2) {
      const [[usual], [rare]] = [...groupsOf(cellsOf(pair), String)].sort((a, b) => b[1].length - a[1].length);
      throw new Question(
        `${sheet.label}: column ${quote(sheet.nameOf(pair))} has only ${quoted([usual, rare])}. If each row is one unit, which is a pass and which a fail?`,
        { columns: { result: sheet.nameOf(pair) }, results: { [usual]: "pass", [rare]: "fail" } },
      );
    }
    const more =
      hasSize || sheet.has("good")
        ? " List several, if each kind of defect has its own."
        : " A log of stops belongs under stops instead.";
    const { text, reply } = sheet.lacks("bad", "the bad units in each sample", isCounts, more);
    const kinds = counts.map(sheet.nameOf);
    const guess =
      hasSize || sheet.has("good")
        ? { bad: kinds.length === 1 ? kinds[0] : kinds }
        : { inspected: kinds.at(-2), bad: kinds.at(-1) };
    throw new Question(text, kinds.length > 0 ? { columns: guess } : reply);
  }
  if (!hasSize && !(sheet.has("good") && sheet.at.bad!.every((c) => unitsIn(sheet.header[c])[0] === "count")))
    throw sheet.lacks(
      "inspected",
      "the units in each sample",
      isCounts,
      " If it is always the same, add sampleSize: 50 instead.",
    );
  if (isBadNamed(settings) || !sheet.has("bad")) return;
  // "Scrap" and "Rework" may both be bad units. "Defects" beside "Defectives" are not.
  const texts = (c: number): string =>
    sheet
      .filled(c, 200)
      .map(({ text }) => text)
      .join();
  const rivals = candidates("bad", "samples", sheet.header).filter(
    (c) =>
      sheet.others().includes(c) &&
      unitsIn(sheet.header[c])[0] === "count" &&
      !/^defects?$/i.test(sheet.header[c]) &&
      /^[\d,]*[1-9][\d,]*$/.test(texts(c)) &&
      texts(c) !== texts(sheet.column("bad")),
  );
  const headings = [sheet.column("bad"), ...rivals].map(sheet.nameOf);
  if (rivals.length > 0 && !/^bad\b|^total\b/i.test(headings[0]))
    throw new Question(`${sheet.label}: which of ${quoted(headings)} count as bad units?`, {
      columns: { bad: headings },
    });
}

const MISSING: Fault = {
  reason: "it has no count of bad units",
  question: "Does a blank mean zero, or missing?",
  reply: { blanks: "zero" },
  isLikeTheRest: true,
};
export const NOT_WHOLE: Fault = { reason: "its counts are not whole numbers of units" };
export const TOO_MANY: Fault = { reason: "it has more bad units than were inspected" };

const NO_SIZE: Fault = {
  reason: "it does not say how many units there were",
  question: "Is a blank size always the same?",
  reply: { sampleSize: "20" },
};

/** Any two of the units inspected, the good and the bad give the third. A blank is NaN, but for bad units 0. */
function countReaders(
  sheet: Sheet,
  { sampleSize = NaN, badUnit }: RecordSettings,
): Record<"inspected" | "good" | "bad", (row: number) => number> {
  const stated = sheet.numbersIn(sheet.column("inspected"));
  const size = (row: number): number => (isBlank(sheet.text("inspected", row)) ? sampleSize : stated(row));
  const kinds = sheet.at.bad?.map((c) => ({ cells: sheet.cells[c], count: countReader(sheet, c, size, badUnit) }));
  const good = sheet.has("good")
    ? countReader(sheet, sheet.column("good"), size, kinds ? "count" : badUnit)
    : (): number => NaN;
  const bad = (row: number): number =>
    kinds
      ? sum(kinds.map(({ cells, count }) => (isBlank(cells.at(row).text) ? 0 : count(row))))
      : size(row) - good(row);
  return { good, bad, inspected: isByGood(sheet) ? (row): number => good(row) + bad(row) : size };
}

function sampleReader(sheet: Sheet, settings: RecordSettings, doubts: Doubts): (row: Row) => SampleRow {
  checkColumns(sheet, settings);
  const { inspected: inspectedOf, good: goodOf, bad: badOf } = countReaders(sheet, settings);
  const isSizeless = (row: number): boolean =>
    Number.isNaN(inspectedOf(row)) && isBlank(sheet.text(isByGood(sheet) ? "good" : "inspected", row));
  const isUncounted = (row: number): boolean =>
    (sheet.at.bad ?? sheet.at.good!).every((c) => isBlank(sheet.cells[c].at(row).text)) &&
    inspectedOf(row) !== goodOf(row);

  // A form has rows for times at which nothing was made. But if no row is clean, the empty ones may be the clean samples.
  const hasClean = sheet.rows.some((row) => inspectedOf(row) > 0 && (badOf(row) === 0 || inspectedOf(row) >= 200));
  sheet.drop(
    (row) =>
      ((inspectedOf(row) === 0 && !badOf(row)) || (hasClean && isSizeless(row) && isUncounted(row))) &&
      "it holds no units",
  );
  const counted = (bad?: number): number =>
    countOf(sheet.rows, (row) => !isUncounted(row) && (bad === undefined || badOf(row) === bad));
  const areZero = sheet.has("bad") && blanksAreZero(sheet, counted, sheet.rows.filter(isUncounted), settings, doubts);

  const odd =
    sheet.has("defect") || !sheet.has("good")
      ? []
      : sheet.rows.filter((row) => inspectedOf(row) > goodOf(row) + badOf(row));
  if (!isFew(odd.length, sheet.rows.length) && !isBadNamed(settings))
    doubts.ask(
      `${sheet.label}: in row ${sheet.numbers[odd[0]]} and ${odd.length - 1} more, ${quoted([sheet.heading("good"), sheet.heading("bad")])} add up to less than ${quote(sheet.heading("inspected"))}. Which columns hold all the bad units?`,
      { columns: { bad: [sheet.heading("bad")] } },
    );

  return (row) => {
    const { index } = row;
    const [inspected, bad] = [inspectedOf(index), badOf(index)];
    // A further kind of defect need not repeat its sample's size.
    if (isSizeless(index))
      return sampleOf(row, NaN, bad, sheet.text("defect", index) !== "" && bad >= 0 ? undefined : NO_SIZE);
    if (isUncounted(index) && !areZero)
      return sampleOf(row, inspected, NaN, settings.blanks ? { ...MISSING, isChosen: true } : MISSING);
    if (!(bad >= 0 && Number.isInteger(inspected) && inspected > 0 && inspected <= 1e9))
      return sampleOf(row, NaN, NaN, NOT_WHOLE);
    return bad > inspected ? sampleOf(row, inspected, NaN, TOO_MANY) : sampleOf(row, inspected, bad);
  };
}

/** Adds to `samples`. */
export function readSamples(
  sheet: Sheet,
  times: Times,
  settings: RecordSettings,
  doubts: Doubts,
  samples: SampleRow[],
): void {
  const read = isByUnit(sheet) ? unitReader(sheet, settings) : sampleReader(sheet, settings, doubts);
  for (const row of times.rowsOf(sheet)) samples.push(read(row));
}
