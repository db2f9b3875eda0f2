// Puts together a model's definitions on one line: the inputs, the counts, the accounts, and then the edits in their order.

import { throwInvalid } from "../common/error";
import { MAX_MACHINES, MAX_SHAPE } from "../scenario/fields";
import { putValue } from "../scenario/parameters";
import type { Scenario } from "../scenario/types";
import { ANY_LINE, LISTS } from "./any-line";
import type { Model } from "./cycle";
import { changedNamesOf, impliedEdit, type ModelWithEdits, numbersOf } from "./edits/edited-model";
import { describeFormula, type Scope, unknownName } from "./edits/formula";
import { OF_PAPERS_STATES, stateAllowedIn, STATE_BITS, WHOLE_STATE } from "./edits/process-edits";
import type { Definition } from "./edits/cell";
import { type Definitions, unpriced } from "./edits/spreadsheet";
import { namesIn } from "./edits/tree";
import { exactModel } from "./exact/model";
import { type FastPath, FROM_FAST_PATH } from "./fast-path";
import { checkOnLine } from "./names-on-line";
import { FINITE, POSITIVE, PROBABILITY, type Range } from "./notation";
import { DEFINITIONS } from "./paper/definitions";
import { EDITED_ALPHA } from "./process/defaults";
import { processDefinitions } from "./process/definitions";
import { INPUTS, type Place, rangeOf, SPELLINGS } from "./quantities";

/** Functions as definitions by name. They hold nothing of a line, so all lines share them. */
const tableOf = (
  functions: Readonly<Record<string, (scope: never) => unknown>>,
  range?: Range,
): Map<string, Definition> =>
  new Map(
    Object.entries(functions).map(([name, formula]) => [
      name,
      { name, formula, range: rangeOf(name) && (range ?? rangeOf(name)) } as Definition,
    ]),
  );

function readerOfInput(name: string, { field, machine }: Place): (scope: Scope) => unknown {
  const keys = [...(machine === undefined ? [] : ["machines", machine]), ...field.path.split(".")];
  return ({ scenario }) =>
    keys.reduce((part, key) => part[key], scenario) ??
    throwInvalid(`The limit ${name}`, undefined, "set on this line to be used in a formula");
}

function readerOfList(symbol: string): (scope: Scope) => unknown {
  const names = Array.from({ length: MAX_MACHINES }, (_, m) => symbol + (m + 1));
  return (scope) => (scope.scenario as Scenario).machines.map((_, m) => scope[names[m]]);
}

const OF_SCENARIO = tableOf(
  Object.fromEntries([
    ...[...INPUTS].map(([name, place]) => [name, readerOfInput(name, place)]),
    ...LISTS.map((symbol) => [symbol, readerOfList(symbol)]),
  ]),
);
const OF_ANY_LINE = tableOf(ANY_LINE);
/** With no edit, a value can be out of range only by being too large for a number. */
const OF_FAST_PATH = tableOf(FROM_FAST_PATH, FINITE);
/** PReff can round to just below 0 on a line that makes nothing good. In Model 2 it can be far below, which the result reports. */
const goodFractionOf = (base: string): Definition => ({
  ...OF_ANY_LINE.get("PReff")!,
  range: { ...PROBABILITY, least: base === "paper-model-2" ? FINITE.least : -1e-9 },
});
const OF_PAPER = new Map(Object.entries(DEFINITIONS).map(([base, functions]) => [base, tableOf(functions)]));

/** Whether the counts of a cycle depend on an input. Work that is done beside the running line delays the stop. */
export function drivesProcess(name: string, { inspection, trueAlarm }: Scenario): boolean {
  if (name === "t_s" || name === "T_TA") return (name === "t_s" ? inspection : trueAlarm).stopsLine === false;
  return ["p0", "p1", "λ", "θ", "γ"].includes(INPUTS.get(name)?.field.symbol ?? "");
}

/**
 * Whether an edit on the paper's line must go through the closed forms. The others leave the counts to the base's fast path, which
 * is several times quicker. The exact model's is simply built again for a shift rate or a proportion that does not depend on N, r or h.
 * The closed forms take more failure rates than the chain does, so it is built again only for one that is being decided.
 */
function needsClosedForms(
  name: string,
  model: Pick<ModelWithEdits, "base" | "edits" | "decisions">,
  scenario: Scenario,
): boolean {
  if (!INPUTS.has(name)) return ["p0", "alpha", "ARL0"].includes(name) || !(name in ANY_LINE);
  const isDecision = (other: string): boolean => !!model.decisions?.some((decision) => decision.name === other);
  const isFixed = (other: string): boolean =>
    INPUTS.has(SPELLINGS.get(other)!) || numbersOf(model).has(other) || isDecision(other);
  const edits = model.edits.filter((edit) => edit.name === name);
  const isRebuilt =
    model.base === "exact" &&
    edits.every(({ isFunction, formula }) => !isFunction && namesIn(formula).every(isFixed)) &&
    (!INPUTS.get(name)!.field.path.startsWith("failure") ||
      edits.some(({ formula }) => namesIn(formula).some(isDecision)));
  return drivesProcess(name, scenario) && !isRebuilt;
}

/** The line with the present values of some of its inputs. */
function editedLineOf(scenario: Scenario, names: readonly string[], scope: Scope): Scenario {
  const line = names.reduce((changed, name) => putValue(changed, INPUTS.get(name)!, scope[name]), scenario);
  const worn = line.machines.findIndex(
    ({ failure: { shape, scale } }) => !(shape > 0 && shape <= MAX_SHAPE && scale > 0),
  );
  if (worn >= 0)
    throw unpriced(
      scope.N,
      scope.r,
      scope.h,
      `θ${worn + 1} and γ${worn + 1} must be above 0, and θ at most ${MAX_SHAPE}`,
    );
  if (line.machines.every(({ shiftRate }) => shiftRate === 0))
    throw unpriced(scope.N, scope.r, scope.h, "the edits leave no machine that can shift");
  return line;
}

const SHAPE: Range = { ...POSITIVE, most: MAX_SHAPE, words: `a number above 0, and at most ${MAX_SHAPE}` };

/** The values that an edit may take, and the parts of the state that it may read. */
function limitsOfEdit(name: string, isProcess: boolean): Pick<Definition, "range" | "state"> {
  if (!isProcess) return { range: rangeOf(name) };
  // The paper's probabilities depend on the state through the inputs that they read.
  const state = OF_PAPERS_STATES.test(name) ? STATE_BITS.levels | STATE_BITS.age : stateAllowedIn(name);
  return { range: name.startsWith("θ") ? SHAPE : name.startsWith("γ") ? POSITIVE : rangeOf(name), state };
}

/**
 * A model's definitions on a line.
 * @param isPapers Whether the line is of the paper's kind, on which all of the paper's quantities exist.
 * @param process What gives the counts of the base's cycle. Without it they come from the paper's closed forms.
 * @param fastPath What gives the accounts, for a model with no edit.
 */
export function definitionsOf(
  scenario: Scenario,
  model: Pick<ModelWithEdits, "base" | "edits" | "decisions" | "levels">,
  isPapers: boolean,
  process?: Model,
  fastPath?: FastPath,
): Definitions {
  const { base, edits, levels } = model;
  const changed = changedNamesOf(model);
  const drivers = changed.filter((name) => drivesProcess(name, scenario));
  const written: Definition[] = [];
  const ofProcess = levels && processDefinitions(scenario, levels, changed, written);
  const isClosed = !levels && isPapers && (!process || changed.some((name) => needsClosedForms(name, model, scenario)));
  const paper = OF_PAPER.get(base)!;
  const given = tableOf({
    scenario: () => scenario,
    fastPath: () => fastPath,
    meanSpacing: ({ h }: Scope) => h,
    editedLine: (scope: Scope) => (drivers.length > 0 ? editedLineOf(scenario, drivers, scope) : scenario),
    process: ({ editedLine }: Scope) => (drivers.length > 0 ? exactModel(editedLine) : process),
  });
  function builtIn(name: string): Definition {
    if (fastPath && OF_FAST_PATH.has(name)) return OF_FAST_PATH.get(name)!;
    if (ofProcess?.has(name)) return ofProcess.get(name)!;
    if (name === "PReff") return goodFractionOf(base);
    const isOfPaper = isClosed || (isPapers && name === "expected");
    return (isOfPaper ? paper : OF_ANY_LINE).get(name) ?? OF_SCENARIO.get(name) ?? given.get(name) ?? paper.get(name)!;
  }

  /** The latest edits of the library's names, and the user's own names, which hide any of the library's that are spelt alike. */
  const [replaced, own] = [new Map<string, Definition>(), new Map<string, Definition>()];
  const decisions = (model.decisions ?? []).map(({ name }) => ({ name, formula: NaN }));
  for (const decision of decisions) own.set(decision.name, decision);
  const get = (name: string): Definition => replaced.get(name) ?? builtIn(name);
  function resolve(name: string): Definition | string {
    const target = own.get(name) ?? SPELLINGS.get(name);
    if (!target) throw unknownName(name, [...SPELLINGS.keys(), ...own.keys()]);
    if (typeof target === "string") checkOnLine(target, scenario, isPapers, !!levels);
    return target;
  }
  /** In a process of one's own `alpha` is a count. To its own edit it is the probability of an alarm in control. */
  const original = (name: string): Definition =>
    levels && name === "alpha" ? { ...builtIn("binomialAlpha"), range: PROBABILITY } : builtIn(name);
  for (const edit of edits) {
    const { name, formula, isNew } = edit;
    const [table, limits] =
      isNew || own.has(name) ? [own, { range: FINITE, state: WHOLE_STATE }] : [replaced, limitsOfEdit(name, !!levels)];
    // In its own edit a name means the original, and so does the name whose edit it implies.
    const originals = new Map<string, Definition>();
    if (!isNew) originals.set(name, table.get(name) ?? original(name));
    const inEdit = (other: string): Definition | string =>
      originals.get(own.has(other) ? other : (SPELLINGS.get(other) ?? other)) ?? resolve(other);
    const implied = impliedEdit(model, name);
    if (implied) {
      originals.set(implied.name, original(implied.name));
      if (!replaced.has(name))
        originals.set(name, { ...builtIn(name), resolve: (other) => originals.get(other) ?? other });
      replaced.set(implied.name, { ...implied, range: PROBABILITY });
    }
    written.push({ name, formula, ...limits, description: describeFormula(name, edit), resolve: inEdit });
    table.set(name, written.at(-1)!);
  }
  if (levels && replaced.has("alpha")) replaced.set(EDITED_ALPHA, replaced.get("alpha")!).delete("alpha");
  const edited = [...new Set(edits.map(({ name }) => name))];
  return { get, resolve, decisions, isPapers, edited, inControl: levels && scenario.machines.map(() => 0) };
}
