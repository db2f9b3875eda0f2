import { readdirSync, readFileSync } from "node:fs";
import { read } from "@e965/xlsx";
import fc from "fast-check";
import { parse } from "papaparse";
import { expect, test } from "vitest";
import { paperExample, readScenario, vary, writeResults, writeScenario } from "#lib/index";
import { scratch } from "../support/check";
import { randomLine } from "../support/lines";

const { file, folder } = scratch();

test.each(["yaml", "json", "csv", "tsv", "xlsx"])("any scenario written as %s reads back equal", async (ending) => {
  const awkward = fc.constantFrom(
    "007",
    "=1+1",
    'a, "b"; c',
    "x.failure",
    "St. 1.",
    "null",
    "<b>é</b>",
    "_x0041_",
    "# 4",
    "$5 €",
    "a: b",
    "*a",
    '3", "4',
    "1,200",
    "it's \\n",
  );
  const name = fc.oneof(
    awkward,
    fc
      .string({ unit: "grapheme", minLength: 1, maxLength: 12 })
      .map((text) => `m${text.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, "")}.`),
  );
  const names = fc.uniqueArray(name, { minLength: 1, maxLength: 12, selector: (text) => text.toLowerCase() });
  await fc.assert(
    fc.asyncProperty(
      fc.nat(1e6),
      names,
      fc.constantFrom(1.125, 123.456, 1e-7, 0, 1e15, 1200),
      async (seed, list, odd) => {
        const line = vary(randomLine(seed, list.length), { T_FA: odd, C_NC: odd });
        const scenario = { ...line, machines: line.machines.map((machine, m) => ({ ...machine, name: list[m] })) };
        await writeScenario(file(`trip.${ending}`), scenario, { overwrite: true });
        expect(await readScenario(file(`trip.${ending}`))).toEqual(scenario);
      },
    ),
    { seed: 4, numRuns: 80 },
  );
});

test("an existing file is left alone unless overwrite is asked for, and no draft remains", async () => {
  const path = file("mine.csv", "precious");
  await expect(writeScenario(path, paperExample)).rejects.toThrow(/exists already/);
  await expect(writeResults(path, [{ a: 1 }])).rejects.toThrow(/exists already/);
  expect(readFileSync(path, "utf8")).toBe("precious");
  await writeResults(path, [{ a: 1 }], { overwrite: true });
  expect(readFileSync(path, "utf8")).toBe("a\n1\n");
  expect(readdirSync(folder).filter((name) => name.endsWith(".tmp"))).toEqual([]);
});

const ROWS = [
  { name: "=SUM(A1)", cost: 0.1 + 0.2, "@odd": -1e-9 },
  { cost: 169.02819110750264, name: 'é, "x"\n+1', "@odd": null },
];

test("CSV results keep every digit, quote what needs it, and hold no formula", async () => {
  await writeResults(file("results.csv"), ROWS);
  expect(parse(readFileSync(file("results.csv"), "utf8"), { skipEmptyLines: true }).data).toEqual([
    ["name", "cost", "'@odd"],
    ["'=SUM(A1)", "0.30000000000000004", "-1e-9"],
    ['é, "x"\n+1', "169.02819110750264", ""],
  ]);
});

test("xlsx results keep every digit, and store text as text", async () => {
  await writeResults(file("results.xlsx"), ROWS);
  const [sheet] = Object.values(read(readFileSync(file("results.xlsx"))).Sheets);
  expect([sheet.A2.t, sheet.A2.v, sheet.A2.f]).toEqual(["s", "=SUM(A1)", undefined]);
  expect([sheet.B2.v, sheet.B3.v, sheet.C2.v]).toEqual([0.1 + 0.2, 169.02819110750264, -1e-9]);
});

test("a NaN or a nested object is refused, not written", async () => {
  await expect(writeResults(file("no.csv"), [{ a: NaN }])).rejects.toThrow(/a is NaN/);
  await expect(writeResults(file("no.csv"), [{ a: {} }])).rejects.toThrow(/a is an object/);
});
