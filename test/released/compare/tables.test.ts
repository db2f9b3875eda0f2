// Users' own tables, through `readTable`: each shape that its guesses turn on, in each form of file.

import { range, scratch } from "../../support/check";
import { drawing } from "../../support/lines";
import { workbook } from "../../support/log-forms";
import { open, RELEASES } from "./builds";
import { compare } from "./compare";

const { file } = scratch();
const releases = RELEASES.slice(2);
const sum = (values) => values.reduce((a, b) => a + b);
const clock = (minutes) => `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, "0")}`;

/** Each shape gives a grid from some random amounts between 10 and 400. */
const SHAPES = {};
const named = (values) => values.map((value, i) => ["ABCDEFGH"[i], ...[value].flat()]);
const ending = (label, cellOf, lastOf) => (amounts) => [
  ["line", "amount"],
  ...named(amounts.map(cellOf)),
  [label, lastOf(amounts)],
];
const [whole, cents] = [Math.floor, (value) => Number(value.toFixed(2))];
const wholeSum = (amounts) => sum(amounts.map(whole));
for (const label of ["Total", "Grand total", "Summe"])
  Object.assign(SHAPES, {
    [`exact total: ${label}`]: ending(label, whole, wholeSum),
    [`total of cents: ${label}`]: ending(label, cents, (amounts) => cents(sum(amounts))),
    [`rounded total: ${label}`]: ending(label, whole, (amounts) => wholeSum(amounts) + 1),
    [`total of percentages: ${label}`]: (amounts) =>
      ending(
        label,
        () => `${Math.round(100 / amounts.length)}%`,
        () => "100%",
      )(amounts.slice()),
    [`total of durations: ${label}`]: ending(
      label,
      (value) => clock(whole(value)),
      (amounts) => clock(wholeSum(amounts)),
    ),
    [`total with units: ${label}`]: ending(
      label,
      (value) => `${whole(value)} kg`,
      (amounts) => `${wholeSum(amounts)} kg`,
    ),
  });
Object.assign(SHAPES, {
  mean: ending("Average", whole, (amounts) => cents(wholeSum(amounts) / amounts.length)),
  "total beside a ratio": (amounts) => [
    ["line", "made", "scrap"],
    ...named(amounts.map((value, i) => [whole(value), `${2 + i}%`])),
    ["Total", wholeSum(amounts), "3%"],
  ],
  "name like a total: between": ending("Total Gauges", whole, (amounts) => whole(amounts[0])),
  "name like a total: above": ending("Total Gauges", whole, (amounts) => 2 * wholeSum(amounts)),
  "name like a total: a duration": ending(
    "Total Gauges",
    (value) => clock(whole(value)),
    () => "1:05",
  ),
  "name like a total: a case": ending("Average case", whole, (amounts) => whole(Math.max(...amounts)) + 5),
  "name like a total: small counts": () => [["line", "stops"], ...named([1, 1, 1, 1]), ["Total Gauges", 2]],
  "total of one row": ([amount]) => [
    ["line", "amount"],
    ["A", whole(amount)],
    ["Total", whole(amount)],
  ],
  plain: (amounts) => [["line", "amount"], ...named(amounts.map(cents))],
  title: (amounts) => [["Costs by line"], ["line", "amount", "n"], ...named(amounts.map((value) => [cents(value), 1]))],
  "row of units": (amounts) => [["line", "mass"], ["", "kg"], ...named(amounts.map(whole))],
  "bracketed amounts": (amounts) => [["line", "saving"], ...named([`($${cents(amounts[0])})`, "$20.50", "$3.25"])],
  "bracketed cents": () => [["line", "saving"], ...named(["(120.25)", "20.50", "3.25"])],
  "bracketed labels": () => [
    ["equation", "n"],
    ["(9)", 1],
    ["(18)", 2],
  ],
  "bracketed whole number": (amounts) => [["line", "saving"], ...named(["(18)", ...amounts.map(whole)])],
});
for (const headings of [
  ["Q1", "Q2"],
  ["Week 1", "Week 2"],
  ["2025 plan", "2025 actual"],
  ["cost", "time"],
])
  SHAPES[`groups over headings: ${headings[0]}`] = (amounts) => [
    ["", "Plan", "Actual"],
    ["line", ...headings],
    ...named(amounts.map((value) => [whole(value), cents(value)])),
  ];
for (const first of [
  [1, 2.5],
  ["X1", "2025-03-03"],
  ["inf", "inf"],
  ["<5", "<5"],
  ["10 kg", "1:30"],
])
  SHAPES[`from pandas: ${first[0]}`] = (amounts) => [
    ["", "a", "b"],
    ...named([first, ...amounts.map((value) => [whole(value), first[0] === "X1" ? "2025-03-04" : cents(value)])]),
  ];
for (const first of ["kg", "mm", "min", "(g)", "%"])
  SHAPES[`one column with a unit: ${first}`] = (amounts) => [
    ["size"],
    [first],
    ...amounts.map((value) => [whole(value)]),
  ];
for (const first of ["A", "spare", "X1"])
  SHAPES[`one column of codes: ${first}`] = (amounts) => [["part"], [first], ...amounts.map((value) => [whole(value)])];

const text = (delimiter) => (grid) => grid.map((row) => row.join(delimiter)).join("\n");
const FORMS = { csv: text(","), tsv: text("\t"), xlsx: (grid) => workbook({ Sheet1: grid }) };

const cases = {};
for (const [s, [shape, gridOf]] of Object.entries(SHAPES).entries())
  for (const [f, [form, write]] of Object.entries(FORMS).entries()) {
    const draw = drawing(3 * s + f);
    const path = file(`${s}.${form}`, write(gridOf(range(3 + ((s + f) % 4)).map(() => draw(10, 400)))));
    cases[`${shape}, ${form}`] = ({ lib }) => lib.readTable(path);
  }

// A file that a release saved must open as it did in that release.
const SAVED = {
  "equation numbers": [
    { equation: "(18)", n: 1 },
    { equation: "20", n: 2 },
  ],
  mixed: [
    { code: "007", price: 1200.5, ok: true },
    { code: "=1+1", price: null, ok: false },
  ],
};
for (const release of releases)
  for (const [name, rows] of Object.entries(SAVED)) {
    const path = file(`${name} ${release}.xlsx`);
    await open(release).lib.writeResults(path, rows);
    cases[`saved ${name}, by ${release}`] = ({ lib }) => lib.readTable(path);
  }

compare("tables", cases, { releases });
