// Says what to type after a common mistake in a cell.

import { types } from "node:util";
import type { Node } from "typescript";
import { isFrame, noColumn } from "../../analysis/tabular";
import { attempt, type SamplingPlanError } from "../../core/common/error";
import { DECISION_NAMES } from "../../core/model/edits/spreadsheet";
import { GOAL_KEYS } from "../../core/optimizer/goal";
import { RUN_ABOVE } from "./cells-above";
import type { Locals } from "./executor";
import { formulaNames, isInFormula } from "./quantities";
import { nodesOf, typescript } from "./typescript";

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
function missingColumns(code: string, locals: Locals, atEnd: boolean = false): string[] {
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

/** The names that some errors of the compiler say are not defined. */
export const missingNames = (errors: readonly string[]): string[] => [
  ...new Set(
    errors.flatMap((text) => /(?:Cannot find name|for the shorthand property) '([^']+)'/.exec(text)?.[1] ?? []),
  ),
];

/** A hint for each edit, objective or constraint whose formula lacks its quotes, and so has names that are `missing`. */
function unquotedFormulas(code: string, missing: readonly string[]): string[] {
  const ts = typescript();
  const known = formulaNames(code, true);
  return nodesOf(code).flatMap((node) => {
    if (!ts.isIdentifier(node) || !missing.includes(node.text) || !known.includes(node.text)) return [];
    // Braces at the start of a cell are a block, in which a key reads as a label.
    const owner = ts.findAncestor(
      node,
      (each) => ts.isPropertyAssignment(each) || ts.isLabeledStatement(each) || ts.isFunctionLike(each),
    );
    if (!owner || ts.isFunctionLike(owner)) return [];
    const [key, , value] = owner.getChildren();
    const name = key.getText();
    const isEdit = isInFormula(code.slice(0, key.end)) || (known.includes(name) && !DECISION_NAMES.includes(name));
    if (!isEdit && !(GOAL_KEYS as readonly string[]).includes(name)) return [];
    const quoted = (formula: Node): string => JSON.stringify(formula.getText());
    const text = ts.isArrayLiteralExpression(value) ? `[${value.elements.map(quoted).join(", ")}]` : quoted(value);
    return `A formula needs quotes, as in { ${name}: ${text} }.`;
  });
}

/** A hint for each `rows[0]` that indexes a promise. The compiler allows that, and it gives `undefined`. */
function indexedPromises(code: string, locals: Locals): string[] {
  const ts = typescript();
  return nodesOf(code).flatMap((node) => {
    if (!ts.isElementAccessExpression(node)) return [];
    const [indexed, index] = [node.expression, node.argumentExpression.getText()];
    const name = (ts.isCallExpression(indexed) ? indexed.expression : indexed).getText();
    if (ts.isCallExpression(indexed))
      return types.isAsyncFunction(locals[name]) ? `${name} gives a promise. Write (await ${name}(…))[${index}].` : [];
    return types.isPromise(locals[name])
      ? `${name} is a promise. Add await before the call that gave it, or write (await ${name})[${index}].`
      : [];
  });
}

/** Hints for a cell that ran without an error, but took something that does not exist. That is `undefined`, which shows as nothing. */
export const hintsForSilence = (code: string, locals: Locals, hasValue: boolean): string[] => [
  ...new Set([...(hasValue ? [] : missingColumns(code, locals, true)), ...indexedPromises(code, locals)]),
];

/** Up to three hints for a failed cell, from its errors, its code and the notebook's variables. */
export function hintsFor(errors: readonly string[], code: string, locals: Locals): string[] {
  const text = errors.join("\n");
  const each = (pattern: RegExp, hint: (name: string) => string | undefined): string[] =>
    [...text.matchAll(pattern)].flatMap(([, name]) => hint(name) ?? []);
  const missing = missingNames(errors);
  const formulas = unquotedFormulas(code, missing);
  const isFresh = Object.keys(locals).length === 0 && formulas.length === 0;
  const hints = [
    ...formulas,
    ...(isFresh && missing.some((name) => !importOf(name))
      ? [`No cell has defined anything since the kernel started. If the cells above do, ${RUN_ABOVE}.`]
      : []),
    ...each(/(?:Cannot find name|has no exported member(?: named)?) '(\w+)'/g, importOf),
    ...indexedPromises(code, locals),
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
