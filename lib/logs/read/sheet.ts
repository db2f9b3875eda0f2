// One table of a log: its cells by column, which column is which, and the rows that are left out.

import { type FoundTable, isComment, nameIn, TOTALS } from "../../files/formats/table";
import { EMPTY, type Written } from "../../files/formats/workbook";
import { quote } from "../../core/common/error";
import { markOf, plain, provenMarks, readings } from "../../core/scenario/numbers";
import { secondsIn } from "../../core/scenario/units";
import { Column } from "./column";
import { Question, quoted, type Reply } from "./diagnostics";
import type { Columns, Kind, Role } from "./headings";
import type { LogUse } from "./tidy";

/** Why a row cannot be used. */
export interface Fault {
  readonly reason: string;
  /** What to ask if there are many such rows, and what could be said under `records` to mend them. */
  readonly question?: string;
  readonly reply?: Reply;
  /** The scenario has said that such rows are to be left out. */
  readonly isChosen?: boolean;
  /** Nothing suggests that such a row is unusual. */
  readonly isLikeTheRest?: boolean;
  /** Only the stop's length is lost, and the row is kept. */
  readonly isTolerable?: boolean;
}

const DITTO = /^(?:["〃”″„]|''|,,|-"-|ditto|dito|dto\.?|do\.)$/i;

export class Sheet {
  readonly header: string[];
  readonly cells: Column[];
  /** Each row's number, as a spreadsheet has it. Elsewhere a row is its position in this list. */
  readonly numbers: number[] = [];
  /** The rows that are still in play. */
  readonly rows: number[] = [];
  readonly hidden = new Set<number>();
  readonly faults = new Map<number, Fault>();
  at: Columns = {};
  /** The columns that `where` selects by. */
  readonly selected = new Set<number>();
  readonly name?: string;
  readonly hasHeader: boolean;
  readonly daysAhead: number;
  private readonly pointIsDecimal: boolean;
  private readonly examples: string[];
  private readonly unused = new Map<string, { reason: string; count: number; firstRow: number }>();

  constructor(
    readonly kind: Kind,
    readonly path: string,
    readonly file: string,
    table: FoundTable,
  ) {
    ({
      sheet: this.name,
      hasHeader: this.hasHeader,
      daysAhead: this.daysAhead,
      pointIsDecimal: this.pointIsDecimal,
    } = table);
    this.header = [...table.header];
    this.cells = this.header.map(() => new Column());
    table.eachRow((row) => {
      if (this.numbers.length === 0 && this.takeUnits(row.cells)) return;
      const i = this.numbers.push(row.number) - 1;
      for (const [c, column] of this.cells.entries()) {
        const cell = row.cells[c] ?? EMPTY;
        column.push(DITTO.test(cell.text) ? column.at(i - 1) : cell);
      }
      const [first] = row.cells.filter(({ text }) => text !== "");
      if (isComment(row) || TOTALS.test(first.text))
        return this.leaveOut(i, isComment(row) ? "a comment" : "a row of totals");
      this.rows.push(i);
      if (row.hidden) this.hidden.add(i);
      if (row.fault) this.faults.set(i, { reason: row.fault.replace(/\.$/, "") });
    });
    this.examples = this.header.map((_, c) => nameIn(this.filled(c, 1)[0]));
  }

  /** A row of units under the header belongs to it. */
  private takeUnits(cells: readonly Written[]): boolean {
    const units = cells.map(({ text }) => text.replace(/^[([]|[)\]]$/g, ""));
    const isUnit = (text: string): boolean =>
      /^(?:%|ppm|pcs|units|stk|\p{Sc}|[hm]+:[ms:]+)$/iu.test(text) || !!secondsIn(text);
    if (units.some((text) => /\d/.test(text)) || !units.some(isUnit)) return false;
    for (const [c, unit] of units.entries()) if (c < this.header.length && isUnit(unit)) this.header[c] += ` (${unit})`;
    return true;
  }

  get label(): string {
    return this.name === undefined ? this.file : `${this.file}, sheet ${quote(this.name)}`;
  }

  has = (role: Role): boolean => this.at[role] !== undefined;
  column = (role: Role): number => this.at[role]?.[0] ?? -1;
  heading = (role: Role): string => this.header[this.column(role)] ?? "";
  cell = (role: Role, row: number): Written => this.cells[this.column(role)]?.at(row) ?? EMPTY;
  text = (role: Role, row: number): string => nameIn(this.cell(role, row));
  /** A column as the scenario would name it. */
  nameOf = (column: number): string => this.header[column] || String(column + 1);

  /** The columns that have no role, and that `where` does not select by. */
  others(): number[] {
    const taken = Object.values(this.at).flat();
    return [...this.header.keys()].filter((c) => !taken.includes(c) && !this.selected.has(c));
  }

  /** The first so many of a column's cells that hold something. */
  filled(column: number, most: number = Infinity): Written[] {
    const cells: Written[] = [];
    for (let i = 0; column >= 0 && i < this.rows.length && cells.length < most; i++)
      if (this.cells[column].at(this.rows[i]).text !== "") cells.push(this.cells[column].at(this.rows[i]));
    return cells;
  }

  leaveOut(row: number, why: string, count: number = 1): void {
    const reason = this.unused.size < 200 || this.unused.has(why) ? why : "further reasons like these";
    const known =
      this.unused.get(reason) ?? this.unused.set(reason, { reason, count: 0, firstRow: Infinity }).get(reason)!;
    known.count += count;
    known.firstRow = Math.min(known.firstRow, this.numbers[row]);
  }

  /** Leaves out the rows for which there is a reason. */
  drop(reasonFor: (row: number) => string | false): void {
    let kept = 0;
    for (const row of this.rows) {
      const reason = reasonFor(row);
      if (reason) this.leaveOut(row, reason);
      else this.rows[kept++] = row;
    }
    this.rows.length = kept;
  }

  /** A reader of plain numbers in one column, in the notation that the log's numbers prove. NaN is for anything else. */
  numbersIn(column: number, tidy: (text: string) => string = plain): (row: number) => number {
    const columns = [column, ...(["cost", "duration", "meter", "bad"] as const).map(this.column)];
    const texts = new Set(
      columns.flatMap((c) =>
        this.filled(c, 5000).flatMap(({ text, stored }) => (stored || text.includes(":") ? [] : text)),
      ),
    );
    const mark = markOf(provenMarks([...texts]), this.pointIsDecimal);
    const isCount = (["inspected", "good"] as const).some((role) => this.column(role) === column);
    return (row) => {
      const { text, stored, days } = this.cells[column]?.at(row) ?? EMPTY;
      if (/^\d+$/.test(text) && days === undefined) return Number(text);
      const [, sign, digits, power = ""] =
        /^([+-]?) ?([\d.,' ]+)(e[+-]?\d\d?)?$/i.exec(days === undefined ? tidy(text) : "") ?? [];
      const [first, second] = digits ? readings(digits, stored ? "." : mark) : [];
      // Units are whole, so 4,812 of them has one meaning.
      if (second && isCount && !text.endsWith("000")) return Math.max(Number(first), Number(second));
      if (second)
        throw new Question(
          `${this.label}: row ${this.numbers[row]}: ${quote(text)} could be ${first} or ${second}; write it without a separator.`,
        );
      return first === undefined ? NaN : Number(sign + first + power);
    };
  }

  /** The question to ask when no column has a role. `likely` tells a column that might by its cells. */
  lacks(role: Role, what: string, likely: (cells: string[]) => boolean, more: string = ""): Question {
    const others = this.others();
    const guess = others.find((c) => likely(this.filled(c, 200).map(nameIn)));
    const shown = this.hasHeader
      ? `Its headings are ${quoted(this.header.filter(Boolean), 30)}.`
      : `It has no header, so its columns go by number; the first row is ${quoted(this.examples, 30)}.`;
    return new Question(`${this.label} has no column for ${what}. ${shown} Which is it?${more}`, {
      columns: { [role]: guess === undefined ? "Your heading" : this.nameOf(guess) },
    });
  }

  use(): LogUse {
    const unused = [...this.unused.values()].sort((a, b) => b.count - a.count || a.firstRow - b.firstRow);
    const rows = this.numbers.length;
    const roleOf = (c: number): Role | "where" | null =>
      (Object.keys(this.at) as Role[]).find((role) => this.at[role]!.includes(c)) ??
      (this.selected.has(c) ? "where" : null);
    return {
      path: this.path,
      rows,
      used: unused.reduce((left, { count }) => left - count, rows),
      unused,
      file: this.file,
      ...(this.name !== undefined && { sheet: this.name }),
      kind: this.kind,
      columns: this.header.map((_, c) => ({ heading: this.nameOf(c), role: roleOf(c), example: this.examples[c] })),
    };
  }
}
