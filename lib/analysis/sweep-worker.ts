// Solves one chunk of a sweep. The same function runs in the calling thread and in the pool's workers.

import { attempt } from "../core/common/error";
import { finish, type Steps } from "../core/common/long-work";
import { type EditedModel, ModelWithEdits } from "../core/model/edits/edited-model";
import type { Setting } from "../core/scenario/fields";
import type { Plan, Scenario } from "../core/scenario/types";
import type { Cases, Point, Role } from "./cases";
import { valueOf, withInputs } from "./inputs";
import { type Cell, type ReadOptions, type Row, solveRow } from "./rows";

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
  // A model comes to another thread as plain data.
  const data = edited.get(modelName);
  let [scenario, model] = [
    base,
    data ? (new ModelWithEdits(data.name, data.base, data.edits) as EditedModel) : modelName,
  ];
  const held = { ...plan };
  for (const [name, value] of Object.entries(point)) {
    const role = roles[name];
    if (typeof role === "object")
      [scenario, model] = withInputs(scenario, model, [role], [(value as Setting | null) ?? undefined]);
    else if (role !== "label" && role !== "model") held[role] = value as number;
  }
  const outcome = yield* solveRow(base, () => scenario, { ...options, model }, held);

  /** The value in use for a name that only other cases set. A gap there would read as a limit removed. */
  function valueInUse(role: Role): Cell {
    if (typeof role === "string")
      return role === "model" ? modelName : role === "label" ? null : (held[role] ?? outcome[role] ?? null);
    const value = valueOf(scenario, model, role) ?? null;
    return value === Infinity && !role.number ? null : value;
  }
  const inputs = Object.fromEntries(
    Object.entries(roles).map(([name, role]) => [name, name in point ? point[name] : valueInUse(role)]),
  );
  // The inputs come first. A decision that was swept under its own name keeps its value where there is no plan.
  return Object.assign(
    {},
    inputs,
    outcome,
    inputs,
    data && !Object.values(roles).includes("model") && { model: modelName },
  );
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
