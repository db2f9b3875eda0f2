// How a plan's measures move when one of N, r and h does. Unlike `sweep`, this needs no await and runs in a browser.

import type { Measures } from "../core/model/accounts";
import { evaluateOn, hasPrice } from "../core/model/evaluate";
import type { Line } from "../core/model/line";
import { attempt, SamplingPlanError } from "../core/common/error";
import { MAX_SAMPLE_SIZE } from "../core/scenario/fields";
import { type SamplingDecision, withInterval } from "../core/scenario/plan";
import type { Plan } from "../core/scenario/types";
import { ascending, linspace } from "./ranges";

/** A plan's measures at one value of the decision that a curve varies. */
export type CurvePoint = Pick<Measures, keyof Measures> & { readonly value: number; readonly feasible: boolean };

/** Values of one decision around the plan's own, which is among them. */
export function valuesAround(plan: Plan, decision: SamplingDecision): number[] {
  const { sampleSize, acceptanceNumber, interval } = plan;
  if (decision === "interval") return ascending([interval, ...linspace(interval / 4, interval * 4, 46)]);
  const [from, to] =
    decision === "sampleSize"
      ? [
          Math.max(acceptanceNumber + 1, sampleSize / 2),
          Math.min(Math.max(1.6 * sampleSize, sampleSize + 3), MAX_SAMPLE_SIZE),
        ]
      : [Math.max(0, acceptanceNumber - 4), Math.min(acceptanceNumber + 2, sampleSize - 1)];
  return ascending([plan[decision], ...linspace(from, to, 25).map(Math.round)]);
}

/**
 * A plan's measures at each value of one decision. A point that has no price, such as a plan that never alarms, is left
 * out.
 */
export function curve(
  line: Line,
  plan: Plan,
  decision: SamplingDecision,
  values: readonly number[] = valuesAround(plan, decision),
): CurvePoint[] {
  return values.flatMap((value) => {
    const result = attempt(() =>
      evaluateOn(
        line,
        decision === "interval" ? withInterval(plan, value, line.scenario) : { ...plan, [decision]: value },
      ),
    );
    if (result instanceof SamplingPlanError || !hasPrice(result)) return [];
    const { availability, timeToSignal, goodFraction, costRate, feasible } = result;
    return { value, availability, timeToSignal, goodFraction, costRate, feasible };
  });
}
