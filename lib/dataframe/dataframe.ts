import type { Cell } from "../analysis/rows";
import { delimitedText, gridOf, type Rows } from "../files/write-results";
import { DataFrame } from "./danfo";

/** Left to itself, danfo types [1e-9, 2e-9] as integers. "float32" is only its label: the values stay doubles. */
function dtypeOf(values: readonly Cell[]): string {
  const all = (type: string): boolean => values.every((value) => value === null || typeof value === type);
  if (all("number")) return values.every(Number.isInteger) ? "int32" : "float32";
  return all("boolean") ? "boolean" : "string";
}

/** Rows as a danfojs-node DataFrame. A row with no plan has `null` in the plan's columns. */
export function toDataFrame(rows: Rows): DataFrame {
  // Built from a grid, because danfo reads row objects by position and not by key.
  const [header, ...cells] = gridOf(rows);
  if (cells.length === 0) return new DataFrame();
  const dtypes = header.map((_, j) => dtypeOf(cells.map((row) => row[j])));
  return new DataFrame(cells, { columns: header as string[], dtypes });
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
