// A plan as it is stated to a reader. A model's own decisions are rounded to a side that works, and those that nothing reads are
// left out.

import { attempt } from "../../core/common/error";
import { finish } from "../../core/common/long-work";
import { namesRead, unreadDecisions } from "../../core/model/dependencies";
import { changedNamesOf } from "../../core/model/edits/edited-model";
import { type Evaluation, evaluateOn, PRICED_ON } from "../../core/model/evaluate";
import { quantitiesAt } from "../../core/model/line";
import { formulasOf } from "../../core/optimizer/goal";
import { FOUND_WITH, solve } from "../../core/optimizer/optimize";
import { judge } from "../../core/optimizer/plan-scores";
import type { Decided, Limits, Plan } from "../../core/scenario/types";

/** Rounding may worsen the objective of a search without bounds by this fraction. A step in a formula would cost more. */
const ROUNDING_LOSS = 0.01;

/**
 * Prices another plan as a feasible one was priced, and gives the result if it is feasible too. If a search without bounds found
 * the first, the other must also meet that search's own constraints, and be nearly as good. `limits` replaces some of the line's.
 */
export function pricedInstead(priced: Evaluation, plan: Plan, limits?: Limits): Evaluation | undefined {
  const { line, tolerance } = PRICED_ON.get(priced)!;
  const settings = FOUND_WITH.get(priced);
  const eased = { ...line, scenario: { ...line.scenario, limits: { ...line.scenario.limits, ...limits } } };
  const result = attempt(() => {
    const other = evaluateOn(eased, plan, tolerance);
    if (!settings) return other;
    const [before, after] = [priced.plan, plan].map((each) => judge(line, settings, each));
    const isAsGood = Math.abs(after.objective - before.objective) <= ROUNDING_LOSS * Math.abs(before.objective) + 1e-6;
    FOUND_WITH.set(other, settings);
    return isAsGood && after.broken.length === 0 ? other : undefined;
  });
  return result instanceof Error || !result?.feasible ? undefined : result;
}

/** A number to so many digits: rounded to the nearer side, and then to the other. */
function roundings(value: number, digits: number): number[] {
  const nearest = Number(value.toPrecision(digits));
  const unit = 10 ** (Math.floor(Math.log10(Math.abs(value))) + 1 - digits);
  return nearest === value
    ? [value]
    : [nearest, Number((nearest + Math.sign(value - nearest) * unit).toPrecision(digits))];
}

/** The plan at other values of a model's own decisions. Where two limits bind, only another interval keeps it feasible. */
function withDecided(priced: Evaluation, decided: Decided, limits?: Limits): Evaluation | undefined {
  const { sampleSize, acceptanceNumber } = priced.plan;
  const [{ line }, settings] = [PRICED_ON.get(priced)!, FOUND_WITH.get(priced)];
  const asItIs = pricedInstead(priced, { ...priced.plan, decided }, limits);
  if (asItIs || !settings) return asItIs;
  const held = { ...settings.held, sampleSize, acceptanceNumber, decided };
  const found = attempt(() => finish(solve(line, { ...settings, held })).best);
  return found && "plan" in found ? pricedInstead(priced, found.plan, limits) : undefined;
}

function rounded(priced: Evaluation, limits?: Limits): Evaluation {
  const entries = Object.entries(priced.plan.decided ?? {});
  for (let digits = 4; digits < 12; digits++) {
    const choices = entries.reduce<Record<string, number>[]>(
      (all, [name, value]) =>
        all.flatMap((some) => roundings(value, digits).map((each) => ({ ...some, [name]: each }))),
      [{}],
    );
    if (choices.length === 1) break;
    for (const decided of choices) {
      const other = withDecided(priced, decided as Decided, limits);
      if (other) return other;
    }
  }
  return priced;
}

const STATED = new WeakMap<Evaluation, Evaluation>();

/** A result with a model's own decisions at four digits, or as many more as keep its plan feasible. */
export function stated(priced: Evaluation, limits?: Limits): Evaluation {
  if (!priced.plan.decided || !priced.feasible || !PRICED_ON.has(priced)) return priced;
  if (limits) return rounded(priced, limits);
  return STATED.get(priced) ?? STATED.set(priced, rounded(priced)).get(priced)!;
}

/** Those of r and a model's own decisions that nothing read when a plan was priced or found. */
export function unreadIn(priced: Evaluation): string[] {
  const line = PRICED_ON.get(priced)?.line;
  return line ? unreadDecisions(line, !!priced.plan.restoreEvery, formulasOf(FOUND_WITH.get(priced)?.goal)) : [];
}

/** The model's own decisions in a plan that something reads, each with its value as text. */
export function decidedTexts(priced: Evaluation, limits?: Limits): [name: string, value: string][] {
  if (!priced.plan.decided) return [];
  const unread = unreadIn(priced);
  const entries = Object.entries(stated(priced, limits).plan.decided!).filter(([name]) => !unread.includes(name));
  return entries.map(([name, value]) => [name, String(priced.feasible ? value : Number(value.toPrecision(6)))]);
}

/** Whether r decides when a sample alarms. It does not if a model has replaced `alarm`, or α and β, as for a chart of measurements. */
export function alarmsOnCount(priced: Evaluation): boolean {
  const line = PRICED_ON.get(priced)?.line;
  if (!line?.edited) return true;
  if (changedNamesOf(line.edited).includes("alarm")) return false;
  return namesRead(line.scenario, line.definitions(!!priced.plan.restoreEvery), [], ["alpha", "ATS"])?.has("r") ?? true;
}

/** The ages of a plan's first samples, if its model has replaced `spacing`. */
export function firstSamples(priced: Evaluation, count: number): number[] | undefined {
  const line = PRICED_ON.get(priced)?.line;
  if (!line?.edited || !changedNamesOf(line.edited).includes("spacing")) return undefined;
  const { spacing } = quantitiesAt(line, priced.plan).process;
  let age = 0;
  const ages = Array.from({ length: count }, (_, i) =>
    attempt(() => (age += typeof spacing === "number" ? spacing : spacing(i + 1))),
  );
  return ages.filter((each) => typeof each === "number");
}
