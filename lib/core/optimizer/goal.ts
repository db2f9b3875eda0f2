// A user's own objective and constraints, as further definitions in a line's spreadsheet.

import { quote, SamplingPlanError, throwInvalid } from "../common/error";
import {
  describeFormula,
  type Formula,
  inFormula,
  type Parse,
  readFormula,
  type Scope,
  type Source,
} from "../model/edits/formula";
import type { Definition } from "../model/edits/cell";
import type { Spreadsheet } from "../model/edits/spreadsheet";
import type { Tree } from "../model/edits/tree";
import { FINITE, type Range } from "../model/notation";

/** An objective and constraints of one's own, in the paper's symbols. The scenario's limits still apply. */
export interface Goal {
  /** What to make as small as possible, such as "ATS" or "CC / CP". The default is "LRCR". */
  readonly minimize?: Formula;
  /** What to make as large as possible instead, such as "AV". */
  readonly maximize?: Formula;
  /** Further constraints, such as ["LRCR <= 150"]. A function must give true or false. */
  readonly subjectTo?: Formula<boolean> | readonly Formula<boolean>[];
}

/** A goal whose formulas have been read. */
export interface ReadGoal {
  readonly role: "minimize" | "maximize";
  readonly objective?: Source;
  readonly subjectTo?: readonly Source[];
}

/** The names of the options that make up a `Goal`. */
export const GOAL_KEYS = ["minimize", "maximize", "subjectTo"] as const;

/** Reads a goal, and separates it from the other options. It is `undefined` if they have none. */
export function splitGoal<Options extends Goal>(
  { minimize, maximize, subjectTo, ...rest }: Options,
  parse?: Parse,
): [ReadGoal | undefined, Omit<Options, keyof Goal>] {
  if (minimize !== undefined && maximize !== undefined)
    throw new SamplingPlanError("Give minimize or maximize, and not both.");
  const [role, given] = [maximize === undefined ? "minimize" : "maximize", maximize ?? minimize] as const;
  if (typeof given === "number") throwInvalid(role, given, 'a formula such as "ATS", or a function');
  const conditions = subjectTo === undefined ? subjectTo : [subjectTo].flat().map((each) => readCondition(each, parse));
  const objective = given === undefined || given === null ? undefined : readFormula(role, given, parse);
  return [given !== undefined || conditions?.length ? { role, objective, subjectTo: conditions } : undefined, rest];
}

const readCondition = (given: unknown, parse?: Parse): Source =>
  typeof given === "function" || typeof given === "string"
    ? readFormula("subjectTo", given, parse)
    : throwInvalid("subjectTo", given, 'a list of comparisons, such as ["LRCR <= 150"], or of functions');

/** The formulas of a goal. */
export const formulasOf = (goal?: ReadGoal): Source[] => [goal?.objective ?? [], goal?.subjectTo ?? []].flat();

/** One part of a constraint. */
interface Part {
  /** A formula that gives 1 where the part holds, and 0 elsewhere. It allows for rounding error, as mathjs does. */
  readonly test: Definition["formula"];
  /** For an inequality, a formula that is at most 0 where it holds. It is relative to the constant in the inequality. */
  readonly excess?: Tree;
  /** Whether that formula decides alone where a continuous decision can move, so that a limit is never passed by a hair. */
  readonly isSharp?: boolean;
}

/** The parts of a condition, all of which must hold. An equality is two inequalities. */
function partsOf(tree: Tree, tolerance: number, description: string): Part[] {
  const [kind, a, b] = typeof tree === "object" ? tree : [""];
  if (kind === "and") return [a, b].flatMap((part) => partsOf(part, tolerance, description));
  if (["or", "not", "unequal"].includes(kind)) return [{ test: tree }];
  // Rounding error is judged by the size of the two sides, so a difference is not compared with 0.
  if (kind === "equal" && b === 0 && typeof a === "object" && a[0] === "subtract")
    return partsOf([kind, a[1], a[2]], tolerance, description);
  const scale = Math.abs([a, b].find((side) => typeof side === "number") || 1);
  const below = (left: Tree, right: Tree, comparison: string): Part => ({
    test: [comparison, left, right],
    excess: ["divide", ["subtract", left, right], scale],
  });
  const atMost = (left: Tree, right: Tree): Part => below(left, ["add", right, tolerance], "smallerEq");
  if (kind === "equal") return [atMost(a, b), atMost(b, a)];
  const [left, right] = kind.startsWith("larger") ? [b, a] : [a, b];
  if (kind === "smallerEq" || kind === "largerEq") return [{ ...atMost(left, right), isSharp: true }];
  if (kind === "smaller" || kind === "larger") return [below(left, right, "smaller")];
  throw inFormula(description, 'a constraint must be a comparison, such as "LRCR <= 150".');
}

const testOfFunction =
  (condition: (scope: Scope) => unknown) =>
  (scope: Scope): number => {
    const holds = condition(scope);
    if (typeof holds !== "boolean")
      throw new SamplingPlanError(`it gives ${quote(holds)}; it must give true or false.`);
    return Number(holds);
  };

/** With no schedule T is infinite, and so is the excess of a constraint on it. */
const ANY_NUMBER: Range = { ...FINITE, least: -Infinity, most: Infinity };

/** A remainder rises and falls, so its size does not lead to the values that are allowed. */
const hasRemainder = (tree: Tree): boolean =>
  typeof tree === "object" && (tree[0] === "mod" || tree.some(hasRemainder));

/** One part of a goal's constraints, at a spreadsheet's present plan. */
export interface Condition {
  /** A number that is at most 0 where the part holds. It is infinite if the part does not say by how much. */
  score(): number;
  /** Whether the part holds with no slack. */
  binds(): boolean;
  /** The spreadsheet's decisions on which the last score depended, as bits. */
  reads(): number;
  /** The constraint as it was typed. */
  readonly text: string;
}

/**
 * A goal's objective and constraints, as they are at a spreadsheet's present plan.
 * @param continuous The spreadsheet's decisions that can move by any amount, as bits.
 */
export function goalIn(
  sheet: Spreadsheet,
  { role, objective = readFormula(role, "LRCR"), subjectTo = [] }: ReadGoal,
  hasSchedule: boolean,
  tolerance: number,
  continuous: number,
): { objective: () => number; conditions: Condition[] } {
  function definitionOf(formula: Definition["formula"], description: string, range: Range = FINITE): Definition {
    function resolve(name: string): Definition | string {
      if (name !== "T" || hasSchedule || typeof formula === "function") return sheet.definitions.resolve(name);
      throw new SamplingPlanError("T has no value, since the line has no scheduled restoration.");
    }
    return { name: role, formula, description, resolve, range };
  }
  function conditionOf(part: Part, description: string, text: string): Condition {
    const isMeasured = part.excess !== undefined && !hasRemainder(part.excess);
    const test = definitionOf(part.test, description);
    const measure = definitionOf(part.excess ?? -1, description, ANY_NUMBER);
    const [holds, excess] = [sheet.readerOf(test), sheet.readerOf(measure)];
    const reads = (): number => sheet.decisionsReadBy(isMeasured ? measure : test);
    function score(): number {
      if (!isMeasured) return holds() ? -Infinity : Infinity;
      const amount = excess();
      if (part.isSharp && reads() & continuous) return amount;
      return holds() ? Math.min(amount, 0) : Math.max(amount, Number.EPSILON);
    }
    return { score, reads, text, binds: () => excess() > -1e-6 };
  }
  return {
    objective: sheet.readerOf(definitionOf(objective.formula, describeFormula(role, objective))),
    conditions: subjectTo.flatMap((source, i) => {
      const { formula, text } = source;
      const [place, description] = [`${i + 1} of subjectTo`, describeFormula("subjectTo", source)];
      return typeof formula === "function"
        ? conditionOf({ test: testOfFunction(formula) }, `Function ${place}`, `function ${place}`)
        : partsOf(formula, tolerance, description).map((part) => conditionOf(part, description, text));
    }),
  };
}
