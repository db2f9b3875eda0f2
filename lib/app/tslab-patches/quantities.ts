// Completion and help for the paper's quantities, in edits and objectives. TypeScript cannot see into a formula's text.

import { FUNCTION_NAMES } from "../../analysis/formulas";
import { DEFINITIONS } from "../../core/model/paper/definitions";
import { AUXILIARY, NOTATION } from "../../core/model/paper/notation";
import { type DefinedName, spelledOut } from "../../core/model/paper/quantities";
import { LINE_FIELDS, MACHINE_FIELDS, UNITS } from "../../core/scenario/fields";
import { symbolOf } from "../../core/scenario/parameters";
import { formulaText } from "../../notebook/display/formula-tex";
import { capitalized } from "../../notebook/display/format";

const withUnit = (words: string, unit: string): string => `${capitalized(words)}${unit && `, in ${unit}`}.`;

function helpForDefinition([name, [symbol, equation, unit, meaning]]: [string, readonly string[]]): [string, string] {
  const formula = formulaText({ text: String(DEFINITIONS["paper-model-1"][name as DefinedName]), isFunction: true });
  return [name, `${name} is ${symbol} of ${equation}. ${withUnit(meaning, unit)}\nIn Model 1, ${name} = ${formula}`];
}

const INPUTS = [
  ...MACHINE_FIELDS.flatMap((field) =>
    [0, 1].map((machine) => ({
      ...field,
      symbol: symbolOf({ field, machine }),
      label: `${field.label} of machine ${machine + 1}`,
    })),
  ),
  ...LINE_FIELDS.filter(({ symbol }) => symbol),
];

/** What each name in a formula means. */
const HELP = new Map<string, string>([
  ...Object.entries({ ...NOTATION, ...AUXILIARY }).map(helpForDefinition),
  ["N", "N is a decision. The sample size, in units."],
  ["r", "r is a decision. The acceptance number: a sample alarms if more than r units are nonconforming."],
  ["h", "h is a decision. The sampling interval, in hours."],
  ["expected", "The mean of a function over a cycle's running time, as in (18). Write expected(f(t) = t^2)."],
  ...INPUTS.flatMap(({ symbol, label, kind }) =>
    [symbol, spelledOut(symbol)].map((name) => [name, `${name} is an input. ${withUnit(label, UNITS[kind])}`] as const),
  ),
]);

/** The brackets that are still open at the end of some code, each with the name or key before it, as in `editModel(` or `define{`. */
function openBrackets(code: string): string[] {
  const open: string[] = [];
  for (const [, owner = "", bracket] of code.matchAll(/"[^"\n]*"?|'[^'\n]*'?|(?:\b(\w+):?\s*)?([([{}\])])/g))
    if (bracket && "([{".includes(bracket)) open.push(owner + bracket);
    else if (bracket) open.pop();
  return open;
}

/** Whether the end of some code lies in an edit, an objective or a constraint. */
export function isInFormula(before: string): boolean {
  const open = openBrackets(before);
  return (
    open.includes("subjectTo[") ||
    /\b(?:minimize|maximize|subjectTo)\s*:\s*(?:["'`][^"'`]*|\(\{[^}]*)$/.test(before) ||
    (open.includes("editModel(") && open.slice(open.indexOf("editModel(")).some((each) => each.endsWith("{")))
  );
}

/** The names that a formula can use, with those that the cell defines. Only a formula's text has the functions. */
export function formulaNames(code: string, isText: boolean): string[] {
  const defined = /\bdefine\s*:\s*\{([^}]*)/.exec(code)?.[1].match(/[\p{L}\w]+(?=\s*:)/gu) ?? [];
  return [...defined, ...HELP.keys(), ...(isText ? FUNCTION_NAMES : [])];
}

/** The help for the quantity under the cursor in a formula, in the shape of TypeScript's own. */
export function quantityHelp(code: string, cursor: number): object | undefined {
  const before = code.slice(0, cursor);
  const name = /[\p{L}\w]*$/u.exec(before.slice(-60))![0] + /^[\p{L}\w]*/u.exec(code.slice(cursor))![0];
  return HELP.has(name) && isInFormula(before) ? { displayParts: [{ text: HELP.get(name) }] } : undefined;
}
