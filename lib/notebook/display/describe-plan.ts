// A plan in words and in symbols. The best interval usually lies on a limit, so it is rounded to a side that works.

import { type Evaluation, PRICED_ON } from "../../core/model/evaluate";
import { inspects, isRoutine, samplesBefore, withInterval } from "../../core/scenario/plan";
import type { Limits, Plan } from "../../core/scenario/types";
import { brief, counted, fixed, listed } from "./format";
import { alarmsOnCount, decidedTexts, firstSamples, pricedInstead, stated, unreadIn } from "./stated-plan";

function atInterval(priced: Evaluation, interval: number): Plan {
  const scenario = PRICED_ON.get(priced)?.line.scenario;
  return scenario ? withInterval(priced.plan, interval, scenario) : { ...priced.plan, interval };
}

const samplesIn = ({ restoreEvery, interval }: Plan): number => samplesBefore(restoreEvery, interval);

/** Whether the plan is as good at another interval. `limits` replaces some of those that it was priced under. */
function worksAt(priced: Evaluation, limits?: Limits): ((interval: number) => boolean) | undefined {
  const line = PRICED_ON.get(priced)?.line;
  if (priced.feasible && !line) return undefined;
  return (interval) => {
    const plan = atInterval(priced, interval);
    if (samplesIn(plan) !== samplesIn(priced.plan)) return false;
    return !priced.feasible || !line || !!pricedInstead(priced, plan, limits);
  };
}

/**
 * Rounds `hours` to the coarsest grain at which the plan still works. A grain is a number of steps per hour, such as 60
 * for minutes.
 */
function roundedTo(
  hours: number,
  grains: readonly number[],
  works?: (hours: number) => boolean,
): [count: number, grain: number] | undefined {
  for (const grain of grains) {
    const nearest = Math.round(hours * grain);
    // With no line to try it on, as after a trip through JSON, only a value that needs no rounding is safe.
    if (!works && Math.abs(nearest / grain - hours) <= 1e-14 * hours) return [nearest, grain];
    const count = [nearest, nearest + Math.sign(hours * grain - nearest)].find(
      (each) => each > 0 && works?.(each / grain),
    );
    if (count) return [count, grain];
  }
  return undefined;
}

/** Formats the interval in hours, to four digits or as many more as keep the plan feasible. */
export function intervalDecimals(given: Evaluation, limits?: Limits): string {
  const priced = stated(given, limits);
  const hours = priced.plan.interval;
  const first = Math.max(0, 3 - Math.floor(Math.log10(hours)));
  const grains = Array.from({ length: 10 }, (_, i) => 10 ** (first + i));
  const [count, grain] = roundedTo(hours, grains, worksAt(priced, limits)) ?? [hours, 1];
  return String(count / grain);
}

const tidy = (hours: number): string => String(Number(hours.toPrecision(13)));

/** Formats T to match the interval that `intervalDecimals` gives. */
export function scheduleDecimals(priced: Evaluation): string | undefined {
  const { restoreEvery } = atInterval(stated(priced), Number(intervalDecimals(priced)));
  return restoreEvery === undefined ? undefined : tidy(restoreEvery);
}

/** The interval rounded to the minute or the second, if the plan stays feasible. */
function clockInterval(priced: Evaluation, limits?: Limits): number {
  const hours = priced.plan.interval;
  const grains = [
    ...(hours >= 100 ? [1] : []),
    ...(hours >= 1 / 6 ? [60] : []),
    ...(hours >= 1 / 180 ? [3600] : [36_000, 360_000]),
  ];
  const [count, grain] = roundedTo(hours, grains, worksAt(priced, limits)) ?? [
    Number(intervalDecimals(priced, limits)),
    1,
  ];
  return count / grain;
}

/** Formats hours as "1 h 5 min", with nothing rounded away. */
function formatClock(hours: number): string {
  const grain = hours < 1 / 180 ? 100 : 1;
  const seconds = Math.round(hours * 3600 * grain) / grain;
  if (Math.abs(seconds / 3600 - hours) > 1e-13 * hours) return `${tidy(hours)} h`;
  const parts = { h: Math.floor(seconds / 3600), min: Math.floor(seconds / 60) % 60, s: seconds % 60 };
  return Object.entries(parts)
    .flatMap(([unit, amount]) => (amount > 0 ? `${brief(amount)} ${unit}` : []))
    .join(" ");
}

/** The interval and any schedule, as they are to be followed. */
export function planTimes(given: Evaluation, limits?: Limits): { interval: string; schedule?: string } {
  const priced = stated(given, limits);
  const { interval, restoreEvery } = atInterval(priced, clockInterval(priced, limits));
  return { interval: formatClock(interval), schedule: restoreEvery ? formatClock(restoreEvery) : undefined };
}

/** A plan as an instruction in words, with times that suit a clock. */
export function describePlan(given: Evaluation, limits?: Limits): string {
  const priced = stated(given, limits);
  const { sampleSize, acceptanceNumber } = priced.plan;
  const { interval, schedule: time } = planTimes(priced, limits);
  // A time that follows the rounded interval may differ from the T in the plan's symbols.
  const { restoreEvery = 0 } = atInterval(priced, clockInterval(priced, limits));
  const count = Math.abs(restoreEvery - Number(scheduleDecimals(priced))) > 1 / 120 && samplesIn(priced.plan) + 1;
  const schedule = time
    ? `; restore every machine once the line has run ${count ? `${fixed(count, 0)} such intervals` : time} since the last restoration`
    : "";
  const settings = decidedTexts(priced, limits).map(([name, value]) => `${name} to ${value}`);
  const rest = schedule + (settings.length > 0 ? `; set ${listed(settings)}` : "");
  if (!inspects(priced.plan)) return `do not inspect${rest}`;
  if (isRoutine(priced.plan)) return `check every machine every ${interval}, and take no samples${schedule}`;
  const stops = PRICED_ON.get(priced)?.line.scenario.falseAlarm.stopsLine !== false;
  const badUnits = acceptanceNumber === 0 ? "any bad unit" : `${fixed(acceptanceNumber + 1, 0)} or more bad units`;
  const alarm = alarmsOnCount(priced) ? badUnits : "an alarm";
  const ages = firstSamples(priced, 3)?.map((age) => Number(age.toPrecision(4)));
  const times = ages
    ? `at ${ages.join(", ")} running hours after a restoration, and so on by the formula for spacing`
    : `every ${interval}`;
  return `inspect ${counted(sampleSize, "unit")} ${times}; ${stops ? "stop the line" : "look for the cause"} on ${alarm}${rest}`;
}

/** A plan in the paper's symbols, such as "N = 5, r = 1, h = 0.428 h". */
export function planSymbols(priced: Evaluation): string {
  const { sampleSize, acceptanceNumber } = priced.plan;
  const time = scheduleDecimals(priced);
  const own = decidedTexts(priced)
    .map(([name, value]) => `, ${name} = ${value}`)
    .join("");
  if (!inspects(priced.plan)) return `T = ${time} h${own}`;
  const rule = sampleSize > 0 && !unreadIn(priced).includes("r") ? `, r = ${fixed(acceptanceNumber, 0)}` : "";
  return `N = ${fixed(sampleSize, 0)}${rule}, h = ${intervalDecimals(priced)} h${time ? `, T = ${time} h` : ""}${own}`;
}
