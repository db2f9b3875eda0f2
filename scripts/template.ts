// Writes the spreadsheet template, data/line.xlsx: the line in data/line.yaml, with the manual's note on each parameter.

import { readFileSync } from "node:fs";
import { writeWhole } from "#lib/files/formats/disk";
import { workbookBytes } from "#lib/files/formats/workbook";
import { readScenario } from "#lib/index";
import { LINE_FIELDS, MACHINE_FIELDS, UNITS } from "#lib/core/scenario/fields";
import { getValue } from "#lib/core/scenario/parameters";

const manual = readFileSync("docs/scenario-files.md", "utf8").split("\n");
const noteOn = (path: string): string =>
  manual
    .find((row) => row.startsWith(`| \`${path}\``))!
    .split("|")[4]
    .replaceAll("`", "")
    .trim();

void readScenario("data/line.yaml").then((line) => {
  const rows = (fields: typeof LINE_FIELDS, machines: (number | undefined)[]): (string | number | null)[][] =>
    fields.map((field) => {
      const [unit, factor] =
        field.kind === "fraction" ? ["%", 100] : field.path.endsWith(".time") ? ["min", 60] : [UNITS[field.kind], 1];
      const values = line.machines.map((_, m) =>
        m < machines.length ? getValue(line, { field, machine: machines[m] }) : undefined,
      );
      return [
        field.path,
        ...values.map((value) => (typeof value === "number" ? Number((value * factor).toPrecision(12)) : null)),
        unit || null,
        noteOn(field.path),
      ];
    });
  const grid = [
    ["parameter", ...line.machines.map(({ name }) => name), "unit", "notes"],
    ["Each machine (add a column for each)"],
    ...rows(
      MACHINE_FIELDS,
      line.machines.map((_, m) => m),
    ),
    [],
    ["The whole line"],
    ...rows(LINE_FIELDS, [undefined]),
  ];
  writeWhole("data/line.xlsx", workbookBytes(grid, "Line"), { overwrite: true });
});
