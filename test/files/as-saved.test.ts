// Files as people and spreadsheets save them. Those in fixtures/inputs are invented, and most are base.csv with one change.

import { readFileSync } from "node:fs";
import { utils, write } from "@e965/xlsx";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { batch, readScenario, sweep, vary, writeScenario } from "#lib/index";
import { scratch, withWarnings } from "../support/check";
import { feasibleLine } from "../support/lines";

const { file } = scratch();
const input = (name) => `test/fixtures/inputs/${name}`;
const [BASE, COLUMNS] = ["base.csv", "machine-columns.csv"].map((name) =>
  readFileSync(input(name), "utf8").replaceAll("\r", ""),
);
const base = await readScenario(input("base.csv"));
const read = (text, ending = "csv") => readScenario(file(`line.${ending}`, text));
const sheetOf = (text) =>
  utils.aoa_to_sheet(
    text
      .trim()
      .split("\n")
      .map((row) => row.split(",")),
  );
const bookOf = (sheet, bookType = "xlsx") => write(utils.book_new(sheet, "Line"), { type: "buffer", bookType });

test.each([
  ["percent-in-format.xlsx", { p01: 0.005, p11: 0.008 }],
  ["unit-in-format.xlsx", {}],
  ["uom-heading.csv", {}],
  ["superscript.csv", { γ1: 1000 }],
  ["mtbf.csv", {}],
  ["section-row.csv", {}],
])("%s is the base line with %j", async (name, changes) =>
  expect(await readScenario(input(name))).toEqual(vary(base, changes)),
);

test.each([
  ["falseAlarm.time", 0.2549, '0.0" min"', "0.2549 min"],
  ["falseAlarm.time", 1.5, "# ?/?\\ \\h", "1.5 h"],
  ["falseAlarm.time", 0.5, '[>=1]0" h";0.0" min"', "0.5 min"],
  ["limits.minAvailability", 0.004, "0%", "0.4%"],
  ["limits.minAvailability", 300, '#,##0" ppm"', "300 ppm"],
  ["limits.minAvailability", 75, "0\\%", "75%"],
  ["unitCosts.shipped", 1234.567, "#,##0.00\\ [$€-407]", "1234.5670 €"],
  ["unitCosts.shipped", 1200, '_("$"* #,##0_);_("$"* \\(#,##0\\);_("$"* "-"_)', "1200"],
  ["unitCosts.shipped", 0, '_("$"* #,##0_);_("$"* \\(#,##0\\);_("$"* "-"_)', "0"],
  ["unitCosts.shipped", 1200, '0.0,"k"', "1200"],
  ["unitCosts.shipped", 1200, "0.00E+00", "1200"],
  ["unitCosts.shipped", 12, '"Rs. "0', "Rs 12"],
])("%s as %d in the format %s means what %s means in a text file", async (name, v, z, text) => {
  const others = BASE.replace(new RegExp(`^${name}.*\n`, "m"), "");
  const sheet = sheetOf(others);
  utils.sheet_add_aoa(sheet, [[name, { t: "n", v, z }]], { origin: -1 });
  expect(await read(bookOf(sheet), "xlsx")).toEqual(await read(`${others}${name},${text},\n`));
});

test("a digit raised by its font is a power", async () => {
  const files = unzipSync(write(utils.book_new(sheetOf(BASE), "Line"), { type: "buffer", bookSST: true }));
  const raised = '<r><t>10</t></r><r><rPr><vertAlign val="superscript"/></rPr><t>3</t></r>';
  files["xl/sharedStrings.xml"] = strToU8(strFromU8(files["xl/sharedStrings.xml"]).replace("<t>200</t>", raised));
  expect((await read(zipSync(files), "xlsx")).machines[0].failure.scale).toBe(1000);
});

test.each(["ods", "xls", "xlsm"])("a workbook in %s opens", async (ending) =>
  expect(await read(bookOf(sheetOf(BASE), ending), ending)).toEqual(base),
);

test("empty space is passed over, however much there is", async () => {
  expect(await read(BASE.replace("falseAlarm.time", `${",,\n".repeat(1e6)}$&`))).toEqual(base);
  const files = unzipSync(bookOf(sheetOf(BASE)));
  const empty = Array.from(
    { length: 60_000 },
    (_, i) => `<row r="${i + 99}">${'<c r="D99" s="0"/>'.repeat(50)}</row>`,
  ).join("");
  const name = "xl/worksheets/sheet1.xml";
  files[name] = strToU8(strFromU8(files[name]).replace("</sheetData>", `${empty}</sheetData>`));
  expect(await read(zipSync(files, { level: 1 }), "xlsx")).toEqual(base);
});

describe("a column for each machine", () => {
  test("a value may be merged across machines, or stand in a column of its own", async () => {
    const sheet = Object.assign(sheetOf(COLUMNS.replace("100,100,/h", "100,,/h")), {
      "!merges": [utils.decode_range("B2:C2")],
    });
    expect(await read(bookOf(sheet), "xlsx")).toEqual(feasibleLine);
    const withValue = COLUMNS.replace(/^([^,\n]*),/gm, "$1,,")
      .replace("parameter,", "parameter,value")
      .replace(",,15,15,min", ",15,,,min");
    expect(await read(withValue)).toEqual(feasibleLine);
  });

  test.each([
    [COLUMNS.replace("0.01,0.03", "0.01,"), /machines.painting.shiftRate is ""/],
    [COLUMNS.replace("time,30,", "time,30,45"), /inspection.time has one value for the whole line/],
    [COLUMNS.replace("painting", ""), /Column 3 holds values, but no machine's name/],
  ])("sheet %# is refused", (text, message) => expect(read(text)).rejects.toThrow(message));
});

describe("currencies", () => {
  test.each([
    ["Rs 12", "Rs"],
    ["12 kr", "kr"],
    ["12 zł", "zł"],
    ["HK$12", "HK$"],
    ["12 THB", "THB"],
    ["12 EUR", "€"],
    ["12 USD", undefined],
  ])("%s is in %s, and stays so when saved", async (amount, currency) => {
    const line = await read(BASE.replace("shipped,12", `shipped,${amount}`));
    expect([line.unitCosts.shipped, line.currency]).toEqual([12, currency]);
    for (const ending of ["yaml", "json", "csv", "xlsx"]) {
      await writeScenario(file(`saved.${ending}`), line, { overwrite: true });
      expect(await readScenario(file(`saved.${ending}`))).toEqual(line);
    }
  });

  test("a sign goes with its own code, and with no other", async () => {
    const both = (a, b) => read(BASE.replace("shipped,12", `shipped,12 ${a}`).replace("rejected,3", `rejected,3 ${b}`));
    expect((await both("$", "MXN")).currency).toBe("MXN");
    expect((await readScenario(input("rupees.csv"))).currency).toBe("Rs");
    await expect(both("SEK", "NOK")).rejects.toThrow(/NOK on row \d+, SEK on row/);
    await expect(both("¢", "")).rejects.toThrow(/¢ on row \d+, a plain number/);
    await expect(readScenario(input("two-currencies.csv"))).rejects.toThrow(/MXN on row 11, USD on row 15/);
    const euros = await both("€", "EUR");
    expect(() => vary(euros, { C_NC: "$5" })).toThrow(/line's own currency, €/);
    await expect(batch(euros, file("pounds.csv", "C_NC\n£5"))).rejects.toThrow(/€ on the line, £ on row 2/);
  });
});

test("among decimal commas a bare 1.200 is 1200, and among both kinds it is refused", async () => {
  expect((await readScenario(input("decimal-comma.yaml"))).unitCosts).toEqual({
    lostProduction: 2.5,
    rejected: 3.75,
    shipped: 1200,
  });
  const mixed = readFileSync(input("decimal-comma.yaml"), "utf8").replace("shape: 1,", "shape: 1.5,");
  await expect(read(mixed, "yaml")).rejects.toThrow(/shipped is "1.200", which could mean/);
});

test.each([
  ["T_FA", ["540 das", "0.0054 megaseconds", "5.4e15 ps", "54 hectosec"], (line) => line.falseAlarm.time, 1.5],
  ["T_FA", ["1h 30min", "1 h 30 min", "1.5 hs", "1.5×10⁰ h", "15·10^-1 h"], (line) => line.falseAlarm.time, 1.5],
  ["g1", ["100 UPH", "100 bottles/h", "36 s/unit", "10² / h"], (line) => line.machines[0].productionRate, 100],
  ["p01", ["0.03 pct", "300 DPMO", "3×10⁻⁴"], (line) => line.machines[0].nonconforming.inControl, 0.0003],
])("%s reads in each of the spellings %j", (name, texts, get, expected) =>
  expect(texts.map((text) => get(vary(base, { [name]: text })))).toEqual(texts.map(() => expected)),
);

test.each([
  [BASE.replace("time,45,", "time,50¹,"), /is "50¹"; .*no footnote mark/],
  [BASE.replace("time,45,", "time,50①,"), /no footnote mark/],
  [BASE.replace("100,/h", "100,kg/h"), /a rate with its unit/],
  [BASE.replace("100,/h", "100,dozen/h"), /a rate with its unit/],
  [BASE.replace("shape,1,", "shape,2,").replace("failure.scale", "MTBF"), /means a shape of 1/],
  [BASE.replace("failure.scale", "OEE"), /"machines.press.OEE" is not a parameter\. docs/],
  [BASE.replace(/^.*,(.*)$/gm, "$&,$1").replace("unit,unit", "unit,was"), /Columns 3 and 4 both hold units/],
  ["parameter,value,notes\nC_NC,1,200\n", /row 2: .*must be in quotes/],
])("file %# is refused", (text, message) => expect(read(text)).rejects.toThrow(message));

test("units are found under any heading, or none", async () => {
  for (const heading of ["measured in", ""])
    expect(await read(`${BASE.replace("unit\n", `${heading}\n`)}timeUnit,h,\n`)).toEqual(base);
});

test("what looks like a slip of units is read as it stands, with a warning", async () => {
  const [weekly, warnings] = await withWarnings(() => readScenario(input("per-week.csv")));
  expect([weekly.machines[0].productionRate, warnings]).toEqual([
    4000 / 168,
    [expect.stringMatching(/row 2: .*week is taken as 168 running hours/)],
  ]);
  for (const [action, message] of [
    [() => read(BASE.replace("shiftRate,0.01", "shiftRate,100")), /row 5: .*one every 36 s/],
    [() => read(BASE.replace("200,h", "6,min")), /scale comes to 6 min/],
    [() => vary(base, { "inspection.time": 10 }), /comes to 10 h.*bare number is in hours/],
    [() => sweep(base, { T_FA: [15] }), /comes to 15 h/],
  ])
    expect((await withWarnings(action))[1]).toEqual([expect.stringMatching(message)]);
  expect((await withWarnings(() => readScenario("data/five-stations.yaml")))[1]).toEqual([]);
});

describe("batch sheets", () => {
  const seconds = (rows) => rows.map((row) => [row.variant, Math.round(3600 * row["inspection.time"])]);

  test.each([
    [
      "batch-merged-cell.xlsx",
      [
        ["camera", 2],
        ["camera and recall", 2],
      ],
    ],
    [
      "batch-labels.xlsx",
      [
        ["2026-01-01", 10],
        ["007", 20],
      ],
    ],
    ["batch-hash-in-note.csv", [["camera", 2]]],
    ["batch-notes-sheet.xlsx", [["camera", 2]]],
    ["batch-time-unit.csv", [["camera", 2]]],
  ])("%s", async (name, expected) => expect(seconds(await batch(base, input(name)))).toEqual(expected));

  test("a number that spills into the notes is flagged", async () =>
    expect(await batch(base, input("batch-comma-in-number.csv"))).toMatchObject([
      { status: "invalid", message: expect.stringMatching(/in quotes/) },
    ]));

  test("# 1 is a name, n/a removes a limit, and a comment or a total with values is passed over aloud", async () => {
    const sheet = "variant,inspection.time (s),A\n# 1,2,n/a\n# old,5,\n# just a remark\nTotal,7,\n";
    const [rows, warnings] = await withWarnings(() => batch(vary(base, { A: 1 }), file("marks.csv", sheet)));
    expect([seconds(rows), rows[0].status]).toEqual([[["# 1", 2]], "optimal"]);
    expect(warnings.join()).toMatch(/row 3 is passed over as a comment.*row 5 is passed over as a total/);
  });
});
