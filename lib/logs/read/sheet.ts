// One table of a log: its cells by column, which column is which, and the rows that are left out.

import { TOTALS } from "../../files/formats/look-alikes";
import { type FoundTable, isComment, nameIn } from "../../files/formats/table";
import { EMPTY, type Written } from "../../files/formats/workbook";
import { quote } from "../../core/common/error";
import { markOf, plain, provenMarks, readings } from "../../core/scenario/numbers";
import { secondsIn } from "../../core/scenario/units";
import { Column } from "./column";
import { BLANK, IN_A_NOTEBOOK, Question, type Reply } from "./diagnostics";
import type { Columns, Kind, Role } from "./headings";
import type { LogUse } from "./tidy";

/** Why a row cannot be used. */
export interface Fault {
  readonly reason: string;
  /** The question to ask if there are many such rows. `reply` is what could be added under `records` to fix them. */
  readonly question?: string;
  readonly reply?: Reply;
  /** Another answer that would also do. */
  readonly otherReply?: Reply;
  /** The roles of the cells at fault. Only those are quoted, since a whole row may name a person. */
  readonly cells?: readonly Role[];
  /** The scenario has said that such rows are to be left out. */
  readonly isChosen?: boolean;
  /** Nothing suggests that such a row is unusual. */
  readonly isLikeTheRest?: boolean;
  /** The row's bad units can be read, but it is like one whose count cannot: it is most likely a bad sample. */
  readonly isLikeUnread?: boolean;
  /** Only the stop's length is lost, and the row is kept. */
  readonly isTolerable?: boolean;
}

const DITTO = /^(?:["〃”″„]|''|,,|-"-|ditto|dito|dto\.?|do\.)$/i;

/** One table of a log, held by column, with the role of each column that has one. */
export class Sheet {
  readonly header: string[];
  readonly cells: Column[];
  /** Each row's number, as a spreadsheet has it. Elsewhere a row is its position in this list. */
  readonly numbers: number[] = [];
  /** The positions of the rows that have not been left out. */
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

  /** Adds a row of units under the header to the headings, and returns whether it was one. */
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

  /** The first `most` cells of a column that are not empty. */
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

  /** The headings, each with its first value. A value with words in it is not quoted, since it may name a person. */
  listing(): string {
    const parts = this.examples.map(
      (text, c) => `${quote(this.nameOf(c))} (${/\p{L}{2}/u.test(text) ? "text" : text.slice(0, 20) || "empty"})`,
    );
    return `${this.hasHeader ? "Its headings are" : "It has no header, so its columns go by number:"} ${parts.slice(0, 30).join(", ")}${parts.length > 30 ? " and more" : ""}.`;
  }

  /** The question to ask when no column has some roles. */
  lacks(roles: readonly Role[], what: string, more: string = ""): Question {
    return new Question(
      `${this.label} has no column for ${what}. ${this.listing()}${more} ${IN_A_NOTEBOOK} Otherwise, which is it?`,
      {
        columns: Object.fromEntries(roles.map((role) => [role, BLANK])),
      },
    );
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
