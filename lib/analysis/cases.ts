// What a sweep is asked to cover: a grid of values, or a list of cases, each of which may be a grid itself.

import { modelFor } from "../core/model/line";
import { refuse, SamplingPlanError } from "../core/common/error";
import { fold, type Target } from "./names";
import { type Decision, decisionNamed, readDecision } from "../core/scenario/plan";
import type { Scenario } from "../core/scenario/types";
import type { Value } from "../core/scenario/units";
import { checkInteger, isRecord } from "../core/scenario/validate";
import { findTargets, readChange } from "./vary";
import { type Cell, LABELS } from "./rows";

/** For each name, one value or a list of them. Every combination is taken, and the last name changes fastest. */
export type Grid = Readonly<Record<string, Value | readonly Value[]>>;

/** What a name in a case sets. A label sets nothing, and only names its row. */
export type Role = Target | Decision | "model" | "label";

/** One combination's checked values. `null` removes a limit. */
export type Point = Readonly<Record<string, Cell>>;

export interface Cases {
  /** Every name that any case uses, in the order of first use. */
  readonly roles: Readonly<Record<string, Role>>;
  readonly count: number;
  /** The points at the positions from `from` up to `to`. */
  slice(from: number, to: number): Point[];
}

const MAX_ROWS = 1_000_000;
const EXAMPLE =
  'an object such as { "limits.maxTimeToSignal": [1, 2, 3] }, or a list of cases such as [{ L: 1 }, { L: 2 }]';

const plainRole = (name: string): Role | undefined =>
  fold(name) === "model" ? "model" : LABELS.test(fold(name)) ? "label" : decisionNamed(name);

function rolesOf(names: readonly string[], scenario: Scenario): Record<string, Role> {
  const targets = findTargets(
    names.filter((name) => !plainRole(name)),
    scenario,
  );
  const roles = names.map((name) => plainRole(name) ?? targets.shift()!);
  for (const [i, role] of roles.entries()) {
    if (role !== "label" && roles.indexOf(role) < i)
      throw new SamplingPlanError(`"${names[roles.indexOf(role)]}" and "${names[i]}" both set ${role}; keep one.`);
  }
  return Object.fromEntries(names.map((name, i) => [name, roles[i]]));
}

function readCell(name: string, role: Role, value: Value, scenario: Scenario): Cell {
  if (typeof role === "object") return readChange(scenario, name, role.field, value) ?? null;
  if (role === "model") return modelFor(scenario, value ?? null);
  if (role !== "label") return readDecision(name, role, value);
  return typeof value === "string" || Number.isFinite(value) ? value : refuse(name, value, "a text or a number");
}

/** Checks every value before any work is done. `models` is swept in each case that names no model of its own. */
export function readCases(scenario: Scenario, cases: Grid | readonly Grid[], models?: readonly string[]): Cases {
  const grids: readonly Grid[] = Array.isArray(cases) ? Array.from(cases) : [cases];
  if (grids.length === 0 || !grids.every(isRecord)) refuse("The sweep", cases, EXAMPLE);
  if (!Array.isArray(cases) && !models && !Object.values(cases).some(Array.isArray)) {
    const [first] = Object.entries(cases);
    if (first) refuse(...first, "a list of values");
    refuse("The sweep", cases, EXAMPLE);
  }

  const roles: Record<string, Role> = {};
  const checked = new Set<string>();
  let count = 0;
  const blocks = grids.map((given) => {
    const grid =
      models && !Object.keys(given).some((name) => plainRole(name) === "model") ? { ...given, model: models } : given;
    const names = Object.keys(grid);
    const signature = JSON.stringify(names);
    if (!checked.has(signature)) Object.assign(roles, rolesOf(names, scenario));
    checked.add(signature);
    const lists = Object.values(grid).map((values): readonly Value[] =>
      Array.isArray(values) ? values : [values as Value],
    );
    lists.forEach((list, i) => list.length === 0 && refuse(names[i], list, "a list of values"));
    const start = count;
    count += lists.reduce((size, list) => size * list.length, 1);
    checkInteger("The sweep's number of rows", count, 1, MAX_ROWS);
    const cells = lists.map((list, i) =>
      Array.from(list, (value) => readCell(names[i], roles[names[i]], value, scenario)),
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
  return { roles, count, slice: (from, to) => Array.from({ length: to - from }, (_, i) => pointAt(from + i)) };
}
