import type { Cell } from "../analysis/rows";
import { type Evaluation } from "../model/evaluate";
import { type Table, usualColumn } from "../display/table";

export const planCells = ({
  plan,
  costRate,
  availability,
  goodFraction,
  timeToSignal,
}: Evaluation): Record<string, Cell> => ({
  ...plan,
  costRate,
  availability,
  goodFraction,
  timeToSignal,
});

export type Named = readonly (readonly [name: string, plan: Evaluation])[];

/** One row for each plan. The eight cost terms are in the rows, and are left to the figure to show. */
export function planTable(title: string, plans: Named): Table {
  const rows = plans.map(([plan, each]) => ({
    plan,
    ...planCells(each),
    limitsMet: each.feasible ? "yes" : "no",
    ...each.costs,
  }));
  const keys = ["plan", ...Object.keys(planCells(plans[0][1])), "limitsMet"];
  return { title, rows, columns: keys.map((key) => usualColumn(key, rows)) };
}
