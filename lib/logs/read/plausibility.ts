// Common sense about single rows: a stop of years, a date far from all others, a count beyond the line's reach.

import { quantile } from "../../core/common/statistics";
import { grouped, quote } from "../../core/common/error";
import { groupsOf, sum } from "../../core/common/lists";
import { type Given, isCure } from "../history";
import { DAY, HOUR } from "./calendar";
import { type Doubts, isFew } from "./diagnostics";
import { gapsOf, medianOf, only, rankAt, type Row, rowWords, type SampleRow, type StopRow } from "./rows";
import { codeOf, type RecordSettings } from "./settings";
import { capacityOf } from "./totals";

export const halts = ({ event }: StopRow, given: Given): boolean =>
  (event === "false alarm" ? given.falseAlarm : event === "true alarm" ? given.trueAlarm : undefined)?.stopsLine !==
  false;

const isDated = ({ at, fault }: Row): boolean => !fault && !Number.isNaN(at);

/** `rows` are in order. */
export function markStrays(rows: Row[]): void {
  const dated = only(rows, isDated);
  const gapBefore = (i: number): number => dated[i].at - dated[i - 1].at;
  const edge = Math.min(Math.floor(dated.length / 3), Math.max(2, Math.floor(dated.length / 100)));
  let far = dated.length >= 20 ? 30 * DAY : Math.max(300 * DAY, 10 * quantile(gapsOf(dated, "at"), 0));
  for (let i = edge + 1; dated.length >= 20 && i < dated.length - edge; i++) far = Math.max(far, 5 * gapBefore(i));
  const early = dated.findLastIndex((_, i) => i > 0 && i <= edge && gapBefore(i) > far);
  const late = dated.findIndex((_, i) => i >= dated.length - edge && gapBefore(i) > far);
  for (const row of [...dated.slice(0, Math.max(0, early)), ...(late < 0 ? [] : dated.slice(late))])
    row.fault = { reason: "its date is far from all the others" };
}

/** Alarms can only be set beside samples if all have a time of day, so a few that lack one are better left out. */
export function markDayOnly(rows: readonly Row[]): void {
  const lacking = rows.filter(({ within }) => within);
  if (isFew(lacking.length, rows.length))
    for (const row of lacking) row.fault ??= { reason: "it has no time of day, unlike the rest" };
}

/** `stops` have their working hours. */
export function markLongStops(stops: readonly StopRow[], samples: SampleRow[], given: Given, doubts: Doubts): void {
  // What shows that the line was running.
  const [signs, needed] = samples.some(isDated)
    ? [samples, 3]
    : [stops.filter(({ event }) => event === "breakdown"), 5];
  const shown = only<Row>(signs, (row) => isDated(row) && !row.within);
  const last = Math.max(stops.findLast(isDated)?.at ?? 0, shown.at(-1)?.at ?? 0);
  for (const [event, alike] of groupsOf(
    stops.filter(({ hours, fault }) => hours && !fault),
    (stop) => stop.event,
  )) {
    const lengths = alike.map(({ hours }) => hours!);
    const [usual, all] = [quantile(lengths, 0.5), sum(lengths)];
    for (const stop of alike) {
      const [hours, days] = [stop.hours!, (stop.end - stop.at) / DAY || stop.hours! / 24];
      const length = days > 3 ? `${grouped(Math.round(days))} days` : `${Math.round(24 * days)} h`;
      const ranMeanwhile = halts(stop, given) && rankAt(shown, stop.end - 1) - rankAt(shown, stop.at) >= needed;
      const isHuge = hours > Math.max(24, 50 * usual) && event !== "other";
      if (days > 180 || (isHuge && stop.end > last + 7 * DAY)) stop.fault = { reason: `it lasts ${length}` };
      else if (hours > Math.max(4, 10 * usual) && ranMeanwhile)
        stop.fault = { reason: `it lasts ${length}, yet the logs show the line running meanwhile` };
      else if (isHuge && hours > all / 4)
        doubts.warnings.push(
          `${stop.sheet.label}: ${rowWords(stop)} lasts ${length}, which is ${Math.round((100 * hours) / all)}% of all the hours of its kind. It was used; check its end.`,
        );
      if (stop.fault) stop.hours = undefined;
    }
  }
}

/** `samples` are in order. */
export function markHugeSamples(samples: readonly SampleRow[], given: Given): void {
  const usual = medianOf(samples, "inspected");
  for (const [i, sample] of samples.entries()) {
    if (!(sample.inspected > 20 * usual) || usual === 0) continue;
    const hours = Math.max(
      sample.within ?? 0,
      (sample.at - samples[i - 1]?.at) / HOUR || 0,
      (samples[i + 1]?.at - sample.at) / HOUR || 0,
    );
    if (sample.inspected > hours * capacityOf(given) && hours > 0)
      Object.assign(sample, {
        bad: NaN,
        fault: sample.fault ?? { reason: "it has more units than the line can make" },
      });
  }
}

/** A counter that is never set back would pass for ever larger lots. */
export function checkNotCumulative(samples: readonly SampleRow[], doubts: Doubts): void {
  const rises = samples.filter(
    ({ inspected, bad }, i) => inspected > samples[i - 1]?.inspected && bad >= samples[i - 1].bad,
  ).length;
  if (samples.length >= 12 && rises >= 0.8 * samples.length)
    doubts.ask(
      `${samples[0].sheet.label}: the counts rise from row to row, like a counter's. The log needs each row's own units: take the differences.`,
    );
}

/** A meter that falls while the dates go on was set back, or is no meter. `rows` are in order. */
export function checkMeter(rows: readonly Row[], doubts: Doubts): void {
  const metered = rows.filter((row) => isDated(row) && row.meter !== undefined);
  const fallen = metered.find(({ at, meter }, i) => at > metered[i - 1]?.at && meter! < metered[i - 1].meter! - 24);
  if (!fallen) return;
  const { sheet } = fallen;
  const role = (["meter", "start", "time"] as const).find(sheet.has)!;
  doubts.ask(
    `${sheet.label}: ${quote(sheet.heading(role))} was taken for a meter of running hours, but it falls in ${rowWords(fallen)}. If the meter was set back, choose a period with from and to. Or is it something else?`,
    { columns: { [sheet.kind === "stops" ? "duration" : "sample"]: sheet.heading(role) } },
  );
}

/** To a maintenance system, corrective work is the repair of a breakdown. To us it is the cure of a shift in quality. */
export function checkCorrective(
  stops: readonly StopRow[],
  samples: readonly SampleRow[],
  { events }: RecordSettings,
  doubts: Doubts,
): void {
  const cures = stops.filter(
    ({ event, sheet, index }) => event === "corrective" && !events.has(codeOf(sheet.text("event", index))),
  );
  if (
    cures.length === 0 ||
    stops.some(
      (stop) =>
        stop.event === "breakdown" || stop.event === "false alarm" || (isCure(stop) && stop.event !== "corrective"),
    )
  )
    return;
  const usual = medianOf(samples, "bad");
  if (cures.filter(({ at }) => samples[rankAt(samples, at) - 1]?.bad > usual).length >= Math.max(3, 0.8 * cures.length))
    return;
  const code = cures[0].sheet.text("event", cures[0].index);
  doubts.ask(
    `${cures[0].sheet.label}: is ${quote(code)} in ${rowWords(cures[0])} the repair of a breakdown, as in maintenance systems, or the cure of a shift in quality (corrective)?`,
    { events: { [code]: "breakdown" } },
  );
}
