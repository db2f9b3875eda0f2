// What the options of inspection and of the searches mean. The model, the accounts and the bounds all take it from here.

import type { Scenario, Search } from "../scenario/types";
import { sampleCapacity } from "./shift-times";

const NO_SETUP = { time: 0, costRate: 0 };

/** The hours of downtime that one inspection or search causes. */
export const downtimeOf = ({ time, stopsLine = true }: Search): number => (stopsLine ? time : 0);

/** The set-up for a sample, which stops the line if inspection does. */
export const setupOf = ({ inspection: { setup = NO_SETUP, stopsLine } }: Scenario): Search => ({ ...setup, stopsLine });

/** p′: the probability that the inspector classes a unit as nonconforming, given the true proportion. */
export const apparentProportion = (
  { inspection: { missRate = 0, falseRejectRate = 0 } }: Scenario,
  badShare: number,
): number => badShare * (1 - missRate) + (1 - badShare) * falseRejectRate;

/**
 * Gives the delay d as a function of the sample size. It is the hours that the line runs on after the sample that
 * raises a true alarm.
 */
export function delayOf(scenario: Scenario): (sampleSize: number) => number {
  const running = (work: Search): number => work.time - downtimeOf(work);
  const fixed = running(setupOf(scenario)) + scenario.machines.length * running(scenario.trueAlarm);
  const perUnit = running(scenario.inspection);
  return (sampleSize) => fixed + perUnit * sampleSize;
}

/** The most units that can be inspected beside a running line before the next sample is due. */
export function unitsInTime({
  inspection: { time, stopsLine = true, setup = NO_SETUP },
}: Scenario): (interval: number) => number {
  return stopsLine ? (): number => Infinity : (interval): number => (interval - setup.time) / Math.max(time, 1e-30);
}

/** The most units in a sample, as a function of h. They must meet constraint (27.4), and be inspected before the next sample. */
export function capacityOf(scenario: Scenario, unitsPerHour?: number): (interval: number) => number {
  const [made, inTime] = [sampleCapacity(scenario, unitsPerHour), unitsInTime(scenario)];
  return (interval) => Math.min(made(interval), inTime(interval));
}

/**
 * The net cost of rejections for one sampled unit: `perUnit` for any unit, and `perBadUnit` more if it is nonconforming
 * and so is not shipped.
 */
export function scrapCosts({ inspection: { missRate = 0, falseRejectRate = 0 }, unitCosts }: Scenario): {
  perUnit: number;
  perBadUnit: number;
} {
  return {
    perUnit: unitCosts.rejected * falseRejectRate,
    perBadUnit: unitCosts.rejected * (1 - missRate - falseRejectRate) - unitCosts.shipped * (1 - missRate),
  };
}

/** The line as a routine check sees it: nothing is inspected or set up, and a search is no false alarm. */
export const withoutSamples = (scenario: Scenario): Scenario => ({
  ...scenario,
  inspection: { time: 0, costRate: 0, missRate: scenario.inspection.missRate },
  limits: { ...scenario.limits, maxFalseAlarmChance: undefined, minTimeBetweenFalseAlarms: undefined },
});

/** The hours that a routine check takes beside a running line. It must end before the next. */
export const checkHours = ({ machines, falseAlarm }: Scenario): number =>
  machines.length * (falseAlarm.time - downtimeOf(falseAlarm));
