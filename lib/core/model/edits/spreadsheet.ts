// Evaluates definitions as a spreadsheet does: each when it is first read, and again only if something that it read has changed.
// So a name in a branch that is not taken is never computed, and cannot be out of range.
//
// Only the decisions change during a search. Each value remembers which of them it depends on, as a bit for each.
// In a process of one's own the state of the line changes too, and its parts have bits of their own.

import { quote, SamplingPlanError } from "../../common/error";
import { Cell, circleThrough, type Definition } from "./cell";
import { FormulaError, inFormula, type Scope } from "./formula";
import { describeLevels, STATE_BITS, WHOLE_STATE, whyNotState } from "./process-edits";
import { compile, TooManyTerms } from "./tree";

/** A model on one line: the present definition of each of the library's names, and what a name in a user's formula stands for. */
export interface Definitions extends Required<Pick<Definition, "resolve">> {
  get(name: string): Definition;
  /** The names that were edited or defined. */
  readonly edited: readonly string[];
  /** The definitions that stand for the model's own decisions. A plan gives their values. */
  readonly decisions: readonly Definition[];
  /** Whether the line is of the paper's kind, on which all of the paper's quantities exist. */
  readonly isPapers: boolean;
  /** For a process of one's own, the machines' levels in control. */
  readonly inControl?: readonly number[];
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

/** The error for a plan whose cycle is beyond the range of numbers. */
export const unpriced = (N: number, r: number, h: number, reason: string): OutOfRange =>
  new OutOfRange(`The plan N = ${N}, r = ${r}, h = ${h} has no price: ${reason}.`, true);

/** The decisions, which are the first cells of every spreadsheet. T is Infinity with no schedule. */
export const DECISION_NAMES = ["N", "r", "h", "T"];
/** The bit of each of those decisions. */
export const DECISION_BITS = { N: 1, r: 2, h: 4, T: 8 };
/** The bit of a model's own decision, by its position. */
export const ownDecisionBit = (position: number): number => 1 << (DECISION_NAMES.length + position);

/** The parts of the state. Their cells follow those of the decisions. */
export const STATE_NAMES = Object.keys(STATE_BITS);
/** The bits of the decisions lie below this one. */
const FIRST_STATE_BIT = STATE_BITS.levels;

/** Reads one definition in any state of the line, at the present plan. */
export interface StateReader {
  at(levels: readonly number[], age: number, j: number): number;
  /** The decisions and the parts of the state on which the last value depended, as bits. */
  reads(): number;
}

/** Each of the library's names has one position in all spreadsheets, so one getter serves them all, and reading stays fast. */
const positions = new Map([...DECISION_NAMES, ...STATE_NAMES].map((name, i) => [name, i]));
const positionOf = (name: string): number => positions.get(name) ?? positions.set(name, positions.size).size - 1;

const SHEET = Symbol("spreadsheet");
/** The prototype of the library's scopes. It gains a getter for each name when that is first read. */
const GETTERS: object = Object.create(
  new Proxy(
    {},
    {
      get(_, name: string, scope) {
        const position = positionOf(name);
        Object.defineProperty(GETTERS, name, {
          get(this: { [SHEET]: Spreadsheet }) {
            return this[SHEET].read(this[SHEET].cellAt(position, name));
          },
        });
        return scope[name];
      },
    },
  ),
);

/** The spreadsheet whose names a scope gives. */
export const sheetOf = (scope: Scope): Spreadsheet => (scope as unknown as { [SHEET]: Spreadsheet })[SHEET];

/** A model's definitions on one line, at one plan at a time. */
export class Spreadsheet {
  /** Each of the library's names as a property. */
  readonly scope: Scope = Object.create(GETTERS, { [SHEET]: { value: this } });
  private readonly cells = Object.entries({ ...DECISION_BITS, ...STATE_BITS }).map(([name, reads]) =>
    Object.assign(new Cell({ name, formula: NaN }), { reads }),
  );
  /** The cells of a user's own names, and of the definitions that edits replaced. */
  private readonly others = new Map<Definition, Cell>();
  /** The present version of each set of decisions, by its bits. */
  private readonly versions: number[];
  /** The same for each set of the parts of the state. A cell's version is the sum of its two. */
  private readonly stateVersions = new Array<number>(1 << STATE_NAMES.length).fill(0);
  private readonly ownDecisions: readonly Cell[];
  /** The cell that is being computed. At rest it is one that stands for the caller. */
  private current = new Cell({ name: "", formula: NaN });

  constructor(readonly definitions: Definitions) {
    this.ownDecisions = definitions.decisions.map((definition, i) =>
      Object.assign(this.cellOf(definition), { reads: ownDecisionBit(i) }),
    );
    this.versions = new Array<number>(ownDecisionBit(this.ownDecisions.length)).fill(0);
    this.setState(definitions.inControl ?? [], 1, 1);
  }

  /** Moves to another plan. `decided` has the model's own decisions in their order, with a gap for any that nothing reads. */
  set(N: number, r: number, h: number, T: number = Infinity, decided: readonly (number | undefined)[] = []): Scope {
    const { versions, cells, ownDecisions } = this;
    let changed = this.put(cells[0], N) | this.put(cells[1], r) | this.put(cells[2], h) | this.put(cells[3], T);
    for (let i = 0; i < ownDecisions.length; i++) changed |= this.put(ownDecisions[i], decided[i]);
    for (let bits = 1; bits < versions.length; bits++) if (bits & changed) versions[bits]++;
    return this.scope;
  }

  /** Sets a decision, and gives its bit if that changed it. */
  private put(cell: Cell, value?: number): number {
    if (cell.value === value) return 0;
    cell.value = value;
    cell.version = this.versions[cell.reads] + 1;
    return cell.reads;
  }

  private setState(levels: readonly number[], age: number, j: number): void {
    const { cells, stateVersions } = this;
    const changed =
      this.putState(cells[4], levels, 1) | this.putState(cells[5], age, 2) | this.putState(cells[6], j, 4);
    if (changed) for (let bits = 1; bits < stateVersions.length; bits++) if (bits & changed) stateVersions[bits]++;
  }

  /** Sets a part of the state, and gives its bit among those parts if that changed it. */
  private putState(cell: Cell, value: unknown, bit: number): number {
    if (cell.value === value) return 0;
    cell.value = value;
    cell.version = this.stateVersions[bit] + 1;
    return bit;
  }

  private versionOf(reads: number): number {
    if (reads < FIRST_STATE_BIT) return this.versions[reads];
    return this.versions[reads & ~WHOLE_STATE] + this.stateVersions[reads >> 8];
  }

  /** Gives the reader of a definition in any state. Its caller chooses the state, and so does not depend on the present one. */
  stateReaderOf(target: Definition | string): StateReader {
    const cell = this.cellOf(target);
    return {
      reads: () => cell.reads,
      at: (levels, age, j): number => {
        const { current } = this;
        const before = current.reads;
        this.setState(levels, age, j);
        try {
          return this.read(cell) as number;
        } finally {
          current.reads = before | (cell.reads & ~WHOLE_STATE);
        }
      },
    };
  }

  /** Gives the function that reads a definition, or one of the library's names, at the present plan. */
  readerOf(target: Definition | string): () => number {
    const cell = this.cellOf(target);
    return () => this.read(cell) as number;
  }

  /** The decisions on which a definition depended when it was last read, as bits. */
  decisionsReadBy(target: Definition | string): number {
    return this.cellOf(target).reads;
  }

  private cellOf(target: Definition | string): Cell {
    return typeof target === "string"
      ? this.cellAt(positionOf(target), target)
      : (this.others.get(target) ?? this.others.set(target, new Cell(target)).get(target)!);
  }

  cellAt(position: number, name: string): Cell {
    return (this.cells[position] ??= new Cell(this.definitions.get(name)));
  }

  read(cell: Cell): unknown {
    if (cell.version !== this.versionOf(cell.reads)) this.compute(cell);
    this.current.reads |= cell.reads;
    return cell.value;
  }

  private prepare({ formula, resolve }: Definition): (scope: Scope) => unknown {
    const readerOf = (name: string): (() => number) => this.readerOf(resolve?.(name) ?? name);
    if (typeof formula !== "function") return compile(formula, readerOf);
    if (!resolve) return formula;
    const readers = new Map<string, () => number>();
    const scope = new Proxy({} as Scope, {
      get: (_, name) =>
        typeof name === "string" ? (readers.get(name) ?? readers.set(name, readerOf(name)).get(name)!)() : undefined,
    });
    return () => formula(scope);
  }

  private compute(cell: Cell): void {
    if (cell.caller) throw circleThrough(cell, this.current);
    const { range } = cell;
    const caller = (cell.caller = this.current);
    this.current = cell;
    cell.reads = 0;
    cell.version = -1;
    try {
      const value = (cell.compute ??= this.prepare(cell.definition))(this.scope);
      if (cell.reads & cell.forbidden)
        throw new SamplingPlanError(whyNotState(cell.definition.name, cell.reads & cell.forbidden));
      if (range && !(typeof value === "number" && value >= range.least && value <= range.most))
        throw this.outOfRange(cell, value);
      cell.value = value === 0 ? 0 : value; // This turns −0 into 0.
      cell.version = this.versionOf(cell.reads);
    } catch (error) {
      caller.reads |= cell.reads;
      const { description } = cell.definition;
      if (!description || error instanceof OutOfRange || error instanceof FormulaError) throw error;
      if (!(error instanceof TooManyTerms)) throw inFormula(description, error);
      throw new OutOfRange(`${description}: ${error.message} ${this.atPlan()}.`, false);
    } finally {
      cell.caller = undefined;
      this.current = caller;
    }
  }

  private atPlan(): string {
    const given = [...this.cells.slice(0, 3), ...this.ownDecisions].filter(({ value }) => value !== undefined);
    return `at ${given.map(({ definition, value }) => `${definition.name} = ${value}`).join(", ")}`;
  }

  private inState(reads: number): string {
    if (!(reads & WHOLE_STATE)) return "";
    const [levels, age, j] = this.cells.slice(4, 7).map(({ value }) => value);
    if (reads & STATE_BITS.j) return `for j = ${j} `;
    const time = reads & STATE_BITS.age ? `, age = ${Number((age as number).toPrecision(6))}` : "";
    return `in the state ${describeLevels(levels as number[])}${time}, `;
  }

  private outOfRange({ definition: { name, description, range }, reads }: Cell, value: unknown): SamplingPlanError {
    if (typeof value !== "number")
      return new FormulaError(`${description} gives ${quote(value)}; it must give ${range!.words}.`);
    const { edited } = this.definitions;
    const advice = description || edited.length === 0 ? "" : ` Check the edits that it rests on: ${edited.join(", ")}.`;
    return new OutOfRange(
      `${description ?? name} gives ${value} ${this.inState(reads)}${this.atPlan()}; it must give ${range!.words}.${advice}`,
      Math.abs(value) === Infinity,
    );
  }
}
