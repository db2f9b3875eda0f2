// One share of a sweep. The same function runs in the calling thread and in the pool's workers.

import type { Setting } from "../core/scenario/fields";
import { storedValue } from "./names";
import { getValue } from "../core/scenario/parameters";
import type { Plan, Scenario } from "../core/scenario/types";
import { setTargets } from "./vary";
import type { Cases, Point, Role } from "./cases";
import { type Cell, type Row, type RowOptions, solveRow } from "./rows";

export interface Share {
  readonly scenario: Scenario;
  readonly roles: Cases["roles"];
  readonly points: readonly Point[];
  readonly options: RowOptions;
  /** Decisions that are held wherever a point does not set them. */
  readonly plan: Partial<Plan>;
}

function solvePoint({ scenario: base, roles, options, plan }: Share, point: Point): Row {
  let [scenario, model] = [base, options.model ?? "exact"];
  const held = { ...plan };
  for (const [name, value] of Object.entries(point)) {
    const role = roles[name];
    if (typeof role === "object") scenario = setTargets(scenario, [role], [(value as Setting | null) ?? undefined]);
    else if (role === "model") model = value as string;
    else if (role !== "label") held[role] = value as number;
  }
  const outcome = solveRow(base, () => scenario, { ...options, model }, held);

  /** For a name that only other cases set. A gap there would read as a limit removed. */
  function valueInUse(role: Role): Cell {
    if (typeof role === "string")
      return role === "model" ? model : role === "label" ? null : (held[role] ?? outcome[role] ?? null);
    const [value, ...others] = new Set(role.parameters.map((parameter) => getValue(scenario, parameter)));
    const written = value === undefined || others.length > 0 ? null : storedValue(role.field, value);
    return written === Infinity ? null : written;
  }
  const inputs = Object.fromEntries(
    Object.entries(roles).map(([name, role]) => [name, name in point ? point[name] : valueInUse(role)]),
  );
  // The inputs come first. A decision that was swept under its own name keeps its value where there is no plan.
  return Object.assign({}, inputs, outcome, inputs);
}

export const solveShare = (share: Share): Row[] => share.points.map((point) => solvePoint(share, point));
