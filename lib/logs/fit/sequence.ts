// The two logs as one sequence: each alarm with the sample that raised it, and what each search found.

import type { Plan } from "../../core/scenario/types";
import { type History, periodOf, type Stop } from "../history";
import { median } from "../../core/common/lists";
import type { LineEvent, RestorationEvent, SampleEvent } from "./shift-likelihood";

/** Whether a stop is a corrective or a preventive restoration. */
export const isRestoration = ({ event }: Stop): boolean => event === "corrective" || event === "preventive";

/**
 * Adds the restorations that a true alarm implies, since its search covers every machine. A machine with no row had not
 * shifted if another had; otherwise its state is unknown.
 */
export function withUnloggedRestorations(events: readonly LineEvent[], machineCount: number): LineEvent[] {
  const all: LineEvent[] = [];
  /** The restorations since a true alarm. */
  let restorations: RestorationEvent[] | undefined;
  for (const [i, event] of events.entries()) {
    all.push(event);
    if ("machine" in event) restorations?.push(event);
    else restorations = event.alarm === "true" ? [] : undefined;
    const next = events[i + 1];
    if (!restorations || (next && "machine" in next && restorations.every(({ machine }) => machine !== next.machine)))
      continue;
    const corrective = restorations.some((each) => each.corrective) ? false : undefined;
    for (let machine = 0; machine < machineCount; machine++)
      if (restorations.every((each) => each.machine !== machine)) all.push({ time: event.time, machine, corrective });
    restorations = undefined;
  }
  return all;
}

/**
 * The logs as one sequence of events. It starts at the first restoration or false alarm, since nothing is known of the
 * line's state before.
 */
export function sequenceOf({ stops, samples }: History, machineCount: number): LineEvent[] {
  const logged: LineEvent[] = [];
  /** The restorations since the last sample, and whether a true alarm came before them. */
  let [restored, alarmed] = [new Map<number, RestorationEvent>(), false];
  function close(): void {
    logged.push(...restored.values());
    alarmed = false;
    if (restored.size > 0) restored = new Map();
  }
  let next = 0;
  function takeSamples(until: number, inclusive: boolean): void {
    for (
      ;
      next < samples.length && (samples[next].time < until || (inclusive && samples[next].time === until));
      next++
    ) {
      close();
      logged.push(samples[next]);
    }
  }
  const [from, to] = periodOf(samples);
  for (const stop of stops.filter(({ time }) => time >= from && time <= to)) {
    const { time, event, machine } = stop;
    if (isRestoration(stop)) {
      takeSamples(time, false);
      const before = restored.get(machine!);
      if (before && before.time < time) close();
      restored.set(machine!, {
        time,
        machine: machine!,
        corrective: event === "corrective" || (before?.time === time && before.corrective === true),
      });
    } else if (event === "false alarm" || event === "true alarm") {
      takeSamples(time, true);
      if (alarmed) continue;
      close();
      const [last, alarm] = [logged.at(-1), event === "true alarm" ? "true" : "false"] as const;
      // An alarm that no sample raised still shows the line's state at its own time.
      if (last && !("machine" in last) && last.alarm !== "true" && (!last.alarm || last.time === time))
        logged[logged.length - 1] = { ...last, alarm };
      else logged.push({ time, inspected: 0, bad: 0, alarm });
      alarmed = alarm === "true";
    }
  }
  takeSamples(Infinity, true);
  close();
  const events = withUnloggedRestorations(logged, machineCount);
  const start = events.findIndex((event) => "machine" in event || event.alarm === "false");
  if (start < 0) return [];
  // What the first restorations found belongs to a time that the logs do not cover.
  for (let i = start; events[i]?.time === events[start].time; i++)
    if ("machine" in events[i]) events[i] = { ...events[i], corrective: false };
  events.splice(0, start);
  return events;
}

const isSample = (event?: LineEvent): event is SampleEvent => !!event && !("machine" in event) && event.inspected > 0;

/**
 * Adds the false alarms that were not logged. Many plants log no search that found nothing. Taking such a sample for
 * one that was let pass would bias the fit badly, so where faults are found after bad samples, a sample as bad as those
 * that led to no restoration counts as a false alarm.
 */
export function withUnloggedAlarms(events: readonly LineEvent[]): { events: readonly LineEvent[]; warnings: string[] } {
  if (events.some((event) => "alarm" in event && event.alarm === "false")) return { events, warnings: [] };
  function foundFault(i: number): boolean {
    for (let j = i + 1; j < events.length && "machine" in events[j]; j++)
      if ((events[j] as RestorationEvent).corrective) return true;
    return false;
  }
  const logged = events.filter((event): event is SampleEvent => isSample(event) && event.alarm === "true");
  const causes =
    logged.length > 0 ? logged : events.filter((event, i): event is SampleEvent => isSample(event) && foundFault(i));
  const bad = causes.filter((sample) => sample.bad > 0);
  if (bad.length < 0.9 * causes.length) {
    const warning =
      "The stop log has no false alarms, and its faults do not always follow a bad sample. If searches that found nothing went unlogged, the shifted proportions are too low.";
    return { events, warnings: [warning] };
  }
  const fewest = new Map<number, number>();
  for (const sample of bad)
    fewest.set(sample.inspected, Math.min(sample.bad, fewest.get(sample.inspected) ?? Infinity));
  let count = 0;
  const marked = events.map((event, i): LineEvent => {
    if (!isSample(event) || event.alarm || !(event.bad >= fewest.get(event.inspected)!)) return event;
    if (foundFault(i)) return { ...event, alarm: "true" };
    count++;
    return { ...event, alarm: "false" };
  });
  const taken = `The stop log has no false alarms. ${count} samples were as bad as one that led to a restoration, and led to none; they are taken as false alarms.`;
  return { events: marked, warnings: count > 0 ? [taken] : [] };
}

const toTheSecond = (hours: number): number => Math.round(hours * 3600) / 3600;

/**
 * The plan that the latest events show: the usual sample size and interval, the acceptance number that best separates
 * alarms from passes, and any regular schedule.
 */
export function planInUse(all: readonly LineEvent[]): Plan | undefined {
  const events = all.slice(-50_000);
  const samples = events.filter(isSample);
  const gaps = events.flatMap((event, i) =>
    isSample(event) && i > 0 && event.time > events[i - 1].time ? event.time - events[i - 1].time : [],
  );
  if (gaps.length === 0 || !samples.some(({ alarm }) => alarm)) return undefined;
  const sampleSize = median(samples.map(({ inspected }) => inspected));
  // Raising r past a count is right for each sample with that count that passed, and wrong for each that alarmed.
  const gains = new Map<number, number>();
  for (const { bad, alarm } of samples)
    if (bad > 0 && bad < sampleSize) gains.set(bad, (gains.get(bad) ?? 0) + (alarm ? -1 : 1));
  let [acceptanceNumber, gain, best] = [0, 0, 0];
  for (const [bad, more] of [...gains].sort(([a], [b]) => a - b))
    if ((gain += more) > best) [acceptanceNumber, best] = [bad, gain];

  const ages: number[] = [];
  let [restoredAt, sampled, alarmed] = [events[0].time, false, false];
  for (const event of events) {
    if (!("machine" in event)) [sampled, alarmed] = [true, alarmed || event.alarm === "true"];
    else {
      if (sampled && !alarmed) ages.push(event.time - restoredAt);
      [restoredAt, sampled, alarmed] = [event.time, false, false];
    }
  }
  const usual = median(ages);
  const isRegular =
    ages.length >= 3 && ages.filter((age) => Math.abs(age / usual - 1) < 0.1).length >= 0.75 * ages.length;
  const interval = toTheSecond(median(gaps));
  return interval > 0
    ? { sampleSize, acceptanceNumber, interval, ...(isRegular && { restoreEvery: toTheSecond(usual) }) }
    : undefined;
}
