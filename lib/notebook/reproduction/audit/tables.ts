// Tables 4 to 8 under the exact model.

import type { Evaluation } from "../../../core/model/evaluate";
import { quantile } from "../../../core/common/statistics";
import { resolve, type Resolved } from "./findings";
import { asPublished } from "../../../core/scenario/paper-example";
import { allRows, type TableNumber, tableRows } from "../printed-tables";
import { planCells } from "../../../analysis/rows";
import { figure } from "../../display/figure";
import { fixed, hourly, percent } from "../../display/format";
import { drawingOf, plot } from "../../display/plot";
import { type Answer, answer, inUnit } from "../../answers/answer";
import { firstInput, TABLE_SUBJECTS } from "../tables";

/** Whether a plan misses a limit by more than the paper's own solver allowed. */
const misses = ({ violations }: Evaluation, name: string): boolean =>
  violations.some(
    ({ limit, required, actual }) => limit === name && Math.abs(required - actual) > asPublished.tolerance,
  );

const signed = (fraction: number): string => `${fraction >= 0.0005 ? "+" : ""}${fixed(100 * fraction, 1)}%`;

const printedCost = ({ printed }: Resolved): number => printed["paper-model-1"].costRate;

function understatement(rows: readonly Resolved[]): string[] {
  const gaps = rows.map((row) => row.repriced[0].costRate / printedCost(row) - 1);
  const short = rows.filter(({ repriced }) => misses(repriced[0], "minAvailability")).length;
  return [
    `Priced exactly, Model 1's printed plans cost ${signed(Math.min(...gaps))} to ${signed(Math.max(...gaps))} against their printed costs (median ${signed(quantile(gaps, 0.5))}).`,
    `${short} of the ${rows.length} miss their availability limit by more than 0.001. In ${rows.filter(({ relaxed }) => relaxed).length} rows no plan at all meets the limits.`,
  ];
}

/**
 * One of Tables 4 to 8, optimised again with the exact model.
 * @example await audit.table(4);
 */
export async function table(number: TableNumber): Promise<Answer<Resolved[]>> {
  const solved = await resolve(tableRows(number));
  const rows = solved.map((row) => ({
    ...row.inputs,
    printedCost: printedCost(row),
    printedPlanCost: row.repriced[0].costRate,
    printedPlanAvailability: row.repriced[0].availability,
    ...(row.best && planCells(row.best)),
    relaxed: row.relaxed,
  }));
  const inputs = Object.keys(solved[0].inputs).filter((name) => !name.startsWith("p"));
  const printed = ["printedCost", "printedPlanCost", "printedPlanAvailability"];
  const notes = [
    "printedPlanCost and printedPlanAvailability are those of Model 1's printed plan, priced exactly. The columns after them are the exact model's own plan.",
    ...(rows.some(({ relaxed }) => relaxed)
      ? [
          "relaxed: no plan meets the row's limits. Shown is the highest availability within the other two, and the plan there.",
        ]
      : []),
  ];
  const [subject, axisTitle] = TABLE_SUBJECTS[number];
  const along = (cells: (row: Resolved) => object): object[] =>
    solved.map((row) => ({ input: firstInput(row), ...cells(row) }));
  // Then the availability is the same in every row.
  const onlyPrices = number === 6 || number === 7;
  const chart = plot(
    along(({ best }) => ({ plan: "Exact model's plan", ...planCells(best) })),
    {
      x: "input",
      y: onlyPrices ? "costRate" : ["costRate", "availability"],
      color: "plan",
      marks: {
        "Printed plan, priced exactly": along(({ repriced }) => planCells(repriced[0])),
        [onlyPrices ? "Printed cost" : "Printed cost, and the limit"]: along((row) => ({
          costRate: printedCost(row),
          availability: row.scenario.limits.minAvailability,
        })),
      },
      labels: { input: axisTitle },
      title: `Table ${number} under the exact model, as a chart`,
    },
  );
  return answer(
    solved,
    understatement(solved),
    {
      title: `Table ${number} under the exact model: ${subject}`,
      rows,
      columns: [
        ...inputs,
        ...printed,
        "acceptanceNumber",
        "sampleSize",
        "interval",
        "costRate",
        "availability",
        "relaxed",
      ],
      units: { change: "%", ...inUnit("$/h", "printedCost", "printedPlanCost") },
      notes,
    },
    chart,
  );
}

/**
 * Over all 75 rows, how far the printed costs are from the exact ones, and what ignoring propagation really costs.
 * @example await audit.propagation();
 */
export async function propagation(): Promise<Answer<Resolved[]>> {
  const solved = await resolve(allRows());
  const rows = solved.map((row) => {
    const [one, two] = row.repriced;
    return {
      table: row.table,
      input: firstInput(row),
      printedGap: row.printed["paper-model-2"].costRate / printedCost(row) - 1,
      exactGap: two.costRate / one.costRate - 1,
      model1Cost: one.costRate,
      model2Cost: two.costRate,
      model2TimeToSignal: two.timeToSignal,
      limit: row.scenario.limits.maxTimeToSignal!,
    };
  });
  const gaps = rows.map(({ exactGap }) => exactGap);
  const late = solved.filter(({ repriced }) => misses(repriced[1], "maxTimeToSignal")).length;
  const extra = rows.map((row) => row.model2Cost - row.model1Cost);
  const text = [
    `Priced exactly, Model 2's plans cost from ${signed(Math.min(...gaps))} to ${signed(Math.max(...gaps))} against Model 1's, with a median of ${signed(quantile(gaps, 0.5))} (${hourly(quantile(extra, 0.5))}).`,
    `But ${late} of its ${rows.length} plans signal later than their limit allows, by up to ${percent(Math.max(...rows.map((row) => row.model2TimeToSignal / row.limit - 1)))}.`,
    ...understatement(solved),
  ];
  const percents = rows.map((row) => ({
    table: `Table ${row.table}`,
    printed: 100 * row.printedGap,
    exact: 100 * row.exactGap,
    late: 100 * (row.model2TimeToSignal / row.limit - 1),
  }));
  const labels = {
    printed: "Printed cost above Model 1's (%)",
    exact: "Exact cost above Model 1's (%)",
    late: "Time to signal over its limit (%)",
  };
  const panels = ["printed", "late"].flatMap(
    (x) => drawingOf(percents, { x, y: "exact", color: "table", kind: "scatter", labels }).panels,
  );
  const units = { ...inUnit("$/h", "model1Cost", "model2Cost"), ...inUnit("h", "model2TimeToSignal", "limit") };
  return answer(
    solved,
    text,
    { title: "Both models' printed plans, priced exactly", rows, units, folded: true },
    figure("Model 2's plans under the exact model", panels),
  );
}
