// Evaluates named definitions as a spreadsheet does: each when it is first read, and again only if something that it read has changed.
//
// Only the decisions change during a search. So each value remembers which decisions it depends on: none, the rule (N, r), the
// timing (h, T), or both.

import { quote, SamplingPlanError } from "../../common/error";
import { FormulaError, type Scope, unknownName } from "./formula";
import { spelledOut } from "../paper/quantities";

/** One named definition. */
export interface Definition {
  readonly compute: (scope: Scope) => unknown;
  /** How a user's formula is named in a message. The library's own definitions have none. */
  readonly description?: string;
  /** The definition that an edit replaced. The edit's own name stands for it. */
  readonly original?: Definition;
}

/** The error for a value that is out of range at one plan. A search passes over that plan. */
export class OutOfRange extends SamplingPlanError {
  constructor(
    message: string,
    /** Whether the plan lacks a price only because it is too extreme for floating-point numbers. */
    readonly isOverflow: boolean,
  ) {
    super(message);
  }
}

/** The decisions, which are the first cells of every spreadsheet. T is Infinity with no schedule. */
export const DECISION_NAMES = ["N", "r", "h", "T"];
const [RULE, TIMING] = [1, 2];
const MAY_BE_INFINITE = /^(?:terms|ARL0)$/;
const PROBABILITY = /^(?:p[0-3]|p[01]\d+|alpha|(?:beta|power)[1-3])$/;
const NOT_NEGATIVE = /^(?:[λθγ]\d+|terms)$/;

interface Cell extends Definition {
  readonly name: string;
  /** The scope in which it is computed. */
  readonly scope: Scope;
  /** The range of its values. A cell that holds something other than a number has NaN for both. */
  readonly least: number;
  readonly most: number;
  value: unknown;
  /** The decisions that it read, as bits. */
  reads: number;
  /** The version of those decisions at which `value` was computed. */
  version: number;
}

const SHEET = Symbol("spreadsheet");
const prototypes = new Map<string, object>();

/** An object with a getter for each name. Spreadsheets with the same names use the same one, which keeps reading fast. */
function prototypeFor(names: readonly string[]): object {
  const key = names.join();
  if (prototypes.has(key)) return prototypes.get(key)!;
  const known = names.filter((name) => !/^[$#]/.test(name));
  const unknown: ProxyHandler<object> = {
    get(_, name) {
      if (typeof name === "string") throw unknownName(name, known);
    },
  };
  const prototype = Object.create(new Proxy({}, unknown));
  for (const [i, name] of names.entries())
    Object.defineProperty(prototype, name, {
      get(this: { [SHEET]: Spreadsheet }) {
        return this[SHEET].read(i);
      },
    });
  if (prototypes.size > 200) prototypes.clear();
  return prototypes.set(key, prototype).get(key)!;
}

/** A model's definitions on one line, at one plan at a time. */
export class Spreadsheet {
  /** Every name as a property. */
  readonly scope: Scope;
  private readonly cells: Cell[] = [];
  /** The present version of each set of decisions, by its bits. */
  private readonly versions = [0, 0, 0, 0];
  /** The cells that are being computed, innermost last. */
  private readonly open: Cell[] = [];
  private reads = 0;

  /** A name that starts with `$`, and `expected`, may hold something other than a number. */
  constructor(definitions: ReadonlyMap<string, Definition>) {
    const all = [...DECISION_NAMES.map((name) => [name, { compute: (): number => NaN }] as const), ...definitions];
    const prototype = prototypeFor(all.map(([name]) => name));
    const newScope = (): Scope => Object.create(prototype, { [SHEET]: { value: this } });
    this.scope = newScope();
    // The originals of edits are appended to the list as it is read, and get cells with no name of their own in scope.
    for (const [name, { compute, description, original }] of all as [string, Definition][]) {
      const at = original && all.push([name, original]) - 1;
      const toOriginal = { get: (): unknown => this.read(at!) };
      const scope = at
        ? Object.defineProperties(newScope(), { [name]: toOriginal, [spelledOut(name)]: toOriginal })
        : this.scope;
      const [least, most] = /^\$|^expected$/.test(name)
        ? [NaN, NaN]
        : [
            PROBABILITY.test(name) || NOT_NEGATIVE.test(name) ? 0 : -Number.MAX_VALUE,
            PROBABILITY.test(name) ? 1 : MAY_BE_INFINITE.test(name) ? Infinity : Number.MAX_VALUE,
          ];
      this.cells.push({ name, compute, description, scope, least, most, value: undefined, reads: 0, version: -1 });
    }
    for (const i of DECISION_NAMES.keys()) this.cells[i].reads = i < 2 ? RULE : TIMING;
  }

  /** Moves to another plan. */
  set(N: number, r: number, h: number, T: number = Infinity): Scope {
    const { cells, versions } = this;
    const version = ++versions[RULE | TIMING];
    if (cells[0].value !== N || cells[1].value !== r) cells[0].version = cells[1].version = versions[RULE] = version;
    if (cells[2].value !== h || cells[3].value !== T) cells[2].version = cells[3].version = versions[TIMING] = version;
    cells[0].value = N;
    cells[1].value = r;
    cells[2].value = h;
    cells[3].value = T;
    return this.scope;
  }

  /** The value of the cell at a position. */
  read(position: number): unknown {
    const cell = this.cells[position];
    if (cell.version !== this.versions[cell.reads]) this.compute(cell);
    this.reads |= cell.reads;
    return cell.value;
  }

  private compute(cell: Cell): void {
    const { open, reads } = this;
    if (open.includes(cell)) {
      const circle = [...open.slice(open.indexOf(cell)), cell];
      const edit = circle.find(({ description }) => description) ?? cell;
      const path = circle
        .map(({ name }) => name)
        .filter((name, i, names) => i === 0 || name !== names[i - 1] || names.length === 2);
      throw new FormulaError(`${edit.description ?? edit.name} is circular: ${path.join(" → ")}.`);
    }
    open.push(cell);
    this.reads = 0;
    try {
      const value = cell.compute(cell.scope);
      if (!(typeof value === "number" && value >= cell.least && value <= cell.most) && !Number.isNaN(cell.least))
        throw this.outOfRange(cell, value);
      cell.value = value === 0 ? 0 : value; // This turns −0 into 0.
      cell.reads = this.reads;
      cell.version = this.versions[this.reads];
    } catch (error) {
      if (!cell.description || error instanceof OutOfRange || error instanceof FormulaError) throw error;
      throw new FormulaError(`${cell.description}: ${(error as Error)?.message ?? error}`, { cause: error });
    } finally {
      open.pop();
      this.reads = reads;
    }
  }

  private outOfRange({ name, description, least, most }: Cell, value: unknown): SamplingPlanError {
    const [N, r, h] = this.cells.map((cell) => cell.value);
    const allowed =
      most === 1 ? "a probability, from 0 to 1" : least === 0 ? "a number of 0 or more" : "a finite number";
    if (typeof value !== "number")
      return new FormulaError(`${description} gives ${quote(value)}; it must give ${allowed}.`);
    const edits = this.cells.flatMap((cell) => (cell.description && !/^[$#]/.test(cell.name) ? cell.name : []));
    const advice =
      description || edits.length === 0 ? "" : ` Check the edits that it rests on: ${[...new Set(edits)].join(", ")}.`;
    return new OutOfRange(
      `${description ?? name} gives ${value} at N = ${N}, r = ${r}, h = ${h}; it must give ${allowed}.${advice}`,
      Math.abs(value) === Infinity,
    );
  }
}
