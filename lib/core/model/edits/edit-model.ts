// `editModel`: one of the three models, with some of its definitions replaced.

import { attempt, quote, SamplingPlanError, throwInvalid } from "../../common/error";
import { paperExample, PUBLISHED_PLAN } from "../../scenario/paper-example";
import type { Scenario } from "../../scenario/types";
import { checkKeys, isRecord } from "../../scenario/validate";
import { DEFINITIONS } from "../paper/definitions";
import { type DefinedName, type InputName, inputsOf, spelledOut } from "../paper/quantities";
import { compile, type Compiled, describeFormula, type Formula, FormulaError, unknownName } from "./formula";
import { DECISION_NAMES, type Definition, Spreadsheet } from "./spreadsheet";

type BaseName = keyof typeof DEFINITIONS;

/** One step of editing: a name, and what it now stands for. */
export interface Edit extends Compiled {
  readonly name: string;
  /** Whether the name is a new one, from `define`. */
  readonly isNew: boolean;
  /** The value, if the edit is a plain number. */
  readonly value?: number;
}

/** A model with edits. It is frozen, and displays its edits at the end of a cell. */
export class ModelWithEdits {
  constructor(
    /** The name that results and a sweep's `model` column show. */
    readonly name: string,
    /** The model that was edited. */
    readonly base: BaseName,
    /** The edits, in the order in which they were made. */
    readonly edits: readonly Edit[],
  ) {
    Object.freeze(this);
  }

  toString(): string {
    return this.name;
  }
}

/**
 * The result of `editModel`. Pass it as `model` wherever a model's name goes. Its type says that it is also a text, so that the
 * released type of that option need not change.
 */
export type EditedModel = ModelWithEdits & string;

/** New definitions by name. Each is a mathjs formula, a function of the other quantities, or a number. */
export type Edits = { readonly [Name in DefinedName | InputName]?: Formula | number } & {
  readonly [defined: string]: Formula | number | undefined;
};

/** The options of `editModel`. */
export interface EditOptions {
  /** The name to show in results. The default names the base model and what was edited. */
  readonly name?: string;
  /** New names for the edits to use. Each is a number, a formula or a function. A number can be swept like an input. */
  readonly define?: Readonly<Record<string, Formula | number>>;
}

/** Whether a model option is an edited model. */
export const isEdited = (model: unknown): model is ModelWithEdits => model instanceof ModelWithEdits;

/** A line's inputs as definitions. A Greek symbol can also be read under its spelling, as `lambda1`. */
export function inputDefinitions(scenario: Scenario): Map<string, Definition> {
  const definitions = new Map<string, Definition>();
  for (const [symbol, value] of inputsOf(scenario)) {
    const unset = (): never => throwInvalid(`The limit ${symbol}`, value, "set on this line to be used in a formula");
    definitions.set(symbol, { compute: value === undefined ? unset : (): number => value });
    if (spelledOut(symbol) !== symbol) definitions.set(spelledOut(symbol), { compute: (scope) => scope[symbol] });
  }
  return definitions;
}

/** Every definition of a model on a line of two machines, with the edits applied in order. */
export function definitionsOf(
  scenario: Scenario,
  base: BaseName,
  edits: readonly Edit[] = [],
): Map<string, Definition> {
  const definitions = inputDefinitions(scenario);
  for (const [name, compute] of Object.entries(DEFINITIONS[base])) definitions.set(name, { compute });
  for (const edit of edits)
    definitions.set(edit.name, {
      compute: edit.compute,
      description: describeFormula(edit.name, edit),
      original: definitions.get(edit.name),
    });
  return definitions;
}

/** Throws on a circle or an unknown name, by running the model once. Values are checked only on the user's own line and plan. */
function checkStructure({ base, edits }: ModelWithEdits): void {
  const { sampleSize, acceptanceNumber, interval } = PUBLISHED_PLAN;
  const scope = new Spreadsheet(definitionsOf(paperExample, base, edits)).set(sampleSize, acceptanceNumber, interval);
  for (const { name } of edits) {
    const result = attempt(() => scope[name]);
    if (result instanceof FormulaError) throw result;
  }
}

const RESERVED =
  /^(?:e|pi|Infinity|true|false|and|or|xor|not|mod|to|in|end|model|name|label|case|variant|scenario|objective|currency|edited|exactCostRate)$/;

function checkNewName(name: string, known: ReadonlySet<string>): void {
  if (known.has(name))
    throw new SamplingPlanError(`define.${name}: that name exists already. Put it among the edits to change it.`);
  if (!/^[a-zα-ω][\wα-ω]{0,39}$/i.test(name) || RESERVED.test(name) || name in Object.prototype)
    throwInvalid("A name in define", name, "a letter, then letters, digits or underscores, and not a reserved word");
}

/** The name under which an edit is kept. A spelt-out Greek symbol is kept under the symbol. */
function editedName(name: string, known: ReadonlySet<string>): string {
  if (!known.has(name))
    throw new SamplingPlanError(
      `There is nothing to edit: ${unknownName(name, known).message} A new name belongs in { define: { ${name}: … } }.`,
    );
  if ([...DECISION_NAMES, "A", "W", "L", "expected"].includes(name))
    throw new SamplingPlanError(
      `${name} cannot be edited. Hold a decision in a sweep, change a limit with vary, or edit terms for expected.`,
    );
  return [...known].find((symbol) => spelledOut(symbol) === spelledOut(name))!;
}

/**
 * A model with some of the paper's equations replaced. Everything that depends on an edit follows it, as in a spreadsheet.
 * The names are those that `equations` gives, and in its own edit a name means the original.
 * @param base "paper-model-1", "paper-model-2", "exact", or a model that was edited before.
 * @param edits Formulas, functions or numbers by name. Times are in hours, and costs are per cycle.
 * @example optimize(paperExample, { model: editModel("paper-model-1", { Sc: "Sc + setup * G / h" }, { define: { setup: 20 } }) });
 * @example editModel("exact", { MN1: "expected(f(t) = log(1 + (t / gamma1)^3))" }, { name: "log-logistic" });
 * @example editModel("exact", { CNC: ({ C_NC, NCP, V }) => C_NC * (NCP - V) ** 1.1 });
 */
export function editModel(base: BaseName | (string & {}), edits: Edits, options: EditOptions = {}): EditedModel {
  checkKeys("options", options, ["name", "define"]);
  const { define = {} } = options;
  const given: unknown = base;
  if (!isEdited(given) && !(typeof given === "string" && Object.hasOwn(DEFINITIONS, given)))
    throwInvalid("The base model", given, `one of ${Object.keys(DEFINITIONS).join(", ")}, or an edited model`);
  const earlier = isEdited(given) ? given : new ModelWithEdits(base, base as BaseName, []);
  if (!isRecord(edits)) throwInvalid("The edits", edits, 'an object such as { Sc: "Sc + 20 * G / h" }');
  if (!isRecord(define)) throwInvalid("define", define, "an object such as { setup: 20 }");

  const known = new Set(["N", "r", "h", ...definitionsOf(paperExample, earlier.base, earlier.edits).keys()]);
  for (const name of Object.keys(define)) checkNewName(name, new Set([...known, ...DECISION_NAMES]));
  const names = new Set([...known, ...Object.keys(define)]);
  const step = (name: string, formula: unknown, isNew: boolean): Edit =>
    Object.freeze({
      name,
      isNew,
      ...compile(name, formula, names),
      ...(typeof formula === "number" && { value: formula }),
    });
  const added = [
    ...Object.entries(define).map(([name, formula]) => step(name, formula, true)),
    ...Object.entries(edits).map(([name, formula]) => step(editedName(name, names), formula, false)),
  ];
  for (const { name, value } of added)
    if (value !== undefined && !Number.isFinite(value) && !(name === "terms" && value > 0))
      throwInvalid(name, value, "a finite number");

  const all = Object.freeze([...earlier.edits, ...added]);
  const edited = [...new Set(all.filter(({ isNew }) => !isNew).map(({ name }) => name))];
  const { name = `${earlier.base} with ${edited.length > 0 ? `${edited.join(", ")} edited` : "no edit"}` } = options;
  if (typeof name !== "string" || name.trim() === "" || Object.hasOwn(DEFINITIONS, name))
    throw new SamplingPlanError(
      `The model's name is ${quote(name)}; it must be a text that is not the name of a built-in model.`,
    );
  const model = new ModelWithEdits(name, earlier.base, all);
  checkStructure(model);
  return model as EditedModel;
}

/** The names of a model whose latest definition is a plain number, with those numbers. A sweep can vary them. */
export function numbersOf({ edits }: ModelWithEdits): Map<string, number> {
  const latest = new Map(edits.map(({ name, value }) => [name, value]));
  return new Map([...latest].filter((entry): entry is [string, number] => entry[1] !== undefined));
}

/** The same model, with another value for one of its numbers. */
export const withNumber = (
  { name: modelName, base, edits }: ModelWithEdits,
  name: string,
  value: number,
): ModelWithEdits =>
  new ModelWithEdits(modelName, base, [...edits, { name, isNew: false, value, ...compile(name, value, new Set()) }]);
