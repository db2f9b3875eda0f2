// Whether the rows that cannot be used may be left out. They may if they are few, and like the rest.

import { nameIn } from "../../files/formats/table";
import { groupsOf, sum } from "../../core/common/lists";
import { totalOf } from "../history";
import { grouped, quote } from "../../core/common/error";
import { BLANK, type Diagnostics, IN_A_NOTEBOOK, isFew, type Reply } from "./diagnostics";
import { type Row, formatRowNumber, type SampleRow, type StopRow, without } from "./rows";
import type { RecordSettings } from "./settings";

/** Whether the estimates would be much the same with the `lost` rows as they are with only the `kept`. */
type IsHarmless<T> = (lost: readonly T[], kept: readonly T[]) => boolean;

/** What the rows hold that the estimates rest on most: their bad units, or their stopped hours. */
const weightOf = (rows: readonly Row[]): number =>
  sum(rows.map((row: Partial<SampleRow & StopRow>) => (row.event === "other" ? 0 : row.bad || row.hours || 0)));

/** Whether leaving out some samples can hardly change the estimates. */
export const ofSamples: IsHarmless<SampleRow> = (lost, kept) => {
  const totals = (rows: readonly SampleRow[]): number[] => [totalOf(rows, "bad"), totalOf(rows, "inspected")];
  const [[bad, inspected], [lostBad, lostUnits]] = [kept, lost.filter((row) => row.bad >= 0 && row.inspected > 0)].map(
    totals,
  );
  // A count that cannot be read, such as ">5", is most likely that of a bad sample.
  const unread = lost.filter(
    ({ bad, fault }) => fault!.isLikeUnread || (Number.isNaN(bad) && !fault!.isLikeTheRest),
  ).length;
  const withNoSize = weightOf(lost.filter(({ inspected }) => Number.isNaN(inspected)));
  return (
    isFew(lost.length, lost.length + kept.length) &&
    withNoSize <= Math.max(bad, 2) &&
    (unread <= 1 || isFew(unread, unread + kept.filter((row) => row.bad > 0).length)) &&
    Math.abs(((bad + lostBad) * inspected) / (inspected + lostUnits) - bad) <= Math.max(2, 0.05 * bad)
  );
};

/** Whether leaving out some stops can hardly change the estimates. */
export const ofStops: IsHarmless<StopRow> = (lost, kept) => {
  const hoursOf = (rows: readonly StopRow[]): number => sum(rows.map(({ hours = 0 }) => hours));
  const kinds = groupsOf(kept, ({ event }) => event);
  return (
    isFew(lost.length, lost.length + kept.length) &&
    [...groupsOf(lost, ({ event }) => event)].every(([event, rows]) => {
      // A code that is not known may be that of the rarest kind of stop.
      const peers = event
        ? (kinds.get(event) ?? [])
        : [...kinds.values()].reduce((a, b) => (b.length < a.length ? b : a), [...kept]);
      // An end that cannot be read is most likely that of a long stop.
      const unread = rows.filter(({ fault }) => fault!.isTolerable).length;
      return (
        event === "other" ||
        ((isFew(rows.length, rows.length + peers.length) || (!event && rows.length <= 2)) &&
          unread <= 2 &&
          hoursOf(rows) <= Math.max(0.1 * hoursOf(peers), (3 * hoursOf(peers)) / peers.length || 0))
      );
    })
  );
};

function cellsAtFault({ sheet, index, fault }: Row): string {
  const columns = (fault!.cells ?? []).flatMap((role) => sheet.at[role] ?? []);
  const texts = columns.map((c) => `${sheet.nameOf(c)} is ${quote(nameIn(sheet.cells[c].at(index)))}`);
  return texts.length > 0 ? ` (${texts.join(", ")})` : "";
}

/** Says how much of all the bad units, or of the stopped time, some rows hold. */
function describeHeld(lost: readonly Row[], kept: readonly Row[]): string {
  if (lost[0].sheet.kind === "stops") return "most of the stopped time";
  const [held, all] = [weightOf(lost), weightOf(lost) + weightOf(kept)];
  return held === all ? `all ${grouped(all)} bad units` : `most of the bad units, ${grouped(held)} of ${grouped(all)}`;
}

function mergedReply(replies: readonly Reply[]): Reply {
  const [[key, value]] = Object.entries(replies[0]);
  if (typeof value !== "object") return { [key]: value };
  // Where the codes are too many to list, "*" lets one answer end the question.
  const rest = key === "events" && replies.length > 40 && { "*": BLANK };
  return { [key]: Object.assign({}, ...replies.slice(0, 40).map((reply) => reply[key]), rest) };
}

/** The rows without a fault. The others are left out with a warning, or with a question if that could change the plan. */
export function usable<T extends Row>(
  rows: T[],
  isHarmless: IsHarmless<T>,
  settings: RecordSettings,
  diagnostics: Diagnostics,
): T[] {
  if (!rows.some(({ fault }) => fault)) return rows;
  const kept = rows.filter(({ fault }) => !fault);
  const lost = rows.filter(({ fault }) => fault && !fault.isChosen);
  // Rows that a selection may leave out are no loss. The others may not be skipped if they hold most of what is counted.
  const holdsMost = weightOf(lost.filter(({ fault }) => !fault!.reply?.where)) > Math.max(weightOf(kept), 2);
  const mayLose = (settings.unusableRows && !holdsMost) || lost.length === 0 || isHarmless(lost, kept);
  // Faults that differ only in a quoted code make one question.
  const kinds = [...groupsOf(lost, ({ fault }) => fault!.reason.replace(/".*"|\d[\d,.]*/g, "")).values()];
  const harmful = mayLose ? [] : kinds.filter((alike) => !isHarmless(alike, kept));
  for (const alike of kinds) {
    const reasons = [...groupsOf(alike, ({ fault }) => fault!.reason).values()].sort((a, b) => b.length - a.length);
    const parts = reasons.slice(0, 6).map((same) => {
      const first = same.reduce((a, b) => (b.sheet === a.sheet && b.index < a.index ? b : a));
      const where = `${first.sheet === alike[0].sheet ? "" : `${first.sheet.label}, `}${formatRowNumber(first)}`;
      return `${same.length > 1 ? `${grouped(same.length)} rows from ${where} on` : where}: ${first.fault!.reason}${cellsAtFault(first)}`;
    });
    const text = `${alike[0].sheet.label}: ${parts.join("; ")}${reasons.length > 6 ? `; and ${reasons.length - 6} more like these` : ""}.`;
    const { question, reply, otherReply, isTolerable } = alike[0].fault!;
    if (mayLose || (harmful.length > 0 && !harmful.includes(alike)))
      diagnostics.warnings.push(`${text} ${isTolerable ? "Taken as a stop of no known length" : "Left out"}.`);
    else if (reply)
      diagnostics.ask(`${text} ${question ?? "Are they to be used?"}`, [
        mergedReply(reasons.map(([{ fault }]) => fault!.reply!)),
        ...(otherReply ? [otherReply] : []),
      ]);
    else if (kept.length === 0)
      diagnostics.ask(
        `${text} No row is left. Is each column taken for the right thing? \`sampling-plan logs\` shows that, and records.columns changes it. ${IN_A_NOTEBOOK}`,
      );
    else if (holdsMost)
      diagnostics.ask(
        `${text} The rows that cannot be used hold ${describeHeld(lost, kept)}, so they cannot be skipped. ${question ?? `Can you mend them? ${IN_A_NOTEBOOK}`}`,
      );
    else
      diagnostics.ask(
        `${text} Leaving that out could change the plan. ${question ? `${question} Or` : "Can you mend it, or"} should it be skipped all the same?`,
        { unusableRows: "skip" },
      );
  }
  return without(rows, ({ fault }) => !fault?.isTolerable && fault?.reason);
}
