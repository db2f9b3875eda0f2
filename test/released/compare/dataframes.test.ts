// Dataframe operations on columns of many names, among them the name of every method in any release.

import { drawing } from "../../support/lines";
import { open, RELEASES } from "./builds";
import { compare } from "./compare";

const names = new Set(["cost", "inspection.time", "λ1", "two words", "2", "N", "LRCR", "name", "length", "call"]);
for (const { book } of [...RELEASES, undefined].map(open)) {
  const frame = book.toDataFrame([{ k: 1 }]);
  for (const start of [frame, frame.column("k"), frame.groupby(["k"])])
    for (let owner = start; owner !== Object.prototype; owner = Object.getPrototypeOf(owner))
      for (const name of Object.getOwnPropertyNames(owner)) if (!/^[$_]|^k$/.test(name)) names.add(name);
}

/** What a program can read from a result. The raw fields are used since a column may hide `values` or `columns`. */
const plain = (value) =>
  value?.$index
    ? { index: value.$index, columns: value.$columns, values: value.$data }
    : typeof value === "function"
      ? undefined
      : value;

const OPERATIONS = {
  read: (df, name) => (df[name].$isSeries ? df[name].values : undefined),
  arithmetic: (df, name) => df[name].mul(2).add(df.x),
  operand: (df, name) => (df[name].$isSeries ? df.x.sub(df[name]) : undefined),
  mask: (df, name) => df.query(df[name].gt(2)),
  assign: (df, name) => ((df[name] = [5, 6, 7, 8]), df.column(name).values[0] === 5 ? df : undefined),
  "assign new": (df, name) => {
    const other = df.loc({ columns: ["k", "x"] });
    other[name] = [5, 6, 7, 8];
    return other.column(name);
  },
  "group by property": (df, name) => df.groupby("k")[name].sum(),
  "group by col": (df, name) => df.groupby(["k"]).col([name]).sum(),
  column: (df, name) => df.column(name),
  sort: (df, name) => df.sortValues(name, { ascending: false }),
  loc: (df, name) => df.loc({ columns: ["x", name] }),
  rename: (df, name) => df.rename({ [name]: "y" }),
  toJSON: (df) => df.toJSON(),
  "shift()": (df) => df.shift(1),
  "corr()": (df) => df.loc({ columns: df.columns.slice(1) }).corr(),
  "merge()": (df) => df.merge([{ k: "a", price: 3 }], { on: "k" }),
  "group shift()": (df) => df.groupby("k").shift(),
};

const cases = {};
for (const [seed, name] of [...names].sort().entries()) {
  const draw = drawing(seed + 1);
  const rows = ["a", "b", "a", "b"].map((k, i) => ({ k, x: Math.round(draw(1, 99)), [name]: [1, 3, 2, 4][i] }));
  for (const [operation, run] of Object.entries(OPERATIONS))
    cases[`${operation} [${name}]`] = ({ book }) => plain(run(book.toDataFrame(rows), name));
}
compare("dataframes", cases);
