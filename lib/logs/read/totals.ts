// Whether a log's rows are samples, or totals of all that was made; and whether the line could make so much.

import { quantile } from "../../core/common/statistics";
import type { Given } from "../history";
import { totalOf } from "../history";
import { grouped } from "../../core/common/error";
import { type Doubts, Question } from "./diagnostics";
import { countOf, medianOf, type SampleRow } from "./rows";

/** The slowest machine's, as far as the file tells. */
export const capacityOf = ({ machines }: Given): number =>
  Math.min(...machines.map(({ productionRate }) => productionRate || Infinity));

/** Units per hour, where the log is whole. */
export function paceOf(samples: readonly SampleRow[]): number {
  const step = Math.min(6, samples.length - 1);
  const paces: number[] = [];
  for (let i = 0; step > 0 && i + step < samples.length; i += step)
    paces.push(totalOf(samples.slice(i, i + step), "inspected") / (samples[i + step].time - samples[i].time));
  return quantile(paces, 0.5);
}

/** A sample has a set size, and is a small part of what is made. */
export function areTotals(samples: readonly SampleRow[], given: Given): boolean {
  const usual = medianOf(samples, "inspected");
  const vary = countOf(samples, ({ inspected }) => inspected === usual) < 0.5 * samples.length;
  const share = paceOf(samples) / capacityOf(given);
  return usual > 1 && (capacityOf(given) === Infinity ? vary && usual >= 100 : share >= (vary ? 0.3 : 0.9));
}

export function checkCapacity(samples: readonly SampleRow[], given: Given, doubts: Doubts): void {
  if (samples.length < 10) return;
  const pace = (totalOf(samples, "inspected") - samples[0].inspected) / (samples.at(-1)!.time - samples[0].time);
  if (pace > 1.1 * capacityOf(given))
    doubts.ofLine.push(
      new Question(
        `${samples[0].sheet.label} has ${grouped(Math.round(pace))} units to the working hour, which is more than the line can make at ${grouped(capacityOf(given))}. Check productionRate and records.workingHours, and that the log is of one line.`,
      ),
    );
}

export function checkPace(pace: number, given: Given, doubts: Doubts): void {
  if (pace < 0.6 * capacityOf(given) && capacityOf(given) < Infinity)
    doubts.warnings.push(
      `The totals come to ${grouped(Math.round(pace))} units an hour, against a productionRate of ${grouped(capacityOf(given))}. If the line stood for the rest of the time, its shifts are more frequent than estimated: check records.workingHours, or add a log of stops.`,
    );
}
