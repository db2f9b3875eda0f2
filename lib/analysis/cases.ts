// What a sweep is asked to cover: a grid of values, or a list of cases, each of which may be a grid itself.

import { decisionNamesOf, isEdited, type ModelWithEdits } from "../core/model/edits/edited-model";
import { readNumber } from "../core/model/edits/plan-numbers";
import { checkModel } from "../core/model/line";
import { throwInvalid, SamplingPlanError } from "../core/common/error";
import { type Decision, isResultRow, readDecision, withDecidedBeside } from "../core/scenario/plan";
import type { Scenario } from "../core/scenario/types";
import type { Value } from "../core/scenario/units";
import { checkInteger, isRecord } from "../core/scenario/validate";
import { findInputs, type Input, isNumberOf, readInput } from "./inputs";
import { caseOf, plainRole } from "./row-inputs";
import type { Cell } from "./rows";
import { type Frame, isFrame, tabular } from "./tabular";

/**
 * The values to sweep: for each name, one value or a list of them. Every combination is taken, and the last name
 * changes fastest.
 */
export type Grid = Readonly<Record<string, Value | readonly Value[]>>;

/** What a sweep covers: a grid, a list of cases, or a dataframe with a case in each row. A series serves as a list. */
export type CasesInput = Grid | Readonly<Record<string, Grid[string] | Frame>> | readonly Grid[] | Frame;

/** What a name in a case sets. "decided" is a decision of a model's own. A label sets nothing, and only names its row. */
export type Role = Input | Decision | "decided" | "model" | "label";

/** One combination's checked values. `null` removes a limit. */
export type Point = Readonly<Record<string, Cell>>;

/** A sweep's cases after checking. They are handed out in slices. */
export interface Cases {
  /** Every name that any case uses, in the order of first use. */
  readonly roles: Readonly<Record<string, Role>>;
  readonly count: number;
  /** The edited models by their names, which is what a point holds. */
  readonly edited: ReadonlyMap<string, ModelWithEdits>;
  /** Each combination of models that some case has, with the inputs that are varied under it. */
  readonly varied: readonly { readonly models: readonly unknown[]; readonly inputs: Record<string, Input> }[];
  /** The points at the positions from `from` up to `to`. */
  slice(from: number, to: number): Point[];
}

const MAX_ROWS = 1_000_000;
const EXAMPLE =
  'an object such as { "limits.maxTimeToSignal": [1, 2, 3] }, or a list of cases such as [{ L: 1 }, { L: 2 }]';

/** A dataframe's rows, a sweep's rows or typed grids, as grids in which each series is a list. */
function gridsOf(cases: CasesInput, decided: readonly string[]): Grid[] {
  if (isFrame(cases)) return tabular(cases).rows.map((row) => caseOf(row, decided));
  const grids: readonly unknown[] = Array.isArray(cases) ? Array.from(cases) : [cases];
  if (!grids.every(isRecord)) throwInvalid("The sweep", cases, EXAMPLE);
  const listOf = (values: unknown): unknown => (isFrame(values) && values.$isSeries ? values.values : values);
  return grids.map((grid) =>
    isResultRow(grid) && Array.isArray(cases)
      ? caseOf(grid as Point, decided)
      : (Object.fromEntries(
          Object.entries(withDecidedBeside(grid)).map(([name, values]) => [name, listOf(values)]),
        ) as Grid),
  );
}

/** What each name sets on a line, under any of some models. Two names for one thing are refused. */
export function rolesOf(
  names: readonly string[],
  scenario: Scenario,
  models: readonly unknown[],
): Record<string, Role> {
  const decided = models.flatMap(decisionNamesOf);
  const ownRole = (name: string): Role | undefined =>
    decided.includes(name) ? "decided" : isNumberOf(models, name) ? undefined : plainRole(name);
  const targets = findInputs(
    names.filter((name) => !ownRole(name)),
    scenario,
    models,
  );
  const roles = names.map((name) => ownRole(name) ?? targets.shift()!);
  for (const [i, role] of roles.entries()) {
    if (role !== "label" && role !== "decided" && roles.indexOf(role) < i)
      throw new SamplingPlanError(`"${names[roles.indexOf(role)]}" and "${names[i]}" both set ${role}; keep one.`);
  }
  return Object.fromEntries(names.map((name, i) => [name, roles[i]]));
}

function readCell(name: string, role: Role, value: Value, scenario: Scenario): Cell {
  if (typeof role === "object") return readInput(scenario, name, role, value) ?? null;
  if (role === "model") return checkModel(scenario, value ?? null) && String(value);
  if (role === "decided") return readNumber(name, value);
  if (role !== "label") return readDecision(name, role, value);
  return typeof value === "string" || Number.isFinite(value) ? value : throwInvalid(name, value, "a text or a number");
}

function editedModelsIn(models: readonly unknown[]): Map<string, ModelWithEdits> {
  const byName = new Map<string, ModelWithEdits>();
  for (const model of models.filter(isEdited)) {
    if ((byName.get(model.name) ?? model) !== model)
      throw new SamplingPlanError(`Two edited models are called "${model.name}". Give each its own { name }.`);
    byName.set(model.name, model);
  }
  return byName;
}

/** Checks every value before any work is done. A list in `model` is swept in each case that names no model of its own. */
export function readCases(scenario: Scenario, cases: CasesInput, model?: string | readonly string[]): Cases {
  const models = Array.isArray(model) ? model : undefined;
  const grids = gridsOf(cases, [model].flat().flatMap(decisionNamesOf));
  if (grids.length === 0) throwInvalid("The sweep", cases, EXAMPLE);
  if (!Array.isArray(cases) && !isFrame(cases) && !models && !Object.values(grids[0]).some(Array.isArray)) {
    const [first] = Object.entries(cases);
    if (first) throwInvalid(...first, "a list of values");
    throwInvalid("The sweep", cases, EXAMPLE);
  }

  const edited = editedModelsIn(
    [
      model,
      ...grids.flatMap((grid) =>
        Object.entries(grid).flatMap(([name, value]) => (plainRole(name) === "model" ? [value] : [])),
      ),
    ].flat(),
  );
  const roles: Record<string, Role> = {};
  const varied = new Map<string, Cases["varied"][number]>();
  // A sweep's rows hold only the name of their model.
  const named = (value: Value): Value => (edited.get(value as string) as Value | undefined) ?? value;
  let count = 0;
  const blocks = grids.map((given) => {
    const grid: Grid =
      models && !Object.keys(given).some((name) => plainRole(name) === "model") ? { ...given, model: models } : given;
    const names = Object.keys(grid);
    const ownModel = names.find((name) => plainRole(name) === "model");
    const inUse = [ownModel ? grid[ownModel] : model].flat().map((each) => named(each as Value));
    const signature = JSON.stringify([names, inUse.map(String)]);
    if (!varied.has(signature)) {
      const found = rolesOf(names, scenario, [...edited.values()]);
      Object.assign(roles, found);
      const inputs = Object.entries(found).filter((entry): entry is [string, Input] => typeof entry[1] === "object");
      varied.set(signature, { models: inUse, inputs: Object.fromEntries(inputs) });
    }
    const lists = Object.values(grid).map((values): readonly Value[] =>
      Array.isArray(values) ? values : [values as Value],
    );
    lists.forEach((list, i) => list.length === 0 && throwInvalid(names[i], list, "a list of values"));
    const start = count;
    count += lists.reduce((size, list) => size * list.length, 1);
    checkInteger("The sweep's number of rows", count, 1, MAX_ROWS);
    const cells = lists.map((list, i) =>
      Array.from(list, (value) =>
        readCell(names[i], roles[names[i]], names[i] === ownModel ? named(value) : value, scenario),
      ),
    );
    return { start, names, cells };
  });
  const blockOf = new Uint32Array(count);
  blocks.forEach(({ start }, b) => blockOf.fill(b, start, blocks[b + 1]?.start));

  function pointAt(position: number): Point {
    const { start, names, cells } = blocks[blockOf[position]];
    const point: Record<string, Cell> = {};
    for (let i = names.length - 1, rest = position - start; i >= 0; rest = Math.floor(rest / cells[i--].length))
      point[names[i]] = cells[i][rest % cells[i].length];
    return point;
  }
  return {
    roles,
    count,
    edited,
    varied: [...varied.values()],
    slice: (from, to) => Array.from({ length: to - from }, (_, i) => pointAt(from + i)),
  };
}
