// danfojs-node, with its silent faults mended. The build bundles it into this file, so no other copy is affected.

import { DataFrame, Series, tensorflow } from "danfojs-node";

export { DataFrame, Series };

(tensorflow as { enableProdMode(): void }).enableProdMode(); // Silences a banner about native builds.

type Value = number | string | boolean | null;
type Method = (this: never, ...parameters: never[]) => unknown;

const missing = (value: unknown): boolean => value === null || value === undefined || Number.isNaN(value);

/** Derived frames belong to danfo's base classes, so those are the ones to mend. */
const [frame, series] = [DataFrame, Series].map(
  (type) => Object.getPrototypeOf(type.prototype) as Record<string, Method>,
);
const group = Object.getPrototypeOf(new DataFrame({ key: [1] }).groupby(["key"])) as Record<string, Method>;

// danfo does these through 32-bit tensors, which keeps seven digits and turns 1e-9 into 0.
const ARITHMETIC: Record<string, (a: number, b: number) => number> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  pow: (a, b) => a ** b,
  mod: (a, b) => a - b * Math.floor(a / b),
};
const COMPARISONS: Record<string, (a: number, b: number) => boolean> = {
  gt: (a, b) => a > b,
  ge: (a, b) => a >= b,
  lt: (a, b) => a < b,
  le: (a, b) => a <= b,
  eq: (a, b) => a === b,
  ne: (a, b) => a !== b,
};

for (const [name, operation] of Object.entries({ ...ARITHMETIC, ...COMPARISONS })) {
  const original = frame[name] as (this: DataFrame, other: unknown, options: object) => DataFrame;
  frame[name] = function (
    this: DataFrame,
    other: DataFrame | Series | number[] | number,
    options: { axis?: number; inplace?: boolean } = {},
  ) {
    original.call(this, other, { ...options, inplace: false }); // For its checks of types and shapes.
    const operand = (typeof other === "number" || Array.isArray(other) ? other : other.values) as
      number | (number | number[])[];
    const at = (row: number, column: number): number => {
      if (typeof operand === "number") return operand;
      if (!Array.isArray(operand[0]))
        return operand[Math.min(options.axis === 0 ? row : column, operand.length - 1)] as number;
      const cells = operand[Math.min(row, operand.length - 1)] as number[];
      return cells[Math.min(column, cells.length - 1)];
    };
    const unknown = name in ARITHMETIC ? NaN : name === "ne";
    const values = (this.values as number[][]).map((row, i) =>
      row.map((cell, j) => (missing(cell) || missing(at(i, j)) ? unknown : operation(cell, at(i, j)))),
    );
    if (!options.inplace) return new DataFrame(values, { index: [...this.index], columns: [...this.columns] });
    return this.$setValues(values);
  };
}

// So does the search for a column's least or greatest value.
for (const [name, sign] of Object.entries({ argMin: 1, argMax: -1 })) {
  series[name] = function (this: Series): number {
    const values = this.values as number[];
    return values.reduce(
      (best, value, i) => (!missing(value) && (best < 0 || sign * value < sign * values[best]) ? i : best),
      -1,
    );
  };
}

// danfo leaves a column with gaps unsorted. Rows with no value go last.
const sortValues = frame.sortValues as DataFrame["sortValues"];
frame.sortValues = function (
  this: DataFrame,
  column: string,
  options: { ascending?: boolean; inplace?: boolean } = {},
) {
  const gaps = (this.column(column).values as Value[]).map(missing);
  if (!gaps.includes(true) || !gaps.includes(false)) return sortValues.call(this, column, options);
  const known = sortValues.call(this.iloc({ rows: gaps.map((gap) => !gap) }), column, {
    ...options,
    inplace: false,
  }) as unknown as DataFrame;
  const rest = this.iloc({ rows: gaps });
  const [values, index] = [[...known.values, ...rest.values] as number[][], [...known.index, ...rest.index]];
  if (!options.inplace) return new DataFrame(values, { index, columns: [...this.columns], dtypes: [...this.dtypes] });
  this.$setValues(values);
  return this.$setIndex(index);
};

// A group's mean, least value and so on would count a gap as 0.
const summarize = group.groupMathLog as (values: Value[], operation: string) => Value[];
group.groupMathLog = function (values: Value[], operation: string): Value[] {
  if (operation === "count" || operation.startsWith("cum")) return summarize(values, operation);
  const known = values.filter((value) => !missing(value));
  return known.length > 0 ? summarize(known, operation) : [NaN];
};
