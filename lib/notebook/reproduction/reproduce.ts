// Compares a sweep's rows with what the paper prints.

import { lineOfRow } from "../../analysis/price-warnings";
import type { Cell, Rows } from "../../analysis/rows";
import { sweep } from "../../analysis/sweep";
import { noColumn, decidedIn, SWEPT_ON, type TableInput, tabular } from "../../analysis/tabular";
import { type Evaluation, evaluateOn } from "../../core/model/evaluate";
import { type Line, prepareLine } from "../../core/model/line";
import { bindingOf } from "../../core/optimizer/optimize";
import { attempt, SamplingPlanError } from "../../core/common/error";
import { asPublished, paperExample } from "../../core/scenario/paper-example";
import { DECISIONS, readPlan } from "../../core/scenario/plan";
import type { Plan } from "../../core/scenario/types";
import { columnFor, differencesOf } from "./differences";
import {
  PAPER_MODELS,
  type PaperModel,
  type Printed,
  tableCases,
  type TableNumber,
  type TableRow,
  tableRows,
} from "./printed-tables";

/** Half of the last printed digit. */
const [INTERVAL_ROUNDING, COST_ROUNDING] = [0.0005, 0.005];

/** A plan with the printed N and r counts as the same unless its interval saves more than this fraction of the cost. */
const SAME_COST = 0.002;

/** One model's printed result in one row, beside ours. */
export interface Comparison {
  readonly table: TableRow["table"];
  readonly inputs: TableRow["inputs"];
  readonly model: PaperModel;
  readonly printed: Printed;
  /** The printed plan, priced by our code. */
  readonly repriced: Evaluation;
  /** Whether the printed cost is within rounding of that. */
  readonly costReproduced: boolean;
  /** The plan and cost in the sweep's row, if it has a plan. */
  readonly ours?: Printed;
  /** That plan in full, if the row is for the paper's own inputs. */
  readonly best?: Evaluation;
  /**
   * How ours compares with the printed row.
   * "infeasible": the printed plan misses its good-fraction limit by more than the paper's tolerance, even after
   * rounding. "changed": the row is for other inputs or options than the paper's. "unswept": there is no such row.
   */
  readonly verdict: "same" | "cheaper" | "infeasible" | "changed" | "unswept";
}

const resultIn = ({ sampleSize, acceptanceNumber, interval, costRate }: Rows[number]): Printed | undefined =>
  typeof costRate === "number"
    ? { plan: readPlan({ sampleSize, acceptanceNumber, interval } as Plan), costRate }
    : undefined;

/**
 * Whether a row was solved on the paper's line. A row does not say so, so it is judged from the evidence. On the
 * paper's line its plan must have the same cost, meet the limits with the same ones binding, and cost no more than a
 * printed plan that meets them.
 */
function onPapersLine(line: Line, row: Rows[number], printedPlans: readonly Evaluation[]): Evaluation | undefined {
  const { tolerance, minSampleSize } = asPublished;
  const ours = resultIn(row);
  const priced = ours && attempt(() => evaluateOn(line, ours.plan, tolerance));
  if (!priced || priced instanceof SamplingPlanError) return undefined;
  const agrees =
    priced.feasible &&
    priced.plan.sampleSize >= minSampleSize &&
    Math.abs(priced.costRate - ours.costRate) <= 1e-9 * ours.costRate &&
    [undefined, bindingOf(line, priced, tolerance).join(", ")].includes(row.binding as string) &&
    printedPlans.every(({ feasible, costRate }) => !feasible || ours.costRate <= costRate * (1 + 1e-6));
  return agrees ? priced : undefined;
}

function compare(
  { table, inputs, scenario, printed: both }: TableRow,
  model: PaperModel,
  candidates: Rows,
): Comparison {
  const printed = both[model];
  const line = prepareLine(scenario, model);
  const [shorter, repriced, longer] = [-1, 0, 1].map((side) =>
    evaluateOn(
      line,
      { ...printed.plan, interval: printed.plan.interval + side * INTERVAL_ROUNDING },
      asPublished.tolerance,
    ),
  );
  const costs = [shorter.costRate, longer.costRate];
  const [least, most] = [Math.min(...costs) - COST_ROUNDING, Math.max(...costs) + COST_ROUNDING];
  const missesGoodFraction = [shorter, longer].every(({ violations }) =>
    violations.some(({ limit }) => limit === "minGoodFraction"),
  );

  const best = candidates.map((row) => onPapersLine(line, row, [shorter, repriced, longer])).find(Boolean);
  const ours = best ? { plan: best.plan, costRate: best.costRate } : candidates.map(resultIn)[0];
  function verdict(): Comparison["verdict"] {
    if (candidates.length === 0) return "unswept";
    if (!best) return missesGoodFraction && !ours ? "infeasible" : "changed";
    if (missesGoodFraction) return "infeasible";
    const samePair =
      best.plan.sampleSize === printed.plan.sampleSize && best.plan.acceptanceNumber === printed.plan.acceptanceNumber;
    return samePair && best.costRate >= (1 - SAME_COST) * printed.costRate ? "same" : "cheaper";
  }
  const costReproduced = printed.costRate >= least && printed.costRate <= most;
  return {
    table,
    inputs,
    model,
    printed,
    repriced,
    costReproduced,
    ...(ours && { ours }),
    ...(best && { best }),
    verdict: verdict(),
  };
}

/** One line of a table: a printed row, a swept one, or both. Each list has Model 1, then Model 2. */
export interface TableLine {
  /** The values in use for the table's inputs. One that the sweep does not show, and that may not be the paper's, is `null`. */
  readonly inputs: Rows[number];
  /** The comparisons, unless the paper prints no such row. */
  readonly pair?: readonly Comparison[];
  readonly ours: readonly (Printed | undefined)[];
  /** The name of the model that gave each of those results, if the sweep names it. */
  readonly models: readonly (string | undefined)[];
  /** The values of the edited models' own decisions, if the sweep has any. */
  readonly decided: Rows[number];
  /** For a changed row, in words, how it differs from the paper's. */
  differences(model: number): string;
  /** How many of the sweep's rows the line shows, which is at most one for each model. */
  readonly sweptCount: number;
}

/**
 * The rows for each of the paper's models. If none names one, as with `asPublished` or an edited model, they stand as Model 1,
 * unless Model 2 gives their costs.
 */
function byModel(rows: Rows): Rows[] {
  const named = PAPER_MODELS.map((model) => rows.filter((row) => row.model === model));
  if (named.some(({ length }) => length > 0)) return named;
  const isModel2 = (row: Rows[number]): boolean => {
    const priced = attempt(() =>
      evaluateOn(prepareLine(lineOfRow(paperExample, row)[0], "paper-model-2"), resultIn(row)!.plan),
    );
    return "costRate" in priced && Math.abs(priced.costRate / Number(row.costRate) - 1) < 1e-9;
  };
  return rows.filter(resultIn).some(isModel2) ? [[], rows] : [rows, []];
}

/** A line for each value of the table's first input that was swept. Without `swept`, the table is solved here. */
export async function linesOf(table: TableNumber, swept?: TableInput): Promise<TableLine[]> {
  const cases = tableCases(table);
  const { keys, rows } = tabular(swept ?? (await sweep(paperExample, cases, { ...asPublished, model: PAPER_MODELS })));
  // Rows are matched by the table's first input, however the sweep spelt it.
  const [input] = Object.keys(cases[0]);
  const key = columnFor(input, keys) ?? noColumn(input, keys);
  for (const needed of [...DECISIONS, "costRate"]) if (!keys.includes(needed)) noColumn(needed, keys);
  const [models, printedRows] = [byModel(rows), tableRows(table)];
  const isAt = (value: unknown) => (row: Rows[number]) =>
    Math.abs(Number(row[key]) - Number(value)) <= 1e-9 * Number(value);

  function lineAt(value: number): TableLine {
    const printed = printedRows.find((_, i) => isAt(value)({ [key]: cases[i][input] as number }));
    const matching = models.map((list) => list.filter(isAt(value)));
    const pair = printed && PAPER_MODELS.map((model, m) => compare(printed, model, matching[m]));
    const isPapers = !!pair && pair.every(({ verdict }) => verdict !== "changed");
    const used = (name: string): Cell => {
      const column = columnFor(name, keys);
      if (!column) return isPapers || (printed && name === "change") ? printed!.inputs[name] : null;
      const given = matching.flat()[0][column];
      return printed && Math.abs(Number(given) / printed.inputs[name] - 1) < 1e-9 ? printed.inputs[name] : given;
    };
    const ours = matching.map((list, m) => (pair ? pair[m].ours : list.map(resultIn)[0]));
    const shown = matching.map((list, m) => list.find(({ costRate }) => costRate === ours[m]?.costRate) ?? list[0]);
    return {
      inputs: Object.fromEntries(Object.keys(printedRows[0].inputs).map((name) => [name, used(name)])),
      sweptCount: matching.filter(({ length }) => length > 0).length,
      pair,
      ours,
      models: shown.map((row) => (typeof row?.model === "string" ? row.model : undefined)),
      decided: Object.fromEntries(decidedIn(swept).map((name) => [name, matching.flat()[0][name] ?? null])),
      differences(m) {
        const [row] = matching[m];
        return printed && row ? differencesOf(printed, row, swept && SWEPT_ON.get(swept)) : "";
      },
    };
  }
  const values = models
    .flat()
    .map((row) => Number(row[key]))
    .sort((a, b) => a - b);
  const lines = values.filter((value, i) => i === 0 || value > values[i - 1] * (1 + 1e-9)).map(lineAt);

  // A row with no plan gives no evidence of its own.
  const isChanged = lines.some(({ pair }) => pair?.some(({ verdict }) => verdict === "changed"));
  const judged = (each: Comparison): Comparison =>
    isChanged && !each.ours && each.verdict === "infeasible" ? { ...each, verdict: "changed" } : each;
  return lines.map((line) => ({ ...line, pair: line.pair?.map(judged) }));
}

/** Two comparisons, Model 1 then Model 2, for each printed row that was swept. */
export const reproduce = async (table: TableNumber, swept?: TableInput): Promise<Comparison[]> =>
  (await linesOf(table, swept)).flatMap(({ pair = [] }) => pair);
