// Solves one chunk of a sweep. The same function runs in the calling thread and in the pool's workers.

import { attempt } from "../core/common/error";
import { finish, type Steps } from "../core/common/long-work";
import { modelFrom } from "../core/model/edits/edited-model";
import { splitPlan } from "../core/model/edits/plan-numbers";
import type { Setting } from "../core/scenario/fields";
import type { Plan, Scenario } from "../core/scenario/types";
import type { Cases, Point, Role } from "./cases";
import { valueOf, withInputs } from "./inputs";
import { type Cell, type Outcome, type ReadOptions, type Row, solveRow } from "./rows";

/** A slice of a sweep, with all that a thread needs to solve it. */
export interface Share {
  readonly scenario: Scenario;
  readonly roles: Cases["roles"];
  readonly edited: Cases["edited"];
  readonly points: readonly Point[];
  readonly options: ReadOptions;
  /** Decisions that are held wherever a point does not set them. */
  readonly plan: Partial<Plan>;
}

function* solvePoint({ scenario: base, roles, edited, options, plan }: Share, point: Point): Steps<Row> {
  const modelColumn = Object.keys(point).find((name) => roles[name] === "model");
  const modelName = String(modelColumn ? point[modelColumn] : (options.model ?? "exact"));
  const data = edited.get(modelName);
  let [scenario, model] = [base, data ? modelFrom(data) : modelName];
  const { decided: inPlan, ...held } = plan;
  const given: Record<string, number> = Object.assign({}, inPlan);
  for (const [name, value] of Object.entries(point)) {
    const role = roles[name];
    if (typeof role === "object")
      [scenario, model] = withInputs(scenario, model, [role], [(value as Setting | null) ?? undefined]);
    else if (role === "decided") given[name] = value as number;
    else if (role !== "label" && role !== "model") held[role] = value as number;
  }
  // What one model of a sweep decides, another may have as a number, or not at all.
  const { model: chosen, decided } = splitPlan({ decided: given }, model);
  const outcome: Row = yield* solveRow(base, () => scenario, { ...options, model: chosen }, { ...held, decided });

  /** The value in use for a name that only other cases set. A gap there would read as a limit removed. */
  function valueInUse(name: string, role: Role): Cell {
    if (role === "decided") return outcome[name] ?? given[name] ?? null;
    if (typeof role === "string")
      return role === "model" ? modelName : role === "label" ? null : (held[role] ?? outcome[role] ?? null);
    const value = valueOf(scenario, chosen, role) ?? null;
    return value === Infinity && !role.number ? null : value;
  }
  const inputs = Object.fromEntries(
    Object.entries(roles).map(([name, role]) => [name, name in point ? point[name] : valueInUse(name, role)]),
  );
  // The inputs come first. A decision that was swept under its own name keeps its value where there is no plan.
  const row: Outcome & Record<string, Cell> = Object.assign(
    {},
    inputs,
    outcome,
    inputs,
    data && !Object.values(roles).includes("model") && { model: modelName },
  );
  // Every row ends with a column for each decision of any of the models.
  for (const { name } of [...edited.values()]
    .flatMap(({ decisions = [] }) => decisions)
    .filter(({ name }) => !(name in inputs))) {
    delete row[name];
    row[name] = valueInUse(name, "decided");
  }
  return row;
}

/** Solves each point of a slice, in order. */
export function* solveShare(share: Share): Steps<Row[]> {
  const rows: Row[] = [];
  for (const point of share.points) rows.push(yield* solvePoint(share, point));
  return rows;
}

/** What a worker runs. An error would lose its class on the way back, so a mistake in a formula is returned as its message. */
export function solveInWorker(share: Share): Row[] | string {
  const rows = attempt(() => finish(solveShare(share)));
  return rows instanceof Error ? rows.message : rows;
}
