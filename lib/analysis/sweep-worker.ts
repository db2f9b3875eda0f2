// Solves one chunk of a sweep. The same function runs in the calling thread and in the pool's workers.

import type { Setting } from "../core/scenario/fields";
import { storedValue } from "./names";
import { getValue } from "../core/scenario/parameters";
import type { Plan, Scenario } from "../core/scenario/types";
import { setTargets } from "./vary";
import type { Cases, Point, Role } from "./cases";
import { type Cell, type Row, type ReadOptions, solveRow } from "./rows";
import { type EditedModel, numbersOf, withNumber } from "../core/model/edits/edited-model";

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

function solvePoint({ scenario: base, roles, edited, options, plan }: Share, point: Point): Row {
  let [scenario, model] = [base, String(options.model ?? "exact")];
  const held = { ...plan };
  for (const [name, value] of Object.entries(point)) {
    const role = roles[name];
    if (typeof role === "object") scenario = setTargets(scenario, [role], [(value as Setting | null) ?? undefined]);
    else if (role === "model") model = value as string;
    else if (role !== "label" && role !== "number") held[role] = value as number;
  }
  // A model that lacks one of the swept numbers does not depend on it.
  let withEdits = edited.get(model);
  const numbers = withEdits && numbersOf(withEdits);
  for (const name of numbers?.keys() ?? [])
    if (roles[name] === "number" && name in point) withEdits = withNumber(withEdits!, name, point[name] as number);
  const outcome = solveRow(base, () => scenario, { ...options, model: (withEdits as EditedModel) ?? model }, held);

  /** The value in use for a name that only other cases set. A gap there would read as a limit removed. */
  function valueInUse(name: string, role: Role): Cell {
    if (role === "number") return numbers?.get(name) ?? null;
    if (typeof role === "string")
      return role === "model" ? model : role === "label" ? null : (held[role] ?? outcome[role] ?? null);
    const [value, ...others] = new Set(role.parameters.map((parameter) => getValue(scenario, parameter)));
    const written = value === undefined || others.length > 0 ? null : storedValue(role.field, value);
    return written === Infinity ? null : written;
  }
  const inputs = Object.fromEntries(
    Object.entries(roles).map(([name, role]) => [name, name in point ? point[name] : valueInUse(name, role)]),
  );
  // The inputs come first. A decision that was swept under its own name keeps its value where there is no plan.
  return Object.assign({}, inputs, outcome, inputs, withEdits && !Object.values(roles).includes("model") && { model });
}

/** Solves each point of a slice, in order. */
export const solveShare = (share: Share): Row[] => share.points.map((point) => solvePoint(share, point));
