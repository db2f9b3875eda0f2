// Tables 4 to 8 under the exact model.

import type { Evaluation } from "../model/evaluate";
import { percentiles } from "../model/simulator/statistics";
import { resolve, type Resolved } from "../paper/audit";
import { PAPER_SETTINGS } from "../paper/reproduce";
import { allRows, type TableNumber, tableRows } from "../paper/tables";
import { type Answer, answer } from "./answer";
import { MEASURE_AXES } from "../display/charts";
import { COLORS, figure, guide, line, type Panel, points, SERIES } from "../display/figure";
import { fixed, hourly, percent } from "../display/format";
import { type Column, column, decimals, inPercent, usualColumn } from "../display/table";
import { firstInput, inputColumn, TABLE_SUBJECTS } from "./paper-tables";
import { planCells } from "./plan-table";

/** By more than the paper's own solver allowed. */
const misses = ({ violations }: Evaluation, name: string): boolean =>
  violations.some(
    ({ limit, required, actual }) => limit === name && Math.abs(required - actual) > PAPER_SETTINGS.tolerance,
  );

const signed = (share: number): string => `${share >= 0.0005 ? "+" : ""}${fixed(100 * share, 1)}%`;

const printedCost = ({ printed }: Resolved): number => printed["paper-model-1"].costRate;

function understatement(rows: readonly Resolved[]): string[] {
  const gaps = rows.map((row) => row.repriced[0].costRate / printedCost(row) - 1);
  const short = rows.filter(({ repriced }) => misses(repriced[0], "minAvailability")).length;
  return [
    `Priced exactly, Model 1's printed plans cost ${signed(Math.min(...gaps))} to ${signed(Math.max(...gaps))} against their printed costs (median ${signed(percentiles(gaps).p50)}).`,
    `${short} of the ${rows.length} miss their availability limit by more than 0.001. In ${rows.filter(({ relaxed }) => relaxed).length} rows no plan at all meets the limits.`,
  ];
}

/** One of Tables 4 to 8, solved again with the exact model. */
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
  const [printed, exact] = ["Model 1's printed plan", "The exact model's plan"];
  const columns: Column[] = [
    ...Object.keys(solved[0].inputs)
      .filter((name) => !name.startsWith("p"))
      .map(inputColumn),
    column("printedCost", "Printed ($/h)", decimals(2), printed),
    column("printedPlanCost", "Exact ($/h)", decimals(2), printed),
    column("printedPlanAvailability", "Availability (%)", inPercent, printed),
    ...["acceptanceNumber", "sampleSize", "interval", "costRate"].map((key) => ({
      ...usualColumn(key, rows),
      group: exact,
    })),
    {
      heading: "Availability (%)",
      group: exact,
      text: (row) => (row.relaxed ? "* " : "") + usualColumn("availability", rows).text(row),
      marked: (row) => row.relaxed === true,
    },
  ];
  const notes = rows.some(({ relaxed }) => relaxed)
    ? ["* No plan meets this row's limits. Shown is the highest availability within the other two, and the plan there."]
    : [];

  const [subject, axisTitle] = TABLE_SUBJECTS[number];
  const x = solved.map(firstInput);
  const panel = (key: "costRate" | "availability", reference: Panel["traces"][number]): Panel => ({
    x: [axisTitle],
    y: MEASURE_AXES[key],
    traces: [
      line(
        "Exact model's plan",
        x,
        solved.map(({ best }) => best?.[key] ?? null),
        COLORS.blue,
        { mode: "lines+markers" },
      ),
      points(
        "Printed plan, exact value",
        x,
        solved.map(({ repriced }) => repriced[0][key]),
        COLORS.orange,
        "diamond-open",
      ),
      reference,
    ],
  });
  const chart = figure(`Table ${number} under the exact model, as a chart`, [
    panel("costRate", points("As printed", x, solved.map(printedCost), COLORS.grey, "circle-open")),
    panel(
      "availability",
      guide(
        "Limit",
        x,
        solved.map(({ scenario }) => scenario.limits.minAvailability!),
      ),
    ),
  ]);
  return answer(
    solved,
    understatement(solved),
    { title: `Table ${number} under the exact model: ${subject}`, rows, columns, notes },
    chart,
  );
}

/** All 75 rows: how far the printed costs are from the exact ones, and what ignoring propagation really costs. */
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
    `Priced exactly, Model 2's plans cost from ${signed(Math.min(...gaps))} to ${signed(Math.max(...gaps))} against Model 1's, with a median of ${signed(percentiles(gaps).p50)} (${hourly(percentiles(extra).p50)}).`,
    `But ${late} of its ${rows.length} plans signal later than their limit allows, by up to ${percent(Math.max(...rows.map((row) => row.model2TimeToSignal / row.limit - 1)))}.`,
    ...understatement(solved),
  ];
  const columns = [
    column("table", "Table"),
    column("input", "Row's first input"),
    column("model1Cost", "Model 1's plan", decimals(2), "Exact cost ($/h)"),
    column("model2Cost", "Model 2's plan", decimals(2), "Exact cost ($/h)"),
    column("printedGap", "As printed", (gap) => decimals(1)(100 * gap), "Model 2 above Model 1 (%)"),
    column("exactGap", "Exact", (gap) => decimals(1)(100 * gap), "Model 2 above Model 1 (%)"),
    column("model2TimeToSignal", "Model 2's plan", decimals(2), "Time to signal (h)"),
    column("limit", "Limit", decimals(2), "Time to signal (h)"),
  ];
  const scatter = (x: (row: (typeof rows)[number]) => number, y: typeof x): Panel["traces"] =>
    [...new Set(rows.map((row) => row.table))].map((number, i) => {
      const part = rows.filter((row) => row.table === number);
      return points(
        `Table ${number}`,
        part.map(x),
        part.map(y),
        SERIES[i],
        ["circle", "square", "diamond", "triangle-up", "x"][i],
      );
    });
  const cross = { zeroline: true, zerolinecolor: COLORS.grey };
  const exactGap = ["Exact (%)", cross] as const;
  const chart = figure("Model 2's plans under the exact model", [
    {
      title: "Cost above Model 1's plan",
      x: ["As printed (%)", cross],
      y: exactGap,
      traces: scatter(
        (row) => 100 * row.printedGap,
        (row) => 100 * row.exactGap,
      ),
    },
    {
      title: "Lateness against cost",
      x: ["Time to signal over its limit (%)", cross],
      y: ["Exact cost above Model 1's (%)", cross],
      traces: scatter(
        (row) => 100 * (row.model2TimeToSignal / row.limit - 1),
        (row) => 100 * row.exactGap,
      ),
    },
  ]);
  return answer(
    solved,
    text,
    { title: "Both models' printed plans, priced exactly", rows, columns, folded: true },
    chart,
  );
}
