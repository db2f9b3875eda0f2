// Element-wise operations. danfo works in single precision, counts a gap as 0, and pairs rows by position whatever
// their labels.

import { type Frame, isFrame, isGap } from "../../analysis/tabular";
import { quote, throwInvalid, SamplingPlanError } from "../../core/common/error";
import { warn } from "../../analysis/warnings";
import { checkInteger, isRecord } from "../../core/scenario/validate";
import {
  ARITHMETIC,
  CASTS,
  compare,
  COMPARISONS,
  CUMULATIVE,
  forCallback,
  identity,
  isNumeric,
  shifted,
  type Values,
  withoutUnit,
} from "./cells";
import { DataFrame, Series } from "./danfo";
import {
  columnAt,
  everyMatch,
  type InPlace,
  install,
  mapColumns,
  mapRows,
  matches,
  methodsFor,
  needNumbers,
  optionsOf,
  type Parts,
  partsOf,
  result,
  valuesFor,
} from "./parts";

interface Options extends InPlace {
  readonly axis?: 0 | 1;
}

/**
 * Broadcasts `other` to a column for each of `parts`. A list or a series runs across a frame's columns unless `axis` is
 * 0.
 */
function operand(method: string, self: Frame, parts: Parts, other: unknown, axis: number = 1): readonly Values[] {
  const { index, names } = parts;
  if (isFrame(other) && !other.$isSeries && !self.$isSeries) {
    // A single row or column is broadcast to all.
    const [rows, columns] = (
      [
        [index, other.index],
        [names, other.columns],
      ] as const
    ).map(([own, its]) => (its.length === 1 ? own.map(() => 0) : everyMatch(method, own, its)));
    return columns.map((j) => rows.map((i) => (other.values[i] as Values)[j]));
  }
  if (!self.$isSeries && axis === 1) return valuesFor(method, names, other).map((value) => index.map(() => value));
  const values = valuesFor(method, index, other, self.$isSeries && method in ARITHMETIC);
  return names.map(() => values);
}

/** Extends a series to the labels of another, since arithmetic on two series covers the labels of both. */
function withLabelsOf(self: Frame, other: unknown): Parts {
  const parts = partsOf(self);
  if (!self.$isSeries || !isFrame(other)) return parts;
  const found = matches(other.index, parts.index);
  const extra = other.index.filter((_, i) => found[i] < 0);
  const shared = other.index.length - extra.length;
  if (shared > 0 && (extra.length > 0 || shared < parts.index.length))
    warn(
      `These two series share only ${shared} of their ${parts.index.length + extra.length} labels. Rows are paired by label, and the rest become gaps. To lag, use shift, as in s.sub(s.shift(1)); to pair by position, pass .values.`,
    );
  return { ...mapColumns(parts, (values) => [...values, ...extra.map(() => NaN)]), index: [...parts.index, ...extra] };
}

const comparedWith = ({ names: [name], columns: [values] }: Parts, other: unknown): unknown =>
  isNumeric(values) && values.some((value) => typeof value === "number") ? withoutUnit(name, other) : other;

const calculated = (operation: (a: number, b: number) => number, a: unknown, b: unknown): number =>
  isGap(a) || isGap(b) ? NaN : operation(Number(a), Number(b));

function calculate(
  self: Frame,
  method: string,
  operation: (a: number, b: number) => number,
  other: unknown,
  given?: Options,
): unknown {
  const options = optionsOf(method, given, "axis", "inplace");
  const parts = needNumbers(method, withLabelsOf(self, other));
  const right = operand(method, self, parts, other, options.axis);
  if (!right.every(isNumeric)) throwInvalid(`What ${method} was given`, isFrame(other) ? "text" : other, "numbers");
  return result(
    self,
    mapColumns(parts, (values, j) => values.map((value, i) => calculated(operation, value, right[j][i]))),
    options,
  );
}

function each(
  self: Frame,
  method: string,
  change: (value: unknown, i: number, j: number) => unknown,
  options?: InPlace,
  parts: Parts = partsOf(self),
): unknown {
  return result(
    self,
    {
      ...mapColumns(parts, (values, j) => values.map((value, i) => change(value, i, j))),
      ...((method === "round" || method === "fillNa") && { pivot: parts.pivot }),
    },
    optionsOf(method, options, "inplace"),
  );
}

/**
 * Makes a method that compares each value with an earlier one. As in danfo, a number counts rows back, or with `axis:
 * 0` columns.
 */
const sinceEarlier = (operation: (a: number, b: number) => number, method: string) =>
  function (this: Frame, other: unknown = 1, given?: Options): unknown {
    if (typeof other !== "number") return calculate(this, method, operation, other, given);
    checkInteger("The number of rows", other, -1e9, 1e9);
    const options = optionsOf(method, given, "axis", "inplace");
    const map = options.axis === 0 && !this.$isSeries ? mapRows : mapColumns;
    const change = (values: Values): Values =>
      values.map((value, i) => calculated(operation, value, values[i - other]));
    return result(this, map(needNumbers(method, partsOf(this)), change), options);
  };

/** Changes the columns named in `options`, or all. `change` is told which of those it is in. */
function inColumns(
  self: Frame,
  method: string,
  change: (value: unknown, k: number) => unknown,
  given?: InPlace & { columns?: readonly string[] },
): unknown {
  const [parts, { columns, inplace }] = [partsOf(self), optionsOf(method, given, "columns", "inplace")];
  const places = [columns ?? parts.names].flat().map((name) => columnAt(parts, name));
  return each(
    self,
    method,
    (value, _, j) => (places.includes(j) ? change(value, places.indexOf(j)) : value),
    { inplace },
    parts,
  );
}

function cast(self: Frame, at: number, dtype: string, options?: InPlace): unknown {
  if (!Object.hasOwn(CASTS, dtype)) throwInvalid("dtype", dtype, `one of ${Object.keys(CASTS).join(", ")}`);
  const change = (value: unknown, _: number, j: number): unknown => {
    const changed = j !== at || isGap(value) ? value : CASTS[dtype](value);
    if (isGap(changed) && !isGap(value) && value !== "")
      throw new SamplingPlanError(`${quote(value)} is not a number.`);
    return changed;
  };
  return each(self, "asType", change, options, {
    ...partsOf(self),
    dtypes: (self as DataFrame).dtypes.with(at, dtype),
  });
}

const forCallbacks = (self: Frame): Parts => mapColumns(partsOf(self), forCallback);

function checkFunction(method: string, change: unknown): void {
  if (typeof change !== "function") throwInvalid(`What ${method} was given`, change, "a function");
}

install([DataFrame, Series], {
  ...methodsFor(
    ARITHMETIC,
    (operation, method) =>
      function (other: unknown, options?: Options) {
        return calculate(this, method, operation, other, options);
      },
  ),
  ...methodsFor(
    COMPARISONS,
    (holds, method) =>
      function (other: unknown, options?: Options) {
        const parts = partsOf(this);
        const right = operand(
          method,
          this,
          parts,
          this.$isSeries ? comparedWith(parts, other) : other,
          optionsOf(method, options, "axis").axis,
        );
        return each(
          this,
          method,
          (value, i, j) => {
            if (isGap(value) || isGap(right[j][i])) return method === "ne";
            if (method !== "eq" && method !== "ne" && (typeof value === "string") !== (typeof right[j][i] === "string"))
              throw new SamplingPlanError(
                `${method} cannot compare ${quote(value)} in ${parts.names[j]} with ${quote(right[j][i])}.`,
              );
            return holds(compare(value, right[j][i]));
          },
          {},
          parts,
        );
      },
  ),
  ...methodsFor(
    CUMULATIVE,
    (accumulate, method) =>
      function (given?: Options) {
        const options = optionsOf(method, given, "axis", "inplace");
        const map = this.$isSeries || options.axis === 0 ? mapColumns : mapRows;
        return result(this, map(needNumbers(method, partsOf(this)), accumulate), options);
      },
  ),
  ...methodsFor({ diff: ARITHMETIC.sub, pctChange: (a: number, b: number) => a / b - 1 }, sinceEarlier),
  shift(rows: number = 1) {
    checkInteger("The number of rows", rows, -1e9, 1e9);
    const parts = partsOf(this);
    return result(this, { ...mapColumns(parts, (values) => shifted(values, rows)), pivot: parts.pivot });
  },
  abs(options?: InPlace) {
    return each(
      this,
      "abs",
      (value) => (isGap(value) ? value : Math.abs(Number(value))),
      options,
      needNumbers("abs", partsOf(this)),
    );
  },
  round(decimals: number = 1, options?: InPlace) {
    checkInteger("The number of decimals", decimals, -100, 100);
    const unit = 10 ** Math.max(0, -decimals);
    return each(
      this,
      "round",
      (value) => (typeof value === "number" ? unit * Number((value / unit).toFixed(Math.max(0, decimals))) : value),
      options,
    );
  },
  isNa() {
    return each(this, "isNa", isGap);
  },
  fillNa(filling: unknown, options?: { columns?: readonly string[] }) {
    const values = valuesFor(
      "fillNa",
      this.$isSeries ? this.index : [options?.columns ?? this.columns].flat(),
      filling,
      true,
    );
    if (this.$isSeries)
      return each(this, "fillNa", (value, i) => (isGap(value) ? values[i] : value), options as InPlace);
    return inColumns(this, "fillNa", (value, k) => (isGap(value) ? values[k] : value), options);
  },
  replace(old: unknown, replacement: unknown, options?: InPlace) {
    if (replacement === undefined) throwInvalid("replace's new value", replacement, "given after the old one");
    return inColumns(this, "replace", (value) => (identity(value) === identity(old) ? replacement : value), options);
  },
});

install([DataFrame], {
  applyMap(change: (value: unknown) => unknown, options?: InPlace) {
    checkFunction("applyMap", change);
    return each(this, "applyMap", (value) => change(value), options, forCallbacks(this));
  },
  asType(name: string, dtype: string, options?: InPlace) {
    return cast(this, columnAt(partsOf(this), name), dtype, options);
  },
});

install([Series], {
  map(change: ((value: unknown, i: number) => unknown) | Record<string, unknown>, options?: InPlace) {
    if (isRecord(change))
      return each(
        this,
        "map",
        (value) => (Object.hasOwn(change, String(value)) ? change[String(value)] : value),
        options,
      );
    checkFunction("map", change);
    return each(this, "map", (value, i) => change(value, i), options, forCallbacks(this));
  },
  apply(change: (value: unknown) => unknown, options?: InPlace) {
    checkFunction("apply", change);
    return each(this, "apply", (value) => change(value), options, forCallbacks(this));
  },
  asType(dtype: string, options?: InPlace) {
    return cast(this, 0, dtype, options);
  },
  ...methodsFor(
    { and: (a: boolean, b: boolean) => a && b, or: (a: boolean, b: boolean) => a || b },
    (join, method) =>
      function (other: unknown) {
        const right = valuesFor(method, this.index, other);
        return each(this, method, (value, i) => join(Boolean(value), Boolean(right[i])));
      },
  ),
  not() {
    return each(this, "not", (value) => !value);
  },
  between(low: number, high: number) {
    return (this as Series).ge(low).and((this as Series).le(high));
  },
  isIn(values: Values) {
    const wanted = new Set(
      (Array.isArray(values) ? values : throwInvalid("What isIn was given", values, "a list")).map(identity),
    );
    return each(this, "isIn", (value) => wanted.has(identity(value)));
  },
});
