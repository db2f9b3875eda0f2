// The commands that take a line's file. Each prints words, or with --json its whole result.

import { existsSync, fstatSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { leadingDesign } from "../../analysis/leading-design";
import { termsOf } from "../../core/model/accounts";
import { describeDesign, shownPlan } from "../../notebook/display/describe-design";
import { counted, fixed, inCurrency } from "../../notebook/display/format";
import { describeEvaluation, formatCostTerm } from "../../notebook/display/describe-evaluation";
import { batch } from "../../files/batch";
import { expanded, formatOf, writeUnbroken } from "../../files/formats/disk";
import { writeResults } from "../../notebook/export/write-results";
import { type Evaluation, type EvaluateOptions, hasPrice } from "../../core/model/evaluate";
import { evaluate, optimize } from "../../analysis/hosted";
import type { OptimizeOptions } from "../../core/optimizer/optimize";
import { readLine, readScenario } from "../../logs/read-scenario";
import { throwInvalid, SamplingPlanError } from "../../core/common/error";
import { type PlanLike, readPlan } from "../../core/scenario/plan";
import type { Plan } from "../../core/scenario/types";
import { withWarnings } from "../../analysis/warnings";
import type { ReportOptions } from "./report/page";

/** The exit codes of a command that does not succeed. */
export const EXIT = { failed: 1, badInput: 2, noPlan: 3 } as const;

/** The flags that say how and where a command writes its result. */
export interface Output {
  readonly json?: boolean;
  readonly out?: string;
  readonly overwrite?: boolean;
}

/** Reads a plan from text such as "N=5, r=0, h=2 h", or just "5, 0, 2 h". */
export function planFromText(text: string): Plan {
  const isNamed = /[=:]\s*\D*\d/.test(text) && /^\W*[a-z]/i.test(text);
  const parts = isNamed
    ? text
        .replace(/[{}"']/g, "")
        .trim()
        .split(/[\s,;]+(?=[a-z]+\s*[=:])/i)
        .map((part) => part.split(/\s*[=:]\s*/))
    : text.split(/\s*[,;]\s*/).map((value, i) => ["NrhT"[i], value]);
  const names = parts.map(([name]) => name);
  // In "5, 0, 2,5 h" the last comma is a decimal one.
  if (
    parts.some((part) => part.length !== 2 || !part[0]) ||
    new Set(names).size < names.length ||
    (!isNamed && (parts.length > 3 || !/^\s*\d/.test(text)))
  )
    throwInvalid("The plan", text, 'such as "N=5, r=0, h=2 h", with "T=40 h" for a schedule');
  return readPlan(
    Object.fromEntries(
      parts.map(([name, value]) => [name, /^\d+(?:\.\d+)?$/.test(value.trim()) ? Number(value) : value]),
    ) as PlanLike,
  );
}

/** Checks that the output file may be written. This comes before the work, so that nobody waits for a refusal. */
export function checkFree({ out, overwrite }: Output, ...inputs: string[]): void {
  if (out === undefined) return;
  if (inputs.some((input) => resolve(expanded(input)) === resolve(expanded(out))))
    throw new SamplingPlanError(`${out} is an input of this command. Choose another name with --out.`);
  if (!overwrite && existsSync(expanded(out)))
    throw new SamplingPlanError(`${out} exists already. Choose another name with --out, or add --overwrite.`);
}

/** Prints the result as JSON with `--json`, and otherwise prints the lines of text. */
export function print({ json }: Output, result: unknown, lines: readonly string[]): void {
  const text = json ? JSON.stringify(result, null, 2) : lines.join("\n");
  if (!fstatSync(process.stdout.fd).isFile()) return console.log(text);
  // Node's own stream takes no notice if a disk fills up part of the way through one write.
  try {
    writeFileSync(process.stdout.fd, `${text}\n`);
  } catch (error) {
    process.stdout.emit("error", error);
  }
}

const costLines = (priced?: Evaluation): string[] =>
  priced && hasPrice(priced)
    ? [
        "",
        inCurrency("Where the money goes ($/h):", priced.currency),
        ...termsOf(priced.costs).map(
          (term) => `  ${formatCostTerm(term, priced).padEnd(18)}${fixed(priced.costs[term]!, 2).padStart(12)}`,
        ),
      ]
    : [];

/** `sampling-plan optimize` prints the best plan for a scenario file. */
export async function optimizeCommand(file: string, { json, ...options }: OptimizeOptions & Output): Promise<void> {
  const design = optimize(await readScenario(file), options);
  print({ json }, design, [...describeDesign(design), ...costLines(shownPlan(leadingDesign(design)))]);
  if (!design.best) process.exitCode = EXIT.noPlan;
}

/** `sampling-plan evaluate` prices the given plan, or else the one that the logs show in use. */
export async function evaluateCommand(
  file: string,
  options: Output & EvaluateOptions & { plan?: Plan },
): Promise<void> {
  const { scenario, estimation } = await readLine(file);
  const plan = options.plan ?? estimation?.planInUse;
  if (!plan) throw new SamplingPlanError('Give the plan, as in --plan "N=5, r=0, h=2 h".');
  const priced = evaluate(scenario, plan, { model: options.model, tolerance: options.tolerance });
  print(options, priced, [...describeEvaluation(priced), ...costLines(priced)]);
  if (!priced.feasible) process.exitCode = EXIT.noPlan;
}

/** `sampling-plan batch` finds the best plan for each row of a sheet. */
export async function batchCommand(
  file: string,
  sheet: string,
  { json, out: given, overwrite, ...options }: OptimizeOptions & Output,
): Promise<void> {
  const out = given ?? (json ? undefined : "results.xlsx");
  if (out !== undefined) formatOf(out, ["xlsx", "csv", "tsv"]);
  checkFree({ out, overwrite }, file, sheet);
  const rows = await batch(await readScenario(file), sheet, options);
  if (out) await writeResults(out, rows, { overwrite });
  const tally = [...new Set(rows.map(({ status }) => status))].map(
    (status) => `${rows.filter((row) => row.status === status).length} ${status}`,
  );
  print({ json }, rows, [`Wrote ${counted(rows.length, "variant")} to ${out}: ${tally.join(", ")}.`]);
}

/** `sampling-plan report` writes a line's report as one HTML page. */
export async function reportCommand(
  file: string,
  { json, out, overwrite, ...options }: ReportOptions & Output & { out: string },
): Promise<void> {
  formatOf(out, ["html", "htm"]);
  checkFree({ out, overwrite }, file);
  const [line, warnings] = await withWarnings(() => readLine(file));
  const { report } = require("./report/page") as typeof import("./report/page");
  const { html, headline, design, data } = await report(file, line, warnings, options);
  await writeUnbroken(out, html, { overwrite });
  print({ json }, data, [headline, `Wrote ${out}.`]);
  if (!design.best) process.exitCode = EXIT.noPlan;
}
