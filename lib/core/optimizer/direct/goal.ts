// A user's own objective and constraints, as further definitions in a line's spreadsheet.

import { quote, SamplingPlanError, throwInvalid } from "../../common/error";
import { compile, compileInequalities, describeFormula, type Formula, type Scope } from "../../model/edits/formula";
import type { Definition } from "../../model/edits/spreadsheet";

/** An objective and constraints of one's own, in the paper's symbols. The scenario's limits still apply. */
export interface Goal {
  /** What to make as small as possible, such as "ATS" or "CC / CP". The default is "LRCR". */
  readonly minimize?: Formula;
  /** What to make as large as possible instead, such as "AV". */
  readonly maximize?: Formula;
  /** Further constraints, such as ["LRCR <= 150"]. A function must give true or false. */
  readonly subjectTo?: Formula<boolean> | readonly Formula<boolean>[];
}

/** The names of the options that make up a `Goal`. */
export const GOAL_KEYS = ["minimize", "maximize", "subjectTo"] as const;

/** Separates a goal from the other options. It is `undefined` if they have none. */
export function splitGoal<Options extends Goal>({
  minimize,
  maximize,
  subjectTo,
  ...rest
}: Options): [Goal | undefined, Omit<Options, keyof Goal>] {
  if (minimize !== undefined && maximize !== undefined)
    throw new SamplingPlanError("Give minimize or maximize, and not both.");
  const isSet =
    minimize !== undefined || maximize !== undefined || (subjectTo !== undefined && [subjectTo].flat().length > 0);
  return [isSet ? { minimize, maximize, subjectTo } : undefined, rest];
}

/** One of a goal's constraints. Its cell in the spreadsheet is at most 0 where it holds. */
export interface Condition {
  readonly cell: string;
  /** The constraint as it was typed. */
  readonly text: string;
}

function conditionDefinitions(
  given: unknown,
  number: number,
  names: ReadonlySet<string>,
  tolerance: number,
): Definition[] {
  const role = "subjectTo";
  if (typeof given === "function") {
    const compute = (scope: Scope): number => {
      const holds: unknown = given(scope);
      if (typeof holds !== "boolean")
        throw new SamplingPlanError(`it gives ${quote(holds)}; it must give true or false.`);
      return holds ? -1 : 1;
    };
    return [{ compute, description: `Function ${number} of ${role}` }];
  }
  if (typeof given !== "string")
    throwInvalid(role, given, 'a list of comparisons, such as ["LRCR <= 150"], or of functions');
  return compileInequalities(role, given, names).map(({ left, right, isStrict, scale }) => ({
    compute: (scope) =>
      ((left(scope) as number) - (right(scope) as number) - (isStrict ? 0 : tolerance)) / scale +
      (isStrict ? 1e-14 : 0),
    description: describeFormula(role, { text: given, isFunction: false }),
  }));
}

/** Adds a goal's cells to some definitions. The objective's is `#objective`, and the constraints' are returned. */
export function addGoal(
  definitions: Map<string, Definition>,
  { minimize, maximize, subjectTo = [] }: Goal,
  hasSchedule: boolean,
  tolerance: number,
): Condition[] {
  const names = new Set([
    "N",
    "r",
    "h",
    ...(hasSchedule ? ["T"] : []),
    ...[...definitions.keys()].filter((name) => !name.startsWith("$")),
  ]);
  const role = maximize === undefined ? "minimize" : "maximize";
  const given = maximize ?? minimize ?? "LRCR";
  if (typeof given === "number") throwInvalid(role, given, 'a formula such as "ATS", or a function');
  const objective = compile(role, given, names);
  definitions.set("#objective", { compute: objective.compute, description: describeFormula(role, objective) });
  return [subjectTo].flat().flatMap((condition, i) =>
    conditionDefinitions(condition, i + 1, names, tolerance).map((definition, part) => {
      const cell = `#condition ${i} ${part}`;
      definitions.set(cell, definition);
      return { cell, text: typeof condition === "string" ? condition : `function ${i + 1} of subjectTo` };
    }),
  );
}
