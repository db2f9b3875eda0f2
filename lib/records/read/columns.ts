// Opens a log, and finds which of its columns is which.

import { isComment, nameIn, readTable, type Table, type TableRow } from "../../files/table";
import { quote, SamplingPlanError } from "../../scenario/error";
import { type DecimalMark, plain, provenMarks, readings } from "../../scenario/numbers";

const MAX_LOG = { maxBytes: 150_000_000, maxLines: 1_500_000 };

/** The headings that are known for each column, with the surest first. */
const HEADINGS = {
  start:
    "start starttime startdatetime started startedat begin beginn from von stopstart timestamp datetime time zeit uhrzeit",
  end: "end endtime enddatetime ended endedat finish finished ende to bis stopend",
  date: "date startdate datum day data fecha",
  endDate: "enddate",
  duration: "duration downtime dauer minutes hours seconds mins",
  meter: "meter runninghours runhours runningtime runtime hourmeter operatinghours betriebsstunden",
  machine: "machine machinename asset equipment station maschine anlage",
  event: "event eventtype reasoncode reason ereignis grund code type category status",
  cost: "cost costs totalcost kosten",
  time: "time timestamp datetime sampletime takenat taken zeit zeitpunkt uhrzeit",
  inspected: "inspected unitsinspected samplesize size n checked tested gepruft stichprobenumfang",
  bad: "bad badunits defective defectives nonconforming rejected rejects failed d di fehlerhaft ausschuss",
  result: "result passfail outcome verdict ergebnis status",
  sample: "sample sampleid sampleno samplenumber subgroup stichprobe",
};
export type Role = keyof typeof HEADINGS;
export const ROLES = Object.keys(HEADINGS) as readonly Role[];

const LOG_ROLES: Readonly<Record<"stops" | "samples", readonly Role[]>> = {
  stops: ["start", "end", "date", "endDate", "duration", "meter", "machine", "event", "cost"],
  samples: ["time", "date", "meter", "inspected", "bad", "result", "sample"],
};

const simple = (text: string): string =>
  text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
/** "Duration (min)", "duration_min" and "Size (n)" each have a part that says more. */
export const partsOf = (heading: string): string[] =>
  /^(.+?)(?:\s*[([](.*)[)\]]|[\s_](s|sec|seconds|min|mins|minutes|h|hr|hrs|hours|eur|usd))$/i
    .exec(heading.slice(0, 200))
    ?.slice(1)
    .filter(Boolean) ?? [heading];

/** How many of a log's rows were used, and why the others were not. */
export interface LogUse {
  readonly path: string;
  readonly rows: number;
  readonly used: number;
  readonly unused: readonly { readonly reason: string; readonly count: number; readonly firstRow: number }[];
}

export class Log {
  private readonly unused = new Map<string, { reason: string; count: number; firstRow: number }>();
  readonly rows: readonly TableRow[];

  constructor(
    readonly path: string,
    private readonly table: Table,
    readonly at: Readonly<Partial<Record<Role, number>>>,
  ) {
    this.rows = table.rows.filter((row) => {
      const reason = row.fault?.replace(/\.$/, "") ?? (isComment(row) && "a comment");
      return !reason || this.skip(row, reason);
    });
  }

  has = (role: Role): boolean => this.at[role] !== undefined;
  heading = (role: Role): string => this.table.header[this.at[role]!] ?? "";
  text = (row: TableRow, role: Role): string => nameIn(row.cells[this.at[role]!]);

  /** Notes why a row is not used. It gives false, to serve in a filter. */
  skip({ number }: { readonly number: number }, why: string): false {
    const reason = this.unused.size < 200 || this.unused.has(why) ? why : "further reasons like these";
    const known = this.unused.get(reason) ?? { reason, count: 0, firstRow: number };
    this.unused.set(reason, { reason, count: known.count + 1, firstRow: Math.min(known.firstRow, number) });
    return false;
  }

  /** The rows, less those that repeat another in every cell. */
  distinctRows(): TableRow[] {
    const seen = new Set<string>();
    return this.rows.filter((row) => {
      const before = seen.size;
      return (
        seen.add(row.cells.map(({ text, days }) => days ?? text).join("\t")).size > before ||
        this.skip(row, "a repeat of another row")
      );
    });
  }

  /** A reader of plain numbers in one column, in the notation that the log's numbers prove. NaN is for anything else. */
  numbers(role: Role, tidy: (text: string) => string = plain): (row: TableRow) => number {
    const texts = new Set<string>();
    for (const each of ["cost", "duration", "meter", role] as const)
      for (let i = 0; this.has(each) && i < Math.min(this.rows.length, 5000); i++)
        texts.add(this.rows[i].cells[this.at[each]!]?.text ?? "");
    const marks = provenMarks([...texts].filter((text) => !text.includes(":")));
    const mark: DecimalMark | undefined =
      marks.length === 1 ? marks[0] : marks.length === 0 && this.table.pointIsDecimal ? "." : undefined;
    return ({ cells, number }) => {
      const { text = "", stored, days } = cells[this.at[role]!] ?? {};
      if (/^\d+$/.test(text) && days === undefined) return Number(text);
      const [, sign, digits, power = ""] =
        /^([+-]?) ?([\d.,' ]+)(e[+-]?\d\d?)?$/i.exec(days === undefined ? tidy(text) : "") ?? [];
      const [first, second] = digits ? readings(digits, stored ? "." : mark) : [];
      if (second)
        throw new SamplingPlanError(
          `${this.path}: row ${number}: ${quote(text)} could be ${first} or ${second}; write it without a separator.`,
        );
      return first === undefined ? NaN : Number(sign + first + power);
    };
  }

  need(roles: readonly Role[], what: string): void {
    if (roles.some(this.has)) return;
    throw new SamplingPlanError(
      `${this.path} has no column for ${what}. Its headings are ${this.table.header.filter(Boolean).map(quote).join(", ")}; name yours in records.columns, as in "${roles[0]}: Your heading".`,
    );
  }

  use(): LogUse {
    const unused = [...this.unused.values()].sort((a, b) => b.count - a.count || a.firstRow - b.firstRow);
    const rows = this.table.rows.length;
    return { path: this.path, rows, used: unused.reduce((left, { count }) => left - count, rows), unused };
  }
}

export async function openLog(
  path: string,
  kind: "stops" | "samples",
  named: ReadonlyMap<string, string>,
): Promise<Log> {
  const roles = LOG_ROLES[kind];
  const headingFor = (role: Role): string | undefined => named.get(`${kind}.${role}`) ?? named.get(role);
  function columnsIn(header: readonly string[]): Partial<Record<Role, number>> {
    const at: Partial<Record<Role, number>> = {};
    const find = (name: string, role: Role, all: readonly string[][]): void => {
      const c = all.findIndex((parts, i) => parts.includes(name) && !Object.values(at).includes(i));
      if (c >= 0) at[role] ??= c;
    };
    for (const role of roles)
      if (headingFor(role))
        find(
          simple(headingFor(role)!),
          role,
          header.map((text) => [simple(text)]),
        );
    // A unit in brackets names no column, but a symbol there does.
    const names = header.map((text) => [text, ...partsOf(text).slice(0, kind === "samples" ? 2 : 1)].map(simple));
    for (const role of roles) for (const name of HEADINGS[role].split(" ")) find(name, role, names);
    return at;
  }
  const table = await readTable(path, {
    score: (cells) => (cells.filter(Boolean).length > 1 ? Object.keys(columnsIn(cells)).length : 0),
    description: `columns such as ${kind === "stops" ? "start, end, machine and event" : "time, inspected and bad"}, or their headings in records.columns`,
    ...MAX_LOG,
  });
  const log = new Log(path, table, columnsIn(table.header));
  for (const role of roles) {
    const heading = headingFor(role);
    // Both logs may have a date and a meter, so a heading for those need only be in one.
    const isShared = !named.has(`${kind}.${role}`) && (role === "date" || role === "meter");
    if (heading && !isShared && simple(log.heading(role)) !== simple(heading))
      throw new SamplingPlanError(
        `${path} has no column ${quote(heading)}, which records.columns names. It has ${table.header.map(quote).join(", ")}.`,
      );
    const twins = log.has(role) ? table.header.filter((text) => text === log.heading(role)) : [];
    if (twins.length > 1)
      throw new SamplingPlanError(`${path} has ${twins.length} columns headed ${quote(twins[0])}; keep one.`);
  }
  return log;
}
