// A sample log's rows: how many units each holds, and how many of them were bad.

import { quote } from "../../core/common/error";
import { sum } from "../../core/common/lists";
import { remembered } from "./calendar";
import { blanksAreZero, countReader, isBlank } from "./counts";
import { BLANK, type Diagnostics, IN_A_NOTEBOOK, isFew, Question, quoted } from "./diagnostics";
import { candidates, isSureHeading, unitsIn } from "./headings";
import { countOf, type Row, type SampleRow } from "./rows";
import { type RecordSettings, resultNamed } from "./settings";
import type { Fault, Sheet } from "./sheet";
import type { Times } from "./times";

/** Whether a sheet gives a result in each row, in place of counts. */
export const isByUnit = (sheet: Sheet): boolean =>
  sheet.has("result") && !(sheet.has("bad") && sheet.has("inspected")) && !sheet.has("good");

/** Whether a sheet counts good and bad units, and not their total. */
export const isByGood = ({ has }: Sheet): boolean => !has("inspected") && has("good") && has("bad");
const isBadNamed = ({ of }: RecordSettings): boolean => of.samples.columns.has("bad") || of.both.columns.has("bad");

/** Builds a sample's row. Most samples lack the last three fields, which are left out to save memory. */
function sampleOf(row: Row, inspected: number, bad: number, own?: Fault): SampleRow {
  const { sheet, index, at, time, within, meter, fault = own } = row;
  return within || meter !== undefined || fault
    ? { sheet, index, at, time, inspected, bad, within, meter, fault }
    : { sheet, index, at, time, inspected, bad };
}

function unitReader(sheet: Sheet, settings: RecordSettings): (row: Row) => SampleRow {
  const { sampleSize = 1 } = settings;
  const inspectedOf = sheet.numbersIn(sheet.column("inspected"));
  if (sampleSize > 1 || sheet.rows.some((row) => inspectedOf(row) > 1))
    throw new Question(
      `${sheet.label}: ${quote(sheet.heading("result"))} gives a verdict on a whole sample, and a verdict is no count. The log needs a column with the number of bad units, or a row for each unit.`,
    );
  const resultOf = remembered((code: string): string | Fault => {
    return (
      resultNamed(code, settings) ?? {
        reason: `the result ${quote(code)} is neither pass nor fail`,
        question: "Which is each?",
        reply: { results: { [code]: BLANK } },
      }
    );
  });
  return (row) => {
    const result = resultOf(sheet.text("result", row.index));
    return typeof result === "string" ? sampleOf(row, 1, Number(result === "fail")) : sampleOf(row, 1, NaN, result);
  };
}

function checkColumns(sheet: Sheet, settings: RecordSettings, diagnostics: Diagnostics): void {
  const hasSize = sheet.has("inspected") || settings.sampleSize !== undefined;
  if (!sheet.has("bad") && !(sheet.has("good") && hasSize)) {
    if (hasSize || sheet.has("good"))
      throw sheet.lacks(["bad"], "the bad units in each sample", " List several, if each kind of defect has its own.");
    throw sheet.lacks(
      ["inspected", "bad"],
      "the bad units in each sample",
      " If each row is one unit, name its column as result instead. A row for each reject also needs the units made. A log of stops belongs under stops.",
    );
  }
  if (!hasSize && !(sheet.has("good") && sheet.at.bad!.every((c) => unitsIn(sheet.header[c])[0] === "count")))
    throw sheet.lacks(
      ["inspected"],
      "the units in each sample",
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
  if (rivals.length === 0 || /^bad\b|^total\b/i.test(headings[0])) return;
  const reply = { columns: { bad: headings } };
  if (!isSureHeading("bad", headings[0]))
    throw new Question(`${sheet.label}: which of ${quoted(headings)} count as bad units?`, [
      reply,
      { columns: { bad: headings[0] } },
    ]);
  diagnostics.warn(
    `${sheet.label}: only ${quote(headings[0])} is counted as bad units. Are ${quoted(headings.slice(1))} bad too?`,
    reply,
  );
}

const MISSING: Fault = {
  reason: "it has no count of bad units",
  question: "Does a blank mean zero, or missing?",
  reply: { blanks: "zero" },
  otherReply: { blanks: "missing" },
  isLikeTheRest: true,
};
/** The fault of a row whose counts are not whole numbers. */
export const NOT_WHOLE: Fault = {
  reason: "its counts are not whole numbers of units",
  cells: ["inspected", "good", "bad"],
};
/** The fault of a row with more nonconforming units than inspected ones. */
export const TOO_MANY: Fault = { reason: "it has more bad units than were inspected", cells: ["inspected", "bad"] };

const NO_SIZE: Fault = {
  reason: "it does not say how many units there were",
  question: "Is a blank size always the same?",
  reply: { sampleSize: BLANK },
};
const NO_GOOD: Fault = {
  reason: "it has bad units and no good ones",
  question: `Are a sample's counts in separate rows? ${IN_A_NOTEBOOK}`,
};

/** The fault of a row that books scrap with nothing made. Where the rows have only their day, it says how to add them up. */
function scrapAlone(sheet: Sheet): Fault {
  const [day, ...clock] = (["date", "time"] as const).filter(sheet.has);
  const isDaily = day && clock.length === 0 && sheet.filled(sheet.column(day), 50).every(({ text }) => !/:/.test(text));
  const [size, bad] = [sheet.heading("inspected"), sheet.heading("bad")];
  const names = JSON.stringify({ [`${size}_sum`]: "inspected", [`${bad}_sum`]: "bad" });
  const table = `readTable(${JSON.stringify(sheet.file)}${sheet.name ? `, { sheet: ${JSON.stringify(sheet.name)} }` : ""})`;
  const cell = `toDataFrame(await ${table}).groupby(${JSON.stringify(sheet.heading(day))}).sum().rename(${names})`;
  const steps =
    isDaily && sheet.at.bad?.length === 1
      ? `Add up each day's rows in a notebook with \`${cell}\`, and pass that dataframe to estimate as records.samples; see docs/records.md.`
      : `Add up each day's rows first. ${IN_A_NOTEBOOK}`;
  return {
    reason: "it has bad units and none made",
    cells: ["inspected", "bad"],
    question: `Is scrap booked in rows of its own? ${steps}`,
    isLikeUnread: true,
  };
}

/**
 * Gives readers of the units inspected, conforming and nonconforming, any two of which give the third. A blank is NaN,
 * or 0 for nonconforming units.
 */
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

function sampleReader(sheet: Sheet, settings: RecordSettings, diagnostics: Diagnostics): (row: Row) => SampleRow {
  checkColumns(sheet, settings, diagnostics);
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
  const areZero =
    sheet.has("bad") && blanksAreZero(sheet, counted, sheet.rows.filter(isUncounted), settings, diagnostics);

  const odd =
    sheet.has("defect") || !sheet.has("good")
      ? []
      : sheet.rows.filter((row) => inspectedOf(row) > goodOf(row) + badOf(row));
  if (!isFew(odd.length, sheet.rows.length) && !isBadNamed(settings))
    diagnostics.ask(
      `${sheet.label}: in row ${sheet.numbers[odd[0]]} and ${odd.length - 1} more, ${quoted([sheet.heading("good"), sheet.heading("bad")])} add up to less than ${quote(sheet.heading("inspected"))}. Which columns hold all the bad units?`,
      { columns: { bad: [sheet.heading("bad")] } },
    );

  const noneMade = scrapAlone(sheet);
  return (row) => {
    const { index } = row;
    const [inspected, bad] = [inspectedOf(index), badOf(index)];
    // A further kind of defect need not repeat its sample's size.
    if (isSizeless(index))
      return sampleOf(
        row,
        NaN,
        bad,
        sheet.text("defect", index) !== "" && bad >= 0 ? undefined : isByGood(sheet) ? NO_GOOD : NO_SIZE,
      );
    if (isUncounted(index) && !areZero)
      return sampleOf(row, inspected, NaN, settings.blanks ? { ...MISSING, isChosen: true } : MISSING);
    if (inspected === 0 && bad > 0) return sampleOf(row, NaN, bad, noneMade);
    if (!(bad >= 0 && Number.isInteger(inspected) && inspected > 0 && inspected <= 1e9))
      return sampleOf(row, NaN, NaN, NOT_WHOLE);
    return bad > inspected ? sampleOf(row, inspected, NaN, TOO_MANY) : sampleOf(row, inspected, bad);
  };
}

/** Reads a sheet's rows, and adds them to `samples`. */
export function readSamples(
  sheet: Sheet,
  times: Times,
  settings: RecordSettings,
  diagnostics: Diagnostics,
  samples: SampleRow[],
): void {
  const read = isByUnit(sheet) ? unitReader(sheet, settings) : sampleReader(sheet, settings, diagnostics);
  for (const row of times.rowsOf(sheet)) samples.push(read(row));
}
