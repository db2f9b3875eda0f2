// A user's own objective and constraints, as further definitions in a line's spreadsheet.

import { quote, SamplingPlanError, throwInvalid } from "../../common/error";
import {
  describeFormula,
  type Formula,
  inFormula,
  type Parse,
  readFormula,
  type Scope,
  type Source,
} from "../../model/edits/formula";
import type { Definition, Spreadsheet } from "../../model/edits/spreadsheet";
import type { Tree } from "../../model/edits/tree";
import { FINITE } from "../../model/notation";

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

/** For each inequality in a condition, a formula that is at most 0 where it holds. Each is relative to the constant in it. */
function excessesOf(tree: Tree, tolerance: number, description: string): Tree[] {
  const [kind, a, b] = typeof tree === "object" ? tree : [""];
  if (kind === "and") return [a, b].flatMap((part) => excessesOf(part, tolerance, description));
  if (["or", "not", "unequal"].includes(kind)) return [["subtract", 0.5, tree]];
  const scale = [a, b].find((side) => typeof side === "number") || 1;
  const excess = (left: Tree, right: Tree, slack: number): Tree => [
    "divide",
    ["subtract", ["subtract", left, right], slack],
    scale,
  ];
  if (kind === "equal") return [excess(a, b, tolerance), excess(b, a, tolerance)];
  const [left, right] = kind.startsWith("larger") ? [b, a] : [a, b];
  if (kind === "smallerEq" || kind === "largerEq") return [excess(left, right, tolerance)];
  if (kind === "smaller" || kind === "larger") return [excess(left, right, -1e-14 * scale)];
  throw inFormula(description, 'a constraint must be a comparison, such as "LRCR <= 150".');
}

const excessOfFunction =
  (condition: (scope: Scope) => unknown) =>
  (scope: Scope): number => {
    const holds = condition(scope);
    if (typeof holds !== "boolean")
      throw new SamplingPlanError(`it gives ${quote(holds)}; it must give true or false.`);
    return holds ? -1 : 1;
  };

/** One of a goal's constraints. */
export interface Condition {
  /** Reads a number that is at most 0 where the constraint holds. */
  readonly excess: () => number;
  /** The constraint as it was typed. */
  readonly text: string;
}

/** A goal's objective and constraints, as they are at a spreadsheet's present plan. */
export function goalIn(
  sheet: Spreadsheet,
  { role, objective = readFormula(role, "LRCR"), subjectTo = [] }: ReadGoal,
  hasSchedule: boolean,
  tolerance: number,
): { objective: () => number; conditions: Condition[] } {
  function readerOf(formula: Definition["formula"], description: string): () => number {
    function resolve(name: string): Definition | string {
      if (name !== "T" || hasSchedule || typeof formula === "function") return sheet.definitions.resolve(name);
      throw new SamplingPlanError("T has no value, since the line has no scheduled restoration.");
    }
    return sheet.readerOf({ name: role, formula, description, resolve, range: FINITE });
  }
  return {
    objective: readerOf(objective.formula, describeFormula(role, objective)),
    conditions: subjectTo.flatMap((source, i) => {
      const { formula, text } = source;
      const [place, description] = [`${i + 1} of subjectTo`, describeFormula("subjectTo", source)];
      return typeof formula === "function"
        ? { excess: readerOf(excessOfFunction(formula), `Function ${place}`), text: `function ${place}` }
        : excessesOf(formula, tolerance, description).map((tree) => ({ excess: readerOf(tree, description), text }));
    }),
  };
}
