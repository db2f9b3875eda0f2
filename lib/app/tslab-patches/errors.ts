// Shortens a cell's error to a few lines, and adds a usage hint for a common mistake.

import { inspect, types } from "node:util";
import { isFrame, noColumn } from "../../analysis/tabular";
import { attempt, SamplingPlanError } from "../../core/common/error";
import type { Locals } from "./complete";

/** A failed cell, as Jupyter's protocol has it. Front ends show only the traceback. */
export interface Failure {
  readonly ename: string;
  readonly evalue: string;
  readonly traceback: readonly string[];
}

const [MOST_LINES, LONGEST_LINE] = [20, 600];

/**
 * An error's text without its stack. A cell's lines are not those of its compiled code, and Node would quote a whole
 * line of a minified bundle.
 */
export function errorText(error: unknown): string {
  const text = types.isNativeError(error)
    ? (error.name === "SamplingPlanError" ? "" : `${error.name}: `) + error.message.replace(/\bexports\./g, "")
    : typeof error === "string"
      ? error
      : inspect(error);
  const lines = text.split("\n").map((line) => (line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}…` : line));
  return (
    lines.length > MOST_LINES
      ? [...lines.slice(0, MOST_LINES), `… and ${lines.length - MOST_LINES} more lines.`]
      : lines
  ).join("\n");
}

/** What to type for pandas' names, where that is more than the same words in camel case. */
const FROM_PANDAS = new Map(
  Object.entries({
    assign: 'addColumn("name", values)',
    concat: "concat([a, b])",
    join: 'merge(other, { on: "key" })',
    filter: "query(df.costRate.lt(160))",
    info: "ctypes",
    iterrows: "toRows()",
    length: "shape[0]",
    nlargest: 'sortValues("costRate", { ascending: false }).head(n)',
    nsmallest: 'sortValues("costRate").head(n)',
    pivottable: 'pivot({ index, columns, values, aggregate: "mean" })',
    sort: "sortValues",
    todict: "toRows()",
    tolist: "values",
    tonumpy: "values",
  }),
);

/** A hint that gives our name for a pandas method, if it has one. */
function spellingOf(name: string): string | undefined {
  const { DataFrame, Series } =
    require("../../notebook/danfo-overrides") as typeof import("../../notebook/danfo-overrides");
  const plain = name.toLowerCase().replaceAll("_", "");
  const methods = [DataFrame, Series].flatMap(({ prototype }) => Object.getOwnPropertyNames(prototype));
  const ours = FROM_PANDAS.get(plain) ?? methods.find((method) => method.toLowerCase() === plain && method !== name);
  return ours && `For ${name} on a dataframe, use ${ours}.`;
}

/**
 * A hint for each `df.name` or `df["name"]` in the code that the frame does not have. With `atEnd`, only one that ends
 * the code counts.
 */
export function missingColumns(code: string, locals: Locals, atEnd: boolean = false): string[] {
  const uses = [
    ...code.matchAll(/(?<![\w.$"'`/])([\w$]+)(?:\.([\p{L}_][\p{L}\d_]*)|\[["']([^"']+)["']\])(?:;?\s*$)?/gu),
  ];
  return uses.flatMap(({ 0: whole, 1: variable, 2: dotted, 3: quoted, index }) => {
    const [frame, name] = [locals[variable], dotted ?? quoted];
    if (!isFrame(frame) || name in frame || (atEnd && index + whole.length < code.length)) return [];
    return (
      spellingOf(name) ??
      (frame.$isSeries ? [] : (attempt(() => noColumn(name, frame.columns)) as SamplingPlanError).message)
    );
  });
}

/** A hint that gives the import line for one of our exports. */
function importOf(name: string): string | undefined {
  const entries = { "sampling-plan": "../../index", "sampling-plan/notebook": "../../notebook/index" };
  const [entry] = Object.entries(entries).find(([, path]) => Object.hasOwn(require(path), name)) ?? [];
  return entry && `Add: import { ${name} } from "${entry}";`;
}

/** Up to three hints for a failed cell, from its errors, its code and the notebook's variables. */
export function hintsFor(errors: readonly string[], code: string, locals: Locals): string[] {
  const text = errors.join("\n");
  const each = (pattern: RegExp, hint: (name: string) => string | undefined): string[] =>
    [...text.matchAll(pattern)].flatMap(([, name]) => hint(name) ?? []);
  const hints = [
    ...each(/(?:Cannot find name|has no exported member(?: named)?) '(\w+)'/g, importOf),
    ...(Object.values(locals).some(isFrame)
      ? each(/(?:\.|Property ')(\w+)(?: is not a function|' does not exist on type 'Series')/g, spellingOf)
      : []),
    ...(/TypeError|is missing;/.test(text) ? missingColumns(code, locals) : []),
    ...(/\.query\(["'`]/.test(code)
      ? ["query takes a mask, as in df.query(df.costRate.lt(160).and(df.feasible))."]
      : []),
    ...(/Promise</.test(text) ? ["Add await before the call."] : []),
    ...(/cannot be used as an index type/.test(text)
      ? ['Choose columns with df.loc({ columns: ["a", "b"] }), and rows with df.query(mask).']
      : []),
    ...(/\.plot\.\w+\(/.test(code) ? ['Use df.plot({ x, y, kind: "bar" }).'] : []),
  ];
  return [...new Set(hints)].slice(0, 3);
}
