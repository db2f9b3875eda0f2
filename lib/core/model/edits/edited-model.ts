// A model as data: one of the built-in models, and a list of edits.

import { freeze } from "../../common/freeze";
import type { DEFINITIONS } from "../paper/definitions";
import type { Scope, Source } from "./formula";
import type { OwnDecision } from "./own-decisions";
import type { Levels } from "./process-edits";
import { compile, type Tree } from "./tree";

/** The name of a model: the exact one, or the paper's Model 1 or Model 2 as published. */
export type ModelName = keyof typeof DEFINITIONS;

/** One step of editing: a name, and what it now stands for. */
export interface Edit extends Source {
  readonly name: string;
  /** Whether the name is a new one, from `define`. */
  readonly isNew: boolean;
  /** The value, if the edit is a plain number. */
  readonly value?: number;
}

/** The method is not enumerable, so the edit can still be copied to another thread. */
function withCompute(edit: Edit): ModelWithEdits["edits"][number] {
  const { formula } = edit;
  const value = (scope: Scope): unknown =>
    typeof formula === "function" ? formula(scope) : compile(formula, (name) => () => scope[name])();
  return Object.defineProperty({ ...edit }, "compute", { value }) as ModelWithEdits["edits"][number];
}

/** A model with edits. It is frozen, and displays its edits at the end of a cell. */
export class ModelWithEdits {
  /** The edits, in the order in which they were made. `compute` gives an edit's value from the quantities that it reads. */
  readonly edits: readonly (Edit & { readonly compute: (scope: Scope) => unknown })[];
  /** The decisions of the model's own, if it has any. */
  declare readonly decisions?: readonly OwnDecision[];
  /** The machines' top levels where they were given. Only a process of one's own has this field. */
  declare readonly levels?: Levels;

  constructor(
    /** The name that results and a sweep's `model` column show. */
    readonly name: string,
    /** The model that was edited. */
    readonly base: ModelName,
    edits: readonly Edit[],
    decisions: readonly OwnDecision[] = [],
    levels?: Levels,
  ) {
    this.edits = freeze(edits.map(withCompute));
    if (decisions.length > 0) this.decisions = freeze(decisions);
    if (levels) this.levels = freeze(levels);
    Object.freeze(this);
  }

  toString(): string {
    return this.name;
  }

  /** The model as it is saved, with each formula as its text alone. */
  toJSON(): object {
    return { ...this, edits: this.edits.map((edit) => ({ ...edit, formula: undefined })) };
  }
}

/**
 * The result of `editModel`. Pass it as `model` wherever a model's name goes. Its type says that it is also a text, so that the
 * released type of that option need not change.
 */
export type EditedModel = ModelWithEdits & string;

/** An edited model as plain data, which is how it comes to another thread or to a page. */
export type ModelData = Pick<ModelWithEdits, "name" | "base" | "decisions" | "levels"> & {
  readonly edits: readonly Edit[];
};

/** The model that some data describe. They are not checked again. */
export const modelFrom = ({ name, base, edits, decisions, levels }: ModelData): EditedModel =>
  new ModelWithEdits(name, base, edits, decisions, levels) as EditedModel;

/** Whether a model option is an edited model. */
export const isEdited = (model: unknown): model is ModelWithEdits => model instanceof ModelWithEdits;

type WithEdits = Pick<ModelWithEdits, "edits" | "decisions">;

/** The names of a model's own decisions. A built-in model has none. */
export const decisionNamesOf = (model: unknown): string[] =>
  (isEdited(model) && model.decisions?.map(({ name }) => name)) || [];

/** The names that a model defines or decides for itself. */
export const ownNamesOf = ({ edits, decisions = [] }: WithEdits): string[] =>
  [...decisions, ...edits.filter(({ isNew }) => isNew)].map(({ name }) => name);

/** The library's names that a model edits. */
export function changedNamesOf(model: WithEdits): string[] {
  const own = ownNamesOf(model);
  return model.edits.flatMap(({ name }) => (own.includes(name) ? [] : name));
}

/** Each name that the paper defines from another, with that other name and how it follows in turn. */
const INVERSES = new Map<string, readonly [name: string, text: string, formula: Tree]>([
  ["ARL0", ["alpha", "1 / ARL0", ["divide", 1, "ARL0"]]],
  ...[1, 2, 3].map((s) => [`power${s}`, [`beta${s}`, `1 - power${s}`, ["subtract", 1, `power${s}`]]] as const),
]);

/** The edit that an edit of `name` implies: one of a power sets its β, and one of ARL0 sets α, unless that is edited too. */
export function impliedEdit(model: WithEdits, name: string): Edit | undefined {
  const [other, text, formula] = INVERSES.get(name) ?? [];
  const isFree = other !== undefined && !changedNamesOf(model).includes(other);
  return isFree ? { name: other, isNew: false, formula: formula!, text: text!, isFunction: false } : undefined;
}

/** The names of a model whose latest definition is a plain number, with those numbers. A sweep can vary them. */
export function numbersOf({ edits }: WithEdits): Map<string, number> {
  const latest = new Map(edits.map(({ name, value }) => [name, value]));
  return new Map([...latest].filter((entry): entry is [string, number] => entry[1] !== undefined));
}

/** The same model, with another value for one of its numbers. */
export function withNumber(model: ModelWithEdits, name: string, value: number): ModelWithEdits {
  const { edits } = model;
  const i = edits.findLastIndex((edit) => edit.name === name);
  return modelFrom({ ...model, edits: edits.with(i, { ...edits[i], formula: value, text: String(value), value }) });
}
