// Completion and help for the paper's quantities, in edits and objectives. TypeScript cannot see into a formula's text.

import { FUNCTION_NAMES } from "../../analysis/formulas";
import { isLevel, stateAllowedIn } from "../../core/model/edits/process-edits";
import type { Entry } from "../../core/model/notation";
import { ENTRIES, INPUTS, PROCESS_NAMES, spelledOut, SPELLINGS } from "../../core/model/quantities";
import { UNITS } from "../../core/scenario/fields";
import { formulaText } from "../../notebook/display/formula-text";
import { paperFormula } from "../../notebook/display/paper-formula";
import { capitalized } from "../../notebook/display/format";

const withUnit = (words: string, unit: string): string => `${capitalized(words)}${unit && `, in ${unit}`}.`;

function helpForDefinition([name, [symbol, equation, unit, meaning]]: [string, Entry]): [string, string] {
  const formula = formulaText(paperFormula("paper-model-1", name)!);
  return [name, `${name} is ${symbol} of ${equation}. ${withUnit(meaning, unit)}\nIn Model 1, ${name} = ${formula}`];
}

/** How to use each name of a process of one's own. */
const OF_PROCESS: Readonly<Record<string, string>> = {
  age: 'A machine\'s inputs, ps and alarm may read it, as in λ1: "2 * age / 110^2" for a Weibull time to shift.',
  j: 'Only spacing may read it, as in spacing: "h * (sqrt(j) - sqrt(j - 1))".',
  ps: "By default it is equation (1), for machines in series. Its edit may read age and the levels x1, x2 and so on.",
  alarm: "By default it is 1 - binomialCdf(r, N, ps). Its edit may read age and the levels x1, x2 and so on.",
  spacing: "By default it is h. Its edit may read j.",
};
const OF_LEVEL = `A machine's inputs, ps and alarm may read it, as in λ2: "x1 > 0 ? 10 * λ2 : λ2". Its top is 1 unless the option levels says more.`;

function helpForProcess(name: string): [string, string] {
  const [, , unit, meaning] = ENTRIES.get(name)!;
  return [
    name,
    `${name} belongs to a process of your own. ${withUnit(meaning, unit)}\n${OF_PROCESS[name] ?? OF_LEVEL}`,
  ];
}

/** What each name in a formula means. */
const HELP = new Map<string, string>([
  ...[...ENTRIES].filter(([name]) => paperFormula("exact", name) !== undefined).map(helpForDefinition),
  ["N", "N is a decision. The sample size, in units."],
  ["r", "r is a decision. The acceptance number: a sample alarms if more than r units are nonconforming."],
  ["h", "h is a decision. The sampling interval, in hours."],
  ["T", "T is a decision. The age at which a schedule ends a cycle, in hours. It is Infinity with no schedule."],
  ["expected", "The mean of a function over a cycle's running time, as in (18). Write expected(f(t) = t^2)."],
  ...PROCESS_NAMES.map(helpForProcess),
  ...[...INPUTS].flatMap(([symbol, { field, machine }]) => {
    const words = withUnit(
      field.label + (machine === undefined ? "" : ` of machine ${machine + 1}`),
      UNITS[field.kind],
    );
    const ofState = stateAllowedIn(symbol)
      ? '\nIn "exact", its edit may read age and the levels x1, x2 and so on.'
      : "";
    return [symbol, spelledOut(symbol)].map((name) => [name, `${name} is an input. ${words}${ofState}`] as const);
  }),
]);

/** What the arguments of each distribution mean. */
const OF_FUNCTIONS = new Map([
  ["normalCdf", "normalCdf(z) is the probability that a standard normal variable is at most z."],
  [
    "binomialCdf",
    "binomialCdf(r, N, p) is the probability of at most r successes in N trials, each with probability p.",
  ],
  [
    "binomialPmf",
    "binomialPmf(d, N, p) is the probability of exactly d successes in N trials, each with probability p.",
  ],
  ["poissonCdf", "poissonCdf(r, mean) is the probability that a Poisson count with that mean is at most r."],
]);

/** The names to offer. Those of machines after the fourth would only crowd the list. */
const OFFERED = [...HELP.keys()].filter(
  (name) => (isLevel(name) ? Number(name.slice(1)) - 1 : (INPUTS.get(SPELLINGS.get(name)!)?.machine ?? 0)) < 4,
);

/** The brackets that are still open at the end of some code, each with the name or key before it, as in `editModel(` or `define{`. */
function openBrackets(code: string): string[] {
  const open: string[] = [];
  for (const [, owner = "", bracket] of code.matchAll(/"[^"\n]*"?|'[^'\n]*'?|(?:\b(\w+):?\s*)?([([{}\])])/g))
    if (bracket && "([{".includes(bracket)) open.push(owner + bracket);
    else if (bracket) open.pop();
  return open;
}

/** Whether the end of some code lies in an edit, an objective, a constraint, or the list of formula boxes. */
export function isInFormula(before: string): boolean {
  const open = openBrackets(before);
  return (
    open.some((each) => each === "subjectTo[" || each === "formulas[") ||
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
  return [...defined, ...OFFERED, ...(isText ? FUNCTION_NAMES : [])];
}

/** The help for the quantity under the cursor in a formula, in the shape of TypeScript's own. */
export function quantityHelp(code: string, cursor: number): object | undefined {
  const before = code.slice(0, cursor);
  const name = /[\p{L}\w]*$/u.exec(before.slice(-60))![0] + /^[\p{L}\w]*/u.exec(code.slice(cursor))![0];
  const text = HELP.get(name) ?? OF_FUNCTIONS.get(name);
  return text && isInFormula(before) ? { displayParts: [{ text }] } : undefined;
}
