// Puts together a model's definitions on one line: the inputs, the counts, the accounts, and then the edits in their order.

import { SamplingPlanError, throwInvalid } from "../common/error";
import { getValue } from "../scenario/parameters";
import type { Scenario } from "../scenario/types";
import { ANY_LINE, LISTS } from "./any-line";
import type { Model } from "./cycle";
import type { ModelWithEdits } from "./edits/edited-model";
import { describeFormula, unknownName } from "./edits/formula";
import type { Definition, Definitions } from "./edits/spreadsheet";
import { FINITE } from "./notation";
import { DEFINITIONS } from "./paper/definitions";
import { INPUTS, rangeOf, SPELLINGS } from "./quantities";

/** The error for a name that has no meaning on the line in use. */
export class NotOnLine extends SamplingPlanError {}

type Functions = Readonly<Record<string, ((scope: never) => unknown) | undefined>>;

/**
 * A model's definitions on a line.
 * @param isPapers Whether the line is of the paper's kind, on which all of the paper's quantities exist.
 * @param process The fast path for the counts of a cycle. Without it they come from the paper's closed forms.
 */
export function definitionsOf(
  scenario: Scenario,
  { base, edits }: Pick<ModelWithEdits, "base" | "edits">,
  isPapers: boolean,
  process?: Model,
): Definitions {
  const { machines } = scenario;
  const paper: Functions = isPapers ? DEFINITIONS[base] : {};
  const fast: Functions = process && edits.length === 0 ? ANY_LINE : {};
  const given: Functions = { scenario: () => scenario, process: () => process };

  function formulaOf(name: string): Definition["formula"] {
    const input = INPUTS.get(name);
    const machine = (input?.machine ?? Number(/^MN(\d+)$/.exec(name)?.[1]) - 1) + 1;
    if (machine > machines.length)
      throw new NotOnLine(`${name} belongs to machine ${machine}, and this line has only ${machines.length}.`);
    if (input) {
      const value = getValue(scenario, input) as number | undefined;
      return (
        value ?? ((): never => throwInvalid(`The limit ${name}`, value, "set on this line to be used in a formula"))
      );
    }
    if (LISTS.includes(name)) {
      const names = machines.map((_, m) => name + (m + 1));
      return (scope) => names.map((each) => scope[each]);
    }
    const formula = given[name] ?? fast[name] ?? paper[name];
    if (formula) return formula as Definition["formula"];
    throw new NotOnLine(`${name} exists only on the paper's kind of line, which has two machines and no options.`);
  }
  const builtIn = (name: string): Definition => ({ name, formula: formulaOf(name), range: rangeOf(name) });

  /** The latest edits of the library's names, and the user's own names, which hide any of the library's that are spelt alike. */
  const [replaced, own] = [new Map<string, Definition>(), new Map<string, Definition>()];
  const get = (name: string): Definition => replaced.get(name) ?? builtIn(name);
  function resolve(name: string): Definition | string {
    const target = own.get(name) ?? SPELLINGS.get(name);
    if (target) return target;
    throw unknownName(name, [...SPELLINGS.keys(), ...own.keys()]);
  }
  for (const edit of edits) {
    const { name, formula, isNew } = edit;
    const isOwn = isNew || own.has(name);
    const earlier = (isOwn ? own : replaced).get(name);
    const isItself = (other: string): boolean => !isNew && (isOwn ? other : resolve(other)) === name;
    (isOwn ? own : replaced).set(name, {
      name,
      formula,
      range: isOwn ? FINITE : rangeOf(name),
      description: describeFormula(name, edit),
      resolve: (other) => (isItself(other) ? (earlier ?? builtIn(name)) : resolve(other)),
    });
  }
  return { get, resolve, edited: [...replaced.keys(), ...own.keys()] };
}
