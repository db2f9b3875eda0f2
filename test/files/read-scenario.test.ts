import { readFileSync } from "node:fs";
import { utils, write } from "@e965/xlsx";
import { zipSync } from "fflate";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { paperExample, readScenario, SamplingPlanError, vary } from "#lib/index";
import { getValue, parametersOf } from "#lib/core/scenario/parameters";
import { range, scratch } from "../support/check";
import { feasibleLine } from "../support/lines";

const { file, folder } = scratch();
const [CSV, YAML] = ["csv", "yaml"].map((ending) => readFileSync(`test/fixtures/line.${ending}`, "utf8"));
const TSV = CSV.replaceAll(",", "\t");
const GERMAN = CSV.replaceAll(",", ";")
  .replace(/(\d)\.(\d)/g, "$1,$2")
  .replaceAll("$", "€");

function workbook(change = (sheet) => sheet, sheets = ["Line"]) {
  const rows = CSV.trim()
    .split("\n")
    .map((line, i) => line.split(",").map((cell, c) => (i > 0 && c === 1 ? Number(cell) : cell)));
  const book = utils.book_new(utils.aoa_to_sheet([["A cover sheet"]]), "Cover");
  for (const name of sheets) utils.book_append_sheet(book, change(utils.aoa_to_sheet(rows)), name);
  return write(book, { type: "buffer", bookType: "xlsx" });
}
const withCells = (cells) => workbook((sheet) => Object.assign(sheet, cells));

test.each([
  "test/fixtures/line.yaml",
  "test/fixtures/line.csv",
  "data/line.yaml",
  "data/line.csv",
  "data/line.xlsx",
  "test/fixtures/inputs/machine-columns.csv",
])("%s is the paper's line", async (path) => {
  expect(await readScenario(path)).toEqual(feasibleLine);
});

test.each([
  ["a byte-order mark", "csv", `\uFEFF${CSV}`],
  ["Windows line endings", "csv", CSV.replaceAll("\n", "\r\n")],
  ["old Mac line endings", "csv", CSV.replaceAll("\n", "\r")],
  ["tabs", "tsv", TSV],
  ["Excel's Unicode text", "txt", iconv.encode(TSV, "utf-16le", { addBOM: true })],
  ["big-endian UTF-16 with no mark", "csv", iconv.encode(CSV, "utf-16be")],
  ["semicolons and decimal commas", "csv", GERMAN],
  ["Windows-1252 with euro signs", "csv", iconv.encode(GERMAN, "windows-1252")],
  ["Excel's sep= line", "csv", `sep=;\n${GERMAN}`],
  ["thousands with a comma", "csv", CSV.replaceAll(",1200,", ',"1,200",')],
  ["thousands with a point", "csv", GERMAN.replaceAll(";1200;", ";1.200;")],
  ["thousands with a narrow space", "csv", GERMAN.replaceAll(";1200;", ";1\u202f200;")],
  ["percent signs in both columns", "csv", CSV.replace(",3,%", ",3.00%,%").replace(",0.75,", ",75%,")],
  [
    "currency signs in the values",
    "csv",
    CSV.replace(",4.5,$", ",$4.50,$").replaceAll(",1200,$/h", ',"$1,200.00",per hour'),
  ],
  ["units in the value's cell", "csv", CSV.replace(/,([^,\n]*)$/gm, " $1").replace("value unit", "value")],
  ["a currency in both columns", "csv", GERMAN.replaceAll(";1200;", ";1.200,00 €;")],
  ["any letter case", "CSV", CSV.toUpperCase().replace(/BLASTING|PAINTING/g, (name) => name.toLowerCase())],
  ["stray spaces", "csv", CSV.replace(/[^,\n]+/g, "  $&\u00a0")],
  ["spaces before quotes", "csv", CSV.replace(/[^,\n]+/g, ' "$&"')],
  [
    "empty rows, a title and a comment",
    "csv",
    `Line 4, "west" hall\n,,\n\n${CSV.replaceAll("\n", "\n,,\n")}# checked\n`,
  ],
  ["a notes column, and columns in another order", "csv", CSV.replace(/^(.*),(.*),(.*)$/gm, '$3,"notes, too",$2,$1')],
  [
    "other spellings of units",
    "csv",
    CSV.replaceAll("100,/h", "2400,per day")
      .replaceAll("10,h", "10,hours")
      .replaceAll("$/h", "$/hr")
      .replace("0.01,/h", "0.01,1/h"),
  ],
  ["a timeUnit", "csv", `${CSV.replaceAll(",min", ",")}timeUnit,min,\n`],
  ["a workbook", "xlsx", workbook()],
  [
    "percent and currency formats",
    "xlsx",
    withCells({
      B3: { t: "n", v: 0.03, z: "0.0%" },
      B4: { t: "n", v: 0.1, z: "0%" },
      C4: { t: "s", v: "" },
      B11: { t: "n", v: 1200, z: '"$"#,##0' },
    }),
  ],
  [
    "a formula and a number kept as text",
    "xlsx",
    withCells({ B2: { t: "n", v: 100, f: "50*2" }, B5: { t: "s", v: " 0,01 " } }),
  ],
  ["YAML in UTF-16", "yml", iconv.encode(YAML, "utf-16le", { addBOM: true })],
  ["meanTimeToShift", "yaml", YAML.replace("shiftRate: 0.01 / h", "meanTimeToShift: 100 h")],
  [
    "YAML anchors and merges",
    "yaml",
    YAML.replace("- name: blasting", "- &first\n    name: blasting").replace(
      /(scale: 10 h \}\n)(?: {4}\w+(?:Repair|Restoration).*\n){3}(?=inspection)/,
      "$1    <<: *first\n",
    ),
  ],
  ["JSON with tabs and a timeUnit", "json", JSON.stringify({ timeUnit: "h", ...feasibleLine }, null, "\t")],
])("reads a file with %s", async (name, ending, content) => {
  const { currency = "$", ...line } = await readScenario(file(`line.${ending}`, content));
  expect(line).toEqual(feasibleLine);
  expect(currency).toBe(String(content).includes("€") || name.includes("euro") ? "€" : "$");
});

test("data/paper/example.yaml is paperExample", async () => {
  expect(await readScenario("data/paper/example.yaml")).toEqual(paperExample);
});

test("reads the paper's symbols in place of paths", async () => {
  const rows = parametersOf(feasibleLine.machines)
    .filter(({ field }) => field.symbol)
    .map(
      (each) =>
        `${each.field.symbol}${each.machine === undefined ? "" : each.machine + 1},${getValue(feasibleLine, each)}`,
    );
  const line = await readScenario(
    file("symbols.csv", `parameter,value\ntimeUnit,h\n${rows.join("\n").replace("λ2", "Lambda_2")}`),
  );
  expect(line).toEqual({
    ...feasibleLine,
    machines: feasibleLine.machines.map((machine, m) => ({ ...machine, name: `machine ${m + 1}` })),
  });
});

test("keeps names as written, and takes an empty limit as none", async () => {
  const named = await readScenario(
    file(
      "names.yaml",
      YAML.replace("blasting", "007")
        .replace("painting", "no")
        .replace(/limits.*/, "limits:"),
    ),
  );
  expect([named.machines.map(({ name }) => name), named.limits]).toEqual([["007", "no"], {}]);
  const accented = iconv.encode(CSV.replaceAll("painting", "St. Œuvre é").replace(",0.9,", ",,"), "windows-1252");
  const line = await readScenario(file("names.csv", accented));
  expect([line.machines[1].name, line.limits]).toEqual(["St. Œuvre é", vary(feasibleLine, { W: null }).limits]);
});

describe("refusals", () => {
  const bomb = `a0: &a0 { x: 1 }\n${range(9)
    .map(
      (i) =>
        `a${i + 1}: &a${i + 1} { ${range(9)
          .map((k) => `k${k}: *a${i}`)
          .join(", ")} }`,
    )
    .join("\n")}`;
  test.each([
    [
      "a time with no unit",
      "csv",
      CSV.replace("50,min", "50,"),
      /row 10: .*correctiveRestoration.time is "50"; it must be a time with its unit/,
    ],
    ["bare JSON", "json", JSON.stringify(paperExample), /may set timeUnit/],
    ["3 for 3%", "csv", CSV.replace("3,%", "3,"), /row 3: .*did you mean 3%\?/],
    ["words for a number", "csv", CSV.replace("50,min", "about 50,min"), /is "about 50"; it must be a time/],
    ["a value with no parameter", "csv", `${CSV},3,h\n`, /row 38: it has a value but no parameter/],
    [
      "another code page",
      "csv",
      iconv.encode(CSV.replaceAll("painting", "окраска"), "cp1251"),
      /line 14 is neither UTF-8/,
    ],
    [
      "damaged UTF-8",
      "yaml",
      Buffer.concat([Buffer.from(`# é\n${YAML}#`), Buffer.of(0xff)]),
      /line 1 is neither UTF-8/,
    ],
    ["a tab", "yaml", YAML.replace("    shiftRate", "\tshiftRate"), /line 6: it is indented with a tab/],
    ["a non-breaking space", "yaml", YAML.replace("shiftRate: ", "shiftRate:\u00a0"), /line 6: it has a non-breaking/],
    ["a null name", "yaml", YAML.replace("blasting", "null"), /name is missing/],
    ["two units", "csv", CSV.replace("50,min", "50 min,h"), /row 10: .*give one unit/],
    [
      "an ambiguous number",
      "csv",
      GERMAN.replace("0,75", "0.75").replace(";1200;", ";1.200;"),
      /row 11: .*could mean 1.2 or 1200/,
    ],
    ["an unquoted comma", "csv", CSV.replace("shape,1.5,", "shape,1,5,"), /row 6: .*must be in quotes/],
    [
      "an unquoted comma under a notes column",
      "csv",
      CSV.replace("unit\n", "unit,notes\n").replace("shape,1.5,", "shape,1,5,"),
      /row 6: .*(?:unit is given as "5"|must be in quotes)/,
    ],
    ["two currencies", "csv", CSV.replace("4.5,$", "4.5,€"), /mixes currencies/],
    ["a repeat under another name", "csv", `${CSV}λ1,0.02,/h\n`, /row 38: λ1 is repeated: row 5/],
    [
      "a repeated key",
      "yaml",
      YAML.replace("shiftRate: 0.01 / h", "shiftRate: 0.01 / h\n    meanTimeToShift: 9 h"),
      /line 7: .*repeated: line 6/,
    ],
    ["two machines of one name", "yaml", YAML.replace("painting", "Blasting"), /line 11: A machine's name/],
    ["a shifted share below the usual one", "csv", CSV.replace("shifted,10", "shifted,1"), /row 4: .*at least/],
    [
      "a misspelt limit",
      "yaml",
      YAML.replace("minAvailability", "minAvailabilty"),
      /line 23: .*did you mean "limits.minAvailability"/,
    ],
    ["a bad timeUnit", "yaml", `timeUnit: kg\n${YAML}`, /line 1: timeUnit is "kg"/],
    ["no machines", "csv", CSV.replace(/^machines.*\n/gm, ""), /machines is an empty list/],
    [
      "13 machines",
      "csv",
      CSV +
        range(11)
          .map((i) => `machines.m${i}.shiftRate,1,/h\n`)
          .join(""),
      /at most 12.*stages/,
    ],
    ["no header", "csv", CSV.slice(CSV.indexOf("\n")), /no header.*parameter, value and unit/],
    ["two value columns", "csv", CSV.replace("unit\n", "unit,Value\n"), /2 columns named value/],
    ["an open quote", "csv", CSV.replace("0.03", '"0.03'), /row 17: a quote is not closed/],
    ["broken YAML", "yaml", YAML.replace("10% }", "10%"), /line \d+:/],
    ["two documents", "yaml", `${YAML}---\n${YAML}`, /more than one document/],
    ["an unknown alias", "yaml", "inspection: *other", /no anchor/],
    ["a clock time", "xlsx", withCells({ B8: { t: "n", v: 1 / 96, z: "h:mm" } }), /row 8: .*clock time/],
    ["a cell in error", "xlsx", withCells({ B2: { t: "e", v: 7 } }), /row 2: .*#DIV\/0!/],
    ["two sheets", "xlsx", workbook(undefined, ["Old", "New"]), /Old, New/],
    ["text called xlsx", "xlsx", CSV, /not an xlsx workbook/],
    ["a workbook called csv", "csv", workbook(), /not a text file/],
    ["nothing", "yaml", "", /is empty/],
    ["an unknown ending", "pdf", YAML, /ends in .yaml/],
    ["a huge file", "yaml", "#".repeat(5_000_001), /limit is 5 MB/],
    ["deep nesting", "json", "[".repeat(100_000), /limit of 20 levels/],
    ["very many keys", "yaml", "a: 1\n".repeat(500_000), /limit of 100000/],
    ["very many rows", "csv", CSV + "a,1,\n".repeat(3000), /limit of 2000/],
    ["too many aliases", "yaml", `a: &a 1\nb: [${"*a,".repeat(501)}]`, /501 aliases/],
    ["aliases that multiply", "yaml", bomb, /aliases expand past/],
    ["an alias of itself", "yaml", "a: &a { b: *a }", /aliases expand past/],
    [
      "a workbook that unpacks hugely",
      "xlsx",
      zipSync({ "a.xml": new Uint8Array(51e6) }, { level: 1 }),
      /limit of 50 MB/,
    ],
  ])("%s", async (_, ending, content, message) => {
    const reading = readScenario(file(`bad.${ending}`, content));
    await expect(reading).rejects.toThrow(SamplingPlanError);
    await expect(reading).rejects.toThrow(message);
  });

  test("a missing file", () => expect(readScenario(`${folder}/none.yaml`)).rejects.toThrow(/no such file/));

  test("all of a file's problems come at once, each with its line", async () => {
    const path = file(
      "many.yaml",
      YAML.replace("shiftRate: 0.01", "shiftRat: 0.01").replace("0.05,", "5,").replace("30 s", "30"),
    );
    const { message } = await readScenario(path).catch((error) => error);
    expect(message).toMatch(
      /4 problems.*line 6: .*line 13: .*line 19: .*line 3: machines.blasting.shiftRate \(λ1\) is missing/s,
    );
  });
});

test.each([
  ["1,200", 1200],
  ["1,200,000.5", 1200000.5],
  ["$1,200 per unit", 1200],
])("a comma in %s inside braces is named, and the advice works", async (typed, value) => {
  const withCosts = (shipped) =>
    file(
      "comma.yaml",
      YAML.replace(
        /^unitCosts:.*\n(?: .*\n)*/m,
        `unitCosts: { shipped: ${shipped}, rejected: 3.5, lostProduction: 3 }\n`,
      ),
    );
  const { message } = await readScenario(withCosts(typed)).catch((error) => error);
  expect(message).toMatch(/line \d+: inside braces a comma ends a value, so shipped is cut in two/);
  expect(message).not.toContain("not a parameter");
  expect((await readScenario(withCosts(/in quotes, as (".*")/.exec(message)[1]))).unitCosts.shipped).toBe(value);
});
