// Tab completion for names that TypeScript does not know: parameter paths, symbols, models and a frame's columns.

import type { CallExpression } from "typescript";
import { isFrame, keyFor, SYMBOL_COLUMNS } from "../../analysis/tabular";
import { isLevel } from "../../core/model/edits/process-edits";
import { MODEL_NAMES } from "../../core/model/line";
import { paperExample } from "../../core/scenario/paper-example";
import { fold, namesIn } from "../../analysis/names";
import type { Scenario } from "../../core/scenario/types";
import { isRecord } from "../../core/scenario/validate";
import type { Completion, Locals } from "./executor";
import { formulaNames, isInFormula } from "./quantities";
import { nodesOf, typescript as compiler } from "./typescript";

const isScenario = (value: unknown): value is Scenario =>
  isRecord(value) &&
  Array.isArray(value.machines) &&
  value.machines.every((machine) => typeof machine?.name === "string");

const SYMBOLS = Object.keys(SYMBOL_COLUMNS);

/** The columns of a frame or of rows. A frame also has the symbols that stand for its columns. */
function columnsOf(value: unknown): readonly string[] {
  if (isFrame(value))
    return value.$isSeries ? [] : [...value.columns, ...SYMBOLS.filter((name) => keyFor(name, value.columns) !== name)];
  return Array.isArray(value) && isRecord(value[0]) ? Object.keys(value[0]) : [];
}

/**
 * The names that start with what is typed. If there are none, it gives those that contain it, so that "shiftR" finds a
 * whole path.
 */
function matching(names: readonly string[], typed: string): string[] {
  const all = [...new Set(names)];
  const starting = all.filter((name) => fold(name).startsWith(fold(typed)));
  return starting.length > 0 ? starting : all.filter((name) => fold(name).includes(fold(typed)));
}

/** The completions at a cursor, with our names added. `typescript` gives the compiler's own. */
export function completeNames(code: string, cursor: number, locals: Locals, typescript: () => Completion): Completion {
  const before = code.slice(0, cursor);
  const line = before.slice(before.lastIndexOf("\n") + 1);
  // What the cell mentions comes first, and the first line found gives the machines.
  const mentioned = (before.match(/[\w$]+/g) ?? []).reverse().map((name) => locals[name]);
  const values = [...mentioned, ...Object.values(locals)];
  const { machines } = values.find(isScenario) ?? paperExample;
  const parameters = [...namesIn(machines), ...namesIn([{ name: "*" }]).filter((name) => name.includes("*"))];
  const ending = (typed: string, candidates: readonly string[]): Completion => ({
    start: cursor - typed.length,
    end: cursor,
    candidates,
  });

  const openText = /^(?:[^"'`]|"[^"]*"|'[^']*'|`[^`]*`)*["'`]([^"'`]*)$/.exec(line)?.[1];
  const word = /[\p{L}\w]*$/u.exec(line.slice(-60))![0];
  if (openText !== undefined && isInFormula(before)) return ending(word, matching(formulaNames(code, true), word));
  if (openText !== undefined) {
    const names = /\bfrom\s*["'][^"']*$/.test(line)
      ? ["sampling-plan", "sampling-plan/notebook", "mathjs"]
      : [...values.flatMap(columnsOf), ...SYMBOLS, ...parameters, ...MODEL_NAMES];
    return ending(openText, matching(names, openText));
  }

  const [, owner, opener, typed = ""] = /(?:([\w$]+)\.|([{,])\s*)?([\p{L}\d_$]*)$/u.exec(before.slice(-200)) ?? [];
  const isKey = opener !== undefined && before.lastIndexOf("{") > before.lastIndexOf("}") && !/^\s*import\b/.test(line);
  if (isKey && /\blevels\s*:\s*\{[^{}]*$/.test(before))
    return ending(typed, matching(formulaNames("", false).filter(isLevel), typed));
  // A path needs its quotes to be a key.
  const keys = isKey
    ? matching(isInFormula(before) ? formulaNames(code, false) : parameters, typed).map((name) =>
        name.includes(".") ? JSON.stringify(name) : name,
      )
    : [];
  const ours = owner
    ? columnsOf(isFrame(locals[owner]) && locals[owner]).filter(
        (name) => /^[\p{L}\w]+$/u.test(name) && fold(name).startsWith(fold(typed)),
      )
    : keys;
  const theirs = typescript();
  if (ours.length === 0) return theirs;
  const { isMemberCompletion, isNewIdentifierLocation, entries = [] } = theirs.original ?? {};
  // Where a dataframe may stand in place of our names, the compiler offers only the frame's own fields.
  if (isKey && entries.some(({ name }) => name === "$isSeries")) return ending(typed, ours);
  // Where the type lists all its keys, as the options of optimize do, no parameter or quantity belongs.
  if (isKey && isMemberCompletion && !isNewIdentifierLocation) return theirs;
  // For a key, the compiler offers either the options that belong there, or every global that it knows.
  const others = owner || theirs.candidates.length < 30 ? matching(theirs.candidates, typed) : [];
  return ending(typed, [...new Set(isKey && typed === "" ? [...others, ...ours] : [...ours, ...others])]);
}

/**
 * The position to give help for: that of the function in whose brackets the cursor stands, or else the cursor's own.
 */
export function helpPosition(code: string, cursor: number): number {
  const ts = compiler();
  const call = nodesOf(code).findLast((node): node is CallExpression => {
    if (!(ts.isCallExpression(node) || ts.isNewExpression(node)) || !node.arguments) return false;
    const isClosed = code[node.end - 1] === ")" && node.arguments.end < node.end;
    const end = isClosed ? node.end - 1 : node.end + code.slice(node.end).search(/\S|$/);
    return node.arguments.pos <= cursor && cursor <= end;
  });
  return call ? call.expression.end - 1 : cursor;
}
