// Finds what a model's results depend on, by following its definitions' names. Nothing is priced, so every branch counts.

import { attempt, quote, SamplingPlanError } from "../common/error";
import { wholePlan, withImpliedRule } from "../scenario/plan";
import type { Plan, Scenario } from "../scenario/types";
import { COST_SYMBOLS } from "./accounts";
import { drivesProcess } from "./definitions";
import { decisionNamesOf } from "./edits/edited-model";
import type { Scope, Source } from "./edits/formula";
import type { Definition } from "./edits/cell";
import { DECISION_NAMES, type Definitions, STATE_NAMES } from "./edits/spreadsheet";
import { namesIn } from "./edits/tree";
import type { Line } from "./line";
import { INPUTS } from "./quantities";

const RESULTS = ["LRCR", "AV", "PReff", "ATS", "alpha", "Nmax", ...Object.values(COST_SYMBOLS)];
/** The names that no definition gives. */
const GIVEN_NAMES = [...DECISION_NAMES, ...STATE_NAMES];

/** The names that a user's formula reads. A function's are known only if it lists them, as in `({ G, h }) => G / h`. */
function namesInFormula({ formula }: Pick<Source, "formula">): string[] {
  if (typeof formula !== "function") return namesIn(formula);
  const [, list] = /^[\w ]*\(\s*(\{[\p{L}\w\s,]*\}|)\s*\)\s*(?:=>|\{)/u.exec(String(formula)) ?? [];
  if (list === undefined) throw new SamplingPlanError("A function may read any name.");
  return list.match(/[\p{L}\w]+/gu) ?? [];
}

/** The names that one of the library's definitions reads. It takes them all before it computes anything. */
function namesInDefinition(
  { name, formula, reads }: Definition,
  scenario: Scenario,
  hasChain: boolean,
): readonly string[] {
  if (reads) return reads;
  if (typeof formula !== "function") return namesIn(formula);
  // A power is 1 − β. It looks at the binomial only to keep its precision.
  if (/^power\d$/.test(name)) return [name.replace("power", "beta")];
  // The chain reads its inputs from the line. Its failure rates reach nothing but the repairs.
  const candidates = hasChain && /^(?:cycle|MN\d+)$/.test(name) ? [...INPUTS] : [];
  const ofChain = candidates.flatMap(([symbol, { field, machine = 0 }]) => {
    const reader = field.path.startsWith("failure.") ? `MN${machine + 1}` : "cycle";
    return name === reader && machine < scenario.machines.length && drivesProcess(symbol, scenario) ? symbol : [];
  });
  const names: string[] = [];
  try {
    formula(
      new Proxy({} as Scope, { get: (_, key: string) => (names.push(key), key === "scenario" ? scenario : undefined) }),
    );
  } catch {
    // It was given no values, so it may well fail.
  }
  return [...names, ...ofChain];
}

/**
 * The names of the inputs, the decisions and the library's definitions that some names and formulas read, directly or not. It is
 * `undefined` if that cannot be told.
 */
export function namesRead(
  scenario: Scenario,
  { get, resolve, isPapers, inControl }: Definitions,
  formulas: readonly Pick<Source, "formula">[],
  names: readonly string[] = RESULTS,
): Set<string> | undefined {
  const [read, reached] = [new Set<string>(), new Set<Definition>()];
  function reach(target: Definition | string): void {
    if (typeof target === "string" && GIVEN_NAMES.includes(target)) return void read.add(target);
    const definition = typeof target === "string" ? get(target) : target;
    if (reached.has(definition)) return;
    reached.add(definition);
    if (!definition.description) read.add(definition.name);
    const others = definition.description
      ? namesInFormula(definition)
      : namesInDefinition(definition, scenario, !isPapers && !inControl);
    for (const name of others) reach(definition.resolve?.(name) ?? name);
  }
  const failure = attempt(() => [...names, ...formulas.flatMap(namesInFormula).map(resolve)].forEach(reach));
  return failure ? undefined : read;
}

/**
 * Those of r and a model's own decisions that no formula reads. They are not searched, and a plan need not give them.
 * @param formulas A goal's formulas, which count as well.
 */
export function unreadDecisions(line: Line, hasSchedule: boolean, formulas: readonly Source[] = []): string[] {
  if (!line.edited) return [];
  const { edits, decisions = [] } = line.edited;
  const edited = edits.map(({ name }) => ({ formula: name }));
  const read = namesRead(line.scenario, line.definitions(hasSchedule), [...formulas, ...edited]);
  return read ? ["r", ...decisions.map(({ name }) => name)].filter((name) => !read.has(name)) : [];
}

/** Those of r and a model's own decisions that a plan leaves open: it does not give them, and some formula reads them. */
export function openDecisions(line: Line, given: Partial<Plan>, formulas?: readonly Source[]): string[] {
  const own = decisionNamesOf(line.edited).filter((name) => given.decided?.[name] === undefined);
  const missing = withImpliedRule(given).acceptanceNumber === undefined ? ["r", ...own] : own;
  const hasSchedule = (given.restoreEvery ?? line.scenario.scheduledRestoration) !== undefined;
  const unread = missing.length > 0 ? unreadDecisions(line, hasSchedule, formulas) : [];
  return missing.filter((name) => !unread.includes(name));
}

/** Checks that some decisions make a plan for a line's model. An r that nothing reads is 0. */
export function planFor(line: Line, given: Partial<Plan>): Plan {
  const open = openDecisions(line, given);
  const plan = wholePlan(open.includes("r") ? given : { acceptanceNumber: 0, ...given });
  const missing = line.edited?.decisions?.find(({ name }) => open.includes(name));
  if (missing)
    throw new SamplingPlanError(
      `plan.${missing.name} is missing. It is a decision of ${quote(line.edited!.name)}, so give it a value from ${missing.from} to ${missing.to}.`,
    );
  return plan;
}
