// Plausibility checks on single rows: a stop that lasts years, a date far from all others, or more units than the line
// can make.

import { quantile } from "../../core/common/statistics";
import { grouped, quote } from "../../core/common/error";
import { groupsOf, sum } from "../../core/common/lists";
import { type Given, totalOf } from "../history";
import { DAY, HOUR } from "./calendar";
import { type Diagnostics, IN_A_NOTEBOOK, isFew } from "./diagnostics";
import {
  countOf,
  gapsOf,
  medianOf,
  only,
  rankAt,
  type Row,
  formatRowNumber,
  type SampleRow,
  type StopRow,
} from "./rows";
import { codeOf, type RecordSettings } from "./settings";
import { capacityOf } from "./sums";

/** Whether a stop halts the line. The search after an alarm need not. */
export const halts = ({ event }: StopRow, given: Given): boolean =>
  (event === "false alarm" ? given.falseAlarm : event === "true alarm" ? given.trueAlarm : undefined)?.stopsLine !==
  false;

const isDated = ({ at, fault }: Row): boolean => !fault && !Number.isNaN(at);

/** Marks the rows whose dates are far from all the others. `rows` are in order. */
export function markStrays(rows: Row[]): void {
  const dated = only(rows, isDated);
  const gapBefore = (i: number): number => dated[i].at - dated[i - 1].at;
  const edge = Math.min(Math.floor(dated.length / 3), Math.max(2, Math.floor(dated.length / 100)));
  let far = dated.length >= 20 ? 30 * DAY : Math.max(300 * DAY, 10 * quantile(gapsOf(dated, "at"), 0));
  for (let i = edge + 1; dated.length >= 20 && i < dated.length - edge; i++) far = Math.max(far, 5 * gapBefore(i));
  const early = dated.findLastIndex((_, i) => i > 0 && i <= edge && gapBefore(i) > far);
  const late = dated.findIndex((_, i) => i >= dated.length - edge && gapBefore(i) > far);
  for (const row of [...dated.slice(0, Math.max(0, early)), ...(late < 0 ? [] : dated.slice(late))])
    row.fault = { reason: "its date is far from all the others", cells: ["date", "start", "time"] };
}

/** Alarms can only be set beside samples if all have a time of day, so a few that lack one are better left out. */
export function markDayOnly(rows: readonly Row[]): void {
  const lacking = rows.filter(({ within }) => within);
  if (isFew(lacking.length, rows.length))
    for (const row of lacking) row.fault ??= { reason: "it has no time of day, unlike the rest" };
}

/** Marks the stops that are implausibly long. `stops` already have their working hours. */
export function markLongStops(
  stops: readonly StopRow[],
  samples: SampleRow[],
  given: Given,
  diagnostics: Diagnostics,
): void {
  // Samples, or else breakdowns, show that the line was running.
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
        diagnostics.warnings.push(
          `${stop.sheet.label}: ${formatRowNumber(stop)} lasts ${length}, which is ${Math.round((100 * hours) / all)}% of all the hours of its kind. It was used; check its end.`,
        );
      if (stop.fault) stop.hours = undefined;
    }
  }
}

/** Marks the samples with more units than the line can make. `samples` are in order. */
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

/** Checks that the counts are not a counter that is never reset, which would be taken for ever larger lots. */
export function checkNotCumulative(samples: readonly SampleRow[], diagnostics: Diagnostics): void {
  const rises = samples.filter(
    ({ inspected, bad }, i) => inspected > samples[i - 1]?.inspected && bad >= samples[i - 1].bad,
  ).length;
  if (samples.length >= 12 && rises >= 0.8 * samples.length)
    diagnostics.ask(
      `${samples[0].sheet.label}: the counts rise from row to row, like a counter's. The log needs each row's own units: take the differences. ${IN_A_NOTEBOOK}`,
    );
}

/** Checks that the log is not a list of rejects, in which nearly every unit is bad. */
export function checkNotRejectsOnly(samples: readonly SampleRow[], diagnostics: Diagnostics): void {
  const [bad, inspected] = [totalOf(samples, "bad"), totalOf(samples, "inspected")];
  if (inspected >= 10 && bad >= 0.95 * inspected)
    diagnostics.ask(
      `${samples[0].sheet.label}: ${bad === inspected ? "all" : `${grouped(bad)} of the`} ${grouped(inspected)} units are bad, so this looks like a list of rejects. The log has no count of the units made, which a proportion needs. Count the rejects of each day or shift, and put the units made beside them. ${IN_A_NOTEBOOK}`,
    );
}

/**
 * Checks that the hour meter never falls while the dates go on. If it does, it was reset or is no meter. `rows` are in
 * order.
 */
export function checkMeter(rows: readonly Row[], diagnostics: Diagnostics): void {
  const metered = rows.filter((row) => isDated(row) && row.meter !== undefined);
  const fallen = metered.find(({ at, meter }, i) => at > metered[i - 1]?.at && meter! < metered[i - 1].meter! - 24);
  if (!fallen) return;
  const { sheet } = fallen;
  const role = (["meter", "start", "time"] as const).find(sheet.has)!;
  diagnostics.ask(
    `${sheet.label}: ${quote(sheet.heading(role))} was taken for a meter of running hours, but it falls in ${formatRowNumber(fallen)}. If the meter was set back, choose a period with from and to. Or is it something else?`,
    { columns: { [sheet.kind === "stops" ? "duration" : "sample"]: sheet.heading(role) } },
  );
}

/**
 * Asks what "corrective" means, if the log leaves that open. A maintenance system means the repair of a breakdown, and
 * the paper means the restoration after a shift. Such restorations follow bad samples, and do not far outnumber the true alarms.
 */
export function checkCorrective(
  stops: readonly StopRow[],
  samples: readonly SampleRow[],
  { events }: RecordSettings,
  diagnostics: Diagnostics,
): void {
  const restorations = stops.filter(
    ({ event, sheet, index }) => event === "corrective" && !events.has(codeOf(sheet.text("event", index))),
  );
  if (restorations.length === 0) return;
  const count = (kind: string): number => countOf(stops, ({ event }) => event === kind);
  const [alarms, usual] = [count("true alarm"), medianOf(samples, "bad")];
  const followsBad = ({ at }: StopRow): boolean => samples[rankAt(samples, at) - 1]?.bad > usual;
  const afterBad = countOf(restorations, followsBad);
  const sampled = restorations.filter(({ at }) => at > samples[0]?.at && at < samples.at(-1)!.at);
  const areUnprompted =
    count("breakdown") === 0 && sampled.length >= 10 && countOf(sampled, followsBad) < 0.6 * sampled.length;
  const mostOfOne = Math.max(
    0,
    ...[...groupsOf(restorations, ({ machine }) => machine).values()].map(({ length }) => length),
  );
  const isOpen =
    alarms + count("breakdown") + count("false alarm") === 0 && afterBad < Math.max(3, 0.8 * restorations.length);
  const outnumber = alarms >= 3 && (areUnprompted || (mostOfOne > 3 * alarms && afterBad < 0.6 * restorations.length));
  if (!isOpen && !outnumber) return;
  const code = restorations[0].sheet.text("event", restorations[0].index);
  diagnostics.ask(
    `${restorations[0].sheet.label}${outnumber ? ` has ${grouped(restorations.length)} corrective restorations for ${grouped(alarms)} true alarms` : ""}: is ${quote(code)} in ${formatRowNumber(restorations[0])} the repair of a breakdown, as in maintenance systems, or the corrective restoration after a shift in quality (corrective)?`,
    ["breakdown", "corrective"].map((event) => ({ events: { [code]: event } })),
  );
}
