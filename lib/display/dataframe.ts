import type { Cell } from "../design/rows";
import { columnsOf, delimitedText, type Rows } from "../files/write-results";
import { DataFrame } from "./danfo";

/** Rows as a danfojs-node DataFrame. A row with no plan has `null` in the plan's columns. */
export function toDataFrame(rows: Rows): DataFrame {
  // Built from columns, because danfo reads row objects by position and not by key.
  const columns = columnsOf(rows);
  const cells = columns.map((key) => rows.map((row) => row[key] ?? null));
  // Left to itself, danfo types [1e-9, 2e-9] as integers. "float32" is only its label: the values stay doubles.
  const dtypes = cells.map((values) => {
    const all = (type: string): boolean => values.every((value) => value === null || typeof value === type);
    return all("number")
      ? values.every(Number.isInteger)
        ? "int32"
        : "float32"
      : all("boolean")
        ? "boolean"
        : "string";
  });
  return rows.length === 0
    ? new DataFrame()
    : new DataFrame(
        rows.map((_, i) => cells.map((values) => values[i])),
        { columns, dtypes },
      );
}

export const rowsOf = ({ columns, values }: DataFrame): Rows =>
  (values as Cell[][]).map((row) =>
    Object.fromEntries(
      columns.map((key, j) => [key, typeof row[j] === "number" && !Number.isFinite(row[j]) ? null : (row[j] ?? null)]),
    ),
  );

// danfo's own toCSV never quotes, so a comma in a name would shift every cell after it.
const { toCSV } = DataFrame.prototype;
for (const prototype of [DataFrame.prototype, Object.getPrototypeOf(DataFrame.prototype) as DataFrame]) {
  prototype.toCSV = function (this: DataFrame, options: { sep?: string } = {}) {
    const quoted = (cell: Cell): string => delimitedText([[cell]], options.sep).slice(0, -1);
    const [header, ...rows] = [this.columns, ...(this.values as Cell[][])].map((row) => row.map(quoted));
    return toCSV.call(new DataFrame(rows, { columns: header }), options);
  } as DataFrame["toCSV"];
}
