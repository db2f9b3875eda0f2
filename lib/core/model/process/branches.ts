// Finds the parts of a user's formulas at which a value can jump or bend as the age or j grows. The solver watches them, as an ODE
// solver watches event functions. So it also finds a rate that rises and falls back between two of its points.

import { attempt } from "../../common/error";
import type { Definition } from "../edits/cell";
import type { Spreadsheet } from "../edits/spreadsheet";
import { namesIn, type Tree } from "../edits/tree";
import { SPELLINGS } from "../quantities";

/** The library's names that depend on the age once a machine's input does. */
const FROM_INPUTS = /^(?:ps|alarm|p[0-3]|(?:beta|power)[1-3])$/;

/** A formula whose value is constant on each branch of an operation, if that has branches. */
function branchOf([operation, a, b, ...rest]: Exclude<Tree, number | string>): Tree[] {
  const side = (other: Tree): Tree => ["sign", ["subtract", a, other]];
  if (/^(?:smaller|larger)(?:Eq)?$/.test(operation)) return [[operation, a, b]];
  if (["equal", "unequal", "min", "max"].includes(operation)) return b === undefined ? [] : [b, ...rest].map(side);
  if (["floor", "ceil", "round"].includes(operation)) return [b === undefined ? [operation, a] : [operation, a, b]];
  if (operation === "mod") return [["floor", ["divide", a, b]]];
  return operation === "abs" || operation === "sign" ? [["sign", a]] : [];
}

const branchesIn = (tree: Definition["formula"]): Tree[] =>
  typeof tree !== "object" || tree[0] === "function" ? [] : [...branchOf(tree), ...tree.slice(1).flatMap(branchesIn)];

/** The branches of some edits that depend on the age or on j, directly or through one another. */
export function branchesOf(edits: readonly Definition[]): Definition[] {
  const timed = new Set(["age", "j"]);
  const isTimedName = (name: string): boolean => timed.has(name) || (timed.size > 2 && FROM_INPUTS.test(name));
  const isTimed = (formula: Definition["formula"]): boolean =>
    namesIn(formula).some((name) => isTimedName(name) || isTimedName(SPELLINGS.get(name) ?? name));
  for (let pass = 0; pass < edits.length; pass++)
    for (const { name, formula } of edits) if (isTimed(formula)) timed.add(name);
  return edits.flatMap(({ name, formula, resolve }) =>
    branchesIn(formula)
      .filter(isTimed)
      .map((branch) => ({ name, formula: branch, resolve })),
  );
}

/** One number for all the branches that are taken in the present state. A branch with no value there counts as 0. */
export const branchNumber = (sheet: Spreadsheet, branches: readonly Definition[]): number =>
  branches.reduce(
    (total, branch, i) => total + (Number(attempt(sheet.readerOf(branch))) || 0) * Math.log(i + Math.PI),
    0,
  );
