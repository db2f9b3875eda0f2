import fc from "fast-check";
import { expect, test } from "vitest";
import { readScenario, readTable, sweep, writeResults } from "#lib/index";
import { scratch, withWarnings } from "../support/check";
import { workbook } from "../support/log-forms";

const { file } = scratch();
const ROWS = [
  { code: "007", name: "Müller, A", price: 1200.5, share: 0.05, ok: true },
  { code: "12", name: null, price: null, share: 0.125, ok: false },
];

test.each([
  ["a.csv", 'code,name,price,share,ok\n007,"Müller, A",1200.5,0.05,true\n12,,,0.125,false\n'],
  [
    "b.csv",
    "Quotes 2026\n\ncode;name;price;share;ok;\n007;Müller, A;1.200,50 €;5%;WAHR;\n12;;n/a;12,5 %;FALSCH;\n;;;;\n",
  ],
  [
    "c.txt",
    Buffer.from(
      '\uFEFFcode\tname\tprice\tshare\tok\r\n007\tMüller, A\t"$1,200.50"\t5E-02\tTRUE\r\n12\t\t-\t.125\tFALSE',
      "utf16le",
    ),
  ],
  ["units.csv", 'code,name,price,share,ok\n,,$,,\n007,"Müller, A",1200.5,0.05,true\n12,,,0.125,false\n'],
  [
    "groups.csv",
    'Part,Who,Amounts,,Flag\ncode,name,price,share,ok\n007,"Müller, A",1200.5,0.05,true\n12,,,0.125,false\n',
  ],
  ["total.csv", 'code,name,price,share,ok\n007,"Müller, A",1200.5,0.05,true\n12,,,0.125,false\nTotal,,1200.5,,\n'],
  [
    "typed.xlsx",
    workbook({
      A: [Object.keys(ROWS[0]), ["007", "Müller, A", "$1200.5", 0.05, true], ["12", null, null, 0.125, false]],
    }),
  ],
  [
    "d.xlsx",
    workbook({
      Notes: [["Prices are net"]],
      Quotes: [
        [],
        Object.keys(ROWS[0]),
        ["007", "Müller, A", { v: 1200.5, z: "0" }, { v: 0.05, z: "0%" }, true],
        ["12", null, null, 0.125, false],
      ],
    }),
  ],
])("%s gives the same rows", async (name, content) => expect(await readTable(file(name, content))).toEqual(ROWS));

test("one column, dates, and a heading that is missing", async () => {
  expect(await readTable(file("one.csv", "x\n1\n2.5\n"))).toEqual([{ x: 1 }, { x: 2.5 }]);
  expect(await readTable(file("index.csv", ",a,b\n0,1,2\n1,3,4\n"))).toEqual([
    { "column 1": 0, a: 1, b: 2 },
    { "column 1": 1, a: 3, b: 4 },
  ]);
  expect(
    await readTable(
      file(
        "dates.xlsx",
        workbook(
          {
            A: [
              ["day", "n"],
              [{ v: 45_719, z: "d-mmm" }, 1],
            ],
          },
          { date1904: true },
        ),
      ),
    ),
  ).toEqual([{ day: "2025-03-03", n: 1 }]);
});

test.each([
  [
    "two.xlsx",
    workbook({
      A: [
        ["x", "y"],
        [1, 2],
      ],
      B: [
        ["x", "y"],
        [3, 4],
      ],
    }),
    /several sheets: "A", "B"/,
    { sheet: "b" },
    { x: 3, y: 4 },
  ],
  ["mark.csv", "x;y\n1.200;2\n", /could be 1.2 or 1200.*decimalMark/, { decimalMark: "," }, { x: 1200, y: 2 }],
])("%s raises a question that an option answers", async (name, content, question, options, row) => {
  await expect(readTable(file(name, content))).rejects.toThrow(question);
  expect(await readTable(file(name), options)).toEqual([row]);
});

test.each([
  ["1,2\n3,4\n", /no row of headings/],
  ["x,y\n1,2\n1,200,3\n4,5\n", /row 3.*split over two cells/],
])("%j is refused", (content, cause) => expect(readTable(file("bad.csv", content))).rejects.toThrow(cause));

test.each(["csv", "tsv", "xlsx"])("it reads back a %s file from writeResults", async (format) => {
  const again = async (rows) => (
    await writeResults(file(`again.${format}`), rows, { overwrite: true }),
    readTable(file(`again.${format}`))
  );
  const swept = await sweep(await readScenario("data/line.yaml"), { L: [1, 3], t_s: ["10 s"] }, { details: true });
  expect(await again(swept)).toEqual(JSON.parse(JSON.stringify(swept, (_, cell) => (cell === "" ? null : cell))));
  const row = fc.record({
    name: fc.constantFrom("007", "=1+1", "a, b", 'say "no"', "two\nlines", "λ₁", "-x", "# 5", "NA"),
    value: fc.option(
      fc.oneof(
        fc.constantFrom(1.125, 1200, -0.5),
        fc.double({ min: -1e20, max: 1e20, noNaN: true }).map((x) => x + 0 || 0),
      ),
    ),
    ok: fc.boolean(),
  });
  await fc.assert(
    fc.asyncProperty(fc.array(row, { minLength: 1, maxLength: 6 }), async (rows) => {
      expect(await again(rows)).toEqual(rows.map((each) => ({ ...each })));
    }),
    { seed: 1, numRuns: 60 },
  );
});

test.each([
  ["unnamed-index", "cost", [1.5, 2.5, 3.5]],
  ["unnamed-labels", "cost", [1.5, 2.5, 3.5]],
  ["brackets", "saving", [-120, 20, 30]],
])("table-%s.csv keeps its three rows", async (name, column, values) => {
  const [rows, warnings] = await withWarnings(() => readTable(`test/fixtures/inputs/table-${name}.csv`));
  expect([rows.map((row) => row[column]), warnings]).toEqual([values, []]);
});

test.each([
  ["a sum beside a ratio", "line,made,scrap\nA,100,2%\nB,300,6%\nTotal,400,5%\n", 2],
  ["a rounded sum", "part,cost\nA,1.33\nB,1.33\nC,1.33\nSum,4.00\n", 3],
  ["a mean", "part,cost,n\nA,1,5\nB,2,6\nAverage,1.5,5.5\n", 2],
  ["a sum over subtotals", "part,n\nA,1\nB,2\nSubtotal,3\nC,4\nGrand total,7\n", 4],
  ["a sum in German notation", "Teil;Kosten\nA;1.200,50\nB;300,25\nSumme;1.500,75\n", 2],
  ["a row of units", "part,length\n,mm\nA,3\nB,4\n", 2],
  ["units under pandas' header", ",cost\n,$\nA,3\nB,4\n", 2],
  ["a comment", "part,n\nA,1\n# checked\nB,2\n", 2],
])("%s is left out with a warning, and an option keeps it", async (_, content, count) => {
  const [rows, warnings] = await withWarnings(() => readTable(file("aside.csv", content)));
  expect([rows.length, warnings]).toEqual([count, [expect.stringContaining("keepAllRows")]]);
  expect(await readTable(file("aside.csv"), { keepAllRows: true })).toHaveLength(count + 1);
});

test.each([
  ["total-rounded-percent", "share", [0.33, 0.33, 0.33], /row 5 is left out, as it is a total/],
  ["total-rounded-whole", "cost", [10, 10, 10, 10], /row 6 is left out, as it is a total/],
  ["total-durations", "downtime", ["1:30", "2:00"], /row 4 is left out, as it is a total/],
  ["one-column-units", "mass", [1, 2], /row 2 is left out, as it holds units \(kg\)/],
  ["two-notes", "Note.1", [null, "b"], /several columns headed "Note", so one is named "Note.1"/],
  ["average-case", "C_NC", [3, 9, 6], /row 4 is kept as data, though it is labelled "Average case"/],
  ["named-total", "price", [10, 30, 20], /row 4 is kept as data, though it is labelled "Total Gauges"/],
])("table-%s.csv is read with one warning", async (name, column, values, warning) => {
  const [rows, warnings] = await withWarnings(() => readTable(`test/fixtures/inputs/table-${name}.csv`));
  expect([rows.map((row) => row[column]), warnings]).toEqual([values, [expect.stringMatching(warning)]]);
});

test("a last row that is labelled as a total or an average is never kept or dropped in silence", async () => {
  const cell = fc.oneof(
    fc.integer({ min: 0, max: 12 }),
    fc.constantFrom("", "1:30", "5 kg", "33%", "2.5", "n/a", "some"),
  );
  const label = fc.constantFrom(
    "Total",
    "TOTAL:",
    "Grand total",
    "Sum",
    "Average",
    "Mean",
    "Avg",
    "Summe",
    "**Total**",
  );
  await fc.assert(
    fc.asyncProperty(
      fc.array(cell, { minLength: 2, maxLength: 6 }),
      label,
      fc.boolean(),
      async (cells, last, indexed) => {
        const lines = cells.map((each, i) => [
          ...(indexed ? [`${i}:30`] : []),
          i < cells.length - 1 ? `line ${i}` : last,
          each,
          1,
        ]);
        const path = file("labelled.csv", [[...(indexed ? ["n"] : []), "name", "x", "y"], ...lines].join("\n"));
        const [rows, warnings] = await withWarnings(() => readTable(path));
        const verdict = rows.at(-1).name === last ? "kept as data" : "left out";
        expect(warnings).toContainEqual(expect.stringContaining(`row ${lines.length + 1} is ${verdict}`));
      },
    ),
    { seed: 32, numRuns: 300 },
  );
});

test("a total above a last row of averages is not kept in silence", async () => {
  const [rows, warnings] = await withWarnings(() => readTable(file("both.csv", "k,x\nA,1\nB,3\nTotal,4\nAverage,2\n")));
  expect([rows.length, warnings]).toEqual([
    3,
    [expect.stringMatching(/row 5 is left out/), expect.stringMatching(/row 4 is kept/)],
  ]);
});

test("under a row that names groups, headings with digits are still headings", async () =>
  expect(await readTable("test/fixtures/inputs/table-two-row-header.csv")).toEqual([
    { line: "A", Q1: 1, Q2: 2 },
    { line: "B", Q1: 3, Q2: 4 },
  ]));

test("a separator at the end of each line does not hide the headings under their groups", async () =>
  expect(await readTable(file("trailing.csv", ",Plan,Actual,\nline,Q1,Q2,\nA,1,2,\n"))).toEqual([
    { line: "A", Q1: 1, Q2: 2 },
  ]));

test("repeated headings are numbered past any that the file has", async () => {
  const [[row]] = await withWarnings(() => readTable(file("twins.csv", "x,x,x.1,x\n1,2,3,4\n")));
  expect(row).toEqual({ x: 1, "x.2": 2, "x.1": 3, "x.3": 4 });
});

test("a number in brackets stays text where the file shows that it is text", async () => {
  const cells = (rows) => rows.map(({ equation }) => equation);
  expect(cells(await readTable(file("label.xlsx", workbook({ A: [["equation"], ["(18)"], [20]] }))))).toEqual([
    "(18)",
    20,
  ]);
  for (const format of ["csv", "tsv", "xlsx"]) {
    await writeResults(
      file(`labels.${format}`),
      ["(18)", "20", "(27.4)"].map((equation, n) => ({ equation, n })),
      { overwrite: true },
    );
    expect(cells(await readTable(file(`labels.${format}`))), format).toEqual(["(18)", "20", "(27.4)"]);
  }
});

test("numbers that are all in brackets are labels, and an unnamed series from pandas has a header", async () => {
  expect(await readTable(file("labels.csv", "equation,n\n(9),1\n(18),2\n"))).toEqual([
    { equation: "(9)", n: 1 },
    { equation: "(18)", n: 2 },
  ]);
  expect((await readTable(file("series.csv", ",0\n0,1.5\n1,2.5\n"))).map((row) => row[0])).toEqual([1.5, 2.5]);
});

test("a table past the limit on cells is refused", async () => {
  const header = Array.from({ length: 50 }, (_, c) => `c${c}`).join();
  const path = file("wide.csv", `${header}\n${`${"1,".repeat(49)}1\n`.repeat(300_001)}`);
  await expect(readTable(path)).rejects.toThrow(/300,002 lines of 50 columns.*15,000,000 cells/);
});

test.each(["csv", "tsv", "xlsx"])("any table that writeResults saves as %s reads back whole", async (format) => {
  const words = [
    "Total",
    "Average case",
    "sum",
    "min",
    "(mm)",
    "$",
    "name",
    "x",
    "# 5",
    "---",
    "```",
    "a;b",
    "a, b",
    "a|b|c",
    '"',
    "=1",
  ];
  const heading = fc.constantFrom("name", "x", "Total", "1", "2.5", "# n", "a;b;c", "a|b", "cost ($)", "a, b", "λ₁");
  const kinds = [
    fc.constantFrom(...words),
    fc.integer({ min: -1, max: 3 }),
    fc.constantFrom(1.125, 1200, 0.5),
    fc.boolean(),
  ];
  const table = fc
    .uniqueArray(fc.tuple(heading, fc.constantFrom(...kinds)), {
      minLength: 1,
      maxLength: 3,
      selector: ([name]) => name,
    })
    .chain((columns) =>
      fc.array(fc.record(Object.fromEntries(columns.map(([name, cell]) => [name, fc.option(cell, { freq: 4 })]))), {
        minLength: 1,
        maxLength: 5,
      }),
    );
  const examples = [
    [[1, 2, 3].map((x, i) => ({ name: ["A", "B", "Total"][i], x }))],
    [[{ x: null }, { x: 1 }, { x: null }]],
  ];
  await fc.assert(
    fc.asyncProperty(table, async (rows) => {
      await writeResults(file(`whole.${format}`), rows, { overwrite: true });
      expect(await readTable(file(`whole.${format}`))).toEqual(rows.map((row) => ({ ...row })));
    }),
    { seed: 25, numRuns: format === "xlsx" ? 300 : 1500, examples },
  );
});
