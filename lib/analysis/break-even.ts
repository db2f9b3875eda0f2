// Finds the value of one input at which a result meets a target, by a scan followed by bisection.

import { SamplingPlanError } from "../core/common/error";
import { type Field, LARGEST, MAX_SHAPE } from "../core/scenario/fields";
import { splitPlan } from "../core/model/edits/plan-numbers";
import { findInputs, isNumberOf, valueOf } from "./inputs";
import { decisionNamed } from "../core/scenario/plan";
import type { Scenario } from "../core/scenario/types";
import { withoutWarnings } from "./warnings";
import { linspace } from "./ranges";
import type { Row } from "./rows";
import { sweep, type SweepOptions } from "./sweep";

/** The data of `breakEven`. */
export interface BreakEven {
  /**
   * The break-even value, in hours or as a fraction, or `null` if there is none. Of several, it is the nearest to
   * today's value.
   */
  readonly value: number | null;
  /** The sweep's row at that value. */
  readonly row?: Row;
  /** Further values that give the target. */
  readonly others: readonly number[];
  /** The values at which the result jumps past the target without meeting it. */
  readonly jumps: readonly number[];
  /** The rows that were scanned, in order of the input. */
  readonly scanned: readonly Row[];
}

/** Each way from today's value, the scan reaches this many times as far. */
const REACH = 1000;

/** The values to scan. They are closest together near today's value, and for a fraction near 0 and 1 too. They have its sign. */
function scanOf({ kind, positive }: Field, today: number): number[] {
  const middle = today || (kind === "fraction" ? 0.01 : 1);
  const factors = linspace(-1, 1, 41).map((x) => REACH ** (x * Math.abs(x)));
  const values =
    kind === "fraction"
      ? [...factors.map((factor) => 1 / (1 + (1 - Math.min(middle, 0.999)) / (middle * factor))), 1]
      : factors.map((factor) => Math.min(middle * factor, kind === "number" ? MAX_SHAPE : LARGEST));
  return [...new Set([...(positive ? [] : [0]), ...values])].sort((a, b) => a - b);
}

/** The present value of the input that a break-even search varies, with its field. */
export function todaysValue(
  scenario: Scenario,
  name: string,
  { model, plan = {} }: SweepOptions,
): { field: Field; today: number } {
  if (typeof name === "string" && decisionNamed(name) && !isNumberOf([model], name))
    throw new SamplingPlanError(`${name} is a decision, and breakEven takes an input of the line. Sweep it instead.`);
  const [input] = findInputs([String(name)], scenario, [model]);
  const { field, parameters } = input;
  if (field.kind === "switch")
    throw new SamplingPlanError(`${name} is true or false, so it has no break-even. Sweep both instead.`);
  const today = valueOf(scenario, splitPlan(plan, model).model, { ...input, parameters: parameters.slice(0, 1) });
  return { field, today: typeof today === "number" && today < LARGEST ? today : 0 };
}

/** Scans one input, and then narrows down the values at which a measure of the best plan crosses `target`. */
export async function findBreakEven(
  scenario: Scenario,
  name: string,
  measure: string,
  target: number,
  options: SweepOptions,
): Promise<BreakEven> {
  const { field, today } = todaysValue(scenario, name, options);
  const rowsAt = (values: number[]): Promise<Row[]> =>
    withoutWarnings(() => sweep(scenario, { [name]: values }, { workers: 1, ...options }));
  const scanned = await rowsAt(scanOf(field, today));
  /** Gives −1, 0 or 1 for a row below, on or above the target, and NaN for a row with no plan. */
  const sideOf = (row: Row): number =>
    row[measure] === null || row.status === "capped" ? NaN : Math.sign(row[measure] - target);
  const [hits, jumps]: [Row[], number[]] = [scanned.filter((row) => sideOf(row) === 0), []];

  /**
   * Bisects between two rows. If only one has a plan, the target may be met just before the edge, so both halves are
   * searched.
   */
  async function close(low: Row, high: Row): Promise<void> {
    const [below, above] = [sideOf(low), sideOf(high)];
    if (Object.is(below, above) || below === 0 || above === 0) return;
    const isEdge = Number.isNaN(below * above);
    if (high[name] - low[name] <= (isEdge ? 1e-5 : 1e-10) * Math.abs(high[name]) + 1e-14) {
      const nearer = Math.abs(low[measure] - target) < Math.abs(high[measure] - target) ? low : high;
      if (!isEdge && Math.abs(nearer[measure] - target) <= 1e-5 * Math.abs(target) + 1e-12) hits.push(nearer);
      else if (!isEdge) jumps.push(nearer[name]);
      return;
    }
    const [middle] = await rowsAt([(low[name] + high[name]) / 2]);
    if (sideOf(middle) === 0) hits.push(middle);
    await close(low, middle);
    await close(middle, high);
  }
  for (let i = 1; i < scanned.length; i++) await close(scanned[i - 1], scanned[i]);

  const [row, ...others] = hits.sort((a, b) => Math.abs(a[name] - today) - Math.abs(b[name] - today));
  return { value: row?.[name] ?? null, ...(row && { row }), others: others.map((each) => each[name]), jumps, scanned };
}
