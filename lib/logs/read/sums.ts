// Checks that a reading adds up, whatever the log's form: what a row is, and its hours, units and events against one another.

import { grouped, quote } from "../../core/common/error";
import { groupsOf } from "../../core/common/lists";
import { quantile } from "../../core/common/statistics";
import { type Given, type History, totalOf } from "../history";
import { HOUR } from "./calendar";
import { type Diagnostics, IN_A_NOTEBOOK, Question } from "./diagnostics";
import { countOf, medianOf, type SampleRow, type StopRow } from "./rows";
import type { RecordSettings } from "./settings";

/** The slowest machine's production rate, as far as the file tells. */
export const capacityOf = ({ machines }: Given): number =>
  Math.min(...machines.map(({ productionRate }) => productionRate || Infinity));

const whole = (value: number): string => grouped(Math.round(value));

/** The units per hour that the log shows, over the time in which it has no gap. */
export function productionRateOf(samples: readonly SampleRow[]): number {
  const step = Math.min(6, samples.length - 1);
  const rates: number[] = [];
  for (let i = 0; step > 0 && i + step < samples.length; i += step)
    rates.push(totalOf(samples.slice(i, i + step), "inspected") / (samples[i + step].time - samples[i].time));
  return quantile(rates, 0.5);
}

/** Whether a heading counts the units that were made. "Product sample size" and "Output checked" do not. */
const isHeadedAsMade = (heading: string): boolean =>
  /produc|made|output/i.test(heading) && !/sampl|inspect|check|test|audit/i.test(heading);

/**
 * Whether the rows are totals of all that was made. A sample has a set size, and is a small part of that. Sizes that vary
 * and are a small part could be either, and `busy` is the fraction of the time that inspecting them would stop the line.
 */
export function areTotals(
  samples: readonly SampleRow[],
  given: Given,
  busy: number,
  diagnostics: Diagnostics,
): boolean {
  const [usual, rate, capacity] = [medianOf(samples, "inspected"), productionRateOf(samples), capacityOf(given)];
  const vary = countOf(samples, ({ inspected }) => inspected === usual) < 0.5 * samples.length;
  if (usual <= 1) return false;
  if (capacity === Infinity ? vary && usual >= 100 : rate / capacity >= (vary ? 0.3 : 0.9)) return true;
  if (!vary || capacity === Infinity || samples.length < 10) return false;
  const { label, heading } = samples[0].sheet;
  const question = new Question(
    `${label}: the rows vary in size, and come to ${whole(rate)} units an hour against a productionRate of ${whole(capacity)}. Is each a sample, or a total of all that was made?`,
    [{ rowIs: "sample" }, { rowIs: "total" }],
  );
  if (busy > 0.5 || isHeadedAsMade(heading("inspected"))) diagnostics.ofLine.push(question);
  else if (usual >= 100) diagnostics.warnings.push(`${question.message}. They are taken as samples.`);
  return false;
}

/** Checks that the line could make the logged units, and that inspecting them leaves it time to run. */
export function checkSampledUnits(
  samples: readonly SampleRow[],
  given: Given,
  busy: number,
  diagnostics: Diagnostics,
): void {
  if (samples.length < 10) return;
  const rate = (totalOf(samples, "inspected") - samples[0].inspected) / (samples.at(-1)!.time - samples[0].time);
  const text =
    rate > 1.1 * capacityOf(given)
      ? `has ${whole(rate)} units to the working hour, which is more than the line can make at ${whole(capacityOf(given))}. Check productionRate and records.workingHours, and that the log is of one line.`
      : busy > 0.85 &&
        diagnostics.ofLine.length === 0 &&
        `has so many units that inspecting them would take ${whole(100 * busy)}% of the working hours. Check inspection.time and inspection.stopsLine, and whether records.rowIs should be total.`;
  if (text) diagnostics.ofLine.push(new Question(`${samples[0].sheet.label} ${text}`));
}

/** Checks that totals come to about what the line makes in the running time. */
export function checkTotals(rate: number, given: Given, diagnostics: Diagnostics): void {
  const capacity = capacityOf(given);
  if (capacity === Infinity || rate >= 0.6 * capacity) return;
  const text = `The totals come to ${whole(rate)} units an hour, against a productionRate of ${whole(capacity)}. If the line was stopped for the rest of the time, its shifts are more frequent than estimated: check that rate and records.workingHours, or add a log of stops.`;
  if (rate < 0.2 * capacity) diagnostics.ofLine.push(new Question(text));
  else diagnostics.warnings.push(text);
}

/** Checks that the line ran between its breakdowns. Batches or states of a machine follow one another with no gap. */
export function checkRunsBetween(stops: readonly StopRow[], diagnostics: Diagnostics): void {
  const breakdowns = stops.filter(({ event, end }) => event === "breakdown" && end >= 0);
  for (const own of groupsOf(breakdowns, ({ machine }) => machine).values()) {
    const gaps = own.slice(1).map(({ at }, i) => at - own[i].end);
    const adjoining = gaps.filter(
      (gap, i) => Math.abs(gap) <= Math.min(HOUR / 60, 0.1 * (own[i].end - own[i].at)),
    ).length;
    if (own.length < 10 || adjoining < 0.6 * gaps.length) continue;
    const { sheet, index } = own[0];
    const taken = sheet.has("event") ? ` Is ${quote(sheet.text("event", index))} a breakdown?` : "";
    diagnostics.ofLine.push(
      new Question(
        `${sheet.label}: ${grouped(adjoining)} of ${grouped(own.length)} breakdowns begin as the one before ends, as batches of production do.${taken} Are these rows stops at all? ${IN_A_NOTEBOOK}`,
      ),
    );
    return;
  }
}

/** The hours in which the line was not running, by what kept it. */
export interface Downtime {
  readonly stopped: number;
  readonly inspecting: number;
}

/** The sums of a reading in a few lines, for a person to check against what they know. */
export function describeSums(
  { stops, samples, runningHours, productionRate, hasTimes }: Omit<History, "stops"> & { stops: readonly StopRow[] },
  { stopped, inspecting }: Downtime,
  given: Given,
  { rowIs }: RecordSettings,
): string[] {
  const [units, bad, capacity] = [totalOf(samples, "inspected"), totalOf(samples, "bad"), capacityOf(given)];
  const count = (kind: string): number => countOf(stops, ({ event }) => event === kind);
  const [price, isTotals] = [given.unitCosts?.shipped, productionRate !== undefined || rowIs === "total"];
  return [
    units > 0 && `Rows: each is taken as ${isTotals ? "a total of all that was made" : "a sample"}.`,
    runningHours > 0 &&
      `Hours: ${whole(runningHours)} running + ${whole(stopped)} stopped + ${whole(inspecting)} inspecting = ${whole(runningHours + stopped + inspecting)} working.`,
    units > 0 &&
      hasTimes &&
      runningHours > 0 &&
      `Units: ${whole(units)} logged${capacity < Infinity ? `, of the ${whole(capacity * runningHours)} that the line makes in that running time` : ""}.`,
    bad > 0 &&
      price !== undefined &&
      `Money: the ${whole(bad)} bad units logged would cost ${whole(bad * price)} ${given.currency ?? "$"} if shipped.`,
    count("corrective") > 0 &&
      `Events: ${whole(count("true alarm"))} true alarms, and ${whole(count("corrective"))} corrective restorations.`,
  ].filter((line) => typeof line === "string");
}
