// `editModel`: one of the three models, with some of its definitions replaced.

import { attempt, quote, SamplingPlanError, throwInvalid } from "../../common/error";
import { paperExample, PUBLISHED_PLAN } from "../../scenario/paper-example";
import { decisionNamed, RESULT_COLUMN } from "../../scenario/plan";
import { checkKeys, isRecord } from "../../scenario/validate";
import { definitionsOf } from "../definitions";
import { checkProcessEdit, NotOnLine } from "../names-on-line";
import { DEFINITIONS } from "../paper/definitions";
import { type DefinedName, type InputName, PAPER_NAMES, PROCESS_NAMES, SPELLINGS } from "../quantities";
import {
  decisionNamesOf,
  type Edit,
  type EditedModel,
  isEdited,
  type ModelName,
  ModelWithEdits,
  ownNamesOf,
} from "./edited-model";
import {
  describeFormula,
  type Formula,
  FormulaError,
  inFormula,
  type Parse,
  readFormula,
  unknownName,
} from "./formula";
import { type DecisionRange, readOwnDecisions } from "./own-decisions";
import { readNumber } from "./plan-numbers";
import { type Levels, processNamesIn, readLevels, stateAllowedIn, stateBitOf, whyNotState } from "./process-edits";
import { DECISION_NAMES, Spreadsheet } from "./spreadsheet";
import { namesIn } from "./tree";

/** New definitions by name. Each is a mathjs formula, a function of the other quantities, or a number. */
export type Edits = { readonly [Name in DefinedName | InputName]?: Formula | number } & {
  readonly [defined: string]: Formula | number | undefined;
};

/** What `editModel` starts from: a model's name, an edited model, or what `JSON.parse` gives for a saved one. */
export type Base = ModelName | (string & {}) | { readonly base: string; readonly edits: readonly object[] };

/** The options of `editModel`. */
export interface EditOptions {
  /** The name to show in results. The default names the base model and what was edited. */
  readonly name?: string;
  /** New names for the edits to use. Each is a number, a formula or a function. A number can be swept like an input. */
  readonly define?: Readonly<Record<string, Formula | number>>;
  /**
   * Up to four new decisions for the edits to use, which a search chooses along with N, r and h. Each has a range, as in
   * `{ upkeep: [0, 100] }`, or steps, as in `{ crew: { from: 1, to: 4, step: 1 } }`.
   */
  readonly decide?: Readonly<Record<string, DecisionRange>>;
  /**
   * The top level of each machine that can shift more than once, as in `{ x2: 2 }` for a mild shift and then a severe one. The
   * edits can then read that level. The line may have 256 states in all.
   */
  readonly levels?: Readonly<Record<string, number>>;
}

/** The model's `levels` if it is a process of one's own. It throws if an edit names a part of the state that it may not read. */
function levelsOf(model: ModelWithEdits, given: Levels): Levels | undefined {
  const own = ownNamesOf(model);
  let isProcess = Object.keys(given).length > 0 || !!model.levels;
  for (const edit of model.edits) {
    const names = processNamesIn(edit).filter((name) => !own.includes(name));
    const isOwn = own.includes(edit.name);
    const forbidden = names.reduce((bits, name) => bits | stateBitOf(name), 0) & ~stateAllowedIn(edit.name);
    if (forbidden && !isOwn) throw inFormula(describeFormula(edit.name, edit), whyNotState(edit.name, forbidden));
    isProcess ||= names.length > 0 || (!isOwn && PROCESS_NAMES.includes(edit.name));
  }
  if (isProcess && model.base !== "exact")
    throw new SamplingPlanError(
      `The closed forms of ${model.base} hold only for the paper's process, so it has no levels, age, ps, alarm or spacing. Edit "exact" instead.`,
    );
  return isProcess ? readLevels({ ...model.levels, ...given }) : undefined;
}

/** Throws on an unknown name, or on a circle, which it finds by running the model once. Values are checked on the user's own line. */
function checkStructure(model: ModelWithEdits): void {
  const sheet = new Spreadsheet(definitionsOf(paperExample, model, true));
  const { resolve } = sheet.definitions;
  sheet.set(
    PUBLISHED_PLAN.sampleSize,
    PUBLISHED_PLAN.acceptanceNumber,
    PUBLISHED_PLAN.interval,
    Infinity,
    model.decisions?.map(({ to }) => to),
  );
  for (const edit of model.edits) {
    for (const name of namesIn(edit.formula)) {
      const found = attempt(() => resolve(name));
      if (found instanceof Error && !(found instanceof NotOnLine))
        throw inFormula(describeFormula(edit.name, edit), found);
    }
    if (model.levels) checkProcessEdit(model, edit);
    const result = attempt(() => sheet.readerOf(resolve(edit.name))());
    if (result instanceof FormulaError && !(result.cause instanceof NotOnLine)) throw result;
  }
}

const RESERVED =
  /^(?:e|pi|Infinity|true|false|and|or|xor|not|mod|to|in|end|model|name|label|case|variant|scenario|objective|currency|edited|exactCostRate)$/;

/** The library's names that cannot be edited. */
const FIXED_NAMES = [...DECISION_NAMES, "A", "W", "L", "expected"];

function checkNewName(option: "define" | "decide", name: string, model: ModelWithEdits): void {
  const inUse = [...ownNamesOf(model), ...model.edits.flatMap((edit) => [edit.name, ...namesIn(edit.formula)])];
  const isEditable = !FIXED_NAMES.includes(name) && !decisionNamesOf(model).includes(name);
  const advice = !isEditable
    ? "Choose another."
    : option === "define"
      ? "Put it among the edits to change it."
      : `To choose its value, decide a new name such as choice, and add the edit { ${name}: "choice" }.`;
  if ([...PAPER_NAMES, "T", "expected", ...inUse].includes(name))
    throw new SamplingPlanError(`${option}.${name}: that name exists already. ${advice}`);
  if (option === "decide" && (decisionNamed(name) || RESULT_COLUMN.test(name) || ["decided", "plan"].includes(name)))
    throw new SamplingPlanError(`decide.${name}: a plan or a result would take that name for its own. Choose another.`);
  if (!/^[a-zα-ω][\wα-ω]{0,39}$/i.test(name) || RESERVED.test(name) || name in Object.prototype)
    throwInvalid(`A name in ${option}`, name, "a letter, then letters, digits or underscores, and not a reserved word");
}

/** The name under which an edit is kept. That of a library's quantity is its usual spelling. */
function editedName(name: string, own: readonly string[], decided: readonly string[]): string {
  if (own.includes(name) && !decided.includes(name)) return name;
  if (!SPELLINGS.has(name) && !decided.includes(name))
    throw new SamplingPlanError(
      `There is nothing to edit: ${unknownName(name, [...SPELLINGS.keys(), ...own]).message} A new name belongs in { define: { ${name}: … } }.`,
    );
  if ([...FIXED_NAMES, ...decided].includes(name))
    throw new SamplingPlanError(
      `${name} cannot be edited. Hold a decision in a sweep, change a limit with vary, or edit terms for expected.`,
    );
  if (stateBitOf(name))
    throw new SamplingPlanError(
      `${name} is part of the line's state, so it cannot be edited. Read it in another edit, as in { λ2: "x1 > 0 ? 10 * λ2 : λ2" }.`,
    );
  return SPELLINGS.get(name)!;
}

/** A model from the JSON that it gave. Each step is read and checked again, as if it had just been typed. */
function revived(
  parse: Parse | undefined,
  { name, base, edits, decisions = [], levels }: Record<string, unknown>,
): ModelWithEdits {
  const isStep = (step: unknown): step is Edit =>
    isRecord(step) && typeof step.name === "string" && typeof step.text === "string";
  if (
    typeof name !== "string" ||
    !Array.isArray(edits) ||
    !edits.every(isStep) ||
    !Array.isArray(decisions) ||
    !decisions.every(isRecord)
  )
    throwInvalid("The saved model", { edits }, "what JSON.stringify gives for an edited model");
  const unsaved = edits.find(({ isFunction }) => isFunction);
  if (unsaved)
    throw new SamplingPlanError(
      `The function for ${unsaved.name} cannot be saved as JSON. Write it as a formula instead.`,
    );
  // A call defines its names before it edits, and those names may read one another.
  const calls: { define: Record<string, string | number>; edits: Record<string, string | number> }[] = [];
  for (const { name, isNew, text, value } of edits) {
    const last = calls.at(-1);
    const isNext = !last || (isNew ? Object.keys(last.edits).length > 0 || name in last.define : name in last.edits);
    if (isNext) calls.push({ define: Object.create(null), edits: Object.create(null) });
    calls.at(-1)![isNew ? "define" : "edits"][name] = value === undefined ? text : Number(text);
  }
  const decide = Object.fromEntries(decisions.map(({ name, ...range }) => [String(name), range as DecisionRange]));
  const start = editModelWith(
    parse,
    typeof base === "string" ? base : undefined,
    {},
    { name, decide, levels: levels as Levels },
  );
  return calls.reduce((model, { define, edits }) => editModelWith(parse, model, edits, { name, define }), start);
}

/** `editModel`, with the parser of the entry point that was called. */
export function editModelWith(
  parse: Parse | undefined,
  given: unknown,
  edits: Edits,
  options: EditOptions,
): EditedModel {
  checkKeys("options", options, ["name", "define", "decide", "levels"]);
  const { define = {}, decide = {}, levels = {} } = options;
  const base = isRecord(given) && !isEdited(given) && "edits" in given ? revived(parse, given) : given;
  if (!isEdited(base) && !(typeof base === "string" && Object.hasOwn(DEFINITIONS, base)))
    throwInvalid("The base model", base, `one of ${Object.keys(DEFINITIONS).join(", ")}, or an edited model`);
  const earlier = isEdited(base) ? base : new ModelWithEdits(base, base as ModelName, []);
  if (!isRecord(edits)) throwInvalid("The edits", edits, 'an object such as { Sc: "Sc + 20 * G / h" }');
  if (!isRecord(define)) throwInvalid("define", define, "an object such as { setup: 20 }");
  if (!isRecord(decide)) throwInvalid("decide", decide, "an object such as { upkeep: [0, 100] }");

  for (const name of Object.keys(decide))
    if (!decisionNamesOf(earlier).includes(name)) checkNewName("decide", name, earlier);
  const decisions = readOwnDecisions(earlier.decisions ?? [], decide);
  const deciding = new ModelWithEdits(earlier.name, earlier.base, earlier.edits, decisions);
  for (const name of Object.keys(define)) checkNewName("define", name, deciding);
  const own = [...ownNamesOf(deciding), ...Object.keys(define)];
  function step(name: string, given: unknown, isNew: boolean): Edit {
    const isNumber = typeof given === "number";
    return { name, isNew, ...readFormula(name, given, parse), ...(isNumber && { value: readNumber(name, given) }) };
  }
  const all = [
    ...earlier.edits,
    ...Object.entries(define).map(([name, formula]) => step(name, formula, true)),
    ...Object.entries(edits).map(([name, formula]) =>
      step(editedName(name, own, decisionNamesOf(deciding)), formula, false),
    ),
  ];

  const edited = [...new Set(all.filter(({ isNew }) => !isNew).map(({ name }) => name))];
  const isReopened = base !== given && all.length === earlier.edits.length;
  const usual = `${earlier.base} with ${edited.length > 0 ? `${edited.join(", ")} edited` : "no edit"}`;
  const { name = isReopened ? earlier.name : usual } = options;
  if (typeof name !== "string" || name.trim() === "" || Object.hasOwn(DEFINITIONS, name))
    throw new SamplingPlanError(
      `The model's name is ${quote(name)}; it must be a text that is not the name of a built-in model.`,
    );
  const tops = levelsOf(new ModelWithEdits(name, earlier.base, all, decisions, earlier.levels), readLevels(levels));
  const model = new ModelWithEdits(name, earlier.base, all, decisions, tops);
  checkStructure(model);
  return model as EditedModel;
}

/**
 * A model with some of its equations replaced by functions or numbers. The `editModel` of "sampling-plan" also takes formulas.
 * @example editModel("exact", { CNC: ({ C_NC, NCP, V }) => C_NC * (NCP - V) ** 1.1 });
 */
export const editModel = (base: Base, edits: Edits = {}, options: EditOptions = {}): EditedModel =>
  editModelWith(undefined, base, edits, options);
