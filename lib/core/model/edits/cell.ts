// One definition, and the cell of a spreadsheet that holds its value.

import type { Range } from "../notation";
import { FormulaError, type Scope, type Source } from "./formula";
import { WHOLE_STATE } from "./process-edits";

/** One named definition. */
export interface Definition extends Pick<Source, "formula"> {
  readonly name: string;
  /** The values that it may take. A step on the way that is not a number has none. */
  readonly range?: Range;
  /** How a user's formula is named in a message. The library's own definitions have none. */
  readonly description?: string;
  /** What each name in the formula stands for: a definition, or a name of the library's. By default that is the name itself. */
  readonly resolve?: (name: string) => Definition | string;
  /** The parts of the state that a user's formula may read, as bits. By default it may read none. */
  readonly state?: number;
  /** The names that one of the library's definitions may read, if it does not take them all at its start. */
  readonly reads?: readonly string[];
}

/** A definition with its latest value, and what that value depends on. */
export class Cell {
  value: unknown;
  /** The decisions that it read, as bits. */
  reads = 0;
  /** The version of those decisions at which `value` was computed. */
  version = -1;
  compute?: (scope: Scope) => unknown;
  /** While the cell is being computed, the cell that asked for it. */
  caller?: Cell;
  /** The definition's range. Definitions have many shapes, which would make it slow to read from there. */
  readonly range?: Range;
  /** The parts of the state that it may not read, as bits. */
  readonly forbidden: number;

  constructor(readonly definition: Definition) {
    this.range = definition.range;
    this.forbidden = definition.description ? WHOLE_STATE & ~(definition.state ?? 0) : 0;
  }
}

/** The error for a cell that `current` reads while it is itself being computed. */
export function circleThrough(cell: Cell, current: Cell): FormulaError {
  const circle = [cell.definition];
  for (let each = current; each !== cell; each = each.caller!) circle.unshift(each.definition);
  const steps = [cell.definition, ...circle].filter(({ range }) => range);
  const path = steps
    .map(({ name }) => name)
    .filter((name, i, names) => i === 0 || name !== names[i - 1] || names.length === 2);
  if (path[0] !== path.at(-1)) path.push(path[0]);
  return new FormulaError(`${steps.find((step) => step.description)!.description} is circular: ${path.join(" → ")}.`);
}
