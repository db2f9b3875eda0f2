// A model's own decisions, such as a control limit or a maintenance effort. A search chooses them as it does N, r and h.

import { SamplingPlanError, throwInvalid } from "../../common/error";
import { checkKeys, isRecord } from "../../scenario/validate";

/** The values that a decision may take: `[from, to]`, or `{ from, to, step }` for one in steps. */
export type DecisionRange = readonly number[] | { readonly from: number; readonly to: number; readonly step?: number };

/** A decision of a model's own, after checking. */
export interface OwnDecision {
  readonly name: string;
  readonly from: number;
  readonly to: number;
  readonly step?: number;
}

/** The work of a search grows quickly with its decisions. */
const MOST_DECISIONS = 4;
const LARGEST_END = 1e15;
/** A range or a step must be at least this fraction of the values, so that floating-point numbers can tell those apart. */
const FINEST = 1e-9;

function readRange(name: string, given: unknown): OwnDecision {
  const label = `decide.${name}`;
  if (!isRecord(given) && !(Array.isArray(given) && given.length === 2))
    throwInvalid(label, given, "a range of two numbers such as [0, 100], or { from: 0, to: 100, step: 5 }");
  if (isRecord(given)) checkKeys(label, given, ["from", "to", "step"]);
  const { from, to, step } = isRecord(given) ? given : { from: given[0], to: given[1], step: undefined };
  const end = (which: string, value: unknown): number =>
    typeof value === "number" && Math.abs(value) <= LARGEST_END
      ? value
      : throwInvalid(`The ${which} of ${label}`, value, "a number from -1e15 to 1e15");
  const [low, high] = [end("start", from), end("end", to)];
  const finest = Math.max(FINEST * Math.abs(low), FINEST * Math.abs(high), 1 / LARGEST_END);
  if (!(high - low >= finest))
    throw new SamplingPlanError(
      `${label} runs from ${low} to ${high}; its end must lie above its start. For a fixed number, use define.`,
    );
  if (step === undefined) return { name, from: low, to: high };
  if (typeof step !== "number" || !(step >= finest && step <= (high - low) * (1 + 1e-12)))
    throwInvalid(`The step of ${label}`, step, `from ${Number(finest.toPrecision(1))} to the width of its range`);
  return { name, from: low, to: high, step };
}

/** A model's decisions after a call of `editModel`. One that is given again takes its new range. */
export function readOwnDecisions(earlier: readonly OwnDecision[], decide: Record<string, unknown>): OwnDecision[] {
  const given = Object.entries(decide).map(([name, range]) => readRange(name, range));
  const all = [...new Map([...earlier, ...given].map((each) => [each.name, each])).values()];
  if (all.length > MOST_DECISIONS)
    throw new SamplingPlanError(
      `A model may have ${MOST_DECISIONS} decisions of its own, and ${all[MOST_DECISIONS].name} is one more. Put one in define, and sweep it.`,
    );
  return all;
}
