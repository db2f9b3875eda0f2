// A plan in words and in symbols. The best interval usually lies on a limit, so it is rounded to a side that works.

import { type Evaluation, evaluateOn, PRICED_ON } from "../model/evaluate";
import { attempt, SamplingPlanError } from "../scenario/error";
import type { Limits, Plan } from "../scenario/types";
import { brief, counted, fixed } from "./format";

/** `limits` replaces some of those that the plan was priced under. */
function worksAs(priced: Evaluation, limits?: Limits): ((change: Partial<Plan>) => boolean) | undefined {
  const { line, tolerance } = PRICED_ON.get(priced) ?? {};
  if (!priced.feasible) return () => true;
  if (!line) return undefined;
  const eased = { ...line, scenario: { ...line.scenario, limits: { ...line.scenario.limits, ...limits } } };
  return (change) => {
    const rounded = attempt(() => evaluateOn(eased, { ...priced.plan, ...change }, tolerance));
    return !(rounded instanceof SamplingPlanError) && rounded.feasible;
  };
}

/** The first count of a grain, from the coarsest, that is near `hours` and works. A grain is given as so many to the hour. */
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

/** In hours, to four digits or as many more as it takes. */
export function intervalDecimals(priced: Evaluation, limits?: Limits): string {
  const [works, hours] = [worksAs(priced, limits), priced.plan.interval];
  const first = Math.max(0, 3 - Math.floor(Math.log10(hours)));
  const grains = Array.from({ length: 10 }, (_, i) => 10 ** (first + i));
  const [count, grain] = roundedTo(hours, grains, works && ((interval) => works({ interval }))) ?? [hours, 1];
  return String(count / grain);
}

/** To the minute or the second, if that works. */
function intervalWords(priced: Evaluation, limits?: Limits): string {
  const [works, hours] = [worksAs(priced, limits), priced.plan.interval];
  const grains = [
    ...(hours >= 100 ? [1] : []),
    ...(hours >= 1 / 6 ? [60] : []),
    ...(hours >= 1 / 180 ? [3600] : [36_000, 360_000]),
  ];
  const [count, grain] = roundedTo(hours, grains, works && ((interval) => works({ interval }))) ?? [];
  if (count === undefined) return `${intervalDecimals(priced, limits)} h`;
  const seconds = (count * 3600) / grain!;
  const parts = { h: Math.floor(seconds / 3600), min: Math.floor(seconds / 60) % 60, s: seconds % 60 };
  return Object.entries(parts)
    .flatMap(([unit, amount]) => (amount > 0 ? `${brief(amount)} ${unit}` : []))
    .join(" ");
}

export function planWords(priced: Evaluation, limits?: Limits): string {
  const { sampleSize, acceptanceNumber } = priced.plan;
  const stop = acceptanceNumber === 0 ? "on any bad unit" : `on ${fixed(acceptanceNumber + 1, 0)} or more bad units`;
  return `inspect ${counted(sampleSize, "unit")} every ${intervalWords(priced, limits)}; stop the line ${stop}`;
}

export const planSymbols = (priced: Evaluation): string =>
  `N = ${fixed(priced.plan.sampleSize, 0)}, r = ${fixed(priced.plan.acceptanceNumber, 0)}, h = ${intervalDecimals(priced)} h`;
