// The probability of each state of the line against its age.

import { editModel } from "../../analysis/edit-model";
import { evaluate } from "../../analysis/hosted";
import { sum } from "../../core/common/lists";
import { isEdited } from "../../core/model/edits/edited-model";
import { describeLevels } from "../../core/model/edits/process-edits";
import { type EvaluateOptions, PRICED_ON } from "../../core/model/evaluate";
import { quantitiesAt } from "../../core/model/line";
import { follow, OBSERVED_INTERVALS } from "../../core/model/process/follow";
import type { Process } from "../../core/model/process/process";
import type { PlanWithNumbers } from "../../core/scenario/plan";
import type { Scenario } from "../../core/scenario/types";
import { checkKeys } from "../../core/scenario/validate";
import { planSymbols } from "../display/describe-plan";
import { AS_PERCENT, COLORS, figure, line, type Panel, SERIES } from "../display/figure";
import { duration, percent } from "../display/format";
import { type Answer, answer } from "./answer";

/** The data of `stateProbabilities`. */
export interface StateProbabilities {
  /** Each state that a cycle can reach, as the machines' levels. The first is in control. */
  readonly states: readonly (readonly number[])[];
  /** The ages in running hours. That of a sample comes twice, for just before it and just after. */
  readonly ages: readonly number[];
  /** For each age, the probability that a cycle is still running in each state. */
  readonly probabilities: readonly (readonly number[])[];
}

/** The curves end once this fraction of the cycles is still running. */
const LAST_RUNNING = 0.005;
/** Besides the state in control, this many have a curve of their own. */
const MOST_CURVES = 5;

function traced(process: Process): StateProbabilities & { isAfterSamples: boolean; sampleAges: number[] } {
  const { reachable, states } = process;
  const all: { age: number; values: number[]; isAfterSample: boolean }[] = [];
  follow(process, [], (age, probabilities, isAfterSample) => {
    if (all.length === 0 || sum(all.at(-1)!.values) > LAST_RUNNING)
      all.push({ age, values: reachable.map((s) => probabilities[s]), isAfterSample });
  });
  const afterSamples = all.filter(({ isAfterSample }, i) => isAfterSample || i === 0);
  // With many samples, the rise and fall between them is too fine to draw.
  const isAfterSamples = afterSamples.length > OBSERVED_INTERVALS;
  const kept = isAfterSamples ? afterSamples.filter((_, i) => i % Math.ceil(afterSamples.length / 2000) === 0) : all;
  return {
    states: reachable.map((s) => states.levels[s]),
    ages: kept.map(({ age }) => age),
    probabilities: kept.map(({ values }) => values),
    isAfterSamples,
    sampleAges: afterSamples.map(({ age }) => age),
  };
}

/**
 * Where is the line as it ages? The probability of each state under a plan, for the exact model or a process of one's own.
 * @example stateProbabilities(line, { N: 11, r: 0, h: 4 }, { model: editModel("exact", { λ2: "x1 > 0 ? 10 * λ2 : λ2" }) });
 */
export function stateProbabilities(
  scenario: Scenario,
  plan: PlanWithNumbers,
  options: Pick<EvaluateOptions, "model"> = {},
): Answer<StateProbabilities> {
  checkKeys("options", options, ["model"]);
  const { model: given = "exact" } = options;
  const name = isEdited(given) ? given.name : "the states of the exact model";
  const model = isEdited(given) && given.levels ? given : editModel(given, {}, { name, levels: { x1: 1 } });
  // Containment changes what is sorted, and no state.
  const priced = evaluate({ ...scenario, containment: undefined }, plan, { model });
  const { isAfterSamples, sampleAges, ...data } = traced(
    quantitiesAt(PRICED_ON.get(priced)!.line, priced.plan).process,
  );
  const { states, ages, probabilities } = data;

  const names = states.map(describeLevels);
  const curveOf = (some: number[]): number[] => probabilities.map((values) => sum(some.map((s) => values[s])));
  const peakOf = (s: number): number => Math.max(...curveOf([s]));
  const shifted = [...states.keys()].slice(1).sort((a, b) => peakOf(b) - peakOf(a));
  const [drawn, others] = [shifted.slice(0, MOST_CURVES).sort((a, b) => a - b), shifted.slice(MOST_CURVES)];
  // Before the first alarm, all that is missing from 1 is rounding error.
  const ended = probabilities.map((values) => 1 - sum(values)).map((rest) => (rest > 1e-12 ? rest : 0));
  const traces = [
    ...drawn.map((s, i) => line(names[s], ages, curveOf([s]), SERIES[i + 1])),
    ...(others.length > 0 ? [line("Other states", ages, curveOf(others), COLORS.grey)] : []),
  ];
  const axes: Pick<Panel, "x" | "y"> = {
    x: ["Age (running hours)"],
    y: ["Probability", { ...AS_PERCENT, rangemode: "tozero" }],
  };
  const whole = [
    line("In control", ages, curveOf([0]), SERIES[0]),
    ...traces,
    line("Ended by an alarm", ages, ended, COLORS.grey, { line: { dash: "dot" } }),
  ];

  const anyShift = curveOf(shifted);
  const peak = anyShift.indexOf(Math.max(...anyShift));
  // The close-up ends a few samples after the peak.
  const closeUp = (isAfterSamples ? undefined : sampleAges.filter((age) => age >= ages[peak])[6]) ?? ages.at(-1);
  const text = [
    `Under ${planSymbols(priced)}, the probability of running with a shift peaks at ${percent(anyShift[peak])}, at an age of ${duration(ages[peak])}.`,
    isAfterSamples
      ? "The curves show the moments just after the samples."
      : "A shifted state grows between samples, and falls at each, as alarms end some cycles.",
  ];
  const rows = ages.map((age, i) => ({
    age,
    ...Object.fromEntries(names.map((state, s) => [state, probabilities[i][s]])),
    ended: ended[i],
  }));
  return answer(
    data,
    text,
    { title: "The probability of each state", rows, units: { age: "h" }, folded: true },
    figure("The state of the line against its age", [
      { title: "All states", ...axes, traces: whole },
      { title: "The shifted states, close up", y: axes.y, x: [axes.x[0], { range: [0, closeUp] }], traces },
    ]),
  );
}
