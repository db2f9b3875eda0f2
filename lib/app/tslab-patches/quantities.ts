// Completion and help for the paper's quantities, in edits and objectives. TypeScript cannot see into a formula's text.

import { FUNCTION_NAMES } from "../../analysis/formulas";
import type { Entry } from "../../core/model/notation";
import { ENTRIES, INPUTS, PAPER_NAMES, spelledOut } from "../../core/model/quantities";
import { UNITS } from "../../core/scenario/fields";
import { formulaText, paperFormula } from "../../notebook/display/formula-text";
import { capitalized } from "../../notebook/display/format";

const withUnit = (words: string, unit: string): string => `${capitalized(words)}${unit && `, in ${unit}`}.`;

function helpForDefinition([name, [symbol, equation, unit, meaning]]: [string, Entry]): [string, string] {
  const formula = formulaText(paperFormula("paper-model-1", name)!);
  return [name, `${name} is ${symbol} of ${equation}. ${withUnit(meaning, unit)}\nIn Model 1, ${name} = ${formula}`];
}

/** What each name in a formula means. */
const HELP = new Map<string, string>([
  ...[...ENTRIES].filter(([name]) => paperFormula("exact", name) !== undefined).map(helpForDefinition),
  ["N", "N is a decision. The sample size, in units."],
  ["r", "r is a decision. The acceptance number: a sample alarms if more than r units are nonconforming."],
  ["h", "h is a decision. The sampling interval, in hours."],
  ["expected", "The mean of a function over a cycle's running time, as in (18). Write expected(f(t) = t^2)."],
  ...[...INPUTS]
    .filter(([symbol]) => PAPER_NAMES.includes(symbol))
    .flatMap(([symbol, { field, machine }]) => {
      const words = withUnit(
        field.label + (machine === undefined ? "" : ` of machine ${machine + 1}`),
        UNITS[field.kind],
      );
      return [symbol, spelledOut(symbol)].map((name) => [name, `${name} is an input. ${words}`] as const);
    }),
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

/** The names that a formula can use, with those that the cell defines or decides. Only a formula's text has the functions. */
export function formulaNames(code: string, isText: boolean): string[] {
  // A range in steps has braces of its own, and its keys are no names.
  const options = code
    .replace(/\{\s*(?:from|to|step)\s*:[^{}]*\}/g, "")
    .matchAll(/\b(?:define|decide)\s*:\s*\{([^}]*)/g);
  const defined = [...options].flatMap(([, body]) => body.match(/[\p{L}\w]+(?=\s*:)/gu) ?? []);
  return [...defined, ...HELP.keys(), ...(isText ? FUNCTION_NAMES : [])];
}

/** The help for the quantity under the cursor in a formula, in the shape of TypeScript's own. */
export function quantityHelp(code: string, cursor: number): object | undefined {
  const before = code.slice(0, cursor);
  const name = /[\p{L}\w]*$/u.exec(before.slice(-60))![0] + /^[\p{L}\w]*/u.exec(code.slice(cursor))![0];
  return HELP.has(name) && isInFormula(before) ? { displayParts: [{ text: HELP.get(name) }] } : undefined;
}
