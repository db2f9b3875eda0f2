// The report's tables, in words that need no symbols.

import type { NamedPlans } from "../../../notebook/display/charts";
import {
  brief,
  capitalized,
  displayUnit,
  duration,
  fixed,
  hourly,
  inCurrency,
  percent,
} from "../../../notebook/display/format";
import { AS_GOOD_AS_NEVER } from "../../../notebook/display/describe-evaluation";
import { planTimes } from "../../../notebook/display/describe-plan";
import type { Table } from "../../../notebook/display/table";
import type { Evaluation } from "../../../core/model/evaluate";
import type { Estimation } from "../../../logs/estimate";
import { givenValue, parametersOf } from "../../../core/scenario/parameters";
import { inspects, isRoutine, takesSamples } from "../../../core/scenario/plan";
import type { Scenario } from "../../../core/scenario/types";
import { plainLabel } from "../../../notebook/display/plain-terms";

const sideBySide = (
  heading: string,
  plans: NamedPlans,
  lines: readonly (readonly [string, (priced: Evaluation) => string])[],
): Table["rows"] =>
  lines.map(([text, read]) => ({
    [heading]: text,
    ...Object.fromEntries(plans.map(([name, priced]) => [name, read(priced)])),
  }));

/** The report's table of each plan's risks. */
export function riskRows({ machines }: Scenario, plans: NamedPlans): Table["rows"] {
  const probability = (priced: Evaluation, runLength: number | null): string =>
    percent(inspects(priced.plan) && runLength ? 1 / runLength : 0);
  const noun = plans.some(([, { plan }]) => isRoutine(plan)) ? "sample or check" : "sample";
  return sideBySide("Risk", plans, [
    ["A sample raises an alarm although nothing has shifted", ({ falseAlarmChance }) => percent(falseAlarmChance)],
    [
      "Running time between false alarms",
      ({ timeBetweenFalseAlarms: hours }) =>
        hours === null || hours >= AS_GOOD_AS_NEVER ? "none come" : duration(hours),
    ],
    ...machines.flatMap(({ name, shiftRate }, m) =>
      shiftRate > 0
        ? [
            [
              `A ${noun} raises an alarm once “${name}” has shifted`,
              (priced: Evaluation): string => probability(priced, priced.runLengths.oneShifted[m]),
            ] as const,
          ]
        : [],
    ),
    [
      "A shift goes unseen for, on average",
      ({ timeToSignal }) => (timeToSignal < AS_GOOD_AS_NEVER ? duration(timeToSignal) : "almost for ever"),
    ],
  ]);
}

/** The report's table of the inputs that were given or estimated, in readable units. */
export function inputRows(scenario: Scenario, estimation?: Estimation): Table["rows"] {
  return parametersOf(scenario.machines).flatMap((parameter) => {
    const value = givenValue(scenario, parameter);
    if (value === undefined) return [];
    const { unit, factor } = displayUnit(parameter.field, Number(value));
    const shown =
      typeof value === "number"
        ? `${brief(factor * value)} ${inCurrency(unit, scenario.currency)}`
        : value === "best"
          ? value
          : value
            ? "yes"
            : "no";
    const found = estimation?.estimates.find(({ path }) => path === parameter.path);
    const source = found ? `${brief(factor * found.low, 3)} to ${brief(factor * found.high, 3)}` : "given";
    return {
      Input: capitalized(plainLabel(parameter.label)),
      Value: shown.trim(),
      ...(estimation && { "95% interval": source, Events: found ? fixed(found.count, 0) : "" }),
    };
  });
}

/** The report's table of plans and their measures, side by side. */
export const planRows = (plans: NamedPlans): Table["rows"] =>
  sideBySide("Measure", plans, [
    ["Units in a sample", ({ plan }) => (takesSamples(plan) ? fixed(plan.sampleSize, 0) : "none")],
    [
      "Bad units that raise an alarm",
      ({ plan }) => (takesSamples(plan) ? `${fixed(plan.acceptanceNumber + 1, 0)} or more` : "–"),
    ],
    ["Interval, in running time", (priced) => (inspects(priced.plan) ? planTimes(priced).interval : "–")],
    ["Restoration on schedule after", (priced) => planTimes(priced).schedule ?? "none"],
    ["Cost", ({ costRate, currency }) => hourly(costRate, currency)],
    ["Time that the line runs", ({ availability }) => percent(availability)],
    ["Units that are good", ({ goodFraction }) => percent(goodFraction)],
    ["Meets the limits", ({ feasible }) => (feasible ? "yes" : "no")],
  ]);
