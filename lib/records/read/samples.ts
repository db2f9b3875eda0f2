// A sample log's rows: how many units each holds, and how many of them were bad.

import { nameIn } from "../../files/table";
import { quote } from "../../scenario/error";
import { sum } from "../../scenario/sum";
import { remembered } from "./calendar";
import { blanksAreZero, countReader, isBlank } from "./counts";
import { type Doubts, isFew, Question, quoted } from "./doubts";
import { candidates, unitsIn } from "./headings";
import { isNumber } from "./open";
import { groupsOf, type Row, type SampleRow } from "./rows";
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

// Every sample is made here, with its fields in one order, since a million of them must be small.
const sampleOf = (
  { sheet, index, at, within, meter, fault, time }: Row,
  inspected: number,
  bad: number,
  own?: Fault,
): SampleRow => ({
  sheet,
  index,
  at,
  within,
  meter,
  fault: fault ?? own,
  time,
  inspected,
  bad,
  parts: 1,
});

function readUnits(sheet: Sheet, times: Times, { results, sampleSize = 1 }: RecordSettings): SampleRow[] {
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
  return Array.from(times.rowsOf(sheet), (row) => {
    const result = resultOf(sheet.text("result", row.index));
    return typeof result === "string" ? sampleOf(row, 1, Number(result === "fail")) : sampleOf(row, 1, NaN, result);
  });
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
  if (settings.of.samples.columns.has("bad") || settings.of.both.columns.has("bad") || !sheet.has("bad")) return;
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
  reason: "it has no count of bad units, while other rows do",
  question: "Does a blank mean zero, or missing?",
  reply: { blanks: "zero" },
  isLikeTheRest: true,
};
export const NOT_WHOLE: Fault = { reason: "its counts are not whole numbers of units" };
export const TOO_MANY: Fault = { reason: "it has more bad units than were inspected" };

function readCounts(sheet: Sheet, times: Times, settings: RecordSettings, doubts: Doubts): SampleRow[] {
  checkColumns(sheet, settings);
  const { bad: badColumns = [], good: [goodColumn] = [] } = sheet.at;
  const isEmpty = (row: number, columns: readonly number[] = []): boolean =>
    columns.every((c) => isBlank(sheet.cells[c][row].text));
  const statedOf = sheet.numbersIn(sheet.column("inspected"));
  const inspectedOf = (row: number): number => (sheet.has("inspected") ? statedOf(row) : (settings.sampleSize ?? NaN));
  const kindsOf = badColumns.map((c) => countReader(sheet, c, inspectedOf, settings.badUnit));
  const isBySize = sheet.has("inspected") || !sheet.has("good") || !sheet.has("bad");
  const goodOf = sheet.has("good")
    ? countReader(sheet, goodColumn, inspectedOf, sheet.has("bad") ? "count" : settings.badUnit)
    : undefined;
  // Beside a kind that was counted, a blank kind is none.
  const badOf = (row: number): number =>
    badColumns.length === 0
      ? inspectedOf(row) - goodOf!(row)
      : sum(kindsOf.map((countOf, k) => (isEmpty(row, [badColumns[k]]) ? 0 : countOf(row))));

  sheet.drop(
    (row) =>
      !(badOf(row) > 0) &&
      (isBySize
        ? sheet.has("inspected") && (isEmpty(row, sheet.at.inspected) || inspectedOf(row) === 0)
        : isEmpty(row, sheet.at.good) || goodOf!(row) === 0) &&
      (badOf(row) === 0 || isEmpty(row, sheet.at.good)) &&
      "it holds no units",
  );
  const isUncounted = (row: number): boolean =>
    badColumns.length > 0 && isEmpty(row, badColumns) && !(sheet.has("good") && inspectedOf(row) === goodOf!(row));
  const areZero = blanksAreZero(
    sheet,
    sheet.rows.filter((row) => !isUncounted(row)).map(badOf),
    sheet.rows.filter(isUncounted),
    settings,
    doubts,
  );

  const odd =
    sheet.has("inspected") && goodOf && sheet.has("bad") && !sheet.has("defect")
      ? sheet.rows.filter((row) => inspectedOf(row) > goodOf(row) + badOf(row))
      : [];
  if (
    !isFew(odd.length, sheet.rows.length) &&
    ![settings.of.both, settings.of.samples].some(({ columns }) => columns.has("bad"))
  )
    doubts.ask(
      `${sheet.label}: in row ${sheet.numbers[odd[0]]} and ${odd.length - 1} more, ${quoted([sheet.heading("good"), sheet.heading("bad")])} add up to less than ${quote(sheet.heading("inspected"))}. Which columns hold all the bad units?`,
      { columns: { bad: [sheet.heading("bad")] } },
    );

  return Array.from(times.rowsOf(sheet), (row) => {
    const { index } = row;
    const bad = badOf(index);
    const inspected = isBySize ? inspectedOf(index) : goodOf!(index) + bad;
    if (isUncounted(index) && !areZero)
      return sampleOf(row, inspected, NaN, settings.blanks ? { ...MISSING, isChosen: true } : MISSING);
    // A further kind of defect need not repeat its sample's size.
    const isFurther =
      sheet.text("defect", index) !== "" &&
      isEmpty(index, isBySize ? sheet.at.inspected : sheet.at.good) &&
      Number.isNaN(inspected);
    if (!(bad >= 0 && (isFurther || (Number.isInteger(inspected) && inspected > 0 && inspected <= 1e9))))
      return sampleOf(row, NaN, NaN, NOT_WHOLE);
    return bad > inspected ? sampleOf(row, inspected, NaN, TOO_MANY) : sampleOf(row, inspected, bad);
  });
}

export const readSamples = (sheet: Sheet, times: Times, settings: RecordSettings, doubts: Doubts): SampleRow[] =>
  isByUnit(sheet) ? readUnits(sheet, times, settings) : readCounts(sheet, times, settings, doubts);
