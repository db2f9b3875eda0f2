// Says in words how a swept row's inputs differ from those of the row that the paper prints.

import { findTarget } from "../../analysis/names";
import { lineOfRow } from "../../analysis/price-warnings";
import type { Rows } from "../../analysis/rows";
import { attempt, SamplingPlanError } from "../../core/common/error";
import { paperExample } from "../../core/scenario/paper-example";
import { getValue, type Parameter, parametersOf, symbolOf } from "../../core/scenario/parameters";
import type { Scenario } from "../../core/scenario/types";
import { brief, listed } from "../display/format";
import { PAPER_MODELS, type PaperModel, type TableRow } from "./printed-tables";

/** A line with more changed inputs than this is simply called another line. */
const MOST_NAMED = 6;

/** The path of the parameter of the paper's line that a column stands for, if it stands for one. */
function pathOf(name: string): string | undefined {
  const target = attempt(() => findTarget(name, paperExample.machines));
  return target instanceof SamplingPlanError ? undefined : target.parameters[0].path;
}

/** The column among `keys` that holds a parameter of the paper's line, however either is spelt. */
export function columnFor(name: string, keys: readonly string[]): string | undefined {
  const path = pathOf(name);
  return path && keys.find((key) => pathOf(key) === path);
}

const formatValue = (value: unknown): string => (typeof value === "number" ? brief(value) : String(value ?? "none"));

/** A parameter's symbol and its value on a line, such as "t_s = 0.25 h". */
function formatParameter(line: Scenario, parameter: Parameter): string {
  const value = getValue(line, parameter);
  const unit = parameter.field.kind === "time" && typeof value === "number" ? " h" : "";
  return `${symbolOf(parameter) || parameter.path} = ${formatValue(value)}${unit}`;
}

/** The inputs that were changed in the swept line itself, and that the row did not set again. */
function changesInLine(line: Scenario, row: Rows[number]): string[] {
  if (line.machines.length !== paperExample.machines.length) return [];
  const changed = parametersOf(paperExample.machines).filter(
    (each) => getValue(line, each) !== getValue(paperExample, each) && !columnFor(each.path, Object.keys(row)),
  );
  return changed.length > MOST_NAMED ? ["another line"] : changed.map((each) => formatParameter(line, each));
}

/** How a swept row differs from a printed one, as far as its columns and the line that was swept show. */
export function differencesOf({ scenario, inputs }: TableRow, row: Rows[number], sweptLine?: Scenario): string {
  const [, differing] = lineOfRow(scenario, row);
  const unset = lineOfRow(paperExample, {
    ...inputs,
    ...("C_FA" in inputs && { C_TA: inputs.C_FA }),
    status: "",
  })[1].filter((name) => !columnFor(name, Object.keys(row)));
  return listed([
    ...(sweptLine ? changesInLine(sweptLine, row) : []),
    ...differing.map((name) => (name in inputs ? `another ${name}` : `${name} = ${formatValue(row[name])}`)),
    ...unset.map((name) => `no column for this row's ${name}`),
    ...(typeof row.model === "string" && !PAPER_MODELS.includes(row.model as PaperModel)
      ? [`the model “${row.model}”`]
      : []),
  ]);
}
