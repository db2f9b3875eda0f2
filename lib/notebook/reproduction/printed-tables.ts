// Tables 4 to 8: the scenario behind each row, and what the paper prints for it.

import { readFileSync } from "node:fs";
import { parse } from "papaparse";
import { packagePath } from "../../package-root";
import { throwInvalid } from "../../core/common/error";
import { paperExample } from "../../core/scenario/paper-example";
import type { Plan, Scenario } from "../../core/scenario/types";
import type { Rows } from "../../analysis/rows";
import { type Changes, vary } from "../../analysis/vary";

/** The number of one of the paper's tables of results. */
export type TableNumber = 4 | 5 | 6 | 7 | 8;
/** The paper's tables of results, in order. */
export const TABLE_NUMBERS: readonly TableNumber[] = [4, 5, 6, 7, 8];

/** The paper's two models, in its order. */
export const PAPER_MODELS = ["paper-model-1", "paper-model-2"] as const;
/** One of the paper's models, which can also show its intermediate quantities. */
export type PaperModel = (typeof PAPER_MODELS)[number];

/** A plan and its cost per hour, which is what the paper prints for each model in a row. */
export interface Printed {
  readonly plan: Plan;
  readonly costRate: number;
}

/** One row of the paper's tables, with the line that it was solved for. */
export interface TableRow {
  readonly table: TableNumber;
  /** The row's own values, by the paper's symbols. The first is the one that a chart runs along. */
  readonly inputs: Readonly<Record<string, number>>;
  readonly scenario: Scenario;
  /** The printed results. They are only ever compared against, and never enter a calculation. */
  readonly printed: Readonly<Record<PaperModel, Printed>>;
}

type Numbers = Readonly<Record<string, number>>;

/** Each input's column in the printed table. The last column of Tables 4, 5 and 8 is that row's limit. */
const COLUMNS: Readonly<Record<TableNumber, Readonly<Record<string, string>>>> = {
  4: { change: "change", p01: "p01", p11: "p11", p02: "p02", p12: "p12", W: "min_yield" },
  5: { λ1: "lambda1", λ2: "lambda2", A: "min_availability" },
  6: { C_FA: "false_alarm_cost" },
  7: { C_LP: "lost_production_cost" },
  8: { L: "max_time_to_signal", A: "min_availability" },
};

function changesOf(table: TableNumber, inputs: Numbers): Numbers {
  const changes = Object.fromEntries(Object.entries(inputs).filter(([name]) => name !== "change"));
  // This is our inference: Table 6's costs fit only if the true-alarm cost moves with the false-alarm cost.
  return table === 6 ? { ...changes, C_TA: inputs.C_FA } : changes;
}

const printedFor = (record: Numbers, model: 1 | 2): Printed => ({
  plan: {
    sampleSize: record[`model${model}_N`],
    acceptanceNumber: record[`model${model}_r`],
    interval: record[`model${model}_h`],
  },
  costRate: record[`model${model}_cost`],
});

/** Reads one of the paper's tables from `data/paper`. */
export function tableRows(table: TableNumber): TableRow[] {
  if (!TABLE_NUMBERS.includes(table)) throwInvalid("table", table, "4, 5, 6, 7 or 8");
  const text = readFileSync(packagePath("data", "paper", `table-${table}.csv`), "utf8");
  return parse<Numbers>(text, { header: true, skipEmptyLines: true, transform: (cell) => parseFloat(cell) }).data.map(
    (record) => {
      const inputs = Object.fromEntries(Object.entries(COLUMNS[table]).map(([name, column]) => [name, record[column]]));
      return {
        table,
        inputs,
        scenario: vary(paperExample, changesOf(table, inputs)),
        printed: { "paper-model-1": printedFor(record, 1), "paper-model-2": printedFor(record, 2) },
      };
    },
  );
}

/**
 * A table's rows as cases for `sweep`.
 * @example await sweep(paperExample, paper.inputs(7), { model: "paper-model-1" });
 */
export function tableCases(table: TableNumber): Changes[] {
  return tableRows(table).map(({ inputs }) => changesOf(table, inputs));
}

/** The rows of all five tables. */
export const allRows = (): TableRow[] => TABLE_NUMBERS.flatMap(tableRows);

const PRINTED = new WeakSet<object>();

/** Whether some rows all came from `printedRows`. */
export const isPrinted = (rows: unknown): boolean => Array.isArray(rows) && rows.every((row) => PRINTED.has(row));

/**
 * A table's printed results, as rows like those of a sweep over both models.
 * @example plot(paper.printed(7), { x: "C_LP", y: "LRCR", color: "model" });
 */
export function printedRows(table: TableNumber): Rows {
  const rows = tableRows(table).flatMap(({ inputs, printed }) =>
    PAPER_MODELS.map((model) => ({
      ...changesOf(table, inputs),
      model,
      ...printed[model].plan,
      costRate: printed[model].costRate,
    })),
  );
  for (const row of rows) PRINTED.add(row);
  return rows;
}
